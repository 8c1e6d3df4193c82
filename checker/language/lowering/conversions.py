"""Converts a value to another type: to other decimal places, to or from an optional value, or to a choice.

A `where` argument is the piece of the rule that is being checked. Most errors raised here have no place in
the file yet; the type checker adds it.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...support import limits
from ...support.diagnostics import error, type_error
from ..ir.expressions import TRUE, Expr, FieldPosition, ItemBinding, const, is_none, variable
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import (
    NEVER,
    NONE,
    TEXT,
    Choice,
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
from .common_types import can_stand_for, common_type
from .formulas import INTEGER
from .type_errors import conversion_help, type_mismatch


def unwrap(expr: Expr, where: Location) -> Expr:
    """Build the value of an optional expression, which is undecided if it is none. Any other is returned as it is."""
    if not isinstance(expr.type, Maybe):
        return expr
    return Expr(Op.NEED, expr.type.inner, (expr,)).at(where)


def unless_none(expr: Expr, value: Expr) -> Expr:
    """Build an expression that is none if `expr` is none, and is otherwise `value`."""
    return Expr(Op.IF, optional(value.type), (is_none(expr), const(None, NONE), value))


def field_of(record: Expr, position: int) -> Expr:
    """Build the expression that reads one field of a record."""
    assert isinstance(record.type, Record)
    return Expr(Op.FIELD, record.type.fields[position].type, (record,), FieldPosition(position))


def convert(expr: Expr, target: Type, where: Location) -> Expr:
    """Convert a value to the form in which the target type holds it. Raise an error if that would lose anything.

    If the value needs no change, the same expression comes back, with its own type.
    """
    if expr.type is target:
        return expr
    expr = as_options(expr, target)
    source = expr.type
    if isinstance(source, Maybe):
        return _convert_optional(expr, target, where)
    wanted = without_none(target)
    if isinstance(source, ListOf) and isinstance(wanted, ListOf):
        return _convert_list(expr, source, wanted, where)
    if isinstance(source, Record) and isinstance(wanted, Record) and source != wanted:
        return _convert_record(expr, source, wanted, where)
    _check_fit(source, wanted)
    if isinstance(wanted, Numeric) and source != NEVER:
        return rescale(expr, wanted.places)
    return expr


def _convert_optional(expr: Expr, target: Type, where: Location) -> Expr:
    """Convert a value that may be none. If the target cannot hold none, the result is undecided in that case."""
    none_option = target.find("none") if isinstance(target, Choice) else None
    if none_option:
        _check_fit(without_none(expr.type), target)
        return Expr(Op.IF, target, (is_none(expr), const(none_option, target), unwrap(expr, where)))
    if expr.type == NONE and not isinstance(target, Maybe):
        raise type_mismatch(NONE, target)

    value = unwrap(expr, where)
    converted = convert(value, without_none(target), where)
    if not isinstance(target, Maybe):
        return converted
    if converted is value:
        return expr
    return unless_none(expr, converted)


def _convert_list(expr: Expr, source: ListOf, wanted: ListOf, where: Location) -> Expr:
    """Convert a list by converting each of its items."""
    item = variable("item", "local", source.item)
    converted_item = convert(item, wanted.item, where)
    if converted_item is item:
        return expr
    return Expr(Op.EACH, wanted, (expr, TRUE, converted_item), ItemBinding(item))


def _convert_record(expr: Expr, source: Record, wanted: Record, where: Location) -> Expr:
    """Convert a record to another record type, matching their fields by name."""
    if sorted(source.names) != sorted(wanted.names):
        message = f"this is {source}, whose fields are not those of {wanted}"
        raise type_error(message, conversion_help(source, wanted))
    fields = []
    for field in wanted.fields:
        value = field_of(expr, source.names.index(field.name))
        fields.append(convert(value, field.type, where))
    return Expr(Op.RECORD, wanted, tuple(fields))


def _check_fit(source: Type, wanted: Type) -> None:
    """Raise an error unless every value of the source type is also a value of the wanted type."""
    if isinstance(source, Numeric) and isinstance(wanted, Numeric) and can_stand_for(source, wanted.kind):
        _check_steps(source, wanted)
    elif isinstance(source, Choice) and isinstance(wanted, Choice):
        for option in source.options:
            if option not in wanted.options:
                raise type_error(f"`{option}` is not {wanted}", f"add `| {option}` to the declaration")
    elif source not in (wanted, NEVER):
        raise type_mismatch(source, wanted)


def _check_steps(source: Numeric, wanted: Numeric) -> None:
    """Raise an error if a number could fall between the wanted type's steps, as $0.005 does between cents."""
    if wanted.ratio:
        return
    is_zero = source.step == 0
    is_on_steps = is_zero or source.grain % wanted.grain == 0
    if source.ratio or not is_on_steps:
        step = format_value(exact_to_user_value(step_kind(wanted.kind), wanted.grain))
        message = f"this may fall between steps of {step}"
        raise error("inexact", message, help=f"say how to round it: `round ... down to {step}`")


