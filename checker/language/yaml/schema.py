"""Checks that YAML nodes have the expected form, and that each mapping has only the keys that belong in it.

An unknown key is always an error, so that a misspelling cannot silently drop part of a rule. The JSON Schemas in
grammar/ list the same keys for editors, and a test checks that the two agree.

The `as_...` functions take `what`, which is how an error should refer to the node: "`inputs`" or "a clause".
"""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass

from ...support.diagnostics import Problems, RuleproofError, error, located
from ...support.suggestions import closest, suggest
from ..values.literals import read_date
from .nodes import Entry, Node, Scalar, YamlList, YamlMapping, refuse_accidental_comment

_SUPPORTED_FORMAT = "1"


@dataclass(frozen=True)
class Shape:
    """The keys that one kind of mapping may have. `name` is what error messages call it, such as "a clause"."""

    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()

    @property
    def keys(self) -> tuple[str, ...]:
        """All the keys that the mapping may have, with the required ones first."""
        return self.required + self.optional


# The optional keys that all three kinds of rule file have in common.
_COMMON_RULE_KEYS = (
    "venue",
    "counterpart",
    "time_zone",
    "calendar",
    "last_day",
    "assuming",
    "uses",
    "types",
    "inputs",
    "requires",
    "outputs",
    "readings",
    "assumptions",
    "properties",
    "acknowledged",
    "timeline",
    "must_hold",
    "look_back",
    "audit",
    "excluded",
    "fingerprints",
    "draft",
)
# The keys that say what becomes of the clauses of the version that a file starts from.
_CLAUSE_CHANGE_KEYS = ("replace", "reword", "add", "delete", "confirmed", "assumed")

RULE = Shape(
    "a rule file",
    required=("format", "rule", "cite", "title", "effective", "clauses"),
    optional=("source", *_COMMON_RULE_KEYS),
)
AMENDMENT = Shape(
    "an amendment",
    required=("format", "rule", "amends", "effective"),
    optional=("source", "title", "based_on", *_CLAUSE_CHANGE_KEYS, *_COMMON_RULE_KEYS),
)
BASED_RULE = Shape(
    "a rule that is based on another",
    required=("format", "rule", "based_on", "cite", "effective"),
    optional=("source", "title", "renumber", *_CLAUSE_CHANGE_KEYS, *_COMMON_RULE_KEYS),
)
COUNTERPART = Shape("a counterpart", required=("rule",), optional=("same",))
CALENDAR = Shape(
    "a calendar file",
    required=("format", "calendar"),
    optional=(
        "title",
        "based_on",
        "holidays",
        "time_zone",
        "opens",
        "closes",
        "closed",
        "open",
        "closes_early",
    ),
)
SOURCE = Shape("a source", required=(), optional=("release", "file", "place", "note"))
CLAUSE = Shape(
    "a clause",
    required=("says",),
    optional=("cite", "topic", "from", "assuming", "define", "on", "procedures"),
)
REWORDING = Shape("a reworded clause", required=("says",), optional=("cite", "topic", "from"))
READING = Shape("a reading", required=("question", "alternatives", "default"))
PROPERTY = Shape("a property", required=("says",), optional=("always", "sometimes"))
# This is spelled as its definition is in the released grammar/rule.schema.json.
ACKNOWLEDGEMENT = Shape(
    "an acknowledgment", required=("finding", "in", "because"), optional=("range", "about")
)
TIMELINE = Shape(
    "a timeline", required=(), optional=("state", "timers", "inputs", "events", "actions", "chart")
)
EXAMPLE_FILE = Shape(
    "an example file",
    required=("format", "rule"),
    optional=("examples", "origin", "source", "as_of", "draft", "shared_from", "except"),
)
EXAMPLE = Shape(
    "an example",
    required=("name",),
    optional=(
        "rule",
        "origin",
        "source",
        "as_of",
        "because",
        "readings",
        "inputs",
        "expect",
        "events",
        "actions",
        "figures",
        "unstated",
    ),
)
ERRATUM = Shape("an erratum", required=("stated", "erratum"), optional=("correct",))

# The kinds of finding that come from the `text` command. `lint` ignores acknowledgments of these.
TEXT_FINDINGS = ("tiers", "citation", "figure")

# The shapes that are searched, in this order, to tell an author where a misplaced key belongs.
_SHAPES_TO_SUGGEST = (
    CLAUSE,
    EXAMPLE,
    RULE,
    AMENDMENT,
    SOURCE,
    READING,
    PROPERTY,
    TIMELINE,
    EXAMPLE_FILE,
    ERRATUM,
)


def unknown_key_error(key: Scalar, where: str, known: Iterable[str]) -> RuleproofError:
    """Build the error for a key that is not one of the `known` keys, with a guess at what the author meant.

    `where` completes the headline. For example, "a key of a clause" gives "`sayz` is not a key of a clause".
    """
    help = _suggest_fix_for_key(key.text, list(known))
    return error("unknown-key", f"`{key.text}` is not {where}", key.place, help)


def _suggest_fix_for_key(key: str, known_keys: list[str]) -> str | None:
    """Return advice for an unknown key, which is usually either indented wrongly or misspelled."""
    for shape in _SHAPES_TO_SUGGEST:
        if key in shape.keys:
            return f"`{key}` belongs in {shape.name}: check its indentation"
    # The suggestion is "did you mean ...?" if a known key is close. Otherwise it lists the keys, or is None.
    suggestion = suggest(key, known_keys)
    looks_misspelled = closest(key, known_keys) is not None
    if looks_misspelled:
        return suggestion
    if suggestion:
        return f"check its indentation, or {suggestion}"
    return "check its indentation"


