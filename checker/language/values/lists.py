"""The two forms in which a rule's lists are stored, or "held": a short list as a tuple, and a long one as a `LongList`.

A timeline may keep a list of thousands of trades, and on every event add one, drop the oldest and sum the rest. To
make that cheap, a long list is a range of positions in a store that only grows. Adding an item or dropping the oldest
gives another range of the same store. The store keeps indexes, running totals and extremes for all the lists that
share it, and brings them up to date when a list asks for them.
"""

import operator
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import accumulate, islice, pairwise
from typing import Any, TypeVar

from typing_extensions import override

from ..ir.types import Raw

T = TypeVar("T")
Items = Sequence[Raw]
ItemFunction = Callable[[Raw], Raw]

# The greatest number of items that is held as a plain tuple.
MAX_SHORT_LIST_ITEMS = 50
# A list is not copied to free the memory of the items that it has dropped until there are more than this many.
_DROPPED_ITEMS_TOLERATED = 1_000
# How much longer each stride is than the one before, in the search of `_find_first_change`.
_STRIDE_GROWTH = 8


def held_list(items: Iterable[Raw]) -> Items:
    """Return items in the form in which a list is held: a tuple if there are few, or else a `LongList`."""
    all_items = tuple(items)
    if len(all_items) <= MAX_SHORT_LIST_ITEMS:
        return all_items
    return LongList(_Store(list(all_items)), 0, len(all_items))


class _KeyIndex:
    """The items of a store, grouped by a key such as their account.

    Attributes:
        groups: For each key, a store of the items that have that key.
        positions: For each key, the positions of those items in the original store.
        indexed_count: How many items of the original store have been grouped so far.
    """

    def __init__(self) -> None:
        self.groups: defaultdict[Hashable, _Store] = defaultdict(lambda: _Store([]))
        self.positions: defaultdict[Hashable, list[int]] = defaultdict(list)
        self.indexed_count = 0


class _Store:
    """The items that several long lists share, with the results that have been calculated from them so far.

    Items are only ever appended. So a stored result never becomes wrong, although it may not cover the newest items.

    Attributes:
        items: Every item that has been added, oldest first.
        columns: For each function of an item, a store of its result for each item.
        indexes: For each key function, the items grouped by that key.
        totals: The running totals. `totals[n]` is the sum of the first n items.
        sorted_from: The position from which the items are in ascending order, as far as `order_checked_to`.
        order_checked_to: The position of the last item whose order has been checked.
        leaders: For `min`, the positions of the items that have no smaller item after them. For `max`, the
            positions of those that have no larger one.
    """

    __slots__ = ("columns", "indexes", "items", "leaders", "order_checked_to", "sorted_from", "totals")

    def __init__(self, items: list[Raw]) -> None:
        self.items = items
        self.columns: dict[ItemFunction, _Store] = {}
        self.indexes: dict[ItemFunction, _KeyIndex] = {}
        self.totals: list[Raw] = [0]
        self.sorted_from = 0
        self.order_checked_to = 0
        self.leaders: dict[object, list[int]] = {}

    def get_range(self, start: int, stop: int) -> Items:
        """Return `items[start:stop]` as a held list. A long one shares this store, and a short one is a copy."""
        if stop - start > MAX_SHORT_LIST_ITEMS:
            return LongList(self, start, stop)
        return tuple(self.items[start:stop])

    def get_column(self, function: ItemFunction) -> "_Store":
        """Return a store of `function(item)` for every item, calling the function only on items that are new."""
        column = self.columns.get(function)
        if column is None:
            column = _Store([])
            self.columns[function] = column
        done_count = len(column.items)
        if done_count < len(self.items):
            column.items += list(map(function, self.items[done_count:]))
        return column

    def is_sorted_from(self, start: int) -> bool:
        """Return whether the items from position `start` to the end are in ascending order. Ties are allowed.

        The store remembers where the order was last broken, so each call checks only the items added since the last.
        """
        last_position = len(self.items) - 1
        if self.order_checked_to != last_position:
            new_pairs = pairwise(self.items[self.order_checked_to :])
            for position, (previous, item) in enumerate(new_pairs, self.order_checked_to + 1):
                # Plain ints are by far the most common, so they are compared without a call.
                if type(previous) is int and type(item) is int:
                    is_in_order = previous <= item
                else:
                    is_in_order = _is_in_order_with_and_without_days(previous, item)
                if not is_in_order:
                    self.sorted_from = position
            self.order_checked_to = last_position
        return self.sorted_from <= start


