format: 1
rule: frozen-lots
amends: 2020-01-02
effective: 2022-01-03
replace:
  - cite: 11(a)
    says: Fewer than 40 shares are an odd lot, and more than 40 are not.
    define:
      round_lot:
        size < 40: no
        size > 40: yes
acknowledged:
  edge: {finding: gap, in: round_lot, range: 40, because: The amendment moves the gap.}
