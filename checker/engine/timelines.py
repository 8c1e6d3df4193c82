"""Events in, the rule's actions out: the clock, the timers, and the state between steps."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from ..language import limits
from ..language.diagnostics import RuleproofError, error
from ..language.typed import Assumption, Timeline, Trigger, TypedRule
from ..language.types import CLOCK, Raw
from ..language.values import publish
from ..rulebook.versions import Version, typed
from .claims import check_requirements
from .compiled_steps import CompiledStep, compile_steps
from .events import WAIT, Event, EventSource, read_events
from .modules import HALTS, TooLong
from .readings import Readings, choose_readings, reading_values
from .results import Action, Moment, Run, Undecided
from .stepping import Emitted, Stepper
from .working import explain


def timeline_of(rule: TypedRule) -> Timeline:
    if rule.timeline is None:
        raise error(
            "usage", f"{rule.id} has no timeline", help="it decides single cases: use `ruleproof eval`"
        )
    return rule.timeline


class Machine:
    """A timeline in progress. `state` holds the clock, then the timeline's state in order.

    With `compiled` steps it keeps no working, unless a step is undecided. A step that is undecided
    leaves no action behind.
    """

    def __init__(
        self, rule: TypedRule, chosen: Mapping[str, str], compiled: dict[Trigger, CompiledStep] | None = None
    ) -> None:
        self.rule, self.chosen, self.compiled = rule, chosen, compiled
        self.timeline = timeline_of(rule)
        self.variables = [self.timeline.clock, *self.timeline.state]
        self.state: list[Raw] = [0, *self.timeline.state.values()]
        self.actions: list[tuple[int, Emitted]] = []
        self.steps: list[tuple[int, Trigger, tuple[Raw, ...], Stepper]] = []
        self._timers = [(self.variables.index(timer.due), timer) for timer in self.timeline.timers]

    def feed(self, event: Event) -> None:
        """Fire the timers that are due by then, in the order of declaration on a tie; then take the event."""
        try:
            for trigger, values in self._due(event.at):
                self.step(trigger, values)
            self.state[0] = event.at
            if event.name != WAIT.name:
                self.step(self.timeline.events[event.name], event.values)
        except RuleproofError as problem:
            raise event.blame(problem) from None

    def _due(self, until: int) -> Iterator[tuple[Trigger, tuple[Raw, ...]]]:
        for _ in range(limits.TIMER_FIRINGS + 1):
            running = [
                (self.state[slot], slot, timer)
                for slot, timer in self._timers
                if self.state[slot] is not None
            ]
            if not running or min(running)[0] > until:
                return
            self.state[0], slot, timer = min(running)
            self.state[slot] = None
            yield timer.trigger, timer.values
        raise error("limit", f"timers fire more than {limits.TIMER_FIRINGS:,} times before this event")

    def step(self, trigger: Trigger, values: tuple[Raw, ...]) -> None:
        emitted: list[Emitted] | None = None
        if self.compiled:
            state, emitted = self.state.copy(), []
            try:
                self.compiled[trigger](state, emitted.append, *values)
                self.state = state
            except HALTS:
                emitted = None
        if emitted is None:
            emitted = self._interpret(trigger, values)
        self.actions += [(self.state[0], each) for each in emitted]

    def _interpret(self, trigger: Trigger, values: tuple[Raw, ...]) -> list[Emitted]:
        stepper = Stepper(
            dict(zip((*self.variables, *trigger.variables), (*self.state, *values), strict=True))
            | reading_values(self.rule, self.chosen)
        )
        self.steps.append((self.state[0], trigger, values, stepper))
        check_requirements(stepper, trigger.requirements)
        stepper.step(self.timeline, trigger)
        self.state = [stepper.values[each] for each in self.variables]
        return stepper.emitted

    def published_actions(self) -> tuple[Action, ...]:
        return tuple(
            Action(publish(CLOCK, at), action.name, publish(action, values), clause.cite)
            for at, (action, values, clause) in self.actions
        )

    def result(self, undecided: Undecided | None) -> Run:
        assumptions: list[Assumption] = [each for *_, stepper in self.steps for each in stepper.assumptions]
        moments = []
        for position, (at, trigger, values, stepper) in enumerate(self.steps, 1):
            lines = explain(stepper.log)
            if undecided and position == len(self.steps):
                lines = tuple(line for line in lines if line.kind != "action")
            moments.append(
                Moment(publish(CLOCK, at), trigger.record.name, publish(trigger.record, values), lines)
            )
        return Run(
            rule=self.rule.id,
            version=self.rule.effective,
            readings=dict(self.chosen),
            actions=self.published_actions(),
            undecided=undecided,
            stopped_at=publish(CLOCK, self.state[0]) if undecided else None,
            explanation=tuple(moments),
            assumptions=tuple(dict.fromkeys([*self.rule.assumptions, *assumptions])),
        )


def play(machine: Machine, events: Iterable[Event]) -> Run:
    try:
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
    rule = typed(version)
    timeline, chosen, compiled = timeline_of(rule), choose_readings(rule, readings), None
    checked = read_events(timeline, events)
    if not explain:
        with suppress(TooLong):
            compiled = compile_steps(rule, timeline, chosen)
    return play(Machine(rule, chosen, compiled), checked)
