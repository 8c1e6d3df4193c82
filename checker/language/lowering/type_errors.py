"""Tells a rule's author how to fix a value that has the wrong type.

A number is `bare` if it is written with no dollar sign or unit. POINTS are the kinds that are dates or times.
"""

from ...support.diagnostics import RuleproofError, type_error
from ..ir.types import NONE, POINTS, TEXT, YES_NO, ListOf, Numeric, Record, Type, without_none

# An amount of each kind, to show in a help line.
_SAMPLES = {
    "percentage": "50%",
    "duration": "1 second",
    "time of day": "9:30",
    "date": "2024-01-12",
    "date and time": "2024-01-12 9:30",
    "month": "2024-01",
    "number of months": "3 months",
}
# A bare number already stands for these kinds, so a sample of them is needed only as something to multiply by.
_UNIT_SAMPLES = {"price": "$0.01", "quantity": "1 share"}


def type_mismatch(actual: Type, wanted: Type) -> RuleproofError:
    """Build the error for a value of the wrong type."""
    return type_error(f"this is {actual}, where {wanted} is needed", conversion_help(actual, wanted))


def conversion_help(actual: Type, wanted: Type) -> str:
    """Return a help line that says how to turn a value of the actual type into one of the wanted type."""
    if actual == NONE:
        return "declare it `optional`, or give a value"
    actual = without_none(actual)
    wanted = without_none(wanted)
    if isinstance(wanted, ListOf):
        return "give a list, such as an input that is declared `list of`"
    if isinstance(actual, ListOf):
        return "reduce the list to one value, with `sum`, `count`, `mean`, `first` or `any`"
    if isinstance(wanted, Record):
        arguments = " = ..., ".join(wanted.names)
        return f"build the record, as `{wanted.name}({arguments} = ...)`"
    if isinstance(actual, Record):
        return f"name one of its fields, such as `.{actual.names[0]}`"
    if wanted == YES_NO:
        return "compare it with something, using `is`, `<` or `>`"
    if not isinstance(actual, Numeric):
        return "choose the value with `if ... then ... else ...`"
    if wanted == TEXT:
        return 'put it in quotes, as `"1"`'
    if not isinstance(wanted, Numeric):
        return "give one of the options"
    return _help_between_kinds(actual, wanted)


def _help_between_kinds(actual: Numeric, wanted: Numeric) -> str:
    """Return a help line for a number of the wrong kind, such as a quantity where a price is needed."""
    kinds = {actual.kind, wanted.kind}
    if actual.bare:
        sample = _SAMPLES.get(wanted.kind, "30 days")
        return f"give the number its unit, as in `{sample}`"
    if kinds == {"duration", "time of day"}:
        return (
            "for the time of day, write `time_of_day` in place of `clock`; for a duration, subtract two times"
        )
    if "date and time" in kinds:
        return (
            "take one part with `date_of(...)` or `time_of(...)`, or join a date and a time as `day at 16:00`"
        )
    if actual.kind in ("quantity", "number") and wanted.kind not in (*POINTS, "number", "percentage"):
        sample = (_SAMPLES | _UNIT_SAMPLES).get(wanted.kind, "1 day")
        return f"multiply it by an amount of that kind, as in `size * {sample}`"
    if kinds == {"date", "month"}:
        return "write `month_of(date)` for a month, or `first_day(month)` for a date"
    return f"give {wanted} here; dividing an amount by another of its kind gives a plain number"
