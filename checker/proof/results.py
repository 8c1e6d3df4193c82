"""What `diff` and `lint` return."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from ..engine.results import Decision, Run
from ..language.ir.sites import Assumption, Citation
from ..language.values.display import Value, format_value
from ..rulebook.versions import Version

DiffVerdict = Literal["equivalent", "different", "undecided"]
Change = Literal["added", "deleted", "behaviour", "logic", "wording", "unchanged"]


@dataclass(frozen=True)
class Region:
    """A range of one value.

    Every case has the value `name` from `low` to `high`, and every such value has a case. None is no limit.
    """

    name: str
    low: Value
    high: Value

    @property
    def span(self) -> str:
        """The range in words, without the value's name."""
        if self.low is None or self.high is None:
            return (
                f"up to {format_value(self.high)}"
                if self.low is None
                else f"from {format_value(self.low)} up"
            )
        return (
            f"of exactly {format_value(self.low)}"
            if self.low == self.high
            else f"from {format_value(self.low)} to {format_value(self.high)}"
        )

    def __str__(self) -> str:
        return f"{self.name} {self.span}"


@dataclass(frozen=True)
class Condition:
    """A test of the inputs, in words and as data.

    With `values`, the one input in `weights` has one of them. Otherwise each input has a value, and their weighted
    sum is from `low` to `high`, in dollars, seconds or the like. None is no limit.
    """

    text: str
    weights: dict[str, Fraction]
    low: Fraction | None = None
    high: Fraction | None = None
    values: tuple[Value, ...] | None = None


@dataclass(frozen=True)
class Situation:
    """Conditions under which a difference shows: in every case that meets them if it is `exact`, or else in some."""

    conditions: tuple[Condition, ...]
    exact: bool

    def __str__(self) -> str:
        *first, last = [each.text for each in self.conditions] or [""]
        words = f"{', '.join(first)}, and {last}" if first else last
        if not words:
            return "in every case" if self.exact else "in some cases"
        return f"{'whenever' if self.exact else 'in some cases where'} {words}"


@dataclass(frozen=True)
class Direction:
    """Which way the right rule's output lies from the left one's. For yes and no, yes is higher.

    It is `partial` if there are also cases in which only one rule gives the output a value.
    """

    output: str
    way: Literal["higher", "lower", "both"]
    is_answer: bool
    partial: bool


class Unpaired(NamedTuple):
    """Names of one kind that only the left rule has, and others that only the right has. They are in `owner`."""

    kind: str
    owner: str
    left: tuple[str, ...]
    right: tuple[str, ...]


@dataclass(frozen=True)
class Witness:
    """A case: `inputs` for a decision, or `events`."""

    inputs: dict[str, Value] | None = None
    events: tuple[dict[str, Value], ...] | None = None


@dataclass(frozen=True)
class Refused:
    """The result of a case that breaks one of the rule's requirements."""

    reason: str


CaseResult = Decision | Run | Refused


@dataclass(frozen=True)
class Bounds:
    """How far a search went. None means that there was no such limit."""

    events: int | None = None
    list_length: int | None = None
    dates: tuple[Value, Value] | None = None

    def __bool__(self) -> bool:
        return any(each is not None for each in (self.events, self.list_length, self.dates))

    def __str__(self) -> str:
        parts = [
            self.events is not None and f"runs of up to {self.events} events and timer firings",
            self.list_length is not None and f"lists of up to {self.list_length} items",
            self.dates is not None and f"dates from {self.dates[0]} to {self.dates[1]}",
        ]
        return ", and ".join(part for part in parts if part)


@dataclass(frozen=True)
class Difference:
    """One cause of differing results, with a case: `inputs` or `events`.

    `alone` is False when another difference's cause is at work in each of its cases, and may be all that shows.
    `situations` say where a difference in single cases lies. They cover all of it, unless it `lies_elsewhere` too.
    """

    subject: str
    left_clauses: tuple[Citation, ...]
    right_clauses: tuple[Citation, ...]
    inputs: dict[str, Value] | None
    events: tuple[dict[str, Value], ...] | None
    left: CaseResult
    right: CaseResult
    region: Region | None
    alone: bool
    situations: tuple[Situation, ...] = ()
    lies_elsewhere: bool = False
    rows: tuple[str, ...] = ()  # the conditions of the two rules' table rows, if those are its cause
    in_steps: bool = False  # whether its cause is a handler or a procedure, and not a definition
    situation_readings: tuple[dict[str, str], ...] = (
        {},
        {},
    )  # each side's open ones that `situations` rest on


