"""Builds sums, products, quotients and roundings of typed amounts, out of exact operations on integers.

Each function checks that the kinds go together, works out the result's type, and lines up the decimal places.

An amount is held as an integer: with four `places`, $1.25 is 12500. Its type has a `kind`, such as "price", and a
`step` that every held value is a multiple of. A `ratio`, such as one third, can lie between steps. POINTS are the
kinds that are dates or times.
"""

import math
from dataclasses import replace
from fractions import Fraction

from ...support import limits
from ...support.diagnostics import RuleproofError, error, type_error
from ..ir.expressions import Expr, const
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import POINTS, Numeric
from ..values.display import exact_places
from .common_types import common_type
from .conversions import rescale
from .formulas import INTEGER, Integer, choose
from .type_errors import conversion_help
from .units import UNITLESS_KINDS, ResultKind, product_kind, quotient_kind, rounded_kind

# For each kind of date or time, the kind of amount that moves it. Two such dates or times also differ by that kind.
DISTANCES = {
    "time of day": "duration",
    "date and time": "duration",
    "date": "number of days",
    "month": "number of months",
}
_HOW_TO_MOVE = {
    "date": "a date moves by `30 days`, `5 business days` or `3 months`, and `day at 16:00` gives it a time",
    "month": "a month moves by `3 months`",
    "time of day": "a time moves by a duration, such as `5 minutes`",
    "date and time": "a date and time moves by a duration, such as `5 minutes`, or by days or months",
}


def numeric_type(expr: Expr) -> Numeric:
    """Return an expression's type, or raise an error if it is not numeric."""
    if not isinstance(expr.type, Numeric):
        message = f"this is {expr.type}, where a number, price or other amount is needed"
        raise type_error(message, conversion_help(expr.type, INTEGER))
    return expr.type


def summable_type(expr: Expr) -> Numeric:
    """Return an amount's type without its bounds. Raise an error for a date or a time, which cannot be summed."""
    number = numeric_type(expr)
    if number.kind in POINTS:
        message = f"{number} cannot be summed, multiplied, divided or made negative"
        raise type_error(message, "subtract another from it first, to get the time between the two")
    return replace(number, low=None, high=None)


def literal(value: Fraction, kind: str, places: int) -> Expr:
    """Build the constant for an amount that is written in the rule.

    The constant's type has the amount itself as its step. That lets the type checker see that `size * $0.05` is
    a whole number of nickels. A date or a time is never multiplied, so it just gets a step of 1.
    """
    held_value = int(value * 10**places)
    step = 1 if kind in POINTS else abs(held_value)
    has_no_unit = kind == "number"
    return const(held_value, Numeric(kind, places, step, bare=has_no_unit))


def add(op: Op, left: Expr, right: Expr) -> Expr:
    """Build a sum if `op` is ADD, or a difference if it is SUB. Raise an error if the kinds do not allow it."""
    left_type = numeric_type(left)
    right_type = numeric_type(right)
    result = _sum_kind(op, left_type, right_type)

    places = max(left_type.places, right_type.places)
    if result.kind in ("date", "month"):
        places = 0  # `_sum_kind` has checked that the days or months are whole, so only zeros are dropped
    left = rescale(left, places)
    right = rescale(right, places)
    result_type = Numeric(
        result.kind,
        places,
        # A multiple of $0.10 plus a multiple of $0.25 is a multiple of $0.05.
        step=math.gcd(numeric_type(left).step, numeric_type(right).step),
        bare=left_type.bare and right_type.bare,
        ratio=left_type.ratio or right_type.ratio,
        also=result.also,
    )
    return Expr(op, result_type, (left, right))


