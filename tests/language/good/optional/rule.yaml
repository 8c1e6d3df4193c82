format: 1
rule: t
cite: 1.1
title: A test
effective: 2020-01-01
inputs:
  x: optional price in steps of $0.01
outputs: [y, half]
clauses:
  - cite: 1.1(a)
    says: A test.
    define:
      y: x + $1
      given: x is not none
      zero: x is $0
      half: round $1 / x down to 0.1
