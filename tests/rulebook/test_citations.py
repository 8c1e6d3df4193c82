"""Tests how citations are split, written, compared and ordered."""

import re
from types import SimpleNamespace

import pytest

from ruleproof.rulebook.citations import (
    RULE_NUMBER,
    cite_key,
    format_address,
    insert_clause,
    is_address_within,
    is_key_within,
    is_same_rule,
    join_citation,
    split_citation,
)


def clause(cite):
    return SimpleNamespace(cite=cite, label=lambda rule_cite: cite or rule_cite)


def cites_after_inserting(new_cite, cites):
    clauses = insert_clause([clause(cite) for cite in cites], clause(new_cite), "5")
    return [each.cite for each in clauses]


@pytest.mark.parametrize("number", ["611", "6.60", "967NY", "6.60-O", "19b-4", "15c6-1", "78s", "G-14"])
def test_rule_numbers(number):
    assert re.fullmatch(RULE_NUMBER, number)
    assert split_citation(f"Rule {number}(a)") == (number, ("a",))


@pytest.mark.parametrize(
    ("cite", "rule_number", "address"),
    [
        ("611", "611", ()),
        ("(b)(2)(ii)", "", ("b", "2", "ii")),
        ("Exchange Rule 6.60 (a)(4)", "6.60", ("a", "4")),
        ("§ 242.612(a)", "242.612", ("a",)),
        ("6.60, Commentary .01(a)", "6.60", (".01", "a")),
        ("6.60 Commentary (a)", "6.60", ("commentary", "a")),
        ("44 note 2", "44", ("note", "2")),
        ("44(a)1.", "44", ("a", "1")),
        ('44(b) "Round lot"', "44", ("b", '"Round lot"')),
        ("¶3", "", ("¶3",)),
        ("", "", ()),
    ],
)
def test_a_citation_is_split_into_its_rule_number_and_address(cite, rule_number, address):
    assert split_citation(cite) == (rule_number, address)


@pytest.mark.parametrize("written", ["(a)(4)", ".01(a)", "¶3", '(b)"Round lot"', ""])
def test_an_address_is_written_as_it_was_read(written):
    assert format_address(split_citation(written).address) == written


def test_a_space_follows_the_rule_number_only_before_a_word():
    assert join_citation("6.60", "(a)") == "6.60(a)"
    assert join_citation("6.60", "Commentary .01") == "6.60 Commentary .01"
    assert join_citation("6.60", "") == "6.60"
    assert join_citation("", "note 1") == "note 1"


@pytest.mark.parametrize("cite", ["19b-4(f)", "Rule 19b-4 (F)", " § 19b–4\u00a0(f) "])
def test_spellings_of_one_citation_have_one_key(cite):
    assert cite_key(cite) == "19b-4(f)"


def test_the_same_rule():
    assert is_same_rule("967NY", "967ny")
    assert is_same_rule("242.612", "612")
    assert is_same_rule("10b-18", "240.10b-18")


def test_different_rules():
    assert not is_same_rule("6.60", "60")
    assert not is_same_rule("6.60", "6.6")
    assert not is_same_rule(None, None)
    assert not is_same_rule("", "611")


def test_an_address_is_within_itself_and_those_above_it():
    assert is_address_within(("a", "1"), ("a", "1"))
    assert is_address_within(("a", "1"), ("a",))
    assert is_address_within(("a",), ())
    assert not is_address_within(("a",), ("a", "1"))
    assert not is_address_within(("aa",), ("a",))


def test_a_key_is_within_itself_and_those_above_it():
    assert is_key_within("6.60(a)", "6.60(a)")
    assert is_key_within("6.60(a)(1)", "6.60")
    assert not is_key_within("6.60(a)", "6.6")
    assert not is_key_within("6.60", "6.60(a)")


def test_a_new_clause_goes_after_those_that_it_follows():
    assert cites_after_inserting("5(a)(1)", ["5(a)", "5(b)", None]) == ["5(a)", "5(a)(1)", "5(b)", None]


def test_a_new_clause_with_no_citation_goes_last():
    assert cites_after_inserting(None, ["5(a)", "5(b)"]) == ["5(a)", "5(b)", None]


def test_numbered_paragraphs_are_ordered_by_value():
    assert cites_after_inserting("5(10)", ["5(1)", "5(9)", "5(11)"]) == ["5(1)", "5(9)", "5(10)", "5(11)"]
    assert cites_after_inserting("5(2)", ["5(1)", "5(10)"]) == ["5(1)", "5(2)", "5(10)"]
