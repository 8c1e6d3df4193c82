"""Measures how thoroughly a rule's examples test it, which is what `ruleproof coverage` does.

It asks two questions. Which clauses, table rows and boundaries do the examples reach (`reach.py`)? And if a small
error is planted in the rule (`mutants.py`), does some example catch it (`judging.py`)?
"""
