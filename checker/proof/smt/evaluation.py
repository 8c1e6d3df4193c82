"""Turns typed expressions into formulas: each one's value, when it is undecided, and what it passes through."""

from collections.abc import Callable, Collection, Iterator
from functools import cache

from ...engine.tiers import count_rows_that_can_apply
from ...language.ir.expressions import Expr, rows_of
from ...language.ir.operations import Op, require_every_operation
from ...language.ir.sites import Citation, Site
from ...language.ir.types import Choice
from . import lists, ratios, symbolic_values
from .frames import Call, Frame, Mark
from .operations import PLAIN_FORMULAS, or_blank
from .solver import Solver
from .symbolic_values import (
    Slot,
    Symbolic,
    SymbolicList,
    as_optional,
    placeholder,
    symbolic_list,
)
from .terms import Formula

Known = dict[Expr, Symbolic]
NOWHERE = Site("", Citation("", "", None, "", None, supporting=True))  # of marks that no one is shown
_MOST_ATOMS = 200


class Evaluator:
    """Evaluates expressions on the symbolic `values` of their variables. Frames are shared between evaluations.

    Each evaluation of an expression in `watched` leaves a mark. With `tells_gaps`, the mark of a gap
    says how each comparison in the rows came out.
    """

    def __init__(self, solver: Solver) -> None:
        self.s = solver
        self.values: dict[Expr, Symbolic] = {}
        self.frame = Frame(solver)
        self.finished: Callable[[Frame], Frame] = lambda frame: frame  # may give another in its place
        self.watched: Collection[Expr] = ()
        self.marks_gap_tests = False
        self._is_filled: Formula = False  # whether the latest fill took all of its amount
        self._frames: dict[tuple[object, ...], Frame] = {}
        self._rows_applying = cache(lambda table: count_rows_that_can_apply(rows_of(table)[0]))

    def forget(self) -> None:
        """Drops the shared frames, so that definitions are evaluated again."""
        self._frames.clear()

    def mark(self, kind: str, site: Site, subject: object, guard: Formula, detail: object = None) -> None:
        """Records in the current frame that something happens when the guard holds."""
        if guard is not False:
            self.frame.add(Mark(kind, site, subject, guard, detail))

    def evaluate_apart(self, expr: Expr) -> Frame:
        """Evaluate in a frame that is no part of the current one."""
        outer, self.frame = self.frame, Frame(self.s)
        self.frame.value = self.value(expr)
        frame, self.frame = self.frame, outer
        return frame

    def atoms(self, conditions: Collection[Expr]) -> list[Formula]:
        """For each comparison in these conditions, whether it is made and holds. They tell one gap from another.

        After them come the choices that are tested, since each option that no row has is a gap of its own.
        """
        found: list[Formula] = []
        choices: list[Formula] = []

        def holds(expr: Expr, made: Formula) -> Formula:
            if len(found) < _MOST_ATOMS and expr.op in (Op.NAMED, Op.ASSUMED, Op.NOT):
                inner = holds(expr.args[-1], made)
                return self.s.negate(inner) if expr.op is Op.NOT else inner
            if len(found) < _MOST_ATOMS and expr.op in (Op.AND, Op.OR):
                going: Formula = True
                for arg in expr.args:
                    value = holds(arg, self.s.both(made, going))
                    going = self.s.both(going, value if expr.op is Op.AND else self.s.negate(value))
                return going if expr.op is Op.AND else self.s.negate(going)
            value = self.evaluate_apart(expr).value or False
            found.append(self.s.both(made, value))
            if expr.op is Op.EQ and isinstance(expr.args[0].type, Choice):
                choices.append(self.s.choose(made, self.evaluate_apart(expr.args[0]).value or 0, 0))
            return value

        for condition in conditions if self.marks_gap_tests else ():
            holds(condition, True)
        return [*found, *choices]

    def value(self, expr: Expr, guard: Formula = True, known: Known | None = None) -> Symbolic:
        """Evaluates an expression that is reached when the guard holds. `known` has what is evaluated by then."""
        if expr.op is Op.VAR:
            if expr in self.values:
                if expr in self.watched:
                    self.mark("test", NOWHERE, expr, guard, self.values[expr])
                return self.values[expr]
            self.mark("left_out", NOWHERE, expr, guard)
            return or_blank(None, expr)
        if expr.op is Op.CONST:
            return symbolic_values.constant(self.s, expr.type, expr.constant)
        known = {} if known is None else known
        if expr not in known:
            known[expr] = _EVALUATORS[expr.op](self, expr, guard, known)
            if expr in self.watched:
                self.mark("test", NOWHERE, expr, guard, self._outcome(expr, known))
        return known[expr]

    def _plain(self, expr: Expr, guard: Formula, known: Known) -> Symbolic:
        """Evaluate all of an operation's arguments, and then build its formula from theirs."""
        values = [self.value(arg, guard, known) for arg in expr.args]
        # An argument has no formula if it is always undecided. This operation is then never reached.
        if any(value is None for value in values):
            return placeholder(expr.type)
        self._mark_hazards(expr, guard, values)
        return PLAIN_FORMULAS[expr.op](self.s, expr, *values)

    def _mark_hazards(self, expr: Expr, guard: Formula, values: list[Symbolic]) -> None:
        """Record when a plain operation is undecided, and when its formula is only a guess."""
        s = self.s
        if expr.op.traits.divides:
            by_zero = s.equal(ratios.as_ratio(values[1]).top, 0)
            if by_zero is not False:
                self.mark("division_by_zero", expr.site, expr, s.both(guard, by_zero))
        elif expr.op is Op.NEED:
            self.mark("no_value", expr.site, expr, s.both(guard, as_optional(values[0]).absent))
        elif expr.op is Op.UNDECIDED:
            self.mark("silent", expr.site, expr, guard)
        elif expr.op is Op.NUMBERED:
            for slot in values[0].slots:
                self.unrolled(slot, guard)

    def _outcome(self, test: Expr, known: Known) -> Symbolic:
        """Return how a watched test came out: whether a cut took all it could, which amount is larger, or its value."""
        s = self.s
        match test.op:
            case Op.FILL | Op.UNFILLED:
                return self._is_filled
            case Op.HEAD | Op.TAIL:
                items, count = self._operands(test, known)
                length = lists.length(s, items) if isinstance(items, SymbolicList) else 0
                return s.at_most(length, count)
            case Op.MIN | Op.SUB:
                left, right = ratios.aligned(s, *self._operands(test, known))
                return s.at_most(left, right)
            case Op.MAX:
                left, right = ratios.aligned(s, *self._operands(test, known))
                return s.at_most(right, left)
            case Op.DIV:
                dividend, divisor = ratios.aligned(s, *self._operands(test, known))
                dividend_size = s.greatest(dividend, s.sub(0, dividend))
                divisor_size = s.greatest(divisor, s.sub(0, divisor))
                return s.at_most(divisor_size, dividend_size)
        return known[test]

    def _operands(self, expr: Expr, known: Known) -> list[Symbolic]:
        """Return the values of an operation's arguments, without leaving any marks."""
        return [self.value(arg, False, known) or 0 for arg in expr.args]

    def _only_if(self, test: Formula, expr: Expr, guard: Formula, known: Known) -> Symbolic:
        if test is False:
            return None
        return self.value(expr, self.s.both(guard, test), known if test is True else dict(known))

    def _named(self, expr: Expr, guard: Formula, known: Known) -> Symbolic:
        key = (expr, *map(self.values.get, expr.free))
        arguments = tuple(self.value(arg, guard, known) for arg in expr.args[:-1])
        if (frame := self._frames.get(key)) is None:
            outer, self.frame = self.frame, Frame(self.s, expr, arguments)
            frame = self.frame
            frame.variables = dict(zip(expr.free, key[1:], strict=True))
            frame.value = or_blank(
                self.value(expr.args[-1], True, dict(zip(expr.args, arguments, strict=False))), expr
            )
            self.frame = outer
            frame = self._frames[key] = self.finished(frame)
        self.frame.add(Call(guard, frame))
        return frame.value

    def _and(self, expr: Expr, guard: Formula, known: Known) -> Formula:
        s, inner = self.s, dict(known)
        # Whether evaluation gets this far. What one part works out, the later ones may use.
        going: Formula = True
        for arg in expr.args:
            if going is not False:
                value = self.value(arg, s.both(guard, going), known if going is True else inner) or False
                going = s.both(going, value if expr.op is Op.AND else s.negate(value))
                inner = known | inner
        return going if expr.op is Op.AND else s.negate(going)

    def _if(self, expr: Expr, guard: Formula, known: Known) -> Symbolic:
        test = self.value(expr.args[0], guard, known) or False
        then = self._only_if(test, expr.args[1], guard, known)
        otherwise = self._only_if(self.s.negate(test), expr.args[2], guard, known)
        return or_blank(symbolic_values.choose(self.s, test, then, otherwise), expr)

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
            value = symbolic_values.choose(s, test, each, value)
        for position, test in enumerate(tests):
            self.mark("row", expr.site, expr, s.both(guard, test), position)
        if nothing is not False:
            self.mark("gap", expr.site, expr, s.both(guard, nothing), self.atoms(conditions))
        if not counts or max(counts) > 1:
            clashes = [
                s.both(t, s.negate(symbolic_values.same(s, v, value)))
                for t, v in zip(tests, values, strict=True)
            ]
            self.mark("conflict", expr.site, expr, s.both(guard, s.either(*clashes)), tests)
        return or_blank(value, expr)

    def _items(self, item: Expr, source: Expr, guard: Formula, known: Known) -> Iterator[tuple[Slot, Known]]:
        for slot in (self.value(source, guard, known) or SymbolicList(())).slots:
            self.values[item] = slot.item
            yield slot, dict(known)

    def _each(self, expr: Expr, guard: Formula, known: Known) -> SymbolicList:
        s, (source, condition, result), found = self.s, expr.args, []
        for (present, _, times), inner in self._items(expr.item, source, guard, known):
            kept = s.both(present, self.value(condition, s.both(guard, present), inner) or False)
            found.append(Slot(kept, or_blank(self._only_if(kept, result, guard, inner), result), times))
        return symbolic_list(found)

    def unrolled(self, slot: Slot, guard: Formula) -> None:
        """Notes that a slot is taken for one item, which is wrong if it repeats."""
        self.mark("unrolled", NOWHERE, slot, self.s.both(guard, slot.present, self.s.below(1, slot.times)))

    def _fill(self, expr: Expr, guard: Formula, known: Known) -> SymbolicList:
        s = self.s
        source, condition, amount = expr.args
        position = expr.position
        tested = [
            (slot, self.value(condition, s.both(guard, slot.present), inner) or False)
            for slot, inner in self._items(expr.item, source, guard, known)
        ]
        left, found = self.value(amount, guard, known) or 0, []
        for slot, eligible in tested:
            present, value, times = slot
            size = value[position]
            takes = s.both(present, eligible, s.below(0, size), s.below(0, left))
            part = s.choose(takes, s.least(size, left), 0)
            self.unrolled(slot, s.both(guard, takes))
            if expr.op is Op.FILL:
                found.append(Slot(takes, (*value[:position], s.least(size, left), *value[position + 1 :])))
            else:
                stays = s.both(present, s.negate(s.both(takes, s.at_most(size, left))))
                found.append(
                    Slot(stays, (*value[:position], s.sub(size, part), *value[position + 1 :]), times)
                )
            left = s.sub(left, part)
        self._is_filled = s.at_most(left, 0)
        return symbolic_list(found)


_EVALUATORS: dict[Op, Callable[[Evaluator, Expr, Formula, Known], Symbolic]] = require_every_operation(
    {
        **dict.fromkeys(PLAIN_FORMULAS, Evaluator._plain),
        # `value` handles these two itself.
        Op.CONST: Evaluator.value,
        Op.VAR: Evaluator.value,
        # These decide for themselves when, and how often, their arguments are evaluated.
        Op.NAMED: Evaluator._named,
        Op.AND: Evaluator._and,
        Op.OR: Evaluator._and,
        Op.IF: Evaluator._if,
        Op.TABLE: Evaluator._table,
        Op.EACH: Evaluator._each,
        Op.FILL: Evaluator._fill,
        Op.UNFILLED: Evaluator._fill,
    }
)
