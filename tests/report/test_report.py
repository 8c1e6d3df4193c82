"""`ruleproof report`, and the other commands' formats."""

import hashlib
import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from support.helpers import example, rule

HOSTILE = "<script>x</script> a|b [bold]c[/]"


@pytest.fixture
def faulty(write):
    """A rule with a gap and an amendment, whose every text is hostile."""
    text = (
        rule("y:\n  x < $1: $1\n  x > $1: $2")
        .replace("A test.", f'"{HOSTILE}"')
        .replace("A test", f'"{HOSTILE}"')
    )
    write("d/a.yaml", text)
    amended = f'replace: [{{cite: 1.1(a), says: "{HOSTILE} too", define: {{y: $2}}}}]'
    write("d/b.yaml", f"format: 1\nrule: t\namends: 2020-01-01\neffective: 2021-01-01\n{amended}")
    return write("d/e.yaml", example("{x: 3}", "{y: 2}")).parent


@pytest.mark.parametrize(
    ("command", "fault"),
    [
        ("lint d", "gap in y"),
        ("coverage d", "$1 becomes $0.99"),
        ("diff t@2020-06-01 t --rules d", "y, for x up to $0.99"),
        ("report d", "1 finding is not acknowledged"),
    ],
)
def test_a_fault_shows_in_every_format_and_text_stays_text(cli, faulty, command, fault):
    formats = ["text", "html"] + ["markdown"] * ("report" not in command) + ["junit"] * ("lint" in command)
    for format in formats:
        result = cli(*command.split(), "--format", format)
        assert (
            result.code,
            fault.replace("1 finding is", "is") in result.out.replace("\\", "").replace("findings are", "is"),
        ) == (1, True), format
        if format == "html":
            assert ("<script" in result.out, "&lt;script&gt;" in result.out) == (False, True)
        elif format == "markdown":
            assert ("<script>" in result.out, r"a\|b" in result.out) == (False, True)
        elif format == "junit":
            root = ElementTree.fromstring(result.out)
            assert int(root.get("failures")) == len(root.findall(".//failure")) > 0
    as_json = cli(*command.split(), "--format", "json")
    assert as_json.code == 1
    assert as_json.json


def test_differences_and_thin_coverage_are_only_information(cli, write):
    write("d/a.yaml", rule("y: x + $1", more="counterpart: u"))
    write("d/b.yaml", rule("y: x", id="u"))
    result = cli("report", write("d/e.yaml", example(expect="{y: 2}")).parent, "--format", "json")
    assert (result.code, [each["verdict"] for each in result.json["counterparts"]]) == (0, ["different"])
    assert (
        result.json["provenance"]["files"]["d/a.yaml"]
        == hashlib.sha256(rule("y: x + $1", more="counterpart: u").encode()).hexdigest()
    )


def test_a_failed_figure_and_an_erratum_are_on_the_first_screen(cli, write):
    write("d/a.yaml", rule())
    write("d/e.yaml", example(expect="{y: 2}"))
    write("d/f.yaml", example(expect="{y: {stated: 3, erratum: A slip.}}").replace("One", "Two"))
    result = cli("report", "d")
    first_screen = result.out[: result.out.index("<nav")]
    assert result.code == 1
    assert all(
        each in first_screen for each in ("1 example fails", "stated $2.00, computed $1.00", "A slip.")
    )


def test_counterparts_are_compared_in_each_period(cli):
    result = cli("report", "mkt-967NY-b", "--format", "json")
    # From 2014-08-28 to 2014-09-14, MKT had made the change and Arca had not.
    assert [each["verdict"] for each in result.json["counterparts"]] == [
        "equivalent",
        "different",
        "equivalent",
    ]


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes():
    line = [sys.executable, "-m", "ruleproof", "report", "arca-6.37-b-1", "finra-2360-b-5", "arca-7.31-f"]
    environments = [os.environ | {"SOURCE_DATE_EPOCH": "86400", "PYTHONHASHSEED": seed} for seed in "12"]
    pages = [subprocess.run(line, env=each, capture_output=True, check=True).stdout for each in environments]
    assert pages[0] == pages[1]
    assert b"1970-01-02 00:00:00 UTC" in pages[0]
    assert re.search(rb'aria-label="Tiers as steps.*no answer from \$20.01, \$1.00 from \$20.10', pages[0])


@pytest.mark.parametrize("template", ["{% if %}", "{{ nothing.here }}"])
def test_a_faulty_template_is_named(cli, write, template):
    result = cli(
        "check", "mkt-967NY-b", "--format", "html", "--templates", write("own/check.html.j2", template).parent
    )
    assert (result.code, "a template in" in result.err) == (2, True)
