"""Parses YAML into nodes that keep each value as the text that was typed, along with its place in the file.

YAML's own typing is never applied, because it would turn `6.60` into 6.6, `9:30` into 570 and `NO` into false.
"""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import yaml

from ...support import limits
from ...support.diagnostics import Place, Problems, RuleproofError, Source, error, place_at
from .errors import explain_yaml_error, too_deep_error
from .surrogate_pairs import SurrogatePairLoader, has_surrogate_pair

# The loader that is written in C is much faster, but PyYAML is not always built with it.
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# An event from PyYAML's parser, such as "a scalar" or "the start of a list". Its attributes vary with its class.
_YamlEvent = Any

# These match the two halves of a number such as 1,000, which YAML splits at its comma inside brackets.
_DIGITS_BEFORE_COMMA = re.compile(r"(?<![0-9.])[0-9]{1,3}$")
_COMMA_AND_THREE_DIGITS = re.compile(r",[0-9]{3}(?![0-9])")

# These match a "comment" that was probably meant as part of the value before it, as in `Example #2` or `see #note`.
_NUMBER_AS_COMMENT = re.compile(r"[ \t]+(?P<comment>#[0-9]+|# [0-9]+[ \t]*$)", re.MULTILINE)
_WORD_AS_COMMENT = re.compile(r"[ \t]+(?P<comment>#[^\s#]\S*)")

_PLAIN_JSON_TEXT = r"[ !#-\[\]-~]*"  # printable ASCII, without quotes or backslashes
_FLAT_JSON_PAIR = re.compile(
    rf'"(?P<key>{_PLAIN_JSON_TEXT})": ?'
    rf'(?:"(?P<quoted>{_PLAIN_JSON_TEXT})"|(?P<bare>-?[0-9.]+|true|false|null))'
    r'(?:, ?(?=")|(?P<closing_brace>}\s*$))'
)


@dataclass(slots=True, eq=False)
class Scalar:
    """A single value, kept as text.

    `start` and `end` are offsets in the source. `quoted` is true for a value in quotes, and also for a block of text
    that is introduced by `|` or `>`.
    """

    source: Source
    start: int
    end: int
    text: str
    quoted: bool = False

    @property
    def place(self) -> Place:
        """The place of the whole value in the file."""
        return self.place_of(0, len(self.text))

    def place_of(self, start: int, end: int) -> Place:
        """Return the place in the file of `self.text[start:end]`, so that an error can underline it.

        The text can differ from what is in the file, because YAML removes quotes and joins lines. So this walks
        through the text from its beginning, and finds each visible character in the file, after the one before it.
        """
        cursor = self._find_start_of_text()
        file_offsets = []
        for index, character in enumerate(self.text[:end]):
            if character.isspace():
                continue
            file_offset = self.source.text.find(character, cursor, self.end)
            if file_offset < 0:
                continue  # the file has an escape in place of this character
            cursor = file_offset + 1
            if index >= start:
                file_offsets.append(file_offset)
        if not file_offsets:
            return place_at(self.source, cursor)
        length = file_offsets[-1] - file_offsets[0] + 1
        return place_at(self.source, file_offsets[0], length)

    def _find_start_of_text(self) -> int:
        """Return the offset in the file just past any opening quote, or past the `|` or `>` line of a block."""
        if not self.quoted:
            return self.start
        if self.source.text.startswith(("|", ">"), self.start):
            line_end = self.source.text.find("\n", self.start)
            return line_end if line_end >= 0 else self.start
        return self.start + 1


@dataclass(slots=True, eq=False)
class YamlList:
    """A YAML list. `start` is its offset in the source."""

    source: Source
    start: int
    items: "list[Node]"

    @property
    def place(self) -> Place:
        """The place in the file where the list starts."""
        return place_at(self.source, self.start)


@dataclass(slots=True, eq=False)
class Entry:
    """One key of a mapping, with its value."""

    key: Scalar
    value: "Node"


@dataclass(slots=True, eq=False)
class YamlMapping:
    """A YAML mapping, whose entries are looked up by the text of their keys. `start` is its offset in the source."""

    source: Source
    start: int
    entries: dict[str, Entry]

    @property
    def place(self) -> Place:
        """The place of the first key in the file, or of the mapping itself if it is empty."""
        if not self.entries:
            return place_at(self.source, self.start)
        first_entry = next(iter(self.entries.values()))
        return first_entry.key.place


Node = Scalar | YamlList | YamlMapping


