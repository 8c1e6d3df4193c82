"""The interpreter, which defines what the rule language means. Every other back end must agree with it.

`expressions.py` evaluates expressions. `stages.py` builds on it to decide a whole case, and `steps.py` to handle
one event or timer. As they work they record what they do in a trace, which `trace.py` turns into an explanation.
"""
