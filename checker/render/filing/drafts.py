"""Writes a skeleton example file for each passage of a filing that no example covers."""

import re

from ...filings.results import FilingHeader, Review, ReviewedFiling, WorkedExample
from ...language.values.display import format_value
from ...language.yaml_writer import format_entry
from .wording import example_location


def draft_files(review: Review) -> dict[str, str]:
    """Return the text of each skeleton, by its file name. A skeleton has a passage's figures, but none of its prose."""
    files = {}
    for filing_number, filing in enumerate(review.filings, 1):
        filing_name = _filing_name(filing, filing_number)
        for number, example in enumerate(filing.examples, 1):
            if not example.covered_by:
                lines = _skeleton_lines(filing, filing_name, example, number)
                files[f"{filing_name}-example-{number}.yaml"] = "\n".join(lines) + "\n"
    return files


def _filing_name(filing: ReviewedFiling, filing_number: int) -> str:
    """Return a name for a filing that is safe in a file name: its release, its file number or its document."""
    name = filing.header.release or filing.header.file
    if not name:
        document_name = filing.path.rpartition("/")[2]
        name = f"{document_name}-{filing_number}"
    return re.sub(r"[^\w-]", "_", name)


def _skeleton_lines(
    filing: ReviewedFiling, filing_name: str, example: WorkedExample, number: int
) -> list[str]:
    """Return the lines of the skeleton for one passage, which is the filing's example with this number."""
    if filing.rules:
        rule_line = format_entry(
            "rule", filing.rules[0], comment="the encoded rule that the filing cites most"
        )
    else:
        rule_line = format_entry("rule", comment="the rule's id")
    place = example_location(example) or f"example {number}"
    day = filing.header.date or "YYYY-MM-DD"
    figures = [format_value(figure.value) for figure in example.figures]
    return [
        "format: 1",
        "draft: yes  # Delete this line once the example is complete. Until then, `check` refuses the file.",
        rule_line,
        "origin: filed",
        *_source_lines(filing.header, place),
        f"# as_of: {day}  # a day on which the version that it illustrates is in force",
        "",
        "examples:",
        "  - " + format_entry("name", f"Example {number} of {filing_name}"),
        "    " + format_entry("figures", figures),
        "    inputs: {}  # the case, as name: value",
        "    expect: {}  # each result that the passage states",
    ]


def _source_lines(header: FilingHeader, place: str) -> list[str]:
    """Return the `source` section, with a blank for the release if nothing identifies the filing."""
    lines = ["source:"]
    if header.release:
        lines.append("  " + format_entry("release", header.release))
    if header.file:
        lines.append("  " + format_entry("file", header.file))
    lines.append("  " + format_entry("place", place))
    if not header.release and not header.file:
        lines.append("  release:  # such as 34-12345")
    return lines
