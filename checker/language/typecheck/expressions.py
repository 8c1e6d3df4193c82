"""Type-checks operators, conditions and literals."""

import re
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from ...support import limits
from ...support.diagnostics import RuleproofError, error, locate, type_error
from ...support.encodings import normalize_text
from ...support.suggestions import suggest
from ..ir.expressions import (
    TRUE,
    Expr,
    assumed,
    const,
    for_each,
    is_none,
    join_conditions,
    negated,
    undecided,
    variable,
)
from ..ir.operations import Op
from ..ir.sites import Location
from ..ir.types import (
    EMPTY,
    MOMENT,
    NONE,
    TEXT,
    YES_NO,
    Choice,
    ListOf,
    Maybe,
    Numeric,
    Type,
    holds_list,
    is_count,
    without_none,
)
from ..lowering import arithmetic, business_days, dates
from ..lowering.calendars import Calendar
from ..lowering.conversions import as_options, convert, rescale, unify, unwrap
from ..syntax.tree import Syntax
from ..values.display import exact_places
from ..values.literals import read_amount, read_date, read_month, read_time, split_moment
from ..values.parsing import read_exact
from .scope import Scope

_ORDERS = {"<": Op.LT, "<=": Op.LE, "≤": Op.LE, ">": Op.GT, ">=": Op.GE, "≥": Op.GE}


_SyntaxCheck = Callable[[Syntax, Scope], Expr]


