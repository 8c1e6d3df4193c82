"""The command `ruleproof samples`, which copies the files that the tutorials use."""

from importlib import resources
from pathlib import Path

import click

from ...render.page import Page
from ...support.diagnostics import warn
from .. import options
from ..exit_codes import ExitCode
from ..new_files import create_files
from ..output import Destination

FORMATS = ("text", "json")
_SAMPLE_EXTENSIONS = (".csv", ".md")


@click.command("samples")
@click.argument("folder", type=options.PATH, default="samples", metavar="[DIR]")
@options.common(FORMATS)
def command(folder: Path, rules: tuple[Path, ...], format: str | None, output: Path | None) -> ExitCode:
    """Copy the tutorials' sample files into a folder.

    The samples are invented logs and documents that you can practice on. They go in the folder DIR, which is
    `samples` by default. No file is ever overwritten.

    \b
    Example:
      ruleproof samples
    """
    destination = Destination(FORMATS, format, output)
    if rules:
        warn("--rules has no effect on this command")
    samples = _read_bundled_samples()
    missing_samples = {name: text for name, text in samples.items() if not (folder / name).exists()}
    written_paths = create_files(folder, missing_samples)

    page = Page()
    for name in samples:
        if name in missing_samples:
            page.line(f"Wrote {folder / name}")
        else:
            page.line(f"{folder / name} already exists")
    destination.deliver(
        {
            "text": lambda: page,
            "json": lambda: {"files": [str(path) for path in written_paths]},
        }
    )
    return ExitCode.PASSED


def _read_bundled_samples() -> dict[str, str]:
    """Return the text of each sample file that comes with ruleproof, by file name in alphabetical order."""
    text_by_file_name = {}
    for file in resources.files("ruleproof.samples").iterdir():
        if file.name.endswith(_SAMPLE_EXTENSIONS):
            text_by_file_name[file.name] = file.read_text(encoding="utf-8")
    return dict(sorted(text_by_file_name.items()))
