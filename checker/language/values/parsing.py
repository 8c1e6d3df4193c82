"""Reads values from YAML, the command line or Python into held values, and checks them against their types.

A held value (`Raw`) is the form that is used for calculation, such as the integer 15000 for $1.50 with four places.

Most functions here take a `supplied` value, which may be a YAML node, a string, or a Python object such as a Decimal.
"""

import datetime
import re
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...support import limits
from ...support.diagnostics import Problems, RuleproofError, Source, error, locate
from ...support.suggestions import suggest
from ..ir.types import (
    NO_DEFAULT,
    TEXT,
    YES_NO,
    Choice,
    Field,
    ListOf,
    Maybe,
    Numeric,
    Raw,
    Record,
    SortOrder,
    Type,
    without_none,
)
from ..yaml.nodes import Node, Scalar, YamlList, YamlMapping
from ..yaml.schema import unknown_key_error
from .display import exact_to_user_value, format_step, format_value, to_user_value
from .lists import Items, held_list
from .literals import (
    Amount,
    clean_text,
    read_amount,
    read_date,
    read_month,
    read_time,
    split_date_and_time,
    too_many_digits_error,
)

NULL_WORDS = ("none", "null", "~")
_YAML_NULL_WORDS = ("null", "~")
_YES_WORDS = ("yes", "y", "true", "t", "1")
_NO_WORDS = ("no", "n", "false", "f", "0")

_SECONDS_PER_HOUR = 3_600
_SECONDS_PER_DAY = 86_400

_NO_SOURCE = Source("", "")

# The example that an error message gives for each kind of amount. Other kinds, such as days, use the default.
_SAMPLE_BY_KIND = {
    "price": "$1.50",
    "quantity": "100",
    "percentage": "50%",
    "number": "1.5",
    "duration": "1.5 seconds",
}
_DEFAULT_SAMPLE = "30"

_TIME_OUTSIDE_THE_DAY = re.compile(
    r"(?:(?P<minus>-)|(?=2[4-9]|[3-9][0-9]|[1-9][0-9]{2}))"  # a minus sign, or 24 hours or more
    r"(?P<hours>[0-9]{2,9}):"
    r"(?P<minutes_and_seconds>[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,9})?)"
)
_SIZE_AT_PRICE = re.compile(r"(?P<size>\S+)(?: at |\s*@\s*)(?P<price>\S+)")


class Unquoted(str):
    """A value from a command line or a cell of a log, which is read as if it were in YAML without quotes.

    This matters for optional text: `Unquoted("none")` means no value, while a plain `"none"` is the word itself.
    """

    __slots__ = ()


class GivenValue(NamedTuple):
    """A value that a user supplied under a name. If it came from a file, `key` is that name, for errors to point at."""

    value: object
    key: Scalar | None = None


def given_values(source: object) -> dict[str, GivenValue] | None:
    """Return the values of a YAML mapping or a Python mapping by name, or None if `source` is not a mapping."""
    if isinstance(source, YamlMapping):
        return {name: GivenValue(entry.value, entry.key) for name, entry in source.entries.items()}
    if isinstance(source, Mapping):
        return {
            str(name): value if isinstance(value, GivenValue) else GivenValue(value)
            for name, value in source.items()
        }
    return None


def read_value(value_type: Type, supplied: object, name: str | None = None) -> Raw:
    """Read a YAML node, a string or a Python object as a held value of this type.

    An error is made to start with `name`, and to point at the value if it came from a file. One that already has
    a place, because it is about a part of the value, is left as it is.
    """
    try:
        if isinstance(supplied, Scalar):
            return _read_scalar_cached(value_type, supplied.text, supplied.quoted)
        return _read_by_type(value_type, supplied)
    except RuleproofError as problem:
        place = supplied.place if isinstance(supplied, Node) else None
        raise locate(problem, place, name) from None


