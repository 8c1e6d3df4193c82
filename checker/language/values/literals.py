"""Reads numbers, dates and times, as people write them, into exact values.

These functions see only text, so their errors have no place in a file. The caller adds the place.
"""

import datetime
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...support import limits
from ...support.diagnostics import RuleproofError, error
from ...support.encodings import normalize_text

NANOSECONDS_PER_SECOND = 10**9

MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)

_OPENING_CURLY_QUOTES = "“‘„"
_CLOSING_CURLY_QUOTES = "”’“"

_AMOUNT = re.compile(
    r"""
    (?P<sign>[-+]?) \s* (?P<dollar>\$?) \s* (?P<late_sign>-?)   # both -$5 and $-5 are read
    (?P<whole> [1-9][0-9]{0,2}(?:,[0-9]{3})+ | [0-9]* )         # 1,000 or 1000
    (?: \. (?P<fraction>[0-9]*) )?
    (?: e (?P<exponent>[-+]?[0-9]{1,2}) )?
    \s* (?P<unit> % | [a-zµ]* | (?:\w+\s){1,2}days? )           # %, ms or settlement days
    """,
    re.VERBOSE,
)
# Text that is longer than this is not worth matching against `_AMOUNT`.
_MAX_AMOUNT_LENGTH = 4 * limits.NUMBER_DIGITS
_TOO_MANY_DIGITS = f"[0-9]{{{limits.NUMBER_DIGITS + 1}}}"  # rarely needed, so it is not compiled at import

_TIME = re.compile(
    r"""
    (?P<hour>[0-9]{1,2})
    (?: : (?P<minute>[0-9]{2}) (?: : (?P<second>[0-9]{2}) (?: \. (?P<fraction>[0-9]{1,9}) )? )? )?
    \s* (?: (?P<half_of_day>[ap]) \.?m\.? )?
    """,
    re.VERBOSE,
)
_DATE_AND_TIME = re.compile(
    r"(?P<date>.{6,30}?[0-9])"
    r"(?:T|,? +(?:at +)?)"
    r"(?P<time>[0-9]{1,2}:[0-9:.]+(?: *[ap]\.?m\.?)?)"
    r" *(?P<offset>Z|UTC|[-+][0-9]{2}:?[0-9]{2})?",
    re.IGNORECASE,
)
_DATE_PATTERNS = (
    # 2014-12-17, 2014/12/17 or 2014.12.17. A time of midnight may follow, as spreadsheets write it.
    re.compile(
        r"(?P<year>[0-9]{4})(?P<separator>[-/.])(?P<month>[0-9]{1,2})(?P=separator)(?P<day>[0-9]{1,2})"
        r"(?:[ t]00:00(?::00)?)?"
    ),
    # 20141217
    re.compile(r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})"),
    # 12/17/2014 or 12-17-2014
    re.compile(
        r"(?P<month>[0-9]{1,2})(?P<separator>[-/])(?P<day>[0-9]{1,2})(?P=separator)(?P<year>[0-9]{4})"
    ),
    # december 17, 2014 or dec. 17th 2014
    re.compile(r"(?P<month>[a-z]{3,9})\.? (?P<day>[0-9]{1,2})(?:st|nd|rd|th)?,? (?P<year>[0-9]{4})"),
    # 17 december 2014, 17-dec-2014 or 17dec2014
    re.compile(r"(?P<day>[0-9]{1,2})[- ]?(?P<month>[a-z]{3,9})\.?,?[- ]?(?P<year>[0-9]{4})"),
)
# Few rules use months, so these are not compiled at import.
_MONTH_PATTERNS = (
    # 2014-12 or 2014/12
    r"(?P<year>[0-9]{4})[-/](?P<month>[0-9]{1,2})",
    # 12/2014 or december 2014
    r"(?P<month>[0-9]{1,2}|[a-z]{3,9})\.?,?[-/ ](?P<year>[0-9]{4})",
)


class _Unit(NamedTuple):
    """The meaning of a unit: the kind of amount that it marks, and its size in the base unit of that kind.

    The size is `multiple / 10**places`. So an hour has a multiple of 3600, and a millisecond has 3 places.
    """

    kind: str
    multiple: int = 1
    places: int = 0


