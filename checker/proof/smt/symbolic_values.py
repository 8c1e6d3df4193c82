"""Values of the language as formulas.

A number, choice, text or yes/no is one formula, a ratio is two, and a record is a tuple of values.
`None` stands where no value can be: inside `none`, or after an undecided step.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Any, NamedTuple

from ...language.ir.operations import Op
from ...language.ir.types import TEXT, YES_NO, Choice, ListOf, Numeric, Raw, Record, Type, without_none
from . import ratios
from .ratios import SymbolicRatio
from .solver import Solver
from .terms import Formula, Model, Term

Symbolic = Any


@dataclass(frozen=True, slots=True)
class SymbolicOptional:
    """A value that may be none. `absent` is the formula for that."""

    absent: Formula
    value: Symbolic


class Slot(NamedTuple):
    """A place in a list. When it is `present`, it holds its item `times` times running."""

    present: Formula
    item: Symbolic
    times: Formula = 1


@dataclass(frozen=True, slots=True)
class SymbolicList:
    """A list. Its items are those of the slots that are present, in order."""

    slots: tuple[Slot, ...]


ABSENT = SymbolicOptional(True, None)


def as_optional(value: Symbolic) -> SymbolicOptional:
    """Returns any value as an optional one."""
    return value if isinstance(value, SymbolicOptional) else SymbolicOptional(False, value)


def symbolic_list(slots: Iterable[Slot]) -> SymbolicList:
    """Builds a list from slots, leaving out those that are never present."""
    return SymbolicList(tuple(slot for slot in slots if slot.present is not False))


def constant(s: Solver, of: Type, raw: Raw) -> Symbolic:
    """Returns a held value as a symbolic one."""
    if raw is None:
        return ABSENT
    match without_none(of):
        case Record(_, fields):
            return tuple(constant(s, field.type, part) for field, part in zip(fields, raw, strict=True))
        case ListOf(item):
            return symbolic_list(Slot(True, constant(s, item, each)) for each in raw)
        case Choice():
            return s.option(raw)
    return s.code(raw) if isinstance(raw, str) else raw


def placeholder(of: Type) -> Symbolic:
    """Any value of the type, to carry on with on a path that is already undecided."""
    if without_none(of) is not of:
        return ABSENT
    if isinstance(of, Record):
        return tuple(placeholder(field.type) for field in of.fields)
    return SymbolicList(()) if isinstance(of, ListOf) else False if of == YES_NO else 0


def choose(s: Solver, test: Formula, a: Symbolic, b: Symbolic) -> Symbolic:
    """Builds `a if test else b`, for values of any one type."""
    if test is True or a is b or b is None:
        return a
    if test is False or a is None:
        return b
    if type(a) is Term and type(b) is Term:
        return s.choose(test, a, b)
    if isinstance(a, SymbolicOptional) or isinstance(b, SymbolicOptional):
        a, b = as_optional(a), as_optional(b)
        return SymbolicOptional(s.choose(test, a.absent, b.absent), choose(s, test, a.value, b.value))
    if isinstance(a, SymbolicList):
        pairs = zip_longest(a.slots, b.slots, fillvalue=Slot(False, None))
        return symbolic_list([x if x is y else Slot(*choose(s, test, x, y)) for x, y in pairs])
    if isinstance(a, tuple):
        return tuple([x if x is y else choose(s, test, x, y) for x, y in zip(a, b, strict=True)])
    if isinstance(a, SymbolicRatio) or isinstance(b, SymbolicRatio):
        return ratios.chosen(s, test, a, b)
    return s.choose(test, a, b)


def same(s: Solver, a: Symbolic, b: Symbolic) -> Formula:
    """Builds the test of whether two values are equal.

    For two values that are held alike. Lists whose items repeat are the same only if they repeat alike.
    """
    if a is None or b is None or a == b:
        return True
    if isinstance(a, SymbolicOptional) or isinstance(b, SymbolicOptional):
        a, b = as_optional(a), as_optional(b)
        return s.both(s.equal(a.absent, b.absent), s.either(a.absent, same(s, a.value, b.value)))
    if isinstance(a, SymbolicList):
        count = max(len(a.slots), len(b.slots))
        return s.both(*(same(s, item_at(s, a, index), item_at(s, b, index)) for index in range(count)))
    if isinstance(a, tuple):
        return s.both(*(same(s, x, y) for x, y in zip(a, b, strict=True)))
    return s.equal(*ratios.aligned(s, a, b))


def item_at(s: Solver, items: SymbolicList, index: Formula) -> SymbolicOptional:
    """The item and its `times`, counting the slots that are present from 0; absent past the end."""
    found = []
    before: Formula = 0
    for present, item, times in items.slots:
        found.append(Slot(s.both(present, s.equal(before, index)), (item, times)))
        before = s.add(before, s.choose(present, 1, 0))
    return first(s, symbolic_list(found))


def first(s: Solver, items: SymbolicList) -> SymbolicOptional:
    """Returns a list's first item, which is absent if the list is empty."""
    found: Symbolic = ABSENT
    for slot in reversed(items.slots):
        found = choose(s, slot.present, slot.item, found)
    return as_optional(found)


