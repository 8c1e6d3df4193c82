"""Checks an example against the types of its rule, and turns it into a case that is ready to run.

There are two kinds of example. One gives `inputs` for a single decision, and lists the values that it expects (its
*figures*) under `expect`. The other gives `events` for a timeline. Each event can have its own `expect`, and the
example can list the `actions` that should follow.

An *erratum* marks a value as a known mistake in the filing. It has the stated value, and can have the correct one.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..engine.decisions import read_inputs
from ..engine.events import Event, check_events, event_record
from ..engine.readings import choose_readings
from ..engine.timelines import timeline_of
from ..language.ir.rule import TypedRule
from ..language.ir.types import Raw, Type, loosened
from ..language.values.stated import read_stated
from ..language.yaml import schema
from ..language.yaml.nodes import Node, YamlMapping
from ..language.yaml.schema import CheckedMapping, as_mapping, as_scalar
from ..rulebook.versions import typed_rule
from ..support.diagnostics import Problems, RuleproofError, error, locate, located, warn
from .errata import MisstatedInput, find_misstated_inputs, with_corrections
from .expectations import (
    StatedAction,
    StatedFigure,
    figure_types,
    read_expected_actions,
    read_expected_figures,
)
from .files import Example


class InputErratum(NamedTuple):
    """An input, or a field of an event, that the filing misstates. The example runs on the correct value.

    `as_stated` is the same case with the filing's value instead, or None if that value is not a valid input.
    """

    figure: StatedFigure  # the input's name, with its stated and correct values
    event: int | None  # the position of the event, counted from 0, or None for an input of a single decision
    as_stated: "ExampleCase | None"


@dataclass(frozen=True, eq=False)
class ExampleCase:
    """An example whose values have been read and checked, so that it is ready to run.

    - `pinned` has the example's own answers to readings, which are questions that the rule's text leaves open.
    - `expected` has a list of figures for each event. For a single decision, it has just one list.
    - `events` is None for a single decision, which has `inputs` instead.
    - `actions` are all the actions that the rule should take, or None if the example does not check them.
    - `errata` has only the errata on inputs and events. The others are stored inside `expected` and `actions`.
    """

    example: Example
    rule: TypedRule
    pinned: dict[str, str]
    expected: list[list[StatedFigure]]
    inputs: dict[str, Raw] = field(default_factory=dict)
    events: list[Event] | None = None
    actions: list[StatedAction] | None = None
    errata: tuple[InputErratum, ...] = ()


def read_case(example: Example) -> ExampleCase:
    """Check an example against its version of the rule, and return it ready to run.

    Raise an error if the example is malformed. An error with no place of its own points at the example's first line.
    """
    with located(example.place):
        rule = typed_rule(example.version)
        problems = Problems()

        # Only `ruleproof filing` uses these keys. Reading them here records an error if they are malformed.
        example.part.scalars("figures")
        example.part.scalars("unstated")

        pinned = _read_pinned_readings(example.part, rule, problems)
        _refuse_keys_of_other_kind(example.part)
        if "events" in example.part:
            case = _read_timeline_case(example, rule, pinned, problems)
        else:
            case = _read_decision_case(example, rule, pinned, problems)
        problems.raise_any()

        _require_something_to_check(case)
        return replace(case, errata=_read_input_errata(case))


def _read_pinned_readings(example: CheckedMapping, rule: TypedRule, problems: Problems) -> dict[str, str]:
    """Return the answers that an example gives under its `readings` key, such as {"edge": "included"}.

    A reading is a question that the rule's text leaves open, and its possible answers are called alternatives. An
    unknown reading or alternative is recorded in `problems` and left out.
    """
    pinned = {}
    for name, entry in example.section("readings").items():
        try:
            alternative = as_scalar(entry.value, f"`{name}`").text
            # This raises an error if either word is unknown, and gives the alternative as the rule spells it.
            pinned[name] = choose_readings(rule, {name: alternative})[name]
        except RuleproofError as problem:
            unknown_word = entry.value if name in rule.readings else entry.key
            problems.add(locate(problem, unknown_word.place))

    # An answer for `edge` also applies to a reading of that name in a rule that this one uses, such as `collar.edge`.
    written_names = set(pinned)
    for full_name, alternative in choose_readings(rule, pinned).items():
        short_name = full_name.rpartition(".")[2]
        if short_name in written_names:
            pinned[full_name] = alternative
    return pinned


def _refuse_keys_of_other_kind(example: CheckedMapping) -> None:
    """Raise an error if an example mixes the keys of a single decision with the keys of a timeline."""
    help = (
        "for a single case, give `inputs` and `expect`; "
        "for a timeline, give `events` and `actions`, and put any `expect` inside an event"
    )
    if "events" in example:
        for key in ("inputs", "expect"):
            if key in example:
                message = f"this example has `events`, so it cannot have `{key}` here"
                raise error("unknown-key", message, example.entries[key].key.place, help)
    elif "actions" in example:
        message = "this example has no `events`, so it cannot have `actions`"
        raise error("unknown-key", message, example.entries["actions"].key.place, help)


def _read_decision_case(
    example: Example, rule: TypedRule, pinned: dict[str, str], problems: Problems
) -> ExampleCase:
    """Read an example of a single decision: its `inputs`, and the figures under its `expect`."""
    inputs = {}
    with problems.gather():
        if "inputs" in example.part:
            written_inputs = as_mapping(example.part["inputs"], "`inputs`")
            inputs = read_inputs(rule, with_corrections(written_inputs))
        else:
            inputs = read_inputs(rule, {})  # This gives the defaults.

    figures = []
    if "expect" in example.part:
        types = figure_types(rule, in_timeline=False)
        figures = read_expected_figures(example.part["expect"], types, example.version, problems)
    return ExampleCase(example, rule, pinned, [figures], inputs)


def _read_timeline_case(
    example: Example, rule: TypedRule, pinned: dict[str, str], problems: Problems
) -> ExampleCase:
    """Read an example of a timeline: its `events`, the figures that each event expects, and its `actions`.

    Raise an error if it has no events. An error within an event or an action is recorded in `problems`.
    """
    timeline = timeline_of(rule)
    event_nodes = example.part.items("events")
    if not event_nodes:
        place = example.part.entries["events"].key.place
        raise error("nothing-to-check", "this example has no events", place, "list at least one event")

    events = []
    with problems.gather():
        corrected_nodes = [with_corrections(node) for node in event_nodes]
        events = check_events(timeline, corrected_nodes, ignoring="expect")

    types = figure_types(rule, in_timeline=True)
    figures_by_event = []
    for node in event_nodes:
        figures = []
        if isinstance(node, YamlMapping) and "expect" in node.entries:
            figures = read_expected_figures(node.entries["expect"].value, types, example.version, problems)
        figures_by_event.append(figures)
        is_last_event = node is event_nodes[-1]
        if not is_last_event and any(figure.expects_no_answer for figure in figures):
            warn(f"{node.place}: this event expects `undecided`, so the events after it are not played")

    actions = None
    if "actions" in example.part:
        actions = read_expected_actions(example.part, rule, problems)
    return ExampleCase(example, rule, pinned, figures_by_event, events=events, actions=actions)


def _require_something_to_check(case: ExampleCase) -> None:
    """Raise an error if an example has no figures and no `actions`, since it would pass without checking anything."""
    has_figures = any(case.expected)
    if has_figures or case.actions is not None:
        return

    # An unknown key has been reported already. It may well be a misspelled `expect`, so one error is enough.
    has_unknown_key = any(key not in schema.EXAMPLE.keys for key in case.example.part.entries)
    if has_unknown_key:
        return

    help = "list its figures under `expect`"
    if case.events:
        help += " in one of its events, or list its actions under `actions`"
    raise error("nothing-to-check", "this example expects nothing", case.example.place, help)


def _read_input_errata(case: ExampleCase) -> tuple[InputErratum, ...]:
    """Return an `InputErratum` for each input or event field that the example marks as misstated in the filing.

    Raise an error if any of those errata is malformed.
    """
    example = case.example.part
    if case.events:
        input_nodes = example.items("events")
    elif "inputs" in example:
        input_nodes = [example["inputs"]]
    else:
        return ()

    problems = Problems()
    errata = []
    for misstated in find_misstated_inputs(input_nodes, problems):
        # The stated value is a mistake, so we accept even one that the input's type forbids, such as half a cent.
        value_type = loosened(_type_of_misstated_input(case, misstated), choices=())
        stated = read_stated(value_type, misstated.stated, misstated.name)
        correct = read_stated(value_type, misstated.correct, misstated.name)
        figure = StatedFigure(
            misstated.name, stated, misstated.explanation, has_correction=True, correct=correct
        )
        event_position = misstated.position if case.events else None
        as_stated = _case_as_stated(case, input_nodes, misstated)
        errata.append(InputErratum(figure, event_position, as_stated))
    problems.raise_any()
    return tuple(errata)


def _type_of_misstated_input(case: ExampleCase, misstated: MisstatedInput) -> Type:
    """Return the type of the input or event field that an erratum is on.

    Raise an error if the erratum is on some other key, such as an event's `at`.
    """
    if case.events:
        event = case.events[misstated.position]
        declared_fields = event_record(timeline_of(case.rule), event.name).fields
    else:
        declared_fields = case.rule.fields

    for declared_field in declared_fields:
        if declared_field.name == misstated.name:
            return declared_field.type
    help = "replace the erratum with just the correct value"
    raise error("shape", f"`{misstated.name}` cannot have an erratum", misstated.stated.place, help)


def _case_as_stated(
    case: ExampleCase, input_nodes: list[Node], misstated: MisstatedInput
) -> ExampleCase | None:
    """Return a copy of the case in which one misstated input has the value that the filing states.

    Every other erratum is still corrected. `input_nodes` are the example's events, or a list of just its `inputs`.
    Return None if the stated value is not a valid input.
    """
    nodes = []
    for position, node in enumerate(input_nodes):
        if position == misstated.position:
            nodes.append(with_corrections(node, keep_stated=misstated.name))
        else:
            nodes.append(with_corrections(node))

    try:
        if case.events:
            events = check_events(timeline_of(case.rule), nodes, ignoring="expect")
            return replace(case, events=events)
        return replace(case, inputs=read_inputs(case.rule, nodes[0]))
    except RuleproofError:
        return None
