# Line 2 meets the first quote, not the one with its own time, and is above that offer.
# Line 3 meets the second quote, and conforms. By line 4 that quote is too old.
format: 1
quotes:
  inputs: {bid: low, ask: high}
  same_time: no
  max_age: 5s
