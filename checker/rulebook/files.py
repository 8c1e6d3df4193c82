"""Finds the YAML files in rule folders, and parses them into rules, examples, calendars and layouts."""

import importlib.resources
import os
from collections.abc import Callable, Iterator, Set
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from pathlib import Path

from ..language.yaml import schema
from ..language.yaml.calendar_text import CalendarText, read_calendar
from ..language.yaml.nodes import Node, Scalar, YamlList, YamlMapping, parse_yaml
from ..language.yaml.rule_text import Amendment, RuleText, read_rule
from ..support.diagnostics import Problems, Source, error, warn
from ..support.encodings import clean_source
from ..support.files import display_name, read_source
from ..support.suggestions import closest
from .amendments import is_first_version, lowercase_id

SUFFIXES = (".yaml", ".yml")
# A map tells an audit how a log's columns match a rule's inputs. Users may keep maps among their rules.
MAP_SUFFIX = ".map.yaml"

_SKIPPED_FOLDER_PREFIXES = (".", "__")  # Hidden folders, and those that tools make, such as __pycache__.
_SKIPPED_FILE_PREFIXES = (".", "~$")  # Hidden files, and editors' lock files.


@cache
def bundled_folder() -> Path:
    """Return the folder of the rules that come with ruleproof."""
    package_file = importlib.resources.files("ruleproof.rules").joinpath("__init__.py")
    return Path(str(package_file)).resolve().parent


def is_bundled_file(resolved_path: Path) -> bool:
    """Return whether a path is inside the folder of the rules that come with ruleproof."""
    return resolved_path.is_relative_to(bundled_folder())


@cache
def reserved_ids() -> frozenset[str]:
    """Return the lowercase ids of the bundled rules that a user's rule cannot replace."""
    listing = (bundled_folder() / "reserved-ids.txt").read_text(encoding="utf-8")
    return frozenset(line.lower() for line in listing.splitlines() if not line.startswith("#"))


def rule_files(path: Path) -> list[Path]:
    """Return the files to load from a path: the file itself, or the YAML files anywhere under a folder, sorted.

    Hidden files and editors' lock files in a folder are skipped. Raise an error if the path does not exist, or if
    a folder cannot be read or has no YAML files. Warn about a file such as `rule.yaml.txt`, which is not loaded.
    """
    if not os.path.exists(path):
        raise error("file", f"there is no file or folder {display_name(path)}")
    if not os.path.isdir(path):
        return [path]

    yaml_files = []
    for file in _walk_folder(path, on_error=_raise_unreadable_folder):
        if _is_yaml_name(file.name):
            yaml_files.append(file)
        elif _is_yaml_name(file.name.lower().removesuffix(".txt")):
            # Some editors add `.txt` when they save a file, and the author may not notice.
            warn(f"{display_name(file)} is not read, because its name ends in `.txt`. Remove that ending")
    if not yaml_files:
        raise error("nothing-to-check", f"there is no .yaml or .yml file in {display_name(path)}")
    return sorted(yaml_files)


def find_rule_files_quietly(path: Path) -> list[Path]:
    """Return the same files as `rule_files`, but give no errors or warnings.

    A path that is missing, empty or unreadable has no files. This suits the workbench, which looks for changes on
    every request, in folders that may not exist until something is saved.
    """
    if os.path.isfile(path):
        return [path]
    return sorted(file for file in _walk_folder(path) if _is_yaml_name(file.name))


def yaml_files_directly_in(folder: Path) -> list[Path]:
    """Return the YAML files in one folder, sorted. Hidden files are included, and subfolders are not searched."""
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in SUFFIXES)


