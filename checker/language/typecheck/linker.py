"""Finds the other rules that a rule uses, and merges their readings with its own."""

from collections.abc import Callable
from dataclasses import replace

from ...support.diagnostics import Problems, error, located
from ..ir.expressions import Expr, variable
from ..ir.rule import Reading
from ..ir.types import Choice
from ..lowering.calendars import Calendars
from ..yaml.rule_text import RuleText
from .declarations.symbol_reader import read_symbols
from .declarations.symbols import SymbolTable

# Takes a rule's id, and returns its text as in force on the day for which the rule that uses it is checked.
Resolver = Callable[[str], RuleText]


class Linker:
    """Holds the symbol tables of a rule and of every rule that it uses, and the readings of them all.

    A reading is a question that a rule's text leaves open. The user picks its answer, or takes the default.
    """

    def __init__(self, resolve: Resolver, calendars: Calendars, problems: Problems) -> None:
        self._resolve = resolve
        self._calendars = calendars
        self._problems = problems
        self._option_spellings: dict[str, str] = {}
        self._variable_by_rule_and_reading: dict[tuple[str, str], Expr] = {}

        self.tables_by_rule_id: dict[str, SymbolTable] = {}
        # These two are keyed by the name that a user gives to choose an answer.
        self.readings: dict[str, Reading] = {}
        self.reading_variables: dict[str, Expr] = {}

    def symbols_of(self, text: RuleText) -> SymbolTable:
        """Return a rule's symbol table, building it the first time that it is needed."""
        if text.id not in self.tables_by_rule_id:
            symbols = read_symbols(text, self._calendars, self._problems, self._option_spellings)
            self.tables_by_rule_id[text.id] = symbols
            for reading in symbols.readings.values():
                self._add_reading(symbols, reading)
        return self.tables_by_rule_id[text.id]

    def find_used_rule(self, symbols: SymbolTable, alias: str) -> SymbolTable:
        """Return the symbol table of the rule that has this alias in the `uses` section of `symbols`."""
        rule_id = symbols.uses[alias]
        with located(rule_id.place):
            return self.symbols_of(self._resolve(rule_id.text))

    def reading_variable(self, symbols: SymbolTable, reading_name: str) -> Expr:
        """Return the variable that holds the chosen answer to one of a rule's readings."""
        return self._variable_by_rule_and_reading[symbols.text.id, reading_name]

    def _add_reading(self, symbols: SymbolTable, reading: Reading) -> None:
        """Merge one rule's reading with those of the rules that were linked before it.

        Rules share a reading that has the same name in each, so that one answer applies to them all. If a used
        rule has a different default, its reading is kept separate under the name `RULE.name`.
        """
        rule_id = symbols.text.id
        first_reading = self.readings.setdefault(reading.name, reading)
        if first_reading.alternatives.keys() != reading.alternatives.keys():
            message = f"two rules have a reading named `{reading.name}`, but with different alternatives"
            place = symbols.declaring_keys[reading.name].place
            self._problems.add(error("duplicate", message, place, "rename one of the two readings"))

        if first_reading.default == reading.default:
            public_name = reading.name
            variable_key = None
        else:
            public_name = f"{rule_id}.{reading.name}"
            variable_key = rule_id
            self.readings[public_name] = replace(reading, name=public_name)

        if public_name not in self.reading_variables:
            answers = Choice(tuple(reading.alternatives))
            self.reading_variables[public_name] = variable(reading.name, "reading", answers, variable_key)
        self._variable_by_rule_and_reading[rule_id, reading.name] = self.reading_variables[public_name]
