"""Adds the files and folders that are given as a command's arguments to a rulebook.

Two things set such a path apart from a folder given with `--rules`:

- A single file brings along the related files beside it, so `ruleproof check my-rule.yaml` finds its examples.
- A rule with the id of any bundled rule is taken to be an edited copy, and is used instead of the bundled one.
"""

import re
from pathlib import Path

from ..support.diagnostics import Problems, RuleproofError, warn
from ..support.files import read_source
from ..support.suggestions import closest
from .amendments import document_text
from .files import LoadedFiles, yaml_files_directly_in
from .rulebook import Rulebook, files_of

# This matches a `rule:` line, even a mistyped one such as `rul:`. The group is the rest of the line, together with
# any list items on the lines below it.
_RULE_LINE = re.compile(r"^\W*rul\w*\W*?:(.*(?:\n\s+- .*)*)", re.MULTILINE)
_RULE_ID = re.compile(r"[\w.()-]+")
_CALENDAR_LINE = re.compile(r"^calendar\s*:", re.MULTILINE)


def extend_rulebook(
    rulebook: Rulebook, paths: list[Path], path_files: LoadedFiles, problems: Problems
) -> Rulebook:
    """Return a new rulebook that also has the files at these paths, and the related files beside them.

    `path_files` has the files at `paths`, already parsed, and `problems` has the errors from parsing them. Those
    errors are raised together with any new ones. If one of the rules has the id of a bundled rule, it replaces that
    rule, with a warning.
    """
    loaded = files_of(rulebook)
    added = _with_neighbors(path_files, paths, rulebook, problems)

    # If a new file starts a rule that has a bundled rule's id, it is an edited copy and replaces the bundled rule.
    # The bundled examples still run on the copy, unless it comes with examples of its own.
    copied_ids = {rule_id for path, rule_id in added.first_version_ids().items() if path not in loaded.rules}
    kept = loaded.without_bundled(rules_for=copied_ids, examples_for=copied_ids & added.example_rule_ids())
    replaced = _files_left_out(loaded, kept)
    if replaced.rules:
        replaced_ids = sorted({document_text(document).id for document in replaced.rules.values()})
        warn(f"the copy at the given path is used instead of the bundled {', '.join(replaced_ids)}")

    combined = LoadedFiles(
        rules=kept.rules | added.rules,
        examples=kept.examples | added.examples,
        calendars=kept.calendars | added.calendars,
        replaced=replaced,
    )
    return Rulebook(combined, problems)


def _files_left_out(all_files: LoadedFiles, kept: LoadedFiles) -> LoadedFiles:
    """Return the rule files and example files that are in `all_files` but not in `kept`."""
    rules = {path: document for path, document in all_files.rules.items() if path not in kept.rules}
    examples = {path: root for path, root in all_files.examples.items() if path not in kept.examples}
    return LoadedFiles(rules=rules, examples=examples)


def _with_neighbors(
    path_files: LoadedFiles, paths: list[Path], rulebook: Rulebook, problems: Problems
) -> LoadedFiles:
    """Return the files that were given as arguments, plus the related files in the same folders.

    A related file is a calendar, or a file for one of the same rules. We look for those only beside an argument that
    is a file, because a folder has been loaded in full already.
    """
    files = LoadedFiles(
        rules=dict(path_files.rules), examples=dict(path_files.examples), calendars=dict(path_files.calendars)
    )
    wanted_ids = path_files.rule_ids() | path_files.example_rule_ids()
    loaded_ids = {rule_id.lower() for rule_id in rulebook.rules}
    # `dict.fromkeys` drops repeats and keeps the order.
    folders = dict.fromkeys(path.parent for path in paths if path.is_file())
    for folder in folders:
        _add_related_files(files, folder, wanted_ids, loaded_ids, problems)

    if not path_files.rules:
        # The user asked for particular example files. They need their rule, but not the other examples for it.
        files.examples = dict(path_files.examples)
    return files


def _add_related_files(
    files: LoadedFiles, folder: Path, wanted_ids: set[str], loaded_ids: set[str], problems: Problems
) -> None:
    """Add to `files` every calendar in a folder, and every file there that is for one of the wanted rules.

    The files are first skimmed as plain text, so that a mistake in an unrelated file does not stop the command.
    A file whose rule id looks like a misspelling of a wanted id is added too, so that the misspelling is reported.
    `loaded_ids` are the ids of the rules that are already loaded, which cannot be misspellings.
    """
    # The first pass adds the calendars, and learns which ids belong to real rules.
    real_ids = set(loaded_ids)
    ids_by_path = {}
    for path in yaml_files_directly_in(folder):
        try:
            text = read_source(path).text.lower()
        except RuleproofError as problem:
            # We cannot tell whether the file is for a wanted rule, so the user must hear of it.
            warn(f"{path} is not read: {problem.diagnostics[0].message}")
            continue
        named_ids = _skim_rule_ids(text)
        ids_by_path[path] = named_ids

        is_calendar = not named_ids and _CALENDAR_LINE.search(text)
        if is_calendar:
            files.add(path, problems)
        defines_a_rule = "\nclauses:" in text or "\nbased_on:" in text
        if defines_a_rule:
            real_ids.update(named_ids)

    # The second pass adds each file that names a wanted rule, or has an unknown id that is spelled much like one.
    for path, named_ids in ids_by_path.items():
        unknown_ids = named_ids - real_ids
        if named_ids & wanted_ids or any(closest(unknown_id, wanted_ids) for unknown_id in unknown_ids):
            files.add(path, problems)


def _skim_rule_ids(text: str) -> set[str]:
    """Return the words that follow `rule:` in a file's text, without parsing it as YAML.

    For example, "rule: [north-5, east-7]" gives {"north-5", "east-7"}.
    """
    rule_ids = set()
    for value in _RULE_LINE.findall(text):
        rule_ids.update(_RULE_ID.findall(value))
    return rule_ids
