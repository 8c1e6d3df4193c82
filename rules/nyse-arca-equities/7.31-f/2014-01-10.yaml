format: 1
rule: arca-7.31-f
amends: unknown
effective: 2014-01-10
source: {release: 34-71366, file: SR-NYSEArca-2014-01}
assuming: start_date

requires:
  a Tracking Order has no minimum size: deleted

replace:
  - cite: 7.31(f)
    topic: minimum size
    says: A Tracking Order may refuse trades below a size. If a trade leaves less than that, the rest is cancelled.
    from: 34-71366, Purpose
    define:
      meets_minimum: min_size is none or (share >= min_size assuming own_share)
      left: resting_size - executed
      cancelled: if min_size is not none and executed > 0 and left < min_size then left else 0

assumptions:
  start_date: The change is taken to start on the day that it was filed. Our copy ends before its operative date.
  own_share: The minimum is held against this order's own share of the trade. The filing's examples have one order.
