"""Finds the constants in a clause's logic, and tells whether one is a figure of the text."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..documents.figures import Figure
from ..language.syntax.parser import parse
from ..language.syntax.tree import Syntax
from ..language.values.literals import read_amount, read_date, read_time, split_date_and_time
from ..language.yaml.nodes import Node, Scalar, YamlList, YamlMapping
from ..language.yaml.rule_text import Clause, RuleText
from ..support.diagnostics import RuleproofError

_IN_DAYS = {"day": ("days", 1), "week": ("days", 7), "month": ("months", 1), "year": ("months", 12)}
_KINDS = {"quantity": "size", "number of days": "days", "number of months": "months"}


class ClauseConstant(NamedTuple):
    """A number, time or date in a clause. It is `assumed` if it is marked as an assumption."""

    text: str
    kind: str  # a figure's kind, or days, business days or months
    amount: Fraction
    assumed: bool

    @property
    def is_trivial(self) -> bool:
        """Whether it is a zero, or a bare one, which logic needs where words do not."""
        return not self.amount or (self.amount == 1 and self.kind == "number")

    def is_figure(self, figure: Figure) -> bool:
        """Whether the text's figure is this constant. A fraction such as one third may be written as `/ 3`."""
        kind, times = _IN_DAYS.get(figure.unit.split()[-1] if figure.unit else "", (figure.kind, 1))
        kind = "business days" if figure.unit == "business day" else kind
        if self.kind == "number":
            is_divisor = figure.bare and "." not in figure.text and figure.amount.denominator > 1
            return self.amount in (
                figure.amount,
                *((figure.amount.numerator, figure.amount.denominator) if is_divisor else ()),
            )
        if figure.bare or (figure.kind == "number" and not figure.unit):
            return self.amount == figure.amount or (
                self.kind == "percentage" and self.amount * 100 == figure.amount
            )
        return (self.kind, self.amount) == (kind, figure.amount * times)


def _literal(text: str, assumed: bool) -> Iterator[ClauseConstant]:
    if amount := read_amount(text):
        kind = _KINDS.get(amount.kind) or ("business days" if amount.kind.endswith(" days") else amount.kind)
        yield ClauseConstant(text, kind, abs(amount.value), assumed)
        return
    for part in (split_date_and_time(text) or (text,))[:2]:
        with suppress(RuleproofError):
            yield (
                ClauseConstant(part, "time", read_time(part), assumed)
                if ":" in part
                else ClauseConstant(part, "date", Fraction(read_date(part).toordinal()), assumed)
            )


def _syntax(scalar: Scalar) -> Syntax | None:
    for start in ("expression", "step", "block", "trigger", "declaration"):
        with suppress(RuleproofError):
            return parse(scalar, start)
    return None


class Logic(NamedTuple):
    """The constants in some logic, and the names that it uses."""

    constants: list[ClauseConstant]
    names: set[str]

    def _add_syntax(self, syntax: Syntax, assumed: bool) -> None:
        if syntax.kind == "LITERAL":
            self.constants.extend(_literal(syntax.text, assumed))
        elif syntax.kind == "NAME":
            self.names.add(syntax.text)
            if syntax.text == "first_business_day":  # a figure in words, though a function here
                self.constants.append(ClauseConstant(syntax.text, "business days", Fraction(1), assumed))
        for part in filter(None, syntax.parts):
            self._add_syntax(part, assumed or syntax.kind == "assuming")

    def add(self, node: Node, assumed: bool) -> None:
        """Adds an expression, a table or some steps. A row's assumption covers its condition, and a step's its list."""
        if isinstance(node, Scalar) and (syntax := _syntax(node)):
            self._add_syntax(syntax, assumed)
        elif isinstance(node, YamlList):
            assumed |= any(_kind_of(each) == "assume" for each in node.items)
            for each in node.items:
                self.add(each, assumed)
        elif isinstance(node, YamlMapping):
            for entry in node.entries.values():
                self.add(entry.key, assumed or _kind_of(entry.value) == "assuming")
                self.add(entry.value, assumed)


def _kind_of(node: Node) -> str | None:
    return syntax.kind if isinstance(node, Scalar) and (syntax := _syntax(node)) else None


def logic_of(clause: Clause) -> Logic:
    """Returns what a clause's own definitions, handlers and procedures have."""
    found, assumed = Logic([], set()), bool(clause.assuming)
    for entry in (*clause.definitions.values(), *clause.procedures.values(), *clause.handlers.values()):
        found.add(entry.value, assumed)
    for entry in clause.handlers.values():
        found.add(entry.key, assumed)
    return found


def constants_behind(clause: Clause, text: RuleText) -> list[ClauseConstant]:
    """Returns a clause's constants, with those of the inputs and the bookkeeping that it names."""
    shared = {
        name.partition("(")[0].strip(): entry
        for table in (
            *(text.sections[each] for each in ("inputs", "look_back", "timeline.state")),
            *(
                table
                for each in text.clauses
                if not each.cite
                for table in (each.definitions, each.procedures)
            ),
        )
        for name, entry in table.items()
    }
    found, seen = logic_of(clause), set[str]()
    while names := (found.names & shared.keys()) - seen:
        seen |= names
        for name in names:
            found.add(shared[name].value, False)
    return found.constants
