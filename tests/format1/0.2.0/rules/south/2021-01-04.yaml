format: 1
rule: frozen-south
based_on: frozen-north@2020-01-02
cite: 12
title: Price protection
venue: South
effective: 2021-01-04
last_day: 2022-12-30
source: {release: 34-00002}
counterpart: frozen-north
time_zone: America/Chicago
calendar: federal
assuming: same_day
renumber: {5(b): 13(a)}
confirmed:
  12(a): 34-00002, page 4
assumed:
  13(a): The filing does not say what happens at the edge of the band.
replace:
  - cite: 12(c)
    says: A rejection is reported on the next business day.
    define: {report_by: day + 1 business day}
reword:
  - {cite: 13(a), says: A buy past the band is turned away., from: "34-00002, page 5"}
add:
  - cite: 12(g)
    topic: the fee
    says: Each rejection costs a fee.
    assuming: flat_fee
    define:
      fee: if payer is firm or customers is charged then $0.10 else $0
      east_rejects: east.rejected(price = limit, ask = offer)
    on:
      order: [charge($0.10)]
delete: [12(d)]
uses: {east: frozen-east}
types: {capacity: firm | customer}
inputs:
  day: date, default 2024-10-11
  payer: capacity, default firm
requires:
  the limit is positive: limit > $0
outputs: [rejected, fee]
readings:
  customers:
    question: Does a customer pay the fee?
    alternatives: {charged: A customer pays., exempt: A customer does not.}
    default: exempt
assumptions:
  same_day: The rule took effect on the day that it was filed.
  flat_fee: The fee does not depend on the order's size.
properties:
  fee_is_small: {says: The fee is under a dollar., always: fee < $1.00}
acknowledged:
  wrong_letter: deleted
timeline:
  events: {order: {}}
  actions: {charge: {amount: price}}
excluded:
  12(h): A matter of billing.
