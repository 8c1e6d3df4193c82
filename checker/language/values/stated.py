"""Reads the values that a worked example states as its expected results.

A stated value might be wrong, and that should fail the example rather than stop the file from loading. So any value of
the right kind is accepted, even if it is off the type's step or outside its bounds.

Each is returned as a user value, which is the form that results contain, such as a Decimal for a price.
"""

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ...support.diagnostics import RuleproofError, error, locate
from ..ir.types import POINTS, ListOf, Maybe, Numeric, Record, Type, without_none
from ..yaml.nodes import Node, Scalar, YamlList, YamlMapping
from .display import Value, exact_to_user_value, to_user_value
from .literals import clean_text, read_amount
from .parsing import is_null, read_exact, read_value

_ABOUT = re.compile(r"about\s+(?P<amount>.*)", re.IGNORECASE)
_FRACTION = re.compile(r"(?P<numerator>.*[0-9%])\s*/\s*(?P<denominator>[1-9][0-9]{0,29})")


class Approximate(str):
    """A rounded amount such as `about 1.52%`, which equals any amount that rounds to the digits written.

    Attributes:
        amount: The exact value of the digits that are written.
        margin: How far from `amount` an equal value may be, which is half a unit in the last written place.
    """

    amount: Fraction
    margin: Fraction

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Decimal | Fraction):
            return abs(Fraction(other) - self.amount) <= self.margin
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


def read_stated(value_type: Type, node: Node, name: str) -> Value:
    """Read what an example states for `name` into a user value, which can be compared with the rule's result.

    It may be a single value, a list or a record. It may also be `none`, even if the type is not optional.
    """
    inner_type = without_none(value_type)
    if isinstance(inner_type, Numeric) and isinstance(node, Scalar) and not is_null(inner_type, node):
        try:
            return _read_stated_number(inner_type, node.text)
        except RuleproofError as problem:
            raise locate(problem, node.place, name) from None

    if isinstance(inner_type, ListOf) and isinstance(node, YamlList):
        return [read_stated(inner_type.item, item, name) for item in node.items]

    if isinstance(inner_type, Record) and isinstance(node, YamlMapping):
        states_exactly_the_fields = set(node.entries) == set(inner_type.names)
        if states_exactly_the_fields:
            return {
                field.name: read_stated(field.type, node.entries[field.name].value, field.name)
                for field in inner_type.fields
            }

    # Everything else is read as an optional input would be. That also gives the error for a malformed value.
    held_value = read_value(Maybe(inner_type), node, name)
    return to_user_value(value_type, held_value)


@lru_cache(maxsize=10_000)
def _read_stated_number(numeric: Numeric, text: str) -> Value:
    """Read one stated number, date or time into a user value.

    Besides the usual forms, an amount may be rounded (`about 1.52%`), and a ratio may be a fraction (`$1/3`).
    """
    is_date_or_time = numeric.kind in POINTS
    if not is_date_or_time:
        about = _ABOUT.fullmatch(clean_text(text))
        if about:
            return _read_approximate(numeric, whole_text=about[0], amount_text=about["amount"])

    if numeric.ratio:
        fraction = _FRACTION.fullmatch(text)
        if fraction:
            kind, numerator = _read_kind_and_value(numeric, fraction["numerator"])
            return exact_to_user_value(kind, numerator / int(fraction["denominator"]))

    kind, value = _read_kind_and_value(numeric, text)
    return exact_to_user_value(kind, value)


def _read_approximate(numeric: Numeric, whole_text: str, amount_text: str) -> Approximate:
    """Read a rounded amount such as `about 1.52%`. `amount_text` is the part of `whole_text` that follows "about"."""
    _, value = _read_kind_and_value(numeric, amount_text)
    written_amount = read_amount(amount_text)
    if written_amount is None:
        # A duration such as 0:01:30 is a valid value, but it does not show how it was rounded.
        message = f"`{amount_text}` cannot be used with `about`"
        raise error("value", message, help="write a rounded number after `about`, as in `about 1.52%`")
    approximate = Approximate(whole_text)
    approximate.amount = value
    last_place = Fraction(1, 10**written_amount.places)  # 0.01% for `about 1.52%`
    approximate.margin = last_place / 2
    return approximate


def _read_kind_and_value(numeric: Numeric, text: str) -> tuple[str, Fraction]:
    """Return the kind of amount that the text states, such as "price", and its exact value.

    The kind is usually the type's own. But some types can stand for other kinds too: a price divided by a price is a
    number, and an example may state it as a percentage.
    """
    amount = read_amount(text)
    if amount and amount.kind in numeric.also:
        return amount.kind, amount.value
    return numeric.kind, read_exact(numeric.kind, text)
