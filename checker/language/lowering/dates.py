"""Builds dates, times and months out of integer arithmetic, so that no back end needs to know the calendar.

A date is held as its ordinal: day 1 is Monday, January 1 of the year 1. A month is held as the number of months
since January of the year 0. A date and time, or "moment", is held as the date's ordinal times DAY (the nanoseconds
in a day), plus the time of day.

The formulas for months count years from March, which puts the leap day at the very end of a year. From March
on, month lengths repeat 31, 30, 31, 30, 31, so every five months have 153 days.
"""

from ..ir.expressions import Expr, const, for_each, join_conditions, undecided, variable
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import DAY, MOMENT, NUMERIC_KINDS, Choice, ListOf
from ..values import literals
from .formulas import INTEGER, Integer, choose

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MONTHS = literals.MONTHS
DATE = NUMERIC_KINDS["date"]
MONTH = NUMERIC_KINDS["month"]
TIME = NUMERIC_KINDS["time of day"]

_FIRST_OF_MARCH = -305  # the ordinal of March 1 of the year 0
_MONTHS_BEFORE_MARCH = 2
_DAYS_IN_5_MONTHS = 153
_QUARTER_DAYS_PER_YEAR = 1_461  # 365.25 days
_QUARTER_DAYS_PER_CENTURY = 146_097  # 36,524.25 days
_SHORTEST_MONTH = 28
_LONGEST_MONTH = 31


def first_day(month: Expr) -> Expr:
    """Build the first date of a month."""
    months_from_march = Integer(month) - _MONTHS_BEFORE_MARCH  # counted from March of the year 0
    year = months_from_march // 12
    leap_days = year // 4 - year // 100 + year // 400
    days_before_year = year * 365 + leap_days
    months_into_year = months_from_march % 12
    # A month averages 153/5 days. Adding 2 before rounding down gives the true totals: 0, 31, 61, 92, 122 and so on.
    days_into_year = (months_into_year * _DAYS_IN_5_MONTHS + 2) // 5
    return (days_before_year + (days_into_year + _FIRST_OF_MARCH)).typed(DATE)


def last_day(month: Expr) -> Expr:
    """Build the last date of a month."""
    following_month = Integer(month) + 1
    return (Integer(first_day(following_month.expr)) - 1).typed(DATE)


def month_of(date: Expr) -> Expr:
    """Build the month that a date falls in. This is the inverse of `first_day`."""
    # An average century has 36,524.25 days, so count in quarter days to keep to integers. Adding 3 takes the last
    # quarter of the day, which makes the fourth century of every four the one with the extra leap day.
    quarter_days = (Integer(date) - _FIRST_OF_MARCH) * 4 + 3
    century = quarter_days // _QUARTER_DAYS_PER_CENTURY
    day_of_century = quarter_days % _QUARTER_DAYS_PER_CENTURY // 4

    # Find the year within the century in the same way. There, an average year has 365.25 days.
    quarter_days_into_century = day_of_century * 4 + 3
    year = century * 100 + quarter_days_into_century // _QUARTER_DAYS_PER_YEAR
    day_of_year = quarter_days_into_century % _QUARTER_DAYS_PER_YEAR // 4

    # A month averages 153/5 days. Adding 2 makes the result go up on exactly the first day of each month.
    months_from_march = (day_of_year * 5 + 2) // _DAYS_IN_5_MONTHS
    return (year * 12 + (months_from_march + _MONTHS_BEFORE_MARCH)).typed(MONTH)


def add_months(date: Expr, count: Expr) -> Expr:
    """Build the same day of the month, `count` months later. If that month is too short, give its last day."""
    start_month = month_of(date)
    end_month = (Integer(start_month) + count).expr
    days_into_month = Integer(date) - first_day(start_month)
    same_day = Integer(first_day(end_month)) + days_into_month
    return same_day.capped_at(last_day(end_month)).typed(DATE)


