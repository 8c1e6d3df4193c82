"""Files that were written for release 0.2.0 keep loading, and keep their meaning.

The files are in tests/format1/0.2.0, and are never edited. The expected values were reasoned from the docs. The
reasoning is in each example's `because`, and in the comment at the top of each map.
"""

import datetime
import shutil
from decimal import Decimal
from typing import NamedTuple

import pytest
from support.helpers import ROOT

import ruleproof

FROZEN = ROOT / "tests" / "format1" / "0.2.0"
RULES = FROZEN / "rules"


@pytest.fixture(scope="module")
def rulebook():
    return ruleproof.load(RULES)


def test_every_example_gives_its_figures(cli):
    result = cli("check", RULES, "--format", "json")

    assert result.code == 0, result.out + result.err
    examples = result.json["examples"]
    errata = {example["name"] for example in examples if example["status"] == "erratum"}
    assert errata == {"An erratum on an input", "Errata on actions"}
    assert len(examples) == 31
    assert result.json["passed"] == 29


def test_a_based_rule_shares_its_models_examples_but_for_the_exception(rulebook):
    names = {example.name for example in ruleproof.check(rulebook, "frozen-south").examples}

    assert {"At the edge of the wide band", "Past the narrow band"} <= names
    assert "The pilot" not in names


def test_a_based_rule_has_its_own_citations_and_days(rulebook):
    first_version = rulebook.version("frozen-south@2021-01-04")
    decision = ruleproof.evaluate(first_version, {"limit": "1.51", "offer": "1.00"})

    assert decision.outputs == {"rejected": True, "fee": Decimal("0.10")}
    assert {"12(a)", "13(a)"} <= {line.cite for line in decision.explanation}
    assumptions = {assumption.name for assumption in decision.assumptions}
    assert assumptions == {"same_day", "taken_over", "flat_fee"}
    # The last day is December 30, and it ends at midnight in Chicago, which is 06:00 UTC.
    assert first_version.in_force(datetime.datetime(2022, 12, 31, 5, 59, tzinfo=datetime.UTC))
    assert not first_version.in_force(datetime.datetime(2022, 12, 31, 6, 0, tzinfo=datetime.UTC))


def test_a_counterpart_pairs_the_names_of_two_rules(rulebook):
    north = rulebook.version("frozen-north@2020-01-02")
    east = rulebook.version("frozen-east")

    assert ruleproof.diff(north, east).verdict == "equivalent"


def test_an_acknowledgement_excuses_the_gap_in_its_range(rulebook):
    lint = ruleproof.lint(rulebook, "frozen-lots")

    assert lint.ok
    reasons = [finding.acknowledged for finding in lint.findings]
    assert reasons == ["The text forgets a lot of exactly 100.", "The amendment moves the gap."]


@pytest.mark.parametrize("name", ["days.csv", "days.jsonl", "days.yaml"])
def test_events_may_span_days(cli, name):
    result = cli("run", "frozen-breaker", FROZEN / "events" / name, "--rules", RULES, "--format", "json")

    # The fall starts a restriction, which ends at the early close on the next day.
    actions = [(action["action"], action["at"]) for action in result.json["actions"]]
    assert actions == [("restrict", "2024-07-02 10:01:00"), ("lift", "2024-07-03 13:00:00")]


@pytest.mark.parametrize(
    ("text", "rule", "statuses"),
    [
        ("north-2020.md", "frozen-north@2020-01-02", ["encoded"] * 4 + ["excluded"]),
        ("north-2022.md", "frozen-north@2022-01-03", ["encoded"] * 4 + ["excluded"] * 2),
        ("flicker-copy.md", "frozen-flicker-copy", ["encoded"]),
    ],
)
def test_recorded_fingerprints_still_match_their_text(cli, text, rule, statuses):
    result = cli("text", FROZEN / "texts" / text, "--rule", rule, "--rules", RULES, "--format", "json")

    assert result.code == 0, result.out + result.err
    assert [paragraph["status"] for paragraph in result.json["paragraphs"]] == statuses


def test_recorded_fingerprints_notice_another_text(cli):
    amended_text = FROZEN / "texts" / "north-2022.md"
    result = cli(
        "text", amended_text, "--rule", "frozen-north@2020-01-02", "--rules", RULES, "--format", "json"
    )

    assert result.code == 1
    assert result.json["paragraphs"][0]["status"] == "changed"


