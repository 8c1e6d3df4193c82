"""Runs the worked examples of the selected rules, which is what `ruleproof check` does.

A *reading* is a question that a rule's text leaves open, and its *alternatives* are the possible answers.
"""

from collections.abc import Mapping
from dataclasses import replace

from ..engine.readings import Readings, choose_readings
from ..language.yaml import nodes
from ..rulebook.rulebook import Rulebook
from ..rulebook.selection import Selection, Target, select
from ..rulebook.versions import Version, typed_rule
from ..support.diagnostics import Problems, error, warn
from ..support.suggestions import suggest
from .cases import ExampleCase, read_case
from .files import Example, read_examples
from .readings import weigh_readings
from .results import ORIGINS, Check, ReadingResult
from .running import run_case

CasesByVersion = dict[Version, list[ExampleCase]]


def check(rulebook: Rulebook, *targets: Target, readings: Readings = None) -> Check:
    """Run the examples of the given rules, versions or paths. If none is given, run every rule's examples.

    `readings` maps the name of a reading to the alternative to use. It applies to every rule that has a reading
    of that name, except in an example that chooses its own alternative.
    """
    return check_selection(select(rulebook, targets), readings)


def check_selection(selection: Selection, readings: Readings = None) -> Check:
    """Run the examples of versions that have been selected already."""
    return _check_cases(cases_of(selection), selection.named, readings)


def check_previous_examples(rulebook: Rulebook, *targets: Target, readings: Readings = None) -> Check:
    """Run each selected version on the examples of the version before it.

    The examples that fail are those that the amendment makes out of date. A rule's first version is skipped.
    Raise an error if that leaves no version to check.
    """
    selection = select(rulebook, targets)
    problems = Problems()
    cases: CasesByVersion = {}
    for version in selection.versions:
        previous_version = _version_before(version, selection.rulebook)
        if previous_version is None:
            continue
        previous_selection = select(selection.rulebook, [previous_version])
        cases[version] = []
        for previous_case in cases_of(previous_selection)[previous_version]:
            # The example is read again, because the amendment may have changed the rule's inputs or types.
            example = replace(previous_case.example, version=version)
            with problems.gather():
                cases[version].append(read_case(example))
    problems.raise_any()

    if not cases:
        raise error("nothing-to-check", "there is no earlier version to take examples from")
    return _check_cases(cases, selection.named, readings)


def _version_before(version: Version, rulebook: Rulebook) -> Version | None:
    """Return the previous version of the same rule, or None if this is its first version."""
    versions = rulebook.versions(version.id)
    position = versions.index(version)
    if position == 0:
        return None
    return versions[position - 1]


def _check_cases(cases: CasesByVersion, named_versions: list[Version], readings: Readings) -> Check:
    """Run each version's examples, and work out what they say about the version's readings.

    `named_versions` are those that the user asked for by name. Raise an error if one of their rules has no examples
    for any selected version, or if there are no examples at all. Any other version without examples gets a warning.
    """
    _require_examples(cases, named_versions)
    versions = list(cases)
    chosen_readings = readings_by_version(versions, readings or {})

    problems = Problems()
    example_results = []
    for version in versions:
        for case in cases[version]:
            with problems.gather():
                # An alternative that the example chooses for itself overrides the user's choice.
                example_results.append(run_case(case, chosen_readings[version] | case.pinned))
    problems.raise_any()

    unchecked_versions = [version for version in versions if not cases[version]]
    for version in unchecked_versions:
        warn(f"no example covers {version}")

    reading_results: list[ReadingResult] = []
    for version in versions:
        reading_results.extend(weigh_readings(version, cases[version], chosen_readings[version]))
    return Check(tuple(versions), tuple(example_results), tuple(reading_results), tuple(unchecked_versions))


def _require_examples(cases: CasesByVersion, named_versions: list[Version]) -> None:
    """Raise an error if a rule that was asked for by name has no examples, or if there are no examples at all.

    Without this, a check that ran nothing would look like a pass.
    """
    ids_with_examples = {version.id for version in cases if cases[version]}
    named_ids_without_examples = {version.id for version in named_versions} - ids_with_examples
    if named_ids_without_examples:
        ids_to_report = named_ids_without_examples
    elif not ids_with_examples:
        ids_to_report = {version.id for version in cases}
    else:
        return

    listed_ids = ", ".join(sorted(ids_to_report))
    help = "add an example file to the folder that the rule file is in"
    raise error("nothing-to-check", f"there are no examples for {listed_ids}", help=help)


def cases_of(selection: Selection) -> CasesByVersion:
    """Return the examples of each selected version, ready to run, and sorted by origin with the filed ones first.

    The rules are checked first, and all of their errors are raised together. If they have none, all the errors in
    the example files are raised together.
    """
    _check_rule_types(selection.versions)

    problems = Problems()
    cases: CasesByVersion = {version: [] for version in selection.versions}
    examples_by_name: dict[tuple[Version, str], Example] = {}
    for example_file in selection.examples:
        for example in read_examples(example_file, selection.rulebook, problems):
            with problems.gather():
                _record_unique_name(example, examples_by_name)
                if example.version in cases and _should_run_file(example_file, example.version, selection):
                    cases[example.version].append(read_case(example))
    problems.raise_any()

    sorted_cases = {}
    for version, version_cases in cases.items():
        # Giving the path of an example file selects every version of its rule. Drop a version that was selected
        # only in that way, if the file has no example for it.
        if not version_cases and version in selection.by_example:
            continue
        sorted_cases[version] = sorted(version_cases, key=lambda case: ORIGINS.index(case.example.origin))
    return sorted_cases


def _check_rule_types(versions: list[Version]) -> None:
    """Type-check each version, and raise the errors of all of them together."""
    problems = Problems()
    for version in versions:
        with problems.gather():
            typed_rule(version)
    problems.raise_any()


def _record_unique_name(example: Example, examples_by_name: dict[tuple[Version, str], Example]) -> None:
    """Add an example to those seen so far. Raise an error if its version already has an example of that name."""
    key = (example.version, example.name)
    if key in examples_by_name:
        message = f"two examples are named `{example.name}`"
        raise error("duplicate", message, example.place, "rename one of them", examples_by_name[key].place)
    examples_by_name[key] = example


def _should_run_file(example_file: nodes.YamlMapping, version: Version, selection: Selection) -> bool:
    """Return whether a file's examples are to be run on a selected version.

    Usually every example file is run. But if the version was selected only because the user gave the paths of example
    files, then only those files are run. `selection.by_example` lists them for each such version.
    """
    if version not in selection.by_example:
        return True
    return example_file in selection.by_example[version]


def readings_by_version(
    versions: list[Version], requested: Mapping[str, str]
) -> dict[Version, dict[str, str]]:
    """Return the alternative to use for every reading of each version: the user's choice, or else the default.

    `requested` has the user's choices, by the reading's name. Each applies only to the versions that have a reading
    of that name. Raise an error if no version has it.
    """
    known_names: list[str] = []
    for version in versions:
        known_names.extend(typed_rule(version).readings)
    for name in requested:
        if name not in known_names:
            help = suggest(name, known_names)
            raise error("unknown-name", f"none of these rules has a reading `{name}`", help=help)

    chosen_readings = {}
    for version in versions:
        rule = typed_rule(version)
        applicable = {name: alternative for name, alternative in requested.items() if name in rule.readings}
        chosen_readings[version] = choose_readings(rule, applicable)
    return chosen_readings
