"""An audit as its form holds it, and the map that the form's menus make."""

from pathlib import Path
from typing import Any, NamedTuple

from ..language.yaml.nodes import Node, Scalar, YamlMapping, parse_yaml
from ..language.yaml_writer import format_document
from ..support.diagnostics import Problems, Source, error
from ..support.encodings import plain_spaces
from .forms import Form
from .uploads import Held, HeldFile

ROLES = ("log", "quotes", "reference")
SHOWN = (20, 200, 2_000)


class AuditOrder(NamedTuple):
    """All that another process needs for an audit. `files` are by role, and `columns` are the menus' choices."""

    folder: Path
    files: tuple[tuple[HeldFile, ...], ...]
    rules: str
    map: str
    columns: tuple[tuple[str, str], ...]
    where: str
    must_hold: str
    by: str
    per: str
    tolerance: str
    show: int


def _plain(node: Node) -> Any:
    if isinstance(node, YamlMapping):
        return {key: _plain(each.value) for key, each in node.entries.items()}
    return node.text if isinstance(node, Scalar) else [_plain(each) for each in node.items]


def chosen_columns(form: Form) -> dict[str, str]:
    """Returns the header that a menu gives for each `role.name`."""
    return {
        key: header
        for key, header in form.under("column").items()
        if header and key.partition(".")[0] in ROLES
    }


def map_text(form: Form) -> str:
    """Return the text of the audit's map: the YAML that the user typed, overridden by the menus' choices."""
    typed = form.texts.get("map", "")
    columns = chosen_columns(form)
    settings = {key: form[key] for key in ("time_zone", "rows") if form[key]}
    if not (columns or settings or form["match"]):
        return typed if typed.strip() else ""

    log_map = {"format": "1"} | _parse_typed_map(typed) | settings
    if form["match"]:
        reference = _section(log_map.setdefault("reference", {}), "`reference`")
        reference["match"] = form["match"]
    for key, header in columns.items():
        role, _, name = key.partition(".")
        # The log's own columns are at the top of a map. Each other kind of file has a section.
        section = log_map
        if role != "log":
            section = _section(log_map.setdefault(role, {}), f"`{role}`")
        section_columns = _section(section.setdefault("columns", {}), "`columns`")
        section_columns[name] = header
    return format_document(log_map)


def _parse_typed_map(typed: str) -> dict[str, Any]:
    """Parse the YAML that the user typed, with any pasted spaces made plain as they would be in a file."""
    problems = Problems()
    root = parse_yaml(Source("the map", plain_spaces(typed)), problems)
    problems.raise_any()
    if root is None:
        return {}
    return _section(_plain(root), "the map")


def _section(value: object, what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise error(
            "shape", f"the menus need {what} to be keys with values", help="correct it, or clear the menus"
        )
    return value


def audit_order(form: Form, rules: list[str], folder: Path, held: Held) -> AuditOrder:
    """Returns what a form asks for."""
    pinned = f"@{form['on']}" if form["on"] else ""
    return AuditOrder(
        folder,
        tuple(tuple(held[role]) for role in ROLES),
        ",".join(rule + pinned for rule in rules),
        map_text(form),
        tuple(chosen_columns(form).items()),
        form["where"],
        form["must_hold"],
        form["by"],
        form["per"],
        form["tolerance"],
        next((each for each in SHOWN if str(each) == form["show"]), SHOWN[0]),
    )
