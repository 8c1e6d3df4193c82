"""What `coverage` returns."""

from dataclasses import dataclass
from typing import Literal

from ..examples.results import Origin
from ..language.ir.sites import Citation
from ..proof.results import Bounds, CaseResult, Witness
from ..rulebook.versions import Version

MutationStatus = Literal["caught", "missed", "harmless", "undecided"]


@dataclass(frozen=True)
class Reached:
    """A clause, row or boundary, and how many examples of each origin reach it."""

    kind: str
    clause: Citation
    text: str
    examples: dict[Origin, int]


@dataclass(frozen=True)
class Mutation:
    """One small change, and whether an example notices it.

    `caught_by` is the first example to notice it, the filed ones being tried first.
    """

    kind: str
    clause: Citation
    change: str
    fate: MutationStatus
    caught_by: str | None = None
    origin: Origin | None = None
    bounds: Bounds | None = None  # of the search that found no difference


@dataclass(frozen=True)
class Suggestion:
    """A case that catches missed changes, with what the rule as it stands gives for it."""

    catches: tuple[str, ...]
    case: Witness
    result: CaseResult


@dataclass(frozen=True)
class VersionCoverage:
    """The coverage of one version. `failing` are the examples that do not pass, and so are not counted."""

    version: Version
    origins: tuple[Origin, ...]
    reached: tuple[Reached, ...]
    mutations: tuple[Mutation, ...]
    suggestions: tuple[Suggestion, ...]
    failing: tuple[str, ...]

    def count(self, fate: MutationStatus, origin: Origin | None = None) -> int:
        """Returns how many changes have this status, as caught by one origin or by any."""
        return sum(each.fate == fate and origin in (None, each.origin) for each in self.mutations)


@dataclass(frozen=True)
class Coverage:
    """The result of `coverage`."""

    versions: tuple[VersionCoverage, ...]

    def count(self, fate: MutationStatus) -> int:
        """Returns how many changes have this status."""
        return sum(each.count(fate) for each in self.versions)

    @property
    def missed(self) -> int:
        """How many changes no example notices."""
        return self.count("missed")

    @property
    def undecided(self) -> int:
        """How many changes the solver could not settle."""
        return self.count("undecided")

    @property
    def failing(self) -> int:
        """How many examples do not pass."""
        return sum(len(each.failing) for each in self.versions)

    @property
    def ok(self) -> bool:
        """Whether every example passes, and every change that matters is caught."""
        return not (self.missed or self.undecided or self.failing)
