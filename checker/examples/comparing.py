"""Compares one figure (a value that an example expects) with what the rule gave, and decides its status.

The functions share three arguments. `undecided_reason` is the reason why the rule gave no answer, such as a gap
between two tiers. `cite` is the citation to show beside the figure, and `at` is the figure's time in a timeline.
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
    undecided_reason: Undecided | None  # This is None if the rule gave an answer.
    interpreters: Sequence[Interpreter]  # These hold the trace of the run.
    explain: Callable[[], Explained]  # This puts the trace into words, which is slow and often not needed.


def compare_figure(
    stated: StatedFigure, computed: Value, cite: str, at: Decimal | None = None
) -> CheckedFigure:
    """Compare the value that an example states with the value that the rule computed.

    An ordinary figure passes if the two match. It is the other way around for an erratum, which is a figure that the
    example marks as a known mistake in the filing. An erratum fails if the two match, or if it includes a corrected
    value and the rule does not give that value. Otherwise its status is "erratum".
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


def compare_expected_no_answer(
    stated: StatedFigure, undecided_reason: Undecided | None, cite: str, at: Decimal | None = None
) -> CheckedFigure:
    """Check an example that expects the rule to give no answer. `undecided_reason` is None if the rule did give one.

    With `expect: undecided`, any reason for having no answer passes. With `expect: {undecided: gap}`, only a gap
    does.
    """
    if undecided_reason is None:
        return compare_figure(stated, DECIDED, cite, at)
    accepts_any_reason = stated.value == FOR_ANY_REASON
    actual_reason = stated.value if accepts_any_reason else undecided_reason.kind
    figure = compare_figure(stated, actual_reason, undecided_reason.cite, at)
    return replace(figure, note=undecided_reason.reason)


def undecided_figure(
    stated: StatedFigure, undecided_reason: Undecided, at: Decimal | None = None
) -> CheckedFigure:
    """Return the result for a figure that cannot be checked, because the rule gave no answer."""
    return CheckedFigure(
        stated.name,
        stated.value,
        computed=None,
        status="undecided",
        cite=undecided_reason.cite,
        at=at,
        note=undecided_reason.reason,
        was_computed=False,
    )


def missing_figure(stated: StatedFigure, note: str, cite: str, at: Decimal | None) -> CheckedFigure:
    """Return the failure for an expected value or action that the rule never produced, although it ran normally."""
    return CheckedFigure(
        stated.name,
        stated.value,
        computed=None,
        status="failed",
        cite=cite,
        at=at,
        note=note,
        was_computed=False,
    )
