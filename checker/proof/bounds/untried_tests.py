"""The tests in a rule that a bounded search never saw come out both ways.

Such a test may have its threshold past the bounds. The search then says nothing of what lies behind it.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...language.ir.expressions import Expr, rows_of, walk
from ...language.ir.operations import Op
from ...language.ir.rule import TypedRule, blocks_in, expressions_of, triggers_of
from ...language.ir.sites import Site
from ...language.ir.steps import Assign, Block, Branch, Loop, Perform
from ...language.ir.types import ListOf, Numeric, without_none
from ...language.syntax.tree import Span
from ..canonical import Canonical, FormNumbers
from ..parts import Side, operations_in, rule_parts
from ..results import Bounds
from ..scenarios import STEPS_BEYOND, Scenario, Scenarios
from ..smt.solver import OutOfTime
from ..smt.terms import Formula


def changed_tests(sides: Sequence[Side], bounds: Bounds) -> list[set[Expr]]:
    """For each side, the tests that a change is in or behind, and that the bounds bear on."""
    numbers: FormNumbers = {}
    forms = [Canonical(numbers, side.rule, side.readings) for side in sides]
    known = [_forms(side.rule, form) for side, form in zip(sides, forms, strict=True)]
    found = []
    for side, form, other in zip(sides, forms, known[::-1], strict=True):
        tests: set[Expr] = set()
        for expr in walk(expressions_of(side.rule)):
            if form.expression(expr) not in other:
                tests.update(tests_of(expr))
        triggers = triggers_of(side.rule)
        for handler in (handler for trigger in triggers for handler in trigger.handlers):
            if handler.condition and form.block(handler.body, {}) not in other:
                tests.add(handler.condition)
        for step in (step for block in blocks_in(triggers) for step in block.steps):
            if isinstance(step, Branch) and {form.block(b, {}) for b in (step.then, step.otherwise)} - other:
                tests.add(step.value)
        found.append(_bounded(side.rule, tests, bounds))
    return found


def changed_roots(sides: Sequence[Side]) -> list[list[Expr]]:
    """Returns each side's outputs and claims that the other side does not have in the same form."""
    numbers: FormNumbers = {}
    forms = [Canonical(numbers, side.rule, side.readings) for side in sides]
    roots = [
        {e: form.expression(e) for e in expressions_of(side.rule)}
        for side, form in zip(sides, forms, strict=True)
    ]
    return [
        [e for e, form in own.items() if form not in other.values()] for own, other in (roots, roots[::-1])
    ]


def _forms(rule: TypedRule, canonical: Canonical) -> set[int]:
    blocks = [canonical.block(each, {}) for each in blocks_in(triggers_of(rule))]
    return {*map(canonical.expression, walk(expressions_of(rule))), *blocks}


def tests_of(expr: Expr) -> Sequence[Expr]:
    """Return the tests that an operation makes: itself if it is a test, or the conditions that it branches on.

    Tests that the type checker made up are left out, since they do not stand for anything in the rule.
    """
    traits = expr.op.traits
    if traits.hides_test:
        return [expr]
    if traits.compares and expr.location is not None:
        return [expr]
    if traits.branches:
        return _branch_conditions(expr)
    return []


def _branch_conditions(expr: Expr) -> Sequence[Expr]:
    """Return the conditions that decide which of a branching operation's other arguments are evaluated."""
    match expr.op:
        case Op.AND | Op.OR:
            return expr.args[:-1]
        case Op.TABLE:
            conditions, _ = rows_of(expr)
            return conditions
        case Op.EACH:
            condition = expr.args[1]
            is_written = any(part.location is not None for part in walk([condition]))
            return [condition] if is_written else []
        case Op.IF:
            condition, _, otherwise = expr.args
            # The type checker adds guards of its own, such as that a timer runs for longer than zero.
            is_guard = otherwise.op is Op.UNDECIDED and condition.location is None
            return [] if is_guard else [condition]
    raise NotImplementedError(f"the search does not know what `{expr.op}` branches on")


def _makes_new_items(source: Expr) -> bool:
    """Return whether the items of a computed list depend on how long another list is."""
    return any(part.op.traits.counts_items or part.op.traits.gathers_items for part in walk([source]))


def _bounded(rule: TypedRule, tests: Iterable[Expr], bounds: Bounds) -> set[Expr]:
    """Those whose outcome could depend on more items, more events or other dates."""
    flows = value_flows(rule)

    def is_bounded(variable: Expr) -> bool:
        of = without_none(variable.type)
        role = variable.variable.role
        return (
            (bounds.events is not None and role in ("state", "clock"))
            or (bounds.list_length is not None and isinstance(of, ListOf))
            or (
                bounds.dates is not None
                and isinstance(of, Numeric)
                and of.kind in ("date", "date and time", "month")
            )
        )

    tests = (test for test in tests if test.op is not Op.CONST)
    return {
        test
        for test in tests
        if any(is_bounded(each) for each in sources_of(test, flows) if each.op is Op.VAR)
    }