@dataclass(frozen=True)
class RedlineEntry:
    """A clause of either version, or of both, and how it changed."""

    change: Change
    left: Citation | None
    right: Citation | None
    taken_over: Citation | None = None  # if the two are the same only by descent: the one that was taken over
    is_assumed: bool = False  # whether no filing confirms that


@dataclass(frozen=True)
class Diff:
    """The result of comparing two versions.

    `bounds` limit the claim that there is no (further) difference. `finished` is False after a time-out.

    The readings are those that were fixed. Any other was tried every way. `ranges` are the values that the
    inputs were taken to have. `untried` are the tests that the bounds kept from coming out both ways.
    """

    left: Version
    right: Version
    left_readings: dict[str, str]
    right_readings: dict[str, str]
    differences: tuple[Difference, ...]
    redline: tuple[RedlineEntry, ...]
    bounds: Bounds | None
    finished: bool
    has_timeline: bool
    not_compared: tuple[str, ...]
    notes: tuple[str, ...]
    assumptions: tuple[Assumption, ...]
    ranges: tuple[str, ...] = ()
    untried: tuple[str, ...] = ()
    directions: tuple[Direction, ...] = ()
    same: tuple[str, ...] = ()  # the pairs of names that were applied
    unpaired: tuple[Unpaired, ...] = ()
    likely_same: tuple[str, ...] = ()
    hidden: tuple[str, ...] = ()  # changed parts that are no difference shown, and may be one behind those

    @property
    def taken_over(self) -> tuple[Citation, ...]:
        """The clauses that are the same because one rule is based on the other, or both on a third."""
        return tuple(each.taken_over for each in self.redline if each.taken_over)

    @property
    def verdict(self) -> DiffVerdict:
        """`different`, `equivalent` or `undecided`."""
        if self.differences:
            return "different"
        return "equivalent" if self.finished and not self.not_compared and not self.untried else "undecided"


@dataclass(frozen=True)
class ComparedCase:
    """A case that tells some of several rules apart, with each one's result, or the reason that it has none.

    `groups` holds the positions of the rules that agree on it; `pair`, those of the two that `difference` is of.
    """

    difference: Difference
    pair: tuple[int, int]
    witness: Witness
    results: tuple[CaseResult | str, ...]
    groups: tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Comparison:
    """The result of comparing three versions or more. `groups` holds the positions of those that are equivalent."""

    versions: tuple[Version, ...]
    diffs: dict[tuple[int, int], Diff]
    cases: tuple[ComparedCase, ...]
    groups: tuple[tuple[int, ...], ...]

    @property
    def verdict(self) -> DiffVerdict:
        """`different` if any two are, or else `undecided` if any two are."""
        verdicts = {each.verdict for each in self.diffs.values()}
        return (
            "different"
            if "different" in verdicts
            else "undecided"
            if "undecided" in verdicts
            else "equivalent"
        )


@dataclass(frozen=True)
class Finding:
    """One fault that `lint` found.

    `acknowledged` is the author's reason. Only a finding about what cannot happen has no case.
    """

    version: Version
    kind: str
    subject: str
    cite: str
    message: str
    place: str
    inputs: dict[str, Value] | None = None
    events: tuple[dict[str, Value], ...] | None = None
    result: CaseResult | None = None
    region: Region | None = None
    acknowledged: str | None = None
    owner: str | None = None  # the rule that the fault is written in, which this one may only use
    _signature: tuple[Value, ...] = field(default=(), repr=False)  # tells it from others at its place

    @property
    def rule(self) -> str:
        """The rule's id."""
        return self.version.id


@dataclass(frozen=True)
class VersionLint:
    """What `lint` found in one version. `open` holds what the search could not settle."""

    version: Version
    findings: tuple[Finding, ...]
    bounds: Bounds | None
    open: tuple[str, ...]
    ranges: tuple[str, ...] = ()


@dataclass(frozen=True)
class Lint:
    """The result of `lint`."""

    versions: tuple[VersionLint, ...]

    @property
    def findings(self) -> list[Finding]:
        """The findings of every version."""
        return [finding for each in self.versions for finding in each.findings]

    @property
    def failed(self) -> int:
        """How many findings no one has acknowledged."""
        return sum(finding.acknowledged is None for finding in self.findings)

    @property
    def undecided(self) -> int:
        """How many questions the search could not settle."""
        return sum(len(each.open) for each in self.versions)

    @property
    def ok(self) -> bool:
        """Whether every finding is acknowledged, and nothing is unsettled."""
        return not self.failed and not self.undecided

    def __bool__(self) -> bool:
        return self.ok
