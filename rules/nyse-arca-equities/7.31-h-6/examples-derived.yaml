format: 1
rule: arca-7.31-h-6
origin: derived

examples:
  - name: One round lot trades what it can
    inputs: {size: 100, contra_size: 60, pbb: $10.00, pbo: $10.01}
    expect: {accepted: yes, price: $10.005, executed: 60, cancelled: 40}

  - name: An odd lot is refused
    inputs: {size: 99, contra_size: 60, pbb: $10.00, pbo: $10.02}
    expect: {accepted: no, price: none, executed: 0, cancelled: 0}

  - name: A locked market cancels it
    inputs: {size: 100, contra_size: 500, pbb: $10.00, pbo: $10.00}
    expect: {price: none, executed: 0, cancelled: 100}

  - name: A crossed market cancels it
    inputs: {size: 100, contra_size: 500, pbb: $10.01, pbo: $10.00}
    expect: {executed: 0, cancelled: 100}

  - name: A minimum is refused
    as_of: 2014-01-09
    inputs: {size: 500, min_size: 200, contra_size: 300, pbb: $10.00, pbo: $10.02}
    expect: {accepted: no, executed: 0}

  - name: A minimum that is met
    as_of: 2014-01-10
    inputs: {size: 500, min_size: 200, contra_size: 200, pbb: $10.00, pbo: $10.02}
    expect: {accepted: yes, executed: 200, cancelled: 300}

  - name: A minimum that is not met
    as_of: 2014-01-10
    inputs: {size: 500, min_size: 200, contra_size: 199, pbb: $10.00, pbo: $10.02}
    expect: {executed: 0, cancelled: 500}
