"""Runs an example of a single decision, which is one that has `inputs` instead of `events`.

A *figure* is a value that the example expects. If the rule has no answer for a case, as when a price falls between
two tiers, the engine raises `Undecided`. That exception holds the reason, and is passed around here as `no_answer`.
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
from .results import Explained


class _MissingAnswers(NamedTuple):
    """The reasons, if any, why the rule has no answer for an example's case as a whole.

    Such a reason makes a figure undecided, even if the figure's own value can be worked out.
    """

    # This is set if any requirement, output or property has no answer. Every output is then undecided.
    for_outputs: Undecided | None = None
    # This is set if a requirement or a property has no answer. The figures that are not outputs are then undecided too.
    for_intermediate_values: Undecided | None = None


def run_decision(case: ExampleCase, readings: dict[str, str]) -> ComparedRun:
    """Run an example of a single decision, and compare each value that it expects with the rule's value.

    The example needs to give only the inputs that those values depend on. The rest of the rule is run too, as far as
    those inputs allow, because a value should not pass if the rule has no answer for the case as a whole.
    """
    rule = case.rule
    stated_figures = case.expected[0]
    interpreter = interpreter_for(rule, case.inputs, readings)

    # If the example expects `undecided`, this is the rule's actual reason for having no answer.
    expected_no_answer = None
    missing_answers = _MissingAnswers()
    if any(stated.expects_no_answer for stated in stated_figures):
        expected_no_answer = _confirm_no_answer(rule, interpreter)
    else:
        missing_answers = _find_missing_answers(case, readings)

    figures = []
    first_no_answer = expected_no_answer
    for stated in stated_figures:
        if stated.expects_no_answer:
            figures.append(compare_expected_no_answer(stated, expected_no_answer, case.example.version.cite))
            continue

        definition = rule.definitions[stated.name]
        if stated.name in rule.outputs:
            no_answer = missing_answers.for_outputs
        else:
            no_answer = missing_answers.for_intermediate_values
        try:
            raw_value = interpreter.evaluate_traced(definition)
        except Undecided as undecided:
            no_answer = undecided

        if no_answer is None:
            computed = to_user_value(definition.type, raw_value)
            figures.append(compare_figure(stated, computed, definition.site.clause.label))
        else:
            figures.append(undecided_figure(stated, no_answer))
            if first_no_answer is None:
                first_no_answer = no_answer

    explain_later = partial(_explain_decision, case, interpreter)
    return ComparedRun(figures, first_no_answer, [interpreter], explain_later)


def _confirm_no_answer(rule: TypedRule, interpreter: Interpreter) -> Undecided | None:
    """Run an example that expects no answer. Return why the rule has none, or None if it does have an answer."""
    # With `asked=()`, an output that needs an input which the example leaves out is skipped, and is not an error.
    no_answer = _run_until_undecided(interpreter, stages_of(rule, asked=()))
    if no_answer is None:
        # Before we report that the rule has an answer, we must know that no output was skipped, since that output
        # might have none. This second run skips no output: it raises an error that names the missing input instead.
        run_stages(interpreter, stages_of(rule))
    return no_answer


def _find_missing_answers(case: ExampleCase, readings: dict[str, str]) -> _MissingAnswers:
    """Run the whole rule on an example that expects an answer, and return the reasons, if any, why it has none."""
    # A separate interpreter keeps this work out of the explanation, which should cover only the stated figures.
    interpreter = interpreter_for(case.rule, case.inputs, readings)
    # With `asked=()`, an output that needs an input which the example leaves out is skipped, and is not an error.
    stages = stages_of(case.rule, asked=())
    for_outputs = _run_until_undecided(interpreter, stages)
    if for_outputs is None:
        return _MissingAnswers()

    # Leave out the outputs, to see whether the values that lead up to them can still be checked.
    requirements_and_properties = [stage for stage in stages if isinstance(stage, Claim)]
    for_intermediate_values = _run_until_undecided(interpreter, requirements_and_properties)
    return _MissingAnswers(for_outputs=for_outputs, for_intermediate_values=for_intermediate_values)


def _run_until_undecided(interpreter: Interpreter, stages: Iterable[Stage]) -> Undecided | None:
    """Evaluate a case's requirements, outputs or properties in order, and stop at the first that has no answer.

    Return the reason why it has none, or None if they all have an answer.
    """
    try:
        run_stages(interpreter, stages)
    except Undecided as no_answer:
        return no_answer
    return None


def _explain_decision(case: ExampleCase, interpreter: Interpreter) -> Explained:
    """Put the interpreter's trace into words, and list the inputs that the example gives. Defaults are not listed."""
    inputs = {}
    for name in case.example.part.section("inputs"):
        inputs[name] = to_user_value(case.rule.inputs[name].type, case.inputs[name])
    return Explained(inputs=inputs, lines=explain(interpreter.log))
