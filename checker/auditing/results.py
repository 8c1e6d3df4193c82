"""What an audit returns."""

import datetime
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from ..engine.results import ExplanationLine
from ..language.ir.sites import Assumption
from ..language.values.display import Value
from ..rulebook.versions import Version
from ..support.diagnostics import RuleproofError

AuditKind = Literal["decisions", "groups", "timelines"]
RowStatus = Literal["conforming", "violation", "undecided", "unreadable"]
STATUSES: tuple[RowStatus, ...] = ("conforming", "violation", "undecided", "unreadable")


@dataclass(frozen=True)
class Counts:
    """How many rows, or groups, have each verdict."""

    conforming: int = 0
    violations: int = 0
    undecided: int = 0
    unreadable: int = 0

    @property
    def rows(self) -> int:
        """How many there are in all."""
        return self.conforming + self.violations + self.undecided + self.unreadable


@dataclass(frozen=True)
class LoggedEvent:
    """An event of a log."""

    time: str
    name: str
    fields: dict[str, Value]
    file: str
    line: int


@dataclass(frozen=True)
class ExplainedRow:
    """One row that does not conform. `key` is its series or group.

    `expected` and `observed` are outputs by name. For a timeline they are an `action`, its `time` and its
    fields, or None if there was none.
    """

    file: str
    line: int
    time: str | None
    key: str | None
    id: str | None
    version: Version | None
    reason: str
    inputs: dict[str, Value] = field(default_factory=dict)
    expected: dict[str, Value] | None = None
    observed: dict[str, Value] | None = None
    events: tuple[LoggedEvent, ...] = ()
    explanation: tuple[ExplanationLine, ...] = ()
    assumptions: tuple[Assumption, ...] = ()


@dataclass(frozen=True)
class RowCause:
    """The rows that break one clause, or are undecided or unreadable for one reason. `shown` are the first."""

    status: RowStatus
    topic: str
    days: dict[datetime.date | None, int]
    shown: tuple[ExplainedRow, ...]

    @property
    def rows(self) -> int:
        """How many rows there are in all."""
        return sum(self.days.values())


@dataclass(frozen=True)
class ColumnRole:
    """What a column was read as.

    `role` is time, series, id, event, key, input, observed, filter, quote or venue. `header` is None for a
    value that comes from the map, the file's name or the row's time.
    """

    role: str
    name: str
    header: str | None
    how: str | None


@dataclass(frozen=True)
class FilesRead:
    """How some files with the same columns were read. `role` is log, quotes or reference."""

    role: str
    files: tuple[str, ...]
    format: str
    layout: str | None
    columns: tuple[ColumnRole, ...]
    unread: tuple[str, ...]
    rows: int
    first: str | None
    last: str | None
    zone: str
    series: int | None
    series_estimated: bool
    joining: str | None  # how rows meet these quotes or this reference data, in words
    sampled: bool  # whether the figures are of a sample
    decoded: tuple[dict[str, str], ...] = ()  # in a preview, the first rows


@dataclass(frozen=True)
class Preview:
    """How an audit would read its files. `quoted` is how many of `rows` met a quote, and `problem` would stop it."""

    sources: tuple[FilesRead, ...]
    rows: int
    quoted: int | None
    problem: RuleproofError | None


@dataclass(frozen=True, kw_only=True)
class Audit(Counts):
    """The result of an audit.

    `days` has None for rows whose time cannot be read. `assumptions` are all that `versions` make.
    """

    rule: str
    title: str
    kind: AuditKind
    pinned: bool
    compared: tuple[str, ...]  # the outputs that the logs have; none for timelines
    must_hold: tuple[str, ...]  # the outputs that had to be yes; or no, after `not `
    tolerance: Decimal | None  # in seconds, for timelines and quotes
    files: tuple[str, ...]
    sources: tuple[FilesRead, ...]
    where: str | None  # the filter
    left_out: int  # the rows that the filter or a map left out, which are not among `rows`
    quoted: int | None  # the rows that met a quote
    per: str | None  # a group's length of time
    versions: tuple[Version, ...]
    readings: dict[str, str]
    groups: Counts | None
    days: dict[datetime.date | None, Counts]
    causes: tuple[RowCause, ...]
    assumptions: tuple[Assumption, ...]
    notes: tuple[str, ...]
    counted_by: str | None = None  # the output that the rule counts rows by
    outcomes: dict[str, int] = field(default_factory=dict)  # the rows with a verdict, by that output's value

    @property
    def ok(self) -> bool:
        """Whether every row conforms."""
        return self.conforming == self.rows

    def __bool__(self) -> bool:
        return self.ok
