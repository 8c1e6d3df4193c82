format: 1
rule: arca-7.31-f
cite: 7.31(f)
title: Tracking Orders
venue: NYSE Arca Equities
effective: unknown
source: {release: 34-71366, file: SR-NYSEArca-2014-01, note: which describes the rule as it then stood}

inputs:
  resting_size: quantity, above 0
  min_size: optional quantity, above 0, default none
  incoming_size: quantity, above 0
  # Other Tracking Orders at the same price, before and after this one in time.
  size_ahead: quantity, at least 0, default 0
  size_behind: quantity, at least 0, default 0
  core_hours: yes/no, default yes
  iso: yes/no, default no
  from_other_market: yes/no, default no
requires:
  a Tracking Order has no minimum size: min_size is none
outputs: [accepted, executed, cancelled, incoming_cancelled]

clauses:
  - cite: 7.31(f)
    topic: round lots
    says: A Tracking Order is for round lots.
    from: 34-71366, Purpose
    define:
      accepted: resting_size is a multiple of 100 shares assuming round_lot

  - cite: 7.37(c)
    says: >
      Tracking Orders trade only in Core Trading Hours, and never with an ISO. What reaches them from another
      market is cancelled.
    from: 34-71366, note 4
    define:
      reaches_process: core_hours and not iso and not from_other_market
      incoming_cancelled: if core_hours and from_other_market then incoming_size else 0

  - cite: 7.31(f)
    topic: execution
    says: An order trades with the Tracking Orders at a price, oldest first, only if together they can fill it.
    from: 34-71366, Purpose and note 4
    define:
      fits: incoming_size <= size_ahead + resting_size + size_behind
      share: min(resting_size, max(incoming_size - size_ahead, 0))
      executed: if accepted and reaches_process and fits and meets_minimum then share else 0

  - cite: 7.31(f)
    topic: minimum size
    says: There is no minimum size, and the rest of a Tracking Order stays.
    from: 34-71366, Purpose
    define:
      meets_minimum: yes
      cancelled: 0 shares

assumptions:
  round_lot: A round lot is 100 shares, and a mixed lot is refused. The filing does not define it.
