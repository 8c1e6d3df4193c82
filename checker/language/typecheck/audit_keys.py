"""Checks the keys by which a rule tells an audit what to do: `must_hold`, `look_back` and `audit`.

An audit checks each row of a trading system's log against the rule.
"""

from collections.abc import Mapping
from dataclasses import replace

from ...support.diagnostics import Place, error, type_error
from ...support.suggestions import quoted_list, suggest
from ..ir.expressions import Expr
from ..ir.types import (
    CLOCK,
    DAY,
    NO_DEFAULT,
    TEXT,
    YES_NO,
    Choice,
    Field,
    ListOf,
    Numeric,
    Record,
    without_none,
)
from ..values.parsing import read_value
from ..yaml.nodes import Entry, Scalar
from ..yaml.schema import as_scalar, as_text, unknown_key_error
from .declarations.symbols import SymbolTable

# The fields that an audit can fill in for a quote, and the kind of value that each holds.
_QUOTE_FIELDS = {
    "venue": "text",
    "bid": "price",
    "offer": "price",
    "ask": "price",
    "bid_size": "quantity",
    "offer_size": "quantity",
    "ask_size": "quantity",
    "age": "duration",
    "replaced": "duration",
}
_DURATION_UP_TO_A_DAY = replace(CLOCK, low=0, high=DAY)
_AUDIT_KEYS = ("count_by", "rows", "note")
_ROW_KINDS = Choice(("orders", "trades"))


def check_must_hold(symbols: SymbolTable, outputs: Mapping[str, Expr]) -> tuple[str, ...]:
    """Check that each name under `must_hold` is a yes/no output, and return the names that are.

    An audit reports a violation for each row of a log on which one of these outputs is no.
    """
    output_names = []
    for name in symbols.text.must_hold or ():
        with symbols.collecting_errors():
            output = _find_output(symbols, outputs, name)
            if output is not None and without_none(output.type) != YES_NO:
                message = f"`{name.text}` is {output.type}, but `must_hold` takes only yes/no outputs"
                raise type_error(message, "name an output that is yes or no", name.place)
            output_names.append(name.text)
    return tuple(output_names)


def _find_output(symbols: SymbolTable, outputs: Mapping[str, Expr], name: Scalar) -> Expr | None:
    """Return the output with this name, or raise an error if the rule lists no such output.

    The result is None for an output that is listed but has an error of its own.
    """
    listed_names = [output.text for output in symbols.text.outputs or ()]
    if name.text not in listed_names:
        raise error(
            "unknown-key",
            f"`{name.text}` is not an output",
            name.place,
            suggest(name.text, listed_names),
        )
    return outputs.get(name.text)


def check_look_back(symbols: SymbolTable) -> dict[str, int]:
    """Check the entries under `look_back`, and return each one's length of time in nanoseconds, by input name.

    The entry `quotes: 1 second` tells an audit to fill the input `quotes` with the market's quotes from the second
    before each row. The input must be a list of quotes, and the length of time can be at most a day.
    """
    durations = {}
    for name, entry in symbols.text.sections["look_back"].items():
        with symbols.collecting_errors():
            if name not in symbols.declarations.inputs:
                raise unknown_key_error(entry.key, "an input", symbols.inputs)
            declared_input = symbols.declarations.inputs[name]
            if declared_input is None:
                continue  # The error in its declaration has been reported.
            _require_list_of_quotes(declared_input, entry.key.place)
            durations[name] = read_value(_DURATION_UP_TO_A_DAY, entry.value, name)
    return durations


def _require_list_of_quotes(declared_input: Field, place: Place) -> None:
    """Raise an error unless the input is a list of records that an audit can build from quotes.

    Each field of the record must either be one that quotes have, such as `bid`, or have a default.
    """
    help = f"declare it as a list of records whose fields are among {quoted_list(_QUOTE_FIELDS)}"
    list_type = declared_input.type
    if not isinstance(list_type, ListOf) or not isinstance(list_type.item, Record):
        raise type_error(f"`{declared_input.name}` is not a list of quotes", help, place)
    for field in list_type.item.fields:
        can_be_filled = _is_quote_field(field) or field.default is not NO_DEFAULT
        if not can_be_filled:
            message = f"a quote has no `{field.name}` field that is {without_none(field.type)}"
            raise type_error(message, help, place)


def _is_quote_field(field: Field) -> bool:
    """Return whether quotes have a field with this name and this kind of value."""
    quote_kind = _QUOTE_FIELDS.get(field.name)
    field_type = without_none(field.type)
    if isinstance(field_type, Numeric):
        return quote_kind == field_type.kind
    return quote_kind == "text" and field_type == TEXT


def check_audit_settings(symbols: SymbolTable, outputs: Mapping[str, Expr]) -> dict[str, str]:
    """Check the settings under `audit`, and return the valid ones by key.

    `count_by` names an output by whose values the audit counts the log's rows. `rows` says whether a row is an
    order or a trade. `note` is text to print with the result.
    """
    settings = {}
    for key, entry in symbols.text.sections["audit"].items():
        with symbols.collecting_errors():
            settings[key] = _read_audit_setting(symbols, outputs, key, entry)
    return settings


def _read_audit_setting(symbols: SymbolTable, outputs: Mapping[str, Expr], key: str, entry: Entry) -> str:
    """Check one entry under `audit`, and return its value."""
    if key not in _AUDIT_KEYS:
        raise unknown_key_error(entry.key, "a key of `audit`", _AUDIT_KEYS)
    if key == "rows":
        row_kind: str = read_value(_ROW_KINDS, entry.value, key)
        return row_kind
    if key == "count_by":
        _require_countable_output(symbols, outputs, as_scalar(entry.value, "`count_by`"))
    return as_text(entry.value, f"`{key}`")


def _require_countable_output(symbols: SymbolTable, outputs: Mapping[str, Expr], name: Scalar) -> None:
    """Raise an error unless `name` is an output that is a choice or a yes/no.

    An audit counts the rows that have each value of this output, so the output needs a short, fixed list of values.
    """
    output = _find_output(symbols, outputs, name)
    if output is None:
        return
    output_type = without_none(output.type)
    if output_type != YES_NO and not isinstance(output_type, Choice):
        message = (
            f"`{name.text}` is {output_type}, but an audit can count rows only by a choice or a yes/no output"
        )
        raise type_error(message, "name an output that has a few named values", name.place)
