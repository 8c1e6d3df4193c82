"""These modules check each kind of expression, and expand the definitions that expressions refer to."""
