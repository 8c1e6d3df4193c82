"""The command `ruleproof list`, which lists the rules that are available."""

from pathlib import Path

import click

from ...render.listing.json import listing_json
from ...render.listing.text import listing_text
from ...rulebook.rulebook import load
from .. import options
from ..exit_codes import ExitCode
from ..output import Destination

FORMATS = ("text", "json")


@click.command("list")
@options.common(FORMATS)
def command(rules: tuple[Path, ...], format: str | None, output: Path | None) -> ExitCode:
    """List the rules and the dates of their versions.

    The first column is the rule's id, which you can use as the RULE of any other command.

    \b
    Example:
      ruleproof list --format json
    """
    destination = Destination(FORMATS, format, output)
    rulebook = load(*rules)
    destination.deliver({"text": lambda: listing_text(rulebook), "json": lambda: listing_json(rulebook)})
    return ExitCode.PASSED
