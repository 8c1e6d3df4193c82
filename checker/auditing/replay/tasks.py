"""The tasks of a timeline's audit. Each row is an event, or an action that the system was seen to take."""

from collections.abc import Collection, Sequence
from functools import partial
from itertools import accumulate, compress, repeat
from typing import NamedTuple

import polars as pl

from ...engine.events import WAIT, event_record
from ...engine.timelines import timeline_of
from ...language.ir.rule import Timeline
from ...language.ir.types import NO_DEFAULT, Choice, Field, Maybe, Raw, Record, without_none
from ...language.values.display import Value, format_fields, to_user_value
from ...support.diagnostics import error
from ...support.suggestions import suggest
from ..cells.distinct import read_distinct
from ..cells.rows import (
    ACTION,
    DAY,
    EVENT,
    ID,
    KEY,
    LINE,
    PART,
    STATUS,
    TIME,
    TOPIC,
    WHY,
    cells_of,
    mark_bad_cells,
    mark_doubted,
    mark_rows,
    mark_undecided_fields,
)
from ..cells.times import time_texts
from ..cells.values import IMPOSSIBLE, is_scalar, observed_type, read_objects
from ..decisions.rows import filtered
from ..execution.spill import Partition, bucket_by_key, read_in_windows, read_partitions, write_partitions
from ..intake import take_log_rows
from ..job import Job, Period
from ..joins.unkeyed_rows import OPENING, impute_times
from ..reporting.findings import Findings
from ..reporting.tallies import ROW, Tally
from ..sources.logs import LogPart
from .reconciliation import excuse_by_unkeyed_rows
from .rows import UNREAD_ACTION, LogRow, RowVerdict
from .series_replay import SeriesReplay
from .timeline_info import id_position, timeline_info_of

WINDOW_ROWS = 150_000  # rows take far more room as Python's objects than as Polars' columns
_NAME = "#name"  # an event's, or an action's after `!`


def shuffle_part(job: Job, part: LogPart) -> Findings:
    """Reads a part of a log, and spills its rows to buckets by series."""
    frame, found = take_log_rows(job, part)
    frame = filtered(job, mark_doubted(frame, [*job.log.columns, KEY], ["unreadable"]), found)
    if frame.is_empty():
        return found
    frame = impute_times(job.rule.with_versions(frame), part, job.log).drop(OPENING)
    own = (job.rule.covered & pl.col(KEY).is_not_null()).fill_null(False)
    found.partitions = write_partitions(frame.filter(own), bucket_by_key(job.shuffle.buckets), job.scratch)
    found.tally.count(rest := frame.filter(~own), job)
    named = cells_of(rest, EVENT).is_not_null() | cells_of(rest, ACTION).is_not_null()
    unkeyed = rest.filter(named, pl.col(KEY).is_null()).select(TIME).drop_nulls().unique()
    found.partitions += write_partitions(unkeyed, pl.lit(job.shuffle.buckets), job.scratch)
    return found


def audit_bucket(job: Job, partitions: Sequence[Partition]) -> Findings:
    """Replays each series in one bucket, a window of time at a time."""
    found, replays = Findings(), dict[str, tuple[Period, SeriesReplay]]()
    tally = found.tally
    for end, (frame,) in read_in_windows([partitions], job.scratch, WINDOW_ROWS):
        if frame is None:
            continue
        for period, rows in job.rule.by_period(frame.sort(KEY, TIME, maintain_order=True)):
            logged = job.log.map.actions or tuple(timeline_of(period.rule).actions)
            later = job.rule.periods[job.rule.periods.index(period) + 1 :]
            remembered = {
                each.variable.name for p in later if p.rule.timeline for each in p.rule.timeline.histories
            }
            rows, values = _read(period, rows, logged, job.rule.lacking)
            tally.count(rows, job)
            tally.actions += int(rows[_NAME].str.starts_with("!").sum())
            for key, events, observed in _series(rows, values):
                known = replays.get(key)
                if not known or known[0] is not period:
                    replays[key] = (
                        period,
                        SeriesReplay(timeline_info_of(period), job.options.tolerance, logged, remembered),
                    )
                    if known:
                        known[1].finish(min(job.shuffle.log_end, (events or observed)[0].time - 1))
                        replays[key][1].continue_from(known[1])
                        _count(job, known[0], {key: known[1].take_final_verdicts()}, tally)
                replays[key][1].add(events, observed, end)
            _count(
                job,
                period,
                {key: each.take_final_verdicts() for key, (own, each) in replays.items() if own is period},
                tally,
            )
    for period in job.rule.periods:
        own = {key: replay for key, (each, replay) in replays.items() if each is period}
        for replay in own.values():
            tally.unfinished += replay.finish(job.shuffle.log_end)
        _count(job, period, {key: replay.take_final_verdicts() for key, replay in own.items()}, tally)
    return found


