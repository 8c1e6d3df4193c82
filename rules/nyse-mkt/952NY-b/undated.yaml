format: 1
rule: mkt-952NY-b
cite: 952NY(b)
title: Quote needed for the opening auction
venue: NYSE MKT
effective: unknown
source: {release: 34-73024, file: SR-NYSEMKT-2014-76, note: which describes the rule as it then stood}
assuming: unchanged

uses:
  guidelines: mkt-925NY-b-4

inputs:
  bid: price in steps of $0.01, at least $0
  offer: price in steps of $0.01, above $0
outputs: [may_open]

clauses:
  - cite: 952NY(b)(D)
    says: The opening auction waits for a quote that is within the bid-ask guideline.
    from: 34-73024, Purpose
    define:
      may_open: guidelines.within_guideline(bid = bid, offer = offer)

assumptions:
  unchanged: We know 952NY(b) only as a filing of 2014 describes it, and take it to be the same on other dates.
