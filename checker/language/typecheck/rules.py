"""Type-checks one whole version of a rule, and builds its typed form. This is the way into the type checker.

An error does not stop the check. It is recorded, and the check goes on to the next part of the rule, so that
one run reports every error.
"""

import math
import sys
from collections.abc import Iterable

from ...support import limits
from ...support.diagnostics import Place, Problems, error, type_error
from ...support.suggestions import suggest
from ..ir.expressions import Expr
from ..ir.rule import FINDINGS, Acknowledgement, TypedRule
from ..ir.types import Choice, Numeric, Type, scalar_types
from ..lowering.calendars import Calendars
from ..lowering.units import is_product
from ..syntax.tree import Span
from ..values.parsing import read_value
from ..yaml import schema
from ..yaml.nodes import Entry, Scalar
from ..yaml.rule_text import RuleText
from ..yaml.schema import CheckedMapping
from .audit_keys import check_audit_settings, check_look_back, check_must_hold
from .checker import TypeChecker
from .claims import check_input_properties, check_requirements, reads_state
from .declarations.symbols import Definition, SymbolTable
from .expressions.expressions import TooLarge
from .linker import Linker, Resolver
from .scope import InputBindings
from .timelines.timelines import check_timeline, report_steps_without_timeline

# The checker is recursive. This many Python calls are allowed for each level of nesting in a rule.
_FRAMES_PER_LEVEL = 25


def check_rule(
    text: RuleText, resolve: Resolver, calendars: Calendars, problems: Problems
) -> TypedRule | None:
    """Type-check one version of a rule, recording its errors in `problems`.

    Return None if the rule is too large to check. If any error was recorded, the typed rule is incomplete and
    must not be used. `resolve` finds the other rules that this one uses.
    """
    frames_needed = limits.RULE_DEPTH * _FRAMES_PER_LEVEL
    sys.setrecursionlimit(max(sys.getrecursionlimit(), frames_needed))
    try:
        checker = TypeChecker(text, resolve, calendars, problems)
        return checker.times.finish_rule(_build_typed_rule(checker))
    except TooLarge as too_large:
        problems.add(too_large.problem)
        return None
    except RecursionError:
        # A table inside a table takes Python calls but does not count as a level, so the stack can run out first.
        help = "use fewer levels of definitions and tables"
        problems.add(error("limit", "the rule is nested too deeply to check", text.place_of("rule"), help))
        return None


def _build_typed_rule(checker: TypeChecker) -> TypedRule:
    """Check each part of the rule in turn, and put the results together."""
    symbols = checker.symbols
    inputs = InputBindings(symbols, symbols.inputs)
    _link_used_rules(checker)
    definitions = _expand_plain_definitions(checker, inputs)
    requirements = check_requirements(checker, inputs)
    properties = check_input_properties(checker, inputs)

    timeline = None
    if symbols.text.has_timeline:
        timeline = check_timeline(checker, requirements, properties)
    else:
        report_steps_without_timeline(symbols)

    _check_uncalled_definitions(checker, inputs)
    _report_too_many_readings(checker)
    _report_nothing_to_decide(symbols)
    outputs = _check_outputs(symbols, definitions)
    return TypedRule(
        id=symbols.text.id,
        effective=symbols.text.effective,
        clauses=tuple(symbols.citations.values()),
        fields=symbols.input_fields(),
        inputs=symbols.inputs,
        readings=checker.linker.readings,
        reading_variables=checker.linker.reading_variables,
        definitions={name: expr for name, expr in definitions.items() if not reads_state(expr)},
        outputs=outputs,
        must_hold=check_must_hold(symbols, outputs),
        look_back=check_look_back(symbols),
        audit=check_audit_settings(symbols, outputs),
        requirements=requirements,
        properties=properties,
        assumptions=symbols.assumptions_of_version(),
        acknowledged=_read_acknowledgements(symbols),
        declared=_locate_declarations(symbols),
        timeline=timeline,
        choices=_list_declared_choices(checker.linker),
    )


def _link_used_rules(checker: TypeChecker) -> None:
    """Load every rule under `uses`, so that a wrong id is reported even if nothing refers to that rule."""
    symbols = checker.symbols
    for alias in symbols.uses:
        with symbols.collecting_errors():
            checker.linker.find_used_rule(symbols, alias)


def _expand_plain_definitions(checker: TypeChecker, inputs: InputBindings) -> dict[str, Expr]:
    """Check each definition that has no parameters, and return by name those that have no error.

    A definition with parameters is checked where it is called, since the call gives the parameters their types.
    """
    symbols = checker.symbols
    expansions = {}
    for name, definition in symbols.definitions.items():
        if not definition.parameters:
            with symbols.collecting_errors(definition.site.clause.label):
                expansions[name] = checker.references.expander.expand_definition(definition, inputs)
    return expansions


def _check_uncalled_definitions(checker: TypeChecker, inputs: InputBindings) -> None:
    """Check the definitions that nothing calls. Their arguments are unknown, but a misspelled name is still found."""
    symbols = checker.symbols
    expander = checker.references.expander
    for definition in symbols.definitions.values():
        if definition not in expander.reached:
            unknown_arguments = (None,) * len(definition.parameters)
            with symbols.collecting_errors(definition.site.clause.label):
                expander.expand_definition(definition, inputs, unknown_arguments)


def _report_too_many_readings(checker: TypeChecker) -> None:
    """Record an error if the answers to the rule's readings can be combined in more ways than the limit allows."""
    combinations = math.prod(len(reading.alternatives) for reading in checker.linker.readings.values())
    if combinations > limits.READING_COMBINATIONS:
        symbols = checker.symbols
        message = f"the readings combine in more than {limits.READING_COMBINATIONS:,} ways"
        help = "use fewer readings, or give them fewer alternatives"
        symbols.problems.add(error("limit", message, symbols.text.place_of("readings"), help))


