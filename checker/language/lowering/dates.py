"""Dates, times, months and business days as integer arithmetic, so that no back end needs a calendar of its own.

A date is its ordinal, 1 being Monday 1 January of the year 1. A month is 12 * year + month - 1.
"""

import datetime
from collections import defaultdict
from dataclasses import replace
from zoneinfo import ZoneInfo

from ...support.diagnostics import error
from ..ir.expressions import Expr, ItemBinding, RankEntries, const, undecided, variable
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import DAY, MOMENT, NUMERIC_KINDS, YES_NO, Choice, ListOf, Numeric, Type
from .calendars import FIRST_YEAR, KNOWN_YEARS, LAST_YEAR, Calendar
from .conversions import INTEGER

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
DATE, MONTH, TIME = NUMERIC_KINDS["date"], NUMERIC_KINDS["month"], NUMERIC_KINDS["time of day"]
_MARCH_FIRST = -305  # the ordinal of 1 March of the year 0: years that start then end with the leap day


def _op(name: Op, *args: Expr | int, of: Type = INTEGER) -> Expr:
    operands = tuple(const(arg, INTEGER) if isinstance(arg, int) else arg for arg in args)
    return Expr(name, YES_NO if name.traits.compares or name is Op.AND else of, operands)


def _remainder(value: Expr, divisor: int) -> Expr:
    return _op(Op.SUB, value, _op(Op.MUL, _op(Op.DIV, value, divisor), divisor))


def first_day(month: Expr) -> Expr:
    """Builds the first date of a month."""
    since_march = _op(Op.SUB, month, 2)
    year = _op(Op.DIV, since_march, 12)
    leap_days = _op(Op.ADD, _op(Op.SUB, _op(Op.DIV, year, 4), _op(Op.DIV, year, 100)), _op(Op.DIV, year, 400))
    into_year = _op(Op.DIV, _op(Op.ADD, _op(Op.MUL, _remainder(since_march, 12), 153), 2), 5)
    return _op(
        Op.ADD, _op(Op.ADD, _op(Op.MUL, year, 365), leap_days), _op(Op.ADD, into_year, _MARCH_FIRST), of=DATE
    )


def last_day(month: Expr) -> Expr:
    """Builds the last date of a month."""
    return _op(Op.SUB, first_day(_op(Op.ADD, month, 1)), 1, of=DATE)


def add_months(date: Expr, count: Expr) -> Expr:
    """Builds the same day of a month that is so many later, or that month's last day if it has no such day."""
    month = _op(Op.ADD, own := month_of(date), count)
    return _op(
        Op.MIN, _op(Op.ADD, first_day(month), _op(Op.SUB, date, first_day(own))), last_day(month), of=DATE
    )


def days_of(month: Expr) -> Expr:
    """Builds the list of a month's dates."""
    offset = variable("days", "local", INTEGER)
    day = _op(Op.ADD, first_day(month), offset, of=DATE)
    offsets = const(tuple(range(31)), ListOf(INTEGER))
    inside = _op(Op.OR, _op(Op.LT, offset, 28), _op(Op.LE, day, last_day(month)), of=YES_NO)
    return Expr(Op.EACH, ListOf(DATE), (offsets, inside, day), ItemBinding(offset))


def date_of(moment: Expr) -> Expr:
    """Builds the date of a date and time."""
    return _op(Op.DIV, moment, DAY, of=DATE)


def time_of(moment: Expr) -> Expr:
    """Builds the time of day of a date and time."""
    return _op(Op.SUB, moment, _op(Op.MUL, _op(Op.DIV, moment, DAY), DAY), of=TIME)


def on_same_day(moment: Expr, time: Expr) -> Expr:
    """Builds the date and time of a time of day on a moment's day, whether or not that has a date."""
    return moment_at(_op(Op.DIV, moment, DAY), time)


def moment_at(date: Expr, time: Expr | int) -> Expr:
    """Builds the date and time of a time of day on a date."""
    return _op(Op.ADD, _op(Op.MUL, date, DAY), time, of=MOMENT)


