"""The types of the rule language, and the form in which the back ends store, or "hold", a value of each.

Every numeric value, dates and times included, is held as an integer with a fixed number of decimal places.
A price of $1.25 with four places is held as 12500. The places are fixed when the rule is loaded, so all
arithmetic is exact. A ratio, such as one third, is held as a Fraction on the same scale.

A choice or a text is held as a `str`, a record as a tuple, a list as a sequence, and `none` as `None`.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, Final

Raw = Any  # a value in the form in which the back ends hold it
NO_DEFAULT: Final = ...  # None cannot mark this, because `none` is a possible default

# Any hyphen but a minus sign. A minus sign comes before a digit, and not straight after a word.
_WORD_HYPHEN = re.compile(r"-(?![0-9])|(?<=\w)-")


@dataclass(frozen=True)
class Numeric:
    """The type of a number, an amount, a date or a time.

    A value is held as a whole number of units of `10**-places`, and `step`, `low` and `high` are in those units
    too. So a price with four places that moves in cents has a step of 100.
    """

    kind: str  # what it measures, such as "price" or "number of days"
    places: int
    step: int = 1  # every value is a multiple of this; the constant zero has a step of 0
    bare: bool = False  # it is written with no dollar sign or unit, so it may stand for a price or a quantity
    low: int | None = None  # the lowest value that an input may have
    high: int | None = None  # the highest value that an input may have
    ratio: bool = False  # it may lie between two steps, as one third does
    also: tuple[str, ...] = ()  # other kinds that it may stand for, as a quotient may for a percentage

    @property
    def scale(self) -> int:
        """How many held units make one whole, such as one dollar."""
        return int(10**self.places)

    @property
    def grain(self) -> Fraction:
        """The step as a real amount instead of in held units. For a price in cents it is 1/100, whatever the places."""
        return Fraction(self.step, self.scale)

    def __str__(self) -> str:
        return f"a {self.kind}"


@dataclass(frozen=True)
class PlainType:
    """A type that is fully described by its name, such as text or yes/no."""

    name: str

    def __str__(self) -> str:
        return self.name


@lru_cache(maxsize=10_000)
def option_key(word: str) -> str:
    """Return the standard spelling of an option, so that "Sell Short" and "sell-short" both give "sell_short"."""
    spaced = _WORD_HYPHEN.sub(" ", word.lower())
    return "_".join(spaced.split())


@lru_cache(maxsize=1_000)
def _options_by_key(options: tuple[str, ...]) -> dict[str, str]:
    """Index options by their standard spelling. If two are spelled alike, the first one wins."""
    by_key: dict[str, str] = {}
    for option in options:
        by_key.setdefault(option_key(option), option)
    return by_key


@dataclass(frozen=True)
class Choice:
    """A type whose values are a fixed set of named options, such as `buy | sell`."""

    options: tuple[str, ...]

    def find(self, word: str) -> str | None:
        """Return the option that a word names, ignoring letter case and separators, or None if there is none."""
        return _options_by_key(self.options).get(option_key(word))

    def __str__(self) -> str:
        return "a choice of " + " | ".join(self.options)


@dataclass(frozen=True)
class Field:
    """An input, or a field of a record, an event or an action."""

    name: str
    type: "Type"
    default: Raw = NO_DEFAULT


@dataclass(frozen=True)
class Record:
    """A type with named fields. Events and actions are records too."""

    name: str = field(compare=False)  # empty for a record that the rule does not declare
    fields: tuple[Field, ...]

    @property
    def names(self) -> list[str]:
        """The fields' names, in order."""
        return [member.name for member in self.fields]

    def position_of_only(self, kind: str) -> int | None:
        """Return the position of the only field of this kind, such as "price", or None if there are none or several."""
        positions = []
        for position, member in enumerate(self.fields):
            if isinstance(member.type, Numeric) and member.type.kind == kind:
                positions.append(position)
        return positions[0] if len(positions) == 1 else None

    def __str__(self) -> str:
        if self.name:
            return f"a `{self.name}` record"
        return f"a record of {', '.join(self.names)}"


@dataclass(frozen=True)
class SortOrder:
    """The order that a list of records must be in when it is read: sorted by the field at `position`."""

    position: int
    descending: bool


@dataclass(frozen=True)
class ListOf:
    """The type of a list."""

    item: "Type"
    order: SortOrder | None = None

    def __str__(self) -> str:
        if isinstance(self.item, Record) and self.item.name:
            return f"a list of `{self.item.name}`"
        return "a list"


@dataclass(frozen=True)
class Maybe:
    """The type of an optional value, which may be none."""

    inner: "Type"

    def __str__(self) -> str:
        if self.inner == NEVER:
            return "`none`"
        return f"{self.inner} or none"


Type = Numeric | PlainType | Choice | Record | ListOf | Maybe

