"""The record of one evaluation on unknown values: what happens in it, when, and in what order."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from ...language.ir.expressions import Expr
from ...language.ir.sites import Site
from .solver import Solver
from .symbolic_values import Symbolic
from .terms import Formula

HALTS = ("gap", "conflict", "no_value", "silent", "division_by_zero", "property")


class Mark(NamedTuple):
    """Something that happens when `guard` holds. Besides those in HALTS, the kinds are:

    `row`, `handler` and `procedure`, for one being taken; `test`, for a watched test being made;
    `patched`, for a definition that was replaced; `left_out`, for a missing input being read; and
    `unrolled`, for a repeated item being taken as one.
    """

    kind: str
    site: Site
    subject: Any  # the table, other expression, handler, procedure or claim
    guard: Formula
    detail: Any = (
        None  # a row's position; a test's value; the formulas that tell one gap or conflict from another
    )


class Call(NamedTuple):
    """A use of a definition, which happens when `guard` holds."""

    guard: Formula
    frame: "Frame"


class ReachedMark(NamedTuple):
    """A mark, the frame that it is in, and when the whole evaluation comes to it."""

    mark: Mark
    frame: "Frame"
    happens: Formula


class Frame:
    """One evaluation of a definition, or of a whole case or step. Guards count from the frame's start.

    The formulas go on past a halt. `trail` holds the halts, calls and reads of missing inputs in the
    interpreter's order, which is what tells the halt that really happens from those after it.
    """

    def __init__(
        self, solver: Solver, expr: Expr | None = None, arguments: tuple[Symbolic, ...] = ()
    ) -> None:
        self.s, self.expr, self.arguments = solver, expr, arguments
        self.value: Symbolic = None
        self.variables: dict[Expr, Symbolic] = {}
        self.calls: list[Call] = []
        self.marks: list[Mark] = []
        self.trail: list[Mark | Call] = []
        self.height = 0

    def add(self, entry: Mark | Call) -> None:
        """Records a mark or a call, in the order of evaluation."""
        if isinstance(entry, Call):
            self.calls.append(entry)
            self.height = max(self.height, entry.frame.height + 1)
        else:
            self.marks.append(entry)
        if isinstance(entry, Call) or entry.kind in (*HALTS, "left_out"):
            self.trail.append(entry)

    def _halts_at(self, entry: Mark | Call) -> Formula:
        if isinstance(entry, Call):
            return self.s.both(entry.guard, entry.frame.undecided)
        return entry.kind in HALTS and entry.guard

    def undecided_so_far(self) -> Formula:
        """Returns when the evaluation has halted by this point."""
        return self.s.either(*map(self._halts_at, self.trail))

    @cached_property
    def undecided(self) -> Formula:
        """Whether it halts. Ask only once the evaluation is over."""
        return self.undecided_so_far()

    def _in_order(self) -> Iterator[tuple[Mark | Call, Formula]]:
        """Each entry of the trail, with whether it happens before any halt has."""
        halted: Formula = False
        for entry in self.trail:
            yield entry, self.s.both(entry.guard, self.s.negate(halted))
            halted = self.s.either(halted, self._halts_at(entry))

    @cached_property
    def left_out(self) -> Formula:
        """Whether it comes to an input that was left out, before any halt."""

        def reads(entry: Mark | Call) -> Formula:
            return entry.frame.left_out if isinstance(entry, Call) else entry.kind == "left_out"

        if all(reads(entry) is False for entry in self.trail):
            return False
        return self.s.either(*(self.s.both(happens, reads(entry)) for entry, happens in self._in_order()))

    @cached_property
    def below(self) -> list["Frame"]:
        """This frame and those under it, each before those that it calls."""
        found, pending = {self: None}, [self]
        while pending:
            for _, frame in pending.pop().calls:
                if frame not in found:
                    found[frame] = None
                    pending.append(frame)
        return sorted(found, key=lambda frame: -frame.height)

    @cached_property
    def reached(self) -> dict["Frame", Formula]:
        """When each frame under this one is evaluated, if no halt comes first."""
        ways: dict[Frame, list[Formula]] = {frame: [] for frame in self.below}
        ways[self], reached = [True], {}
        for frame in self.below:
            reached[frame] = self.s.either(*ways[frame])
            for guard, callee in frame.calls:
                ways[callee].append(self.s.both(reached[frame], guard))
        return reached

    def every_mark(self, *kinds: str) -> Iterator[ReachedMark]:
        """Yields each mark of these kinds in this frame and those under it."""
        for frame in self.below:
            for mark in frame.marks:
                if mark.kind in kinds:
                    yield ReachedMark(mark, frame, self.s.both(self.reached[frame], mark.guard))

    @cached_property
    def first_halts(self) -> list[ReachedMark]:
        """Each halt under this frame, with when it is the one that ends the evaluation."""
        ways: dict[Frame, list[Formula]] = {frame: [] for frame in self.below}
        ways[self], found = [True], []
        for frame in self.below:
            entered = self.s.either(*ways[frame]) if frame.undecided is not False else False
            for entry, happens in frame._in_order() if entered is not False else ():
                if isinstance(entry, Call):
                    ways[entry.frame].append(self.s.both(entered, happens))
                elif entry.kind in HALTS:
                    found.append(ReachedMark(entry, frame, self.s.both(entered, happens)))
        return found
