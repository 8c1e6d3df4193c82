format: 1
rule: frozen-flags
origin: derived
examples:
  - name: A sweep
    inputs: {late: no, crossed: no, sweep: yes, odd: no, foreign: no}
    expect: {regular: no}
