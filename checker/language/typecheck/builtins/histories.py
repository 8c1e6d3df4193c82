"""A history is the list of the past events or actions of one name, which a moving window reads.

An author writes `trade over the last 5 minutes` without declaring any list of trades. So the type checker adds
that list to the timeline's state, along with the steps that append each trade and drop those that are too old.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...ir.expressions import HISTORY, Expr, ItemBinding, variable
from ...ir.operations import Op
from ...ir.rewriting import Rewriter
from ...ir.rule import Timeline, Trigger
from ...ir.steps import Assign, Block, Emit, Step
from ...ir.types import MOMENT, YES_NO, Field, ListOf, Record
from ...lowering.conversions import field_of


class History:
    """The past occurrences of one event or action, and how far back the rule's windows read them."""

    def __init__(self, name: str, declaration: Record, is_action: bool) -> None:
        self.is_action = is_action
        # An entry has the declared fields, without their defaults, and then the time of the occurrence.
        fields = [Field(field.name, field.type) for field in declaration.fields]
        self.entry_type = Record(name, (*fields, Field("at", MOMENT)))
        # The state variable that holds the list of entries, oldest first.
        self.state = variable(name, "state", ListOf(self.entry_type), HISTORY)

        self._window_starts: list[Expr] = []
        self._longest_window = 0
        self._has_unbounded_window = False

    def add_bounded_window(self, start: Expr, nanoseconds: int) -> None:
        """Record a window that reads nothing before `start`, which is at most this many nanoseconds ago."""
        self._window_starts.append(start)
        self._longest_window = max(self._longest_window, nanoseconds)

    def add_unbounded_window(self) -> None:
        """Record a window that may reach back any distance, so that no entry is ever dropped."""
        self._has_unbounded_window = True

    @property
    def reach(self) -> int | None:
        """How far back the windows read, in nanoseconds, or None if there is no fixed limit."""
        if self._has_unbounded_window or not self._window_starts:
            return None
        return self._longest_window

    def build_with_entry(self, field_values: tuple[Expr, ...], time: Expr) -> Expr:
        """Build the list of entries with one more at the end, for an occurrence with these values at this time."""
        entry = Expr(Op.RECORD, self.entry_type, (*field_values, time))
        return Expr(Op.APPEND, self.state.type, (self.state, entry))

    def build_update(self, entries: Expr) -> Step:
        """Build the step that stores these entries in the state, except those too old for any window to read."""
        if self.reach is None:
            return Assign(self.state, entries)

        earliest_start = self._window_starts[0]
        for start in self._window_starts[1:]:
            earliest_start = Expr(Op.MIN, MOMENT, (earliest_start, start))

        entry = variable("item", "local", self.entry_type)
        last_field = len(self.entry_type.fields) - 1
        entry_time = field_of(entry, last_field)
        is_recent = Expr(Op.GE, YES_NO, (entry_time, earliest_start))
        recent_entries = Expr(Op.EACH, entries.type, (entries, is_recent, entry), ItemBinding(entry))
        return Assign(self.state, recent_entries)


class Histories:
    """All the histories that one rule's windows read. `now` is the variable for the current date and time."""

    def __init__(self, now: Expr) -> None:
        self._now = now
        self._by_name: dict[str, History] = {}

    def get_or_create(self, name: str, declaration: Record, is_action: bool) -> History:
        """Return the history of the event or action with this name, creating it on first use."""
        if name not in self._by_name:
            self._by_name[name] = History(name, declaration, is_action)
        return self._by_name[name]

    def find_by_state(self, expr: Expr) -> History | None:
        """Return the history whose state variable is this expression, or None if it is any other list."""
        for history in self._by_name.values():
            if history.state is expr:
                return history
        return None

    def record_action(self, step: Step) -> Iterator[Step]:
        """Yield the step. If it takes an action that has a history, also yield a step that records the action."""
        yield step
        if not isinstance(step, Emit):
            return
        history = self._by_name.get(step.action.name)
        if history is not None and history.is_action:
            field_values = step.value.args
            entries = history.build_with_entry(field_values, self._now)
            yield history.build_update(entries)

    def add_to_timeline(self, timeline: Timeline) -> Timeline:
        """Return the timeline with an empty list in its state for each history, and with its events recorded.

        Actions can be taken in any step, so the caller records those by passing every step to `record_action`.
        """
        histories = self._by_name.values()
        empty_lists = {history.state: () for history in histories}
        return replace(
            timeline,
            state=timeline.state | empty_lists,
            events={name: self._record_event(trigger) for name, trigger in timeline.events.items()},
            histories=tuple(history.state for history in histories),
            history_spans=tuple(history.reach for history in histories),
        )

    def _record_event(self, trigger: Trigger) -> Trigger:
        """Return the event's trigger, changed so that every handler first adds the event to its history.

        An event belongs in its own window. But its claims and its handlers' conditions are evaluated before any
        step runs, so they are rewritten to read the history with the event already added.
        """
        history = self._by_name.get(trigger.record.name)
        if history is None or history.is_action:
            return trigger

        with_this_event = history.build_with_entry(trigger.variables, self._now)
        update_history = history.build_update(with_this_event)
        rewriter = Rewriter(lambda expr: with_this_event if expr is history.state else expr)

        handlers = []
        for handler in trigger.handlers:
            condition = handler.condition
            if condition is not None:  # An `otherwise` handler has no condition.
                condition = rewriter.expr(condition)
            body = Block([update_history, *handler.body.steps])
            handlers.append(replace(handler, condition=condition, body=body))
        return replace(trigger, claims=rewriter.claims(trigger.claims), handlers=tuple(handlers))
