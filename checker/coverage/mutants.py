"""Plants small errors in a rule. A copy of the rule with one such error is called a mutant.

There are three kinds of error. A number (a "figure" in the results) goes up or down by 1 in its last decimal place. A
comparison is flipped, as from `<` to `<=`. Or a clause is dropped.

The type checker copies a definition into each place that uses it, so one stretch of the rule's text (a `Span`) can
appear as several operations in the typed rule. A mutant changes all of them, just as an edit to the text would.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ..language.ir.expressions import ConstantValue, Expr, negated, undecided, walk
from ..language.ir.operations import Op
from ..language.ir.rewriting import Rewriter, copy_expr
from ..language.ir.rule import TypedRule, behavior_of
from ..language.ir.sites import Citation, Location, Site
from ..language.ir.steps import Block
from ..language.ir.types import Numeric
from ..language.syntax.tree import Span
from ..language.values.display import format_value, to_user_value
from ..proof.parts import rule_parts

# The description of a mutant quotes about this many characters on each side of the text that is changed.
_QUOTED_CHARACTERS = 30


class _FlippedComparison(NamedTuple):
    """The operation that a comparison is changed into, and the sign with which that is written."""

    op: Op
    sign: str


# Each flip changes the answer only at the boundary, where the two sides are equal.
_FLIPS = {
    Op.LT: _FlippedComparison(Op.LE, "<="),
    Op.LE: _FlippedComparison(Op.LT, "<"),
    Op.GT: _FlippedComparison(Op.GE, ">="),
    Op.GE: _FlippedComparison(Op.GT, ">"),
}


@dataclass(frozen=True)
class Mutant:
    """One small error that can be planted in a rule."""

    kind: str  # "figure", "comparison" or "clause"
    clause: Citation
    change: str  # the error in words, such as "$2.00 becomes $2.01"
    changed_part: Span | Citation  # the text or the clause that an example must evaluate to catch the error
    make: Callable[[], TypedRule]  # builds the copy of the rule that has the error


def mutants(rule: TypedRule) -> Iterator[Mutant]:
    """Yield each error that can be planted in a rule's own text. The rules that it uses are left alone."""
    for expr in _written_operations(rule):
        if is_number_constant(expr):
            yield _number_mutant(rule, expr, offset=-1)
            yield _number_mutant(rule, expr, offset=1)
        elif expr.op.traits.compares:
            yield _comparison_mutant(rule, expr)

    for clause in clauses_with_logic(rule):
        if clause in rule.clauses:  # Otherwise it belongs to a rule that this one uses.
            make = partial(_with_clause_dropped, rule, clause)
            yield Mutant("clause", clause, "the clause is dropped", changed_part=clause, make=make)


def is_number_constant(expr: Expr) -> bool:
    """Return whether an operation is a fixed number of any kind, such as a price, a quantity or a date."""
    return expr.op is Op.CONST and isinstance(expr.type, Numeric)


def clauses_with_logic(rule: TypedRule) -> list[Citation]:
    """Return each clause that has a definition, handler or procedure that the rule can evaluate.

    This includes the clauses of the rules that it uses. No clause is listed twice.
    """
    clauses = [part.site.clause for part in rule_parts(rule)]
    return list(dict.fromkeys(clauses))


def _written_operations(rule: TypedRule) -> list[Expr]:
    """Return the operations that the author wrote for the rule's outputs and handlers, with one copy of each.

    This leaves out operations that the type checker added, and those from other rules. The copies of a number can
    have different decimal places, such as 2.00 and 2.0000, depending on where each is used. We return the copy with
    the most places, because changing its last place makes the smallest error.
    """
    operations: dict[tuple[Span, Op], Expr] = {}
    for expr in walk(behavior_of(rule)):
        is_written_in_this_rule = expr.location is not None and expr.site.clause.rule == rule.id
        if not is_written_in_this_rule:
            continue
        key = (expr.span, expr.op)
        if key not in operations or _has_more_decimal_places(expr, operations[key]):
            operations[key] = expr
    return list(operations.values())


def _has_more_decimal_places(first: Expr, second: Expr) -> bool:
    """Return whether both operations give numbers, and the first has more decimal places than the second."""
    if isinstance(first.type, Numeric) and isinstance(second.type, Numeric):
        return first.type.places > second.type.places
    return False


