"""Defines the exit codes, which have the same meaning for every command."""

from enum import IntEnum


class ExitCode(IntEnum):
    """An exit code tells a script or a CI job how a command ended."""

    PASSED = 0  # Everything that was checked passed.
    FAILS = 1  # The command found a failure, such as a failed example or a violation in a log.
    CANNOT_RUN = 2  # An argument or a file is unusable, so there is no result.
    UNDECIDED = 3  # Nothing failed, but some question has no answer. This is not a pass.
    INTERRUPTED = 130  # Shells use this code for a program that was stopped by Ctrl-C.


def choose_exit_code(*, has_failures: bool, has_undecided: bool) -> ExitCode:
    """Return the exit code of a command that ran to the end. A failure outranks an undecided result."""
    if has_failures:
        return ExitCode.FAILS
    if has_undecided:
        return ExitCode.UNDECIDED
    return ExitCode.PASSED
