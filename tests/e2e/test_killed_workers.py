"""A command whose worker process is killed, as for lack of memory, stops with an error and gives no verdict."""

import json
import os
import subprocess
import sys

import psutil
import pytest
from support import filings
from support.crashes import (
    PATIENCE_SECONDS,
    needs_process_pool,
    still_running,
    wait_for_pool_worker,
    write_large_log,
)
from support.helpers import ROOT

pytestmark = needs_process_pool
PROGRAM = [sys.executable, "-m", "ruleproof"]


def assert_stops_when_a_worker_is_killed(folder, arguments, cpu_seconds=0):
    """Run a command, kill a worker once it has worked for so long, and check how the command ends."""
    files_before = sorted(folder.iterdir())
    with subprocess.Popen(
        [*PROGRAM, *arguments],
        cwd=folder,
        # With RULEPROOF_DEBUG, an exception that the program did not expect ends in a traceback.
        env=os.environ | {"TMPDIR": str(folder), "RULEPROOF_DEBUG": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as command:
        try:
            worker = wait_for_pool_worker(command, cpu_seconds)
            descendants = psutil.Process(command.pid).children(recursive=True)
            worker.kill()
            out, err = command.communicate(timeout=PATIENCE_SECONDS)
        finally:
            command.kill()

    assert command.returncode == 2, err
    assert out == ""
    (headline,) = [line for line in err.splitlines() if line.startswith("error: ")]
    assert "process" in headline
    assert "memory" in err
    assert "Traceback" not in err
    assert still_running(descendants) == []
    assert sorted(folder.iterdir()) == files_before, "a result or a scratch file was left behind"


def run_to_the_end(folder, arguments):
    """Run a command that writes result.json, and return its exit code and that result."""
    command = subprocess.run([*PROGRAM, *arguments], cwd=folder, timeout=PATIENCE_SECONDS, check=False)
    return command.returncode, json.loads((folder / "result.json").read_bytes())


def test_an_audit_stops_and_can_be_run_again(tmp_path):
    row_count = write_large_log(tmp_path / "log.csv")
    arguments = ["audit", "mkt-967NY-a", "log.csv", "-o", "result.json", "--violations", "violations.csv"]

    assert_stops_when_a_worker_is_killed(tmp_path, arguments)

    exit_code, result = run_to_the_end(tmp_path, arguments)
    assert exit_code == 0
    assert result["conforming"] == row_count


def test_a_report_stops_and_can_be_run_again(tmp_path):
    """A report uses processes for rules with timelines, such as this small one."""
    rules = ROOT / "tests" / "format1" / "alone" / "timers"
    arguments = ["report", str(rules), "-o", "result.json"]

    assert_stops_when_a_worker_is_killed(tmp_path, arguments)

    # The rule has a gap and a conflict between its handlers.
    exit_code, result = run_to_the_end(tmp_path, arguments)
    assert exit_code == 1
    assert {"gap", "conflict"} <= {finding["kind"] for finding in result["lint"]["findings"]}


@pytest.mark.slow
def test_a_report_stops_when_a_worker_is_killed_in_the_middle_of_a_proof(tmp_path):
    arguments = ["report", "mkt-967NY-a", "-o", "report.html"]
    assert_stops_when_a_worker_is_killed(tmp_path, arguments, cpu_seconds=2)


@pytest.mark.slow
def test_the_reading_of_a_long_pdf_stops(tmp_path):
    long_notice = filings.NOTICE[:8] + [filings.NOTICE[7]] * 70 + filings.NOTICE[8:]
    (tmp_path / "notice.pdf").write_bytes(filings.pdf(long_notice, rows=3))

    assert_stops_when_a_worker_is_killed(tmp_path, ["filing", "notice.pdf"])
