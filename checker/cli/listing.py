"""ruleproof list"""

from pathlib import Path

import click

from ..render import as_json, text_engine
from ..rulebook.rulebook import load
from . import options
from .output import Destination, Exit

FORMATS = ("text", "json")


@click.command("list")
@options.common(FORMATS)
def command(rules: tuple[Path, ...], format: str | None, output: Path | None) -> Exit:
    """List the rules and the dates of their versions.

    \b
    Example:
      ruleproof list --format json
    """
    destination = Destination(FORMATS, format, output)
    rulebook = load(*rules)
    destination.deliver(
        {"text": lambda: text_engine.listing(rulebook), "json": lambda: as_json.listing(rulebook)}
    )
    return Exit.HOLDS
