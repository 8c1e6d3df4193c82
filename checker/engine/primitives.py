"""The operations on numbers and lists that the interpreter and compiled code share, so that they cannot disagree.

They work on values in the engine's own form (see language/ir/types.py). A record is a tuple. A short list is a
tuple too, and a long one is a `LongList`, which keeps totals and indexes so that work need not be repeated.
`held_list` builds whichever suits the length.
"""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import wraps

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

# The smallest number that has too many digits.
_TOO_LARGE: int = 10**limits.COMPUTED_DIGITS
# Bits are much cheaper to count than decimal digits. One digit takes about 10/3 bits.
_MAX_DENOMINATOR_BITS = limits.RATIO_DIGITS * 10 // 3


def _require_within_limits(number: Raw) -> Raw:
    """Return an integer or a Fraction unchanged, or raise an error if it has grown too large to work with."""
    # An int has a numerator and a denominator too, which are itself and 1.
    whole_part = number.numerator // number.denominator
    if not -_TOO_LARGE < whole_part < _TOO_LARGE:
        raise error("limit", f"a computed number has more than {limits.COMPUTED_DIGITS} digits")
    if number.denominator.bit_length() > _MAX_DENOMINATOR_BITS:
        raise error(
            "limit",
            f"an exact ratio needs more than {limits.RATIO_DIGITS:,} digits",
            help="round the result of each division before you add or multiply the results",
        )
    return number


def multiply(left: Raw, right: Raw) -> Raw:
    """Multiply two numbers. Raise an error if the product has too many digits."""
    return _require_within_limits(left * right)


def quotient(dividend: Raw, divisor: Raw) -> Raw:
    """Divide exactly, giving a Fraction. Raise an error if it has too many digits."""
    return _require_within_limits(Fraction(dividend, divisor))


def _cached_on_long_lists(operation: Callable[..., Raw]) -> Callable[..., Raw]:
    """Decorate a list operation, so that a long list keeps the latest result and reuses it for the same arguments.

    A rule may sort or cut the same list inside a loop, which would otherwise take quadratic time.
    """

    @wraps(operation)
    def cached_operation(items: Items, *arguments: Raw) -> Raw:
        if type(items) is LongList:
            return items.cached(operation, arguments, lambda: operation(items, *arguments))
        return operation(items, *arguments)

    return cached_operation


def total(items: Items) -> Raw:
    """Return the sum of a list of integers."""
    if type(items) is LongList:
        return items.total()
    return sum(items)


@_cached_on_long_lists
def total_of_ratios(items: Items) -> Raw:
    """Return the exact sum of a list of ratios. Raise an error if it needs too many digits."""
    # Adding Fractions is slow, so those that share a denominator are first added as plain integers.
    numerators_by_denominator: defaultdict[int, int] = defaultdict(int)
    for ratio in items:
        numerators_by_denominator[ratio.denominator] += ratio.numerator

    running_total = 0
    for denominator, numerator in numerators_by_denominator.items():
        running_total = _require_within_limits(running_total + Fraction(numerator, denominator))
    return running_total


def least(items: Items) -> Raw:
    """Return the smallest item, or None if the list is empty."""
    if type(items) is LongList:
        return items.extreme(min)
    return min(items, default=None)


def greatest(items: Items) -> Raw:
    """Return the largest item, or None if the list is empty."""
    if type(items) is LongList:
        return items.extreme(max)
    return max(items, default=None)


def _check_length(length: int) -> None:
    """Raise an error if a list of this length would be over the limit."""
    if length > limits.LIST_ITEMS:
        raise error("limit", f"a list has grown past the limit of {limits.LIST_ITEMS:,} items")


def append(items: Items, item: Raw) -> Items:
    """Return a new list with an item added at the end. Raise an error if that makes it too long."""
    _check_length(len(items) + 1)
    if type(items) is LongList:
        return items.appended(item)
    return held_list((*items, item))


@_cached_on_long_lists
def _concatenate(first: Items, second: Items) -> Items:
    """Return the first list followed by the second. Raise an error if that is too long."""
    _check_length(len(first) + len(second))
    return held_list((*first, *second))


