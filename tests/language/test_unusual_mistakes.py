"""Rare mistakes in a rule file are refused with an error. None crashes the type checker or slips past it."""

from support.helpers import alone, refused, rule


def test_a_condition_that_is_an_alias_of_its_value(write):
    with refused("yes/no", "x"):
        alone(write("t.yaml", rule("y: {&same x: *same}")))
