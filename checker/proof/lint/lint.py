"""What is wrong with a rule on its own: where it gives no answer, what never applies, what it wrongly claims."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import chain

from ...language.ir.expressions import Expr, walk
from ...language.ir.operations import Op
from ...language.ir.outcomes import enforced_claims
from ...language.ir.rule import Claim, Trigger, TypedRule, expressions_of
from ...language.ir.sites import Citation
from ...rulebook.rulebook import Rulebook, used_version, versions_using
from ...rulebook.selection import Target, select
from ...rulebook.versions import Version, typed_rule
from ..bounds.long_runs import long_runs
from ..bounds.ranges import assumed_ranges
from ..bounds.thresholds import Thresholds
from ..replay import holds_after
from ..results import CaseResult, Finding, Lint, VersionLint, Witness
from ..scenarios import STEPS_BEYOND, UNCONFIRMED, Scenario, Scenarios
from ..smt.execution import SymbolicExecutor
from ..smt.solver import OutOfTime, ProofProgress, Solver, check_bounds
from ..smt.terms import Formula
from .acknowledgements import acknowledge, is_named_by
from .dead_code import conditions_of, never_holds, never_reached, unused_names
from .halts import FoundHalt, HaltSearch, is_end_of_calendar

_INDUCTION_EFFORT = 1_000_000


class Linter:
    """Examines one version. The readings are left to the solver, so a finding under any of them is found."""

    def __init__(self, version: Version, solver: Solver, list_length: int) -> None:
        self.version, self.rule, self.s = version, typed_rule(version), solver
        self.scenarios = Scenarios(solver, [(self.rule, {})], list_length)
        self.halts = HaltSearch(self.scenarios)
        self.probe = SymbolicExecutor(solver, self.rule, self.scenarios.readings[0])
        self.findings: list[Finding] = []
        self.open: list[str] = []
        self.any_length = self._inductive = self.rule.timeline is None
        self._all_crossed = False

    def run(self, most_steps: int | None) -> None:
        """Searches single cases, then runs of up to so many steps, and fills `findings`, `halts` and `open`."""
        scenarios, rule = self.scenarios, self.rule
        cases = [scenarios.decision()] if rule.outputs or rule.requirements or rule.properties else []
        cases += [wider.decision()] if cases and (wider := scenarios.beyond_bounds()) else []
        for scenario in cases:
            self.halts.search(scenario)
        if cases and (wider := scenarios.with_more_items()):
            self.halts.search(wider.decision())
        for claim in _sometimes_claims(rule.properties):
            self._sometimes_decided(claim, cases)
        steps = self.halts.any_step = list(scenarios.from_any_state()) if scenarios.timelines else []
        self._unreachable(chain(cases, steps, self._steps_beyond()))
        if scenarios.timelines:
            self._initial_state()
            self._runs(steps, most_steps)
        self._untried(cases)

    def _steps_beyond(self) -> Iterator[Scenario]:
        if self.scenarios.timelines and (wider := self.scenarios.beyond_bounds()):
            yield from wider.from_any_state()

    def _initial_state(self) -> None:
        timeline = self.scenarios.timelines[0]
        start = self.scenarios.initial()[0] | {timeline.clock: 0}
        for claim in enforced_claims(timeline.properties):
            if self.s.find(self.s.negate(self.probe.satisfies(claim.value, start))):
                self.findings.append(self._about(claim, "does not hold in the initial state"))

    def _runs(self, steps: list[Scenario], most_steps: int | None) -> None:
        s, scenarios = self.s, self.scenarios
        timeline, start = scenarios.timelines[0], scenarios.initial()[0]
        unmet = []
        for claim in _sometimes_claims(timeline.properties):
            if s.find(self.probe.satisfies(claim.value, start | {timeline.clock: 0})):
                continue
            if any(s.is_possible(self._comes_true(claim, step)) for step in steps):
                unmet.append(claim)
            else:
                self._never(claim)
        self._inductive = self._no_halt_in_any_step()
        unmet = self._search(scenarios.runs(most_steps), unmet, self._inductive)
        self._inductive = self._inductive or self._no_halt_in_any_step()
        self.any_length, wider = self._inductive or scenarios.exhausted, scenarios.beyond_bounds()
        if unmet or scenarios.is_small or self._unreached_limits(beyond=False):
            s.progress("long lists and runs")
            longer = chain(wider.runs(STEPS_BEYOND) if wider else (), long_runs(scenarios))
            unmet = self._search(longer, unmet, self._inductive or (self.any_length and not wider))
        for claim in unmet:
            if scenarios.exhausted:
                self._never(claim)
            else:
                self.open.append(f'no run of up to {scenarios.searched} events shows that "{claim.says}"')

    def _search(self, runs: Iterator[Scenario], unmet: list[Claim], settled: bool) -> list[Claim]:
        """Looks for halts, unless they are `settled`. Gives the `sometimes` properties that no run shows."""
        while (unmet or not settled) and (run := next(runs, None)):
            if not settled:
                known = len(self.halts.found)
                self.halts.search(run)
                if self.halts.found[known:] and self._no_halt_in_any_step():  # those were the last
                    settled = self._inductive = True
            unmet = [claim for claim in unmet if not self._shows(run, claim)]
        return unmet

    def _shows(self, run: Scenario, claim: Claim) -> bool:
        found = self.scenarios.guess(
            run, self.s.both(self.scenarios.is_decided(run), self._holds_after(claim, run))
        )
        if found and run.repetition:
            (readings,) = self.scenarios.chosen_readings(found[1])
            return holds_after(self.rule, readings, self.scenarios.witness(run, found[1]), claim)
        return found is not None

    def _unreached_limits(self, beyond: bool) -> list[str]:
        """The limits that the search never reaches, within the bounds or `beyond` them too."""
        if not (bounds := self.scenarios.bounds(self.any_length)) or self._all_crossed:
            return []
        thresholds = Thresholds(self.rule, bounds, expressions_of(self.rule))
        for each in walk(expressions_of(self.rule)) if thresholds.tests else ():
            if each.op is Op.AND and never_holds(self.s, each):
                thresholds.tests = {
                    figure: tests - {*each.args} for figure, tests in thresholds.tests.items()
                }
        found = thresholds.unreached(
            self.scenarios, {}, 0 if self._inductive else self.scenarios.searched, beyond
        )
        self._all_crossed = not found
        return found

    def _untried(self, cases: list[Scenario]) -> None:
        """A threshold that the search never crossed leaves what is behind it open."""
        bounds = self.scenarios.bounds(self.any_length)
        if self.open or not bounds or not self._may_halt(bool(cases)):
            return
        for limit in [UNCONFIRMED] if self.scenarios.unconfirmed else self._unreached_limits(beyond=True):
            self.open.append(f"{limit} for {bounds}, and nothing is known beyond that")

    def _may_halt(self, has_cases: bool) -> bool:
        """Whether some case or step has a way to be undecided at all, however long its lists are."""
        with self.s.without_spans():
            afresh = Scenarios(self.s, [(self.rule, {})], self.scenarios.list_length)
            scenarios = [afresh.decision()] if has_cases else []
            if afresh.timelines and (not self.any_length or self.scenarios.beyond_bounds()):
                scenarios += afresh.from_any_state()
            halts = (halt for each in scenarios for halt in each.last[0].frame.first_halts)
            return any(halt.happens is not False and not is_end_of_calendar(halt.mark) for halt in halts)

    def _holds_after(self, claim: Claim, scenario: Scenario) -> Formula:
        state = scenario.last[0].values | {self.scenarios.timelines[0].clock: scenario.steps[-1].at}
        return self.probe.satisfies(claim.value, state)

    def _comes_true(self, claim: Claim, step: Scenario) -> Formula:
        clock = self.scenarios.timelines[0].clock
        before = clock not in claim.value.free and self.probe.satisfies(
            claim.value, self.scenarios.any_state()[0]
        )
        return self.s.both(
            self.scenarios.is_decided(step), self.s.negate(before), self._holds_after(claim, step)
        )

    def _no_halt_in_any_step(self) -> bool:
        """What holds only of short lists says nothing of a run that makes a list longer, so both are tried."""
        if not self._no_halt_is_left(self.scenarios):
            return False
        return not (wider := self.scenarios.beyond_bounds()) or self._no_halt_is_left(wider)

    def _no_halt_is_left(self, scenarios: Scenarios) -> bool:
        """From any state that keeps the rule's own properties, whether or not a run can reach it."""
        timeline, state, start = scenarios.timelines[0], scenarios.any_state()[0], scenarios.initial()[0]
        always = [
            each.value
            for each in enforced_claims(timeline.properties)
            if timeline.clock not in each.value.free
        ]
        kept = [
            self.probe.satisfies(each, state) for each in always if self.probe.satisfies(each, start) is True
        ]
        steps = scenarios.from_any_state() if scenarios.speculative else self.halts.any_step
        with suppress(OutOfTime):
            goals = ((step, self.s.both(self.halts.goal(step), *kept)) for step in steps)
            return not any(scenarios.find(step, goal, _INDUCTION_EFFORT) for step, goal in goals)
        return False

    def _sometimes_decided(self, claim: Claim, cases: list[Scenario]) -> None:
        """When it never holds, the case shown meets as many of its leading conditions as can be met."""
        scenarios = self.scenarios

        def holds(expr: Expr, case: Scenario) -> Formula:
            return self.probe.satisfies(expr, scenarios.inputs_of(self.rule, case.steps[0]))

        if any(
            scenarios.guess(each, self.s.both(scenarios.is_decided(each), holds(claim.value, each)))
            for each in cases
        ):
            return
        body, case, decided = claim.value.args[-1], cases[0], scenarios.is_decided(cases[0])
        parts = [holds(each, case) for each in (body.args if body.op is Op.AND else ())]
        if model := self.s.find(decided):
            witness, (result,) = scenarios.replay(
                case, scenarios.realistic_model(case, decided, model, parts)
            )
            self._never(claim, witness, result)
        else:
            self._never(claim)

    def _about(self, claim: Claim, fault: str) -> Finding:
        message = f'the property "{claim.says.rstrip(".")}" {fault}'
        place = str(self.rule.declared["property", claim.site.name].place)
        return Finding(self.version, "property", claim.site.name, claim.site.clause.label, message, place)

    def _never(self, claim: Claim, witness: Witness | None = None, result: CaseResult | None = None) -> None:
        finding = replace(
            self._about(claim, "holds in no case"), inputs=witness.inputs if witness else None, result=result
        )
        self._report(finding, [claim.value.args[-1]] if claim.value.op is Op.NAMED else [])

    def _report(self, finding: Finding, conditions: list[Expr]) -> None:
        """That something never happens is a finding only if no longer list or other date could bring it about."""
        bounds = self.scenarios.bounds(any_length=True)
        if not bounds or (conditions and all(never_holds(self.s, each) for each in conditions)):
            self.findings.append(finding)
        elif any(is_named_by(each, finding) for each in self.rule.acknowledged):
            self.findings.append(replace(finding, message=f"{finding.message}, for {bounds}"))
        else:
            self.open.append(
                f"in {finding.subject}, {finding.message} for {bounds}, and nothing is known beyond that"
            )

    def _unreachable(self, tried: Iterator[Scenario]) -> None:
        self.s.progress("rows and clauses")
        for spot, site in never_reached(self.scenarios, tried).items():
            label = site.clause.label
            if isinstance(spot, Citation):
                subject, message, place = (
                    label,
                    "this clause can never apply",
                    self.rule.declared["clause", label].place,
                )
            else:
                subject, message, place = site.name, f"`{spot.text}` can never apply", spot.place
            self._report(
                Finding(self.version, "unreachable", subject, label, message, str(place)),
                conditions_of(self.rule, spot),
            )

    def halted(self, halt: FoundHalt) -> Finding:
        """Turns a halt into a finding."""
        mark, witness = halt.mark, halt.witness
        if isinstance(mark.subject, Claim):
            span = self.rule.declared["property", mark.site.name]
        else:
            span = mark.subject.handlers[0].span if isinstance(mark.subject, Trigger) else mark.subject.span
        # An author who writes `undecided` has given the reason already. A timer of no length is no such case.
        written = mark.kind == "silent" and span.text.lower().startswith("undecided")
        reason = "the rule says so itself" if written else None
        about = mark.kind, mark.site.name, mark.site.clause.label, halt.reason, str(span.place)
        return Finding(
            self.version,
            *about,
            witness.inputs,
            witness.events,
            halt.result,
            halt.extent.region if halt.extent else None,
            reason,
            mark.site.clause.rule,
            tuple(each if isinstance(each, bool) else self.s.text(each) for each in halt.signature),
        )


