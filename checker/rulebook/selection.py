"""Turns a command's `RULE | PATH` arguments into the versions and example files to work on."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..language.yaml.nodes import YamlMapping
from ..support.diagnostics import Problems, RuleproofError, error
from .files import SUFFIXES, LoadedFiles, example_rule_ids, is_bundled_file, yaml_files_directly_in
from .path_arguments import extend_rulebook
from .rulebook import Rulebook, all_versions, files_of, load_files, require_rulebook
from .versions import Version

# One argument of a command: a rule's id or citation (perhaps with `@DATE`), a file, a folder, or a version.
Target = str | os.PathLike[str] | Version


@dataclass(frozen=True)
class Selection:
    """The versions and example files that a command such as `check` or `lint` is to work on.

    - `rulebook` includes any files that were given as paths.
    - `versions` are all the selected versions.
    - `examples` are the example files to read for them.
    - `named` are the versions that were asked for by name, instead of through a path.
    - `by_example` has the versions that were selected only because an example file given as a path is for their
      rule. It maps each to the example files that were given, which are the only ones to run on it.
    """

    rulebook: Rulebook
    versions: list[Version]
    examples: list[YamlMapping]
    named: list[Version]
    by_example: dict[Version, list[YamlMapping]]


def select(rulebook: Rulebook, targets: Sequence[Target]) -> Selection:
    """Work out the versions and example files that a command's arguments stand for.

    A name selects the versions that it names. A rule file selects every version of its rule. An example file
    selects the versions of its rule too, but only to run that file on them. No arguments select everything.
    """
    rulebook = require_rulebook(rulebook)
    if not targets:
        example_files = list(files_of(rulebook).examples.values())
        return Selection(rulebook, all_versions(rulebook), example_files, named=[], by_example={})
    if "" in targets:
        raise error("usage", "one of the arguments is empty", help="give the name of a rule, or a path")

    paths = _paths_among(targets, rulebook)
    path_files = LoadedFiles()
    if paths:
        problems = Problems()
        path_files = load_files(paths, problems)
        rulebook = extend_rulebook(rulebook, paths, path_files, problems)

    named_versions = _named_versions(rulebook, targets, paths)
    rule_file_ids = path_files.rule_ids()
    example_file_ids = path_files.example_rule_ids()
    versions = []
    by_example = {}
    for version in all_versions(rulebook):
        if version in named_versions or version.id.lower() in rule_file_ids:
            versions.append(version)
        elif version.id.lower() in example_file_ids:
            versions.append(version)
            by_example[version] = list(path_files.examples.values())

    wanted_ids = rule_file_ids | {version.id.lower() for version in named_versions}
    example_files = _example_files_to_read(rulebook, wanted_ids, path_files)
    return Selection(rulebook, versions, example_files, named_versions, by_example)


def _paths_among(targets: Sequence[Target], rulebook: Rulebook) -> list[Path]:
    """Return the arguments that are files or folders, as opposed to rule names and versions."""
    paths = []
    for target in targets:
        if not isinstance(target, Version) and _is_path(target, rulebook):
            paths.append(Path(target))
    return paths


def _is_path(target: str | os.PathLike[str], rulebook: Rulebook) -> bool:
    """Return whether an argument means a file or a folder, instead of a rule.

    The name of a loaded rule always means that rule. Anything else is a path if it exists or looks like one, so
    that a mistyped path gets an error about a missing file, and a mistyped name gets one about a missing rule.
    Raise an error if a rule's name could also mean a folder of YAML files that are not loaded.
    """
    if not isinstance(target, str):
        return True

    # Only the part before `@` is searched for slashes, because a date such as 12/17/2014 has them too.
    name = target.partition("@")[0]
    if _is_rule_name(name, rulebook):
        _refuse_ambiguous_folder(target, rulebook)
        return False
    has_slash = "/" in name or "\\" in name
    return os.path.exists(target) or target.lower().endswith(SUFFIXES) or has_slash


def _is_rule_name(name: str, rulebook: Rulebook) -> bool:
    """Return whether a name is the id or the citation of exactly one loaded rule."""
    try:
        rulebook.versions(name)
    except RuleproofError:
        return False
    return True


def _refuse_ambiguous_folder(rule_name: str, rulebook: Rulebook) -> None:
    """Raise an error if a rule's name is also the name of a folder that has YAML files that are not loaded.

    The user may have meant the folder, and taking the name as the rule would skip those files without a word.
    """
    if not os.path.isdir(rule_name):
        return
    folder = Path(rule_name)
    if is_bundled_file(folder.resolve()):
        return

    loaded = files_of(rulebook)
    for path in yaml_files_directly_in(folder):
        resolved_path = path.resolve()
        if resolved_path not in loaded.rules and resolved_path not in loaded.examples:
            message = f"`{rule_name}` is both the name of a rule and a folder with other YAML files in it"
            raise error("usage", message, help=f"if you mean the folder, write ./{rule_name}")


def _named_versions(rulebook: Rulebook, targets: Sequence[Target], paths: list[Path]) -> list[Version]:
    """Return the versions that the arguments name, leaving out the arguments that are among `paths`."""
    versions = []
    for target in targets:
        if isinstance(target, Version):
            versions.append(_matching_version(rulebook, target))
        elif Path(target) not in paths:
            versions.extend(rulebook.versions(str(target)))
    return versions


def _matching_version(rulebook: Rulebook, version: Version) -> Version:
    """Return the rulebook's own version that has the same id and dates, or `version` itself if there is none.

    Adding paths builds a new rulebook, so a version that the caller passed in may belong to the old one.
    """
    for candidate in all_versions(rulebook):
        if candidate.id == version.id and candidate.period == version.period:
            return candidate
    return version


def _example_files_to_read(
    rulebook: Rulebook, wanted_ids: set[str], path_files: LoadedFiles
) -> list[YamlMapping]:
    """Return the example files that were given as paths, or that are for one of the wanted rules.

    A file that names no known rule is included too. It may be meant for a wanted rule and have a mistyped id, and
    reading it reports that error instead of silently skipping its examples.
    """
    known_ids = {rule_id.lower() for rule_id in rulebook.rules}
    example_files = []
    for path, example_file in files_of(rulebook).examples.items():
        rule_ids = example_rule_ids(example_file)
        is_wanted = path in path_files.examples or bool(rule_ids & wanted_ids)
        has_no_known_rule = rule_ids.isdisjoint(known_ids)
        if is_wanted or has_no_known_rule:
            example_files.append(example_file)
    return example_files
