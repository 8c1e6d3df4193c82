"""Type-checks the values that a rule writes out in full, such as `$1.50`, `9:30` and `"IBM"`."""

from fractions import Fraction

from ....support.diagnostics import error
from ....support.encodings import normalize_text
from ...ir.expressions import Expr, const, undecided
from ...ir.types import MOMENT, TEXT
from ...lowering import arithmetic
from ...syntax.tree import Syntax
from ...values.display import exact_places
from ...values.literals import read_amount, read_date, read_month, read_time, split_date_and_time
from ...values.parsing import read_exact
from ..scope import Scope
from .distances import calendar_of


def on_literal(syntax: Syntax, scope: Scope) -> Expr:
    """Check a written amount, time, month or date, and return it as a constant."""
    amount = read_amount(syntax.text)
    if amount is None:
        constant = _read_date_or_time(syntax.text)
    else:
        constant = arithmetic.literal(amount.value, amount.kind, amount.places)
        # An amount such as `2 settlement days` names a calendar. This raises an error if there is no such calendar.
        calendar_of(arithmetic.numeric_type(constant), scope)
    return constant.at(scope.location(syntax))


def _read_date_or_time(text: str) -> Expr:
    """Return the constant for a written date, time or month, telling them apart by their punctuation.

    The caller has already failed to read the text as a number, so any other text is reported as a bad number.
    """
    if split_date_and_time(text):  # 2024-01-12 9:30
        date_and_time = read_exact("date and time", text)
        return arithmetic.literal(date_and_time, "date and time", places=MOMENT.places)
    if ":" in text:  # 9:30
        seconds = read_time(text)
        decimal_places = exact_places(seconds)  # 0 for 9:30, and 2 for 9:30:00.25
        assert decimal_places is not None, "a time is a whole number of nanoseconds, so its decimals end"
        return arithmetic.literal(seconds, "time of day", places=decimal_places)
    if text.count("-") == 1:  # 2024-01
        month = read_month(text)
        return arithmetic.literal(Fraction(month), "month", places=0)
    if "-" in text or "/" in text:  # 2024-01-12 or 1/12/2024
        day_number = read_date(text).toordinal()
        return arithmetic.literal(Fraction(day_number), "date", places=0)
    raise error("value", f"`{text}` is not a number")


def on_text(syntax: Syntax, scope: Scope) -> Expr:
    """Check text in quotes, and return it as a constant.

    Text inputs are trimmed when they are read, so text that is blank or has a space at either end could never
    equal one. Such text is refused.
    """
    text = _without_quotes(syntax.text)
    if not text or text != text.strip():
        message = "text in quotes cannot be blank, and cannot start or end with a space"
        help = "delete any space at either end; to test for a missing value, write `is none`"
        raise error("value", message, help=help)
    return const(normalize_text(text), TEXT)


def on_undecided(syntax: Syntax, scope: Scope) -> Expr:
    """Check `undecided "reason"`, which says that the rule gives no answer here."""
    reason = _without_quotes(syntax.text)
    reason_on_one_line = " ".join(reason.split())
    return undecided(reason_on_one_line, scope.location(syntax))


def _without_quotes(quoted_text: str) -> str:
    """Return the text between the opening and closing quotation marks."""
    return quoted_text[1:-1]
