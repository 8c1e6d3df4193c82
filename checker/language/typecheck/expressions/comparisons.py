"""Type-checks comparisons: `<` and the like, `is`, `is one of` and `is a multiple of`."""

from collections.abc import Sequence
from itertools import pairwise

from ....support.diagnostics import RuleproofError, type_error
from ...ir.expressions import TRUE, Expr, const, for_each, is_none, join_conditions, negated, variable
from ...ir.operations import Op
from ...ir.types import EMPTY, NONE, YES_NO, Choice, ListOf, Maybe, Type, holds_list, without_none
from ...lowering import arithmetic
from ...lowering.conversions import unify
from ...syntax.tree import Syntax
from ..scope import Scope
from .expressions import ExpressionChecker, refuse_ambiguous_commas

_OPS_BY_SIGN = {"<": Op.LT, "<=": Op.LE, "≤": Op.LE, ">": Op.GT, ">=": Op.GE, "≥": Op.GE}


class ComparisonChecker:
    """Checks the operators that compare values and give yes or no."""

    def __init__(self, expressions: ExpressionChecker) -> None:
        self.expressions = expressions

    def on_ordering(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `a < b` and the like. A chain such as `a < b <= c` means `a < b and b <= c`."""
        # The parts alternate between operands and signs.
        operand_parts = syntax.parts[::2]
        signs = syntax.parts[1::2]
        _, operands = self.expressions.common_amounts(operand_parts, scope)

        comparisons = []
        for sign, (left, right) in zip(signs, pairwise(operands), strict=True):
            comparison = Expr(_OPS_BY_SIGN[sign.text], YES_NO, (left, right))
            comparisons.append(comparison.at(scope.location(sign)))
        return join_conditions(Op.AND, comparisons)

    def on_multiple(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `x is a multiple of step` or `x is not a multiple of step`.

        The test is built as "`x` equals `x` rounded down to a multiple of `step`".
        """
        value_syntax, not_keyword, step_syntax = syntax.parts
        value, step = self.expressions.amounts((value_syntax, step_syntax), scope)
        location = scope.location(syntax)
        rounded = arithmetic.round_to(value, None, "down", step, location)
        _, operands = unify([(value, location), (rounded, location)])
        is_multiple = Expr(Op.EQ, YES_NO, tuple(operands))
        return negated(is_multiple) if not_keyword else is_multiple

    def on_equality(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `a is b` or `a is not b`."""
        subject, not_keyword, candidate = syntax.parts
        is_equal = self._check_equals_any(subject, [candidate], scope)
        return negated(is_equal) if not_keyword else is_equal

    def on_membership(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `a is one of (b, c)` or `a is not one of (b, c)`."""
        subject, not_keyword, *candidates = syntax.parts
        refuse_ambiguous_commas(candidates, scope)
        is_member = self._check_equals_any(subject, candidates, scope)
        return negated(is_member) if not_keyword else is_member

    def _check_equals_any(self, subject: Syntax, candidates: Sequence[Syntax], scope: Scope) -> Expr:
        """Check `subject is one of (candidates)`, and build it as `subject is a or subject is b or ...`."""
        value = self.expressions.expression(subject, scope)
        tests = scope.check_each(
            lambda candidate: self._check_equals(value, subject, candidate, scope), candidates
        )
        return join_conditions(Op.OR, tests)

    def _check_equals(self, left: Expr, left_syntax: Syntax, right_syntax: Syntax, scope: Scope) -> Expr:
        """Check the right side of `left is right`, and build the test. The left side is already checked.

        Two tests can never be true, and so are errors: `x is none` where `x` always has a value, and comparing
        choices that share no option. Both are allowed if the left side is a local name, such as a parameter.
        A parameter takes the type of its argument, so a test that is pointless in one call can matter in another.
        """
        left_is_local = left_syntax.kind == "name" and left_syntax.text in scope.locals
        left_type = without_none(left.type)
        if left_is_local and isinstance(left_type, Choice):
            right = self._check_any_option(right_syntax, left.type, scope)
        else:
            right = self.expressions.expression_beside(right_syntax, left.type, scope)

        # `is none` and `is empty` are tests of the left side alone.
        if right.type == NONE and (isinstance(left.type, Maybe) or left_is_local):
            return is_none(left)
        if right.type == EMPTY and isinstance(left_type, ListOf):
            return _build_is_empty(left, left_type)

        # Refuse the comparisons that make no sense.
        if left.type == NONE:
            message = (
                f"`{scope.span(left_syntax).text}` is always none here, so it cannot be compared with this"
            )
            help = "replace the `none` with a value, or with an input that is declared `optional`"
            raise type_error(message, help, scope.place(right_syntax))
        if right.type == NONE:
            raise _never_none_error(left_type, left_syntax, right_syntax, scope)
        if holds_list(left_type):
            help = "compare its `count` or its `sum`, or test its items with `all`"
            raise type_error(f"cannot compare {left_type} as a whole", help, scope.place(left_syntax))
        right_type = without_none(right.type)
        if not left_is_local and _are_unrelated_choices(left_type, right_type):
            message = f"this is {right_type}, so it can never equal {left_type}"
            help = "compare each side with one of its own options"
            raise type_error(message, help, scope.place(right_syntax))

        right_location = scope.location(right_syntax)
        _, operands = unify([(left, scope.location(left_syntax)), (right, right_location)])
        return Expr(Op.EQ, YES_NO, tuple(operands)).at(right_location)

    def _check_any_option(self, syntax: Syntax, local_type: Type, scope: Scope) -> Expr:
        """Check the `buy` in `x is buy`, where `x` is a local name, such as a parameter, whose type is a choice.

        An option of any of the rule's choices is accepted, even one that `local_type` lacks, because another
        call might pass a different choice for `x`.
        """
        every_option = Choice(tuple(scope.symbols.declarations.choices.values()))
        value = self.expressions.expression_beside(syntax, every_option, scope)

        # If any choice has an option called `none`, the word `none` has just been taken for that option. But
        # when `x` is optional, `x is none` must ask whether `x` has no value.
        is_option_called_none = value.op is Op.CONST and value.constant == "none"
        if is_option_called_none and isinstance(local_type, Maybe):
            return const(None, NONE)
        return value


def _build_is_empty(items: Expr, list_type: ListOf) -> Expr:
    """Build the test `items is empty`, which is true if the list has no first item."""
    # FIRST gives none for an empty list, but also for a list whose first item is none. Replacing every item
    # with `yes` rules out the second case.
    item = variable("item", "local", list_type.item)
    yes_for_each_item = for_each(item, items, condition=TRUE, value=TRUE)
    return is_none(Expr(Op.FIRST, Maybe(YES_NO), (yes_for_each_item,)))


def _never_none_error(
    value_type: Type, value_syntax: Syntax, none_syntax: Syntax, scope: Scope
) -> RuleproofError:
    """Build the error for `x is none`, where `x` always has a value."""
    if isinstance(value_type, ListOf):
        help = "to test whether a list has no items, write `is empty`"
    else:
        help = "if it can have no value, declare it `optional`"
    return type_error(f"`{scope.span(value_syntax).text}` is never none", help, scope.place(none_syntax))


def _are_unrelated_choices(left: Type, right: Type) -> bool:
    """Return whether both types are choices, and they have no option in common."""
    if not isinstance(left, Choice) or not isinstance(right, Choice):
        return False
    return set(left.options).isdisjoint(right.options)
