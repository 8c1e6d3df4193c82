# The times are in times-1.csv, line for line. The second price is above $1.10.
format: 1
header: [time, price]
companion: [log-, times-]
constants: {low: 1.00, high: 1.10}
