"""A long list, with its indexes and running totals, must act as a plain list does."""

import pickle
import random

import pytest

from ruleproof.engine import primitives
from ruleproof.language.values.lists import LongList, held_list


def remainder(item):
    return item % 3


def itself(item):
    return item


@pytest.mark.parametrize("seed", range(4))
def test_lists_that_share_a_store_do_not_disturb_each_other(seed):
    chance, start = random.Random(seed), list(range(60))
    pairs, indexed = [(held_list(start), start)], 0
    for _ in range(4_000):
        held, plain = chance.choice(pairs[-3:]) if chance.random() < 0.02 else pairs[-1]
        if chance.random() < 0.7 or len(plain) < 70:
            item = plain[-1] + chance.choice([-5] * seed + [0, 1, 2] * 200)
            held, plain = primitives.append(held, item), [*plain, item]
        else:
            dropped = chance.randrange(5)
            held, plain = held[dropped:], plain[dropped:]
        pairs = [*pairs[-3:], (held, plain)]
        assert (list(held), held[0], held[-1]) == (plain, plain[0], plain[-1])
        assert [f(held) for f in (primitives.total, primitives.least, primitives.greatest)] == [
            sum(plain),
            min(plain),
            max(plain),
        ]
        assert list(held.look_up(remainder, 1)) == [each for each in plain if each % 3 == 1]
        edge = chance.choice(plain) + chance.randrange(-1, 2)
        for test in (edge.__lt__, edge.__ge__):
            found = held.filter_sorted(itself, test)
            assert found is None or list(found) == list(filter(test, plain))
            indexed += found is not None
    assert indexed > 1_000


def test_a_long_list_equals_a_tuple_and_survives_pickling():
    items = held_list(range(100))[10:]
    assert type(items) is LongList
    assert (items, hash(items)) == (tuple(range(10, 100)), hash(tuple(range(10, 100))))
    assert pickle.loads(pickle.dumps(items)) == items != items[1:]
