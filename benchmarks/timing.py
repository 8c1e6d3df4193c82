"""Timing that the benchmarks share. Contenders take turns, so that a busy machine slows them alike."""

import os
import platform
import statistics
import subprocess
import sys
import time


def medians(contenders, rounds):
    """Seconds for each of {name: function}."""
    times = {name: [] for name in contenders}
    for _ in range(rounds):
        for name, work in contenders.items():
            start = time.perf_counter()
            work()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(each) for name, each in times.items()}


def command(*arguments, codes=(0,), env=None):
    """A function that runs ruleproof as a whole process, with bytecode cached as an install has it."""

    def run():
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"} | (env or {})
        line = [sys.executable, "-m", "ruleproof", *map(str, arguments)]
        done = subprocess.run(line, capture_output=True, text=True, env=environment)
        assert done.returncode in codes, done.stderr
        return done.stdout

    return run


def table(title, header, rows):
    print(f"\n{title} (Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores)\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
