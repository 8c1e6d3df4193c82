"""`ruleproof check`, and its output in every format."""

import csv
import io
import os
from xml.etree import ElementTree

import pytest
from support.helpers import BOOK, BUY, example, rule

import ruleproof

FAILURE_MARKS = {
    "text": "FAIL",
    "json": '"status": "failed"',
    "html": 'class="verdict failed"',
    "markdown": "**FAIL**",
    "junit": "<failure ",
    "csv": ",failed,",
}
SELL = "A market sell of 100 in a 1.45 x 2.10 market"


def test_the_rulebook_holds(cli):
    result = cli("check", "--format", "json")
    assert (result.code, result.err, result.json["failed"], result.json["unchecked"]) == (0, "", 0, [])
    assert result.json["passed"] == len(result.json["examples"])
    origins = {(each["rule"], each["origin"]) for each in result.json["examples"]}
    assert {("mkt-967NY-a", "filed"), ("arca-6.60-a", "adapted"), ("arca-6.60-a", "derived")} <= origins
    assert ("arca-6.60-a", "filed") not in origins


def test_the_other_reading_fails_the_last_sell_alone(cli):
    result = cli("check", "--reading", "collar_basis=at_entry", "--format", "json")
    failed = [each for each in result.json["examples"] if each["status"] != "passed"]
    assert result.code == 1
    assert [(each["rule"], each["name"]) for each in failed] == [("arca-6.60-a", SELL), ("mkt-967NY-a", SELL)]
    figure = next(each for each in failed[1]["figures"] if each["status"] == "failed")
    assert (figure["stated"], figure["computed"], figure["cite"]) == ("1.45", "1.30", "967NY(a)(4)(B)")
    assert (
        "stated $1.45, computed $1.30" in cli("check", "967NY(a)", "--reading", "collar_basis=at_entry").out
    )


@pytest.mark.parametrize("reading", ["sweep_edge=exclusive", "balance_display=first_fill_price"])
def test_an_open_reading_fails_nothing(cli, reading):
    assert cli("check", "mkt-967NY-a", "--reading", reading).code == 0


def test_which_readings_the_filed_examples_settle(book):
    result = ruleproof.check(book, "mkt-967NY-a@2015-01-01", "arca-6.60-a@2015-01-01")
    found = {(each.version.id, each.reading.name): each for each in result.readings}
    assert [key for key, each in found.items() if each.settled] == [("mkt-967NY-a", "collar_basis")]
    settled = found["mkt-967NY-a", "collar_basis"]
    assert settled.settled == found["arca-6.60-a", "collar_basis"].adapted == "displayed_price"
    assert [(each.alternative, each.example) for each in settled.evidence] == [("at_entry", SELL)]


@pytest.mark.parametrize("reading", ["colar_basis=at_entry", "collar_basis=entry", "collar_basis"])
def test_a_mistyped_reading_is_refused(cli, reading):
    assert cli("check", "--reading", reading).code == 2


@pytest.mark.parametrize(
    "edit",
    [
        ("examples-filed.yaml", "reach: $5.00", "reach: $5.01"),
        ("examples-filed.yaml", "price: $2.10, size: 100", "price: $2.10, size: 101"),
        ("2014-12-17.yaml", "<= $20.00: $0.80", "<= $20.00: $0.85"),
    ],
)
@pytest.mark.slow
def test_a_wrong_figure_or_tier_fails_in_every_format(cli, copy_rule, edit):
    folder = copy_rule("nyse-mkt/967NY-a", edit)
    for format, mark in FAILURE_MARKS.items():
        result = cli("check", folder / edit[0], "--format", format)
        assert (result.code, mark in result.out) == (1, True), format
        assert "is used instead of the bundled mkt-967NY-a" in result.err


def test_no_format_marks_a_pass_as_failed(cli):
    for format, mark in FAILURE_MARKS.items():
        result = cli("check", "mkt-967NY-b", "--format", format)
        assert (result.code, "mkt-967NY-b" in result.out, mark in result.out) == (0, True, False)


@pytest.mark.parametrize(
    ("old", "new", "actions"),
    [
        ("interval: 1 second", "interval: 2.5 seconds", [("0", "1.70"), ("2.5", "2.10")]),
        ("price < $2.00: $0.25", "price < $2.00: $0.20", [("0", "1.65"), ("1", "1.85"), ("2", "2.10")]),
    ],
)
def test_behaviour_is_changed_by_editing_yaml(copy_rule, old, new, actions):
    file = "2013-07-25.yaml" if "second" in old else "2014-12-17.yaml"
    folder = copy_rule("nyse-mkt/967NY-a", (file, old, new), rename=("mkt-967NY-a", "mine"))
    run = ruleproof.run(ruleproof.load(folder).version("mine"), [BOOK, BUY, {"at": 5, "event": "wait"}])
    assert [(str(each.at), str(each.fields["price"])) for each in run.actions] == actions


