"""What makes two rules differ in a case, so that each distinct difference is reported once.

A cause is a definition that both rules have and write differently, and that gives them different values for the
same arguments while the changed definitions under it agree. Each pair of its table rows is a cause apart. Where no
definition disagrees, the cause is a changed handler or procedure that runs. Causes only sort the cases: the
verdict does not depend on them.

Once all the ways in which a definition disagrees are reported, the right rule is patched to use the left one's.
What still differs then is another difference, and the two rules' formulas fold into one as the patches add up.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import product

from ...language.ir.expressions import Expr
from ...language.ir.operations import Op
from ...language.ir.sites import Citation, Site
from ...language.ir.types import Maybe, Numeric, Type, without_none
from ..canonical import Canonical, FormNumbers
from ..interface import comparable
from ..pairing.converting import is_conversion
from ..parts import PartKey, Side, rule_parts
from ..scenarios import Scenario, ScenarioStep
from ..smt import symbolic_values
from ..smt.evaluation import Evaluator
from ..smt.frames import Frame, Mark
from ..smt.solver import Solver
from ..smt.symbolic_values import SymbolicList
from ..smt.terms import Formula, Model, Term

NO_ROW = -1


@dataclass(frozen=True)
class DifferenceCause:
    """A changed definition, with the row that each rule takes, or a changed handler or procedure."""

    key: PartKey
    rows: tuple[int, int] = (NO_ROW, NO_ROW)


_REFUSAL = DifferenceCause(("requirement", "what the rule accepts"))


@dataclass
class Occurrence:
    """A cause at one place in a scenario. A definition has its two frames; steps have their sites.

    `on_right` is when the right rule uses a definition that disagrees, whether or not the left one uses its own.
    """

    cause: DifferenceCause
    holds: Formula
    step: ScenarioStep
    frames: tuple[Frame, ...] = ()
    sites: tuple[list[Site], list[Site]] = field(default_factory=lambda: ([], []))
    on_right: Formula = False

    @property
    def rows(self) -> tuple[str, ...]:
        """The condition of the row that each rule takes, if both take one."""
        tables = [_table_of(each) for each in self.frames]
        if NO_ROW in self.cause.rows:
            return ()
        return tuple(
            table.rows[row].condition.text
            for table, row in zip(tables, self.cause.rows, strict=False)
            if table
        )


class CauseTracker:
    """Tracks which causes are at work in a scenario, and which have been reported."""

    def __init__(self, solver: Solver, sides: tuple[Side, Side]) -> None:
        self.s, self.sides = solver, sides
        left, right = ({side.key(part) for part in rule_parts(side.rule)} for side in sides)
        self.matched = left & right
        numbers: FormNumbers = {}
        a, b = (self._canonical(numbers, side).by_key(side.key) for side in sides)
        self.changed = {
            key
            for key in left | right
            if a.get(key) != b.get(key) and (key in self.matched or key[0] == "handler")
        }
        self.reported: set[DifferenceCause] = set()
        self._of_step = cache(self._find)
        self._left: dict[object, list[Frame]] = defaultdict(list)

    def watch(self, left: Evaluator, right: Evaluator) -> None:
        """Has the right rule's definitions patched, as they are evaluated, once their differences are reported."""
        left.finished = self._note
        right.finished = lambda frame: self._patch(frame, right)

    def _note(self, frame: Frame) -> Frame:
        if ("definition", _name(frame)) in self.changed:
            self._left[_name(frame), frame.arguments].append(frame)
        return frame

    def _patch(self, frame: Frame, evaluator: Evaluator) -> Frame:
        s, candidates = self.s, self._left.get((_name(frame), frame.arguments), ())
        values = (
            {variable.variable: value for variable, value in evaluator.values.items()} if candidates else {}
        )
        twins = [
            each
            for each in candidates
            if all(
                v.variable.role == "reading" or values.get(v.variable, ...) == value
                for v, value in each.variables.items()
            )
        ]
        clashes = [(self._differ(each, frame), each) for each in twins if _held_alike(each, frame)]
        if not clashes or any(clash is False for clash, _ in clashes):
            return frame
        clash, twin = clashes[0]
        unreported = [within for cause, within in self._by_rows(twin, frame) if cause not in self.reported]
        if s.is_possible(s.both(clash, s.either(*unreported))):
            return frame
        assert frame.expr is not None
        patched = Frame(s, frame.expr, frame.arguments)
        patched.value, patched.variables, patched.undecided = twin.value, frame.variables, twin.undecided
        patched.add(Mark("patched", frame.expr.site, frame.expr, s.either(clash, overridden(s, frame))))
        return patched

    def changed_handlers(self, scenario: Scenario) -> list[Term]:
        """Returns, for each changed handler in the scenario, when it is taken."""
        return [
            mark.guard
            for step in scenario.steps
            for side, outcome in zip(self.sides, step.outcomes, strict=True)
            for mark in outcome.frame.marks
            if mark.kind == "handler"
            and side.key(mark.subject) in self.changed
            and isinstance(mark.guard, Term)
        ]

    def _by_rows(self, a: Frame, b: Frame) -> Iterator[tuple[DifferenceCause, Formula]]:
        for (row_a, in_a), (row_b, in_b) in product(_rows(self.s, a), _rows(self.s, b)):
            yield DifferenceCause(("definition", _name(a)), (row_a, row_b)), self.s.both(in_a, in_b)

    def _canonical(self, numbers: FormNumbers, side: Side) -> Canonical:
        return Canonical(numbers, side.rule, side.readings, lambda part: side.key(part) in self.matched)

    def occurrences(self, scenario: Scenario) -> list[Occurrence]:
        """Returns each place in the scenario where a cause may be at work."""
        found = [each for step in scenario.steps for each in self._of_step(step)]
        accepted = [self.s.both(*(step.outcomes[side].valid for step in scenario.steps)) for side in (0, 1)]
        found = [replace(each, holds=self.s.both(each.holds, *accepted)) for each in found]
        if (refused := self.s.negate(self.s.equal(*accepted))) is not False:
            sites = [[claim.site for claim in side.rule.requirements] for side in self.sides]
            found.append(Occurrence(_REFUSAL, refused, scenario.steps[-1], (), (sites[0], sites[1])))
        unexplained = self.s.negate(self.s.either(*(each.holds for each in found)))
        for step in scenario.steps:
            for position, (side, outcome) in enumerate(zip(self.sides, step.outcomes, strict=True)):
                for mark in outcome.frame.marks:
                    if (
                        mark.kind in ("handler", "procedure")
                        and (key := side.key(mark.subject)) in self.changed
                    ):
                        found.append(
                            Occurrence(DifferenceCause(key), self.s.both(unexplained, mark.guard), step)
                        )
                        found[-1].sites[position].append(mark.site)
        return found

    def _find(self, step: ScenarioStep) -> list[Occurrence]:
        s, (left, right) = self.s, (outcome.frame for outcome in step.outcomes)
        counterparts = defaultdict(list)
        for frame in self._changed_under(right):
            counterparts[_name(frame)].append(frame)
        pairs = [(a, b) for a in self._changed_under(left) for b in counterparts[_name(a)]]
        clashes = {
            (a, b): s.both(left.reached[a], right.reached[b], clash)
            for a, b in pairs
            if (clash := self._disagree(a, b))
        }
        found = []
        for (a, b), clash in clashes.items():
            inner = [
                other for (x, y), other in clashes.items() if x is not a and x in a.reached and y in b.reached
            ]
            own = s.both(clash, s.negate(s.either(*inner)))
            used = s.both(right.reached[b], self._disagree(a, b))
            found += [
                Occurrence(cause, s.both(own, within), step, (a, b), on_right=s.both(used, within))
                for cause, within in self._by_rows(a, b)
            ]
        return [each for each in found if each.holds is not False]

    def _changed_under(self, root: Frame) -> list[Frame]:
        """The simplest uses first. A patched definition is no longer changed."""
        frames = [f for f in root.below if ("definition", _name(f)) in self.changed]
        frames = [f for f in frames if not any(mark.kind == "patched" for mark in f.marks)]
        return sorted(frames, key=lambda frame: frame.expr.size if frame.expr else 0)

    def _disagree(self, a: Frame, b: Frame) -> Formula:
        assert a.expr is not None
        assert b.expr is not None
        s = self.s
        if len(a.arguments) != len(b.arguments):
            return False
        theirs = {v.variable: (v, value) for v, value in b.variables.items() if v.variable.role != "reading"}
        read = [(v, value, *theirs[v.variable]) for v, value in a.variables.items() if v.variable in theirs]
        read.sort(key=lambda each: repr(each[0].variable))  # so that the formula is the same on every run
        given = list(zip(a.expr.args, a.arguments, b.expr.args, b.arguments, strict=False))
        alike = [self._same(*each) for each in given or read if not isinstance(each[1], SymbolicList)]
        return s.both(*alike, self._differ(a, b))

    def _differ(self, a: Frame, b: Frame) -> Formula:
        """One alone is undecided, or their values differ."""
        assert a.expr is not None
        assert b.expr is not None
        s, same = self.s, self._same(a.expr, a.value, b.expr, b.value)
        return s.negate(s.choose(a.undecided, b.undecided, s.both(s.negate(b.undecided), same)))

    def _same(self, x: Expr, a: symbolic_values.Symbolic, y: Expr, b: symbolic_values.Symbolic) -> Formula:
        if not (of := comparable(x.type, y.type)):
            return False
        return symbolic_values.same(
            self.s,
            symbolic_values.rescaled(self.s, a, x.type, of),
            symbolic_values.rescaled(self.s, b, y.type, of),
        )

    def clauses(self, found: list[Occurrence], model: Model) -> tuple[tuple[Citation, ...], ...]:
        """On each side, the clauses at work in these occurrences."""
        sides: tuple[list[Citation], list[Citation]] = ([], [])
        for each in found:
            for position, (side, own) in enumerate(zip(self.sides, sides, strict=True)):
                own += [site.clause for site in each.sites[position]]
                frame = each.frames[position] if each.frames else each.step.outcomes[position].frame
                own += self._own_working(side, frame, model) if each.cause != _REFUSAL else []
                for mark in each.step.outcomes[position].frame.marks:
                    if (
                        mark.kind == "handler"
                        and side.key(mark.subject) not in self.matched
                        and model[mark.guard]
                    ):
                        own.append(mark.site.clause)
        return tuple(tuple(dict.fromkeys(c for c in own if not is_conversion(c))) for own in sides)

    def _own_working(self, side: Side, frame: Frame, model: Model) -> Iterator[Citation]:
        """Its clause, and those of the definitions under it that the other rule lacks."""
        yield from [frame.expr.site.clause] if frame.expr else []
        for guard, callee in frame.calls:
            if callee.expr and side.key(callee.expr) not in self.matched and model[guard]:
                yield from self._own_working(side, callee, model)


