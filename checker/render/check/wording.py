"""The sentences about the result of `check` that every format shares."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...examples.results import ORIGINS, Check, CheckedFigure, ExampleResult, ExampleStatus, ReadingResult
from ...language.ir.sites import Assumption
from ...language.values.display import format_value
from ...rulebook.versions import Version
from ..wording import plural

ORIGIN_MEANINGS = {
    "filed": "the exchange's own",
    "adapted": "filed by another venue",
    "derived": "reasoned from the filings",
    "generated": "written by the solver, and not yet reviewed",
}
STATUSES: tuple[ExampleStatus, ...] = ("passed", "failed", "undecided", "erratum")


def computed_value(figure: CheckedFigure) -> str:
    """Writes a figure's computed value, or says that there is none."""
    return format_value(figure.computed) if figure.was_computed else "no result"


def describe_mismatch(figure: CheckedFigure) -> str:
    """Says how a stated figure differs from the computed one."""
    when = "" if figure.at is None else f" at {format_value(figure.at)}"
    note = f" ({figure.note})" if figure.note else ""
    values = f"stated {format_value(figure.stated)}, computed {computed_value(figure)}"
    return f"{figure.cite}: {figure.name}{when}: {values}{note}"


def check_verdict(check: Check) -> str:
    """Sums up the result of `check` in a line."""
    total = plural(len(check.examples), "example")
    if not check.ok:
        counts = [
            f"{count} {word}"
            for count, word in ((check.failed, "failed"), (check.undecided, "undecided"))
            if count
        ]
        return f"{' and '.join(counts)} of {total}"
    if check.errata:
        return f"{check.passed} of {total} passed, and {plural(check.errata, 'has', 'have')} a known erratum"
    return f"All {total} passed" if len(check.examples) > 1 else "The one example passed"


class OriginCount(NamedTuple):
    """The examples of one origin, counted by status, and the number of their figures."""

    origin: str
    by_status: list[int]
    figures: int


def counts_by_origin(check: Check) -> Iterator[OriginCount]:
    """Yields the counts of each origin's examples."""
    for origin in ORIGINS:
        figures = sum(len(each.figures) for each in check.examples if each.origin == origin)
        if figures or origin != "generated":
            yield OriginCount(origin, [check.count(status, origin) for status in STATUSES], figures)


class VersionResults(NamedTuple):
    """What `check` found for one version."""

    version: Version
    examples: list[ExampleResult]
    readings: list[ReadingResult]


def group_by_version(check: Check) -> Iterator[VersionResults]:
    """Yields each version's examples and readings."""
    examples: dict[Version, list[ExampleResult]] = {version: [] for version in check.versions}
    for each in check.examples:
        examples[each.version].append(each)
    for version, own in examples.items():
        yield VersionResults(version, own, [each for each in check.readings if each.version is version])


def describe_settlement(result: ReadingResult) -> str:
    """Says whether the filed examples settle a reading, and which example does."""
    against = " ".join(
        f'Under {each.alternative}, the {each.origin} example "{each.example}" fails: {each.figure.name} '
        f"would be {computed_value(each.figure)}, not {format_value(each.figure.stated)}."
        for each in result.evidence
    )
    if result.settled:
        return f"Settled by the filed examples as {result.settled}. {against}"
    if {each.alternative for each in result.evidence} == set(result.reading.alternatives):
        return "Not settled: some example fails under every alternative."
    pointer = f" Another venue's examples point to {result.adapted}." if result.adapted else ""
    return f"Not settled by any filed example; taken as {result.chosen}.{pointer} {against}".strip()


def assumptions_of(examples: Iterable[ExampleResult]) -> list[Assumption]:
    """Returns each assumption that these examples rely on, once."""
    return list(dict.fromkeys(each for example in examples for each in example.assumptions))