def _sum_kind(op: Op, left: Numeric, right: Numeric) -> ResultKind:
    """Return the kind of a sum or a difference, or raise an error if the two kinds do not allow it."""
    # For example, a date plus 3 days is a date.
    moves_a_date_or_time = DISTANCES.get(left.kind) == right.kind
    if moves_a_date_or_time:
        # A date or a month moves only by whole units. A time can move by 0.5 seconds, but not by a ratio like 1/3.
        if left.kind in ("date", "month") or right.ratio:
            require_whole(right)
        return ResultKind(left.kind)
    # For example, a date minus a date is a number of days.
    if op is Op.SUB and left.kind == right.kind and left.kind in POINTS:
        return ResultKind(DISTANCES[left.kind])
    # Otherwise both must be amounts of one kind, such as two prices.
    shared_type = common_type(left, right)
    if isinstance(shared_type, Numeric) and shared_type.kind not in POINTS:
        return ResultKind(shared_type.kind, shared_type.also)
    raise _cannot_add(op, left, right)


def _cannot_add(op: Op, left: Numeric, right: Numeric) -> RuleproofError:
    """Build the error for adding or subtracting kinds that do not go together."""
    if op is Op.ADD:
        message = f"cannot add {right} to {left}"
        sign = "+"
    else:
        message = f"cannot subtract {right} from {left}"
        sign = "-"

    if right.kind == "percentage" and not left.bare:
        help = f"for a share of an amount, write `amount {sign} 10% of amount`"
    elif left.kind in _HOW_TO_MOVE:
        help = _HOW_TO_MOVE[left.kind]
    elif left.bare:
        help = conversion_help(left, right)
    else:
        help = conversion_help(right, left)
    return type_error(message, help)


def require_whole(distance: Numeric) -> None:
    """Raise an error if an amount that moves a date or a time might not be a whole number of its unit."""
    has_whole_steps = distance.grain.denominator == 1
    if has_whole_steps and not distance.ratio:
        return
    if distance.kind == "duration":
        unit = "second"
    else:
        unit = distance.kind.removeprefix("number of ").removesuffix("s")  # "number of days" gives "day"
    help = f"say how to round it: `(round ... down to 1 {unit})`"
    raise error("inexact", f"this {distance.kind} might not be whole", help=help)


def negate(value: Expr) -> Expr:
    """Build the negative of an amount."""
    value_type = summable_type(value)
    if value.op is Op.CONST:
        return const(-value.constant, value_type)
    return Expr(Op.SUB, value_type, (const(0, value_type), value))


def multiply(left: Expr, right: Expr) -> Expr:
    """Build a product. It has the decimal places of both factors together, so nothing is rounded.

    Raise an error if a factor is a date or a time, or if the product would need too many digits.
    """
    left_type = summable_type(left)
    right_type = summable_type(right)
    result = product_kind(left_type, right_type)
    places = left_type.places + right_type.places
    step = left_type.step * right_type.step
    if places > limits.COMPUTED_DIGITS or step > 10**limits.COMPUTED_DIGITS:
        raise error("limit", f"this has more than {limits.COMPUTED_DIGITS} digits", help="round it")
    result_type = Numeric(
        result.kind,
        places,
        step,
        bare=left_type.bare and right_type.bare,
        ratio=left_type.ratio or right_type.ratio,
        also=result.also,
    )
    return Expr(Op.MUL, result_type, (left, right))


def share_of(share: Expr, whole: Expr) -> Expr:
    """Build `share of whole`, such as `10% of price`. The result is of the same kind as the whole."""
    share_type = numeric_type(share)
    if share_type.kind not in UNITLESS_KINDS:
        message = f"only a percentage or a plain number can come before `of`, and this is {share_type}"
        raise type_error(message, "write `*` in place of `of`")
    product = multiply(share, whole)
    whole_type = numeric_type(whole)
    result_type = replace(
        numeric_type(product), kind=whole_type.kind, bare=whole_type.bare, also=whole_type.also
    )
    return Expr(Op.MUL, result_type, product.args)