def is_blank(node: Node) -> bool:
    """Return whether a node is a scalar with no text, as when nothing follows a key's colon."""
    return isinstance(node, Scalar) and not node.text.strip()


def as_mapping(node: Node, what: str) -> YamlMapping:
    """Return a node as a mapping, or raise an error that calls it `what`. A blank counts as an empty mapping."""
    if isinstance(node, YamlMapping):
        return node
    if is_blank(node):
        return YamlMapping(node.source, node.start, {})
    message = f"{what} should be written as lines of `name: value`"
    raise error("shape", message, node.place, "put a space after each colon")


def as_list(node: Node, what: str) -> list[Node]:
    """Return the items of a list, or raise an error that calls the node `what`. A blank counts as an empty list."""
    if isinstance(node, YamlList):
        return node.items
    if is_blank(node):
        return []
    raise error("shape", f"{what} should be a list", node.place, "start each item with `- `")


def as_scalar(node: Node, what: str) -> Scalar:
    """Return a node as a single value that is not blank, or raise an error that calls it `what`."""
    if not isinstance(node, Scalar):
        help = "check the indentation, and put quotes around text that contains `: ` or starts with a bracket"
        raise error("shape", f"{what} should be a single value", node.place, help)
    if is_blank(node):
        raise error("missing", f"{what} is blank", node.place, "give it a value, or delete the line")
    return node


def as_scalars(node: Node, what: str) -> list[Scalar]:
    """Return the values of a node that may be either one value or a list of values."""
    if isinstance(node, YamlList):
        return [as_scalar(item, what) for item in node.items]
    return [as_scalar(node, what)]


def as_text(node: Node, what: str) -> str:
    """Return a single value as one line of free text. Refuse it if YAML seems to have cut it short at a `#`."""
    scalar = as_scalar(node, what)
    refuse_accidental_comment(scalar)
    return " ".join(scalar.text.split())


def as_date(node: Node, what: str) -> datetime.date:
    """Return a single value as a date, or raise an error that points at it."""
    scalar = as_scalar(node, what)
    with located(scalar.place):
        return read_date(scalar.text)


class CheckedMapping:
    """A YAML mapping whose keys have been checked against a `Shape`, with methods to read their values.

    Unknown and missing keys are added to `problems`. So is a malformed value, which is then treated as absent. That
    lets one run report all the errors in a file. Only a node that is not a mapping at all raises an error.

    In the methods, `problems.gather()` records any error from its block, and execution continues after the block.
    """

    def __init__(self, node: Node, shape: Shape, problems: Problems) -> None:
        self.mapping = as_mapping(node, shape.name)
        self.entries = self.mapping.entries
        self.problems = problems
        self._check_keys(shape)

    def _check_keys(self, shape: Shape) -> None:
        """Report each key that the shape does not allow, and each required key that is missing."""
        unknown_keys = [entry.key for name, entry in self.entries.items() if name not in shape.keys]
        for key in unknown_keys:
            self.problems.add(unknown_key_error(key, f"a key of {shape.name}", shape.keys))

        # A required key that seems to be misspelled has been reported already, so it is not also called missing.
        probably_meant = {closest(key.text, shape.keys) for key in unknown_keys}
        for name in shape.required:
            if name not in self.entries and name not in probably_meant:
                message = f"{shape.name} needs `{name}`"
                self.problems.add(error("missing", message, self.mapping.place, f"add a line `{name}: ...`"))

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def __getitem__(self, key: str) -> Node:
        return self.entries[key].value

    def text(self, key: str) -> str | None:
        """Return a key's value as one line of free text, or None if it is absent or malformed."""
        if key in self:
            with self.problems.gather():
                return as_text(self[key], f"`{key}`")
        return None

    def date(self, key: str) -> datetime.date | None:
        """Return a key's value as a date, or None if it is absent or malformed."""
        if key in self:
            with self.problems.gather():
                return as_date(self[key], f"`{key}`")
        return None

    def section(self, key: str) -> dict[str, Entry]:
        """Return the entries of the mapping under a key, or no entries if it is absent or malformed."""
        if key in self:
            with self.problems.gather():
                return as_mapping(self[key], f"`{key}`").entries
        return {}

    def items(self, key: str) -> list[Node]:
        """Return the items of the list under a key, or no items if it is absent or malformed."""
        if key in self:
            with self.problems.gather():
                return as_list(self[key], f"`{key}`")
        return []

    def scalars(self, key: str) -> list[Scalar]:
        """Return the one value or the list of values under a key, or no values if it is absent or malformed."""
        if key in self:
            with self.problems.gather():
                return as_scalars(self[key], f"`{key}`")
        return []


def check_format(root: YamlMapping) -> None:
    """Raise an error if a file declares a version of the file format that this release cannot read."""
    if "format" not in root.entries:
        return  # `CheckedMapping` reports the missing key
    declared = as_scalar(root.entries["format"].value, "`format`")
    if declared.text != _SUPPORTED_FORMAT:
        message = f"this file is in format {declared.text}, but ruleproof reads format {_SUPPORTED_FORMAT}"
        help = f"upgrade ruleproof, or write `format: {_SUPPORTED_FORMAT}`"
        raise error("format", message, declared.place, help)
