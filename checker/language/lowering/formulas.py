"""Lets integer formulas be written with Python's operators, so that they read like the arithmetic that they build."""

from ..ir.expressions import Expr, RankEntries, const
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import YES_NO, Numeric, Type

INTEGER = Numeric("number", 0)


class Integer:
    """An expression that is treated as a plain integer, whatever its type.

    Its operators compute nothing. They build expressions: `(Integer(month) + 1).expr` is an ADD operation.
    Comparisons build yes/no expressions. If a `location` is given, every operation built from this one gets it.
    """

    def __init__(self, expr: Expr, location: Location | None = None) -> None:
        self.expr = expr
        self._location = location

    def typed(self, value_type: Type) -> Expr:
        """Return the finished formula as an expression of this type, such as a date. Its value does not change."""
        return Expr(self.expr.op, value_type, self.expr.args, self.expr.detail).at(self._location)

    def _build(self, op: Op, left: "Operand", right: "Operand") -> "Integer":
        """Build an operation that gives an integer."""
        expr = Expr(op, INTEGER, (_as_expr(left), _as_expr(right)))
        return Integer(expr.at(self._location), self._location)

    def _compare(self, op: Op, left: "Operand", right: "Operand") -> Expr:
        """Build an operation that gives yes or no."""
        return Expr(op, YES_NO, (_as_expr(left), _as_expr(right))).at(self._location)

    def __add__(self, other: "Operand") -> "Integer":
        return self._build(Op.ADD, self, other)

    def __sub__(self, other: "Operand") -> "Integer":
        return self._build(Op.SUB, self, other)

    def __rsub__(self, other: int) -> "Integer":
        return self._build(Op.SUB, other, self)

    def __neg__(self) -> "Integer":
        return 0 - self

    def __mul__(self, other: "Operand") -> "Integer":
        return self._build(Op.MUL, self, other)

    def __floordiv__(self, other: "Operand") -> "Integer":
        return self._build(Op.DIV, self, other)

    def __mod__(self, divisor: int) -> "Integer":
        return self - self // divisor * divisor

    def __lt__(self, other: "Operand") -> Expr:
        return self._compare(Op.LT, self, other)

    def __le__(self, other: "Operand") -> Expr:
        return self._compare(Op.LE, self, other)

    def __gt__(self, other: "Operand") -> Expr:
        return self._compare(Op.LT, other, self)

    def __ge__(self, other: "Operand") -> Expr:
        return self._compare(Op.LE, other, self)

    def equals(self, other: "Operand") -> Expr:
        """Build the condition that two integers are equal."""
        return self._compare(Op.EQ, self, other)

    def capped_at(self, ceiling: "Operand") -> "Integer":
        """Build the smaller of this integer and the ceiling."""
        return self._build(Op.MIN, self, ceiling)

    def raised_to(self, floor: "Operand") -> "Integer":
        """Build the larger of this integer and the floor."""
        return self._build(Op.MAX, self, floor)

    def count_at_most(self, entries: tuple[int, ...]) -> "Integer":
        """Build the count of the entries that are at most this integer. The entries must be in rising order."""
        return Integer(Expr(Op.RANK, INTEGER, (self.expr,), RankEntries(entries)))


Operand = Integer | Expr | int


def _as_expr(operand: Operand) -> Expr:
    """Return the expression for an operand. A Python integer becomes a constant."""
    if isinstance(operand, Integer):
        return operand.expr
    if isinstance(operand, int):
        return const(operand, INTEGER)
    return operand


def choose(condition: Expr, then: Operand, otherwise: Operand, value_type: Type) -> Expr:
    """Build `if condition then ... else ...`, declared to give this type."""
    return Expr(Op.IF, value_type, (condition, _as_expr(then), _as_expr(otherwise)))
