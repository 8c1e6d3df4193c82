"""The command `ruleproof lint`, which searches rules for gaps, conflicts and other faults."""

from pathlib import Path

import click

from ...proof.lint.lint import lint
from ...render.example_files import lint_examples
from ...render.lint.json import lint_json
from ...render.lint.text import lint_text
from ...render.lint.wording import lint_verdict
from ...rulebook.rulebook import load
from .. import options
from ..exit_codes import ExitCode, choose_exit_code
from ..new_files import check_can_create, save_examples
from ..output import Destination, make_template_renderers
from ..progress import progress_spinner

FORMATS = ("text", "json", "html", "markdown", "junit")


@click.command("lint")
@options.targets
@options.search_limits
@options.save
@options.templates
@options.common(FORMATS)
def command(
    targets: tuple[str, ...],
    events: int | None,
    list_length: int,
    time_limit: float,
    save: Path | None,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Search a rule for gaps, conflicts and other faults.

    This command looks for cases in which the rule gives no answer or two different answers, for parts of the
    rule that can never apply, and for cases that break one of the properties stated in the rule's file, such
    as "the fee is never negative". The time limit applies to each version.

    A RULE is an id or a citation, and a PATH is a file or folder of your own rules. If you name neither, every
    rule is searched.

    The exit code is 1 if a fault is found, and otherwise 3 if a search ended without an answer. A fault that the
    rule's file acknowledges as known is still shown, but does not affect the exit code.

    \b
    Example:
      ruleproof lint arca-6.37-b-1
    """
    destination = Destination(FORMATS, format, output)
    if save:
        check_can_create(save)

    with progress_spinner() as show_progress:
        result = lint(
            load(*rules),
            *targets,
            events=events,
            list_length=list_length,
            time_limit=time_limit,
            progress=show_progress,
        )

    renderers = make_template_renderers("lint", result, templates)
    renderers["text"] = lambda: lint_text(result)
    renderers["json"] = lambda: lint_json(result)
    destination.deliver(renderers, lint_verdict(result))
    if save:
        save_examples(save, lint_examples(result))
    return choose_exit_code(has_failures=result.failed > 0, has_undecided=result.undecided > 0)
