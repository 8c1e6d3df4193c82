format: 1
rule: frozen-inside
cite: 9
title: A trade is within the quotes
effective: 2020-01-02
inputs: {price: price, low: price, high: price}
outputs: [inside]
must_hold: [inside]
clauses:
  - cite: 9(a)
    says: A trade is at or between the bid and the offer.
    define: {inside: low <= price <= high}
