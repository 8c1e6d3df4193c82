"""Checks the keys by which a rule tells an audit what to do: `must_hold`, `look_back` and `audit`."""

from collections.abc import Mapping
from dataclasses import replace

from ...support.diagnostics import Place, type_error
from ...support.suggestions import quoted_list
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
    """Return the names under `must_hold`. These are the yes/no outputs that must be yes in every row of a log."""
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
        raise unknown_key_error(name, "an output", listed_names)
    return outputs.get(name.text)


def check_look_back(symbols: SymbolTable) -> dict[str, int]:
    """Return the inputs that an audit fills with recent quotes, with how many nanoseconds back each one goes."""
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
    """Raise an error unless the input is a list of records whose fields an audit can fill in, or leave at a default."""
    help = f"declare it as a list of records whose fields are among {quoted_list(_QUOTE_FIELDS)}"
    list_type = declared_input.type
    if not isinstance(list_type, ListOf) or not isinstance(list_type.item, Record):
        raise type_error(f"`{declared_input.name}` is not a list of quotes", help, place)
    for field in list_type.item.fields:
        if not _is_quote_field(field) and field.default is NO_DEFAULT:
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
    """Return the settings under `audit`: the output to count rows by, what a row stands for, and a note."""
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
    """Raise an error unless this names a choice or a yes/no output, whose few values an audit can count rows by."""
    output = _find_output(symbols, outputs, name)
    if output is None:
        return
    output_type = without_none(output.type)
    if output_type != YES_NO and not isinstance(output_type, Choice):
        message = (
            f"`{name.text}` is {output_type}, but an audit can count rows only by a choice or a yes/no output"
        )
        raise type_error(message, "name an output that has a few named values", name.place)
