"""Finds the one type that can hold the values of two others, as the branches of an `if` need.

A number is `bare` if it is written with no dollar sign or unit, as `5` is. A type's `also` lists other kinds that
it may stand for: a price divided by a price is a number, but may also be used as a percentage.
"""

import math

from ..ir.types import NEVER, POINTS, Choice, Field, ListOf, Maybe, Numeric, Record, Type, without_none


def can_stand_for(number: Numeric, kind: str) -> bool:
    """Return whether a number of this type may be used where this kind is needed.

    A bare number, such as `5`, may stand for a price or a quantity. A bare zero may stand for any amount, but
    not for a date or a time.
    """
    if kind == number.kind or kind in number.also:
        return True
    if not number.bare:
        return False
    is_zero = number.step == 0  # only the constant zero has a step of 0
    return kind in ("price", "quantity") or (is_zero and kind not in POINTS)


def common_type(left: Type, right: Type) -> Type | None:
    """Return the type that holds the values of both types, or None if they do not go together."""
    # NEVER is the type of an expression that never gives a value, so it goes with any other type.
    if left is NEVER:
        return right
    if right is NEVER or left == right:
        return left
    if isinstance(left, Maybe) or isinstance(right, Maybe):
        return _common_optional(left, right)
    if isinstance(left, Numeric) and isinstance(right, Numeric):
        return _common_number(left, right)
    if isinstance(left, Record) and isinstance(right, Record):
        return _common_record(left, right)
    if isinstance(left, Choice) and isinstance(right, Choice):
        return Choice(tuple(dict.fromkeys(left.options + right.options)))  # without repeats
    if isinstance(left, ListOf) and isinstance(right, ListOf):
        item_type = common_type(left.item, right.item)
        return None if item_type is None else ListOf(item_type)
    return None


def _common_optional(left: Type, right: Type) -> Type | None:
    """Return the common type of two types of which at least one is optional, or None if they do not go together."""
    inner = common_type(without_none(left), without_none(right))
    # A list is never optional. It is empty instead.
    if inner is None or isinstance(inner, ListOf):
        return None
    # A choice with an option called "none" uses that option for none.
    if isinstance(inner, Choice) and inner.find("none"):
        return inner
    return Maybe(inner)


def _common_number(left: Numeric, right: Numeric) -> Numeric | None:
    """Return the numeric type that holds both numbers exactly, or None if there is no kind that both can be."""
    # If several kinds would suit both numbers, the kind of the more definite number is preferred.
    definite, vague = sorted((left, right), key=_vagueness)
    candidates = list(dict.fromkeys([definite.kind, vague.kind, *definite.also, *vague.also]))
    shared_kinds = [kind for kind in candidates if can_stand_for(left, kind) and can_stand_for(right, kind)]
    if not shared_kinds:
        return None
    kind = shared_kinds[0]

    # The result may still stand for any other kind that suits both. Here a bare number rules out no kind.
    other_kinds = []
    for candidate in candidates:
        fits_both = all(number.bare or can_stand_for(number, candidate) for number in (left, right))
        if candidate != kind and fits_both:
            other_kinds.append(candidate)

    places = max(left.places, right.places)
    # A step counts in units of the last decimal place, so both steps are first brought to the same places.
    left_step = left.step * 10 ** (places - left.places)
    right_step = right.step * 10 ** (places - right.places)
    return Numeric(
        kind,
        places,
        step=math.gcd(left_step, right_step),
        bare=left.bare and right.bare,
        ratio=left.ratio or right.ratio,
        also=tuple(other_kinds),
    )


def _vagueness(number: Numeric) -> tuple[bool, bool]:
    """Return a sort key that puts `$5` first, then a quotient that may be of several kinds, and a bare `5` last."""
    has_other_kinds = bool(number.also)
    return (number.bare, has_other_kinds)


def _common_record(left: Record, right: Record) -> Record | None:
    """Return the record type that holds both records, matching their fields by name, or None if there is none."""
    if sorted(left.names) != sorted(right.names):
        return None
    right_types = {field.name: field.type for field in right.fields}
    fields = []
    for field in left.fields:
        field_type = common_type(field.type, right_types[field.name])
        if field_type is None:
            return None
        fields.append(Field(field.name, field_type))
    return Record(left.name or right.name, tuple(fields))
