format: 1
rule: frozen-breaker
cite: 4
title: A timeline that spans days
effective: 2020-01-02
timeline:
  state:
    restricted: yes/no, initially no
  timers: {restriction: timer}
  events:
    trade: {price: price in steps of $0.01}
  actions:
    restrict: {since: date and time, clock_time: time of day}
    lift: {}
clauses:
  - cite: 4(a)
    says: A trade 10% or more below the mean of the last five minutes starts a restriction.
    define:
      reference: mean(t.price for each t in trade over the last 5 minutes)
    on:
      trade when not restricted and price <= 90% of reference:
        - set restricted to yes
        - restrict(now, time_of_day)
        - start restriction until close_of(today + 1 trading day)
      trade otherwise: nothing
  - cite: 4(b)
    says: The restriction ends at the close of the next trading day.
    on:
      restriction:
        - set restricted to no
        - lift
