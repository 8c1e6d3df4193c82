"""The report's first screen: the verdict, and what needs a person's attention."""

from collections.abc import Iterator
from typing import NamedTuple

from ..examples.results import Check
from ..proof.results import Finding
from ..report.results import Report
from . import words, words_proof
from .page import Page


class Item(NamedTuple):
    """`anchor` is the id of the place in the page that tells more."""

    about: str
    text: str
    anchor: str


class Attention(NamedTuple):
    title: str
    status: str
    meaning: str
    items: list[Item]


def verdict(report: Report) -> str:
    if not report.failed and not report.undecided:
        return "No example fails, and every finding is acknowledged"
    parts = [
        (report.check.failed, "example fails", "examples fail"),
        (report.lint.failed, "finding is not acknowledged", "findings are not acknowledged"),
        (report.undecided, "check is undecided", "checks are undecided"),
    ]
    return "; ".join(words.plural(*part) for part in parts if part[0])


def _figures(check: Check, *statuses: str) -> list[Item]:
    return [
        Item(f"{example.version}: {example.name}", words.mismatch(figure), f"example-{number}")
        for number, example in enumerate(check.examples)
        for figure in example.figures
        if figure.status in statuses
    ]


def _findings(findings: list[Finding]) -> list[Item]:
    """One item for each fault, however many versions and cases show it."""
    texts = (
        (each.rule, words_proof.finding_title(each) + ". " + (each.acknowledged or each.message))
        for each in findings
    )
    return [Item(rule, text, f"findings-{rule}") for rule, text in dict.fromkeys(texts)]


def attention(report: Report) -> Iterator[Attention]:
    check, findings = report.check, report.lint.findings
    yield Attention(
        "Failed or undecided figures",
        "failed",
        "The rule does not give what the example states.",
        _figures(check, "failed", "undecided"),
    )
    open_findings = _findings([each for each in findings if not each.acknowledged])
    open_findings += [
        Item(str(e.version), text, f"findings-{e.version.id}")
        for e in report.lint.versions
        for text in e.open
    ]
    yield Attention("Findings to answer", "failed", "Faults that no one has acknowledged.", open_findings)
    yield Attention(
        "Errata", "undecided", "Known mistakes in a filing's figures.", _figures(check, "erratum")
    )
    faults = _findings([each for each in findings if each.acknowledged and each.kind != "silent"])
    yield Attention("Gaps and faults in the text", "undecided", "Found by proof, and acknowledged.", faults)
    silences = dict.fromkeys((each.rule, each.message) for each in findings if each.kind == "silent")
    items = [Item(rule, text, f"findings-{rule}") for rule, text in silences]
    yield Attention("Cases that the filings leave open", "undecided", "The encoding gives no answer.", items)
    items = [
        Item(
            f"{each.version}, {each.reading.name}",
            f"{each.reading.question} Taken as {each.chosen}.",
            f"readings-{each.version.id}",
        )
        for each in check.readings
        if not each.settled
    ]
    yield Attention(
        "Readings that no filed example settles", "undecided", "The text can be read in two ways.", items
    )
    relied_on = {
        each: chapter.versions[0].id for chapter in report.chapters[::-1] for each in chapter.assumptions
    }
    items = sorted(
        Item(f"{each.rule}, {each.name}", each.reason, f"assumptions-{rule}")
        for each, rule in relied_on.items()
    )
    yield Attention("Assumptions", "undecided", "What the filings do not state.", items)
    items = [Item(str(each), "No example covers it.", f"rule-{each.id}") for each in check.unchecked]
    items += [
        Item(
            str(each.version),
            f"No example notices {words.plural(count, 'change')}.",
            f"coverage-{each.version.id}",
        )
        for each in report.coverage.versions
        if (count := each.count("missed") + each.count("undecided"))
    ]
    yield Attention("Thinly covered versions", "undecided", "A wrong encoding could pass.", items)


def summary(report: Report) -> Page:
    page = Page()
    for each in attention(report):
        page.heading(f"{each.title}: {len(each.items) or 'none'}")
        for item in each.items:
            page.paragraph(f"{item.about}: {item.text}", 2)
    page.heading(verdict(report) + ".")
    return page