def as_options(expr: Expr, beside: Type) -> Expr:
    """Read a written number or text as an option, if it stands beside a choice that has it.

    In `tier is 2`, where `tier` is a choice of `1 | 2`, the 2 is an option and not a number. This looks through
    definitions, `if`s and tables. The expression comes back unchanged unless all of its results are options.
    """
    choice = without_none(beside)
    value_type = without_none(expr.type)
    is_number_or_text = value_type == TEXT or isinstance(value_type, Numeric)
    if not isinstance(choice, Choice) or not is_number_or_text:
        return expr
    if expr.op is Op.CONST:
        return _constant_as_option(expr, choice)

    positions = _result_positions(expr)
    if not positions:
        return expr
    args = list(expr.args)
    for position in positions:
        result = expr.args[position]
        args[position] = as_options(result, choice)
        has_a_value = without_none(result.type) != NEVER
        if has_a_value and args[position] is result:
            return expr
    new_type = Maybe(choice) if isinstance(expr.type, Maybe) else choice
    return Expr(expr.op, new_type, tuple(args), expr.detail).at(expr.location)


def _constant_as_option(constant: Expr, choice: Choice) -> Expr:
    """Return the option that is spelled as this constant is written, or the constant if there is no such option."""
    if without_none(constant.type) == TEXT:
        spelling = constant.constant
    elif constant.location is not None:
        spelling = constant.span.text
    else:
        spelling = ""
    option = choice.find(spelling)
    if not option:
        return constant
    return const(option, Choice((option,)))


def _result_positions(expr: Expr) -> list[int]:
    """Return the positions of the arguments that an operation may pass on, unchanged, as its own value."""
    last = len(expr.args) - 1
    match expr.op:
        case Op.NAMED | Op.ASSUMED:
            return [last]
        case Op.IF:
            return [1, 2]
        case Op.TABLE:
            # Every second argument is a row's value. The last one is a value too, with or without `otherwise`.
            return [*range(1, last, 2), last]
    return []


def widened(expr: Expr, target: Type) -> Expr:
    """Give an already converted value the target type itself, for code that reads the type as well as the value."""
    if expr.type == target:
        return expr
    if expr.op is Op.CONST and expr.location is None:
        return const(expr.constant, target)
    # There is no operation for a change of type, so an `if` that always takes its first branch serves as one.
    return Expr(Op.IF, target, (TRUE, expr, expr))


def rescale(expr: Expr, places: int) -> Expr:
    """Convert a number to this many decimal places. The caller must know that any digits dropped are zeros."""
    old_type = expr.type
    if not isinstance(old_type, Numeric) or old_type.places == places:
        return expr
    if places > limits.COMPUTED_DIGITS:
        raise error("limit", f"this has more than {limits.COMPUTED_DIGITS} decimal places", help="round it")
    new_step = old_type.step * 10**places // old_type.scale
    new_type = replace(old_type, places=places, step=new_step, low=None, high=None)
    if expr.op is Op.CONST:
        new_value = expr.constant * 10**places // old_type.scale
        return const(new_value, new_type).at(expr.location)
    factor = const(10 ** abs(places - old_type.places), INTEGER)
    op = Op.MUL if places > old_type.places else Op.DIV
    return Expr(op, new_type, (expr, factor))


def unify(values: Sequence[tuple[Expr, Location]]) -> tuple[Type, list[Expr]]:
    """Find the one type that holds all the values. Return it, with each value converted to it."""
    shared_type: Type = NEVER
    # An error also points at the value that gave the shared type its present form.
    _, deciding_value = values[0]
    for expr, where in values:
        wider_type = common_type(shared_type, expr.type)
        if wider_type is None:
            message = f"this is {expr.type}, but the other is {shared_type}"
            help = _help_for_clash(expr.type, shared_type)
            raise type_error(message, help, where.span.place, deciding_value.span.place)
        if without_none(wider_type) != without_none(shared_type):
            deciding_value = where
        shared_type = wider_type
    return shared_type, [convert(expr, shared_type, where) for expr, where in values]


def _help_for_clash(later: Type, earlier: Type) -> str:
    """Return a help line for two values that do not go together, about the one that is likelier to be wrong."""
    inner = without_none(earlier)
    lacks_a_unit = isinstance(inner, Numeric) and inner.bare
    if lacks_a_unit or isinstance(inner, ListOf | Record):
        return conversion_help(earlier, later)
    return conversion_help(later, earlier)
