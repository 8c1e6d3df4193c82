"""What `check` returns."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ..engine.results import Line, Moment, Undecided
from ..language.documents import Filing
from ..language.typed import Assumption, Reading
from ..language.values import Value
from ..rulebook.versions import Version

Origin = Literal["filed", "adapted", "derived"]
Status = Literal["passed", "failed", "undecided", "erratum"]
ORIGINS: tuple[Origin, ...] = ("filed", "adapted", "derived")


@dataclass(frozen=True)
class Figure:
    """One stated value against the computed one. `note` says why there is none, or why it is an erratum."""

    name: str
    stated: Value
    computed: Value
    status: Status
    cite: str
    at: Decimal | None = None
    note: str | None = None
    was_computed: bool = True


@dataclass(frozen=True, eq=False)
class ExampleResult:
    """One example, run on one version. It has `inputs` and `explanation`, or `events` and `moments`."""

    version: Version
    name: str
    origin: Origin
    source: Filing
    because: str | None
    place: str
    readings: dict[str, str]
    figures: tuple[Figure, ...]
    undecided: Undecided | None
    assumptions: tuple[Assumption, ...]
    inputs: dict[str, Value] | None = None
    explanation: tuple[Line, ...] = ()
    events: tuple[dict[str, Value], ...] | None = None
    moments: tuple[Moment, ...] = ()

    @property
    def rule(self) -> str:
        return self.version.id

    @property
    def status(self) -> Status:
        return worst(self.figures)


def worst(results: Iterable[Figure | ExampleResult]) -> Status:
    statuses = {each.status for each in results}
    ranked: tuple[Status, ...] = ("failed", "undecided", "erratum")
    return next((status for status in ranked if status in statuses), "passed")


@dataclass(frozen=True)
class Evidence:
    """A figure of an example that an alternative gets wrong, however the other readings are taken."""

    alternative: str
    example: str
    origin: Origin
    figure: Figure


@dataclass(frozen=True)
class ReadingResult:
    """`settled` is the one alternative that the filed examples leave; `adapted` the one that adapted ones do."""

    version: Version
    reading: Reading
    chosen: str
    settled: str | None
    adapted: str | None
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Check:
    """`unchecked` are the versions that no example was run on."""

    versions: tuple[Version, ...]
    examples: tuple[ExampleResult, ...]
    readings: tuple[ReadingResult, ...]
    unchecked: tuple[Version, ...]

    def count(self, status: Status, origin: Origin | None = None) -> int:
        return sum(each.status == status and origin in (None, each.origin) for each in self.examples)

    @property
    def passed(self) -> int:
        return self.count("passed")

    @property
    def failed(self) -> int:
        return self.count("failed")

    @property
    def undecided(self) -> int:
        return self.count("undecided")

    @property
    def errata(self) -> int:
        return self.count("erratum")

    @property
    def ok(self) -> bool:
        return not self.failed and not self.undecided
