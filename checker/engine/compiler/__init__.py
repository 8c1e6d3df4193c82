"""Compiles a rule to Python functions, which decide many cases quickly but explain none.

Compiled code handles only the cases that have an answer. On any other case it *falls back to the interpreter*: it
raises an exception, usually `NeedsInterpreter`, and its caller catches that and gives the same case to the
interpreter. The interpreter then reports why the case is undecided or invalid.

- `decider.py` compiles a rule's outputs, and `steps.py` compiles its timeline.
- `expressions.py` compiles expressions for both. It passes each operation to a function in `simple_operations.py`,
  `branching_operations.py` or `list_operations.py`.
- `long_lists.py` speeds up `each` on long lists.
- `module_builder.py` builds the Python syntax tree and compiles it.

The docstrings show the Python that is generated. They use readable names, such as `result`, where the real code
has `v1`, `v2` and so on. Angle brackets, as in `<condition>`, stand for the code of a part of the rule.
"""
