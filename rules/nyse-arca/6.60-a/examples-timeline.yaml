# An order's whole life. `actions` lists all that the rule may do. An example with no `as_of` holds under
# every version.
format: 1
rule: arca-6.60-a
origin: derived

examples:
  # Each second: (a)(4)(C)(iii)

  - name: A buy steps up each second, into the next tier
    because: Steps are 0.25 below 2.00, and 0.40 from there.
    readings: {collar_basis: displayed_price}
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 4, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 1, action: display, side: buy, price: $1.50, size: 100}
      - {at: 2, action: display, side: buy, price: $1.75, size: 100}
      - {at: 3, action: display, side: buy, price: $2.00, size: 100}
      - {at: 4, action: display, side: buy, price: $2.40, size: 100}

  - name: With the first collar kept, its steps stay the same
    readings: {collar_basis: at_entry}
    events:
      - {at: 0, event: book, bids: [100 at $1.60], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 2, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.85, size: 100}
      - {at: 1, action: display, side: buy, price: $2.10, size: 100}
      - {at: 2, action: display, side: buy, price: $2.35, size: 100}

  - name: A sell steps down until the bid is within reach
    because: Every price is in the 0.40 tier. From 2.80 it reaches 2.40; from 2.40 it reaches the bid.
    events:
      - {at: 0, event: book, bids: [100 at $2.20], offers: [100 at $4.80]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, size: 100}
      - {at: 9, event: wait}
    actions:
      - {at: 0, action: display, side: sell, price: $4.40, size: 100}
      - {at: 1, action: display, side: sell, price: $4.00, size: 100}
      - {at: 2, action: display, side: sell, price: $3.60, size: 100}
      - {at: 3, action: display, side: sell, price: $3.20, size: 100}
      - {at: 4, action: display, side: sell, price: $2.80, size: 100}
      - {at: 5, action: execute, side: sell, price: $2.20, size: 100}

  - name: Nothing moves before the second is up
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.999999999, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}

  - name: A sell with no bid steps down to zero, where the rule gives out
    because: The next step would show it at 0.00. The filings give no floor.
    events:
      - {at: 0, event: book, bids: [], offers: [100 at $0.75]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, size: 100}
      - {at: 5, event: wait, expect: {undecided: property}}
    actions:
      - {at: 0, action: display, side: sell, price: $0.50, size: 100}
      - {at: 1, action: display, side: sell, price: $0.25, size: 100}

  # Trading within reach: (a)(4)(B)

  - name: An offer exactly one collar away is taken, and a fill starts the second again
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: book, bids: [100 at $1.00], offers: [30 at $1.50, 100 at $1.51]}
      - {at: 1.5, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: execute, side: buy, price: $1.50, size: 30}
      - {at: 0.5, action: display, side: buy, price: $1.25, size: 70}
      - {at: 1.5, action: execute, side: buy, price: $1.51, size: 70}

  - name: A bid exactly one collar away is taken
    events:
      - {at: 0, event: book, bids: [100 at $2.20], offers: [100 at $4.80]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, size: 100}
      - {at: 0.5, event: book, bids: [20 at $4.10, 30 at $4.00, 100 at $3.99], offers: [100 at $4.80]}
    actions:
      - {at: 0, action: display, side: sell, price: $4.40, size: 100}
      - {at: 0.5, action: execute, side: sell, price: $4.10, size: 20}
      - {at: 0.5, action: execute, side: sell, price: $4.00, size: 30}
      - {at: 0.5, action: display, side: sell, price: $4.40, size: 50}

  - name: A last single contract is taken
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: book, bids: [100 at $1.00], offers: [1 at $1.40, 100 at $6.00]}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: execute, side: buy, price: $1.40, size: 1}
      - {at: 0.5, action: display, side: buy, price: $1.25, size: 99}

  - name: A fill uses up the offer
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [60 at $1.40, 100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 1, event: wait}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.40, size: 60}
      - {at: 0, action: display, side: buy, price: $1.25, size: 40}
      - {at: 1, action: display, side: buy, price: $1.50, size: 40}

  - name: After a full fill the next order starts afresh
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $1.40, 100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: buy, order_type: market, size: 100}
      - {at: 1.5, event: wait}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.40, size: 100}
      - {at: 0.5, action: display, side: buy, price: $1.25, size: 100}
      - {at: 1.5, action: display, side: buy, price: $1.50, size: 100}

  - name: An announced collar widens the reach
    readings: {collar_basis: displayed_price}
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: override, collar: $5.00}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: execute, side: buy, price: $6.00, size: 100}

  # A better NBBO: (a)(4)(C)(i)

  - name: A higher bid moves a buy to it, and starts the second again
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: book, bids: [100 at $1.26], offers: [100 at $6.00]}
      - {at: 1.5, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: display, side: buy, price: $1.26, size: 100}
      - {at: 1.5, action: display, side: buy, price: $1.51, size: 100}

  - name: A bid at the shown price changes nothing
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: book, bids: [100 at $1.25], offers: [100 at $6.00]}
      - {at: 1, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 1, action: display, side: buy, price: $1.50, size: 100}

  - name: A lower offer moves a sell to it
    events:
      - {at: 0, event: book, bids: [100 at $2.20], offers: [100 at $4.80]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, size: 100}
      - {at: 0.5, event: book, bids: [100 at $2.20], offers: [100 at $4.39]}
    actions:
      - {at: 0, action: display, side: sell, price: $4.40, size: 100}
      - {at: 0.5, action: display, side: sell, price: $4.39, size: 100}

  - name: A bid that goes away changes nothing
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: book, bids: [], offers: [100 at $6.00]}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}

  - name: A later limit buy exactly one collar up does not join, but is the new best bid
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: buy, order_type: limit, limit_price: $1.50, size: 50}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: display, side: buy, price: $1.50, size: 100}

  - name: A later limit buy below the shown price changes nothing
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: buy, order_type: limit, limit_price: $1.10, size: 50}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}

  # Later orders: (a)(4)(C)(ii) and (iv)

  - name: A later limit buy over one collar up joins, and both move
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: buy, order_type: limit, limit_price: $1.51, size: 50}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: display, side: buy, price: $1.50, size: 150}

  - name: A later limit sell over one collar down joins, and both move
    events:
      - {at: 0, event: book, bids: [100 at $2.20], offers: [100 at $4.80]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: sell, order_type: limit, limit_price: $3.99, size: 50}
    actions:
      - {at: 0, action: display, side: sell, price: $4.40, size: 100}
      - {at: 0.5, action: display, side: sell, price: $4.00, size: 150}

  - name: A later market buy joins at the same price, and the second runs on
    as_of: 2014-12-16
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: buy, order_type: market, size: 50}
      - {at: 1, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: display, side: buy, price: $1.25, size: 150}
      - {at: 1, action: display, side: buy, price: $1.50, size: 150}

  - name: A later market buy joins, and both move
    as_of: 2014-12-17
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: buy, order_type: market, size: 50}
      - {at: 1.5, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: display, side: buy, price: $1.50, size: 150}
      - {at: 1.5, action: display, side: buy, price: $1.75, size: 150}

  - name: A later IOC order does not join
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: buy, order_type: limit, limit_price: $2.00, condition: IOC, size: 50}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: cancel, id: B, size: 50}

  - name: The earlier order is filled first
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.2, event: order, id: B, side: buy, order_type: limit, limit_price: $3.00, size: 50}
      - {at: 0.4, event: book, bids: [100 at $1.00], offers: [120 at $1.60, 100 at $6.00]}
      - {at: 0.6, event: cancel, id: B}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.2, action: display, side: buy, price: $1.50, size: 150}
      - {at: 0.4, action: execute, side: buy, price: $1.60, size: 120}
      - {at: 0.4, action: display, side: buy, price: $1.50, size: 30}
      - {at: 0.6, action: cancel, id: B, size: 30}

  # Limit prices

  - name: A joined buy is left at its limit when the others move on
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0, event: order, id: B, side: buy, order_type: limit, limit_price: $1.60, size: 50}
      - {at: 1, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0, action: display, side: buy, price: $1.50, size: 150}
      - {at: 1, action: rest, id: B, price: $1.60, size: 50}
      - {at: 1, action: display, side: buy, price: $1.75, size: 100}

  - name: A joined buy takes no part in a fill beyond its limit
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0, event: order, id: B, side: buy, order_type: limit, limit_price: $1.60, size: 50}
      - {at: 0.5, event: book, bids: [100 at $1.00], offers: [500 at $1.70]}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0, action: display, side: buy, price: $1.50, size: 150}
      - {at: 0.5, action: execute, side: buy, price: $1.70, size: 100}
      - {at: 0.5, action: display, side: buy, price: $1.50, size: 50}

  - name: A limit buy stops at its limit, and still trades there
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [40 at $1.10, 100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: limit, limit_price: $1.45, size: 100}
      - {at: 5, event: book, bids: [100 at $1.00], offers: [10 at $1.45, 100 at $1.46]}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.10, size: 40}
      - {at: 0, action: display, side: buy, price: $1.10, size: 60}
      - {at: 1, action: display, side: buy, price: $1.35, size: 60}
      - {at: 2, action: display, side: buy, price: $1.45, size: 60}
      - {at: 5, action: execute, side: buy, price: $1.45, size: 10}
      - {at: 5, action: display, side: buy, price: $1.45, size: 50}

  - name: Joined limit sells go as far as the lowest limit
    events:
      - {at: 0, event: book, bids: [40 at $4.00, 100 at $2.00], offers: [100 at $4.10]}
      - {at: 0, event: order, id: A, side: sell, order_type: limit, limit_price: $3.50, size: 100}
      - {at: 0, event: order, id: B, side: sell, order_type: limit, limit_price: $3.30, size: 50}
      - {at: 5, event: wait}
    actions:
      - {at: 0, action: execute, side: sell, price: $4.00, size: 40}
      - {at: 0, action: display, side: sell, price: $4.00, size: 60}
      - {at: 0, action: display, side: sell, price: $3.60, size: 110}
      - {at: 1, action: rest, id: A, price: $3.50, size: 60}
      - {at: 1, action: display, side: sell, price: $3.30, size: 50}

  - name: A market buy that joins orders at their limit starts the second
    as_of: 2014-12-16
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [40 at $1.10, 100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: limit, limit_price: $1.10, size: 100}
      - {at: 5, event: order, id: B, side: buy, order_type: market, size: 50}
      - {at: 6, event: wait}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.10, size: 40}
      - {at: 0, action: display, side: buy, price: $1.10, size: 60}
      - {at: 5, action: display, side: buy, price: $1.10, size: 110}
      - {at: 6, action: rest, id: A, price: $1.10, size: 60}
      - {at: 6, action: display, side: buy, price: $1.35, size: 50}

  - name: A later limit buy takes an offer that the collared buy may not pay, and moves nothing
    because: It is filled in full, so it never becomes the best bid.
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [40 at $1.10, 100 at $1.30]}
      - {at: 0, event: order, id: A, side: buy, order_type: limit, limit_price: $1.15, size: 100}
      - {at: 0.5, event: order, id: B, side: buy, order_type: limit, limit_price: $1.30, size: 50}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.10, size: 40}
      - {at: 0, action: display, side: buy, price: $1.10, size: 60}
      - {at: 0.5, action: execute, side: buy, price: $1.30, size: 50}

  - name: A held limit buy steps up to the offer
    as_of: 2014-12-16
    events:
      - {at: 0, event: book, bids: [200 at $1.45], offers: [200 at $2.10]}
      - {at: 0, event: order, id: A, side: buy, order_type: limit, limit_price: $2.10, size: 100}
      - {at: 3, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.70, size: 100}
      - {at: 1, action: execute, side: buy, price: $2.10, size: 100}

  - name: A marketable limit buy takes the offer of a wide market at once
    as_of: 2014-12-17
    events:
      - {at: 0, event: book, bids: [200 at $1.45], offers: [200 at $2.10]}
      - {at: 0, event: order, id: A, side: buy, order_type: limit, limit_price: $2.10, size: 100}
      - {at: 3, event: wait}
    actions:
      - {at: 0, action: execute, side: buy, price: $2.10, size: 100}

  - name: A limit buy below the offer rests, and is not collared
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: limit, limit_price: $5.99, size: 100}
      - {at: 3, event: wait}
    actions: []

  # Sweeps and their balance: (a)(1)(ii) and (a)(5)

  - name: A buy sweeps up to one collar past the offer, and its balance is shown at the last sale
    because: 1.90 is more than a collar above 1.35. It comes within reach from 1.85.
    readings: {sweep_edge: inclusive}
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [10 at $1.10, 20 at $1.20, 30 at $1.35, 100 at $1.90]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 2, event: wait}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.10, size: 10}
      - {at: 0, action: execute, side: buy, price: $1.20, size: 20}
      - {at: 0, action: execute, side: buy, price: $1.35, size: 30}
      - {at: 0, action: display, side: buy, price: $1.35, size: 40}
      - {at: 1, action: display, side: buy, price: $1.60, size: 40}
      - {at: 2, action: execute, side: buy, price: $1.90, size: 40}

  - name: With the edge excluded, the last level is left, and is an opportunity near the last sale
    readings: {sweep_edge: exclusive, balance_display: bid_at_entry}
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [10 at $1.10, 20 at $1.20, 30 at $1.35, 100 at $1.90]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.10, size: 10}
      - {at: 0, action: execute, side: buy, price: $1.20, size: 20}
      - {at: 0, action: display, side: buy, price: $1.00, size: 70}

  - name: With an offer one collar above the last sale, the balance goes back to the bid
    readings: {balance_display: bid_at_entry}
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [10 at $1.10, 20 at $1.30, 100 at $1.55]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 2, event: wait}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.10, size: 10}
      - {at: 0, action: execute, side: buy, price: $1.30, size: 20}
      - {at: 0, action: display, side: buy, price: $1.00, size: 70}
      - {at: 1, action: display, side: buy, price: $1.25, size: 70}
      - {at: 2, action: execute, side: buy, price: $1.55, size: 70}

  - name: Or it is shown at its first fill
    readings: {balance_display: first_fill_price}
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [10 at $1.10, 20 at $1.30, 100 at $1.55]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.10, size: 10}
      - {at: 0, action: execute, side: buy, price: $1.30, size: 20}
      - {at: 0, action: display, side: buy, price: $1.10, size: 70}

  - name: With the offer a cent further, the balance stays at the last sale
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [10 at $1.10, 20 at $1.30, 100 at $1.56]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
    actions:
      - {at: 0, action: execute, side: buy, price: $1.10, size: 10}
      - {at: 0, action: execute, side: buy, price: $1.30, size: 20}
      - {at: 0, action: display, side: buy, price: $1.30, size: 70}

  - name: A sell's balance goes back to the offer
    readings: {balance_display: bid_at_entry}
    events:
      - {at: 0, event: book, bids: [10 at $4.00, 20 at $3.70, 100 at $3.30], offers: [100 at $4.10]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, size: 100}
    actions:
      - {at: 0, action: execute, side: sell, price: $4.00, size: 10}
      - {at: 0, action: execute, side: sell, price: $3.70, size: 20}
      - {at: 0, action: display, side: sell, price: $4.10, size: 70}

  - name: A sell that is filled in full leaves no balance
    events:
      - {at: 0, event: book, bids: [60 at $4.00, 40 at $3.70, 100 at $3.30], offers: [100 at $4.10]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, size: 100}
      - {at: 3, event: wait}
    actions:
      - {at: 0, action: execute, side: sell, price: $4.00, size: 60}
      - {at: 0, action: execute, side: sell, price: $3.70, size: 40}

  - name: A sell that finds no bid in a narrow market is undecided
    events:
      - {at: 0, event: book, bids: [], offers: [100 at $0.20]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, size: 100,
         expect: {undecided: silent}}
    actions: []

  - name: An order into a market with no offer is undecided
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: []}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100,
         expect: {undecided: silent}}
    actions: []

  # Exempt orders: (a)(3)

  - name: An IOC buy sweeps with no collar, and the rest is cancelled
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [30 at $2.00, 40 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, condition: IOC, size: 100}
      - {at: 2, event: wait}
    actions:
      - {at: 0, action: execute, side: buy, price: $2.00, size: 30}
      - {at: 0, action: execute, side: buy, price: $6.00, size: 40}
      - {at: 0, action: cancel, id: A, size: 30}

  - name: A NOW buy stops at its limit
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [30 at $2.00, 40 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: limit, limit_price: $5.99, condition: NOW, size: 100}
    actions:
      - {at: 0, action: execute, side: buy, price: $2.00, size: 30}
      - {at: 0, action: cancel, id: A, size: 70}

  - name: A FOK buy for all that is offered is filled
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [30 at $2.00, 40 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, condition: FOK, size: 70}
    actions:
      - {at: 0, action: execute, side: buy, price: $2.00, size: 30}
      - {at: 0, action: execute, side: buy, price: $6.00, size: 40}

  - name: A FOK buy for one more is cancelled whole
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [30 at $2.00, 40 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, condition: FOK, size: 71}
    actions:
      - {at: 0, action: cancel, id: A, size: 71}

  - name: An AON buy that cannot be filled is cancelled
    as_of: 2014-12-16
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [30 at $2.00, 40 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, condition: AON, size: 71}
    actions:
      - {at: 0, action: cancel, id: A, size: 71}

  - name: An AON buy that cannot be filled stays
    as_of: 2014-12-17
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [30 at $2.00, 40 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, condition: AON, size: 71}
      - {at: 2, event: wait}
    actions: []

  - name: An IOC sell uses up the bid
    events:
      - {at: 0, event: book, bids: [30 at $1.00, 100 at $0.50], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: sell, order_type: market, condition: IOC, size: 30}
      - {at: 0, event: order, id: B, side: buy, order_type: market, size: 100}
    actions:
      - {at: 0, action: execute, side: sell, price: $1.00, size: 30}
      - {at: 0, action: display, side: buy, price: $0.75, size: 100}

  # Cancels, and the two sides

  - name: A cancel ends the stepping
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: cancel, id: A}
      - {at: 3, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0.5, action: cancel, id: A, size: 100}

  - name: A cancel of one joined order leaves the other's price and second
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0, event: order, id: B, side: buy, order_type: limit, limit_price: $3.00, size: 50}
      - {at: 0.5, event: cancel, id: A}
      - {at: 1, event: wait}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
      - {at: 0, action: display, side: buy, price: $1.50, size: 150}
      - {at: 0.5, action: cancel, id: A, size: 100}
      - {at: 0.5, action: display, side: buy, price: $1.50, size: 50}
      - {at: 1, action: display, side: buy, price: $1.75, size: 50}

  - name: A cancel of another order changes nothing
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: cancel, id: B}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}

  - name: A buy and a sell step towards each other until they could trade
    because: At 2.5 seconds the sell would be at 3.60, within the buy's reach of 3.80.
    events:
      - {at: 0, event: book, bids: [100 at $2.20], offers: [100 at $4.80]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: sell, order_type: market, size: 50}
      - {at: 9, event: wait, expect: {undecided: silent}}
    actions:
      - {at: 0, action: display, side: buy, price: $2.60, size: 100}
      - {at: 0.5, action: display, side: sell, price: $4.40, size: 50}
      - {at: 1, action: display, side: buy, price: $3.00, size: 100}
      - {at: 1.5, action: display, side: sell, price: $4.00, size: 50}
      - {at: 2, action: display, side: buy, price: $3.40, size: 100}

  - name: A limit sell just outside a collared buy's reach rests
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: sell, order_type: limit, limit_price: $1.51, size: 50}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}

  - name: A limit sell within a collared buy's reach is undecided
    events:
      - {at: 0, event: book, bids: [100 at $1.00], offers: [100 at $6.00]}
      - {at: 0, event: order, id: A, side: buy, order_type: market, size: 100}
      - {at: 0.5, event: order, id: B, side: sell, order_type: limit, limit_price: $1.50, size: 50,
         expect: {undecided: silent}}
    actions:
      - {at: 0, action: display, side: buy, price: $1.25, size: 100}
