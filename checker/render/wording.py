"""The words and phrases that several results share."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby
from typing import TYPE_CHECKING

from ..language.ir.sites import Assumption
from ..language.values.display import (
    TimeOfDay,
    Timestamp,
    Value,
    abridged,
    format_fields,
    format_time,
    format_value,
)
from ..language.values.lists import MAX_SHORT_LIST_ITEMS
from ..language.values.literals import MONTHS
from ..rulebook.versions import Version, typed_rule

if TYPE_CHECKING:
    from ..proof.results import CaseResult, Diff, VersionLint

STATUS_WORDS = {"passed": "pass", "failed": "FAIL", "undecided": "UNDECIDED", "erratum": "erratum"}
_EVENTS_AT_EACH_END = 4
DISCLAIMER = (
    "The bundled exchange rules are reconstructed from SEC filings that describe them, and the federal rules follow "
    "unofficial copies of their text. This is not legal advice."
)


def plural(count: int, noun: str, many: str | None = None) -> str:
    """Writes a count with its noun, in the singular or the plural."""
    return f"{count:,} {noun if count == 1 else many or noun + 's'}"


def _with_repeats_counted(value: Value) -> Value:
    """A list with each long stretch of one item written once, after its length; or the start of a long list."""
    if not isinstance(value, list):
        return value
    stretches = [list(same) for _, same in groupby(value)]
    if len(stretches) > MAX_SHORT_LIST_ITEMS:
        return abridged(value, len(value))
    return [
        each
        for same in stretches
        for each in ([f"{len(same):,} times {format_value(same[0])}"] if len(same) > 3 else same)
    ]


def time_heading(at: Decimal | None) -> str:
    """Returns the heading of a column of times like this one."""
    return "time" if isinstance(at, TimeOfDay | Timestamp) else "second"


def describe_time(at: Decimal) -> str:
    """Writes the time of an event in few characters."""
    return format_time(at) + " s" * (time_heading(at) == "second")


def abridge_events(events: Sequence[dict[str, Value]] | None) -> list[dict[str, Value]]:
    """The events of a case, with the middle of a long run replaced by one entry that counts it."""
    if len(events := list(events or ())) <= 3 * _EVENTS_AT_EACH_END:
        return events
    middle = events[_EVENTS_AT_EACH_END:-_EVENTS_AT_EACH_END]
    counts = ", ".join(f"{n:,} {name}" for name, n in Counter(each["event"] for each in middle).items())
    gap = {"at": middle[0]["at"], "event": f"and from then {len(middle):,} events, not shown ({counts})"}
    return [*events[:_EVENTS_AT_EACH_END], gap, *events[-_EVENTS_AT_EACH_END:]]


def describe_inputs(values: dict[str, Value]) -> str:
    """Writes a case's values. Those that are none come last, and together."""
    absent = [name for name, value in values.items() if value is None]
    stated = format_fields(
        {name: _with_repeats_counted(value) for name, value in values.items() if name not in absent}
    )
    return "; ".join(filter(None, [stated, "no " + " or ".join(absent) if absent else ""]))


def event_details(event: dict[str, Value]) -> str:
    """Writes an event's fields."""
    return describe_inputs({name: value for name, value in event.items() if name not in ("at", "event")})


def long_date(day: datetime.date) -> str:
    """Writes a date as counsel do: 17 December 2014."""
    return f"{day.day} {MONTHS[day.month - 1].capitalize()} {day.year}"


def version_name(version: Version) -> str:
    """Names a version as counsel cite it, with its dates."""
    first, last = (day and long_date(day) for day in (version.first_day, version.last_day))
    period = (
        f"{first} to {last}" if first and last else f"from {first}" if first else last and f"until {last}"
    )
    return f"{version.name}, {period}" if period else version.name


def version_names(versions: Sequence[Version]) -> list[str]:
    """Names versions, adding an id where two rules would otherwise have one name."""
    names = list(map(version_name, versions))
    ids = [{v.id for v, other in zip(versions, names, strict=True) if other == name} for name in names]
    return [
        f"{name} ({v.id})" if len(own) > 1 else name
        for v, name, own in zip(versions, names, ids, strict=True)
    ]


def assumption_name(assumption: Assumption, rule: str) -> str:
    """Writes an assumption's name, with its rule if that is not this one."""
    return assumption.name if assumption.rule == rule else f"{assumption.name} (of {assumption.rule})"


def describe_ranges(result: Diff | VersionLint) -> str:
    """Says which values "any input" stands for."""
    return f"The inputs are taken as declared. {'; '.join(result.ranges)}." if result.ranges else ""


def unusual_readings(version: Version, result: CaseResult | None, fixed: Iterable[str] = ()) -> str:
    """The readings, other than its defaults, under which a case was found."""
    chosen: dict[str, str] = getattr(result, "readings", {})
    known = typed_rule(version).readings
    return format_fields(
        {name: each for name, each in chosen.items() if each != known[name].default and name not in fixed}
    )
