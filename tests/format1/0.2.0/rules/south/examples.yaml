format: 1
rule: frozen-south
origin: derived
examples:
  - name: South's own clauses
    as_of: 2021-01-04
    because: Monday, October 14, 2024 is a federal holiday.
    inputs: {limit: $1.51, offer: $1.00, payer: customer}
    expect: {rejected: yes, east_rejects: yes, fee: $0, report_by: 2024-10-15}
  - name: A customer pays under the other reading
    as_of: 2021-01-04
    readings: {customers: charged}
    inputs: {limit: $1.51, offer: $1.00, payer: customer}
    expect: {fee: $0.10}
  - name: The amendment follows North's narrower band
    as_of: 2023-01-03
    because: The exchanges trade on October 14, 2024. North's band is now $0.25.
    inputs: {limit: $1.30, offer: $1.00}
    expect: {rejected: yes, east_rejects: no, fee: $0.10, report_by: 2024-10-14, widest_quote: $1.25}
  - name: The amendment adds an event
    as_of: 2023-01-03
    events: [{at: 0, event: order}, {at: 1, event: cancel}]
    actions: [{action: charge, amount: $0.10}, {action: charge, amount: $0.05}]
