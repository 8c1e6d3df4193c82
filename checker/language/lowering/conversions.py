"""Converts a value to another type: to other decimal places, to or from an optional value, or to a choice.

A number is held as an integer: with four `places`, $1.25 is 12500. Its type's `step` is what every value is a
multiple of. `Maybe` is the type of an optional value. `NEVER` is the type of an expression that is always undecided.

A `where` argument is the piece of the rule that is being checked. Most errors raised here have no place in
the file yet; the type checker adds it.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...support import limits
from ...support.diagnostics import error, type_error
from ..ir.expressions import (
    TRUE,
    Expr,
    FieldPosition,
    ItemBinding,
    const,
    is_none,
    result_positions,
    variable,
)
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
    """Build an expression that gives the value of an optional one, and is undecided if that value is none.

    An expression that is not optional is returned as it is.
    """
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
    """Convert a value to the form in which the target type holds it, such as to the target's decimal places.

    Raise an error if the types do not go together, or if the value would have to be rounded. If the value needs
    no change, the same expression comes back, so the result's `type` is not always the target.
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
    """Convert an optional value. What becomes of none depends on the target type.

    It becomes the option called "none" if the target is a choice that has one, and stays none if the target is
    optional. For any other target it leaves the case undecided, or is an error if the value is always none.
    """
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
    if converted is value:  # the value inside needed no change, so neither does the optional one
        return expr
    return unless_none(expr, converted)


def _convert_list(expr: Expr, source: ListOf, wanted: ListOf, where: Location) -> Expr:
    """Convert a list by converting each of its items."""
    item = variable("item", "local", source.item)
    converted_item = convert(item, wanted.item, where)
    if converted_item is item:
        return expr
    keep_every_item = TRUE
    return Expr(Op.EACH, wanted, (expr, keep_every_item, converted_item), ItemBinding(item))


def _convert_record(expr: Expr, source: Record, wanted: Record, where: Location) -> Expr:
    """Convert a record to another record type, field by field. Raise an error if their fields' names differ."""
    if sorted(source.names) != sorted(wanted.names):
        message = f"this is {source}, and its fields differ from the fields of {wanted}"
        raise type_error(message, conversion_help(source, wanted))
    fields = []
    for field in wanted.fields:
        value = field_of(expr, source.names.index(field.name))
        fields.append(convert(value, field.type, where))
    return Expr(Op.RECORD, wanted, tuple(fields))


def _check_fit(source: Type, wanted: Type) -> None:
    """Raise an error if a value of the source type cannot be used where the wanted type is needed.

    A number must be of a suitable kind and fall on the wanted steps, but its bounds (the lowest and highest allowed
    values) are not checked. A choice must have only options that the wanted choice has. Other types must be equal.
    """
    if source == NEVER:
        return  # the expression never gives a value, so there is nothing that could fail to fit
    if isinstance(source, Numeric) and isinstance(wanted, Numeric) and can_stand_for(source, wanted.kind):
        _check_steps(source, wanted)
    elif isinstance(source, Choice) and isinstance(wanted, Choice):
        for option in source.options:
            if option not in wanted.options:
                raise type_error(f"`{option}` is not {wanted}", f"add `| {option}` to the declaration")
    elif source != wanted:
        raise type_mismatch(source, wanted)


def _check_steps(source: Numeric, wanted: Numeric) -> None:
    """Raise an error if a number could fall between the wanted type's steps, as $0.005 does between cents."""
    if wanted.ratio:
        return  # a ratio can hold any exact amount
    is_zero = source.step == 0  # only the constant zero has a step of 0
    # `grain` is the step as a real amount, such as 1/100 for a cent, so it does not depend on the decimal places.
    is_on_steps = is_zero or source.grain % wanted.grain == 0
    if source.ratio or not is_on_steps:
        step = format_value(exact_to_user_value(step_kind(wanted.kind), wanted.grain))
        message = f"this may fall between steps of {step}"
        raise error("inexact", message, help=f"say how to round it: `round ... down to {step}`")


def as_options(expr: Expr, beside: Type) -> Expr:
    """Turn a written number or text into an option, if `beside` is a choice that has an option spelled that way.

    `beside` is the type that the expression is compared with or converted to. In `tier is 2`, where `tier` is a
    choice of `1 | 2`, the 2 is an option and not a number. A definition, an `if` or a table is converted too, if
    every value that it can give is such an option. Any other expression comes back unchanged.
    """
    choice = without_none(beside)
    value_type = without_none(expr.type)
    is_number_or_text = value_type == TEXT or isinstance(value_type, Numeric)
    if not isinstance(choice, Choice) or not is_number_or_text:
        return expr
    if expr.op is Op.CONST:
        return _constant_as_option(expr, choice)

    positions = result_positions(expr)
    if not positions:
        return expr
    args = list(expr.args)
    for position in positions:
        result = expr.args[position]
        args[position] = as_options(result, choice)
        became_an_option = args[position] is not result
        is_none_or_undecided = without_none(result.type) == NEVER
        if not became_an_option and not is_none_or_undecided:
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
        spelling = ""  # the type checker made this number up, so it is not written anywhere
    option = choice.find(spelling)
    if not option:
        return constant
    return const(option, Choice((option,)))


def widened(expr: Expr, target: Type) -> Expr:
    """Return an expression with the same value, whose `type` is exactly the target.

    The value must have been through `convert` already. That can leave a narrower type, such as a price where the
    target is an optional price, which would mislead code that looks at the type.
    """
    if expr.type == target:
        return expr
    # A constant that the author wrote has a location, which a new constant would lose.
    if expr.op is Op.CONST and expr.location is None:
        return const(expr.constant, target)
    # There is no operation for a change of type, so an `if` that always takes its first branch serves as one.
    return Expr(Op.IF, target, (TRUE, expr, expr))


def rescale(expr: Expr, places: int) -> Expr:
    """Convert a number to this many decimal places. Anything that is not a number comes back unchanged.

    The caller must know that any digits dropped are zeros. Raise an error if `places` is over the limit.
    """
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
    """Find one type for several values, such as the rows of a table. Return it, with each value converted to it.

    Raise an error if a value does not go with those before it.
    """
    shared_type: Type = NEVER  # this goes with any type
    # An error also points at an earlier value: the latest one that changed the shared type.
    _, last_changed_at = values[0]
    for expr, where in values:
        wider_type = common_type(shared_type, expr.type)
        if wider_type is None:
            message = f"this is {expr.type}, but the other is {shared_type}"
            help = _help_for_clash(expr.type, shared_type)
            raise type_error(message, help, where.span.place, last_changed_at.span.place)
        if without_none(wider_type) != without_none(shared_type):
            last_changed_at = where
        shared_type = wider_type
    return shared_type, [convert(expr, shared_type, where) for expr, where in values]


def _help_for_clash(later: Type, earlier: Type) -> str:
    """Return a help line for two values that do not go together, about the one that is likelier to be wrong.

    That is usually the later one. It is the earlier one if that is a list, a record or a number with no unit.
    """
    inner = without_none(earlier)
    lacks_a_unit = isinstance(inner, Numeric) and inner.bare
    if lacks_a_unit or isinstance(inner, ListOf | Record):
        return conversion_help(earlier, later)
    return conversion_help(later, earlier)