@pytest.mark.parametrize(
    ("expect", "status", "code"),
    [
        ("{y: 1}", "passed", 0),
        ("{y: 1.001}", "failed", 1),
        ("{y: none}", "failed", 1),
        ("{z: 1}", "undecided", 3),
        ("{y: 2, z: 1}", "failed", 1),
        ("undecided", "failed", 1),
        ("{y: {stated: 2, erratum: A slip.}}", "erratum", 0),
        ("{y: {stated: 1, erratum: A slip.}}", "failed", 1),
        ("{y: {stated: 2, erratum: A slip., correct: 3}}", "failed", 1),
    ],
)
def test_statuses(write, cli, expect, status, code):
    write("t.yaml", rule("y: x\nz:\n  x > $1: 1"))
    result = cli("check", write("e.yaml", example(expect=expect)), "--format", "json")
    assert (result.json["examples"][0]["status"], result.code) == (status, code)
    assert result.json["passed"] == (status == "passed")


@pytest.mark.parametrize(
    ("until", "expect", "actions", "status"),
    [
        (0, "{}", "[{action: display}]", "passed"),
        (0, "{}", "[]", "failed"),
        (0, "{}", "[{action: execute}]", "failed"),
        (0, "{}", "[{action: display}, {action: display}]", "failed"),
        (0, "{}", "[{action: display, at: 1}]", "failed"),
        (0, "{next_price: 0.25}", "[{action: display}]", "failed"),
        (9, "{}", "[{action: display}, {action: display}]", "undecided"),
    ],
)
def test_a_timeline_example_lists_every_action(write, book, until, expect, actions, status):
    text = f"""
        format: 1
        rule: mkt-967NY-a
        origin: derived
        as_of: 2015-01-01
        examples:
          - name: Mine
            events:
              - {{at: 0, event: book, bids: [], offers: [5 at 0.75]}}
              - {{at: 0, event: order, id: A, side: sell, order_type: market, size: 1}}
              - {{at: {until}, event: wait, expect: {expect}}}
            actions: {actions}
    """
    assert [each.status for each in ruleproof.check(book, write("e.yaml", text)).examples] == [status]


HOSTILE = "=1+1 <script>x</script> [bold]a|b[/] \\e[31m ]]> *c*"


@pytest.fixture
def hostile(write, cli):
    write("t.yaml", rule().replace("title: A test", f'title: "{HOSTILE}"'))
    path = write("e.yaml", example(expect="{y: 2}").replace("One", f'"{HOSTILE}"'))
    return lambda format: cli("check", path, "--format", format).out


def test_users_text_stays_text(hostile):
    spelled = HOSTILE.replace("\\e", "\\x1b")
    assert all("\x1b" not in hostile(format) for format in FAILURE_MARKS)
    assert spelled in hostile("text")
    assert "<script>" not in hostile("html")
    assert "&lt;script&gt;" in hostile("html")
    assert r"\<script\>x\</script\> \[bold\]a\|b\[/\] \\x1b\[31m \]\]\> \*c\*" in hostile("markdown")
    assert ElementTree.fromstring(hostile("junit")).find(".//testcase").get("name") == f"derived: {spelled}"
    assert next(csv.DictReader(io.StringIO(hostile("csv"))))["example"] == f"'{spelled}"


def test_users_text_stays_text_on_a_terminal(hostile, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[1m" in hostile("text")
    assert "[bold]a|b[/] \\x1b[31m" in hostile("text")
    monkeypatch.setenv("NO_COLOR", "1")
    without_color = hostile("text")
    assert "[bold]a|b[/]" in without_color
    assert "\x1b" not in without_color


def test_the_page_stands_alone(write, cli):
    path = write("report.html", "old")
    assert cli("check", "mkt-967NY-a", "-o", path).out == ""
    page = path.read_text(encoding="utf-8")
    assert SELL in page
    assert not any(each in page for each in ("src=", "<link", "<script", "http:", "https:", "url("))


def test_output_never_replaces_an_input(write, cli):
    write("t.yaml", rule())
    path = write("e.yaml", example())
    os.link(path, "same.txt")
    for target in ("e.yaml", "t.yaml", "same.txt"):
        result = cli("check", path, "--format", "text", "-o", target)
        assert (result.code, "is an input" in result.err) == (2, True)
    assert path.read_text() == example()


def test_output_is_whole_or_absent(write, cli, monkeypatch):
    path = write("out/report.html", "old")

    def fill_the_disk(draft, data):
        with draft.open("wb") as file:
            file.write(data[:10])
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("pathlib.Path.write_bytes", fill_the_disk)
    result = cli("check", "mkt-967NY-b", "-o", path)
    assert (result.code, "No space left" in result.err) == (2, True)
    assert [(each.name, each.read_text()) for each in path.parent.iterdir()] == [("report.html", "old")]


@pytest.mark.parametrize(
    "arguments", [["-o", "a.pdf"], ["-o", "absent/a.html"], ["-o", "."], ["--format", "pdf"], ["--x"]]
)
def test_bad_options(write, cli, arguments):
    assert cli("check", *arguments).code == 2


def test_an_example_file_is_checked_without_its_neighbours(write, cli):
    write("t.yaml", rule(id="my-1"))
    write("other.yaml", example(id="my-2"))
    assert cli("check", write("e.yaml", example(id="my-1"))).code == 0


def test_markdown_puts_a_space_between_a_figure_and_its_time(cli):
    result = cli("check", "mkt-967NY-a", "--reading", "collar_basis=at_entry", "--format", "markdown")
    assert "| trading_collar at 0 seconds |" in result.out
