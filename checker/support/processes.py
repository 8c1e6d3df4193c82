"""Shares work among this machine's cores, by running it in worker processes."""

import gc
import os
import signal
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager

from .diagnostics import error

_MEBIBYTE = 1024 * 1024

_WORKER_ENVIRONMENT = {
    # There is already a worker for each core, so Polars should not start more threads in each of them.
    "POLARS_MAX_THREADS": "1",
    # Otherwise loky would mistake a worker that holds a large task for one that leaks memory, and would
    # restart it with a warning.
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e13",
}

# These settings make glibc keep freed memory for reuse. Systems without glibc ignore them.
_KEEP_MEMORY_ENVIRONMENT = {
    "MALLOC_ARENA_MAX": "1",
    "MALLOC_TOP_PAD_": str(64 * _MEBIBYTE),
    "MALLOC_TRIM_THRESHOLD_": str(1024 * _MEBIBYTE),
    "MALLOC_MMAP_THRESHOLD_": str(32 * _MEBIBYTE),
    "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1",
}

# A task creates millions of objects but few reference cycles, so frequent garbage collection wastes time.
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


def core_count() -> int:
    """Return how many cores this process may use, which can be fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):  # macOS and Windows do not have it.
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def process_pool(max_workers: int, keeps_memory: bool = False) -> Iterator[Executor]:
    """Yield a pool with one worker process for each core, up to `max_workers`. They are killed after the block.

    The pool comes from the loky library. Unlike the standard library's workers, loky's do not run the
    caller's script again when they start, and they can be stopped at once.

    With `keeps_memory`, the workers hold on to freed memory instead of returning it to the system. That speeds up
    the Z3 solver, which would otherwise have to get the same memory back for each search.

    Ask for the result of each task inside the block. If a worker has died, asking for the result of an unfinished
    task raises BrokenExecutor, and this function turns that into a RuleproofError that the user can understand.
    """
    # Importing loky takes time, and most commands never need a pool.
    from .watched_pool import WatchedProcessPool

    environment = dict(_WORKER_ENVIRONMENT)
    if keeps_memory:
        environment.update(_KEEP_MEMORY_ENVIRONMENT)
    worker_count = min(core_count(), max_workers)

    pool = WatchedProcessPool(worker_count, initializer=_prepare_worker, env=environment)
    try:
        yield pool
    except BrokenExecutor:
        raise error(
            "limit",
            "a process that shared the work was stopped, perhaps for lack of memory",
            help="the work was not finished, so there is no result. Close other programs or use a machine "
            "with more memory, and run the command again",
        ) from None
    finally:
        pool.shutdown(kill_workers=True)


def _prepare_worker() -> None:
    """Set up a new worker process before it runs its first task."""
    # Ctrl-C reaches every process. The main process handles it, and kills the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The main process has already shown the user any warnings.
    warnings.simplefilter("ignore")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
