"""How much of a rule its examples pin down."""
