# For frozen-east the price is Limit, in cents, and the offer is $1.00. Line 2 is rightly rejected.
# Line 3 is past the band and is accepted. Line 4 is a test.
format: 1
rules:
  frozen-east:
    columns: {price: Limit, rejected: State}
    values: {rejected: {refused: yes, ok: no}}
    constants: {ask: 1.00}
    units: {price: $0.01}
    only: {Kind: [live]}
  frozen-flags:
    flags: {late: {column: Kind, codes: [test]}}
    constants: {crossed: no, sweep: no, odd: no, foreign: no}
