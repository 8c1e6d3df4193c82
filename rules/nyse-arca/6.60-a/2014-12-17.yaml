format: 1
rule: arca-6.60-a
amends: 2013-07-31
effective: 2014-12-17
# An order of 2019-10-16 (SR-NYSEArca-2019-58) amended the rule again. We lack its text.
last_day: 2019-10-15
source: {release: 34-73859, file: SR-NYSEArca-2014-14, note: notice 34-73543}

uses:
  guidelines: deleted

replace:
  - cite: 6.60(a)(1)(i)
    says: In a market wider than one collar, a market order is held back. A limit order falls under (ii).
    from: 34-73859, section II and note 17
    define:
      wide_market: offer - bid > trading_collar
      collared: protected and order_type is market and wide_market

  - cite: 6.60(a)(2)
    says: The collar has the value listed here, unless the exchange announces another.
    from: 34-73859, section II and note 23
    define:
      trading_collar: collar_for(reference_price)
      collar_for(price):
        collar_override is none: listed_collar(price)
        collar_override is not none: collar_override

  - cite: 6.60(a)(3)
    topic: cancellation
    says: The rule no longer says that such an order is cancelled. An AON order stays.
    from: 34-73859, section II and note 25
    define:
      cancels_unfilled:
        condition is aon: no
        condition is not aon: yes assuming others_still_cancel

  - cite: 6.60(a)(4)(C)(ii)
    says: >
      A later market order, or limit order priced over one collar past a shown order, joins it,
      and both move on one collar.
    from: 34-73859, section II and note 21
    define:
      joins_and_moves: order_type is market or beyond(limit_price, shown_reach)
    on:
      order when already_collared and protected and joins_and_moves:
        - if order_type is limit:
            - assuming any_later_limit
        - add held_order(id, size, order_limit) to held
        - show_at(advance(shown, shown_collar))

add:
  # The order names (A) and (B) together. We split them as NYSE MKT's notice does.
  - cite: 6.60(a)(2)(A)
    says: The collar of a buy goes by the NBB, and that of a sell by the NBO.
    from: 34-73859, section II and note 22
    define:
      reference_price:
        side is buy: bid
        side is sell: offer

  - cite: 6.60(a)(2)(B)
    says: The collar grows with the price, in five tiers.
    from: 34-73859, section II, which takes the values from 6.37(b)(1)
    define:
      listed_collar(price):
        price < $2.00: $0.25 assuming lower_tiers
        $2.00 <= price <= $5.00: $0.40 assuming lower_tiers
        $5.00 < price <= $10.00: $0.50 assuming lower_tiers
        $10.00 < price <= $20.00: $0.80 assuming tier_of_2002
        price >= $20.01: $1.00

delete:
  - 6.60(a)(4)(C)(iv)

assumptions:
  start_date: deleted
  lower_tiers: The Arca filings that we have give no tier up to $10.00. These three are taken from NYSE MKT's.
  tier_of_2002: The $0.80 tier is that of 6.37(b)(1)(D) as published in 2002 (FR Doc. 02-13624).
  others_still_cancel: >
    IOC, FOK and NOW orders still cancel by their own terms. The filing names only AON orders as the reason
    for deleting the statement.
