"""Cases with unknown values, put to one rule or to two at once: a decision, and ever longer runs of events."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

from ..engine.events import TimeForm, time_to_user_value
from ..engine.readings import choose_readings
from ..language.ir.expressions import walk
from ..language.ir.rule import Timeline, TypedRule, expressions_of, reads_clock
from ..language.ir.types import CLOCK, MOMENT, Choice, Field
from ..language.values.display import Value, to_user_value
from .interface import interface_of, paired_state
from .replay import replay
from .results import Bounds, CaseResult, Witness
from .smt import symbolic_values
from .smt.execution import SymbolicExecutor, SymbolicOutcome, SymbolicState
from .smt.solver import OutOfTime, Solver
from .smt.symbolic_values import Symbolic, as_optional
from .smt.terms import Formula, Model
from .smt.unknowns import DATES, Unknowns, ranked_preferences

TIMER = "wait"
UNCONFIRMED = "the effect of many different texts in one list was not settled"
STEPS_BEYOND = 2  # in a run with long lists, or with any dates
_MOST_STEPS = 8
_LEAST_STEPS = 3
# A search goes a step deeper by itself only while its next level looks smaller than this many uses of definitions.
_AFFORDABLE = 3_000
_SMALL_RULE = 500  # operations. Beyond the bounds, a larger rule is searched only for a reason
_QUICK_EFFORT = 2_000_000
_WISH_EFFORT = 1_500_000
_SPECULATIVE_EFFORT = 1_500_000
_REPLAYED_ITEMS = 1_000_000
_LONGEST_LIST = 100_000


@dataclass(frozen=True, eq=False)
class ScenarioStep:
    """A decision (with no `event`), an event, or the firing of timers. `outcomes` has one for each rule."""

    event: str | None
    at: Formula
    fields: tuple[Field, ...]
    values: tuple[Symbolic, ...]
    unknowns: Unknowns
    outcomes: tuple[SymbolicOutcome, ...]


class Repetition(NamedTuple):
    """A part of a run that repeats: the steps at `round` come `more` further times, each `interval` later."""

    round: range
    more: Formula
    interval: Formula


@dataclass(frozen=True, eq=False)
class Scenario:
    """A case or a run with unknown values.

    `possible` holds when the values are allowed, and every step but the last is decided by every rule.

    A `speculative` one lies beyond the bounds. A model of it is only a guess, until the engine confirms it.
    """

    steps: tuple[ScenarioStep, ...]
    possible: Formula
    speculative: bool = False
    repetition: Repetition | None = None

    @property
    def last(self) -> tuple[SymbolicOutcome, ...]:
        """Each rule's outcome of the last step."""
        return self.steps[-1].outcomes


def _question(reading: str) -> str:
    """The name of a reading, without that of the used rule that asks it."""
    return reading.rpartition(".")[2]


