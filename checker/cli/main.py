"""The `ruleproof` program, which runs a command and handles errors, warnings and Ctrl-C."""

import gc
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence
from importlib import import_module

import click

from ..support.diagnostics import RuleproofError
from ..support.files import recording_reads
from .exit_codes import ExitCode

# The module in `commands/` that defines each command, in the order that `--help` lists them.
_COMMAND_MODULES = {
    "list": "listing",
    "show": "show",
    "check": "check",
    "eval": "evaluate",
    "run": "run",
    "diff": "diff",
    "lint": "lint",
    "coverage": "coverage",
    "report": "report",
    "audit": "audit",
    "filing": "filing",
    "text": "text",
    "serve": "serve",
    "new": "new",
    "samples": "samples",
}
_INFORMATION_FLAGS = ("--help", "-h", "--version")
_SECONDS_BEFORE_RESENDING_CTRL_C = 0.01


class _LazyCommandGroup(click.Group):
    """A Click group that imports a command's module only when it is used, so that the program starts quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """Return the names of all the commands, without importing any of them."""
        return list(_COMMAND_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Import and return the command with this name, or return None if there is no such command."""
        if cmd_name not in _COMMAND_MODULES:
            return None
        module = import_module(f"{__package__}.commands.{_COMMAND_MODULES[cmd_name]}")
        command: click.Command = module.command
        return command


@click.group(
    cls=_LazyCommandGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(package_name="ruleproof", message="%(prog)s %(version)s")
def program() -> None:
    """Check exchange rule text against its worked examples.

    Start with `ruleproof list` to see the rules, and `ruleproof check` to recompute their examples. To work
    in your browser instead, run `ruleproof serve`. For an explanation and an example of any command, run
    `ruleproof COMMAND --help`.

    \b
    Exit codes:
      0  Everything that was checked is in order.
      1  Something failed, such as an example or a row of a log.
      2  The command could not run.
      3  Nothing failed, but something is undecided. This is not a pass.
    """


def run() -> int:
    """Run the command that this process was started with, and return its exit code.

    This first changes settings of the whole process, such as its signal handlers. To run a command without those
    changes, as a test does, call `exit_code`.
    """
    _prepare_output_streams()
    # By default, Polars' memory allocator returns free memory to the system after half a second. An audit
    # would then spend time getting it back for the next part of the log, so keep it for three seconds.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:3000,muzzy_decay_ms:0")
    # Treat a request to terminate like Ctrl-C, so that half-written files are removed on the way out.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.unraisablehook = _handle_unraisable_exception

    code = exit_code()

    # Python collects garbage once more as it exits. Frozen objects are skipped, which makes the exit quicker.
    gc.freeze()
    return code


def exit_code(arguments: Sequence[str] | None = None) -> int:
    """Run one command line, print any errors and warnings, and return its exit code.

    `arguments` are the words after `ruleproof`, such as `["check", "my-rules"]`. By default, they are the
    arguments of this process.
    """
    command_line = sys.argv[1:] if arguments is None else arguments
    # The files that a command reads are recorded so that it never writes its output over one of them.
    with recording_reads(), warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = _print_warning
        try:
            code = program.main(
                arguments,
                prog_name="ruleproof",
                standalone_mode=False,  # Click then returns the command's exit code, and lets errors through.
                obj=command_line,  # Click passes this to `ruleproof report`, which shows it in the report.
                windows_expand_args=_should_click_expand_wildcards(command_line),
            )
            return int(code)
        except RuleproofError as problem:
            print(problem, file=sys.stderr)
            return ExitCode.CANNOT_RUN
        except click.ClickException as problem:
            problem.show()
            return ExitCode.CANNOT_RUN
        except click.Abort:  # Click raises this for Ctrl-C.
            print("Interrupted.", file=sys.stderr)
            return ExitCode.INTERRUPTED
        except SystemExit as click_exit:
            return _translate_click_exit(click_exit, command_line)


def _should_click_expand_wildcards(command_line: Sequence[str]) -> bool:
    """Return whether Click should expand patterns such as `*.csv` on Windows, where the shell does not.

    It should for every command but `audit`, which expands its own patterns. If Click expanded `--quotes "q*"`,
    the first matching file would go to `--quotes` and all the others would be mistaken for logs.
    """
    is_audit = len(command_line) > 0 and command_line[0] == "audit"
    return not is_audit


def _translate_click_exit(click_exit: SystemExit, command_line: Sequence[str]) -> ExitCode:
    """Return our exit code for a case in which Click itself tried to end the process.

    Click exits with 0 after shell completion, and so do we. It exits with 1 when its output pipe is closed, but
    our 1 means that a check failed. So that becomes 0 if the user only asked for the help or the version, as in
    `ruleproof --help | head -1`, and otherwise 2 (could not run).
    """
    if not click_exit.code:
        return ExitCode.PASSED
    if any(argument in _INFORMATION_FLAGS for argument in command_line):
        return ExitCode.PASSED
    return ExitCode.CANNOT_RUN


def _print_warning(message: Warning | str, *_details: object, **_named_details: object) -> None:
    """Print a warning for the user, without the Python file and line that `warnings` would normally show."""
    print(f"warning: {message}", file=sys.stderr)


def _prepare_output_streams() -> None:
    """Make sure that printing cannot fail on a missing stream, or on a character that it cannot encode."""
    # Python sets a stream to None if it was closed before the program started. Its output goes to a buffer
    # that nobody reads.
    if sys.stdout is None:
        sys.stdout = io.TextIOWrapper(io.BytesIO())
    if sys.stderr is None:
        sys.stderr = io.TextIOWrapper(io.BytesIO())

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _handle_unraisable_exception(unraisable: "sys.UnraisableHookArgs") -> None:
    """Handle an exception that Python could not raise, because it happened inside a `__del__` method.

    Python discards such exceptions, including a Ctrl-C. Z3's objects run `__del__` so often that a Ctrl-C
    can easily land in one, so the signal is sent again after a short delay. Any other exception from a Z3 object
    is ignored, and the rest are printed as Python normally would.
    """
    if unraisable.exc_type is KeyboardInterrupt:
        timer = threading.Timer(_SECONDS_BEFORE_RESENDING_CTRL_C, signal.raise_signal, [signal.SIGINT])
        timer.start()
        return

    # A Z3 object that Ctrl-C left half built fails in its `__del__`. That is not worth telling the user.
    module_name = getattr(unraisable.object, "__module__", "")
    if not module_name.startswith("z3"):
        sys.__unraisablehook__(unraisable)
