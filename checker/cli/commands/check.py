"""The command `ruleproof check`, which recomputes the worked examples of rules."""

from pathlib import Path

import click

from ...examples.check import check, check_previous_examples
from ...render.check.csv import check_csv
from ...render.check.json import check_json
from ...render.check.text import check_text
from ...render.check.wording import check_verdict
from ...rulebook.rulebook import load
from .. import options
from ..exit_codes import ExitCode, choose_exit_code
from ..output import Destination, make_template_renderers

FORMATS = ("text", "json", "html", "markdown", "junit", "csv")


@click.command("check")
@options.targets
@click.option(
    "--previous-examples",
    is_flag=True,
    help="Check each version against the examples of the version before it, to see which examples an "
    "amendment makes out of date.",
)
@options.reading
@options.verbose("Show every figure of every example, and how it was calculated.")
@options.templates
@options.common(FORMATS)
def command(
    targets: tuple[str, ...],
    previous_examples: bool,
    reading: tuple[str, ...],
    verbose: bool,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Check that rules give the figures in their worked examples.

    A figure is a value that an example expects, such as a price or a size. Each one is recomputed from the rule,
    and the two values are compared.

    A RULE is an id or a citation, and a PATH is a file or folder of your own rules or examples. If you name
    neither, every rule is checked. The result then has one line for each version, plus the details of any example
    that fails or is undecided.

    The exit code is 1 if an example fails, and otherwise 3 if the rule gives no answer for an example.

    \b
    Examples:
      ruleproof check -o report.html
      ruleproof check mkt-967NY-a --reading collar_basis=at_entry
    """
    destination = Destination(FORMATS, format, output)
    rulebook = load(*rules)
    readings = options.parse_readings(reading)
    if previous_examples:
        result = check_previous_examples(rulebook, *targets, readings=readings)
    else:
        result = check(rulebook, *targets, readings=readings)

    show_every_figure = bool(targets) or verbose
    renderers = make_template_renderers("check", result, templates)
    renderers["text"] = lambda: check_text(result, show_every_figure, verbose)
    renderers["json"] = lambda: check_json(result)
    renderers["csv"] = lambda: check_csv(result)
    destination.deliver(renderers, check_verdict(result))
    return choose_exit_code(has_failures=result.failed > 0, has_undecided=result.undecided > 0)
