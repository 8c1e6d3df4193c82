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
from ..ir.rule import FINDINGS, Acknowledgment, TypedRule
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

    Return the typed rule, or None if the rule is too large or too deeply nested to check. If any error was
    recorded, the typed rule is incomplete and must not be used. `resolve` finds the other rules that this one uses.

    The check is recursive, so this raises Python's recursion limit if it is too low, and leaves it raised.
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
        # A table inside a table uses up Python's stack without counting toward `limits.RULE_DEPTH`, so the
        # stack can run out before that limit is reached.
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
    stateless_definitions = {name: expr for name, expr in definitions.items() if not reads_state(expr)}
    return TypedRule(
        id=symbols.text.id,
        effective=symbols.text.effective,
        clauses=tuple(symbols.citations.values()),
        fields=symbols.input_fields(),
        inputs=symbols.inputs,
        readings=checker.linker.readings,
        reading_variables=checker.linker.reading_variables,
        definitions=stateless_definitions,
        outputs=outputs,
        must_hold=check_must_hold(symbols, outputs),
        look_back=check_look_back(symbols),
        audit=check_audit_settings(symbols, outputs),
        requirements=requirements,
        properties=properties,
        assumptions=symbols.assumptions_of_version(),
        acknowledged=_read_acknowledgments(symbols),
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
    """Check each definition that has no parameters, and return its typed expression by name.

    A definition with an error is left out of the result, and the error is recorded. A definition with parameters is
    checked where it is called instead, since the call gives the parameters their types.
    """
    symbols = checker.symbols
    typed_definitions = {}
    for name, definition in symbols.definitions.items():
        if not definition.parameters:
            with symbols.collecting_errors(definition.site.clause.label):
                typed_definitions[name] = checker.references.expander.expand_definition(definition, inputs)
    return typed_definitions


def _check_uncalled_definitions(checker: TypeChecker, inputs: InputBindings) -> None:
    """Check the definitions that have not been checked yet, because they have parameters and nothing calls them.

    With no call, the types of the parameters are unknown, so the expressions that use a parameter are skipped.
    The rest is checked, which still finds mistakes such as a misspelled name.
    """
    symbols = checker.symbols
    expander = checker.references.expander
    for definition in symbols.definitions.values():
        if definition not in expander.reached:
            unknown_arguments = (None,) * len(definition.parameters)
            with symbols.collecting_errors(definition.site.clause.label):
                expander.expand_definition(definition, inputs, unknown_arguments)


def _report_too_many_readings(checker: TypeChecker) -> None:
    """Record an error if the rule's readings have too many combinations of alternatives.

    A reading is a question that the rule's text leaves open, and its alternatives are the possible answers. Two
    readings with three alternatives each make nine combinations. The readings of used rules count too.
    """
    combination_count = math.prod(len(reading.alternatives) for reading in checker.linker.readings.values())
    if combination_count > limits.READING_COMBINATIONS:
        symbols = checker.symbols
        message = f"the readings combine in more than {limits.READING_COMBINATIONS:,} ways"
        help = "use fewer readings, or give them fewer alternatives"
        symbols.problems.add(error("limit", message, symbols.text.place_of("readings"), help))


def _report_nothing_to_decide(symbols: SymbolTable) -> None:
    """Record an error if the rule has neither outputs nor a timeline.

    This is skipped once any other error has been recorded, because that error might be why they are missing.
    """
    text = symbols.text
    if text.outputs or text.has_timeline or symbols.problems:
        return
    help = "list the definitions that are the rule's answer, as in `outputs: [name, ...]`"
    symbols.problems.add(
        error("missing", "a rule needs `outputs` or a `timeline`", text.place_of("rule"), help)
    )


def _check_outputs(symbols: SymbolTable, typed_definitions: dict[str, Expr]) -> dict[str, Expr]:
    """Check the names under `outputs`, and return the typed expression of each valid one by name.

    An output must name a definition that has no parameters, does not depend on a timeline's state, and has a type
    that makes sense as an answer. `typed_definitions` holds the checked definitions that have no parameters.
    """
    outputs = {}
    for output in symbols.text.outputs or ():
        with symbols.collecting_errors():
            name = output.text
            definition = _find_output_definition(symbols, output)
            if name not in typed_definitions:
                continue  # The definition has an error of its own, which has been reported.
            if reads_state(typed_definitions[name]):
                message = f"the output `{name}` depends on the timeline's state"
                help = "an output can depend only on the inputs, so change it or take it out of `outputs`"
                raise error("out-of-reach", message, output.place, help)
            _require_output_type(name, typed_definitions[name].type, definition.entry.key.place)
            outputs[name] = typed_definitions[name]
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
    """Raise an error if an output is, or contains, a number that makes no sense as an answer.

    Two kinds of number are refused. One has a meaningless unit, as a price times a price does. The other is a
    quantity that could be fractional, such as 50% of an order's size, which the rule must say how to round.
    A quantity that comes from a division is allowed, because an output may be an exact ratio such as one third.
    """
    for value_type in scalar_types(output_type):
        if not isinstance(value_type, Numeric):
            continue
        if is_product(value_type):
            message = f"`{name}` is {value_type}, which cannot be an output"
            raise type_error(message, "divide it by one of the two amounts, or add them instead", place)

        is_quantity = value_type.kind.startswith("quantity")  # This includes "quantity times quantity".
        # Values go in steps of `grain`. For 50% of a size that is 1/2, so the value could be 2.5.
        could_be_fractional = value_type.grain.denominator != 1
        comes_from_division = value_type.ratio
        if is_quantity and could_be_fractional and not comes_from_division:
            help = "say how to round it, as in `round ... down to 1`"
            raise error("inexact", f"the quantity `{name}` might not be a whole number", place, help)


def _read_acknowledgments(symbols: SymbolTable) -> tuple[Acknowledgment, ...]:
    """Read the entries under `acknowledged`, in each of which the author accepts a problem that `lint` found.

    The entry says that the problem is in the rule's own text, and why, so that it no longer makes `lint` fail.
    """
    acknowledgments = []
    for entry in symbols.text.sections["acknowledged"].values():
        with symbols.collecting_errors():
            acknowledgment = _read_acknowledgment(symbols, entry)
            if acknowledgment is not None:
                acknowledgments.append(acknowledgment)
    return tuple(acknowledgments)


def _read_acknowledgment(symbols: SymbolTable, entry: Entry) -> Acknowledgment | None:
    """Check one entry under `acknowledged`, and return it if it is about a problem that `lint` finds.

    Return None if it has no `finding` key, or if it is about a problem that the `text` command finds. That command
    reads such entries itself.
    """
    mapping = CheckedMapping(entry.value, schema.ACKNOWLEDGEMENT, symbols.problems)
    if "finding" not in mapping:
        return None  # CheckedMapping has reported the missing key.

    finding_kinds = Choice((*FINDINGS, *schema.TEXT_FINDINGS))
    # These are the rule's first file and its amendments, oldest first. `lint` needs to know which ones came
    # after the entry, since the author cannot have had in mind a problem that a later amendment brought in.
    files = symbols.text.files
    file_position = files.index(entry.key.source.name)
    acknowledgment = Acknowledgment(
        kind=read_value(finding_kinds, mapping["finding"], "finding"),
        subject=mapping.text("in") or "",
        range=mapping.text("range"),
        because=mapping.text("because") or "",
        key=Span.whole(entry.key),
        later_files=files[file_position + 1 :],
    )
    is_for_lint = acknowledgment.kind in FINDINGS
    return acknowledgment if is_for_lint else None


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
        # A clause is an item of a YAML list, with no key to point at, so an empty piece of text marks its start.
        clause_start = Scalar(clause.node.source, start=clause.node.start, end=clause.node.start, text="")
        spans["clause", citation.label] = Span.whole(clause_start)
    return spans


def _list_declared_choices(linker: Linker) -> tuple[Choice, ...]:
    """Return the sets of options, such as `buy | sell`, of the rule and the rules that it uses, without repeats."""
    choices = []
    for symbols in linker.tables_by_rule_id.values():
        choices.extend(symbols.declarations.declared_choices)
    return tuple(dict.fromkeys(choices))
