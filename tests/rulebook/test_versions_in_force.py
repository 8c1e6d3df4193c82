"""Versions that are not yet in force, `RULE@today`, and a user's rule that has a bundled rule's name."""

import pytest

import ruleproof

RULE = """
    format: 1
    rule: {id}
    cite: {cite}
    title: Our own
    effective: 2020-01-02
    inputs: {{size: quantity}}
    outputs: [fee]
    clauses:
      - {{cite: 1(a), says: A dollar each., define: {{fee: size * $1}}}}
"""
LATER = """
    format: 1
    rule: t
    amends: 2020-01-02
    effective: 2999-01-01
    replace:
      - {cite: 1(a), says: Two dollars each., define: {fee: size * $2}}
"""


@pytest.fixture
def pending(write):
    write("own/a.yaml", RULE.format(id="t", cite="1"))
    return "--rules", write("own/b.yaml", LATER).parent


@pytest.mark.parametrize(
    ("name", "fee", "warned"),
    [("t", "2.00", True), ("t@today", "1.00", False), ("t@2999-01-01", "2.00", False)],
)
def test_the_latest_version_may_not_be_in_force(cli, pending, name, fee, warned):
    result = cli("eval", name, "size=1", *pending)
    assert f"${fee}" in result.out
    assert ("not in force until 2999-01-01" in result.err and "t@today" in result.err) == warned


def test_list_and_show_mark_it(cli, pending):
    for arguments in (["list"], ["show", "t@today"]):
        assert "from 2999-01-01, not yet in force" in cli(*arguments, *pending).out
    versions = cli("show", "t@today", *pending, "--format", "json").json["versions"]
    assert [each["not_yet_in_force"] for each in versions] == [False, True]


def test_an_audit_can_be_pinned_to_today(cli, pending, write):
    assert cli("audit", "t@today", write("log.csv", "size,fee\n3,3.00\n"), *pending).code == 0


@pytest.mark.parametrize(
    ("id", "cite", "name"),
    [("sec-612", "1", "sec-612"), ("SEC-612", "612", "612"), ("mine", "Rule 612", "612")],
)
def test_a_users_rule_wins(cli, write, id, cite, name):
    folder = write("own/a.yaml", RULE.format(id=id, cite=cite)).parent
    write(
        "own/b.yaml",
        f"format: 1\nrule: {id}\norigin: derived\nexamples: [{{name: a, inputs: {{size: 2}}, expect: {{fee: $2}}}}]",
    )
    assert ruleproof.load(folder).version(name).title == "Our own"
    assert cli("check", name, "--rules", folder).code == cli("check", folder).code == 0


def test_a_reserved_id_cannot_be_taken(write):
    with pytest.raises(ruleproof.RuleproofError, match="two files hold the rule"):
        ruleproof.load(write("own/a.yaml", RULE.format(id="sec-19b-2", cite="1")))


@pytest.mark.parametrize(
    ("name", "day", "warned"),
    [("", "2020-01-02", True), ("", "2025-01-02", False), ("@2025-01-02", "2020-01-02", False)],
)
def test_a_case_of_another_versions_time(cli, name, day, warned):
    result = cli("eval", f"sec-15c6-1{name}", f"trade_date={day}")
    assert result.code == 0
    assert (f"sec-15c6-1@{day}" in result.err) == warned


def test_something_that_is_not_a_date_is_refused(book):
    with pytest.raises(ruleproof.RuleproofError, match="is not a date"):
        book.version("mkt-952NY-b").in_force(None)
