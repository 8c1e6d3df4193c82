"""The search for cases that tell two rules apart."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from ...language.ir.rule import expressions_of
from ...language.ir.sites import Citation
from ..bounds.long_runs import long_runs
from ..bounds.thresholds import Thresholds
from ..bounds.untried_tests import changed_roots, changed_tests, one_way_tests
from ..canonical import Canonical, FormNumbers
from ..interface import paired_state
from ..parts import Side, rule_parts
from ..regions import region_of
from ..results import Bounds, Difference
from ..scenarios import STEPS_BEYOND, UNCONFIRMED, Scenario, Scenarios
from ..smt import symbolic_values
from ..smt.solver import OutOfTime, Solver
from ..smt.terms import Formula, Model
from .causes import CauseTracker, DifferenceCause, Occurrence, overridden
from .observations import answers_differ, decided_by_both, observable_result, told_apart

_INDUCTION_EFFORT = 3_000_000
# When one step from equal states can differ, a difference is likely, and worth a longer search than lint's.
_AFFORDABLE = 40_000
_ELSEWHERE = DifferenceCause(("other", "the declarations"))


class DifferenceSearch:
    """Searches for every difference between two rules.

    Each time that a difference is found, the search starts again with that one set aside.

    With `accepted`, it looks only at cases that the left rule does not refuse.
    """

    def __init__(
        self, solver: Solver, sides: tuple[Side, Side], list_length: int, accepted: bool = False
    ) -> None:
        self.s, self.sides, self.accepted = solver, sides, accepted
        self.scenarios = Scenarios(solver, [(side.rule, side.readings) for side in sides], list_length)
        self.causes = CauseTracker(solver, sides)
        self.causes.watch(*self.scenarios.executors)
        self.reported = self.causes.reported
        self.differences: list[Difference] = []
        self.cause_of: list[DifferenceCause] = []  # one for each difference
        self.responsible: set[Citation] = set()
        self.untried: list[str] = []
        numbers: FormNumbers = {}
        left, right = (Canonical(numbers, side.rule, side.readings) for side in sides)
        self._identical = left.whole() == right.whole()
        self._same_timeline = not self.scenarios.timelines or left.timeline() == right.timeline()
        self.any_length, self._inductive = self._same_timeline, False

    @property
    def bounds(self) -> Bounds | None:
        """The bounds that the search kept to, or None if it covered every input."""
        return None if self._identical else self.scenarios.bounds(self.any_length)

    def run(self, most_steps: int | None, first_only: bool = False) -> None:
        """Searches single cases, then runs of up to so many steps, and fills `differences` and `untried`."""
        if self._identical:
            return
        self.s.progress("single cases")
        while self.scenarios.interface.outputs and self._find_in_cases():
            if first_only:
                return
        while not self._same_timeline and self._find_in_runs(most_steps):
            if first_only:
                return
        if not self.differences and (bounds := self.bounds):
            self.untried = self._untried(bounds)

    @property
    def _looks_beyond(self) -> bool:
        return self.scenarios.is_small or not self.differences

    def _find_in_cases(self) -> bool:
        if self._find_one([self.scenarios.decision()]):
            return True
        wider = self.scenarios.beyond_bounds() if self._looks_beyond else None
        if wider and self._find_one([wider.decision()]):
            return True
        wider = None if self.differences else self.scenarios.with_more_items()
        return wider is not None and self._find_one([wider.decision()])

    def _find_in_runs(self, most_steps: int | None) -> bool:
        scenarios = self.scenarios
        self.any_length = self._inductive = self._same_by_induction(scenarios)
        if self._inductive and self._looks_beyond and (wider := scenarios.beyond_bounds()):
            # What holds only of short lists says nothing of a run that makes a list longer.
            self.any_length = self._inductive = self._same_by_induction(wider)
        if self._inductive:
            return False
        if self._find_one(scenarios.runs(most_steps, _AFFORDABLE)):
            return True
        self.any_length, wider = scenarios.exhausted, scenarios.beyond_bounds()
        if not self._looks_beyond or (self.any_length and not wider):
            return False
        self.s.progress("long lists and runs")
        return self._find_one(chain(wider.runs(STEPS_BEYOND) if wider else (), long_runs(scenarios)))

    def _untried(self, bounds: Bounds) -> list[str]:
        """The changed tests that came out one way only, or else the limits that were never reached."""
        self.s.progress("what the bounds may hide")
        if self.scenarios.unconfirmed:
            return [UNCONFIRMED]
        steps = 0 if self._inductive or self._same_timeline else self.scenarios.searched
        if any(tests := changed_tests(self.sides, bounds)):
            afresh = Scenarios(
                self.s, [(side.rule, side.readings) for side in self.sides], self.scenarios.list_length
            )
            afresh.timelines = [] if self._same_timeline else afresh.timelines
            if found := one_way_tests(afresh, tests, steps):
                return found
        # A change can reach an unchanged limit through the state, so in a changed timeline all of them count.
        changed = (
            changed_roots(self.sides) if self._same_timeline else [expressions_of(s.rule) for s in self.sides]
        )
        for side, roots in zip(self.sides, changed, strict=True):
            if found := Thresholds(side.rule, bounds, roots).unreached(
                self.scenarios, side.readings, steps, True
            ):
                return found
        return []

    def accepts_a_case(self) -> bool:
        """Whether the left rule accepts any case at all. If not, finding no difference shows nothing."""
        if not self.scenarios.interface.outputs:
            return True
        cases = [self.scenarios.decision()]
        cases += [wider.decision()] if (wider := self.scenarios.beyond_bounds()) else []
        return any(
            self.scenarios.guess(each, self.s.both(each.possible, each.last[0].valid)) for each in cases
        )

    def _same_by_induction(self, scenarios: Scenarios) -> bool:
        """Whether, but for what is reported, any step from equal states gives equal actions and states."""
        s = self.s
        if (twins := paired_state(*scenarios.timelines)) is None:
            return False
        s.progress("one step from any state")
        with suppress(OutOfTime):
            for scenario in scenarios.from_any_state():
                left, right = (each.values for each in scenario.last)
                equal = [
                    symbolic_values.same(s, left[a], symbolic_values.rescaled(s, right[b], b.type, a.type))
                    for a, b in twins.items()
                ]
                drifts = s.both(decided_by_both(s, scenario), s.negate(s.both(*equal)))
                apart = s.either(told_apart(scenarios, scenario), drifts)
                for new in (self._alone, self._overlapping) if apart is not False else ():
                    if scenarios.find(
                        scenario, self._goal(scenario, apart, new(scenario)), _INDUCTION_EFFORT
                    ):
                        return False
            return True
        return False

    def _alone(self, scenario: Scenario) -> Formula:
        """No cause that is reported is at work."""
        s, found = self.s, self.causes.occurrences(scenario) if self.reported else []
        known = [each.holds for each in found if each.cause in self.reported]
        known += [overridden(s, step.outcomes[1].frame) for step in scenario.steps]
        return s.both(
            s.negate(s.either(*known)), _ELSEWHERE not in self.reported or s.either(*(e.holds for e in found))
        )

    def _overlapping(self, scenario: Scenario) -> Formula:
        """A definition disagrees that is no reported cause, whether or not one of those is at work too."""
        names, found = (
            {cause.key for cause in self.reported},
            self.causes.occurrences(scenario) if self.reported else [],
        )
        return self.s.either(*(each.holds for each in found if each.frames and each.cause.key not in names))

    def _goal(self, scenario: Scenario, apart: Formula, new: Formula) -> Formula:
        """Changed handlers that only reported differences can reach are folded away first."""
        s, goal = self.s, self.s.both(scenario.possible, new)
        if self.accepted:
            goal = s.both(goal, scenario.last[0].valid)
        guards = self.causes.changed_handlers(scenario) if self.reported and goal is not False else []
        dead = {guard: False for guard in guards if not s.is_possible(s.both(new, guard))}
        return s.given(s.both(goal, apart), dead)

    def _find_one(self, scenarios: Iterable[Scenario]) -> bool:
        def reports(scenario: Scenario, apart: Formula, alone: bool) -> bool:
            new = self._alone(scenario) if alone else self._overlapping(scenario)
            found = self.scenarios.guess(scenario, self._goal(scenario, apart, new))
            return found is not None and self._report(scenario, *found, alone)

        tried = []
        for scenario in scenarios:
            if (apart := told_apart(self.scenarios, scenario)) is not False:
                tried.append((scenario, apart))
                if reports(scenario, apart, alone=True):
                    return True
        return any(reports(scenario, apart, alone=False) for scenario, apart in tried)

    def _report(self, scenario: Scenario, goal: Formula, model: Model, alone: bool) -> bool:
        """False for a guess beyond the bounds that the engine does not confirm."""
        s, occurrences = self.s, self.causes.occurrences(scenario)
        fresh = [each for each in occurrences if each.cause not in self.reported]
        if scenario.steps[0].event is None:
            # The simplest definition first: a case for one that uses it would hide it.
            fresh.sort(key=lambda each: each.frames[0].height if each.frames else 0)
            cases = (self.scenarios.guess(scenario, s.both(goal, each.holds)) for each in fresh)
            model = next(filter(None, cases), (goal, model))[1]
        else:
            # Of causes that come together, the first at work in the last step is the likeliest to be what shows.
            called = dict.fromkeys(
                f for _, callee in scenario.last[0].frame.calls for f in callee.below[::-1]
            )
            turn = {frame: position for position, frame in enumerate(called)}
            fresh.sort(key=lambda each: turn.get(each.frames[0], len(turn)) if each.frames else len(turn))
        cause = next((each.cause for each in fresh if model[each.holds]), _ELSEWHERE)
        own = [each for each in occurrences if each.cause == cause]
        others = s.either(*(each.holds for each in occurrences if each.cause != cause))
        goal = s.both(goal, s.either(*(each.holds for each in own)) if own else s.negate(others))
        first = [s.negate(others), decided_by_both(s, scenario), *(each.holds for each in own[:1])]
        first += answers_differ(self.scenarios, scenario)
        model = self.scenarios.realistic_model(scenario, goal, model, first)
        at_work = [each for each in own if model[each.holds]]
        if at_work and not at_work[0].frames:
            # Changed steps that run together cannot be told apart.
            at_work = [each for each in fresh if model[each.holds]]
        if difference := self._difference(scenario, model, at_work, alone):
            self.differences.append(difference)
            self.cause_of.append(cause)
        elif scenario.speculative:
            self.scenarios.note_unconfirmed(scenario, model)
            return False
        self.reported |= {cause, *(each.cause for each in at_work)}
        self.scenarios.executors[1].forget()
        return True

    def _difference(
        self, scenario: Scenario, model: Model, at_work: list[Occurrence], alone: bool
    ) -> Difference | None:
        interface = self.scenarios.interface
        witness, (left, right) = self.scenarios.replay(scenario, model)
        if observable_result(left, interface) == observable_result(right, interface):
            if not alone or scenario.speculative:
                return None  # in the unpatched rule, the other difference undoes it; or the guess was wrong
            raise AssertionError(f"the engine does not confirm a difference that the solver found: {witness}")
        region = None
        if at_work and at_work[0].frames and witness.inputs is not None and not scenario.speculative:
            goal = self.s.both(at_work[0].holds, told_apart(self.scenarios, scenario))
            extent = region_of(self.s, scenario.possible, goal, model, at_work[0].frames[0])
            region = extent.region if extent else None
        clauses = self.causes.clauses(at_work, model)
        self.responsible |= {*clauses[0], *clauses[1], *self._callers(at_work)}
        subject = (at_work[0].cause if at_work else _ELSEWHERE).key[1].rpartition(": ")[2]
        in_steps = bool(at_work) and at_work[0].cause.key[0] in ("handler", "procedure")
        case = witness.inputs, witness.events
        return Difference(
            subject,
            clauses[0],
            clauses[1],
            *case,
            left,
            right,
            region,
            alone,
            rows=at_work[0].rows if at_work else (),
            in_steps=in_steps,
        )

    def _callers(self, at_work: list[Occurrence]) -> Iterator[Citation]:
        """The clauses that bring in a responsible definition from another rule."""
        for each in at_work:
            for side, outcome, frame in zip(self.sides, each.step.outcomes, each.frames, strict=False):
                if frame.expr and frame.expr.site.clause.rule != side.rule.id:
                    for caller in outcome.frame.below:
                        foreign = [
                            f for _, f in caller.calls if f.expr and f.expr.site.clause.rule != side.rule.id
                        ]
                        if caller.expr and any(frame in callee.below for callee in foreign):
                            yield caller.expr.site.clause

    def hidden_steps(self) -> list[str]:
        """The changed handlers and procedures that run only after one which is reported, for all that is known."""
        if not any(each.in_steps for each in self.differences):
            return []
        unreported = (self.causes.changed & self.causes.matched) - {cause.key for cause in self.reported}
        return sorted({f"`{name.rpartition(': ')[2]}`" for kind, name in unreported if kind != "definition"})

    def unproved(self, complete: bool) -> set[Citation]:
        """The clauses whose changes are not shown to be harmless. Changed steps can hide behind a difference."""
        if not complete:
            return {clause for side in self.sides for clause in side.rule.clauses}
        steps = {key for key in self.causes.changed if key[0] != "definition" and self.differences}
        return {
            part.site.clause
            for side in self.sides
            for part in rule_parts(side.rule)
            if side.key(part) in steps
        }
