"""The result of `check`: how each example fared, and what the examples say about the rule's readings.

A *figure* is a value that an example expects. A *reading* is a question that the rule's text leaves open, and its
*alternatives* are the possible answers.
"""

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

# An example's origin says where it came from. The exchange itself filed it, or it was adapted from another
# venue's filing, or somebody derived it from the rule's text, or ruleproof generated it.
Origin = Literal["filed", "adapted", "derived", "generated"]
ORIGINS: tuple[Origin, ...] = ("filed", "adapted", "derived", "generated")
ORIGINS_FROM_FILINGS: tuple[Origin, ...] = ("filed", "adapted")

# "undecided" means that the rule gave no answer. "erratum" means that a figure is wrong, as the example records.
ExampleStatus = Literal["passed", "failed", "undecided", "erratum"]
PASSING_STATUSES: tuple[ExampleStatus, ...] = ("passed", "erratum")
_STATUSES_WORST_FIRST: tuple[ExampleStatus, ...] = ("failed", "undecided", "erratum", "passed")


@dataclass(frozen=True)
class CheckedFigure:
    """One figure that an example states, compared with the value that the rule computed for it.

    - `cite` is the citation of the clause that gave the value, or of the whole rule if no one clause did.
    - `at` is the time of the event or action in a timeline that the figure belongs to.
    - `note` explains the status, such as why the rule gave no value, or why the figure is an erratum.
    - `was_computed` is False if the rule gave no value at all, which is different from computing `none`.
    """

    name: str
    stated: Value
    computed: Value
    status: ExampleStatus
    cite: str
    at: Decimal | None = None
    note: str | None = None
    was_computed: bool = True


class Explained(NamedTuple):
    """An example's case, with the explanation of how the rule reached its result.

    A single decision has `inputs` and `lines`. A timeline has the other three fields. Report templates use these
    names.
    """

    inputs: dict[str, Value] | None = None
    lines: tuple[ExplanationLine, ...] = ()  # the explanation of the decision
    events: tuple[dict[str, Value], ...] | None = None
    moments: tuple[Moment, ...] = ()  # the explanation of each event and each timer that fired
    course: Callable[[], PriceSeries] | None = None  # returns the prices over time, for a chart


@dataclass(frozen=True, eq=False)
class ExampleResult:
    """The result of running one example on one version of its rule.

    - `readings` has the alternative that was used for each reading.
    - `undecided` says why the rule gave no answer, if it gave none.
    - `assumptions` are those that the result relies on.
    - `interpreters` hold the trace of the run, from which `coverage` learns what the example reaches.
    """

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
        """The example's case and its explanation.

        This is built only when it is first needed, because putting a trace into words takes longer than the run.
        """
        return self._explain()

    @property
    def place(self) -> str:
        """The file, line and column at which the example is written."""
        return str(self._node.place)

    @property
    def rule(self) -> str:
        """The id of the rule that the example ran on."""
        return self.version.id

    @cached_property
    def status(self) -> ExampleStatus:
        """The status of the whole example, which is the worst status of any of its figures."""
        return worst_status(self.figures)


def worst_status(results: Iterable[CheckedFigure | ExampleResult]) -> ExampleStatus:
    """Return the worst status among these figures or examples, or "passed" if there are none."""
    statuses = {result.status for result in results}
    for status in _STATUSES_WORST_FIRST:
        if status in statuses:
            return status
    return "passed"


@dataclass(frozen=True)
class Evidence:
    """A reason to rule out one alternative of a reading: under it, the rule gets this figure of an example wrong."""

    alternative: str
    example: str  # the example's name
    origin: Origin
    figure: CheckedFigure


@dataclass(frozen=True)
class ReadingResult:
    """What a version's examples say about one reading, which is a question that the rule's text leaves open.

    - `chosen` is the alternative that the check used.
    - `settled` is the only alternative that the filed examples allow, or None if they allow several or none.
    - `adapted` is the same for the adapted examples. It is only a hint, because another venue filed those.
    - `evidence` has the figures that rule out alternatives.
    """

    version: Version
    reading: Reading
    chosen: str
    settled: str | None
    adapted: str | None
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Check:
    """The result of running the examples of some rules. It is true if no example failed or was undecided.

    `versions` are all the versions that were selected, and `unchecked` are those among them that have no examples.
    """

    versions: tuple[Version, ...]
    examples: tuple[ExampleResult, ...]
    readings: tuple[ReadingResult, ...]
    unchecked: tuple[Version, ...]

    def count(self, status: ExampleStatus, origin: Origin | None = None) -> int:
        """Return how many examples have this status. If an origin is given, count only examples of that origin."""
        matching = [example for example in self.examples if example.status == status]
        if origin is not None:
            matching = [example for example in matching if example.origin == origin]
        return len(matching)

    @property
    def passed(self) -> int:
        """The number of examples that passed."""
        return self.count("passed")

    @property
    def failed(self) -> int:
        """The number of examples that failed."""
        return self.count("failed")

    @property
    def undecided(self) -> int:
        """The number of examples for which the rule gave no answer."""
        return self.count("undecided")

    @property
    def errata(self) -> int:
        """The number of examples that passed apart from a known mistake in the filing."""
        return self.count("erratum")

    @property
    def ok(self) -> bool:
        """Whether no example failed or was undecided."""
        return not self.failed and not self.undecided

    def __bool__(self) -> bool:
        return self.ok
