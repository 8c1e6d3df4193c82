format: 1
rule: frozen-flicker
cite: 6
title: A purchase is at an offer that was shown lately
effective: 2020-01-02
types: {quote: {venue: text, offer: price}}
inputs: {price: price, quotes: list of quote}
look_back: {quotes: 1 second}
outputs: [shown, near, size_of_price]
must_hold: [shown]
audit:
  rows: trades
  count_by: size_of_price
  note: Hidden offers cannot be seen.
clauses:
  - cite: 6(a)
    says: The price is no higher than some recent offer.
    define:
      shown: any(price <= q.offer for each q in quotes)
      near: price > $9
      size_of_price: if price < $10 then single_digit else double_digit
