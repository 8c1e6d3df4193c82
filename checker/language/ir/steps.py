"""The typed steps that a timeline's handlers and procedures are made of.

Every step evaluates exactly one expression, which is always called `value`. So code that visits the
expressions of a block does not need to know each kind of step.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from ..syntax.tree import Span
from .expressions import Expr
from .sites import Site
from .types import Record


@dataclass(frozen=True, eq=False)
class Assign:
    """A step that sets a piece of state, a timer or a `let` name. `target` is its variable."""

    target: Expr
    value: Expr


@dataclass(frozen=True, eq=False)
class Emit:
    """A step that takes an action, such as displaying an order. `value` is the record of the action's fields."""

    action: Record
    value: Expr


@dataclass(frozen=True, eq=False)
class Evaluate:
    """A step that evaluates `value` only for its side effect: noting an assumption, or leaving the run undecided."""

    value: Expr


@dataclass(frozen=True, eq=False)
class Branch:
    """A step that runs `then` if the condition `value` holds, and `otherwise` if it does not."""

    value: Expr
    then: "Block"
    otherwise: "Block"


@dataclass(frozen=True, eq=False)
class Loop:
    """A step that runs `body` once for each item of the list `value`, as the list stood when the loop began.

    The variable `item` holds each item in turn, and gets its old value back afterward.
    """

    item: Expr
    value: Expr
    body: "Block"


@dataclass(frozen=True, eq=False)
class Perform:
    """A step that calls a procedure. `value` is a record of the arguments."""

    procedure: "Procedure"
    value: Expr


Step = Assign | Emit | Evaluate | Branch | Loop | Perform


class Block:
    """A sequence of steps, with some facts about them that are worked out when the block is built.

    Attributes:
        free: The variables that the steps read from outside the block. That leaves out its own `let` names, loop
            items and procedure parameters.
        size: The number of steps, nested ones included, as if every procedure were written out at each call.
        depth: How deeply blocks nest. It is 1 if there is no inner block.
        loops: How deeply loops nest.
    """

    __slots__ = ("depth", "free", "loops", "size", "steps")

    def __init__(self, steps: Iterable[Step] = ()) -> None:
        self.steps = tuple(steps)
        self.free: frozenset[Expr] = frozenset()
        self.size: int = len(self.steps)
        self.loops: int = 0
        self.depth: int = 1
        # Go backward, so that when a `let` is reached, `free` holds what the steps after it read. Those are the
        # steps that get the name from the `let`, and not from outside.
        for step in reversed(self.steps):
            if isinstance(step, Assign) and step.target.variable.role == "local":  # a `let` step
                self.free -= {step.target}
            self.free |= step.value.free
            for inner in blocks_of(step):
                self.free |= inner.free - _variables_bound_by(step)
                self.size += inner.size
                self.depth = max(self.depth, inner.depth + 1)
                loops = inner.loops + 1 if isinstance(step, Loop) else inner.loops
                self.loops = max(self.loops, loops)


def blocks_of(step: Step) -> tuple[Block, ...]:
    """Return the blocks that a step may run."""
    match step:
        case Branch():
            return step.then, step.otherwise
        case Loop():
            return (step.body,)
        case Perform():
            return (step.procedure.body,)
    return ()


def _variables_bound_by(step: Step) -> set[Expr]:
    """Return the variables that a step sets for the blocks that it runs."""
    if isinstance(step, Loop):
        return {step.item}
    if isinstance(step, Perform):
        return set(step.procedure.parameters)
    return set()


@dataclass(frozen=True, eq=False)
class Procedure:
    """A named block of steps. A procedure that is called with different argument types gets one of these for each."""

    site: Site
    parameters: tuple[Expr, ...]
    body: Block


@dataclass(frozen=True, eq=False)
class Handler:
    """The steps that one clause takes when an event arrives or a timer fires.

    `condition` says when the handler applies, and is None for `otherwise`. `span` is where its heading is written.
    """

    site: Site
    span: Span
    condition: Expr | None
    body: Block
