format: 1
rule: ise-voldex-quote
origin: derived

examples:
  - name: A nickel below 3.00, at the open
    inputs: {price: $2.95, time_of_day: 9:30}
    expect: {increment: $0.05, on_increment: yes, in_hours: yes, allowed: yes}

  - name: A cent below 3.00
    inputs: {price: $2.99, time_of_day: 12:00}
    expect: {increment: $0.05, on_increment: no, allowed: no}

  - name: Exactly 3.00
    inputs: {price: $3.00}
    expect: {increment: $0.10, on_increment: yes}

  - name: A nickel above 3.00
    inputs: {price: $3.05}
    expect: {on_increment: no}

  - name: The last instant before the open
    inputs: {price: $1.15, time_of_day: 9:29:59.999999999}
    expect: {on_increment: yes, in_hours: no, allowed: no}

  - name: The last instant before the close
    inputs: {time_of_day: 16:14:59.999999999}
    expect: {in_hours: yes}

  - name: The close
    inputs: {time_of_day: 4:15 p.m.}
    expect: {in_hours: no}

  - name: An opening trade with no index
    inputs: {price: $1.00, time_of_day: 12:00, disseminated: no}
    expect: {allowed: no}

  - name: A closing trade with no index
    inputs: {price: $1.00, time_of_day: 12:00, disseminated: no, closing: yes}
    expect: {allowed: yes}
