"""Chooses the format of a command's result, and prints the result or writes it to a file."""

import json
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ..language.values.display import to_json_value
from ..render.json import JsonObject
from ..render.page import Page
from ..support.diagnostics import error
from ..support.escaping import escape_controls
from ..support.output_files import atomic_write, check_writable
from ..support.suggestions import suggest

_FORMAT_BY_EXTENSION = {
    ".txt": "text",
    ".json": "json",
    ".html": "html",
    ".htm": "html",
    ".md": "markdown",
    ".xml": "junit",
    ".csv": "csv",
}
_FORMAT_BY_ALIAS = {"md": "markdown", "xml": "junit", "txt": "text"}
_STANDARD_OUTPUT = Path("-")

# A renderer produces a command's result in one format. A command offers one for each of its formats, and only
# the renderer of the chosen format is called.
Renderer = Callable[[], Page | JsonObject | str]


class Destination:
    """A destination says where a command's result goes, and in which format.

    A command creates it before doing any work, so that a bad `--format` or `--output` is refused at once.
    """

    def __init__(self, formats: Sequence[str], format: str | None, path: Path | None) -> None:
        """Choose the format and the file from the user's `--format` and `--output` (`path`).

        Raise an error if the format is not among the `formats` that the command offers, or if the file cannot be
        written. `self.path` is None for standard output, which is the default and can also be written as `-`.
        """
        self.path = None if path == _STANDARD_OUTPUT else path
        self.format = _choose_format(formats, format, self.path)
        if self.path:
            check_writable(self.path)

    def deliver(self, renderers: Mapping[str, Renderer], summary: str = "") -> None:
        """Render the result in the chosen format, and print it or write it to the output file.

        `renderers` holds a function for each format, which returns the result in that format. A dict is written as
        JSON. When the result goes to a file, the one-line `summary` is printed so that the user still sees
        the verdict.
        """
        render = renderers[self.format]
        result = render()
        if isinstance(result, dict):
            result = json.dumps(to_json_value(result), indent=2) + "\n"

        if self.path is None:
            _print_result(result)
            return

        with atomic_write(self.path) as temporary_file:
            temporary_file.write_bytes(str(result).encode())
        if summary:
            print_note(f"{summary}. Wrote {self.path}.")
        else:
            print_note(f"Wrote {self.path}.")


def _choose_format(formats: Sequence[str], requested_format: str | None, path: Path | None) -> str:
    """Return the output format, or raise an error if it is not one of the command's `formats`.

    `--format` decides if it was given. Otherwise the extension of the output file does, and without an
    extension the first of `formats` is used.
    """
    if requested_format:
        name = requested_format.lower()
    elif path and path.suffix:
        name = _format_for_extension(path.suffix.lower(), formats)
    else:
        name = formats[0]

    format = _FORMAT_BY_ALIAS.get(name, name)
    if format not in formats:
        raise error("usage", f"this command cannot write its result as `{name}`", help=suggest(name, formats))
    return format


def _format_for_extension(extension: str, formats: Sequence[str]) -> str:
    """Return the format that a file extension stands for, such as "markdown" for ".md".

    If the extension is unknown, raise an error that lists the extensions of the `formats` that the command offers.
    """
    if extension in _FORMAT_BY_EXTENSION:
        return _FORMAT_BY_EXTENSION[extension]

    usable_extensions = [known for known, format in _FORMAT_BY_EXTENSION.items() if format in formats]
    raise error(
        "usage",
        f"ruleproof cannot tell which format to write from the extension `{extension}`",
        help=f"end the file's name with one of {', '.join(usable_extensions)}, or add --format",
    )


def make_template_renderers(name: str, result: object, user_templates: Path | None) -> dict[str, Renderer]:
    """Return renderers for the formats that are made from templates: HTML, Markdown and JUnit XML.

    For the name "check", the templates are `check.html.j2`, `check.md.j2` and `check.xml.j2`, and they see the
    result as the variable `check`. A file in the folder `user_templates` overrides the bundled template.
    """

    def render(extension: str) -> str:
        """Fill in the template that has this extension."""
        from ..render.templates import render_template  # Slow to import, and plain text does not need it.

        variables = {name: result}
        return render_template(f"{name}.{extension}", user_templates, **variables)

    return {
        "html": lambda: render("html"),
        "markdown": lambda: render("md"),
        "junit": lambda: render("xml"),
    }


def print_note(note: str) -> None:
    """Print a note such as "Wrote report.html." on standard error, where it cannot mix with the result."""
    print(escape_controls(note), file=sys.stderr)


def _print_result(result: Page | str) -> None:
    """Print a result on standard output.

    A `Page` is text for a person, so it is colored on a terminal unless NO_COLOR is set. A string is a finished
    document, such as JSON or HTML, so it is always written as UTF-8.

    If the program that reads the output stops early, as `head` does, the rest is silently dropped. Any other
    failure to write, such as a full disk, raises an error.
    """
    try:
        if isinstance(result, str):
            sys.stdout.buffer.write(result.encode())
        elif sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
            _print_in_color(result)
        else:
            sys.stdout.write(str(result))
        sys.stdout.flush()
    except BrokenPipeError:
        _discard_further_output()
    except OSError as problem:
        _discard_further_output()
        raise error("file", f"cannot write the result: {problem.strerror}") from None


def _discard_further_output() -> None:
    """Redirect standard output to the null device, after a write to it has failed.

    Otherwise Python would try to flush the same output as it exits, fail again, and change the exit code.
    """
    with suppress(OSError):
        null_device = os.open(os.devnull, os.O_WRONLY)
        os.dup2(null_device, sys.stdout.fileno())


def _print_in_color(page: Page) -> None:
    """Print a page on the terminal, with the colors and styles that its lines ask for."""
    from rich.console import Console
    from rich.text import Text

    styled_lines = []
    for pieces in page.lines:
        styled_line = Text.assemble(*pieces)
        styled_line.rstrip()  # Unlike `str.rstrip`, this changes the text in place.
        styled_lines.append(styled_line)

    # Rich only formats the text. We write it ourselves, so that the caller can handle a failed write.
    console = Console(soft_wrap=True)
    with console.capture() as captured:
        console.print(Text("\n").join(styled_lines))
    sys.stdout.write(captured.get())
