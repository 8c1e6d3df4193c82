"""Recognises a table whose rows sort one value into tiers that cannot overlap.

Compiled code can stop at the first row of such a table that applies. Any other table has all its rows tested.
"""

from collections.abc import Callable

from ..language.typed import Expr
from ..language.types import YES_NO, Choice, Numeric, Raw
from .primitives import COMPARISONS

_MOST_ROWS = 50


def rows_applying(conditions: tuple[Expr, ...]) -> set[int] | None:
    """The numbers of rows that can apply at once, if all the rows test one value against constants."""
    subjects: set[Expr] = set()
    bounds: set[Raw] = set()

    def test(condition: Expr) -> Callable[[Raw], bool]:
        if condition.op in ("and", "or", "not"):
            parts = [test(each) for each in condition.args]
            if condition.op == "and":
                return lambda value: all(part(value) for part in parts)
            return lambda value: any(part(value) for part in parts) == (condition.op == "or")
        if condition.op not in COMPARISONS or [arg.op for arg in condition.args].count("const") != 1:
            subjects.add(condition)
            return bool
        left, right = condition.args
        subject, bound = (left, right.detail) if right.op == "const" else (right, left.detail)
        subjects.add(subject)
        bounds.add(bound)
        holds = COMPARISONS[condition.op]
        return lambda value: holds(value, bound) if subject is left else holds(bound, value)

    tests = [test(each) for each in conditions]
    if len(subjects) != 1 or len(tests) > _MOST_ROWS:
        return None
    of = subjects.pop().type
    samples: list[Raw]
    if isinstance(of, Numeric):
        samples = [bound + offset for bound in bounds for offset in (-1, 0, 1)]
    elif isinstance(of, Choice) or of == YES_NO:
        samples = list(of.options) if isinstance(of, Choice) else [True, False]
    else:
        return None
    return {sum(each(value) for each in tests) for value in samples}
