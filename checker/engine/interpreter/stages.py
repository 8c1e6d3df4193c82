"""Takes a case through its stages: the rule's requirements, then its outputs, then its properties.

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
    an input that is needed for an output which the caller asked for. Any other stage that lacks an input is skipped.
    """
    outputs = {}
    for stage in stages:
        if isinstance(stage, Claim):
            _check_claim(interpreter, stage)
            continue
        try:
            outputs[stage.name] = interpreter.evaluate_traced(stage.value)
        except MissingInput:
            if stage.asked:
                raise
    return outputs


def _check_claim(interpreter: Interpreter, claim: Claim) -> None:
    """Raise an exception if a requirement or a property is false. One that lacks an input is skipped.

    The claim's trace is removed from the log, because it does not help to explain the outputs. The trace stays
    only if the claim is itself undecided, since it then explains why the case has no answer.
    """
    log_length = len(interpreter.log)
    try:
        is_broken = not interpreter.evaluate_traced(claim.value)
    except MissingInput:
        is_broken = False
    claim_log = interpreter.log[log_length:]
    del interpreter.log[log_length:]

    if is_broken:
        # A claim is one definition, or several joined by `and`. The one that was false is the last one logged.
        claim_trace = claim_log[-1]
        assert isinstance(claim_trace, DefinitionTrace)
        raise _build_broken_claim(claim, claim_trace)


def _build_broken_claim(claim: Claim, trace: DefinitionTrace) -> RuleproofError | Undecided:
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
