"""ruleproof list"""

from typing import Annotated

from ..render import as_json, text_engine
from ..rulebook.rulebook import load
from . import options
from .output import Destination, Exit

FORMATS = ("text", "json")


def command(
    rules: options.Rules = None,
    format: Annotated[str | None, options.format_option(*FORMATS)] = None,
    output: options.Output = None,
) -> Exit:
    """List the rules and the dates of their versions.

    Example: ruleproof list --rules my-rules
    """
    destination = Destination(FORMATS, format, output)
    rulebook = load(*rules or ())
    destination.deliver(
        {"text": lambda: text_engine.listing(rulebook), "json": lambda: as_json.listing(rulebook)}
    )
    return Exit.HOLDS
