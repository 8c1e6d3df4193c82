"""A text tied to the rule that encodes it."""

import re
from pathlib import Path

import pytest
from support import rule_texts
from support.helpers import example
from support.rule_texts import amended, markdown

RULE = """\
format: 1
rule: t
cite: 44
title: Price band
effective: 2027-01-04
inputs: {offer: price, limit_price: price, exempt: yes/no}
outputs: [rejected]
clauses:
  - {cite: 44(a)(1), says: Past the Band., define: {rejected: not free and limit_price > offer + band}}
  - {cite: 44(a)(2), says: Prompt notice., define: {notice: 5 seconds}}
  - cite: 44(b)(1)
    says: The Band.
    define:
      band:
        offer < $2.00: $0.25
        $2.00 <= offer <= $20.00: $0.50
        offer >= $20.01: $1.00
  - {cite: 44(b)(2), says: Some are free., define: {free: exempt}}
excluded:
  44 Commentary .01: It is at the exchange's discretion.  # a comment
"""


@pytest.fixture
def tied(text, write):
    def run(content=None, rule=RULE, *options):
        if rule:
            write("rules/t.yaml", rule)
        return text(content or markdown(), options=["--rule", "t", "--rules", "rules", *options])

    return run


def having(result, status):
    return [each["cite"] for each in result.json["paragraphs"] if each["status"] == status]


def test_each_paragraph_is_encoded_or_excluded(tied):
    result = tied()
    assert (result.code, having(result, "encoded"), having(result, "excluded")) == (
        0,
        rule_texts.CITES[:-1],
        ["Commentary .01"],
    )


def test_a_paragraph_with_no_clause_is_missing(tied):
    result = tied(rule=RULE.replace("cite: 44(b)(2),", "cite: 44(b)(2)(i),"))
    assert (result.code, having(result, "missing")) == (1, ["(b)(2)(ii)"])


@pytest.mark.parametrize(
    ("old", "new", "remarks"),
    [
        ("$0.50", "$0.55", [("figure", "$0.50"), ("figure", "$0.55")]),
        ("5 seconds", "5 minutes", [("figure", "five seconds"), ("figure", "5 minutes")]),
        ("offer + band", "offer + band + $0.05", [("figure", "$0.05")]),
        ("offer + band}}", "offer + band + ($0.05 assuming slack)}}", []),
        ("44(b)(2)", "44(b)(3)", [("citation", "44(b)(3)")]),
    ],
)
def test_figures_and_constants_are_held_against_each_other(tied, old, new, remarks):
    result = tied(rule=RULE.replace(old, new) + "assumptions: {slack: A guess.}\n")
    assert [(each["kind"], each["subject"]) for each in result.json["remarks"]] == remarks


def test_only_the_rules_own_paragraphs_count(tied):
    rule = "format: 1\nrule: t\ncite: 44(a)(2)\ntitle: T\neffective: 2027-01-04\noutputs: [n]\n"
    result = tied(
        markdown(amended(("paragraph (b)(2)", "paragraph (z)"))),
        rule + "clauses: [{cite: 44(a)(2), says: S., define: {n: 5 seconds}}]",
    )
    assert (result.code, [each["cite"] for each in result.json["paragraphs"]]) == (0, ["(a)(2)"])


def test_an_acknowledgement_excuses_one_fault_and_must_match_one(tied, cli):
    rule = RULE + "acknowledged: {slip: {finding: citation, in: 44(a)(1), because: A slip.}}\n"
    codes = [
        tied(markdown(amended(("paragraph (b)(2)", each))), rule).code
        for each in ("paragraph (z)", "paragraphs (y) and (z)", "paragraph (b)")
    ]
    assert codes == [0, 1, 1]

    # Lint passes over an acknowledgement that is meant for `text`, and so does not call it stale.
    findings = cli("lint", "rules", "--format", "json").json["findings"]
    assert "stale" not in [finding["kind"] for finding in findings]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_fingerprints_are_written_once_and_hold_in_any_form(tied, encoding):
    assert tied(None, RULE.replace("\n", "\r\n").encode(encoding), "--write-fingerprints").code == 0
    written = Path("rules/t.yaml").read_bytes()
    assert (written.decode(encoding).startswith(RULE.replace("\n", "\r\n")), b"cabinet" in written) == (
        True,
        False,
    )
    assert (tied(rule_texts.pdf(), None, "--write-fingerprints").code, Path("rules/t.yaml").read_bytes()) == (
        0,
        written,
    )


@pytest.mark.parametrize(
    ("edit", "changed", "review"),
    [
        (("a cabinet order", "a market order"), ["(b)(2)(i)"], ["44(b)(2)"]),
        (("more than the", "not more than the"), ["(a)(1)"], ["44(a)(1)"]),
        (("halted.", "halted; or\n\n(iii) a quote."), ["(b)(2)(ii)", "(b)(2)(iii)"], ["44(b)(2)"]),
        (("fast market", "slow market"), ["Commentary .01"], []),
        (("(ii) an order in a series that is halted.", ""), [], []),
    ],
)
def test_any_change_to_the_words_fails(tied, edit, changed, review):
    tied(None, RULE, "--write-fingerprints")
    result = tied(markdown(amended(edit)), None)
    assert (result.code, having(result, "changed"), result.json["review"]) == (1, changed, review)


def test_a_bundled_rule_is_not_written_to(text):
    result = text("(f)(6) Words.", options=["--rule", "sec-19b-4-f-6", "--write-fingerprints"])
    assert (result.code, "comes with ruleproof" in result.err) == (2, True)


def test_a_draft_is_refused_until_it_is_complete(text, cli):
    text(markdown(), options=["--draft", "rules"])
    draft = (path := Path("rules/44.yaml")).read_text()
    assert ("cabinet" in draft, "is a draft" in cli("check", "rules").err) == (False, True)
    path.write_text(draft := re.sub("draft: .*\n", "", draft))
    assert "`says` is blank" in cli("check", "rules").err
    path.write_text(draft.replace("says:", "says: Words.").replace("effective:", "effective: unknown"))
    assert cli("eval", "my-44", "price_1=20", "--rules", "rules", "--format", "json").json["outputs"] == {
        "tier_value_1": "0.50"
    }


def test_the_report_shows_the_words_and_redlines_them(cli, write):
    write("rules/t.yaml", RULE)
    write("rules/examples.yaml", example("{offer: 1}", "{band: 0.25}"))
    write("rules/later.yaml", "format: 1\nrule: t\namends: 2027-01-04\neffective: 2028-01-04\n")
    write("old.md", markdown()), write("new.md", markdown(amended(("five seconds", "ten seconds"))))
    result = cli("report", "t", "--rules", "rules", "--text", "t@2027-06-01=old.md", "--text", "new.md")
    assert re.search(r"Some are free\..*?Official words.*?a cabinet order", result.out, re.DOTALL)
    assert (
        '<ins class="notable">ten seconds</ins>' in result.out,
        "2 faults against the official text" in result.out,
    ) == (True, True)


@pytest.mark.parametrize(("heading", "is_noted"), [("Price Band", False), ("Price Band. [Stayed]", True)])
def test_a_heading_that_is_not_the_rules_title_is_noted(tied, heading, is_noted):
    notes = tied(markdown().replace("Price Band", heading)).json["notes"]
    assert any(f'heading is "{heading}"' in each for each in notes) == is_noted
