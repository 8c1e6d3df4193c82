"""Converts held values into user values, and writes user values as JSON or text.

A held value is the form that is used for calculation, such as the integer 15000 for $1.50 with four decimal places.
A user value is the form that results contain, such as `Decimal("1.50")`.
"""

import datetime
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any

from ...support.diagnostics import error
from ..ir.types import (
    DAY,
    FIRST_DATED,
    TEXT,
    Choice,
    ListOf,
    Maybe,
    Numeric,
    Raw,
    Record,
    Type,
    is_count,
    step_kind,
    without_none,
)
from .clock import ClockTime
from .lists import MAX_SHORT_LIST_ITEMS
from .literals import NANOSECONDS_PER_SECOND

# A value as users see it: None, a bool, int, str, Decimal, Fraction or date, or a list or dict of those.
Value = Any

# How many items an abridged list shows. A long list (more than MAX_SHORT_LIST_ITEMS items) shows fewer.
ITEMS_SHOWN = 12
_ITEMS_SHOWN_OF_LONG_LIST = 3

# An amount that needs more decimal places than this is treated as if its decimals never ended.
_MAX_EXACT_PLACES = 300
# Such an amount is rounded to this many places in JSON and in text, plus one for each of its leading zeros.
_RATIO_PLACES_IN_JSON = 12
_RATIO_PLACES_IN_TEXT = 6
_MAX_LEADING_ZEROS = 30

_NANOSECOND_PLACES = 9


class Price(Decimal):
    """An amount in dollars."""

    __slots__ = ()


class Percentage(Decimal):
    """A percentage, stored as a proportion: 50% is 0.5."""

    __slots__ = ()


class Seconds(Decimal):
    """A duration in seconds."""

    __slots__ = ()


class TimeOfDay(Seconds):
    """A number of seconds since midnight, which `format_value` writes like 9:45:00."""

    __slots__ = ()


class Timestamp(Seconds):
    """A date and time in the rule's time zone, stored as seconds. `str()` writes it like 2024-01-12 09:45:00."""

    __slots__ = ()

    def __str__(self) -> str:
        nanoseconds = _to_nanoseconds(self)
        if nanoseconds < FIRST_DATED:
            # The time comes from a run whose events have no dates, so there is no date to show.
            return _format_clock_time(nanoseconds, _NANOSECOND_PLACES)
        day_number, since_midnight = divmod(nanoseconds, DAY)
        date = _number_to_user_value("date", day_number, 0)
        return f"{date} {_format_clock_time(since_midnight, _NANOSECOND_PLACES)}"

    def __reduce__(self) -> tuple[Any, ...]:
        # Decimal pickles itself through `str()`, which for this class does not give a number.
        return Timestamp, (Decimal.__str__(self),)


class Ratio(Fraction):
    """An exact amount whose decimals never end, such as a third of a dollar. It is rounded only for display."""

    kind = "number"

    def rounded(self, places: int) -> Value:
        """Return this amount rounded to `places` decimal places, as a user value of its kind.

        A small amount gets extra places for its leading zeros, so that it keeps about `places` significant digits.
        """
        # An amount has about as many leading zeros as its reciprocal has digits: 1/3000 is 0.000333...
        reciprocal = self.denominator // abs(self.numerator)
        leading_zeros = reciprocal.bit_length() * 3 // 10  # ten bits make about three decimal digits
        extra_places = min(leading_zeros, _MAX_LEADING_ZEROS)
        return exact_to_user_value(self.kind, round(self, places + extra_places))

    def __reduce__(self) -> tuple[Any, ...]:
        # Fraction's own pickling would lose `kind`.
        return exact_to_user_value, (self.kind, Fraction(self))


class Abridged(list[Value]):
    """A list that is shortened for display: its first items, and then text such as "and 97 more"."""

    length: int  # how many items the whole list has


_DECIMAL_CLASS_BY_KIND = {"percentage": Percentage, "duration": Seconds, "date and time": Timestamp}


def decimal_text(count: int, places: int, least: int = 0) -> str:
    """Write `count / 10**places` as a decimal, dropping trailing zeros but keeping `least` decimal places.

    For example, `decimal_text(15000, 4)` is "1.5", and `decimal_text(15000, 4, least=2)` is "1.50".
    """
    sign = "-" if count < 0 else ""
    whole, fraction = divmod(abs(count), 10**places)
    decimals = str(fraction).zfill(places).rstrip("0")
    decimals = decimals.ljust(least, "0")
    if not decimals:
        return f"{sign}{whole}"
    return f"{sign}{whole}.{decimals}"


def exact_places(value: Fraction) -> int | None:
    """Return how many decimal places it takes to write a fraction exactly, or None if its decimals never end.

    The decimals end only if the denominator has no prime factors other than 2 and 5. So 1/8 gives 3, and 1/3 None.
    """
    remaining = value.denominator
    places = 0
    for factor in (2, 5):
        power = 0
        while remaining % factor == 0:
            remaining //= factor
            power += 1
        places = max(places, power)
    return places if remaining == 1 else None


