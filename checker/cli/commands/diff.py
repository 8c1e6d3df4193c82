"""The command `ruleproof diff`, which compares two or more rules, or versions of one rule."""

from collections.abc import Mapping
from pathlib import Path

import click

from ...examples.check import readings_by_version
from ...proof.diff.comparison import compare
from ...proof.diff.diff import SearchOptions, diff
from ...proof.results import Comparison, Diff
from ...render.comparison.json import comparison_json
from ...render.comparison.text import comparison_text
from ...render.comparison.wording import comparison_verdict
from ...render.diff.json import diff_json
from ...render.diff.text import diff_text
from ...render.diff.wording import diff_verdict
from ...render.example_files import diff_examples
from ...rulebook.rulebook import load, resolve_version
from ...rulebook.versions import Version
from ...support.diagnostics import error
from .. import options
from ..exit_codes import ExitCode, choose_exit_code
from ..new_files import check_can_create, save_examples
from ..output import Destination, make_template_renderers
from ..progress import progress_spinner

FORMATS = ("text", "json", "html", "markdown")


@click.command("diff")
@click.argument("left", metavar="RULE", shell_complete=options.complete_rule_id)
@click.argument("right", metavar="[RULE]", required=False, shell_complete=options.complete_rule_id)
@click.argument("others", metavar="[RULE]...", nargs=-1, shell_complete=options.complete_rule_id)
@click.option(
    "--same",
    multiple=True,
    metavar="LEFT=RIGHT",
    help="Treat a name in the first rule and a name in the other as the same thing, such as ask=nbo. "
    "May be repeated.",
)
@options.reading
@click.option(
    "--left-reading", multiple=True, metavar="NAME=VALUE", help="Like --reading, but for the first rule only."
)
@click.option(
    "--right-reading",
    multiple=True,
    metavar="NAME=VALUE",
    help="Like --reading, but for the second rule only.",
)
@options.search_limits
@options.save
@options.templates
@options.common(FORMATS)
def command(
    left: str,
    right: str | None,
    others: tuple[str, ...],
    same: tuple[str, ...],
    reading: tuple[str, ...],
    left_reading: tuple[str, ...],
    right_reading: tuple[str, ...],
    events: int | None,
    list_length: int,
    time_limit: float,
    save: Path | None,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Prove that two rules are equivalent, or show how they differ.

    You can compare two venues' rules, or two versions of one rule. A RULE is an id or a citation. RULE@DATE
    means the version in force on that day, and without a date the latest version is used. Each difference
    comes with a case that shows it.

    Name three or more rules to compare them all in one table. Name just one, with --reading, to see what
    changes when a question that its text leaves open gets your answer instead of the default one.

    The exit code is 1 if the rules differ, and 3 if ruleproof could not tell whether they do.

    \b
    Examples:
      ruleproof diff mkt-925NY-b-4 arca-6.37-b-1@2014-01-02
      ruleproof diff mkt-967NY-a@2014-12-16 mkt-967NY-a@2014-12-17
      ruleproof diff mkt-967NY-a --reading sweep_edge=exclusive
    """
    from ...proof.pairing.pairs import read_pair

    destination = Destination(FORMATS, format, output)
    if save:
        check_can_create(save)

    rulebook = load(*rules)
    left_version = resolve_version(rulebook, left)
    right_version = resolve_version(rulebook, right) if right else left_version
    if not (right or reading or left_reading or right_reading):
        raise error(
            "usage",
            f"there is nothing to compare `{left}` with",
            help="name a second rule, or add --reading to compare two readings of this one",
        )
    requested_readings = options.parse_readings(reading)
    other_versions = [resolve_version(rulebook, name) for name in others]
    versions = [left_version, right_version, *other_versions]
    same_names = [read_pair(argument) for argument in same]
    readings_for_version = _assign_readings(versions, requested_readings)

    if other_versions:
        if left_reading or right_reading or save:
            raise error("usage", "--left-reading, --right-reading and --save work only with one or two rules")
        readings_in_order = [readings_for_version[version] for version in versions]
        with progress_spinner() as show_progress:
            search_options = SearchOptions(events, list_length, time_limit, show_progress)
            comparison = compare(versions, readings_in_order, same_names, search_options)
        return _deliver_comparison(comparison, destination, templates)

    left_readings = options.parse_readings(left_reading)
    right_readings = options.parse_readings(right_reading)
    # `--reading` normally applies to both sides, and `--left-reading` and `--right-reading` override it. But when a
    # version is compared with itself, the same answers on both sides would show no difference. So if there is no
    # `--right-reading` to tell the sides apart, `--reading` applies only to the right side.
    reading_applies_to_left = left_version is not right_version or len(right_readings) > 0
    if reading_applies_to_left:
        left_readings = readings_for_version[left_version] | left_readings
    right_readings = readings_for_version[right_version] | right_readings

    with progress_spinner() as show_progress:
        result = diff(
            left_version,
            right_version,
            left_readings=left_readings,
            right_readings=right_readings,
            same=same_names,
            events=events,
            list_length=list_length,
            time_limit=time_limit,
            progress=show_progress,
        )
    return _deliver_diff(result, destination, templates, save)


def _assign_readings(
    versions: list[Version], requested_readings: Mapping[str, str]
) -> dict[Version, dict[str, str]]:
    """Return the user's `--reading` answers for each version, keeping only the questions that the version has.

    A reading is a question that a rule's text leaves open. Raise an error if no version has one that the user named.

    `readings_by_version` also fills in the default answer to each question that the user did not answer. Those
    are dropped here, so that the comparison is free to try every answer to them.
    """
    readings_for_version = {}
    for version, all_readings in readings_by_version(versions, requested_readings).items():
        applicable_names = [name for name in requested_readings if name in all_readings]
        readings_for_version[version] = {name: all_readings[name] for name in applicable_names}
    return readings_for_version


def _deliver_diff(
    result: Diff, destination: Destination, templates: Path | None, save: Path | None
) -> ExitCode:
    """Deliver a comparison of two versions, save its cases if `--save` was given, and return the exit code."""
    renderers = make_template_renderers("diff", result, templates)
    renderers["text"] = lambda: diff_text(result)
    renderers["json"] = lambda: diff_json(result)
    destination.deliver(renderers, diff_verdict(result))
    if save:
        save_examples(save, diff_examples(result))
    return choose_exit_code(
        has_failures=result.verdict == "different", has_undecided=result.verdict == "undecided"
    )


def _deliver_comparison(comparison: Comparison, destination: Destination, templates: Path | None) -> ExitCode:
    """Deliver the table that compares three or more versions, and return the exit code."""
    renderers = make_template_renderers("comparison", comparison, templates)
    renderers["text"] = lambda: comparison_text(comparison)
    renderers["json"] = lambda: comparison_json(comparison)
    destination.deliver(renderers, comparison_verdict(comparison))
    return choose_exit_code(
        has_failures=comparison.verdict == "different", has_undecided=comparison.verdict == "undecided"
    )
