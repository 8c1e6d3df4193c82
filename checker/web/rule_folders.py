"""This module gives the workbench its rulebook, and saves files in the user's rules folder.

The rulebook is loaded again whenever one of its files changes. The rules folder is the only place where the
workbench saves anything.
"""

import hashlib
import os
import re
import threading
from collections.abc import Sequence
from pathlib import Path

from ..rulebook.files import MAP_SUFFIX, bundled_folder, find_rule_files_quietly
from ..rulebook.rulebook import Rulebook, load
from ..support.diagnostics import RuleproofError, error
from ..support.output_files import atomic_write

_MAX_STEM_LENGTH = 60


def file_stem(name: str) -> str:
    """Turn a name that the user typed into one that is safe in a file name on any system.

    For example, "Wide market (buy)" becomes "wide-market-buy". Raise an error if nothing is left.
    """
    hyphenated = re.sub(r"[\W_]+", "-", name.lower())
    stem = hyphenated.strip("-")[:_MAX_STEM_LENGTH]
    if not stem:
        raise error("missing", "the file needs a name with at least one letter or digit in it")
    return stem


class RuleFolders:
    """This class keeps a rulebook up to date with the paths given to `ruleproof serve --rules`.

    - `home` is the folder where files are saved: the first path that is not a file, or None if there is none.
    - `problem` is the error from the last attempt to load the rules, or None if they loaded.
    - `state` is a digest that changes whenever a rule file does. `current` updates it, along with `problem`.

    Requests are handled in several threads, so loading and saving take a lock.
    """

    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = [folder.absolute() for folder in folders]
        self._lock = threading.Lock()
        self._rulebook = load()
        self.home = _first_folder(folders)
        self.problem: RuleproofError | None = None
        self.state = ""

    def paths(self) -> tuple[Path, ...]:
        """Return the user's paths that have YAML files to load.

        A folder may be empty or missing until something is saved in it, and loading it then would be an error.
        """
        return tuple(folder for folder in self._folders if find_rule_files_quietly(folder))

    def current(self) -> Rulebook:
        """Return the rulebook, loading it again first if any of its files has changed.

        If the files do not load, keep the error in `problem` and return the last rulebook that did load.
        """
        with self._lock:
            state = _digest_of_files([bundled_folder(), *self._folders])
            if state != self.state:
                self.state = state
                self.problem = None
                try:
                    self._rulebook = load(*self.paths())
                except RuleproofError as problem:
                    self.problem = problem
            return self._rulebook

    def maps(self) -> dict[str, Path]:
        """Return the paths of the audit maps in the user's folders, by name: `desk.map.yaml` is named "desk"."""
        paths_by_name = {}
        for folder in self._folders:
            for path in find_rule_files_quietly(folder):
                if path.name.endswith(MAP_SUFFIX):
                    paths_by_name[path.name.removesuffix(MAP_SUFFIX)] = path
        return paths_by_name

    def destination(self, *parts: str) -> Path:
        """Return the path at which to save a file, given the parts of its path inside the user's rules folder.

        Raise an error if there is no such folder, or if the path leads out of it, as `..` or a link could.
        """
        if self.home is None:
            help = "stop the workbench, and start it again with `ruleproof serve --rules my-rules`"
            raise error("usage", "there is no rules folder to save in", help=help)
        path = self.home.joinpath(*parts)
        if not path.resolve().is_relative_to(self.home.resolve()):
            raise error("file", f"{path} leads outside the rules folder")
        return path

    def save(self, path: Path, text: str, replacing: str) -> str | None:
        """Write a file and return None, unless that would overwrite contents that the user has not agreed to lose.

        `replacing` is the digest of the contents that the user agreed to replace. If the file exists with any other
        digest, write nothing and return that digest, so that the page can ask the user and then try again.
        """
        with self._lock:
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                if os.path.lexists(path):
                    existing_digest = hashlib.sha256(path.read_bytes()).hexdigest()
                    if existing_digest != replacing:
                        return existing_digest
            except OSError as problem:
                raise error("file", f"cannot write {path}: {problem.strerror}") from None
            with atomic_write(path, updating=True) as temporary_file:
                temporary_file.write_bytes(text.encode(errors="replace"))
            return None


def _first_folder(paths: Sequence[Path]) -> Path | None:
    """Return the first path that is not a file. A path that does not exist yet counts as a folder."""
    for path in paths:
        if not path.is_file():
            return path
    return None


def _digest_of_files(folders: list[Path]) -> str:
    """Return a digest that changes when a YAML file in these folders is added, removed, edited or replaced.

    This runs on every request, so it looks at each file's modification time, size and inode without reading it.
    """
    file_details = []
    for folder in folders:
        for path in find_rule_files_quietly(folder):
            try:
                status = path.stat()
            except OSError:
                continue  # The file was just deleted, or it is a broken link.
            file_details.append((str(path), status.st_mtime_ns, status.st_size, status.st_ino))
    return hashlib.sha256(ascii(file_details).encode()).hexdigest()
