"""Type-checks each kind of expression, and expands the definitions that expressions refer to."""
