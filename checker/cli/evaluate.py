"""ruleproof eval"""

from pathlib import Path
from typing import Annotated

import typer

from ..engine.decisions import evaluate
from ..engine.input_files import read_input_file
from ..render import as_json, text_engine
from ..rulebook.rulebook import load
from ..rulebook.versions import typed
from . import options
from .output import Destination, Exit

FORMATS = ("text", "json")


def command(
    rule: options.Rule,
    values: Annotated[list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", help="The inputs.")] = None,
    input: Annotated[
        Path | None, typer.Option("--input", metavar="FILE", help="Inputs as JSON or YAML, or a list as CSV.")
    ] = None,
    reading: options.Readings = None,
    rules: options.Rules = None,
    format: Annotated[str | None, options.format_option(*FORMATS)] = None,
    output: options.Output = None,
    verbose: options.Verbose = False,
) -> Exit:
    """Decide one case, and explain how.

    Example: ruleproof eval mkt-967NY-a side=sell order_type=market nbb=1.45 nbo=2.10
    """
    destination = Destination(FORMATS, format, output)
    version = load(*rules or ()).version(rule)
    inputs = {
        **(read_input_file(typed(version), input) if input else {}),
        **options.pairs(values, "an input"),
    }
    result = evaluate(version, inputs, readings=options.pairs(reading, "a reading"))
    destination.deliver(
        {
            "text": lambda: text_engine.decision(result, version, verbose),
            "json": lambda: as_json.decision(result),
        }
    )
    return Exit.of(False, result.undecided)
