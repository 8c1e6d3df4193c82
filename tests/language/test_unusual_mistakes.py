"""Rare mistakes in a rule file are refused with an error. None crashes the type checker or slips past it."""

from support.helpers import alone, refused, rule


def test_a_condition_that_is_an_alias_of_its_value(write):
    with refused("yes/no", "x"):
        alone(write("t.yaml", rule("y: {&same x: *same}")))


TIMER_PER_INPUT_FROM_STATE = """\
format: 1
rule: t
cite: 1
title: A test
effective: 2020-01-01
inputs: {side: buy | sell}
timeline:
  state: {last_side: "buy | sell, initially buy"}
  inputs: {side: last_side}
  timers: {bell: timer per side}
clauses:
  - cite: 1(a)
    says: A test.
    on:
      bell: nothing
"""


def test_a_timer_per_an_input_that_comes_from_the_state(write):
    with refused("a timer cannot be kept per `side`", "last_side"):
        alone(write("t.yaml", TIMER_PER_INPUT_FROM_STATE))


def test_an_input_that_is_declared_as_input(write):
    text = rule("y: x\nz: size > 0", "x: price\nsize: as input", outputs="[y, z]")
    with refused("`size` is itself an input", "as input"):
        alone(write("t.yaml", text))


def test_a_long_chain_of_deeply_nested_tables(write):
    def nested_table(value):
        return "{otherwise: " * 8 + value + "}" * 8

    definitions = [f"d{number}: " + nested_table(f"d{number + 1}") for number in range(500)]
    text = rule("\n".join(["y: d0", *definitions, "d500: x"]))
    with refused("the rule is nested"):
        alone(write("t.yaml", text))
