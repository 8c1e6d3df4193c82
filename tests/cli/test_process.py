"""The program as a process: pipes, terminals, signals and the shell."""

import os
import signal
import subprocess
import sys
import time

import pytest
from support.logs import HEADER, ROWS

import ruleproof
from ruleproof import __main__

posix = pytest.mark.skipif(os.name != "posix", reason="it needs a POSIX terminal or signals")
PROGRAM = [sys.executable, "-m", "ruleproof"]


def run(*arguments, env=None, **streams):
    return subprocess.run(
        [*PROGRAM, *arguments],
        env=os.environ | (env or {}),
        text=True,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
    )


@posix
def test_a_closed_output():
    done = run("list", preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr) == (0, "")


def test_version():
    assert run("--version").stdout == f"ruleproof {ruleproof.__version__}\n"


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ruleproof au", "plain,audit"),
        ("ruleproof audit MKT-95", "plain,mkt-952NY-b"),
        ("ruleproof check --format ju", "plain,junit"),
        ("ruleproof check my-", "file,my-"),
    ],
)
def test_completion(typed, offered):
    asked = {"_RULEPROOF_COMPLETE": "bash_complete", "COMP_WORDS": typed, "COMP_CWORD": str(typed.count(" "))}
    assert run(env=asked).stdout.split() == [offered]


@posix
@pytest.mark.parametrize(
    ("arguments", "code"),
    [(["--help"], 0), (["list"], 0), (["eval", "arca-6.37-b-1@2014-01-02", "bid=20.05", "offer=21"], 3)],
)
def test_a_closed_pipe_changes_nothing(arguments, code):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(*arguments, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (code, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no device that is always full")
def test_a_full_disk():
    with open("/dev/full", "w") as full:
        done = run("list", stdout=full)
    assert (done.returncode, done.stderr) == (2, "error: cannot write the result: No space left on device\n")


@posix
@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal(no_color, coloured):
    ours, theirs = os.openpty()
    run("eval", "mkt-952NY-b", "bid=1", "offer=2", stdout=theirs, env={"NO_COLOR": no_color, "TERM": "xterm"})
    shown = os.read(ours, 4_000)
    os.close(ours), os.close(theirs)
    assert (b"may_open" in shown, b"\x1b[" in shown) == (True, coloured)


@posix
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_nothing_behind(write, tmp_path, sent):
    """The log is a pipe that stays open, so the audit is sure to be under way."""
    line = [*PROGRAM, "audit", "mkt-967NY-b", "/dev/stdin", "--violations", "v.csv", "--scratch", "."]
    # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
    hear = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(
        line, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True, preexec_fn=hear
    ) as process:
        process.stdin.write("\n".join([HEADER, *ROWS]))
        process.stdin.flush()
        deadline = time.monotonic() + 60
        while not list(tmp_path.glob("ruleproof-*/*")) and time.monotonic() < deadline:
            time.sleep(0.02)
        process.send_signal(sent)
        assert (process.wait(60), process.stderr.read().split()[-1], list(tmp_path.iterdir())) == (
            130,
            "Interrupted.",
            [],
        )


@pytest.mark.parametrize(
    ("problem", "told"),
    [(KeyError("x"), "stopped the command: KeyError"), (MemoryError(), "not enough memory")],
)
def test_a_fault_of_our_own_is_never_taken_for_a_finding(monkeypatch, capsys, problem, told):
    def fail():
        raise problem

    monkeypatch.setattr("ruleproof.cli.main.run", fail)
    with pytest.raises(SystemExit) as stop:
        __main__.main()
    assert (stop.value.code, told in capsys.readouterr().err) == (2, True)


def test_ctrl_c_stops_a_long_proof(tmp_path):
    """It must not pass for a time-out, which some searches put up with."""
    code = """
import signal, threading
from ruleproof.proof.smt.solver import Solver
signal.signal(signal.SIGINT, signal.default_int_handler)
import z3
own = Solver(600)
x, y, z = (z3.Int(name, own._context) for name in "xyz")
asked = z3.SimpleSolver(ctx=own._context)
asked.add(x > 0, y > 0, z > 0, x * x * x + y * y * y == z * z * z)
threading.Timer(0.3, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()
try:
    own._check(asked, [], 0)
except KeyboardInterrupt:
    print("stopped")
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60).stdout.split() == [
        b"stopped"
    ]
