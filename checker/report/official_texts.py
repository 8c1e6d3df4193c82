"""Reads the official wording of rules, which a report can show beside the encoded clauses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from ..rulebook.rulebook import resolve_version
from ..rulebook.selection import Selection
from ..rulebook.versions import Version
from ..support.diagnostics import error
from ..text.results import TextReview
from ..text.review import TextFile, read_text, review_texts


def read_official_texts(selection: Selection, arguments: Sequence[str]) -> dict[Version, TextFile]:
    """Read the file in each `--text RULE=FILE` argument, and return the texts by the version they belong to.

    If the report covers only one rule, an argument may be just FILE. It then belongs to the latest version.
    Raise an error if two arguments give a file for the same version.
    """
    text_by_version: dict[Version, TextFile] = {}
    for argument in arguments:
        rule_name, path = _split_text_argument(argument)
        if rule_name:
            version = _find_named_version(selection, rule_name)
        else:
            _check_report_has_one_rule(selection, argument)
            version = selection.versions[-1]

        if version in text_by_version:
            raise error(
                "usage",
                f"--text gives two files for {version}",
                help="add a date to say which version each file belongs to: --text RULE@DATE=FILE",
            )
        text_by_version[version] = read_text(path)
    return text_by_version


def _split_text_argument(argument: str) -> tuple[str, Path]:
    """Split RULE=FILE into the rule's name and the file's path. The name is empty if there is only a FILE."""
    # The name of an existing file is never split, even if it contains an equals sign.
    if Path(argument).is_file() or "=" not in argument:
        return "", Path(argument)
    rule_name, _, file_name = argument.partition("=")
    return rule_name, Path(file_name)


def _find_named_version(selection: Selection, rule_name: str) -> Version:
    """Return the version that RULE names in `--text RULE=FILE`. Raise an error if the report leaves it out."""
    version = resolve_version(selection.rulebook, rule_name)
    if version not in selection.versions:
        raise error(
            "usage",
            f"--text gives a file for {version}, which is not in this report",
            help="add it to the rules that you name after `ruleproof report`",
        )
    return version


def _check_report_has_one_rule(selection: Selection, argument: str) -> None:
    """Raise an error if the report covers several rules, since a `--text` of just FILE could be for any of them."""
    rule_ids = {version.id for version in selection.versions}
    if len(rule_ids) > 1:
        raise error(
            "usage",
            f"the report covers several rules, and `{argument}` does not say which one it belongs to",
            help="write --text RULE=FILE",
        )


def review_official_texts(
    versions: Sequence[Version], text_by_version: Mapping[Version, TextFile]
) -> tuple[TextReview, ...]:
    """Check each version against its official text, matching the text's paragraphs to the version's clauses."""
    reviews = []
    for version in versions:
        # A redline (a file with insertions and deletions marked) also holds the old wording, in `before`. That is
        # dropped here, because `review_texts` would count each marked change as a problem.
        final_wording = replace(text_by_version[version], before=None)
        reviews.append(review_texts([final_wording], version))
    return tuple(reviews)


def redline_official_texts(
    versions: Sequence[Version], text_by_version: Mapping[Version, TextFile]
) -> tuple[TextReview, ...]:
    """Compare the official text of each version with the text of the version before it, to show what changed.

    `versions` are one rule's versions that have a text, oldest first. The oldest has no earlier text to be compared
    with. But if its file is a redline, which marks insertions and deletions, those marked changes come first.
    """
    if not versions:
        return ()

    redlines = []
    oldest_text = text_by_version[versions[0]]
    if oldest_text.before:  # Only a redline has the wording from before its changes.
        redlines.append(review_texts([oldest_text], versions[0]))
    for older, newer in pairwise(versions):
        redlines.append(review_texts([text_by_version[older], text_by_version[newer]], newer))
    return tuple(redlines)
