"""Reads a file of events, which may be JSON Lines, CSV, YAML or JSON.

Whatever the format, each event comes back as a YAML node, which knows its place in the file. `events.py` then
checks the nodes against the rule.
"""

from pathlib import Path

from ..language.ir.rule import Timeline
from ..language.ir.types import CLOCK, TEXT, Choice, Field
from ..language.yaml import nodes
from ..language.yaml.nodes import Node, parse_yaml
from ..language.yaml.schema import as_list, check_format, unknown_key_error
from ..support import limits
from ..support.diagnostics import Problems, Source, error
from ..support.files import read_source
from ..tabular.headers import column_key
from ..tabular.table import read_table

# The columns that every CSV file of events must have.
_COMMON_FIELDS = (Field("at", CLOCK), Field("event", TEXT))
# The keys that a YAML or JSON file may have, if it is not just a list of events.
_TOP_LEVEL_KEYS = ("format", "events")


def read_event_file(timeline: Timeline, path: Path) -> list[Node]:
    """Return a node for each event in a file. Raise an error if the file is malformed or has no events."""
    source = read_source(path, limits.DATA_FILE_BYTES)
    problems = Problems()
    event_nodes = _parse_events(timeline, source, path.suffix.lower(), problems)
    problems.raise_any()
    if not event_nodes:
        raise error("nothing-to-check", f"there are no events in {source.name}")
    return event_nodes


def _parse_events(timeline: Timeline, source: Source, suffix: str, problems: Problems) -> list[Node]:
    """Work out a file's format from its suffix and its first line, and parse it into a node for each event."""
    if not source.text.strip():
        return []
    first_line = _find_first_content_line(source)
    if _is_json_lines(first_line, suffix):
        return _parse_json_lines(source, problems)
    if _is_csv(first_line, suffix):
        return _parse_csv(timeline, source, problems)
    return _parse_yaml_document(source, problems)


def _find_first_content_line(source: Source) -> str:
    """Return the first line that is neither blank nor a comment, stripped of spaces, or "" if there is none."""
    for line in source.lines:
        content = line.strip()
        if content and not content.startswith("#"):
            return content
    return ""


def _is_json_lines(first_line: str, suffix: str) -> bool:
    """Return whether a file looks like JSON Lines, which has one event on each line.

    Its first line must start an object, and must either end that object or be in a file whose suffix says JSON
    Lines. A first line that mentions "events" belongs to an ordinary JSON file, which has its list under that key.
    """
    if not first_line.startswith("{") or '"events"' in first_line:
        return False
    return first_line.endswith("}") or suffix in (".jsonl", ".ndjson")


def _is_csv(first_line: str, suffix: str) -> bool:
    """Return whether a file is CSV.

    A known suffix decides. With any other suffix, the file is CSV if it has a first line, apart from comments, and
    that line does not look like YAML or JSON.
    """
    if suffix in (".csv", ".tsv"):
        return True
    if suffix in (".yaml", ".yml", ".json") or not first_line:
        return False
    looks_like_yaml = first_line.startswith(("[", "{", "-")) or ":" in first_line
    return not looks_like_yaml


def _parse_json_lines(source: Source, problems: Problems) -> list[Node]:
    """Parse each line of a file as one event, skipping blank lines and comments. The YAML parser reads JSON too."""
    event_nodes = []
    line_start = 0
    for line in source.lines:
        indent = len(line) - len(line.lstrip())
        line_end = line_start + len(line)
        node = parse_yaml(source, problems, line_start + indent, line_end)
        if node is not None:
            event_nodes.append(node)
        line_start = line_end + len("\n")
    return event_nodes


def _parse_yaml_document(source: Source, problems: Problems) -> list[Node]:
    """Parse a YAML or JSON file that is either a list of events, or a mapping with that list under `events`."""
    root = parse_yaml(source, problems)
    if root is None:
        return []
    event_list = root
    if isinstance(root, nodes.YamlMapping):
        check_format(root)
        for key, entry in root.entries.items():
            if key not in _TOP_LEVEL_KEYS:
                raise unknown_key_error(entry.key, "a key of an events file", _TOP_LEVEL_KEYS)
        if "events" in root.entries:
            event_list = root.entries["events"].value
    return list(as_list(event_list, "the events"))


def _parse_csv(timeline: Timeline, source: Source, problems: Problems) -> list[Node]:
    """Parse a CSV file that has one event in each row. Its columns are `at`, `event` and the fields of any event."""
    fields_of_any_event: list[Field] = []
    for trigger in timeline.events.values():
        fields_of_any_event.extend(trigger.record.fields)
    columns = [*_COMMON_FIELDS, *fields_of_any_event]
    required_columns = [field.name for field in _COMMON_FIELDS]
    table = read_table(source, columns, required_columns)
    table.check_columns([field.name for field in columns], "a field of any event")

    event_names = Choice(tuple(timeline.events))
    event_nodes: list[Node] = []
    for row in table.rows:
        name = event_names.find(row["event"].text) if "event" in row else None
        event_fields = timeline.events[name].record.fields if name else ()
        # A row holds only its filled cells. If one of them is a field of another kind of event, that is a mistake.
        # Keep it in the node, so that `events.py` reports it as an unexpected field.
        stray_fields = []
        for field in fields_of_any_event:
            if column_key(field.name) in row and field not in event_fields:
                stray_fields.append(field)
        with problems.gather():
            event_nodes.append(table.node(row, (*stray_fields, *_COMMON_FIELDS, *event_fields)))
    return event_nodes
