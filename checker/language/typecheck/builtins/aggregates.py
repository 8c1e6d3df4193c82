"""Type-checks the aggregates: the functions, such as `sum` and `any`, whose one argument is a list."""

from dataclasses import replace

from ....support.diagnostics import error, type_error
from ...ir.expressions import TRUE, Expr, const, is_none, negated
from ...ir.operations import Op
from ...ir.sites import Location
from ...ir.types import NONE, YES_NO, ListOf, holds_list, optional
from ...lowering import arithmetic
from ...lowering.conversions import unwrap
from ...syntax.tree import Syntax
from ..expressions.expressions import ExpressionChecker
from ..scope import Scope
from .lists import COUNT, ListChecker, ListSelection

AGGREGATES = ("all", "any", "average", "count", "distinct", "first", "last", "max", "mean", "min", "sum")


class AggregateChecker:
    """Checks calls of the functions that take one list."""

    def __init__(self, expressions: ExpressionChecker, lists: ListChecker) -> None:
        self.expressions = expressions
        self.lists = lists

    def check_call(self, name: str, argument: Syntax, location: Location, scope: Scope) -> Expr:
        """Check a call of one of the `AGGREGATES`, such as `sum(o.size for each o in book)`.

        The argument is split into the selection (`each o in book`) and the value to take from each item
        (`o.size`). If the argument is a plain list, the value is the item itself.
        """
        if argument.kind == "mapping":
            value_syntax, selection_syntax = argument.parts
            selection = self.lists.selection(selection_syntax, scope)
            value = self.expressions.expression(value_syntax, selection.scope)
        else:
            value_syntax = argument
            selection = self.lists.selection(argument, scope)
            value = selection.item

        match name:
            case "first":
                return Expr(Op.FIRST, optional(value.type), (selection.build_list(value),))
            case "last":
                return Expr(Op.LAST, optional(value.type), (selection.build_list(value),))
            case "distinct":
                return _build_distinct(selection, value)
            case "count":
                _require_whole_items(selection, value)
                return _build_count(selection)
            case "any":  # Built as "it is false that no item passes".
                test = self.expressions.convert_at(value, YES_NO, value_syntax, scope)
                return negated(_build_no_item_passes(selection, test))
            case "all":  # Built as "no item passes the opposite test".
                test = self.expressions.convert_at(value, YES_NO, value_syntax, scope)
                return _build_no_item_passes(selection, negated(test))

        # The other functions work on amounts. If an item's amount is none, the rule gives no answer.
        amount = unwrap(value, scope.location(value_syntax))
        match name:
            case "min":
                return _build_extreme(Op.LEAST, selection, amount)
            case "max":
                return _build_extreme(Op.GREATEST, selection, amount)
            case "sum":
                return _build_sum(selection, amount)
            case _:  # `mean`, or its other name `average`
                return _build_mean(selection, amount, location)


def _build_distinct(selection: ListSelection, value: Expr) -> Expr:
    """Build the list of the selected items' values, without repeats. The values must not contain lists."""
    if holds_list(value.type):
        help = "choose one field to compare, as in `distinct(item.field for each item in list)`"
        raise type_error("`distinct` cannot compare items that contain lists", help)
    return Expr(Op.DISTINCT, ListOf(value.type), (selection.build_list(value),))


def _require_whole_items(selection: ListSelection, value: Expr) -> None:
    """Raise an error if the argument of `count` has anything but the item itself before `for`.

    `count(o.size > 100 for each o in book)` looks as if it counts the large orders. But it makes a yes or a no
    for every order, and so would count them all.
    """
    if value is not selection.item:
        message = "`count` counts the items of a list, so it takes no value before `for`"
        help = "to count only some items, write `count(each item in list where ...)`"
        raise error("arguments", message, help=help)


def _build_count(selection: ListSelection) -> Expr:
    """Build the number of selected items, by adding up a 1 for each."""
    ones = selection.build_list(const(1, COUNT))
    return Expr(Op.SUM, COUNT, (ones,))


def _build_no_item_passes(selection: ListSelection, test: Expr) -> Expr:
    """Build the condition that none of the selected items passes the test."""
    # Make a list with a `yes` for each item that passes. If no item passes, that list is empty, so FIRST gives none.
    yes_for_each_pass = selection.where(test).build_list(TRUE)
    return is_none(Expr(Op.FIRST, optional(YES_NO), (yes_for_each_pass,)))


def _build_extreme(op: Op, selection: ListSelection, amount: Expr) -> Expr:
    """Build the LEAST or the GREATEST of the selected items' amounts, which is none if there are no items."""
    # Declared bounds, such as `above 0`, apply only to values that are read in. So drop them from the result's type.
    result_type = replace(arithmetic.numeric_type(amount), low=None, high=None)
    return Expr(op, optional(result_type), (selection.build_list(amount),))


def _build_sum(selection: ListSelection, amount: Expr) -> Expr:
    """Build the total of the selected items' amounts. Raise an error for dates or times, which have no total."""
    total_type = arithmetic.summable_type(amount)
    return Expr(Op.SUM, total_type, (selection.build_list(amount),))


def _build_mean(selection: ListSelection, amount: Expr, location: Location) -> Expr:
    """Build the exact average of the selected items' amounts, which is none if there are no items."""
    total = _build_sum(selection, amount)
    count = _build_count(selection)
    # The average of whole cents can be a third of a cent. So its type is a ratio, which is an exact fraction, and
    # its step is reset to 1, the finest there is.
    mean_type = replace(arithmetic.numeric_type(total), ratio=True, step=1)
    mean = Expr(Op.QUOTIENT, mean_type, (total, count)).at(location)
    has_no_items = Expr(Op.EQ, YES_NO, (count, const(0, COUNT)))
    return Expr(Op.IF, optional(mean_type), (has_no_items, const(None, NONE), mean))