YES_NO: Final = PlainType("yes/no")
TEXT: Final = PlainType("text")
# The type of an expression that never has a value. It fits wherever a value of any type is wanted.
NEVER: Final = PlainType("undecided")
NONE: Final = Maybe(NEVER)  # the type of `none` itself
EMPTY: Final = ListOf(NEVER)  # the type of the empty list

DAY: Final = 86_400 * 10**9  # in nanoseconds
_LAST_DATE = 3_652_059  # the ordinal of December 31, 9999
# The start of January 1, 1000. Any earlier date and time belongs to a run whose events have times but no dates.
FIRST_DATED: Final = 364_878 * DAY

# The type that each kind's name declares, when the rule gives no step or bounds.
NUMERIC_KINDS: Final = {
    "price": Numeric("price", 4),
    "quantity": Numeric("quantity", 0),
    "percentage": Numeric("percentage", 6),
    "number": Numeric("number", 6),
    "duration": Numeric("duration", 9),
    "time of day": Numeric("time of day", 9, low=0, high=DAY - 1),
    "date": Numeric("date", 0, low=1, high=_LAST_DATE),
    "date and time": Numeric("date and time", 9, low=FIRST_DATED, high=(_LAST_DATE + 1) * DAY - 1),
    "month": Numeric("month", 0, low=12, high=9999 * 12 + 11),
    "days": Numeric("number of days", 0),
    "months": Numeric("number of months", 0),
}
# The kinds that are points in time. They have no zero, so they cannot be summed or multiplied.
POINTS: Final = ("time of day", "date", "date and time", "month")
# The type of a timeline's `clock`, which is the time since midnight.
CLOCK: Final = NUMERIC_KINDS["duration"]
# A date and time on the rule's own wall clock. It is held as the date's ordinal times DAY, plus the time of day.
MOMENT: Final = NUMERIC_KINDS["date and time"]


def is_count(kind: str) -> bool:
    """Return whether a kind counts whole things, such as contracts, months or business days."""
    # A product has a kind such as "quantity times quantity". Days and months have one such as "number of days".
    units = kind.split(" times ")
    if all(unit == "quantity" for unit in units):
        return True
    return len(units) == 1 and kind.startswith("number of ")


def step_kind(kind: str) -> str:
    """Return the kind that a step of this kind is measured in. A time steps by a duration, and a price by a price."""
    if kind in ("time of day", "date and time"):
        return "duration"
    return kind


def scalar_types(value_type: Type) -> list[Type]:
    """Return the types of all the single values inside a type, looking through records, lists and `optional`."""
    inner = without_none(value_type)
    if isinstance(inner, ListOf):
        return scalar_types(inner.item)
    if isinstance(inner, Record):
        scalars = []
        for member in inner.fields:
            scalars.extend(scalar_types(member.type))
        return scalars
    return [inner]


def without_none(value_type: Type) -> Type:
    """Return the type without its `optional`, if it has one."""
    if isinstance(value_type, Maybe):
        return value_type.inner
    return value_type


def optional(value_type: Type) -> Maybe:
    """Return the type with none allowed."""
    if isinstance(value_type, Maybe):
        return value_type
    return Maybe(value_type)


def loosened(value_type: Type, choices: Iterable[Choice]) -> Type:
    """Return a wider type for reading a result that an example or a log reports, which may be a wrong one.

    A wrong result must still be read, so that it can be reported as wrong. So the new type drops a number's step
    and bounds, and adds to a choice the options of every related choice. `choices` are all the choices
    that the rule declares. Two choices are related if they share an option. A list may be in any order.
    """
    match value_type:
        case Maybe(inner):
            # For an optional value, the word "none" means no value, and so cannot also be an option.
            choices_without_none = [_without_none_option(choice) for choice in choices]
            return Maybe(loosened(inner, choices_without_none))
        case Numeric():
            return replace(value_type, step=1, low=None, high=None)
        case Record(name, fields):
            loose_fields = [replace(member, type=loosened(member.type, choices)) for member in fields]
            return Record(name, tuple(loose_fields))
        case ListOf(item):
            return ListOf(loosened(item, choices))
        case Choice(options):
            allowed = list(options)
            for choice in choices:
                if not set(options).isdisjoint(choice.options):
                    allowed.extend(choice.options)
            return Choice(tuple(dict.fromkeys(allowed)))  # without repeats
    return value_type


def _without_none_option(choice: Choice) -> Choice:
    """Return the choice without any option that is called "none"."""
    return Choice(tuple(option for option in choice.options if option.lower() != "none"))


def is_ratio(value_type: Type) -> bool:
    """Return whether a value of this type may be held as a Fraction."""
    inner = without_none(value_type)
    return isinstance(inner, Numeric) and inner.ratio


def holds_list(value_type: Type) -> bool:
    """Return whether a type is a list, or a record with a list somewhere in it."""
    inner = without_none(value_type)
    if isinstance(inner, Record):
        return any(holds_list(member.type) for member in inner.fields)
    return isinstance(inner, ListOf)
