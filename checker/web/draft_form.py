"""An amendment as its form holds it: each clause edited in place or as YAML, and the file that they make."""

import datetime
import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from ..language.syntax.parser import parse
from ..language.syntax.tree import Syntax
from ..language.yaml.nodes import Node, Scalar, YamlMapping
from ..language.yaml.rule_text import UNKNOWN_DATE, Clause
from ..language.yaml_writer import format_entry, format_text
from ..rulebook.versions import TODAY, Version, parse_day, text_of_version
from ..support.diagnostics import Diagnostic, RuleproofError, error
from ..support.encodings import plain_spaces
from .forms import Form

_INDENT = "  "


class FileLine(NamedTuple):
    """A line of the amendment's file, with the form's cell that it comes from, where its errors are shown.

    A row of a table comes from two cells. Its first `key_width` characters come from `key_cell`.
    """

    text: str
    cell: str = ""
    key_cell: str = ""
    key_width: int = 0

    def with_prefix(self, prefix: str) -> "FileLine":
        """Return the line with indentation or a list's dash in front of it."""
        return self._replace(text=prefix + self.text, key_width=len(prefix) + self.key_width)


class Piece(NamedTuple):
    """Some of an expression. It is a figure that can be changed if it has a `cell`."""

    text: str
    cell: str = ""


class TierRow(NamedTuple):
    """A row of a table. Its cells are named `prefix.when` and `prefix.then`."""

    prefix: str
    when: str
    then: str

    def line(self) -> FileLine:
        """Return the row as a line of YAML."""
        condition = _tidy(self.when)
        return FileLine(
            text=format_entry(condition, _tidy(self.then)),
            cell=f"{self.prefix}.then",
            key_cell=f"{self.prefix}.when",
            key_width=len(format_entry(condition)),
        )


@dataclass
class Editable:
    """Logic under one name or key. It is an expression in `pieces`, a table of `rows`, or else has `parts`."""

    name: str | None  # None for an item of a list
    cell: str
    pieces: list[Piece] = field(default_factory=list)
    rows: list[TierRow] | None = None
    parts: list["Editable"] = field(default_factory=list)
    is_list: bool = False

    @property
    def has_cells(self) -> bool:
        """Whether any of it can be changed in place."""
        return (
            self.rows is not None or any(p.cell for p in self.pieces) or any(p.has_cells for p in self.parts)
        )

    def lines(self) -> Iterator[FileLine]:
        """Yield the logic as lines of YAML. The first line is not indented."""
        head = "-" if self.name is None else format_entry(_tidy(self.name))
        if self.pieces:
            yield self._expression_line(head)
            return
        if self.is_list and not self.parts:
            yield FileLine(f"{head} []", self.cell)
            return

        yield FileLine(head, self.cell)
        for row in self.rows or ():
            if row.when or row.then:
                yield row.line().with_prefix(_INDENT)
        for part in self.parts:
            for line in part.lines():
                yield line.with_prefix(_INDENT)

    def _expression_line(self, head: str) -> FileLine:
        """Return the line for an expression. If just one figure can be edited, errors are shown at that figure."""
        expression = "".join(piece.text for piece in self.pieces)
        figure_cells = [piece.cell for piece in self.pieces if piece.cell]
        cell = figure_cells[0] if len(figure_cells) == 1 else self.cell
        return FileLine(f"{head} {format_text(_tidy(expression))}", cell)


def _tidy(text: str) -> str:
    """Remove outer spaces from a cell's text, and make plain any unusual spaces that were pasted into it."""
    return plain_spaces(text).strip()


def _assuming_line(assumptions: Iterable[Scalar], cell: str = "") -> FileLine:
    """Return the line that lists the assumptions of a clause or of a whole rule."""
    names = [assumption.text for assumption in assumptions]
    return FileLine(format_entry("assuming", names), cell)


def _one_line(text: str) -> str:
    return re.sub(r"\s*\n\s*", " ", text.strip())


def _literals(syntax: Syntax) -> Iterator[Syntax]:
    yield from [syntax] if syntax.kind == "LITERAL" else ()
    for part in filter(None, syntax.parts):
        yield from _literals(part)


def _pieces(node: Scalar, cell: str, texts: dict[str, str]) -> list[Piece]:
    figures = list[Syntax]()
    for start in ("expression", "step"):
        with suppress(RuleproofError):
            figures = figures or sorted(_literals(parse(node, start)), key=lambda each: each.start)
    pieces, past = list[Piece](), 0
    for at, figure in enumerate(figures):
        own = f"{cell}.figure{at}"
        pieces += [
            Piece(node.text[past : figure.start]),
            Piece(texts.get(own, node.text[figure.start : figure.end]), own),
        ]
        past = figure.end
    return [
        each._replace(text=re.sub(r"\s*\n\s*", " ", each.text)) for each in (*pieces, Piece(node.text[past:]))
    ]


def _editable(name: str | None, node: Node, cell: str, form: Form | None, is_logic: bool) -> Editable:
    """`is_logic` is whether a mapping of plain values here is a table."""
    if isinstance(node, Scalar):
        return Editable(name, cell, _pieces(node, cell, form.texts if form else {}))
    if not isinstance(node, YamlMapping):
        items = [_editable(None, each, f"{cell}.{at}", form, False) for at, each in enumerate(node.items)]
        return Editable(name, cell, parts=items, is_list=True)
    plain = {key: each.value.text for key, each in node.entries.items() if isinstance(each.value, Scalar)}
    if is_logic and len(plain) == len(node.entries):
        rows = [{"when": when, "then": then} for when, then in plain.items()]
        rows = form.rows(f"{cell}.row") if form and f"{cell}.table" in form.texts else rows
        cells = [(_one_line(row.get("when", "")), _one_line(row.get("then", ""))) for row in rows]
        return Editable(
            name, cell, rows=[TierRow(f"{cell}.row.{at}", *each) for at, each in enumerate(cells)]
        )
    entries = enumerate(node.entries.items())
    return Editable(
        name, cell, parts=[_editable(k, e.value, f"{cell}.{at}", form, is_logic) for at, (k, e) in entries]
    )


