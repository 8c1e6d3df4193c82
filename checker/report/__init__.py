"""This package gathers the results of `check`, `lint`, `coverage` and `diff` for the compliance report."""
