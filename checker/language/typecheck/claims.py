"""Type-checks a rule's requirements and properties, which are both called claims.

A requirement is a condition that valid inputs must meet, such as "the offer is above the bid". A property is
something that the rule says about its own behavior, such as "the fee is never negative".
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Literal

from ...support.diagnostics import error
from ...support.suggestions import quoted_list
from ..ir.expressions import Expr, ParameterNames, const, join_conditions
from ..ir.operations import Op
from ..ir.rule import Claim
from ..ir.sites import Location, Site
from ..ir.types import YES_NO, Choice
from ..syntax.tree import Span
from ..yaml import schema
from ..yaml.nodes import Entry, Node
from ..yaml.schema import CheckedMapping, as_scalar
from .checker import TypeChecker
from .scope import InputBindings, Scope


def reads_state(expr: Expr) -> bool:
    """Return whether an expression reads a timeline's state or its clock."""
    return any(variable_read.variable.role in ("state", "clock") for variable_read in expr.free)


def input_names_among(variables: Iterable[Expr]) -> list[str]:
    """Return the names of those variables that are inputs, in alphabetical order."""
    return sorted(expr.variable.name for expr in variables if expr.variable.role == "input")


def check_requirements(checker: TypeChecker, inputs: InputBindings) -> tuple[Claim, ...]:
    """Check the conditions under `requires`, which valid inputs must meet, and return those that have no error.

    Each entry's key describes the condition in words, and its value is the condition. A condition that depends
    on the timeline's state or on the time is an error.
    """
    symbols = checker.symbols
    requirements = []
    for description, entry in symbols.text.sections["requires"].items():
        with symbols.collecting_errors():
            site = Site(description, symbols.rule_citation)
            condition = _check_condition(checker, inputs, site, entry.value)
            if reads_state(condition):
                message = "a requirement cannot depend on the timeline's state or on the time"
                raise error(
                    "out-of-reach", message, entry.value.place, "write it in terms of the inputs alone"
                )
            requirements.append(Claim(site, description, "requires", condition))
    return tuple(requirements)


def check_input_properties(checker: TypeChecker, inputs: InputBindings) -> tuple[Claim, ...]:
    """Check all the rule's properties, and return those that can be tested from the inputs alone.

    The others read a timeline's state or its clock, and `check_state_properties` returns them.
    """
    return tuple(claim for claim in _check_properties(checker, inputs) if not reads_state(claim.value))


def check_state_properties(
    checker: TypeChecker, timeline_inputs: InputBindings, input_properties: Iterable[Claim]
) -> tuple[Claim, ...]:
    """Type-check the properties for a timeline, and return those about its state. The rest are `input_properties`.

    A timeline can work an input out from its state, as in `nbb: first(bid_book).price`. So even one of the
    `input_properties` can turn out to read both state and inputs, which is recorded as an error. That is why they
    are all type-checked again here. A property about state that is kept `per side` is restated to cover the buy
    side's copy and the sell side's.
    """
    input_property_names = {claim.site.name for claim in input_properties}
    state_properties = []
    for claim in _check_properties(checker, timeline_inputs):
        claim_of_all_copies = _apply_to_every_copy(checker, timeline_inputs, claim)
        _report_inputs_beside_state(checker, claim_of_all_copies.value, claim.value.span)
        if claim.site.name not in input_property_names:
            state_properties.append(claim_of_all_copies)
    return tuple(state_properties)


def _check_properties(checker: TypeChecker, inputs: InputBindings) -> Iterator[Claim]:
    """Check each entry under `properties` and yield it. An entry with an error is recorded and skipped."""
    for name, entry in checker.symbols.text.sections["properties"].items():
        with checker.symbols.collecting_errors():
            yield _check_property(checker, inputs, name, entry)


