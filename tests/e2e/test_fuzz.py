"""A short seeded run of each target in fuzzing.py."""

import random

import pytest
from support.fuzzing import TARGETS, attempt, mutated, seeds


@pytest.mark.parametrize("name", TARGETS)
@pytest.mark.slow
def test_no_input_ends_in_a_traceback(name):
    target, chance = TARGETS[name], random.Random(name)
    assert all(attempt(target, each) for each in seeds()[target])
    results = [attempt(target, mutated(chance.choice(seeds()[target]), chance)) for _ in range(25)]
    assert any(results), "no mutation got past the first checks"