def overridden(s: Solver, frame: Frame) -> Formula:
    """Whether a patch changes anything under this frame. If not, the rule is its own self."""
    return s.either(*(reached for _, _, reached in frame.every_mark("patched")))


def _held_alike(a: Frame, b: Frame) -> bool:
    def form(of: Type) -> object:
        inner = without_none(of)
        return isinstance(of, Maybe), (inner.kind, inner.places) if isinstance(inner, Numeric) else inner

    whole = a.left_out is False and b.left_out is False
    return whole and a.expr is not None and b.expr is not None and form(a.expr.type) == form(b.expr.type)


def _name(frame: Frame) -> str:
    return frame.expr.site.name if frame.expr else ""


def _table_of(frame: Frame) -> Expr | None:
    body = frame.expr.args[-1] if frame.expr else None
    while body and body.op is Op.ASSUMED:
        body = body.args[0]
    return body if body and body.op is Op.TABLE else None


def _rows(s: Solver, frame: Frame) -> list[tuple[int, Formula]]:
    """Which row of the definition's own table is taken. NO_ROW is for a gap, or for no table."""
    body = _table_of(frame)
    rows: list[tuple[int, Formula]] = []
    earlier: Formula = False
    for mark in frame.marks:
        if mark.kind == "row" and mark.subject is body:
            rows.append((mark.detail, s.both(mark.guard, s.negate(earlier))))
            earlier = s.either(earlier, mark.guard)
    return [*rows, (NO_ROW, s.negate(earlier))]
