"""Finds each way in which one rule leaves a case undecided: gaps, conflicts, breached properties and the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...language.ir.expressions import Expr
from ...language.ir.operations import Op
from ...language.ir.rule import Claim, triggers_of
from ...language.lowering.calendars import KNOWN_YEARS
from ...language.values.display import Value
from ..regions import ExactRegion, is_within, region_of
from ..results import CaseResult, Refused, Witness
from ..scenarios import Scenario, Scenarios
from ..smt.frames import Frame, Mark
from ..smt.terms import Formula, Model

_MOST_AT_ONE_PLACE = 50


@dataclass(frozen=True)
class FoundHalt:
    """One way in which a case is undecided.

    `signature` tells it from other halts at its place: how the rows' tests came out, or which handler ran.
    """

    mark: Mark
    reason: str
    witness: Witness
    result: CaseResult
    extent: ExactRegion | None
    signature: tuple[Value, ...]


class _Use(NamedTuple):
    """A halt in one use of a definition. `telling` are the formulas of its signature."""

    mark: Mark
    frame: Frame
    happens: Formula
    telling: list[Formula]


class HaltSearch:
    """Searches scenarios for halts that have not been found yet.

    A halt is known by its place, its signature and its region. `any_step` are the steps from any state.
    """

    def __init__(self, scenarios: Scenarios) -> None:
        self.scenarios, self.s = scenarios, scenarios.s
        self.found: list[FoundHalt] = []
        self.any_step: Sequence[Scenario] = ()
        self._known: dict[object, list[FoundHalt]] = {}
        for executor in scenarios.executors:
            executor.marks_gap_tests = True

    def _uses(self, scenario: Scenario) -> Iterator[_Use]:
        root, rule = scenario.last[0].frame, self.scenarios.rules[0]
        for mark, frame, happens in root.first_halts:
            if scenario.speculative and is_end_of_calendar(mark):
                continue
            telling = mark.detail or []
            if rule.timeline and mark.kind == "property" and mark.subject in rule.timeline.properties:
                handlers = [h for t in triggers_of(rule) for h in t.handlers]
                taken = [m for m in root.marks if m.kind == "handler"]
                telling = [self.s.either(*(m.guard for m in taken if m.subject is each)) for each in handlers]
            yield _Use(mark, frame, happens, telling)

    def _is_known(self, use: _Use) -> Formula:
        s, known = self.s, self._known.get(_place(use.mark), [])
        if len(known) >= _MOST_AT_ONE_PLACE:
            return True
        return s.either(
            *(
                s.both(*map(s.equal, use.telling, each.signature), is_within(s, each.extent, use.frame))
                for each in known
            )
        )

    def goal(self, scenario: Scenario) -> Formula:
        """Builds the test that a halt which is not yet found ends the scenario."""
        s = self.s
        new = [s.both(use.happens, s.negate(self._is_known(use))) for use in self._uses(scenario)]
        return s.both(scenario.possible, scenario.last[0].valid, s.either(*new))

    def search(self, scenario: Scenario) -> None:
        """Adds to `found` every new halt that can end the scenario."""
        while (found := self.scenarios.guess(scenario, self.goal(scenario))) and self._note(scenario, *found):
            pass

    def _note(self, scenario: Scenario, goal: Formula, model: Model) -> bool:
        """False for a guess beyond the bounds that the engine does not confirm."""
        if scenario.speculative and not self._engine_halts(scenario, model):
            self.scenarios.note_unconfirmed(scenario, model)
            return False
        # The simplest use of a definition first, which is the likeliest to lie in a plain range.
        uses = sorted(self._uses(scenario), key=lambda use: use.frame.expr.size if use.frame.expr else 0)
        chosen = next(_place(use.mark) for use in uses if model[use.happens])
        simplest = [use.happens for use in uses if _place(use.mark) == chosen][:1]
        model = self.scenarios.realistic_model(scenario, goal, model, simplest)
        use = next(use for use in uses if model[use.happens])
        witness, (result,) = self.scenarios.replay(scenario, model)
        halt = None if isinstance(result, Refused) else result.undecided
        if not halt or halt.kind != use.mark.kind:
            if scenario.speculative:
                return False
            raise AssertionError(f"the engine does not confirm a case that the solver found: {witness}")
        signature = tuple(model[each] for each in use.telling)
        found = FoundHalt(
            use.mark, halt.reason, witness, result, self._extent(scenario, use, signature, model), signature
        )
        self._known.setdefault(_place(use.mark), []).append(found)
        self.found.append(found)
        return True

    def _engine_halts(self, scenario: Scenario, model: Model) -> bool:
        _, (result,) = self.scenarios.replay(scenario, model)
        return not isinstance(result, Refused) and result.undecided is not None

    def _extent(
        self, scenario: Scenario, use: _Use, signature: tuple[Value, ...], model: Model
    ) -> ExactRegion | None:
        """In a run, it is that of one step from any state: a short run would show only a part of it."""
        s = self.s
        if use.mark.kind not in ("gap", "conflict") or use.frame.expr is None or scenario.speculative:
            return None
        is_case = scenario.steps[0].event is None
        for each in [scenario] if is_case else self.any_step:
            possible = s.both(each.possible, each.last[0].valid)
            for other in [use] if is_case else self._uses(each):
                this_one = s.both(other.happens, *map(s.equal, other.telling, signature))
                this_one = s.both(this_one, s.negate(self._is_known(other)))
                if _place(other.mark) == _place(use.mark) and (
                    case := model if is_case else s.find(possible, this_one)
                ):
                    # The table's own tests are quicker to solve than all that leads to them.
                    tests = s.both(*map(s.equal, other.telling, signature))
                    extent = region_of(s, possible, this_one, case, other.frame, if_too_hard=tests)
                    if model[is_within(s, extent, use.frame)]:
                        return extent
        return None


def is_end_of_calendar(mark: Mark) -> bool:
    """Whether a halt is for a year that no calendar covers. That is no fault of the rule, and the ranges state it."""
    subject = mark.subject
    return isinstance(subject, Expr) and subject.op is Op.UNDECIDED and subject.reason == KNOWN_YEARS


def _place(mark: Mark) -> object:
    """The same wherever the definition is expanded."""
    subject = mark.subject
    if isinstance(subject, Expr):
        return mark.kind, subject.span
    return mark.kind, subject.site if isinstance(subject, Claim) else subject
