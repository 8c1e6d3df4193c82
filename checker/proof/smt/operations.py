"""The formula for each plain operation: one that evaluates each of its arguments exactly once.

Each function here takes the solver, the operation, and then the formulas of the operation's arguments.
`evaluation.py` evaluates those arguments, and records when an operation is undecided.
"""

from collections.abc import Callable

from ...language.ir.expressions import Expr
from ...language.ir.operations import Op
from ...language.ir.types import NEVER, ListOf, Record, Type
from . import lists, ratios, symbolic_values
from .ratios import SymbolicNumber
from .solver import Solver
from .symbolic_values import Slot, Symbolic, SymbolicList, as_optional, placeholder, symbolic_list


def or_blank(value: Symbolic, expr: Expr) -> Symbolic:
    """Return the value, or a stand-in of the expression's type if it has none because it is never reached."""
    if value is None and expr.type != NEVER:
        return placeholder(expr.type)
    return value


def _item_type(expr: Expr) -> Type:
    """Return the type of the items in the list that an operation gives."""
    return expr.type.item if isinstance(expr.type, ListOf) else NEVER


def _arithmetic(solver: Solver, expr: Expr, left: SymbolicNumber, right: SymbolicNumber) -> Symbolic:
    """Build a sum, difference, product, minimum or maximum."""
    return ratios.combined(solver, expr.op, left, right)


def _ordering(solver: Solver, expr: Expr, left: SymbolicNumber, right: SymbolicNumber) -> Symbolic:
    """Build a comparison of two numbers. The solver has only "below" and "at most", so the others swap sides."""
    if expr.op in (Op.GT, Op.GE):
        low, high = ratios.aligned(solver, right, left)
    else:
        low, high = ratios.aligned(solver, left, right)
    if expr.op in (Op.LT, Op.GT):
        return solver.below(low, high)
    return solver.at_most(low, high)


def _tail(solver: Solver, expr: Expr, items: SymbolicList, count: Symbolic) -> Symbolic:
    """Build the last `count` items of a list, by taking the first ones of the reversed list."""
    from_the_end = lists.head(solver, items.slots[::-1], count)
    return symbolic_list(from_the_end[::-1])


def _grouped(solver: Solver, expr: Expr, items: SymbolicList) -> Symbolic:
    """Build the groups of a list whose items follow their keys."""
    group_type = _item_type(expr)
    assert isinstance(group_type, Record)
    return lists.grouped(solver, items, group_type)


PLAIN_FORMULAS: dict[Op, Callable[..., Symbolic]] = {
    Op.ASSUMED: lambda solver, expr, value: value,
    Op.UNDECIDED: lambda solver, expr: None,
    Op.NEED: lambda solver, expr, value: or_blank(as_optional(value).value, expr),
    Op.IS_NONE: lambda solver, expr, value: as_optional(value).absent,
    Op.ADD: _arithmetic,
    Op.SUB: _arithmetic,
    Op.MUL: _arithmetic,
    Op.MIN: _arithmetic,
    Op.MAX: _arithmetic,
    Op.DIV: lambda solver, expr, left, right: solver.div(*ratios.aligned(solver, left, right)),
    Op.QUOTIENT: lambda solver, expr, left, right: ratios.quotient(solver, left, right),
    Op.RANK: lambda solver, expr, number: solver.rank(number, *expr.entries),
    Op.LT: _ordering,
    Op.LE: _ordering,
    Op.GT: _ordering,
    Op.GE: _ordering,
    Op.EQ: lambda solver, expr, left, right: symbolic_values.same(solver, left, right),
    Op.NOT: lambda solver, expr, condition: solver.negate(condition),
    Op.RECORD: lambda solver, expr, *fields: fields,
    Op.FIELD: lambda solver, expr, record: record[expr.position],
    Op.SUM: lambda solver, expr, items: lists.total(solver, items),
    Op.LEAST: lambda solver, expr, items: lists.extreme(solver, Op.MIN, items),
    Op.GREATEST: lambda solver, expr, items: lists.extreme(solver, Op.MAX, items),
    Op.FIRST: lambda solver, expr, items: symbolic_values.first(solver, items),
    Op.LAST: lambda solver, expr, items: symbolic_values.first(solver, SymbolicList(items.slots[::-1])),
    Op.DISTINCT: lambda solver, expr, items: lists.distinct(solver, items, _item_type(expr)),
    Op.APPEND: lambda solver, expr, items, item: SymbolicList((*items.slots, Slot(True, item))),
    Op.CONCAT: lambda solver, expr, items, more: SymbolicList((*items.slots, *more.slots)),
    Op.HEAD: lambda solver, expr, items, count: symbolic_list(lists.head(solver, items.slots, count)),
    Op.TAIL: _tail,
    Op.NUMBERED: lambda solver, expr, items: lists.numbered(solver, items),
    Op.SORTED: lambda solver, expr, items: lists.in_order(solver, items),
    Op.GROUPED: _grouped,
}
