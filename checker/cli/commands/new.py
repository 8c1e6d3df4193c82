"""The command `ruleproof new`, which writes the starting files for a rule or an amendment."""

import datetime
import os
from collections.abc import Sequence
from pathlib import Path

import click

from ...language.values.literals import read_date
from ...language.yaml.rule_text import RULE_ID
from ...render.page import Page
from ...render.scaffolds import new_amendment_files, new_rule_files
from ...rulebook.files import is_bundled_file, rule_files
from ...rulebook.rulebook import load
from ...rulebook.versions import Version, text_of_version
from ...support.diagnostics import RuleproofError, error
from .. import options
from ..exit_codes import ExitCode
from ..new_files import create_files
from ..output import Destination

FORMATS = ("text", "json")


@click.command("new")
@click.argument("rule_id", metavar="ID")
@click.option(
    "--effective",
    metavar="DATE",
    help="Make the rule or amendment take effect on this day, such as 2027-01-04. Default: today.",
)
@options.common(FORMATS)
def command(
    rule_id: str, effective: str | None, rules: tuple[Path, ...], format: str | None, output: Path | None
) -> ExitCode:
    """Start a new rule, or an amendment to an existing one.

    If no rule has this ID, you get a small working rule with examples, ready to edit. If a rule has it, you get
    an amendment that contains the rule's current clauses as comments.

    The files go in a folder named ID, inside the first --rules folder or else inside the current folder. An
    amendment to one of your own rules goes beside that rule. No file is ever overwritten.

    \b
    Examples:
      ruleproof new venue-12.3 --rules my-rules
      ruleproof new mkt-967NY-b --effective 2027-01-04
    """
    destination = Destination(FORMATS, format, output)
    if not RULE_ID.fullmatch(rule_id):
        raise error(
            "usage", f"`{rule_id}` cannot be a rule's id", help="use letters, digits, dots and hyphens"
        )

    # The rule's own folder is searched too, so that running the command a second time starts an amendment.
    parent_folder = rules[0] if rules else Path()
    existing_files = []
    for path in (*rules, parent_folder / rule_id):
        existing_files.extend(_list_existing_rule_files(path))
    rulebook = load(*existing_files)
    requested_day = None if effective is None else read_date(effective)

    known_ids = {known_id.lower() for known_id in rulebook.rules}
    if rule_id.lower() in known_ids:
        latest_version = rulebook.version(rule_id)
        day = _choose_amendment_day(latest_version, requested_day)
        folder = _choose_amendment_folder(latest_version, parent_folder)
        text_by_file_name = new_amendment_files(latest_version, day)
    else:
        day = requested_day or datetime.date.today()
        folder = parent_folder / rule_id
        text_by_file_name = new_rule_files(rule_id, day)

    written_paths = create_files(folder, text_by_file_name)
    destination.deliver(
        {
            "text": lambda: _describe_next_steps(folder, written_paths),
            "json": lambda: {"files": [str(path) for path in written_paths]},
        }
    )
    return ExitCode.PASSED


def _list_existing_rule_files(path: Path) -> list[Path]:
    """Return the rule files at a path, or an empty list if it has none yet.

    Other commands refuse a folder that is missing or has no rules. For `new` that is normal, because the user
    may be starting their first rule.
    """
    if not os.path.isfile(path) and not os.path.isdir(path):
        return []
    try:
        return rule_files(path)
    except RuleproofError as problem:
        if problem.diagnostics[0].kind == "nothing-to-check":  # This is the error for a folder with no rules.
            return []
        raise


def _choose_amendment_day(latest_version: Version, requested_day: datetime.date | None) -> datetime.date:
    """Return an amendment's effective date, which must be later than the date of the rule's latest version.

    If the user requested a day, return it, or raise an error if it is too early. Otherwise return today. If today
    is too early, return the day after the latest version's effective date.
    """
    day = requested_day or datetime.date.today()
    latest_day = latest_version.effective
    if latest_day is None or day > latest_day:
        return day

    is_last_possible_day = latest_day == datetime.date.max  # Python has no date after December 31, 9999.
    if requested_day or is_last_possible_day:
        raise error(
            "usage",
            f"an amendment must take effect after {latest_day}, the date of the rule's latest version",
            help="give a later date with --effective",
        )
    return latest_day + datetime.timedelta(days=1)


def _choose_amendment_folder(latest_version: Version, parent_folder: Path) -> Path:
    """Return the folder in which to write an amendment.

    If the latest version is in one of the user's own files, the amendment goes in that file's folder. If it is
    bundled (it comes with ruleproof), its folder must not be changed, so the amendment goes in a folder named
    after the rule, inside `parent_folder`.
    """
    source_file = text_of_version(latest_version).part.mapping.source
    source_folder = Path(source_file.name).parent  # The `name` of a source is its whole path.
    if is_bundled_file(source_folder.resolve()):
        return parent_folder / latest_version.id
    return source_folder


def _describe_next_steps(folder: Path, written_paths: Sequence[Path]) -> Page:
    """List the files that were written, and tell the user how to check them after editing."""
    page = Page()
    for path in written_paths:
        page.line(f"Wrote {path}")

    # `check` would take a bare name such as `my-rule` for a rule's id, so the folder is written `./my-rule`.
    is_bare_name = len(folder.parts) == 1
    folder_argument = os.path.join(os.curdir, folder) if is_bare_name else str(folder)
    pronoun = "them" if len(written_paths) > 1 else "it"
    page.line(f"Next: edit {pronoun}, then run: ruleproof check {folder_argument}")
    return page
