format: 1
rule: frozen-lots
origin: derived
examples:
  - name: A large lot
    inputs: {size: 101}
    expect: {round_lot: yes}
