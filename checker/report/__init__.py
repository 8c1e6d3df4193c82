"""Gathers the results of `check`, `lint`, `coverage` and `diff` for the compliance report."""
