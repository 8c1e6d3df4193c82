format: 1
rule: t
origin: derived
examples:
  - name: One row
    inputs: {x: 0.99}
    expect: {y: 1, z: 1}
  - name: A gap
    inputs: {x: 1}
    expect: {undecided: gap}
  - name: Rows that agree
    inputs: {x: 3}
    expect: {y: 2, z: 0}
  - name: Rows that disagree
    inputs: {x: 5}
    expect: {undecided: conflict}
