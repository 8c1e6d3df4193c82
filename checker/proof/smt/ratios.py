"""Arithmetic on formulas that may be ratios. A ratio is two whole numbers, so the solver needs no others."""

from collections.abc import Callable
from dataclasses import dataclass

from ...language.ir.operations import Op
from .terms import Formula, Terms


@dataclass(frozen=True, slots=True)
class SymbolicRatio:
    """A numerator over a denominator that is above zero. It need not be in its lowest terms."""

    top: Formula
    bottom: Formula


SymbolicNumber = Formula | SymbolicRatio


def as_ratio(number: SymbolicNumber) -> SymbolicRatio:
    """Returns any number as a ratio."""
    return number if isinstance(number, SymbolicRatio) else SymbolicRatio(number, 1)


def _ratio(top: Formula, bottom: Formula) -> SymbolicNumber:
    return top if bottom == 1 else SymbolicRatio(top, bottom)


def aligned(s: Terms, a: SymbolicNumber, b: SymbolicNumber) -> tuple[Formula, Formula]:
    """Returns the numerators of two numbers over one denominator. They compare as the numbers do."""
    if not isinstance(a, SymbolicRatio) and not isinstance(b, SymbolicRatio):
        return a, b
    x, y = as_ratio(a), as_ratio(b)
    return (x.top, y.top) if x.bottom == y.bottom else (s.mul(x.top, y.bottom), s.mul(y.top, x.bottom))


# What each operation is on two whole numbers.
_ON_WHOLE_NUMBERS: dict[Op, Callable[[Terms, Formula, Formula], Formula]] = {
    Op.ADD: Terms.add,
    Op.SUB: Terms.sub,
    Op.MUL: Terms.mul,
    Op.MIN: Terms.least,
    Op.MAX: Terms.greatest,
}


def combined(s: Terms, op: Op, left: SymbolicNumber, right: SymbolicNumber) -> SymbolicNumber:
    """Build the sum, difference, product, minimum or maximum of two numbers, either of which may be a ratio."""
    combine = _ON_WHOLE_NUMBERS[op]
    if not isinstance(left, SymbolicRatio) and not isinstance(right, SymbolicRatio):
        return combine(s, left, right)
    if op in (Op.MIN, Op.MAX):
        left_is_lower = s.at_most(*aligned(s, left, right))
        if op is Op.MIN:
            return chosen(s, left_is_lower, left, right)
        return chosen(s, left_is_lower, right, left)
    left_ratio = as_ratio(left)
    right_ratio = as_ratio(right)
    if op is Op.MUL:
        return _ratio(s.mul(left_ratio.top, right_ratio.top), s.mul(left_ratio.bottom, right_ratio.bottom))
    top = combine(s, *aligned(s, left, right))
    if left_ratio.bottom == right_ratio.bottom:
        return _ratio(top, left_ratio.bottom)
    return _ratio(top, s.mul(left_ratio.bottom, right_ratio.bottom))


def quotient(s: Terms, a: SymbolicNumber, b: SymbolicNumber) -> SymbolicNumber:
    """Builds `a / b`. For a divisor of zero, it is some number."""
    top, bottom = aligned(s, a, b)
    is_negative = s.below(bottom, 0)
    size = s.choose(is_negative, s.sub(0, bottom), s.choose(s.equal(bottom, 0), 1, bottom))
    return _ratio(s.choose(is_negative, s.sub(0, top), top), size)


def chosen(s: Terms, test: Formula, a: SymbolicNumber, b: SymbolicNumber) -> SymbolicNumber:
    """Builds `a if test else b`."""
    x, y = as_ratio(a), as_ratio(b)
    if x.top == 0 or y.top == 0:  # zero over any denominator is zero, and sums then keep theirs
        return _ratio(s.choose(test, x.top, y.top), y.bottom if x.top == 0 else x.bottom)
    return _ratio(s.choose(test, x.top, y.top), s.choose(test, x.bottom, y.bottom))
