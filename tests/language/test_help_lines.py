"""Each type error has a help line. A rule that is changed as the line says gives the right value."""

import ast

import pytest
from support.helpers import ROOT, alone, rule

import ruleproof
from ruleproof.language.values.display import format_value

INPUTS = """
x: price in steps of $0.01, default $2
n: quantity, default 3
flag: yes/no, default yes
side: buy | sell, default buy
kind: market | limit, default limit
who: text, default "1"
day: date, default 2024-01-12
time: time of day, default 10:00
length: duration, default 4 seconds
stamp: date and time, default 2024-01-12 10:00
best: optional lot, default none
lots: list of lot
pairs: list of pair
"""
MORE = """
types:
  lot: {cost: price in steps of $0.01, size: quantity, on: date}
  pair: {low: quantity, high: quantity}
uses: {guide: mkt-925NY-b-4}
"""
CASE = {
    "lots": [{"cost": 1, "size": 2, "on": "2024-01-12"}, {"cost": 3, "size": 4, "on": "2024-01-02"}],
    "pairs": [{"low": 1, "high": 2}],
}
# What is written, some of the help that it gets, what that help leads to, and its value by our own reckoning.
EXPRESSIONS = [
    ("x + 10%", "`amount + 10% of amount`", "x + 10% of x", "$2.20"),
    ("x - 10%", "`amount - 10% of amount`", "x - 10% of x", "$1.80"),
    ("x + n", "as in `size * $0.01`", "x + n * $0.01", "$2.03"),
    ("length + 1", "as in `1 second`", "length + 1 second", "5 seconds"),
    ("day + 1 hour", "`day at 16:00`", "(day at 16:00) + 1 hour", "2024-01-12 17:00:00"),
    ("day + 3", "`30 days`", "day + 3 days", "2024-01-15"),
    ("month_of(day) + 1 day", "`3 months`", "month_of(day) + 3 months", "2024-04"),
    ("time + 5", "`5 minutes`", "time + 5 minutes", "10:05:00"),
    ("stamp + 1", "such as `5 minutes`", "stamp + 5 minutes", "2024-01-12 10:05:00"),
    ("day > 2024-01", "`month_of(date)`", "month_of(day) > 2024-01", "no"),
    ("n > length", "gives a plain number", "n > (round length / 1 second down to 1)", "no"),
    ("stamp < 11:00", "`time_of(...)`", "time_of(stamp) < 11:00", "yes"),
    ("time > length", "subtract two times", "time - 9:30 > length", "yes"),
    ("time * 2", "subtract another from it first", "(time - 9:30) * 2", "3600 seconds"),
    ("x of n", "write `*`", "x * n", "$6.00"),
    ("x / length", "`(length / 1 second)`", "x / (length / 1 second)", "$0.50"),
    ("x * x", "divide it by one of the two", "x * x / x", "$2.00"),
    ("round day down to 1", "`first_day(month_of(...))`", "first_day(month_of(day))", "2024-01-01"),
    ("round length up to 5", "as in `1 second`", "round length up to 5 seconds", "5 seconds"),
    ("flag + 1", "`if ... then ... else ...`", "(if flag then 1 else 0) + 1", "2"),
    ("if n then 1 else 0", "using `is`, `<` or `>`", "if n > 0 then 1 else 0", "1"),
    ("who is 1", 'as `"1"`', 'who is "1"', "yes"),
    ("side is n", "give one of the options", "side is buy", "yes"),
    ("side is kind", "one of its own options", "side is buy and kind is market", "no"),
    ("lots > 1", "`count`", "count(lots) > 1", "yes"),
    ("first(lots) > $0", "such as `.cost`", "first(lots).cost > $0", "yes"),
    ("sum(x)", "give a list", "sum(lots.cost)", "$4.00"),
    ("best is x", "`.cost`", "best.cost is x", "no"),
    (
        "echo(best = x)",
        "`lot(cost = ..., size = ..., on = ...)`",
        "echo(best = lot(cost = x, size = n, on = day))",
        "3",
    ),
    (
        "echo(best = (a = 1, b = 2))",
        "build the record",
        "echo(best = lot(cost = x, size = n, on = day))",
        "3",
    ),
    ("echo(x = none)", "give a value", "echo(x = $1)", "none"),
    ("lots is none", "`is empty`", "lots is empty", "no"),
    ("lots is lots", "compare its `count`", "count(lots) is count(lots)", "yes"),
    ("x.cost", "delete `.cost`", "x", "$2.00"),
    ("first(lots).cost()", "delete the parentheses", "first(lots).cost", "$1.00"),
    ("guide", "`guide.some_name`", "guide.max_width(bid = $1)", "$0.25"),
    ("position(n)", "`... for each x in list`", "position(o) for each o in lots", "[1, 2]"),
    ("first(lots sorted by n).size", "such as `cost`", "first(lots sorted by cost).size", "2"),
    (
        "first(lots sorted by size > 2).size",
        "`yes first`",
        "first(lots sorted by size > 2 yes first).size",
        "4",
    ),
    (
        "first(lots sorted by size yes first).size",
        "`highest first`",
        "first(lots sorted by size highest first).size",
        "4",
    ),
    (
        "count((lots grouped by on) grouped by items)",
        "`count`",
        "count((lots grouped by on) grouped by count(items))",
        "1",
    ),
    (
        "count(distinct(lots grouped by on))",
        "item.field for each",
        "count(distinct(g.on for each g in lots grouped by on))",
        "2",
    ),
    (
        "count(lots over the last 5 minutes ending day)",
        "`20 trading days`",
        "count(lots over the last 20 trading days ending day)",
        "2",
    ),
]
# The same, for a change anywhere in the file: the formula, the help, and the text that is replaced.
FILES = [
    ("n is none", "declare it `optional`", ("n: quantity", "n: optional quantity"), "no"),
    (
        "echo(side = if flag then buy else limit)",
        "add `| limit`",
        ("buy | sell", "buy | sell | limit"),
        "none",
    ),
    (
        "count(fill(1, pairs))",
        "call the one to be filled `size`",
        ("high: quantity}", "size: 'quantity, default 1', high: quantity}"),
        "1",
    ),
    (
        "count(pairs over the last 1 day ending day)",
        "give its records one date",
        ("high: quantity}", "high: quantity, on: 'date, default 2024-01-12'}"),
        "1",
    ),
]
DECLARATIONS = [
    ("optional list of lot", "delete `optional`", "list of lot"),
    ("list of price", "declare a record's fields under `types`", "list of lot"),
    ("quantity, highest size first", "delete `highest size first`", "quantity"),
    ("text, above 0", "delete `above 0`", "text"),
]
TIMELINE = """\
format: 1
rule: t
cite: 1
title: A test
effective: 2020-01-01
timeline:
  state: {total: "quantity, initially 0", last: "price, initially $1"}
  timers: {bell: timer}
  events: {trade: {size: quantity}}
  actions: {say: {n: quantity}, ring: {}}
  chart: {Last: last}
clauses:
  - cite: 1(a)
    says: A test.
    on:
      bell: nothing
      trade:
        - STEP
        - say(total)
"""
STEPS = [
    ("add size to total", "`set total to ...`", "set total to total + size", 5),
    (
        "set total to count(ring)",
        "`ring over the last 5 minutes`",
        "set total to count(ring over the last 5 minutes)",
        0,
    ),
    ("set total to ring()", "a step of its own", "ring()", 0),
    ("set total to bell", "in the timeline's state", "set total to total", 0),
    (
        "set total to if clock > 0 seconds and time_of_day > 9:00 then 1 else 0",
        "in place of `clock`",
        "set total to if time_of_day > 9:00 then 1 else 0",
        1,
    ),
]


