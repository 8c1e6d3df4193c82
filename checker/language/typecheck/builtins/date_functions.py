"""Type-checks calls of the built-in functions of dates, months and calendars.

`lowering/dates.py` builds the arithmetic for each. docs/reference/dates.md says what they mean.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....support.diagnostics import error
from ...ir.expressions import Expr
from ...ir.sites import Location
from ...ir.types import MOMENT
from ...lowering import business_days, dates
from ...lowering.formulas import INTEGER
from ...syntax.tree import Syntax
from ..expressions.expressions import ExpressionChecker
from ..scope import Scope

# The type of each parameter, by the name that help lines and the docs use for it.
_PARAMETER_TYPES = {"date": dates.DATE, "month": dates.MONTH, "moment": MOMENT}


class _PlainFunction(NamedTuple):
    """A function that needs no calendar. `build` is given the checked arguments."""

    parameters: tuple[str, ...]
    build: Callable[[Expr], Expr]


class _BusinessDayFunction(NamedTuple):
    """A function that depends on which days a calendar is open.

    `build` is given the checked arguments, then the calendar, and then the location of the call.
    """

    parameters: tuple[str, ...]
    build: Callable[..., Expr]


class _SessionFunction(NamedTuple):
    """A function that says when the trading session opens or closes on a date."""

    parameters: tuple[str, ...]
    # Whether it gives the close rather than the open.
    is_close: bool
    # Whether it gives a date and time rather than only a time of day.
    includes_date: bool


_DATE_FUNCTIONS: dict[str, _PlainFunction | _BusinessDayFunction | _SessionFunction] = {
    "first_day": _PlainFunction(("month",), dates.first_day),
    "last_day": _PlainFunction(("month",), dates.last_day),
    "days_of": _PlainFunction(("month",), dates.days_of),
    "month_of": _PlainFunction(("date",), dates.month_of),
    "month_number": _PlainFunction(("month",), dates.month_number),
    "month_name": _PlainFunction(("month",), dates.month_name),
    "weekday": _PlainFunction(("date",), dates.weekday),
    "date_of": _PlainFunction(("moment",), dates.date_of),
    "time_of": _PlainFunction(("moment",), dates.time_of),
    "is_business_day": _BusinessDayFunction(("date",), business_days.is_business_day),
    "business_days_in": _BusinessDayFunction(("month",), business_days.business_days_in),
    "first_business_day": _BusinessDayFunction(("month",), business_days.first_business_day),
    "last_business_day": _BusinessDayFunction(("month",), business_days.last_business_day),
    "business_days_between": _BusinessDayFunction(("date", "date"), business_days.business_days_between),
    "opening_time": _SessionFunction(("date",), is_close=False, includes_date=False),
    "closing_time": _SessionFunction(("date",), is_close=True, includes_date=False),
    "open_of": _SessionFunction(("date",), is_close=False, includes_date=True),
    "close_of": _SessionFunction(("date",), is_close=True, includes_date=True),
}

# The parameters of each function in the table, by the function's name.
DATE_PARAMETERS = {name: function.parameters for name, function in _DATE_FUNCTIONS.items()}


def fits_date_function(name: str, arguments: Sequence[Syntax]) -> bool:
    """Return whether the name is in the table of date functions, and the call has the right number of arguments.

    A function that uses a calendar may have the calendar's name as one more argument, as in
    `is_business_day(day, federal)`.
    """
    function = _DATE_FUNCTIONS.get(name)
    if function is None:
        return False
    if len(arguments) == len(function.parameters):
        return True
    uses_calendar = not isinstance(function, _PlainFunction)
    has_one_extra_argument = len(arguments) == len(function.parameters) + 1
    return uses_calendar and has_one_extra_argument and arguments[-1].kind == "name"


class DateFunctionChecker:
    """Checks calls of the functions of dates, months and calendars."""

    def __init__(self, expressions: ExpressionChecker) -> None:
        self.expressions = expressions

    def check_call(self, name: str, arguments: Sequence[Syntax], location: Location, scope: Scope) -> Expr:
        """Check a call of one of the `_DATE_FUNCTIONS`, which `fits_date_function` must already have accepted.

        A function that needs a calendar uses the one that the call names. By default it uses the rule's calendar
        of business days, or of trading days for opening and closing times.
        """
        function = _DATE_FUNCTIONS[name]
        values = []
        # `zip` stops at the last parameter, and so skips a calendar's name.
        for parameter, argument in zip(function.parameters, arguments, strict=False):
            values.append(self.expressions.expression_of_type(argument, _PARAMETER_TYPES[parameter], scope))

        calendar_name = None
        if len(arguments) > len(function.parameters):
            calendar_name = arguments[-1].text.lower()

        match function:
            case _PlainFunction():
                return function.build(*values)
            case _BusinessDayFunction():
                calendar = scope.symbols.calendar(calendar_name or "business")
                return function.build(*values, calendar, location)
            case _SessionFunction():
                date = values[0]
                calendar = scope.symbols.calendar(calendar_name or "trading")
                time = business_days.session_time(
                    date,
                    closing=function.is_close,
                    calendar=calendar,
                    zone=scope.symbols.zone,
                    where=location,
                )
                return dates.moment_at(date, time) if function.includes_date else time

    def check_nth_weekday(
        self,
        number_syntax: Syntax,
        weekday_syntax: Syntax,
        month_syntax: Syntax,
        location: Location,
        scope: Scope,
    ) -> Expr:
        """Check a call such as `nth_weekday(3, Friday, month)`, which gives the month's third Friday."""
        weekday_name = weekday_syntax.text.lower()
        if weekday_name not in dates.WEEKDAYS:
            help = "write the name of a day in full, such as `Friday`"
            raise error("value", "this is not a day of the week", scope.place(weekday_syntax), help)
        month = self.expressions.expression_of_type(month_syntax, dates.MONTH, scope)
        number = self.expressions.expression_of_type(number_syntax, INTEGER, scope)
        weekday_index = dates.WEEKDAYS.index(weekday_name)  # Monday is 0.
        return dates.nth_weekday(number, weekday_index, month, location)

    def check_next_month(self, name_syntax: Syntax, month_syntax: Syntax, scope: Scope) -> Expr:
        """Check a call such as `next_month(May, month)`, which gives the first May after the month."""
        month_name = name_syntax.text.lower()
        if month_name not in dates.MONTHS:
            help = "write the name of a month in full, such as `January`"
            raise error("value", "this is not the name of a month", scope.place(name_syntax), help)
        month = self.expressions.expression_of_type(month_syntax, dates.MONTH, scope)
        wanted_month_index = dates.MONTHS.index(month_name)  # January is 0.
        return dates.next_month(wanted_month_index, month)
