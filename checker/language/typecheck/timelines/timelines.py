"""Builds the typed timeline of a rule, which is the part that unfolds over time: its state, events and timers."""

from collections.abc import Iterator

from ....support.diagnostics import error, type_error
from ...ir.expressions import Expr, walk
from ...ir.operations import Op
from ...ir.rule import Claim, Timeline, Timer, Trigger, expressions_in
from ...ir.sites import Site
from ...ir.types import Raw, Type
from ...lowering.arithmetic import numeric_type
from ...yaml.nodes import Node, Scalar
from ...yaml.schema import as_scalar, unknown_key_error
from ..checker import TypeChecker
from ..claims import check_state_properties, input_names_among, inputs_for_each_copy
from ..declarations.symbols import SymbolTable
from ..scope import InputBindings, Scope
from .triggers import check_triggers


def check_timeline(
    checker: TypeChecker, requirements: tuple[Claim, ...], input_properties: tuple[Claim, ...]
) -> Timeline:
    """Check a rule's timeline and build its typed form.

    `requirements` and `input_properties` are the rule's conditions on its inputs, which are already type-checked.
    They are attached to each event that gives values to those inputs.
    """
    symbols = checker.symbols
    inputs = InputBindings(symbols, symbols.inputs, supplied=_read_input_formulas(symbols))
    state_properties = check_state_properties(checker, inputs, input_properties)
    triggers = check_triggers(checker, inputs, requirements + input_properties)
    return Timeline(
        clock=checker.times.clock,
        state=_initial_state(symbols),
        events={name: triggers[name] for name in symbols.events if name in triggers},
        timers=_build_timers(symbols, triggers),
        actions=symbols.actions,
        properties=state_properties,
        chart=_check_chart(checker, inputs),
        zone=symbols.zone,
        figures=_types_of_expectable_values(symbols, list(triggers.values())),
    )


def report_steps_without_timeline(symbols: SymbolTable) -> None:
    """Record an error for each handler and procedure of a rule that declares no timeline."""
    message = "this rule has no timeline, so it cannot have handlers or procedures"
    help = "declare the rule's state, events and actions under `timeline`"
    for clause, citation in symbols.citations.items():
        for entry in [*clause.handlers.values(), *clause.procedures.values()]:
            symbols.problems.add(error("missing", message, entry.key.place, help), citation.label)


def _read_input_formulas(symbols: SymbolTable) -> dict[str, Scalar]:
    """Return the text of each formula under the timeline's `inputs`, which works an input out from the state."""
    formulas = {}
    for name, entry in symbols.text.sections["timeline.inputs"].items():
        with symbols.collecting_errors():
            if name not in symbols.declarations.inputs:
                raise unknown_key_error(entry.key, "an input", symbols.inputs)
            if name in symbols.inputs:  # Otherwise its declaration has an error, which has been reported.
                formulas[name] = as_scalar(entry.value, f"`{name}`")
    return formulas


def _initial_state(symbols: SymbolTable) -> dict[Expr, Raw]:
    """Return the value that each variable of the state and of the timers has when a run starts."""
    initial_values = {}
    for declaration in [*symbols.state.values(), *symbols.timers.values()]:
        for state_variable in declaration.copies.values():
            initial_values[state_variable] = declaration.initial
    return initial_values


def _build_timers(symbols: SymbolTable, triggers: dict[str, Trigger]) -> tuple[Timer, ...]:
    """Build the timeline's timers. One that is declared `per side` gives a separate timer for each side.

    Those timers share one trigger, which holds the handlers. The side is passed to the handlers as a field.
    """
    timers = []
    for name, declaration in symbols.timers.items():
        if name not in triggers:
            continue  # The timer has an error, which has been reported.
        for option, due_variable in declaration.copies.items():
            field_values = (option,) if option else ()  # `option` is None for a timer without `per`.
            timers.append(Timer(due=due_variable, trigger=triggers[name], values=field_values))
    return tuple(timers)


def _check_chart(checker: TypeChecker, inputs: InputBindings) -> dict[str, Expr]:
    """Check the timeline's `chart`, and return the prices that a report draws against time, by their labels."""
    lines = {}
    for label, entry in checker.symbols.text.sections["timeline.chart"].items():
        with checker.symbols.collecting_errors():
            for full_label, price in _check_chart_entry(checker, inputs, label, entry.value):
                lines[full_label] = price
    return lines


def _check_chart_entry(
    checker: TypeChecker, inputs: InputBindings, label: str, node: Node
) -> Iterator[tuple[str, Expr]]:
    """Yield the label and the price of each line that one entry of the chart draws.

    An entry `limit` that reads state which is kept `per side` draws two lines: "buy limit" and "sell limit".
    Raise an error if the entry is not a price, or if it reads an input, since inputs have no value between events.
    """
    scalar = as_scalar(node, f"`{label}`")
    site = Site(label, checker.symbols.rule_citation)
    syntax = checker.symbols.parse(scalar, "expression")
    # Check the entry once to learn whether it reads an input such as `side`, then again for each of its options.
    price_of_any_copy = checker.expressions.amount(syntax, Scope(inputs, site, scalar))

    for options, copy_inputs in inputs_for_each_copy(inputs, price_of_any_copy).items():
        price = checker.expressions.amount(syntax, Scope(copy_inputs, site, scalar))
        if numeric_type(price).kind != "price" or input_names_among(price.free):
            message = "a line of the chart must be a price that is worked out from the state"
            raise type_error(message, "name a price that the state keeps, or delete the line", scalar.place)
        yield " ".join([*options, label]), price


def _types_of_expectable_values(symbols: SymbolTable, triggers: list[Trigger]) -> dict[str, Type]:
    """Return the type of each name for which an example can give an expected value.

    These names are the timeline's state, and the named values that its handlers use, such as definitions and `let`
    names. If two have the same name, state comes first, then this rule's value, then a value from a rule that it uses.
    """
    from_used_rules = {}
    from_this_rule = {}
    for expr in walk(expressions_in(triggers)):
        if expr.op is not Op.NAMED:
            continue
        if expr.site.clause.rule == symbols.text.id:
            from_this_rule[expr.site.name] = expr.type
        else:
            from_used_rules[expr.site.name] = expr.type

    from_state = {name: state.type for name, state in symbols.state.items()}
    # With `|`, the dictionary on the right wins.
    return from_used_rules | from_this_rule | from_state
