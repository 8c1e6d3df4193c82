format: 1
rule: frozen-north
origin: derived
examples:
  - name: At the edge of the wide band
    as_of: 2020-01-02
    inputs: {limit: $1.50, offer: $1.00}
    expect: {rejected: no}
  - name: Past the narrow band
    as_of: 2022-01-03
    inputs: {limit: $1.26, offer: $1.00}
    expect: {rejected: yes}
  - name: The pilot
    rule: frozen-north
    origin: derived
    expect: {is_pilot: yes}
