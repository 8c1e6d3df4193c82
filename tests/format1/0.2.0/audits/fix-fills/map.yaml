# Each fill is a row. The second is at $1.20.
format: 1
rows: fills
constants: {low: 1.00, high: 1.10}
