format: 1
rule: frozen-flicker
amends: 2020-01-02
effective: 2025-01-02
look_back: {quotes: 2 seconds}
must_hold: [shown]
audit:
  rows: trades
  count_by: size_of_price
  note: Odd lots cannot be seen.
