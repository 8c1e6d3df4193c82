format: 1
rule: frozen-east
origin: derived
source: {note: Invented for this file.}
examples:
  - name: A cent past the band
    inputs: {price: $1.51, ask: $1.00}
    expect: {rejected: yes}
