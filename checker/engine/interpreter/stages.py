"""Checks a case against the rule's requirements, works out its outputs, and then checks the rule's properties.

Each requirement, output or property is called a *stage*. A requirement or a property is also called a *claim*.
language/ir/outcomes.py defines the stages and their order.
"""

from collections.abc import Iterable

from ...language.ir.outcomes import Stage
from ...language.ir.rule import Claim
from ...language.ir.types import Raw
from ...language.values.display import format_fields
from ...support.diagnostics import RuleproofError, error
from ..results import Undecided
from .expressions import Interpreter, MissingInput
from .trace import DefinitionTrace


def run_stages(interpreter: Interpreter, stages: Iterable[Stage]) -> dict[str, Raw]:
    """Evaluate each stage of a case in order, and return the outputs by name.

    Raise Undecided if the rule gives no answer. Raise RuleproofError if the case breaks a requirement, or lacks
    an input for an output whose value the caller wants (`stage.is_wanted`). Any other stage that lacks an input is
    skipped, and an output that is skipped is left out of the result.
    """
    outputs = {}
    for stage in stages:
        if isinstance(stage, Claim):
            _check_claim(interpreter, stage)
            continue
        try:
            outputs[stage.name] = interpreter.evaluate_traced(stage.value)
        except MissingInput:
            if stage.is_wanted:
                raise
    return outputs


def _check_claim(interpreter: Interpreter, claim: Claim) -> None:
    """Raise an exception if a requirement or a property is false. One that lacks an input is skipped.

    What is logged while checking it is removed again, because it does not help to explain the outputs. But if the
    check itself raises Undecided, those entries stay in the log, and explain why the case has no answer.
    """
    log_length = len(interpreter.log)
    try:
        is_false = not interpreter.evaluate_traced(claim.value)
    except MissingInput:
        is_false = False
    claim_log = interpreter.log[log_length:]
    del interpreter.log[log_length:]

    if is_false:
        # A claim is one definition, or several joined by `and`. Evaluation stops at the first false one, so that
        # one is the last in the log.
        claim_trace = claim_log[-1]
        assert isinstance(claim_trace, DefinitionTrace)
        raise _build_false_claim_exception(claim, claim_trace)


def _build_false_claim_exception(claim: Claim, trace: DefinitionTrace) -> RuleproofError | Undecided:
    """Build the exception for a false claim, quoting the values that made it false.

    A false requirement means that the inputs are invalid, which is an error. A false property means that the
    rule contradicts itself, which leaves the case undecided.
    """
    values_text = format_fields(trace.describe_uses())
    if claim.kind == "requires":
        problem = values_text or "this case does not meet that requirement"
        return error("requirement", f"the rule requires that {claim.says}, but {problem}")

    reason = f'this breaks the property "{claim.says.rstrip(".")}"'
    if values_text:
        reason += f": {values_text}"
    return Undecided("property", reason, claim.site.clause.label)