def rescaled(s: Solver, value: Symbolic, source: Type, target: Type) -> Symbolic:
    """A value as a like type holds it. To fewer places, it must be on the target's step."""
    if isinstance(value, SymbolicOptional):
        return SymbolicOptional(value.absent, rescaled(s, value.value, source, target))
    a, b = without_none(source), without_none(target)
    if value is None or a == b:
        return value
    if isinstance(a, Numeric) and isinstance(b, Numeric):
        if b.scale >= a.scale:
            return ratios.combined(s, Op.MUL, value, b.scale // a.scale)
        return (ratios.quotient if a.ratio else Solver.div)(s, value, a.scale // b.scale)
    if isinstance(a, ListOf) and isinstance(b, ListOf):
        return symbolic_list(
            slot._replace(item=rescaled(s, slot.item, a.item, b.item)) for slot in value.slots
        )
    if isinstance(a, Record) and isinstance(b, Record):
        parts = {field.name: (part, field.type) for field, part in zip(a.fields, value, strict=True)}
        return tuple(rescaled(s, *parts[field.name], field.type) for field in b.fields)
    return value


def concrete(s: Solver, model: Model, of: Type, value: Symbolic) -> Raw:
    """Returns the held value that a model gives a symbolic one."""
    if isinstance(value, SymbolicOptional):
        return None if model[value.absent] else concrete(s, model, of, value.value)
    match without_none(of):
        case Record(_, fields):
            return tuple(concrete(s, model, f.type, part) for f, part in zip(fields, value, strict=True))
        case ListOf(item):
            runs = [
                (concrete(s, model, item, x), model[n]) for present, x, n in value.slots if model[present]
            ]
            repeats = [(each, bool(repeat)) for each, times in runs for repeat in range(times)]
            differ = model[repeats_differ(s)]
            return tuple(
                with_new_texts(item, each, number) if differ and is_repeat else each
                for number, (each, is_repeat) in enumerate(repeats, 1)
            )
        case Numeric() if isinstance(value, SymbolicRatio):
            return Fraction(model[value.top], model[value.bottom])
        case Numeric():
            return model[value]
        case Choice() as choice:
            return choice.find(word := s.text(model[value])) or word
    return model[value] if without_none(of) == YES_NO else s.text(model[value])


def repeats_differ(s: Solver) -> Term:
    """Returns the unknown that, if true, gives each repeat of an item or event texts of its own, such as a new id.

    Only `distinct` and `grouped` take it into account. So a case in which it is true is a guess, until the
    engine confirms it.
    """
    return s.variable("repeats differ", boolean=True)


def with_new_texts(of: Type, raw: Raw, number: int) -> Raw:
    """Returns a value with the number put after each of its texts."""
    if raw is not None and isinstance(record := without_none(of), Record):
        return tuple(with_new_texts(f.type, part, number) for f, part in zip(record.fields, raw, strict=True))
    return f"{raw}-{number}" if raw is not None and without_none(of) == TEXT else raw
