"""Rewrites expressions that hold ratios into ones of whole numbers alone, which Polars can work out exactly."""

from ...engine.tiers import count_rows_that_can_apply
from ...language.ir.expressions import Expr, ParameterNames, const, rows_of
from ...language.ir.operations import Op
from ...language.ir.rewriting import copy_expr
from ...language.ir.types import YES_NO, Maybe, is_ratio
from ...language.lowering.formulas import INTEGER

_ZERO = const(0, INTEGER)
_ONE = const(1, INTEGER)
# These operations work on the two numerators, once both ratios are put over one denominator. The result of the
# first group is over that denominator too.
_KEEP_THE_DENOMINATOR = {Op.ADD, Op.SUB, Op.MIN, Op.MAX}
_CANCEL_THE_DENOMINATOR = {op for op in Op if op.traits.compares or op.traits.divides}
_ON_COMMON_DENOMINATOR = _KEEP_THE_DENOMINATOR | _CANCEL_THE_DENOMINATOR


class NeedsFractions(Exception):
    """An operation on ratios has no form in whole numbers here."""


def _times(a: Expr, b: Expr) -> Expr:
    """Build a product, leaving out a factor of one."""
    if a is _ONE:
        return b
    if b is _ONE:
        return a
    return Expr(Op.MUL, INTEGER, (a, b))


def _after(first: list[Expr], value: Expr) -> Expr:
    """The value, once the others are worked out in their order."""
    return Expr(Op.NAMED, value.type, (*first, value), ParameterNames(()))


class Denominators:
    """Splits each ratio into a numerator and a denominator above zero.

    A numerator is undecided just where its expression is, and for the same reason.
    """

    def __init__(self) -> None:
        self._known: dict[Expr, tuple[Expr, Expr]] = {}

    def numerator(self, expr: Expr) -> Expr:
        """Returns the numerator. For anything but a ratio, that is the value."""
        return self._split(expr)[0]

    def _split(self, expr: Expr) -> tuple[Expr, Expr]:
        if expr not in self._known:
            parts = []
            for arg in expr.args:  # a plain loop: rules nest deeply
                parts.append(self._split(arg))
            tops, bottoms = [top for top, _ in parts], [bottom for _, bottom in parts]
            if expr.op is not Op.QUOTIENT and all(each is _ONE for each in bottoms):
                self._known[expr] = (
                    expr if tuple(tops) == expr.args else copy_expr(expr, args=tuple(tops)),
                    _ONE,
                )
            else:
                self._known[expr] = _of_ratios(expr, tops, bottoms)
        return self._known[expr]


def _of_ratios(expr: Expr, tops: list[Expr], bottoms: list[Expr]) -> tuple[Expr, Expr]:
    same = copy_expr(expr, args=tuple(tops))
    match expr.op:
        case Op.NAMED | Op.ASSUMED | Op.NEED:
            return same, bottoms[-1]
        case Op.IS_NONE:
            return same, _ONE
        case Op.IF:
            return same, Expr(Op.IF, INTEGER, (tops[0], *bottoms[1:]))
        case Op.TABLE if is_ratio(expr.type) and max(count_rows_that_can_apply(rows_of(expr)[0]) or [2]) <= 1:
            is_value = [at % 2 or at == len(tops) - 1 for at in range(len(tops))]
            rows = tuple(
                bottom if value else top for top, bottom, value in zip(tops, bottoms, is_value, strict=True)
            )
            return same, copy_expr(expr, args=rows)
        case Op.MUL:
            return same, _times(*bottoms)
    if expr.op not in _ON_COMMON_DENOMINATOR or any(isinstance(each.type, Maybe) for each in expr.args):
        raise NeedsFractions
    left, right = _times(tops[0], bottoms[1]), _times(tops[1], bottoms[0])
    if expr.op is Op.QUOTIENT:
        is_negative = Expr(Op.LT, YES_NO, (right, _ZERO))
        top, bottom = (
            Expr(Op.IF, INTEGER, (is_negative, Expr(Op.SUB, INTEGER, (_ZERO, e)), e)) for e in (left, right)
        )
        return _after([*tops, copy_expr(expr, Op.DIV, (_ZERO, right))], top), bottom
    has_denominator = expr.op in _KEEP_THE_DENOMINATOR
    return _after(tops, copy_expr(expr, args=(left, right))), _times(*bottoms) if has_denominator else _ONE
