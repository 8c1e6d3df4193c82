# The second quote replaces the first, although it names another venue. So $1.15 conforms, and $1.25 does not.
format: 1
quotes:
  inputs: {bid: low, ask: high}
  consolidated: yes
