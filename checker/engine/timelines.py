"""Plays events through a timeline, keeping its clock, its timers and its state from one step to the next.

Here a *step* is the handling of one event or one firing of a timer. A step is either interpreted, which leaves a
trace that can be explained, or run as compiled code, which is much faster and leaves none.
"""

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
from .clocks import Clock, SinceMidnight, from_wall_time, wall_time
from .compiler.long_lists import noting_assumptions
from .compiler.module_builder import FALLBACK_ERRORS, TooLongToCompile
from .compiler.steps import CompiledStep, compile_steps
from .events import WAIT, Event, EventSource, TimeForm, read_events, time_to_user_value
from .interpreter.steps import EmittedAction, StepInterpreter
from .interpreter.trace import explain
from .readings import Readings, choose_readings, reading_values
from .results import Action, Moment, Run, Undecided

# The current time, and then the value of each variable in `Timeline.state`. A position in this list is a *slot*.
# A timer's slot holds the time at which it is due, or None if it is not running.
MachineState = list[Raw]
_TIME_SLOT = 0


class PendingStep(NamedTuple):
    """A step that is yet to be taken: the state that it starts from, its event or timer, and the field values."""

    state: MachineState
    trigger: Trigger
    values: tuple[Raw, ...]

    @property
    def at(self) -> int:
        """The time of the step, in nanoseconds."""
        time: int = self.state[_TIME_SLOT]
        return time


class TracedStep(NamedTuple):
    """A step that was interpreted. Its `interpreter` holds the trace from which it can be explained."""

    at: int
    trigger: Trigger
    values: tuple[Raw, ...]
    interpreter: StepInterpreter


def timeline_of(rule: TypedRule) -> Timeline:
    """Return a rule's timeline, or raise an error if it has none."""
    if rule.timeline is None:
        raise error(
            "usage",
            f"{rule.id} has no timeline, so it cannot play events",
            help="this rule decides single cases, so use `ruleproof eval`",
        )
    return rule.timeline


