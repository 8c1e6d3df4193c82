"""This module runs an example of a timeline, which is one that has `events`.

A run *halts* when the rule turns out to have no answer for an event. No later event is played.
"""

from decimal import Decimal
from functools import partial

from ..engine.events import Event, event_to_user_value
from ..engine.price_series import price_series_of
from ..engine.results import Undecided
from ..engine.timelines import Machine
from .actions import compare_actions
from .cases import ExampleCase
from .comparing import ComparedRun, compare_expected_halt, compare_figure, missing_figure, undecided_figure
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

    unexpected_halt = None if player.halt_was_expected else player.halt
    if case.actions is not None:
        figures.extend(compare_actions(case.actions, machine, unexpected_halt, cite))

    # An unexpected halt must keep the example from passing, even if all of its figures came before the halt.
    if unexpected_halt and not any(figure.status == "undecided" for figure in figures):
        clock = machine.state[0]
        expects_an_answer = StatedFigure(UNDECIDED, DECIDED)
        figures.append(undecided_figure(expects_an_answer, unexpected_halt, machine.to_user_time(clock)))

    interpreters = [step.interpreter for step in machine.steps]
    explain = partial(_explain_timeline, case.events, machine, player.halt)
    return ComparedRun(figures, player.halt, interpreters, explain)


class _ExamplePlayer:
    """This class feeds an example's events to a timeline one by one, and checks what each event expects."""

    def __init__(self, machine: Machine, cite: str) -> None:
        self.machine = machine
        # A figure is the last value that its name took, so even the items of a long list must all be traced.
        self.machine.traces_all = True
        self.halt: Undecided | None = None
        self.halt_was_expected = False
        self._rule_cite = cite

    def play_event(self, event: Event, stated_figures: list[StatedFigure]) -> list[CheckedFigure]:
        """Play the next event, and compare the figures that it expects.

        If the run has halted already, the event is not played, and all of its figures are undecided.
        """
        if self.halt:
            return [undecided_figure(stated, self.halt, event.time) for stated in stated_figures]

        earlier_step_count = len(self.machine.steps)
        try:
            self.machine.feed(event)
        except Undecided as halt:
            self.halt = halt
        if not stated_figures:
            return []

        # There is a new step for each timer that fired before the event, and one for the event itself.
        interpreters = [step.interpreter for step in self.machine.steps[earlier_step_count:]]
        computed = figures_computed_for_event(self.machine.rule, event, interpreters)
        if not self.halt:
            # State that the event left unchanged is compared as it stands.
            computed = state_after_event(self.machine, event, self._rule_cite) | computed
        return [self._check_figure(stated, computed, event.time) for stated in stated_figures]

    def _check_figure(
        self, stated: StatedFigure, computed: dict[str, ComputedFigure], at: Decimal
    ) -> CheckedFigure:
        """Check one figure of the event that has just been played, given the values that the rule computed for it."""
        if stated.name == UNDECIDED:
            self.halt_was_expected = self.halt is not None
            return compare_expected_halt(stated, self.halt, self._rule_cite, at)
        if stated.name in computed:
            figure = computed[stated.name]
            return compare_figure(stated, figure.value, figure.cite, at)
        if self.halt:
            return undecided_figure(stated, self.halt, at)
        return missing_figure(
            stated, "the rule did not work out this figure for this event", self._rule_cite, at
        )


def _explain_timeline(events: list[Event], machine: Machine, halt: Undecided | None) -> Explained:
    """Put the trace of a finished run into words, and list its events as users see them."""
    return Explained(
        events=tuple(event_to_user_value(machine.timeline, event) for event in events),
        moments=machine.result(halt).explanation,
        course=partial(price_series_of, machine),
    )
