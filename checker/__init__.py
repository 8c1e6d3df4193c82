"""Check exchange rule text against its worked examples.

This module is the whole public API; everything under it is private. See docs/python.md.
"""

from .engine.deciders import decider
from .engine.decisions import evaluate
from .engine.results import Decision, Run, Undecided
from .engine.timelines import run
from .examples.check import check
from .examples.results import Check
from .language.diagnostics import RuleproofError
from .rulebook.rulebook import Rulebook, load
from .rulebook.versions import Version

__all__ = [
    "Check",
    "Decision",
    "Rulebook",
    "RuleproofError",
    "Run",
    "Undecided",
    "Version",
    "check",
    "decider",
    "evaluate",
    "load",
    "run",
]
