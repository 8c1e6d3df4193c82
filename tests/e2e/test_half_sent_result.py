"""A worker process that dies while it is sending a result causes an error, and not a hang."""

import subprocess
import sys

import pytest

# The pool runs in a program of its own, so that a hang fails this test instead of stopping the test run.
PROGRAM = """
import os
import sys
from multiprocessing.connection import Connection

from ruleproof import RuleproofError
from ruleproof.support.processes import process_pool


def send_half_and_die(connection, message):
    os.write(connection.fileno(), message[: len(message) // 2])
    os._exit(1)


def task():
    Connection._send = send_half_and_die
    return "a result"


try:
    with process_pool(2) as pool:
        pool.submit(task).result()
except RuleproofError as problem:
    print(problem)
    sys.exit(2)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends each result in one piece")
def test_a_half_sent_result_is_an_error():
    finished = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, timeout=60)
    assert finished.returncode == 2, finished.stderr
    assert "a process that shared the work was stopped" in finished.stdout
