"""ruleproof check"""

from typing import Annotated

from ..examples.check import check
from ..render import as_csv, as_json, text_check, words
from ..render.templates import render
from ..rulebook.rulebook import load
from . import options
from .output import Destination, Exit

FORMATS = ("text", "json", "html", "markdown", "junit", "csv")


def command(
    targets: options.Targets = None,
    reading: options.Readings = None,
    rules: options.Rules = None,
    format: Annotated[str | None, options.format_option(*FORMATS)] = None,
    output: options.Output = None,
    verbose: options.Verbose = False,
) -> Exit:
    """Recompute every figure of the worked examples from the rule.

    Example: ruleproof check mkt-967NY-a -o report.html
    """
    destination = Destination(FORMATS, format, output)
    result = check(load(*rules or ()), *targets or (), readings=options.pairs(reading, "a reading"))
    renderers = {
        "text": lambda: text_check.check(result, bool(targets) or verbose, verbose),
        "json": lambda: as_json.check(result),
        "html": lambda: render("check.html", check=result),
        "markdown": lambda: render("check.md", check=result),
        "junit": lambda: render("check.xml", check=result),
        "csv": lambda: as_csv.check(result),
    }
    destination.deliver(renderers, words.verdict(result))
    return Exit.of(result.failed, result.undecided)
