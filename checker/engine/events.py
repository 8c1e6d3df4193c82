"""Checks the events that a user gives against a rule's timeline, and converts them to the engine's form.

An event is a mapping with its time under `at`, its name under `event`, and then its own fields. It may come from
Python, or from a file that `event_files.py` has read.
"""

import datetime
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ..language.ir.rule import Timeline
from ..language.ir.types import CLOCK, DAY, MOMENT, NO_DEFAULT, TEXT, Choice, Field, Raw, Record
from ..language.values.display import TimeOfDay, Value, format_value, to_user_value
from ..language.values.literals import read_date, read_nanoseconds, split_date_and_time
from ..language.values.parsing import GivenValue, given_values, read_record, read_value
from ..language.yaml import nodes
from ..language.yaml.nodes import Node, Scalar
from ..support.diagnostics import Problems, RuleproofError, error, locate, warn
from ..support.suggestions import closest, suggest
from .clocks import SECOND
from .event_files import read_event_file

# Every timeline accepts this event. It has no fields, and only moves the clock forward so that timers can fire.
WAIT = Record("wait", ())

# The path of a file of events, or the events themselves.
EventSource = str | os.PathLike[str] | Iterable[Mapping[str, object]]

_REQUIRED_KEYS = ("at", "event")
# Checking stops after this many bad events, because one mistake is often repeated on every line of a file.
_MAX_BAD_EVENTS = 20
_DATE_AND_TIME_HELP = "write each `at` as a date and time, like `2024-01-12 09:45:00`"


class TimeForm(IntEnum):
    """How the time of an event is written, from the least detailed form to the most.

    A run shows all its times in the most detailed form that any of its events has used.
    """

    SECONDS = 0  # seconds from the start, such as 1.5
    TIME_OF_DAY = 1  # such as 09:45:00
    DATED = 2  # such as 2024-01-12 09:45:00


def time_to_user_value(at: int, form: TimeForm) -> Decimal:
    """Convert a time in nanoseconds to a `Timestamp`, a `TimeOfDay` or `Seconds`, according to `form`.

    Each of those is a Decimal number of seconds. They differ only in how they are displayed.
    """
    if form is TimeForm.DATED:
        timestamp: Decimal = to_user_value(MOMENT, at)
        return timestamp
    seconds: Decimal = to_user_value(CLOCK, at)  # `CLOCK` is the type of a duration.
    if form is TimeForm.TIME_OF_DAY:
        return TimeOfDay(seconds)
    return seconds


class Event(NamedTuple):
    """An event that has been checked against a timeline."""

    at: int  # in nanoseconds; a date and time is on the wall clock of the rule's time zone
    name: str
    values: tuple[Raw, ...]  # its fields, in the order in which the rule declares them
    origin: Node | int = 0  # where it is written in a file, or its number in a Python list, counted from 1
    form: TimeForm = TimeForm.SECONDS

    @property
    def time(self) -> Decimal:
        """The event's time, in the form that users see."""
        return time_to_user_value(self.at, self.form)

    def locate_error(self, problem: RuleproofError) -> RuleproofError:
        """Return a copy of an error that points at this event, unless it already has a place."""
        return _locate_at_origin(problem, self.origin)


def _locate_at_origin(problem: RuleproofError, origin: Node | int) -> RuleproofError:
    """Return a copy of an error that points at an event's place in a file, or names its number in a Python list."""
    if isinstance(origin, int):
        return locate(problem, None, f"event {origin}")
    return locate(problem, origin.place)


def event_record(timeline: Timeline, name: str) -> Record:
    """Return the record type that lists the fields of the named event, which may be `wait`."""
    if name == WAIT.name:
        return WAIT
    return timeline.events[name].record


def event_to_user_value(timeline: Timeline, event: Event) -> dict[str, Value]:
    """Convert an event back to a mapping of `at`, `event` and its fields, with values in the form that users see."""
    fields = to_user_value(event_record(timeline, event.name), event.values)
    return {"at": event.time, "event": event.name, **fields}


def read_events(timeline: Timeline, source: EventSource) -> list[Event]:
    """Read the events from a file or from Python mappings, and check them against a timeline."""
    if isinstance(source, str | os.PathLike):
        return check_events(timeline, read_event_file(timeline, Path(source)))
    return check_events(timeline, source)


