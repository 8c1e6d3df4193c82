"""What `check` returns."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

from ..engine.interpreter.expressions import Interpreter
from ..engine.price_series import PriceSeries
from ..engine.results import ExplanationLine, Moment, Undecided
from ..language.ir.rule import Reading
from ..language.ir.sites import Assumption
from ..language.values.display import Value
from ..language.yaml.nodes import Node
from ..language.yaml.rule_text import FilingSource
from ..rulebook.versions import Version

Origin = Literal["filed", "adapted", "derived", "generated"]
ExampleStatus = Literal["passed", "failed", "undecided", "erratum"]
ORIGINS: tuple[Origin, ...] = ("filed", "adapted", "derived", "generated")


@dataclass(frozen=True)
class CheckedFigure:
    """One stated value against the computed one. `note` says why there is none, or why it is an erratum."""

    name: str
    stated: Value
    computed: Value
    status: ExampleStatus
    cite: str
    at: Decimal | None = None
    note: str | None = None
    was_computed: bool = True


class Explained(NamedTuple):
    """A case and its working: `inputs` and `lines`, or `events` and `moments`."""

    inputs: dict[str, Value] | None = None
    lines: tuple[ExplanationLine, ...] = ()
    events: tuple[dict[str, Value], ...] | None = None
    moments: tuple[Moment, ...] = ()
    course: Callable[[], PriceSeries] | None = None


@dataclass(frozen=True, eq=False)
class ExampleResult:
    """One example, run on one version."""

    version: Version
    name: str
    origin: Origin
    source: FilingSource
    because: str | None
    _node: Node = field(repr=False)
    readings: dict[str, str]
    figures: tuple[CheckedFigure, ...]
    undecided: Undecided | None
    assumptions: tuple[Assumption, ...]
    interpreters: tuple[Interpreter, ...] = field(repr=False)
    _explain: Callable[[], Explained] = field(repr=False)

    @cached_property
    def explained(self) -> Explained:
        """The case and its explanation.

        Made when first asked for: putting the working into words costs more than the run did.
        """
        return self._explain()

    @property
    def place(self) -> str:
        """Where the example is written."""
        return str(self._node.place)

    @property
    def rule(self) -> str:
        """The rule's id."""
        return self.version.id

    @cached_property
    def status(self) -> ExampleStatus:
        """The worst status among its figures."""
        return worst_status(self.figures)


def worst_status(results: Iterable[CheckedFigure | ExampleResult]) -> ExampleStatus:
    """Returns the worst of these results' statuses."""
    statuses = {each.status for each in results}
    ranked: tuple[ExampleStatus, ...] = ("failed", "undecided", "erratum")
    return next((status for status in ranked if status in statuses), "passed")


@dataclass(frozen=True)
class Evidence:
    """A figure of an example that an alternative gets wrong, however the other readings are taken."""

    alternative: str
    example: str
    origin: Origin
    figure: CheckedFigure


@dataclass(frozen=True)
class ReadingResult:
    """What the examples say of one reading.

    `settled` is the one alternative that the filed examples leave, and `adapted` that adapted ones do.
    """

    version: Version
    reading: Reading
    chosen: str
    settled: str | None
    adapted: str | None
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Check:
    """The result of running examples. `unchecked` are the versions that no example was run on."""

    versions: tuple[Version, ...]
    examples: tuple[ExampleResult, ...]
    readings: tuple[ReadingResult, ...]
    unchecked: tuple[Version, ...]

    def count(self, status: ExampleStatus, origin: Origin | None = None) -> int:
        """Returns how many examples have this status, of one origin or of all."""
        return sum(each.status == status and origin in (None, each.origin) for each in self.examples)

    @property
    def passed(self) -> int:
        """How many examples passed."""
        return self.count("passed")

    @property
    def failed(self) -> int:
        """How many examples failed."""
        return self.count("failed")

    @property
    def undecided(self) -> int:
        """How many examples the rule gives no answer for."""
        return self.count("undecided")

    @property
    def errata(self) -> int:
        """How many examples pass but for a known erratum."""
        return self.count("erratum")

    @property
    def ok(self) -> bool:
        """Whether no example failed or was undecided."""
        return not self.failed and not self.undecided

    def __bool__(self) -> bool:
        return self.ok
