"""The command `ruleproof audit`, which checks logs of orders or trades against rules."""

import signal
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ...auditing.results import Audit, Preview
from ...render.audit.json import audit_json, audits_json, preview_json
from ...render.audit.text import audit_text, audits_text, preview_text
from ...render.audit.wording import audit_verdict, audits_verdict
from ...rulebook.rulebook import load
from ...support.diagnostics import error, warn
from ...support.files import expand_paths
from .. import options
from ..exit_codes import ExitCode, choose_exit_code
from ..output import Destination, make_template_renderers
from ..progress import progress_bars

FORMATS = ("text", "json", "html", "markdown")
_PREVIEW_FORMATS = ("text", "json")
_TEMPLATE_FORMATS = ("html", "markdown")


@click.command("audit")
@options.rule
@click.argument("logs", nargs=-1, required=True, type=options.PATH, metavar="LOG...")
@click.option(
    "--quotes",
    multiple=True,
    type=options.PATH,
    metavar="FILE",
    help="Look up the bid and offer for each row of the log in this file of quotes. May be repeated.",
)
@click.option(
    "--reference",
    multiple=True,
    type=options.PATH,
    metavar="FILE",
    help="Look up facts that the log lacks, such as the previous close, in this file. Rows are matched by "
    "instrument, and also by date or time if the file has one. May be repeated.",
)
@click.option(
    "--must-hold",
    multiple=True,
    metavar="OUTPUT",
    help='Count a row as a violation if the rule answers no for this yes/no output. Write "not OUTPUT", such '
    'as "not rejected", to count it if the rule answers yes. May be repeated.',
)
@click.option(
    "--where",
    metavar="CONDITION",
    help='Audit only the rows that meet this condition, such as "size >= 100".',
)
@click.option(
    "--by",
    multiple=True,
    metavar="COLUMNS",
    help="For a rule about many rows at once, such as a position limit, judge rows together if they are from "
    "the same day (see --per) and match in these columns. Separate the column names with commas.",
)
@click.option(
    "--per",
    type=click.Choice(["day", "week", "month"]),
    default="day",
    help="With --by, judge together the rows of one day, one week or one month. Default: day.",
)
@click.option(
    "--map",
    type=options.PATH,
    metavar="FILE",
    help="Use this YAML file to translate your log's column names and values into the rule's.",
)
@click.option(
    "--layout",
    multiple=True,
    metavar="NAME",
    help="Read the files in a layout that ruleproof knows, such as lobster or fix-fills. NAME may also be a "
    "YAML file that describes your own layout.",
)
@click.option(
    "--preview",
    is_flag=True,
    help="Show how the files would be read, with their first rows, and do not audit them.",
)
@click.option(
    "--tolerance",
    default="0",
    metavar="TIME",
    help="Allow the timestamp of an action or a quote to be early or late by this much, such as 50ms. "
    "Default: 0.",
)
@click.option(
    "--same-time-quotes/--no-same-time-quotes",
    default=None,
    help="Choose whether a quote applies to a row that has exactly the same timestamp. By default it does.",
)
@click.option(
    "--max-quote-age",
    metavar="TIME",
    help="Count a row as undecided if its quote is older than this, such as 5s.",
)
@click.option(
    "--violations",
    type=options.PATH,
    metavar="FILE",
    help="Write every violation to this .csv or .parquet file.",
)
@click.option(
    "--show",
    cls=options.NumberOption,
    type=click.IntRange(0, 10_000),
    default=5,
    metavar="N",
    help="Explain the first N rows for each clause that is violated, and for each reason that rows could not "
    "be judged. N may be 0 to 10000. Default: 5.",
)
@click.option(
    "--cluster",
    metavar="ADDRESS",
    help="Run the audit on the Dask cluster whose scheduler has this address. Write `local` to start a "
    "temporary cluster on this computer.",
)
@click.option(
    "--scratch",
    type=options.PATH,
    metavar="DIR",
    help="Keep temporary files in this folder. On a cluster, every worker must have access to it.",
)
@options.reading
@options.verbose("Show every step of the calculation, and explain undecided rows as fully as violations.")
@options.templates
@options.common(FORMATS)
def command(
    rule: str,
    logs: tuple[Path, ...],
    quotes: tuple[Path, ...],
    reference: tuple[Path, ...],
    by: tuple[str, ...],
    violations: Path | None,
    preview: bool,
    reading: tuple[str, ...],
    verbose: bool,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
    **other_request_fields: Any,  # These options go to `AuditRequest` as they are, under the same names.
) -> ExitCode:
    """Check logs of orders or trades against a rule.

    Each row is judged by the version of the rule that was in force at the time of the row. To judge every row
    by one version instead, write RULE@DATE. To audit several rules at once, separate them with commas.

    A LOG is a CSV, Parquet, JSON Lines, Excel (.xlsx), Databento (DBN) or FIX file, and may be compressed. It
    can also be a folder, a pattern such as "*.csv", or - for standard input. With a new kind of file, start
    with --preview to see how it is read.

    The exit code is 1 if there is a violation, and otherwise 3 if any row could not be judged.

    \b
    Examples:
      ruleproof audit mkt-967NY-b orders.csv --quotes quotes.csv --violations found.csv
      ruleproof audit mkt-967NY-b,arca-6.60-b orders.fix.gz --quotes quotes.dbn.zst --preview
      ruleproof audit finra-2360-b-5 positions.xlsx --by underlying,group
      ruleproof audit mkt-967NY-a@2014-12-17 "events-*.csv.gz" --tolerance 50ms -o audit.html
    """
    # These modules load Polars, which is too slow to import for `--help` or tab completion.
    from ...auditing.audit import audit_rules, preview_audit
    from ...auditing.request import AuditRequest, choose_rules, words

    _let_ctrl_c_interrupt_waits()
    _record_input_files([*logs, *quotes, *reference])
    if by and not words(by):  # `words` splits at commas and drops blanks, so this catches `--by ","`.
        raise error("usage", "--by needs the name of a column")
    destination = Destination(_PREVIEW_FORMATS if preview else FORMATS, format, output)
    if violations and output and violations.resolve() == output.resolve():
        raise error("usage", f"-o and --violations both name {output}", help="give each its own file")
    if templates and destination.format not in _TEMPLATE_FORMATS:
        warn(f"--templates has no effect: the {destination.format} format is not made from a template")

    rulebook = load(*rules)
    with progress_bars() as show_progress:
        request = AuditRequest(
            logs=logs,
            quotes=quotes,
            reference=reference,
            by=by,
            violations=violations,
            readings=options.parse_readings(reading),
            progress=show_progress,
            **other_request_fields,
        )
        chosen_rules = choose_rules(rulebook, rule, request)
        result: Preview | list[Audit]
        if preview:
            result = preview_audit(rulebook, chosen_rules, request)
        else:
            result = audit_rules(rulebook, chosen_rules, request)

    if isinstance(result, Preview):
        return _deliver_preview(result, destination)
    return _deliver_audits(result, destination, templates, verbose)