def read_fields(fields: Iterable[Field], supplied: dict[str, GivenValue], what: str) -> dict[str, Raw]:
    """Return the held value of each field that is supplied or has a default. Other fields are left out.

    All errors are raised together. `what` describes the fields, such as "a field of `order`", and completes the
    error for an unknown name: "`color` is not a field of `order`".
    """
    problems = Problems()
    fields_by_name = {field.name: field for field in fields}
    values = {
        name: field.default for name, field in fields_by_name.items() if field.default is not NO_DEFAULT
    }
    for name, entry in supplied.items():
        # This runs for every input of every case, and `try` costs less than `problems.gather()`.
        try:
            if name in fields_by_name:
                values[name] = read_value(fields_by_name[name].type, entry.value, name)
            elif entry.key:
                raise unknown_key_error(entry.key, what, fields_by_name)
            else:
                raise error("unknown-key", f"`{name}` is not {what}", help=suggest(name, fields_by_name))
        except RuleproofError as problem:
            problems.add(problem)
    problems.raise_any()
    return values


def read_record(record: Record, supplied: dict[str, GivenValue]) -> tuple[Raw, ...]:
    """Read a record into a tuple of its fields' held values. Every field that has no default must be supplied."""
    values = read_fields(record.fields, supplied, f"a field of `{record.name}`")
    for field in record.fields:
        if field.name not in values:
            help = "write `none` if it has no value" if isinstance(field.type, Maybe) else None
            raise error("missing", f"`{record.name}` needs `{field.name}`", help=help)
    return tuple(values[name] for name in record.names)


def read_exact(kind: str, supplied: object) -> Fraction:
    """Read a number, date or time of this kind as an exact amount in its base unit, such as dollars or seconds.

    No step or bounds are checked here. `to_held_number` does that.
    """
    if kind == "percentage" and isinstance(supplied, Decimal | float):
        # Python code passes a percentage as a proportion, so 0.5 means 50%.
        return read_exact("number", supplied)
    text = _to_text(supplied)
    if kind == "date":
        return Fraction(read_date(text).toordinal())
    if kind == "month":
        return Fraction(read_month(text))
    if kind == "date and time":
        return _read_date_and_time(text)
    # A duration may be written like a time, as hours:minutes:seconds.
    if kind == "time of day" or (kind == "duration" and text.count(":") == 2):
        return _read_unbounded_time(text)
    amount = read_amount(text)
    if amount is None or not _can_stand_for(amount, kind):
        raise _not_an_amount_error(text, kind)
    return amount.value


def _can_stand_for(amount: Amount, kind: str) -> bool:
    """Return whether an amount is acceptable where this kind is expected.

    A number with no unit can stand for any kind except a percentage, because `5` might mean either 5% or 500%. Zero
    has no such ambiguity.
    """
    if amount.kind == kind:
        return True
    if amount.kind != "number":
        return False
    return kind != "percentage" or amount.value == 0


def _not_an_amount_error(text: str, kind: str) -> RuleproofError:
    """Build the error for text that is not an amount of this kind, with advice on how to write one."""
    has_comma_between_digits = re.fullmatch(r"\S*[0-9],[0-9]+\S*", text.strip())
    if has_comma_between_digits:
        help = "use a point for decimals, and commas only between thousands"
    else:
        help = f"write it like `{_SAMPLE_BY_KIND.get(kind, _DEFAULT_SAMPLE)}`"
    return error("value", f"`{text}` is not a {kind}", help=help)


def _read_unbounded_time(text: str) -> Fraction:
    """Read a time as seconds after midnight, allowing one outside the day such as `25:00:00` or `-00:30:00`.

    A time that a rule computes does not wrap around at midnight, so an example or a log may state such a time.
    """
    match = _TIME_OUTSIDE_THE_DAY.fullmatch(text.strip())
    if not match:
        return read_time(text)
    within_hour = read_time(f"0:{match['minutes_and_seconds']}")
    seconds = int(match["hours"]) * _SECONDS_PER_HOUR + within_hour
    return -seconds if match["minus"] else seconds


def _read_date_and_time(text: str) -> Fraction:
    """Read a date and time, such as `2024-01-12 09:45:00`, as seconds. An offset from UTC is refused.

    A time with no date is accepted too, because that is how times appear in a run whose events have no dates.
    """
    parts = split_date_and_time(text)
    if parts:
        date_text, time_text, utc_offset = parts
        if not utc_offset:
            day_number = read_date(date_text).toordinal()
            return day_number * _SECONDS_PER_DAY + read_time(time_text)
    elif ":" in text:
        return _read_unbounded_time(text)
    help = "write it as `2024-01-12 09:45:00`, in the rule's time zone and with no offset from UTC"
    raise error("value", f"`{text}` is not a date and time", help=help)


