"""Reads what a rule declares, such as its inputs, types and state, into a symbol table."""
