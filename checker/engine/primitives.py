"""Operations on held values that the interpreter and the compiled code share."""

import operator
from collections.abc import Callable, Iterable

from ..language import limits
from ..language.diagnostics import error
from ..language.types import Raw

Items = tuple[Raw, ...]
COMPARISONS: dict[str, Callable[[Raw, Raw], bool]] = {
    op: getattr(operator, op) for op in ("lt", "le", "gt", "ge", "eq")
}
_LARGEST: int = 10**limits.COMPUTED_DIGITS


def multiply(left: int, right: int) -> int:
    product = left * right
    if not -_LARGEST < product < _LARGEST:
        raise error("limit", f"a computed number has more than {limits.COMPUTED_DIGITS} digits")
    return product


def append(items: Items, item: Raw) -> Items:
    if len(items) >= limits.LIST_ITEMS:
        raise error("limit", f"a list has grown past {limits.LIST_ITEMS:,} items")
    return (*items, item)


def distinct(items: Items) -> Items:
    return tuple(dict.fromkeys(items))


def fill(items: Items, chosen: Iterable[bool], amount: int, position: int) -> Items:
    taken = []
    for item, eligible in zip(items, chosen, strict=True):
        part = min(item[position], amount)
        if eligible and part > 0:
            amount -= part
            taken.append((*item[:position], part, *item[position + 1 :]))
    return tuple(taken)


def unfilled(items: Items, chosen: Iterable[bool], amount: int, position: int) -> Items:
    left = []
    for item, eligible in zip(items, chosen, strict=True):
        part = min(item[position], amount)
        if not eligible or part <= 0:
            left.append(item)
            continue
        amount -= part
        if part < item[position]:
            left.append((*item[:position], item[position] - part, *item[position + 1 :]))
    return tuple(left)