_UNIT_SPELLINGS = {
    _Unit("number"): [""],
    _Unit("percentage", places=2): ["%"],
    _Unit("quantity"): ["contract", "contracts", "share", "shares"],
    _Unit("number of days"): ["day", "days", "calendar day", "calendar days"],
    _Unit("number of days", multiple=7): ["week", "weeks"],
    _Unit("number of months"): ["month", "months"],
    _Unit("number of months", multiple=12): ["year", "years"],
    _Unit("duration", places=9): ["ns", "nanosecond", "nanoseconds"],
    _Unit("duration", places=6): ["us", "µs", "microsecond", "microseconds"],
    _Unit("duration", places=3): ["ms", "millisecond", "milliseconds"],
    _Unit("duration"): ["s", "sec", "second", "seconds"],
    _Unit("duration", multiple=60): ["min", "minute", "minutes"],
    _Unit("duration", multiple=3600): ["h", "hour", "hours"],
}
_UNIT_BY_SPELLING = {spelling: unit for unit, spellings in _UNIT_SPELLINGS.items() for spelling in spellings}


class Amount(NamedTuple):
    """A number that has been read from text. For example, "1.50%" gives `Amount(3/200, "percentage", 4)`.

    Attributes:
        value: The exact value, in the base unit of its kind, such as dollars or seconds.
        kind: The kind that its dollar sign or unit shows it to be, or "number" if it has neither.
        places: The number of decimal places to which it was written, counted in the base unit.
    """

    value: Fraction
    kind: str
    places: int


def clean_text(text: str) -> str:
    """Strip the spaces and any curly quotes around text, and make pasted dashes, quotes and spaces plain.

    YAML removes straight quotes itself, but it does not recognize the curly ones that word processors type.
    """
    text = text.strip()
    if len(text) > 1 and text[0] in _OPENING_CURLY_QUOTES and text[-1] in _CLOSING_CURLY_QUOTES:
        text = text[1:-1].strip()
    return normalize_text(text)


def _simplify_for_matching(text: str) -> str:
    """Return text cleaned, in lowercase and with single spaces, which is the form that the patterns expect."""
    words = clean_text(text).lower().split()
    return " ".join(words)


def _find_unit(spelling: str) -> _Unit | None:
    """Return the unit that is spelled this way, or None if there is none.

    Any word before `days` is taken as the name of a calendar, as in `settlement days` or `nyse business days`.
    """
    if spelling in _UNIT_BY_SPELLING:
        return _UNIT_BY_SPELLING[spelling]
    match = re.fullmatch(r"(?P<calendar>[^\W\d]\w*)(?: business)? days?", spelling)
    if match:
        return _Unit(f"number of {match['calendar']} days")
    return None


def too_many_digits_error() -> RuleproofError:
    """Build the error for a number that has more digits than ruleproof accepts."""
    return error("limit", f"a number has more than {limits.NUMBER_DIGITS} digits")


@lru_cache(maxsize=10_000)
def read_amount(text: str) -> Amount | None:
    """Read a number with any sign and unit, such as `-$1.50`, `50%` or `1,000 shares`.

    Return None if the text is not a number. Raise an error if it is a number with too many digits.
    """
    # Very long text is not a number. But if it has a long run of digits, go on, to give the error about that.
    if len(text) > _MAX_AMOUNT_LENGTH and not re.search(_TOO_MANY_DIGITS, text):
        return None
    match = _AMOUNT.fullmatch(_simplify_for_matching(text))
    if not match:
        return None

    unit = _find_unit(match["unit"])
    decimals = match["fraction"] or ""
    digits = match["whole"].replace(",", "") + decimals
    has_two_signs = match["sign"] and match["late_sign"]
    has_two_units = match["dollar"] and match["unit"]
    if unit is None or not digits or has_two_signs or has_two_units:
        return None
    exponent = int(match["exponent"] or 0)
    if len(digits) + abs(exponent) > limits.NUMBER_DIGITS:
        raise too_many_digits_error()

    # `digits` has no decimal point, so work out where it goes. For "1.5 ms" that is 15 with 1 + 3 places: 0.0015.
    places = len(decimals) + unit.places - exponent
    value = int(digits) * unit.multiple * Fraction(10) ** -places
    if "-" in (match["sign"], match["late_sign"]):
        value = -value
    kind = "price" if match["dollar"] else unit.kind
    return Amount(value, kind, max(places, 0))


