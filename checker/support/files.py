"""Finds and reads input files, and records which ones a command has read.

The record keeps a command from writing its output over one of its inputs. The compliance report also uses it, to
list the files that it was made from.
"""

import glob
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from . import limits
from .diagnostics import Source, error, warn
from .encodings import clean_source, decode, detect_encoding

PathLike = str | os.PathLike[str]

# The names of files that often come with data but are not data themselves, for use with `match`. Such files are
# skipped when they turn up in a folder, in an archive or among the matches of a glob pattern.
NOT_DATA = re.compile(
    r"""
      \.                                                          # hidden files
    | ~\$                                                         # Microsoft Office's lock files
    | _SUCCESS | _(?:common_)?metadata | _committed_ | _started_  # Spark's bookkeeping
    | __MACOSX                                                    # the folder that macOS adds to a zip file
    | README | .*(?i:readme)\.txt$                                # notes for people
    | .*\.(?:md5|sha[0-9]*)$                                      # checksums
    | (?:manifest|condition|metadata|symbology)\.json$            # Databento's descriptions of a download
    """,
    re.VERBOSE,
)

# This holds the files that the current command has read, or None outside `recording_reads`.
_recorded_reads: ContextVar[list[Path] | None] = ContextVar("recorded_reads", default=None)


def display_name(path: Path) -> str:
    """Return a path as the user would type it, which is relative to the current folder if it is inside it."""
    try:
        return str(path.relative_to(os.getcwd()))
    except (ValueError, OSError):  # The path is somewhere else, or the current folder has been deleted.
        return str(path)


@contextmanager
def recording_reads() -> Iterator[None]:
    """Record the files that are read inside the `with` block, so that `files_read` can list them.

    If one such block is inside another, they share the outer block's record.
    """
    recorded_paths = _recorded_reads.get()
    if recorded_paths is None:
        recorded_paths = []
    token = _recorded_reads.set(recorded_paths)
    try:
        yield
    finally:
        _recorded_reads.reset(token)


def files_read() -> list[Path]:
    """List the files that have been read so far inside `recording_reads`, in order and without repeats."""
    recorded_paths = _recorded_reads.get()
    if recorded_paths is None:
        return []
    return list(dict.fromkeys(recorded_paths))


def note_read(path: Path) -> None:
    """Record that a file is an input of this command. Outside `recording_reads`, this does nothing."""
    recorded_paths = _recorded_reads.get()
    if recorded_paths is not None:
        recorded_paths.append(path)


def expand_paths(arguments: Iterable[PathLike]) -> list[Path]:
    """List the files that the user's arguments stand for, and record them as inputs of this command.

    Each argument is a file, a folder or a glob pattern such as `logs/*.csv`, and must stand for at least one
    file. The files are listed in the order of the arguments. Each is listed once, even if several arguments or
    symbolic links lead to it.
    """
    argument_texts = [os.fspath(argument) for argument in arguments]
    files_by_real_path: dict[str, Path] = {}
    for argument in argument_texts:
        for path in _expand_argument(argument):
            files_by_real_path.setdefault(os.path.realpath(path), path)
            note_read(path)
    return list(files_by_real_path.values())


def _expand_argument(argument: str) -> list[Path]:
    """List the files that one file name, folder or glob pattern stands for. Raise an error if there are none.

    A folder or a pattern leaves out the files that `NOT_DATA` matches, such as hidden files and checksums.
    """
    if os.path.exists(argument):
        # A name that exists is taken literally, even if it has a `*` in it or does not look like data.
        names = [argument]
    else:
        matches = glob.glob(argument, recursive=True)
        names = sorted(name for name in matches if not NOT_DATA.match(Path(name).name))

    visited_folders: set[str] = set()
    paths: list[Path] = []
    for name in names:
        paths.extend(_walk_files(Path(name), visited_folders))

    if paths:
        return paths
    if os.path.isdir(argument):
        raise error("file", f"there is no file in {argument}")
    raise error("file", f"there is no file {argument}")


def _walk_files(path: Path, visited_folders: set[str]) -> Iterator[Path]:
    """Yield the path itself if it is a file. If it is a folder, yield the data files under it, sorted by name.

    Subfolders are searched too, and names that match `NOT_DATA` are skipped. Each folder's real path is added to
    `visited_folders` and searched only once, so that symbolic links cannot lead us in a circle.
    """
    if not path.is_dir():
        if path.exists():
            yield path
        elif path.is_symlink():
            warn(f"{path} is a broken link, so it is not read")
        return

    real_path = os.path.realpath(path)
    if real_path in visited_folders:
        return
    visited_folders.add(real_path)

    try:
        children = sorted(path.iterdir())
    except OSError as problem:
        raise error("file", f"cannot read {display_name(path)}: {problem.strerror}") from None
    for child in children:
        if not NOT_DATA.match(child.name):
            yield from _walk_files(child, visited_folders)


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a whole file, and record it as an input. Raise an error if it is unreadable or over `limit` bytes."""
    name = display_name(path)
    note_read(path)
    try:
        with path.open("rb") as file:
            # One byte past the limit shows that the file is too large, without loading the rest of it.
            data = file.read(limit + 1)
    except OSError as problem:
        raise error("file", f"cannot read {name}: {problem.strerror}") from None
    if len(data) > limit:
        raise error("limit", f"{name} is larger than {limit:,} bytes", help="split it into smaller files")
    return data


def read_source(path: Path, limit: int = limits.FILE_BYTES) -> Source:
    """Read a whole text file in whichever encoding it has, and normalize its line breaks and spaces.

    Windows-1252 is only a guess for bytes that are not valid UTF-8, so the user is warned when it is used.
    """
    name = display_name(path)
    data = read_bytes(path, limit)
    if detect_encoding(data) == "cp1252":
        warn(f"{name} is not UTF-8, and is read as Windows-1252")
    text = decode(name, data)
    return clean_source(name, text)
