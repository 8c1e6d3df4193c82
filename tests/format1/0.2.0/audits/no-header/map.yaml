# Prices are in billionths. Line 1 conforms. Line 2 is too high, but line 4 corrects it. Line 3 is a test,
# and is left out. Line 5 is too high. Line 6 is the trailer.
format: 1
header: [time, ref, change, kind, price]
extra_cells: yes
trailer: END
file_name: "log-{date}.csv"
time_format: HHMMSS
fixed_point: {price: $0.000000001}
only: {kind: [live]}
replaces: {id: ref, column: change, codes: [COR]}
constants: {low: 1.00, high: 1.10}
