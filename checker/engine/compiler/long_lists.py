"""Does an `each` on a long list, through the list's indexes where its condition allows.

A test of equality is looked up. A comparison on a field that rises along the list is a binary search. A value
that depends on the item alone is worked out once for each item, however often the list is asked.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, partial
from typing import NamedTuple

from ...language.ir.expressions import TRUE, Expr, join_conditions, negated, variable, walk
from ...language.ir.operations import Op
from ...language.ir.outcomes import can_halt
from ...language.ir.sites import Assumption
from ...language.ir.types import Numeric, Raw, scalar_types
from ...language.values.lists import Items, LongList, held_list
from ...support.diagnostics import RuleproofError
from .module_builder import FALLBACK_ERRORS

LEFT_OUT = object()  # the value of an input that a case does not give
Compile = Callable[[Expr, Sequence[Expr]], Callable[..., Raw]]
_Given = tuple[Raw, ...]
_Narrow = Callable[[LongList, _Given], Items | None]
_HALTS = (*FALLBACK_ERRORS, RuleproofError)
_NOTED = ContextVar[dict[Assumption, None] | None]("assumptions", default=None)


def note_assumption(assumption: Assumption) -> None:
    """Records that compiled code relied on an assumption, if anyone is `noting_assumptions`."""
    if (noted := _NOTED.get()) is not None:
        noted[assumption] = None


@contextmanager
def noting_assumptions(noted: dict[Assumption, None]) -> Iterator[None]:
    """Gathers the assumptions that compiled code relies on in the block."""
    token = _NOTED.set(noted)
    try:
        yield
    finally:
        _NOTED.reset(token)


class _Conjunct(NamedTuple):
    """One of the tests that an item must pass. A later one may go first only if this one `can_wait`."""

    test: Expr
    narrow: _Narrow | None
    can_wait: bool


class ListQuery:
    """One `each`. It is called with a long list and the values of `variables`."""

    def __init__(self, each: Expr, compile: Compile) -> None:
        self._each, self._compile, self._item = each, compile, each.item
        self.variables = tuple((each.args[1].free | each.args[2].free) - {self._item})
        self._loops: dict[tuple[Expr, ...], Callable[..., Raw]] = {}

    def __call__(self, items: LongList, given: _Given) -> Items:
        """Returns the list. Raises one of FALLBACK_ERRORS if some item is undecided."""
        if not self._assumes:
            return items.remembered(self, given, lambda: self._answer(items, given))

        def with_assumptions() -> tuple[Items, dict[Assumption, None]]:
            with noting_assumptions(noted := dict[Assumption, None]()):
                return self._answer(items, given), noted

        found, noted = items.remembered(self, given, with_assumptions)
        for each in noted:
            note_assumption(each)
        return found

    def _answer(self, items: Items, given: _Given) -> Items:
        left: tuple[Expr, ...] = ()
        is_open = True
        for test, narrow, can_wait in self._conjuncts:
            found = None
            if narrow and is_open and type(items) is LongList:
                try:
                    found = narrow(items, given)
                except _HALTS:
                    found = None  # perhaps of an item that would not be reached: the plain loop tells
            if found is None:
                left, is_open = (*left, test), is_open and can_wait and not _lacks_input(given)
            else:
                items = found
        if not left and self._each.args[2] is self._item:
            return items
        if not left and self._value and type(items) is LongList:
            try:
                return items.mapped(self._value)
            except _HALTS:
                pass
        if left not in self._loops:
            self._loops[left] = self._loop(left)
        return held_list(self._loops[left](tuple(items), *given))

    def _loop(self, tests: tuple[Expr, ...]) -> Callable[..., Raw]:
        source = variable("items", "local", self._each.args[0].type)
        condition = join_conditions(Op.AND, list(tests)) if tests else TRUE
        loop = Expr(Op.EACH, self._each.type, (source, condition, self._each.args[2]), self._each.detail)
        return self._compile(loop, (source, *self.variables))

    @cached_property
    def _assumes(self) -> bool:
        return any(map(_has_assumption, self._each.args[1:]))

    @cached_property
    def _value(self) -> Callable[..., Raw] | None:
        return self._of_item(self._each.args[2])

    def _of_item(self, expr: Expr) -> Callable[..., Raw] | None:
        """The function for an expression that depends on the item alone."""
        is_plain = expr.free <= {self._item} and not _has_assumption(expr)
        return self._compile(expr, [self._item]) if is_plain else None

    @cached_property
    def _conjuncts(self) -> list[_Conjunct]:
        return [
            _Conjunct(test, self._narrowing(test), not can_halt(test) and not _has_assumption(test))
            for test in _conjuncts_of(self._each.args[1])
        ]

    def _narrowing(self, test: Expr) -> _Narrow | None:
        if _has_assumption(test):
            return None
        if self._item not in test.free:
            holds = self._compile(test, self.variables)
            return lambda items, given: items if holds(*given) else ()
        if alone := self._of_item(test):
            return lambda items, _: items.matching(alone, True)
        if test.op is Op.EQ:
            own, other = sorted(test.args, key=lambda each: self._item not in each.free)
            if self._item not in other.free and not _may_read_clock(own) and (key := self._of_item(own)):
                wanted = self._compile(other, self.variables)
                return lambda items, given: items.matching(key, wanted(*given))
        comparison = test.args[0] if test.op is Op.NOT else test
        is_order = comparison.op.traits.has_boundary
        if is_order and (moving := self._moving_part(comparison)) and (rising := self._of_item(moving)):
            passes = self._compile(test, (*self.variables, self._item))
            return lambda items, given: items.passing(rising, partial(passes, *given))
        return None

    def _moving_part(self, expr: Expr) -> Expr | None:
        """The one value of the item that an amount or a comparison depends on, if it goes one way as that rises."""
        if expr.free <= {self._item}:
            return expr
        if (inner := _unnamed(expr)) is not expr:
            return self._moving_part(inner)
        moving = [arg for arg in expr.args if self._item in arg.free]
        is_monotone = expr.op.traits.monotone
        return self._moving_part(moving[0]) if is_monotone and len(moving) == 1 else None


def _lacks_input(given: _Given) -> bool:
    return any(each is LEFT_OUT for each in given)


def _has_assumption(expr: Expr) -> bool:
    return any(each.op is Op.ASSUMED for each in walk([expr]))


def _may_read_clock(expr: Expr) -> bool:
    """Readings of `clock` on different days are equal to one fixed time, so they cannot be looked up."""
    return any(isinstance(of, Numeric) and of.kind == "duration" for of in scalar_types(expr.type))


def _unnamed(expr: Expr) -> Expr:
    """A definition's body, if working out its arguments cannot stop the case."""
    while expr.op is Op.NAMED and not any(
        can_halt(arg) or _has_assumption(arg) or any(each.variable.role == "input" for each in arg.free)
        for arg in expr.args[:-1]
    ):
        expr = expr.args[-1]
    return expr


def _conjuncts_of(test: Expr, holds: bool = True) -> Iterator[Expr]:
    """The tests that must all pass, in the order that they are made."""
    test = _unnamed(test)
    if test.op is Op.NOT:
        yield from _conjuncts_of(test.args[0], not holds)
    elif test.op is (Op.AND if holds else Op.OR):
        yield from (each for arg in test.args for each in _conjuncts_of(arg, holds))
    elif test.op is not Op.CONST or test.constant != holds:
        yield test if holds else negated(test)
