"""The result of `coverage`: what the examples reach, and which planted errors they catch."""

from dataclasses import dataclass
from typing import Literal

from ..examples.results import Origin
from ..language.ir.sites import Citation
from ..proof.results import Bounds, CaseResult, Witness
from ..rulebook.versions import Version

# A planted error is "caught" if an example stops passing. Otherwise it is "missed" if it changes what the rule does
# in some case, "harmless" if it changes nothing, and "undecided" if the solver cannot tell.
MutationStatus = Literal["caught", "missed", "harmless", "undecided"]


@dataclass(frozen=True)
class Reached:
    """A clause, table row or boundary of a rule, with the number of examples that reach it."""

    kind: str  # "clause", "row" or "boundary"
    clause: Citation
    text: str  # the clause's paraphrase, or the row or comparison as it is written
    examples: dict[Origin, int]  # an origin is left out if none of its examples reaches this part


@dataclass(frozen=True)
class Mutation:
    """One error that was planted in a rule, and whether the examples caught it.

    If it was caught, `caught_by` and `origin` are the name and origin of the first example that caught it. Filed
    examples are tried first. If the solver found no case that shows the error, `bounds` says how far it looked.
    """

    kind: str  # what was changed: a "figure" (a number in the rule), a "comparison" or a "clause"
    clause: Citation
    change: str  # the error in words, such as "$2.00 becomes $2.01"
    fate: MutationStatus
    caught_by: str | None = None
    origin: Origin | None = None
    bounds: Bounds | None = None


@dataclass(frozen=True)
class Suggestion:
    """A case that would catch some of the missed errors if it were added as an example."""

    catches: tuple[str, ...]  # a description of each error that it would catch
    case: Witness
    result: CaseResult  # what the unchanged rule gives for the case


@dataclass(frozen=True)
class VersionCoverage:
    """The coverage of one version of a rule."""

    version: Version
    origins: tuple[Origin, ...]  # the origins that have at least one passing example
    reached: tuple[Reached, ...]  # every clause, row and boundary, including those that no example reaches
    mutations: tuple[Mutation, ...]
    suggestions: tuple[Suggestion, ...]
    failing: tuple[str, ...]  # the names of the examples that do not pass, and so count for nothing

    def count(self, fate: MutationStatus, origin: Origin | None = None) -> int:
        """Return how many planted errors have this status (`fate`), such as "caught" or "missed".

        If an origin is given, count only the errors that were caught by an example of that origin.
        """
        matching = [mutation for mutation in self.mutations if mutation.fate == fate]
        if origin is not None:
            matching = [mutation for mutation in matching if mutation.origin == origin]
        return len(matching)


@dataclass(frozen=True)
class Coverage:
    """The result of `coverage`, for all the versions that were selected."""

    versions: tuple[VersionCoverage, ...]

    def count(self, fate: MutationStatus) -> int:
        """Return how many planted errors have this status, in all the versions together."""
        return sum(version.count(fate) for version in self.versions)

    @property
    def missed(self) -> int:
        """The number of planted errors that change what the rule does, but that no example catches."""
        return self.count("missed")

    @property
    def undecided(self) -> int:
        """The number of uncaught errors for which the solver could not tell whether they change anything."""
        return self.count("undecided")

    @property
    def failing(self) -> int:
        """The number of examples that do not pass."""
        return sum(len(version.failing) for version in self.versions)

    @property
    def ok(self) -> bool:
        """Whether every example passes, and every planted error is either caught or harmless."""
        return not (self.missed or self.undecided or self.failing)
