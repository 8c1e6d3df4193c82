"""A history is the list of the past events or actions of one name, which a moving window reads.

An author writes `trade over the last 5 minutes` without declaring any list of trades. So the type checker adds
that list to the timeline's state, along with the steps that append each trade and drop those that are too old.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...ir.expressions import HISTORY, Expr, for_each, variable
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
        # An entry has the declared fields, without their defaults, and then `at`, the date and time it happened.
        fields = [Field(field.name, field.type) for field in declaration.fields]
        self.entry_type = Record(name, (*fields, Field("at", MOMENT)))
        # The state variable that holds the list of entries, oldest first.
        self.state = variable(name, "state", ListOf(self.entry_type), key=HISTORY)

        self._window_starts: list[Expr] = []
        self._longest_window_nanoseconds = 0
        self._has_unbounded_window = False

    def add_bounded_window(self, start: Expr, nanoseconds: int) -> None:
        """Record a window that looks back a limited distance, so that older entries can be dropped.

        `start` is the expression for the earliest time that the window reads, such as `now - 5 minutes`.
        `nanoseconds` is the furthest that this time can be from the present.
        """
        self._window_starts.append(start)
        self._longest_window_nanoseconds = max(self._longest_window_nanoseconds, nanoseconds)

    def add_unbounded_window(self) -> None:
        """Record a window that might look back any distance. The history must then keep every entry."""
        self._has_unbounded_window = True

    @property
    def lookback_nanoseconds(self) -> int | None:
        """How far back the longest window reads, or None if there is no known limit."""
        if self._has_unbounded_window or not self._window_starts:
            return None
        return self._longest_window_nanoseconds

    def build_with_entry(self, field_values: tuple[Expr, ...], time: Expr) -> Expr:
        """Build the list of entries with one more at the end, for an occurrence with these values at this time."""
        entry = Expr(Op.RECORD, self.entry_type, (*field_values, time))
        return Expr(Op.APPEND, self.state.type, (self.state, entry))

    def build_update(self, entries: Expr) -> Step:
        """Build the step that makes `entries` the new history, dropping those too old for any window to read."""
        if self.lookback_nanoseconds is None:  # Any entry might still be needed.
            return Assign(self.state, entries)

        earliest_start = self._window_starts[0]
        for start in self._window_starts[1:]:
            earliest_start = Expr(Op.MIN, MOMENT, (earliest_start, start))

        entry = variable("item", "local", self.entry_type)
        time_field_index = len(self.entry_type.fields) - 1  # `at` is always the last field.
        entry_time = field_of(entry, time_field_index)
        is_recent = Expr(Op.GE, YES_NO, (entry_time, earliest_start))
        recent_entries = for_each(entry, entries, condition=is_recent, value=entry)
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
        """Yield the steps that replace one step of a handler, so that actions are added to their histories.

        The step itself always comes first. If it takes an action that a window reads, a second step follows, which
        appends that action to its history.
        """
        yield step
        if not isinstance(step, Emit):
            return
        history = self._by_name.get(step.action.name)
        # An event can have the same name as an action, so make sure that this history is the action's.
        if history is not None and history.is_action:
            # `step.value` is a RECORD operation, with an argument for each field.
            field_values = step.value.args
            entries = history.build_with_entry(field_values, self._now)
            yield history.build_update(entries)

    def add_to_timeline(self, timeline: Timeline) -> Timeline:
        """Return a copy of the timeline that keeps the histories.

        Each history becomes a piece of state that starts as an empty list, and an event's handlers get a first
        step that appends the event to its history. The steps that append actions are not added here: the caller
        adds them by passing every step to `record_action`.
        """
        histories = self._by_name.values()
        empty_lists = {history.state: () for history in histories}
        return replace(
            timeline,
            state=timeline.state | empty_lists,
            events={name: self._record_event(trigger) for name, trigger in timeline.events.items()},
            histories=tuple(history.state for history in histories),
            history_spans=tuple(history.lookback_nanoseconds for history in histories),
        )

    def _record_event(self, trigger: Trigger) -> Trigger:
        """Return the event's trigger, changed so that every handler first adds the event to its history.

        While a trade is handled, `trade over the last 5 minutes` must include that trade. But the handlers'
        conditions are evaluated before any step runs, and so are the trigger's `claims`, which are the requirements
        and properties to test on this event. So those are rewritten to read the history with the event already added.

        If no window reads this event, the trigger is returned unchanged.
        """
        history = self._by_name.get(trigger.record.name)
        if history is None or history.is_action:
            return trigger

        with_this_event = history.build_with_entry(field_values=trigger.variables, time=self._now)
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
