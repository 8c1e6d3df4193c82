"""Splits lines of CSV into rows of cells.

A row usually takes one line, but it takes several if one of its quoted cells holds a line break.
"""

import csv
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple


class SplitRow(NamedTuple):
    """A split row is one row of a CSV file, as a list of cells.

    `line` is the line that the row starts on, counted from 0. `cells` is None if the row is not valid CSV.
    """

    line: int
    cells: list[str] | None


class _MultilineRow(NamedTuple):
    """A row that takes several lines, with the number of the line that it ends on."""

    cells: list[str]
    last_line: int


def split_cells(text: str, delimiter: str) -> list[str] | None:
    """Split the text of one row into cells. Return None if it is not valid CSV, as when a quote is not closed."""
    try:
        reader = csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True)
        return next(reader, [])
    except csv.Error:
        return None


def split_rows(
    lines: Sequence[str],
    line_numbers: Iterable[int],
    delimiter: str,
    may_join: Callable[[int, int], bool] | None = None,
    width: int | None = None,
) -> Iterator[SplitRow]:
    """Yield the row that starts at each of the `line_numbers`, which count from 0 and must be ascending.

    If a line leaves a quote open, the lines below it are joined to it until the quote is closed. Those lines
    do not start rows of their own. Two optional arguments keep a stray quote from swallowing good rows:

    - `may_join(first_line, later_line)` says whether the row that starts on one line may include a later one.
    - `width` is the number of cells that a joined row must have.

    A line that is not valid CSV, and that joining cannot complete, is yielded with None as its cells.
    """
    last_joined_line = -1
    for line_number in line_numbers:
        if line_number <= last_joined_line:
            continue

        line = lines[line_number]
        cells = split_cells(line, delimiter)
        if cells is None and _has_open_quote(line):
            joined_row = _join_lines(lines, line_number, delimiter, may_join, width)
            if joined_row is not None:
                cells = joined_row.cells
                last_joined_line = joined_row.last_line
        yield SplitRow(line_number, cells)


def _has_open_quote(line: str) -> bool:
    """Return whether a line has an odd number of double quotes, so that one of them is not closed."""
    return line.count('"') % 2 == 1


def _join_lines(
    lines: Sequence[str],
    first_line: int,
    delimiter: str,
    may_join: Callable[[int, int], bool] | None,
    width: int | None,
) -> _MultilineRow | None:
    """Complete a row whose first line leaves a quote open, by adding the lines below it until it is valid CSV.

    If `width` is given, the row must also have that many cells. Return None if the lines run out first, or if
    `may_join(first_line, later_line)` says that the next line cannot be part of this row.
    """
    for last_line in range(first_line + 1, len(lines)):
        if may_join is not None and not may_join(first_line, last_line):
            return None
        if '"' not in lines[last_line]:
            continue  # This line cannot close the quote.

        joined_text = "\n".join(lines[first_line : last_line + 1])
        cells = split_cells(joined_text, delimiter)
        if cells and (width is None or len(cells) == width):
            return _MultilineRow(cells, last_line)
    return None