def days_of(month: Expr) -> Expr:
    """Build the list of all the dates in a month, by taking 31 days from its first and dropping any past its end."""
    offsets = const(tuple(range(_LONGEST_MONTH)), ListOf(INTEGER))
    offset = variable("days", "local", INTEGER)
    day = (Integer(first_day(month)) + offset).typed(DATE)
    every_month_has_it = Integer(offset) < _SHORTEST_MONTH
    this_month_has_it = Integer(day) <= last_day(month)
    return for_each(offset, offsets, join_conditions(Op.OR, [every_month_has_it, this_month_has_it]), day)


def date_of(moment: Expr) -> Expr:
    """Build the date part of a date and time."""
    return (Integer(moment) // DAY).typed(DATE)


def time_of(moment: Expr) -> Expr:
    """Build the time-of-day part of a date and time."""
    return (Integer(moment) % DAY).typed(TIME)


def on_same_day(moment: Expr, time: Expr) -> Expr:
    """Build the moment at this time of day, on the same day as `moment`."""
    # Do not use `date_of` here. If any expression has the type date, `reads_date` makes the rule require a date on
    # every event, and this must also work in a run whose events have only times.
    day_number = Integer(moment) // DAY
    return moment_at(day_number.expr, time)


def moment_at(date: Expr, time: Expr | int) -> Expr:
    """Build a date and time from a date and a time of day."""
    return (Integer(date) * DAY + time).typed(MOMENT)


def month_number(month: Expr) -> Expr:
    """Build a month's number in its year, from 1 to 12."""
    return (Integer(month) % 12 + 1).expr


def _name_at(index: Integer, names: tuple[str, ...]) -> Expr:
    """Build the name that stands at this index, as a chain of `if`s that ends with the last name."""
    choice = Choice(names)
    chain = const(names[-1], choice)
    for position in reversed(range(len(names) - 1)):
        chain = choose(index.equals(position), const(names[position], choice), chain, choice)
    return chain


def month_name(month: Expr) -> Expr:
    """Build a month's name, as a choice."""
    return _name_at(Integer(month) % 12, MONTHS)


def weekday(date: Expr) -> Expr:
    """Build a date's day of the week, as a choice."""
    days_since_monday = (Integer(date) - 1) % 7  # day 1 is a Monday
    return _name_at(days_since_monday, WEEKDAYS)


def next_month(wanted: int, month: Expr) -> Expr:
    """Build the first month after `month` that is the `wanted` month of the year, from 0 (January) to 11."""
    following_month = Integer(month) + 1
    months_to_wait = (wanted - following_month) % 12
    return (following_month + months_to_wait).typed(MONTH)


def nth_weekday(n: Expr, day: int, month: Expr, where: Location) -> Expr:
    """Build a date such as the third Friday of a month. For that, `n` is 3 and `day` is 4, as Monday is 0.

    The result is undecided if the month has no such day, as with most fifth Fridays.
    """
    month_start = Integer(first_day(month))
    # Day 1 is a Monday, so the dates that fall on the wanted weekday are `day + 1` plus a whole number of weeks.
    days_to_wait = (day + 1 - month_start) % 7
    first_such_day = month_start + days_to_wait
    date = (first_such_day + (Integer(n) - 1) * 7).typed(DATE)
    every_month_has_it = n.op is Op.CONST and 1 <= n.constant <= 4
    if every_month_has_it:
        return date
    next_month_start = first_day((Integer(month) + 1).expr)
    is_in_month = join_conditions(Op.AND, [month_start <= date, Integer(date) < next_month_start])
    return undecided_unless(is_in_month, date, "the month has no such weekday", where)


def undecided_unless(condition: Expr, value: Expr, reason: str, where: Location) -> Expr:
    """Build an expression that gives the value if the condition holds, and is otherwise undecided."""
    return choose(condition, value, undecided(reason, where), value.type)
