# One order as it arrives. An example with no `as_of` holds under every version.
format: 1
rule: arca-6.60-a
origin: derived

examples:
  # The tiers, on each side of each edge.
  - {name: A bid of 1.99, inputs: {side: buy, nbb: $1.99}, expect: {trading_collar: $0.25}}
  - {name: A bid of 2.00, inputs: {side: buy, nbb: $2.00}, expect: {trading_collar: $0.40}}
  - {name: A bid of 5.00, inputs: {side: buy, nbb: $5.00}, expect: {trading_collar: $0.40}}
  - {name: A bid of 5.01, inputs: {side: buy, nbb: $5.01}, expect: {trading_collar: $0.50}}
  - {name: A bid of 10.00, inputs: {side: buy, nbb: $10.00}, expect: {trading_collar: $0.50}}
  - {name: A bid of 10.01, inputs: {side: buy, nbb: $10.01}, expect: {trading_collar: $0.80}}
  - {name: A bid of 20.00, inputs: {side: buy, nbb: $20.00}, expect: {trading_collar: $0.80}}
  - {name: A bid of 20.01, as_of: 2014-12-17, inputs: {side: buy, nbb: $20.01}, expect: {trading_collar: $1.00}}
  - {name: A bid of 20.10, inputs: {side: buy, nbb: $20.10}, expect: {trading_collar: $1.00}}

  - name: Until the typing error in 6.37(b)(1)(E) is corrected, a bid of 20.05 has no collar
    as_of: 2014-12-16
    inputs: {side: buy, order_type: market, nbb: $20.05, nbo: $22.00}
    expect: {undecided: gap}

  - name: A sell's collar goes by the bid
    as_of: 2014-12-16
    because: The bid is below 2.00, so 0.25; 2.00 - 0.25 = 1.75; less 0.25 again is 1.50.
    inputs: {side: sell, order_type: market, nbb: $1.00, nbo: $2.00}
    expect: {trading_collar: $0.25, collared: yes, display_price: $1.75, reach: $1.50}

  - name: A sell's collar goes by the offer
    as_of: 2014-12-17
    because: The offer is 2.00, so 0.40; 2.00 - 0.40 = 1.60.
    inputs: {side: sell, order_type: market, nbb: $1.00, nbo: $2.00}
    expect: {trading_collar: $0.40, collared: yes, display_price: $1.60}

  - name: A spread of exactly one collar is not wide
    because: 1.25 - 1.00 is not more than 0.25, so the buy trades up to 1.25 + 0.25.
    readings: {sweep_edge: inclusive}
    inputs: {side: buy, order_type: market, nbb: $1.00, nbo: $1.25}
    expect: {collared: no, display_price: none, reach: $1.50}

  - name: A spread one cent over a collar is wide
    inputs: {side: buy, order_type: market, nbb: $1.00, nbo: $1.26}
    expect: {collared: yes, display_price: $1.25, reach: $1.50}

  - name: A sell in a narrow market reaches one collar below the bid
    readings: {sweep_edge: inclusive}
    inputs: {side: sell, order_type: market, nbb: $3.00, nbo: $3.20}
    expect: {trading_collar: $0.40, collared: no, reach: $2.60}

  - name: With the edge excluded, a buy stops a cent short
    readings: {sweep_edge: exclusive}
    inputs: {side: buy, order_type: market, nbb: $1.00, nbo: $1.25}
    expect: {reach: $1.49}

  - name: With the edge excluded, a sell stops a cent short
    readings: {sweep_edge: exclusive}
    inputs: {side: sell, order_type: market, nbb: $3.00, nbo: $3.20}
    expect: {reach: $2.61}

  - name: The collar is looked up again from the shown price
    because: 1.90 + 0.25 = 2.15, which is in the 0.40 tier.
    readings: {collar_basis: displayed_price}
    inputs: {side: buy, order_type: market, nbb: $1.90, nbo: $4.00}
    expect: {display_price: $2.15, reach: $2.55}

  - name: Or the first collar stays
    readings: {collar_basis: at_entry}
    inputs: {side: buy, order_type: market, nbb: $1.90, nbo: $4.00}
    expect: {display_price: $2.15, reach: $2.40}

  - name: A marketable limit buy in a wide market is held
    as_of: 2014-12-16
    inputs: {side: buy, order_type: limit, limit_price: $2.10, nbb: $1.45, nbo: $2.10}
    expect: {collared: yes, display_price: $1.70, reach: $1.95}

  - name: A held limit buy reaches no further than its limit
    as_of: 2014-12-16
    because: It is shown at 1.25, and 1.50 would be past its limit.
    inputs: {side: buy, order_type: limit, limit_price: $1.40, nbb: $1.00, nbo: $1.40}
    expect: {collared: yes, display_price: $1.25, reach: $1.40}

  - name: A marketable limit buy in a wide market trades at once
    as_of: 2014-12-17
    because: It may trade up to 2.10 + 0.25, which is within its limit.
    readings: {sweep_edge: inclusive}
    inputs: {side: buy, order_type: limit, limit_price: $3.00, nbb: $1.45, nbo: $2.10}
    expect: {collared: no, display_price: none, reach: $2.35}

  - name: A limit buy at the offer is marketable
    inputs: {side: buy, order_type: limit, limit_price: $1.20, nbb: $1.00, nbo: $1.20}
    expect: {collared: no, reach: $1.20}

  - name: A limit sell at the bid is marketable
    inputs: {side: sell, order_type: limit, limit_price: $1.00, nbb: $1.00, nbo: $1.20}
    expect: {collared: no, reach: $1.00}

  - name: A limit buy a cent below the offer is left alone
    inputs: {side: buy, order_type: limit, limit_price: $2.09, nbb: $1.45, nbo: $2.10}
    expect: {collared: no, display_price: none, reach: none}

  - name: A limit sell a cent above the bid is left alone
    inputs: {side: sell, order_type: limit, limit_price: $1.46, nbb: $1.45, nbo: $2.10}
    expect: {collared: no, display_price: none, reach: none}

  - name: An IOC order is exempt
    inputs: {side: buy, order_type: market, condition: IOC, nbb: $1.00, nbo: $6.00}
    expect: {collared: no, display_price: none, reach: none}

  - name: An AON order is exempt
    inputs: {side: sell, order_type: market, condition: AON, nbb: $1.00, nbo: $6.00}
    expect: {collared: no, reach: none}

  - name: A FOK order is exempt
    inputs: {side: buy, order_type: limit, limit_price: $6.00, condition: FOK, nbb: $1.00, nbo: $6.00}
    expect: {collared: no, reach: none}

  - name: A NOW order is exempt
    inputs: {side: sell, order_type: limit, limit_price: $1.00, condition: NOW, nbb: $1.00, nbo: $6.00}
    expect: {collared: no, reach: none}

  - name: An announced collar takes the place of the tiers
    because: 1.00 + 2.00 = 3.00, and 2.00 more is 5.00.
    inputs: {side: buy, order_type: market, nbb: $1.00, nbo: $6.00, collar_override: $2.00}
    expect: {trading_collar: $2.00, collared: yes, display_price: $3.00, reach: $5.00}

  - name: No bid counts as a bid of zero
    inputs: {side: buy, order_type: market, nbb: none, nbo: $1.00}
    expect: {trading_collar: $0.25, display_price: $0.25, reach: $0.50}

  - name: A market with no offer is undecided
    inputs: {side: buy, order_type: market, nbb: $1.00, nbo: none}
    expect: {undecided: silent}
