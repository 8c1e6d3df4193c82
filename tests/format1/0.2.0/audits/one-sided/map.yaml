# The bid of $1.00 stands when the offer of $1.10 comes. Line 3 is below that bid.
format: 1
quotes:
  inputs: {bid: low, ask: high}
  one_sided: yes
