"""`ruleproof lint`."""

import re

import pytest
from support.helpers import ROOT, rule

import ruleproof
from ruleproof.language.ir.rule import FINDINGS

GAPS = "y:\n  x < $1: 1\n  $1 < x <= $2: 2\n  x >= $3: 3"
TIMELINE = """
    on:
      knock when n < 2:
        - set n to n + 1
      knock when n > 2: nothing
      open when n >= 0: nothing
      open when n >= 1: nothing
      open when n < 0 and n > 0: nothing
timeline:
  state: {n: "quantity, initially 0"}
  events: {knock: {}, open: {}}
"""
SAMPLES = {
    "gap": rule("y:\n  x < $1: 1"),
    "conflict": rule("y:\n  x <= $2: 1\n  x >= $1: 2"),
    "no_value": rule("y: x + $1", "x: optional price"),
    "division_by_zero": rule("y: round $1 / x down to 1"),
    "property": rule(more="properties: {p: {says: It is cheap., always: y < $9}}"),
    "unreachable": rule("y:\n  x < $0: 1\n  otherwise: 2", "x: price, at least $0"),
    "unused": rule("y: x\nz: x"),
    "silent": rule('y: if x > $1 then undecided "not stated" else x'),
    "stale": rule(more="acknowledged: {old: {finding: gap, in: y, because: Once.}}"),
}


@pytest.fixture
def lint(write, book):
    return lambda text, **more: ruleproof.lint(book, write("t.yaml", text), **more)


@pytest.mark.parametrize("kind", SAMPLES)
def test_each_kind_of_finding_fires_and_has_a_valid_case(lint, kind):
    result = lint(SAMPLES[kind])
    (only,) = result.findings
    assert (only.kind, result.ok) == (kind, kind == "silent")
    if kind not in ("unreachable", "unused", "stale"):
        assert ruleproof.evaluate(only.version, only.inputs).undecided.kind == kind


def test_every_kind_has_a_sample_and_an_entry_in_the_docs():
    documented = re.findall(
        r"^\| `([a-z_]+)` \| [A-Z]",
        (ROOT / "docs" / "reference" / "proofs.md").read_text(encoding="utf-8"),
        re.M,
    )
    assert {*FINDINGS, "silent", "stale"} == set(SAMPLES) == set(documented) - {"diff", "lint"}


def test_each_gap_is_found_and_acknowledged_apart(lint):
    answer = "acknowledged: {a: {finding: gap, in: y, range: $2.01 to $2.99, because: A slip.}}"
    found = {str(each.region): each.acknowledged for each in lint(rule(GAPS, more=answer)).findings}
    assert found == {"x of exactly $1.00": None, "x from $2.01 to $2.99": "A slip."}


def test_acknowledged_gaps_hide_no_other_however_many(lint):
    rows = ["x < $1: 0", *(f"${n} < x < ${n + 1}: {n}" for n in range(1, 20)), "x > $20: 20"]
    answers = [f"a{n}: {{finding: gap, in: y, range: ${n}.00, because: A slip.}}" for n in range(2, 21)]
    result = lint(rule("\n  ".join(["y:", *rows]), more="\n  ".join(["acknowledged:", *answers])))
    found = {str(each.region): each.acknowledged for each in result.findings}
    assert found == {f"x of exactly ${n}.00": "A slip." if n > 1 else None for n in range(1, 21)}
    assert not result.ok


def test_a_sound_rule_has_no_finding(lint):
    result = lint(rule("y:\n  x < $1: 1\n  x >= $1: 2\n  x > $5: 2"))
    assert (result.findings, result.ok, result.versions[0].bounds) == ([], True, None)


def test_unused_inputs_and_clauses_that_never_apply(lint):
    text = (
        rule("y: x > $1 and x < $1 and z", "x: price\nw: price")
        + "  - {cite: 1.1(b), says: Never., define: {z: yes}}"
    )
    assert [(each.kind, each.subject) for each in lint(text).findings] == [
        ("unreachable", "1.1(b)"),
        ("unused", "w"),
    ]