def _is_in_order_with_and_without_days(previous: Raw, item: Raw) -> bool:
    """Return whether `previous <= item` in both of the ways in which clock times can be compared.

    A `ClockTime` is compared with another clock time by day and time, but with a fixed time by time of day alone. A
    binary search may make either comparison, so it needs the items to be in order for both. For other numbers, such
    as fractions, the two ways are the same.
    """
    # A clock time's `rate` is how fast it moves with the clock, and any other number counts as having a rate of 0.
    # Items with different rates cannot be compared by day, so they are treated as out of order.
    if getattr(previous, "rate", 0) != getattr(item, "rate", 0):
        return False
    if not previous <= item:
        return False
    # Now compare without the days. Ints, clock times and Fractions all have a numerator and a denominator, which are
    # plain ints with no day attached, and a/b <= c/d is the same as a*d <= c*b.
    return bool(previous.numerator * item.denominator <= item.numerator * previous.denominator)


class LongList(Sequence[Raw]):
    """An immutable list of more than MAX_SHORT_LIST_ITEMS items, held as a range of a shared store.

    It equals any tuple or `LongList` that has the same items.

    Some methods take a function of an item, and the store caches their work under that function. So the function must
    depend on nothing but the item, and the caller must pass the same function object each time.
    """

    __slots__ = ("_answers", "_start", "_stop", "_store")

    def __init__(self, store: _Store, start: int, stop: int) -> None:
        self._store = store
        self._start = start
        self._stop = stop
        # For each question that `cached` was asked: the latest arguments, and the answer for them.
        self._answers: dict[Hashable, tuple[object, Any]] = {}

    def __len__(self) -> int:
        return self._stop - self._start

    def __iter__(self) -> Iterator[Raw]:
        items = self._store.items
        if self._start == 0:
            return islice(items, self._stop)
        # `islice` would have to step through all the items before the start, and a slice would copy.
        return map(items.__getitem__, range(self._start, self._stop))

    @override
    def __getitem__(self, index: int | slice) -> Any:
        # Indexing a range takes care of negative indexes and of bounds. A slice's step is not supported.
        selected = range(self._start, self._stop)[index]
        if isinstance(selected, range):
            return self._store.get_range(selected.start, max(selected.start, selected.stop))
        return self._store.items[selected]

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, tuple | LongList) or len(other) != len(self):
            return False
        return all(map(operator.eq, self, other))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        # Only this list's own items are pickled, and not the whole store with its caches.
        return held_list, (tuple(self),)

    def cached(self, question: Hashable, arguments: object, work: Callable[[], T]) -> T:
        """Return the result of `work()`, reusing the last result for `question` if its arguments were the same.

        `question` is any key that identifies a calculation on this list. Only its latest answer is kept.
        """
        answer: T
        latest = self._answers.get(question)
        if latest is not None:
            latest_arguments, answer = latest
            if latest_arguments == arguments:
                return answer
        answer = work()
        self._answers[question] = (arguments, answer)
        return answer

    def appended(self, item: Raw) -> "LongList":
        """Return a list with one more item at the end, sharing this list's store if possible.

        The items are copied to a new store in two cases: when another list has already put a different item in the
        next position, and when this list has dropped so many items from its front that they fill most of the store.
        """
        store = self._store
        start = self._start
        stop = self._stop
        if stop == len(store.items):
            # This list reaches the end of the store, so the store can simply grow.
            dropped_count = start
            kept_count = stop - start
            is_worth_copying = dropped_count > _DROPPED_ITEMS_TOLERATED and dropped_count > kept_count
            if not is_worth_copying:
                store.items.append(item)
                return LongList(store, start, stop + 1)
        elif _are_interchangeable(store.items[stop], item):
            # Another list has already added the same item here.
            return LongList(store, start, stop + 1)
        copied_items = store.items[start:stop]
        copied_items.append(item)
        return LongList(_Store(copied_items), 0, len(copied_items))

    def mapped(self, function: ItemFunction) -> "LongList":
        """Return the list of `function(item)` for each item."""
        return LongList(self._store.get_column(function), self._start, self._stop)

    def look_up(self, key: ItemFunction, wanted: Hashable) -> Items:
        """Return the items for which `key(item)` equals `wanted`, by looking them up in an index."""
        store = self._store
        index = store.indexes.get(key)
        if index is None:
            index = _KeyIndex()
            store.indexes[key] = index

        # Add to the index any items that have been appended since it was last used.
        new_items = store.items[index.indexed_count :]
        for position, item in enumerate(new_items, index.indexed_count):
            item_key = key(item)
            index.groups[item_key].items.append(item)
            index.positions[item_key].append(position)
            index.indexed_count += 1

        positions = index.positions.get(wanted)
        if positions is None:
            return ()
        # The index covers the whole store, so keep only the part of the group that lies within this list.
        group_start = bisect_left(positions, self._start)
        group_stop = bisect_left(positions, self._stop)
        return index.groups[wanted].get_range(group_start, group_stop)

    def filter_sorted(self, key: ItemFunction, test: ItemFunction) -> Items | None:
        """Return the items that pass `test`, found by binary search, or None if the list is not sorted by `key`.

        The result of the test must change at most once as the key rises. For example, the key is a trade's time, and
        the test is whether that time is within the last five minutes.
        """
        store = self._store
        start = self._start
        stop = self._stop
        if not store.get_column(key).is_sorted_from(start):
            return None
        first_item_passes = test(store.items[start])
        change = _find_first_change(store.items, start, stop, test, first_item_passes)
        if not first_item_passes:
            return store.get_range(change, stop)
        if change == stop:
            return self
        return store.get_range(start, change)

    def total(self) -> Raw:
        """Return the sum of the items, as the difference between two of the store's running totals."""
        totals = self._store.totals
        if len(totals) <= self._stop:
            summed_count = len(totals) - 1
            new_items = self._store.items[summed_count:]
            # `accumulate` yields its initial value first, so that value replaces the last total.
            totals[-1:] = accumulate(new_items, initial=totals[-1])
        return totals[self._stop] - totals[self._start]

    def extreme(self, pick: Callable[..., Raw]) -> Raw:
        """Return the smallest item if `pick` is `min`, or the largest if it is `max`.

        The store keeps the positions of its "leaders". For `max`, those are the items with no larger item after
        them: in 5, 9, 2, 7, 4 they are 9, 7 and 4. The first leader inside this list is the answer. So a list that
        gains items at the end and drops them from the front never has to be scanned again.
        """
        items = self._store.items
        leaders = self._store.leaders.setdefault(pick, [])
        # The last item examined has nothing after it yet, so it is always the last leader.
        first_unseen = leaders[-1] + 1 if leaders else 0
        if first_unseen > self._stop:
            # Items past the end of this list may have displaced its leaders, so it has to be scanned.
            return self.cached(pick, None, lambda: pick(self))

        beats = operator.lt if pick is min else operator.gt
        for position in range(first_unseen, self._stop):
            while leaders and beats(items[position], items[leaders[-1]]):
                leaders.pop()
            leaders.append(position)
        first_leader_in_list = leaders[bisect_left(leaders, self._start)]
        return items[first_leader_in_list]


