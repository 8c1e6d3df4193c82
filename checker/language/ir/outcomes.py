"""What the outcome of a case is: the one list of what is evaluated for it, which every back end follows.

A case goes through its stages in order, and the first stage that stops it gives the outcome:

1. Each requirement. If one is false, the case is refused.
2. Each output.
3. Each `always` property over inputs. If one is false, the case is undecided.

A stage that is undecided leaves the whole case undecided. A stage that comes to an input which was left out
is passed over, unless it is an output that was asked for: that is an error.

An event that gives inputs is a case too. It goes through `Trigger.claims`, which are stages 1 and 3, then
through its one handler, then through the `always` properties of the state. A timer has no claims.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from .expressions import Expr, is_none, variable, walk
from .operations import Op
from .rewriting import Rewriter
from .rule import Claim, TypedRule
from .types import NEVER


class OutputStage(NamedTuple):
    """The stage that works out one output."""

    name: str
    value: Expr
    asked: bool


Stage = Claim | OutputStage


def enforced_claims(claims: Iterable[Claim]) -> tuple[Claim, ...]:
    """The claims that every case is held to: all but the `sometimes` properties."""
    return tuple(claim for claim in claims if claim.kind != "sometimes")


def stages_of(rule: TypedRule, asked: Collection[str] | None = None) -> tuple[Stage, ...]:
    """The stages of a single case. `asked` names the outputs that are wanted; by default, all are."""
    outputs = (
        OutputStage(name, value, asked is None or name in asked) for name, value in rule.outputs.items()
    )
    return (*rule.requirements, *outputs, *enforced_claims(rule.properties))


def is_asked(stage: Stage) -> bool:
    """Whether an input that this stage needs must be given."""
    return isinstance(stage, OutputStage) and stage.asked


def first_read(expr: Expr) -> Expr:
    """The operation that is evaluated before any other of the expression."""
    while expr.args:
        expr = expr.args[0]
    return expr


def can_halt(expr: Expr) -> bool:
    """Return whether some operation in the expression may leave a case undecided."""
    return any(part.op.traits.halts or may_divide_by_zero(part) for part in walk([expr]))


def may_divide_by_zero(expr: Expr) -> bool:
    """Return whether the operation is a division by anything but a constant other than zero."""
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
    """The claims that an event is held to, in terms of its fields and the state.

    `given` are the inputs among its fields. `supplied` are worked out from the state; one that needs state
    which has no value yet counts as left out. Any other input takes its default, or is left out.
    """
    if not given:
        return ()
    unsaid = {each: value for each, value in defaults.items() if each not in given and each not in supplied}
    left_out = variable("state", "input", NEVER)

    def from_state(expr: Expr) -> Expr:
        if expr.op is Op.NEED:
            return Expr(Op.IF, expr.type, (is_none(expr.args[0]), left_out, expr))
        return unsaid.get(expr, expr)

    values = unsaid | {each: Rewriter(from_state).expr(value) for each, value in supplied.items()}
    rewriter, found = Rewriter(lambda expr: values.get(expr, expr)), list[Claim]()
    for claim in enforced_claims(claims):
        inputs = {each for each in claim.value.free if each.variable.role == "input"}
        if not inputs or inputs & {*given, *supplied}:
            found += rewriter.claims((claim,))
    return tuple(found)