def _report_nothing_to_decide(symbols: SymbolTable) -> None:
    """Record an error if the rule has neither outputs nor a timeline, unless another error may be the cause."""
    text = symbols.text
    if text.outputs or text.has_timeline or symbols.problems:
        return
    help = "list the definitions that are the rule's answer, as in `outputs: [name, ...]`"
    symbols.problems.add(
        error("missing", "a rule needs `outputs` or a `timeline`", text.place_of("rule"), help)
    )


def _check_outputs(symbols: SymbolTable, expansions: dict[str, Expr]) -> dict[str, Expr]:
    """Return the expression of each name under `outputs`, given the expanded definitions that have no parameters."""
    outputs = {}
    for output in symbols.text.outputs or ():
        with symbols.collecting_errors():
            name = output.text
            definition = _find_output_definition(symbols, output)
            if name not in expansions:
                continue  # The definition has an error of its own, which has been reported.
            if reads_state(expansions[name]):
                message = f"the output `{name}` depends on the timeline's state"
                help = "an output can depend only on the inputs, so change it or take it out of `outputs`"
                raise error("out-of-reach", message, output.place, help)
            _require_output_type(name, expansions[name].type, definition.entry.key.place)
            outputs[name] = expansions[name]
    return outputs


def _find_output_definition(symbols: SymbolTable, output: Scalar) -> Definition:
    """Return the definition that an output names, or raise an error if there is none or it has parameters."""
    name = output.text
    definition = symbols.definitions.get(name)
    if definition is None:
        message = f"`{name}` is not a definition"
    elif definition.parameters:
        message = f"`{name}` has parameters, so it cannot be an output"
    else:
        return definition

    possible_outputs = [known.site.name for known in symbols.definitions.values() if not known.parameters]
    raise error("unknown-name", message, output.place, suggest(name, possible_outputs))


def _require_output_type(name: str, output_type: Type, place: Place) -> None:
    """Raise an error if an output holds a number that makes no sense as an answer.

    One such number is a product like a price times a price. Another is a quantity that may not be whole, unless
    it is the exact result of a division.
    """
    for value_type in scalar_types(output_type):
        if not isinstance(value_type, Numeric):
            continue
        if is_product(value_type):
            message = f"`{name}` is {value_type}, which cannot be an output"
            raise type_error(message, "divide it by one of the two amounts, or add them instead", place)
        has_whole_steps = value_type.grain.denominator == 1
        if value_type.kind.startswith("quantity") and not has_whole_steps and not value_type.ratio:
            help = "say how to round it, as in `round ... down to 1`"
            raise error("inexact", f"the quantity `{name}` might not be a whole number", place, help)


def _read_acknowledgements(symbols: SymbolTable) -> tuple[Acknowledgement, ...]:
    """Read the entries under `acknowledged`, in which the author accepts a finding of `lint` and says why."""
    acknowledgements = []
    for entry in symbols.text.sections["acknowledged"].values():
        with symbols.collecting_errors():
            acknowledgement = _read_acknowledgement(symbols, entry)
            if acknowledgement is not None:
                acknowledgements.append(acknowledgement)
    return tuple(acknowledgements)


def _read_acknowledgement(symbols: SymbolTable, entry: Entry) -> Acknowledgement | None:
    """Check one entry under `acknowledged`, and return it if it answers a finding of `lint`.

    An entry may answer a finding of the `text` command instead. That command reads such entries itself.
    """
    mapping = CheckedMapping(entry.value, schema.ACKNOWLEDGEMENT, symbols.problems)
    if "finding" not in mapping:
        return None  # CheckedMapping has reported the missing key.

    finding_kinds = Choice((*FINDINGS, *schema.TEXT_FINDINGS))
    files = symbols.text.files
    file_position = files.index(entry.key.source.name)
    acknowledgement = Acknowledgement(
        kind=read_value(finding_kinds, mapping["finding"], "finding"),
        subject=mapping.text("in") or "",
        range=mapping.text("range"),
        because=mapping.text("because") or "",
        key=Span.whole(entry.key),
        later_files=files[file_position + 1 :],
    )
    return acknowledgement if acknowledgement.kind in FINDINGS else None


def _locate_declarations(symbols: SymbolTable) -> dict[tuple[str, str], Span]:
    """Return where each thing is declared, by its kind and name, such as ("input", "side") or ("clause", "1(a)")."""
    names_by_kind: dict[str, Iterable[str]] = {
        "input": symbols.inputs,
        "definition": symbols.definitions,
        "procedure": symbols.procedures,
        "reading": symbols.readings,
    }
    spans = {}
    for kind, declared_names in names_by_kind.items():
        for name in declared_names:
            spans[kind, name] = Span.whole(symbols.declaring_keys[name])

    for name, entry in symbols.text.sections["assumptions"].items():
        spans["assumption", name] = Span.whole(entry.key)
    for name, entry in symbols.text.sections["properties"].items():
        spans["property", name] = Span.whole(entry.key)

    for clause, citation in symbols.citations.items():
        # A clause has no key of its own, so an empty piece of text marks where it starts.
        clause_start = Scalar(clause.node.source, clause.node.start, clause.node.start, "")
        spans["clause", citation.label] = Span.whole(clause_start)
    return spans


def _list_declared_choices(linker: Linker) -> tuple[Choice, ...]:
    """Return each set of options that the rule or a rule that it uses declares, without repeats."""
    choices = []
    for symbols in linker.tables_by_rule_id.values():
        choices.extend(symbols.declarations.declared_choices)
    return tuple(dict.fromkeys(choices))
