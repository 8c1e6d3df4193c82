"""Audits on a real Dask scheduler with two worker processes, all on loopback."""

import bz2
import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import distributed
import pytest
from support.fix_logs import FIX, QUOTES
from support.helpers import ROOT, refused
from support.logs import HEADER, POSITIONS, ROWS, as_csv, random_rows
from support.trade_rules import RECENT

import ruleproof

pytestmark = pytest.mark.xdist_group("cluster")
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


@contextmanager
def dask(folder, *arguments, env=None):
    line = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    with subprocess.Popen(
        [*line, "--dashboard-address", "127.0.0.1:0"], cwd=folder, env=os.environ | (env or {}), **QUIET
    ) as process:
        try:
            yield process
        finally:
            process.kill()


class Cluster:
    """Its processes run in a folder of their own, so no relative path reaches them."""

    def __init__(self, folder, stack):
        self.folder, self.stack, file = folder, stack, folder / "scheduler.json"
        self.scheduler = stack.enter_context(
            dask(folder, "scheduler", "--port", "0", "--scheduler-file", file)
        )
        self.client = stack.enter_context(
            distributed.Client(scheduler_file=str(file), timeout=60, set_as_default=False)
        )
        self.address = self.client.scheduler.address

    def add(self, count=1, env=None):
        before = len(self.client.nthreads())
        line = "worker", self.address, "--nthreads", "1", "--no-nanny", "--local-directory", self.folder
        started = [self.stack.enter_context(dask(self.folder, *line, env=env)) for _ in range(count)]
        self.client.wait_for_workers(before + count, timeout=60)
        return started

    def remove(self, process):
        before = len(self.client.nthreads())
        process.kill()
        deadline = time.monotonic() + 30
        while len(self.client.nthreads()) == before and time.monotonic() < deadline:
            time.sleep(0.05)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with ExitStack() as stack:
        made = Cluster(tmp_path_factory.mktemp("cluster"), stack)
        with refused("has no workers"), pytest.MonkeyPatch.context() as patch:
            patch.setattr("ruleproof.auditing.execution.dask_cluster.CONNECT_SECONDS", 1)
            ruleproof.audit(ruleproof.load(), "mkt-967NY-b", __file__, cluster=made.address)
        made.add(2)
        yield made


def in_files(write, text, count):
    """Dealt out in runs, so that each series and group spans several files."""
    header, *rows = text.splitlines()
    size = -(-len(rows) // count)
    return [
        write(f"logs/{n:02}.csv", "\n".join([header, *rows[n * size : (n + 1) * size]])) for n in range(count)
    ]


def same_on_both(book, cluster, rule, logs, progress=None, **options):
    alone = ruleproof.audit(book, rule, *logs, violations="alone.csv", **options)
    shared = ruleproof.audit(
        book, rule, *logs, violations="shared.csv", cluster=cluster.address, progress=progress, **options
    )
    assert (shared, Path("shared.csv").read_text()) == (alone, Path("alone.csv").read_text())
    assert 0 < alone.violations < alone.rows


def test_decisions_under_the_users_own_rule(cluster, write, copy_rule):
    folder = copy_rule("nyse-mkt/967NY-b", ("2013-07-25.yaml", "50%", "40%"), rename=("mkt-967NY-b", "mine"))
    book = ruleproof.load(folder)
    shutil.rmtree(folder)  # the rule travels with the job
    same_on_both(book, cluster, "mine", in_files(write, "\n".join([HEADER, *[*ROWS, "x"] * 20]), 6))


def test_groups_quotes_and_fix(book, cluster, write):
    same_on_both(book, cluster, "finra-2360-b-5", in_files(write, POSITIONS, 4), by="underlying,group")
    same_on_both(book, cluster, "mkt-967NY-b", [write("a.fix", FIX)], quotes=write("q.csv", QUOTES))


@pytest.mark.parametrize("stage", ["Reading rows", "Replaying series"])
@pytest.mark.slow
def test_a_worker_that_is_killed_loses_nothing(book, cluster, write, stage):
    (victim,) = cluster.add()
    ruleproof.audit(
        book, "mkt-967NY-b", *in_files(write, "\n".join([HEADER, *ROWS * 3]), 12), cluster=cluster.address
    )
    address = next(at for at, pid in cluster.client.run(os.getpid).items() if pid == victim.pid)
    busy = []

    def kill(now, done, total):
        if now == stage and done and not busy and cluster.client.processing().get(address):
            busy.append(done)
            victim.kill()

    logs = in_files(write, as_csv(random_rows(120, 3)), 24)
    same_on_both(book, cluster, "mkt-967NY-a@2014-01-02", logs, kill, tolerance="10ms")
    assert busy, "the worker was never caught with work in hand"


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("ruleproof/auditing/replay.py", "# changed", "another version of ruleproof code"),
        (
            "ruleproof-9.9.dist-info/METADATA",
            "Name: ruleproof\nVersion: 9.9\n",
            "another version of ruleproof: 9.9",
        ),
        ("ruleproof/__init__.py", "raise ImportError", "has no ruleproof"),
    ],
)
@pytest.mark.slow
def test_a_worker_with_another_version(book, cluster, write, tmp_path, file, text, message):
    shutil.copytree(ROOT / "checker", tmp_path / "other" / "ruleproof")
    path = tmp_path / "other" / file
    write(path, (path.read_bytes() if path.exists() else b"") + text.encode())
    (stranger,) = cluster.add(env={"PYTHONPATH": str(tmp_path / "other")})
    try:
        with refused(message):
            ruleproof.audit(book, "mkt-967NY-b", write("log.csv", HEADER), cluster=cluster.address)
    finally:
        cluster.remove(stranger)


