"""A firm's copy of any released template keeps working under `--templates`.

That option reaches the templates in reports/ and report.css. It does not reach the workbench's pages in
reports/web, or the starter files that `ruleproof new` writes, so those are not frozen.
"""

import html
import re
import shutil
import tomllib
from pathlib import Path
from types import ModuleType
from typing import NamedTuple
from xml.etree import ElementTree

import jinja2
import pytest
from support.helpers import ROOT, visible_text

from ruleproof.render.template_names import TEMPLATE_GLOBALS

RELEASES = sorted(path for path in (ROOT / "tests" / "released_templates").iterdir() if path.is_dir())
FORMATS = {"html": "html", "md": "markdown", "xml": "junit"}
# A comment that tells a firm's copy from the bundled template, even while their text is otherwise the same.
STAMP = "{# the firm's copy #}"


class Result(NamedTuple):
    """A command, the name of its templates, and what it must show.

    `figures` stand in the HTML and in the Markdown. `junit` has the counts of failed and skipped tests.
    """

    template: str
    command: str
    exit_code: int
    figures: list[str]
    junit: dict[str, str] | None = None


RESULTS = {
    # Under this reading, one filed example states $1.45 where the rule gives $1.30.
    "check": Result(
        "check",
        "check mkt-967NY-a --reading collar_basis=at_entry",
        1,
        ["shown_reach", "$1.45 $1.30"],
        junit={"failures": "1", "skipped": "0"},
    ),
    # Arca's top tier began at $20.10, where MKT's begins at $20.01.
    "diff of cases": Result(
        "diff", "diff mkt-925NY-b-4 arca-6.37-b-1@2014-01-02", 1, ["max_width, for bid from $20.01 to $20.09"]
    ),
    "diff of timelines": Result(
        "diff", "diff mkt-967NY-a --reading sweep_edge=exclusive --events 2", 1, ["1: sweep_reach"]
    ),
    "diff of three rules": Result(
        "comparison",
        "diff mkt-925NY-b-4 arca-6.37-b-1@2014-01-02 arca-6.37-b-1",
        1,
        ["A = C", "from $20.01 to $20.09"],
    ),
    "lint": Result(
        "lint",
        "lint arca-6.37-b-1",
        0,
        ["max_width, for bid from $20.01 to $20.09"],
        junit={"failures": "0", "skipped": "1"},
    ),
    # The rule's table has five rows, and the derived examples reach them all.
    "coverage": Result("coverage", "coverage mkt-952NY-b --suggest", 0, ["rows 5 5 5"]),
    # The filing's example is a sell at $2.00 against a bid of $4.00.
    "report": Result("report", "report mkt-967NY-b", 0, ["threshold $2.00 $2.00"]),
    "report with rule text": Result(
        "report",
        "report frozen-north --rules frozen/rules/north --rules frozen/rules/east"
        " --text frozen-north@2020-01-02=frozen/texts/north-2020.md"
        " --text frozen-north@2022-01-03=frozen/texts/north-2022.md",
        1,  # Lint finds definitions that no output uses.
        ["The Exchange reports a rejection within 2 days."],
    ),
    # Of the sample's 61 orders, 42 conform and 19 do not.
    "audit of decisions": Result(
        "audit", "audit mkt-967NY-a samples/synthetic-orders.csv", 1, ["42", "19", "61"]
    ),
    # The counts are of conforming, violating, undecided and unreadable rows, and then of all rows.
    "audit of timelines": Result(
        "audit", "audit mkt-967NY-a samples/synthetic-events.csv", 1, ["19 3 5 0 27"]
    ),
    "audit under two rules": Result(
        "audits", "audit mkt-967NY-a,arca-6.60-a samples/synthetic-orders.csv", 1, ["42 19 0 0 61"]
    ),
    # The notice says that $2.40 plus $0.50 is $2.80.
    "filing": Result("filing", "filing samples/invented-notice.md", 1, ["$2.90"]),
    "text": Result("text", "text samples/invented-rule.md", 1, ["$20.01 to $20.09"]),
    "redline": Result("text", "text samples/invented-exhibit-5.md", 1, ["$20.10 $20.01"]),
}


