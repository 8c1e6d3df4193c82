"""Decides which row of a series answers for a mismatch, and whether it is a violation.

A series is the rows of one instrument. A mismatch is an action that the rule calls for and the log lacks, or
the reverse. The first mismatch of an order is a divergence, and is a violation. After it nobody knows what the
system holds, so the series is in doubt. A mismatch that the divergence could explain is then undecided.

A book is state that the market supplies and that orders use up. Times and the tolerance are in nanoseconds.
docs/reference/audit.md gives the rules as users see them.
"""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from ...engine.interpreter.steps import EmittedAction
from ...engine.timelines import MachineState, PendingStep
from ..verdicts import Verdict
from .memory import UnknownState
from .rows import FOREVER, UNREAD_ACTION, Divergence, ExpectedAction, LogRow, RowVerdict, SavedStep
from .timeline_info import TimelineInfo, id_position

_HISTORY = 12  # events before a divergence: as many as a reader can take in
_REMEMBERED_ORDERS = 20_000
_NIGHT = 12 * 3_600 * 10**9
_UNKNOWN = ""  # among the orders in doubt, stands for one that has no id here
_UNCALLED = "no clause calls for it"
_AFTERMATH = Verdict("undecided", "after a divergence, or a row that could not be judged")
_TOO_CLOSE = Verdict("undecided", "a timer and an event within the tolerance of each other")
_ENDED = Verdict("undecided", "the series' log ends while the rule still has something to do")
_UNREAD = Verdict("undecided", "an unreadable row")


def excuse_by_unkeyed_rows(judged: RowVerdict, unkeyed: Sequence[int], tolerance: int) -> RowVerdict:
    """Makes a violation undecided if a row with no series, since the market was last logged, could explain it.

    `unkeyed` are the times of such rows, in order.
    """
    if not (found := judged.divergence):
        return judged
    before = takewhile(lambda row: found.order is None or row.order != found.order, found.events)
    times = [each.time for each in (judged.row, found.expected, found.observed) if each]
    market = [row.time for row in before if row.order is None][-1:] or [row.time for row in found.events[:1]]
    first = bisect_left(unkeyed, min(*market, *times, FOREVER) - tolerance)
    if first < len(unkeyed) and unkeyed[first] <= max(times) + tolerance:
        return RowVerdict(judged.row, _UNREAD, "a row with no series may be the one that explains this")
    return judged


@dataclass
class Doubt:
    """What is uncertain about a series, after a divergence or a row that could not be judged."""

    since: int  # the last time that the log showed something unexplained
    orders: set[str] = field(default_factory=set)  # those in doubt, which get no further verdict
    unread: set[str] = field(default_factory=set)  # kinds of event whose last row could not be read
    # Whether the last order met a book that had been traded with since it was logged.
    book_is_stale: bool = False


