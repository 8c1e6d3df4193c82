"""Analyzes tier tables, in which every row compares the same value with constants.

A typical one gives an amount for a bid below $2, another for a bid from $2 to $5, and so on. Which rows apply can
change only at those constants, so trying a value at, below and above each of them covers every case.

The back ends use this to learn that a table has no gap or overlap. Compiled code can then stop at the first row
that applies, where otherwise it must test them all. Reports use it to draw the tiers.
"""

from fractions import Fraction
from typing import NamedTuple

from ..language.ir.expressions import Expr, rows_of
from ..language.ir.operations import Op
from ..language.ir.types import POINTS, YES_NO, Choice, Numeric, Raw, Type
from ..language.values.display import Value, to_user_value
from .primitives import COMPARISONS

# The work grows with the square of the number of rows, so a longer table is not analyzed.
_MAX_ROWS = 50

_CONNECTIVES = (Op.AND, Op.OR, Op.NOT)


class _TableSubject(NamedTuple):
    """The one value that all of a table's rows test: its type, and the constants that it is compared with."""

    type: Type
    boundaries: set[Raw]


class Tier(NamedTuple):
    """One range of a tier table, which runs from `start` up to the start of the next tier.

    `start` is None for the first tier, which has no lower end. `value` is the amount that the table gives in
    this range. It is None if no row applies there, or if rows disagree.
    """

    start: Value
    value: Value


def count_rows_that_can_apply(conditions: tuple[Expr, ...]) -> set[int] | None:
    """Return the possible counts of a table's rows that apply to one case, or None if they cannot be worked out.

    For example, {1} means that exactly one row always applies. A 0 in the set means that the rows leave a gap,
    and a number above 1 means that they overlap. An `otherwise` row has no condition, and is not counted.
    """
    subject = _find_subject(conditions)
    if subject is None:
        return None
    samples = _choose_samples(subject)
    if samples is None:
        return None
    return {len(_find_rows_that_apply(conditions, sample)) for sample in samples}


def tiers_of(table: Expr) -> list[Tier] | None:
    """Return a table's tiers in rising order, or None if it is not a simple tier table.

    In a simple tier table, every row compares the same amount, such as the bid, with constants, and every row gives
    a constant amount. Neighboring ranges that give the same amount are merged into one tier.
    """
    conditions, row_values = rows_of(table)
    subject = _find_subject(conditions)
    if subject is None or not _is_plain_amount(subject.type) or not _is_plain_amount(table.type):
        return None
    row_values = tuple(_strip_assumptions(value) for value in row_values)
    if any(value.op is not Op.CONST for value in row_values):
        return None
    row_amounts = [value.constant for value in row_values]

    tiers: list[Tier] = []
    for sample in _sample_around(subject.boundaries, distance=1):
        amount = to_user_value(table.type, _look_up_amount(conditions, row_amounts, sample))
        if not tiers:
            tiers.append(Tier(start=None, value=amount))
        elif amount != tiers[-1].value:
            tiers.append(Tier(start=to_user_value(subject.type, sample), value=amount))
    return tiers


def _is_plain_amount(value_type: Type) -> bool:
    """Return whether a type is an amount such as a price or a size, and not a date, a time or an exact ratio."""
    return isinstance(value_type, Numeric) and value_type.kind not in POINTS and not value_type.ratio


def _strip_assumptions(expr: Expr) -> Expr:
    """Return an expression without any `assuming` around it."""
    while expr.op is Op.ASSUMED:
        expr = expr.args[0]
    return expr


def _look_up_amount(conditions: tuple[Expr, ...], row_amounts: list[Raw], subject_value: Raw) -> Raw:
    """Return the amount that a tier table gives for one value, or None if no row applies or the rows disagree.

    `row_amounts` has each row's amount. If the table has an `otherwise` row, its amount is one extra item at the end.
    """
    amounts = {row_amounts[row] for row in _find_rows_that_apply(conditions, subject_value)}
    has_otherwise = len(row_amounts) > len(conditions)
    if not amounts and has_otherwise:
        return row_amounts[-1]
    if len(amounts) == 1:
        return amounts.pop()
    return None


def _find_subject(conditions: tuple[Expr, ...]) -> _TableSubject | None:
    """Return the one value that all of a table's conditions test, such as the bid in `bid < $2` and `bid >= $2`.

    Return None if the conditions do not all test the same value, or if there are more than `_MAX_ROWS` of them.
    """
    if len(conditions) > _MAX_ROWS:
        return None
    subjects: set[Expr] = set()
    boundaries: set[Raw] = set()
    pending = list(conditions)
    while pending:
        condition = pending.pop()
        if condition.op in _CONNECTIVES:
            pending.extend(condition.args)
        elif _compares_with_constant(condition):
            for operand in condition.args:
                if operand.op is Op.CONST:
                    boundaries.add(operand.constant)
                else:
                    subjects.add(operand)
        else:
            # Any other condition is itself a yes/no value that the table tests.
            subjects.add(condition)

    if len(subjects) != 1:
        return None
    return _TableSubject(subjects.pop().type, boundaries)


def _compares_with_constant(condition: Expr) -> bool:
    """Return whether a condition is a comparison with a constant on exactly one side, such as `bid < $2`."""
    if not condition.op.traits.compares:
        return False
    left, right = condition.args
    if left.op is Op.CONST:
        return right.op is not Op.CONST
    return right.op is Op.CONST


def _choose_samples(subject: _TableSubject) -> list[Raw] | None:
    """Return enough values of a table's subject to cover every case, or None if that cannot be done for its type."""
    if isinstance(subject.type, Numeric):
        # Every constant is stored as an integer, such as a number of cents, so the nearest other value is 1 away.
        # But an exact ratio can fall between two adjacent integers, so it is sampled half a unit away.
        distance = Fraction(1, 2) if subject.type.ratio else 1
        return _sample_around(subject.boundaries, distance)
    if isinstance(subject.type, Choice):
        return list(subject.type.options)
    if subject.type == YES_NO:
        return [True, False]
    return None


def _sample_around(boundaries: set[Raw], distance: Fraction | int) -> list[Raw]:
    """Return each boundary, and the numbers at this distance below and above it, in rising order."""
    samples: set[Raw] = set()
    for boundary in boundaries:
        samples.update((boundary - distance, boundary, boundary + distance))
    return sorted(samples)


def _find_rows_that_apply(conditions: tuple[Expr, ...], subject_value: Raw) -> list[int]:
    """Return the positions of the rows whose conditions hold when the table's subject has this value."""
    return [row for row, condition in enumerate(conditions) if _holds(condition, subject_value)]


def _holds(condition: Expr, subject_value: Raw) -> bool:
    """Return whether a row's condition holds when the one value that the table tests is `subject_value`."""
    if _compares_with_constant(condition):
        compare = COMPARISONS[condition.op]
        left, right = condition.args
        if right.op is Op.CONST:
            return compare(subject_value, right.constant)
        return compare(left.constant, subject_value)
    if condition.op is Op.AND:
        return all(_holds(part, subject_value) for part in condition.args)
    if condition.op is Op.OR:
        return any(_holds(part, subject_value) for part in condition.args)
    if condition.op is Op.NOT:
        return not _holds(condition.args[0], subject_value)
    # The condition is the subject itself, which is then a yes/no value.
    return bool(subject_value)
