"""ruleproof run"""

from pathlib import Path
from typing import Annotated

import typer

from ..engine.timelines import run
from ..render import as_json, text_engine
from ..rulebook.rulebook import load
from . import options
from .output import Destination, Exit

FORMATS = ("text", "json")


def command(
    rule: options.Rule,
    events: Annotated[
        Path, typer.Argument(metavar="EVENTS", help="A file of events: JSON Lines, YAML or CSV.")
    ],
    reading: options.Readings = None,
    rules: options.Rules = None,
    format: Annotated[str | None, options.format_option(*FORMATS)] = None,
    output: options.Output = None,
    verbose: options.Verbose = False,
) -> Exit:
    """Play events through a rule's timeline, and explain each action.

    Example: ruleproof run mkt-967NY-a@2014-11-03 events.jsonl
    """
    destination = Destination(FORMATS, format, output)
    version = load(*rules or ()).version(rule)
    result = run(version, events, readings=options.pairs(reading, "a reading"))
    destination.deliver(
        {"text": lambda: text_engine.run(result, version, verbose), "json": lambda: as_json.run(result)}
    )
    return Exit.of(False, result.undecided)
