"""Options that the commands share."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from ..language.diagnostics import error

Rule = Annotated[
    str,
    typer.Argument(metavar="RULE", help="An id or a citation. RULE@DATE is the version in force that day."),
]
Targets = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[RULE | PATH]...", help="Rules, or files and folders of them. Default: every rule."
    ),
]
Rules = Annotated[
    list[Path] | None, typer.Option("--rules", metavar="DIR", help="Add your own rulebook. May be repeated.")
]
Readings = Annotated[
    list[str] | None,
    typer.Option("--reading", metavar="NAME=VALUE", help="Take an open question this way. May be repeated."),
]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write to a file; its extension picks the format."),
]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Show all of the working.")]


def format_option(*names: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        "--format", metavar="FORMAT", help=f"One of {', '.join(names)}."
    )
    return option


def pairs(arguments: Iterable[str] | None, what: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for argument in arguments or ():
        name, equals, value = (part.strip() for part in argument.partition("="))
        if not name or not equals:
            raise error("usage", f"`{argument}` is not {what}", help="write it as NAME=VALUE, with no spaces")
        if found.setdefault(name, value) != value:
            raise error("usage", f"`{name}` is given twice, as `{found[name]}` and `{value}`")
    return found
