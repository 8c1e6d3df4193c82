"""Caches slow results on disk, so that commands start quickly.

The cache holds the parser's tables, the type-checked bundled rules and the bundled log layouts. Any entry may
be missing, out of date or damaged. In each of those cases the result is simply computed again.

An entry is one file that holds a checksum and then the pickled result. The checksum covers both the pickle
and everything that the result was made from, so one comparison detects a damaged entry and an outdated one.
"""

import hashlib
import os
import pickle
import stat
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from platformdirs import user_cache_path

CachedValue = TypeVar("CachedValue")

_CHECKSUM_BYTES = 32  # the length of a SHA-256 digest

# A change to any of these files of the package could change a cached result.
_CODE_PATTERNS = ("language/**/*.py", "rulebook/**/*.py", "rulebook/**/*.yaml", "support/*.py")


def disk_cached(name: str, made_from: Iterable[str], make: Callable[[], CachedValue]) -> CachedValue:
    """Return the result of `make()`, from the cache entry with this name if that entry is still valid.

    Otherwise call `make`, and save its result as that entry. `made_from` holds the texts that the result depends
    on, such as the contents of a rule's files. An entry is valid for as long as those texts and the code of the
    rule language stay the same. If there is no usable cache folder, `make` is called every time.
    """
    path = cache_path(name)
    if path is None:
        return make()

    source_texts = "\0".join(made_from).encode(errors="backslashreplace")
    dependencies = _hash_language_code() + source_texts

    pickled_value = _read_entry(path, dependencies)
    if pickled_value is not None:
        cached_value: CachedValue = pickle.loads(pickled_value)
        return cached_value

    value = make()
    _write_entry(path, dependencies, value)
    return value


def cache_path(name: str) -> Path | None:
    """Return the path of the cache entry with this name, and create the cache folder if it is missing.

    Return None if the folder cannot be created, or if another user could write to it. Loading a pickle can
    run code, so an entry that someone else may have planted must never be read.
    """
    try:
        folder = _choose_cache_folder()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder_status = folder.stat()
    except (OSError, RuntimeError):  # RuntimeError means that the user has no home folder.
        return None
    if _is_writable_by_others(folder_status):
        return None
    # Each version of Python gets its own entries, with a suffix such as `.cpython-311`.
    return folder / f"{name}.{sys.implementation.cache_tag}"


def _choose_cache_folder() -> Path:
    """Return ruleproof's cache folder. XDG_CACHE_HOME is honored on every system, not only on Linux."""
    cache_home = os.environ.get("XDG_CACHE_HOME")
    if cache_home:
        return Path(cache_home, "ruleproof")
    return user_cache_path("ruleproof", appauthor=False)


def _is_writable_by_others(folder_status: os.stat_result) -> bool:
    """Return whether a folder belongs to another user, or has permissions that let other users write to it."""
    if not hasattr(os, "getuid"):
        return False  # Windows has no Unix owners or permissions to check.
    if folder_status.st_uid != os.getuid():
        return True
    return bool(folder_status.st_mode & (stat.S_IWGRP | stat.S_IWOTH))


def _read_entry(path: Path, dependencies: bytes) -> bytes | None:
    """Return the pickle in a cache entry, or None if the entry is missing, damaged or out of date.

    `dependencies` is what the result would be made from now. If the entry was made from anything else, its
    checksum does not match.
    """
    try:
        entry = path.read_bytes()
    except OSError:
        return None
    stored_checksum = entry[:_CHECKSUM_BYTES]
    pickled_value = entry[_CHECKSUM_BYTES:]
    if stored_checksum != _compute_checksum(dependencies, pickled_value):
        return None
    return pickled_value


def _write_entry(path: Path, dependencies: bytes, value: object) -> None:
    """Save a value as a cache entry if possible.

    The cache only saves time, so it does not matter if the disk is full or the value is too deep to pickle.
    """
    with suppress(OSError, RecursionError):
        pickled_value = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        checksum = _compute_checksum(dependencies, pickled_value)
        path.write_bytes(checksum + pickled_value)


def _compute_checksum(dependencies: bytes, pickled_value: bytes) -> bytes:
    """Hash a pickled value together with what it was made from, so that a change to either one shows."""
    return hashlib.sha256(dependencies + pickled_value).digest()


@cache
def _hash_language_code() -> bytes:
    """Hash the code, the grammar and the calendars that are used to parse and type-check a rule.

    Every cache entry depends on this hash, so editing or upgrading any of them makes the old entries invalid.
    """
    package_folder = Path(__file__).parent.parent
    code_paths: list[Path] = []
    for pattern in _CODE_PATTERNS:
        code_paths.extend(package_folder.glob(pattern))
    grammar = files("ruleproof.grammar").joinpath("rule.lark")

    digest = hashlib.sha256()
    digest.update(_identify_holidays_release().encode())
    for code_path in sorted(code_paths):
        digest.update(code_path.read_bytes())
    digest.update(grammar.read_bytes())
    return digest.digest()


def _identify_holidays_release() -> str:
    """Return a text that changes whenever another release of the `holidays` package is installed.

    A cached rule contains its business days, which come from that package, so a new release can make the rule out
    of date. Importing the package to ask for its version would be slow, so we use its file's modification time.
    """
    holidays_spec = find_spec("holidays")
    if holidays_spec is None or not holidays_spec.origin:
        return "not installed"
    return str(os.stat(holidays_spec.origin).st_mtime_ns)
