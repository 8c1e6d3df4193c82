"""`ruleproof diff`. A case is asserted to be valid, never to have a certain value."""

import re
from decimal import Decimal

import pytest
from support.helpers import ROOT, alone, refused, rule

import ruleproof

TIERS = "y:\n  x < $2.00: $0.25\n  $2.00 <= x <= $5.00: $0.40\n  x > $5.00: $0.50"


@pytest.fixture
def compare(write):
    return lambda left, right, **more: ruleproof.diff(
        alone(write("a.yaml", left)), alone(write("b.yaml", right)), **more
    )


def changes(result):
    return {
        (each.left or each.right).label: each.change for each in result.redline if each.change != "unchanged"
    }


def test_the_venues_are_equivalent_from_the_amendment(cli):
    result = cli("diff", "mkt-967NY-a@2014-12-17", "6.60(a)@2014-12-17", "--format", "json")
    assert (result.code, result.json["verdict"], result.json["bounds"], result.json["differences"]) == (
        0,
        "equivalent",
        None,
        [],
    )
    assert {"upper_tiers", "lower_tiers"} <= {each["name"] for each in result.json["assumptions"]}


def test_before_it_they_differ_only_through_the_typing_error(book):
    result = ruleproof.diff(book.version("mkt-967NY-a@2014-12-16"), book.version("arca-6.60-a@2014-12-16"))
    (only,) = result.differences
    assert (str(only.region), only.left.undecided, only.right.undecided.kind) == (
        "bid from $20.01 to $20.09",
        None,
        "gap",
    )
    assert [each.label for each in (*only.left_clauses, *only.right_clauses)] == ["925NY(b)(4)", "6.37(b)(1)"]
    assert (result.bounds.events, result.bounds.list_length) == (None, 3)
    assert changes(result) == {"967NY(a)(2)": "behaviour"}


def test_the_amendment_changes_four_things(cli, write):
    result = cli("diff", "mkt-967NY-a@2014-12-16", "mkt-967NY-a", "--format", "json", "--save", "cases.yaml")
    found = {each["clauses"][0].removeprefix("967NY(a)"): each for each in result.json["differences"]}
    assert (result.code, len(result.json["differences"])) == (1, 4)
    assert found["(1)(i)"]["inputs"]["order_type"] == "limit"
    assert [found["(1)(i)"][side]["outputs"]["collared"] for side in ("left", "right")] == [True, False]
    assert found["(2)"]["inputs"]["side"] == "sell"
    assert [each["condition"] for each in found["(3), cancellation"]["events"]] == ["aon"]
    joining = found["(4)(C)(ii)"]
    assert [each["event"] for each in joining["events"]] == ["book", "order", "order"]
    assert (joining["events"][-1]["order_type"], "967NY(a)(4)(C)(iv)" in joining["left"]["clauses"]) == (
        "market",
        True,
    )
    redline = {(each["left"] or each["right"])["cite"]: each["change"] for each in result.json["redline"]}
    assert [redline[f"967NY(a){each}"] for each in ("(2)(B)", "(4)(C)(i)", "(4)(C)(iv)", "(5)")] == [
        "added",
        "wording",
        "deleted",
        "unchanged",
    ]
    assert result.json["bounds"]["events"] is None
    checked = cli("check", "cases.yaml", "--format", "json")
    assert (checked.code, checked.json["by_origin"]["generated"]["passed"]) == (0, 8)
    assert cli("diff", "mkt-967NY-b", "arca-6.60-b", "--save", "cases.yaml").code == 2


@pytest.mark.parametrize(
    ("reading", "clause"),
    [
        ("collar_basis=at_entry", "(4)(B)"),
        ("sweep_edge=exclusive", "(1)(ii)"),
        ("balance_display=first_fill_price", "(5)"),
    ],
)
def test_one_rule_under_two_readings(cli, reading, clause):
    result = cli("diff", "mkt-967NY-a", "--reading", reading, "--format", "json")
    assert [each["clauses"] for each in result.json["differences"]] == [[f"967NY(a){clause}"]]


def tier_edits(text):
    """Each amount of the table a cent up, and each comparison's edge flipped."""
    for line in re.findall(r"^ +.*[<>].*: \$.*$", text, re.M):
        for match in re.finditer(r"\$[0-9.]+|[<>]=?", line):
            old = match[0]
            new = f"${Decimal(old[1:]) + Decimal('0.01')}" if "$" in old else old[0] + "=" * (len(old) == 1)
            yield line, line[: match.start()] + new + line[match.end() :]


