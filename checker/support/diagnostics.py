"""Defines the errors that users see.

An error says what is wrong, points at the text that caused it, and suggests a fix:

    error: cannot add a percentage to a price
      my-rules/fee.yaml:16:12, in 12(a)
      16 |       fee: base + 10%
         |            ^^^^^^^^^^
      help: to add a share of an amount, write `amount + 10% * amount`

One such message is a `Diagnostic`. A `RuleproofError` is the exception that carries one or more of them, and
`Problems` collects them so that a single run can report every mistake in a file.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from .escaping import escape_controls

# Each kind must have an entry in docs/reference/errors.md, and a sample in tests/ that causes it.
ErrorKind = Literal[
    "file",
    "encoding",
    "yaml",
    "duplicate",
    "unknown-key",
    "missing",
    "shape",
    "format",
    "value",
    "syntax",
    "unknown-name",
    "type",
    "arguments",
    "inexact",
    "loop",
    "out-of-reach",
    "amendment",
    "no-rule",
    "no-version",
    "nothing-to-check",
    "requirement",
    "limit",
    "usage",
]

# When an error quotes a long line, it shows at most this many characters of the underlined text, and at most
# this many on each side of it.
_MAX_QUOTED_CHARACTERS = 120


@dataclass(frozen=True, eq=False)
class Source:
    """A source is the decoded text of a file, together with the file's name as the user would type it."""

    name: str
    text: str

    @cached_property
    def lines(self) -> list[str]:
        """Return the lines of the text, without their line breaks."""
        return self.text.split("\n")


@dataclass(frozen=True)
class Place:
    """A place is the text that an error points at: `length` characters on one line of a source.

    Lines and columns count from 1.
    """

    source: Source
    line: int
    column: int = 1
    length: int = 1

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    @property
    def line_text(self) -> str:
        """Return the whole line that this place is on, or an empty string if it is past the end of the file."""
        if self.line > len(self.source.lines):
            return ""
        return self.source.lines[self.line - 1]

    @property
    def underlined(self) -> str:
        """Return the text at this place, which is the part of the line that an error underlines."""
        start = self.column - 1
        return self.line_text[start : start + self.length]

    def quote(self) -> list[str]:
        """Return the two lines that show this place in an error message. A very long line is shortened.

        For example:

            16 |       fee: base + 10%
               |            ^^^^^^^^^^
        """
        start = self.column - 1
        underlined = self.underlined[:_MAX_QUOTED_CHARACTERS]
        before = self.line_text[:start]
        after = self.line_text[start + len(underlined) :]
        if len(before) > _MAX_QUOTED_CHARACTERS:
            before = "..." + before[-_MAX_QUOTED_CHARACTERS:]
        if len(after) > _MAX_QUOTED_CHARACTERS:
            after = after[:_MAX_QUOTED_CHARACTERS] + "..."

        # Escaping makes text longer, so it must be done before we measure where the carets go.
        before = _make_printable(before)
        underlined = _make_printable(underlined)
        after = _make_printable(after)

        margin = " " * len(str(self.line))
        indent = " " * len(before)
        carets = "^" * max(1, len(underlined))
        return [
            f"  {self.line} | {before}{underlined}{after}".rstrip(),
            f"  {margin} | {indent}{carets}",
        ]


def _make_printable(text: str) -> str:
    """Escape control characters and turn each tab into one space, so that carets line up under the text."""
    return escape_controls(text).replace("\t", " ")


def place_at(source: Source, offset: int, length: int = 1) -> Place:
    """Convert an offset in a source's text, counted from 0, to a place with a line and a column."""
    line = source.text.count("\n", 0, offset) + 1
    # On the first line there is no earlier line break. `rfind` then returns -1, so the line starts at 0.
    line_start = source.text.rfind("\n", 0, offset) + 1
    column = offset - line_start + 1
    return Place(source, line, column, length)


@dataclass(frozen=True)
class Diagnostic:
    """A diagnostic describes one thing that is wrong with the user's input.

    `message` says what is wrong, `place` says where, and `help` says what to do about it. If two places clash,
    as when a name is defined twice, `other` is the one that `place` clashes with. `clause` is the citation of the
    rule's clause that the mistake is in, such as "12(a)".
    """

    kind: ErrorKind
    message: str
    place: Place | None = None
    help: str | None = None
    other: Place | None = None
    clause: str | None = None

    def __str__(self) -> str:
        """Lay out the diagnostic as it is printed in a terminal."""
        lines = [f"error: {self.message}"]
        if self.place:
            if self.clause:
                lines.append(f"  {self.place}, in {self.clause}")
            else:
                lines.append(f"  {self.place}")
            lines.extend(self.place.quote())
        if self.other:
            lines.append(f"  and {self.other}")
            lines.extend(self.other.quote())
        if self.help:
            lines.append(f"  help: {self.help}")
        return escape_controls("\n".join(lines))


