"""Reads a map from YAML, and checks its names against those that the audit knows."""

import re
import zoneinfo
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...language.ir.types import CLOCK, DAY, YES_NO, Choice
from ...language.values.literals import Amount, read_amount
from ...language.values.parsing import read_value
from ...language.yaml.nodes import Entry, Node, Scalar, YamlMapping, parse_yaml
from ...language.yaml.schema import (
    CheckedMapping,
    Shape,
    as_mapping,
    as_scalar,
    as_scalars,
    check_format,
    is_blank,
    unknown_key_error,
)
from ...support.diagnostics import Problems, error
from ...support.files import read_source
from ...support.suggestions import quoted_list
from ..cells.numeric_times import NUMERIC_FORMATS
from .log_map import MATCHES, Flag, LogMap, MapFile, match_file_name, value_key

SHARED_KEYS = (
    *("based_on", "columns", "values", "constants", "units", "fixed_point", "flags", "time_zone", "dates"),
    *("time_format", "letter_case", "ignore", "header", "records", "trailer", "extra_cells", "file_name"),
    *("companion", "only"),
)
QUOTE_KEYS = ("inputs", "same_time", "max_age", "one_sided", "snapshots", "consolidated")
LOG_KEYS, REFERENCE_KEYS = ("rows", "rejects", "actions", "replaces"), ("match", "key")
_MAP = Shape("a map", (), ("format", *SHARED_KEYS, *LOG_KEYS, "quotes", "reference", "rules"))
_RULE = Shape(
    "a rule's part of a map", (), ("columns", "values", "constants", "units", "flags", "only", "rejects")
)
QUOTES_SHAPE = Shape("the quotes of a map", (), (*SHARED_KEYS, *QUOTE_KEYS))
_REFERENCE = Shape("the reference of a map", (), (*SHARED_KEYS, *REFERENCE_KEYS))
_FLAG = Shape("a flag", ("column",), ("bits", "hex", "letters", "codes", "other_than"))
_REPLACES = Shape("`replaces`", ("id", "column", "codes"))
_MOST_HEADERS = {"time": 2, "series": 6}


@dataclass(frozen=True)
class MapVocabulary:
    """The names that a map may use. A layout is for any rule, and has None for each."""

    columns: Collection[str] | None = None
    quote_columns: Collection[str] | None = None
    inputs: Collection[str] | None = None
    actions: Collection[str] | None = None
    of_other_rules: Collection[str] = ()  # so that one map can serve several rules
    rules: Collection[str] | None = None  # their ids, in lower case


def read_map(path: Path, known: MapVocabulary) -> MapFile:
    """Reads a map file."""
    problems = Problems()
    source = read_source(path)
    root = parse_yaml(source, problems)
    problems.raise_any()
    if root is None:
        raise error("nothing-to-check", f"the map {source.name} is empty")
    part = CheckedMapping(root, _MAP, problems)
    check_format(part.mapping)
    quotes, references = None, []
    if "quotes" in part:
        section = CheckedMapping(part["quotes"], QUOTES_SHAPE, problems)
        quotes = read_section(section, replace(known, columns=known.quote_columns, of_other_rules=()))
    if "reference" in part:
        nodes = [part["reference"]] if isinstance(part["reference"], YamlMapping) else part.items("reference")
        references = [read_section(CheckedMapping(node, _REFERENCE, problems), known) for node in nodes]
    rules = {}
    for id, entry in part.section("rules").items():
        with problems.gather():
            if id.lower() not in (known.rules or ()):
                raise unknown_key_error(entry.key, "the id of a rule", known.rules or ())
            rules[id.lower()] = read_section(CheckedMapping(entry.value, _RULE, problems), known)
    found = MapFile(read_section(part, known), quotes, tuple(references), rules)
    problems.raise_any()
    return found


def read_section(part: CheckedMapping, known: MapVocabulary) -> LogMap:
    """Reads what a map says of one kind of file, noting its errors in the mapping's problems."""
    said: dict[str, Any] = {}
    for key, read in _TABLES.items():
        said[key] = {}
        for name, entry in part.section(key).items():
            with part.problems.gather():
                names = (
                    ("bid", "ask")
                    if key == "inputs"
                    else None
                    if key in ("only", "records")
                    else known.columns
                )
                if name not in known.of_other_rules or key == "inputs":
                    _check_name(entry.key, "a column that this audit reads", names)
                said[key][name] = read(name, entry.value)
    for key, (name, read_one) in _SETTINGS.items():
        with part.problems.gather():
            if key in part:
                said[name] = read_one(key, part[key])
    for name, entry in part.section("flags").items():
        with part.problems.gather():
            header, flag = _flag(entry, part.problems)
            said["columns"][name] = (header,)
            said.setdefault("flags", {})[name] = flag
    for entry in part.section("inputs").values():
        with part.problems.gather():
            _check_name(as_scalar(entry.value, f"`{entry.key.text}`"), "an input of the rule", known.inputs)
    for action in part.scalars("actions"):
        with part.problems.gather():
            _check_name(action, "an action of the rule", known.actions)
    if said["records"] and not said.get("header"):
        message = "`records` needs a `header`, whose last name is the column that gives a record's type"
        part.problems.add(error("missing", message, part["records"].place))
    return LogMap(**said)


def _check_name(name: Scalar, what: str, known: Collection[str] | None) -> None:
    if known is not None and name.text not in known:
        raise unknown_key_error(name, what, known)


def _text(name: str, node: Node) -> str:
    return as_scalar(node, f"`{name}`").text


def _texts(name: str, node: Node) -> tuple[str, ...]:
    return () if is_blank(node) else tuple(each.text for each in as_scalars(node, f"`{name}`"))


