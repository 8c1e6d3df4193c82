"""The type checker checks the names and types in a rule's text, and builds the typed rule from it.

Start with `rules.py`, which checks one version of a rule from top to bottom. `checker.py` creates the parts
that it uses, and has the table that says which part checks each kind of expression.
"""