class ExpressionChecker:
    """Type-checks expressions. Each kind of syntax goes to the method `on_<kind>`, or to one of `delegates`."""

    def __init__(self) -> None:
        self.delegates: dict[str, _SyntaxCheck] = {}
        self.operations = 0
        self.nesting = 0

    def expression(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks any expression, within the limits on a rule's size."""
        self.operations += 1
        self.nesting += 1
        try:
            if self.operations > limits.RULE_OPERATIONS:
                raise TooLarge(f"expands to more than {limits.RULE_OPERATIONS:,} operations", scope)
            check: _SyntaxCheck = self.delegates.get(syntax.kind) or getattr(self, f"on_{syntax.kind}")
            expr = check(syntax, scope) if self.nesting <= limits.RULE_DEPTH else None
            if expr is None or expr.depth > limits.RULE_DEPTH:
                raise TooLarge(f"is nested more than {limits.RULE_DEPTH} levels deep", scope)
            if expr.loops > limits.LOOP_DEPTH:
                raise error("limit", f"`each` is nested more than {limits.LOOP_DEPTH} levels deep")
            return expr
        except RuleproofError as problem:
            raise locate(problem, scope.place(syntax)) from None
        finally:
            self.nesting -= 1

    def expression_of_type(self, syntax: Syntax, wanted: Type, scope: Scope) -> Expr:
        """Checks an expression, and converts it to the wanted type."""
        return self.converted(self.expression_beside(syntax, wanted, scope), wanted, syntax, scope)

    def converted(self, expr: Expr, wanted: Type, syntax: Syntax, scope: Scope) -> Expr:
        """Converts a checked expression to the wanted type. An error points at its syntax."""
        try:
            return convert(expr, wanted, scope.where(syntax))
        except RuleproofError as problem:
            raise locate(problem, scope.place(syntax)) from None

    def expression_beside(self, syntax: Syntax, other: Type, scope: Scope) -> Expr:
        """Checks an expression that meets a value of the other type. Beside a choice, a word is an option."""
        choice, word = without_none(other), syntax.text.strip("\"'")
        if isinstance(choice, Choice) and word and (option := choice.find(word)):
            return const(option, Choice((option,)))
        known = (*scope.locals, *scope.names.keys, "none")
        if syntax.kind in ("name", "text", "literal") and isinstance(choice, Choice) and word not in known:
            message, help = f"`{word}` is not {choice}", suggest(word, choice.options)
            raise error("unknown-name", message, scope.place(syntax), help)
        return as_options(self.expression(syntax, scope), other)

    def condition(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks an expression that must be yes or no."""
        return self.expression_of_type(syntax, YES_NO, scope)

    def amount(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks an expression that must be numeric. If it is none, the case is undecided."""
        return self._as_amount(self.expression(syntax, scope), syntax, scope)

    def _as_amount(self, value: Expr, syntax: Syntax, scope: Scope) -> Expr:
        expr = unwrap(value, scope.where(syntax))
        try:
            arithmetic.numeric_type(expr)
        except RuleproofError as problem:
            raise locate(problem, scope.place(syntax)) from None
        return expr

    def amounts(self, parts: tuple[Syntax, ...], scope: Scope) -> list[Expr]:
        """Checks several amounts, noting the errors of all."""
        return scope.each(lambda part: self.amount(part, scope), parts)

    def common_amounts(self, parts: tuple[Syntax, ...], scope: Scope) -> tuple[Type, list[Expr]]:
        """Checks amounts that must be of one kind, and brings them to the same decimal places."""

        def operand(part: Syntax) -> tuple[Expr, Location]:
            local = scope.locals.get(part.text)
            absent = local and local.type == NONE
            return unwrap(local, scope.where(part)) if local and absent else self.amount(
                part, scope
            ), scope.where(part)

        return unify(scope.each(operand, parts))

    def on_group(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks an expression in brackets."""
        return self.expression(syntax.parts[0], scope)

    def on_literal(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks a written amount, time, month or date."""
        if amount := read_amount(syntax.text):
            expr = arithmetic.literal(amount.value, amount.kind, amount.places)
            calendar_of(arithmetic.numeric_type(expr), scope)
        elif split_moment(syntax.text):
            expr = arithmetic.literal(read_exact(MOMENT.kind, syntax.text), MOMENT.kind, MOMENT.places)
        elif ":" in syntax.text:
            seconds = read_time(syntax.text)
            expr = arithmetic.literal(seconds, "time of day", exact_places(seconds) or 0)
        elif syntax.text.count("-") == 1:
            expr = arithmetic.literal(Fraction(read_month(syntax.text)), "month", 0)
        elif "-" in syntax.text or "/" in syntax.text:
            expr = arithmetic.literal(Fraction(read_date(syntax.text).toordinal()), "date", 0)
        else:
            raise error("value", f"`{syntax.text}` is not a number")
        return expr.at(scope.where(syntax))

    def on_text(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks text in quotes."""
        text = syntax.text[1:-1]
        if not text or text != text.strip():
            raise error(
                "value",
                "no text is blank, or starts or ends with a space",
                help="test `is none` for no value",
            )
        return const(normalize_text(text), TEXT)

    def on_undecided(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `undecided "why"`."""
        return undecided(" ".join(syntax.text[1:-1].split()), scope.where(syntax))

    def on_conditional(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `if a then b else c`."""
        test, *branches = syntax.parts
        condition, *values = scope.each(
            lambda part: (self.condition if part is test else self.expression)(part, scope), syntax.parts
        )
        # After `if x is none then ... else`, a plain `x` has a value.
        branch, tested = (0, condition.args[0]) if condition.op is Op.NOT else (1, condition)
        if tested.op is Op.IS_NONE and tested.args[0] is values[branch]:
            values[branch] = unwrap(values[branch], scope.where(branches[branch]))
        joint, values = unify([(v, scope.where(b)) for v, b in zip(values, branches, strict=True)])
        return Expr(Op.IF, joint, (condition, *values))

    def on_disjunction(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `a or b`."""
        return join_conditions(Op.OR, scope.each(lambda part: self.condition(part, scope), syntax.parts))

    def on_conjunction(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `a and b`."""
        return join_conditions(Op.AND, scope.each(lambda part: self.condition(part, scope), syntax.parts))

    def on_negation(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `not a`."""
        return negated(self.condition(syntax.parts[0], scope))

    def on_ordering(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `a < b` and the like, which may be chained."""
        _, operands = self.common_amounts(syntax.parts[::2], scope)
        signs = zip(syntax.parts[1::2], pairwise(operands), strict=True)
        return join_conditions(
            Op.AND, [Expr(_ORDERS[s.text], YES_NO, pair).at(scope.where(s)) for s, pair in signs]
        )

    def on_equality(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `a is b`, and `a is one of (b, c)`."""
        subject, negation, *others = syntax.parts
        if syntax.kind == "membership":
            refuse_commas(others, scope)
        left = self.expression(subject, scope)
        tests = scope.each(lambda other: self._equal(left, subject, other, scope), others)
        return negated(join_conditions(Op.OR, tests)) if negation else join_conditions(Op.OR, tests)

    on_membership = on_equality

    def _equal(self, left: Expr, subject: Syntax, other: Syntax, scope: Scope) -> Expr:
        # A parameter may be optional, or have some choice, at one use and not at another.
        parameter = subject.kind == "name" and subject.text in scope.locals
        choices = scope.names.declarer.choices.values()
        open_choice = parameter and isinstance(without_none(left.type), Choice)
        right = self.expression_beside(other, Choice(tuple(choices)) if open_choice else left.type, scope)
        if open_choice and right.op is Op.CONST and right.constant == "none" and isinstance(left.type, Maybe):
            right = const(None, NONE)
        a, b = without_none(left.type), without_none(right.type)
        if right.type == NONE and (a != left.type or parameter):
            return is_none(left)
        if right.type == EMPTY and isinstance(a, ListOf):
            marks = for_each(variable("item", "local", a.item), left, TRUE, TRUE)
            return is_none(Expr(Op.FIRST, Maybe(YES_NO), (marks,)))
        if NONE in (left.type, right.type):
            help = "to test a list, write `is empty`" if isinstance(a, ListOf) else "declare it `optional`"
            raise type_error(f"`{scope.span(subject).text}` is never none", help, scope.place(other))
        if holds_list(a):
            help = "compare its `count`, its `sum`, or its items with `all`"
            raise type_error(f"cannot compare {a} as a whole", help, scope.place(subject))
        if isinstance(a, Choice) and isinstance(b, Choice) and not (parameter or {*a.options} & {*b.options}):
            raise type_error(
                f"this is {b}, and can never be {a}",
                "compare each with one of its own options",
                scope.place(other),
            )
        _, pair = unify([(left, scope.where(subject)), (right, scope.where(other))])
        return Expr(Op.EQ, YES_NO, tuple(pair)).at(scope.where(other))

    def on_multiple(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `a is a multiple of b`."""
        value, step = self.amounts(syntax.parts[::2], scope)
        where = scope.where(syntax)
        rounded = arithmetic.round_to(value, None, "down", step, where)
        test = Expr(Op.EQ, YES_NO, tuple(unify([(value, where), (rounded, where)])[1]))
        return negated(test) if syntax.parts[1] else test

    def on_rounding(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `round a down to b` and the like."""
        subject, direction, unit = syntax.parts
        while subject.kind == "group":
            subject = subject.parts[0]
        quotient = subject.kind == "arithmetic" and subject.parts[1].kind == "OVER"
        step, value, *divisor = self.amounts((unit, *(subject.parts[::2] if quotient else [subject])), scope)
        return arithmetic.round_to(
            value, next(iter(divisor), None), direction.word, step, scope.where(syntax)
        )

    def on_arithmetic(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `a + b`, `a - b`, `a * b`, `a / b`, `a of b` or `a at b`."""
        parts, sign, where = syntax.parts[::2], syntax.parts[1].kind, scope.where(syntax)
        if sign == "AT":
            day = self.expression_of_type(parts[0], dates.DATE, scope)
            return dates.moment_at(day, self.expression_of_type(parts[1], dates.TIME, scope))
        operands = list(zip(scope.each(lambda part: self.expression(part, scope), parts), parts, strict=True))
        if sign == "PLUS" and all(isinstance(value.type, ListOf) for value, _ in operands):
            joint, lists = unify([(value, scope.where(part)) for value, part in operands])
            return Expr(Op.CONCAT, joint, tuple(lists))
        left, right = scope.each(lambda pair: self._as_amount(*pair, scope), operands)
        match sign:
            case "TIMES":
                return arithmetic.multiply(left, right)
            case "OF":
                return arithmetic.share_of(left, right)
            case "OVER":
                return arithmetic.divide(left, right, where)
        return moved(left, right, sign == "PLUS", where, scope)

    def on_minus(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `-a`."""
        expr = arithmetic.negate(self.amount(syntax.parts[1], scope))
        return expr.at(scope.where(syntax)) if expr.op is Op.CONST else expr

    def on_assuming(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `a assuming NAME`, and the step `assuming NAME`, which has no value."""
        *valued, name = syntax.parts
        value = self.expression(valued[0], scope) if valued else const(True, YES_NO)
        if name.text not in scope.names.text.sections["assumptions"]:
            help = suggest(name.text, scope.names.assumptions) or "give its reason under `assumptions`"
            raise error("unknown-name", f"`{name.text}` is not an assumption", scope.place(name), help)
        if name.text not in scope.names.assumptions:
            return value  # The assumption has an error of its own, which has been reported.
        return assumed(value, scope.names.assumptions[name.text])


def calendar_of(days: Numeric, scope: Scope) -> Calendar | None:
    """Returns the calendar that an amount counts the days of, if it is such an amount."""
    counted = re.fullmatch(r"number of (\w+) days", days.kind)
    return scope.names.calendar(counted[1]) if counted else None


def counts_dates(of: Numeric) -> bool:
    """Whether an amount is a number of months, or of days of any calendar."""
    return of.kind.startswith("number of ") and is_count(of.kind)


def moved(start: Expr, distance: Expr, forward: bool, where: Location, scope: Scope) -> Expr:
    """Builds a sum or a difference. Days and months move a date along their calendar, and keep its time of day."""
    of, kind = arithmetic.numeric_type(distance), arithmetic.numeric_type(start).kind
    if kind == MOMENT.kind and counts_dates(of):
        start = convert(start, MOMENT, where)
        return dates.moment_at(
            moved(dates.date_of(start), distance, forward, where, scope), dates.time_of(start)
        )
    if kind != "date" or not counts_dates(of) or of.kind == "number of days":
        return arithmetic.add(Op.ADD if forward else Op.SUB, start, distance)
    arithmetic.require_whole(of)
    count = rescale(distance if forward else arithmetic.negate(distance), 0)
    calendar = calendar_of(of, scope)
    return (
        business_days.add_business_days(start, count, calendar, where)
        if calendar
        else dates.add_months(start, count)
    )


class TooLarge(Exception):
    """Ends the checking of a rule at once: going on would take as long as the limit is there to prevent."""

    def __init__(self, excess: str, scope: Scope) -> None:
        super().__init__(excess)
        help = "use fewer levels of definitions and procedures"
        self.problem = error("limit", f"the rule {excess}", scope.scalar.place, help)


def refuse_commas(parts: list[Syntax], scope: Scope) -> None:
    """Refuses a number such as `5,100` where commas separate values: it could be one number or two."""
    pending = list(parts)
    while pending:
        part = pending.pop()
        if part.kind == "literal" and "," in part.text:
            help = "drop the comma; for two values, put a space after it"
            raise error("syntax", f"`{part.text}` could be one number or two", scope.place(part), help)
        pending.extend(child for child in part.parts if child)
