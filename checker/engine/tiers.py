"""Recognises a table whose rows sort one value into tiers that cannot overlap.

Compiled code can stop at the first row of such a table that applies. Any other table has all its rows tested.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..language.ir.expressions import Expr, rows_of
from ..language.ir.operations import Op
from ..language.ir.types import POINTS, YES_NO, Choice, Numeric, Raw, Type
from ..language.values.display import Value, to_user_value
from .primitives import COMPARISONS

_MOST_ROWS = 50


def _sorting(conditions: tuple[Expr, ...]) -> tuple[Type, set[Raw], list[Callable[[Raw], bool]]] | None:
    """If all the rows test one value against constants: its type, the constants, and the tests."""
    subjects: set[Expr] = set()
    bounds: set[Raw] = set()

    def test(condition: Expr) -> Callable[[Raw], bool]:
        if condition.op in (Op.AND, Op.OR, Op.NOT):
            parts = [test(each) for each in condition.args]
            if condition.op is Op.AND:
                return lambda value: all(part(value) for part in parts)
            return lambda value: any(part(value) for part in parts) == (condition.op is Op.OR)
        if condition.op not in COMPARISONS or [arg.op for arg in condition.args].count(Op.CONST) != 1:
            subjects.add(condition)
            return bool
        left, right = condition.args
        subject, bound = (left, right.constant) if right.op is Op.CONST else (right, left.constant)
        subjects.add(subject)
        bounds.add(bound)
        holds = COMPARISONS[condition.op]
        return lambda value: holds(value, bound) if subject is left else holds(bound, value)

    tests = [test(each) for each in conditions]
    if len(subjects) != 1 or len(tests) > _MOST_ROWS:
        return None
    return subjects.pop().type, bounds, tests


def rows_applying(conditions: tuple[Expr, ...]) -> set[int] | None:
    """The numbers of rows that can apply at once, if that can be told."""
    if not (sorting := _sorting(conditions)):
        return None
    of, bounds, tests = sorting
    samples: list[Raw]
    if isinstance(of, Numeric):
        step = Fraction(1, 2) if of.ratio else 1
        samples = [bound + offset for bound in bounds for offset in (-step, 0, step)]
    elif isinstance(of, Choice) or of == YES_NO:
        samples = list(of.options) if isinstance(of, Choice) else [True, False]
    else:
        return None
    return {sum(each(value) for each in tests) for value in samples}


class Tier(NamedTuple):
    """One range of a tier table.

    From `start`, or from the lowest value, to the next tier. `value` is None in a gap or a conflict.
    """

    start: Value
    value: Value


def tiers_of(table: Expr) -> list[Tier] | None:
    """Returns the tiers of a table that gives a fixed amount for each range of one amount, or else None."""
    conditions, values = rows_of(table)
    results = list(values)
    for position, result in enumerate(results):
        while result.op is Op.ASSUMED:
            result = results[position] = result.args[0]
    sorting = _sorting(conditions)
    if not sorting or not all(
        isinstance(e, Numeric) and e.kind not in POINTS and not e.ratio for e in (sorting[0], table.type)
    ):
        return None
    if any(result.op is not Op.CONST for result in results):
        return None
    of, bounds, tests = sorting

    def amount(value: int) -> Value:
        found = {r.constant for r, test in zip(results, tests, strict=False) if test(value)}
        found = found or {r.constant for r in results[len(tests) :]}
        return to_user_value(table.type, found.pop()) if len(found) == 1 else None

    samples = sorted({bound + offset for bound in bounds for offset in (-1, 0, 1)})
    tiers = [Tier(to_user_value(of, next(group)), value) for value, group in groupby(samples, amount)]
    return [tiers[0]._replace(start=None), *tiers[1:]]