def _walk_folder(folder: Path, on_error: Callable[[OSError], None] | None = None) -> Iterator[Path]:
    """Yield every file under a folder, skipping hidden files, lock files and folders such as `.git`.

    Links are followed, but not into a folder that has already been visited, so a loop of links does no harm.
    A folder that cannot be read is skipped, unless `on_error` raises an exception.
    """
    visited_folders = set()
    for parent, subfolder_names, file_names in os.walk(folder, onerror=on_error, followlinks=True):
        visited_folders.add(Path(parent).resolve())
        # `os.walk` enters only the subfolders that are left in its list.
        for name in list(subfolder_names):
            if name.startswith(_SKIPPED_FOLDER_PREFIXES) or Path(parent, name).resolve() in visited_folders:
                subfolder_names.remove(name)
        for name in file_names:
            if not name.startswith(_SKIPPED_FILE_PREFIXES):
                yield Path(parent, name)


def _is_yaml_name(file_name: str) -> bool:
    """Return whether a file name ends in `.yaml` or `.yml`, in any letter case."""
    return file_name.lower().endswith(SUFFIXES)


def _raise_unreadable_folder(problem: OSError) -> None:
    """Turn the system's error about a folder into an error for the user."""
    raise error("file", f"cannot read {problem.filename}: {problem.strerror}")


@dataclass
class LoadedFiles:
    """The parsed contents of some YAML files, grouped by kind. Each dictionary is keyed by resolved path.

    Example files and layouts (descriptions of log formats) stay as plain YAML until a check or an audit reads them.
    `replaced` has the bundled files that were set aside because a command was given an edited copy of them.
    """

    rules: dict[Path, RuleText | Amendment] = field(default_factory=dict)
    examples: dict[Path, YamlMapping] = field(default_factory=dict)
    calendars: dict[Path, CalendarText] = field(default_factory=dict)
    layouts: dict[Path, YamlMapping] = field(default_factory=dict)
    replaced: "LoadedFiles | None" = None

    def add(self, path: Path, problems: Problems, text: str | None = None) -> None:
        """Parse one file and store it under its kind, unless it is already loaded. Add its errors to `problems`.

        If `text` is given, it is parsed instead of the file's contents, and the file does not have to exist.
        """
        resolved_path = path.resolve()
        if resolved_path in self.rules or resolved_path in self.examples or resolved_path in self.calendars:
            return
        with problems.gather():
            source = read_source(path) if text is None else clean_source(display_name(path), text)
            root = _parse_file(source, resolved_path, problems)
            if _is_audit_map(path, root):
                return  # A map is read only by an audit that asks for it.
            if _is_layout(root):
                self.layouts[resolved_path] = root
            elif _is_example_file(root):
                self.examples[resolved_path] = root
            elif _is_calendar(root):
                self.calendars[resolved_path] = read_calendar(root, problems)
            else:
                self.rules[resolved_path] = read_rule(root, problems)

    def rule_ids(self) -> set[str]:
        """Return the lowercase ids of the rules that the rule files define or amend."""
        return {lowercase_id(document) for document in self.rules.values()}

    def example_rule_ids(self) -> set[str]:
        """Return the lowercase ids of the rules that the example files say they are for."""
        rule_ids = set()
        for example_file in self.examples.values():
            rule_ids.update(example_rule_ids(example_file))
        return rule_ids

    def first_version_ids(self) -> dict[Path, str]:
        """Return the lowercase rule id of each file that starts a rule, by path. Amendments are left out."""
        return {
            path: lowercase_id(document)
            for path, document in self.rules.items()
            if is_first_version(document)
        }

    def rules_including_replaced(self) -> dict[Path, RuleText | Amendment]:
        """Return the rule files, plus the bundled ones that were set aside for a user's edited copy."""
        if self.replaced is None:
            return self.rules
        return self.rules | self.replaced.rules

    def without_bundled(self, *, rules_for: Set[str], examples_for: Set[str]) -> "LoadedFiles":
        """Return a copy that leaves out the bundled rule files and example files for some rules.

        It leaves out the bundled rule files of the rules in `rules_for`, and the bundled example files of those in
        `examples_for`. Both are sets of lowercase ids. The user's own files are always kept.
        """
        rules = dict(self.rules)
        for path, document in self.rules.items():
            if lowercase_id(document) in rules_for and is_bundled_file(path):
                del rules[path]

        examples = dict(self.examples)
        for path, example_file in self.examples.items():
            if example_rule_ids(example_file) & examples_for and is_bundled_file(path):
                del examples[path]
        return replace(self, rules=rules, examples=examples)


