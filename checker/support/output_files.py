"""Writes output files safely: never half written, and never over one of the command's inputs."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .diagnostics import error
from .files import files_read


def check_writable(path: Path) -> None:
    """Raise an error if an output path is a folder, is in a missing folder, or is an input of this command."""
    if os.path.isdir(path):
        raise error("file", f"cannot write {path}: it is a folder", help="give the name of a file")
    if not os.path.isdir(path.parent):
        raise error(
            "file",
            f"cannot write {path}: there is no folder {path.parent}",
            help="create the folder first, or choose another one",
        )
    if _is_input_file(path):
        raise error(
            "file",
            f"{path} is an input of this command, so it cannot be overwritten",
            help="write the output to another file",
        )


def _is_input_file(path: Path) -> bool:
    """Return whether this command has read the file, under this name or through a link."""
    if not os.path.isfile(path):
        return False
    return any(os.path.exists(input_path) and path.samefile(input_path) for input_path in files_read())


@contextmanager
def atomic_write(path: Path, updating: bool = False) -> Iterator[Path]:
    """Yield a temporary path to write to, and move that file to `path` if the `with` block succeeds.

    If the block fails, any existing file is left as it was. Writing over one of the command's inputs is an
    error. A caller that means to change a file that it has read passes `updating=True` to skip that check.

    For a device or a pipe, such as /dev/stdout, `path` itself is yielded. An OSError, even one from the block,
    becomes a RuleproofError.
    """
    if not updating:
        check_writable(path)
    try:
        is_device_or_pipe = path.exists() and not path.is_file()
        if is_device_or_pipe:
            # Something like /dev/stdout must not be replaced, so the caller writes to it directly.
            yield path
            return

        # If the path is a link, the file that it points to is the one to replace.
        target = path.resolve()
        # The temporary file is kept next to the target, because a move is atomic only within one file system.
        with tempfile.TemporaryDirectory(prefix=".ruleproof-", dir=target.parent) as temporary_folder:
            temporary_file = Path(temporary_folder, target.name)
            yield temporary_file
            if target.exists():
                temporary_file.chmod(target.stat().st_mode)  # Keep the old file's permissions.
            temporary_file.replace(target)
    except OSError as problem:
        raise error("file", f"cannot write {path}: {problem.strerror or problem}") from None
