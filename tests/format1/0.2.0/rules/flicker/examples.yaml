format: 1
rule: [frozen-flicker, frozen-flicker-copy]
origin: derived
examples:
  - name: One offer is high enough
    inputs: {price: $10.05, quotes: [{venue: A, offer: $10.05}, {venue: A, offer: $10.02}]}
    expect: {shown: yes, near: yes, size_of_price: double_digit}
