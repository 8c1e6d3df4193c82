format: 1
rule: arca-6.60-b
cite: 6.60(b)
title: Limit Order Filter
venue: NYSE Arca
counterpart: mkt-967NY-b
effective: 2013-07-31
source: {place: 78 FR 46392, note: whose text we lack; 34-73859 names the filter in note 17}
assuming: [start_date, same_as_mkt]

inputs:
  side: buy | sell
  limit_price: price in steps of $0.01, above $0
  nbb: optional price in steps of $0.01, at least $0
  nbo: optional price in steps of $0.01, above $0
  received: core | pre_open, default core
outputs: [threshold, rejected]

clauses:
  - cite: 6.60(b)
    topic: orders covered
    says: The filter tests orders that arrive once the series is open, against the NBBO at that moment.
    from: NYSE MKT's 34-73024, Purpose
    define:
      filtered: received is core

  - cite: 6.60(b)
    topic: allowance
    says: The margin allowed is 100% against a quote of up to $1.00, and 50% against a higher one.
    from: NYSE MKT's 34-73024, note 4
    assuming: standard_percentages
    define:
      contra:
        side is buy: if nbo is none then undecided "the filings do not cover a market with no offer" else nbo
        side is sell: if nbb is none then $0.00 assuming no_bid_is_zero else nbb
      allowance:
        contra <= $1.00: 100%
        contra > $1.00: 50%

  - cite: 6.60(b)
    topic: rejection
    says: An order priced through the opposite quote by that margin, or more, is rejected.
    from: NYSE MKT's 34-73024, Purpose and its examples
    define:
      through_by_allowance:
        side is buy: contra + allowance * contra
        side is sell: contra - allowance * contra
      threshold: if filtered then through_by_allowance else none
      rejected: filtered and (if side is buy then limit_price >= threshold else limit_price <= threshold)

assumptions:
  same_as_mkt: We lack the text of Arca's filter, and take it to match NYSE MKT's, its twin.
  start_date: The filter is taken to start with the collar rule, on the day that was published. We lack its own date.
  standard_percentages: The exchange may announce other percentages by Trader Update. We take it that it has not.
  no_bid_is_zero: A market with no bid counts as bid at $0.00. The filings give no case without one.

properties:
  cheap_sells_are_filtered:
    says: Some sell against a bid of $1.00 or less is rejected.
    sometimes: side is sell and contra <= $1.00 and rejected

acknowledged:
  cheap_sells_pass:
    finding: property
    in: cheap_sells_are_filtered
    because: 100% below the bid is zero, and no limit price is that low. The text cannot reject such a sell.
