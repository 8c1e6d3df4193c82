"""This module runs an example of a single decision, which is one that has `inputs` instead of `events`.

A case *halts* when the rule turns out to have no answer for it. The engine then raises `Undecided`.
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
from .comparing import ComparedRun, compare_expected_halt, compare_figure, undecided_figure
from .expectations import UNDECIDED
from .results import Explained


class _UnexpectedHalts(NamedTuple):
    """The halts that keep an example's figures from passing, even if the figures themselves can be worked out."""

    # No output can pass if any part of the case halts.
    for_outputs: Undecided | None = None
    # Any other figure is only a step toward the outputs. It can pass unless a requirement or a property halts.
    for_other_figures: Undecided | None = None


def run_decision(case: ExampleCase, readings: dict[str, str]) -> ComparedRun:
    """Work out each figure that an example of a single decision states, and compare it with the stated value.

    The example needs to give only the inputs that those figures depend on.
    """
    rule = case.rule
    stated_figures = case.expected[0]
    interpreter = interpreter_for(rule, case.inputs, readings)

    expected_halt = None
    unexpected_halts = _UnexpectedHalts()
    if any(stated.name == UNDECIDED for stated in stated_figures):
        expected_halt = _find_expected_halt(rule, interpreter)
    else:
        unexpected_halts = _find_unexpected_halts(case, readings)

    figures = []
    first_halt = expected_halt
    for stated in stated_figures:
        if stated.name == UNDECIDED:
            figures.append(compare_expected_halt(stated, expected_halt, case.example.version.cite))
            continue

        definition = rule.definitions[stated.name]
        halt = (
            unexpected_halts.for_outputs
            if stated.name in rule.outputs
            else unexpected_halts.for_other_figures
        )
        try:
            raw_value = interpreter.evaluate_traced(definition)
        except Undecided as halt_of_figure:
            halt = halt_of_figure

        if halt is None:
            computed = to_user_value(definition.type, raw_value)
            figures.append(compare_figure(stated, computed, definition.site.clause.label))
        else:
            figures.append(undecided_figure(stated, halt))
            first_halt = first_halt or halt
    return ComparedRun(figures, first_halt, [interpreter], partial(_explain_decision, case, interpreter))


def _find_expected_halt(rule: TypedRule, interpreter: Interpreter) -> Undecided | None:
    """Run the whole case of an example that expects no answer. Return why it halts, or None if it does not."""
    # No output is asked for, so an output whose inputs the example leaves out is skipped.
    halt = _run_until_halt(interpreter, stages_of(rule, asked=()))
    if halt is None:
        # A skipped output might have halted, so we cannot yet say that the rule has an answer. Asking for every
        # output raises an error if the example lacks an input.
        run_stages(interpreter, stages_of(rule))
    return halt


def _find_unexpected_halts(case: ExampleCase, readings: dict[str, str]) -> _UnexpectedHalts:
    """Run the whole case of an example that expects an answer, and return any halts that stand in the way."""
    # A separate interpreter keeps this work out of the explanation, which should cover only the stated figures.
    interpreter = interpreter_for(case.rule, case.inputs, readings)
    # No output is asked for, so an output whose inputs the example leaves out is skipped.
    stages = stages_of(case.rule, asked=())
    halt_of_case = _run_until_halt(interpreter, stages)
    if halt_of_case is None:
        return _UnexpectedHalts()

    requirements_and_properties = [stage for stage in stages if isinstance(stage, Claim)]
    halt_of_claims = _run_until_halt(interpreter, requirements_and_properties)
    return _UnexpectedHalts(for_outputs=halt_of_case, for_other_figures=halt_of_claims)


def _run_until_halt(interpreter: Interpreter, stages: Iterable[Stage]) -> Undecided | None:
    """Evaluate a case's requirements, outputs or properties in order. Return the first halt, or None if none halts."""
    try:
        run_stages(interpreter, stages)
    except Undecided as halt:
        return halt
    return None


def _explain_decision(case: ExampleCase, interpreter: Interpreter) -> Explained:
    """Put the interpreter's trace into words, and list the inputs that the example gives. Defaults are not listed."""
    inputs = {}
    for name in case.example.part.section("inputs"):
        inputs[name] = to_user_value(case.rule.inputs[name].type, case.inputs[name])
    return Explained(inputs=inputs, lines=explain(interpreter.log))
