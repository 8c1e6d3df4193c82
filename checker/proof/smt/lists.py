"""Operations on lists whose items, and length, are formulas."""

from collections.abc import Iterator, Sequence
from functools import reduce

from ...language.ir.operations import Op
from ...language.ir.types import TEXT, Record, Type, without_none
from . import ratios
from .solver import Solver
from .symbolic_values import (
    ABSENT,
    Slot,
    Symbolic,
    SymbolicList,
    SymbolicOptional,
    as_optional,
    choose,
    repeats_differ,
    same,
    symbolic_list,
)
from .terms import Formula


def _counts(s: Solver, slots: Sequence[Slot]) -> Iterator[Formula]:
    return (s.choose(each.present, each.times, 0) for each in slots)


def length(s: Solver, items: SymbolicList) -> Formula:
    """Builds the number of items."""
    return reduce(s.add, [0, *_counts(s, items.slots)])


def total(s: Solver, items: SymbolicList) -> Symbolic:
    """Builds the sum of the items."""
    found: Symbolic = 0
    for present, item, times in items.slots:
        found = ratios.combined(
            s, Op.ADD, found, choose(s, present, ratios.combined(s, Op.MUL, item, times), 0)
        )
    return found


def extreme(s: Solver, op: Op, items: SymbolicList) -> Symbolic:
    """Build the least item for MIN, or the greatest for MAX. It is absent if the list is empty."""
    best = ABSENT
    for present, item, _ in items.slots:
        better = item
        if best.value is not None:
            better = choose(s, best.absent, item, ratios.combined(s, op, best.value, item))
        best = choose(s, present, SymbolicOptional(False, better), best)
    return best


def head(s: Solver, slots: Sequence[Slot], count: Formula) -> list[Slot]:
    """Builds the slots of the first so many items."""
    found, left = [], count
    for slot, size in zip(slots, _counts(s, slots), strict=True):
        times = 1 if slot.times == 1 else s.greatest(1, s.least(slot.times, left))
        found.append(Slot(s.both(slot.present, s.below(0, left)), slot.item, times))
        left = s.sub(left, size)
    return found


def numbered(s: Solver, items: SymbolicList) -> SymbolicList:
    """Builds each item after its position, which is wrong for one that repeats."""
    found = []
    position: Formula = 0
    for slot, size in zip(items.slots, _counts(s, items.slots), strict=True):
        found.append(slot._replace(item=(s.add(position, 1), slot.item)))
        position = s.add(position, size)
    return symbolic_list(found)


def in_order(s: Solver, keyed: SymbolicList) -> SymbolicList:
    """Sorts items that follow their keys, by exchanging neighbours, and drops the keys. Ties keep their order."""
    slots = list(keyed.slots)
    for end in range(1, len(slots)):
        for at in reversed(range(end)):
            a, b = slots[at], slots[at + 1]
            swap = s.both(
                b.present, s.either(s.negate(a.present), _comes_before(s, b.item[:-1], a.item[:-1]))
            )
            slots[at : at + 2] = (Slot(*choose(s, swap, x, y)) for x, y in ((b, a), (a, b)))
    return symbolic_list(each._replace(item=each.item[-1]) for each in slots)


def _comes_before(s: Solver, keys: Sequence[Symbolic], others: Sequence[Symbolic]) -> Formula:
    found: Formula = False
    for key, other in reversed(list(zip(keys, others, strict=True))):
        a, b = ratios.aligned(s, key, other)
        found = s.either(s.below(a, b), s.both(s.at_most(a, b), found))
    return found


def _has_text(s: Solver, of: Type, value: Symbolic) -> Formula:
    held, inner = as_optional(value), without_none(of)
    if isinstance(inner, Record) and held.value is not None:
        parts = (_has_text(s, f.type, part) for f, part in zip(inner.fields, held.value, strict=True))
        return s.both(s.negate(held.absent), s.either(*parts))
    return s.both(inner == TEXT, s.negate(held.absent))


def _firsts(s: Solver, slots: Sequence[Slot], of: Type) -> Iterator[tuple[Slot, Formula]]:
    """Each slot as it counts among distinct values, and whether its repeats have texts of their own."""
    for position, (present, item, times) in enumerate(slots):
        is_new = s.negate(s.either(*(s.both(y.present, same(s, item, y.item)) for y in slots[:position])))
        differ = s.both(_has_text(s, of, item), repeats_differ(s), s.below(1, times))
        count = s.choose(differ, s.choose(is_new, times, s.sub(times, 1)), 1)
        yield Slot(s.both(present, s.either(is_new, differ)), item, count), differ


def distinct(s: Solver, items: SymbolicList, of: Type) -> SymbolicList:
    """Builds each value once, where it first stands. `of` is an item's type."""
    return symbolic_list(slot for slot, _ in _firsts(s, items.slots, of))


def grouped(s: Solver, keyed: SymbolicList, of: Record) -> SymbolicList:
    """Gathers items that follow their keys into groups. `of` is a group's type."""
    keys, found = [each._replace(item=each.item[:-1]) for each in keyed.slots], []
    for position, (first, differ) in enumerate(_firsts(s, keys, Record("", of.fields[:-1]))):
        own, *later = keyed.slots[position:]
        members = [Slot(True, own.item[-1], s.choose(differ, 1, own.times))]
        members += [
            Slot(
                s.both(each.present, s.negate(differ), same(s, first.item, each.item[:-1])),
                each.item[-1],
                each.times,
            )
            for each in later
        ]
        found.append(first._replace(item=(*first.item, symbolic_list(members))))
    return symbolic_list(found)
