"""Cases with unknown values, put to one rule or to two at once: a decision, and ever longer runs of events."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ..language.typed import Timeline, TypedRule, expressions_of, walk
from ..language.types import CLOCK, Field
from ..language.values import Value, publish
from . import symbols
from .execution import Executor, Outcome, State
from .interface import interface_of
from .replay import replay
from .results import Bounds, Result, Witness
from .solver import OutOfTime, Solver
from .symbols import Symbolic, as_optional
from .terms import Formula, Model
from .unknowns import DATES, Unknowns, ranked_wishes

TIMER = "wait"
_MOST_STEPS = 8
_LEAST_STEPS = 3
# A search goes a step deeper by itself only while its next level looks smaller than this many uses of definitions.
_AFFORDABLE = 3_000
_QUICK_EFFORT = 2_000_000
_WISH_EFFORT = 1_500_000


@dataclass(frozen=True, eq=False)
class Step:
    """A decision (with no `event`), an event, or the firing of timers. `outcomes` has one for each rule."""

    event: str | None
    at: Formula
    fields: tuple[Field, ...]
    values: tuple[Symbolic, ...]
    unknowns: Unknowns
    outcomes: tuple[Outcome, ...]


@dataclass(frozen=True, eq=False)
class Scenario:
    """`possible` holds when the values are allowed, and every step but the last is decided by every rule."""

    steps: tuple[Step, ...]
    possible: Formula

    @property
    def last(self) -> tuple[Outcome, ...]:
        return self.steps[-1].outcomes


class Scenarios:
    """`searched` is how many steps every run has been tried to; `exhausted`, that no run goes on from there."""

    def __init__(
        self, solver: Solver, rules: Sequence[tuple[TypedRule, Mapping[str, str]]], list_length: int
    ) -> None:
        self.s, self.list_length = solver, list_length
        self.rules = [rule for rule, _ in rules]
        self.interface = interface_of(self.rules)
        self.readings = [self._readings(rule, fixed) for rule, fixed in rules]
        self.executors = [Executor(solver, *each) for each in zip(self.rules, self.readings, strict=True)]
        self.timelines: list[Timeline] = [
            r.timeline for r in self.rules if r.timeline and self.interface.events
        ]
        self._uses_calendar = any(e.op == "rank" for rule in self.rules for e in walk(expressions_of(rule)))
        self.limits_dates = False
        self.searched, self.exhausted, self.has_lists = 0, False, False

    def _readings(self, rule: TypedRule, fixed: Mapping[str, str]) -> dict[str, Formula]:
        """A reading that is not fixed is left to the solver, and is the same for both rules."""
        free = Unknowns(self.s, 0).value
        return {
            name: self.s.code(fixed[name]) if name in fixed else free(variable.type, variable.detail)
            for name, variable in rule.reading_variables.items()
        }

    def replay(self, scenario: Scenario, model: Model) -> tuple[Witness, list[Result]]:
        witness = self._witness(scenario, model)
        chosen = [{name: self.s.text(model[each]) for name, each in own.items()} for own in self.readings]
        return witness, [replay(*each, witness) for each in zip(self.rules, chosen, strict=True)]

    def _note(self, unknowns: Unknowns) -> None:
        self.has_lists |= unknowns.has_lists
        self.limits_dates |= unknowns.has_dates

    def _unknowns(self) -> Unknowns:
        return Unknowns(self.s, self.list_length, self._uses_calendar)

    def bounds(self, any_length: bool) -> Bounds | None:
        events = None if any_length else self.searched
        return (
            Bounds(events, self.list_length if self.has_lists else None, DATES if self.limits_dates else None)
            or None
        )

    def _given(
        self, own: Sequence[Field], fields: Sequence[Field], values: Sequence[Symbolic]
    ) -> list[Symbolic]:
        shared = {field.name: (value, field.type) for field, value in zip(fields, values, strict=True)}
        return [symbols.rescaled(self.s, *shared[field.name], field.type) for field in own]

    def inputs_of(self, rule: TypedRule, step: Step) -> State:
        return dict(
            zip(rule.inputs.values(), self._given(rule.fields, step.fields, step.values), strict=True)
        )

    def decision(self) -> Scenario:
        unknowns, fields = self._unknowns(), self.interface.inputs
        step = Step(None, 0, fields, unknowns.fields(fields, "input"), unknowns, ())
        outcomes = tuple(each.decide(self.inputs_of(each.rule, step)) for each in self.executors)
        self._note(unknowns)
        return Scenario((replace(step, outcomes=outcomes),), self.s.both(*unknowns.allowed))

    def initial(self) -> list[State]:
        return [
            {v: symbols.constant(self.s, v.type, raw) for v, raw in t.state.items()} for t in self.timelines
        ]

    def _step(self, states: Sequence[State], clock: Formula, event: str, key: object) -> Step | None:
        """None for the firing of timers when none can be running."""
        s, unknowns = self.s, self._unknowns()
        sides = list(zip(self.executors, self.timelines, states, strict=True))
        dues = [as_optional(state[timer.due]) for _, timeline, state in sides for timer in timeline.timers]
        dues = [due for due in dues if due.absent is not True]
        at = s.variable((key, "at"))
        if event == TIMER:
            unknowns.allowed += [s.either(due.absent, s.at_most(at, due.value)) for due in dues]
            unknowns.allowed.append(
                s.either(*(s.both(s.negate(d.absent), s.equal(at, d.value)) for d in dues))
            )
            outcomes = tuple(executor.tick(timeline, state, at) for executor, timeline, state in sides)
            return Step(event, at, (), (), unknowns, outcomes) if dues else None
        unknowns.allowed += [
            s.at_most(clock, at),
            *(s.either(due.absent, s.below(at, due.value)) for due in dues),
        ]
        unknowns.wishes += [
            (0, s.equal(at, clock)),
            *((4, s.multiple(at, CLOCK.scale // n)) for n in (1000, 2, 1)),
        ]
        fields = self.interface.events[event].fields
        values, found = unknowns.fields(fields, key), []
        for executor, timeline, state in sides:
            trigger = timeline.events[event]
            found.append(
                executor.event(
                    timeline, state, at, trigger, self._given(trigger.record.fields, fields, values)
                )
            )
        self._note(unknowns)
        return Step(event, at, fields, values, unknowns, tuple(found))

    def any_state(self, unknowns: Unknowns | None = None) -> list[State]:
        """One unknown state, the same each time. The rules must keep the same state."""
        make = (unknowns or self._unknowns()).value
        return [{v: make(v.type, v.detail, bounded=False) for v in each.state} for each in self.timelines]

    def from_any_state(self) -> Iterator[Scenario]:
        """One step of each kind."""
        states = self.any_state(unknowns := self._unknowns())
        self._note(unknowns)
        for event in (*self.interface.events, TIMER):
            if step := self._step(states, 0, event, ("any", event)):
                step.unknowns.further_items += unknowns.further_items
                yield Scenario((step,), self.s.both(*step.unknowns.allowed))

    def goes_on(self, scenario: Scenario) -> Formula:
        """The scenario is possible, and every rule accepts and decides its last step too."""
        s = self.s
        return s.both(
            scenario.possible, *(s.both(each.valid, s.negate(each.frame.undecided)) for each in scenario.last)
        )

    def runs(self, most_steps: int | None, affordable: int = _AFFORDABLE) -> Iterator[Scenario]:
        """Every kind of run, shortest first. One that adds nothing to a shorter one is not continued."""
        level, seen, cost = [Scenario((), True)], set[object](), 0.0
        for length in range(1, (most_steps or _MOST_STEPS) + 1):
            if not most_steps and length > _LEAST_STEPS and cost * len(level) > affordable:
                return
            level = [each for each in level if not each.steps or self._is_new(each, seen)]
            if not level:
                self.exhausted = True
                return
            longer, made = [], 0
            for number, before in enumerate(level):
                self.s.progress(f"runs of {length} events: {number + 1} of {len(level)}")
                for event in (*self.interface.events, TIMER):
                    if step := self._after(
                        before.steps, event, sum(each.event == event for each in before.steps)
                    ):
                        made += sum(len(each.frame.calls) for each in step.outcomes)
                        so_far = self.goes_on(before) if before.steps else True
                        longer.append(
                            Scenario((*before.steps, step), self.s.both(so_far, *step.unknowns.allowed))
                        )
                        yield longer[-1]
            level, cost, self.searched = longer, made / len(level), length

    def _states(self, steps: Sequence[Step]) -> list[State]:
        return [each.values for each in steps[-1].outcomes] if steps else self.initial()

    def _after(self, steps: Sequence[Step], event: str, occurrence: int) -> Step | None:
        return self._step(self._states(steps), steps[-1].at if steps else 0, event, (event, occurrence))

    def _is_quiet(self, steps: Sequence[Step]) -> bool:
        """No timer is running after these steps, so that when the next one comes does not matter."""
        sides = zip(self.timelines, self._states(steps), strict=True)
        return all(as_optional(state[timer.due]).absent is True for t, state in sides for timer in t.timers)

    def _is_new(self, scenario: Scenario, seen: set[object]) -> bool:
        s, steps = self.s, scenario.steps
        before, after = self._states(steps[:-1]), self._states(steps)
        if all(self._is_quiet(steps[:end]) for end in range(len(steps) + 1)) and self._is_plain(steps):
            # The same events in another order, or one that the next overwrites.
            key = tuple(tuple(state.values()) for state in after)
            event = steps[-1].event or TIMER
            skipping = self._after(steps[:-2], event, sum(each.event == event for each in steps[:-1]))
            if key in seen or (
                steps[1:] and skipping and self._is_plain([skipping]) and self._states([skipping]) == after
            ):
                return False
            seen.add(key)
        changed = [
            s.negate(symbols.same(s, a[v], b[v])) for a, b in zip(before, after, strict=True) for v in a
        ]
        return self.find(scenario, s.both(self.goes_on(scenario), s.either(*changed))) is not None

    def _is_plain(self, steps: Sequence[Step]) -> bool:
        """The steps cannot be refused or undecided, and do not read the clock."""
        outcomes = [each for step in steps for each in step.outcomes]
        timed = any(
            t.clock in h.body.free | (h.condition.free if h.condition else frozenset())
            for t in self.timelines
            for e in t.events.values()
            for h in e.handlers
            if any(step.event == e.record.name for step in steps)
        )
        return not timed and all(each.valid is True and each.frame.undecided is False for each in outcomes)

    def find(self, scenario: Scenario, goal: Formula, effort: int = 0) -> tuple[Formula, Model] | None:
        """A model, and the narrowed goal that it is one of. Most cases need only one item in each list."""
        further = {each: False for step in scenario.steps for each in step.unknowns.further_items}
        if further and goal is not False:
            with suppress(OutOfTime):
                if model := self.s.find(small := self.s.given(goal, further), effort=_QUICK_EFFORT):
                    return small, model
        return (goal, model) if (model := self.s.find(goal, effort=effort)) else None

    def natural(
        self, scenario: Scenario, goal: Formula, model: Model, first: Sequence[Formula] = ()
    ) -> Model:
        """An ordinary-looking model of the goal. The `first` wishes come before those of looks."""
        defaults = [
            self.s.equal(each, self.s.code(rule.readings[name].default))
            for rule, own in zip(self.rules, self.readings, strict=True)
            for name, each in own.items()
        ]
        first = [*defaults, *first]
        if absent := {
            v: False for step in scenario.steps for v in step.unknowns.further_items if not model[v]
        }:
            goal, first = self.s.given(goal, absent), [self.s.given(each, absent) for each in first]
        wishes = ranked_wishes([step.unknowns for step in scenario.steps])
        return self.s.prefer(goal, model, first, wishes, _WISH_EFFORT)

    def _witness(self, scenario: Scenario, model: Model) -> Witness:
        def given(step: Step) -> dict[str, Value]:
            pairs = zip(step.fields, step.values, strict=True)
            return {
                f.name: publish(f.type, symbols.concrete(self.s, model, f.type, value)) for f, value in pairs
            }

        steps = scenario.steps
        if steps[0].event is None:
            return Witness(inputs=given(steps[0]))
        written = [step for step in steps if step.event != TIMER or step is steps[-1]]
        return Witness(
            events=tuple({"at": publish(CLOCK, model[s.at]), "event": s.event, **given(s)} for s in written)
        )
