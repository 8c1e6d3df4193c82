"""The entry point for type-checking an expression, with the helpers that all kinds of expression share.

To check an expression is to turn its `Syntax` into a typed `Expr`, or to raise an error that says what is wrong
with it. The table in `checker.py` says which function does that for each kind of expression.
"""

from collections.abc import Callable, Iterable, Sequence

from ....support import limits
from ....support.diagnostics import RuleproofError, error, locate
from ....support.suggestions import suggest
from ...ir.expressions import Expr, assumed, const
from ...ir.sites import Location
from ...ir.types import NONE, YES_NO, Choice, Type, without_none
from ...lowering import arithmetic
from ...lowering.conversions import as_options, convert, unify, unwrap
from ...syntax.tree import Syntax
from ..scope import Scope

# The kinds of syntax that can spell an option of a choice, as in `buy`, `"lock only"` and `2`.
_SINGLE_WORD_KINDS = ("name", "text", "literal")


class TooLarge(Exception):
    """The rule is too large or too deeply nested to check. `problem` is the error to show for that.

    After an ordinary error, the type checker goes on to look for more. This exception stops it at once, because
    checking the rest of such a rule could take far too long.
    """

    def __init__(self, excess: str, scope: Scope) -> None:
        """Create the exception. `excess` says which limit is passed, as in "is nested more than ..."."""
        super().__init__(excess)
        help = "use fewer levels of definitions and procedures"
        self.problem = error("limit", f"the rule {excess}", scope.scalar.place, help)