def test_a_fault_in_the_input_is_told_as_on_one_machine(cli, cluster, write):
    arguments = "audit", "mkt-967NY-b", write("log.csv", "time,side,x\n2015-01-05,buy,1\n")
    on_one_machine = cli(*arguments)
    assert on_one_machine.code == 2
    assert "log.csv" in on_one_machine.err
    assert cli(*arguments, "--cluster", cluster.address) == on_one_machine


def test_a_scheduler_that_is_not_there(cli, write, monkeypatch):
    monkeypatch.setattr("ruleproof.auditing.execution.dask_cluster.CONNECT_SECONDS", 1)
    with socket.socket() as taken:
        taken.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{taken.getsockname()[1]}", "nonsense://"):
            result = cli("audit", "mkt-967NY-b", write("log.csv", HEADER), "--cluster", address)
            assert (result.code, f"cannot reach a Dask scheduler at {address}" in result.err) == (2, True)


@pytest.mark.slow
def test_a_scheduler_that_stops_part_way(write, tmp_path):
    with ExitStack() as stack:
        made = Cluster(tmp_path, stack)
        made.add()
        logs = in_files(write, as_csv(random_rows(60)), 150)
        line = [sys.executable, "-m", "ruleproof", "audit", "mkt-967NY-a", *logs, "--cluster", made.address]
        process = stack.enter_context(subprocess.Popen(line, stderr=subprocess.PIPE, text=True))
        while not any(made.client.processing().values()) and process.poll() is None:
            time.sleep(0.02)
        made.client.close()
        made.scheduler.kill()
        told = [each for each in process.stderr.read().splitlines() if not each.startswith("working:")]
        assert (process.wait(), told[0], len(told)) == (
            2,
            f"error: the scheduler at {made.address} stopped answering",
            2,
        )


@pytest.mark.slow
def test_a_local_cluster(write):
    line = [
        sys.executable,
        "-m",
        "ruleproof",
        "audit",
        "mkt-967NY-b",
        write("log.csv", "\n".join([HEADER, *ROWS])),
    ]
    done = subprocess.run([*line, "--cluster", "local", "--format", "json"], capture_output=True, text=True)
    assert (done.returncode, json.loads(done.stdout)["conforming"]) == (1, 3)
    assert [each for each in done.stderr.splitlines() if not each.startswith("working:")] == []


def test_without_dask(cli, write, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    log = write("log.csv", "\n".join([HEADER, *ROWS]))
    assert cli("audit", "mkt-967NY-b", log).code == 1
    assert 'pip install "ruleproof[cluster]"' in cli("audit", "mkt-967NY-b", log, "--cluster", "local").err


def test_references_filters_look_backs_and_archives(cluster, write):
    rule = RECENT.replace("price: price, quotes", "price: price, close: price, quotes").replace(
        "ok: any", "ok: price > close or any"
    )
    log = "time,symbol,price\n" + "".join(
        f"2025-07-01 10:00:{n % 60:02},S{n % 7},{n % 9}.5\n" for n in range(200)
    )
    quotes = "time,symbol,bid,ask\n" + "".join(
        f"2025-07-01 10:00:{n // 3:02},S{n % 7},0.5,{n % 5}.5\n" for n in range(150)
    )
    same_on_both(
        ruleproof.load(write("rules/t.yaml", rule)),
        cluster,
        "t",
        in_files(write, log, 5),
        quotes=write("q.bz2", bz2.compress(quotes.encode())),
        reference=write("closes.csv", "symbol,close\n" + "".join(f"S{n},7\n" for n in range(6))),
        where="price > $1",
        tolerance="500ms",
    )
