"""The typed rule: one version's inputs, outputs, claims and timeline, as every back end reads them."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..syntax.tree import Span
from .expressions import Expr, walk
from .operations import Op
from .sites import Assumption, Citation, Site
from .steps import Assign, Block, Handler, blocks_of
from .types import MOMENT, Choice, Field, Numeric, Raw, Record, Type, scalar_types


@dataclass(frozen=True, eq=False)
class Claim:
    """A requirement on the inputs, or a property that the rule states of itself."""

    site: Site
    says: str
    kind: Literal["requires", "always", "sometimes"]
    value: Expr


@dataclass(frozen=True, eq=False)
class Trigger:
    """An event or a timer. Its `claims` must hold, and then exactly one of its handlers must apply."""

    record: Record
    variables: tuple[Expr, ...]
    claims: tuple[Claim, ...]
    handlers: tuple[Handler, ...]


@dataclass(frozen=True, eq=False)
class Timer:
    """One timer, or one choice's copy of it.

    `due` is the state that holds the time of firing, or none; `values` are for the trigger's fields.
    """

    due: Expr
    trigger: Trigger
    values: tuple[Raw, ...]


@dataclass(frozen=True, eq=False)
class Timeline:
    """The part of a rule that unfolds over time: its state, events, timers and actions.

    `clock` counts from midnight. In a timeline that `spans_days` it is `now`, and is a date and time.
    """

    clock: Expr
    state: dict[Expr, Raw]  # with initial values
    events: dict[str, Trigger]
    timers: tuple[Timer, ...]
    actions: dict[str, Record]
    properties: tuple[Claim, ...]
    chart: dict[str, Expr]  # the prices to draw, by their labels
    figures: dict[str, Type]  # the names that an example may state
    histories: tuple[Expr, ...] = ()  # the state that keeps recent events and actions for moving windows
    history_spans: tuple[int | None, ...] = ()  # how far back each is read, in nanoseconds, if that is fixed
    needs_dates: bool = False  # whether it can be played only on events that have dates
    zone: str = "UTC"  # that of the rule's wall clock

    @property
    def spans_days(self) -> bool:
        """Whether the rule tells the time by `now`, `today`, `time_of_day` or a window, and not by `clock`."""
        return self.clock.type == MOMENT


@dataclass(frozen=True)
class Reading:
    """A question that the text leaves open. `alternatives` gives the meaning of each answer."""

    name: str
    question: str
    alternatives: dict[str, str]
    default: str


FINDINGS = ("gap", "conflict", "no_value", "division_by_zero", "property", "unreachable", "unused")


class Acknowledgement(NamedTuple):
    """An author's answer to a finding of `lint`: its kind, what it is in, and perhaps its range."""

    kind: str
    subject: str
    range: str | None
    because: str
    key: Span
    later_files: tuple[str, ...]  # the amendments after the file that it is written in


@dataclass(frozen=True, eq=False)
class TypedRule:
    """One version of a rule, with the rules that it uses as they stood on one day."""

    id: str
    effective: datetime.date | None
    clauses: tuple[Citation, ...]
    fields: tuple[Field, ...]
    inputs: dict[str, Expr]
    readings: dict[str, Reading]
    reading_variables: dict[str, Expr]
    definitions: dict[str, Expr]  # those with no parameters that need no state
    outputs: dict[str, Expr]
    requirements: tuple[Claim, ...]
    properties: tuple[Claim, ...]
    assumptions: tuple[Assumption, ...]  # those that the whole version rests on
    acknowledged: tuple[Acknowledgement, ...]
    declared: dict[tuple[str, str], Span]  # where each input, definition and so on is, by kind and name
    timeline: Timeline | None
    choices: tuple[Choice, ...]  # every set of options that it declares
    looks_back_days: bool = False  # whether it has a window that is counted in days or months
    must_hold: tuple[str, ...] = ()  # the yes/no outputs whose being no is a violation
    look_back: dict[str, int] = field(default_factory=dict)  # nanoseconds, for each input that lists quotes
    audit: dict[str, str] = field(default_factory=dict)  # its `count_by`, `rows` and `note`


def triggers_of(rule: TypedRule) -> list[Trigger]:
    """Returns each of a rule's events and timers once."""
    timeline = rule.timeline
    return (
        list(dict.fromkeys([*timeline.events.values(), *(t.trigger for t in timeline.timers)]))
        if timeline
        else []
    )


def blocks_in(triggers: Iterable[Trigger]) -> Iterator[Block]:
    """Each block that these events and timers can run, once."""
    pending, seen = [handler.body for trigger in triggers for handler in trigger.handlers], set[Block]()
    while pending:
        if (block := pending.pop()) not in seen:
            seen.add(block)
            yield block
            pending += [inner for step in block.steps for inner in blocks_of(step)]


def expressions_in(triggers: list[Trigger]) -> Iterator[Expr]:
    """Yields the root of each expression in these events' and timers' handlers."""
    yield from (
        handler.condition for trigger in triggers for handler in trigger.handlers if handler.condition
    )
    yield from (step.value for block in blocks_in(triggers) for step in block.steps)


def behaviour_of(rule: TypedRule) -> list[Expr]:
    """The roots of a rule's outputs and steps: what it does, without what it requires or claims."""
    return [*rule.outputs.values(), *expressions_in(triggers_of(rule))]


def expressions_of(rule: TypedRule) -> Iterator[Expr]:
    """The roots of all that a rule evaluates."""
    claims = [*rule.requirements, *rule.properties, *(rule.timeline.properties if rule.timeline else ())]
    claims += [claim for trigger in triggers_of(rule) for claim in trigger.claims]
    yield from (
        *rule.outputs.values(),
        *(claim.value for claim in claims),
        *expressions_in(triggers_of(rule)),
    )


def reads_clock(rule: TypedRule) -> bool:
    """Whether the time matters to a timeline other than as the moment that a timer is counted from."""
    if rule.timeline is None:
        return False
    triggers = triggers_of(rule)
    steps = [step for block in blocks_in(triggers) for step in block.steps]
    starts = {
        step.value for step in steps if isinstance(step, Assign) and step.target.variable.role == "timer"
    }
    # A timer is set to `if length > 0 then clock + length else undecided`, or to none.
    roots = [part for expr in expressions_of(rule) for part in (expr.args[:1] if expr in starts else [expr])]
    return any(rule.timeline.clock in each.free for each in roots)


def reads_date(rule: TypedRule) -> bool:
    """Whether a timeline that spans days works with dates, and not only with the time that passes."""
    given = [each for trigger in triggers_of(rule) for each in trigger.variables]
    for each in walk(expressions_of(rule)):
        kinds = {of.kind for of in scalar_types(each.type) if isinstance(of, Numeric)}
        is_fixed = each in given or (each.op is Op.CONST and each.location is not None)
        if "date" in kinds or (is_fixed and MOMENT.kind in kinds):
            return True
    return False


def assumptions_in(rule: TypedRule) -> list[Assumption]:
    """Returns every assumption that some result of the rule may rest on."""
    return [
        *rule.assumptions,
        *(expr.assumption for expr in walk(expressions_of(rule)) if expr.op is Op.ASSUMED),
    ]
