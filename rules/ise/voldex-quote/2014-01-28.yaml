format: 1
rule: ise-voldex-quote
cite: VolDex quotes
title: Quoting options on the Nations VolDex
venue: ISE
effective: 2014-01-28
source: {release: 34-71365, file: SR-ISE-2013-42}
assuming: start_date

inputs:
  price: price in steps of $0.01, above $0
  time_of_day: time of day
  disseminated: yes/no, default yes
  closing: yes/no, default no
outputs: [increment, on_increment, in_hours, allowed]

clauses:
  - cite: VolDex quotes
    topic: increments
    says: Prices go in nickels below $3, and in dimes from there.
    from: 34-71365, section II
    define:
      increment:
        price < $3.00: $0.05
        price >= $3.00: $0.10
      on_increment: price is a multiple of increment

  - cite: VolDex quotes
    topic: hours
    says: Trading runs from 9:30 a.m. until 4:15 p.m., New York time.
    from: 34-71365, section II
    define:
      in_hours: 9:30 a.m. <= time_of_day < 4:15 p.m. assuming close_excluded

  - cite: VolDex quotes
    topic: closing only
    says: While the index is not being published, only closing trades are allowed.
    from: 34-71365, section II
    define:
      allowed: on_increment and in_hours and (disseminated or closing)

assumptions:
  start_date: The terms are taken to start on the day that the order was published. Our copy does not give its date.
  close_excluded: The instant of 4:15 p.m. itself is after the close. The order does not say.
