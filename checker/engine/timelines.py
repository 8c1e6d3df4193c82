"""Plays events through a timeline: the clock, the timers, and the state between steps."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from ..language.ir.rule import Timeline, Trigger, TypedRule, reads_clock
from ..language.ir.sites import Assumption
from ..language.ir.steps import Handler
from ..language.ir.types import Raw
from ..language.values.display import to_user_value
from ..rulebook.versions import Version, typed_rule
from ..support import limits
from ..support.diagnostics import RuleproofError, error
from .clocks import Clock, SinceMidnight, instant, wall_time
from .compiler.long_lists import noting_assumptions
from .compiler.module_builder import FALLBACK_ERRORS, TooLongToCompile
from .compiler.steps import CompiledStep, compile_steps
from .events import WAIT, Event, EventSource, TimeForm, read_events, time_to_user_value
from .interpreter.steps import EmittedAction, StepInterpreter
from .interpreter.trace import explain
from .readings import Readings, choose_readings, reading_values
from .results import Action, Moment, Run, Undecided

MachineState = list[Raw]


class PendingStep(NamedTuple):
    """An event or a timer's firing that is yet to be taken, with the state that it starts from."""

    state: MachineState
    trigger: Trigger
    values: tuple[Raw, ...]

    @property
    def at(self) -> int:
        """The time of the step, in nanoseconds."""
        time: int = self.state[0]
        return time


class TracedStep(NamedTuple):
    """A step that the interpreter has taken. `stepper` holds its trace."""

    at: int
    trigger: Trigger
    values: tuple[Raw, ...]
    stepper: StepInterpreter


def timeline_of(rule: TypedRule) -> Timeline:
    """Returns a rule's timeline, or raises an error if it has none."""
    if rule.timeline is None:
        raise error(
            "usage", f"{rule.id} has no timeline", help="it decides single cases: use `ruleproof eval`"
        )
    return rule.timeline


