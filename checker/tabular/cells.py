"""Rewrites spreadsheet cells in the notation of the rule language.

Spreadsheets write `1,234.50` in some countries, and `1.234,50` or `1 234,50` in others. The character before
the decimals is called the decimal mark. We work out a file's decimal mark from the numbers in it, and we
refuse a number that could be read in two ways, because a wrong guess would be off by a factor of 1,000.
"""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..language.ir.types import POINTS, ListOf, Numeric, Type, is_count, without_none
from ..support.diagnostics import RuleproofError, error

# The space in `1 000`, as French spreadsheets write it. It may be a no-break space.
_SPACE_BETWEEN_THOUSANDS = re.compile(r"(?<=[0-9])[ \xa0\u202f](?=[0-9]{3}(?![0-9]))")

# What may follow a number: a percent sign, or a unit such as `shares` or `business days`.
_UNIT = r"\s*(?:%|[A-Za-z][A-Za-z ]*)?"

# A cell such as `1,500`, `$1.500` or `1,500 seconds`, whose one separator could mark either decimals or thousands.
_AMBIGUOUS_NUMBER = re.compile(r"[-+$ ]*[1-9][0-9]{0,2}(?P<separator>[.,])[0-9]{3}" + _UNIT)

# A cell such as `1,45`, `-$1.234,50` or `12,5%`.
_NUMBER_WITH_DECIMAL_COMMA = re.compile(
    r"(?P<prefix>[-+$]*)"
    r"(?P<whole>[0-9]{1,3}(?:\.[0-9]{3})+|[0-9]*)"
    r",(?P<decimals>[0-9]+)"
    rf"(?P<suffix>{_UNIT})"
)

# The `1.500`, and the `1,500`, in a list such as `10 at 1.500` or `10 at 1,500`.
_AMBIGUOUS_POINT_IN_LIST = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9.,])")
_AMBIGUOUS_COMMA_IN_LIST = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2},[0-9]{3}(?![0-9]|[.,][0-9])")

# The comma in a list such as `10 at 1,45`, which has only one or two digits after it.
_DECIMAL_COMMA_IN_LIST = re.compile(r"(?<=[0-9]),(?=[0-9]{1,2}(?![0-9]))")

# A separator cannot mark thousands if it has fewer or more than three digits after it, as in `1,45` and
# `1,4500`, or if it follows a lone zero, as in `0,125`.
_CERTAIN_DECIMAL_COMMA = re.compile(r"(?:[0-9],(?:[0-9]{1,2}|[0-9]{4,})|\b0,[0-9]+)(?:[^0-9.,]|$)")
_CERTAIN_DECIMAL_POINT = re.compile(r"(?:[0-9]\.(?:[0-9]{1,2}|[0-9]{4,})|\b0\.[0-9]+)(?:[^0-9.,]|$)")

_FIRST_DAY_OF_MONTH = re.compile("[0-9]{4}-[0-9]{2}-01")


class NumberStyle(NamedTuple):
    """A number style describes how one file writes its numbers.

    `decimal_mark` is "." or ",", or None if the file does not show which it uses.

    `may_have_decimal_commas` says whether to read a cell such as `1,45` as 1.45. It can be true even when
    `decimal_mark` is ".", because a file with semicolons, tabs or pipes between its cells can mix the two marks.
    """

    decimal_mark: str | None = "."
    may_have_decimal_commas: bool = False


def is_amount(cell_type: Type) -> bool:
    """Return whether cells of this type hold numbers that may be written with decimals or thousands.

    Prices and quantities do. Every list counts too, because it can hold them, as in `10 at 1.45`. Dates, times
    of day and text do not.
    """
    value_type = without_none(cell_type)
    if isinstance(value_type, ListOf):
        return True
    if isinstance(value_type, Numeric):
        is_point_in_time = value_type.kind in POINTS
        return not is_point_in_time
    return False


def number_style(amounts: Iterable[str], delimiter: str) -> NumberStyle:
    """Work out how a file writes numbers, from the text of its numeric cells and the delimiter between cells.

    Each cell that can be read in just one way is a vote: `1,45` for a decimal comma, and `1.45` for a decimal
    point. A cell such as `1,450` has no vote. The comma wins if it has more votes, and otherwise the point does.
    The exception is a file with semicolons between its cells and no votes at all, whose mark stays unknown.
    """
    # A list written as JSON starts at `[` and has commas of its own, so it is left out. Logs repeat their
    # values, so each distinct text is searched only once.
    cell_counts = Counter(amount.partition("[")[0] for amount in amounts)

    cells_with_commas = 0
    cells_with_points = 0
    for text, count in cell_counts.items():
        if _CERTAIN_DECIMAL_COMMA.search(text):
            cells_with_commas += count
        if _CERTAIN_DECIMAL_POINT.search(text):
            cells_with_points += count

    if cells_with_commas > cells_with_points:
        return NumberStyle(decimal_mark=",", may_have_decimal_commas=True)
    if cells_with_points == 0 and delimiter == ";":
        # Files with semicolons between their cells use either mark, and this one does not show which.
        return NumberStyle(decimal_mark=None, may_have_decimal_commas=True)
    # If commas do not separate the cells, a few cells might still use one as their decimal mark.
    return NumberStyle(decimal_mark=".", may_have_decimal_commas=delimiter != ",")


