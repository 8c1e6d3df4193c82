"""This module compares one figure that an example states with what the rule gave, and decides its status.

In these functions, a `halt` is the reason why the rule gave no answer, such as a gap between two tiers. `cite` is
the citation to show beside the figure, and `at` is the time that it belongs to in a timeline.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ..engine.interpreter.expressions import Interpreter
from ..engine.results import Undecided
from ..language.values.display import Value
from .expectations import DECIDED, FOR_ANY_REASON, StatedFigure
from .results import CheckedFigure, ExampleStatus, Explained


class ComparedRun(NamedTuple):
    """The outcome of running an example's inputs or events, with each of its figures compared."""

    figures: list[CheckedFigure]
    halt: Undecided | None
    interpreters: Sequence[Interpreter]  # These hold the trace of the run.
    explain: Callable[[], Explained]  # This puts the trace into words, which is slow and often not needed.


def compare_figure(
    stated: StatedFigure, computed: Value, cite: str, at: Decimal | None = None
) -> CheckedFigure:
    """Compare a stated figure with the computed value.

    An ordinary figure passes if the two match. A figure that is recorded as an erratum is expected not to match,
    so it fails if it does. It also fails if the rule does not give the correction that the erratum records.
    """
    matches = computed == stated.value
    status: ExampleStatus
    if not stated.erratum:
        status = "passed" if matches else "failed"
        note = None
    elif matches:
        status = "failed"
        note = "this is recorded as an erratum, but the rule agrees with what is stated"
    elif stated.has_correction and computed != stated.correct:
        status = "failed"
        note = "this is recorded as an erratum, but the rule does not give the recorded correction either"
    else:
        status = "erratum"
        note = stated.erratum
    return CheckedFigure(stated.name, stated.value, computed, status, cite, at, note)


def compare_expected_halt(
    stated: StatedFigure, halt: Undecided | None, cite: str, at: Decimal | None = None
) -> CheckedFigure:
    """Check an example's claim that the rule gives no answer. `halt` is None if the rule did give one.

    `expect: undecided` is met by any halt. `expect: {undecided: gap}` is met only by a halt of that kind.
    """
    if halt is None:
        return compare_figure(stated, DECIDED, cite, at)
    computed = FOR_ANY_REASON if stated.value == FOR_ANY_REASON else halt.kind
    figure = compare_figure(stated, computed, halt.cite, at)
    return replace(figure, note=halt.reason)


def undecided_figure(stated: StatedFigure, halt: Undecided, at: Decimal | None = None) -> CheckedFigure:
    """Return the result for a figure that cannot be checked, because the rule gave no answer."""
    return CheckedFigure(
        stated.name, stated.value, None, "undecided", halt.cite, at, halt.reason, was_computed=False
    )


def missing_figure(stated: StatedFigure, note: str, cite: str, at: Decimal | None) -> CheckedFigure:
    """Return the failure for a figure that the rule never produced, although it ran without halting."""
    return CheckedFigure(stated.name, stated.value, None, "failed", cite, at, note, was_computed=False)
