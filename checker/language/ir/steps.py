"""The typed steps that handlers and procedures are made of."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..syntax.tree import Span
from .expressions import Expr
from .sites import Site
from .types import Record


@dataclass(frozen=True, eq=False)
class Assign:
    """A step that sets state, a timer or a `let` name."""

    target: Expr
    value: Expr


@dataclass(frozen=True, eq=False)
class Emit:
    """A step that takes an action. `value` is the record of its fields."""

    action: Record
    value: Expr


@dataclass(frozen=True, eq=False)
class Evaluate:
    """A step that evaluates for the effect alone: an assumption relied on, or an undecided end."""

    value: Expr


@dataclass(frozen=True, eq=False)
class Branch:
    """A step that runs one of two blocks, by the condition `value`."""

    value: Expr
    then: "Block"
    otherwise: "Block"


@dataclass(frozen=True, eq=False)
class Loop:
    """A step that runs a block for each item of a list as it stood at the start. `item` is restored afterwards."""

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
    """Steps in order. `free` holds what they read and do not bind; `size` counts the steps, expanded."""

    __slots__ = ("depth", "free", "loops", "size", "steps")

    def __init__(self, steps: Iterable[Step] = ()) -> None:
        self.steps = tuple(steps)
        self.free: frozenset[Expr] = frozenset()
        self.size: int = len(self.steps)
        self.loops: int = 0
        self.depth: int = 1
        for step in reversed(self.steps):
            if isinstance(step, Assign) and step.target.variable.role == "local":
                self.free -= {step.target}
            self.free |= step.value.free
            for block in blocks_of(step):
                bound = step.procedure.parameters if isinstance(step, Perform) else ()
                self.free |= block.free - {*bound, *([step.item] if isinstance(step, Loop) else [])}
                self.size += block.size
                self.loops = max(self.loops, block.loops + isinstance(step, Loop))
                self.depth = max(self.depth, block.depth + 1)


def blocks_of(step: Step) -> tuple[Block, ...]:
    """Returns the blocks that a step may run."""
    match step:
        case Branch():
            return step.then, step.otherwise
        case Loop():
            return (step.body,)
        case Perform():
            return (step.procedure.body,)
    return ()


@dataclass(frozen=True, eq=False)
class Procedure:
    """A named block of steps, checked for one set of argument types."""

    site: Site
    parameters: tuple[Expr, ...]
    body: Block


@dataclass(frozen=True, eq=False)
class Handler:
    """The steps that a clause takes on an event or timer. `condition` is None for `otherwise`."""

    site: Site
    span: Span
    condition: Expr | None
    body: Block
