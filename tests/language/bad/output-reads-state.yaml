# underlines: y
format: 1
rule: t
cite: 1.1
title: A test
effective: 2020-01-01
inputs:
  x: price in steps of $0.01
  n: quantity
  side: buy | sell
outputs: [y]
clauses:
  - cite: 1.1(a)
    says: A test.
    define:
      y: seen

    on:
      tick: nothing
timeline:
  state:
    seen: quantity, initially 0
  events:
    tick: {side: as input}
  actions:
    note: {size: quantity}
