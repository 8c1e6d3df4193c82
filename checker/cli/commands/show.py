"""The command `ruleproof show`, which describes one rule."""

from pathlib import Path

import click

from ...examples.overview import overview
from ...render.show.json import show_json
from ...render.show.text import show_text
from ...rulebook.rulebook import load
from .. import options
from ..exit_codes import ExitCode
from ..output import Destination

FORMATS = ("text", "json")


@click.command("show")
@options.rule
@options.common(FORMATS)
def command(rule: str, rules: tuple[Path, ...], format: str | None, output: Path | None) -> ExitCode:
    """Describe a rule, and suggest a command to try on it.

    The description lists the rule's versions, inputs, outputs, events, open questions (readings) and clauses.

    RULE is an id or a citation. RULE@DATE means the version in force on that day, and without a date the latest
    version is shown.

    \b
    Example:
      ruleproof show mkt-967NY-a@2014-11-03
    """
    destination = Destination(FORMATS, format, output)
    rulebook = load(*rules)
    rule_overview = overview(rulebook, rule)
    # The renderers get the `--rules` folders so that the suggested command can repeat them.
    destination.deliver(
        {
            "text": lambda: show_text(rule_overview, rules),
            "json": lambda: show_json(rule_overview, rules),
        }
    )
    return ExitCode.PASSED
