# The two types of record keep the price in different places. Only line 2 has a price above $1.10.
format: 1
header: [time, type]
records:
  TRADE: [price, size]
  CROSS: [size, price]
constants: {low: 1.00, high: 1.10}
