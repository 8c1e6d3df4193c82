"""Tests which encoded rule a filing's citation refers to, and the lists of names that this depends on."""

import ast
import re

import pytest
from support.helpers import ROOT

from ruleproof.documents.figures import figures_in
from ruleproof.documents.known_names import index_names, venue_names
from ruleproof.documents.paragraphs import PagePosition, Paragraph
from ruleproof.filings.citations import EncodedRule, find_cited_rules, unknown_paragraph_remarks
from ruleproof.filings.results import FilingHeader

RULES = [
    EncodedRule("demo-44", "Demo", "44", frozenset({"44(a)(1)"}), frozenset()),
    EncodedRule("demo-45", "Demo", "45", frozenset({"45(a)"}), frozenset({"45(b)"})),
    EncodedRule("sec-611", "SEC", "611", frozenset({"611(a)"}), frozenset()),
]
HEADER = FilingHeader(exchange="Demo Options LLC", file="SR-DEMO-2027-01")


def citations_in(text):
    paragraph = Paragraph(text, starts=[0], spots=[PagePosition(1, 1)])
    return list(find_cited_rules([paragraph], HEADER, RULES))


def cited_rule_id(text):
    (citation,) = citations_in(text)
    return citation.rule.id if citation.rule else None


def test_a_rule_is_the_filers_unless_the_text_names_a_venue():
    assert cited_rule_id("See Rule 44(a).") == "demo-44"
    assert cited_rule_id("See DEMO Rule 44(a).") == "demo-44"
    assert cited_rule_id("See OTHER Rule 44(a).") is None


def test_every_known_one_word_name_marks_another_venues_rule():
    one_word_names = [name for name in venue_names() if " " not in name]
    assert one_word_names
    for name in one_word_names:
        assert cited_rule_id(f"See {name} Rule 44(a).") is None


def test_a_plain_number_is_the_commissions_only_if_the_text_says_so():
    assert cited_rule_id("See Rule 611(a) of Regulation NMS.") == "sec-611"
    assert cited_rule_id("See Rule 611(a).") is None


@pytest.mark.parametrize(
    ("cite", "is_encoded"),
    [
        ("44", True),
        ("44(a)", True),
        ("44(a)(1)(i)", False),
        ("45(a)(1)", True),
        ("45(b)(2)", True),
        ("45(c)", False),
    ],
)
def test_only_a_rule_with_exclusions_has_the_paragraphs_under_its_clauses(cite, is_encoded):
    (citation,) = citations_in(f"See Rule {cite}.")
    assert citation.is_encoded == is_encoded


def test_an_unknown_paragraph_is_reported_once_with_the_next_sentences_rule():
    citations = citations_in("It is in Rule 44(c) today. We amend Rule 45(a) here. We keep Rule 44(c).")
    (remark,) = unknown_paragraph_remarks(citations)
    assert remark.subject == "44(c)"
    assert remark.message.endswith("The next sentence cites 45(a)")


@pytest.mark.parametrize("separator", [" ", "-"])
def test_the_number_in_an_indexs_name_is_not_a_figure(separator):
    for name in index_names():
        figures = figures_in(f"The {name}{separator}200 index option costs $3.", every=True)
        assert [figure.text for figure in figures] == ["$3"]


def test_the_code_that_reads_documents_names_no_venue():
    any_venue = re.compile(r"\b(?:" + "|".join(map(re.escape, venue_names())) + r")\b")
    for package in ("documents", "filings", "text"):
        for path in (ROOT / "checker" / package).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    assert not any_venue.search(node.value), f"{path.name}, line {node.lineno}"
