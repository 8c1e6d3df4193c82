format: 1
rule: frozen-dates
origin: derived
examples:
  - name: Monday, March 4, 2024
    because: >
      The desk is closed on the 5th, closes at noon on the 6th, and is open on Good Friday, the 29th.
      March 2024 starts on a Friday and has 21 weekdays, so the desk works on 20. Two of those are the 1st and the 4th.
      London is five hours ahead of New York until March 10.
    inputs: {day: 2024-03-04, sent: 2024-03-04 16:15:01}
    expect:
      next_day: 2024-03-06
      two_weeks_on: 2024-03-18
      a_year_on: 2025-03-04
      cutoff: 2024-03-04 16:00
      in_time: no
      sent_on: 2024-03-04
      sent_at: "16:15:01"
      this_month: 2024-03
      starts: 2024-03-01
      ends: 2024-03-31
      length: 31
      number: 3
      is_march: yes
      is_monday: yes
      third_friday: 2024-03-15
      next_may: 2024-05
      first_working_day: 2024-03-01
      last_working_day: 2024-03-29
      working_days: 20
      working_days_left: 18
      opens_at: "9:30"
      closes_at: "12:00"
      next_open: 2024-03-06 9:30
      next_close: 2024-03-06 12:00
      london_opens: "3:00"
      london_closes: "11:30"
  - name: Good Friday
    inputs: {day: 2024-03-29}
    expect: {desk_works: yes, exchange_works: no, london_works: no}
  - name: Easter Monday
    because: It is a bank holiday in England alone.
    inputs: {day: 2024-04-01}
    expect: {exchange_works: yes, london_works: no}
  - name: The Friday before Columbus Day
    because: The exchanges trade on Monday, October 14, but federal offices and the Reserve Banks are closed.
    inputs: {day: 2024-10-11}
    expect: {next_day: 2024-10-14, federal_day: 2024-10-15, settles: 2024-10-16}
  - name: A month that is too short
    inputs: {day: 2024-01-31}
    expect: {a_month_on: 2024-02-29}
