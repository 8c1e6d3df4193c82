"""Type-checks calls of the built-in functions."""

from collections.abc import Sequence
from dataclasses import replace

from ....support.diagnostics import RuleproofError, error, type_error
from ...ir.expressions import TRUE, Expr, const, is_none, negated
from ...ir.operations import Op
from ...ir.sites import Location
from ...ir.types import MOMENT, NONE, YES_NO, ListOf, holds_list, optional
from ...lowering import arithmetic, business_days, dates
from ...lowering.conversions import unwrap
from ...lowering.formulas import INTEGER
from ...syntax.tree import Syntax
from ..calls import call_arguments
from ..expressions import ExpressionChecker
from ..scope import Scope
from .lists import COUNT, ListChecker

# How each is written. The parameters of these are all dates, months or times; a calendar may follow a `?`.
_OF_DATES = {
    "first_day": "month",
    "last_day": "month",
    "days_of": "month",
    "month_of": "date",
    "month_number": "month",
    "month_name": "month",
    "weekday": "date",
    "date_of": "moment",
    "time_of": "moment",
    "is_business_day": "date?",
    "business_days_in": "month?",
    "first_business_day": "month?",
    "last_business_day": "month?",
    "business_days_between": "date, date?",
    "opening_time": "date?",
    "closing_time": "date?",
    "open_of": "date?",
    "close_of": "date?",
}
_PARAMETERS = {"date": dates.DATE, "month": dates.MONTH, "moment": MOMENT}
_OF_LISTS = ("all", "any", "average", "count", "distinct", "first", "last", "max", "mean", "min", "sum")
_SAMPLES = {
    "abs": "abs(a - b)",
    "fill": "fill(size, levels)",
    "position": "position(item)",
    "next_month": "next_month(May, month)",
    "nth_weekday": "nth_weekday(3, Friday, month)",
    **{name: f"{name}(item.field for each item in list)" for name in _OF_LISTS},
    **{name: f"{name}({parameters.rstrip('?')})" for name, parameters in _OF_DATES.items()},
}
FUNCTIONS = tuple(sorted(_SAMPLES))


