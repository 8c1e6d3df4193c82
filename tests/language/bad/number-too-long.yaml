# underlines: 1111111111111111111111111111111
format: 1
rule: mkt-967NY-a
origin: derived
as_of: 2015-01-01
examples:
  - name: One
    inputs: {side: buy, nbb: 1111111111111111111111111111111}
    expect: {trading_collar: 0.25}
