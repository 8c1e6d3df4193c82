"""Escapes text from users' files, so that it is harmless in a terminal or a spreadsheet."""

import re

_UNSAFE_CHARACTER = re.compile(
    "["
    "\x00-\x08\x0b-\x1f\x7f-\x9f"  # control characters, except tab and newline
    "\u202a-\u202e\u2066-\u2069"  # marks that change the direction in which text is displayed
    "\ud800-\udfff"  # lone surrogates, which UTF-8 cannot encode
    "\ufffe\uffff"  # code points that XML does not allow
    "]"
)

# A spreadsheet runs a cell that starts with one of these as a formula.
_FORMULA_PREFIXES = ("=", "+", "-", "@")
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?%?")


def escape_controls(text: str) -> str:
    r"""Replace each control character with its visible code, such as `\x1b`.

    Otherwise, text from a file could move the cursor or hide part of a result when it is printed.
    """
    return _UNSAFE_CHARACTER.sub(_spell_out_character, text)


def _spell_out_character(match: re.Match[str]) -> str:
    r"""Return the Python escape sequence for the matched character, such as `\x1b` or `\u202e`."""
    return match.group().encode("unicode_escape").decode()


def escape_csv_formula(cell: str) -> str:
    """Make a CSV cell safe to open in a spreadsheet.

    A cell that would be run as a formula gets a leading apostrophe, so `=1+1` becomes `'=1+1`. A negative
    number such as `-1.50` is left alone. Control characters are escaped too.
    """
    starts_like_formula = cell.lstrip().startswith(_FORMULA_PREFIXES)
    if starts_like_formula and not _PLAIN_NUMBER.fullmatch(cell):
        cell = "'" + cell
    return escape_controls(cell)
