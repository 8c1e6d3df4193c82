"""Shows the user that a long command is still working.

Progress goes to standard error. On a terminal it is a spinner or a bar. Anywhere else, such as in the log of a
CI job, it is an occasional line of text. A stage is the part of the work that is running, described in a few
words such as "worked examples".
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..support.escaping import escape_controls
from .output import print_note

_SECONDS_BETWEEN_LINES = 5


class _ProgressLog:
    """A progress log prints lines of text, at most one every few seconds. A short command prints none."""

    def __init__(self) -> None:
        self._quiet_since = time.monotonic()

    def show_stage(self, stage: str) -> None:
        """Print the current stage of the work, if nothing has been printed for a few seconds."""
        now = time.monotonic()
        if now - self._quiet_since >= _SECONDS_BETWEEN_LINES:
            self._quiet_since = now
            print_note(f"working: {stage}")

    def show_count(self, stage: str, done: int, total: int) -> None:
        """Print the stage and how many of its tasks are done, if nothing has been printed for a few seconds."""
        self.show_stage(f"{stage}, {done} of {total}")


@contextmanager
def progress_spinner() -> Iterator[Callable[[str], None]]:
    """Show a spinner during the `with` block, and yield a function that sets the text beside it.

    If standard error is not a terminal, the function prints an occasional line instead.
    """
    if not sys.stderr.isatty():
        yield _ProgressLog().show_stage
        return

    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as spinner:

        def show_stage(stage: str) -> None:
            """Put the stage beside the spinner, as plain text that Rich will not read as markup."""
            spinner.update(Text(escape_controls(stage)))

        yield show_stage


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """Show a bar for each stage during the `with` block, and yield a function that updates the bars.

    The function takes the name of a stage, how many of its tasks are done, and how many there are. If standard
    error is not a terminal, it prints an occasional line instead.
    """
    if not sys.stderr.isatty():
        yield _ProgressLog().show_count
        return

    from rich.console import Console
    from rich.progress import Progress, TaskID

    display = Progress(console=Console(stderr=True), transient=True)
    bar_by_stage: dict[str, TaskID] = {}

    def show_count(stage: str, done: int, total: int) -> None:
        """Update the bar of a stage. A stage with a single task gets no bar, so a short run shows nothing."""
        if total <= 1:
            return
        if stage not in bar_by_stage:
            bar_by_stage[stage] = display.add_task(stage)
        display.update(bar_by_stage[stage], completed=done, total=total)
        display.start()  # This does nothing if the display has already started.

    try:
        yield show_count
    finally:
        if bar_by_stage:  # The display starts only when it gets its first bar.
            display.stop()
