"""Finds the worker processes of a program that a test has started, so that the test can kill one."""

import os
import time
from contextlib import suppress

import psutil
import pytest

from ruleproof.support.processes import core_count

from .logs import THREE, as_csv, handled

needs_process_pool = pytest.mark.skipif(
    os.name != "posix" or core_count() < 2,
    reason="the test knows only POSIX workers, and ruleproof starts none on a single core",
)
PATIENCE_SECONDS = 120


def pool_workers(program):
    """Return the processes, at any depth under a program that is running, that belong to a process pool."""
    workers = []
    for process in psutil.Process(program.pid).children(recursive=True):
        with suppress(psutil.Error):  # The process may have ended already.
            if "--process-name" in process.cmdline():
                workers.append(process)
    return workers


def wait_for_pool_worker(program, cpu_seconds=0):
    """Return one of a program's pool workers, as soon as one has worked for this long."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while program.poll() is None and time.monotonic() < deadline:
        for worker in pool_workers(program):
            if worker.cpu_times().user >= cpu_seconds:
                return worker
        time.sleep(0.01)
    raise AssertionError("no pool worker was seen at work")


def has_ended(process):
    """Return whether a process is gone, or is only waiting for its parent to collect it.

    A process shows as a zombie as soon as its first thread ends, but cannot be collected until the others have.
    """
    try:
        if not process.is_running():
            return True
        return process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1
    except psutil.NoSuchProcess:
        return True


def still_running(processes):
    """Give these processes time to end, and return those that have not."""
    deadline = time.monotonic() + 20
    while True:
        running = [process for process in processes if not has_ended(process)]
        if not running or time.monotonic() > deadline:
            return running
        time.sleep(0.05)


def write_large_log(path):
    """Write a conforming log of the collar rule, and return its number of rows.

    An audit shares a log among processes only above 4 MB. A wide column of notes gets it there with few rows.
    """
    rows = []
    for number in range(20):
        rows.extend(handled(THREE, series=f"S{number}"))
    header, *lines = as_csv(rows).splitlines()
    note = "x" * (5_000_000 // len(lines))
    padded = [f"{header},note", *(f"{line},{note}" for line in lines)]
    path.write_text("\n".join(padded) + "\n", encoding="utf-8")
    return len(rows)
