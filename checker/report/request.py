"""Defines what a user can ask the compliance report to cover."""

from dataclasses import dataclass
from pathlib import Path

from ..rulebook.rulebook import load
from ..rulebook.selection import Selection, select


@dataclass(frozen=True)
class ReportRequest:
    """A request holds the arguments of `ruleproof report`.

    It contains only plain values, so it can be sent to a worker process, which then loads the same rules.
    """

    rule_folders: tuple[Path, ...]  # The user's own rules, from `--rules`.
    targets: tuple[str, ...]  # The rules or paths to report on. If there are none, every rule is included.
    # The longest sequence of events that the solver tries. None lets it choose by the rule.
    events: int | None
    list_length: int  # The longest list that the solver tries.
    time_limit: float  # The number of seconds after which the solver gives up on a search.
    official_texts: tuple[str, ...] = ()  # The RULE=FILE arguments of `--text`.

    def load_selection(self) -> Selection:
        """Load the rulebook, and select the versions and examples that the report covers."""
        rulebook = load(*self.rule_folders)
        return select(rulebook, self.targets)
