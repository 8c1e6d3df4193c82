format: 1
rule: frozen-lists
cite: 1
title: The ways to make and read a list
effective: 2020-01-02
types:
  order: {id: text, side: buy | sell, size: quantity, price: price in steps of $0.01, customer: yes/no, placed: time of day}
  lot: {size: quantity, day: date}
inputs:
  book: list of order
  lots: list of lot, latest day first
  as_of: date
outputs: [ranked]
clauses:
  - cite: 1(a)
    says: Lists are sorted.
    define:
      ranked: o.id for each o in book sorted by price highest first, then by placed
      customers_first: (book sorted by customer yes first, size smallest first).id
      customers_last: (book sorted by customer no first then by placed latest first).id
      sells_by_size: (each o in book where o.side is sell sorted by o.size largest first).id
      cheapest: first(book sorted by price lowest first, placed earliest first).id
  - cite: 1(b)
    says: Lists are grouped.
    define:
      by_side: (g.side, total = sum(g.items.size)) for each g in book grouped by side
      groups: count(book grouped by side and large = size > 25)
      customer_sides: count(each o in book where o.customer grouped by side, price)
  - cite: 1(c)
    says: Lists are cut, joined and summed up.
    define:
      first_two: first(2, book).id
      last_three: last(3, book).id
      prices: distinct(book.price)
      places: position(o) for each o in book where o.side is sell
      joined: first(1, book).size + last(1, book).size
      filled: fill(45, book).size
      mean_size: mean(book.size)
      average_price: average(o.price for each o in book)
      any_large: any(o.size > 35 for each o in book)
      all_large: all(o.size > 35 for each o in book)
      spread: abs(min(book.price) - max(book.price))
  - cite: 1(d)
    says: A window holds the items of the last few days.
    define:
      recent_size: sum(lot.size for each lot in lots over the last 3 days ending as_of)