def month_of(date: Expr) -> Expr:
    """Builds the month that a date is in."""
    quarters = _op(Op.ADD, _op(Op.MUL, _op(Op.SUB, date, _MARCH_FIRST), 4), 3)
    century = _op(Op.DIV, quarters, 146_097)
    in_century = _op(Op.ADD, _op(Op.MUL, _op(Op.DIV, _remainder(quarters, 146_097), 4), 4), 3)
    year = _op(Op.ADD, _op(Op.MUL, century, 100), _op(Op.DIV, in_century, 1_461))
    day_of_year = _op(Op.DIV, _remainder(in_century, 1_461), 4)
    since_march = _op(Op.DIV, _op(Op.ADD, _op(Op.MUL, day_of_year, 5), 2), 153)
    return _op(Op.ADD, _op(Op.MUL, year, 12), _op(Op.ADD, since_march, 2), of=MONTH)


def month_number(month: Expr) -> Expr:
    """Builds a month's number, from 1 to 12."""
    return _op(Op.ADD, _remainder(month, 12), 1)


def _named(number: Expr, names: tuple[str, ...]) -> Expr:
    of = Choice(names)
    found = const(names[-1], of)
    for index in reversed(range(len(names) - 1)):
        found = Expr(Op.IF, of, (_op(Op.EQ, number, index), const(names[index], of), found))
    return found


def month_name(month: Expr) -> Expr:
    """Builds a month's name, as a choice."""
    return _named(_remainder(month, 12), MONTHS)


def next_month(wanted: int, month: Expr) -> Expr:
    """Builds the first month after this one that has a name. `wanted` counts from January."""
    following = _op(Op.ADD, month, 1)
    return _op(Op.ADD, following, _remainder(_op(Op.SUB, wanted, following), 12), of=MONTH)


def weekday(date: Expr) -> Expr:
    """Builds a date's day of the week, as a choice."""
    return _named(_remainder(_op(Op.SUB, date, 1), 7), WEEKDAYS)


def nth_weekday(n: Expr, day: int, month: Expr, where: Location) -> Expr:
    """Builds the date of a month's nth weekday.

    `day` counts from Monday. Undecided if the month has no such day.
    """
    start = first_day(month)
    first = _op(Op.ADD, start, _remainder(_op(Op.SUB, day + 1, start), 7))
    found = _op(Op.ADD, first, _op(Op.MUL, _op(Op.SUB, n, 1), 7), of=DATE)
    if n.op is Op.CONST and 1 <= n.constant <= 4:
        return found
    inside = _op(Op.AND, _op(Op.LE, start, found), _op(Op.LT, found, first_day(_op(Op.ADD, month, 1))))
    return _only_if(inside, found, "the month has no such weekday", where)


def _only_if(test: Expr, value: Expr, reason: str, where: Location) -> Expr:
    return Expr(Op.IF, value.type, (test, value, undecided(reason, where)))


def _business_days_to(date: Expr, calendar: Calendar) -> Expr:
    weekdays = _op(Op.ADD, _op(Op.MUL, _op(Op.DIV, date, 7), 5), _op(Op.MIN, _remainder(date, 7), 5))
    return _op(Op.SUB, weekdays, Expr(Op.RANK, INTEGER, (date,), RankEntries(calendar.closed_weekdays)))


def _business_day(number: Expr, calendar: Calendar) -> Expr:
    before = _op(Op.SUB, number, 1)
    weekdays = _op(
        Op.ADD, before, Expr(Op.RANK, INTEGER, (before,), RankEntries(calendar.business_days_before_closures))
    )
    return _op(
        Op.ADD, _op(Op.ADD, _op(Op.MUL, _op(Op.DIV, weekdays, 5), 7), _remainder(weekdays, 5)), 1, of=DATE
    )


def _known(date: Expr, value: Expr, where: Location) -> Expr:
    first, last = datetime.date(FIRST_YEAR, 1, 1), datetime.date(LAST_YEAR, 12, 31)
    inside = _op(Op.AND, _op(Op.LE, first.toordinal(), date), _op(Op.LE, date, last.toordinal()))
    return _only_if(inside, value, KNOWN_YEARS, where)


def is_business_day(date: Expr, calendar: Calendar, where: Location) -> Expr:
    """Builds the test of whether a calendar is open on a date."""
    counts = (_business_days_to(each, calendar) for each in (_op(Op.SUB, date, 1), date))
    return _known(date, _op(Op.LT, *counts), where)


