"""Works out the days on which each version of a rule is in force."""

import datetime
from itertools import zip_longest
from typing import NamedTuple

from ..language.yaml.rule_text import RuleText

_ONE_DAY = datetime.timedelta(days=1)


class DatedText(NamedTuple):
    """The full text of a version, with its last day in force. `last_day` is None if no end is known."""

    text: RuleText
    last_day: datetime.date | None


class DaysInForce(NamedTuple):
    """A range of days that includes both of its ends. An end that is not known is None."""

    first_day: datetime.date | None
    last_day: datetime.date | None


def is_within(day: datetime.date, first_day: datetime.date | None, last_day: datetime.date | None) -> bool:
    """Return whether a day is in a range that includes both ends. An end that is None sets no limit."""
    has_started = first_day is None or first_day <= day
    has_ended = last_day is not None and last_day < day
    return has_started and not has_ended


def with_last_days(texts: list[RuleText]) -> list[DatedText]:
    """Pair each version of one rule with its last day in force. The versions must come oldest first.

    A version ends on the `last_day` that its file states, or on the day before the next version takes effect,
    whichever is earlier.
    """
    dated_texts = []
    for text, next_text in zip_longest(texts, texts[1:]):
        possible_ends = []
        if text.last_day:
            possible_ends.append(text.last_day)
        if next_text and next_text.effective:
            possible_ends.append(next_text.effective - _ONE_DAY)
        dated_texts.append(DatedText(text, min(possible_ends, default=None)))
    return dated_texts


def days_of_change(texts: list[RuleText]) -> set[datetime.date]:
    """Return the days on which a rule changes: each version's first day, and the day after its last."""
    days = set()
    for text, last_day in with_last_days(texts):
        if text.effective:
            days.add(text.effective)
        # Python has no date for the day after December 31, 9999.
        if last_day and last_day < datetime.date.max:
            days.add(last_day + _ONE_DAY)
    return days


def split_period(period: DaysInForce, split_days: set[datetime.date]) -> list[DaysInForce]:
    """Split a range of days so that a new range starts on each of `split_days` that falls inside it.

    For example, January 1 to 31, split at January 10, gives January 1 to 9 and January 10 to 31.
    """
    start = period.first_day or datetime.date.min
    end = period.last_day or datetime.date.max
    parts = []
    first_day = period.first_day
    for day in sorted(split_days):
        if start < day <= end:
            parts.append(DaysInForce(first_day, day - _ONE_DAY))
            first_day = day
    parts.append(DaysInForce(first_day, period.last_day))
    return parts
