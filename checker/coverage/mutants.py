"""Small changes to a rule: a figure moved by one step, a comparison flipped, a clause dropped."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from ..language.ir.expressions import ConstantValue, Expr, negated, undecided, walk
from ..language.ir.operations import Op
from ..language.ir.rewriting import Rewriter, copy_expr
from ..language.ir.rule import TypedRule, behaviour_of
from ..language.ir.sites import Citation, Location, Site
from ..language.ir.steps import Block
from ..language.ir.types import Numeric
from ..language.syntax.tree import Span
from ..language.values.display import format_value, to_user_value
from ..proof.parts import rule_parts

FLIPS = {Op.LT: (Op.LE, "<="), Op.LE: (Op.LT, "<"), Op.GT: (Op.GE, ">="), Op.GE: (Op.GT, ">")}


@dataclass(frozen=True)
class Mutant:
    """One small change to a rule.

    `touches` is the stretch of text, or the clause, that an example must reach to notice it.
    """

    kind: str
    site: Site
    change: str
    touches: Span | Citation
    make: Callable[[], TypedRule]


def own_operations(rule: TypedRule) -> Iterator[Expr]:
    """The operations that stand for text of this rule's own outputs and handlers."""
    for expr in walk(behaviour_of(rule)):
        if expr.location is not None and expr.site.clause.rule == rule.id:
            yield expr


def mutants(rule: TypedRule) -> Iterator[Mutant]:
    """Yields each small change that can be made to the rule's own text."""
    finest: dict[tuple[Span, Op], Expr] = {}
    for expr in own_operations(rule):
        known = finest.setdefault((expr.span, expr.op), expr)
        if (
            isinstance(expr.type, Numeric)
            and isinstance(known.type, Numeric)
            and expr.type.places > known.type.places
        ):
            finest[expr.span, expr.op] = expr
    for (span, op), expr in finest.items():
        within = "" if span.text == span.scalar.text.strip() else f" in `{text_around(span)}`"
        if op is Op.CONST and isinstance(expr.type, Numeric):
            for step in (-1, 1):
                moved = format_value(to_user_value(expr.type, expr.constant + step))
                yield Mutant(
                    "figure",
                    expr.site,
                    f"{span.text} becomes {moved}{within}",
                    span,
                    partial(_moved, rule, span, step),
                )
        elif op.traits.compares:
            change = (
                f"`{span.text}` becomes `{FLIPS[op][1]}`"
                if op in FLIPS
                else f"the test for `{span.text}` is reversed"
            )
            yield Mutant("comparison", expr.site, change + within, span, partial(_flipped, rule, span))
    for clause, site in {part.site.clause: part.site for part in rule_parts(rule)}.items():
        if clause in rule.clauses:
            yield Mutant("clause", site, "the clause is dropped", clause, partial(_dropped, rule, clause))


def text_around(span: Span, reach: int = 30) -> str:
    """The text around a span, to whole words."""
    text = span.scalar.text
    start, end = text.rfind(" ", 0, max(0, span.start - reach)) + 1, text.find(" ", span.end + reach)
    return " ".join(("... " * (start > 0) + (text[start:end] + " ..." if end >= 0 else text[start:])).split())


def _at(expr: Expr, span: Span) -> bool:
    return expr.is_written_at(span)


def _moved(rule: TypedRule, span: Span, step: int) -> TypedRule:
    return Rewriter(
        lambda e: (
            copy_expr(e, detail=ConstantValue(e.constant + step)) if e.op is Op.CONST and _at(e, span) else e
        )
    ).rule(rule)


def _flipped(rule: TypedRule, span: Span) -> TypedRule:
    def change(expr: Expr) -> Expr:
        if not expr.op.traits.compares or not _at(expr, span):
            return expr
        return negated(expr) if expr.op is Op.EQ else copy_expr(expr, FLIPS[expr.op][0])

    return Rewriter(change).rule(rule)


def _dropped(rule: TypedRule, clause: Citation) -> TypedRule:
    """Its handlers and procedures do nothing, and its definitions have no value."""

    def change(expr: Expr) -> Expr:
        if expr.op is not Op.NAMED or expr.site.clause != clause:
            return expr
        nothing = undecided("the clause is dropped", Location(expr.site, expr.span))
        return copy_expr(expr, args=(*expr.args[:-1], nothing))

    return Rewriter(change, lambda site, body: Block() if site.clause == clause else body).rule(rule)
