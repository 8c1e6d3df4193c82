"""A process that does the workbench's slow work, one task at a time. It reads tasks and writes messages as pickles."""

import os
import pickle
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ..rulebook.rulebook import Rulebook, load
from ..support.diagnostics import RuleproofError, error
from .templates import render, warm_up


@lru_cache(maxsize=1)
def _rulebook(folders: tuple[Path, ...], state: str) -> Rulebook:
    return load(*folders)


@dataclass(frozen=True)
class TaskContext:
    """What a task is given. `tell` takes its stage and, if known, how much of how much is done.

    `state` changes when a rule file does. Files that the task leaves in `output` can be downloaded.
    """

    folders: tuple[Path, ...]
    state: str
    id: str = ""
    output: Path = Path()
    tell: Callable[..., None] = print

    @property
    def rulebook(self) -> Rulebook:
        """The bundled rules and the user's."""
        return _rulebook(self.folders, self.state)


class TaskOutcome(NamedTuple):
    """The HTML that a task produced, and whether it shows an error in place of a result."""

    html: str
    failed: bool


def _perform(work: Callable[..., str], context: TaskContext, arguments: tuple[object, ...]) -> TaskOutcome:
    """Do one task, and put any error and warnings at the top of its HTML."""
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        problem, html = None, ""
        try:
            html = work(context, *arguments)
        except RuleproofError as stop:
            problem = stop
        except Exception as fault:
            traceback.print_exc()
            problem = error(
                "usage", f"ruleproof itself failed: {fault!r}", help="the terminal has the details"
            )
    told = list(dict.fromkeys(str(each.message) for each in warned))
    notices = render("web/task-outcome", problem=problem, warnings=told)
    return TaskOutcome(notices + html, failed=problem is not None)


def main() -> None:
    """Does each task that comes on standard input, until that is closed."""
    tasks, messages = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # so that nothing which a library prints is taken for a message
    home = Path.cwd()

    def send(*message: object) -> None:
        messages.write(pickle.dumps(message))
        messages.flush()

    import_module(f"{__package__}.tasks.proofs")
    load()
    warm_up("web/task-outcome", "web/draft-difference", "proofs", "parts", "drawings")
    with suppress(EOFError, BrokenPipeError):
        while True:
            work, context, arguments = pickle.load(tasks)
            module, _, name = work.partition(":")
            work = getattr(import_module(f"{__package__}.tasks.{module}"), name)
            context.output.mkdir(parents=True)
            context = replace(
                context, tell=lambda stage, done=0, total=0: send("progress", stage, done, total)
            )
            send("done", _perform(work, context, arguments))
            os.chdir(home)