def _let_ctrl_c_interrupt_waits() -> None:
    """Make Ctrl-C stop the program even while it waits for input, such as a log from a pipe.

    Importing Polars changes a setting so that the system resumes such a wait after Ctrl-C. This function changes
    the setting back, so it must be called after that import.
    """
    if hasattr(signal, "siginterrupt"):  # Windows does not have it.
        signal.siginterrupt(signal.SIGINT, True)


def _record_input_files(paths: Sequence[Path]) -> None:
    """Record the files that these paths, folders and patterns stand for as inputs of the command.

    An output file that would overwrite one of them is then refused at the start, and not after a long audit.
    """
    from ...auditing.audit import STANDARD_INPUT

    file_paths = [path for path in paths if str(path) != STANDARD_INPUT]
    expand_paths(file_paths)  # It records each file that it finds, which is all that is needed here.


def _deliver_preview(preview: Preview, destination: Destination) -> ExitCode:
    """Show how the files would be read, and then raise the error that would stop a real audit, if there is one.

    The preview comes first because it usually helps the user to understand that error.
    """
    destination.deliver({"text": lambda: preview_text(preview), "json": lambda: preview_json(preview)})
    if preview.problem:
        raise preview.problem
    return ExitCode.PASSED


def _deliver_audits(
    audits: list[Audit], destination: Destination, templates: Path | None, verbose: bool
) -> ExitCode:
    """Deliver the results of an audit, one for each rule that was audited, and return the exit code.

    One audit is rendered by different templates and functions than a list of several. The exit code is 1 if any
    row is a violation, and otherwise 3 if any row could not be judged.
    """
    if len(audits) == 1:
        audit = audits[0]
        renderers = make_template_renderers("audit", audit, templates)
        renderers["text"] = lambda: audit_text(audit, verbose)
        renderers["json"] = lambda: audit_json(audit)
        verdict = audit_verdict(audit)
    else:
        renderers = make_template_renderers("audits", audits, templates)
        renderers["text"] = lambda: audits_text(audits, verbose)
        renderers["json"] = lambda: audits_json(audits)
        verdict = audits_verdict(audits)
    destination.deliver(renderers, verdict)

    has_violations = any(audit.violations > 0 for audit in audits)
    # If there are no violations, any row that does not conform is one that could not be judged.
    all_rows_conform = all(audit.ok for audit in audits)
    return choose_exit_code(has_failures=has_violations, has_undecided=not all_rows_conform)