def _number_mutant(rule: TypedRule, number: Expr, offset: int) -> Mutant:
    """Return the mutant that adds `offset`, which is 1 or -1, to the last decimal place of a number in the rule."""
    span = number.span
    new_value = to_user_value(number.type, number.constant + offset)
    change = _add_context(f"{span.text} becomes {format_value(new_value)}", span)
    make = partial(_with_number_changed, rule, span, offset)
    return Mutant("figure", number.site.clause, change, changed_part=span, make=make)


def _comparison_mutant(rule: TypedRule, comparison: Expr) -> Mutant:
    """Return the mutant that flips a comparison, such as `<` to `<=`, or that reverses a test of equality."""
    span = comparison.span
    if comparison.op in _FLIPS:
        change = f"`{span.text}` becomes `{_FLIPS[comparison.op].sign}`"
    else:
        change = f"the test for `{span.text}` is reversed"
    make = partial(_with_comparison_flipped, rule, span)
    return Mutant(
        "comparison", comparison.site.clause, _add_context(change, span), changed_part=span, make=make
    )


def _add_context(change: str, span: Span) -> str:
    """Add the surrounding text to the description of a change, unless the changed text is the whole expression.

    For example, "$2.00 becomes $2.01" turns into "$2.00 becomes $2.01 in `price < $2.00`".
    """
    whole_expression = span.scalar.text.strip()
    if span.text == whole_expression:
        return change
    return f"{change} in `{text_around(span, _QUOTED_CHARACTERS)}`"


def text_around(span: Span, margin: int) -> str:
    """Quote a span on one line, with about `margin` characters of its expression on each side.

    The quotation is widened to whole words, and "..." marks an end at which it is cut short.
    """
    expression = span.scalar.text
    # Find the nearest space beyond the margin on each side. The index is -1 if there is none.
    space_before = expression.rfind(" ", 0, max(0, span.start - margin))
    space_after = expression.find(" ", span.end + margin)
    is_cut_at_start = space_before != -1
    is_cut_at_end = space_after != -1

    start = space_before if is_cut_at_start else 0
    end = space_after if is_cut_at_end else len(expression)
    words = expression[start:end].split()
    if is_cut_at_start:
        words.insert(0, "...")
    if is_cut_at_end:
        words.append("...")
    return " ".join(words)


def _with_number_changed(rule: TypedRule, span: Span, offset: int) -> TypedRule:
    """Return a copy of the rule in which `offset` is added to the last decimal place of the number at `span`."""

    def change_number(expr: Expr) -> Expr:
        # The engine holds a number as an integer, so if $2.00 is held as 200, then adding 1 gives $2.01.
        if expr.op is Op.CONST and expr.is_written_at(span):
            return copy_expr(expr, detail=ConstantValue(expr.constant + offset))
        return expr

    return Rewriter(change_number).rule(rule)


def _with_comparison_flipped(rule: TypedRule, span: Span) -> TypedRule:
    """Return a copy of the rule in which the comparison at `span` is flipped, or reversed if it tests equality."""

    def flip_comparison(expr: Expr) -> Expr:
        if not expr.op.traits.compares or not expr.is_written_at(span):
            return expr
        if expr.op in _FLIPS:
            return copy_expr(expr, op=_FLIPS[expr.op].op)
        return negated(expr)

    return Rewriter(flip_comparison).rule(rule)


def _with_clause_dropped(rule: TypedRule, clause: Citation) -> TypedRule:
    """Return a copy of the rule without one clause: its definitions give no answer, and its handlers do nothing."""

    def drop_definition(expr: Expr) -> Expr:
        is_definition_in_clause = expr.op is Op.NAMED and expr.site.clause == clause
        if not is_definition_in_clause:
            return expr
        # A definition's operation holds its arguments and then its body. Only the body is replaced.
        arguments = expr.arguments
        new_body = undecided("the clause is dropped", Location(expr.site, expr.span))
        return copy_expr(expr, args=(*arguments, new_body))

    def drop_steps(site: Site, body: Block) -> Block:
        # This is called with the body of each handler and procedure.
        if site.clause == clause:
            return Block()
        return body

    return Rewriter(drop_definition, drop_steps).rule(rule)
