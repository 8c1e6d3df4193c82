"""Results as CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable

from ..examples.results import Check
from ..language.diagnostics import harmless
from ..language.values import Value, show, to_json

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?%?")


def cell(value: Value) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    plain = (
        "" if value is None else show(value) if isinstance(value, bool | list | dict) else str(to_json(value))
    )
    risky = plain.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(plain)
    return harmless("'" + plain if risky else plain)


def table(header: Iterable[str], rows: Iterable[Iterable[Value]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(cell, row) for row in (header, *rows))
    return out.getvalue()


def check(result: Check) -> str:
    return table(
        [
            "rule",
            "version",
            "example",
            "origin",
            "at",
            "clause",
            "figure",
            "stated",
            "computed",
            "status",
            "note",
        ],
        (
            [
                e.rule,
                e.version.effective,
                e.name,
                e.origin,
                f.at,
                f.cite,
                f.name,
                f.stated,
                f.computed,
                f.status,
                f.note,
            ]
            for e in result.examples
            for f in e.figures
        ),
    )
