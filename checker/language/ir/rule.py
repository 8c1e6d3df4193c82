"""The typed rule: one version's inputs, outputs, claims and timeline, in the form that every back end reads."""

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
    """A condition that the rule states: a requirement on its inputs, or a property of its own behavior.

    `says` is the claim in words, and `value` is the condition. A requirement has the `kind` "requires". A property
    has "always" if it must hold in every case, or "sometimes" if it must hold in at least one.
    """

    site: Site
    says: str
    kind: Literal["requires", "always", "sometimes"]
    value: Expr


@dataclass(frozen=True, eq=False)
class Trigger:
    """Something that a timeline reacts to: a kind of event, or a timer.

    `record` describes its fields. When it happens, their values are put in `variables`. Then its `claims` (the
    rule's requirements and properties about the inputs that it gives) must hold, and exactly one of its
    `handlers` must apply.
    """

    record: Record
    variables: tuple[Expr, ...]
    claims: tuple[Claim, ...]
    handlers: tuple[Handler, ...]


@dataclass(frozen=True, eq=False)
class Timer:
    """One timer. A timer that is kept `per side` has one of these for each side.

    `due` is the variable that holds the time at which it will fire, or none if it is not running. `values` are
    the trigger's fields when it fires, such as the side.
    """

    due: Expr
    trigger: Trigger
    values: tuple[Raw, ...]


@dataclass(frozen=True, eq=False)
class Timeline:
    """The part of a rule that unfolds over time: its state, events, timers and actions."""

    # The variable for the current time. It counts from midnight, or is a date and time if the timeline `spans_days`.
    clock: Expr
    state: dict[Expr, Raw]  # each state variable, with its initial value
    events: dict[str, Trigger]
    timers: tuple[Timer, ...]
    actions: dict[str, Record]
    properties: tuple[Claim, ...]
    chart: dict[str, Expr]  # the prices to draw, by their labels
    figures: dict[str, Type]  # the names whose values an example may state
    # The hidden state variables that keep recent events and actions, for windows such as "the last 5 minutes".
    histories: tuple[Expr, ...] = ()
    # How far back each history is read, in nanoseconds, or None where that is not a fixed length.
    history_spans: tuple[int | None, ...] = ()
    needs_dates: bool = False  # whether it can be played only on events that have dates
    zone: str = "UTC"  # the time zone of the rule's wall clock

    @property
    def spans_days(self) -> bool:
        """Whether the current time includes a date, instead of counting from midnight as `clock` does.

        That is so if the rule tells the time by `now`, `today`, `time_of_day` or a window.
        """
        return self.clock.type == MOMENT


@dataclass(frozen=True)
class Reading:
    """A question that the rule's text leaves open. `alternatives` maps each possible answer to what it means."""

    name: str
    question: str
    alternatives: dict[str, str]
    default: str


# The kinds of `lint` finding that a rule's author can acknowledge.
FINDINGS = ("gap", "conflict", "no_value", "division_by_zero", "property", "unreachable", "unused")


class Acknowledgment(NamedTuple):
    """An author's note that a problem which `lint` finds, such as a gap, is really in the rule's official text."""

    kind: str  # one of FINDINGS
    subject: str  # the definition or other part that the finding is in
    range: str | None  # the values that it concerns, if the author gave them
    because: str
    key: Span  # where the note is written
    later_files: tuple[str, ...]  # the amendments that come after the file that it is written in


@dataclass(frozen=True, eq=False)
class TypedRule:
    """One version of a rule after type checking. The rules that it uses are built in, as they stood on one day."""

    id: str
    effective: datetime.date | None
    clauses: tuple[Citation, ...]
    fields: tuple[Field, ...]  # each input's name, type and default
    inputs: dict[str, Expr]  # each input's variable
    readings: dict[str, Reading]
    reading_variables: dict[str, Expr]
    definitions: dict[str, Expr]  # only those that take no parameters and read no state
    outputs: dict[str, Expr]
    requirements: tuple[Claim, ...]
    properties: tuple[Claim, ...]
    assumptions: tuple[Assumption, ...]  # only those that the whole version rests on
    acknowledged: tuple[Acknowledgment, ...]
    # Where each input, definition and so on is written, by kind and name.
    declared: dict[tuple[str, str], Span]
    timeline: Timeline | None
    choices: tuple[Choice, ...]  # every set of options that the rule declares
    looks_back_days: bool = False  # whether it has a window that is counted in days or months
    must_hold: tuple[str, ...] = ()  # the yes/no outputs for which "no" is a violation
    # For each input that lists recent quotes, how far back an audit gathers them, in nanoseconds.
    look_back: dict[str, int] = field(default_factory=dict)
    # The `count_by`, `rows` and `note` under the rule's `audit` key.
    audit: dict[str, str] = field(default_factory=dict)