def value_flows(rule: TypedRule) -> dict[Expr, list[Expr]]:
    """The expressions that each piece of state, `let`, parameter or computed item gets its value from."""
    flows: dict[Expr, list[Expr]] = {}
    blocks: Iterable[Block] = blocks_in(triggers_of(rule))
    for step in (step for block in blocks for step in block.steps):
        pairs: Iterable[tuple[Expr, Expr]] = ()
        if isinstance(step, Perform):
            pairs = zip(step.procedure.parameters, step.value.args, strict=True)
        elif isinstance(step, Assign | Loop):
            pairs = [(step.target if isinstance(step, Assign) else step.item, step.value)]
        for variable, value in pairs:
            flows.setdefault(variable, []).append(value)
    for each in walk(expressions_of(rule)):
        # An item of a list that was given is an input, like any other.
        if each.op is Op.EACH and _makes_new_items(each.args[0]):
            flows.setdefault(each.item, []).append(each.args[0])
    return flows


def sources_of(expr: Expr, flows: dict[Expr, list[Expr]]) -> set[Expr]:
    """Every operation that goes into the expression, in this step or an earlier one."""
    found, pending = set[Expr](), [expr]
    while pending:
        if (each := pending.pop()) not in found:
            found.add(each)
            pending += [*each.args, *flows.get(each, ())]
    return found


def one_way_tests(
    scenarios: Scenarios, tests: Sequence[set[Expr]], most_steps: int, beyond: bool = True
) -> list[str]:
    """Says where each of the tests is that came out one way only. `scenarios` must be new: nothing evaluated.

    `most_steps` is how long the runs were. With 0, one step was taken from any state.
    With `beyond`, long lists and every date count too.
    """
    s = scenarios.s
    # A test is known by where it is written, and has been tried if any use of it came out both ways.
    places = [places_of(rule, own) for rule, own in zip(scenarios.rules, tests, strict=True)]
    for executor, own in zip(scenarios.executors, places, strict=True):
        executor.watched = own
    seen: dict[tuple[int, PlaceOfTest], set[Formula]] = {
        (side, p): set() for side, own in enumerate(places) for p in own.values()
    }

    def search(scenario: Scenario) -> None:
        made = [
            ((side, places[side][mark.subject]), happens, False if mark.detail is None else mark.detail)
            for side, outcome in enumerate(scenario.last)
            for mark, _, happens in outcome.frame.every_mark("test")
        ]
        while True:
            made = [each for each in made if len(seen[each[0]]) < 2]
            fresh = [
                s.both(happens, *(s.negate(s.equal(value, old)) for old in seen[at]))
                for at, happens, value in made
            ]
            if not (found := scenarios.find(scenario, s.both(scenario.possible, s.either(*fresh)))):
                return
            for at, happens, value in made:
                seen[at].update([found[1][value]] if found[1][happens] else [])

    for scenario in searched_scenarios(scenarios, most_steps):
        if (scenario.speculative and not beyond) or all(len(each) > 1 for each in seen.values()):
            break
        with suppress(*[OutOfTime] * scenario.speculative):
            search(scenario)
    return list(
        dict.fromkeys(
            f"{place} came out only one way" for (_, place), outcomes in seen.items() if len(outcomes) < 2
        )
    )


def searched_scenarios(scenarios: Scenarios, most_steps: int) -> Iterator[Scenario]:
    """Yields the scenarios that the search for differences or findings went through, long runs aside."""
    narrow: Scenarios | None = scenarios
    while narrow:
        yield from [narrow.decision()] if narrow.interface.inputs or narrow.interface.outputs else []
        if narrow.timelines:
            steps = min(most_steps, STEPS_BEYOND) if narrow.speculative else most_steps
            yield from narrow.runs(steps) if steps else narrow.from_any_state()
        narrow = None if narrow.speculative else narrow.beyond_bounds()


class PlaceOfTest(NamedTuple):
    """Where a test is written. It is the same wherever a definition is expanded."""

    site: Site
    spot: Span | int  # or, for a test with no text of its own, its number there
    text: str | None

    def __str__(self) -> str:
        what = f"`{self.text}` in" if self.text else "what is worked out for"
        return f"{what} {self.site.name}, {self.site.clause.label}"


def places_of(rule: TypedRule, tests: set[Expr]) -> dict[Expr, PlaceOfTest]:
    """Returns where each of these tests is written."""
    places: dict[Expr, PlaceOfTest] = {}
    for part in rule_parts(rule):
        for position, test in enumerate(each for each in operations_in(part) if each in tests):
            span = test.span if test.location is not None and test.op is not Op.NAMED else None
            text = span and " ".join(span.scalar.text.split())
            places.setdefault(test, PlaceOfTest(part.site, span or position, text))
    return places
