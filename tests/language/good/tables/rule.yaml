format: 1
rule: t
cite: 1.1
title: A test
effective: 2020-01-01
inputs:
  x: price in steps of $0.01
outputs: [y]
clauses:
  - cite: 1.1(a)
    says: A test.
    define:
      y:
        x < $1: 1
        $2 <= x <= $4: 2
        $3 <= x <= $5: 2
        x >= $5: 3
      z:
        otherwise: 0
        x < $1: 1