def needs_normalizing(cell_type: Type, style: NumberStyle) -> bool:
    """Return whether `normalize_cell` could change a cell of this type. If not, callers need not call it.

    It changes amounts that might have a decimal comma, and months, which spreadsheets write as full dates.
    """
    if style.may_have_decimal_commas and is_amount(cell_type):
        return True
    value_type = without_none(cell_type)
    return isinstance(value_type, Numeric) and value_type.kind == "month"


def normalize_cell(cell_type: Type, style: NumberStyle, text: str) -> str:
    """Rewrite a cell's text in the notation of the rule language. For example, `1.234,50` becomes `1234.50`.

    A month that is written as `2014-12-01` becomes `2014-12`. Raise RuleproofError if the cell could mean two
    different numbers.
    """
    value_type = without_none(cell_type)
    if isinstance(value_type, ListOf) and style.may_have_decimal_commas:
        return _normalize_list(text, style.decimal_mark)
    if not isinstance(value_type, Numeric):
        return text
    if value_type.kind == "month":
        return _normalize_month(text)
    if style.may_have_decimal_commas and is_amount(value_type):
        return _normalize_number(text, value_type, style.decimal_mark)
    return text


def _normalize_month(text: str) -> str:
    """Turn `2014-12-01` into `2014-12`, because a spreadsheet stores a month as its first day."""
    if _FIRST_DAY_OF_MONTH.fullmatch(text):
        return text.removesuffix("-01")
    return text


def _normalize_list(text: str, decimal_mark: str | None) -> str:
    """Replace the decimal commas in a cell that holds a list: `10 at 1,45` becomes `10 at 1.45`.

    A list can mix sizes and prices, so three digits after a separator could be thousands or decimals. Raise an
    error for `1.500` if the file's decimal mark is a comma or unknown (None), and for `1,500` if it is a comma.
    A list in square brackets is left alone, because its commas separate its items.
    """
    is_bracketed = text.startswith("[")
    if is_bracketed:
        return text
    if decimal_mark != ".":
        ambiguous = _AMBIGUOUS_POINT_IN_LIST.search(text)
        if ambiguous:
            raise _ambiguous_number_error(".", ambiguous.group())
    if decimal_mark == ",":
        ambiguous = _AMBIGUOUS_COMMA_IN_LIST.search(text)
        if ambiguous:
            raise _ambiguous_number_error(",", ambiguous.group())
    return _DECIMAL_COMMA_IN_LIST.sub(".", text)


def _normalize_number(text: str, number_type: Numeric, decimal_mark: str | None) -> str:
    """Rewrite one number from a file that may have decimal commas: `1 234,50` becomes `1234.50`.

    Raise an error for a number such as `1,500` if nothing shows whether it means 1.5 or 1500.
    """
    text = _SPACE_BETWEEN_THOUSANDS.sub("", text)
    ends_in_a_unit = text[-1:].isalpha()
    if ends_in_a_unit and decimal_mark != ",":
        # A unit in words, as in `1.500 seconds`, is how the rule language writes a value. So the cell is taken to
        # be in that notation already. Only a file that is known to use decimal commas overrides this.
        return text
    ambiguous = _AMBIGUOUS_NUMBER.fullmatch(text)
    if ambiguous:
        return _resolve_ambiguous_number(text, ambiguous["separator"], number_type, decimal_mark)
    return _replace_decimal_comma(text)


def _resolve_ambiguous_number(
    text: str, separator: str, number_type: Numeric, decimal_mark: str | None
) -> str:
    """Rewrite a number such as `1,500` or `1.500`, whose separator could mark decimals or thousands.

    The file's decimal mark (None if unknown) and the column's type decide which is meant. In a file with
    decimal commas, a quantity of `1.500` becomes `1500`, and a price of `1,500` becomes `1.500`. Raise an error
    if they leave it in doubt, as for a price of `1.500` in that file.
    """
    if decimal_mark == ".":
        # The rule language also uses a point for decimals and a comma for thousands, so nothing needs to change.
        return text

    if is_count(number_type.kind):
        # A count, such as a number of shares, is a whole number, so a thousands separator is simply removed.
        # If the file's decimal mark is unknown, the comma is taken to be its thousands separator.
        thousands_separator = "." if decimal_mark == "," else ","
        if separator == thousands_separator:
            return text.replace(separator, "")
    elif separator == decimal_mark:
        # The file uses decimal commas, and an amount such as a price can have three decimals.
        return text.replace(",", ".")

    raise _ambiguous_number_error(separator, text)


def _replace_decimal_comma(text: str) -> str:
    """Turn `1.234,50` into `1234.50`. Text that is not a number with a decimal comma is returned unchanged."""
    number = _NUMBER_WITH_DECIMAL_COMMA.fullmatch(text)
    if not number:
        return text
    whole_digits = number["whole"].replace(".", "")
    return f"{number['prefix']}{whole_digits}.{number['decimals']}{number['suffix']}"


def _ambiguous_number_error(separator: str, number: str) -> RuleproofError:
    """Build the error for a number that could be read in two ways."""
    return error("value", f"the `{separator}` in `{number}` could mark decimals or thousands")
