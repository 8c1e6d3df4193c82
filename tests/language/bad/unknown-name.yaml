# underlines: nbbo
format: 1
rule: t
cite: 1.1
title: A test
effective: 2020-01-01
inputs:
  side: buy | sell
  nbb: price
  nbo: price
outputs: [y]
clauses:
  - cite: 1.1(a)
    says: A test.
    define:
      y: if side is buy then nbbo else nbb
