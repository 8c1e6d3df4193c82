# BACpE and BACPE are two securities. $1.05 is within the quotes of the first alone.
format: 1
letter_case: exact
ignore: [strike_desk]
quotes:
  inputs: {bid: low, ask: high}