def add_business_days(date: Expr, count: Expr, calendar: Calendar, where: Location) -> Expr:
    """Builds the date that is so many business days later, or earlier.

    The date itself never counts. With a count of zero it stays as it is.
    """
    later = _business_day(_op(Op.ADD, _business_days_to(date, calendar), count), calendar)
    before = _business_days_to(_op(Op.SUB, date, 1), calendar)
    earlier = _business_day(_op(Op.ADD, _op(Op.ADD, before, count), 1), calendar)
    # These change no result. They spare the solver a search of the calendar to learn which way the date moves.
    later = _op(Op.MAX, later, _op(Op.ADD, date, 1), of=DATE)
    earlier = _op(Op.MIN, earlier, _op(Op.SUB, date, 1), of=DATE)
    found = _op(
        Op.IF, _op(Op.LT, 0, count), later, _op(Op.IF, _op(Op.LT, count, 0), earlier, date, of=DATE), of=DATE
    )
    return _known(date, _known(found, found, where), where)


def first_business_day(month: Expr, calendar: Calendar, where: Location) -> Expr:
    """Builds the first business day from the start of a month."""
    start = first_day(month)
    number = _op(Op.ADD, _business_days_to(_op(Op.SUB, start, 1), calendar), 1)
    return _known(start, _business_day(number, calendar), where)


def last_business_day(month: Expr, calendar: Calendar, where: Location) -> Expr:
    """Builds the last business day up to the end of a month."""
    end = last_day(month)
    return _known(end, _business_day(_business_days_to(end, calendar), calendar), where)


def _count_of_days(start: Expr, end: Expr, calendar: Calendar) -> Expr:
    """A quantity, which may also stand for a number of business days."""
    kinds = tuple(f"number of {word} days" for word in ("business", "trading", calendar.name))
    of = Numeric("quantity", 0, also=kinds)
    return _op(Op.SUB, _business_days_to(end, calendar), _business_days_to(start, calendar), of=of)


def business_days_between(start: Expr, end: Expr, calendar: Calendar, where: Location) -> Expr:
    """Builds the count of business days after one date, up to and including another. Negative if that is earlier."""
    return _known(start, _known(end, _count_of_days(start, end, calendar), where), where)


def business_days_in(month: Expr, calendar: Calendar, where: Location) -> Expr:
    """Builds the count of a month's business days."""
    start = first_day(month)
    return _known(start, _count_of_days(_op(Op.SUB, start, 1), last_day(month), calendar), where)


def session_time(date: Expr, closing: bool, calendar: Calendar, zone: str, where: Location) -> Expr:
    """Builds the time, in the zone, at which a calendar opens or closes. Undecided on a day that it is closed."""
    if not calendar.hours:
        help = "name a calendar that has `opens` and `closes`, after the date"
        raise error("missing", f"the calendar `{calendar.name}` has no hours", help=help)
    usual, early = calendar.hours[closing], calendar.closes_early if closing else {}
    days_by_time = defaultdict[int, list[int]](list)
    first, last = datetime.date(FIRST_YEAR, 1, 1).toordinal(), datetime.date(LAST_YEAR, 12, 31).toordinal()
    for day in (
        sorted(early) if zone == calendar.zone else map(datetime.date.fromordinal, range(first, last + 1))
    ):
        days_by_time[early.get(day, usual) + _shift(day, calendar.zone, zone)].append(day.toordinal())
    if zone != calendar.zone:
        usual = max(days_by_time, key=lambda time: len(days_by_time[time]))
    found = const(usual, replace(TIME, low=None, high=None))
    for time, days in days_by_time.items():
        if time != usual:
            ranks = (
                Expr(Op.RANK, INTEGER, (each,), RankEntries(tuple(days)))
                for each in (_op(Op.SUB, date, 1), date)
            )
            found = _op(Op.IF, _op(Op.LT, *ranks), time, found, of=found.type)
    is_open = is_business_day(date, calendar, where)
    return _only_if(is_open, found, f"the calendar `{calendar.name}` is closed on that day", where)


def _shift(day: datetime.date, source: str, target: str) -> int:
    """How far the target's wall clock is ahead of the source's at noon, in nanoseconds."""
    noon = datetime.datetime.combine(day, datetime.time(12), ZoneInfo(source))
    ahead = noon.astimezone(ZoneInfo(target)).replace(tzinfo=None) - noon.replace(tzinfo=None)
    return int(ahead.total_seconds()) * 10**9
