"""ruleproof check"""

from pathlib import Path

import click

from ..examples.check import check
from ..render import as_csv, as_json, text_check, words
from ..render.templates import render
from ..rulebook.rulebook import load
from . import options
from .output import Destination, Exit, Renderers

FORMATS = ("text", "json", "html", "markdown", "junit", "csv")


@click.command("check")
@options.targets
@options.reading
@options.verbose
@options.common(FORMATS)
def command(
    targets: tuple[str, ...],
    reading: tuple[str, ...],
    verbose: bool,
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
    renderers: Renderers = {
        "text": lambda: text_check.check(result, bool(targets) or verbose, verbose),
        "json": lambda: as_json.check(result),
        "html": lambda: render("check.html", check=result),
        "markdown": lambda: render("check.md", check=result),
        "junit": lambda: render("check.xml", check=result),
        "csv": lambda: as_csv.check(result),
    }
    destination.deliver(renderers, words.verdict(result))
    return Exit.of(result.failed, result.undecided)