class Machine:
    """A timeline in progress. `state` holds the clock, then the timeline's state in order.

    With `compiled` steps it keeps no working, unless a step is undecided. A step that is undecided
    leaves no action behind. With a `clock`, the rule sees the time as that gives it.
    """

    def __init__(
        self,
        rule: TypedRule,
        chosen: Mapping[str, str],
        compiled: dict[Trigger, CompiledStep] | None = None,
        clock: Clock | None = None,
    ) -> None:
        self.rule, self.chosen, self.compiled, self.clock = rule, chosen, compiled, clock
        self.timeline = timeline_of(rule)
        self.variables = [self.timeline.clock, *self.timeline.state]
        self.state: MachineState = [0, *self.timeline.state.values()]
        self.actions: list[tuple[int, EmittedAction]] = []
        self.steps: list[TracedStep] = []
        self.most_steps: int | None = None  # how many to keep the working of, besides the last
        self.traces_all = False  # whether every item of a long list is traced
        self.assumed: dict[Assumption, None] = {}  # in steps whose working is not kept
        self._form, self._taken = TimeForm.SECONDS, 0
        self._zone: str | None = None  # if events have dates, and the time is counted from 1970 as in a log
        self._untraced: PendingStep | None = None  # the last step, if it was past `most_steps`
        self._timers = [(self.variables.index(timer.due), timer) for timer in self.timeline.timers]

    def time(self, at: int) -> Decimal:
        """Returns a time of the run as users see it, in the form that its events have."""
        return time_to_user_value(wall_time(at, self._zone) if self._zone else at, self._form)

    def feed(self, event: Event) -> None:
        """Fire the timers that are due by then; then take the event."""
        if event.form > self._form:
            self._form = event.form
            if not self.timeline.spans_days and (self.timeline.timers or reads_clock(self.rule)):
                self._zone = self.timeline.zone if event.form is TimeForm.DATED else None
                self.clock = SinceMidnight(self._zone)
        if self._zone:
            event = event._replace(at=instant(event.at, self._zone))
        try:
            for _ in range(limits.TIMER_FIRINGS + 1):
                if not (firing := self.next_firing(self.state, event.at)):
                    break
                self.state = firing.state
                self.step(firing.trigger, firing.values)
            else:
                raise error(
                    "limit", f"timers fire more than {limits.TIMER_FIRINGS:,} times before this event"
                )
            self.state[0] = event.at
            if event.name != WAIT.name:
                self.step(self.timeline.events[event.name], event.values)
        except RuleproofError as problem:
            raise event.locate_error(problem) from None

    def next_firing(self, state: MachineState, until: int) -> PendingStep | None:
        """The next timer that is due by then, the first declared on a tie, with the state that it fires in."""
        found = None
        for slot, timer in self._timers:
            if (due := state[slot]) is not None and due <= until:
                found, until = (slot, timer), due - 1
        if not found:
            return None
        state, (slot, timer) = state.copy(), found
        state[0], state[slot] = state[slot], None
        return PendingStep(state, timer.trigger, timer.values)

    def step(self, trigger: Trigger, values: tuple[Raw, ...]) -> None:
        """Takes one event or timer firing from the current state."""
        self._taken += 1
        if self.most_steps is not None and self._taken > self.most_steps:
            if self._taken == self.most_steps + 1:
                self.compiled = self.compiled or try_compile_steps(self.rule, self.chosen, notes=True)
            self._untraced = PendingStep(self.state.copy(), trigger, values)
        self.state, emitted = self.apply_step(self.state, trigger, values)
        if emitted:
            self.actions += [(self.state[0], each) for each in emitted]

    def apply_step(
        self, state: MachineState, trigger: Trigger, values: tuple[Raw, ...]
    ) -> tuple[MachineState, list[EmittedAction]]:
        """Returns the state and actions after one step from any state, which is left as it is."""
        changed: MachineState | None = None
        emitted: list[EmittedAction] = []
        if self.compiled:
            changed = state.copy()
            if self.clock:
                changed[0] = self.clock.seen(state[0])
            try:
                self.compiled[trigger](changed, emitted.append, *values)
            except FALLBACK_ERRORS:
                changed = None
        if changed is None:
            stepper = self._traced(state, trigger, values)
            changed, emitted = [stepper.values[each] for each in self.variables], stepper.emitted
        if self.clock:
            changed[0] = state[0]
            for slot, _ in self._timers:
                if changed[slot] is not None and changed[slot] is not state[slot]:
                    changed[slot] = self.clock.due(changed[slot], state[0])
        return changed, emitted

    def _traced(self, state: MachineState, trigger: Trigger, values: tuple[Raw, ...]) -> StepInterpreter:
        stepper, self._untraced = self._stepper(state, trigger, values), None
        if self.most_steps is not None and len(self.steps) > self.most_steps:
            self.assumed |= self.steps.pop().stepper.assumptions
        self.steps.append(TracedStep(state[0], trigger, values, stepper))
        stepper.step(self.timeline, trigger)
        return stepper

    def handler(self, state: MachineState, trigger: Trigger, values: tuple[Raw, ...]) -> Handler:
        """Returns the handler that applies to a step from any state."""
        return self._stepper(state, trigger, values).choose(trigger)

    def _stepper(self, state: MachineState, trigger: Trigger, values: tuple[Raw, ...]) -> StepInterpreter:
        held = dict(zip((*self.variables, *trigger.variables), (*state, *values), strict=True))
        if self.clock:
            held[self.timeline.clock] = self.clock.seen(state[0])
        held |= reading_values(self.rule, self.chosen)
        return StepInterpreter(held, self.timeline.clock.type, self.traces_all)

    def published_actions(self) -> tuple[Action, ...]:
        """Returns the actions so far, as users see them."""
        return tuple(
            Action(self.time(at), action.name, to_user_value(action, values), clause.cite)
            for at, (action, values, clause) in self.actions
        )

    def result(self, undecided: Undecided | None) -> Run:
        """Returns the run so far, with its explanation."""
        if self._untraced:
            self._traced(*self._untraced)
        assumptions: list[Assumption] = [each for step in self.steps for each in step.stepper.assumptions]
        moments = []
        for position, (at, trigger, values, stepper) in enumerate(self.steps, 1):
            lines = explain(stepper.log)
            if undecided and position == len(self.steps):
                lines = tuple(line for line in lines if line.kind != "action")
            moments.append(
                Moment(
                    self.time(at),
                    trigger.record.name,
                    to_user_value(trigger.record, values),
                    lines,
                )
            )
        return Run(
            rule=self.rule.id,
            version=self.rule.effective,
            readings=dict(self.chosen),
            actions=self.published_actions(),
            undecided=undecided,
            stopped_at=self.time(self.state[0]) if undecided else None,
            explanation=tuple(moments),
            unexplained=0 if self.most_steps is None else self._taken - len(self.steps),
            assumptions=tuple(dict.fromkeys([*self.rule.assumptions, *assumptions, *self.assumed])),
        )


def try_compile_steps(
    rule: TypedRule, chosen: Mapping[str, str], notes: bool = False
) -> dict[Trigger, CompiledStep] | None:
    """Compiles a timeline's steps, or returns None if it is too long to compile."""
    try:
        return compile_steps(rule, timeline_of(rule), chosen, notes)
    except TooLongToCompile:
        return None


def play(machine: Machine, events: Iterable[Event]) -> Run:
    """Feeds events to a machine until they end or a step is undecided."""
    try:
        with noting_assumptions(machine.assumed):
            for event in events:
                machine.feed(event)
    except Undecided as halt:
        return machine.result(halt)
    return machine.result(None)


def run(version: Version, events: EventSource, *, readings: Readings = None, explain: bool = True) -> Run:
    """Play events through a rule's timeline. `events` is a file's path, or mappings with `at` and `event`.

    With `explain=False` the rule runs compiled, and the result has no explanation and does not list the
    assumptions that its steps relied on.
    """
    rule = typed_rule(version)
    timeline, chosen = timeline_of(rule), choose_readings(rule, readings)
    checked = read_events(timeline, events)
    machine = Machine(rule, chosen, None if explain else try_compile_steps(rule, chosen))
    machine.most_steps = limits.EXPLAINED_STEPS if explain or not machine.compiled else None
    return play(machine, checked)
