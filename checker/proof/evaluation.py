"""Typed expressions -> formulas: each one's value, when it is undecided, and what it passes through."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

from ..engine.tiers import rows_applying
from ..language.typed import Expr, Site, rows_of
from ..language.types import NEVER
from . import symbols
from .solver import Solver
from .symbols import ABSENT, Optional, Slots, Symbolic, as_optional, blank, slots_of
from .terms import Formula

HALTS = ("gap", "conflict", "no_value", "silent", "division_by_zero", "property")
Known = dict[Expr, Symbolic]


class Mark(NamedTuple):
    """Something that happens when `guard` holds: one of HALTS, or a row, handler or procedure being taken."""

    kind: str
    site: Site
    subject: Any  # the table, other expression, handler, procedure or claim
    guard: Formula
    detail: Any = None  # a row's position; for a gap or conflict, the formulas that tell one from another


class Frame:
    """One evaluation of a definition, or of a whole case or step. Guards count from the frame's start."""

    def __init__(
        self, solver: Solver, expr: Expr | None = None, arguments: tuple[Symbolic, ...] = ()
    ) -> None:
        self.s, self.expr, self.arguments = solver, expr, arguments
        self.value: Symbolic = None
        self.variables: dict[Expr, Symbolic] = {}
        self.calls: list[tuple[Formula, Frame]] = []
        self.marks: list[Mark] = []
        self.height = 0

    @cached_property
    def undecided(self) -> Formula:
        own = [mark.guard for mark in self.marks if mark.kind in HALTS]
        return self.s.either(*own, *(self.s.both(guard, frame.undecided) for guard, frame in self.calls))

    @cached_property
    def below(self) -> list["Frame"]:
        """This frame and those under it, each before those that it calls."""
        found, pending = {self: None}, [self]
        while pending:
            for _, frame in pending.pop().calls:
                if frame not in found:
                    found[frame] = None
                    pending.append(frame)
        return [self, *sorted(list(found)[1:], key=lambda frame: -frame.height)]

    @cached_property
    def reached(self) -> dict["Frame", Formula]:
        """When each frame under this one is evaluated."""
        ways: dict[Frame, list[Formula]] = {frame: [] for frame in self.below}
        ways[self], reached = [True], {}
        for frame in self.below:
            reached[frame] = self.s.either(*ways[frame])
            for guard, callee in frame.calls:
                ways[callee].append(self.s.both(reached[frame], guard))
        return reached

    def every_mark(self, *kinds: str) -> Iterator[tuple[Mark, "Frame", Formula]]:
        for frame in self.below:
            for mark in frame.marks:
                if mark.kind in kinds:
                    yield mark, frame, self.s.both(self.reached[frame], mark.guard)


