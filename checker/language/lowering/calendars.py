"""The calendars that a rule can name, each with its holidays and its hours."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from ...support.diagnostics import Place, error
from ...support.suggestions import quoted_list
from ..values.literals import read_nanoseconds
from ..yaml.calendar_text import CalendarText
from ..yaml.nodes import Scalar
from ..yaml.rule_text import DEFAULT_ZONE

FIRST_YEAR = 1990
LAST_YEAR = 2059
KNOWN_YEARS = f"business days are known only from {FIRST_YEAR} to {LAST_YEAR}"
# One more year is loaded at each end, since counting from a known date can look just past it.
_LOADED_YEARS = range(FIRST_YEAR - 1, LAST_YEAR + 2)
_CLOSING_TIME = re.compile(r"[0-9]{1,2}:[0-9]{2}\s*[ap]m", re.IGNORECASE)
_SATURDAY = 5


class _Holidays(NamedTuple):
    """A calendar's holidays, which are the days listed as `closed`, and the closing time of each half day."""

    closed: frozenset[datetime.date]
    closes_early: dict[datetime.date, int]


@dataclass(frozen=True, eq=False)
class Calendar:
    """One calendar, made from one or more files. Times are in nanoseconds since midnight.

    `texts` holds the files of the calendar that it is based on, and then its own. A later file overrides an
    earlier one.
    """

    name: str
    texts: tuple[CalendarText, ...]

    @property
    def zone(self) -> str:
        """The time zone that the calendar's hours are given in."""
        for text in reversed(self.texts):
            if text.time_zone:
                return text.time_zone
        return DEFAULT_ZONE

    @property
    def hours(self) -> tuple[int, int] | None:
        """The opening and closing times of a full day, or None if the calendar has no hours."""
        opening_times = [text.opens for text in self.texts if text.opens is not None]
        closing_times = [text.closes for text in self.texts if text.closes is not None]
        if not opening_times or not closing_times:
            return None
        return opening_times[-1], closing_times[-1]

    @cached_property
    def _holidays(self) -> _Holidays:
        """The holidays and half days that result from applying each file in turn."""
        closed: set[datetime.date] = set()
        closes_early: dict[datetime.date, int] = {}
        for text in self.texts:
            for code in text.holidays:
                published = _published_holidays(code)
                closed.update(published.closed)
                closes_early.update(published.closes_early)
            closed.update(text.closed)
            closed.difference_update(text.open)
            closes_early.update(text.closes_early)
        return _Holidays(frozenset(closed), closes_early)

    @property
    def closes_early(self) -> dict[datetime.date, int]:
        """The closing time of each half day."""
        return self._holidays.closes_early

    @cached_property
    def weekday_holidays(self) -> tuple[int, ...]:
        """The holidays that fall from Monday to Friday, in order, each as the number that `date.toordinal()` gives."""
        ordinals = [day.toordinal() for day in self._holidays.closed if day.weekday() < _SATURDAY]
        return tuple(sorted(ordinals))

    @cached_property
    def business_days_before_each_holiday(self) -> tuple[int, ...]:
        """The number of business days that come before each of `weekday_holidays`, counted from the year 1."""
        counts = []
        for holidays_so_far, ordinal in enumerate(self.weekday_holidays, start=1):
            # Day 1 is a Monday, so each full week has five weekdays. This holiday is a weekday, so all the days
            # left over are weekdays too. Both counts include this holiday, which therefore cancels out.
            weekdays_so_far = ordinal // 7 * 5 + ordinal % 7
            counts.append(weekdays_so_far - holidays_so_far)
        return tuple(counts)


def _published_holidays(code: Scalar) -> _Holidays:
    """Return the holidays for a market or country code in a calendar file, or raise an error at that code."""
    published = _look_up_holidays(code.text.upper())
    if published is None:
        help = "give a market's code, such as `XLON`, or a country's, such as `CA`"
        raise error("unknown-name", f"the `holidays` package has no calendar `{code.text}`", code.place, help)
    return published


@cache
def _look_up_holidays(code: str) -> _Holidays | None:
    """Look a code up in the `holidays` package. Return None if the package does not know it."""
    import holidays  # It is slow to load, and most rules need no calendar.

    is_market = len(code) > 2  # A country's code has two letters.
    look_up = holidays.financial_holidays if is_market else holidays.country_holidays
    try:
        closed = look_up(code, years=_LOADED_YEARS)
    except NotImplementedError:
        return None

    closes_early = {}
    if is_market and "half_day" in closed.supported_categories:
        half_days = look_up(code, years=_LOADED_YEARS, categories=["half_day"], language="en_US")
        # The package gives a half day's closing time only as part of its English label.
        for day, label in half_days.items():
            closing_time = _CLOSING_TIME.search(label)
            if closing_time:
                closes_early[day] = read_nanoseconds(closing_time[0])
    return _Holidays(frozenset(closed), closes_early)


class Calendars:
    """All the calendar files that are loaded. Several files with the same name make up one calendar."""

    def __init__(self, texts: Iterable[CalendarText]) -> None:
        self._texts: dict[str, list[CalendarText]] = defaultdict(list)
        for text in texts:
            self._texts[text.name.text.lower()].append(text)
        self._calendars: dict[str, Calendar] = {}

    def named(self, name: str, place: Place | None = None) -> Calendar:
        """Return the calendar with this name, or raise an error that lists the known ones."""
        key = name.lower()
        if key not in self._calendars:
            self._calendars[key] = Calendar(key, self._files_for(key, place, chain=()))
        return self._calendars[key]

    def check(self, text: CalendarText) -> None:
        """Raise an error if a calendar file has a mistake that shows only once all the files are loaded.

        The mistakes are a bad `based_on`, an unknown code under `holidays`, adding to a calendar that does not
        exist, and closing at or before the opening time.
        """
        name = text.name.text
        calendar = self.named(name)
        for code in text.holidays:
            _published_holidays(code)

        # A calendar needs one file with `holidays` or `based_on`. A file with neither only adds days or hours
        # to the calendar of the same name, so if there is no other, the name is probably misspelled.
        is_defined = any(file.holidays or file.based_on for file in calendar.texts)
        if not is_defined:
            others = quoted_list(sorted(self._texts.keys() - {name.lower()}))
            help = f"to add to a calendar, name one of {others}; for a new one, add `based_on`"
            raise error("unknown-name", f"there is no calendar `{name}` to add to", text.name.place, help)

        if calendar.hours:
            opens, closes = calendar.hours
            earliest_close = min([closes, *text.closes_early.values()])
            if earliest_close <= opens:
                message = f"`{calendar.name}` closes before it opens"
                raise error("value", message, text.name.place, "write 4 p.m. as `16:00`")

    def _files_for(self, key: str, place: Place | None, chain: tuple[str, ...]) -> tuple[CalendarText, ...]:
        """Return a calendar's files, after the files of the calendar that it is based on.

        `key` is the calendar's name in lowercase, and `chain` holds the calendars that led here through `based_on`.
        Raise an error at `place` if the calendar is unknown, or is based on itself.
        """
        if key not in self._texts:
            help = f"the calendars are {quoted_list(sorted(self._texts))}"
            raise error("unknown-name", f"`{key}` is not a calendar", place, help)
        chain_here = (*chain, key)
        if key in chain:
            raise error("loop", f"a calendar is based on itself: {' -> '.join(chain_here)}", place)

        files = tuple(self._texts[key])
        bases = [file.based_on for file in files if file.based_on]
        if not bases:
            return files
        base = bases[-1]  # a later file overrides an earlier one
        return self._files_for(base.text.lower(), base.place, chain_here) + files
