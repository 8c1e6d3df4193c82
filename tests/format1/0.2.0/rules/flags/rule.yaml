format: 1
rule: frozen-flags
cite: 10
title: A trade has no special condition
effective: 2020-01-02
inputs: {late: yes/no, crossed: yes/no, sweep: yes/no, odd: yes/no, foreign: yes/no}
outputs: [regular]
must_hold: [regular]
clauses:
  - cite: 10(a)
    says: A regular trade has none of the five conditions.
    define: {regular: not (late or crossed or sweep or odd or foreign)}
