"""When a process that works for the workbench is killed, the page says so, and the same request then works."""

from contextlib import suppress

import psutil
import pytest
from support.crashes import needs_process_pool, still_running, wait_for_pool_worker, write_large_log
from support.helpers import visible_text
from support.workbench import ask, running_tasks, task_result, upload, with_results

pytestmark = [needs_process_pool, pytest.mark.xdist_group("crashes")]


class LargeAudit:
    """An audit for which the workbench's worker starts a pool of further processes."""

    def __init__(self, server, log):
        self.server = server
        self.row_count = write_large_log(log)
        files = upload(server, "/audit", {"log": log})
        self.address = f"/audit?files={files}&rule=mkt-967NY-a&run=yes"

    def start(self):
        """Ask for the audit, and return the id of its task. The task before it on the page is the preview."""
        return running_tasks(ask(self.server, self.address).text)[-1]

    def assert_failed(self, task_id):
        """Check that the task ends with a message that names the likely cause, and with no result."""
        html = task_result(self.server, task_id)
        assert "process" in visible_text(html)
        assert "memory" in visible_text(html)
        assert 'class="verdict' not in html
        assert ask(self.server, f"/task/file?id={task_id}&name=audit.html").status == 400

    def assert_passes(self):
        """Ask for the audit, and check that every row conforms."""
        page = with_results(self.server, ask(self.server, self.address).text)
        assert 'class="verdict passed"' in page
        assert f"{self.row_count} 0 0 0 {self.row_count}" in visible_text(page)


@pytest.fixture
def large_audit(server, tmp_path):
    return LargeAudit(server, tmp_path / "log.csv")


def test_a_worker_is_killed_during_a_task(server, large_audit):
    task_id = large_audit.start()
    worker = wait_for_pool_worker(server.process).parent()
    pool = worker.children(recursive=True)

    worker.kill()

    large_audit.assert_failed(task_id)
    assert still_running(pool) == []
    large_audit.assert_passes()


def test_a_process_of_a_workers_pool_is_killed(server, large_audit):
    task_id = large_audit.start()

    wait_for_pool_worker(server.process).kill()

    large_audit.assert_failed(task_id)
    large_audit.assert_passes()


def test_the_workers_are_killed_while_they_wait_for_a_task(server):
    with_results(server, ask(server, "/rule?rule=mkt-952NY-b").text)
    workers = psutil.Process(server.process.pid).children()
    assert workers

    for worker in workers:
        with suppress(
            psutil.NoSuchProcess
        ):  # The server may just have stopped a worker that it did not need.
            worker.kill()
    assert still_running(workers) == []

    page = with_results(server, ask(server, "/compare?rule=mkt-925NY-b-4&rule=arca-6.37-b-1@2014-01-02").text)
    assert "$20.09" in page
