"""Type-checks a rule's timeline: its events, timers, handlers and steps."""
