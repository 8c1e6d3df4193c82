"""Type-checks `if`, `and`, `or`, `not`, arithmetic and rounding. Comparisons are in `comparisons.py`."""

from ...ir.expressions import Expr, join_conditions, negated
from ...ir.operations import Op
from ...ir.types import ListOf
from ...lowering import arithmetic, dates
from ...lowering.conversions import unify, unwrap
from ...syntax.tree import Syntax
from ..scope import Scope
from .distances import add_or_subtract
from .expressions import ExpressionChecker, require_amount


class OperatorChecker:
    """Checks the logical and arithmetic operators."""

    def __init__(self, expressions: ExpressionChecker) -> None:
        self.expressions = expressions

    def on_group(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check an expression in parentheses."""
        return self.expressions.expression(syntax.parts[0], scope)

    def on_conditional(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `if a then b else c`, and convert both branches to a type that can hold either."""
        condition_syntax, then_syntax, else_syntax = syntax.parts

        def check_part(part: Syntax) -> Expr:
            """Check the condition or one of the branches."""
            if part is condition_syntax:
                return self.expressions.condition(part, scope)
            return self.expressions.expression(part, scope)

        condition, then_value, else_value = scope.check_each(check_part, syntax.parts)
        then_location = scope.location(then_syntax)
        else_location = scope.location(else_syntax)

        # In `if x is not none then x else 0`, and in `if x is none then 0 else x`, the branch `x` is reached
        # only when `x` has a value. So we unwrap it, which drops `optional` from its type. Otherwise the whole
        # `if` would be typed as optional, although it always has a value.
        if condition.op is Op.NOT and _tests_for_none(condition.args[0], then_value):
            then_value = unwrap(then_value, then_location)
        elif _tests_for_none(condition, else_value):
            else_value = unwrap(else_value, else_location)

        result_type, branches = unify([(then_value, then_location), (else_value, else_location)])
        return Expr(Op.IF, result_type, (condition, *branches))

    def on_disjunction(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check two or more conditions that are joined by `or`."""
        conditions = scope.check_each(lambda part: self.expressions.condition(part, scope), syntax.parts)
        return join_conditions(Op.OR, conditions)

    def on_conjunction(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check two or more conditions that are joined by `and`."""
        conditions = scope.check_each(lambda part: self.expressions.condition(part, scope), syntax.parts)
        return join_conditions(Op.AND, conditions)

    def on_negation(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `not a`."""
        return negated(self.expressions.condition(syntax.parts[0], scope))

    def on_arithmetic(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `a + b`, `a - b`, `a * b`, `a / b`, `10% of b` or `day at 16:00`. `+` also joins two lists."""
        left_syntax, operator, right_syntax = syntax.parts
        if operator.kind == "AT":
            day = self.expressions.expression_of_type(left_syntax, dates.DATE, scope)
            time_of_day = self.expressions.expression_of_type(right_syntax, dates.TIME, scope)
            return dates.moment_at(day, time_of_day)

        operands = (left_syntax, right_syntax)
        left, right = scope.check_each(lambda operand: self.expressions.expression(operand, scope), operands)
        if operator.kind == "PLUS" and isinstance(left.type, ListOf) and isinstance(right.type, ListOf):
            list_type, lists = unify(
                [(left, scope.location(left_syntax)), (right, scope.location(right_syntax))]
            )
            return Expr(Op.CONCAT, list_type, tuple(lists))

        def as_amount(checked_operand: tuple[Expr, Syntax]) -> Expr:
            """Return the operand's value, or raise an error at its syntax if it is not numeric."""
            value, value_syntax = checked_operand
            return require_amount(value, value_syntax, scope)

        left, right = scope.check_each(as_amount, [(left, left_syntax), (right, right_syntax)])
        match operator.kind:
            case "TIMES":
                return arithmetic.multiply(left, right)
            case "OF":
                return arithmetic.share_of(left, right)
            case "OVER":  # `/`
                return arithmetic.divide(left, right, scope.location(syntax))
            case _:  # PLUS or MINUS
                is_addition = operator.kind == "PLUS"
                return add_or_subtract(left, right, scope.location(syntax), scope, forward=is_addition)

    def on_minus(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `-a`."""
        _minus_sign, operand = syntax.parts
        negative = arithmetic.negate(self.expressions.amount(operand, scope))
        if negative.op is Op.CONST:
            # `-5` becomes a single constant. Every number that the author wrote keeps its location, so that
            # commands such as `coverage` can point at it.
            return negative.at(scope.location(syntax))
        return negative

    def on_rounding(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check a rounding, such as `round price down to $0.01`.

        In `round a / b down to c`, we hand `a` and `b` to `round_to` separately. It can then divide and round
        in integers, whereas building `a / b` first could give a fraction such as one third.
        """
        value_syntax, direction, step_syntax = syntax.parts
        while value_syntax.kind == "group":  # Look inside parentheses, to find the division in `(a / b)`.
            value_syntax = value_syntax.parts[0]

        if _is_division(value_syntax):
            dividend_syntax, _slash, divisor_syntax = value_syntax.parts
            step, value, divisor = self.expressions.amounts(
                (step_syntax, dividend_syntax, divisor_syntax), scope
            )
        else:
            step, value = self.expressions.amounts((step_syntax, value_syntax), scope)
            divisor = None
        return arithmetic.round_to(value, divisor, direction.word, step, scope.location(syntax))


def _tests_for_none(condition: Expr, value: Expr) -> bool:
    """Return whether the condition is exactly `value is none`."""
    return condition.op is Op.IS_NONE and condition.args[0] is value


def _is_division(syntax: Syntax) -> bool:
    """Return whether the syntax has the form `a / b`."""
    if syntax.kind != "arithmetic":
        return False
    operator: Syntax = syntax.parts[1]
    return operator.kind == "OVER"  # This is the grammar's name for `/`.
