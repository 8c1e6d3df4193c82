"""Typed arithmetic: which kinds combine, and the integer operations that keep the result exact."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from ...support import limits
from ...support.diagnostics import error, type_error
from ..ir.expressions import Expr, const
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import POINTS, YES_NO, Numeric, is_count, step_kind
from ..values.display import exact_places
from .conversions import INTEGER, can_stand_for, common_type, conversion_help, rescale

# What moves each kind of point, which is also what two such points differ by.
DISTANCES = {
    "time of day": "duration",
    "date and time": "duration",
    "date": "number of days",
    "month": "number of months",
}
_MOVES = {
    "date": "a date moves by `30 days`, `5 business days` or `3 months`, and `day at 16:00` gives it a time",
    "month": "a month moves by `3 months`",
    "time of day": "a time moves by a duration, such as `5 minutes`",
    "date and time": "it moves by a duration, such as `5 minutes`, or by days or months",
}
_FACTORS = ("number", "percentage")
_TIMES = " times "
_NO_ZERO = "subtract another from it first, to get the time between the two"


def numeric_type(expr: Expr) -> Numeric:
    """Returns an expression's type, which must be numeric."""
    if not isinstance(expr.type, Numeric):
        message = f"this is {expr.type}, where a number, price or other amount is needed"
        raise type_error(message, conversion_help(expr.type, INTEGER))
    return expr.type


def summable_type(expr: Expr) -> Numeric:
    """Returns an expression's type, which must be that of an amount with a zero, as a date or a time is not."""
    if (of := numeric_type(expr)).kind in POINTS:
        raise type_error(f"{of} cannot be summed, multiplied, divided or made negative", _NO_ZERO)
    return replace(of, low=None, high=None)


def is_product(of: Numeric) -> bool:
    """Whether this is of a kind such as a price times a price, which only a division makes an amount again."""
    return _TIMES in of.kind and not is_count(of.kind)


def literal(value: Fraction, kind: str, places: int) -> Expr:
    """Builds the constant for a written amount."""
    count = int(value * 10**places)
    return const(count, Numeric(kind, places, 1 if kind in POINTS else abs(count), bare=kind == "number"))


def add(op: Op, left: Expr, right: Expr) -> Expr:
    """Builds a sum or a difference, as `op` is add or sub, if the kinds allow it."""
    a, b = numeric_type(left), numeric_type(right)
    places, also = max(a.places, b.places), tuple[str, ...]()
    if DISTANCES.get(a.kind) == b.kind:
        if a.kind in ("date", "month") or b.ratio:
            require_whole(b)
        kind, places = a.kind, 0 if a.kind in ("date", "month") else places
    elif op is Op.SUB and a.kind == b.kind and a.kind in POINTS:
        kind = DISTANCES[a.kind]
    elif isinstance(joint := common_type(a, b), Numeric) and joint.kind not in POINTS:
        kind, also = joint.kind, joint.also
    else:
        message = f"cannot add {b} to {a}" if op is Op.ADD else f"cannot subtract {b} from {a}"
        share = f"for a share of an amount, write `amount {'+' if op is Op.ADD else '-'} 10% of amount`"
        help = share if b.kind == "percentage" and not a.bare else _MOVES.get(a.kind)
        raise type_error(message, help or conversion_help(*(a, b) if a.bare else (b, a)))
    left, right = rescale(left, places), rescale(right, places)
    step = math.gcd(numeric_type(left).step, numeric_type(right).step)
    of = Numeric(kind, places, step, a.bare and b.bare, ratio=a.ratio or b.ratio, also=also)
    return Expr(op, of, (left, right))


def require_whole(distance: Numeric) -> None:
    """Refuses to move a date or a time by an amount that may not be whole."""
    if distance.ratio or distance.grain.denominator != 1:
        unit = distance.kind.replace("duration", "seconds").removeprefix("number of ").removesuffix("s")
        help = f"say how to round it: `(round ... down to 1 {unit})`"
        raise error("inexact", f"this {distance.kind} may not be whole", help=help)


def negate(value: Expr) -> Expr:
    """Builds the negative of an amount."""
    of = summable_type(value)
    return const(-value.constant, of) if value.op is Op.CONST else Expr(Op.SUB, of, (const(0, of), value))


def _units(of: Numeric) -> list[str]:
    return [] if of.kind in _FACTORS else of.kind.split(_TIMES)


def _product_kind(a: Numeric, b: Numeric) -> tuple[str, tuple[str, ...]]:
    """The kind, and the others that it may stand for. So many of an amount are an amount of that kind."""
    units = sorted(_units(a) + _units(b))
    if units := [unit for unit in units if unit != "quantity"] or units:
        scaled = [each for each in (a, b) if _units(each)]
        return _TIMES.join(units), scaled[0].also if len(scaled) == 1 else ("quantity",) * (
            units[0] == "quantity"
        )
    numbers = [each for each in (a, b) if each.kind == "number" and not each.bare]
    kinds = ["percentage"] * ("percentage" in (a.kind, b.kind)) + ["number"] * bool(numbers)
    # A share of a quotient, such as an average, is shown as the quotient is.
    kinds = ["number"] * any(each.ratio for each in numbers) + kinds
    kind, *also = dict.fromkeys([*(kinds or ["number"]), *a.also, *b.also])
    return kind, tuple(also)


