"""Builds business days and trading hours out of integer arithmetic and a calendar's list of holidays.

Everything rests on numbering the business days 1, 2, 3 and so on from the start of the year 1. To move by
business days, we turn a date into its number, add to that, and turn the number back into a date.

A date is held as its ordinal, in which day 1 is Monday, January 1 of the year 1. A weekday is any day from Monday
to Friday, and a business day is a weekday that is not a holiday. The functions that "build" something compute
nothing yet: they return an expression, which is evaluated for each case.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from zoneinfo import ZoneInfo

from ...support.diagnostics import error
from ..ir.expressions import Expr, const, join_conditions
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import Numeric
from .calendars import FIRST_YEAR, KNOWN_YEARS, LAST_YEAR, Calendar
from .dates import DATE, TIME, first_day, last_day, undecided_unless
from .formulas import Integer, choose

_FIRST_KNOWN_DAY = datetime.date(FIRST_YEAR, 1, 1).toordinal()
_LAST_KNOWN_DAY = datetime.date(LAST_YEAR, 12, 31).toordinal()


def _business_days_through(date: Integer, calendar: Calendar) -> Integer:
    """Build the number of business days up to and including a date."""
    # Day 1 is a Monday. So each full week has five weekdays, and up to five of the days left over are weekdays.
    weekdays = date // 7 * 5 + (date % 7).capped_at(5)
    holidays = date.count_at_most(calendar.weekday_holidays)
    return weekdays - holidays


def _date_of_business_day(number: Integer, calendar: Calendar) -> Expr:
    """Build the date of the business day that has this number, by counting all the days that come before it."""
    business_days_before = number - 1
    # A holiday comes before the wanted day exactly when it has at most as many business days before it. A later
    # holiday has more, because the wanted day is itself one of them.
    holidays_before = business_days_before.count_at_most(calendar.business_days_before_each_holiday)
    weekdays_before = business_days_before + holidays_before
    # Day 1 is a Monday, so every five weekdays make a full week of seven days.
    days_before = weekdays_before // 5 * 7 + weekdays_before % 5
    return (days_before + 1).typed(DATE)


def _if_known(date: Expr, value: Expr, where: Location) -> Expr:
    """Build an expression that gives the value, but is undecided if the date is in a year with unknown holidays."""
    is_known = join_conditions(Op.AND, [Integer(date) >= _FIRST_KNOWN_DAY, Integer(date) <= _LAST_KNOWN_DAY])
    return undecided_unless(is_known, value, KNOWN_YEARS, where)


def is_business_day(date: Expr, calendar: Calendar, where: Location) -> Expr:
    """Build the condition that a calendar is open on a date. The count of business days rises on such a date."""
    count_before = _business_days_through(Integer(date) - 1, calendar)
    count_through = _business_days_through(Integer(date), calendar)
    return _if_known(date, count_before < count_through, where)


def add_business_days(date: Expr, count: Expr, calendar: Calendar, where: Location) -> Expr:
    """Build the date that is `count` business days later, or earlier if the count is negative.

    The starting date itself is never counted. A count of zero leaves the date as it is. The result is undecided
    if either date is in a year whose holidays are not known.
    """
    # The sign of the count is not known yet, so build the answer for each direction, and then a choice of them.
    start = Integer(date)
    later_number = _business_days_through(start, calendar) + count
    later = _date_of_business_day(later_number, calendar)
    # A count of -1 means the last business day before the start, whose number is `previous_number` itself.
    previous_number = _business_days_through(start - 1, calendar)
    earlier = _date_of_business_day(previous_number + count + 1, calendar)

    # These limits change no result. They let the solver (Z3) see that `later` is after the start and `earlier` is
    # before it, which it could otherwise prove only by going through the holidays.
    later = Integer(later).raised_to(start + 1).typed(DATE)
    earlier = Integer(earlier).capped_at(start - 1).typed(DATE)

    earlier_or_same = choose(Integer(count) < 0, earlier, date, DATE)
    moved = choose(Integer(count) > 0, later, earlier_or_same, DATE)
    moved_if_known = _if_known(date=moved, value=moved, where=where)
    return _if_known(date, moved_if_known, where)


def first_business_day(month: Expr, calendar: Calendar, where: Location) -> Expr:
    """Build the first business day on or after the first day of a month."""
    month_start = first_day(month)
    number = _business_days_through(Integer(month_start) - 1, calendar) + 1
    return _if_known(month_start, _date_of_business_day(number, calendar), where)


def last_business_day(month: Expr, calendar: Calendar, where: Location) -> Expr:
    """Build the last business day on or before the last day of a month."""
    month_end = last_day(month)
    number = _business_days_through(Integer(month_end), calendar)
    return _if_known(month_end, _date_of_business_day(number, calendar), where)


def _count_between(start: Integer, end: Integer, calendar: Calendar) -> Expr:
    """Build the count of business days after `start`, up to and including `end`.

    It is typed as a quantity, which a rule may also compare with an amount such as `3 business days`.
    """
    day_kinds = tuple(f"number of {word} days" for word in ("business", "trading", calendar.name))
    count = _business_days_through(end, calendar) - _business_days_through(start, calendar)
    return count.typed(Numeric("quantity", 0, also=day_kinds))


def business_days_between(start: Expr, end: Expr, calendar: Calendar, where: Location) -> Expr:
    """Build the count of business days after `start`, up to and including `end`. It is negative if `end` is first."""
    count = _count_between(Integer(start), Integer(end), calendar)
    return _if_known(start, _if_known(end, count, where), where)


def business_days_in(month: Expr, calendar: Calendar, where: Location) -> Expr:
    """Build the count of the business days in a month."""
    month_start = first_day(month)
    count = _count_between(Integer(month_start) - 1, Integer(last_day(month)), calendar)
    return _if_known(month_start, count, where)


def session_time(date: Expr, closing: bool, calendar: Calendar, zone: str, where: Location) -> Expr:
    """Build the time at which a calendar opens or closes on a date, as a clock in `zone` shows it.

    It is the closing time if `closing` is true. The result is undecided if the calendar is closed on that date.
    Raise an error if the calendar has no hours.
    """
    if not calendar.hours:
        help = "after the date, name a calendar that has `opens` and `closes`"
        raise error("missing", f"the calendar `{calendar.name}` has no hours", help=help)
    opens, closes = calendar.hours
    usual_time = closes if closing else opens
    special_times = calendar.closes_early if closing else {}
    days_by_time = _days_by_time(usual_time, special_times, calendar.zone, zone)
    if zone != calendar.zone:
        # The converted time can vary through the year, because two zones may change to daylight saving time on
        # different days. Take the most common time as the usual one, which leaves the fewest exceptions.
        usual_time = max(days_by_time, key=lambda time: len(days_by_time[time]))

    # Start with the usual time, and wrap it in one `if` for each other time. The type has no bounds, because a
    # time that is converted to another zone can fall outside the day.
    time_on_date = const(usual_time, replace(TIME, low=None, high=None))
    for time, days in days_by_time.items():
        if time != usual_time:
            is_such_a_day = _is_one_of(Integer(date), tuple(days))
            time_on_date = choose(is_such_a_day, time, time_on_date, time_on_date.type)
    is_open = is_business_day(date, calendar, where)
    reason = f"the calendar `{calendar.name}` is closed on that day"
    return undecided_unless(is_open, time_on_date, reason, where)


def _days_by_time(
    usual_time: int, special_times: dict[datetime.date, int], calendar_zone: str, zone: str
) -> dict[int, list[int]]:
    """Group days' ordinals by their opening or closing time, converted from the calendar's zone to `zone`.

    Times are in nanoseconds after midnight. `special_times` has the days, such as half days, whose time is not
    `usual_time`. If the two zones are the same, only those days are listed. Otherwise every day is, in all the
    years whose holidays are known.
    """
    days: Iterable[datetime.date]
    if zone == calendar_zone:
        days = sorted(special_times)
    else:
        days = map(datetime.date.fromordinal, range(_FIRST_KNOWN_DAY, _LAST_KNOWN_DAY + 1))
    days_by_time: dict[int, list[int]] = defaultdict(list)
    for day in days:
        time = special_times.get(day, usual_time) + _zone_difference(day, calendar_zone, zone)
        days_by_time[time].append(day.toordinal())
    return days_by_time


def _is_one_of(date: Integer, days: tuple[int, ...]) -> Expr:
    """Build the condition that a date is among these ordinals, which must be in rising order."""
    # There is no operation for "is in", but the count of listed days goes up on a date only if it is listed.
    listed_before_date = (date - 1).count_at_most(days)
    listed_through_date = date.count_at_most(days)
    return listed_before_date < listed_through_date


def _zone_difference(day: datetime.date, source: str, target: str) -> int:
    """Return how far the target zone's clocks are ahead of the source zone's at noon on a day, in nanoseconds."""
    noon = datetime.datetime.combine(day, datetime.time(12), ZoneInfo(source))
    same_instant = noon.astimezone(ZoneInfo(target))
    ahead = same_instant.replace(tzinfo=None) - noon.replace(tzinfo=None)
    return int(ahead.total_seconds()) * 10**9
