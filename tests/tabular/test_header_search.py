"""A table's header is looked for only near the top of the file, and the error says so."""

import pytest
from support.helpers import refused

from ruleproof.support.diagnostics import Source
from ruleproof.tabular.table import read_table


def read_with_titles(title_count, header):
    """Read a table that needs the columns `at` and `event`, and has this many title lines above its header."""
    text = "Title\n" * title_count + f"{header}\n0,order\n"
    return read_table(Source("events.csv", text), fields=[], needed=["at", "event"])


def test_a_header_on_line_50_is_found():
    table = read_with_titles(49, "at,event")
    assert list(table.columns) == ["at", "event"]


@pytest.mark.parametrize(
    ("title_count", "header", "message"),
    [
        (50, "at,event", "the first 50 lines have no header line that names the columns `at`, `event`"),
        (1, "when,event", "this file has no header line that names the columns `at`, `event`"),
    ],
)
def test_the_error_says_how_much_of_the_file_was_searched(title_count, header, message):
    with refused(message):
        read_with_titles(title_count, header)