class FunctionChecker:
    """Type-checks calls of the built-in functions."""

    def __init__(self, expressions: ExpressionChecker, lists: ListChecker) -> None:
        self.expressions, self.lists = expressions, lists

    def function(self, name: str, call: Syntax, scope: Scope) -> Expr:
        """Checks a call of a built-in function."""
        arguments = call_arguments(call, scope)
        if any(each.kind == "named_argument" for each in arguments):
            raise _wrong_arguments(name)
        parts, where = tuple(each.parts[0] for each in arguments), scope.where(call)
        match name, len(parts):
            case _, _ if name in _OF_DATES:
                return self._of_dates(name, parts, where, scope)
            case _, 1 if name in _OF_LISTS:
                return self._aggregate(name, parts[0], where, scope)
            case "min" | "max", count if count > 1:
                joint, (result, *others) = self.expressions.common_amounts(parts, scope)
                for other in others:
                    result = Expr(Op.MIN if name == "min" else Op.MAX, joint, (result, other))
                return result
            case "first" | "last", 2:
                size = self.expressions.expression_of_type(parts[0], COUNT, scope)
                listing = self.lists.on_selection(parts[1], scope)
                return Expr(Op.HEAD if name == "first" else Op.TAIL, listing.type, (listing, size))
            case "abs", 1:
                value = self.expressions.amount(parts[0], scope)
                opposite = arithmetic.negate(value)
                return Expr(Op.MAX, opposite.type, (value, opposite))
            case "fill", 2:
                return self.lists.fill(Op.FILL, parts[0], parts[1], scope)
            case "position", 1:
                return self.lists.position(parts[0], scope)
            case "nth_weekday", 3:
                if (day := parts[1].text.lower()) not in dates.WEEKDAYS:
                    help = "write such as `Friday`"
                    raise error("value", "this is not a day of the week", scope.place(parts[1]), help)
                month = self.expressions.expression_of_type(parts[2], dates.MONTH, scope)
                n = self.expressions.expression_of_type(parts[0], INTEGER, scope)
                return dates.nth_weekday(n, dates.WEEKDAYS.index(day), month, where)
            case "next_month", 2:
                if (word := parts[0].text.lower()) not in dates.MONTHS:
                    raise error(
                        "value", "this is not a month's name", scope.place(parts[0]), "write such as `May`"
                    )
                month = self.expressions.expression_of_type(parts[1], dates.MONTH, scope)
                return dates.next_month(dates.MONTHS.index(word), month)
        raise _wrong_arguments(name)

    def _of_dates(self, name: str, parts: Sequence[Syntax], where: Location, scope: Scope) -> Expr:
        types = [_PARAMETERS[each] for each in _OF_DATES[name].rstrip("?").split(", ")]
        takes_calendar, named = _OF_DATES[name].endswith("?"), parts[len(types) :]
        if (
            len(parts) < len(types)
            or len(named) > takes_calendar
            or any(each.kind != "name" for each in named)
        ):
            raise _wrong_arguments(name)
        values = [
            self.expressions.expression_of_type(p, of, scope) for p, of in zip(parts, types, strict=False)
        ]
        found: Expr
        if not takes_calendar:
            found = getattr(dates, name)(*values)
        elif "business" in name:
            calendar = scope.names.calendar(named[0].text.lower() if named else "business")
            found = getattr(business_days, name)(*values, calendar, where)
        else:
            calendar = scope.names.calendar(named[0].text.lower() if named else "trading")
            time = business_days.session_time(
                values[0], name.startswith("clos"), calendar, scope.names.zone, where
            )
            found = dates.moment_at(values[0], time) if name.endswith("_of") else time
        return found

    def _aggregate(self, name: str, argument: Syntax, where: Location, scope: Scope) -> Expr:
        is_mapped = argument.kind == "mapping"
        chosen = self.lists.selection(argument.parts[1] if is_mapped else argument, scope)
        written = argument.parts[0] if is_mapped else argument
        value = self.expressions.expression(written, chosen.scope) if is_mapped else chosen.item
        if name in ("first", "last"):
            return Expr(
                Op.FIRST if name == "first" else Op.LAST, optional(value.type), (chosen.mapped(value),)
            )
        if name == "distinct":
            if holds_list(value.type):
                help = "write `distinct(item.field for each item in list)`"
                raise type_error("`distinct` cannot compare lists", help)
            return Expr(Op.DISTINCT, ListOf(value.type), (chosen.mapped(value),))
        count = Expr(Op.SUM, COUNT, (chosen.mapped(const(1, COUNT)),))
        if name == "count":
            if value is not chosen.item:
                help = "write `count(each item in list where ...)`"
                raise error("arguments", "`count` takes a list, with no value before `for`", help=help)
            return count
        if name in ("any", "all"):
            test = self.expressions.converted(value, YES_NO, written, scope)
            counted = chosen.where(test if name == "any" else negated(test))
            nothing = is_none(Expr(Op.FIRST, optional(YES_NO), (counted.mapped(TRUE),)))
            return negated(nothing) if name == "any" else nothing
        value = unwrap(value, scope.where(written))
        if name in ("min", "max"):
            of = replace(arithmetic.numeric_type(value), low=None, high=None)
            return Expr(Op.LEAST if name == "min" else Op.GREATEST, optional(of), (chosen.mapped(value),))
        of = arithmetic.summable_type(value)
        total = Expr(Op.SUM, of, (chosen.mapped(value),))
        if name == "sum":
            return total
        mean = Expr(Op.QUOTIENT, replace(of, ratio=True, step=1), (total, count)).at(where)
        is_empty = Expr(Op.EQ, YES_NO, (count, const(0, COUNT)))
        return Expr(Op.IF, optional(mean.type), (is_empty, const(None, NONE), mean))


def _wrong_arguments(name: str) -> RuleproofError:
    return error(
        "arguments", f"`{name}` cannot take these arguments", help=f"write it like `{_SAMPLES[name]}`"
    )
