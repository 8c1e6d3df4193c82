# Each year, venue A replaces its offer of $10.05 at 10:00:05. The quote of venue B does not replace it.
# Trades at that price follow 0.5, 1.5 and 2.5 seconds later.
format: 1
quotes:
  columns: {venue: Market}