def _check_property(checker: TypeChecker, inputs: InputBindings, name: str, entry: Entry) -> Claim:
    """Check one property, which has a description under `says` and a condition under `always` or `sometimes`."""
    symbols = checker.symbols
    mapping = CheckedMapping(entry.value, schema.PROPERTY, symbols.problems)
    kind: Literal["always", "sometimes"]
    if "always" in mapping and "sometimes" not in mapping:
        kind = "always"
    elif "sometimes" in mapping and "always" not in mapping:
        kind = "sometimes"
    else:
        raise error(
            "missing", "a property needs either `always` or `sometimes`, but not both", entry.key.place
        )

    site = Site(name, symbols.rule_citation)
    description = mapping.text("says") or name
    return Claim(site, description, kind, _check_condition(checker, inputs, site, mapping[kind]))


def _check_condition(checker: TypeChecker, inputs: InputBindings, site: Site, node: Node) -> Expr:
    """Check the condition of a claim, and label it so that explanations show it under the claim's name."""
    scalar = as_scalar(node, f"`{site.name}`")
    syntax = checker.symbols.parse(scalar, "expression")
    condition = checker.expressions.condition(syntax, Scope(inputs, site, scalar))
    location = Location(site, Span.whole(scalar))
    return Expr(Op.NAMED, YES_NO, (condition,), ParameterNames(())).at(location)


def _apply_to_every_copy(checker: TypeChecker, inputs: InputBindings, claim: Claim) -> Claim:
    """Restate a property so that it covers every copy of the state that it reads.

    State that is declared `per side` has one copy for buy and one for sell. The property's condition is checked once
    for each side, and the results are joined: with `and` for an `always` property, which must hold for both sides,
    and with `or` for a `sometimes` property, which must hold for at least one.
    """
    written_condition = claim.value.span.scalar
    conditions = []
    for copy_inputs in inputs_for_each_copy(inputs, claim.value).values():
        with checker.symbols.collecting_errors():
            conditions.append(_check_condition(checker, copy_inputs, claim.site, written_condition))
    if not conditions:
        return claim  # Every copy has an error, which has been recorded.
    if claim.kind == "always":
        return replace(claim, value=join_conditions(Op.AND, conditions))
    return replace(claim, value=join_conditions(Op.OR, conditions))


def _report_inputs_beside_state(checker: TypeChecker, condition: Expr, span: Span) -> None:
    """Record an error if a property reads both state and inputs.

    A property of the state is tested between events, when the inputs have no values.
    """
    input_names = input_names_among(condition.free)
    if input_names and reads_state(condition):
        message = (
            f"this property reads the timeline's state, so it cannot also use {quoted_list(input_names)}"
        )
        help = "an input has no value between events, so keep what you need in the state"
        checker.symbols.problems.add(error("out-of-reach", message, span.place, help))


def inputs_for_each_copy(inputs: InputBindings, expr: Expr) -> dict[tuple[str, ...], InputBindings]:
    """Return the inputs once for each side, so that the caller can check an expression for both buys and sells.

    State that is declared `per side` has one copy for buy and one for sell, and the input `side` selects the copy.
    State can be kept per any other choice too. If the expression reads `side`, the result is:

        {("buy",): <inputs with side fixed to buy>, ("sell",): <inputs with side fixed to sell>}

    If it reads several inputs that select copies, there is an entry for every combination of their options.
    If it reads none, the result is `{(): inputs}`.
    """
    selector_names = {state.per for state in inputs.symbols.state.values()}
    combinations: dict[tuple[str, ...], InputBindings] = {(): inputs}
    for name, input_variable in inputs.symbols.inputs.items():
        selects_a_copy = name in selector_names and input_variable in expr.free
        if selects_a_copy and isinstance(input_variable.type, Choice):
            combinations = _combine_with_options(combinations, name, input_variable.type)
    return combinations


def _combine_with_options(
    combinations: dict[tuple[str, ...], InputBindings], input_name: str, choice: Choice
) -> dict[tuple[str, ...], InputBindings]:
    """Extend each combination of options with each option of one more input.

    For an input with the options `call | put`, the key ("buy",) becomes ("buy", "call") and ("buy", "put").
    The bindings under each new key have that input fixed to the added option.
    """
    extended = {}
    for earlier_options, bindings in combinations.items():
        for option in choice.options:
            options = (*earlier_options, option)
            extended[options] = bindings.overriding({input_name: const(option, choice)})
    return extended
