"""Finds the limits in a rule that a bounded search never reaches.

A threshold is a figure that a growing value is held against: a count, a sum, a list being filled, or state that
builds up. It is reached if some searched case would come out otherwise were the figure far larger, or one step
smaller. If none would, the search cannot tell this figure from no limit at all.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ...language.ir.expressions import ConstantValue, Expr, const, result_positions, walk
from ...language.ir.operations import Op
from ...language.ir.rewriting import Rewriter, copy_expr
from ...language.ir.rule import TypedRule
from ...language.ir.types import POINTS, Numeric, Raw, Type, is_count, without_none
from ...language.syntax.tree import Span
from ...language.values.display import Value, format_value, to_user_value
from ..results import Bounds
from ..scenarios import Scenario, Scenarios
from ..smt.solver import OutOfTime, Solver
from ..smt.terms import Formula
from .untried_tests import PlaceOfTest, places_of, searched_scenarios, sources_of, value_flows

# A figure far larger, and one step smaller. The second shows a cap that is met and never passed.
_CHANGES: tuple[Callable[[int], int], ...] = (lambda n: n * 10**9, lambda n: n - 1 if n > 0 else n + 1)


@dataclass(frozen=True)
class _Divisor:
    """What the rounding written here divides by, however that is worked out."""

    span: Span


_LimitFigure = Span | Expr | _Divisor  # a literal's place, or the state that starts with the figure


class Thresholds:
    """The thresholds under some of a rule's expressions. `tests` has each figure with the tests that it is in."""

    def __init__(self, rule: TypedRule, bounds: Bounds, roots: Iterable[Expr]) -> None:
        self.rule, self._all_flows = rule, value_flows(rule)
        # Without a bound on events, every value of the state was tried.
        self._flows = {
            v: e for v, e in self._all_flows.items() if bounds.events or v.variable.role == "local"
        }
        self._lists_are_bounded = bounds.list_length is not None or bounds.events is not None
        self.tests: dict[_LimitFigure, set[Expr]] = {}
        self._far_dates = list(_dates_outside(roots := list(roots), bounds.dates)) if bounds.dates else []
        for test, operands in self._tests_under(roots):
            if test.op.traits.cuts_list or any(map(self._grows, test.args)):
                figures = (figure for each in operands for figure in self._figures_in(each))
                for figure in [_Divisor(test.span)] if test.op is Op.DIV else figures:
                    self.tests.setdefault(figure, set()).add(test)

    def _tests_under(self, roots: Iterable[Expr]) -> Iterator[tuple[Expr, Sequence[Expr]]]:
        """Each test with the amounts that may be its limit.

        A division tests whether a whole block is reached. A difference in a divisor tests whether that reaches zero.
        """
        for expr in walk(roots):
            if (expr.op.traits.compares and _is_numeric(expr.args[0])) or _picks_an_amount(expr):
                yield expr, expr.args
            elif expr.op.traits.cuts_list and self._lists_are_bounded:
                yield expr, expr.args[-1:]
            elif expr.op.traits.divides and expr.location is not None:
                yield from [(expr, expr.args[1:])] if expr.op is Op.DIV and self._grows(expr.args[0]) else []
                yield from ((e, e.args) for e in self._amounts_in(expr.args[1]) if e.op is Op.SUB)

    def _builds_up(self, state: Expr) -> bool:
        values = self._flows.get(state, ())
        return any(state in sources_of(value, self._flows) for value in values)

    def _grows(self, expr: Expr) -> bool:
        return any(
            self._lists_are_bounded
            if each.op.traits.grows_with_list
            else _is_numeric(each) and self._builds_up(each)
            for each in sources_of(expr, self._flows)
        )

    def _amounts_in(self, root: Expr) -> list[Expr]:
        """The operations whose values make up the root's. Conditions, and what state goes up or down by, do not."""
        found, pending = dict[Expr, None](), [root]
        while pending:
            if (expr := pending.pop()) in found:
                continue
            found[expr] = None
            if expr.op in (Op.ADD, Op.SUB) and (
                own := [arg for arg in expr.args if self._is_step_of(expr, arg)]
            ):
                pending += own
            elif _picks_an_amount(expr) and self._grows(expr):
                pass  # it is a test itself, with limits of its own
            elif expr.op.traits.carries_amounts:
                pending += expr.args
            else:
                # An operation either passes on some of its arguments, or is a variable that is set elsewhere.
                pending += [expr.args[position] for position in result_positions(expr)]
                pending += self._flows.get(expr, ())
        return list(found)

    def _is_step_of(self, change: Expr, state: Expr) -> bool:
        return state.op is Op.VAR and change in self._flows.get(state, ())

    def _figures_in(self, operand: Expr) -> Iterator[_LimitFigure]:
        """None if an input is part of the amount: the search then moves the amount itself."""
        amounts, timeline = self._amounts_in(operand), self.rule.timeline
        if any(e.op is Op.FIELD or (e.op is Op.VAR and e not in self._flows) for e in amounts):
            return
        for each in amounts:
            if each.op is Op.CONST and each.location is not None and _is_limit(each.type, each.constant):
                yield each.span
            elif timeline and _is_limit(each.type, timeline.state.get(each)):
                yield each

    def unreached(
        self, scenarios: Scenarios, readings: Mapping[str, str], most_steps: int, beyond: bool
    ) -> list[str]:
        """Describes each threshold that no case reaches. The last two arguments are as for `untried`."""
        found = [f"the date {each}, which the rule names, was never reached" for each in self._far_dates[:1]]
        for figure, tests in self.tests.items():
            places, (larger, smaller) = (
                places_of(self.rule, tests),
                (_changed(self.rule, figure, c) for c in _CHANGES),
            )
            depth = most_steps, scenarios.list_length, beyond
            unpassed = self._unmoved(scenarios, readings, places, *larger, depth)
            places = {test: place for test, place in places.items() if place in unpassed}
            left = self._unmoved(scenarios, readings, places, *smaller, depth)
            if met := {test: place for test, place in places.items() if place not in left}:
                # It is met and never passed. That may be a cap, or it may be just where the bounds end.
                further = most_steps and most_steps + 1, scenarios.list_length + 1, False
                caps = self._unmoved(scenarios, readings, met, *larger, further)
                left += [place for place in dict.fromkeys(met.values()) if place not in caps]
            found += [f"{self._described(figure)}, as a limit on {each}, was never reached" for each in left]
        return found

    def _described(self, figure: _LimitFigure) -> str:
        if isinstance(figure, _Divisor):
            return "one whole step"
        if isinstance(figure, Span):
            return f"the figure {figure.text}"
        start = self.rule.timeline and self.rule.timeline.state[figure]
        return (
            f"the {format_value(to_user_value(figure.type, start))} that `{figure.variable.name}` starts with"
        )

    def _unmoved(
        self,
        searched: Scenarios,
        readings: Mapping[str, str],
        own: dict[Expr, PlaceOfTest],
        changed: TypedRule,
        rewriter: Rewriter,
        depth: tuple[int, int, bool],
    ) -> list[PlaceOfTest]:
        """The tests that come out the same in the changed rule, in every case."""
        s, (most_steps, list_length, beyond) = searched.s, depth
        places = own, {rewriter.expr(test): place for test, place in own.items()}
        scenarios = Scenarios(s, [(self.rule, readings), (changed, readings)], list_length)
        for executor, watched in zip(scenarios.executors, places, strict=True):
            executor.watched = watched
        left = list(dict.fromkeys(own.values()))
        for scenario in searched_scenarios(scenarios, most_steps):
            if not left or (scenario.speculative and not beyond):
                break
            with suppress(*[OutOfTime] * scenario.speculative):
                left = [p for p in left if not scenarios.find(scenario, _turns(s, scenario, places, p))]
        return left


