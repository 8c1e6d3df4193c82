"""Lists the built-in functions, and type-checks a call of any of them.

The functions of dates are in `date_functions.py`, and those that take a single list are in `aggregates.py`.
"""

from collections.abc import Sequence

from ....support.diagnostics import RuleproofError, error
from ...ir.expressions import Expr
from ...ir.operations import Op
from ...lowering import arithmetic
from ...syntax.tree import Syntax
from ..expressions.calls import call_arguments
from ..expressions.expressions import ExpressionChecker
from ..scope import Scope
from .aggregates import AGGREGATES, AggregateChecker
from .date_functions import DATE_PARAMETERS, DateFunctionChecker, fits_date_function
from .lists import COUNT, ListChecker

# A correct call of each built-in function, which an error shows when a call has the wrong arguments.
_SAMPLE_CALLS = {
    "abs": "abs(a - b)",
    "fill": "fill(size, levels)",
    "position": "position(item)",
    "next_month": "next_month(May, month)",
    "nth_weekday": "nth_weekday(3, Friday, month)",
    **{name: f"{name}(item.field for each item in list)" for name in AGGREGATES},
    **{name: f"{name}({', '.join(parameters)})" for name, parameters in DATE_PARAMETERS.items()},
}

# The names of all the built-in functions.
FUNCTIONS = tuple(sorted(_SAMPLE_CALLS))


class FunctionChecker:
    """Checks calls of the built-in functions."""

    def __init__(self, expressions: ExpressionChecker, lists: ListChecker) -> None:
        self.expressions = expressions
        self.lists = lists
        self.aggregates = AggregateChecker(expressions, lists)
        self.date_functions = DateFunctionChecker(expressions)

    def check_call(self, name: str, call: Syntax, scope: Scope) -> Expr:
        """Check a call of the built-in function with this name.

        The number of arguments can change the meaning: `min(list)` is a list's smallest item, while
        `min(a, b)` is the smaller of two amounts.
        """
        arguments = _positional_arguments(name, call, scope)
        location = scope.location(call)
        match name, arguments:
            case _ if fits_date_function(name, arguments):
                return self.date_functions.check_call(name, arguments, location, scope)
            case _, [items] if name in AGGREGATES:
                return self.aggregates.check_call(name, items, location, scope)
            case "min", _ if len(arguments) > 1:
                return self._check_min_or_max(Op.MIN, arguments, scope)
            case "max", _ if len(arguments) > 1:
                return self._check_min_or_max(Op.MAX, arguments, scope)
            case "first", [count, items]:
                return self._check_end_of_list(Op.HEAD, count, items, scope)
            case "last", [count, items]:
                return self._check_end_of_list(Op.TAIL, count, items, scope)
            case "abs", [amount]:
                return self._check_abs(amount, scope)
            case "fill", [amount, items]:
                return self.lists.fill(Op.FILL, amount, items, scope)
            case "position", [item]:
                return self.lists.check_position(item, scope)
            case "nth_weekday", [number, weekday, month]:
                return self.date_functions.check_nth_weekday(number, weekday, month, location, scope)
            case "next_month", [month_name, month]:
                return self.date_functions.check_next_month(month_name, month, scope)
            case _:
                raise _wrong_arguments(name)

    def _check_min_or_max(self, op: Op, arguments: Sequence[Syntax], scope: Scope) -> Expr:
        """Check `min` or `max` of two or more amounts. `min(a, b, c)` is built as `min(min(a, b), c)`."""
        result_type, amounts = self.expressions.common_amounts(arguments, scope)
        result = amounts[0]
        for amount in amounts[1:]:
            result = Expr(op, result_type, (result, amount))
        return result

    def _check_end_of_list(self, op: Op, count_syntax: Syntax, list_syntax: Syntax, scope: Scope) -> Expr:
        """Check `first(3, list)`, for which `op` is HEAD, or `last(3, list)`, for which it is TAIL."""
        count = self.expressions.expression_of_type(count_syntax, COUNT, scope)
        items = self.lists.on_selection(list_syntax, scope)  # This accepts a plain list too.
        return Expr(op, items.type, (items, count))

    def _check_abs(self, argument: Syntax, scope: Scope) -> Expr:
        """Check `abs(a)`, which is built as `max(a, -a)`."""
        amount = self.expressions.amount(argument, scope)
        negative = arithmetic.negate(amount)
        return Expr(Op.MAX, negative.type, (amount, negative))


def _positional_arguments(name: str, call: Syntax, scope: Scope) -> list[Syntax]:
    """Return the syntax of each argument's value in a call of the built-in function `name`.

    Raise an error for an argument that is written as `name = value`, which no built-in function accepts.
    """
    expressions = []
    for argument in call_arguments(call, scope):
        if argument.kind == "named_argument":
            raise _wrong_arguments(name)
        expressions.append(argument.parts[0])
    return expressions


def _wrong_arguments(name: str) -> RuleproofError:
    """Build the error for a call whose arguments do not fit the function, with a correct call as its help."""
    help = f"write it like `{_SAMPLE_CALLS[name]}`"
    return error("arguments", f"`{name}` cannot take these arguments", help=help)