def test_handlers_that_leave_a_gap_overlap_or_never_apply(lint):
    found = {each.kind: each for each in lint(rule() + TIMELINE).findings}
    assert [each["event"] for each in found.pop("gap").events] == ["knock"] * 3
    assert [each["event"] for each in found.pop("conflict").events] == ["knock", "open"]
    assert [each.message for each in found.values()] == ["`open when n < 0 and n > 0` can never apply"]


@pytest.mark.parametrize(
    ("claim", "found", "undecided"), [("n is 2", 0, 0), ("n < 0", 1, 0), ("n is 40", 0, 0)]
)
def test_sometimes_over_a_timeline(lint, claim, found, undecided):
    timeline = TIMELINE[TIMELINE.index("timeline:") :].replace(", open: {}", "")
    text = (
        rule()
        + f"    on: {{knock: set n to n + 1}}\n{timeline}properties: {{p: {{says: It can., sometimes: {claim}}}}}"
    )
    result = lint(text)
    assert (result.failed, result.undecided) == (found, undecided)


def test_the_typing_error_is_in_the_old_text_alone(cli):
    result = cli("lint", "arca-6.37-b-1", "--format", "json")
    (only,) = result.json["findings"]
    assert (result.code, only["version"], only["kind"]) == (0, None, "gap")
    assert (only["region"]["low"], only["region"]["high"]) == ("20.01", "20.09")
    assert "20.01" <= only["inputs"]["bid"] <= "20.09"


def test_the_filter_cannot_reject_a_cheap_sell(book):
    found = [each for each in ruleproof.lint(book, "mkt-967NY-b").findings if each.kind == "property"]
    assert [(each.subject, bool(each.acknowledged)) for each in found] == [
        ("cheap_sells_are_filtered", True)
    ] * 2


@pytest.mark.slow
def test_a_collared_sell_steps_down_to_zero(cli, write):
    result = cli("lint", "mkt-967NY-a@2015-01-01", "--format", "json", "--save", "cases.yaml")
    runs = [each["events"] for each in result.json["findings"] if each["kind"] == "property"]
    assert [run[1]["side"] for run in runs if run[-1]["event"] == "wait"] == ["sell"]
    assert (result.code, result.json["versions"][0]["bounds"]["events"]) == (0, 3)
    assert cli("check", "cases.yaml").code == 0


def test_an_unacknowledged_finding_fails_the_command(cli, copy_rule):
    folder = copy_rule("nyse-arca/6.37-b-1", ("undated.yaml", "bid >= $20.10", "bid >= $20.20"))
    assert cli("lint", folder).code == 1


@pytest.mark.parametrize(
    ("row", "failed", "left_open"),
    [
        ("count(x) > 5", 0, None),
        ("count(distinct(each_lot.size for each each_lot in x)) > 5", 0, "count(distinct("),
        ("1995-01-01 < d < 1999-01-01 and is_business_day(d)", 0, "1995-01-01"),
        ("n > 5 and n < 3 and d > d", 1, None),
    ],
)
def test_what_lies_beyond_a_bound_is_not_called_unreachable(lint, row, failed, left_open):
    define = f"n: count(x)\ny:\n  {row}: d\n  n >= 0 and not ({row}): d"
    result = lint(rule(define, "x: list of lot\nd: date", more="types: {lot: {size: quantity}}"))
    assert result.failed == failed
    if left_open is None:
        assert result.undecided == 0
    else:
        # The reason must name this part of the row. Running out of time would leave the search open too.
        assert result.undecided == 1
        assert left_open in " ".join(result.versions[0].open)


def test_a_timer_of_no_length_is_not_acknowledged_by_itself(book, write):
    text = (ROOT / "tests/language/good/timers/rule.yaml").read_text()
    found = ruleproof.lint(book, write("t.yaml", text.replace("for 2 seconds", "for 0 seconds")))
    assert [each.acknowledged for each in found.findings if each.kind == "silent"] == [None]
    assert not found
