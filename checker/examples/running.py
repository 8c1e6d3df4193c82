"""Runs one example and builds its result.

`decisions.py` does the running for an example that has `inputs`, and `timelines.py` for one that has `events`.
"""

from ..support.diagnostics import RuleproofError, locate
from .cases import ExampleCase, InputErratum
from .comparing import ComparedRun
from .decisions import run_decision
from .results import PASSING_STATUSES, CheckedFigure, ExampleResult, ExampleStatus, worst_status
from .timelines import run_timeline


def run_case(case: ExampleCase, readings: dict[str, str]) -> ExampleResult:
    """Run an example, and compare each value that it expects with what the rule computes.

    `readings` has the answer to use for each question that the rule's text leaves open. Raise an error if the example
    cannot be run, as when it lacks an input or breaks one of the rule's requirements.
    """
    example = case.example
    try:
        run = _run_and_compare(case, readings)
    except RuleproofError as problem:
        raise locate(problem, example.place) from None

    # An input that is marked as a mistake in the filing gets a result of its own, which says whether it really is one.
    input_errata = [_check_input_erratum(case, erratum, readings) for erratum in case.errata]

    assumptions = list(case.rule.assumptions)
    for interpreter in run.interpreters:
        assumptions.extend(interpreter.assumptions)
    distinct_assumptions = tuple(dict.fromkeys(assumptions))

    return ExampleResult(
        version=example.version,
        name=example.name,
        origin=example.origin,
        source=example.source,
        because=example.because,
        _node=example.part.mapping,
        readings=readings,
        figures=tuple(input_errata + run.figures),
        undecided=run.undecided_reason,
        assumptions=distinct_assumptions,
        interpreters=tuple(run.interpreters),
        _explain=run.explain,
    )


def _run_and_compare(case: ExampleCase, readings: dict[str, str]) -> ComparedRun:
    """Run an example as a single decision or as a timeline, whichever it is."""
    if case.events is None:
        return run_decision(case, readings)
    return run_timeline(case, readings)


def _check_input_erratum(case: ExampleCase, erratum: InputErratum, readings: dict[str, str]) -> CheckedFigure:
    """Check that an input which is recorded as misstated really is a mistake.

    If the example passes with the stated value too, then nothing shows that value to be wrong, and the check fails.
    """
    stated = erratum.figure
    status: ExampleStatus = "erratum"
    note = stated.erratum
    if _passes_as_stated(erratum, readings):
        status = "failed"
        note = "this is recorded as an erratum, but the example also passes with the stated value"

    time = None
    if case.events and erratum.event is not None:
        time = case.events[erratum.event].time
    return CheckedFigure(
        stated.name,
        stated.value,
        computed=stated.correct,
        status=status,
        cite=case.example.version.cite,
        at=time,
        note=note,
    )


def _passes_as_stated(erratum: InputErratum, readings: dict[str, str]) -> bool:
    """Return whether an example passes when a misstated input has its stated value instead of the correct one."""
    if erratum.as_stated is None:  # The stated value is not even a valid input.
        return False
    try:
        run = _run_and_compare(erratum.as_stated, readings)
    except RuleproofError:
        return False
    return worst_status(run.figures) in PASSING_STATUSES
