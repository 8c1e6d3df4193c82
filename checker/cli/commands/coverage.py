"""The command `ruleproof coverage`, which measures how thoroughly a rule's examples test it."""

from pathlib import Path

import click

from ...coverage.coverage import coverage
from ...examples.results import ORIGINS
from ...render.coverage.json import coverage_json
from ...render.coverage.text import coverage_text
from ...render.coverage.wording import coverage_verdict
from ...render.example_files import coverage_examples
from ...rulebook.rulebook import load
from .. import options
from ..exit_codes import ExitCode, choose_exit_code
from ..new_files import check_can_create, save_examples
from ..output import Destination, make_template_renderers
from ..progress import progress_spinner

FORMATS = ("text", "json", "html", "markdown")


@click.command("coverage")
@options.targets
@click.option(
    "--origin",
    "origins",
    multiple=True,
    metavar="ORIGIN",
    help=f"Count a planted error as caught only if an example of this origin catches it: "
    f"{', '.join(ORIGINS)}. The filed examples are the "
    "exchange's own. May be repeated.",
)
@click.option(
    "--suggest", is_flag=True, help="Suggest new examples that would catch the errors that were missed."
)
@options.search_limits
@options.save
@options.templates
@options.common(FORMATS)
def command(
    targets: tuple[str, ...],
    origins: tuple[str, ...],
    suggest: bool,
    events: int | None,
    list_length: int,
    time_limit: float,
    save: Path | None,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Show how thoroughly a rule's examples test it.

    This command plants small errors in a copy of the rule, one at a time, to see whether any example catches
    them. It moves each number in the rule up and down by the smallest amount (such as one cent), changes each
    comparison (such as < to <=), and leaves out each clause. The time limit applies to each planted error.

    A RULE is an id or a citation, and a PATH is a file or folder of your own rules or examples. If you name
    neither, every rule is measured.

    The exit code is 1 if the examples miss an error or an example does not pass, and otherwise 3 if ruleproof
    could not tell whether an uncaught error changes any of the rule's answers.

    \b
    Example:
      ruleproof coverage mkt-967NY-b --origin filed --suggest
    """
    destination = Destination(FORMATS, format, output)
    if save:
        check_can_create(save)

    with progress_spinner() as show_progress:
        result = coverage(
            load(*rules),
            *targets,
            origins=origins or ORIGINS,
            suggest=suggest or save is not None,  # The suggested examples are what `--save` writes.
            events=events,
            list_length=list_length,
            time_limit=time_limit,
            progress=show_progress,
        )

    renderers = make_template_renderers("coverage", result, templates)
    renderers["text"] = lambda: coverage_text(result)
    renderers["json"] = lambda: coverage_json(result)
    destination.deliver(renderers, coverage_verdict(result))
    if save:
        save_examples(save, coverage_examples(result))

    has_missed_errors = result.missed > 0
    has_failing_examples = result.failing > 0
    return choose_exit_code(
        has_failures=has_missed_errors or has_failing_examples, has_undecided=result.undecided > 0
    )
