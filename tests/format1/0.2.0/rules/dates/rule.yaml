format: 1
rule: frozen-dates
cite: 3
title: Dates, times and calendars
effective: 2020-01-02
calendar: frozen_desk
inputs: {day: date, sent: date and time}
outputs: [next_day]
clauses:
  - cite: 3(a)
    says: A date moves by days, weeks, months and years.
    define:
      next_day: day + 1 business day
      two_weeks_on: day + 2 weeks
      a_month_on: day + 1 month
      a_year_on: day + 1 year
      settles: day + 2 settlement days
      federal_day: day + 1 federal business day
      cutoff: day at 16:00
      in_time: sent <= 2024-03-04 4:15 p.m.
      sent_on: date_of(sent)
      sent_at: time_of(sent)
  - cite: 3(b)
    says: A month has parts.
    define:
      this_month: month_of(day)
      starts: first_day(this_month)
      ends: last_day(this_month)
      length: count(days_of(this_month))
      number: month_number(this_month)
      is_march: month_name(this_month) is march
      is_monday: weekday(day) is monday
      third_friday: nth_weekday(3, Friday, this_month)
      next_may: next_month(May, this_month)
  - cite: 3(c)
    says: A calendar gives business days and hours.
    define:
      desk_works: is_business_day(day)
      exchange_works: is_business_day(day, nyse)
      london_works: is_business_day(day, frozen_london)
      first_working_day: first_business_day(this_month)
      last_working_day: last_business_day(this_month)
      working_days: business_days_in(this_month)
      working_days_left: business_days_between(day, ends)
      opens_at: opening_time(next_day)
      closes_at: closing_time(next_day)
      next_open: open_of(next_day)
      next_close: close_of(next_day)
      london_opens: opening_time(day, frozen_london)
      london_closes: closing_time(day, frozen_london)