def check_events(timeline: Timeline, items: Iterable[object], ignoring: str | None = None) -> list[Event]:
    """Check Python or YAML mappings against a timeline's events, and check that they are in order of time.

    `ignoring` names an extra key that the caller reads for itself, such as an example's `expect`. The errors in
    the events are raised together, but checking stops after `_MAX_BAD_EVENTS` bad ones.
    """
    quick_reader = _QuickEventReader(timeline)
    events: list[Event] = []
    problems = Problems()
    bad_event_count = 0
    for number, item in enumerate(items, 1):
        origin = item if isinstance(item, Node) else number
        try:
            event = quick_reader.read(item)
            if event is None:
                event = _read_event(timeline, item, origin, ignoring)
            previous_event = events[-1] if events else None
            _check_time(timeline, event, previous_event)
            events.append(event)
        except RuleproofError as problem:
            problems.add(_locate_at_origin(problem, origin))
            bad_event_count += 1
            if bad_event_count == _MAX_BAD_EVENTS:
                break
    problems.raise_any()
    return events


def _check_time(timeline: Timeline, event: Event, previous_event: Event | None) -> None:
    """Raise an error if an event's time is not acceptable.

    The event must have a date if the rule needs dates. It must be at or after the previous event, and either both
    of them or neither must have a date.
    """
    if timeline.needs_dates and event.form is not TimeForm.DATED:
        raise error("missing", "this rule needs the date of each event", help=_DATE_AND_TIME_HELP)
    if previous_event is None:
        return
    # Seconds and times of day can be mixed, but neither can be compared with a date.
    if event.form is not previous_event.form and TimeForm.DATED in (event.form, previous_event.form):
        raise error("value", "some events have a date, and some do not", help=_DATE_AND_TIME_HELP)
    if event.at < previous_event.at:
        message = f"this event is earlier than the one before it, at {format_value(previous_event.time)}"
        raise error("value", message, help="list the events in order of time")


def _read_event(timeline: Timeline, item: object, origin: Node | int, ignoring: str | None) -> Event:
    """Convert one Python or YAML mapping to an Event, or raise an error that says what is wrong with it."""
    entries = given_values(item)
    if entries is None:
        raise error(
            "shape",
            "this should be an event, with a time and a name",
            help='write it like `{"at": "0", "event": ..., ...}`',
        )
    if ignoring:
        entries.pop(ignoring, None)
    elif "" in entries:
        # Released event files may have such a key, so it is not refused.
        del entries[""]
        warn("an event has a key with no name, which is ignored")
    _check_required_keys(entries)

    at, form = read_event_time(entries.pop("at").value, timeline.zone)
    name = _read_event_name(timeline, entries.pop("event").value)
    record = event_record(timeline, name)
    values = read_record(record, _drop_nulls_of_other_events(timeline, record, entries))
    return Event(at, name, values, origin, form)


def _check_required_keys(entries: dict[str, GivenValue]) -> None:
    """Raise an error if an event lacks `at` or `event`, pointing out any key that looks like a misspelling of it."""
    for key in _REQUIRED_KEYS:
        if key not in entries:
            similar_key = closest(key, entries)
            help = f"did you write `{similar_key}` for `{key}`?" if similar_key else None
            raise error("missing", f"an event needs `{key}`", help=help)


def _read_event_name(timeline: Timeline, written: object) -> str:
    """Return the name of the event that a user wrote, as the rule spells it. Raise an error if there is no such event.

    Letter case and separators do not matter.
    """
    event_names = (*timeline.events, WAIT.name)
    text = read_value(TEXT, written, "event")
    name = Choice(event_names).find(text)
    if not name:
        place = written.place if isinstance(written, Node) else None
        help = suggest(text, event_names)
        raise error("unknown-name", f"`{text}` is not an event of this rule", place, help)
    return name


def _drop_nulls_of_other_events(
    timeline: Timeline, record: Record, entries: dict[str, GivenValue]
) -> dict[str, GivenValue]:
    """Return an event's entries without the null ones that are fields of other kinds of event.

    A table that is exported as JSON has every column on every line, with null where a column does not apply.
    """
    other_field_names: set[str] = set()
    for trigger in timeline.events.values():
        other_field_names.update(trigger.record.names)
    other_field_names.difference_update(record.names)

    kept_entries = {}
    for key, entry in entries.items():
        if key in other_field_names and _is_null(entry.value):
            continue
        kept_entries[key] = entry
    return kept_entries


def _is_null(value: object) -> bool:
    """Return whether a value is Python's None, or is `null` or blank in a file."""
    if isinstance(value, Scalar):
        return value.text in ("null", "")
    return value is None


