# underlines: 50
format: 1
rule: t
cite: 1.1
title: A test
effective: 2020-01-01
inputs:
  r: percentage
outputs: [y]
clauses:
  - cite: 1.1(a)
    says: A test.
    define:
      y: r > 50
