format: 1
rule: arca-7.31-h-6
cite: 7.31(h)(6)
title: MPL-IOC Orders
venue: NYSE Arca Equities
effective: unknown
source: {release: 34-71366, file: SR-NYSEArca-2014-01, note: which describes the rule as it then stood}

uses:
  mpl: arca-7.31-h-5

inputs:
  size: quantity, above 0
  min_size: optional quantity, at least 1, default none
  # What can be traded at the midpoint.
  contra_size: quantity, at least 0
  pbb: price in steps of $0.0001, above $0
  pbo: price in steps of $0.0001, above $0
outputs: [accepted, price, executed, cancelled]

clauses:
  - cite: 7.31(h)(6)
    topic: entry size
    says: An MPL-IOC Order is for one round lot or more.
    from: 34-71366, Purpose
    define:
      accepted: size >= 100 shares and minimum_allowed assuming round_lot

  - cite: 7.31(h)(6)
    topic: minimum size
    says: It may not have a minimum size.
    from: 34-71366, Purpose
    define:
      minimum_allowed: min_size is none
      meets_minimum: yes

  - cite: 7.31(h)(6)
    topic: execution
    says: It trades at once at the midpoint, and the rest is cancelled. In a locked or crossed market, all of it is.
    from: 34-71366, Purpose
    define:
      may_trade: accepted and pbb < pbo
      price: if may_trade then mpl.price(pbb = pbb, pbo = pbo) else none
      executed: if may_trade and meets_minimum then min(size, contra_size) else 0
      cancelled: if accepted then size - executed else 0

assumptions:
  round_lot: A round lot is 100 shares. The filing does not define it.
