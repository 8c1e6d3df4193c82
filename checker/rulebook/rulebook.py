"""Defines `Rulebook`, which holds every loaded rule and finds the version in force on a day.

`Rulebook` is part of the public API, so it has few methods. Operations for internal use are functions of this module.
"""

import datetime
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

from ..language.ir.rule import TypedRule
from ..language.lowering.calendars import Calendars
from ..language.yaml.rule_text import RuleText
from ..support.cache import disk_cached
from ..support.diagnostics import Problems, error, warn
from ..support.suggestions import quoted_list, suggest
from .amendments import document_text, lowercase_id
from .citations import cite_key
from .files import LoadedFiles, bundled_calendars, bundled_folder, is_bundled_file, reserved_ids, rule_files
from .periods import DaysInForce, days_of_change, split_period, with_last_days
from .texts import build_texts
from .uses import ids_used_by, with_dependencies
from .versions import TODAY, Version, local_day, text_of_version, typed_rule


class Rulebook:
    """The loaded rules, with their dated versions. Call `ruleproof.load` to get one."""

    def __init__(self, files: LoadedFiles, problems: Problems) -> None:
        """Build the rulebook from parsed files, and raise any errors together with those already in `problems`."""
        self._files = files
        self._texts = build_texts(files, problems)
        self._versions = {rule_id: self._build_versions(rule_id) for rule_id in self._texts}

        # These are the rules that the user wrote or amended.
        self._user_ids = {
            lowercase_id(document) for path, document in files.rules.items() if not is_bundled_file(path)
        }
        # These are the bundled rules that the user has not amended, and that use none of the user's rules.
        self._untouched_ids = set()
        for rule_id in self._texts:
            if self._user_ids.isdisjoint(with_dependencies([rule_id], self._texts)):
                self._untouched_ids.add(rule_id)

        self._check_user_files(problems)
        problems.raise_any()

    @property
    def rules(self) -> list[str]:
        """Return the ids of all the rules."""
        return [texts[0].id for texts in self._texts.values()]

    def versions(self, rule: str) -> list[Version]:
        """Return every version of a rule, oldest first. `rule` is the rule's id or its citation.

        For `ID@DATE`, the list has only the version in force on that date.
        """
        if "@" not in rule:
            return list(self._versions[self._find_rule_id(rule)])
        name, _, day = rule.rpartition("@")
        versions = self._versions[self._find_rule_id(name)]
        return [_version_in_force(versions, day)]

    def version(self, rule: str, on: datetime.date | str | None = None) -> Version:
        """Return the version of a rule that is in force on a date, or the latest version if no date is given.

        Give the date either as `on` or in the name, as `ID@DATE`. A datetime that has a time zone is first
        converted to the rule's time zone.
        """
        versions = self.versions(rule)
        if on is None:
            return versions[-1]
        if "@" in rule:
            help = "give the date either as `on` or as `ID@DATE`, but not both"
            raise error("usage", f"`{rule}` has a date already", help=help)
        return _version_in_force(versions, on)

    def _find_rule_id(self, name: str) -> str:
        """Return the lowercase id of the rule that an id or a citation names.

        Raise an error if it names no rule, or if it is the citation of several.
        """
        rule_id = name.strip().lower()
        if rule_id in self._texts:
            return rule_id

        cited_ids = self._ids_with_citation(name)
        if len(cited_ids) > 1:
            choices = quoted_list(self._texts[cited_id][0].id for cited_id in cited_ids)
            help = f"use one of their ids instead: {choices}"
            raise error("no-rule", f"`{name}` is the citation of several rules", help=help)
        if not cited_ids:
            citations = [texts[0].cite for texts in self._texts.values()]
            help = suggest(name, self.rules + citations) or "run `ruleproof list` to see the rules"
            raise error("no-rule", f"there is no rule `{name}`", help=help)
        return cited_ids[0]

    def _ids_with_citation(self, citation: str) -> list[str]:
        """Return the lowercase ids of the rules that a citation could mean.

        If one of the user's rules has the citation, the bundled rules that share it are left out. The exception is a
        bundled rule whose id is reserved, which means that a user's rule can never replace it.
        """
        wanted_key = cite_key(citation)
        cited_ids = [
            rule_id for rule_id, texts in self._texts.items() if cite_key(texts[0].cite) == wanted_key
        ]
        if self._user_ids.isdisjoint(cited_ids):
            return cited_ids
        return [rule_id for rule_id in cited_ids if rule_id in self._user_ids or rule_id in reserved_ids()]

    def _build_versions(self, rule_id: str) -> list[Version]:
        """Return a rule's versions, oldest first.

        The original rule and each amendment usually give one version. But a rule's behavior also depends on the other
        rules that it uses, so a new version starts on each day when one of those changes.
        """
        versions = []
        for text, last_day in with_last_days(self._texts[rule_id]):
            used_ids = with_dependencies(ids_used_by(text), self._texts) - {rule_id}
            split_days = set()
            for used_id in used_ids:
                split_days.update(days_of_change(self._texts[used_id]))
            for period in split_period(DaysInForce(text.effective, last_day), split_days):
                versions.append(Version(text, period.first_day, period.last_day, self._type_check_with_cache))
        return versions

    @cached_property
    def _calendars(self) -> Calendars:
        """Return the bundled calendars and the user's. They are not loaded until something needs them."""
        return Calendars([*bundled_calendars(), *self._files.calendars.values()])

    def _check_user_files(self, problems: Problems) -> None:
        """Check the user's calendars, and type-check every rule that the user's rule files can affect.

        The other bundled rules are covered by ruleproof's tests. To start quickly, they are checked only when used.
        """
        for calendar in self._files.calendars.values():
            with problems.gather():
                self._calendars.check(calendar)
        for rule_id, versions in self._versions.items():
            if rule_id in self._untouched_ids:
                continue
            for version in versions:
                with problems.gather():
                    typed_rule(version)

    def _type_check_with_cache(self, version: Version) -> TypedRule:
        """Return the type-checked form of a version, from the disk cache if possible.

        The cache is used only for bundled rules that the user's files do not affect. It notices changes only in rule
        files, so it is skipped if the user has any calendars. It is also skipped for a temporary version that is not
        in this rulebook, such as one that `typed_rule_with_clause` makes.
        """
        rule_id = version.id.lower()
        is_untouched = rule_id in self._untouched_ids and version in self._versions[rule_id]
        if not is_untouched or self._files.calendars:
            return self._type_check(version)
        entry_name = f"{rule_id}@{version.first_day}"
        return disk_cached(entry_name, self._cache_inputs(rule_id), lambda: self._type_check(version))

    def _cache_inputs(self, rule_id: str) -> list[str]:
        """Return the name and contents of each file behind a rule, so that the cache notices when one changes.

        Those are the files of the rule itself, of the rules that it uses, and of the rules that those are based on.
        """
        texts = []
        for dependency_id in sorted(with_dependencies([rule_id], self._texts)):
            texts.extend(self._texts[dependency_id])

        model_ids = {text.model.text.id.lower() for text in texts if text.model}
        for document in self._files.rules_including_replaced().values():
            if lowercase_id(document) in model_ids:
                texts.append(document_text(document))

        names_and_contents = []
        for text in texts:
            source = text.part.mapping.source
            names_and_contents.extend([source.name, source.text])
        return names_and_contents

    def _type_check(self, version: Version) -> TypedRule:
        """Type-check a version, and return the form that the engine runs. Raise all its errors together."""
        # The type checker is slow to import, and a command that finds its rules in the cache does not need it.
        from ..language.typecheck.rules import check_rule

        problems = Problems()
        find_used_text = partial(self._text_used_by, version)
        rule = check_rule(text_of_version(version), find_used_text, self._calendars, problems)
        problems.raise_any()
        assert rule is not None
        return rule

    def _text_used_by(self, version: Version, used_id: str) -> RuleText:
        """Return the text of another rule that `version` names under `uses`, as it stood when `version` began.

        Raise an error if there is no such rule, or if it was not in force on that day.
        """
        used_versions = self._versions.get(used_id.lower())
        if used_versions is None:
            help = suggest(used_id, self.rules)
            raise error("no-rule", f"there is no rule with the id `{used_id}`", help=help)

        first_day = version.first_day or datetime.date.min
        for candidate in used_versions:
            if candidate.in_force(first_day):
                return text_of_version(candidate)

        message = f"{version} uses {used_versions[0].id}, which has no version in force at that time"
        help = (
            f"{_describe_periods(used_versions)}. "
            "Set `effective` and `last_day` to keep this rule within those dates"
        )
        raise error("no-version", message, help=help)


