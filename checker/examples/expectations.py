"""Reads what an example expects of the rule: the values under `expect`, called *figures*, and the `actions`.

Any of them can be written as an *erratum*, which marks it as a known mistake in the filing.
"""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, get_args

from ..engine.events import read_event_time, time_to_user_value
from ..engine.results import UndecidedKind
from ..engine.timelines import timeline_of
from ..language.ir.rule import Timeline, TypedRule
from ..language.ir.types import Choice, Type, loosened
from ..language.values.display import Value
from ..language.values.parsing import read_value
from ..language.values.stated import read_stated
from ..language.yaml import schema
from ..language.yaml.nodes import Node, Scalar, YamlMapping
from ..language.yaml.schema import CheckedMapping, as_mapping, as_scalar, unknown_key_error
from ..rulebook.versions import Version
from ..support.diagnostics import Problems, error
from ..support.suggestions import suggest
from .errata import is_erratum

# An example can expect the rule to give no answer. That is treated as a figure with this name. Its value is the
# kind of reason, such as "gap", or else `FOR_ANY_REASON`. When the rule does answer, its value is `DECIDED`.
UNDECIDED = "undecided"
FOR_ANY_REASON = "yes"
DECIDED = "no"
_UNDECIDED_REASONS = Choice((FOR_ANY_REASON, *get_args(UndecidedKind)))


class StatedFigure(NamedTuple):
    """A figure that an example states, such as `fee: $1.45`.

    If the figure is a known mistake in the filing, `erratum` explains the mistake. The example may then also give
    the `correct` value. That value can itself be None, so `has_correction` says whether one was given.
    """

    name: str
    value: Value
    erratum: str | None = None
    has_correction: bool = False
    correct: Value = None

    @property
    def expects_no_answer(self) -> bool:
        """Whether the example wrote `undecided` here, to say that the rule should give no answer."""
        return self.name == UNDECIDED


class StatedAction(NamedTuple):
    """An action that an example expects the rule to take.

    If the filing names the wrong action, `erratum` holds what the filing says, and `name` is the action that the
    rule should really take. `name` is None if the rule should take no action at this point.
    """

    name: str | None
    at: Decimal | None  # None if the example gives no time
    fields: list[StatedFigure]
    erratum: StatedFigure | None = None


@lru_cache(maxsize=32)
def figure_types(rule: TypedRule, in_timeline: bool) -> dict[str, Type]:
    """Return the names that an example may list under `expect`, each with the type to read its value as.

    The types are loosened to accept values that the rule could never give, such as a price outside its bounds. That
    way, such a value is reported as a failed figure instead of as an unreadable file. The result is cached for all of
    a rule's examples, so callers must not change it.
    """
    if in_timeline:
        exact_types = timeline_of(rule).figures
    else:
        exact_types = {name: definition.type for name, definition in rule.definitions.items()}
    return {name: loosened(exact_type, rule.choices) for name, exact_type in exact_types.items()}


def read_expected_figures(
    expect: Node, types: dict[str, Type], version: Version, problems: Problems
) -> list[StatedFigure]:
    """Read the value of an `expect` key, which is either a mapping of figures or just the word `undecided`.

    `types` has the type of each name that is allowed. A figure that cannot be read is recorded in `problems` and left
    out.
    """
    if isinstance(expect, Scalar) and expect.text.lower() == UNDECIDED:
        return [StatedFigure(UNDECIDED, FOR_ANY_REASON)]

    entries = {}
    with problems.gather():
        entries = as_mapping(expect, "`expect`").entries

    figures = []
    for name, entry in entries.items():
        with problems.gather():
            if name == UNDECIDED:
                reason = read_value(_UNDECIDED_REASONS, entry.value, name)
                figures.append(StatedFigure(name, reason))
            elif name in types:
                figures.append(_read_figure(name, types[name], entry.value, problems))
            else:
                raise unknown_key_error(entry.key, f"a figure that {version} works out", types)
    return figures


def _read_figure(name: str, value_type: Type, node: Node, problems: Problems) -> StatedFigure:
    """Read one figure, which is either a plain value or an erratum: `{stated: ..., erratum: ..., correct: ...}`."""
    if not is_erratum(node):
        return StatedFigure(name, read_stated(value_type, node, name))

    # This records an error if `stated` or `erratum` is missing. Reading goes on, to find any other errors.
    erratum = CheckedMapping(node, schema.ERRATUM, problems)
    stated = None
    if "stated" in erratum:
        stated = read_stated(value_type, erratum["stated"], name)
    correct = None
    if "correct" in erratum:
        correct = read_stated(value_type, erratum["correct"], name)
    explanation = erratum.text("erratum")
    return StatedFigure(name, stated, explanation, has_correction="correct" in erratum, correct=correct)


