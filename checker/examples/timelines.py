"""Runs an example of a timeline, which is one that has `events`.

A *figure* is a value that the example expects after an event, such as `collar: $0.25`. If the rule has no answer for
an event, the engine raises `Undecided` with the reason, and the run stops: no later event is played.
"""

from decimal import Decimal
from functools import partial

from ..engine.events import Event, event_to_user_value
from ..engine.price_series import price_series_of
from ..engine.results import Undecided
from ..engine.timelines import Machine
from .actions import compare_actions
from .cases import ExampleCase
from .comparing import (
    ComparedRun,
    compare_expected_no_answer,
    compare_figure,
    missing_figure,
    undecided_figure,
)
from .expectations import DECIDED, UNDECIDED, StatedFigure
from .figures import ComputedFigure, figures_computed_for_event, state_after_event
from .results import CheckedFigure, Explained


def run_timeline(case: ExampleCase, readings: dict[str, str]) -> ComparedRun:
    """Play an example's events, compare the figures that each event expects, and then compare the actions."""
    assert case.events is not None
    cite = case.example.version.cite
    player = _ExamplePlayer(Machine(case.rule, readings), cite)
    machine = player.machine

    figures = []
    for event, stated_figures in zip(case.events, case.expected, strict=True):
        figures.extend(player.play_event(event, stated_figures))

    unexpected_stop = None if player.was_stop_expected else player.undecided_reason
    if case.actions is not None:
        figures.extend(compare_actions(case.actions, machine, unexpected_stop, cite))

    # If the run stopped unexpectedly, the example must not pass, even if all of its own figures came earlier and
    # passed. So we add an undecided figure, which stands for the expectation that the rule gives an answer.
    if unexpected_stop and not any(figure.status == "undecided" for figure in figures):
        stopped_at = machine.to_user_time(machine.current_time)
        expects_an_answer = StatedFigure(UNDECIDED, DECIDED)
        figures.append(undecided_figure(expects_an_answer, unexpected_stop, stopped_at))

    interpreters = [step.interpreter for step in machine.steps]
    explain = partial(_explain_timeline, case.events, machine, player.undecided_reason)
    return ComparedRun(figures, player.undecided_reason, interpreters, explain)


class _ExamplePlayer:
    """Feeds an example's events to a timeline one by one, and checks what each event expects."""

    def __init__(self, machine: Machine, cite: str) -> None:
        self.machine = machine
        # We look up computed values in the trace, so the machine must trace everything, even each item of a long list.
        self.machine.traces_all = True
        self.undecided_reason: Undecided | None = None  # Why the run stopped, once it has.
        self.was_stop_expected = False  # Whether the event at which it stopped has `expect: undecided`.
        self._rule_cite = cite

    def play_event(self, event: Event, stated_figures: list[StatedFigure]) -> list[CheckedFigure]:
        """Play the next event, and compare the values that it expects with those that the rule computed.

        If the rule has no answer for the event, the run stops, and we record why and whether the example expected
        that. If the run has stopped already, the event is not played, and all of its figures are undecided.
        """
        if self.undecided_reason:
            return [undecided_figure(stated, self.undecided_reason, event.time) for stated in stated_figures]

        earlier_step_count = len(self.machine.steps)
        try:
            self.machine.feed(event)
        except Undecided as undecided_reason:
            self.undecided_reason = undecided_reason
            self.was_stop_expected = any(stated.expects_no_answer for stated in stated_figures)
        if not stated_figures:
            return []

        # There is a new step for each timer that fired before the event, and one for the event itself.
        interpreters = [step.interpreter for step in self.machine.steps[earlier_step_count:]]
        computed = figures_computed_for_event(self.machine.rule, event, interpreters)
        if not self.undecided_reason:
            # An example can also check state that this event did not change, so add the current state.
            computed = state_after_event(self.machine, event, self._rule_cite) | computed
        return [self._check_figure(stated, computed, event.time) for stated in stated_figures]

    def _check_figure(
        self, stated: StatedFigure, computed: dict[str, ComputedFigure], at: Decimal
    ) -> CheckedFigure:
        """Check one value that the example expects of the event that has just been played.

        `computed` has the values that the rule worked out for the event, by name. If the expected name is not there,
        the result is a failure, or undecided if the run stopped at this event.
        """
        if stated.expects_no_answer:
            return compare_expected_no_answer(stated, self.undecided_reason, self._rule_cite, at)
        if stated.name in computed:
            actual = computed[stated.name]
            return compare_figure(stated, actual.value, actual.cite, at)
        if self.undecided_reason:
            return undecided_figure(stated, self.undecided_reason, at)
        return missing_figure(
            stated, "the rule did not work out this figure for this event", self._rule_cite, at
        )


def _explain_timeline(events: list[Event], machine: Machine, undecided_reason: Undecided | None) -> Explained:
    """Return what a report shows of a finished run: its events, its explanation, and a way to chart its prices."""
    shown_events = tuple(event_to_user_value(machine.timeline, event) for event in events)
    explanation_per_step = machine.result(undecided_reason).explanation
    # Only some reports draw a chart, so the prices are not worked out until this function is called.
    get_price_series = partial(price_series_of, machine)
    # The field names `moments` and `course` are fixed, because report templates use them.
    return Explained(events=shown_events, moments=explanation_per_step, course=get_price_series)
