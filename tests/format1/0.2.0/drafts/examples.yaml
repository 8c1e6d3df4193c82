format: 1
draft: Give each example its figures, and then delete this line.
rule: frozen-east
origin: derived
examples:
  - name: A draft
    inputs: {price: $1.51, ask: $1.00}
    expect: {rejected: yes}
