format: 1
rule: arca-7.31-f
origin: derived

examples:
  - name: An order of the same size trades in full
    inputs: {resting_size: 1000, incoming_size: 1000}
    expect: {accepted: yes, executed: 1000, cancelled: 0, incoming_cancelled: 0}

  - name: One share more does not trade
    inputs: {resting_size: 1000, incoming_size: 1001}
    expect: {executed: 0}

  - name: Without a minimum, a small rest stays
    inputs: {resting_size: 1000, incoming_size: 999}
    expect: {executed: 999, cancelled: 0}

  - name: A mixed lot is refused
    inputs: {resting_size: 150, incoming_size: 100}
    expect: {accepted: no, executed: 0}

  - name: Three Tracking Orders together can fill it
    inputs: {resting_size: 500, size_ahead: 300, size_behind: 400, incoming_size: 1200}
    expect: {executed: 500}

  - name: The order ahead is filled first
    inputs: {resting_size: 500, size_ahead: 300, incoming_size: 400}
    expect: {executed: 100}

  - name: The order ahead takes it all
    inputs: {resting_size: 500, size_ahead: 300, incoming_size: 200}
    expect: {executed: 0}

  - name: Outside Core Trading Hours
    inputs: {resting_size: 500, incoming_size: 100, core_hours: no}
    expect: {executed: 0}

  - name: An ISO passes them by
    inputs: {resting_size: 500, incoming_size: 100, iso: yes}
    expect: {executed: 0, incoming_cancelled: 0}

  - name: An order from another market is cancelled
    inputs: {resting_size: 500, incoming_size: 100, from_other_market: yes}
    expect: {executed: 0, incoming_cancelled: 100}

  - name: One share short of the minimum
    as_of: 2014-01-10
    inputs: {resting_size: 1000, min_size: 200, incoming_size: 199}
    expect: {executed: 0, cancelled: 0}

  - name: A rest equal to the minimum stays
    as_of: 2014-01-10
    inputs: {resting_size: 1000, min_size: 200, incoming_size: 800}
    expect: {executed: 800, cancelled: 0}

  - name: With no trade, nothing is cancelled
    as_of: 2014-01-10
    inputs: {resting_size: 100, min_size: 200, incoming_size: 100}
    expect: {executed: 0, cancelled: 0}