@pytest.mark.parametrize(
    ("folder", "file", "id"),
    [
        ("nyse-mkt/925NY-b-4", "undated.yaml", "mkt-925NY-b-4"),
        ("nyse-mkt/967NY-a", "2014-12-17.yaml", "mkt-967NY-a"),
    ],
)
def test_any_change_to_a_tier_is_caught(book, copy_rule, folder, file, id):
    copy = copy_rule(folder, rename=(id, "copy"))
    text = (copy / file).read_text(encoding="utf-8")
    for example in copy.glob("examples*"):
        example.unlink()
    edits = list(tier_edits(text))
    assert len(edits) == 21
    for old, new in edits if "925" in id else edits[::4]:
        (copy / file).write_text(text.replace(old, new), encoding="utf-8")
        assert (
            ruleproof.diff(book.version(id), ruleproof.load(copy).version("copy")).verdict == "different"
        ), new


def test_each_changed_tier_is_a_difference_with_its_range(compare):
    result = compare(rule(TIERS), rule(TIERS.replace("$0.25", "$0.30").replace("$5.00", "$6.00")))
    assert sorted(str(each.region) for each in result.differences) == [
        "x from $5.01 to $6.00",
        "x up to $1.99",
    ]


def test_a_change_that_another_always_accompanies_is_reported_too(compare):
    result = compare(rule("y: x >= z\nz: $1", outputs="[y, z]"), rule("y: x > z\nz: $2", outputs="[y, z]"))
    assert [(each.subject, each.alone) for each in result.differences] == [("z", True), ("y", False)]


def test_logic_rewritten_to_the_same_effect_is_wording(compare):
    result = compare(rule(TIERS), rule("y: if x <= $1.99 then $0.25 else if x < $5.01 then $0.4 else $1 / 2"))
    assert (result.verdict, result.bounds, changes(result)) == ("equivalent", None, {"1.1(a)": "wording"})


def test_a_change_under_a_reading_that_is_not_the_default(compare):
    reading = "readings:\n  way: {question: Which., alternatives: {a: One., b: Other.}, default: a}"
    left, right = (rule(f"y: if way is a then x else {each}", more=reading) for each in ("$1", "$2"))
    assert compare(left, right).differences[0].left.readings == {"way": "b"}
    assert compare(left, right, left_readings={"way": "a"}).verdict == "equivalent"


def test_a_case_that_one_side_refuses_is_a_difference(compare):
    (only,) = compare(rule(), rule(more="requires: {it is dear: x > $3}")).differences
    assert (only.inputs["x"] <= 3, "it is dear" in only.right.reason) == (True, True)


@pytest.mark.parametrize(
    ("right", "verdict", "account"),
    [
        (rule("y: x\nz: x", outputs="[y, z]"), "undecided", "only the right rule has the output `z`"),
        (rule(inputs="x: price in steps of $0.05"), "undecided", "values of `x` that only one rule accepts"),
        (rule(inputs="x: price in steps of $0.01\nw: yes/no"), "equivalent", "only the right rule takes `w`"),
        (rule("y: if w then x else $0", "x: price in steps of $0.01\nw: yes/no"), "different", "takes `w`"),
        (rule("y: round x down to $0.01", "x: price"), "undecided", "values of `x`"),
    ],
)
def test_rules_whose_inputs_or_outputs_differ(compare, right, verdict, account):
    result = compare(rule(), right)
    assert (result.verdict, account in " ".join(result.not_compared + result.notes)) == (verdict, True)


def test_rules_that_cannot_be_compared(compare, cli):
    with refused("`x` is a price on the left, and a quantity on the right"):
        compare(rule(), rule("y: x * $1", "x: quantity"))
    assert cli("diff", "mkt-967NY-a", "mkt-967NY-b").code == cli("diff", "mkt-967NY-a").code == 2


def test_a_time_out_is_never_a_proof(cli, write):
    inputs = "".join(f"{name}: number in steps of 1, above 0\n" for name in "abc")
    write("r/a.yaml", rule("y: a * a * a + b * b * b is c * c * c", inputs, id="a"))
    write("r/b.yaml", rule("y: no", inputs, id="b"))
    result = cli("diff", "a", "b", "--rules", "r", "--time-limit", "0.5", "--format", "json")
    assert (result.code, result.json["verdict"], result.json["bounds"] is None) == (3, "undecided", False)


COUNTER = """
format: 1
rule: t
cite: 1
title: Counter
effective: 2020-01-01
timeline:
  state: {{{state}: "quantity, initially 0"}}
  timers: {{later: timer}}
  events: {{knock: {{}}}}
  actions: {{ring: {{}}}}
clauses:
  - cite: 1(a)
    says: It rings a while after enough knocks.
    on:
      knock:
        - set {state} to {state} + 1
        - if {test}:
            - start later for {wait} seconds
      later: ring
"""


