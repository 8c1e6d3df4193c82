"""The command `ruleproof run`, which plays a sequence of events through a rule."""

from pathlib import Path

import click

from ...engine.timelines import run
from ...render.cases.json import run_json
from ...render.cases.text import run_text
from ...rulebook.rulebook import load, resolve_version
from .. import options
from ..exit_codes import ExitCode
from ..output import Destination

FORMATS = ("text", "json")


@click.command("run")
@options.rule
@click.argument("events", type=options.PATH)
@options.reading
@options.verbose()
@options.common(FORMATS)
def command(
    rule: str,
    events: Path,
    reading: tuple[str, ...],
    verbose: bool,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Play events through a rule, and explain each action it takes.

    Use this command for a rule that unfolds over time, such as one that holds an order and then reprices it.
    RULE is an id or a citation. RULE@DATE means the version in force on that day, and without a date the latest
    version is used.

    EVENTS is a JSON Lines, JSON, YAML or CSV file of events, such as orders and quotes, in order of time. To see
    which events a rule takes, run `ruleproof show RULE`.

    The exit code is 3 if the events reach a point at which the rule gives no answer.

    \b
    Example:
      ruleproof run mkt-967NY-a@2014-11-03 events.jsonl
    """
    destination = Destination(FORMATS, format, output)
    rulebook = load(*rules)
    version = resolve_version(rulebook, rule)
    result = run(version, events, readings=options.parse_readings(reading))
    destination.deliver(
        {
            "text": lambda: run_text(result, version, verbose),
            "json": lambda: run_json(result),
        }
    )
    return ExitCode.UNDECIDED if result.undecided else ExitCode.PASSED