def text_of(formula):
    return rule(f"y: {formula}\necho: best.size", INPUTS, more=MORE)


def help_for(write, text):
    with pytest.raises(ruleproof.RuleproofError) as caught:
        ruleproof.load(write("wrong/t.yaml", text))
    (found,) = caught.value.diagnostics
    assert found.kind == "type", found
    return found.help


def value_of(write, text):
    return format_value(
        ruleproof.evaluate(ruleproof.load(write("right/t.yaml", text)).version("t"), CASE).outputs["y"]
    )


@pytest.mark.parametrize(
    ("wrong", "help", "right", "value"), EXPRESSIONS, ids=[each[0] for each in EXPRESSIONS]
)
def test_help_for_an_expression(write, wrong, help, right, value):
    assert help in help_for(write, text_of(wrong))
    assert value_of(write, text_of(right)) == value


@pytest.mark.parametrize(("formula", "help", "change", "value"), FILES, ids=[each[0] for each in FILES])
def test_help_that_changes_a_declaration(write, formula, help, change, value):
    assert help in help_for(write, text_of(formula))
    assert value_of(write, text_of(formula).replace(*change)) == value


@pytest.mark.parametrize(("wrong", "help", "right"), DECLARATIONS)
def test_help_for_a_declaration(write, wrong, help, right):
    text = text_of("n").replace("  n: ", "  other: TYPE\n  n: ")
    assert help in help_for(write, text.replace("TYPE", wrong))
    assert value_of(write, text.replace("TYPE", right)) == "3"


def test_help_for_a_record_in_a_record(write):
    text = text_of("n").replace("types:", "types:\n  quote: {FIELDS}")
    assert "a field of its own" in help_for(write, text.replace("FIELDS", "bid: pair"))
    assert value_of(write, text.replace("FIELDS", "bid_low: quantity, bid_high: quantity")) == "3"


@pytest.mark.parametrize(("wrong", "help", "right", "total"), STEPS, ids=[each[0] for each in STEPS])
def test_help_for_a_step(write, wrong, help, right, total):
    assert help in help_for(write, TIMELINE.replace("STEP", wrong))
    version = alone(write("right/t.yaml", TIMELINE.replace("STEP", right)))
    run = ruleproof.run(version, [{"at": "10:00", "event": "trade", "size": 5}])
    assert run.actions[-1].fields == {"n": total}


def test_help_for_a_chart(write):
    text = TIMELINE.replace("STEP", "ring")
    assert "name a price that the state keeps" in help_for(write, text.replace("Last: last", "Last: total"))
    assert alone(write("right/t.yaml", text)).id == "t"


def test_a_type_error_cannot_be_raised_without_help():
    """`type_error` requires it, and only that function may give the kind `type`."""
    raisers = {
        path.name
        for path in (ROOT / "checker").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("error", "Diagnostic")
        and getattr(node.args[0], "value", None) == "type"
    }
    assert raisers == {"diagnostics.py"}
