"""Works out what kind of amount a product, a quotient or a rounded value is.

A kind is a unit, such as "price" or "duration", or several units joined as in "price times price". Plain
numbers and percentages have no unit.
"""

from collections import Counter
from typing import NamedTuple

from ...support.diagnostics import type_error
from ..ir.types import Numeric, is_count, step_kind
from .common_types import can_stand_for
from .type_errors import conversion_help

UNITLESS_KINDS = ("number", "percentage")
_TIMES = " times "


class ResultKind(NamedTuple):
    """The kind of a result, and the other kinds that it may also stand for."""

    kind: str
    also: tuple[str, ...] = ()


def is_product(number: Numeric) -> bool:
    """Return whether a number has several units, as a price times a price does. No output may be of such a kind."""
    return _TIMES in number.kind and not is_count(number.kind)


def _units(number: Numeric) -> list[str]:
    """Return the units that make up a number's kind."""
    if number.kind in UNITLESS_KINDS:
        return []
    return number.kind.split(_TIMES)


def product_kind(left: Numeric, right: Numeric) -> ResultKind:
    """Return the kind of `left * right`. A quantity only counts, so a quantity times a price is a price."""
    all_units = sorted(_units(left) + _units(right))
    if not all_units:
        return _unitless_product_kind(left, right)
    other_units = [unit for unit in all_units if unit != "quantity"]
    kind = _TIMES.join(other_units or all_units)

    if not _units(right):
        return ResultKind(kind, left.also)
    if not _units(left):
        return ResultKind(kind, right.also)
    if not other_units:
        return ResultKind(kind, ("quantity",))
    return ResultKind(kind)


def _unitless_product_kind(left: Numeric, right: Numeric) -> ResultKind:
    """Return whether a product of plain numbers and percentages is shown as a number or as a percentage."""
    declared_numbers = [number for number in (left, right) if number.kind == "number" and not number.bare]
    kinds = []  # with the preferred one first
    # A percentage of a quotient, such as an average, is shown as a number, as the quotient is.
    if any(number.ratio for number in declared_numbers):
        kinds.append("number")
    if "percentage" in (left.kind, right.kind):
        kinds.append("percentage")
    if declared_numbers or not kinds:
        kinds.append("number")
    kind, *also = dict.fromkeys([*kinds, *left.also, *right.also])
    return ResultKind(kind, tuple(also))


def quotient_kind(dividend: Numeric, divisor: Numeric) -> ResultKind:
    """Return the kind of `dividend / divisor`, or raise an error if the division makes no sense."""
    if dividend.bare and divisor.bare:
        return ResultKind("number")
    dividend_units = Counter(_units(dividend))
    divisor_units = Counter(_units(divisor))

    # Dividing by a plain number or a percentage keeps the kind, except that a percentage over another is a ratio.
    if not divisor_units and (dividend_units or dividend.kind != divisor.kind):
        return ResultKind(dividend.kind, dividend.also)

    units_cancel = divisor_units <= dividend_units
    units_left = dividend_units - divisor_units
    if units_cancel and units_left:
        return ResultKind(_TIMES.join(sorted(units_left.elements())))
    if units_cancel or dividend.bare:
        return ResultKind("number", also=("percentage", "quantity"))
    # An amount per share or per day is still an amount of the same kind.
    if is_count(divisor.kind):
        return ResultKind(dividend.kind, dividend.also)
    help = "divide by a plain number, such as `(length / 1 second)`"
    raise type_error(f"cannot divide {dividend} by {divisor}", help)


def rounded_kind(value: ResultKind, step: Numeric) -> ResultKind:
    """Return the kind of a rounded value: the first of the value's possible kinds that the step can measure."""
    possible_kinds = (value.kind, *value.also)
    for kind in possible_kinds:
        if can_stand_for(step, step_kind(kind)) and kind not in ("date", "month"):
            other_kinds = tuple(possible for possible in possible_kinds if possible != kind)
            return ResultKind(kind, other_kinds)
    if value.kind == "date":
        help = "for the first day of its month, write `first_day(month_of(...))`"
    else:
        help = conversion_help(step, Numeric(value.kind, 0))
    raise type_error(f"cannot round a {value.kind} to {step}", help)