class Machine:
    """A timeline that is being played. Give it events with `feed`, and then ask for the `result`.

    `readings` has the answer to each question that the rule's text leaves open. If it is given `compiled` functions,
    the machine runs fast, and interprets only a step that those cannot decide. A `clock` converts the machine's time
    to the time that the rule sees (see clocks.py). With no clock, the two are the same.
    """

    def __init__(
        self,
        rule: TypedRule,
        readings: Mapping[str, str],
        compiled: dict[Trigger, CompiledStep] | None = None,
        clock: Clock | None = None,
    ) -> None:
        self.rule = rule
        self.readings = readings
        self.compiled = compiled
        self.clock = clock
        self.timeline = timeline_of(rule)

        # The variable that each slot of the state stands for.
        self.variables = [self.timeline.clock, *self.timeline.state]
        self.state: MachineState = [0, *self.timeline.state.values()]
        self._timers_by_slot = {self.variables.index(timer.due): timer for timer in self.timeline.timers}

        # A (time, action) pair for each action so far. A step that is undecided adds none.
        self.actions: list[tuple[int, EmittedAction]] = []
        # The steps that were interpreted, and whose traces are kept.
        self.steps: list[TracedStep] = []
        # The assumptions of the steps whose traces are not kept. A dict serves as a set that keeps its order.
        self.untraced_assumptions: dict[Assumption, None] = {}

        # If a caller sets this, only that many steps at the start are explained, and the last one. The steps in
        # between run as compiled code.
        self.max_explained_steps: int | None = None
        # A caller may set this to trace every item of a long list, and not only the first few.
        self.traces_all = False

        self._step_count = 0
        # The latest step, if it came after `max_explained_steps` and ran as compiled code. If the run ends there,
        # `result` interprets it in order to explain it.
        self._latest_untraced_step: PendingStep | None = None
        # The form in which times are shown, which follows the events.
        self._time_form = TimeForm.SECONDS
        # The rule's time zone, if events' dates and times must be converted to a count from 1970.
        self._zone: str | None = None

    @property
    def current_time(self) -> int:
        """The time that the machine has reached, in nanoseconds."""
        time: int = self.state[_TIME_SLOT]
        return time

    # Moving forward

    def feed(self, event: Event) -> None:
        """Fire the timers that are due at or before an event, and then handle the event.

        Raise Undecided if the rule gives no answer for one of those steps.
        """
        if event.form > self._time_form:
            self._adopt_time_form(event.form)
        event_time = from_wall_time(event.at, self._zone) if self._zone else event.at
        try:
            self._fire_timers(event_time)
            self.state[_TIME_SLOT] = event_time
            if event.name != WAIT.name:
                self.step(self.timeline.events[event.name], event.values)
        except RuleproofError as problem:
            raise event.locate_error(problem) from None

    def _adopt_time_form(self, form: TimeForm) -> None:
        """Show times in this form from now on, and set up the clock for events with times of day or dates.

        The clock gives the rule the time since midnight, so it is set up only for a rule that has timers or reads
        `clock`. A rule that spans days gets no clock, because it reads dates and times just as the events give them.
        """
        self._time_form = form
        if self.timeline.spans_days:
            return
        if self.timeline.timers or reads_clock(self.rule):
            self._zone = self.timeline.zone if form is TimeForm.DATED else None
            self.clock = SinceMidnight(self._zone)

    def _fire_timers(self, until: int) -> None:
        """Fire every timer that is due by this time, earliest first, including any that those firings start.

        Raise an error if there are too many firings, as when a timer keeps starting itself again.
        """
        firing_count = 0
        while firing := self.next_firing(self.state, until):
            self.state = firing.state
            self.step(firing.trigger, firing.values)
            firing_count += 1
            if firing_count > limits.TIMER_FIRINGS:
                raise error(
                    "limit",
                    f"timers fire more than {limits.TIMER_FIRINGS:,} times before this event",
                    help="check the event's time, and look for a timer that keeps starting itself again",
                )

    def next_firing(self, state: MachineState, until: int) -> PendingStep | None:
        """Return the step for the earliest timer that is due by `until`, or None if no timer is due by then.

        If timers are due at the same time, the one that is declared first wins. The step gets its own copy of
        the state, in which the time has moved to the firing and that timer has stopped.
        """
        earliest_slot = None
        deadline = until
        for slot in self._timers_by_slot:
            due = state[slot]
            if due is not None and due <= deadline:
                earliest_slot = slot
                deadline = due - 1  # to beat this timer, another must be strictly earlier
        if earliest_slot is None:
            return None

        firing_state = state.copy()
        firing_state[_TIME_SLOT] = state[earliest_slot]
        firing_state[earliest_slot] = None
        timer = self._timers_by_slot[earliest_slot]
        return PendingStep(firing_state, timer.trigger, timer.values)

    def step(self, trigger: Trigger, values: tuple[Raw, ...]) -> None:
        """Handle an event or a timer with these field values: update the machine's state, and record the actions.

        Once `max_explained_steps` steps have been taken, the machine switches to compiled code, which leaves no trace.
        """
        self._step_count += 1
        if self.max_explained_steps is not None and self._step_count > self.max_explained_steps:
            # This step will not be explained unless it is the last, so the run can go on in compiled code.
            is_first_past_limit = self._step_count == self.max_explained_steps + 1
            if is_first_past_limit and not self.compiled:
                self.compiled = try_compile_steps(self.rule, self.readings, notes_assumptions=True)
            self._latest_untraced_step = PendingStep(self.state.copy(), trigger, values)

        self.state, emitted = self.apply_step(self.state, trigger, values)
        for action in emitted:
            self.actions.append((self.state[_TIME_SLOT], action))

    # Working out one step, from any state

    def apply_step(
        self, state: MachineState, trigger: Trigger, values: tuple[Raw, ...]
    ) -> tuple[MachineState, list[EmittedAction]]:
        """Return the state and the actions that follow from one step. The given state is left unchanged.

        Compiled code is tried first, if the machine has any. It gives up on a step that is undecided or invalid. The
        interpreter then takes that step, and raises an exception that says why. Any step that is interpreted is also
        added to `steps`.
        """
        new_state: MachineState | None = None
        emitted: list[EmittedAction] = []
        # The compiled case is written out here, and not in a method, because an audit runs it for every event.
        if self.compiled:
            new_state = state.copy()
            if self.clock:
                new_state[_TIME_SLOT] = self.clock.to_rule_time(state[_TIME_SLOT])
            compiled_step = self.compiled[trigger]
            try:
                compiled_step(new_state, emitted.append, *values)
            except FALLBACK_ERRORS:
                new_state = None

        if new_state is None:
            interpreter = self._interpret_step(state, trigger, values)
            new_state = [interpreter.values[variable] for variable in self.variables]
            emitted = interpreter.emitted

        if self.clock:
            self._restore_machine_time(self.clock, state, new_state)
        return new_state, emitted

    def _restore_machine_time(self, clock: Clock, old_state: MachineState, new_state: MachineState) -> None:
        """Convert the times that a step leaves in `new_state` from the rule's time back to the machine's.

        Those are the current time, and the due time of each timer that the step started.
        """
        now = old_state[_TIME_SLOT]
        new_state[_TIME_SLOT] = now
        for slot in self._timers_by_slot:
            due = new_state[slot]
            # A timer that the step left alone still holds the same object as before, which is already in machine time.
            # This tests identity, because a new due time in rule time could happen to equal the old number.
            if due is not None and due is not old_state[slot]:
                new_state[slot] = clock.schedule_timer(due, now)

    def _interpret_step(
        self, state: MachineState, trigger: Trigger, values: tuple[Raw, ...]
    ) -> StepInterpreter:
        """Take a step with the interpreter, and add it to `steps`. Return the interpreter, which has the new state."""
        interpreter = self._create_interpreter(state, trigger, values)
        self._latest_untraced_step = None
        if self.max_explained_steps is not None and len(self.steps) > self.max_explained_steps:
            # Past the limit only the latest trace is kept, so this one replaces the one before it.
            dropped_step = self.steps.pop()
            self.untraced_assumptions.update(dropped_step.interpreter.assumptions)
        # The step is recorded before it runs, so that its trace is kept even if it is undecided.
        self.steps.append(TracedStep(state[_TIME_SLOT], trigger, values, interpreter))
        interpreter.handle(trigger)
        return interpreter

    def find_handler(self, state: MachineState, trigger: Trigger, values: tuple[Raw, ...]) -> Handler:
        """Return the handler that would apply to an event or a timer in this state, without running it."""
        interpreter = self._create_interpreter(state, trigger, values)
        return interpreter.choose_handler(trigger)

    def _create_interpreter(
        self, state: MachineState, trigger: Trigger, values: tuple[Raw, ...]
    ) -> StepInterpreter:
        """Return an interpreter that has the value of every variable that this step can read."""
        variable_values = dict(zip(self.variables, state, strict=True))
        variable_values.update(zip(trigger.variables, values, strict=True))
        if self.clock:
            variable_values[self.timeline.clock] = self.clock.to_rule_time(state[_TIME_SLOT])
        variable_values.update(reading_values(self.rule, self.readings))
        return StepInterpreter(variable_values, self.timeline, self.traces_all)

    # Reporting

    def to_user_time(self, at: int) -> Decimal:
        """Convert one of the machine's times to the form that users see, which matches how the events gave theirs."""
        if self._zone:
            at = wall_time(at, self._zone)
        return time_to_user_value(at, self._time_form)

    def user_actions(self) -> tuple[Action, ...]:
        """Return the actions so far, in the form that users see."""
        actions = []
        for at, (record, values, clause) in self.actions:
            actions.append(
                Action(self.to_user_time(at), record.name, to_user_value(record, values), clause.cite)
            )
        return tuple(actions)

    def result(self, undecided: Undecided | None) -> Run:
        """Return the run so far, with its explanation. `undecided` is what stopped the run, if anything did."""
        if self._latest_untraced_step:
            # The last step is always explained. It ran as compiled code, so interpret it now to get its trace.
            last_step = self._latest_untraced_step
            self._interpret_step(last_step.state, last_step.trigger, last_step.values)

        explained_steps = []
        for step in self.steps:
            is_undecided = undecided is not None and step is self.steps[-1]
            explained_steps.append(self._explain_step(step, is_undecided))

        return Run(
            rule=self.rule.id,
            version=self.rule.effective,
            readings=dict(self.readings),
            actions=self.user_actions(),
            undecided=undecided,
            stopped_at=self.to_user_time(self.current_time) if undecided else None,
            explanation=tuple(explained_steps),
            assumptions=self._collect_assumptions(),
            unexplained=0 if self.max_explained_steps is None else self._step_count - len(self.steps),
        )

    def _explain_step(self, step: TracedStep, is_undecided: bool) -> Moment:
        """Return the explanation of one step. If it was undecided, its actions do not count and are left out."""
        lines = explain(step.interpreter.log)
        if is_undecided:
            lines = tuple(line for line in lines if line.kind != "action")
        record = step.trigger.record
        return Moment(self.to_user_time(step.at), record.name, to_user_value(record, step.values), lines)

    def _collect_assumptions(self) -> tuple[Assumption, ...]:
        """Return the assumptions of the whole rule, and then those that the steps relied on, each once."""
        assumptions = list(self.rule.assumptions)
        for step in self.steps:
            assumptions.extend(step.interpreter.assumptions)
        assumptions.extend(self.untraced_assumptions)
        return tuple(dict.fromkeys(assumptions))


