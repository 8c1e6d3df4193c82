format: 1
rule: ise-voldex-settlement
cite: VolDex settlement
title: Settlement of options on the Nations VolDex
venue: ISE
effective: 2014-01-28
source: {release: 34-71365, file: SR-ISE-2013-42}
assuming: start_date

inputs:
  option: call | put
  strike: price in steps of $0.01, above $0
  settlement_value: price in steps of $0.0001, at least $0
outputs: [exercise_amount]

clauses:
  - cite: VolDex settlement
    says: Exercise pays $100 for each point between the settlement value and the strike.
    from: 34-71365, section II
    define:
      points:
        option is call: settlement_value - strike
        option is put: strike - settlement_value
      exercise_amount: if points >= $0 then 100 * points else $0 assuming out_of_the_money

assumptions:
  start_date: The terms are taken to start on the day that the order was published. Our copy does not give its date.
  out_of_the_money: An option that is out of the money pays nothing. The order speaks only of a difference.
