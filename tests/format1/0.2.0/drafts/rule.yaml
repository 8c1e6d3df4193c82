format: 1
draft: Write each clause, and then delete this line.
rule: frozen-draft
cite: 8
title: A draft
effective: 2020-01-02
inputs: {size: quantity}
outputs: [large]
clauses:
  - cite: 8(a)
    says: An order for more than 100 shares is large.
    define: {large: size > 100}
