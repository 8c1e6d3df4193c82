"""Defines what is evaluated for a case, and in what order. Every back end follows this, so that they all agree.

A case goes through these stages in order, and the first one that stops it gives the outcome:

1. Each requirement. If one is false, the case is refused.
2. Each output.
3. Each `always` property of the inputs. If one is false, the case is undecided.

If any stage is undecided, so is the whole case. A stage that needs an input which the case leaves out is
skipped. The exception is an output that the caller asked for: then the missing input is an error.

An event that gives inputs is a case too. It goes through `Trigger.claims`, which are stages 1 and 3, then
through the one handler that applies, and then through the `always` properties of the state. A timer has no claims.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from .expressions import Expr, is_none, variable, walk
from .operations import Op
from .rewriting import Rewriter
from .rule import Claim, TypedRule
from .types import NEVER


class OutputStage(NamedTuple):
    """The stage that works out one output. `asked` is whether the caller wants its value."""

    name: str
    value: Expr
    asked: bool


Stage = Claim | OutputStage


def enforced_claims(claims: Iterable[Claim]) -> tuple[Claim, ...]:
    """Return the claims that every case must meet, which is all but the `sometimes` properties."""
    return tuple(claim for claim in claims if claim.kind != "sometimes")


def stages_of(rule: TypedRule, asked: Collection[str] | None = None) -> tuple[Stage, ...]:
    """Return the stages of a case, in order. `asked` names the outputs that are wanted; by default, all are."""
    stages: list[Stage] = list(rule.requirements)
    for name, value in rule.outputs.items():
        stages.append(OutputStage(name, value, asked=asked is None or name in asked))
    stages.extend(enforced_claims(rule.properties))
    return tuple(stages)


def is_asked(stage: Stage) -> bool:
    """Return whether a stage is an output that the caller asked for, so that the inputs it needs must be given."""
    return isinstance(stage, OutputStage) and stage.asked


def first_read(expr: Expr) -> Expr:
    """Return the part of an expression that is evaluated first, which is its leftmost operation with no arguments."""
    while expr.args:
        expr = expr.args[0]
    return expr


def can_halt(expr: Expr) -> bool:
    """Return whether some operation in the expression may leave a case undecided."""
    return any(part.op.traits.halts or may_divide_by_zero(part) for part in walk([expr]))


def may_divide_by_zero(expr: Expr) -> bool:
    """Return whether the operation is a division whose divisor could be zero."""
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

    The claims are written about the rule's inputs, and an event gets those in three ways. `given` holds the
    inputs that are fields of the event. `supplied` has the expression that works an input out from the state.
    `defaults` has the default of any other input. An input in none of these is left out.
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
        # A claim that is only about inputs which this event does not touch has nothing to do with it.
        if not claim_inputs or claim_inputs & event_inputs:
            relevant_claims.append(claim)
    return rewriter.claims(tuple(relevant_claims))


def _inputs_from_state(supplied: Mapping[Expr, Expr], defaults: Mapping[Expr, Expr]) -> dict[Expr, Expr]:
    """Return the supplied inputs' expressions, changed so that state with no value yet counts as a missing input.

    A claim that needs such state is then skipped, where it would otherwise leave the run undecided.
    """
    never_given = variable("state", "input", NEVER)

    def change(expr: Expr) -> Expr:
        if expr.op is Op.NEED:
            return Expr(Op.IF, expr.type, (is_none(expr.args[0]), never_given, expr))
        return defaults.get(expr, expr)

    return {input_variable: Rewriter(change).expr(value) for input_variable, value in supplied.items()}
