format: 1
rule: frozen-ratios
origin: derived
examples:
  - name: A third
    because: 7% of $20.00 is $1.40. A third of 100 is 33 and a bit.
    inputs: {added: 1, total: 3, price: $20.00}
    expect: {share: 1/3, whole_again: yes, fee: $1.40, rebate: -$1.40, allotted: 33, outcome: posts, trades: no}
  - name: A rounded figure
    because: 2 / 3 is 0.666..., which rounds to 0.67.
    inputs: {added: 2, total: 3, price: $1.00, tier: 2, mode: cross}
    expect: {share: about 0.67, percent: about 66.7%, outcome: executes, trades: yes, at_home: yes, round_lots: no}
  - name: Nothing to divide by
    inputs: {added: 1, total: 0, price: $1.00}
    expect: {undecided: division_by_zero}
  - name: An erratum on an input
    because: 7% of $10.00 is $0.70, and 7% of the stated $100.00 is not.
    inputs: {added: 1, total: 2, price: {stated: $100.00, erratum: A zero too many., correct: $10.00}}
    expect: {fee: $0.70}
