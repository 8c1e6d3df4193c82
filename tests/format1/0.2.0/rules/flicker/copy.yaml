format: 1
rule: frozen-flicker-copy
based_on: frozen-flicker@2020-01-02
cite: 16
effective: 2020-01-02
look_back: {quotes: 3 seconds}
must_hold: [shown, near]
audit:
  rows: trades
  count_by: size_of_price
  note: The copy looks further back.

fingerprints:
  (a): 95a20942fdb8
