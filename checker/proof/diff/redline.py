"""Two versions' clauses side by side: added, deleted, changed in behaviour, or in wording only."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...language.ir.expressions import walk
from ...language.ir.operations import Op
from ...language.ir.sites import Citation
from ..canonical import Canonical, FormNumbers
from ..parts import RulePart, Side, operations_in, rule_parts
from ..results import Change, RedlineEntry


class _ClauseLogic(NamedTuple):
    """A clause's logic, with what it takes from another rule counted as its own; and that part alone."""

    whole: set[object]
    borrowed: set[object]


def _logic(side: Side, numbers: FormNumbers, matched: Collection[object]) -> dict[Citation, _ClauseLogic]:
    def own(part: RulePart) -> bool:
        return part.site.clause.rule == side.rule.id

    canonical = Canonical(
        numbers, side.rule, side.readings, lambda part: own(part) and side.key(part) in matched
    )
    by_name = Canonical(numbers, side.rule, side.readings, lambda _: True)
    found = defaultdict[Citation, _ClauseLogic](lambda: _ClauseLogic(set(), set()))
    for part in filter(own, rule_parts(side.rule)):
        logic = found[part.site.clause]
        logic.whole.add((side.key(part), canonical.part(part)))
        foreign = [expr for expr in operations_in(part) if expr.op is Op.NAMED and not own(expr)]
        logic.borrowed.update(
            by_name.part(each) for each in walk(foreign) if each.op is Op.NAMED and not own(each)
        )
    return found


def redline(
    sides: tuple[Side, Side],
    matched: Collection[object],
    responsible: Collection[Citation],
    unproved: Collection[Citation],
) -> Iterator[RedlineEntry]:
    """Yields each clause of either version, with how it changed.

    `responsible` are the clauses behind the differences. Any other, if not `unproved`, is behind none.
    """
    numbers: FormNumbers = {}
    logic = [_logic(side, numbers, matched) for side in sides]
    left, right = ({side.clause_key(clause): clause for clause in side.rule.clauses} for side in sides)
    keys = list(right)
    for position, key in enumerate(left):
        if key not in right:
            keys.insert(keys.index(list(left)[position - 1]) + 1 if position else 0, key)
    for key in keys:
        a, b = left.get(key), right.get(key)
        change: Change
        if a is None or b is None:
            change = "deleted" if a else "added"
        else:
            old, new = logic[0][a], logic[1][b]
            # A clause that is written the same can still differ through what it is given by the clauses around it.
            rewritten = old.whole != new.whole and (a.logic != b.logic or old.borrowed != new.borrowed)
            if old.whole != new.whole and (a in responsible or b in responsible):
                change = "behaviour"
            elif rewritten and (a in unproved or b in unproved):
                change = "logic"
            else:
                change = (
                    "unchanged"
                    if a.says == b.says and (old.whole == new.whole or a.logic == b.logic)
                    else "wording"
                )
        is_same = a and b and a.logic == b.logic and change in ("unchanged", "wording")
        yield RedlineEntry(change, a, b, *(_descent(a, b) if a and b and is_same else ()))


def _descent(a: Citation, b: Citation) -> tuple[Citation | None, bool]:
    """Of two clauses with one origin, the one that was taken over, and whether either only assumes that it holds."""
    lines = [
        ((each.rule, each.label), *(each.taken_over.lineage if each.taken_over else ())) for each in (a, b)
    ]
    if a.rule == b.rule or not (common := {*lines[0]} & {*lines[1]}):
        return None, False
    heirs = [each for each, line in zip((a, b), lines, strict=True) if line[0] not in common]
    between = {rule for line in lines for rule, _ in line} - {rule for rule, _ in common}
    taken = [each.taken_over for each in heirs if each.taken_over]
    return heirs[-1], any(not each.confirmed or between & {*each.assumed_by} for each in taken)
