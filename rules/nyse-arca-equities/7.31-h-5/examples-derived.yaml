format: 1
rule: arca-7.31-h-5
origin: derived

examples:
  - name: A penny market has a half-cent midpoint
    inputs: {resting_size: 1, incoming_size: 100, pbb: $10.00, pbo: $10.01}
    expect: {price: $10.005, executed: 1}

  - name: The narrowest market below a dollar
    inputs: {pbb: $0.5000, pbo: $0.5001}
    expect: {price: $0.50005}

  - name: A locked market
    inputs: {resting_size: 1, incoming_size: 1, pbb: $10.00, pbo: $10.00}
    expect: {undecided: silent}

  - name: A sell limited at the midpoint trades
    inputs: {resting_size: 500, incoming_size: 100, incoming_limit: $10.01, pbb: $10.00, pbo: $10.02}
    expect: {executed: 100}

  - name: A sell limited above it does not
    inputs: {resting_size: 500, incoming_size: 100, incoming_limit: $10.02, pbb: $10.00, pbo: $10.02}
    expect: {executed: 0}

  - name: A buy limited at the midpoint trades
    inputs: {side: sell, resting_size: 500, incoming_size: 100, incoming_limit: $10.01, pbb: $10.00, pbo: $10.02}
    expect: {executed: 100}

  - name: A buy limited below it does not
    inputs: {side: sell, resting_size: 500, incoming_size: 100, incoming_limit: $10.00, pbb: $10.00, pbo: $10.02}
    expect: {executed: 0}

  - name: An order of exactly the minimum trades
    inputs: {resting_size: 500, min_size: 200, incoming_size: 200, pbb: $10.00, pbo: $10.02}
    expect: {executed: 200}

  - name: With exactly the minimum left, it still applies
    inputs: {resting_size: 200, min_size: 200, incoming_size: 199, pbb: $10.00, pbo: $10.02}
    expect: {executed: 0}

  - name: With less left, it lapses
    inputs: {resting_size: 199, min_size: 200, incoming_size: 50, pbb: $10.00, pbo: $10.02}
    expect: {executed: 50}
