"""What a replay needs to know about a timeline's shape. An order is whatever has a text field named `id`."""

from collections.abc import Iterable
from functools import lru_cache

from ...engine.clocks import SinceMidnight, WallClock
from ...engine.timelines import Machine, MachineState, timeline_of, try_compile_steps
from ...language.ir.expressions import Expr, walk
from ...language.ir.operations import Op
from ...language.ir.rule import Timeline, Trigger, blocks_in, reads_clock, triggers_of
from ...language.ir.steps import Assign, Block, Emit, blocks_of
from ...language.ir.types import CLOCK, TEXT, ListOf, Numeric, Raw, Record, Type, without_none
from ..job import Period
from .memory import memory_layout


def id_position(record: Record) -> int | None:
    """Returns the position of a record's text field `id`, or None if it has none."""
    return next(
        (at for at, each in enumerate(record.fields) if (each.name, without_none(each.type)) == ("id", TEXT)),
        None,
    )


def machine_for(period: Period, compiled: bool) -> Machine:
    """Returns a machine that takes a log's times."""
    steps = try_compile_steps(period.rule, period.readings) if compiled else None
    if timeline_of(period.rule).spans_days:
        return Machine(
            period.rule, period.readings, steps, WallClock(period.zone, period.rule.clauses[0].label)
        )
    return Machine(
        period.rule, period.readings, steps, SinceMidnight(period.zone) if reads_clock(period.rule) else None
    )


class TimelineInfo:
    """One version's compiled machine, and where its state keeps orders and timers.

    `longest_timer` is the longest fixed time that a timer of the rule runs for.
    `book_events` are the market events whose state orders use up, such as a book. `trade_actions`
    are the actions that do so.
    """

    def __init__(self, period: Period) -> None:
        timeline = timeline_of(period.rule)
        self.machine = machine_for(period, compiled=True)
        self.start: MachineState = self.machine.state
        self.declarations = [(each.variable, each.type, start) for each, start in timeline.state.items()]
        self.timers = [self.machine.variables.index(timer.due) for timer in timeline.timers]
        self.histories = {self.machine.variables.index(each): each for each in timeline.histories}
        self.has_orders = any(id_position(each.record) is not None for each in timeline.events.values())
        self._slots = [
            (slot, each.variable.key, *found)
            for slot, each in enumerate(self.machine.variables)
            if each not in timeline.histories and (found := _orders_in(each.type))
        ]
        self.memory = memory_layout(self.machine, bool(self._slots))
        self.book_events, self.trade_actions = _used_up(timeline)
        due = {timer.due for timer in timeline.timers}
        settings = [
            step.value
            for block in blocks_in(triggers_of(period.rule))
            for step in block.steps
            if isinstance(step, Assign) and step.target in due
        ]
        self.longest_timer = max(
            (
                each.constant * CLOCK.scale // each.type.scale
                for each in walk(settings)
                if each.op is Op.CONST
                and isinstance(each.type, Numeric)
                and each.type.kind == "duration"
                and each.constant
            ),
            default=0,
        )

    def timer_is_running(self, state: MachineState) -> bool:
        """Whether any timer is running in this state."""
        return any(state[slot] is not None for slot in self.timers)

    def orders_in(self, state: MachineState, about: Iterable[Raw] | None = None) -> list[str]:
        """Returns the ids of the orders in the state. Given an action's fields, only those on its side."""
        return [
            order[position]
            for slot, key, many, position in self._slots
            if state[slot] and (about is None or key is None or key in about)
            for order in (state[slot] if many else (state[slot],))
        ]


timeline_info_of = lru_cache(maxsize=32)(TimelineInfo)


def _used_up(timeline: Timeline) -> tuple[set[str], set[str]]:
    def settings(triggers: list[Trigger]) -> list[Assign]:
        steps = (step for block in blocks_in(triggers) for step in block.steps)
        kept = timeline.state.keys() - {*timeline.histories}
        return [step for step in steps if isinstance(step, Assign) and step.target in kept]

    market = {name: each for name, each in timeline.events.items() if id_position(each.record) is None}
    orders = [each for name, each in timeline.events.items() if name not in market]
    changed = {step.target for step in settings(orders)}
    supplied = {
        name: {step.target for step in settings([each]) if step.value.free & {*each.variables}} & changed
        for name, each in market.items()
    }
    stock, trades = set[Expr]().union(*supplied.values()), set[str]()

    def uses(block: Block) -> bool:
        """Whether it changes the stock and leaves it to a block around it to emit the action."""
        inner = [uses(each) for step in block.steps for each in blocks_of(step)]
        if not any(inner) and not any(isinstance(s, Assign) and s.target in stock for s in block.steps):
            return False
        trades.update(own := _emitted(block))
        return not own

    untold = [uses(handler.body) for each in orders for handler in each.handlers]
    return {name for name, used in supplied.items() if used}, set(timeline.actions) if any(untold) else trades


def _emitted(block: Block) -> set[str]:
    own = {step.action.name for step in block.steps if isinstance(step, Emit)}
    return own.union(*(_emitted(inner) for step in block.steps for inner in blocks_of(step)))


def _orders_in(of: Type) -> tuple[bool, int] | None:
    """Whether state of this type is a list of orders, as against one, and where an order has its id."""
    of = without_none(of)
    record = of.item if isinstance(of, ListOf) else of
    position = id_position(record) if isinstance(record, Record) else None
    return None if position is None else (record is not of, position)
