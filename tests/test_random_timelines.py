"""`diff` and `lint` on random small timelines, against trying every short run through the engine."""

import random
import re
from itertools import product

from helpers import alone

import ruleproof
from ruleproof.engine.compiled_steps import compile_steps
from ruleproof.engine.events import Event
from ruleproof.engine.timelines import Machine, play
from ruleproof.proof.lint import lint_version
from ruleproof.proof.solver import Solver
from ruleproof.rulebook.versions import typed

TESTS = ["n > 1", "n is 1", "m < n", "m >= 2", "lit", "not lit", "clock > 1 second", "n + m > 2"]
STEPS = [
    *["set n to n + 1", "set m to n", "set n to 2", "set lit to not lit", "set lit to yes", "set m to m + 2"],
    *["start bell for 1 second", "start bell for 2 seconds", "stop bell", "say(n)", "say(m + 1)", "say(1)"],
]
TEXT = """format: 1
rule: t
cite: 1
title: Random
effective: 2020-01-01
timeline:
  state: {{n: "quantity, initially 0", m: "quantity, initially 0", lit: "yes/no, initially no"}}
  timers: {{bell: timer}}
  events: {{a: {{}}, b: {{k: "quantity, at least 0, at most 2"}}}}
  actions: {{say: {{size: quantity}}}}
properties:
  small: {{says: It stays small., always: m < {most}}}
clauses:
  - cite: 1(a)
    says: Anything.
    on:
      a: [{a}]
      b: [set n to k, {b}]
      bell: [{bell}]
"""
SECOND = 10**9
LETTERS = [
    (name, values, gap)
    for name, values in (("a", ()), ("b", (0,)), ("b", (2,)), ("wait", ()))
    for gap in (0, 1, 2)
]


def random_timeline(generator):
    def step():
        chosen = generator.choice(STEPS)
        return f"{{if {generator.choice(TESTS)}: [{chosen}]}}" if generator.random() < 0.5 else chosen

    bodies = {name: ", ".join(step() for _ in range(generator.randint(2, 3))) for name in ("a", "b", "bell")}
    return TEXT.format(most=generator.randint(3, 6), **bodies)


def every_run(version):
    """What comes of each run of three events, a whole number of seconds apart."""
    rule, found = typed(version), []
    compiled = compile_steps(rule, rule.timeline, {})
    for letters in product(LETTERS, repeat=3):
        times = [sum(gap for *_, gap in letters[: end + 1]) * SECOND for end in range(3)]
        run = play(
            Machine(rule, {}, compiled),
            [Event(at, n, v) for at, (n, v, _) in zip(times, letters, strict=True)],
        )
        found.append(([(each.at, each.fields) for each in run.actions], run.stopped_at))
    return found


def test_what_some_run_shows_the_solver_finds(write):
    """Three events, and the timer's firings between them, are at most eight steps."""
    differing = stopping = 0
    for seed in range(30):
        generator = random.Random(seed)
        text = random_timeline(generator)
        head, body = text.split("on:\n")
        spot = generator.choice(list(re.finditer(r"[0-9]", body)))
        changed = f"{head}on:\n{body[: spot.start()]}{int(spot[0]) + 1}{body[spot.end() :]}"
        left, right = alone(write("a.yaml", text)), alone(write("b.yaml", changed))
        runs = every_run(left)
        if runs != every_run(right):
            differing += 1
            assert any(ruleproof.diff(left, right, events=n).differences for n in (4, 8)), seed
        if any(stopped is not None for _, stopped in runs):
            stopping += 1
            linted = (lint_version(left, [], Solver(60), 3, n) for n in (4, 8))
            assert any(finding.events for each in linted for finding in each.findings), seed
    assert (differing >= 8, stopping >= 3) == (True, True)
