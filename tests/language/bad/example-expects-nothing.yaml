# underlines: name
format: 1
rule: mkt-967NY-a
origin: derived
as_of: 2015-01-01
examples:
  - name: One
    inputs: {side: buy}
