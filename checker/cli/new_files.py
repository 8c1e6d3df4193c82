"""Writes files that the user will go on to edit, such as drafts. It never overwrites a file."""

import os
from collections.abc import Mapping
from pathlib import Path

from ..support.diagnostics import error
from ..support.output_files import atomic_write, check_writable
from .output import print_note


def check_can_create(path: Path) -> None:
    """Raise an error if something already exists at this path, or if a file cannot be written there."""
    if os.path.lexists(path):
        raise error("file", f"{path} already exists", help="choose another name, or delete the existing file")
    check_writable(path)


def save_examples(path: Path, examples_yaml: str | None) -> None:
    """Write the file of examples that the user requested with `--save`, and tell the user what happened.

    `examples_yaml` is None if the command found no case to save. No file is created then.
    """
    if not examples_yaml:
        print_note(f"There are no cases to save, so {path} was not written.")
        return

    # The command checked the path before its search, but a file may have appeared there since.
    check_can_create(path)
    with atomic_write(path) as temporary_file:
        temporary_file.write_bytes(examples_yaml.encode())
    print_note(f"Wrote {path}.")


def create_files(folder: Path, text_by_file_name: Mapping[str, str]) -> list[Path]:
    """Write new files in a folder, creating the folder if necessary, and return their paths.

    If any of the files already exists, raise an error before writing anything.
    """
    text_by_path = {folder / name: text for name, text in text_by_file_name.items()}
    for path in text_by_path:
        if os.path.lexists(path):
            raise error(
                "file",
                f"{path} already exists",
                help="nothing was written. Move or delete the existing file, and run the command again",
            )

    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in text_by_path.items():
            with path.open("x", encoding="utf-8") as file:
                file.write(text)
    except OSError as problem:
        raise error("file", f"cannot write in {folder}: {problem.strerror}") from None
    return list(text_by_path)
