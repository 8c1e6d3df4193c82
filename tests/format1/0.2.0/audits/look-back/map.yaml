# Each year, the offer of $10.05 is replaced at 10:00:05. Trades at that price follow 0.5, 1.5 and 2.5 seconds later.
format: 1
quotes:
  columns: {venue: Market}