def _name(timeline: Timeline, logged: Sequence[str], text: str) -> str:
    """From a row's `event` and `action`, a line apart. An action that is no event's namesake may be in either."""
    event, _, action = (each.strip() for each in text.partition("\n"))
    if event and action:
        raise error("value", "the row has both an event and an action")
    if not event and not action:
        raise error("missing", "the row has neither an event nor an action")
    events = (*timeline.events, WAIT.name) if event else ()
    if name := Choice(events).find(event):
        return name
    if name := Choice(tuple(logged)).find(event or action):
        return f"!{name}"
    message = f"`{event or action}` is not {'an event' if event else 'an action'} of the rule"
    if Choice(tuple(timeline.actions)).find(event or action):
        message = f"`{event or action}` is not among the map's `actions`"
    raise error("unknown-name", message, help=suggest(event or action, events or logged))


def _observed(field: Field, choices: Sequence[Choice]) -> Field:
    """Any number may be observed, but it must be there."""
    if not is_scalar(field.type):
        return field
    loose = observed_type(field.type, choices)
    return Field(field.name, loose if isinstance(field.type, Maybe) else without_none(loose), field.default)


def _read(
    period: Period, frame: pl.DataFrame, logged: Sequence[str], lacking: Collection[str]
) -> tuple[pl.DataFrame, list[Raw]]:
    """The rows with their names and faults, and the fields of each."""
    timeline = timeline_of(period.rule)
    written = cells_of(frame, EVENT).fill_null("") + "\n" + cells_of(frame, ACTION).fill_null("")
    names, faults = read_distinct(
        written, partial(_name, timeline, [n for n in logged if n in timeline.actions]), pl.String
    )
    frame = mark_rows(
        frame.with_columns(names.alias(_NAME)), faults, "unreadable", "a bad `event` or `action`"
    )
    values: list[Raw] = [None] * frame.height
    ids = pl.repeat(None, frame.height, dtype=pl.String, eager=True)
    for name in names.drop_nulls().unique():
        rows, seen = (names == name).arg_true(), name.startswith("!")
        record = timeline.actions[name[1:]] if seen else event_record(timeline, name)
        columns, frame = [], mark_undecided_fields(frame, record.fields, names == name)
        for each in record.fields:
            column, faults = read_objects(
                _observed(each, period.rule.choices) if seen else each,
                cells_of(frame, each.name).gather(rows),
                seen,
            )
            columns.append(column)
            if each.name in lacking and each.default is NO_DEFAULT:  # not the same as none, or an empty list
                faults = pl.repeat(f"the log has no column `{each.name}`", len(rows), eager=True)
            if faults is not None:
                frame = mark_bad_cells(frame, ids.clear(frame.height).scatter(rows, faults), each.name)
        if (position := id_position(record)) is not None:
            ids.scatter(rows, pl.Series(columns[position], dtype=pl.String))
        for row, fields in zip(
            rows.to_list(), zip(*columns, strict=True) if columns else repeat(()), strict=False
        ):
            values[row] = fields
    for row in frame[STATUS].is_not_null().arg_true():
        values[row] = None
    return frame.with_columns(ids.alias(ID)), values


