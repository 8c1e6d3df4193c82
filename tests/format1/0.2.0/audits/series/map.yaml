# BACpE and BACPE are two securities. Line 3 is within the quotes of BACPE, but it is a trade in BACpE.
format: 1
letter_case: exact
ignore: [strike_desk]
quotes:
  inputs: {bid: low, ask: high}
