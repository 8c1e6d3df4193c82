"""Rewrites a log's own words, units, decimal commas and dates as the rest of the product reads them."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

import polars as pl

from ...language.ir.types import Choice, Numeric, Type, without_none
from ...language.values.display import decimal_text, exact_to_user_value, to_json_value
from ...language.values.literals import Amount, read_amount
from ...support.diagnostics import RuleproofError, error, locate
from ...tabular.cells import NumberStyle, needs_normalizing, normalize_cell
from ..maps.log_map import Flag, value_key
from ..sources.columns import ColumnSpec, name_in_map
from ..sources.logs import Log
from .distinct import read_distinct
from .rows import DATE, STAMP, doubt_bad_cells
from .times import NUMERIC_DATE, read_day

# A whole number from the first to the second could be a price in dollars, or a very small one in fixed point.
_LEAST_SCALED, _MOST_UNSCALED = 10**5, 10**7
_NO_PRICE = 9 * 10**18  # the largest 64-bit integer stands for none, even after it has been through a float


def is_kind(of: Type | None, kind: str) -> bool:
    """Whether a type is a number, date or time of this kind."""
    return of is not None and isinstance(of := without_none(of), Numeric) and of.kind == kind


class DateEvidence(NamedTuple):
    """How many dates are all numbers, how many must be day first, how many month first, and how many have dots."""

    numeric: int
    day_first: int
    month_first: int
    dotted: int


def date_evidence(frame: pl.DataFrame, spec: ColumnSpec) -> DateEvidence:
    """Counts what the dates in these rows show of their order."""
    total = day_first = month_first = dotted = 0
    for name in frame.columns:
        if frame[name].dtype == pl.String and (
            name in (STAMP, DATE) or is_kind(spec.types.get(name), "date")
        ):
            cells = frame[name].str.head(12).unique()
            parts = (
                cells.str.extract_groups(NUMERIC_DATE).struct.unnest().drop_nulls().cast(pl.Int32).unique()
            )
            first, second = parts["1"], parts["2"]
            total += parts.height
            dotted += int(cells.str.contains(r"^\s*[0-9]{1,2}\.[0-9]{1,2}\.[0-9]").sum())
            day_first += int((first.is_between(13, 31) & second.is_between(1, 12)).sum())
            month_first += int((second.is_between(13, 31) & first.is_between(1, 12)).sum())
    return DateEvidence(total, day_first, month_first, dotted)


def normalize_cells(frame: pl.DataFrame, log: Log, spec: ColumnSpec) -> pl.DataFrame:
    """Applies the map's constants, values, flags and units, and the log's ways of writing numbers and dates."""
    for name in spec.columns:
        label, of = name_in_map(name), spec.types.get(name)
        if name not in frame.columns:
            if label in log.map.constants:
                frame = frame.with_columns(pl.lit(log.map.constants[label]).alias(name))
            continue
        if frame[name].dtype == pl.String and (steps := _steps(frame[name], log, log.label(name), of)):
            cells, faults = read_distinct(frame[name], partial(_through, steps, label), pl.String)
            frame = doubt_bad_cells(frame.with_columns(cells.alias(name)), name, faults, label)
    return frame


def _steps(cells: pl.Series, log: Log, label: str, of: Type | None) -> list[Callable[[str], str]]:
    if flag := log.map.flags.get(label):
        return [partial(_flag, flag)]
    steps: list[Callable[[str], str]] = []
    choice = inner if of and isinstance(inner := without_none(of), Choice) else None
    if words := log.map.values.get(label):
        steps.append(partial(_word, words, choice))
    if choice and (log.derived or (log.layout and label in log.layout.map.values)):
        steps.append(partial(_whole_word, choice))
    if of and _may_change(cells, of, log.number_style):
        steps.append(partial(normalize_cell, of, log.number_style))
    if unit := log.map.units.get(label):
        steps.append(partial(_in_units, unit))
    if unit := log.map.fixed_point.get(label):
        steps.append(partial(_fixed_point, unit, log.is_fixed_point))
    if is_kind(of, "date"):
        steps.append(partial(_date, log.clock.day_first))
    return steps


def _may_change(cells: pl.Series, of: Type, style: NumberStyle) -> bool:
    """Among decimal points a comma is rare, and it is quicker to look for one than to go through the cells."""
    if (
        style == NumberStyle(".", may_have_decimal_commas=True)
        and not cells.str.contains(",", literal=True).any()
    ):
        style = NumberStyle()
    return needs_normalizing(of, style)


def _through(steps: list[Callable[[str], str]], name: str, text: str | None) -> str | None:
    text = (text or "").strip()
    try:
        for step in steps:
            text = step(text)
    except RuleproofError as problem:
        raise locate(problem, None, name) from None
    return text or None


def _word(words: dict[str, tuple[str, ...]], choice: Choice | None, text: str) -> str:
    """Of several words for a value, the first that the rule knows, or else the last."""
    meant = words.get(value_key(text), (text,))
    return next((each for each in meant if choice and choice.find(each)), meant[-1])


def _whole_word(choice: Choice, text: str) -> str:
    """A code is never the first letter of a word."""
    if len(text) == 1 and not choice.find(text):
        raise error(
            "value", f"the code `{text}` has no known meaning", help="give it under `values` in a map"
        )
    return text


def _flag(flag: Flag, text: str) -> str:
    if flag.test in ("bits", "hex"):
        base, kind = (16, "hexadecimal") if flag.test == "hex" else (10, "whole")
        if not re.fullmatch("(?i)(0x)?[0-9a-f]{1,32}" if base == 16 else "[0-9]{1,40}", text or "0"):
            raise error("value", f"`{text}` is not a {kind} number")
        is_set = any(int(text or "0", base) & int(each, base) for each in flag.wanted)
    elif flag.test == "letters":
        is_set = any(each in text for each in flag.wanted)
    else:
        codes = set(re.findall(r"[^\s,;|\[\]\"]+", text))
        is_set = bool(codes - set(flag.wanted) if flag.test == "other_than" else codes & set(flag.wanted))
    return "yes" if is_set else "no"


def _in_units(unit: Amount, text: str) -> str:
    if (
        unit.kind == "price"
        and text.isascii()
        and text.isdigit()
        and len(text) < 25
        and (places := _places(unit))
    ):
        return decimal_text(int(text), places, 2)  # the usual case, without fractions
    amount = read_amount(text) if text else None
    if not amount or amount.kind != "number":
        return text
    return str(to_json_value(exact_to_user_value(unit.kind, amount.value * unit.value)))


@cache
def _places(unit: Amount) -> int | None:
    return next((places for places in range(2, 13) if unit.value * 10**places == 1), None)


def is_scaled(text: str) -> bool | None:
    """Whether a price that may be in fixed point is so, or None if its own digits do not tell."""
    try:
        size = abs(Decimal(text))
        if size != size.to_integral_value() or size < _LEAST_SCALED or re.search(r"\.0{9}$", text):
            return False if size else None
    except ArithmeticError:
        return None
    return True if size >= _MOST_UNSCALED else None


def _fixed_point(unit: Amount, file_is_scaled: bool | None, text: str) -> str:
    if not re.fullmatch(r"-?[0-9]{1,25}(?:\.[0-9]*)?(?:[eE][-+]?[0-9]{1,2})?", text) or not Decimal(text):
        return text
    if Decimal(text) > _NO_PRICE:
        return ""
    scaled = file_is_scaled if (own := is_scaled(text)) is None else own
    if scaled is None:
        raise error("value", f"`{text}` could be in dollars or in fixed point", help="give `units` in a map")
    return _in_units(unit, str(int(Decimal(text)))) if scaled else text


def _date(day_first: bool | None, text: str) -> str:
    return read_day(text, day_first).isoformat() if re.fullmatch(NUMERIC_DATE, text) else text