def parse_yaml(source: Source, problems: Problems, start: int = 0, end: int | None = None) -> Node | None:
    """Parse the one YAML document in `source.text[start:end]`. Return None if that text has no content.

    Errors that leave the rest readable, such as a repeated key, are added to `problems`. Others are raised. A caller
    passes `end` to parse one line of a JSON Lines file.
    """
    if end is not None:
        flat_object = _parse_flat_json(source, start, end)
        if flat_object is not None:
            return flat_object

    text = source.text[start:end]
    try:
        return _NodeBuilder(source, start, text, problems).read_document()
    except yaml.MarkedYAMLError as problem:
        raise explain_yaml_error(source, start, text, problem) from None
    except (yaml.YAMLError, UnicodeError) as problem:
        raise error("yaml", f"this is not valid YAML: {problem}", place_at(source, start)) from None


def _parse_flat_json(source: Source, start: int, end: int) -> YamlMapping | None:
    """Parse a line such as `{"event": "order", "size": 100}` without PyYAML, or return None if it is not that simple.

    This is a fast path. Most lines in a file of events are JSON objects with no nesting and no escapes, and a regular
    expression reads those several times faster than PyYAML does.
    """
    if not source.text.startswith("{", start):
        return None
    entries: dict[str, Entry] = {}
    position = start + 1
    while pair := _FLAT_JSON_PAIR.match(source.text, position, end):
        key_text, quoted_text, bare_text, closing_brace = pair.groups()
        if key_text in entries:
            return None  # the full parser will report the repeated key
        # The offsets of a quoted scalar include its quotes. `True` is for `quoted`; a keyword would be slower.
        key = Scalar(source, position, pair.end("key") + 1, key_text, True)
        if bare_text is None:
            value = Scalar(source, pair.start("quoted") - 1, pair.end("quoted") + 1, quoted_text, True)
        else:
            value = Scalar(source, pair.start("bare"), pair.end("bare"), bare_text)
        entries[key_text] = Entry(key, value)
        if closing_brace:
            return YamlMapping(source, start, entries)
        position = pair.end()
    return None


def refuse_accidental_comment(scalar: Scalar) -> None:
    """Raise an error if free text is followed by something like `#word`, which YAML has dropped as a comment.

    With no space after the `#`, the author probably meant it as part of the text.
    """
    if scalar.quoted:
        return
    dropped = _WORD_AS_COMMENT.match(scalar.source.text, scalar.end)
    if dropped:
        raise _accidental_comment_error(scalar, dropped)


def _accidental_comment_error(scalar: Scalar, dropped: re.Match[str]) -> RuleproofError:
    """Build the error for text after a scalar that YAML takes for a comment, but that looks like part of the value."""
    place = place_at(scalar.source, dropped.start("comment"), len(dropped["comment"]))
    help = "put the whole value in quotes; if you meant a comment, start it with `# ` and a word"
    return error("yaml", "YAML drops everything from `#` on, because it starts a comment", place, help)


class _Anchor(NamedTuple):
    """A node that is labeled with `&name`, so that an alias `*name` can repeat it.

    Attributes:
        node: The labeled node.
        size: How many nodes it consists of, including itself.
        height: An upper bound on the number of levels that are nested inside it.
    """

    node: Node
    size: int
    height: int


