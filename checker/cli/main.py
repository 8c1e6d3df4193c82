"""The `ruleproof` program: its commands, and what becomes of errors and warnings."""

import functools
import gc
import io
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from ..language.diagnostics import RuleproofError
from ..language.sources import recording_reads
from . import check, evaluate, listing, run
from .output import Exit

_COMMANDS: dict[str, Callable[..., Exit]] = {
    "list": listing.command,
    "check": check.command,
    "eval": evaluate.command,
    "run": run.command,
}


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"ruleproof {version('ruleproof')}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Check exchange rule text against its worked examples.

    Exit codes: 0 everything holds, 1 something fails, 2 could not run, 3 something is undecided.
    """


def _reporting(command: Callable[..., Exit]) -> Callable[..., None]:
    @functools.wraps(command)
    def wrapped(**arguments: object) -> None:
        with recording_reads(), warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
            try:
                code = command(**arguments)
            except RuleproofError as problem:
                print(problem, file=sys.stderr)
                code = Exit.CANNOT_RUN
        raise typer.Exit(int(code))

    return wrapped


def application() -> typer.Typer:
    app = typer.Typer(
        callback=_program,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name, command in _COMMANDS.items():
        app.command(name)(_reporting(command))
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Nearly all that a command allocates lives until it ends, so frequent collections only cost time.
    gc.set_threshold(100_000)
    application()(arguments, prog_name="ruleproof")
