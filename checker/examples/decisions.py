"""Runs an example of a single decision, which is one that has `inputs` instead of `events`.

A *figure* is a value that the example expects. If the rule has no answer for a case, as when a price falls between
two tiers, the engine raises `Undecided`. That exception holds the reason, so it is kept and passed around here.
"""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from ..engine.decisions import interpreter_for
from ..engine.interpreter.expressions import Interpreter
from ..engine.interpreter.stages import run_stages
from ..engine.interpreter.trace import explain
from ..engine.results import Undecided
from ..language.ir.outcomes import Stage, stages_of
from ..language.ir.rule import Claim, TypedRule
from ..language.values.display import to_user_value
from .cases import ExampleCase
from .comparing import ComparedRun, compare_expected_no_answer, compare_figure, undecided_figure
from .expectations import StatedFigure
from .results import CheckedFigure, Explained


class _CaseReasons(NamedTuple):
    """The reasons, if any, why the rule has no answer for an example's case as a whole.

    Such a reason makes a figure undecided, even if the figure's own value can be worked out.
    """

    # This is set if any requirement, output or property has no answer. Every output is then undecided.
    reason_for_outputs: Undecided | None = None
    # This is set if a requirement or a property has no answer. The figures that are not outputs are then undecided too.
    reason_for_other_values: Undecided | None = None


def run_decision(case: ExampleCase, readings: dict[str, str]) -> ComparedRun:
    """Run an example of a single decision, and compare each value that it expects with the rule's value.

    The example needs to give only the inputs that those values depend on. The rest of the rule is run too, as far as
    those inputs allow, because a value should not pass if the rule has no answer for the case as a whole.
    """
    # A timeline has a list of figures for each event. A decision has just one list.
    (stated_figures,) = case.expected
    interpreter = interpreter_for(case.rule, case.inputs, readings)

    actual_reason = None
    case_reasons = _CaseReasons()
    if any(stated.expects_no_answer for stated in stated_figures):
        actual_reason = _confirm_no_answer(case.rule, interpreter)
    else:
        case_reasons = _find_case_reasons(case, readings)

    figures = []
    first_reason = actual_reason
    for stated in stated_figures:
        if stated.expects_no_answer:
            figures.append(compare_expected_no_answer(stated, actual_reason, case.example.version.cite))
        else:
            figure, reason = _check_figure(stated, case.rule, interpreter, case_reasons)
            figures.append(figure)
            if first_reason is None:
                first_reason = reason

    explain_later = partial(_explain_decision, case, interpreter)
    return ComparedRun(figures, first_reason, [interpreter], explain_later)


def _check_figure(
    stated: StatedFigure, rule: TypedRule, interpreter: Interpreter, case_reasons: _CaseReasons
) -> tuple[CheckedFigure, Undecided | None]:
    """Compare one expected value with the rule's. Return the comparison, and the reason if it is undecided."""
    definition = rule.definitions[stated.name]
    try:
        raw_value = interpreter.evaluate_traced(definition)
    except Undecided as own_reason:
        return undecided_figure(stated, own_reason), own_reason

    if stated.name in rule.outputs:
        reason = case_reasons.reason_for_outputs
    else:
        reason = case_reasons.reason_for_other_values
    if reason is not None:
        return undecided_figure(stated, reason), reason

    computed = to_user_value(definition.type, raw_value)
    return compare_figure(stated, computed, definition.site.clause.label), None


def _confirm_no_answer(rule: TypedRule, interpreter: Interpreter) -> Undecided | None:
    """Run an example that expects no answer. Return why the rule has none, or None if it does have an answer."""
    reason = _run_until_undecided(interpreter, stages_of(rule, wanted_outputs=()))
    if reason is None:
        # That run skipped any output that needs an input which the example leaves out, and such an output might have
        # no answer. So run again with every output wanted, which raises an error that names the missing input.
        run_stages(interpreter, stages_of(rule))
    return reason


def _find_case_reasons(case: ExampleCase, readings: dict[str, str]) -> _CaseReasons:
    """Run the whole rule on an example that expects an answer, and return the reasons, if any, why it has none."""
    # A separate interpreter keeps this work out of the explanation, which should cover only the stated figures.
    interpreter = interpreter_for(case.rule, case.inputs, readings)
    stages = stages_of(case.rule, wanted_outputs=())
    reason_for_outputs = _run_until_undecided(interpreter, stages)
    if reason_for_outputs is None:
        return _CaseReasons()

    # An undecided output does not make the other values undecided, but an undecided requirement or property does.
    # So run those again, without the outputs.
    requirements_and_properties = [stage for stage in stages if isinstance(stage, Claim)]
    reason_for_other_values = _run_until_undecided(interpreter, requirements_and_properties)
    return _CaseReasons(reason_for_outputs, reason_for_other_values)


def _run_until_undecided(interpreter: Interpreter, stages: Iterable[Stage]) -> Undecided | None:
    """Evaluate a case's requirements, outputs or properties in order, and stop at the first that has no answer.

    Return the reason why it has none, or None if they all have an answer.
    """
    try:
        run_stages(interpreter, stages)
    except Undecided as undecided_reason:
        return undecided_reason
    return None


def _explain_decision(case: ExampleCase, interpreter: Interpreter) -> Explained:
    """Put the interpreter's trace into words, and list the inputs that the example gives. Defaults are not listed."""
    inputs = {}
    for name in case.example.part.section("inputs"):
        inputs[name] = to_user_value(case.rule.inputs[name].type, case.inputs[name])
    return Explained(inputs=inputs, lines=explain(interpreter.log))
