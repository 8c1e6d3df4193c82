format: 1
rule: frozen-lots
cite: 11
title: Lot sizes
effective: 2020-01-02
last_day: 2020-12-31
inputs: {size: "quantity, above 0"}
outputs: [round_lot]
clauses:
  - cite: 11(a)
    says: Fewer than 100 shares are an odd lot, and more than 100 are not.
    define:
      round_lot:
        size < 100: no
        size > 100: yes
acknowledged:
  edge: {finding: gap, in: round_lot, range: 100, because: The text forgets a lot of exactly 100.}