def renderings():
    """List each release with each result and format that it has a template for."""
    cases = []
    for release in RELEASES:
        for name, result in RESULTS.items():
            if release.name == "0.1.0" and "--text" in result.command:
                continue  # That release's report had no place for rule text.
            for extension in FORMATS:
                if (release / f"{result.template}.{extension}.j2").exists():
                    cases.append(
                        pytest.param(release, result, extension, id=f"{release.name}, {name}, {extension}")
                    )
    return cases


def stamped_copy(release):
    """Copy a release's templates into the current folder, with the stamp at the end of each."""
    folder = Path(shutil.copytree(release, "templates"))
    for path in folder.iterdir():
        path.write_bytes(path.read_bytes() + STAMP.encode())
    return folder


@pytest.fixture
def compiled_templates(monkeypatch):
    """Record the text of each template that Jinja compiles, by the template's name."""
    sources = {}
    compile_template = jinja2.Environment.compile

    def record_and_compile(environment, source, name=None, *arguments, **options):
        sources[name] = source
        return compile_template(environment, source, name, *arguments, **options)

    monkeypatch.setattr(jinja2.Environment, "compile", record_and_compile)
    return sources


def readable_text(document, extension):
    """Return the words of an HTML or Markdown document on one line, with a space between the cells of a table."""
    if extension == "md":
        document = html.escape(re.sub(r"</?(del|ins|b)>|[*|]", " ", document.replace("\\", "")))
    return visible_text(document)


@pytest.mark.usefixtures("write")
@pytest.mark.parametrize(("release", "result", "extension"), renderings())
def test_each_result_renders(cli, compiled_templates, release, result, extension):
    shutil.copytree(ROOT / "samples", "samples")
    shutil.copytree(ROOT / "tests" / "format1" / "0.2.0", "frozen")
    output = Path(f"result.{extension}")
    options = ["--templates", stamped_copy(release), "--format", FORMATS[extension], "-o", output]

    outcome = cli(*result.command.split(), *options)

    assert outcome.code == result.exit_code, outcome.err
    assert f"{result.template}.{extension}.j2" in compiled_templates
    assert [name for name, source in compiled_templates.items() if not source.endswith(STAMP)] == []
    document = output.read_text(encoding="utf-8")
    if extension == "xml":
        totals = ElementTree.fromstring(document).attrib
        assert {name: totals[name] for name in result.junit} == result.junit
        assert document.count("<failure ") == int(result.junit["failures"])
        assert document.count("<skipped ") == int(result.junit["skipped"])
    else:
        # With -o, the command prints its verdict, and then the name of the file that it wrote.
        verdict = outcome.err.splitlines()[-1].rpartition(". ")[0]
        assert verdict
        text = readable_text(document, extension)
        assert [expected for expected in [verdict, *result.figures] if expected not in text] == []


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_frozen_template_is_reached_from_a_result(release):
    reached = set()
    waiting = []
    for result in RESULTS.values():
        waiting.extend(path.name for path in release.glob(f"{result.template}.*.j2"))
    while waiting:
        name = waiting.pop()
        if name not in reached:
            reached.add(name)
            source = (release / name).read_text(encoding="utf-8")
            waiting.extend(re.findall(r'{% (?:extends|import|include) "([^"]+)"', source))

    assert reached == {path.name for path in release.iterdir()}


def test_the_templates_of_the_current_release_are_frozen():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["version"] in [release.name for release in RELEASES], (
        "see tests/released_templates/README.md"
    )


def test_every_helper_that_a_template_names_is_there():
    """A branch that no command above takes could name one too."""
    texts = [
        path.read_text(encoding="utf-8")
        for folder in (*RELEASES, ROOT / "reports")
        for path in folder.glob("*.j2")
    ]
    named = {
        each
        for text in texts
        for each in re.findall(rf"(?<![\w.\"])({'|'.join(TEMPLATE_GLOBALS)})\.(\w+)", text)
    }
    assert len(named) > 60
    assert [(group, name) for group, name in named if not hasattr(TEMPLATE_GLOBALS[group], name)] == []


def test_no_module_is_handed_to_templates():
    assert [name for name, each in TEMPLATE_GLOBALS.items() if isinstance(each, ModuleType)] == []