def _find_first_change(items: list[Raw], start: int, stop: int, test: ItemFunction, first_result: Raw) -> int:
    """Return the first position in `items[start:stop]` where `test` stops giving `first_result`, or else `stop`.

    `first_result` is the test's result for `items[start]`, and the result must change at most once. A time window
    moves by only a few items per event, so the change is usually near the start. The search therefore goes forward
    in growing strides, and then bisects the last stride.
    """
    low = start + 1  # every item before `low` is known to give `first_result`
    stride = 1
    while low + stride < stop and test(items[low + stride - 1]) == first_result:
        # Often the result never changes, which one look at the last item will show.
        if stride == 1 and test(items[stop - 1]) == first_result:
            return stop
        low += stride
        stride *= _STRIDE_GROWTH
    high = min(low + stride, stop)
    # The key is False before the change and True from then on, so this finds the first True.
    return bisect_left(items, True, low, high, key=lambda item: test(item) != first_result)


def _are_interchangeable(stored_item: Raw, new_item: Raw) -> bool:
    """Return whether an item that is already in a store can stand in for a new item.

    They must be equal. Records (which are held as tuples) must also have fields of the same Python types, because a
    `ClockTime` can equal a plain int and yet behave differently.
    """
    if stored_item != new_item:
        return False
    if type(stored_item) is not tuple:
        return True
    return list(map(type, stored_item)) == list(map(type, new_item))