def divide(left: Expr, right: Expr, where: Location) -> Expr:
    """Build an exact quotient.

    In general the result is a ratio, which may lie between any two decimals. But dividing by a written number
    such as 4 is the same as multiplying by 0.25, and then the result is an ordinary decimal.

    Raise an error if the kinds cannot be divided, or if the divisor is a written zero.
    """
    left_type = summable_type(left)
    right_type = summable_type(right)
    result = quotient_kind(left_type, right_type)
    bare = left_type.bare and right_type.bare

    if right.op is Op.CONST:
        if right.constant == 0:
            raise error("value", "this divides by zero")
        reciprocal = Fraction(right_type.scale, right.constant)
        places = exact_places(reciprocal)  # None if the decimals never end, as for 1/3
        if places is not None:
            product = multiply(left, literal(reciprocal, "number", places))
            result_type = replace(numeric_type(product), kind=result.kind, bare=bare, also=result.also)
            return Expr(Op.MUL, result_type, product.args)

    # Multiplying by the divisor's scale cancels its decimal places, so the result keeps the dividend's.
    dividend = left
    if right_type.places:
        dividend = (Integer(left) * right_type.scale).expr
    result_type = Numeric(result.kind, left_type.places, bare=bare, ratio=True, also=result.also)
    return Expr(Op.QUOTIENT, result_type, (dividend, right)).at(where)


def round_to(value: Expr, divisor: Expr | None, direction: str, step: Expr, where: Location) -> Expr:
    """Build `value`, or `value / divisor`, rounded to a multiple of the step.

    `direction` is "down", "up", "half up", "half down" or "half even". For `round a / b ...` the caller passes `b`
    as the divisor, so that one integer division both divides and rounds, and no exact fraction is needed.
    """
    value_type = numeric_type(value)
    step_type = numeric_type(step)
    divisor_places = 0
    unrounded = ResultKind(value_type.kind, value_type.also)
    if divisor:
        divisor_type = summable_type(divisor)
        divisor_places = divisor_type.places
        unrounded = quotient_kind(summable_type(value), divisor_type)
        # Even a quotient of two bare numbers may be rounded to a percentage, as in `round 1 / 3 down to 1%`.
        if unrounded.kind == "number":
            unrounded = ResultKind("number", (*unrounded.also, "percentage"))
    result = rounded_kind(unrounded, step_type)

    if step.op is not Op.CONST:
        # A computed step might be negative. Replace it with `max(step, 0)`, so that the division below is a division
        # by zero, which leaves the case undecided.
        step = Expr(Op.MAX, step_type, (step, const(0, step_type)))
    elif step.constant <= 0:
        raise error("value", "a step must be above zero")

    # The exact number of steps is `value / (divisor * step)`. Those are held as integers with different numbers of
    # decimal places, so the side that has fewer places is multiplied by a power of ten.
    numerator = Integer(value, where)
    denominator = Integer(divisor, where) * step if divisor else Integer(step, where)
    missing_places = divisor_places + step_type.places - value_type.places
    if missing_places > 0:
        numerator = numerator * 10**missing_places
    elif missing_places < 0:
        denominator = denominator * 10**-missing_places

    whole_steps = _round_fraction(numerator, denominator, direction, where)
    result_type = Numeric(
        result.kind, step_type.places, step_type.step, ratio=step_type.ratio, also=result.also
    )
    return Expr(Op.MUL, result_type, (whole_steps, step))


def _round_fraction(numerator: Integer, denominator: Integer, direction: str, where: Location) -> Expr:
    """Build a fraction rounded to an integer, using only division that rounds down.

    "Up" always means toward the higher value, also for a negative number.
    """
    if direction == "down":
        return (numerator // denominator).expr
    if direction == "up":
        # Rounding a number up is the same as rounding its negative down, and negating the result.
        return (-(-numerator // denominator)).expr

    # "Half up" adds a half and rounds down. "Half down" subtracts a half and rounds up. The numerator and the
    # denominator are doubled, so that adding a half to the fraction is adding `denominator` to its top.
    twice_numerator = numerator * 2
    twice_denominator = denominator * 2
    half_up = (twice_numerator + denominator) // twice_denominator
    half_down = -((denominator - twice_numerator) // twice_denominator)
    if direction == "half up":
        return half_up.expr
    if direction == "half down":
        return half_down.expr

    # The two differ only on a tie, and then exactly one of them is even.
    assert direction == "half even"
    half_up_is_even = (half_up // 2 * 2).equals(half_up)
    return choose(half_up_is_even, half_up, half_down, INTEGER).at(where)
