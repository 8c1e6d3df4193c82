format: 1
rule: frozen-south
amends: 2021-01-04
effective: 2023-01-03
last_day: 2029-12-31
based_on: frozen-north@2022-01-03
title: Price protection, as amended
venue: South Options
source: {release: 34-00003}
counterpart: frozen-east
time_zone: America/Denver
calendar: nyse
assuming: same_day
confirmed:
  12(a): 34-00003, page 2
assumed:
  13(a): The filing is still silent on the edge of the band.
reword:
  - {cite: 12(g), topic: the fee, says: A rejection costs ten cents.}
add:
  - cite: 12(i)
    says: The guideline for quotes applies.
    define: {widest_quote: north.band + $1.00}
    on:
      cancel: [charge($0.05)]
uses: {north: frozen-north}
types: {capacity: firm | customer | broker}
inputs:
  payer: capacity, default broker
requires:
  the limit is positive: deleted
outputs: [rejected]
readings:
  customers:
    question: Does anyone but a firm pay the fee?
    alternatives: {charged: Everyone pays., exempt: Only a firm pays.}
    default: charged
assumptions:
  flat_fee: The fee is the same for every order.
properties:
  fee_is_small: deleted
  fee_is_charged: {says: Someone pays., sometimes: fee > $0}
timeline:
  events: {cancel: {}}
