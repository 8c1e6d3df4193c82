"""Decides one case with the interpreter, and explains the result."""

from collections.abc import Collection, Mapping

from ..language.ir.outcomes import stages_of
from ..language.ir.rule import TypedRule
from ..language.ir.types import Raw
from ..language.values.display import Value, to_user_value
from ..language.values.parsing import given_values, read_fields
from ..rulebook.versions import Version, typed_rule
from ..support.diagnostics import error
from .interpreter.expressions import Interpreter
from .interpreter.stages import run_stages
from .interpreter.trace import explain
from .readings import Readings, choose_readings, reading_values
from .results import Decision, Undecided


def evaluate(version: Version, inputs: Mapping[str, object], *, readings: Readings = None) -> Decision:
    """Decide one case under a version of a rule, and explain the result.

    An input may be text as people write it (`"$1.50"`), a Decimal or an int. None means "no value". An input may
    be left out, but RuleproofError is raised if the answer turns out to depend on it. If the rule gives no answer,
    nothing is raised, and the result's `undecided` says why.

    `readings` answers the questions that the rule's text leaves open. Any that it omits take their defaults.
    """
    rule = typed_rule(version)
    checked_inputs = read_inputs(rule, inputs)
    chosen_readings = choose_readings(rule, readings)
    require_outputs(rule)
    return decide(rule, checked_inputs, chosen_readings)


def read_inputs(rule: TypedRule, inputs: object) -> dict[str, Raw]:
    """Check a Python or YAML mapping of inputs against their types, and return them in the engine's form.

    An input that is left out takes its default. If it has no default, it is left out of the result too.
    """
    values_by_name = given_values(inputs)
    if values_by_name is None:
        raise error("shape", "the inputs should be a mapping of names to values")
    return read_fields(rule.fields, values_by_name, f"an input of {rule.id}")


def require_outputs(rule: TypedRule) -> None:
    """Raise an error if a rule cannot decide single cases, because it has only a timeline."""
    if not rule.outputs:
        raise error(
            "usage",
            f"{rule.id} has no outputs, so it cannot decide a single case",
            help="this rule is a timeline, so play events through it with `ruleproof run`",
        )


def interpreter_for(rule: TypedRule, inputs: Mapping[str, Raw], readings: Mapping[str, str]) -> Interpreter:
    """Return an interpreter for one case. `readings` answers the questions that the rule's text leaves open."""
    input_values = {rule.inputs[name]: raw for name, raw in inputs.items()}
    return Interpreter(input_values | reading_values(rule, readings))


def decide(
    rule: TypedRule,
    inputs: Mapping[str, Raw],
    readings: dict[str, str],
    wanted_outputs: Collection[str] | None = None,
) -> Decision:
    """Decide a case whose inputs are already checked, and explain the result.

    `readings` must have an answer for every question that the rule's text leaves open. `wanted_outputs` names the
    outputs that the caller needs, which by default is all of them. RuleproofError is raised if one of those needs
    an input that is left out, or if the case breaks a requirement. Any other output is skipped if it lacks an
    input.

    If the rule gives no answer, that is reported in the Decision, and is not raised.
    """
    interpreter = interpreter_for(rule, inputs, readings)
    raw_outputs: dict[str, Raw] = {}
    undecided = None
    try:
        raw_outputs = run_stages(interpreter, stages_of(rule, wanted_outputs))
    except Undecided as no_answer:
        undecided = no_answer

    outputs = {name: to_user_value(rule.outputs[name].type, raw) for name, raw in raw_outputs.items()}
    assumptions = [*rule.assumptions, *interpreter.assumptions]
    return Decision(
        rule=rule.id,
        version=rule.effective,
        readings=readings,
        inputs=_inputs_to_user_values(rule, inputs),
        output_names=tuple(rule.outputs),
        outputs=outputs,
        undecided=undecided,
        explanation=explain(interpreter.log),
        assumptions=tuple(dict.fromkeys(assumptions)),
    )


def _inputs_to_user_values(rule: TypedRule, inputs: Mapping[str, Raw]) -> dict[str, Value]:
    """Convert a case's inputs to the form that users see, in the order in which the rule declares them."""
    user_values = {}
    for field in rule.fields:
        if field.name in inputs:
            user_values[field.name] = to_user_value(field.type, inputs[field.name])
    return user_values
