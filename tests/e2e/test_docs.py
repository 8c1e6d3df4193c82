"""Every YAML block, command and program in the docs is run.

A block with `title="path"` is written to that path. In a console block, `# exits N` gives a command's exit
code, and the lines after it must appear in its output, with `...` standing for anything.
"""

import re
import shlex
from collections import Counter

import pytest
from support.helpers import ROOT

PAGES = [
    *(ROOT / f"{name}.md" for name in ("README", "CHANGELOG", "CONTRIBUTING")),
    *sorted((ROOT / "docs").rglob("*.md")),
]
BLOCK = re.compile(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```$', re.M | re.S)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, cli, write):
    text = page.read_text(encoding="utf-8")
    for language, path, body in BLOCK.findall(text):
        assert path or language != "yaml", "a YAML block needs a title, so that it can be loaded"
        if path:
            write(path, body.encode())
        elif language == "python":
            exec(body, {})
        elif language == "console":
            for session in re.split(r"^\$ ", body, flags=re.M)[1:]:
                hold_to(session, cli)
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", text):
        path = page.parent / (target or page.name)
        assert path.exists(), target
        headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
        ]


def hold_to(session, cli):
    command, _, shown = session.partition("\n")
    program, *arguments = shlex.split(command, comments=True)
    result = cli(*arguments)
    code = re.search(r"# exits (\d)", command)
    assert (program, result.code) == ("ruleproof", int(code[1]) if code else 0), result.out + result.err
    rest = result.out + result.err
    for part in (each.strip() for each in shown.split("...")):
        assert part in rest, result.out + result.err
        rest = rest.partition(part)[2] if part else rest


def test_the_blocks_of_the_docs_are_found():
    """If BLOCK stopped matching, every page would pass with nothing run."""
    languages = Counter()
    for page in PAGES:
        for language, _, _ in BLOCK.findall(page.read_text(encoding="utf-8")):
            languages[language] += 1

    assert languages["console"] > 30
    assert languages["yaml"] > 10
    assert languages["python"] > 0


def test_the_readme_links_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []
