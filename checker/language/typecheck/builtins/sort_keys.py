"""Turns each key of a `sorted by` into a number, because the back ends sort only by numbers, lowest first."""

from dataclasses import replace

from ....support.diagnostics import type_error
from ...ir.expressions import Expr, const
from ...ir.operations import Op
from ...ir.types import YES_NO, Numeric
from ...lowering.conversions import unwrap
from ...lowering.formulas import INTEGER
from ...syntax.tree import Syntax
from ..declarations.declarations import DESCENDING
from ..expressions.expressions import ExpressionChecker
from ..scope import Scope


def check_sort_key(expressions: ExpressionChecker, syntax: Syntax, scope: Scope) -> Expr:
    """Check a key such as `price highest first`, and return a number that is lowest for the item that goes first.

    A condition needs `yes first` or `no first`, and becomes 1 for yes and 0 for no. Any other key must already be
    numeric. For `yes first`, `highest first` and the like, the number is then negated to reverse the order.
    """
    key_syntax, direction = syntax.parts
    key = unwrap(expressions.expression(key_syntax, scope), scope.location(key_syntax))
    # This is the word before `first`, such as `highest` or `yes`. It is None if the key has no direction.
    goes_first = direction.word.split()[0] if direction else None

    is_ordered_by_yes_or_no = goes_first in ("yes", "no")
    if is_ordered_by_yes_or_no and key.type == YES_NO:
        key = Expr(Op.IF, INTEGER, (key, const(1, INTEGER), const(0, INTEGER)))
    elif is_ordered_by_yes_or_no and isinstance(key.type, Numeric):
        message = f"`{goes_first} first` needs a yes/no key, but this is {key.type}"
        raise type_error(message, "write `highest first` or `lowest first`", scope.place(syntax))

    if not isinstance(key.type, Numeric):
        help = "say which items come first: write a condition, followed by `yes first` or `no first`"
        raise type_error(f"this is {key.type}, which has no order to sort by", help, scope.place(syntax))

    if goes_first == "yes" or goes_first in DESCENDING:
        # Build `0 - key`. It is typed as a plain number, because the key might be a date, which has no negative.
        number_type = replace(INTEGER, places=key.type.places, ratio=key.type.ratio)
        return Expr(Op.SUB, number_type, (const(0, number_type), key))
    return key
