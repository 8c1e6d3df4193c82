"""Finds which clauses, table rows and boundaries an example reaches.

A boundary is the point at which the two sides of a comparison are equal, such as a price of exactly $2.00 in
`price < $2.00`.

The interpreter traces each definition that it evaluates, but not each row, comparison or number. So we copy the
rule and wrap each of those in a made-up definition, called a *probe*, which leaves its value unchanged. The probes
in the trace of an example then show what the example reached.
"""

from dataclasses import dataclass, field, replace

from ..engine.interpreter.trace import DefinitionTrace
from ..examples.cases import ExampleCase
from ..examples.figures import trace_entries
from ..examples.running import run_case
from ..language.ir.expressions import TRUE, Expr, TableRow, named, walk
from ..language.ir.operations import Op
from ..language.ir.rewriting import Rewriter, copy_expr
from ..language.ir.rule import TypedRule, behavior_of
from ..language.ir.sites import Citation, Location, Site
from ..language.ir.steps import Block, Evaluate
from ..language.syntax.tree import Span
from .mutants import clauses_with_logic, is_number_constant, text_around

# These are the names of the probes. They have parentheses so that no real definition can have the same name.
_ROW_PROBE = "(probe)row"
_COMPARISON_PROBE = "(probe)comparison"
_NUMBER_PROBE = "(probe)figure"
_STEPS_PROBE = "(probe)steps"

# A boundary is shown with about this many characters on each side of its sign.
_BOUNDARY_MARGIN = 16
_FIRST_CHARACTERS_OF_SIGNS = "<>≤≥"


@dataclass(frozen=True)
class CoverageTarget:
    """A part of a rule that examples should reach: a clause, a table row or a boundary."""

    kind: str  # "clause", "row" or "boundary"
    clause: Citation
    text: str  # how it is shown to the user
    span: Span | None = None  # a row's condition or a comparison's sign, or None for a clause


@dataclass
class Reach:
    """What one example reaches.

    - `rows` has the condition of each table row that applied.
    - `boundaries` has the sign of each comparison whose two sides were equal.
    - `evaluated` has every clause, definition, row, comparison and number that was evaluated at all. The example
      can catch a planted error only if the error is in one of those parts.
    """

    rows: set[Span] = field(default_factory=set)
    boundaries: set[Span] = field(default_factory=set)
    evaluated: set[Span | Citation] = field(default_factory=set)

    def includes(self, target: CoverageTarget) -> bool:
        """Return whether the example reaches this clause, row or boundary."""
        if target.kind == "clause":
            return target.clause in self.evaluated
        if target.kind == "row":
            return target.span in self.rows
        return target.span in self.boundaries

    def record(self, trace: DefinitionTrace) -> None:
        """Record the clause, and any row or boundary, that was reached by evaluating one definition or probe."""
        if trace.expr is None:  # The outermost trace belongs to no definition.
            return
        site = trace.expr.site
        span = trace.expr.span
        self.evaluated.add(site.clause)
        self.evaluated.add(span)

        if site.name == _ROW_PROBE:
            self.rows.add(span)
        elif site.name == _COMPARISON_PROBE and trace.arguments:
            # The probe on a comparison such as `<` has the two sides as its arguments. The probe on a test of
            # equality has no arguments, because such a test has no boundary.
            left_side, right_side = trace.arguments
            if left_side == right_side:
                self.boundaries.add(span)


def coverage_targets(rule: TypedRule) -> list[CoverageTarget]:
    """List a rule's clauses, then its table rows, then its boundaries.

    A clause that has no logic is left out. Rows and boundaries in the rules that this one uses are included.
    """
    reachable_clauses = set(clauses_with_logic(rule))
    clauses = []
    for clause in rule.clauses:
        if clause in reachable_clauses:
            clauses.append(CoverageTarget("clause", clause, clause.says))

    # The typed rule has a copy of a definition for each use. Keying by span lists each row and boundary only once.
    rows = {}
    boundaries = {}
    for expr in walk(behavior_of(rule)):
        if expr.op is Op.TABLE:
            for row in expr.rows:
                rows[row.condition] = CoverageTarget(
                    "row", expr.site.clause, _describe_row(row), row.condition
                )
        elif expr.op.traits.has_boundary and expr.location is not None:
            text = _describe_boundary(expr.span)
            boundaries[expr.span] = CoverageTarget("boundary", expr.site.clause, text, expr.span)
    return [*clauses, *rows.values(), *boundaries.values()]