def to_user_value(value_type: Type, raw: Raw, abridge: bool = False) -> Value:
    """Convert a held value into the value that users see, such as a Decimal for a price or a dict for a record.

    With `abridge`, each long list is cut down to its first few items.
    """
    if raw is None:
        return None
    match without_none(value_type):
        case Numeric(kind, places) if type(raw) is Fraction:
            return exact_to_user_value(kind, raw / 10**places)
        case Numeric("duration", places) if type(raw) is ClockTime and _keeps_pace_with_clock(raw, places):
            return TimeOfDay(decimal_text(int(raw), places))
        case Numeric(kind, places):
            return _number_to_user_value(kind, int(raw), places)
        case Record(_, fields):
            return {
                field.name: to_user_value(field.type, field_value, abridge)
                for field, field_value in zip(fields, raw, strict=True)
            }
        case ListOf(item_type) if abridge and len(raw) > MAX_SHORT_LIST_ITEMS:
            first_items = islice(raw, _ITEMS_SHOWN_OF_LONG_LIST)
            shown_items = [to_user_value(item_type, item, abridge=True) for item in first_items]
            return abridged(shown_items, len(raw))
        case ListOf(item_type):
            return [to_user_value(item_type, item, abridge) for item in raw]
    # A choice, a text and a yes/no are held just as users see them.
    return raw


def _keeps_pace_with_clock(time: ClockTime, places: int) -> bool:
    """Return whether a duration grows by one second each second, so that it is best shown as a time of day.

    That is true of `clock + 5 minutes`, but not of `2 * clock`. The duration is held in units of 10**-places seconds.
    """
    # `rate` is how many of those units the duration gains for each nanosecond on the clock.
    units_gained_per_second = time.rate * NANOSECONDS_PER_SECOND
    units_in_one_second: int = 10**places
    return units_gained_per_second == units_in_one_second


def abridged(items: list[Value], length: int) -> Abridged:
    """Shorten a list for display, to its first items followed by text such as "and 97 more".

    `length` is the length of the whole list, so `items` needs to contain only the start of it.
    """
    shown_count = _ITEMS_SHOWN_OF_LONG_LIST if length > MAX_SHORT_LIST_ITEMS else ITEMS_SHOWN
    shortened = Abridged(items[:shown_count])
    shortened.append(f"and {length - shown_count:,} more")
    shortened.length = length
    return shortened


def exact_to_user_value(kind: str, value: Fraction) -> Value:
    """Convert an exact amount, in the base unit of its kind (such as dollars or seconds), into a user value.

    An amount that cannot be written exactly as a decimal becomes a `Ratio`.
    """
    places = exact_places(value)
    if places is None or places > _MAX_EXACT_PLACES:
        ratio = Ratio(value)
        ratio.kind = kind
        return ratio
    return _number_to_user_value(kind, int(value * 10**places), places)


@lru_cache(maxsize=10_000)
def _number_to_user_value(kind: str, count: int, places: int) -> Value:
    """Convert the number `count / 10**places` into the Python type that users see for its kind.

    For a date, `count` is its ordinal, and one outside the years 1 to 9999 is an error. For a month, it is the months
    since January of the year 0. The result is cached, because the same few prices and sizes come up again and again.
    """
    if kind == "price":
        return Price(decimal_text(count, places, least=2))
    if is_count(kind) and count % 10**places == 0:
        return count // 10**places
    if kind == "date":
        if not 1 <= count <= datetime.date.max.toordinal():
            raise error("limit", "a computed date falls outside the years 1 to 9999")
        return datetime.date.fromordinal(count)
    if kind == "month":
        year, months_after_january = divmod(count, 12)
        return f"{year:04}-{months_after_january + 1:02}"
    if kind == "time of day":
        return _format_clock_time(count, places)
    decimal_class = _DECIMAL_CLASS_BY_KIND.get(kind, Decimal)
    return decimal_class(decimal_text(count, places))


def _to_nanoseconds(seconds: Decimal) -> int:
    """Convert seconds to nanoseconds. It goes through Fraction because Decimal arithmetic may round."""
    return int(Fraction(seconds) * NANOSECONDS_PER_SECOND)


def _format_clock_time(count: int, places: int) -> str:
    """Write `count / 10**places` seconds after midnight like 09:45:00 or 09:45:00.25.

    The time does not wrap around at midnight, so it can be negative or later than 24:00:00.
    """
    one_second = 10**places
    total_minutes, within_minute = divmod(abs(count), 60 * one_second)
    hours, minutes = divmod(total_minutes, 60)
    seconds = decimal_text(within_minute, places)
    if within_minute < 10 * one_second:
        seconds = "0" + seconds
    sign = "-" if count < 0 else ""
    return f"{sign}{hours:02}:{minutes:02}:{seconds}"


_JSON_SCALAR_TYPES = frozenset((str, int, bool, type(None)))