def _is_numeric(expr: Expr) -> bool:
    """Return whether the expression's value is a number, or an optional one."""
    return isinstance(without_none(expr.type), Numeric)


def _picks_an_amount(expr: Expr) -> bool:
    """Return whether the operation compares its amounts in order to give one of them, as `min` does."""
    return expr.op.traits.hides_test and expr.op.traits.carries_amounts


def _dates_outside(roots: Iterable[Expr], searched: tuple[Value, Value]) -> Iterator[str]:
    """The dates, months and moments that are written in years which were not searched."""
    first, last = (format_value(each)[:4] for each in searched)
    for each in walk(roots):
        is_dated = isinstance(each.type, Numeric) and each.type.kind in ("date", "month", "date and time")
        if each.op is Op.CONST and is_dated and each.location is not None:
            written = format_value(to_user_value(each.type, each.constant))
            yield from [] if first <= written[:4] <= last else [written]


def _changed(
    rule: TypedRule, figure: _LimitFigure, change: Callable[[int], int]
) -> tuple[TypedRule, Rewriter]:
    """The rule with one figure changed, and the rewriter, which gives each operation's counterpart."""

    def with_change(expr: Expr) -> Expr:
        if expr.op is Op.DIV and expr.location is not None and _Divisor(expr.span) == figure:
            factor = const(max(change(1), 1), expr.type)
            return copy_expr(
                expr, args=(expr.args[0], Expr(Op.MUL, expr.args[1].type, (expr.args[1], factor)))
            )
        is_figure = expr.op is Op.CONST and isinstance(figure, Span) and expr.is_written_at(figure)
        return copy_expr(expr, detail=ConstantValue(change(expr.constant))) if is_figure else expr

    changed = (rewriter := Rewriter(with_change)).rule(rule)
    if changed.timeline and isinstance(figure, Expr):
        state = changed.timeline.state | {figure: change(changed.timeline.state[figure])}
        changed = replace(changed, timeline=replace(changed.timeline, state=state))
    return changed, rewriter


def _is_limit(of: Type, raw: Raw) -> bool:
    """Whether a figure could lie out of a search's reach, which zero and one cannot."""
    if not isinstance(inner := without_none(of), Numeric) or inner.kind in POINTS or not raw:
        return False
    return not (is_count(inner.kind) or inner.kind == "number") or abs(raw) != inner.scale


def _turns(
    s: Solver, scenario: Scenario, places: Sequence[dict[Expr, PlaceOfTest]], place: PlaceOfTest
) -> Formula:
    """That the test at this place comes out one way in one of the two rules, and only the other way in the other."""
    ways = []
    for outcome, own in zip(scenario.last, places, strict=True):
        made = [
            (happens, mark.detail or False)
            for mark, _, happens in outcome.frame.every_mark("test")
            if own[mark.subject] == place
        ]
        ways.append(
            [
                s.either(*(s.both(happens, s.equal(held, way)) for happens, held in made))
                for way in (True, False)
            ]
        )
    turned = [s.both(a[way], s.negate(b[way]), b[1 - way]) for a, b in (ways, ways[::-1]) for way in (0, 1)]
    return s.both(scenario.possible, s.either(*turned))
