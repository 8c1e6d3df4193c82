# The log holds only lifts, so the restriction that starts on line 3 is not missed.
format: 1
actions: [lift]
