"""Operations on held values that the interpreter and the compiled code share."""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce, wraps
from typing import Any

from ..language.ir.operations import Op
from ..language.ir.types import Raw
from ..language.values.lists import Items, LongList, held_list
from ..support import limits
from ..support.diagnostics import error

COMPARISONS: dict[Op, Callable[[Raw, Raw], bool]] = {
    Op.LT: operator.lt,
    Op.LE: operator.le,
    Op.GT: operator.gt,
    Op.GE: operator.ge,
    Op.EQ: operator.eq,
}
_LARGEST: int = 10**limits.COMPUTED_DIGITS
_RATIO_BITS = limits.RATIO_DIGITS * 10 // 3


def _within_limits(number: Raw) -> Raw:
    if not -_LARGEST < number.numerator // number.denominator < _LARGEST:
        raise error("limit", f"a computed number has more than {limits.COMPUTED_DIGITS} digits")
    if number.denominator.bit_length() > _RATIO_BITS:
        message = f"an exact ratio needs more than {limits.RATIO_DIGITS:,} digits"
        raise error("limit", message, help="round the ratios that it is made of")
    return number


def multiply(left: Raw, right: Raw) -> Raw:
    """Multiplies, within the limits on a number's digits."""
    return _within_limits(left * right)


def quotient(dividend: Raw, divisor: Raw) -> Raw:
    """Divides exactly, within the limits on a number's digits."""
    return _within_limits(Fraction(dividend, divisor))


def _remembered(operation: Callable[..., Any]) -> Callable[..., Any]:
    """Has an operation done only once on a long list, as it may stand inside a loop."""

    @wraps(operation)
    def once(items: Items, *given: Raw) -> Any:
        if type(items) is LongList:
            return items.remembered(operation, given, lambda: operation(items, *given))
        return operation(items, *given)

    return once


def total(items: Items) -> Raw:
    """Sums whole numbers."""
    return items.total() if type(items) is LongList else sum(items)


@_remembered
def total_of_ratios(items: Items) -> Raw:
    """Sums ratios, within the limit on their digits."""
    by_denominator = defaultdict[int, int](int)
    for each in items:
        by_denominator[each.denominator] += each.numerator
    return reduce(lambda a, b: _within_limits(a + Fraction(b[1], b[0])), by_denominator.items(), 0)


def least(items: Items) -> Raw:
    """Returns the least item, or None if there is none."""
    return items.extreme(min) if type(items) is LongList else min(items, default=None)


def greatest(items: Items) -> Raw:
    """Returns the greatest item, or None if there is none."""
    return items.extreme(max) if type(items) is LongList else max(items, default=None)


def _check_length(length: int) -> None:
    if length > limits.LIST_ITEMS:
        raise error("limit", f"a list has grown past {limits.LIST_ITEMS:,} items")


def append(items: Items, item: Raw) -> Items:
    """Returns the list with one more item, within the limit on its length."""
    _check_length(len(items) + 1)
    return items.appended(item) if type(items) is LongList else held_list((*items, item))


@_remembered
def concat(items: Items, others: Items) -> Items:
    """Returns one list after the other, within the limit on their length."""
    _check_length(len(items) + len(others))
    return held_list((*items, *others))


@_remembered
def head(items: Items, count: int) -> Items:
    """Returns the first so many items."""
    return items[: max(count, 0)]


@_remembered
def tail(items: Items, count: int) -> Items:
    """Returns the last so many items."""
    return items[max(len(items) - count, 0) :]


@_remembered
def distinct(items: Items) -> Items:
    """Returns each value once, where it first stands."""
    return held_list(dict.fromkeys(items))


@_remembered
def numbered(items: Items) -> Items:
    """Returns each item after its position, counted from 1."""
    return held_list(enumerate(items, 1))


@_remembered
def in_order(keyed: Items) -> Items:
    """Sorts items that follow their keys, and drops the keys. Ties keep their order."""
    return held_list(each[-1] for each in sorted(keyed, key=lambda each: each[:-1]))


@_remembered
def grouped(keyed: Items) -> Items:
    """Gathers items that follow their keys, and returns the keys of each group, then its items."""
    groups = defaultdict[Raw, list[Raw]](list)
    for each in keyed:
        groups[each[:-1]].append(each[-1])
    return held_list((*keys, held_list(items)) for keys, items in groups.items())


# The operations that are a plain call on their arguments' values.
CALLED: dict[Op, Callable[..., Raw]] = {
    Op.SORTED: in_order,
    Op.LEAST: least,
    Op.GREATEST: greatest,
    Op.APPEND: append,
    Op.CONCAT: concat,
    Op.HEAD: head,
    Op.TAIL: tail,
    Op.DISTINCT: distinct,
    Op.NUMBERED: numbered,
    Op.GROUPED: grouped,
}


def fill(items: Items, chosen: Iterable[bool], amount: int, position: int) -> Items:
    """Takes the amount from the chosen items' sizes, in order, and returns the parts taken."""
    taken = []
    for item, eligible in zip(items, chosen, strict=True):
        part = min(item[position], amount)
        if eligible and part > 0:
            amount -= part
            taken.append((*item[:position], part, *item[position + 1 :]))
    return held_list(taken)


def unfilled(items: Items, chosen: Iterable[bool], amount: int, position: int) -> Items:
    """Returns the list without the parts that `fill` would take."""
    left = []
    for item, eligible in zip(items, chosen, strict=True):
        part = min(item[position], amount)
        if not eligible or part <= 0:
            left.append(item)
            continue
        amount -= part
        if part < item[position]:
            left.append((*item[:position], item[position] - part, *item[position + 1 :]))
    return held_list(left)
