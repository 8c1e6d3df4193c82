"""Finds each way in which one rule leaves a case undecided: gaps, conflicts, breached properties and the rest."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..language.typed import Claim, Expr, triggers_of
from ..language.values import Value
from .evaluation import HALTS, Frame, Mark
from .regions import region_of
from .results import Refused, Region, Result, Witness
from .scenarios import Scenario, Scenarios
from .terms import Formula, Model


@dataclass(frozen=True)
class Halt:
    mark: Mark
    reason: str
    witness: Witness
    result: Result
    region: Region | None


class Halts:
    """A halt is known by its place, and by what tells one there from another: which rows, or which handler."""

    def __init__(self, scenarios: Scenarios) -> None:
        self.scenarios, self.s = scenarios, scenarios.s
        self.found: list[Halt] = []
        self._known: dict[object, list[tuple[Value, ...]]] = {}

    def _marks(self, scenario: Scenario) -> Iterator[tuple[Mark, Frame, Formula, list[Formula]]]:
        root = scenario.last[0].frame
        for mark, frame, happens in root.every_mark(*HALTS):
            telling = mark.detail or []
            if mark.kind == "property" and self.scenarios.timelines:
                handlers = [h for t in triggers_of(self.scenarios.rules[0]) for h in t.handlers]
                taken = [m for m in root.marks if m.kind == "handler"]
                telling = [
                    self.s.either(*(m.guard for m in taken if m.subject is handler)) for handler in handlers
                ]
            yield mark, frame, happens, telling

    def goals(self, scenario: Scenario) -> tuple[Formula, Formula]:
        """That a halt not yet found happens; and that one already found does."""
        s, new, old = self.s, [], []
        for mark, _, happens, telling in self._marks(scenario):
            seen = self._known.get(_place(mark), [])
            known = s.either(*(s.both(*map(s.equal, telling, each)) for each in seen))
            new.append(s.both(happens, s.negate(known)))
            old.append(s.both(happens, known))
        return s.both(scenario.possible, scenario.last[0].valid, s.either(*new)), s.either(*old)

    def search(self, scenario: Scenario) -> None:
        """The formulas go on past a halt, so only the engine can say which of two came first."""
        while True:
            new, old = self.goals(scenario)
            found = self.scenarios.find(scenario, self.s.both(new, self.s.negate(old)))
            if not found and old is not False and scenario.steps[0].event is None:
                found = self.scenarios.find(scenario, new)
            if not found or not self._note(scenario, *found):
                return

    def _note(self, scenario: Scenario, goal: Formula, model: Model) -> bool:
        # The simplest use of a definition first, which is the likeliest to lie in a plain range.
        uses = sorted(self._marks(scenario), key=lambda each: each[1].expr.size if each[1].expr else 0)
        chosen = next(_place(mark) for mark, _, happens, _ in uses if model[happens])
        simplest = [happens for mark, _, happens, _ in uses if _place(mark) == chosen][:1]
        model = self.scenarios.natural(scenario, goal, model, simplest)
        witness, (result,) = self.scenarios.replay(scenario, model)
        if isinstance(result, Refused) or not (halt := result.undecided):
            raise AssertionError(f"the engine does not confirm a case that the solver found: {witness}")
        happening = [each for each in uses if each[0].kind == halt.kind and model[each[2]]]
        happening.sort(
            key=lambda each: (each[0].site.clause.label != halt.cite, each[0].site.name not in halt.reason)
        )
        for mark, frame, happens, telling in happening:
            seen, told = self._known.setdefault(_place(mark), []), tuple(model[each] for each in telling)
            if told not in seen:
                seen.append(told)
                region = None
                if mark.kind in ("gap", "conflict") and witness.inputs is not None:
                    possible = self.s.both(scenario.possible, scenario.last[0].valid)
                    this_one = self.s.both(happens, *map(self.s.equal, telling, told))
                    region = region_of(self.s, possible, this_one, model, frame)
                self.found.append(Halt(mark, halt.reason, witness, result, region))
                return True
        return False


def _place(mark: Mark) -> object:
    """The same wherever the definition is expanded."""
    subject = mark.subject
    if isinstance(subject, Expr):
        return mark.kind, subject.span
    return mark.kind, subject.site if isinstance(subject, Claim) else subject