def triggers_of(rule: TypedRule) -> list[Trigger]:
    """Return the triggers of a rule's events and timers, each once."""
    timeline = rule.timeline
    if timeline is None:
        return []
    triggers = list(timeline.events.values())
    triggers.extend(timer.trigger for timer in timeline.timers)
    # The copies of a `per side` timer share one trigger.
    return list(dict.fromkeys(triggers))


def blocks_in(triggers: Iterable[Trigger]) -> Iterator[Block]:
    """Yield every block of steps that these triggers can run, nested ones and procedures included, each once."""
    pending: list[Block] = []
    for trigger in triggers:
        pending.extend(handler.body for handler in trigger.handlers)
    seen: set[Block] = set()
    while pending:
        block = pending.pop()
        if block in seen:
            continue
        seen.add(block)
        yield block
        for step in block.steps:
            pending.extend(blocks_of(step))


def expressions_in(triggers: list[Trigger]) -> Iterator[Expr]:
    """Yield the expressions that these triggers' handlers evaluate: first their conditions, then their steps."""
    for trigger in triggers:
        for handler in trigger.handlers:
            if handler.condition is not None:
                yield handler.condition
    for block in blocks_in(triggers):
        for step in block.steps:
            yield step.value


def behavior_of(rule: TypedRule) -> list[Expr]:
    """Return the expressions for what a rule does: its outputs and handlers, but not its requirements or properties."""
    return [*rule.outputs.values(), *expressions_in(triggers_of(rule))]


def expressions_of(rule: TypedRule) -> Iterator[Expr]:
    """Yield every top-level expression that a rule evaluates: its outputs, then its claims, then its handlers."""
    triggers = triggers_of(rule)
    claims = [*rule.requirements, *rule.properties]
    if rule.timeline:
        claims.extend(rule.timeline.properties)
    for trigger in triggers:
        claims.extend(trigger.claims)

    yield from rule.outputs.values()
    for claim in claims:
        yield claim.value
    yield from expressions_in(triggers)


def reads_clock(rule: TypedRule) -> bool:
    """Return whether the rule's own logic reads the current time. A rule with no timeline never does.

    Starting a timer adds its length to the current time, but the author did not write that, so it does not count.
    """
    if rule.timeline is None:
        return False
    timer_settings = set()
    for block in blocks_in(triggers_of(rule)):
        for step in block.steps:
            if isinstance(step, Assign) and step.target.variable.role == "timer":
                timer_settings.add(step.value)

    for expr in expressions_of(rule):
        variables_read = expr.free
        # A timer is stopped by setting it to none, which has no arguments. It is started by setting it to
        # `if length > 0 then clock + length else undecided`. Only that condition is searched, as it has the
        # author's `length` in it without the added clock.
        if expr in timer_settings and expr.args:
            length_is_positive = expr.args[0]
            variables_read = length_is_positive.free
        if rule.timeline.clock in variables_read:
            return True
    return False


def reads_date(rule: TypedRule) -> bool:
    """Return whether a timeline that spans days needs real dates, and not only the time that has passed.

    It does if any of its values is a date. It also does if it uses a date and time (the type MOMENT) that is a
    field of an event or is written in the rule. One that is only computed from the current time does not count.
    """
    event_fields: set[Expr] = set()
    for trigger in triggers_of(rule):
        event_fields.update(trigger.variables)

    for expr in walk(expressions_of(rule)):
        kinds = {scalar.kind for scalar in scalar_types(expr.type) if isinstance(scalar, Numeric)}
        if "date" in kinds:
            return True
        # A constant that the type checker made up has no location.
        is_written_constant = expr.op is Op.CONST and expr.location is not None
        if MOMENT.kind in kinds and (is_written_constant or expr in event_fields):
            return True
    return False


def assumptions_in(rule: TypedRule) -> list[Assumption]:
    """Return every assumption that some result of the rule may rest on. The list may have repeats."""
    assumptions = list(rule.assumptions)
    for expr in walk(expressions_of(rule)):
        if expr.op is Op.ASSUMED:
            assumptions.append(expr.assumption)
    return assumptions