def read_expected_actions(example: CheckedMapping, rule: TypedRule, problems: Problems) -> list[StatedAction]:
    """Read the list under an example's `actions` key. Raise an error if the key is left blank.

    An action that cannot be read is recorded in `problems` and left out.
    """
    if schema.is_blank(example["actions"]):
        help = "list the actions that the rule should take, or write `actions: []` if it should take none"
        raise error("missing", "`actions` is blank", example["actions"].place, help)

    actions = []
    for node in example.items("actions"):
        with problems.gather():
            actions.append(_read_action(as_mapping(node, "an action"), rule, problems))
    return actions


def _read_action(action: YamlMapping, rule: TypedRule, problems: Problems) -> StatedAction:
    """Read one expected action, such as `{action: cancel, at: 0.5, size: 5}`.

    If the filing names the wrong action, the value of `action` is an erratum that has the stated and the correct
    name. Raise an error if the name is missing, or is not one of the rule's actions.
    """
    timeline = timeline_of(rule)
    if "action" not in action.entries:
        help = "add `action:`, followed by the name of one of the rule's actions"
        raise error("missing", "this action has no name", action.place, help)

    name_node = action.entries["action"].value
    if is_erratum(name_node):
        erratum = _read_action_erratum(name_node, timeline, problems)
        name = erratum.correct
        # The fields belong to the correct action. If the rule should take none, they belong to the stated action.
        stated_name = erratum.value
        fields = _read_action_fields(action, name or stated_name, rule, problems)
    else:
        erratum = None
        name = _read_action_name(name_node, timeline)
        if name is None:
            help = "write `actions: []` if the rule should take no action"
            raise error("value", "`none` is not an action", name_node.place, help)
        fields = _read_action_fields(action, name, rule, problems)

    time = None
    if "at" in action.entries:
        nanoseconds, time_form = read_event_time(action.entries["at"].value, timeline.zone)
        time = time_to_user_value(nanoseconds, time_form)
    return StatedAction(name, time, fields, erratum)


def _read_action_erratum(node: YamlMapping, timeline: Timeline, problems: Problems) -> StatedFigure:
    """Read an erratum on an action's name, such as `{stated: cancel, erratum: ..., correct: reject}`.

    Leaving out `correct` is the same as `correct: none`, which means that the rule should take no action here.
    Raise an error if the stated and the correct name are the same.
    """
    erratum = CheckedMapping(node, schema.ERRATUM, problems)
    stated_name = None
    if "stated" in erratum:
        stated_name = _read_action_name(erratum["stated"], timeline)
    correct_name = None
    if "correct" in erratum:
        correct_name = _read_action_name(erratum["correct"], timeline)
    explanation = erratum.text("erratum")

    if "stated" in erratum and stated_name == correct_name:
        help = "under `correct`, name the action that the rule should take instead of the stated one"
        raise error("value", "this erratum corrects nothing", node.place, help)
    return StatedFigure("action", stated_name, explanation, has_correction=True, correct=correct_name)


def _read_action_name(node: Node, timeline: Timeline) -> str | None:
    """Return an action's name as the rule spells it, or None if the example has the word `none` instead.

    Raise an error if the rule has no action of that name.
    """
    written = as_scalar(node, "`action`")
    action_names = Choice(tuple(timeline.actions))
    name = action_names.find(written.text)
    if name:
        return name
    if written.text.lower() == "none":
        return None
    help = suggest(written.text, timeline.actions)
    raise error("unknown-name", f"`{written.text}` is not an action of this rule", written.place, help)


def _read_action_fields(
    action: YamlMapping, action_name: str | None, rule: TypedRule, problems: Problems
) -> list[StatedFigure]:
    """Read the fields of an expected action, which are all of its keys apart from `action` and `at`.

    Raise an error for a key that is not one of the action's fields. `action_name` is None only for a malformed
    erratum that names no action, and the caller has recorded an error for that already.
    """
    field_types = {}
    if action_name is not None:
        for field in timeline_of(rule).actions[action_name].fields:
            field_types[field.name] = loosened(field.type, rule.choices)

    fields = []
    for key, entry in action.entries.items():
        if key in field_types:
            fields.append(_read_figure(key, field_types[key], entry.value, problems))
        elif key not in ("action", "at"):
            raise unknown_key_error(entry.key, f"a field of `{action_name}`", [*field_types, "at"])
    return fields