@pytest.mark.parametrize("name", ["rule.yaml", "amendment.yaml", "based-rule.yaml", "examples.yaml"])
def test_a_draft_is_refused_until_its_draft_line_is_deleted(cli, tmp_path, name):
    folder = shutil.copytree(RULES / "east", tmp_path / "east")
    lines = (FROZEN / "drafts" / name).read_text(encoding="utf-8").splitlines(keepends=True)
    draft = folder / "draft.yaml"

    draft.write_text("".join(lines), encoding="utf-8")
    with pytest.raises(ruleproof.RuleproofError) as refusal:
        ruleproof.check(ruleproof.load(folder), "frozen-east")
    assert refusal.value.diagnostics[0].kind == "nothing-to-check"
    assert refusal.value.diagnostics[0].place.underlined == "draft"

    draft.write_text("".join(line for line in lines if not line.startswith("draft:")), encoding="utf-8")
    assert ruleproof.check(ruleproof.load(folder), "frozen-east").ok


class ExpectedAudit(NamedTuple):
    """What an audit of the files in one folder must find. Rows are given by their line numbers."""

    folder: str
    rule: str
    conforming: int
    violations: list[int]
    undecided: tuple[int, ...] = ()


AUDITS = [
    ExpectedAudit("actions", "frozen-breaker", conforming=3, violations=[]),
    ExpectedAudit("based-on", "frozen-inside", conforming=1, violations=[2]),
    ExpectedAudit("companion", "frozen-inside", conforming=1, violations=[2]),
    ExpectedAudit("consolidated", "frozen-inside", conforming=1, violations=[3]),
    ExpectedAudit("fix-fills", "frozen-inside", conforming=1, violations=[2]),
    ExpectedAudit("fix-rejects", "frozen-east", conforming=1, violations=[3]),
    ExpectedAudit("flags", "frozen-flags", conforming=1, violations=[3, 4, 5, 6, 7]),
    ExpectedAudit("layout", "frozen-inside", conforming=1, violations=[3]),
    # The rule looks back one second in 2024, and two in 2025.
    ExpectedAudit("look-back", "frozen-flicker", conforming=4, violations=[3, 4, 7]),
    # The copy looks back three seconds, and also forbids a price as low as $9.00.
    ExpectedAudit("look-back", "frozen-flicker-copy", conforming=6, violations=[8]),
    ExpectedAudit("no-header", "frozen-inside", conforming=2, violations=[5]),
    ExpectedAudit("one-rule", "frozen-east", conforming=1, violations=[3]),
    ExpectedAudit("one-rule", "frozen-flags", conforming=2, violations=[4]),
    ExpectedAudit("one-sided", "frozen-inside", conforming=1, violations=[3]),
    ExpectedAudit("quote-age", "frozen-inside", conforming=1, violations=[2], undecided=(4,)),
    ExpectedAudit("records", "frozen-inside", conforming=2, violations=[2]),
    ExpectedAudit("reference", "frozen-inside", conforming=1, violations=[3]),
    ExpectedAudit("series", "frozen-inside", conforming=2, violations=[3]),
    ExpectedAudit("snapshots", "frozen-inside", conforming=1, violations=[4], undecided=(3,)),
]


def audit_folder(rulebook, rule, name):
    """Audit the log in a folder of frozen files, with whatever map, quotes and reference files are there."""
    folder = FROZEN / "audits" / name
    (log,) = folder.glob("log*")
    quotes = sorted(folder.glob("quotes*")) or None
    reference = sorted(folder.glob("reference*")) or None
    return ruleproof.audit(rulebook, rule, log, quotes=quotes, reference=reference, map=folder / "map.yaml")


def lines_with_status(audit, status):
    """Return the line numbers of the rows that have this status."""
    lines = []
    for cause in audit.causes:
        if cause.status == status:
            lines.extend(row.line for row in cause.shown)
    return sorted(lines)


@pytest.mark.parametrize("expected", AUDITS, ids=lambda expected: f"{expected.folder}, {expected.rule}")
def test_a_map_keeps_its_meaning(rulebook, expected):
    audit = audit_folder(rulebook, expected.rule, expected.folder)

    assert lines_with_status(audit, "violation") == expected.violations
    assert lines_with_status(audit, "undecided") == list(expected.undecided)
    assert audit.conforming == expected.conforming
    assert audit.unreadable == 0


def test_every_frozen_map_is_audited():
    folders = {path.name for path in (FROZEN / "audits").iterdir()}
    assert folders == {expected.folder for expected in AUDITS}


def test_a_rule_has_its_audit_count_rows_and_print_a_note(rulebook):
    audit = audit_folder(rulebook, "frozen-flicker-copy", "look-back")

    assert dict(audit.outcomes) == {"double_digit": 6, "single_digit": 1}
    assert "The copy looks further back." in " ".join(audit.notes)


def test_a_layout_gives_its_title_and_its_note(rulebook):
    audit = audit_folder(rulebook, "frozen-inside", "layout")

    assert [source.layout for source in audit.sources] == ["An invented vendor's tape"] * 2
    assert "The tape leaves out odd lots." in " ".join(audit.notes)
