"""The symbol table, which holds everything that one version of a rule declares. `symbol_reader.py` fills it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ....support.diagnostics import Place, Problems, error
from ....support.suggestions import suggest
from ...ir.expressions import Expr, const
from ...ir.rule import Reading
from ...ir.sites import Assumption, Citation, Site
from ...ir.types import NO_DEFAULT, Field, Raw, Record, Type
from ...lowering.calendars import Calendar, Calendars
from ...syntax.parser import parse
from ...syntax.tree import Syntax
from ...yaml.nodes import Entry, Scalar
from ...yaml.rule_text import DEFAULT_CALENDAR, DEFAULT_ZONE, Clause, RuleText
from .declarations import AlreadyReported, DeclarationReader


@dataclass(frozen=True, eq=False)
class Definition:
    """A definition or a procedure as it is written, before it is checked.

    `site` has its name and its clause, and `entry` is its YAML key and body. `assuming` holds the assumptions
    that its clause rests on.
    """

    site: Site
    parameters: tuple[str, ...]
    entry: Entry
    assuming: tuple[Assumption, ...]


@dataclass(frozen=True, eq=False)
class StateDeclaration:
    """A piece of a timeline's state, or a timer.

    State that is declared `per side` is kept once for each option of the input `side`. Then `per` is "side",
    and `copies` has a variable for each option. Other state has a single variable, under the key None.
    """

    type: Type
    initial: Raw
    per: str | None
    copies: dict[str | None, Expr]


class SymbolTable:
    """Everything that one version of a rule declares, by name."""

    def __init__(
        self, text: RuleText, calendars: Calendars, problems: Problems, spellings: dict[str, str]
    ) -> None:
        self.text = text
        self.problems = problems
        self.zone = text.time_zone or DEFAULT_ZONE
        self.declarations = DeclarationReader(text.sections["types"], problems, spellings)
        self._calendars = calendars

        # The tables from `inputs` to `procedures` share one namespace. `declaring_keys` has every name in it, with
        # the YAML key that declares the name. If a declaration has an error, its name is only in `declaring_keys`.
        self.declaring_keys: dict[str, Scalar] = {}
        self.inputs: dict[str, Expr] = {}
        self.readings: dict[str, Reading] = {}
        self.uses: dict[str, Scalar] = {}  # The id of each rule that this one uses, by its alias.
        self.state: dict[str, StateDeclaration] = {}
        self.timers: dict[str, StateDeclaration] = {}
        self.actions: dict[str, Record] = {}
        self.definitions: dict[str, Definition] = {}
        self.procedures: dict[str, Definition] = {}

        # Each of these has a namespace of its own.
        self.records: dict[str, Record] = {}
        self.assumptions: dict[str, Assumption] = {}
        self.events: dict[str, Record] = {}

        self.citations: dict[Clause, Citation] = {}
        # What is written outside any clause, such as a requirement, cites the rule as a whole.
        self.rule_citation = Citation(
            rule=text.id, cite=text.cite, topic=None, says=text.title, source=None, supporting=True
        )

    @contextmanager
    def collecting_errors(self, clause: str | None = None) -> Iterator[None]:
        """Record an error that is raised in the `with` block, and carry on after the block.

        This is how one run reports all of a rule's errors. `AlreadyReported` also ends the block, but records
        nothing. `clause` is the label of the clause being checked, which is shown with the error.
        """
        with suppress(AlreadyReported), self.problems.gather(clause):
            yield

    def parse(self, scalar: Scalar, start: str) -> Syntax:
        """Parse a piece of this rule's text. `start` is the grammar rule to parse it as, such as "expression".

        An option that this rule declares with a hyphen, such as `lock-only`, is read as one word, not a subtraction.
        """
        return parse(scalar, start, self.declarations.hyphenated_options)

    def calendar(self, word: str = "business") -> Calendar:
        """Return the calendar for the word before `days` in a phrase such as `5 business days`.

        - For "business", this is the calendar that the rule names, or the default calendar if it names none.
        - For "trading", it is the rule's calendar only if that has opening hours, and otherwise the default.
        - Any other word is itself the name of a calendar.
        """
        if word not in ("business", "trading"):
            return self._calendars.named(word)
        calendar_name = self.text.calendar
        if calendar_name is not None:
            rule_calendar = self._calendars.named(calendar_name.text, calendar_name.place)
            if word == "business" or rule_calendar.hours:
                return rule_calendar
        return self._calendars.named(DEFAULT_CALENDAR)

    def input_fields(self) -> tuple[Field, ...]:
        """Return the declaration of each input, leaving out those that have errors."""
        return tuple(field for field in self.declarations.inputs.values() if field is not None)

    def input_defaults(self) -> dict[str, Expr]:
        """Return a constant for the default of each input that has one, by the input's name."""
        defaults = {}
        for field in self.input_fields():
            if field.default is not NO_DEFAULT:
                defaults[field.name] = const(field.default, field.type)
        return defaults

    def require_assumption(self, name: str, place: Place) -> None:
        """Raise an error at this place unless the rule declares an assumption with this name."""
        if name not in self.text.sections["assumptions"]:
            help = suggest(name, self.assumptions) or "give its reason under `assumptions`"
            raise error("unknown-name", f"`{name}` is not an assumption", place, help)

    def find_assumptions(self, names: list[Scalar], clause: str | None = None) -> tuple[Assumption, ...]:
        """Return the assumptions that are named under an `assuming` key, and record an error for any unknown name."""
        assumptions = []
        for name in names:
            with self.collecting_errors(clause):
                self.require_assumption(name.text, name.place)
            if name.text in self.assumptions:  # Otherwise it has an error, which has been reported.
                assumptions.append(self.assumptions[name.text])
        return tuple(assumptions)

    def assumptions_of_version(self) -> tuple[Assumption, ...]:
        """Return the assumptions that every result of this version rests on.

        These are the ones under the rule's top-level `assuming`. One more is added if the rule copies ("takes over")
        clauses from another rule, called its model, and its own filings do not confirm them all. That assumption
        lists the unconfirmed clauses.
        """
        text = self.text
        assumptions = self.find_assumptions(text.assuming)
        unconfirmed_labels = []
        for clause in text.clauses:
            if clause.taken_over and not clause.taken_over.confirmed:
                unconfirmed_labels.append(clause.label(text.cite))
        if text.model is None or not unconfirmed_labels:
            return assumptions

        model = text.model.text
        model_name = " ".join(part for part in (model.venue, model.cite) if part)
        reason = (
            f"These clauses are taken over from {model_name}, and no filing of this rule confirms them: "
            f"{'; '.join(unconfirmed_labels)}."
        )
        return (*assumptions, Assumption(text.id, "taken_over", reason))