def _version_in_force(versions: list[Version], day: datetime.date | str) -> Version:
    """Return the version of a rule that is in force on a day. Raise an error if there is none.

    `day` can be a datetime, which each version converts to its own time zone. So if an amendment changes the zone,
    two versions can both match. The later one wins.
    """
    for version in reversed(versions):
        if version.in_force(day):
            return version
    message = f"no encoded version of {versions[0].id} is in force on {local_day(day, versions[-1])}"
    raise error("no-version", message, help=_describe_periods(versions))


def _describe_periods(versions: list[Version]) -> str:
    """List when each version of one rule is in force, for the help line of an error."""
    periods = "; ".join(version.period for version in versions)
    return f"the versions of {versions[0].id} are: {periods}"


def load(*folders: str | os.PathLike[str]) -> Rulebook:
    """Load the bundled rules, together with any rules in the given folders or files.

    Raise `RuleproofError`, listing every problem found, if a file cannot be read or has mistakes.
    """
    problems = Problems()
    user_paths = [Path(folder) for folder in folders]
    files = load_files([bundled_folder(), *user_paths], problems)
    return Rulebook(_prefer_user_rules(files), problems)


def load_files(paths: Iterable[Path], problems: Problems) -> LoadedFiles:
    """Parse every YAML file at these paths, which can be files or folders. Add any errors to `problems`."""
    files = LoadedFiles()
    for path in paths:
        with problems.gather():
            for file in rule_files(path):
                files.add(file, problems)
    return files


