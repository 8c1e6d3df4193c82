"""Reads a rule's worked examples, runs them, and reports whether the rule gives the values that they expect.

Each value that an example expects, such as `fee: $1.45`, is called a *figure*.

An example goes through three forms:

1. `files.py` reads it from its file as an `Example`, once for each version of the rule that it is for.
2. `cases.py` checks it against that version's types, which gives an `ExampleCase`.
3. `running.py` runs that, which gives an `ExampleResult`.

`check.py` takes every selected example through these steps.
"""
