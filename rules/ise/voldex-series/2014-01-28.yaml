format: 1
rule: ise-voldex-series
cite: VolDex series
title: Listing options on the Nations VolDex
venue: ISE
effective: 2014-01-28
source: {release: 34-71365, file: SR-ISE-2013-42}
assuming: start_date

inputs:
  strike: price in steps of $0.01, above $0
  # The distance to the nearest other strike.
  interval: price in steps of $0.01, above $0
  index_value: price in steps of $0.01, above $0
  month: month
  # The first month that has not yet expired.
  nearest_month: month
  long_term: yes/no, default no
  disseminated: yes/no, default yes
outputs: [min_interval, near_index, month_allowed, may_list, position_limit, exercise_limit]

clauses:
  - cite: VolDex series
    topic: strike intervals
    says: Strikes are at least $1 apart up to $200, and at least $5 apart above that.
    from: 34-71365, section II
    define:
      min_interval:
        strike <= $200.00: $1.00
        strike > $200.00: $5.00

  - cite: 2009(c)
    says: Other index options must be struck within 30% of the index. These need not be.
    from: 34-71365, section II and note 12
    define:
      near_index: abs(strike - index_value) <= 30% * index_value

  - cite: 2009(a)(3)
    says: The three nearest months may be listed, and the next three of March, June, September and December.
    from: 34-71365, section II and note 14
    define:
      months_out: month - nearest_month
      near_term: 0 months <= months_out < 3 months
      # The nine months after the near-term ones hold just three of the cycle.
      march_cycle: month_number(month) is a multiple of 3 and 3 months <= months_out < 12 months

  - cite: 2009(b)(1)
    says: A long-term series may run for up to 60 months.
    from: 34-71365, section II and note 15
    define:
      within_long_term: long_term and (0 months <= months_out <= 60 months assuming counted_from_nearest)

  - cite: VolDex series
    topic: listing
    says: A series needs an allowed month and interval. None is added while the index is not being published.
    from: 34-71365, section II
    define:
      month_allowed: near_term or march_cycle or within_long_term assuming monthly_only
      may_list: disseminated and month_allowed and interval >= min_interval

  - cite: VolDex series
    topic: limits
    says: There is no position limit and no exercise limit.
    from: 34-71365, section II and note 21
    define:
      position_limit: none
      exercise_limit: none

assumptions:
  start_date: The terms are taken to start on the day that the order was published. Our copy does not give its date.
  counted_from_nearest: The 60 months are counted from the nearest month. The order gives no starting point.
  monthly_only: Short Term and Quarterly series are also allowed, under rules whose text we lack. They are left out.
