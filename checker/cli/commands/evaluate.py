"""The command `ruleproof eval`, which applies a rule to a single case."""

from collections.abc import Iterable
from pathlib import Path

import click

from ...engine.decisions import evaluate
from ...engine.input_files import read_input_file
from ...language.values.parsing import Unquoted
from ...render.cases.json import decision_json
from ...render.cases.text import decision_text
from ...rulebook.rulebook import load, resolve_version, warning_for_other_version
from ...rulebook.versions import Version, typed_rule
from ...support.diagnostics import warn
from .. import options
from ..exit_codes import ExitCode
from ..output import Destination

FORMATS = ("text", "json")


@click.command("eval")
@options.rule
@click.argument("assignments", nargs=-1, metavar="[NAME=VALUE]...")
@click.option(
    "--input",
    "input_file",
    type=options.PATH,
    metavar="FILE",
    help="Read inputs from this JSON or YAML file. If the rule takes a list, such as positions, this may be a "
    "CSV file with one item per row.",
)
@options.reading
@options.verbose()
@options.common(FORMATS)
def command(
    rule: str,
    assignments: tuple[str, ...],
    input_file: Path | None,
    reading: tuple[str, ...],
    verbose: bool,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Apply a rule to one case, and explain the answer.

    RULE is an id or a citation. RULE@DATE means the version in force on that day, and without a date the latest
    version is used.

    Give each input as NAME=VALUE. To see which inputs a rule takes, run `ruleproof show RULE`. Write prices
    without a dollar sign, because your shell would read $1 as a variable.

    The exit code is 3 if the rule gives no answer for the case.

    \b
    Example:
      ruleproof eval mkt-967NY-a side=sell order_type=market nbb=1.45 nbo=2.10
    """
    destination = Destination(FORMATS, format, output)
    rulebook = load(*rules)
    version = resolve_version(rulebook, rule)
    inputs = _gather_inputs(version, assignments, input_file)
    decision = evaluate(version, inputs, readings=options.parse_readings(reading))

    # Without a date the user got the latest version, which may be the wrong one for a case from years ago.
    if "@" not in rule:
        wrong_version_warning = warning_for_other_version(rulebook, version, decision.inputs)
        if wrong_version_warning:
            warn(wrong_version_warning)

    destination.deliver(
        {
            "text": lambda: decision_text(decision, version, verbose),
            "json": lambda: decision_json(decision),
        }
    )
    return ExitCode.UNDECIDED if decision.undecided else ExitCode.PASSED


def _gather_inputs(
    version: Version, assignments: Iterable[str], input_file: Path | None
) -> dict[str, object]:
    """Combine the inputs in the `--input` file with the NAME=VALUE arguments, which take precedence."""
    command_line_values = options.parse_assignments(assignments, "input")
    inputs: dict[str, object] = {}
    if input_file:
        inputs.update(read_input_file(typed_rule(version), input_file))
    for name, value in command_line_values.items():
        # For optional text, a plain "none" would be read as that word. `Unquoted` makes it mean "no value".
        inputs[name] = Unquoted(value)
    return inputs
