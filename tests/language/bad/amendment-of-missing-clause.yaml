# underlines: 967NY(a)(4)(C)(iv)
format: 1
rule: mkt-967NY-a
amends: 2014-12-17
effective: 2030-01-01
delete:
  - 967NY(a)(4)(C)(iv)
