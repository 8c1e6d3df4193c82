format: 1
rule: arca-7.31-h-5
cite: 7.31(h)(5)
title: Mid-Point Passive Liquidity Orders
venue: NYSE Arca Equities
effective: unknown
source: {release: 34-71366, file: SR-NYSEArca-2014-01, note: which describes the rule as it then stood}

inputs:
  side: buy | sell, default buy
  resting_size: quantity, at least 1
  min_size: optional quantity, at least 1, default none
  incoming_size: quantity, above 0
  incoming_limit: optional price in steps of $0.0001, above $0, default none
  pbb: price in steps of $0.0001, above $0
  pbo: price in steps of $0.0001, above $0
outputs: [price, executed]

clauses:
  - cite: 7.31(h)(5)
    topic: price
    says: An MPL Order is priced halfway between the protected bid and offer.
    from: 34-71366, Purpose
    define:
      price:
        pbb < pbo: (pbb + pbo) / 2
        pbb >= pbo: undecided "the filing does not say what an MPL Order does in a locked or crossed market"

  - cite: 7.31(h)(5)
    topic: minimum size
    says: It may refuse orders below a size, for as long as it has that many shares left itself.
    from: 34-71366, Purpose
    define:
      minimum_applies: min_size is not none and resting_size >= min_size
      meets_minimum: not minimum_applies or incoming_size >= min_size

  - cite: 7.31(h)(5)
    topic: execution
    says: It trades with an incoming order that is willing to trade at the midpoint.
    from: 34-71366, Purpose
    define:
      reaches_midpoint: incoming_limit is none or (if side is buy then incoming_limit <= price else incoming_limit >= price)
      executed: if reaches_midpoint and meets_minimum then min(resting_size, incoming_size) else 0