def _describe_row(row: TableRow) -> str:
    """Return a table row as it is written, such as "price < $2.00: $0.25"."""
    # If the row's value is a nested table, it has no single text to quote. The type checker then sets `row.value` to
    # the span of the condition, and we show just the condition.
    if row.value == row.condition:
        return row.condition.text
    return f"{row.condition.text}: {row.value.text}"


def _describe_boundary(sign: Span) -> str:
    """Quote the comparison that a sign such as `<` belongs to.

    A chain such as `$2.00 <= price < $5.00` has two signs. To show which is meant, only the word on each side of
    the sign is quoted then, as in "price < $5.00".
    """
    expression = sign.scalar.text
    words_before = expression[: sign.start].split()
    words_after = expression[sign.end :].split()
    # We take it to be a chain if another sign is within two words of this one.
    nearby_words = words_before[-2:] + words_after[:2]
    is_in_chain = any(word[0] in _FIRST_CHARACTERS_OF_SIGNS for word in nearby_words)
    if is_in_chain:
        return f"{words_before[-1]} {sign.text} {words_after[0]}"
    return text_around(sign, _BOUNDARY_MARGIN)


def with_probes(rule: TypedRule) -> TypedRule:
    """Return a copy of the rule with a probe at each table row, comparison, number, handler and procedure."""

    def probe_steps(site: Site, body: Block) -> Block:
        # The body of a handler or procedure is a list of steps, so it has no value to wrap. Instead we add a first
        # step, which evaluates a probe around the constant `TRUE`.
        clause_span = rule.declared["clause", site.clause.label]
        probe = named(TRUE, _probe_location(_STEPS_PROBE, site, clause_span))
        return Block([Evaluate(probe), *body.steps])

    return Rewriter(_probe_operation, probe_steps).rule(rule)


def _probe_location(probe_name: str, site: Site, span: Span) -> Location:
    """Return the location that labels a probe in a trace: its name, and the clause and text that it watches."""
    return Location(Site(probe_name, site.clause), span)


def _probe_operation(expr: Expr) -> Expr:
    """Add probes to a table, or to a comparison or number that the author wrote. Return anything else as it is."""
    if expr.op is Op.TABLE:
        return _probe_rows(expr)
    if expr.location is None:  # The type checker added this operation, so it is not in the rule's text.
        return expr

    if expr.op.traits.compares:
        location = _probe_location(_COMPARISON_PROBE, expr.site, expr.span)
        if expr.op.traits.has_boundary:
            # The two sides become the probe's arguments, so that the trace shows whether they were equal.
            return named(expr, location, parameters=("left side", "right side"), arguments=expr.args)
        return named(expr, location)
    if is_number_constant(expr):
        return named(expr, _probe_location(_NUMBER_PROBE, expr.site, expr.span))
    return expr


def _probe_rows(table: Expr) -> Expr:
    """Return a copy of a table with a probe on each row's value, which is evaluated only if the row applies."""
    args = list(table.args)
    for row_number, row in enumerate(table.rows):
        # The arguments alternate between conditions and values, but a final `otherwise` row has only a value.
        value_index = min(2 * row_number + 1, len(args) - 1)
        value = args[value_index]
        location = _probe_location(_ROW_PROBE, table.site, row.condition)
        if value.op is Op.UNDECIDED:
            # This row gives no answer, so evaluating its value raises an exception. A probe around the value would
            # never finish, and so never be traced. Instead we run the probe first: `if probe then value else value`.
            args[value_index] = Expr(Op.IF, value.type, (named(TRUE, location), value, value))
        else:
            args[value_index] = named(value, location)
    return copy_expr(table, args=tuple(args))


def reach_of(case: ExampleCase, probed_rule: TypedRule, readings: dict[str, str]) -> Reach:
    """Run an example on a rule that `with_probes` has prepared, and return what the example reaches."""
    result = run_case(replace(case, rule=probed_rule), readings)
    reach = Reach()
    for entry in trace_entries(result.interpreters):
        if isinstance(entry, DefinitionTrace):
            reach.record(entry)
    return reach