def _prefer_user_rules(files: LoadedFiles) -> LoadedFiles:
    """Leave out each bundled rule, with its examples, if the user has written a rule with the same id.

    This keeps a user's rule working when a later release bundles a rule with its id. A bundled rule with a reserved
    id stays, and the clash is reported later as a duplicate.
    """
    user_ids = {rule_id for path, rule_id in files.first_version_ids().items() if not is_bundled_file(path)}
    overridden_ids = user_ids - reserved_ids()
    return files.without_bundled(rules_for=overridden_ids, examples_for=overridden_ids)


def with_file(rulebook: Rulebook, path: Path, text: str) -> Rulebook:
    """Return the rulebook as it would be if the file at `path` held this text. Nothing is written.

    The workbench uses this to try a file before saving it. Raise `RuleproofError` if the result would not load.
    """
    current = files_of(rulebook)
    # The dictionaries are copied so that the original rulebook does not change.
    files = replace(
        current,
        rules=dict(current.rules),
        examples=dict(current.examples),
        calendars=dict(current.calendars),
        layouts=dict(current.layouts),
    )
    resolved_path = path.resolve()
    files.rules.pop(resolved_path, None)
    files.examples.pop(resolved_path, None)

    problems = Problems()
    files.add(path, problems, text)
    problems.raise_any()
    return Rulebook(files, problems)


def require_rulebook(argument: object) -> Rulebook:
    """Return the argument of a public function if it is a rulebook, and otherwise raise an error."""
    if not isinstance(argument, Rulebook):
        raise error("usage", f"`{argument}` is not a rulebook", help="pass the result of `ruleproof.load()`")
    return argument


def files_of(rulebook: Rulebook) -> LoadedFiles:
    """Return the parsed files that a rulebook was built from. They are not part of the public API."""
    return rulebook._files


def is_bundled(rulebook: Rulebook, rule_id: str) -> bool:
    """Return whether every version of a rule comes with ruleproof, so that none was written by the user."""
    return rule_id.lower() not in rulebook._user_ids


def all_versions(rulebook: Rulebook) -> list[Version]:
    """Return every version of every rule, ordered by id and then by date."""
    versions = []
    for rule_id in rulebook.rules:
        versions.extend(rulebook.versions(rule_id))
    return versions


def versions_using(rulebook: Rulebook, version: Version) -> list[Version]:
    """Return every version, of any date, that lists this version's rule under `uses`."""
    rule_id = version.id.lower()
    return [
        candidate
        for candidate in all_versions(rulebook)
        if rule_id in ids_used_by(text_of_version(candidate))
    ]


def used_version(rulebook: Rulebook, using_version: Version, rule: str) -> Version:
    """Return the version of `rule` that is used by `using_version`, which lists that rule under `uses`.

    That is the version in force on the first day of `using_version`. Any other of its days would give the same
    answer, because a rule gets a new version whenever a rule that it uses changes.
    """
    return rulebook.version(rule, using_version.first_day or datetime.date.min)


def resolve_version(rulebook: Rulebook, name: str) -> Version:
    """Return the version that a command's argument names.

    A name without a date means the latest version. Warn if that one is not yet in force, because the user probably
    expects the rule as it stands today.
    """
    version = rulebook.version(name)
    if "@" not in name and version.is_pending:
        warning = (
            f"this is the latest version of {version.id}, which is not in force until {version.first_day}"
        )
        if any(candidate.in_force(TODAY) for candidate in rulebook.versions(name)):
            warning += f". To use the version in force now, write {version.id}@{TODAY}"
        warn(warning)
    return version


def warning_for_other_version(
    rulebook: Rulebook, version: Version, inputs: Mapping[str, object]
) -> str | None:
    """Return a warning if the first date among a case's inputs falls under a different version of the rule.

    This catches a user who asks the latest version about a trade from years ago. Return None if the inputs have no
    date, if the date falls under this version, or if no version was in force on it.
    """
    dates = [(name, value) for name, value in inputs.items() if isinstance(value, datetime.date)]
    if not dates:
        return None
    input_name, day = dates[0]
    if version.in_force(day):
        return None
    if not any(candidate.in_force(day) for candidate in rulebook.versions(version.id)):
        return None
    return (
        f"`{input_name}` is {day}, when another version of this rule was in force. "
        f"That version is {version.id}@{day}"
    )
