format: 1
rule: t
origin: derived
examples:
  - name: None is not zero
    inputs: {x: none}
    expect: {given: no, zero: no, undecided: no_value}
  - name: Zero is a value
    inputs: {x: 0}
    expect: {y: 1, given: yes, zero: yes, undecided: division_by_zero}