class ExpressionChecker:
    """Checks an expression of any kind, and keeps the rule within the limits on its size."""

    def __init__(self) -> None:
        # The function that checks each kind of syntax. `TypeChecker` fills this in.
        self.checks_by_kind: dict[str, Callable[[Syntax, Scope], Expr]] = {}
        # How many expressions have been checked so far in this rule.
        self._checked_count = 0
        # How many expressions, and steps of a handler, enclose the expression that is being checked.
        self.nesting = 0

    def expression(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check an expression of any kind, and return its typed form.

        Raise `TooLarge` if the rule has passed its limit on size or on nesting. If the check raises an error that
        does not yet point at any text, the error is made to point at this expression.
        """
        self._checked_count += 1
        self.nesting += 1
        try:
            if self._checked_count > limits.RULE_OPERATIONS:
                raise TooLarge(f"expands to more than {limits.RULE_OPERATIONS:,} operations", scope)
            if self.nesting > limits.RULE_DEPTH:
                raise nested_too_deeply(scope)

            check = self.checks_by_kind[syntax.kind]
            expr = check(syntax, scope)

            # A cached definition is not checked again, so `nesting` misses its levels. `depth` includes them.
            if expr.depth > limits.RULE_DEPTH:
                raise nested_too_deeply(scope)
            if expr.loops > limits.LOOP_DEPTH:
                raise error("limit", f"`each` is nested more than {limits.LOOP_DEPTH} levels deep")
            return expr
        except RuleproofError as problem:
            raise locate(problem, scope.place(syntax)) from None
        finally:
            self.nesting -= 1

    def expression_of_type(self, syntax: Syntax, wanted: Type, scope: Scope) -> Expr:
        """Check an expression, and convert it to the wanted type."""
        expr = self.expression_beside(syntax, wanted, scope)
        return self.convert_at(expr, wanted, syntax, scope)

    def convert_at(self, expr: Expr, wanted: Type, syntax: Syntax, scope: Scope) -> Expr:
        """Convert a checked expression to the wanted type, or raise an error that points at its syntax."""
        try:
            return convert(expr, wanted, scope.location(syntax))
        except RuleproofError as problem:
            raise locate(problem, scope.place(syntax)) from None

    def expression_beside(self, syntax: Syntax, other_type: Type, scope: Scope) -> Expr:
        """Check an expression that will be compared with, or stored as, a value of `other_type`.

        That type matters only if it is a choice, such as `buy | sell`. A word that spells one of the options then
        means that option, even if the rule also has an input or a definition with that name. A word that is
        neither an option nor a known name gets an error that lists the options.
        """
        if syntax.kind == "undecided":
            # The text of `undecided "pending"` is a reason, and must not be taken for an option called `pending`.
            return self.expression(syntax, scope)

        choice = without_none(other_type)
        word = syntax.text.strip("\"'")  # This is empty for a compound expression, such as `a + b`.
        if isinstance(choice, Choice) and word:
            option = choice.find(word)
            if option:
                return const(option, Choice((option,)))

        if isinstance(choice, Choice) and syntax.kind in _SINGLE_WORD_KINDS:
            has_another_meaning = (
                word in scope.locals or word in scope.symbols.declaring_keys or word == "none"
            )
            if not has_another_meaning:
                message = f"`{word}` is not one of the options ({' | '.join(choice.options)})"
                raise error("unknown-name", message, scope.place(syntax), suggest(word, choice.options))

        # A number or text inside the expression can be an option too, as in `tier is (if large then 1 else 2)`.
        return as_options(self.expression(syntax, scope), other_type)

    def condition(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check an expression whose value must be yes or no."""
        return self.expression_of_type(syntax, YES_NO, scope)

    def amount(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check an expression whose value must be an amount: a number, price, date or other numeric value.

        An optional amount is accepted. If it turns out to be none when the rule runs, the rule gives no answer.
        """
        return require_amount(self.expression(syntax, scope), syntax, scope)

    def amounts(self, parts: Iterable[Syntax], scope: Scope) -> list[Expr]:
        """Check several amounts and return them. An error in one does not stop the others from being checked."""
        return scope.check_each(lambda part: self.amount(part, scope), parts)

    def common_amounts(self, parts: Iterable[Syntax], scope: Scope) -> tuple[Type, list[Expr]]:
        """Check amounts that will be compared with each other, such as the two sides of `a < b`.

        Return the one type that can hold them all, and each amount converted to that type.
        """

        def check_operand(part: Syntax) -> tuple[Expr, Location]:
            """Check one of the amounts, and return it with its location."""
            location = scope.location(part)
            local_value = scope.locals.get(part.text)
            if local_value is not None and local_value.type == NONE:
                # A call has passed `none` for this parameter, and `self.amount` would refuse that. We allow it,
                # because the definition might test for none first, as in `cap is none or price < cap`. If
                # evaluation does reach the comparison, `unwrap` leaves the case undecided.
                return unwrap(local_value, location), location
            return self.amount(part, scope), location

        return unify(scope.check_each(check_operand, parts))

    def on_assuming(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `value assuming NAME`, which marks the value as resting on a declared assumption.

        This also checks `assuming NAME` alone, which is a step of a handler. There is no value to mark then, so
        the constant `yes` is marked instead.
        """
        name = syntax.parts[-1]
        has_value = len(syntax.parts) > 1
        value = self.expression(syntax.parts[0], scope) if has_value else const(True, YES_NO)

        symbols = scope.symbols
        symbols.require_assumption(name.text, scope.place(name))
        if name.text not in symbols.assumptions:
            # The assumption's declaration has an error, which has already been reported.
            return value
        return assumed(value, symbols.assumptions[name.text])


def nested_too_deeply(scope: Scope) -> TooLarge:
    """Build the exception for a rule that passes the limit on nesting."""
    return TooLarge(f"is nested more than {limits.RULE_DEPTH} levels deep", scope)


def require_amount(value: Expr, syntax: Syntax, scope: Scope) -> Expr:
    """Return a checked value for use in arithmetic, or raise an error at its syntax if it is not numeric.

    An optional value is unwrapped: the result has the plain numeric type, and if the value turns out to be none
    when the rule runs, the rule gives no answer.
    """
    amount = unwrap(value, scope.location(syntax))
    try:
        arithmetic.numeric_type(amount)  # This raises the error if the type is not numeric.
    except RuleproofError as problem:
        raise locate(problem, scope.place(syntax)) from None
    return amount


def refuse_ambiguous_commas(parts: Sequence[Syntax], scope: Scope) -> None:
    """Raise an error if any of these comma-separated values contains a number that has a comma in it.

    For example, `max(5,100)` could be about the number 5,100 or about the two numbers 5 and 100.
    """
    pending = list(parts)
    while pending:
        part = pending.pop()
        if part.kind == "literal" and "," in part.text:
            help = "for one number, delete the comma; for two numbers, put a space after it"
            raise error("syntax", f"`{part.text}` could be one number or two", scope.place(part), help)
        pending.extend(child for child in part.parts if child is not None)
