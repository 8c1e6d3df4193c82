"""The entry point of the `ruleproof` program.

It makes sure that even a bug or an early Ctrl-C ends with a short message and the right exit code, instead
of a traceback.
"""

import gc
import os
import sys

# These repeat two members of `cli.exit_codes.ExitCode`, since they are needed even if importing `cli` fails.
_EXIT_CANNOT_RUN = 2
_EXIT_INTERRUPTED = 130

_ALLOCATIONS_BETWEEN_COLLECTIONS = 1_000_000
_MAX_EXCEPTION_LENGTH = 300


def main() -> None:
    """Run the command line, and exit the process with the command's exit code.

    Ctrl-C exits with 130. An unexpected exception prints a short message and exits with 2, unless the environment
    variable RULEPROOF_DEBUG is set, in which case Python shows the traceback.
    """
    # Nearly everything that a command allocates stays in use until the command ends, so frequent garbage
    # collection would only cost time.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        from .cli.main import run

        code = run()
    except SystemExit:
        raise
    except BaseException as problem:  # A crash inside Polars raises something that is not an Exception.
        if _is_interruption(problem):
            print("Interrupted.", file=sys.stderr)
            sys.exit(_EXIT_INTERRUPTED)
        if os.environ.get("RULEPROOF_DEBUG"):
            raise
        print(_describe_crash(problem), file=sys.stderr)
        # Python would exit with 1 after an uncaught exception, but our 1 means that a check failed.
        code = _EXIT_CANNOT_RUN
    sys.exit(code)


def _is_interruption(problem: BaseException) -> bool:
    """Return whether an exception was caused by the user pressing Ctrl-C.

    Z3 is called through ctypes. If Ctrl-C arrives while ctypes is converting an argument, ctypes replaces the
    KeyboardInterrupt with an ArgumentError that only mentions it by name.
    """
    from ctypes import ArgumentError

    if isinstance(problem, KeyboardInterrupt):
        return True
    return isinstance(problem, ArgumentError) and "KeyboardInterrupt" in str(problem)


def _describe_crash(problem: BaseException) -> str:
    """Return the error message to print for an exception that no command expected."""
    if isinstance(problem, MemoryError):
        return "error: there is not enough memory"

    # `ascii` escapes control characters, so that text from the user's files is safe to print.
    cause = ascii(problem)[:_MAX_EXCEPTION_LENGTH]
    return (
        f"error: a bug in ruleproof stopped the command: {cause}\n"
        "  help: please report it. To see where it happened, set RULEPROOF_DEBUG=1 and run the command again"
    )


if __name__ == "__main__":
    main()
