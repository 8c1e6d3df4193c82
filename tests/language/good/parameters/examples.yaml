format: 1
rule: t
origin: derived
examples:
  - name: One definition at two types
    inputs: {x: 1.25, n: 3}
    expect: {y: 2.56}
  - name: An input given another value
    inputs: {x: 1, side: buy}
    expect: {signed: 1, as_a_sell: -1, sell_is_buy: no}