class Reconciler:
    """Gives verdicts on one series' mismatches. `seen` is the queue of observed actions that nothing has matched."""

    def __init__(self, rule: TimelineInfo, tolerance: int, seen: deque[LogRow]) -> None:
        self._rule, self._tolerance, self._seen = rule, tolerance, seen
        self.doubt: Doubt | None = None
        self.unknown = UnknownState(rule.machine, rule.memory, tolerance)
        self.history = deque[LogRow](maxlen=_HISTORY)
        # The last of each kind of event that belongs to no order, oldest first.
        self.market: dict[str, LogRow] = {}
        self.traded_since_book = False  # whether the system has traded since the book was last logged
        # The replay sets these three times. The last two are FOREVER until the series has ended.
        self.last_race = -FOREVER  # when a timer and an event could last have come in either order
        self.series_end = FOREVER  # of the series' own last row
        self.log_end = FOREVER  # of the last row of any series
        self._verdicts: dict[tuple[int, int], RowVerdict] = {}  # by part and line
        self._orders: dict[str, LogRow] = {}  # each order's first row
        # An action found missing, which a wrong one may yet stand for.
        self._unanswered: RowVerdict | None = None

    def record_event(self, event: LogRow, state: MachineState) -> None:
        """Records an event that the rule is about to take, in this state."""
        name, id = event.name or "", event.order
        self.history.append(event)
        if id is None:
            self.market.pop(name, None)
            self.market[name] = event
            self.traded_since_book &= name not in self._rule.book_events
        elif id not in self._orders or id not in self._rule.orders_in(state):
            if len(self._orders) > _REMEMBERED_ORDERS:
                self._orders = {
                    each: self._orders[each] for each in self._rule.orders_in(state) if each in self._orders
                }
            self._orders[id] = event
        if self.doubt:
            self.doubt.unread.discard(name)
            if self.doubt.unread and id is not None:
                self.mark_undecided(
                    event.time, [id], _UNREAD, f"the last `{min(self.doubt.unread)}` could not be read"
                )

    def take_final_verdicts(self, state: MachineState) -> list[RowVerdict]:
        """Removes and returns the verdicts that can no longer change, or all once the series has ended."""
        if not self._verdicts:
            return []
        live = [
            *self.history,
            *(self._orders[id] for id in self._rule.orders_in(state) if id in self._orders),
        ]
        live += [self._unanswered.row] if self._unanswered else []
        places = {row.location for row in live} if self.log_end == FOREVER else set()
        done = [judged for place, judged in self._verdicts.items() if place not in places]
        self._verdicts = {place: judged for place, judged in self._verdicts.items() if place in places}
        return done

    def order_arrives(self, event: LogRow, state: MachineState) -> None:
        """Updates the doubt when an order's event arrives while the series is in doubt."""
        self.expire_doubt(event, state)
        if self.doubt and event.order not in self._rule.orders_in(state):
            self.doubt.book_is_stale = self.traded_since_book

    def expire_doubt(self, row: LogRow, state: MachineState) -> None:
        """Drops doubt that has lapsed: an id is used again for a new order, or a night has passed."""
        if not (doubt := self.doubt):
            return
        id, held = row.order or _UNKNOWN, self._rule.orders_in(state)
        known = self._orders.get(id)
        if (
            known
            and known.name == row.name
            and id not in held
            and row.time > doubt.since + self._rule.longest_timer
        ):
            doubt.orders.discard(id)
            doubt.orders.add(_UNKNOWN)
        if row.time > doubt.since + _NIGHT and not doubt.unread and doubt.orders.isdisjoint(held):
            self.doubt = None

    def is_unsettled(self, at: int, state: MachineState) -> bool:
        """Whether an earlier divergence could still explain a mismatch at this time."""
        if not (doubt := self.doubt):
            return False
        alive = not self._rule.has_orders or not doubt.orders.isdisjoint(self._rule.orders_in(state))
        recent = at <= doubt.since + self._rule.longest_timer + self._tolerance
        return (
            bool(doubt.unread)
            or doubt.book_is_stale
            or recent
            or (alive and self._rule.timer_is_running(state))
        )

    def start_doubt(self, at: int, owners: Iterable[str]) -> Doubt:
        """Puts the series in doubt from this time, about these orders."""
        self.doubt = doubt = self.doubt or Doubt(at)
        doubt.since = max(doubt.since, at)
        doubt.orders.update(owners)
        return doubt

    def mark_undecided(self, at: int, owners: list[str], verdict: Verdict, why: str) -> None:
        """Gives these orders' row a verdict that is no violation, and puts them in doubt."""
        new = self._without_verdict(owners)
        if (new or not owners) and (row := self._row_of(new)):
            self._record(RowVerdict(row, verdict, why))
        self.start_doubt(at, owners)

    def record_unreadable(self, row: LogRow, state: MachineState) -> None:
        """Puts the series in doubt because of a row that cannot be read."""
        doubt = self.start_doubt(row.time, [*self._rule.orders_in(state), row.order or _UNKNOWN])
        trigger = self._rule.machine.timeline.events.get(row.name or "")
        if trigger and id_position(trigger.record) is None:
            doubt.unread.add(trigger.record.name)
        if row.name != UNREAD_ACTION:
            self.unknown.lose_step(trigger, row.time)

    def record_missing_action(self, step: PendingStep, action: EmittedAction, cause: str | None) -> None:
        """Records that the log lacks an action of this step. `cause` is the order whose event it was."""
        (record, values, clause), state, at = action, step.state, step.at
        position = id_position(record)
        own = values[position] if position is not None else cause
        owners = [own] if own is not None else self._rule.orders_in(state, values)
        new, excuse = self._without_verdict(owners), self._excuse(at, state, record.name)
        self.unknown.lose_action(record.name, at)
        if at > self.log_end or (owners and not new) or not (row := self._row_of(new)):
            return
        ended = (at + self._tolerance > self.log_end or at > self.series_end) and not self._observed_by(at)
        if excuse := excuse or (_ENDED if ended else None):
            self.mark_undecided(
                at, owners, excuse, f"the rule calls for `{record.name}`, and the log does not show it"
            )
            return
        found = replace(self._divergence(new, row, step), expected=ExpectedAction(at, record.name, values))
        self._unanswered = RowVerdict(row, Verdict("violation", clause.label), None, found)
        self._record(self._unanswered)
        self.start_doubt(at, [*owners, *self._rule.orders_in(state, values)])

    def record_unexpected_action(self, row: LogRow, state: MachineState, step: PendingStep | None) -> None:
        """Records an observed action that nothing can match any more. `step` is the last that the rule took."""
        self.traded_since_book |= row.name in self._rule.trade_actions
        at, name = row.time, row.name or ""
        if self._replaces_missing_action(row):
            self.unknown.lose_action(name, at)
            return
        self.expire_doubt(row, state)
        arrived = [
            each.order
            for each in self.history
            if each.order is not None and abs(at - each.time) <= self._tolerance
        ]
        owners = (
            [row.order] if row.order is not None else arrived[-1:] or self._rule.orders_in(state, row.values)
        )
        new, excuse = self._without_verdict(owners), self._excuse(at, state, name)
        self.unknown.lose_action(name, at)
        if not new and (owners or (self.doubt and self.doubt.orders and self._rule.has_orders)):
            excuse = excuse or _AFTERMATH
        if excuse:
            self._record(RowVerdict(row, excuse, f"the rule does not call for this `{row.name}`"))
        else:
            at_once = step and abs(at - step.at) <= self._tolerance
            # The clause that handled the step is to blame, unless it is bookkeeping.
            clause = self._rule.machine.find_handler(*step).site.clause if step and at_once else None
            topic = clause.label if clause and not clause.supporting else _UNCALLED
            found = replace(self._divergence(new, self._row_of(new), step), observed=row)
            self._record(RowVerdict(row, Verdict("violation", topic), None, found))
        self.start_doubt(at, [*owners, *self._rule.orders_in(state, row.values)])

    def _replaces_missing_action(self, row: LogRow) -> bool:
        """Whether this was done in place of the missing action, or is that action, late. It then takes the blame."""
        if (
            not (judged := self._unanswered)
            or not judged.divergence
            or not (expected := judged.divergence.expected)
        ):
            return False
        late = row.time - expected.time
        belated = expected.matches(row) and 0 < late <= self._rule.longest_timer + self._tolerance
        if abs(late) > self._tolerance and not belated:
            return False
        if self._verdicts.get(judged.row.location) is judged:
            del self._verdicts[judged.row.location]
        self._unanswered = None
        self._record(RowVerdict(row, judged.verdict, None, replace(judged.divergence, observed=row)))
        self.start_doubt(row.time, ())
        return True

    def _observed_by(self, at: int) -> list[LogRow]:
        return list(takewhile(lambda row: row.time <= at + self._tolerance, self._seen))

    def _excuse(self, at: int, state: MachineState, action: str) -> Verdict | None:
        """Why a mismatch at this time is no violation: an unreadable row, an earlier divergence, or a timer's race."""
        doubt, near = self.doubt, self._observed_by(at)
        if any(row.values is None for row in near):
            return _UNREAD
        if (
            self.unknown.bears_on(action, at)
            or self.is_unsettled(at, state)
            or (doubt and any(row.order in doubt.orders for row in near))
        ):
            return _AFTERMATH
        return _TOO_CLOSE if abs(at - self.last_race) <= self._tolerance else None

    def _without_verdict(self, owners: list[str]) -> list[str]:
        return [id for id in owners if not self.doubt or id not in self.doubt.orders]

    def _record(self, judged: RowVerdict) -> None:
        known = self._verdicts.get(judged.row.location)
        if not known or (judged.verdict.status == "violation" and known.verdict.status != "violation"):
            self._verdicts[judged.row.location] = judged

    def _row_of(self, owners: list[str]) -> LogRow | None:
        """The order's own row, or else the last event's."""
        return self._orders.get(owners[-1] if owners else _UNKNOWN) or (
            self.history[-1] if self.history else None
        )

    def _divergence(self, owners: list[str], first: LogRow | None, step: PendingStep | None) -> Divergence:
        """Describes a divergence, with the events from the last market event before the order's first row."""
        recent = list(self.history)
        before = recent[: recent.index(first) + 1] if first in recent else recent[:1]
        start = max(
            (at for at, row in enumerate(before) if row.order is None), default=max(len(before) - 1, 0)
        )
        rows = {row.location: row for row in (*self.market.values(), *filter(None, [first]), *recent[start:])}
        events = tuple(sorted(rows.values(), key=lambda row: (row.time, row.location)))
        return Divergence(
            owners[-1] if owners else None,
            events,
            step and SavedStep(step.state.copy(), step.trigger.record.name, step.values),
        )
