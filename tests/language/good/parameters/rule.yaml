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
      y: twice(x) + $0.01 * twice(n)
      twice(amount): amount + amount
      signed: if side is buy then x else -x
      is_buy(s): s is buy
      sell_is_buy: is_buy(sell)
      as_a_sell: signed(side = sell)
