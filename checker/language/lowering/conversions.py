"""Converts values to a common type: decimal places, optional values and choices.

A `Location` is the place being checked. Errors raised here carry no place; the caller adds it.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from ...support import limits
from ...support.diagnostics import RuleproofError, error, type_error
from ..ir.expressions import TRUE, Expr, FieldPosition, ItemBinding, const, is_none, variable
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import (
    NEVER,
    NONE,
    POINTS,
    TEXT,
    YES_NO,
    Choice,
    Field,
    ListOf,
    Maybe,
    Numeric,
    Record,
    Type,
    optional,
    step_kind,
    without_none,
)
from ..values.display import exact_to_user_value, format_value

INTEGER = Numeric("number", 0)
_SAMPLES = {
    "percentage": "50%",
    "duration": "1 second",
    "time of day": "9:30",
    "date": "2024-01-12",
    "date and time": "2024-01-12 9:30",
    "month": "2024-01",
    "number of months": "3 months",
}


def unwrap(expr: Expr, where: Location) -> Expr:
    """Builds the value of something optional, which is undecided if it is none."""
    return Expr(Op.NEED, expr.type.inner, (expr,)).at(where) if isinstance(expr.type, Maybe) else expr


def unless_none(expr: Expr, value: Expr) -> Expr:
    """Builds an expression that is none if `expr` is, and otherwise `value`."""
    return Expr(Op.IF, optional(value.type), (is_none(expr), const(None, NONE), value))


def type_mismatch(found: Type, wanted: Type) -> RuleproofError:
    """Builds the error for a value of the wrong type."""
    return type_error(f"this is {found}, where {wanted} is needed", conversion_help(found, wanted))


def conversion_help(found: Type, wanted: Type) -> str:
    """Says how to get a value of the wanted type from one that is not."""
    if found == NONE:
        return "declare it `optional`, or give a value"
    found, wanted = without_none(found), without_none(wanted)
    kinds = [each.kind if isinstance(each, Numeric) else None for each in (found, wanted)]
    if isinstance(wanted, ListOf):
        return "give a list, such as an input that is declared `list of`"
    if isinstance(found, ListOf):
        return "make one value of the list, with `sum`, `count`, `mean`, `first` or `any`"
    if isinstance(wanted, Record):
        return f"build the record, as `{wanted.name}({' = ..., '.join(wanted.names)} = ...)`"
    if isinstance(found, Record):
        return f"name one of its fields, such as `.{found.names[0]}`"
    if wanted == YES_NO:
        return "compare it with something, using `is`, `<` or `>`"
    if found == YES_NO or not isinstance(found, Numeric):
        return "choose the value with `if ... then ... else ...`"
    if not isinstance(wanted, Numeric):
        return 'put it in quotes, as `"1"`' if wanted == TEXT else "give one of the options"
    if found.bare:
        return f"give the number its unit, as in `{_SAMPLES.get(wanted.kind, '30 days')}`"
    if {*kinds} == {"duration", "time of day"}:
        return (
            "for the time of day, write `time_of_day` in place of `clock`; for a duration, subtract two times"
        )
    if "date and time" in kinds:
        return "take its part with `date_of(...)` or `time_of(...)`, or join the two as `day at 16:00`"
    sample = _SAMPLES.get(wanted.kind, {"price": "$0.01", "quantity": "1 share"}.get(wanted.kind, "1 day"))
    if found.kind in ("quantity", "number") and wanted.kind not in (*POINTS, "number", "percentage"):
        return f"multiply it by an amount of that kind, as in `size * {sample}`"
    if {*kinds} == {"date", "month"}:
        return "write `month_of(date)` for a month, or `first_day(month)` for a date"
    return f"give {wanted} here; dividing an amount by another of its kind gives a plain number"


def can_stand_for(of: Numeric, kind: str) -> bool:
    """Whether a number of this type may be used as that kind.

    A bare number may stand for a price or a quantity, and a bare zero for any amount.
    """
    zero = of.step == 0 and kind not in POINTS
    return kind == of.kind or kind in of.also or (of.bare and (zero or kind in ("price", "quantity")))


def _common_number(left: Numeric, right: Numeric) -> Numeric | None:
    """The kind is that of the side which says most of what it is."""
    pair = sorted((left, right), key=lambda each: (each.bare, bool(each.also)))
    kinds = dict.fromkeys([*(each.kind for each in pair), *pair[0].also, *pair[1].also])
    if not (kind := next((k for k in kinds if all(can_stand_for(each, k) for each in pair)), None)):
        return None
    also = tuple(k for k in kinds if k != kind and all(e.bare or can_stand_for(e, k) for e in pair))
    places = max(left.places, right.places)
    step = math.gcd(*(each.step * 10 ** (places - each.places) for each in pair))
    return Numeric(kind, places, step, left.bare and right.bare, ratio=left.ratio or right.ratio, also=also)


def _common_record(left: Record, right: Record) -> Record | None:
    if sorted(left.names) != sorted(right.names):
        return None
    types = [common_type(each.type, right.fields[right.names.index(each.name)].type) for each in left.fields]
    fields = tuple(Field(name, of) for name, of in zip(left.names, types, strict=True) if of)
    return Record(left.name or right.name, fields) if len(fields) == len(types) else None


def common_type(left: Type, right: Type) -> Type | None:
    """Returns the type that holds the values of both, or None if there is none."""
    if left is NEVER or right is NEVER or left == right:
        return right if left is NEVER else left
    if isinstance(left, Maybe) or isinstance(right, Maybe):
        inner = common_type(without_none(left), without_none(right))
        if isinstance(inner, ListOf):
            return None
        return inner if inner is None or (isinstance(inner, Choice) and inner.find("none")) else Maybe(inner)
    if isinstance(left, Numeric) and isinstance(right, Numeric):
        return _common_number(left, right)
    if isinstance(left, Record) and isinstance(right, Record):
        return _common_record(left, right)
    if isinstance(left, Choice) and isinstance(right, Choice):
        return Choice(tuple(dict.fromkeys(left.options + right.options)))
    if isinstance(left, ListOf) and isinstance(right, ListOf):
        item = common_type(left.item, right.item)
        return None if item is None else ListOf(item)
    return None


def convert(expr: Expr, target: Type, where: Location) -> Expr:
    """The same value, held as the target holds it. Refused if the target cannot hold it exactly."""
    if expr.type is target:
        return expr
    expr = as_options(expr, target)
    source, wanted = without_none(expr.type), without_none(target)
    if isinstance(expr.type, Maybe):
        if isinstance(target, Choice) and (word := target.find("none")):
            _check_fit(source, target)
            return Expr(Op.IF, target, (is_none(expr), const(word, target), unwrap(expr, where)))
        if expr.type == NONE and not isinstance(target, Maybe):
            raise type_mismatch(NONE, target)
        value = unwrap(expr, where)
        converted = convert(value, wanted, where)
        if not isinstance(target, Maybe):
            return converted
        return expr if converted is value else unless_none(expr, converted)
    if isinstance(source, ListOf) and isinstance(wanted, ListOf):
        item = variable("item", "local", source.item)
        converted = convert(item, wanted.item, where)
        return (
            expr if converted is item else Expr(Op.EACH, wanted, (expr, TRUE, converted), ItemBinding(item))
        )
    if isinstance(source, Record) and isinstance(wanted, Record) and source != wanted:
        return _converted_record(expr, source, wanted, where)
    _check_fit(source, wanted)
    return rescale(expr, wanted.places) if isinstance(wanted, Numeric) and source != NEVER else expr


def as_options(expr: Expr, beside: Type) -> Expr:
    """Beside a choice such as `1 | 2`, reads written numbers or texts as its options. Anything else stays as it is."""
    choice, own = without_none(beside), without_none(expr.type)
    if not isinstance(choice, Choice) or not (own == TEXT or isinstance(own, Numeric)):
        return expr
    if expr.op is Op.CONST:
        option = choice.find(
            expr.constant if own == TEXT else expr.span.text if expr.location is not None else ""
        )
        return const(option, Choice((option,))) if option else expr
    last = len(expr.args) - 1
    results = {Op.NAMED: [last], Op.ASSUMED: [last], Op.IF: [1, 2], Op.TABLE: [*range(1, last, 2), last]}.get(
        expr.op, []
    )
    args = tuple(as_options(arg, choice) if at in results else arg for at, arg in enumerate(expr.args))
    if not results or any(
        without_none(args[at].type) != NEVER and args[at] is expr.args[at] for at in results
    ):
        return expr
    chosen = Expr(expr.op, Maybe(choice) if isinstance(expr.type, Maybe) else choice, args, expr.detail)
    return chosen.at(expr.location)


def _converted_record(expr: Expr, source: Record, wanted: Record, where: Location) -> Expr:
    """Fields go by name."""
    if sorted(source.names) != sorted(wanted.names):
        message = f"this is {source}, whose fields are not those of {wanted}"
        raise type_error(message, conversion_help(source, wanted))
    parts = (convert(field_of(expr, source.names.index(f.name)), f.type, where) for f in wanted.fields)
    return Expr(Op.RECORD, wanted, tuple(parts))


def field_of(record: Expr, position: int) -> Expr:
    """Builds the reading of one field of a record."""
    assert isinstance(record.type, Record)
    return Expr(Op.FIELD, record.type.fields[position].type, (record,), FieldPosition(position))


def widened(expr: Expr, target: Type) -> Expr:
    """A converted value under the target's own type, for where the type matters as well as the value."""
    if expr.type == target:
        return expr
    if expr.op is Op.CONST and expr.location is None:
        return const(expr.constant, target)
    return Expr(Op.IF, target, (TRUE, expr, expr))


