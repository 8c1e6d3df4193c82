# The offer is $1.00. The order at $1.51 is rightly rejected, and the one at $1.50, on line 3, wrongly.
format: 1
constants: {ask: 1.00}
rules:
  frozen-east:
    rejects: [code seven]
