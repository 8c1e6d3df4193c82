format: 1
rule: ise-voldex-series
origin: derived

examples:
  - name: A strike of 200, far from the index
    inputs: {strike: $200, interval: $1, index_value: $15, month: 2014-02, nearest_month: 2014-02}
    expect: {min_interval: $1, near_index: no, may_list: yes, position_limit: none, exercise_limit: none}

  - name: A cent above 200
    inputs: {strike: $200.01, interval: $4.99, month: 2014-02, nearest_month: 2014-02}
    expect: {min_interval: $5, may_list: no}

  - name: Exactly 30% above the index
    inputs: {strike: $26, index_value: $20}
    expect: {near_index: yes}

  - name: Just over 30% below it
    inputs: {strike: $13.99, index_value: $20}
    expect: {near_index: no}

  - name: With no index, nothing is listed
    inputs: {strike: $20, interval: $1, month: 2014-02, nearest_month: 2014-02, disseminated: no}
    expect: {may_list: no}

  - name: A month that has expired
    inputs: {month: 2014-01, nearest_month: 2014-02, long_term: yes}
    expect: {month_allowed: no}

  - name: The third month
    inputs: {month: 2014-04, nearest_month: 2014-02}
    expect: {month_allowed: yes}

  - name: The fourth month, outside the cycle
    inputs: {month: 2014-05, nearest_month: 2014-02}
    expect: {month_allowed: no}

  - name: The fourth month, in the cycle
    inputs: {month: 2014-06, nearest_month: 2014-03}
    expect: {month_allowed: yes}

  - name: The third month of the cycle, at its furthest
    inputs: {month: 2014-12, nearest_month: 2014-01}
    expect: {month_allowed: yes}

  - name: The fourth month of the cycle
    inputs: {month: 2015-03, nearest_month: 2014-03}
    expect: {month_allowed: no}

  - name: September is in the cycle
    inputs: {month: 2014-09, nearest_month: 2014-02}
    expect: {month_allowed: yes}

  - name: August is not
    inputs: {month: 2014-08, nearest_month: 2014-02}
    expect: {month_allowed: no}

  - name: A long-term series of 60 months
    inputs: {month: 2019-02, nearest_month: 2014-02, long_term: yes}
    expect: {month_allowed: yes}

  - name: One of 61 months
    inputs: {month: 2019-03, nearest_month: 2014-02, long_term: yes}
    expect: {month_allowed: no}