@_cached_on_long_lists
def _take_head(items: Items, count: int) -> Items:
    """Return the first `count` items. A count of zero or less gives an empty list."""
    return items[: max(count, 0)]


@_cached_on_long_lists
def _take_tail(items: Items, count: int) -> Items:
    """Return the last `count` items. A count of zero or less gives an empty list."""
    start = max(len(items) - count, 0)
    return items[start:]


@_cached_on_long_lists
def _drop_repeats(items: Items) -> Items:
    """Return the list with only the first of any items that are equal."""
    return held_list(dict.fromkeys(items))


@_cached_on_long_lists
def _number_items(items: Items) -> Items:
    """Return a (position, item) record for each item. Positions count from 1."""
    return held_list(enumerate(items, 1))


@_cached_on_long_lists
def _sort_by_keys(records: Items) -> Items:
    """Sort (keys..., item) records by their keys, and return only the items. Ties keep their order.

    To sort a list, a rule first turns each item into a record that holds its sort keys, and then the item itself.
    For example, [(2, "a"), (1, "b")] gives ["b", "a"].
    """
    sorted_records = sorted(records, key=lambda record: record[:-1])
    return held_list(record[-1] for record in sorted_records)


@_cached_on_long_lists
def _group_by_keys(records: Items) -> Items:
    """Group (keys..., item) records by their keys, and return a (keys..., items) record for each group.

    For example, [(2, "a"), (1, "b"), (2, "c")] gives [(2, ["a", "c"]), (1, ["b"])].
    """
    items_by_keys: defaultdict[Raw, list[Raw]] = defaultdict(list)
    for record in records:
        keys = record[:-1]
        item = record[-1]
        items_by_keys[keys].append(item)
    return held_list((*keys, held_list(items)) for keys, items in items_by_keys.items())


# The operations that both back ends evaluate by calling a function on the values of all their arguments.
CALLED: dict[Op, Callable[..., Raw]] = {
    Op.SORTED: _sort_by_keys,
    Op.LEAST: least,
    Op.GREATEST: greatest,
    Op.APPEND: append,
    Op.CONCAT: _concatenate,
    Op.HEAD: _take_head,
    Op.TAIL: _take_tail,
    Op.DISTINCT: _drop_repeats,
    Op.NUMBERED: _number_items,
    Op.GROUPED: _group_by_keys,
}


def fill(items: Items, eligibility: Iterable[bool], amount: int, size_position: int) -> Items:
    """Take an amount from the eligible items in order, as an order takes size from a book. Return the parts taken.

    Each item is a record whose size is the field at `size_position`, and `eligibility` has a flag for each item.
    For example, taking 150 from two items of size 100 gives the first item, and the second with a size of 50.
    """
    parts_taken = []
    still_wanted = amount
    for item, is_eligible in zip(items, eligibility, strict=True):
        if not is_eligible:
            continue
        size_taken = min(item[size_position], still_wanted)
        if size_taken > 0:
            still_wanted -= size_taken
            parts_taken.append(_replace_field(item, size_position, size_taken))
    return held_list(parts_taken)


def unfilled(items: Items, eligibility: Iterable[bool], amount: int, size_position: int) -> Items:
    """Return what is left of a list once `fill` has taken an amount from it. The arguments are those of `fill`.

    An item that is taken in full is dropped, and one that is taken in part stays with a smaller size.
    """
    items_left = []
    still_wanted = amount
    for item, is_eligible in zip(items, eligibility, strict=True):
        size = item[size_position]
        size_taken = min(size, still_wanted)
        if not is_eligible or size_taken <= 0:
            items_left.append(item)
            continue
        still_wanted -= size_taken
        if size_taken < size:
            items_left.append(_replace_field(item, size_position, size - size_taken))
    return held_list(items_left)


def _replace_field(record: tuple[Raw, ...], position: int, value: Raw) -> tuple[Raw, ...]:
    """Return a copy of a record with a new value in the field at this position."""
    fields = list(record)
    fields[position] = value
    return tuple(fields)
