"""Two versions' clauses side by side: added, deleted, changed in behaviour, or in wording only."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from ..language.typed import Citation
from .causes import Side
from .outlines import Outliner, Part, parts_of
from .results import Change, RedlineEntry


def _logic(
    side: Side, numbers: dict[object, int], matched: Collection[object]
) -> dict[Citation, set[object]]:
    """Each clause's logic. What it takes from another rule counts as its own."""

    def own(part: Part) -> bool:
        return part.site.clause.rule == side.rule.id

    outliner = Outliner(numbers, side.readings, lambda part: own(part) and side.key(part) in matched)
    found = defaultdict[Citation, set[object]](set)
    for part in filter(own, parts_of(side.rule)):
        found[part.site.clause].add((side.key(part), outliner.part(part)))
    return found


def redline(
    sides: tuple[Side, Side],
    matched: Collection[object],
    responsible: Collection[Citation],
    unproved: Collection[Citation],
) -> Iterator[RedlineEntry]:
    """`responsible` are the clauses behind the differences. Any other, if not `unproved`, is behind none."""
    numbers: dict[object, int] = {}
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
        elif logic[0][a] != logic[1][b] and any(each in responsible or each in unproved for each in (a, b)):
            change = "behaviour" if a in responsible or b in responsible else "logic"
        else:
            change = (
                "unchanged"
                if a.says == b.says and (logic[0][a] == logic[1][b] or a.logic == b.logic)
                else "wording"
            )
        yield RedlineEntry(change, a, b)
