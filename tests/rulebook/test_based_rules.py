"""A rule that is based on another: what it takes over, how it follows amendments, and what `diff` says of it."""

from decimal import Decimal

import pytest
from support.helpers import refused

import ruleproof
from ruleproof.rulebook.versions import typed_rule

MODEL = """\
format: 1
rule: model
cite: 6.6
title: Fee
venue: First
effective: 2020-01-01
inputs: {size: quantity}
outputs: [fee]
clauses:
  - {cite: 6.6(a), says: A rate., from: Their filing, define: {rate: $1}}
  - {cite: 6.6(b), says: A fee., define: {fee: rate * size + extra}}
  - {topic: extras, says: No extra., define: {extra: $0}}
"""
LATER = "format: 1\nrule: model\namends: 2020-01-01\neffective: 2021-01-01\n"
LATER += "replace: [{cite: 6.6(a), says: More., define: {rate: $2}}]"
COPY = "format: 1\nrule: copy\nbased_on: model@2020-06-01\ncite: 77\nvenue: Second\neffective: 2020-06-01\n"
FOLLOWS = "format: 1\nrule: copy\namends: 2020-06-01\neffective: 2022-01-01\nbased_on: model@2021-01-01\n"
OWN_RATE = "replace: [{cite: 77(a), says: Ours., define: {rate: $5}}]\n"
EXAMPLES = """\
format: 1
rule: model
origin: derived
examples:
  - {name: Before, as_of: 2020-01-01, inputs: {size: 3}, expect: {fee: $3}}
  - {name: After, as_of: 2021-01-01, inputs: {size: 3}, expect: {fee: $6}}
  - {name: Nothing, inputs: {size: 0}, expect: {fee: $0}}
  - {name: Theirs, origin: filed, source: {release: 34-1, place: p. 1}, inputs: {size: 0}, expect: {fee: $0}}
"""


@pytest.fixture
def load(write):
    def with_files(*texts):
        for number, text in enumerate((MODEL, LATER, *texts)):
            write(f"r/{number}.yaml", text)
        return ruleproof.load("r")

    return with_files


def fee(book, name):
    return ruleproof.evaluate(book.version(name), {"size": 1}).outputs["fee"]


def test_citations_map_across_and_an_unconfirmed_clause_is_an_assumption(load):
    decision = ruleproof.evaluate(load(COPY + "confirmed: {77(a): Page 2}").version("copy"), {"size": 3})
    assert [(line.cite, line.value) for line in decision.explanation] == [
        ("77(a)", 1),
        ("77, extras", 0),
        ("77(b)", 3),
    ]
    (assumed,) = decision.assumptions
    assert assumed.reason.endswith("confirms them: 77(b); 77, extras.")


def test_an_amendment_of_the_model_flows_through_only_when_the_rule_says_so(load):
    assert fee(load(COPY), "copy@2023-01-01") == 1
    book = load(COPY, FOLLOWS)
    assert [fee(book, f"copy@{day}") for day in ("2021-12-31", "2022-01-01")] == [1, 2]


def test_its_own_clause_is_never_overwritten_in_silence(load):
    with refused("the new version of model changes 77(a), which this rule has changed too"):
        load(COPY + OWN_RATE, FOLLOWS)
    assert fee(load(COPY + OWN_RATE, FOLLOWS + OWN_RATE.replace("$5", "$7")), "copy") == 7
    extra = "replace: [{topic: extras, says: A dime., define: {extra: $0.10}}]"
    assert fee(load(COPY + extra, FOLLOWS), "copy") == Decimal("2.10")


def test_the_verdict_counts_what_was_taken_over(load, cli):
    load(COPY + "renumber: {6.6(b): 77(c)}\nconfirmed: {77(c): Page 2}\n" + OWN_RATE.replace("$5", "$1"))
    result = cli("diff", "model@2020-01-01", "copy", "--rules", "r", "--format", "json").json
    assert (result["taken_over"], result["taken_over_assumed"]) == (["77(c)", "77, extras"], ["77, extras"])
    assert result["summary"].startswith(
        "Proved equivalent. 2 of the 3 clauses are the same only because they were taken over, "
        "and 1 of those is assumed."
    )


def test_a_clause_that_the_model_has_since_changed_is_not_counted_and_nor_is_a_rules_own_past(load):
    book = load(COPY, FOLLOWS)
    early = book.version("copy@2020-06-01")
    assert [each.label for each in ruleproof.diff(early, book.version("model")).taken_over] == [
        "77(b)",
        "77, extras",
    ]
    assert ruleproof.diff(early, book.version("copy")).taken_over == ()


