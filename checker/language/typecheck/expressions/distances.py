"""Adds and subtracts amounts, including months and business days, which vary in length."""

import re

from ...ir.expressions import Expr
from ...ir.operations import Op
from ...ir.sites import Location
from ...ir.types import MOMENT, Numeric, is_count
from ...lowering import arithmetic, business_days, dates
from ...lowering.calendars import Calendar
from ...lowering.conversions import convert, rescale
from ..scope import Scope


def calendar_of(amount_type: Numeric, scope: Scope) -> Calendar | None:
    """Return the calendar that an amount names, such as the calendar `settlement` for `2 settlement days`.

    Return None if the amount names no calendar, as with `2 days` or `$2`. Raise an error if it names a calendar
    that does not exist.
    """
    # The kind of `2 settlement days` is "number of settlement days".
    match = re.fullmatch(r"number of (\w+) days", amount_type.kind)
    if match is None:
        return None
    return scope.symbols.calendar(match[1])


def counts_days_or_months(amount_type: Numeric) -> bool:
    """Return whether an amount counts days or months, as `3 days`, `2 business days` and `1 year` do."""
    # Their kinds are "number of days" and the like. `is_count` rules out a product, such as days times a price.
    return amount_type.kind.startswith("number of ") and is_count(amount_type.kind)


def add_or_subtract(start: Expr, distance: Expr, where: Location, scope: Scope, *, forward: bool) -> Expr:
    """Build `start + distance` if `forward` is true, and `start - distance` if it is false.

    For most amounts this is plain arithmetic. There are two special cases:

    - To move a date and time by days or months, we move its date and keep its time of day.
    - Months and business days span a varying number of days. So `add_months` moves a date by months, and
      `add_business_days` moves it by the business days of the holiday calendar that the amount names.
    """
    distance_type = arithmetic.numeric_type(distance)
    start_kind = arithmetic.numeric_type(start).kind

    if start_kind == "date and time" and counts_days_or_months(distance_type):
        date_and_time = convert(start, MOMENT, where)
        new_date = add_or_subtract(dates.date_of(date_and_time), distance, where, scope, forward=forward)
        return dates.moment_at(new_date, dates.time_of(date_and_time))

    is_months_or_business_days = (
        counts_days_or_months(distance_type) and distance_type.kind != "number of days"
    )
    if start_kind == "date" and is_months_or_business_days:
        arithmetic.require_whole(distance_type)
        signed_distance = distance if forward else arithmetic.negate(distance)
        count = rescale(signed_distance, places=0)  # The count is whole, so it needs no decimal places.
        calendar = calendar_of(distance_type, scope)
        if calendar is None:  # Business days always have a calendar, so these are months.
            return dates.add_months(start, count)
        return business_days.add_business_days(start, count, calendar, where)

    op = Op.ADD if forward else Op.SUB
    return arithmetic.add(op, start, distance)
