"""Reads the YAML of a calendar file, which says on which days and at which hours a market or an office is open.

A `file` argument is the file's top-level mapping. `with file.problems.gather()` records any error from its block and
carries on after it, so that one run reports all the errors.
"""

import datetime
from dataclasses import dataclass

from ...support.diagnostics import Problems, error, located, warn
from ..values.literals import read_date, read_nanoseconds
from . import schema
from .nodes import Node, Scalar, YamlMapping
from .rule_text import read_zone
from .schema import CheckedMapping, as_date, as_scalar

# A rule names a calendar before the word `days`, and these words already have a meaning there.
_RESERVED_NAMES = ("business", "trading", "calendar")
_WEEKEND = (5, 6)  # Saturday and Sunday, as `date.weekday()` numbers them


@dataclass(frozen=True, eq=False)
class CalendarText:
    """The contents of one calendar file. Files that have the same name are later combined into one calendar.

    Times are in nanoseconds after midnight.

    Attributes:
        name: The name by which rules refer to the calendar.
        based_on: The name of the calendar that this one starts from.
        holidays: The codes of the markets or countries whose holidays it observes, such as XLON.
        time_zone: The time zone of its hours.
        opens: The opening time.
        closes: The closing time on a full day.
        closed: Additional days on which it is closed.
        open: Weekdays on which it is open although it would otherwise be closed.
        closes_early: The closing time of each half day.
    """

    name: Scalar
    based_on: Scalar | None
    holidays: list[Scalar]
    time_zone: str | None
    opens: int | None
    closes: int | None
    closed: list[datetime.date]
    open: list[datetime.date]
    closes_early: dict[datetime.date, int]


def read_calendar(root: YamlMapping, problems: Problems) -> CalendarText:
    """Read a calendar file. Errors are added to `problems` where reading can go on, and raised where it cannot."""
    file = CheckedMapping(root, schema.CALENDAR, problems)
    name = _read_name(file)
    file.text("title")  # the title is only for people, but a malformed one is still reported
    closed_days = _read_closed_days(file)
    open_days = _read_open_days(file, closed_days)
    early_closes = _read_early_closes(file)
    return CalendarText(
        name=name,
        based_on=as_scalar(file["based_on"], "`based_on`") if "based_on" in file else None,
        holidays=file.scalars("holidays"),
        time_zone=read_zone(file),
        opens=_read_time_node(file["opens"]) if "opens" in file else None,
        closes=_read_time_node(file["closes"]) if "closes" in file else None,
        closed=list(closed_days),
        open=open_days,
        closes_early=early_closes,
    )


def _read_name(file: CheckedMapping) -> Scalar:
    """Return the calendar's name, or raise an error if a rule could not use it in a phrase like `2 my_firm days`."""
    name = as_scalar(file["calendar"], "`calendar`")
    if not name.text.isidentifier() or name.text.lower() in _RESERVED_NAMES:
        help = (
            "use one word of letters, digits and underscores, such as `my_firm`, "
            "other than `business`, `trading` or `calendar`"
        )
        raise error("value", f"`{name.text}` cannot be a calendar's name", name.place, help)
    return name


def _read_closed_days(file: CheckedMapping) -> dict[datetime.date, Scalar]:
    """Return each date under `closed`, with the scalar that it was read from so that an error can point at it."""
    closed_days = {}
    for scalar in file.scalars("closed"):
        with file.problems.gather():
            day = as_date(scalar, "`closed`")
            closed_days[day] = scalar
    return closed_days


def _read_open_days(file: CheckedMapping, closed_days: dict[datetime.date, Scalar]) -> list[datetime.date]:
    """Return the dates under `open`, and report any that is on a weekend or is also listed as closed."""
    open_days = []
    for scalar in file.scalars("open"):
        with file.problems.gather():
            day = as_date(scalar, "`open`")
            open_days.append(day)
            if day.weekday() in _WEEKEND:
                help = "list only weekdays under `open`"
                raise error("value", "a calendar cannot be open on a weekend", scalar.place, help)
            if day in closed_days:
                message = f"{day} is listed as both closed and open"
                help = "remove it from one of the two lists"
                raise error("duplicate", message, scalar.place, help, other=closed_days[day].place)
    return list(dict.fromkeys(open_days))  # without repeats


def _read_early_closes(file: CheckedMapping) -> dict[datetime.date, int]:
    """Return the closing time of each date under `closes_early`, in nanoseconds after midnight."""
    early_closes = {}
    for entry in file.section("closes_early").values():
        with file.problems.gather(), located(entry.key.place):
            closing_time = _read_time_node(entry.value)
            day = read_date(entry.key.text)
            if day in early_closes:
                warn(
                    f"{entry.key.place}: {day} is given twice under `closes_early`, and the last time is used"
                )
            early_closes[day] = closing_time
    return early_closes


def _read_time_node(node: Node) -> int:
    """Read a YAML value as a time of day, in nanoseconds after midnight. An error points at the value."""
    with located(node.place):
        scalar = as_scalar(node, "a time")
        return read_nanoseconds(scalar.text)