def _parse_file(source: Source, resolved_path: Path, problems: Problems) -> YamlMapping:
    """Parse a file's YAML. Raise an error unless it is a mapping with a `format` that ruleproof can read."""
    if is_bundled_file(resolved_path):
        root = _parse_bundled_yaml(str(resolved_path), source.text)
    else:
        root = parse_yaml(source, problems)

    if not isinstance(root, YamlMapping):
        place = root.place if root else None
        help = "start a rule or example file with `format: 1` and `rule:`; move any other YAML out of this folder"
        raise error("shape", f"{source.name} holds no rule or examples", place, help)
    schema.check_format(root)
    return root


@lru_cache(maxsize=1_000)
def _parse_bundled_yaml(name: str, text: str) -> Node | None:
    """Parse a file that comes with ruleproof. The result is cached, because every rulebook loads these files."""
    problems = Problems()
    root = parse_yaml(Source(name, text), problems)
    problems.raise_any()
    return root


def _has_any_key(root: YamlMapping, *keys: str) -> bool:
    """Return whether a parsed YAML file has any of these keys at its top level."""
    return any(key in root.entries for key in keys)


def _is_audit_map(path: Path, root: YamlMapping) -> bool:
    """Return whether a file is a map, which tells an audit how a log's columns match a rule's inputs.

    Its name must end in `.map.yaml`. A file of that name is still loaded if it has a key of another kind of file.
    """
    return path.name.endswith(MAP_SUFFIX) and not _has_any_key(root, "rule", "layout", "calendar")


def _is_layout(root: YamlMapping) -> bool:
    """Return whether a file is a layout, which describes the log format of a vendor or a firm."""
    return "layout" in root.entries and "rule" not in root.entries


def _is_example_file(root: YamlMapping) -> bool:
    """Return whether a file holds worked examples, instead of a rule or an amendment.

    A misspelled key such as `exmaples` counts, so that the author gets the errors that suit an example file.
    """
    has_rule_key = _has_any_key(root, "clauses", "amends", "effective", "based_on")
    if has_rule_key:
        return False
    # `closest` returns None unless the key is spelled much like one of these words.
    return any(closest(key, ["examples", "shared_from"]) for key in root.entries)


def _is_calendar(root: YamlMapping) -> bool:
    """Return whether a file defines a calendar. A rule can have a `calendar` key too, to name the one it uses."""
    return "calendar" in root.entries and not _has_any_key(root, "rule", "clauses")


def example_rule_ids(examples: YamlMapping) -> set[str]:
    """Return the lowercase ids of the rules that an example file, or one example, says it is for.

    Its `rule` key can hold one id or a list. Anything else is ignored here, and reported when the examples are run.
    """
    if "rule" not in examples.entries:
        return set()
    value = examples.entries["rule"].value
    nodes = value.items if isinstance(value, YamlList) else [value]
    return {node.text.lower() for node in nodes if isinstance(node, Scalar)}


@cache
def bundled_calendars() -> tuple[CalendarText, ...]:
    """Return the calendars that come with ruleproof."""
    problems = Problems()
    calendars = []
    folder = Path(__file__).with_name("calendars")
    for path in sorted(folder.glob("*.yaml")):
        root = _parse_bundled_yaml(str(path), path.read_text(encoding="utf-8"))
        if isinstance(root, YamlMapping):
            calendars.append(read_calendar(root, problems))
    problems.raise_any()
    return tuple(calendars)
