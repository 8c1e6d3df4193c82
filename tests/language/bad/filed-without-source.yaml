# underlines: name
format: 1
rule: mkt-967NY-a
origin: filed
as_of: 2015-01-01
examples:
  - name: One
    inputs: {side: buy, nbb: 1}
    expect: {trading_collar: 0.25}
