"""ruleproof check"""

from pathlib import Path

import click

from ..examples.check import check
from ..render import as_csv, as_json, text_check, words
from ..rulebook.rulebook import load
from . import options
from .output import Destination, Exit, with_templates

FORMATS = ("text", "json", "html", "markdown", "junit", "csv")


@click.command("check")
@options.targets
@options.reading
@options.verbose
@options.templates
@options.common(FORMATS)
def command(
    targets: tuple[str, ...],
    reading: tuple[str, ...],
    verbose: bool,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> Exit:
    """Recompute every figure of the worked examples from the rule.

    With no RULE or PATH, every rule is checked, and derived examples that pass are only counted.

    \b
    Examples:
      ruleproof check -o report.html
      ruleproof check mkt-967NY-a --reading collar_basis=at_entry
    """
    destination = Destination(FORMATS, format, output)
    result = check(load(*rules), *targets, readings=options.pairs(reading, "a reading"))
    renderers = with_templates(
        "check",
        templates,
        result,
        text=lambda: text_check.check(result, bool(targets) or verbose, verbose),
        json=lambda: as_json.check(result),
        csv=lambda: as_csv.check(result),
    )
    destination.deliver(renderers, words.verdict(result))
    return Exit.of(result.failed, result.undecided)
