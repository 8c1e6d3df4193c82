"""Runs proofs and audits in other processes, which tell their progress and can be stopped at once."""

import os
import pickle
import secrets
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from .worker import TaskContext, TaskOutcome

_SPARE, _MOST_AT_ONCE, _MOST_KEPT = 2, 4, 100
_Process = subprocess.Popen[bytes]


@dataclass(eq=False)
class BackgroundTask:
    """One piece of work. `html` is its result, and `done` of `total` is how far its `stage` has come."""

    id: str
    label: str
    key: object
    slot: str
    output: Path
    status: Literal["running", "done", "cancelled", "lost"] = "running"
    stage: str = ""
    done: int = 0
    total: int = 0
    html: str = ""
    failed: bool = False  # whether `html` shows an error in place of a result
    process: _Process | None = None
    ended: threading.Event = field(default_factory=threading.Event)

    @property
    def is_done(self) -> bool:
        """Whether the worker has answered, with a result or with an error."""
        return self.status == "done"

    @property
    def is_reusable(self) -> bool:
        """Whether this task can answer another request for the same work.

        One that failed cannot, because the cause may have passed, as when memory ran short.
        """
        return self.status in ("running", "done") and not self.failed

    def finish(self, outcome: TaskOutcome | None) -> None:
        """Record what the worker sent back. None means that the worker died before it could answer."""
        if self.status != "running":
            return  # The task was canceled in the meantime.
        if outcome is None:
            self.status = "lost"
        else:
            self.html = outcome.html
            self.failed = outcome.failed
            self.status = "done"


def _stop(process: _Process) -> None:
    """Ends a worker, with any processes that it has started."""
    if process.returncode is None:
        with suppress(OSError):
            if sys.platform == "win32":
                subprocess.run(
                    ["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False
                )
            else:
                os.killpg(process.pid, signal.SIGKILL)
    process.wait()


class TaskRunner:
    """The tasks, and a few workers that stand ready so that a short one starts at once."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._tasks, self._closed = folder, dict[str, BackgroundTask](), False
        self._lock, self._turns = threading.RLock(), threading.Semaphore(_MOST_AT_ONCE)
        self._idle: list[_Process] = []

    def prepare(self) -> None:
        """Starts the workers that stand ready."""
        with self._lock:
            self._idle = [each for each in self._idle if each.poll() is None]
            while len(self._idle) < _SPARE - sum(bool(each.process) for each in self._tasks.values()):
                if self._closed:
                    return
                self._idle.append(self._new_worker())

    def _new_worker(self) -> _Process:
        self._folder.mkdir(parents=True, exist_ok=True)
        # -P keeps the current folder's files from being imported.
        # With TMPDIR, a killed worker's scratch files are ours to delete.
        return subprocess.Popen(
            [sys.executable, "-P", "-c", "from ruleproof.web.worker import main; main()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
            env=os.environ | {"TMPDIR": str(self._folder)},
        )

    def get(self, id: str) -> BackgroundTask | None:
        """Returns a task, unless it is too old to be kept."""
        return self._tasks.get(id)

    def start(
        self, label: str, work: str, context: TaskContext, arguments: tuple[object, ...], slot: str
    ) -> BackgroundTask:
        """Starts a task, or returns the one that has done or is doing the same."""
        key = work, context.state, arguments
        with self._lock:
            self.cancel_slot(slot, but=key)
            for each in self._tasks.values():
                if each.key == key and each.is_reusable:
                    return each
            for old in [each for each in self._tasks.values() if each.ended.is_set()][:-_MOST_KEPT]:
                shutil.rmtree(self._tasks.pop(old.id).output, ignore_errors=True)
            id = secrets.token_hex(8)
            task = self._tasks[id] = BackgroundTask(id, label, key, slot, self._folder / id)
        order = pickle.dumps((work, replace(context, id=id, output=task.output), arguments))
        threading.Thread(target=self._run, args=(task, order), daemon=True).start()
        return task

    def _run(self, task: BackgroundTask, order: bytes) -> None:
        with self._turns:
            with self._lock:
                if task.status != "running" or self._closed:
                    return
                self._idle = [each for each in self._idle if each.poll() is None]
                process = task.process = self._idle.pop(0) if self._idle else self._new_worker()
            assert process.stdin
            assert process.stdout
            outcome: TaskOutcome | None = None
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                process.stdin.write(order)
                process.stdin.flush()
                while (message := pickle.load(process.stdout))[0] == "progress":
                    _, task.stage, task.done, task.total = message
                outcome = message[1]
            with self._lock:
                task.process = None
                task.finish(outcome)
                if task.is_done and len(self._idle) < _SPARE and not self._closed:
                    self._idle.insert(0, process)
                else:
                    _stop(process)
                    shutil.rmtree(task.output / "scratch", ignore_errors=True)
                task.ended.set()
                self.prepare()

    def cancel(self, task: BackgroundTask) -> None:
        """Stops a task, if it is running."""
        with self._lock:
            if task.status == "running":
                task.status = "cancelled"
                if task.process:
                    _stop(task.process)
                task.ended.set()

    def cancel_slot(self, slot: str, but: object = None) -> None:
        """Stops the tasks in a slot, but for the one with this key."""
        with self._lock:
            for each in self._tasks.values():
                if slot and each.slot == slot and each.key != but:
                    self.cancel(each)

    def close(self) -> None:
        """Stops every task and every worker."""
        with self._lock:
            self._closed = True
            for task in self._tasks.values():
                self.cancel(task)
            for process in self._idle:
                _stop(process)
