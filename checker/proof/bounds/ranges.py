"""The values that a proof takes each input to have, in words."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...language.ir.expressions import walk
from ...language.ir.operations import Op
from ...language.ir.rule import TypedRule, expressions_of, reads_clock
from ...language.ir.types import Field, ListOf, Maybe, Numeric, Record, Type
from ...language.lowering.calendars import KNOWN_YEARS
from ...language.values.display import describe_type
from ..interface import Interface


def assumed_ranges(interface: Interface, rules: Sequence[TypedRule]) -> tuple[str, ...]:
    """A line for each input and event's field, and one for each requirement."""
    fields = [*interface.inputs, *(each for record in interface.events.values() for each in record.fields)]
    required = [f"it is required that {claim.says}" for rule in rules for claim in rule.requirements]
    halts = {each.reason for rule in rules for each in walk(expressions_of(rule)) if each.op is Op.UNDECIDED}
    timelines = [(rule.timeline, reads_clock(rule)) for rule in rules if rule.timeline]
    clock = ["clock: never goes back, as it does at midnight in a log of several days"] * any(
        reads and not each.spans_days for each, reads in timelines
    )
    clock += ["the clocks do not change during a run"] * (len({each.spans_days for each, _ in timelines}) > 1)
    return tuple(dict.fromkeys([*_lines(fields), *clock, *required, *halts & {KNOWN_YEARS}]))


def _on_steps(of: Type) -> Type:
    """The type with its bounds moved in to values that it has."""
    if isinstance(of, Maybe):
        return Maybe(_on_steps(of.inner))
    if not isinstance(of, Numeric) or not of.step:
        return of
    return replace(
        of, low=of.low and of.low + -of.low % of.step, high=of.high and of.high - of.high % of.step
    )


def _lines(fields: Iterable[Field], prefix: str = "") -> Iterator[str]:
    for field in fields:
        yield f"{prefix}{field.name}: {describe_type(_on_steps(field.type))}"
        inner = field.type.inner if isinstance(field.type, Maybe) else field.type
        record = inner.item if isinstance(inner, ListOf) else inner
        if isinstance(record, Record):
            yield from _lines(record.fields, f"{record.name}.")