def to_held_number(numeric: Numeric, value: Fraction) -> int:
    """Convert an exact amount into the integer that holds it: $1.50 becomes 15000 if the type has four places.

    Raise an error if the amount is not a multiple of the type's step, or is outside the type's bounds.
    """
    # A remainder means that the amount has more decimal places than the type.
    count, remainder = divmod(value.numerator * numeric.scale, value.denominator)
    if remainder != 0 or count % numeric.step != 0:
        complaint = f"is not in steps of {format_step(numeric)}"
    elif numeric.low is not None and count < numeric.low:
        minimum = to_user_value(numeric, numeric.low)
        complaint = f"is below the allowed minimum of {format_value(minimum)}"
    elif numeric.high is not None and count > numeric.high:
        maximum = to_user_value(numeric, numeric.high)
        complaint = f"is above the allowed maximum of {format_value(maximum)}"
    else:
        return count
    refused_value = exact_to_user_value(numeric.kind, value)
    raise error("value", f"{format_value(refused_value)} {complaint}")


def _to_text(supplied: object) -> str:
    """Return a single value as text, so that Python objects and YAML go through the same readers.

    Raise an error for anything that is not a single value, such as a list.
    """
    if isinstance(supplied, Scalar):
        return supplied.text
    # The size is checked first because `str()` refuses a huge int.
    if isinstance(supplied, int) and abs(supplied) >= 10**limits.NUMBER_DIGITS:
        raise too_many_digits_error()
    if isinstance(supplied, datetime.timedelta):
        microseconds = supplied // datetime.timedelta(microseconds=1)
        return f"{microseconds} microseconds"
    if isinstance(supplied, str | int | float | Decimal | datetime.date | datetime.time):
        return str(supplied)
    raise error("shape", "a single value is needed here")


def is_null(value_type: Type, supplied: object) -> bool:
    """Return whether a supplied value means "no value", as Python's None and the word `none` do.

    The words `null` and `~` mean the same. But where the type is text, any of the three could be the text itself.
    There a word means no value only if it has no quotes around it, and an ordinary Python string counts as quoted.
    """
    if supplied is None:
        return True
    if not isinstance(supplied, Scalar | str):
        return False
    text = _to_text(supplied)
    word = clean_text(text)
    if without_none(value_type) != TEXT:
        return word.lower() in NULL_WORDS

    is_quoted = supplied.quoted if isinstance(supplied, Scalar) else not isinstance(supplied, Unquoted)
    # Cleaning removes curly quotes, among other things, so a word that it changed is treated as quoted too.
    was_changed_by_cleaning = word != text.strip()
    if is_quoted or was_changed_by_cleaning:
        return False
    if isinstance(value_type, Maybe):
        return word.lower() in NULL_WORDS
    # Text that is not optional may be the word "none". Only YAML's own words for null mean no value.
    return word in _YAML_NULL_WORDS


@lru_cache(maxsize=50_000)
def _read_scalar_cached(value_type: Type, text: str, quoted: bool) -> Raw:
    """Read the text of a YAML scalar as a value of this type, and cache it, because files repeat their values.

    The scalar's place is left out, so that the same text in different places shares one cache entry.
    """
    scalar = Scalar(_NO_SOURCE, start=0, end=0, text=text, quoted=quoted)
    return _read_by_type(value_type, scalar)


def _read_by_type(value_type: Type, supplied: object) -> Raw:
    """Read a supplied value with the reader for its type, after dealing with `none` and with blank text."""
    if is_null(value_type, supplied):
        return _read_null(value_type)
    if isinstance(supplied, Scalar | str) and not _to_text(supplied).strip():
        raise error("missing", "the value is blank", help="give a value, write `none`, or leave it out")

    inner_type = without_none(value_type)
    match inner_type:
        case Numeric(kind):
            return to_held_number(inner_type, read_exact(kind, supplied))
        case Record():
            return _read_record_in_any_form(inner_type, supplied)
        case ListOf():
            return _read_list(inner_type, supplied)
        case Choice():
            return _read_choice(inner_type, _to_text(supplied))
    if inner_type == YES_NO:
        return _read_yes_or_no(_to_text(supplied))
    return clean_text(_to_text(supplied))