class ClauseForm:
    """One clause. `yaml` is its text if it is being edited as YAML, and otherwise None."""

    def __init__(self, clause: Clause, label: str, cell: str, form: Form | None) -> None:
        self.clause, self.label, self.cell = clause, label, cell
        form = None if form and form["reset"] == cell else form
        self.says = _one_line(form.texts.get(f"{cell}.says", clause.says) if form else clause.says)
        tables = {"define": clause.definitions, "on": clause.handlers, "procedures": clause.procedures}
        self.sections = {
            key: [
                _editable(name, entry.value, f"{cell}.{key}.{at}", form, key == "define")
                for at, (name, entry) in enumerate(table.items())
            ]
            for key, table in tables.items()
            if table
        }
        self.yaml = form.texts.get(f"{cell}.yaml") if form else None
        if form and form["as_yaml"] == cell and self.yaml is None:
            self.yaml = "\n".join(each.text for each in self.lines())
        self.is_changed = bool(form) and self._written() != ClauseForm(clause, label, cell, None)._written()

    def _written(self) -> list[str]:
        return [each.text.rstrip() for each in self.lines() if each.text.strip()]

    def lines(self) -> Iterator[FileLine]:
        """Yield the clause as lines of YAML. Its `from` is left out, because new words are not that filing's."""
        if self.yaml is not None:
            for line in self.yaml.strip("\n").split("\n"):
                yield FileLine(line, f"{self.cell}.yaml")
            return

        if self.clause.cite:
            yield FileLine(format_entry("cite", self.clause.cite), self.cell)
        if self.clause.topic:
            yield FileLine(format_entry("topic", self.clause.topic), self.cell)
        yield FileLine(format_entry("says", _tidy(self.says)), f"{self.cell}.says")
        if self.clause.assuming:
            yield _assuming_line(self.clause.assuming, self.cell)
        for key, parts in self.sections.items():
            yield from Editable(key, self.cell, parts=parts).lines()


def _digest(base: Version) -> str:
    """Stands for the clauses that a form's cells were made from. Cells are matched to clauses by position."""
    forms = (ClauseForm(each, "", "", None) for each in text_of_version(base).clauses)
    return hashlib.sha256(ascii([line.text for each in forms for line in each.lines()]).encode()).hexdigest()


class DraftForm:
    """An amendment to one version."""

    def __init__(self, base: Version, form: Form) -> None:
        self.base, self._text = base, text_of_version(base)
        earliest = min(base.first_day or datetime.date.min, datetime.date(9998, 12, 31)) + datetime.timedelta(
            days=1
        )
        self.effective = form.texts.get("effective", str(max(earliest, parse_day(TODAY, base))))
        self.amends, self.more = str(base.effective or UNKNOWN_DATE), form.texts.get("more", "")
        self.clauses = [
            ClauseForm(each, each.label(base.cite), f"clause{at}", form)
            for at, each in enumerate(self._text.clauses)
        ]
        self.digest = _digest(base)
        if form["digest"] not in ("", self.digest):
            help = "note your edits, which are still on this page, and load it again"
            raise error("usage", f"the files of {base.id} have changed since this draft was begun", help=help)
        self._lines = list(self._file_lines())
        self.text = "".join(each.text.rstrip() + "\n" for each in self._lines)

    @property
    def is_changed(self) -> bool:
        """Whether it amends anything."""
        return bool(self.more.strip()) or any(each.is_changed for each in self.clauses)

    def _file_lines(self) -> Iterator[FileLine]:
        """Yield the lines of the amendment: its heading, the changed clauses, and any other YAML typed in."""
        yield FileLine("format: 1")
        yield FileLine(format_entry("rule", self.base.id))
        yield FileLine(format_entry("amends", self.amends))
        yield FileLine(format_entry("effective", _tidy(self.effective)), "effective")
        user_gave_assumptions = re.search("^assuming:", self.more, re.MULTILINE)
        if self._text.assuming and not user_gave_assumptions:
            yield _assuming_line(self._text.assuming)

        changed_clauses = [clause for clause in self.clauses if clause.is_changed]
        if changed_clauses:
            yield FileLine("")
            yield FileLine("replace:")
        for clause in changed_clauses:
            first_line, *other_lines = clause.lines()
            yield first_line.with_prefix("  - ")
            for line in other_lines:
                yield line.with_prefix("    ")

        if self.more.strip():
            yield FileLine("", "more")
            for text in self.more.rstrip().split("\n"):
                yield FileLine(text, "more")

    def by_cell(self, problem: RuleproofError, file: str) -> dict[str, list[Diagnostic]]:
        """Returns the errors by the cell that each is in. Those of other files are under no name."""
        found = defaultdict[str, list[Diagnostic]](list)
        for each in problem.diagnostics:
            places = [at for at in (each.place, each.other) if at and at.source.name == file]
            line = self._lines[min(places[0].line, len(self._lines)) - 1] if places else FileLine("")
            in_key = line.key_cell and places[0].column <= line.key_width
            found[line.key_cell if in_key else line.cell].append(each)
        return found
