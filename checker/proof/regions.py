"""Where a finding or a difference lies, when that is a simple range of one value."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..language.ir.expressions import Expr
from ..language.ir.types import Numeric, without_none
from ..language.values.display import to_user_value
from .results import Region
from .smt.frames import Frame
from .smt.solver import OutOfTime, Solver
from .smt.symbolic_values import as_optional
from .smt.terms import Formula, Model, Term, unseen_terms

_EFFORT = 500_000
_FAR = 10**15


class ExactRegion(NamedTuple):
    """A region, with its ends as exact numbers."""

    region: Region
    low: Fraction | None
    high: Fraction | None


class _NamedAmount(NamedTuple):
    name: str
    value: Formula
    type: Numeric


def _subjects(frame: Frame) -> Iterator[_NamedAmount]:
    """The amounts that a definition is given or reads."""
    assert frame.expr is not None
    given = zip(frame.expr.parameters, frame.expr.args, frame.arguments, strict=False)
    called = [(f.expr.site.name, f.expr, f.value) for _, f in frame.calls if f.expr and not f.arguments]
    read: list[tuple[str, Expr, object]] = [
        (v.variable.name, v, value) for v, value in frame.variables.items()
    ]
    for name, expr, value in (*given, *called, *sorted(read, key=lambda each: each[0])):
        if isinstance(of := without_none(expr.type), Numeric) and isinstance(
            as_optional(value).value, Term | int
        ):
            yield _NamedAmount(name, as_optional(value).value, of)


def region_of(
    s: Solver,
    possible: Formula,
    goal: Formula,
    model: Model,
    frame: Frame,
    if_too_hard: Formula | None = None,
) -> ExactRegion | None:
    """Returns the range of one value in which a finding lies, if there is one.

    `model` is a case of the finding `goal`. `if_too_hard` is a simpler test that holds wherever the goal does.
    """
    for given, test in ((possible, goal), *([] if if_too_hard is None else [(True, if_too_hard)])):
        with suppress(OutOfTime):
            return _region(s, given, test, model, frame)
    return None


def _region(s: Solver, possible: Formula, goal: Formula, model: Model, frame: Frame) -> ExactRegion | None:
    for name, value, of in _subjects(frame) if frame.expr else ():
        if not isinstance(value, Term):
            continue
        ends = [_end(s, s.both(possible, goal), model, value, sign) for sign in (-1, 1)]
        tests = [
            end is None or s.at_most(s.mul(value, sign), end * sign)
            for end, sign in zip(ends, (-1, 1), strict=True)
        ]
        # An end that the inputs' own bounds set says nothing.
        telling = [s.find(possible, s.negate(test), effort=_EFFORT) is not None for test in tests]
        own = set(unseen_terms(value, {}))
        others = [
            s.equal(t, model[t])
            for t in unseen_terms(goal, {})
            if t.op == "var" and (t.boolean or t not in own)
        ]
        if any(telling) and not s.find(possible, *tests, *others, s.negate(goal), effort=_EFFORT):
            exact = ends[0] == ends[1]
            kept = [end if told or exact else None for end, told in zip(ends, telling, strict=True)]
            region = Region(name, *(to_user_value(of, end) for end in kept))
            return ExactRegion(region, *(None if end is None else Fraction(end, of.scale) for end in kept))
    return None


def _end(s: Solver, goal: Formula, model: Model, value: Formula, sign: int) -> int | None:
    """The furthest that the value goes in one direction; None if it seems to have no end."""
    signed = s.mul(value, sign)
    best = model[signed]
    if s.find(goal, s.at_most(_FAR, signed), effort=_EFFORT):
        return None
    stride, beyond = 1, _FAR
    while best + 1 < beyond:
        target = min(best + stride, (best + beyond) // 2)
        if found := s.find(goal, s.at_most(target, signed), effort=_EFFORT):
            best, stride = found[signed], stride * 8
        else:
            beyond = target
    return int(best * sign)


def is_within(s: Solver, extent: ExactRegion | None, frame: Frame) -> Formula:
    """Whether the frame's value of that name lies in the region. True if there is no region."""
    if extent is None:
        return True
    for name, value, of in _subjects(frame) if frame.expr else ():
        if name == extent.region.name:
            above = extent.low is None or s.at_most(math.ceil(extent.low * of.scale), value)
            return s.both(above, extent.high is None or s.at_most(value, math.floor(extent.high * of.scale)))
    return False