def _read_null(value_type: Type) -> str | None:
    """Return what `none` means for this type, or raise an error if the type must have a value.

    It means None for an optional type, except that a choice with an option named `none` takes that option.
    """
    inner_type = without_none(value_type)
    if isinstance(inner_type, Choice):
        option_named_none = inner_type.find("none")
        if option_named_none:
            return option_named_none
    if isinstance(value_type, Maybe):
        return None
    help = "write `[]` for an empty list" if isinstance(value_type, ListOf) else None
    raise error("value", f"the value cannot be none: it must be {value_type}", help=help)


def _read_choice(choice: Choice, text: str) -> str:
    """Return the option that the text names, spelled as the rule declares it."""
    option = choice.find(clean_text(text))
    if not option:
        raise error(
            "value", f"`{text}` is not one of the allowed choices", help=suggest(text, choice.options)
        )
    return option


def _read_yes_or_no(text: str) -> bool:
    """Read `yes` or `no`, or another common spelling such as `true`, `N` or `1`."""
    word = clean_text(text).lower()
    if word in _YES_WORDS:
        return True
    if word in _NO_WORDS:
        return False
    raise error("value", f"`{text}` is not yes or no")


def _read_record_in_any_form(record: Record, supplied: object) -> tuple[Raw, ...]:
    """Read a record from a mapping of its fields, or from the short form `200 at $1.45`."""
    entries = given_values(supplied)
    if entries is None and isinstance(supplied, Scalar | str):
        entries = _split_size_at_price(record, _to_text(supplied))
    if entries is not None:
        return read_record(record, entries)

    sample_fields = ", ".join(f"{name}: ..." for name in record.names)
    help = f"write `{{{sample_fields}}}`"
    if isinstance(supplied, str):
        # A plain string usually comes from the command line, where a mapping cannot be written.
        help += " in a YAML or JSON file, and pass that file to `eval` with --input"
    raise error("shape", f"this should be {record}", help=help)


def _split_size_at_price(record: Record, text: str) -> dict[str, GivenValue] | None:
    """Split text such as `200 at $1.45` or `200@1.45` into the record's quantity field and price field.

    Return None if the text has another form, or if the record does not have exactly one field of each of those kinds.
    """
    match = _SIZE_AT_PRICE.fullmatch(clean_text(text))
    size_position = record.position_of_only("quantity")
    price_position = record.position_of_only("price")
    if not match or size_position is None or price_position is None:
        return None
    names = record.names
    return {
        names[size_position]: GivenValue(match["size"]),
        names[price_position]: GivenValue(match["price"]),
    }


def _read_list(list_type: ListOf, supplied: object) -> Items:
    """Read each item of a list, and check the list's length and any order that its type requires."""
    items = _split_into_items(supplied)
    if len(items) > limits.LIST_ITEMS:
        raise error("limit", f"a list has more than {limits.LIST_ITEMS:,} items")
    values = held_list(read_value(list_type.item, item) for item in items)
    if list_type.order and isinstance(list_type.item, Record):
        _check_sort_order(values, list_type.item, list_type.order)
    return values


def _split_into_items(supplied: object) -> Collection[object]:
    """Return the items of a list, without reading them as values yet. Raise an error if it is not a list.

    It may be a YAML list, a Python list or tuple, or text such as `a; b; c`. The text `empty` or `[]` has no items.
    """
    if isinstance(supplied, YamlList):
        return supplied.items
    if isinstance(supplied, list | tuple):
        return supplied
    if isinstance(supplied, Scalar | str):
        text = clean_text(_to_text(supplied))
        if text.lower() in ("empty", "[]"):
            return []
        return text.split(";")
    raise error("shape", "this should be a list", help="put it in square brackets")


def _check_sort_order(rows: Items, record: Record, order: SortOrder) -> None:
    """Raise an error unless a list of records is in the declared order, such as `highest price first`."""
    keys = [row[order.position] for row in rows]  # each row is a tuple of the record's fields
    if order.descending:
        is_sorted = all(earlier >= later for earlier, later in pairwise(keys))
    else:
        is_sorted = all(earlier <= later for earlier, later in pairwise(keys))
    if not is_sorted:
        extreme = "highest" if order.descending else "lowest"
        raise error(
            "value", f"the list must be sorted with the {extreme} {record.names[order.position]} first"
        )
