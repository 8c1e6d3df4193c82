"""Which clauses, table rows and boundaries one example reaches.

The rule is rewritten to carry probes, which the interpreter logs as it does any definition.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..engine.interpreter.trace import DefinitionTrace
from ..examples.cases import ExampleCase
from ..examples.running import run_case
from ..language.ir.expressions import TRUE, Expr, named, walk
from ..language.ir.operations import Op
from ..language.ir.rewriting import Rewriter, copy_expr
from ..language.ir.rule import TypedRule, behaviour_of
from ..language.ir.sites import Citation, Location, Site
from ..language.ir.steps import Block, Evaluate
from ..language.ir.types import Numeric
from ..language.syntax.tree import Span
from ..proof.parts import rule_parts
from .mutants import text_around

_PROBE = "(probe)"  # no definition can have this name


@dataclass(frozen=True)
class CoverageTarget:
    """A clause, a row or a boundary. A boundary is reached by a case exactly on it."""

    kind: str
    clause: Citation
    text: str
    span: Span | None = None


@dataclass
class Reach:
    """What one example reaches.

    `touched` also holds the figures and comparisons that were evaluated at all.
    """

    reached: set[tuple[str, Span | Citation]] = field(default_factory=set)
    touched: set[Span | Citation] = field(default_factory=set)


def coverage_targets(rule: TypedRule) -> Iterator[CoverageTarget]:
    """Yields a rule's clauses, rows and boundaries, with the rows and boundaries of the rules that it uses."""
    used = {part.site.clause for part in rule_parts(rule)}
    yield from (CoverageTarget("clause", clause, clause.says) for clause in rule.clauses if clause in used)
    found = {}
    for expr in walk(behaviour_of(rule)):
        for row in expr.rows if expr.op is Op.TABLE else ():
            text = row.condition.text + ("" if row.value == row.condition else f": {row.value.text}")
            found[row.condition, "row"] = CoverageTarget("row", expr.site.clause, text, row.condition)
        if expr.op.traits.has_boundary and expr.location is not None:
            found[expr.span, "boundary"] = CoverageTarget(
                "boundary", expr.site.clause, _marked(expr.span), expr.span
            )
    yield from sorted(found.values(), key=lambda spot: spot.kind != "row")


def _marked(sign: Span) -> str:
    """A chain has several signs, so the one meant is shown with its neighbours alone."""
    before, after = sign.scalar.text[: sign.start].split(), sign.scalar.text[sign.end :].split()
    chained = any(word[0] in "<>≤≥" for word in (*before[-2:], *after[:2]))
    return f"{before[-1]} {sign.text} {after[0]}" if chained else text_around(sign, 16)


def _after(probe: Expr, halt: Expr) -> Expr:
    """A probe round a halt would never end, and so is put before it."""
    return Expr(Op.IF, halt.type, (probe, halt, halt))


def with_probes(rule: TypedRule) -> TypedRule:
    """Returns the rule with a probe at each row, comparison, figure and handler."""

    def probe(site: Site, span: Span | None, kind: str, *args: Expr) -> Expr:
        location = Location(
            Site(_PROBE + kind, site.clause), span or rule.declared["clause", site.clause.label]
        )
        return named(args[-1], location, (kind,) * (len(args) - 1), args[:-1])

    def change(expr: Expr) -> Expr:
        if expr.op is Op.TABLE:
            args = list(expr.args)
            for position, row in enumerate(expr.rows):
                index = min(2 * position + 1, len(args) - 1)
                args[index] = (
                    _after(probe(expr.site, row.condition, "row", TRUE), args[index])
                    if args[index].op is Op.UNDECIDED
                    else probe(expr.site, row.condition, "row", args[index])
                )
            return copy_expr(expr, args=tuple(args))
        if expr.op.traits.compares and expr.location is not None:
            return probe(
                expr.site, expr.span, "boundary", *(expr.args if expr.op.traits.has_boundary else ()), expr
            )
        is_figure = expr.op is Op.CONST and isinstance(expr.type, Numeric) and expr.location is not None
        return probe(expr.site, expr.span, "figure", expr) if is_figure else expr

    return Rewriter(
        change, lambda site, body: Block([Evaluate(probe(site, None, "steps", TRUE)), *body.steps])
    ).rule(rule)


def reach_of(case: ExampleCase, rule: TypedRule, readings: dict[str, str]) -> Reach:
    """Runs an example on a rule that has probes, and returns what it reaches."""
    found = Reach()
    for interpreter in run_case(replace(case, rule=rule), readings).interpreters:
        for entry in (*interpreter.set_aside, *interpreter.log):
            if isinstance(entry, DefinitionTrace) and (expr := entry.expr):
                found.touched |= {expr.span, expr.site.clause}
                found.reached.add(("clause", expr.site.clause))
                if expr.site.name == _PROBE + "row":
                    found.reached.add(("row", expr.span))
                elif expr.site.name == _PROBE + "boundary" and len(set(entry.arguments)) == 1:
                    found.reached.add(("boundary", expr.span))
    return found