class _QuickEventReader:
    """A fast path for the well-formed events in a file, which may number in the hundreds of thousands.

    Most events have the same name and keys as an earlier one, so each such combination is checked only once.
    Anything unusual is left to `_read_event`, which is more lenient and can explain what is wrong.
    """

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        # The results of `_find_fields`, by the event's name followed by its keys.
        self._fields_by_shape: dict[tuple[str, ...], tuple[Field, ...] | None] = {}

    def read(self, item: object) -> Event | None:
        """Convert a YAML mapping to an Event, or return None if it must be left to `_read_event`."""
        if not isinstance(item, nodes.YamlMapping) or "event" not in item.entries:
            return None
        entries = item.entries
        name_node = entries["event"].value
        if not isinstance(name_node, Scalar):
            return None
        name = name_node.text

        shape = (name, *entries)  # the event's name, followed by its keys
        if shape not in self._fields_by_shape:
            self._fields_by_shape[shape] = self._find_fields(name, set(entries))
        fields = self._fields_by_shape[shape]
        if fields is None:
            return None

        values = []
        try:
            at, form = read_event_time(entries["at"].value, self._timeline.zone)
            for field in fields:
                if field.name in entries:
                    values.append(read_value(field.type, entries[field.name].value))
                else:
                    values.append(field.default)
        except RuleproofError:
            return None
        return Event(at, name, tuple(values), item, form)

    def _find_fields(self, name: str, keys: set[str]) -> tuple[Field, ...] | None:
        """Return the named event's fields, or None if the name is unknown or a key is missing or unexpected."""
        if name not in self._timeline.events:
            return None
        record = self._timeline.events[name].record
        allowed_keys = {*_REQUIRED_KEYS, *record.names}
        needed_keys = set(_REQUIRED_KEYS)
        needed_keys.update(field.name for field in record.fields if field.default is NO_DEFAULT)
        if keys.issuperset(needed_keys) and keys.issubset(allowed_keys):
            return record.fields
        return None


def read_event_time(given: object, zone: str) -> tuple[int, TimeForm]:
    """Read an event's `at`, and return its time in nanoseconds along with the form that it is written in.

    It may be seconds from the start, a time of day, or a date and time. `zone` is the rule's time zone.
    """
    text = given.text if isinstance(given, Scalar) else str(given)
    try:
        if ":" in text:
            return _read_time_with_colon(text, zone)
        looks_like_date = text.count("-") == 2 or "/" in text
        if looks_like_date:
            raise error("value", f"`{text}` has no time of day", help=_DATE_AND_TIME_HELP)
        at = read_value(CLOCK, given)
        if at < 0:
            raise error("value", "the time of an event cannot be negative")
        return at, TimeForm.SECONDS
    except RuleproofError as problem:
        place = given.place if isinstance(given, Scalar) else None
        raise locate(problem, place, "at") from None


def _read_time_with_colon(text: str, zone: str) -> tuple[int, TimeForm]:
    """Read a time of day, or a date and time. Return it in nanoseconds, along with which of the two it is.

    A date and time that has an offset from UTC is converted to the time in `zone`, which is the rule's time zone.
    """
    # In "09:45:00", only the hour comes before the first colon. Text like that has no date, so skip the slower
    # search for one.
    may_have_date = text.find(":") > len("HH")
    parts = split_date_and_time(text) if may_have_date else None
    if parts is None:
        return read_nanoseconds(text), TimeForm.TIME_OF_DAY

    date_text, time_text, offset_text = parts
    date = read_date(date_text)
    since_midnight = read_nanoseconds(time_text)
    if not 1000 <= date.year <= 9998:
        raise error("value", f"the year of `{date_text}` must be from 1000 to 9998")
    # A date and time is stored as nanoseconds: the date's day number times `DAY`, plus the time of day.
    at = date.toordinal() * DAY + since_midnight
    if offset_text:
        at += _find_shift_to_zone(date, since_midnight, offset_text, zone)
    return at, TimeForm.DATED


def _find_shift_to_zone(date: datetime.date, since_midnight: int, offset_text: str, zone: str) -> int:
    """Return the nanoseconds to add to a time that is written with an offset from UTC, to get the time in `zone`.

    For example, 14:45 UTC on a day in January is 09:45 in New York, so the shift is minus five hours.
    """
    written_midnight = datetime.datetime.combine(date, datetime.time(), _read_utc_offset(offset_text))
    as_written = written_midnight + datetime.timedelta(seconds=since_midnight // SECOND)
    in_zone = as_written.astimezone(ZoneInfo(zone))
    # These are the same instant, so the zones are dropped in order to compare what the two clocks show.
    shift = in_zone.replace(tzinfo=None) - as_written.replace(tzinfo=None)
    return shift // datetime.timedelta(seconds=1) * SECOND


def _read_utc_offset(text: str) -> datetime.tzinfo | None:
    """Parse an offset from UTC, such as "-05:00", "Z" or "UTC"."""
    standard_text = text.upper().replace("UTC", "Z")
    try:
        return datetime.datetime.strptime(standard_text, "%z").tzinfo
    except ValueError:
        raise error(
            "value", f"`{text}` is not an offset from UTC", help="write it like `-05:00`, or `Z` for UTC"
        ) from None
