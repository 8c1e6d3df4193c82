"""Collects everything that a version declares, by name."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ...support.diagnostics import Problems, error
from ...support.suggestions import suggest
from ..ir.expressions import Expr, variable
from ..ir.rule import Reading
from ..ir.sites import Assumption, Citation, Logic, Site
from ..ir.types import CLOCK, NO_DEFAULT, Choice, ListOf, Maybe, Raw, Record, Type
from ..lowering.calendars import Calendar, Calendars
from ..syntax.parser import parse
from ..syntax.tree import Syntax
from ..yaml import schema
from ..yaml.nodes import Entry, Mapping, Node, Scalar
from ..yaml.rule_text import DEFAULT_CALENDAR, DEFAULT_ZONE, Clause, RuleText
from ..yaml.schema import CheckedMapping, as_scalar, as_text
from .declarations import AlreadyReported, DeclarationReader, read_name
from .named_outcomes import outcome_words

_CLAUSE_KEYS = ("cite", "topic", "says", "from", "assuming", "define", "procedures")
_TAKEN = {"events": ("at", "event", "expect"), "actions": ("at", "action", "cite")}


@dataclass(frozen=True, eq=False)
class Definition:
    """A definition or a procedure as written, before it is checked."""

    site: Site
    parameters: tuple[str, ...]
    entry: Entry
    assuming: tuple[Assumption, ...]


@dataclass(frozen=True, eq=False)
class StateDeclaration:
    """A piece of state or a timer: one variable, or one for each choice of the input `per`."""

    type: Type
    initial: Raw
    per: str | None
    copies: dict[str | None, Expr]


def _logic(node: Node) -> Logic:
    if isinstance(node, Scalar):
        return " ".join(node.text.split())
    if isinstance(node, Mapping):
        return {key: _logic(entry.value) for key, entry in node.entries.items()}
    return [_logic(item) for item in node.items]


class SymbolTable:
    """Everything that one version declares.

    A name in `keys` and in no other table has a faulty declaration, whose error is noted.
    """

    def __init__(
        self, text: RuleText, calendars: Calendars, problems: Problems, spellings: dict[str, str]
    ) -> None:
        self.text, self.problems, self._calendars = text, problems, calendars
        self.zone = text.time_zone or DEFAULT_ZONE
        self.keys: dict[str, Scalar] = {}
        self.declarer = DeclarationReader(text.sections["types"], problems, spellings)
        self.records: dict[str, Record] = {}
        self.inputs: dict[str, Expr] = {}
        self.readings: dict[str, Reading] = {}
        self.assumptions: dict[str, Assumption] = {}
        self.uses: dict[str, Scalar] = {}
        self.state: dict[str, StateDeclaration] = {}
        self.timers: dict[str, StateDeclaration] = {}
        self.events: dict[str, Record] = {}
        self.actions: dict[str, Record] = {}
        self.definitions: dict[str, Definition] = {}
        self.procedures: dict[str, Definition] = {}
        self.citations: dict[Clause, Citation] = {}
        self.whole = Citation(text.id, text.cite, None, text.title, None, supporting=True)
        for section, read in (
            ("assumptions", self._assumption),
            ("types", self._type),
            ("inputs", self._input),
            ("readings", self._reading),
            ("uses", self._use),
            ("timeline.state", self._state),
            ("timeline.timers", self._timer),
            ("timeline.events", self._event),
            ("timeline.actions", self._action),
        ):
            for entry in text.sections[section].values():
                with self.collecting_errors():
                    read(entry)
        for clause in text.clauses:
            self._clause(clause)
        with self.collecting_errors():
            self.calendar()
        self._declare_outcomes()

    def calendar(self, word: str = "business") -> Calendar:
        """Returns the calendar of `N word days`.

        Business days are those of the rule's calendar. So are trading days, if that has hours.
        """
        if word not in ("business", "trading"):
            return self._calendars.named(word)
        written = self.text.calendar
        own = self._calendars.named(written.text, written.place) if written else None
        return own if own and (own.hours or word == "business") else self._calendars.named(DEFAULT_CALENDAR)

    def parse(self, scalar: Scalar, start: str) -> Syntax:
        """Parses text of this rule, in which a hyphenated option is one word."""
        return parse(scalar, start, self.declarer.hyphenated)

    def _declare_outcomes(self) -> None:
        """A definition that chooses among new words declares them, as if they were the options of a type."""
        fields = [name for record in (*self.events.values(), *self.records.values()) for name in record.names]
        for written in self.definitions.values():
            values = [*self.keys, *written.parameters, *fields]
            if words := outcome_words(written.entry.value, values, self.declarer.choices):
                self.declarer.declared.append(self.declarer.choice(words, written.entry.value))

    @contextmanager
    def collecting_errors(self, clause: str | None = None) -> Iterator[None]:
        """Notes an error raised in the block, and carries on after it."""
        with suppress(AlreadyReported), self.problems.gather(clause):
            yield

    def assumed(self, written: list[Scalar], clause: str | None = None) -> tuple[Assumption, ...]:
        """Returns the assumptions that these names refer to."""
        found = []
        for scalar in written:
            with self.collecting_errors(clause):
                if scalar.text not in self.text.sections["assumptions"]:
                    help = suggest(scalar.text, self.assumptions) or "give its reason under `assumptions`"
                    raise error("unknown-name", f"`{scalar.text}` is not an assumption", scalar.place, help)
                if scalar.text in self.assumptions:
                    found.append(self.assumptions[scalar.text])
        return tuple(found)

    def assumptions_of_version(self) -> tuple[Assumption, ...]:
        """Returns the assumptions that every result rests on. Clauses taken over unconfirmed make one more."""
        text, found = self.text, self.assumed(self.text.assuming)
        assumed = [each for each in text.clauses if each.taken_over and not each.taken_over.confirmed]
        if not text.model or not assumed:
            return found
        model = " ".join(filter(None, (text.model.text.venue, text.model.text.cite)))
        reason = f"These clauses are taken over from {model}, and no filing of this rule confirms them: "
        return (
            *found,
            Assumption(text.id, "taken_over", reason + "; ".join(c.label(text.cite) for c in assumed) + "."),
        )

    def _declare(self, key: Scalar, name: str | None = None) -> str:
        name = read_name(Scalar(key.source, key.start, key.end, name or key.text, key.quoted))
        if name in self.keys:
            first = self.keys[name].place
            raise error("duplicate", f"`{name}` is declared twice", key.place, "rename one of them", first)
        self.keys[name] = key
        return name

    def _assumption(self, entry: Entry) -> None:
        name = read_name(entry.key)
        self.assumptions[name] = Assumption(
            self.text.id, name, as_text(entry.value, "an assumption's reason")
        )

    def _type(self, entry: Entry) -> None:
        if isinstance(declared := self.declarer.named_type(entry.key.text), Record):
            self.records[entry.key.text] = declared

    def _input(self, entry: Entry) -> None:
        name = self._declare(entry.key)
        self.declarer.inputs[name] = None
        field = self.declarer.inputs[name] = self.declarer.field(entry)
        self.inputs[name] = variable(name, "input", field.type)

    def _reading(self, entry: Entry) -> None:
        name = self._declare(entry.key)
        part = CheckedMapping(entry.value, schema.READING, self.problems)
        entries = part.section("alternatives").values()
        if "default" not in part or "alternatives" not in part:
            raise AlreadyReported
        if len(entries) < 2:
            raise error("missing", "a reading needs two alternatives or more", part["alternatives"].place)
        choice = self.declarer.choice([read_name(each.key) for each in entries], part["alternatives"])
        meanings = [as_text(each.value, "an alternative's meaning") for each in entries]
        written = as_scalar(part["default"], "`default`")
        if not (default := choice.find(written.text)):
            help = suggest(written.text, choice.options)
            raise error("unknown-name", f"`{written.text}` is not an alternative", written.place, help)
        alternatives = dict(zip(choice.options, meanings, strict=True))
        self.readings[name] = Reading(name, part.text("question") or "", alternatives, default)

    def _use(self, entry: Entry) -> None:
        name = self._declare(entry.key)
        self.uses[name] = as_scalar(entry.value, "the id of a rule")

    def _state(self, entry: Entry) -> None:
        name = self._declare(entry.key)
        declared = self.declarer.declare(entry.value, name, ("initially", "per"))
        initial = declared.start
        if initial is NO_DEFAULT:
            if not isinstance(declared.type, Maybe | ListOf):
                help = "add `initially` and a value, or make it `optional`"
                raise error("missing", f"`{name}` has no value to start with", entry.value.place, help)
            initial = () if isinstance(declared.type, ListOf) else None
        copies = {key: variable(name, "state", declared.type, key) for key in self._per(declared.per, entry)}
        self.state[name] = StateDeclaration(declared.type, initial, declared.per, copies)

    def _timer(self, entry: Entry) -> None:
        name = self._declare(entry.key)
        words = as_scalar(entry.value, f"`{name}`").text.split()
        if words[:1] != ["timer"] or (len(words) > 1 and (len(words) != 3 or words[1] != "per")):
            raise error(
                "syntax", "this is not a timer", entry.value.place, "write `timer` or `timer per side`"
            )
        per = words[2] if len(words) > 1 else None
        copies = {key: variable(name, "timer", Maybe(CLOCK), key) for key in self._per(per, entry)}
        self.timers[name] = StateDeclaration(Maybe(CLOCK), None, per, copies)

    def _per(self, per: str | None, entry: Entry) -> tuple[str | None, ...]:
        if per is None:
            return (None,)
        choices = {name: each.type for name, each in self.inputs.items() if isinstance(each.type, Choice)}
        if per not in choices:
            message = f"`{per}` is not an input with choices"
            raise error("unknown-name", message, entry.value.place, suggest(per, choices))
        return choices[per].options

    def _event(self, entry: Entry) -> None:
        name = read_name(entry.key)
        if name == "wait" or name in self.timers:
            raise error("duplicate", f"`{name}` is built in, or a timer", entry.key.place, "rename the event")
        self.events[name] = self._message(entry, "events")

    def _action(self, entry: Entry) -> None:
        name = self._declare(entry.key)
        self.actions[name] = self._message(entry, "actions")

    def _message(self, entry: Entry, section: str) -> Record:
        for name, field in schema.as_mapping(entry.value, f"`{entry.key.text}`").entries.items():
            if name in _TAKEN[section]:
                raise error("duplicate", f"all {section} have `{name}` already", field.key.place, "rename it")
        return self.declarer.record(entry.key.text, entry.value)

    def _clause(self, clause: Clause) -> None:
        cite = clause.cite or self.text.cite
        parts = {"": clause.definitions, "on ": clause.handlers, "to ": clause.procedures}
        logic = tuple(
            (word + name, _logic(e.value)) for word, entries in parts.items() for name, e in entries.items()
        )
        citation = Citation(
            self.text.id,
            cite,
            clause.topic,
            clause.says,
            clause.source,
            not clause.cite,
            logic,
            clause.taken_over,
        )
        twin = next((other for other, known in self.citations.items() if known.label == citation.label), None)
        if twin:
            message, help = f"two clauses are cited as {citation.label}", "tell them apart with `topic`"
            self.problems.add(error("duplicate", message, clause.node.place, help, twin.node.place))
        self.citations[clause] = citation
        assuming = self.assumed(clause.assuming, citation.label)
        for entries, table in ((clause.definitions, self.definitions), (clause.procedures, self.procedures)):
            for entry in entries.values():
                with self.collecting_errors(citation.label):
                    if entry.key.text in _CLAUSE_KEYS:
                        raise schema.unknown_key(entry.key, "a name to define", ())
                    head, *rest = parse(entry.key, "signature").parts
                    name = self._declare(entry.key, head.text)
                    parameters = tuple(part.text for part in rest if part)
                    if len(set(parameters)) < len(parameters):
                        raise error("duplicate", "a parameter is given twice", entry.key.place)
                    table[name] = Definition(Site(name, citation), parameters, entry, assuming)
