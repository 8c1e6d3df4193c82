"""`ruleproof coverage`."""

import pytest
from support.helpers import example, rule

import ruleproof
from ruleproof.coverage.coverage import coverage


@pytest.mark.parametrize(
    "part", ["mkt-967NY-a", pytest.param("arca-6.60-a", marks=pytest.mark.slow), "the rest"]
)
def test_every_change_in_behaviour_is_caught(book, part):
    rules = (
        [part]
        if part in book.rules
        else [each for each in book.rules if each not in ("mkt-967NY-a", "arca-6.60-a")]
    )
    result = coverage(book, *rules)
    assert {covered.version.id for covered in result.versions} == set(rules)
    assert [
        m.change for each in result.versions for m in each.mutations if m.fate not in ("caught", "harmless")
    ] == []
    assert result.ok
    assert all(each.count("caught") for each in result.versions)
    for covered in result.versions if part == "mkt-967NY-a" else ():
        beyond = [each for each in covered.reached if "filed" not in each.examples]
        assert {f"967NY(a){each}" for each in ("(4)(C)(i)", "(4)(C)(ii)", "(5)")} <= {
            e.clause.label for e in beyond if e.kind == "clause"
        }
        rows = " ".join(each.text for each in beyond if each.kind == "row")
        assert (": $0.80" in rows, ": $1.00" in rows, ": $0.25" in rows) == (True, True, False)
        assert all(each.examples for each in covered.reached if each.kind == "clause")


@pytest.fixture
def thin(write):
    """One example, well inside the upper tier of a table whose rows meet."""
    write("d/t.yaml", rule("y:\n  x < $2.00: $0.25\n  x >= $2.00: max($0.40, $0.10)"))
    return write("d/e.yaml", example("{x: 3}", "{y: 0.40}")).parent


def test_what_one_example_misses(cli, thin):
    result = cli("coverage", thin, "--format", "json")
    (version,) = result.json["versions"]
    fates = {
        each["change"].split(" in ")[0] + each["change"][-9:] * ("$2" in each["change"]): each["status"]
        for each in version["mutants"]
    }
    assert [status for change, status in fates.items() if change.startswith("$0.40")] == ["caught"] * 2
    assert [status for change, status in fates.items() if change.startswith("$0.10")] == ["harmless"] * 2
    # Two bounds and $0.25, each up and down, and two comparisons.
    assert (result.code, result.json["missed"], fates["the clause is dropped"]) == (1, 8, "caught")
    assert [each["examples"]["derived"] for each in version["reached"]] == [1, 0, 1, 0, 0]


def test_a_few_suggestions_catch_the_rest(cli, thin, book):
    cli("coverage", thin, "--suggest", "--save", thin / "more.yaml")
    suggested = [each for each in ruleproof.check(book, thin).examples if each.origin == "generated"]
    assert 2 <= len(suggested) <= 3
    assert cli("coverage", thin).code == 0


def test_a_suggestion_is_a_case_that_the_rule_accepts(cli, write):
    define = "cap: $5.00\ny: if x > cap + $1 then 1 else 0"
    write("own/t.yaml", rule(define, "{x: price, z: price}", more="requires: {capped: z <= cap}"))
    write("own/e.yaml", example("{x: 1, z: 1}", "{y: 0}"))
    cli("coverage", "own", "--suggest", "--save", "own/more.yaml")
    (version,) = cli("coverage", "own", "--format", "json").json["versions"]
    assert [each["status"] for each in version["mutants"] if "$5.00 becomes" in each["change"]] == [
        "caught"
    ] * 2


def test_a_failing_example_catches_nothing(cli, write):
    write("t.yaml", rule("y: x + $1"))
    result = cli("coverage", write("e.yaml", example()), "--format", "json")
    assert (result.code, result.json["caught"], result.json["versions"][0]["failing"]) == (1, 0, ["One"])


def test_a_threshold_past_the_bound_on_lists_is_not_called_harmless(cli, write):
    write(
        "own/t.yaml",
        rule("y: count(each item in x) > 8", "x: list of leg", more="types: {leg: {size: quantity}}"),
    )
    write("own/e.yaml", example("{x: [{size: 1}]}", "{y: no}"))
    found = [cli("coverage", "own", "--list-length", n, "--format", "json") for n in ("3", "9")]
    assert [(each.code, each.json["harmless"]) for each in found] == [(1, 0), (1, 0)]
