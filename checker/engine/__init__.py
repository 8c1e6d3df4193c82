"""Runs a typed rule in Python.

There are two ways to run a rule. `interpreter/` evaluates it one operation at a time, and can explain the
result. `compiler/` turns it into Python functions, which are much faster and explain nothing.

Start at `decisions.py` for single cases, and at `timelines.py` for rules that unfold over time.
"""
