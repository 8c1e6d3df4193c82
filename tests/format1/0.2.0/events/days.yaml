format: 1
events:
  - {at: 2024-07-02 10:00:00, event: trade, price: $50.00}
  - {at: 2024-07-02 10:01:00, event: trade, price: $40.00}
  - {at: 2024-07-05 09:30:00, event: wait}
