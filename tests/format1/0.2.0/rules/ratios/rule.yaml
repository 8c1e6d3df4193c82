format: 1
rule: frozen-ratios
cite: 2
title: Ratios, named outcomes and options that are not names
effective: 2020-01-02
inputs:
  added: quantity
  total: quantity
  price: price in steps of $0.01, at least -$1.00, below $1000
  tier: 1 | 2, default 1
  mode: lock-only | cross, default lock-only
  venue: text, default "XNYS"
outputs: [share, outcome]
clauses:
  - cite: 2(a)
    says: A division is exact.
    define:
      share: added / total
      percent: added / total * 100%
      whole_again: share * total is added
      fee: 7% of price
      rebate: -fee
      allotted: round 100 * share down to 1
  - cite: 2(b)
    says: An outcome needs no declared type.
    define:
      outcome: if tier is 2 and mode is not lock-only then executes else posts
      trades: outcome is executes
      at_home: venue is "XNYS"
      round_lots: total is a multiple of 100
