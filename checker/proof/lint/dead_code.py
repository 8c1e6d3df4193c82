"""The rows, handlers and clauses of a rule that can never apply, and what it declares and never uses."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ...language.ir.expressions import Expr, rows_of, walk
from ...language.ir.operations import Op
from ...language.ir.outcomes import enforced_claims
from ...language.ir.rule import TypedRule, expressions_of
from ...language.ir.sites import Citation, Site
from ...language.ir.steps import Handler, Procedure
from ...language.syntax.tree import Span
from ..parts import rule_parts
from ..scenarios import Scenario, Scenarios
from ..smt.evaluation import Evaluator
from ..smt.solver import Solver
from ..smt.symbolic_values import Symbolic
from ..smt.terms import Formula
from ..smt.unknowns import Unknowns

_USABLE = ("input", "definition", "procedure", "reading", "assumption")
Branching = Span | Citation  # a row's condition or a handler's key, or a clause


def branchings(rule: TypedRule) -> dict[Branching, Site]:
    """Returns the rows, handlers and clauses that ought to be reachable.

    Those of the rule itself that a case or a step uses. A `sometimes` property is part of neither.
    """
    timeline = rule.timeline and replace(rule.timeline, properties=enforced_claims(rule.timeline.properties))
    rule = replace(rule, properties=enforced_claims(rule.properties), timeline=timeline)
    found: dict[Branching, Site] = {}
    for part in rule_parts(rule):
        found.setdefault(part.site.clause, part.site)
        if isinstance(part, Handler):
            found[part.span] = part.site
    for table in (expr for expr in walk(expressions_of(rule)) if expr.op is Op.TABLE):
        found |= dict.fromkeys((row.condition for row in table.rows), table.site)
    return {spot: site for spot, site in found.items() if site.clause in rule.clauses}


def reached_when(scenarios: Scenarios, scenario: Scenario) -> dict[Branching, Formula]:
    """Returns when each row, handler and clause is reached in a scenario's last step."""
    root, ways = scenario.last[0].frame, defaultdict[Branching, list[Formula]](list)
    for frame in root.below:
        if frame.expr:
            ways[frame.expr.site.clause].append(root.reached[frame])
    for mark, _, happens in root.every_mark("row", "handler", "procedure"):
        ways[mark.site.clause].append(happens)
        if mark.kind != "procedure":
            ways[
                mark.subject.rows[mark.detail].condition if mark.kind == "row" else mark.subject.span
            ].append(happens)
    return {spot: scenarios.s.either(*each) for spot, each in ways.items()}


def never_reached(scenarios: Scenarios, tried: Iterable[Scenario]) -> dict[Branching, Site]:
    """Returns the rows, handlers and clauses that no case of these scenarios reaches."""
    s, left = scenarios.s, branchings(scenarios.rules[0])
    for scenario in tried:
        when = reached_when(scenarios, scenario)
        valid = s.both(scenario.possible, scenario.last[0].valid)
        while found := scenarios.guess(
            scenario, s.both(valid, s.either(*(when.get(spot, False) for spot in left)))
        ):
            left = {spot: site for spot, site in left.items() if not found[1][when.get(spot, False)]}
        if not left:
            break
    return {
        spot: site for spot, site in left.items() if isinstance(spot, Citation) or site.clause not in left
    }


class UnusedName(NamedTuple):
    """An input, definition or other declaration that nothing uses."""

    kind: str
    name: str
    span: Span


def unused_names(rule: TypedRule, users: Iterable[TypedRule]) -> Iterator[UnusedName]:
    """Yields what the rule declares and nothing uses. `users` are the rules that may use its definitions."""
    used = {("assumption", each.name) for each in rule.assumptions}
    for user in (rule, *users):
        for part in rule_parts(user):
            if isinstance(part, Expr | Procedure) and part.site.clause.rule == rule.id:
                used.add(("definition" if isinstance(part, Expr) else "procedure", part.site.name))
                used |= {("input", name) for name in (part.site.name, *getattr(part, "detail", ()))}
        for expr in walk(expressions_of(user)):
            if expr.op is Op.VAR and (user is rule or expr.variable.role == "reading"):
                used.add((expr.variable.role, expr.variable.name))
            elif expr.op is Op.ASSUMED and expr.assumption.rule == rule.id:
                used.add(("assumption", expr.assumption.name))
    return (
        UnusedName(kind, name, span)
        for (kind, name), span in rule.declared.items()
        if kind in _USABLE and (kind, name) not in used
    )


def never_holds(solver: Solver, condition: Expr) -> bool:
    """Whether a condition is false by its own comparisons, whatever its definitions, lists and dates come to."""
    evaluator, unknowns, known = Evaluator(solver), Unknowns(solver, 0), dict[Expr, Symbolic]()
    pending = [condition]
    while pending:
        expr = pending.pop()
        if expr.op.traits.elementary:
            pending += expr.args
        elif expr not in known:
            given = expr.op is Op.VAR and expr.variable.role == "input"
            known[expr] = evaluator.values[expr] = unknowns.value(
                expr.type, ("part", len(known)), bounded=given
            )
    return not solver.is_possible(solver.both(evaluator.value(condition, True, known), *unknowns.allowed))


def conditions_of(rule: TypedRule, spot: Branching) -> list[Expr]:
    """Returns what makes a row or handler apply, wherever it is expanded. A clause, or `otherwise`, has none."""
    found = [
        h.condition for h in rule_parts(rule) if isinstance(h, Handler) and h.span == spot and h.condition
    ]
    for table in (expr for expr in walk(expressions_of(rule)) if expr.op is Op.TABLE):
        found += [
            test for test, row in zip(rows_of(table)[0], table.rows, strict=False) if row.condition == spot
        ]
    return found