class RuleproofError(Exception):
    """The exception that is raised when ruleproof cannot do the work, usually because of a bad file, name or value.

    `diagnostics` holds each problem that was found, and `str()` gives all of them as they would be printed.
    """

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n\n".join(str(diagnostic) for diagnostic in self.diagnostics)


def error(
    kind: ErrorKind,
    message: str,
    place: Place | None = None,
    help: str | None = None,
    other: Place | None = None,
) -> RuleproofError:
    """Build an error with one diagnostic, for the caller to raise. `Diagnostic` explains the arguments."""
    return RuleproofError(Diagnostic(kind, message, place, help, other))


def type_error(
    message: str, help: str, place: Place | None = None, other: Place | None = None
) -> RuleproofError:
    """Build the error for a value of the wrong type.

    Unlike in `error`, `help` is required, because every type error must say what to write instead.
    """
    return error("type", message, place, help, other)


class Problems:
    """A collector of errors, which lets one run report all of them instead of stopping at the first.

    An instance is true if it holds any error. It is typically used like this:

        problems = Problems()
        for clause in clauses:
            with problems.gather():
                check(clause)
        problems.raise_any()
    """

    def __init__(self) -> None:
        self._diagnostics: dict[tuple[str, Place | None], Diagnostic] = {}

    def __bool__(self) -> bool:
        return bool(self._diagnostics)

    def add(self, problem: RuleproofError, clause: str | None = None) -> None:
        """Record an error's diagnostics, skipping any with the same message and place as an earlier one.

        `clause` is the citation of the part of the rule that is being checked, such as "12(a)". It is added to each
        diagnostic that does not have a clause yet.
        """
        for diagnostic in problem.diagnostics:
            if not diagnostic.clause:
                diagnostic = replace(diagnostic, clause=clause)
            message_and_place = (diagnostic.message, diagnostic.place)
            if message_and_place not in self._diagnostics:
                self._diagnostics[message_and_place] = diagnostic

    @contextmanager
    def gather(self, clause: str | None = None) -> Iterator[None]:
        """Catch and record a RuleproofError from the `with` block, so that the code after the block still runs.

        `clause` is the citation of the clause that the block checks, if any. It is shown with the error.
        """
        try:
            yield
        except RuleproofError as problem:
            self.add(problem, clause)

    def raise_any(self) -> None:
        """Raise one error with all the recorded diagnostics, in file order. Do nothing if there are none."""
        if self._diagnostics:
            diagnostics = sorted(self._diagnostics.values(), key=_get_file_position)
            raise RuleproofError(*diagnostics)


def _get_file_position(diagnostic: Diagnostic) -> tuple[str, int, int]:
    """Return a diagnostic's file name, line and column, for sorting. One that has no place sorts first."""
    place = diagnostic.place
    if place is None:
        return ("", 0, 0)
    return (place.source.name, place.line, place.column)


@contextmanager
def located(place: Place | None, subject: str | None = None) -> Iterator[None]:
    """Make an error that is raised in the `with` block point at this place in a file.

    `subject` is the name of the input or field that the block reads, and is put at the start of the message. An
    error that already points somewhere keeps both its place and its message.
    """
    try:
        yield
    except RuleproofError as problem:
        raise locate(problem, place, subject) from None


def locate(problem: RuleproofError, place: Place | None, subject: str | None = None) -> RuleproofError:
    """Return a copy of an error in which each diagnostic that had no place points at this one.

    Code that parses a single value does not know where the value came from, so its caller adds that here.
    `subject` is the name of the input or field. With the subject "size", the messages of those same diagnostics
    get the prefix "`size`: ".
    """
    prefix = f"`{subject}`: " if subject else ""
    diagnostics = []
    for diagnostic in problem.diagnostics:
        if diagnostic.place is None:
            diagnostic = replace(diagnostic, place=place, message=prefix + diagnostic.message)
        diagnostics.append(diagnostic)
    return RuleproofError(*diagnostics)


def warn(message: str) -> None:
    """Warn the user through Python's `warnings`. Control characters are escaped, as the text may quote a file."""
    warnings.warn(escape_controls(message), UserWarning, stacklevel=2)
