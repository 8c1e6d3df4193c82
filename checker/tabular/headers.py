"""Finds the header line of a CSV file, and matches its headers to the columns that we want.

A header is the name at the top of one column. Headers are compared by their key, which is a standard spelling in
lowercase with underscores: the key of `Limit Price` is `limit_price`. See `column_key`.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from .rows import split_cells

# A header may stand below a title or some notes, so we look for it in this many lines at the top of a file.
HEADER_LINES = 50

# The characters that may separate cells. If two fit a line equally well, the earlier one is chosen.
_DELIMITERS = (",", ";", "\t", "|")

_WORD_SEPARATORS = re.compile(r"[\s_-]+")
_UNDERSCORE_OR_FINAL_CURRENCY = re.compile(r"_|\((?:\$|usd)\)$")


@lru_cache(maxsize=1_000)  # The same few names are looked up again for every row of a table.
def column_key(header: str) -> str:
    """Return the standard spelling of a header, by which it is compared with others.

    For example, `Limit Price`, `"LIMIT_PRICE"` and ` limit-price ` all give `limit_price`.
    """
    unquoted = header.strip().strip("\"'").strip()
    return _WORD_SEPARATORS.sub("_", unquoted.lower())


class ColumnMatcher:
    """A column matcher tells which of the wanted columns a header names, even if it is spelled loosely.

    `wanted` holds the key of each wanted column. It is a dict so that the keys stay in order.
    """

    def __init__(self, wanted: Iterable[str]) -> None:
        self.wanted = dict.fromkeys(column_key(name) for name in wanted)
        self._wanted_by_loose_spelling = {key.replace("_", ""): key for key in self.wanted}

    def key(self, header: str) -> str:
        """Return the key of the wanted column that a header names, or the header's own key if it names none.

        The header may run its words together or end with a currency. If `limit_price` is wanted, then
        `LimitPrice` and `Limit Price ($)` both give `limit_price`.
        """
        exact_key = column_key(header)
        if exact_key in self.wanted:
            return exact_key
        loose_spelling = _UNDERSCORE_OR_FINAL_CURRENCY.sub("", exact_key)
        return self._wanted_by_loose_spelling.get(loose_spelling, exact_key)

    def keys(self, headers: Iterable[str]) -> list[str]:
        """Return the key for each of a file's headers, in order.

        An exact spelling wins over a loose one. If a file has both `limit_price` and `LimitPrice`, the first
        is the wanted column, and the second keeps its own key, `limitprice`.
        """
        exact_keys = [column_key(header) for header in headers]
        keys = []
        for exact_key in exact_keys:
            matched_key = self.key(exact_key)
            if matched_key in exact_keys:
                # Either this header is the exact spelling, or another one is. In both cases it keeps its own key.
                keys.append(exact_key)
            else:
                keys.append(matched_key)
        return keys


class HeaderLine(NamedTuple):
    """A header line is the line that names a table's columns. Its line `number` counts from 0."""

    number: int
    delimiter: str
    names: list[str]


def find_header(
    lines: Sequence[str], matcher: ColumnMatcher, needed: Collection[str], least: int
) -> HeaderLine | None:
    """Return the first line that names `least` or more of the `needed` columns, which are given as keys.

    Only the first `HEADER_LINES` lines are searched. Return None if none of them names enough columns.
    """
    needed_keys = set(needed)
    for line_number, line in enumerate(lines[:HEADER_LINES]):
        delimiter = _choose_delimiter(line, matcher, needed_keys)
        if _count_needed_columns(line, delimiter, matcher, needed_keys) >= least:
            return HeaderLine(line_number, delimiter, _split_header(line, delimiter))
    return None


def _choose_delimiter(line: str, matcher: ColumnMatcher, needed_keys: set[str]) -> str:
    """Return the delimiter that splits a line into the most needed columns.

    On a tie, the delimiter that occurs most often in the line wins.
    """

    def score(delimiter: str) -> tuple[int, int]:
        column_count = _count_needed_columns(line, delimiter, matcher, needed_keys)
        return column_count, line.count(delimiter)

    return max(_DELIMITERS, key=score)


def _count_needed_columns(line: str, delimiter: str, matcher: ColumnMatcher, needed_keys: set[str]) -> int:
    """Count how many of the needed columns a line names when it is split at this delimiter."""
    keys_in_line = {matcher.key(cell) for cell in line.split(delimiter)}
    return len(keys_in_line & needed_keys)


def _split_header(line: str, delimiter: str) -> list[str]:
    """Split a header line into the names of its columns, dropping any blank names at the end."""
    cells = split_cells(line, delimiter)
    if not cells:
        # The line is not valid CSV, so its quotes are treated as ordinary characters.
        cells = line.split(delimiter)
    names = [cell.strip() for cell in cells]
    while names and not names[-1]:
        names.pop()
    return names


def guess_header(lines: Sequence[str]) -> HeaderLine | None:
    """Guess which line is the header, for when there are no column names to look for.

    Headers are words and data is mostly numbers, so we pick the line and the delimiter that give the most
    cells that start with a letter. The earliest wins a tie. Return None if there are no lines.
    """
    candidates = []
    for line_number, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            # `split_cells` gives None if the line is not valid CSV.
            names = split_cells(line, delimiter) or []
            candidates.append(HeaderLine(line_number, delimiter, names))
    return max(candidates, key=_count_word_cells, default=None)


def _count_word_cells(candidate: HeaderLine) -> int:
    """Count the cells of a possible header line that start with a letter."""
    words = [name for name in candidate.names if name.strip()[:1].isalpha()]
    return len(words)
