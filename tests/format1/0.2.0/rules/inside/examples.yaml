format: 1
rule: frozen-inside
origin: derived
examples:
  - name: At the offer
    inputs: {price: $1.10, low: $1.00, high: $1.10}
    expect: {inside: yes}
