"""Where a part of a typed rule comes from: its clause, its place in the text, and the assumptions behind it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..syntax.tree import Span
from ..yaml.rule_text import TakenOver

# A clause's logic as its author wrote it: an expression or step, a table or nested step, or a list of steps.
Logic = str | dict[str, "Logic"] | list["Logic"]


@dataclass(frozen=True)
class Citation:
    """One clause of a rule, as results cite it.

    A `supporting` clause holds bookkeeping, and stands for no paragraph of the rule's text. `logic` is what
    the author wrote under `define`, `on` and `procedures`. `taken_over` is set if the clause was copied from
    the rule that this one is based on.
    """

    rule: str
    cite: str
    topic: str | None
    says: str
    source: str | None
    supporting: bool
    logic: "tuple[tuple[str, Logic], ...]" = field(default=(), compare=False)
    taken_over: TakenOver | None = field(default=None, compare=False)

    @property
    def label(self) -> str:
        """The citation with its topic, as results show it."""
        if self.topic:
            return f"{self.cite}, {self.topic}"
        return self.cite


@dataclass(frozen=True)
class Assumption:
    """Something that the filings do not state, with the reason why the encoding takes it to be true."""

    rule: str
    name: str
    reason: str


@dataclass(frozen=True)
class Site:
    """The definition, procedure, handler or property that something is written in, and its clause."""

    name: str
    clause: Citation


class Location(NamedTuple):
    """Where an operation is written: the part of the rule, and the exact stretch of its text."""

    site: Site
    span: Span
