"""Check exchange rule text against its worked examples.

The names in `__all__` are the whole public API, which docs/reference/python.md describes. Every module inside
this package is private, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .auditing.audit import audit
    from .auditing.results import Audit
    from .engine.compiler.decider import decider
    from .engine.decisions import evaluate
    from .engine.results import Decision, Run, Undecided
    from .engine.timelines import run
    from .examples.check import check
    from .examples.results import Check
    from .proof.diff.diff import diff
    from .proof.lint.lint import lint
    from .proof.results import Diff, Lint
    from .rulebook.rulebook import Rulebook, load
    from .rulebook.versions import Version
    from .support.diagnostics import RuleproofError

    __version__: str

__all__ = [
    "Audit",
    "Check",
    "Decision",
    "Diff",
    "Lint",
    "Rulebook",
    "RuleproofError",
    "Run",
    "Undecided",
    "Version",
    "audit",
    "check",
    "decider",
    "diff",
    "evaluate",
    "lint",
    "load",
    "run",
]

# The module that defines each public name. A module is imported only when one of its names is first used,
# because Z3 and Polars are slow to load and many programs need neither.
_DEFINING_MODULES = {
    "Audit": "auditing.results",
    "Check": "examples.results",
    "Decision": "engine.results",
    "Diff": "proof.results",
    "Lint": "proof.results",
    "Rulebook": "rulebook.rulebook",
    "RuleproofError": "support.diagnostics",
    "Run": "engine.results",
    "Undecided": "engine.results",
    "Version": "rulebook.versions",
    "audit": "auditing.audit",
    "check": "examples.check",
    "decider": "engine.compiler.decider",
    "diff": "proof.diff.diff",
    "evaluate": "engine.decisions",
    "lint": "proof.lint.lint",
    "load": "rulebook.rulebook",
    "run": "engine.timelines",
}

# These functions are hidden from type checkers. One that saw `__getattr__` would assume that this module has every
# possible name, and would miss a typo such as `ruleproof.dif`.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import a public name when it is first used, such as `ruleproof.diff`, and return it."""
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _DEFINING_MODULES:
            raise AttributeError(f"module 'ruleproof' has no attribute '{name}'")

        module = import_module(f"{__name__}.{_DEFINING_MODULES[name]}")
        value = getattr(module, name)
        # Once the name is a global of this module, Python finds it without calling this function.
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        """List the public names, including those that have not been imported yet."""
        return [*__all__, "__version__"]
