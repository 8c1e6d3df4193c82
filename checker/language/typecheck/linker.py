"""Finds the other rules that a rule uses, and merges their readings with its own.

A reading is a question that a rule's text leaves open. Its possible answers are called alternatives.
"""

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

# A function that takes the id of a used rule and returns its text. A rule is checked for a particular day,
# and the text comes from the version in force on that day.
Resolver = Callable[[str], RuleText]


class Linker:
    """Holds the symbol tables of a rule and of every rule that it uses, and the readings of them all.

    A reading is a question that a rule's text leaves open. The user picks its answer, or takes the default.
    """

    def __init__(self, resolve: Resolver, calendars: Calendars, problems: Problems) -> None:
        self._resolve = resolve
        self._calendars = calendars
        self._problems = problems
        # All the linked rules share this table, so that they agree on one spelling of an option such as `buy`.
        self._option_spellings: dict[str, str] = {}
        self._variable_by_rule_and_reading: dict[tuple[str, str], Expr] = {}

        self.tables_by_rule_id: dict[str, SymbolTable] = {}
        # These two are keyed by the name that a user types to answer the reading: `name`, or `RULE.name`.
        self.readings: dict[str, Reading] = {}
        self.reading_variables: dict[str, Expr] = {}

    def symbols_of(self, text: RuleText) -> SymbolTable:
        """Return a rule's symbol table. The first call for a rule builds the table and merges in its readings."""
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
        """Merge one rule's reading with the readings of the rules that were linked before it.

        Readings with the same name and the same default are merged into one, so that the user answers it once for
        all the rules. If this reading's default differs from the first default given for that name, it is kept separate
        under the name `RULE.name`. Record an error if the two readings have different alternatives.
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
            answer_type = Choice(tuple(reading.alternatives))
            answer_variable = variable(reading.name, "reading", answer_type, key=variable_key)
            self.reading_variables[public_name] = answer_variable
        self._variable_by_rule_and_reading[rule_id, reading.name] = self.reading_variables[public_name]
