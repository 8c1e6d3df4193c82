"""The command `ruleproof report`, which writes the compliance report."""

from pathlib import Path

import click

from ...render.report.json import report_json
from ...render.report.text import report_text
from ...render.report.wording import report_verdict
from ...render.templates import render_template
from ...report.gather import gather_report
from ...report.provenance import get_report_time, record_provenance
from ...report.request import ReportRequest
from ...support.files import files_read
from .. import options
from ..exit_codes import ExitCode, choose_exit_code
from ..output import Destination, Renderer
from ..progress import progress_spinner

FORMATS = ("html", "json", "text")


@click.command("report")
@options.targets
@click.option(
    "--text",
    "official_texts",
    multiple=True,
    metavar="RULE=FILE",
    help="Show the official wording in FILE beside the clauses of RULE. May be repeated.",
)
@options.search_limits
@options.templates
@options.common(FORMATS)
@click.pass_obj
def command(
    command_line: list[str],
    targets: tuple[str, ...],
    official_texts: tuple[str, ...],
    events: int | None,
    list_length: int,
    time_limit: float,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Write a compliance report, as a single web page.

    The report combines the results of `check`, `lint` and `coverage`. It also shows what each amendment
    changed, and how each rule differs from its counterpart at another venue.

    A RULE is an id or a citation, and a PATH is a file or folder of your own rules or examples. If you name
    neither, the report covers every rule.

    The exit code is 1 if an example fails, if `lint` finds a fault that the rule's file does not acknowledge as
    known, or if a --text file fails the checks of `ruleproof text --rule`. Otherwise it is 3 if an example or a
    `lint` search is undecided. Differences between rules and weak coverage do not affect it.

    \b
    Example:
      ruleproof report -o report.html
    """
    destination = Destination(FORMATS, format, output)
    report_time = get_report_time()
    request = ReportRequest(
        rule_folders=rules,
        targets=targets,
        events=events,
        list_length=list_length,
        time_limit=time_limit,
        official_texts=official_texts,
    )
    with progress_spinner() as show_progress:
        report = gather_report(request, show_progress)

    # The report lists the files that it was made from. `files_read` lacks the user's templates, because they are
    # read only when the report is rendered.
    input_files = files_read() + _list_template_files(templates)
    provenance = record_provenance(command_line, report_time, input_files)

    renderers: dict[str, Renderer] = {
        "html": lambda: render_template("report.html", templates, report=report, provenance=provenance),
        "json": lambda: report_json(report, provenance),
        "text": lambda: report_text(report),
    }
    destination.deliver(renderers, report_verdict(report))
    return choose_exit_code(has_failures=report.failed > 0, has_undecided=report.undecided > 0)


def _list_template_files(folder: Path | None) -> list[Path]:
    """Return the files in the user's `--templates` folder, or an empty list if no folder was given."""
    if folder is None:
        return []
    return sorted(path for path in folder.glob("*") if path.is_file())
