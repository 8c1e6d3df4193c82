format: 1
rule: arca-6.37-b-1
cite: 6.37(b)(1)
title: Bid-ask differentials
venue: NYSE Arca
counterpart: mkt-925NY-b-4
effective: unknown
source: {release: 34-73859, file: SR-NYSEArca-2014-14, note: which describes the text that it corrects}
assuming: unchanged

inputs:
  bid: price in steps of $0.01, at least $0
  offer: price in steps of $0.01, above $0
outputs: [max_width, within_guideline]

clauses:
  - cite: 6.37(b)(1)
    says: A quote may be no wider than an amount that grows with its bid. The top tier starts at $20.10.
    from: 34-73859, section II; for (D), the text published in 2002 (FR Doc. 02-13624)
    define:
      max_width:
        bid < $2.00: $0.25 assuming lower_tiers
        $2.00 <= bid <= $5.00: $0.40 assuming lower_tiers
        $5.00 < bid <= $10.00: $0.50 assuming lower_tiers
        $10.00 < bid <= $20.00: $0.80
        bid >= $20.10: $1.00
      within_guideline: offer - bid <= max_width

assumptions:
  unchanged: We know 6.37(b)(1) only from filings of 2002 and 2014, and take it to be the same on other dates.
  lower_tiers: The Arca filings that we have give no tier up to $10.00. These three are taken from NYSE MKT's.

acknowledged:
  typing_error:
    finding: gap
    in: max_width
    range: $20.01 to $20.09
    because: The text of (E) said $20.10 for $20.01. The exchange corrected it in 34-73859.
