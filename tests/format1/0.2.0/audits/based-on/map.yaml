# The log lacks the layout's Feed column, so only `based_on` makes its prices cents. $0.99 is below the bid.
format: 1
based_on: frozen-tape
constants: {low: 1.00, high: 1.10}
