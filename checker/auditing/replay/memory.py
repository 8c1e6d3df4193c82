"""Tracks the state that a row which could not be judged has left unknown, and for how long.

That is all the state. In a rule that holds orders it is only the windows, tallies and flags, since the reconciler
has its own test for the orders and the market.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ...engine.timelines import Machine, PendingStep
from ...language.ir.expressions import Expr
from ...language.ir.rule import Trigger, blocks_in, expressions_in
from ...language.ir.steps import Assign, Block, Emit, Step, blocks_of
from ...language.ir.types import YES_NO, Choice, Numeric
from .rows import FOREVER


class MemoryLayout(NamedTuple):
    """The state that is tracked, with how long each keeps what it is given; and what can bear on each action."""

    lifetimes: dict[Expr, int]
    behind: dict[str, frozenset[Expr]]


def _steps_of(triggers: Iterable[Trigger]) -> list[Step]:
    return [step for block in blocks_in(triggers) for step in block.steps]


def _targets(step: Step) -> set[Expr]:
    inner = (_targets(each) for block in blocks_of(step) for each in block.steps)
    return {step.target} if isinstance(step, Assign) else set[Expr]().union(*inner)


def memory_layout(machine: Machine, holds_orders: bool) -> MemoryLayout:
    """Works out what a rule remembers."""
    timeline = machine.timeline
    events, timers = list(timeline.events.values()), [each.trigger for each in timeline.timers]
    settings = [each for each in _steps_of([*events, *timers]) if isinstance(each, Assign)]
    tallies = {e.target for e in settings if isinstance(e.target.type, Numeric) and e.target in e.value.free}
    flags = {each for each in timeline.state if each.type == YES_NO or isinstance(each.type, Choice)}
    tracked = tallies | flags if holds_orders else timeline.state
    lifetimes = {each: FOREVER for each in tracked if each.variable.role == "state"}
    for history, span in zip(timeline.histories, timeline.history_spans, strict=True):
        lifetimes[history] = FOREVER if span is None else span
    behind = dict.fromkeys(timeline.actions, frozenset[Expr]())
    for trigger in (*events, *timers):
        # Whether a timer runs at all may depend on anything.
        read = {v for each in expressions_in(events if trigger in timers else []) for v in each.free}
        read |= {v for each in expressions_in([trigger]) for v in each.free}
        for step in (each for each in _steps_of([trigger]) if isinstance(each, Emit)):
            behind[step.action.name] |= read & lifetimes.keys()
    return MemoryLayout(lifetimes, behind)


class UnknownState:
    """One series' unknown state. `until` has the last time at which each is unknown, by its declaration."""

    def __init__(self, machine: Machine, layout: MemoryLayout, tolerance: int) -> None:
        self._machine, self._layout, self._tolerance = machine, layout, tolerance
        self.until: dict[object, int] = {}

    def _lose(self, state: Iterable[Expr], at: int) -> None:
        for each in self._layout.lifetimes.keys() & state:
            self.until[each.variable] = min(at + self._layout.lifetimes[each] + self._tolerance, FOREVER)

    def lose_step(self, trigger: Trigger | None, at: int) -> None:
        """Notes that nobody knows what this event or timer did. None stands for any."""
        steps = _steps_of([trigger] if trigger else [])
        changed = {each.target for each in steps if isinstance(each, Assign)}
        self._lose(changed if trigger else self._layout.lifetimes, at)

    def lose_action(self, name: str, at: int) -> None:
        """Notes that the log and the rule disagree on an action, so that a window over it is unknown."""
        histories = self._machine.timeline.histories
        self._lose([each for each in histories if each.variable.name == name], at)

    def bears_on(self, action: str, at: int) -> bool:
        """Whether unknown state could explain a mismatch of this action."""
        behind = self._layout.behind.get(action, ())
        return any(at <= self.until.get(each.variable, -FOREVER) for each in behind)

    def follow(self, step: PendingStep) -> None:
        """Takes a step: what it works out from unknown state is unknown, and what it sets afresh is known."""
        self.until = {key: end for key, end in self.until.items() if end >= step.at - self._tolerance}
        settled, histories = step.at + self._tolerance, {*self._machine.timeline.histories}
        unknown = {
            each for each in self._layout.lifetimes if self.until.get(each.variable, settled) > settled
        }
        if not unknown:
            return
        is_chosen_blindly = any(h.condition and h.condition.free & unknown for h in step.trigger.handlers)
        for each in self._machine.find_handler(*step).body.steps:
            targets = _targets(each) - histories
            if is_chosen_blindly or Block([each]).free & unknown:
                unknown |= targets
                self._lose(targets, step.at)
            elif isinstance(each, Assign) and targets & unknown:
                unknown -= targets
                self.until[each.target.variable] = settled