def read_time(text: str) -> Fraction:
    """Read a time of day, such as `9:30` or `4:15 p.m.`, as seconds after midnight."""
    return Fraction(read_nanoseconds(text), NANOSECONDS_PER_SECOND)


def read_nanoseconds(text: str) -> int:
    """Read a time of day, such as `9:30` or `4:15 p.m.`, as nanoseconds after midnight."""
    match = _TIME.fullmatch(clean_text(text).lower())
    if not match:
        raise _not_a_time_error(text)
    hour_text, minute_text, second_text, decimals, half_of_day = match.groups(default="")
    if not minute_text and not half_of_day:
        # `9:00` and `9 a.m.` are times, but `9` alone is only a number.
        raise _not_a_time_error(text)

    hour = int(hour_text)
    minute = int(minute_text or 0)
    second = int(second_text or 0)
    if half_of_day:
        if not 1 <= hour <= 12:
            raise _not_a_time_error(text)
        hour %= 12  # 12 a.m. is midnight, and 12 p.m. is noon
        if half_of_day == "p":
            hour += 12
    if hour >= 24 or minute >= 60 or second >= 60:
        raise _not_a_time_error(text)

    whole_seconds = hour * 3600 + minute * 60 + second
    nanoseconds = int(decimals.ljust(9, "0"))  # ".25" is 250,000,000 nanoseconds
    return whole_seconds * NANOSECONDS_PER_SECOND + nanoseconds


def _not_a_time_error(text: str) -> RuleproofError:
    """Build the error for text that cannot be read as a time of day."""
    help = "write it as `9:30`, `16:15:00` or `4:15 p.m.`"
    return error("value", f"`{text}` is not a time of day", help=help)


def _read_month_number(word: str) -> int:
    """Return the number of a month that is written as digits, a name or an abbreviation: "dec" gives 12.

    An unknown name gives 0, and digits are not checked. So the caller must check that the result is from 1 to 12.
    """
    if word.isdigit():
        return int(word)
    for number, name in enumerate(MONTHS, start=1):
        if name.startswith(word):
            return number
    return 0


def split_date_and_time(text: str) -> tuple[str, str, str] | None:
    """Split a date and time into the text of its date, its time and its offset from UTC ("" if it has none).

    For example, "2024-01-12T09:45Z" gives ("2024-01-12", "09:45", "Z"). Text of any other form gives None. The
    parts are not checked: `read_date` and `read_time` do that.
    """
    match = _DATE_AND_TIME.fullmatch(clean_text(text))
    if not match:
        return None
    return match["date"], match["time"], match["offset"] or ""


@lru_cache(maxsize=1_000)
def read_date(text: str) -> datetime.date:
    """Read a date, such as `2014-12-17`, `12/17/2014` or `December 17, 2014`.

    In a date that is all numbers the month comes before the day, so `1/2/2014` is January 2.
    """
    simplified = _simplify_for_matching(text)
    for pattern in _DATE_PATTERNS:
        match = pattern.fullmatch(simplified)
        if not match:
            continue
        month = _read_month_number(match["month"])
        try:
            return datetime.date(int(match["year"]), month, int(match["day"]))
        except ValueError:
            break  # it has the form of a date, but there is no such day
    help = "write it as `2014-12-17`, `12/17/2014` (month first) or `December 17, 2014`"
    raise error("value", f"`{text}` is not a date", help=help)


def read_month(text: str) -> int:
    """Read a month, such as `2014-12` or `December 2014`, as the number of months since January of the year 0."""
    simplified = _simplify_for_matching(text)
    for pattern in _MONTH_PATTERNS:
        match = re.fullmatch(pattern, simplified)
        if not match:
            continue
        month = _read_month_number(match["month"])
        if 1 <= month <= 12:
            return 12 * int(match["year"]) + month - 1
    raise error("value", f"`{text}` is not a month", help="write it as `2014-12` or `December 2014`")