def test_two_copies_of_one_model_are_the_same_by_descent(load):
    book = load(COPY, COPY.replace("copy", "other").replace("77", "88"))
    assert len(ruleproof.diff(book.version("copy"), book.version("other")).taken_over) == 3


def test_derived_examples_are_shared_with_the_versions_that_they_fit(load):
    shares = "format: 1\nrule: copy\nshared_from: model\nexamples: []\n"
    checked = ruleproof.check(load(COPY, FOLLOWS, EXAMPLES, shares), "copy")
    assert [(each.version.effective.year, each.name, each.status) for each in checked.examples] == [
        (year, name, "passed")
        for year, name in ((2020, "Before"), (2020, "Nothing"), (2022, "After"), (2022, "Nothing"))
    ]
    assert (
        len(ruleproof.check(load(COPY, FOLLOWS, EXAMPLES, shares + "except: [Nothing]"), "copy").examples)
        == 2
    )
    with refused("model has no derived example `Nothin`"):
        ruleproof.check(load(COPY, FOLLOWS, EXAMPLES, shares + "except: [Nothin]"), "copy")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (COPY.replace("model@2020-06-01", "model"), "say which version"),
        (COPY.replace("model@2020-06-01", "model@2019-01-01"), "no encoded version of model"),
        (COPY.replace("model@", "modle@"), "there is no rule with the id `modle`"),
        (COPY.replace("model@", "copy@"), "a rule is based on itself"),
        (COPY + "confirmed: {77(z): Page 1}", "this version has no 77(z)"),
        (COPY + "confirmed: {77(a): Page 1}\nassumed: {77(a): Silent.}", "marked twice"),
        (COPY + OWN_RATE + "confirmed: {77(a): Page 1}", "was not taken over"),
        (COPY + "renumber: {6.6(z): 77(c)}", "model has no 6.6(z)"),
        (COPY + "clauses: []", "`clauses` is not a key of a rule that is based on another"),
    ],
)
def test_a_faulty_file(load, text, message):
    with refused(message):
        load(text)


def test_every_clause_that_a_bundled_rule_takes_over_is_marked(book):
    versions = [version for rule in book.rules for version in book.versions(rule)]
    taken = [c.taken_over for v in versions for c in typed_rule(v).clauses if c.taken_over]
    assert len(taken) > 40
    assert all(each.confirmed or each.reason for each in taken)


def test_an_edited_copy_of_the_model_leaves_the_bundled_twin_alone(book, copy_rule):
    folder = copy_rule("nyse-mkt/967NY-b", ("2013-07-25.yaml", "$1.00: 50%", "$1.00: 40%"))
    checked = ruleproof.check(book, folder, "arca-6.60-b")
    assert {each.rule for each in checked.examples if each.status == "failed"} == {"mkt-967NY-b"}
    assert sum(each.rule == "arca-6.60-b" for each in checked.examples) == 22


def test_two_copies_of_one_model_are_matched_through_it(load):
    swapped = COPY + "renumber: {6.6(a): 77(b), 6.6(b): 77(a)}\n"
    other = COPY.replace("rule: copy", "rule: other") + OWN_RATE
    book = load(swapped, other)
    found = ruleproof.diff(book.version("copy"), book.version("other"))
    assert {each.left.label: (each.right.label, each.change) for each in found.redline} == {
        "77(b)": ("77(a)", "behaviour"),
        "77(a)": ("77(b)", "unchanged"),
        "77, extras": ("77, extras", "unchanged"),
    }
    assert len(found.taken_over) == 2


def test_a_clause_is_assumed_if_any_rule_between_the_two_assumes_it(load):
    third = "format: 1\nrule: third\nbased_on: copy@2020-06-01\ncite: 9\neffective: 2020-07-01\n"
    book = load(
        COPY + "confirmed: {77(a): p. 1}", third + "confirmed: {9(a): p. 1, 9(b): p. 1, extras: p. 1}"
    )
    for model, assumed in (("model@2020-06-01", 2), ("copy", 0)):
        found = ruleproof.diff(book.version(model), book.version("third"))
        assert sum(each.is_assumed for each in found.redline) == assumed


def test_a_file_may_hold_shared_examples_alone(load):
    assert ruleproof.check(
        load(COPY, EXAMPLES, "format: 1\nrule: copy\nshared_from: model\n"), "copy"
    ).examples