class _SeriesRows(NamedTuple):
    key: str
    events: list[LogRow]
    observed: list[LogRow]


def _series(frame: pl.DataFrame, values: list[Raw]) -> list[_SeriesRows]:
    """Each series' events and observed actions."""
    columns = frame.select(TIME, pl.col(_NAME).str.strip_prefix("!"), ID, PART, LINE, DAY)
    times, names, *rest = (column.to_list() for column in columns)
    # A log has millions of rows, and this skips the named tuple's own constructor, which is written in Python.
    rows = list(map(tuple.__new__, repeat(LogRow), zip(times, names, values, *rest, strict=True)))
    action, faulty = frame[_NAME].str.starts_with("!").fill_null(False), frame[STATUS].is_not_null()
    # An action that cannot be read says nothing of the market, whatever its name.
    for row in (action & faulty).arg_true():
        rows[row] = rows[row]._replace(name=UNREAD_ACTION, values=None)
    events, observed = (~action | faulty).to_list(), (action | faulty).to_list()
    runs = frame[KEY].rle().struct.unnest()
    ends = list(accumulate(runs["len"], initial=0))
    return [
        _SeriesRows(
            key,
            [*compress(rows[start:stop], events[start:stop])],
            [*compress(rows[start:stop], observed[start:stop])],
        )
        for key, start, stop in zip(runs["value"], ends, ends[1:], strict=False)
    ]


def _count(job: Job, period: Period, found: dict[str, list[RowVerdict]], tally: Tally) -> None:
    """Rows were counted as conforming when they were read. These are moved to their verdicts."""
    marks = [(key, each) for key, some in found.items() for each in some]
    if not marks:
        return
    if (unkeyed := read_partitions(job.shuffle.unkeyed)) is not None:
        times = unkeyed[TIME].sort().to_list()
        marks = [(key, excuse_by_unkeyed_rows(each, times, job.options.tolerance)) for key, each in marks]
    frame = pl.DataFrame(
        [
            (*m.row.location, m.row.day, m.row.time, key, (m.divergence or m.row).order, *m.verdict, m.why)
            for key, m in marks
        ],
        {
            PART: pl.UInt32,
            LINE: pl.UInt32,
            DAY: pl.Int32,
            TIME: pl.Int64,
            **dict.fromkeys((KEY, ID, STATUS, TOPIC, WHY), pl.String),
        },
        orient="row",
    )

    def details(wrong: pl.DataFrame) -> list[pl.Series]:
        each = [found for row in wrong[ROW] if (found := marks[row][1].divergence)]
        timeline, due = (
            timeline_of(period.rule),
            pl.Series([d.expected and d.expected.time for d in each], dtype=pl.Int64),
        )
        return [
            pl.Series(
                "expected",
                [d.expected and action_text(timeline, d.expected.name, d.expected.values) for d in each],
                pl.String,
            ),
            time_texts(due, job.log.zones).alias("expected_time"),
            pl.Series(
                "observed",
                [d.observed and action_text(timeline, d.observed.name, d.observed.values) for d in each],
                pl.String,
            ),
        ]

    tally.move(frame.with_row_index(ROW), job, period, lambda row: marks[row][1].divergence, details)


def action_fields(record: Record, values: Raw) -> dict[str, Value]:
    """Returns an action's fields as users see them."""
    return {
        each.name: "a value between the rule's steps" if raw == IMPOSSIBLE else to_user_value(each.type, raw)
        for each, raw in zip(record.fields, values, strict=True)
    }


def action_text(timeline: Timeline, name: str | None, values: Raw) -> str:
    """Writes an action and its fields on one line."""
    return f"{name}: {format_fields(action_fields(timeline.actions[name or ''], values))}".removesuffix(": ")
