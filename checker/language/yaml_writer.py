"""Writes YAML that `yaml/nodes.py` reads back unchanged. All decisions about quoting are made here.

`format_document` writes a whole file from data. A draft has comments and blanks to fill in, which PyYAML
cannot write, so it is put together line by line with `format_entry`.

Our reader takes every value as text. So `yes` and `6.60` need no quotes, as they would for other readers.
"""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

import yaml

from ..support.encodings import plain_spaces
from ..support.escaping import escape_controls
from .values.display import Ratio, format_value, to_json_value
from .values.parsing import NULL_WORDS

_LINE_WIDTH = 110
_TEXT_TAG = yaml.SafeDumper.DEFAULT_SCALAR_TAG
_LIST_TAG = yaml.SafeDumper.DEFAULT_SEQUENCE_TAG
_SINGLE_QUOTES = "'"
_DOUBLE_QUOTES = '"'  # the only style in which a character can be written as an escape, such as \n
# Half of a UTF-16 pair is not a character, and no YAML file can hold it.
_SURROGATE = re.compile("[\ud800-\udfff]")
_REPLACEMENT_CHARACTER = "\ufffd"


def format_document(data: object) -> str:
    """Write nested dictionaries, lists and values as the text of a YAML file."""
    return yaml.dump(
        data,
        Dumper=_TextDumper,
        default_flow_style=None,  # A list or dictionary of simple values goes on one line.
        sort_keys=False,
        width=_LINE_WIDTH,
        allow_unicode=True,
    )


def format_entry(key: str, value: str | Sequence[str] | None = None, *, comment: str = "") -> str:
    """Write one line of the form `key: value  # comment`, without indentation.

    The value is a text or a list of texts. Without one, the line ends at the colon, for the user to fill
    in or for nested lines to follow. YAML limits a key in this form to 1,024 characters.
    """
    line = f"{format_text(key)}:"
    if isinstance(value, str):
        line += f" {format_text(value)}"
    elif value is not None:
        line += f" {_format_list(value, in_brackets=True)}"
    if comment:
        one_line_comment = " ".join(comment.split())
        line += f"  # {escape_controls(one_line_comment)}"
    return line


# The workbench writes every clause of a draft again after each keystroke, and PyYAML is slow.
@lru_cache(maxsize=2_000)
def format_text(text: str) -> str:
    """Write a text on one line, in quotes if it needs them. The result is not for use inside brackets."""
    # PyYAML treats a value that is a whole document specially, so the text is written as an item of a list.
    return _format_list([text], in_brackets=False).removeprefix("- ")


def _format_list(texts: Iterable[str], *, in_brackets: bool) -> str:
    """Write texts as a YAML list, without wrapping any line and without a final line break."""
    items = [_text_node(text) for text in texts]
    node = yaml.SequenceNode(_LIST_TAG, items, flow_style=in_brackets)
    written: str = yaml.serialize(node, Dumper=_TextDumper, width=math.inf, allow_unicode=True)
    return written.removesuffix("\n")


def _text_node(text: str, *, always_quote: bool = False) -> yaml.ScalarNode:
    """Return PyYAML's node for a text. PyYAML adds the quotes that YAML's own syntax requires."""
    text = _SURROGATE.sub(_REPLACEMENT_CHARACTER, text)
    style = None
    if _needs_escapes(text):
        style = _DOUBLE_QUOTES
    elif always_quote or not text:
        style = _SINGLE_QUOTES
    return yaml.ScalarNode(_TEXT_TAG, text, style=style)


def _needs_escapes(text: str) -> bool:
    """Return whether a text would take several lines, or be read back changed, unless it is escaped."""
    # The reader rewrites JSON's escapes for rare characters, such as \ud83d\ude00, even outside quotes. A text that
    # happens to contain one is protected by double quotes, in which each of its backslashes is doubled.
    looks_like_json_escape = "\\ud" in text.lower()
    return "\n" in text or looks_like_json_escape or _has_unusual_spaces(text)


def _has_unusual_spaces(text: str) -> bool:
    """Return whether a text has spaces or invisible characters that are cleaned away when a file is read."""
    return plain_spaces(text) != text


class _TextDumper(yaml.SafeDumper):
    """A PyYAML dumper that writes every value as text, in the way that a rule's author would type it."""

    def resolve(self, kind: type[yaml.Node], value: object, implicit: object) -> str:
        """Tell PyYAML which type a reader will assume for an unquoted value. For a single value it is always text.

        By default PyYAML expects `yes` to be read as a boolean, and so puts quotes around it to keep it text.
        """
        if kind is yaml.ScalarNode:
            return _TEXT_TAG
        if kind is yaml.SequenceNode:
            return _LIST_TAG
        return self.DEFAULT_MAPPING_TAG

    def ignore_aliases(self, data: object) -> bool:
        """Write a value in full each time that it occurs, and never as a reference to an earlier one."""
        return True

    def represent_data(self, data: object) -> yaml.Node:
        """Return the node for a dictionary, a list or a single value."""
        if isinstance(data, dict):
            return super().represent_data(data)
        if isinstance(data, list | tuple):
            return super().represent_data(list(data))
        if isinstance(data, Ratio):
            # The decimals of an amount such as one third never end, so it is written as `about 0.333333333333`.
            return _text_node(f"about {to_json_value(data)}")

        value = to_json_value(data)
        if not isinstance(value, str):  # None, a bool or an int
            return _text_node(format_value(value))
        # Without quotes, the text "none" would mean that there is no value, and a `#` would look like a comment.
        could_be_misread = value.lower() in NULL_WORDS or "#" in value
        return _text_node(value, always_quote=could_be_misread)

    def write_double_quoted(self, text: str, split: bool = True) -> None:
        """Write a text in double quotes. If it has unusual spaces, escape every character that is not ASCII.

        Such spaces would be cleaned away when the file is read, and PyYAML has no way to escape only them.
        """
        self.allow_unicode = not _has_unusual_spaces(text)
        super().write_double_quoted(text, split)
        self.allow_unicode = True
