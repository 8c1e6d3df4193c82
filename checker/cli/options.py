"""Defines the arguments and options that several commands share, as Click decorators."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

import click
from click.shell_completion import CompletionItem
from click.types import OptionHelpExtra

from ..rulebook.rulebook import load
from ..support.diagnostics import RuleproofError, error

CommandFunction = TypeVar("CommandFunction", bound=Callable[..., object])


class _NonEmptyPath(click.Path):
    """A Click parameter type that accepts any path except the empty string.

    An empty argument usually comes from a shell variable that is not set. `Path("")` is the current folder,
    so the command would quietly work on the wrong files.
    """

    def convert(
        self, value: str | os.PathLike[str], param: click.Parameter | None, ctx: click.Context | None
    ) -> str | bytes | os.PathLike[str]:
        """Convert an argument to a path, or raise a usage error if it is empty."""
        if value == "":
            self.fail("the path is empty", param, ctx)
        return super().convert(value, param, ctx)


# With `readable=False`, Click does not check the file's permissions. The code that opens it reports any problem.
PATH = _NonEmptyPath(path_type=Path, readable=False)


class NumberOption(click.Option):
    """A numeric option whose help leaves out Click's `[1<=x<=50]`, so that its own text can give the range in words."""

    def get_help_extra(self, ctx: click.Context) -> OptionHelpExtra:
        """Return the notes that Click appends to the option's help, without the note about the range."""
        notes = super().get_help_extra(ctx)
        notes.pop("range", None)
        return notes


def complete_rule_id(context: click.Context, _parameter: click.Parameter, prefix: str) -> list[str]:
    """Return the rule ids that start with what the user has typed, for tab completion in the shell."""
    rule_folders = context.params.get("rules") or ()  # These are the `--rules` folders typed so far, if any.
    try:
        rulebook = load(*rule_folders)
    except RuleproofError:
        # An invalid rule file must not print an error in the middle of the line that the user is typing.
        return []
    return [rule_id for rule_id in rulebook.rules if rule_id.lower().startswith(prefix.lower())]


def _complete_rule_id_or_path(
    context: click.Context, parameter: click.Parameter, prefix: str
) -> list[CompletionItem]:
    """Offer the matching rule ids for tab completion. If none matches, let the shell complete a file name."""
    rule_ids = complete_rule_id(context, parameter, prefix)
    if rule_ids:
        return [CompletionItem(rule_id) for rule_id in rule_ids]
    return [CompletionItem(prefix, type="file")]


rule = click.argument("rule", shell_complete=complete_rule_id)

targets = click.argument(
    "targets", nargs=-1, metavar="[RULE | PATH]...", shell_complete=_complete_rule_id_or_path
)

reading = click.option(
    "--reading",
    multiple=True,
    metavar="NAME=VALUE",
    help="Choose the answer to a question that the rule's text leaves open. `ruleproof show RULE` lists these "
    "questions under Readings. May be repeated.",
)

save = click.option(
    "--save", type=PATH, metavar="FILE", help="Also save the cases that were found as a new file of examples."
)

templates = click.option(
    "--templates",
    type=PATH,
    metavar="DIR",
    help="Use the report templates in this folder in place of the built-in ones with the same names.",
)


def verbose(
    help: str = "Show every step of the calculation, including the minor ones.",
) -> Callable[[CommandFunction], CommandFunction]:
    """Return a decorator that adds the `--verbose` flag, with help that says what the command then shows."""
    return click.option("--verbose", "-v", is_flag=True, help=help)


def common(formats: Sequence[str]) -> Callable[[CommandFunction], CommandFunction]:
    """Return a decorator that adds `--rules`, `--format` and `--output`, which nearly every command takes.

    `formats` are the output formats that the command can write. The first is its default.
    """

    def complete_format(_context: click.Context, _parameter: click.Parameter, prefix: str) -> list[str]:
        """Return the command's formats that start with what the user has typed, for tab completion."""
        return [format for format in formats if format.startswith(prefix)]

    add_rules = click.option(
        "--rules",
        multiple=True,
        type=PATH,
        metavar="DIR",
        help="Load your own rules from this folder, in addition to the bundled ones. May be repeated.",
    )
    add_format = click.option(
        "--format",
        metavar="FORMAT",
        shell_complete=complete_format,
        help=f"Write the result in one of these formats: {', '.join(formats)}. Default: {formats[0]}.",
    )
    add_output = click.option(
        "--output",
        "-o",
        type=PATH,
        metavar="FILE",
        help="Write the result to this file. Without --format, the file's extension chooses the format.",
    )

    def add_options(command: CommandFunction) -> CommandFunction:
        """Add the three options to a command."""
        # `--help` lists options in the reverse of the order in which they are added.
        command = add_output(command)
        command = add_format(command)
        return add_rules(command)

    return add_options


def search_limits(command: CommandFunction) -> CommandFunction:
    """Add `--events`, `--list-length` and `--time-limit`, which limit how far the solver searches."""
    add_events = click.option(
        "--events",
        cls=NumberOption,
        type=click.IntRange(1, 50),
        metavar="N",
        help="Search sequences of up to N events, such as orders and quotes. A timer that fires counts as an event. "
        "N may be 1 to 50. "
        "Default: 3 to 8, depending on the size of the rule.",
    )
    add_list_length = click.option(
        "--list-length",
        cls=NumberOption,
        type=click.IntRange(1, 50),
        default=3,
        metavar="N",
        help="Search lists of up to N items, such as the price levels of an order book. N may be 1 to 50. "
        "Default: 3.",
    )
    add_time_limit = click.option(
        "--time-limit",
        cls=NumberOption,
        type=click.FloatRange(0, 1e6, min_open=True),
        default=60.0,
        metavar="SECONDS",
        help="Stop a search after this many seconds, and report it as undecided. Default: 60.",
    )
    # `--help` lists options in the reverse of the order in which they are added.
    command = add_time_limit(command)
    command = add_list_length(command)
    return add_events(command)


def parse_assignments(arguments: Iterable[str], noun: str) -> dict[str, str]:
    """Parse NAME=VALUE arguments into a dict: `["side=buy", "size=5"]` -> `{"side": "buy", "size": "5"}`.

    Raise an error if an argument is not of that form, or if one name is given two different values. `noun` is
    what the error's help calls an argument, such as "input".
    """
    values: dict[str, str] = {}
    for argument in arguments:
        name, equals_sign, value = argument.partition("=")
        name = name.strip()
        value = value.strip()
        if not name or not equals_sign:
            raise error(
                "usage",
                f"`{argument}` is not a name with a value",
                help=f"write each {noun} as NAME=VALUE, with no spaces",
            )
        if name in values and values[name] != value:
            raise error("usage", f"`{name}` is given twice, as `{values[name]}` and `{value}`")
        values[name] = value
    return values


def parse_readings(arguments: Iterable[str]) -> dict[str, str]:
    """Parse the NAME=VALUE arguments of `--reading` into a dict.

    A reading is a question that a rule's text leaves open. NAME is the question, and VALUE is the user's answer.
    """
    return parse_assignments(arguments, "reading")