def multiply(left: Expr, right: Expr) -> Expr:
    """Builds a product, if the kinds allow it."""
    a, b = summable_type(left), summable_type(right)
    (kind, also), places, step = _product_kind(a, b), a.places + b.places, a.step * b.step
    if places > limits.COMPUTED_DIGITS or step > 10**limits.COMPUTED_DIGITS:
        raise error("limit", f"this has more than {limits.COMPUTED_DIGITS} digits", help="round it")
    of = Numeric(kind, places, step, a.bare and b.bare, ratio=a.ratio or b.ratio, also=also)
    return Expr(Op.MUL, of, (left, right))


def share_of(share: Expr, whole: Expr) -> Expr:
    """Builds `share of whole`, which is of the whole's kind."""
    if (of := numeric_type(share)).kind not in _FACTORS:
        raise type_error(f"{of} cannot stand before `of`, as a percentage can", "write `*` in place of `of`")
    product, own = multiply(share, whole), numeric_type(whole)
    return Expr(
        Op.MUL, replace(numeric_type(product), kind=own.kind, bare=own.bare, also=own.also), product.args
    )


def _quotient_kind(a: Numeric, b: Numeric) -> tuple[str, tuple[str, ...]]:
    """The kind, and the others that it may stand for. An amount for each of so many is an amount of that kind."""
    top, bottom = Counter(_units(a)), Counter(_units(b))
    if a.bare and b.bare:
        return "number", ()
    if not bottom and (top or a.kind != b.kind):
        return a.kind, a.also
    if bottom <= top and top - bottom:
        return _TIMES.join(sorted((top - bottom).elements())), ()
    if bottom <= top or a.bare:
        return "number", ("percentage", "quantity")
    if is_count(b.kind):
        return a.kind, a.also
    raise type_error(f"cannot divide {a} by {b}", "divide by a plain number, such as `(length / 1 second)`")


def divide(left: Expr, right: Expr, where: Location) -> Expr:
    """Builds an exact quotient. It is a ratio, unless the divisor is a written number with an exact reciprocal."""
    a, b = summable_type(left), summable_type(right)
    kind, also = _quotient_kind(a, b)
    if right.op is Op.CONST and right.constant == 0:
        raise error("value", "this divides by zero")
    places = exact_places(Fraction(b.scale, right.constant)) if right.op is Op.CONST else None
    if places is None:
        of = Numeric(kind, a.places, bare=a.bare and b.bare, ratio=True, also=also)
        dividend = Expr(Op.MUL, INTEGER, (left, const(b.scale, INTEGER))) if b.places else left
        return Expr(Op.QUOTIENT, of, (dividend, right)).at(where)
    product = multiply(left, literal(Fraction(b.scale, right.constant), "number", places))
    return Expr(
        Op.MUL, replace(numeric_type(product), kind=kind, bare=a.bare and b.bare, also=also), product.args
    )


def _rounded_kind(kind: str, also: tuple[str, ...], unit: Numeric) -> tuple[str, tuple[str, ...]]:
    """Of the kinds that the value may stand for, the first that the step is one of."""
    kinds = (kind, *also)
    fitting = [
        each for each in kinds if can_stand_for(unit, step_kind(each)) and each not in ("date", "month")
    ]
    if not fitting:
        help = "for the first day of its month, write `first_day(month_of(...))`" if kind == "date" else None
        raise type_error(f"cannot round a {kind} to {unit}", help or conversion_help(unit, Numeric(kind, 0)))
    return fitting[0], tuple(each for each in kinds if each != fitting[0])


def round_to(value: Expr, divisor: Expr | None, direction: str, step: Expr, where: Location) -> Expr:
    """Builds `value / divisor` rounded to a multiple of the step. Up is towards the higher value."""
    of, unit = numeric_type(value), numeric_type(step)
    by = summable_type(divisor) if divisor else INTEGER
    kind, also = _quotient_kind(summable_type(value), by) if divisor else (of.kind, of.also)
    kind, also = _rounded_kind(kind, (*also, "percentage") if divisor and kind == "number" else also, unit)
    if step.op is Op.CONST and step.constant <= 0:
        raise error("value", "a step must be above zero")

    def op(name: Op, *args: Expr | int) -> Expr:
        operands = tuple(const(arg, INTEGER) if isinstance(arg, int) else arg for arg in args)
        return Expr(name, YES_NO if name is Op.EQ else INTEGER, operands).at(where)

    if step.op is not Op.CONST:
        step = Expr(Op.MAX, unit, (step, const(0, unit)))  # a step below zero is as undecided as a zero one
    # The number of steps is n / d exactly.
    shift = by.places + unit.places - of.places
    n = op(Op.MUL, value, 10**shift) if shift > 0 else value
    d = op(Op.MUL, divisor, step) if divisor else step
    d = op(Op.MUL, d, 10**-shift) if shift < 0 else d
    twice_n, twice_d = op(Op.MUL, n, 2), op(Op.MUL, d, 2)
    half_up = op(Op.DIV, op(Op.ADD, twice_n, d), twice_d)
    half_down = op(Op.SUB, 0, op(Op.DIV, op(Op.SUB, d, twice_n), twice_d))
    steps = {
        "down": op(Op.DIV, n, d),
        "up": op(Op.SUB, 0, op(Op.DIV, op(Op.SUB, 0, n), d)),
        "half up": half_up,
        "half down": half_down,
        "half even": op(Op.IF, op(Op.EQ, op(Op.MUL, op(Op.DIV, half_up, 2), 2), half_up), half_up, half_down),
    }[direction]
    return Expr(Op.MUL, Numeric(kind, unit.places, unit.step, ratio=unit.ratio, also=also), (steps, step))
