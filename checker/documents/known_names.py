"""Reads the names of venues and stock indexes, which are kept in text files so that the code knows none."""

from functools import cache
from pathlib import Path


def venue_names() -> tuple[str, ...]:
    """Return the names that exchanges and other venues go by."""
    return _read_names("venues.txt")


def index_names() -> tuple[str, ...]:
    """Return the words that come before the number in the name of a stock index."""
    return _read_names("indexes.txt")


@cache
def _read_names(file_name: str) -> tuple[str, ...]:
    """Return the lines of a file in this folder, without its comments and blank lines."""
    text = Path(__file__).with_name(file_name).read_text(encoding="utf-8")
    return tuple(line for line in text.splitlines() if line and not line.startswith("#"))
