format: 1
rule: frozen-east
cite: 7
title: The same band under other names
effective: 2020-01-02
time_zone: America/New_York
inputs:
  price: price in steps of $0.01
  ask: price in steps of $0.01
outputs: [rejected]
clauses:
  - cite: 7(a)
    says: A buy that is more than $0.50 above the offer is rejected.
    define: {rejected: price - ask > $0.50}