def _check_fit(source: Type, wanted: Type) -> None:
    if isinstance(source, Numeric) and isinstance(wanted, Numeric) and can_stand_for(source, wanted.kind):
        off_step = source.step and source.step * wanted.scale % (wanted.step * source.scale)
        if not wanted.ratio and (off_step or source.ratio):
            step = format_value(exact_to_user_value(step_kind(wanted.kind), wanted.grain))
            message = f"this may fall between steps of {step}"
            raise error("inexact", message, help=f"say how to round it: `round ... down to {step}`")
    elif isinstance(source, Choice) and isinstance(wanted, Choice):
        if extra := [option for option in source.options if option not in wanted.options]:
            raise type_error(f"`{extra[0]}` is not {wanted}", f"add `| {extra[0]}` to the declaration")
    elif source not in (wanted, NEVER):
        raise type_mismatch(source, wanted)


def rescale(expr: Expr, places: int) -> Expr:
    """Converts a number to more decimal places, or to fewer if its step leaves the dropped digits zero."""
    of = expr.type
    if not isinstance(of, Numeric) or of.places == places:
        return expr
    if places > limits.COMPUTED_DIGITS:
        raise error("limit", f"this has more than {limits.COMPUTED_DIGITS} decimal places", help="round it")
    scaled = replace(of, places=places, step=of.step * 10**places // of.scale, low=None, high=None)
    if expr.op is Op.CONST:
        folded = const(expr.constant * 10**places // of.scale, scaled)
        return folded.at(expr.location)
    factor = const(10 ** abs(places - of.places), INTEGER)
    return Expr(Op.MUL if places > of.places else Op.DIV, scaled, (expr, factor))


def unify(values: Sequence[tuple[Expr, Location]]) -> tuple[Type, list[Expr]]:
    """The one type that holds all the values, and each of them in it."""
    joint: Type = NEVER
    last = values[0][1][1]
    for expr, (_, span) in values:
        if (wider := common_type(joint, expr.type)) is None:
            is_bare = isinstance(other := without_none(joint), Numeric) and other.bare
            swap = is_bare or isinstance(other, ListOf | Record)
            help = conversion_help(*(joint, expr.type) if swap else (expr.type, joint))
            raise type_error(f"this is {expr.type}, but the other is {joint}", help, span.place, last.place)
        if without_none(wider) != without_none(joint):
            last = span
        joint = wider
    return joint, [convert(expr, joint, where) for expr, where in values]