class Scenarios:
    """Makes the scenarios of one rule, or of two side by side, and finds cases of them.

    `searched` is how many steps every run has been tried to; `exhausted`, that no run goes on from there.
    """

    def __init__(
        self, solver: Solver, rules: Sequence[tuple[TypedRule, Mapping[str, str]]], list_length: int
    ) -> None:
        self.s, self.list_length = solver, list_length
        self.rules = [rule for rule, _ in rules]
        self.interface = interface_of(self.rules)
        self.readings = [self._readings(rule, fixed, rules) for rule, fixed in rules]
        self.executors = [
            SymbolicExecutor(solver, *each) for each in zip(self.rules, self.readings, strict=True)
        ]
        self.timelines: list[Timeline] = [
            r.timeline for r in self.rules if r.timeline and self.interface.events
        ]
        operations = list(walk(expr for rule in self.rules for expr in expressions_of(rule)))
        self._reads_calendar = any(expr.op.traits.reads_calendar for expr in operations)
        self._merges_items = any(expr.op.traits.merges_items for expr in operations)
        self._counts_items = any(expr.op.traits.counts_items for expr in operations)
        self.reads_clock = any(map(reads_clock, self.rules))
        self._dated = any(each.needs_dates for each in self.timelines)
        self.nesting = max((each.loops for each in operations), default=0)
        self.is_small = len(operations) < _SMALL_RULE * len(self.rules)
        self.limits_dates = False
        self.searched, self.exhausted, self.has_lists = 0, False, False
        self.speculative = False
        self.unconfirmed: list[Scenario] = []  # those with long lists whose guess the engine did not bear out

    def _readings(
        self, rule: TypedRule, fixed: Mapping[str, str], rules: Sequence[tuple[TypedRule, Mapping[str, str]]]
    ) -> dict[str, Formula]:
        """A reading that is not fixed is left to the solver. It is the same for both rules, or each one's default."""
        s, found = self.s, dict[str, Formula]()
        for name, reading in rule.readings.items():
            found[name] = s.option(fixed.get(name, reading.default))
            if name not in fixed:
                name_asked = name if all(name in each.readings for each, _ in rules) else _question(name)
                every = [{*map(str.lower, each.readings[name_asked].alternatives)} for each, _ in rules]
                defaults = {
                    own.default.lower()
                    for each, _ in rules
                    for own_name, own in each.readings.items()
                    if name_asked in (own_name, _question(own_name))
                }
                shared = Unknowns(s, 0).value(
                    Choice(tuple(sorted(set.intersection(*every)))), ("reading", name_asked)
                )
                unasked = len(defaults) > 1 and s.variable(("unasked", name_asked), boolean=True)
                found[name] = s.choose(unasked, found[name], shared)
        return found

    def beyond_bounds(self) -> "Scenarios | None":
        """Returns the same, with long lists and every date; None if the bounds on those hide nothing."""
        if not self.limits_dates and not (self.has_lists and self._counts_items):
            return None
        wider = copy(self)
        wider.speculative = True
        return wider

    def with_more_items(self) -> "Scenarios | None":
        """Returns the same, beyond the bounds and with two more items; None for a large rule, or one with no list."""
        if not (self.is_small and self.has_lists):
            return None
        wider = copy(self)
        wider.speculative, wider.list_length = True, self.list_length + 2
        return wider

    def replay(self, scenario: Scenario, model: Model) -> tuple[Witness, list[CaseResult]]:
        """Returns a model's case, and what the engine makes of it under each rule."""
        witness = self.witness(scenario, model)
        return witness, [
            replay(*each, witness) for each in zip(self.rules, self.chosen_readings(model), strict=True)
        ]

    def chosen_readings(self, model: Model) -> list[dict[str, str]]:
        """Returns each rule's readings in a model."""
        return [
            choose_readings(rule, {name: self.s.text(model[each]) for name, each in own.items()})
            for rule, own in zip(self.rules, self.readings, strict=True)
        ]

    def _note(self, unknowns: Unknowns) -> None:
        self.has_lists |= unknowns.has_lists
        self.limits_dates |= unknowns.has_dates

    def _unknowns(self) -> Unknowns:
        if not self.speculative:
            return Unknowns(self.s, self.list_length, self._reads_calendar)
        # The engine must be able to replay the case: its work grows with the length, to the power of the nesting.
        longest = min(_LONGEST_LIST, round(_REPLAYED_ITEMS ** (1 / max(self.nesting, 1))))
        return Unknowns(self.s, self.list_length, longest=longest if self._counts_items else 1)

    def _finished(self, step: ScenarioStep) -> ScenarioStep:
        self._note(step.unknowns)
        if self.speculative:
            inexact = [happens for each in step.outcomes for *_, happens in each.frame.every_mark("unrolled")]
            step.unknowns.allowed.append(self.s.negate(self.s.either(*inexact)))
        return step

    def bounds(self, any_length: bool) -> Bounds | None:
        """Returns the bounds that the search has kept to, or None. With `any_length`, runs had none."""
        events = None if any_length else self.searched
        return (
            Bounds(events, self.list_length if self.has_lists else None, DATES if self.limits_dates else None)
            or None
        )

    def _given(
        self, own: Sequence[Field], fields: Sequence[Field], values: Sequence[Symbolic]
    ) -> list[Symbolic]:
        shared = {field.name: (value, field.type) for field, value in zip(fields, values, strict=True)}
        return [symbolic_values.rescaled(self.s, *shared[field.name], field.type) for field in own]

    def inputs_of(self, rule: TypedRule, step: ScenarioStep) -> SymbolicState:
        """Returns a decision's unknown inputs, as one rule's variables."""
        return dict(
            zip(rule.inputs.values(), self._given(rule.fields, step.fields, step.values), strict=True)
        )

    def decision(self) -> Scenario:
        """Returns the scenario of any single case."""
        unknowns, fields = self._unknowns(), self.interface.inputs
        step = ScenarioStep(None, 0, fields, unknowns.fields(fields, "input"), unknowns, ())
        outcomes = tuple(each.decide(self.inputs_of(each.rule, step)) for each in self.executors)
        step = self._finished(replace(step, outcomes=outcomes))
        return Scenario((step,), self.s.both(*unknowns.allowed), self.speculative)

    def initial(self) -> list[SymbolicState]:
        """Returns each rule's initial state."""
        return [
            {v: symbolic_values.constant(self.s, v.type, raw) for v, raw in t.state.items()}
            for t in self.timelines
        ]

    def step(
        self, states: Sequence[SymbolicState], clock: Formula, event: str, key: object, round: int = 0
    ) -> ScenarioStep | None:
        """Takes an event with unknown fields, or the firing of timers, from these states.

        None for the firing of timers when none can be running. Events of one key have the same fields.
        """
        s, unknowns = self.s, self._unknowns()
        sides = list(zip(self.executors, self.timelines, states, strict=True))
        dues = [as_optional(state[timer.due]) for _, timeline, state in sides for timer in timeline.timers]
        dues = [due for due in dues if due.absent is not True]
        at = unknowns.value(MOMENT, (key, round, "at")) if self._dated else s.variable((key, round, "at"))
        if event == TIMER:
            unknowns.allowed += [s.either(due.absent, s.at_most(at, due.value)) for due in dues]
            unknowns.allowed.append(
                s.either(*(s.both(s.negate(d.absent), s.equal(at, d.value)) for d in dues))
            )
            outcomes = tuple(executor.tick(timeline, state, at) for executor, timeline, state in sides)
            return self._finished(ScenarioStep(event, at, (), (), unknowns, outcomes)) if dues else None
        unknowns.allowed += [
            s.at_most(clock, at),
            *(s.either(due.absent, s.below(at, due.value)) for due in dues),
        ]
        unknowns.preferences += [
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
        return self._finished(ScenarioStep(event, at, fields, values, unknowns, tuple(found)))

    def any_state(self, unknowns: Unknowns | None = None) -> list[SymbolicState]:
        """One unknown state, the same each time. The rules' state must pair up."""
        make, (first, *others) = (unknowns or self._unknowns()).value, self.timelines
        states = [{v: make(v.type, v.variable, bounded=False) for v in first.state}]
        for other in others:
            pairs = (paired_state(first, other) or {}).items()
            states.append(
                {b: symbolic_values.rescaled(self.s, states[0][a], a.type, b.type) for a, b in pairs}
            )
        return states

    def from_any_state(self) -> Iterator[Scenario]:
        """Yields one step of each kind, taken from an unknown state."""
        states = self.any_state(unknowns := self._unknowns())
        self._note(unknowns)
        for event in (*self.interface.events, TIMER):
            if step := self.step(states, 0, event, ("any", event)):
                step.unknowns.further_items += unknowns.further_items
                yield Scenario(
                    (step,), self.s.both(*step.unknowns.allowed, *unknowns.allowed), self.speculative
                )

    def extended(self, before: Scenario, step: ScenarioStep) -> Scenario:
        """Returns the run with one more step."""
        possible = self.s.both(self.is_decided(before) if before.steps else True, *step.unknowns.allowed)
        return replace(before, steps=(*before.steps, step), possible=possible)

    def is_decided(self, scenario: Scenario) -> Formula:
        """Builds the test that the scenario is possible, and that every rule accepts and decides its last step."""
        s = self.s
        return s.both(
            scenario.possible, *(s.both(each.valid, s.negate(each.frame.undecided)) for each in scenario.last)
        )

    def runs(self, most_steps: int | None, affordable: int = _AFFORDABLE) -> Iterator[Scenario]:
        """Every kind of run, shortest first. One that adds nothing to a shorter one is not continued."""
        level, seen, cost = [Scenario((), True, self.speculative)], set[object](), 0.0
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
                        longer.append(self.extended(before, step))
                        yield longer[-1]
            level, cost, self.searched = longer, made / len(level), length

    def states_after(self, steps: Sequence[ScenarioStep]) -> list[SymbolicState]:
        """Returns each rule's state after these steps."""
        return [each.values for each in steps[-1].outcomes] if steps else self.initial()

    def _after(self, steps: Sequence[ScenarioStep], event: str, occurrence: int) -> ScenarioStep | None:
        return self.step(self.states_after(steps), steps[-1].at if steps else 0, event, (event, occurrence))

    def _is_quiet(self, steps: Sequence[ScenarioStep]) -> bool:
        """No timer is running after these steps, so that when the next one comes does not matter."""
        sides = zip(self.timelines, self.states_after(steps), strict=True)
        return all(as_optional(state[timer.due]).absent is True for t, state in sides for timer in t.timers)

    def _is_new(self, scenario: Scenario, seen: set[object]) -> bool:
        s, steps = self.s, scenario.steps
        before, after = self.states_after(steps[:-1]), self.states_after(steps)
        if all(self._is_quiet(steps[:end]) for end in range(len(steps) + 1)) and self._is_plain(steps):
            # The same events in another order, or one that the next overwrites.
            key = tuple(tuple(state.values()) for state in after)
            event = steps[-1].event or TIMER
            skipping = self._after(steps[:-2], event, sum(each.event == event for each in steps[:-1]))
            if key in seen or (
                steps[1:]
                and skipping
                and self._is_plain([skipping])
                and self.states_after([skipping]) == after
            ):
                return False
            seen.add(key)
        changed = [
            s.negate(symbolic_values.same(s, a[v], b[v]))
            for a, b in zip(before, after, strict=True)
            for v in a
        ]
        goal = s.both(self.is_decided(scenario), s.either(*changed))
        return scenario.speculative or self.find(scenario, goal) is not None

    def _is_plain(self, steps: Sequence[ScenarioStep]) -> bool:
        """The steps cannot be refused or undecided, and do not read the clock."""
        outcomes = [each for step in steps for each in step.outcomes]
        timed = any(
            t.clock in h.body.free | (h.condition.free if h.condition else frozenset())
            for t in self.timelines
            for e in t.events.values()
            for h in e.handlers
            if any(step.event == e.record.name for step in steps)
        )
        return (
            not timed
            and not self.reads_clock
            and all(each.valid is True and each.frame.undecided is False for each in outcomes)
        )

    def find(self, scenario: Scenario, goal: Formula, effort: int = 0) -> tuple[Formula, Model] | None:
        """A model, and the narrowed goal that it is one of. Most cases need only one item in each list."""
        further = {each: False for step in scenario.steps for each in step.unknowns.further_items}
        if further and goal is not False:
            with suppress(OutOfTime):
                if model := self.s.find(small := self.s.given(goal, further), effort=_QUICK_EFFORT):
                    return small, model
        effort = effort or _SPECULATIVE_EFFORT * scenario.speculative
        return (goal, model) if (model := self.s.find(goal, effort=effort)) else None

    def guess(self, scenario: Scenario, goal: Formula) -> tuple[Formula, Model] | None:
        """As `find`. Beyond the bounds, it gives the shortest case, and None too if the solver has no quick answer."""
        if not scenario.speculative:
            return self.find(scenario, goal)
        s, found = self.s, None
        sizes = [length for step in scenario.steps for length in step.unknowns.lengths]
        size = reduce(s.add, sizes, scenario.repetition.more if scenario.repetition else 0)
        with suppress(OutOfTime):
            least, found = 0, self.find(scenario, s.both(goal, s.negate(symbolic_values.repeats_differ(s))))
            if found or not self._merges_items:
                goal = s.both(goal, s.negate(symbolic_values.repeats_differ(s)))
            else:
                found = self.find(scenario, goal)
            while found and least < (best := found[1][size]):
                middle = (least + best) // 2
                if shorter := self.find(scenario, s.both(goal, s.at_most(size, middle))):
                    found = shorter
                else:
                    least = middle + 1
        s.seconds_left()
        if not found:
            return None
        narrowed, model = found
        differ = symbolic_values.repeats_differ(s)
        return s.both(narrowed, s.at_most(size, model[size]), s.equal(differ, model[differ])), model

    def note_unconfirmed(self, scenario: Scenario, model: Model) -> None:
        """Records a guess that the engine did not bear out, if the search cannot be trusted after it."""
        if model[symbolic_values.repeats_differ(self.s)] and not scenario.repetition:
            self.unconfirmed.append(scenario)

    def realistic_model(
        self, scenario: Scenario, goal: Formula, model: Model, first: Sequence[Formula] = ()
    ) -> Model:
        """Returns an ordinary-looking model of the goal. It satisfies the `first` preferences before the cosmetic
        ones.
        """
        defaults = [
            self.s.equal(each, self.s.option(rule.readings[name].default))
            for rule, own in zip(self.rules, self.readings, strict=True)
            for name, each in own.items()
        ]
        first = [*defaults, *first]
        if absent := {
            v: False for step in scenario.steps for v in step.unknowns.further_items if not model[v]
        }:
            goal, first = self.s.given(goal, absent), [self.s.given(each, absent) for each in first]
        wishes = ranked_preferences([step.unknowns for step in scenario.steps])
        return self.s.prefer(goal, model, first, wishes, _WISH_EFFORT)

    def witness(self, scenario: Scenario, model: Model) -> Witness:
        """Returns the inputs or events that a model gives a scenario."""

        def given(step: ScenarioStep) -> dict[str, Value]:
            pairs = zip(step.fields, step.values, strict=True)
            return {
                f.name: to_user_value(f.type, symbolic_values.concrete(self.s, model, f.type, value))
                for f, value in pairs
            }

        steps = scenario.steps
        if steps[0].event is None:
            return Witness(inputs=given(steps[0]))
        timed = [(model[step.at], step) for step in steps]
        if repetition := scenario.repetition:
            start, stop = repetition.round.start, repetition.round.stop
            delays = [model[repetition.interval] * n for n in range(1, model[repetition.more] + 1)]
            timed[stop:stop] = [(at + delay, step) for delay in delays for at, step in timed[start:stop]]
        fields = {step: given(step) for step in steps}
        written = [each for each in timed[:-1] if each[1].event != TIMER] + timed[-1:]
        form = TimeForm.DATED if self._dated else TimeForm.SECONDS
        return Witness(
            events=tuple(
                {"at": time_to_user_value(at, form), "event": s.event, **fields[s]} for at, s in written
            )
        )
