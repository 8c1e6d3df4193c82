"""Compares the actions that an example lists with those that the rule's timeline took.

Each comparison, of an action's name, its time or one of its fields, gives one `CheckedFigure`. An *erratum* is the
example's note that the filing has a known mistake at that point.
"""

from collections import deque
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ..engine.results import Undecided
from ..engine.timelines import Machine
from ..language.values.display import Value, format_fields, to_user_value
from .comparing import compare_figure, missing_figure, undecided_figure
from .expectations import StatedAction, StatedFigure
from .results import CheckedFigure


class _TakenAction(NamedTuple):
    """An action that the rule took, with its time and fields as users see them."""

    name: str
    at: Decimal
    fields: dict[str, Value]
    cite: str


def compare_actions(
    stated_actions: list[StatedAction], machine: Machine, undecided_reason: Undecided | None, cite: str
) -> list[CheckedFigure]:
    """Compare an example's actions, in order, with those that a finished run took.

    The example must list every action, so one too many or too few is a failure. `undecided_reason` is set if the
    run stopped unexpectedly because the rule had no answer. The expected actions that were still to come are then
    undecided, instead of failed. `cite` is the rule's own citation, which is shown where no clause is responsible.
    """
    unmatched_actions = deque(_actions_taken_by(machine))
    if not stated_actions and not unmatched_actions:
        return [CheckedFigure("actions", stated=[], computed=[], status="passed", cite=cite)]

    figures = []
    for stated in stated_actions:
        if stated.name is None:  # An erratum says that the filing should not have listed this action.
            figures.append(_check_action_listed_in_error(stated, undecided_reason, cite))
        elif unmatched_actions:
            figures.extend(_compare_action(stated, unmatched_actions.popleft()))
        else:
            figures.append(_report_action_not_taken(stated, undecided_reason, cite))
    for extra_action in unmatched_actions:
        figures.append(_report_wrong_action(None, extra_action))
    return figures


def _actions_taken_by(machine: Machine) -> list[_TakenAction]:
    """Return the actions that a timeline has taken so far, in order."""
    actions = []
    for nanoseconds, emitted in machine.actions:
        fields = to_user_value(emitted.action, emitted.values)
        actions.append(
            _TakenAction(emitted.action.name, machine.to_user_time(nanoseconds), fields, emitted.clause.label)
        )
    return actions


def _compare_action(stated: StatedAction, taken: _TakenAction) -> list[CheckedFigure]:
    """Compare an expected action with the one that the rule took at the same position in the list.

    If their names differ, return just that failure. Otherwise return one result for the time and one for each field,
    as far as the example gives them. The name gets a result too if it has an erratum, or is all that the example
    gives.
    """
    if stated.name != taken.name:
        return [_report_wrong_action(stated.name, taken)]

    figures = []
    if stated.erratum:
        figures.append(compare_figure(stated.erratum, taken.name, taken.cite, taken.at))
    elif stated.at is None and not stated.fields:
        # Without this, an action that matches would leave no line in the results.
        figures.append(compare_figure(StatedFigure("action", stated.name), taken.name, taken.cite, taken.at))

    # The other results are named after their action, as in "cancel at" and "cancel size".
    if stated.at is not None:
        stated_time = StatedFigure(f"{taken.name} at", stated.at)
        figures.append(compare_figure(stated_time, taken.at, taken.cite, taken.at))
    for field in stated.fields:
        stated_field = field._replace(name=f"{taken.name} {field.name}")
        figures.append(compare_figure(stated_field, taken.fields[field.name], taken.cite, taken.at))
    return figures


def _check_action_listed_in_error(
    stated: StatedAction, undecided_reason: Undecided | None, cite: str
) -> CheckedFigure:
    """Return the result for an action that the filing lists by mistake, according to the example's erratum.

    The result has the status "erratum", or "undecided" if the run stopped with no answer. We need not check here that
    the rule avoids the action: if the rule takes it, `compare_actions` finds one action too many and fails the
    example.
    """
    assert stated.erratum is not None
    if undecided_reason:
        return undecided_figure(stated.erratum, undecided_reason)
    return compare_figure(stated.erratum, computed=None, cite=cite, at=stated.at)


def _report_action_not_taken(
    stated: StatedAction, undecided_reason: Undecided | None, cite: str
) -> CheckedFigure:
    """Return the result for an expected action that the rule never took.

    That is a failure, unless the run stopped early because the rule had no answer. Then it is undecided.
    """
    stated_name = StatedFigure("action", stated.name)
    if undecided_reason:
        return undecided_figure(stated_name, undecided_reason, stated.at)
    return missing_figure(stated_name, "the rule does not take this action", cite, stated.at)


def _report_wrong_action(expected_name: str | None, taken: _TakenAction) -> CheckedFigure:
    """Return the failure for an action that the rule took where the example expects another action, or none."""
    figure = compare_figure(StatedFigure("action", expected_name), taken.name, taken.cite, taken.at)
    return replace(figure, note=f"the rule gives {taken.name}: {format_fields(taken.fields)}")
