# Both files are recognized as the layout in rules/tape.yaml, whose prices are in cents.
# $1.05 is within $1.00 to $1.10, and $1.11 is not.
format: 1
quotes:
  inputs: {bid: low, ask: high}