def _headers(name: str, node: Node) -> tuple[str, ...]:
    if not 1 <= len(headers := _texts(name, node)) <= _MOST_HEADERS.get(name, 1):
        help = "only `time` and `series` may be joined from several"
        raise error("shape", f"`{name}` comes from one column", node.place, help)
    return headers


def _words(name: str, node: Node) -> dict[str, tuple[str, ...]]:
    return {
        value_key(theirs): tuple(each.text for each in as_scalars(ours.value, f"`{theirs}`"))
        for theirs, ours in as_mapping(node, f"`{name}`").entries.items()
    }


def _unit(name: str, node: Node) -> Amount:
    written = _text(name, node)
    if not (unit := read_amount(written)) or unit.value <= 0:
        help = "write what 1 stands for, such as `$0.0001`, `1%` or `100 shares`"
        raise error("value", f"`{written}` is not a unit", node.place, help)
    return unit


def _flag(entry: Entry, problems: Problems) -> tuple[str, Flag]:
    part = CheckedMapping(entry.value, _FLAG, problems)
    if len(tests := [key for key in _FLAG.optional if key in part]) != 1:
        raise error("missing", f"a flag needs one of {quoted_list(_FLAG.optional)}", entry.key.place)
    (test,) = tests
    for each in part.scalars(test):
        if test == "bits" and not re.fullmatch("[0-9]{1,30}", each.text):
            help = "use `bits` for a column in decimal, and `hex` for one in hexadecimal"
            raise error("value", f"`{each.text}` is not a decimal number", each.place, help)
        if test == "hex" and not re.fullmatch("(?i)(0x)?[0-9a-f]{1,30}", each.text):
            raise error("value", f"`{each.text}` is not a hexadecimal number", each.place)
    return part.text("column") or "", Flag(test, _texts(test, part[test]))


def _zone(key: str, node: Node) -> str:
    name = _text(key, node)
    try:
        zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        help = "write it like `UTC` or `America/Chicago`"
        raise error("value", f"`{name}` is not a time zone", node.place, help) from None
    return name


def _one_of(meanings: dict[str, Any]) -> Callable[[str, Node], Any]:
    def read(key: str, node: Node) -> Any:
        if (word := Choice(tuple(meanings)).find(_text(key, node))) is None:
            *others, last = (f"`{each}`" for each in meanings)
            raise error("value", f"`{key}` is {', '.join(others)} or {last}", node.place)
        return meanings[word]

    return read


def _time_format(key: str, node: Node) -> str:
    written = _text(key, node)
    if "%" in written:
        if unknown := re.search(r"%(?![YymdHIMSfpbBzTFj])", written):
            help = "a pattern may have %Y %y %m %b %B %d %j %H %I %p %M %S %f %z %F and %T"
            raise error(
                "value", f"`{written[unknown.start() :][:2]}` is not part of a time", node.place, help
            )
        return written
    if (name := Choice(NUMERIC_FORMATS).find(written)) is None:
        help = f'use {", ".join(f"`{each}`" for each in NUMERIC_FORMATS)}, or a pattern such as `"%d/%m/%Y %H:%M"`'
        raise error("value", f"`{written}` is not a format of time", node.place, help)
    return name


def _file_name(key: str, node: Node) -> str:
    try:
        match_file_name(pattern := _text(key, node), ("",))
    except re.error:
        raise error(
            "value", "each `{name}` in `file_name` is a different column's name", node.place
        ) from None
    return pattern


def _companion(key: str, node: Node) -> tuple[str, ...]:
    if len(parts := _texts(key, node)) != 2:
        help = "write it as `[part of this file's name, what the other has in its place]`"
        raise error("shape", "`companion` is two pieces of text", node.place, help)
    return parts


def _replaces(key: str, node: Node) -> tuple[str, ...]:
    part = CheckedMapping(node, _REPLACES, problems := Problems())
    found = (part.text("id") or "", part.text("column") or "", *(each.text for each in part.scalars("codes")))
    problems.raise_any()
    return found


def _yes_no(key: str, node: Node) -> bool:
    return bool(read_value(YES_NO, node, key))


def _age(key: str, node: Node) -> int:
    if _text(key, node)[-1].isdigit():
        raise error("value", f"`{key}` needs a unit", node.place, "write it like `5s` or `50ms`")
    return int(read_value(replace(CLOCK, low=0, high=DAY), node, key))


_TABLES: dict[str, Callable[[str, Node], Any]] = {
    "columns": _headers,
    "values": _words,
    "constants": _text,
    "units": _unit,
    "fixed_point": _unit,
    "records": _texts,
    "only": _texts,
    "inputs": _text,
}
# Each key's field, and its reader.
_SETTINGS: dict[str, tuple[str, Callable[[str, Node], Any]]] = {
    **{key: (key, _text) for key in ("based_on", "trailer")},
    **{key: (key, _texts) for key in ("ignore", "header", "rejects", "actions", "key")},
    **{key: (key, _yes_no) for key in ("extra_cells", "same_time", "one_sided", "snapshots", "consolidated")},
    "time_zone": ("time_zone", _zone),
    "dates": ("day_first", _one_of({"day first": True, "month first": False})),
    "time_format": ("time_format", _time_format),
    "letter_case": ("exact_case", _one_of({"exact": True, "any": False})),
    "file_name": ("file_name", _file_name),
    "replaces": ("replaces", _replaces),
    "companion": ("companion", _companion),
    "rows": ("fills", _one_of({"orders": False, "fills": True})),
    "max_age": ("max_age", _age),
    "match": ("match", _one_of({each: each for each in MATCHES})),
}
