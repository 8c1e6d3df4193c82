"""A pool of worker processes that does not hang when a worker dies.

The loky library usually notices a dead worker, and fails every unfinished task. It misses one case. All the
workers send their results through one pipe, and a large result is sent in pieces. If a worker is killed between
two pieces, as can happen when memory runs out, loky waits forever for the rest.

A read from a pipe gives up only once no process has the pipe open for writing. So the main process closes its
own writing end as soon as the workers have started, and when one worker dies we stop all the others. The read
then fails, and loky reports a broken pool in its usual way.
"""

import threading
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from loky import ProcessPoolExecutor


class WatchedProcessPool(ProcessPoolExecutor):  # type: ignore[misc]  # loky has no type annotations.
    """A loky process pool with a thread that stops all of its workers as soon as one of them ends.

    Do not give it a `timeout` for idle workers. An idle worker would then end, and the thread would stop the rest.
    Nor can the pool start a replacement, which would need the writing end of the pipe that has been closed.
    """

    def _adjust_process_count(self) -> None:
        """Start the workers, and begin to watch them. loky calls this when the first task is submitted.

        loky has no public way to reach its workers or their pipe, so this relies on its private names.
        """
        super()._adjust_process_count()

        # Each worker now has its own copy of the pipe's writing end, and the main process never writes to it.
        self._result_queue._writer.close()

        workers = list(self._processes.values())
        watcher = threading.Thread(target=_stop_all_when_one_ends, args=(workers,), daemon=True)
        watcher.start()


def _stop_all_when_one_ends(workers: list[BaseProcess]) -> None:
    """Wait until any of the worker processes has ended, and then stop the others.

    A normal shutdown of the pool also ends the workers, so this function always returns in the end.
    """
    # A process's sentinel is a handle that becomes ready when the process ends.
    wait([worker.sentinel for worker in workers])
    for worker in workers:
        worker.terminate()
