"""Defines what is evaluated for a case, and in what order. Every back end follows this, so that they all agree.

A case is one set of inputs. Each expression that is evaluated for it is called a stage. The stages are taken in
this order, and the first one that stops the case gives the outcome:

1. Each requirement. If one is false, the case is refused.
2. Each output.
3. Each `always` property of the inputs. If one is false, the case is undecided.

If any stage is undecided, so is the whole case. A stage that needs an input which the case leaves out is
skipped. The exception is an output that the caller wants: then the missing input is an error.

Requirements and properties are together called claims. An event that gives inputs is a case too. It goes through
`Trigger.claims`, which are stages 1 and 3, then through the one handler that applies, and then through the `always`
properties of the state. A timer has no claims.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from .expressions import Expr, is_none, variable, walk
from .operations import Op
from .rewriting import Rewriter
from .rule import Claim, TypedRule
from .types import NEVER


class OutputStage(NamedTuple):
    """The stage that works out one output. `is_wanted` is whether the caller needs its value."""

    name: str
    value: Expr
    is_wanted: bool


Stage = Claim | OutputStage


def enforced_claims(claims: Iterable[Claim]) -> tuple[Claim, ...]:
    """Return the claims that every case must meet: the requirements and the `always` properties."""
    return tuple(claim for claim in claims if claim.kind != "sometimes")


def stages_of(rule: TypedRule, wanted_outputs: Collection[str] | None = None) -> tuple[Stage, ...]:
    """Return the stages of a case, in order.

    Every output gets a stage. An output that is not in `wanted_outputs` is skipped if it needs a missing
    input. By default, all outputs are wanted.
    """
    stages: list[Stage] = list(rule.requirements)
    for name, value in rule.outputs.items():
        is_wanted = wanted_outputs is None or name in wanted_outputs
        stages.append(OutputStage(name, value, is_wanted))
    stages.extend(enforced_claims(rule.properties))
    return tuple(stages)


def is_wanted_output(stage: Stage) -> bool:
    """Return whether a stage is an output that the caller wants, so that the inputs it needs must be given."""
    return isinstance(stage, OutputStage) and stage.is_wanted


def first_read(expr: Expr) -> Expr:
    """Return the part of an expression that is evaluated first, which is its leftmost operation with no arguments."""
    while expr.args:
        expr = expr.args[0]
    return expr


def can_halt(expr: Expr) -> bool:
    """Return whether some operation in the expression might halt, which means to leave a case undecided."""
    return any(part.op.traits.halts or may_divide_by_zero(part) for part in walk([expr]))


def may_divide_by_zero(expr: Expr) -> bool:
    """Return whether the operation is a division that might be by zero. Only a nonzero constant is known to be safe."""
    if not expr.op.traits.divides:
        return False
    divisor = expr.args[1]
    return divisor.op is not Op.CONST or divisor.constant == 0


def claims_on_event(
    claims: Iterable[Claim],
    given: Collection[Expr],
    supplied: Mapping[Expr, Expr],
    defaults: Mapping[Expr, Expr],
) -> tuple[Claim, ...]:
    """Return the claims that an event must meet, rewritten in terms of the event's fields and the state.

    The claims are written about the rule's inputs. During an event, an input gets its value in one of the three
    ways below, or else has no value. An event that has no inputs among its fields has no claims to meet.

    Args:
        claims: The rule's requirements and properties.
        given: The inputs that are fields of the event.
        supplied: For each input that comes from the timeline's state, the expression that works it out.
        defaults: For each input that has a default, that value. It is used if neither of the above applies.
    """
    if not given:
        return ()
    default_values = {
        input_variable: default
        for input_variable, default in defaults.items()
        if input_variable not in given and input_variable not in supplied
    }
    replacements = default_values | _inputs_from_state(supplied, default_values)
    rewriter = Rewriter(lambda expr: replacements.get(expr, expr))

    event_inputs = {*given, *supplied}
    relevant_claims = []
    for claim in enforced_claims(claims):
        claim_inputs = {free for free in claim.value.free if free.variable.role == "input"}
        reads_no_input = not claim_inputs
        reads_an_input_of_this_event = bool(claim_inputs & event_inputs)
        if reads_no_input or reads_an_input_of_this_event:
            relevant_claims.append(claim)
    return rewriter.claims(tuple(relevant_claims))


def _inputs_from_state(supplied: Mapping[Expr, Expr], defaults: Mapping[Expr, Expr]) -> dict[Expr, Expr]:
    """Rewrite the expressions that work out inputs from the state, so that claims can use them.

    State that is still none would leave the run undecided. It is made to look like a missing input instead, so
    that a claim which needs it is skipped. Also, each input in `defaults` is replaced by its default.
    """
    # No event ever gives this made-up input a value, so a claim that reads it is skipped.
    never_given = variable("state", "input", NEVER)

    def change(expr: Expr) -> Expr:
        if expr.op is Op.NEED:
            # NEED is undecided if its argument is none. Build `if argument is none then never_given else expr`.
            optional_value = expr.args[0]
            return Expr(Op.IF, expr.type, (is_none(optional_value), never_given, expr))
        return defaults.get(expr, expr)

    return {input_variable: Rewriter(change).expr(value) for input_variable, value in supplied.items()}