class _NodeBuilder:
    """Builds the nodes of one YAML document from the stream of events that PyYAML's parser gives.

    It also enforces the limits on nesting and on aliases. Without those, a small file could expand to a huge one.
    """

    def __init__(self, source: Source, offset: int, text: str, problems: Problems) -> None:
        """Prepare to parse `text`, which starts at `offset` in `source`."""
        self._source = source
        self._offset = offset
        self._problems = problems
        self._loader: Any
        if has_surrogate_pair(text):
            self._loader = SurrogatePairLoader(text, _LOADER)
        else:
            self._loader = _LOADER(text)
        self._anchors: dict[str, _Anchor] = {}
        self._node_count = 0  # includes the nodes that aliases repeat
        self._repeated_node_count = 0
        self._greatest_depth = 0

    def read_document(self) -> Node | None:
        """Return the root node, or None if there is none. Empty documents are skipped, and a second one is refused."""
        root = None
        while True:
            event = self._loader.get_event()
            if isinstance(event, yaml.StreamEndEvent):
                return root
            if not isinstance(event, yaml.NodeEvent):
                continue  # the start of the stream, or the start or end of a document
            node = self._read_node(event, depth=1, in_brackets=False)
            if isinstance(node, Scalar) and not node.text:
                continue
            if root is not None:
                help = "put each document in its own file"
                raise error("yaml", "a second YAML document starts here", node.place, help)
            root = node

    def _locate(self, event: _YamlEvent) -> Place:
        """Return the place in the file where an event starts."""
        return place_at(self._source, self._offset + event.start_mark.index)

    def _read_node(self, event: _YamlEvent, depth: int, in_brackets: bool) -> Node:
        """Build the node that starts with this parser event, reading further events for anything that it contains.

        `depth` is 1 for the root. `in_brackets` says whether the node is inside `[...]` or `{...}`.
        """
        if isinstance(event, yaml.AliasEvent):
            return self._resolve_alias(event, depth)
        self._check_depth(event, depth)
        if event.tag is not None:
            message = "ruleproof does not read YAML tags, which start with `!`"
            raise error("yaml", message, self._locate(event), "delete the tag, or put the text in quotes")

        count_before = self._node_count
        self._node_count += 1
        start = self._offset + event.start_mark.index
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = self._build_scalar(event, start, in_brackets)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = YamlList(self._source, start, self._read_children(event, depth))
        else:
            node = self._build_mapping(start, self._read_children(event, depth))

        if event.anchor:  # the node is labeled `&name`, so remember it for any later alias
            size = self._node_count - count_before
            height = self._greatest_depth - depth
            self._anchors[event.anchor] = _Anchor(node, size, height)
        return node

    def _check_depth(self, event: _YamlEvent, depth: int) -> None:
        """Record that the document is nested this deeply at an event, and raise an error if that is over the limit."""
        self._greatest_depth = max(self._greatest_depth, depth)
        if depth > limits.YAML_DEPTH:
            raise too_deep_error(self._locate(event))

    def _resolve_alias(self, event: _YamlEvent, depth: int) -> Node:
        """Return the earlier node, labeled `&name`, that an alias (`*name`) repeats.

        Raise an error if there is none, or if a copy of it here would exceed the limits on nesting or repetition.
        """
        name = event.anchor
        if name not in self._anchors:
            message = (
                f"YAML reads `*{name}` as a reference, but no complete value before it is labeled `&{name}`"
            )
            raise error("yaml", message, self._locate(event), "put text that starts with `*` in quotes")
        anchor = self._anchors[name]
        self._check_depth(event, depth + anchor.height)
        self._node_count += anchor.size
        self._repeated_node_count += anchor.size
        if self._repeated_node_count > limits.YAML_ALIAS_NODES:
            message = f"YAML aliases repeat more than {limits.YAML_ALIAS_NODES:,} values"
            raise error("limit", message, self._locate(event))
        return anchor.node

    def _build_scalar(self, event: _YamlEvent, start: int, in_brackets: bool) -> Scalar:
        """Build a scalar, and report two ways in which YAML silently shortens a value that has no quotes.

        Inside brackets, YAML reads `1,000` as two values. Anywhere, it reads `Example #2` as `Example` and a comment.
        """
        end = self._offset + event.end_mark.index
        is_quoted = bool(event.style)  # the style is a quote, `|` or `>`, and is empty for a plain value
        scalar = Scalar(self._source, start, end, event.value, is_quoted)
        if is_quoted:
            return scalar

        file_text = self._source.text
        if in_brackets and _COMMA_AND_THREE_DIGITS.match(file_text, end):
            self._refuse_split_number(scalar)
        if scalar.text:
            dropped = _NUMBER_AS_COMMENT.match(file_text, end)
            if dropped:
                self._problems.add(_accidental_comment_error(scalar, dropped))
        return scalar

    def _refuse_split_number(self, scalar: Scalar) -> None:
        """Raise an error if a scalar ends in one to three digits, as the `1` of `[1,000]` does.

        The caller has seen that a comma and three more digits follow, so these are two halves of one number.
        """
        leading_digits = _DIGITS_BEFORE_COMMA.search(scalar.text)
        if not leading_digits:
            return
        digit_count = len(leading_digits[0])
        place = place_at(self._source, scalar.end - digit_count, digit_count + len(",000"))
        help = "drop the comma or quote the number; if you meant two values, put a space after the comma"
        raise error("yaml", "inside brackets or braces, YAML splits this number at its comma", place, help)

    def _read_children(self, opening_event: _YamlEvent, depth: int) -> list[Node]:
        """Read the nodes inside a list or a mapping, up to its end. A mapping's keys and values alternate."""
        in_brackets = bool(opening_event.flow_style)
        children: list[Node] = []
        while True:
            event = self._loader.get_event()
            if isinstance(event, yaml.CollectionEndEvent):
                return children
            children.append(self._read_node(event, depth + 1, in_brackets))

    def _build_mapping(self, start: int, children: list[Node]) -> YamlMapping:
        """Build a mapping from alternating keys and values. A repeated or non-text key is reported and left out."""
        keys = children[::2]
        values = children[1::2]
        entries: dict[str, Entry] = {}
        for key, value in zip(keys, values, strict=True):
            if not isinstance(key, Scalar):
                self._problems.add(error("yaml", "a key must be plain text", key.place, "put it in quotes"))
            elif key.text in entries:
                first_place = entries[key.text].key.place
                message = f"`{key.text}` is given twice"
                self._problems.add(error("duplicate", message, key.place, "keep one of them", first_place))
            else:
                entries[key.text] = Entry(key, value)
        return YamlMapping(self._source, start, entries)