def _sometimes_claims(claims: tuple[Claim, ...]) -> list[Claim]:
    return [claim for claim in claims if claim.kind == "sometimes"]


def lint_version(
    version: Version,
    users: list[TypedRule],
    solver: Solver,
    list_length: int,
    events: int | None,
    findings_of: Callable[[str], Sequence[Finding]] = lambda _: (),
) -> VersionLint:
    """Lints one version. `findings_of` gives the findings of a rule that this one uses."""
    linter = Linter(version, solver, list_length)
    try:
        linter.run(events)
    except OutOfTime:
        linter.open.append("the solver gave no answer within the time limit")
    findings = [*map(linter.halted, linter.halts.found), *linter.findings]
    for kind, name, span in unused_names(linter.rule, users):
        findings.append(
            Finding(
                version, "unused", name, version.cite, f"the {kind} `{name}` is never used", str(span.place)
            )
        )
    bounds = linter.scenarios.bounds(linter.any_length)
    complete = not linter.open and events is None
    answered = tuple(acknowledge(version, findings, complete, findings_of))
    ranges = assumed_ranges(linter.scenarios.interface, [linter.rule])
    return VersionLint(version, answered, bounds, tuple(linter.open), ranges)


def lint(
    rulebook: Rulebook,
    *targets: Target,
    events: int | None = None,
    list_length: int = 3,
    time_limit: float = 60,
    progress: ProofProgress | None = None,
) -> Lint:
    """Lint the given rules, versions or paths; every rule, if none is given. The time limit is for each version."""
    check_bounds(events, list_length, time_limit)
    selection = select(rulebook, targets)

    @cache
    def linted(version: Version, may_inherit: bool = True) -> VersionLint:
        def findings_of(rule: str) -> Sequence[Finding]:
            return (
                linted(used_version(selection.rulebook, version, rule), False).findings if may_inherit else ()
            )

        users = [typed_rule(each) for each in versions_using(selection.rulebook, version)]
        solver = Solver(time_limit, partial(_told, progress, version))
        solver.progress("single cases")
        return lint_version(version, users, solver, list_length, events, findings_of)

    return Lint(tuple(map(linted, selection.versions)))


def _told(progress: ProofProgress | None, version: Version, stage: str) -> None:
    if progress:
        progress(f"{version}: {stage}")