def try_compile_steps(
    rule: TypedRule, readings: Mapping[str, str], notes_assumptions: bool = False
) -> dict[Trigger, CompiledStep] | None:
    """Compile a function for each of a rule's events and timers, or return None if the rule is too long to compile.

    `readings` has the answer to each question that the rule's text leaves open. With `notes_assumptions`, the
    functions report the assumptions that they rely on, which a `with noting_assumptions(...)` block collects.
    """
    try:
        return compile_steps(rule, timeline_of(rule), readings, notes_assumptions)
    except TooLongToCompile:
        return None


def play(machine: Machine, events: Iterable[Event]) -> Run:
    """Feed events to a machine until they run out or a step is undecided, and return the result."""
    try:
        with noting_assumptions(machine.untraced_assumptions):
            for event in events:
                machine.feed(event)
    except Undecided as undecided:
        return machine.result(undecided)
    return machine.result(None)


def run(version: Version, events: EventSource, *, readings: Readings = None, explain: bool = True) -> Run:
    """Play events through the timeline of a version of a rule, and return the actions that it takes.

    `events` is the path of a file, or a series of mappings that each have `at`, `event` and the event's fields.

    With `explain=False` the rule runs as compiled code, which is much faster. A step that runs as compiled code
    is not explained, and the assumptions that it relied on are not listed. A step that is undecided is still
    explained. `readings` answers the questions that the rule's text leaves open.
    """
    rule = typed_rule(version)
    timeline = timeline_of(rule)
    chosen_readings = choose_readings(rule, readings)
    checked_events = read_events(timeline, events)

    compiled = None if explain else try_compile_steps(rule, chosen_readings)
    machine = Machine(rule, chosen_readings, compiled)
    if not compiled:
        # The steps will be interpreted, so limit how many of their traces are kept.
        machine.max_explained_steps = limits.EXPLAINED_STEPS
    return play(machine, checked_events)
