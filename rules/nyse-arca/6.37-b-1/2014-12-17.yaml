format: 1
rule: arca-6.37-b-1
amends: unknown
effective: 2014-12-17
source: {release: 34-73859, file: SR-NYSEArca-2014-14}
assuming: unchanged

replace:
  - cite: 6.37(b)(1)
    says: A quote may be no wider than an amount that grows with its bid. The top tier starts at $20.01.
    from: 34-73859, section II, correcting 6.37(b)(1)(E)
    define:
      max_width:
        bid < $2.00: $0.25 assuming lower_tiers
        $2.00 <= bid <= $5.00: $0.40 assuming lower_tiers
        $5.00 < bid <= $10.00: $0.50 assuming lower_tiers
        $10.00 < bid <= $20.00: $0.80
        bid >= $20.01: $1.00
      within_guideline: offer - bid <= max_width

acknowledged:
  typing_error: deleted
