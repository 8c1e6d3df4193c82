"""Works out what kind of amount a product, a quotient or a rounded value is.

A kind is a unit, such as "price" or "duration", or several units joined as in "price times price". Plain
numbers and percentages have no unit.

A number is `bare` if it is written with no dollar sign or unit, as `5` is. A type's `also` lists other kinds that
it may stand for: a price divided by a price is a number, but may also be used as a percentage.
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
    """Return whether a number has several units, as a price times a price does. An output cannot be of such a kind.

    A quantity times a quantity is still just a count, so it is not a product in this sense.
    """
    return _TIMES in number.kind and not is_count(number.kind)


def _units(number: Numeric) -> list[str]:
    """Return the units that make up a number's kind."""
    if number.kind in UNITLESS_KINDS:
        return []
    return number.kind.split(_TIMES)


def product_kind(left: Numeric, right: Numeric) -> ResultKind:
    """Return the kind of `left * right`. A quantity drops out beside any other unit: 100 shares times $2 is $200."""
    all_units = sorted(_units(left) + _units(right))
    if not all_units:
        return _unitless_product_kind(left, right)
    units_without_quantity = [unit for unit in all_units if unit != "quantity"]
    has_only_quantities = not units_without_quantity
    kind = _TIMES.join(all_units if has_only_quantities else units_without_quantity)

    # A factor that has no unit only scales the factor that has one, which keeps the kinds that it may stand for.
    if not _units(right):
        return ResultKind(kind, also=left.also)
    if not _units(left):
        return ResultKind(kind, also=right.also)
    if has_only_quantities:
        return ResultKind(kind, also=("quantity",))
    return ResultKind(kind)


def _unitless_product_kind(left: Numeric, right: Numeric) -> ResultKind:
    """Return the kind of a product whose factors are each a plain number or a percentage."""
    # These are the factors that are numbers by declaration or calculation, unlike the bare 2 in `2 * 5%`.
    typed_numbers = [factor for factor in (left, right) if factor.kind == "number" and not factor.bare]

    # The product is shown as the first of these kinds, and may stand for the rest.
    if "percentage" not in (left.kind, right.kind):
        kinds = ["number"]
    elif not typed_numbers:
        kinds = ["percentage"]
    elif any(factor.ratio for factor in typed_numbers):
        # A percentage of a quotient, such as an average, is shown as a number, as the quotient is.
        kinds = ["number", "percentage"]
    else:
        kinds = ["percentage", "number"]
    distinct_kinds = list(dict.fromkeys([*kinds, *left.also, *right.also]))
    return ResultKind(distinct_kinds[0], also=tuple(distinct_kinds[1:]))


def quotient_kind(dividend: Numeric, divisor: Numeric) -> ResultKind:
    """Return the kind of `dividend / divisor`, or raise an error if the division makes no sense."""
    if dividend.bare and divisor.bare:
        return ResultKind("number")
    dividend_units = Counter(_units(dividend))
    divisor_units = Counter(_units(divisor))

    # Dividing by a plain number or a percentage keeps the kind: `$10 / 4` is a price. Two of the same kind, as in
    # `10% / 5%`, cancel instead, which is handled below.
    if not divisor_units and dividend.kind != divisor.kind:
        return ResultKind(dividend.kind, dividend.also)

    # The divisor cancels out if the dividend has all of its units. A price times a duration, over a price, leaves
    # a duration.
    divisor_cancels = divisor_units <= dividend_units
    remaining_units = dividend_units - divisor_units
    if divisor_cancels and remaining_units:
        return ResultKind(_TIMES.join(sorted(remaining_units.elements())))
    # No unit remains in `$10 / $4`. The same goes for `10 / $4`, where the bare 10 stands for $10. Such a number may
    # also be used as a percentage, or as a quantity: how many $4 shares $10 buys.
    if divisor_cancels or dividend.bare:
        return ResultKind("number", also=("percentage", "quantity"))
    # An amount per share or per day is still an amount of the same kind.
    if is_count(divisor.kind):
        return ResultKind(dividend.kind, dividend.also)
    help = "divide by a plain number, such as `(length / 1 second)`"
    raise type_error(f"cannot divide {dividend} by {divisor}", help)


def rounded_kind(value: ResultKind, step: Numeric) -> ResultKind:
    """Return the kind of a value after it is rounded to a multiple of `step`.

    A value may have several possible kinds, and the first that suits the step is chosen. So a quotient that is
    rounded to `1%` becomes a percentage. Raise an error if none suits it. Dates and months cannot be rounded.
    """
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