class Evaluator:
    """`values` gives the variables' values. Frames are shared between all that one evaluator evaluates."""

    def __init__(self, solver: Solver) -> None:
        self.s = solver
        self.values: dict[Expr, Symbolic] = {}
        self.frame = Frame(solver)
        self.finished: Callable[[Frame], Frame] = lambda frame: frame  # may give another in its place
        self._frames: dict[tuple[object, ...], Frame] = {}
        self._rows_applying = cache(lambda table: rows_applying(rows_of(table)[0]))

    def forget(self) -> None:
        self._frames.clear()

    def mark(self, kind: str, site: Site, subject: object, guard: Formula, detail: object = None) -> None:
        if guard is not False:
            self.frame.marks.append(Mark(kind, site, subject, guard, detail))

    def value(self, expr: Expr, guard: Formula = True, known: Known | None = None) -> Symbolic:
        """`known` holds what has been evaluated whenever the guard holds."""
        if expr.op == "var":
            return self.values[expr]
        if expr.op == "const":
            return symbols.constant(self.s, expr.type, expr.detail)
        known = {} if known is None else known
        if expr not in known:
            if lazy := getattr(self, f"_{expr.op}", None):
                known[expr] = lazy(expr, guard, known)
            else:
                values = [self.value(arg, guard, known) for arg in expr.args]
                never = any(value is None for value in values)
                known[expr] = blank(expr.type) if never else self._strict(expr, guard, *values)
        return known[expr]

    def _only_if(self, test: Formula, expr: Expr, guard: Formula, known: Known) -> Symbolic:
        if test is False:
            return None
        return self.value(expr, self.s.both(guard, test), known if test is True else dict(known))

    def _strict(self, expr: Expr, guard: Formula, *values: Symbolic) -> Symbolic:
        s, (a, *_, b) = self.s, values * 2 or (0, 0)
        match expr.op:
            case "add" | "sub" | "mul":
                return getattr(s, expr.op)(a, b)
            case "div":
                if (by_zero := s.equal(b, 0)) is not False:
                    self.mark("division_by_zero", expr.site, expr, s.both(guard, by_zero))
                return s.div(a, b)
            case "min" | "max":
                return s.least(a, b) if expr.op == "min" else s.greatest(a, b)
            case "le" | "ge":
                return s.at_most(a, b) if expr.op == "le" else s.at_most(b, a)
            case "lt" | "gt":
                return s.below(a, b) if expr.op == "lt" else s.below(b, a)
            case "eq":
                return symbols.same(s, a, b)
            case "not":
                return s.negate(a)
            case "is_none":
                return as_optional(a).absent
            case "need":
                self.mark("no_value", expr.site, expr, s.both(guard, as_optional(a).absent))
                return _or_blank(as_optional(a).value, expr)
            case "undecided":
                self.mark("silent", expr.site, expr, guard)
                return None
            case "assumed":
                return a
            case "record":
                return values
            case "field":
                return a[expr.detail]
            case "rank":
                return s.rank(a, *expr.detail)
            case "distinct":
                repeats = [
                    [s.both(p, symbols.same(s, x, y)) for p, y in a.slots[:i]]
                    for i, (_, x) in enumerate(a.slots)
                ]
                return slots_of(
                    (s.both(p, s.negate(s.either(*r))), x) for (p, x), r in zip(a.slots, repeats, strict=True)
                )
            case "append":
                return Slots((*a.slots, (True, b)))
        return self._aggregate(expr.op, a)

    def _aggregate(self, op: str, items: Slots) -> Symbolic:
        s = self.s
        if op in ("first", "last"):
            return symbols.first(s, items if op == "first" else Slots(items.slots[::-1]))
        total: Formula = 0
        best = ABSENT
        for present, item in items.slots:
            if op == "sum":
                total = s.add(total, s.choose(present, item, 0))
            else:
                pick = s.least if op == "least" else s.greatest
                better = item if best.value is None else s.choose(best.absent, item, pick(best.value, item))
                best = symbols.choose(s, present, Optional(False, better), best)
        return total if op == "sum" else best

    def _named(self, expr: Expr, guard: Formula, known: Known) -> Symbolic:
        key = (expr, *map(self.values.__getitem__, expr.free))
        arguments = tuple(self.value(arg, guard, known) for arg in expr.args[:-1])
        if (frame := self._frames.get(key)) is None:
            outer, self.frame = self.frame, Frame(self.s, expr, arguments)
            frame = self.frame
            frame.variables = dict(zip(expr.free, key[1:], strict=True))
            frame.value = _or_blank(
                self.value(expr.args[-1], True, dict(zip(expr.args, arguments, strict=False))), expr
            )
            frame.height = 1 + max((callee.height for _, callee in frame.calls), default=0)
            self.frame = outer
            frame = self._frames[key] = self.finished(frame)
        self.frame.calls.append((guard, frame))
        return frame.value

    def _and(self, expr: Expr, guard: Formula, known: Known) -> Formula:
        s, inner = self.s, dict(known)
        # Whether evaluation gets this far. What one part works out, the later ones may use.
        going: Formula = True
        for arg in expr.args:
            if going is not False:
                value = self.value(arg, s.both(guard, going), known if going is True else inner) or False
                going = s.both(going, value if expr.op == "and" else s.negate(value))
                inner = known | inner
        return going if expr.op == "and" else s.negate(going)

    _or = _and

    def _if(self, expr: Expr, guard: Formula, known: Known) -> Symbolic:
        test = self.value(expr.args[0], guard, known) or False
        then = self._only_if(test, expr.args[1], guard, known)
        otherwise = self._only_if(self.s.negate(test), expr.args[2], guard, known)
        return _or_blank(symbols.choose(self.s, test, then, otherwise), expr)

    def _table(self, expr: Expr, guard: Formula, known: Known) -> Symbolic:
        s, counts = self.s, self._rows_applying(expr)
        conditions, results = rows_of(expr)
        tests = [self.value(condition, guard, known) or False for condition in conditions]
        nothing = False if counts and 0 not in counts else s.negate(s.either(*tests))
        if len(results) > len(conditions):
            tests, nothing = [*tests, nothing], False
        values = [
            self._only_if(test, result, guard, known) for test, result in zip(tests, results, strict=True)
        ]
        value = None
        for test, each in zip(reversed(tests), reversed(values), strict=True):
            value = symbols.choose(s, test, each, value)
        for position, test in enumerate(tests):
            self.mark("row", expr.site, expr, s.both(guard, test), position)
        if nothing is not False:
            atoms = [known[atom] for condition in conditions if (atom := _first_test(condition)) in known]
            self.mark("gap", expr.site, expr, s.both(guard, nothing), atoms)
        if not counts or max(counts) > 1:
            clashes = [
                s.both(t, s.negate(symbols.same(s, v, value))) for t, v in zip(tests, values, strict=True)
            ]
            self.mark("conflict", expr.site, expr, s.both(guard, s.either(*clashes)), tests)
        return _or_blank(value, expr)

    def _items(
        self, item: Expr, source: Expr, guard: Formula, known: Known
    ) -> Iterator[tuple[Formula, Symbolic, Known]]:
        for present, value in (self.value(source, guard, known) or Slots(())).slots:
            self.values[item] = value
            yield present, value, dict(known)

    def _each(self, expr: Expr, guard: Formula, known: Known) -> Slots:
        (source, condition, result), found = expr.args, []
        for present, _, inner in self._items(expr.detail, source, guard, known):
            kept = self.s.both(present, self.value(condition, self.s.both(guard, present), inner) or False)
            found.append((kept, _or_blank(self._only_if(kept, result, guard, inner), result)))
        return slots_of(found)

    def _fill(self, expr: Expr, guard: Formula, known: Known) -> Slots:
        s, (source, condition, amount), (item, position) = self.s, expr.args, expr.detail
        left, found = self.value(amount, guard, known) or 0, []
        for present, value, inner in self._items(item, source, guard, known):
            eligible = self.value(condition, s.both(guard, present), inner) or False
            size = value[position]
            takes = s.both(present, eligible, s.below(0, size), s.below(0, left))
            part = s.choose(takes, s.least(size, left), 0)
            if expr.op == "fill":
                found.append((takes, (*value[:position], s.least(size, left), *value[position + 1 :])))
            else:
                stays = s.both(present, s.negate(s.both(takes, s.at_most(size, left))))
                found.append((stays, (*value[:position], s.sub(size, part), *value[position + 1 :])))
            left = s.sub(left, part)
        return slots_of(found)

    _unfilled = _fill


def _or_blank(value: Symbolic, expr: Expr) -> Symbolic:
    return blank(expr.type) if value is None and expr.type != NEVER else value


def _first_test(condition: Expr) -> Expr:
    """The first comparison of a condition is always evaluated, and it is enough to tell gaps apart."""
    return _first_test(condition.args[0]) if condition.op in ("and", "or", "not") else condition
