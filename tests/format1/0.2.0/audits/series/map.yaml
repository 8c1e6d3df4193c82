# abc and ABC are two securities. Line 3 is within the quotes of ABC, but it is a trade in abc.
format: 1
letter_case: exact
ignore: [strike_desk]
quotes:
  letter_case: exact
  inputs: {bid: low, ask: high}
