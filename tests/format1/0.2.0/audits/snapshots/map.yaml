# Line 2 is within both snapshots, line 3 is within only the first, and line 4 is within neither.
format: 1
quotes:
  inputs: {bid: low, ask: high}
  snapshots: yes
