format: 1
rule: frozen-lists
origin: derived
examples:
  - name: Four orders
    because: >
      B and C have the highest price, and C came first. The buys are 10 + 20 and the sells 30 + 40.
      Both buys are small and both sells are large, so there are two groups. 45 takes 10, 30, and 5 of the 20.
      The sizes come to 100, and the prices to $4.30. Three days ending on the 6th are the 4th, 5th and 6th.
    inputs:
      book:
        - {id: A, side: buy, size: 10, price: $1.00, customer: no, placed: "9:30"}
        - {id: B, side: sell, size: 30, price: $1.15, customer: yes, placed: "9:33"}
        - {id: C, side: buy, size: 20, price: $1.15, customer: yes, placed: "9:31"}
        - {id: D, side: sell, size: 40, price: $1.00, customer: no, placed: "9:32"}
      lots:
        - {size: 1, day: 2024-03-07}
        - {size: 2, day: 2024-03-06}
        - {size: 4, day: 2024-03-04}
        - {size: 8, day: 2024-03-03}
      as_of: 2024-03-06
    expect:
      ranked: [C, B, A, D]
      customers_first: [C, B, A, D]
      customers_last: [D, A, B, C]
      sells_by_size: [D, B]
      cheapest: A
      by_side: [{side: buy, total: 30}, {side: sell, total: 70}]
      groups: 2
      customer_sides: 2
      first_two: [A, B]
      last_three: [B, C, D]
      prices: [$1.00, $1.15]
      places: [1, 2]
      joined: [10, 40]
      filled: [10, 30, 5]
      mean_size: 25
      average_price: $1.075
      any_large: yes
      all_large: no
      spread: $0.15
      recent_size: 6
