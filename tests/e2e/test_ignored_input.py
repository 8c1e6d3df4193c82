"""Input that ruleproof sees and does not use is always mentioned."""

from types import SimpleNamespace

import pytest
from support.helpers import BOOK, refused

import ruleproof
from ruleproof.language.yaml import schema
from ruleproof.language.yaml.nodes import parse_yaml
from ruleproof.rulebook.rulebook import with_file
from ruleproof.support.diagnostics import Problems, Source
from ruleproof.support.files import expand_paths
from ruleproof.text.acknowledgements import _answers

RULE = """\
format: 1
rule: mine
cite: 1
title: Mine
effective: 2020-01-02
inputs:
  size: quantity
clauses:
  - {cite: 1(a), says: It is large., define: {large: size > 5}}
outputs: [large]
"""


def test_an_unreadable_file_beside_the_one_named(cli, write):
    write("rules/examples.yaml", b"# \x01")
    result = cli("lint", write("rules/rule.yaml", RULE))
    assert "examples.yaml is not read" in result.err


def test_a_broken_link_in_a_folder(write):
    log = write("logs/a.csv", "time")
    log.with_name("b.csv").symlink_to("absent.csv")
    with pytest.warns(UserWarning, match="b.csv is a broken link"):
        assert [path.name for path in expand_paths(["logs"])] == ["a.csv"]


def test_a_second_calendar(write):
    with pytest.warns(UserWarning, match="`calendar` takes one value, so `federal` is ignored"):
        ruleproof.load(write("rule.yaml", RULE + "calendar: [nyse, federal]"))


def test_a_half_day_that_is_given_twice(write):
    calendar = "format: 1\ncalendar: nyse\ncloses_early:\n  2024-07-03: 13:00\n  7/3/2024: 14:00\n"
    with pytest.warns(UserWarning, match="2024-07-03 is given twice"):
        ruleproof.load(write("calendar.yaml", calendar))


@pytest.mark.parametrize("command", [["samples"], ["text", "rule.md"]])
def test_a_rules_option_that_has_no_effect(cli, write, command):
    write("rule.md", "(a) Orders are accepted.")
    assert "--rules has no effect" in cli(*command, "--rules", "absent").err


def test_a_wrong_name_under_must_hold_is_answered_with_the_outputs(write):
    with refused("`note` is not an output", help="`large`"):
        ruleproof.load(write("rule.yaml", RULE + "must_hold: [note]"))


def test_unsaved_text_is_read_as_the_saved_file_would_be(book, tmp_path):
    pasted = RULE.replace("  size", "\xa0\xa0size")
    version = with_file(book, tmp_path / "rule.yaml", pasted).version("mine")
    assert ruleproof.evaluate(version, {"size": 6}).outputs == {"large": True}


@pytest.mark.parametrize(("about", "excuses"), [("(z)", True), ("[a, b]", False)])
def test_a_malformed_acknowledgment_excuses_nothing(about, excuses):
    written = f"finding: citation\nin: 1(a)\nabout: {about}\nbecause: It is known."
    node = parse_yaml(Source("rule.yaml", written), Problems())
    acknowledgment = schema.CheckedMapping(node, schema.ACKNOWLEDGEMENT, Problems())
    fault = SimpleNamespace(kind="citation", cite="(a)", subject="(z)")
    assert _answers(acknowledgment, fault) == excuses


def test_an_event_key_with_no_name(book):
    with pytest.warns(UserWarning, match="a key with no name"):
        ruleproof.run(book.version("mkt-967NY-a"), [BOOK | {"": 7}])


def test_events_after_one_that_expects_no_answer(cli, write):
    examples = """
        format: 1
        rule: mkt-967NY-a
        origin: derived
        examples:
          - name: It stops early
            events:
              - {at: 0, event: wait, expect: undecided}
              - {at: 1, event: wait}
    """
    assert "the events after it are not played" in cli("check", write("examples.yaml", examples)).err


def test_a_date_that_shared_examples_do_not_use(cli, write):
    examples = "format: 1\nrule: arca-6.60-b\nshared_from: mkt-967NY-b\nas_of: 2015-01-02\nexamples: []"
    assert "`as_of` has no effect" in cli("check", write("examples.yaml", examples)).err