def to_json_value(value: Value) -> Any:
    """Convert a user value into one that JSON can hold. Decimals and dates become strings, so no digit is lost."""
    # Most values need no conversion, and this test is much faster than the `match` below.
    if type(value) in _JSON_SCALAR_TYPES:
        return value
    match value:
        case Ratio():
            return to_json_value(value.rounded(_RATIO_PLACES_IN_JSON))
        case Timestamp():
            return str(value)
        case Percentage():
            percent = exact_to_user_value("number", Fraction(value) * 100)
            return f"{percent:f}%"
        case Decimal():
            return f"{value:f}"
        case datetime.date():
            return value.isoformat()
        case list() | tuple():
            return [to_json_value(item) for item in value]
        case Mapping():
            return {name: to_json_value(field_value) for name, field_value in value.items()}
    return value


def format_value(value: Value) -> str:
    """Write a user value the way that a rule author would, such as `$1.50`, `yes` or `2 seconds`."""
    match value:
        case None:
            return "none"
        case bool():
            return "yes" if value else "no"
        case Price():
            return f"${value:f}".replace("$-", "-$")
        case Ratio():
            return f"about {format_value(value.rounded(_RATIO_PLACES_IN_TEXT))}"
        case Timestamp():
            return str(value)
        case TimeOfDay():
            clock_time = _format_clock_time(_to_nanoseconds(value), _NANOSECOND_PLACES)
            return clock_time.removeprefix("0")
        case Seconds():
            unit = "second" if value == 1 else "seconds"
            return f"{value:f} {unit}"
        case list() | tuple():
            if not value:
                return "empty"
            return "[" + ", ".join(map(format_value, value)) + "]"
        case Mapping():
            return _format_record(value)
    return str(to_json_value(value))


def _format_record(record: Mapping[str, Value]) -> str:
    """Write a record like `{side = buy, size = 200}`, or like `200 at $1.45` if it is only a size and a price."""
    if len(record) == 2:
        sizes = [value for value in record.values() if type(value) is int]
        prices = [value for value in record.values() if isinstance(value, Price)]
        if sizes and prices:
            return f"{sizes[0]} at {format_value(prices[0])}"
    return "{" + format_fields(record) + "}"


def format_time(time: Decimal | None) -> str:
    """Write the time of an event for a table cell.

    A time of day or a date and time is written as such. Any other time is a bare number of seconds.
    """
    if time is None:
        return ""
    if isinstance(time, TimeOfDay | Timestamp):
        return format_value(time)
    return f"{time:f}"


def format_cell(value: Value) -> str | None:
    """Write a user value for a table cell, or return None if there is no value.

    Numbers are written as in JSON, without a dollar sign or a unit of time. A yes/no, a list or a record is written
    as in a rule.
    """
    if value is None:
        return None
    if isinstance(value, bool | list | dict):
        return format_value(value)
    return str(to_json_value(value))


def format_fields(values: Mapping[str, Value]) -> str:
    """Write named values like `side = buy, size = 200`."""
    return ", ".join(f"{name} = {format_value(value)}" for name, value in values.items())


def describe_type(value_type: Type) -> str:
    """Describe a type in words, with any bounds, step or sort order: `price from $0.01 in steps of $0.01`."""
    match value_type:
        case Maybe(inner_type):
            return f"{describe_type(inner_type)}, or none"
        case Choice(options):
            return " | ".join(options)
        case ListOf(Record() as record, order) if order:
            extreme = "highest" if order.descending else "lowest"
            return f"{value_type}, {extreme} {record.names[order.position]} first"
        case Numeric():
            return _describe_numeric_type(value_type)
    if value_type == TEXT:
        return "any text"
    return str(value_type)


# A step of 1 goes without saying for a quantity or a date, but not for these kinds.
_KINDS_THAT_ALWAYS_SHOW_STEP = ("price", "duration", "time of day", "date and time", "percentage")


def _describe_numeric_type(numeric: Numeric) -> str:
    """Describe a type of number, date or time in words: its kind, then its bounds, then its step."""
    phrases = [f"{numeric.kind}, as an exact ratio" if numeric.ratio else numeric.kind]
    if numeric.low is not None:
        minimum = to_user_value(numeric, numeric.low)
        phrases.append(f"from {format_value(minimum)}")
    if numeric.high is not None:
        maximum = to_user_value(numeric, numeric.high)
        phrases.append(f"up to {format_value(maximum)}")
    # The constant zero has a step of 0, and a ratio such as one third can lie between steps.
    has_step = numeric.step != 0 and not numeric.ratio
    steps_by_one = numeric.grain == 1
    if has_step and (not steps_by_one or numeric.kind in _KINDS_THAT_ALWAYS_SHOW_STEP):
        phrases.append(f"in steps of {format_step(numeric)}")
    return " ".join(phrases)


def format_step(numeric: Numeric) -> str:
    """Write the smallest difference that a numeric type allows between two values, such as `$0.01`."""
    step = exact_to_user_value(step_kind(numeric.kind), numeric.grain)
    return format_value(step)
