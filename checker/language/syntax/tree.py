"""Defines the syntax tree of an expression, step or declaration, and the spans that tie it to its text."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ...support.diagnostics import Place
from ..yaml.nodes import Scalar


@dataclass(frozen=True, slots=True)
class Syntax:
    """A node of a syntax tree: either a rule of grammar/rule.lark with its parts, or a single token.

    Attributes:
        kind: The name of the rule or token in the grammar, such as "conditional" or "NAME".
        parts: The child nodes. Each is a `Syntax`, or None where an optional part is absent.
        start: The offset in the YAML scalar's text at which the node starts.
        end: The offset at which it ends.
        text: The text of a token. A rule whose only part is a token has that token's text too.
    """

    kind: str
    parts: tuple[Any, ...]
    start: int
    end: int
    text: str = ""

    @property
    def word(self) -> str:
        """The text in lowercase and with single spaces, for comparing with a keyword such as `half up`."""
        return " ".join(self.text.lower().split())


class Span(NamedTuple):
    """A part of the text of a YAML scalar, given by its start and end offsets."""

    scalar: Scalar
    start: int
    end: int

    @classmethod
    def whole(cls, scalar: Scalar) -> "Span":
        """Return the span that covers all of a scalar's text."""
        return cls(scalar, 0, len(scalar.text))

    @property
    def place(self) -> Place:
        """The place of this span in the file."""
        return self.scalar.place_of(self.start, self.end)

    @property
    def text(self) -> str:
        """The text of this span, on one line and with single spaces."""
        return " ".join(self.scalar.text[self.start : self.end].split())


def span_of(scalar: Scalar, syntax: Syntax) -> Span:
    """Return the part of a scalar's text that a syntax node was parsed from."""
    return Span(scalar, syntax.start, syntax.end)
