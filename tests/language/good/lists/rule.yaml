format: 1
rule: t
cite: 1.1
title: A test
effective: 2020-01-01
inputs:
  lots: list of lot
outputs: [y]
clauses:
  - cite: 1.1(a)
    says: A test.
    define:
      y: sum(lot.price * lot.size for each lot in fill(150, lots))
      best: min(lot.price for each lot in lots)
      big: count(each lot in lots where lot.size >= 100)
      round_lots: all(lot.size is a multiple of 100 for each lot in lots)
      taken: fill(120, lots)
types:
  lot:
    price: price in steps of $0.01
    size: quantity