def counter(state="n", test="n >= 3", wait=1):
    return COUNTER.format(state=state, test=test, wait=wait)


@pytest.mark.parametrize(
    ("right", "knocks"), [(counter(test="n >= 5"), 3), (counter(test="n > 1"), 2), (counter(wait=2), 3)]
)
def test_the_shortest_run_that_tells_timelines_apart(compare, right, knocks):
    (only,) = compare(counter(), right).differences
    assert [each["event"] for each in only.events] == ["knock"] * knocks + ["wait"]
    assert only.left.actions != only.right.actions


def test_equal_steps_prove_any_length_and_other_state_does_not(compare):
    same_state = compare(counter(), counter(test="n + n > 5"))
    assert (same_state.verdict, same_state.bounds) == ("equivalent", None)
    far = counter(test="n >= 12"), counter("m", "m >= 13")
    assert len(compare(*far).differences[0].events) > 8
    assert changes(compare(*far)) == {"1(a)": "behaviour"}
    assert compare(*far, events=13).verdict == "different"


def test_a_default_inside_a_record_is_not_passed_over(compare):
    types = "types:\n  lot:\n    name: text\n    size: quantity, default {}"
    left, right = (
        rule("y: sum(lot.size for each lot in x)", "x: list of lot", more=types.format(n)) for n in (1, 2)
    )
    result = compare(left, right)
    assert result.verdict == "undecided"
    assert result.finished, "the search ran out of time"
    assert len(result.not_compared) == 1


@pytest.mark.parametrize(
    ("declared", "left", "right"),
    [
        ("time of day", "x > 9:30", "x >= 9:30"),
        ("optional text", "x is none", 'x is none or x is "none"'),
        ("text", 'x is "a: #1"', "no"),
        ("month", "x + 1 month", "x"),
        ("percentage", "x", "x / 2"),
        ("duration", "x > 1 second", "yes"),
    ],
)
def test_saved_cases_of_every_type_pass_check(cli, write, declared, left, right):
    write("r/a.yaml", rule(f"y: '{left}'", f"x: {declared}", id="a"))
    write("r/b.yaml", rule(f"y: '{right}'", f"x: {declared}", id="b"))
    assert cli("diff", "a", "b", "--rules", "r", "--save", "r/cases.yaml").code == 1
    assert cli("check", "r").code == 0


@pytest.mark.slow
def test_a_difference_that_takes_four_steps_of_the_collar(book, copy_rule):
    """Without the new second after a fill, the order moves on sooner."""
    restart = "level.price)\n                - start repricing for repricing_interval"
    copy = copy_rule(
        "nyse-mkt/967NY-a", ("2013-07-25.yaml", restart, "level.price)"), rename=("mkt-967NY-a", "copy")
    )
    (only,) = ruleproof.diff(book.version("mkt-967NY-a"), ruleproof.load(copy).version("copy")).differences
    assert (len(only.events), only.events[-1]["event"], only.subject) == (4, "wait", "trade_within_reach")


def test_steps_that_a_difference_hides_are_not_called_wording(compare):
    right = counter(test="n >= 2") + "  - {cite: 1(b), says: It opens., on: {open: [if n > 4: [ring]]}}\n"
    right = right.replace("{knock: {}}", "{knock: {}, open: {}}")
    result = compare(right.replace("n >= 2", "n >= 3").replace("n > 4", "n > 5"), right)
    assert result.verdict == "different"
    assert result.finished, "the search ran out of time"
    assert changes(result) == {"1(a)": "behaviour", "1(b)": "logic"}


def test_a_change_past_the_bounds_is_not_called_wording(compare):
    legs = {"inputs": "x: list of leg", "more": "types: {leg: {size: quantity}}"}
    found = compare(*(rule(f"y: count(each item in x) > {n}", **legs) for n in (8, 4)))
    assert (found.bounds.list_length, [each.change for each in found.redline]) == (3, ["behaviour"])


def test_rules_that_accept_nothing_are_not_proved_equivalent(compare):
    found = compare(*(rule(each, more="requires: {never: x > x}") for each in ("y: x > $1", "y: x < $1")))
    assert found.verdict == "undecided"
    assert found.finished, "the search ran out of time"


def test_a_changed_start_is_noted(compare):
    text = (ROOT / "tests/language/good/timers/rule.yaml").read_text()
    notes = compare(text, text.replace("initially 0", "initially 1")).notes
    assert "`knocks` starts as 0 on the left, and 1 on the right" in notes
