"""The reason after `undecided` is only a reason, even if it spells an option of the choice beside it."""

import pytest
from support.helpers import alone, rule

import ruleproof


@pytest.mark.parametrize("reason", ["buy", "the text is silent"])
def test_the_case_is_undecided_whatever_the_reason(write, reason):
    version = alone(write("t.yaml", rule(f'y: side is undecided "{reason}"', "side: buy | sell")))
    assert ruleproof.evaluate(version, {"side": "buy"}).undecided
