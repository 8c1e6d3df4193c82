"""Adds to a page the parts that several results share: titles, explanations, cases and assumptions."""

from collections.abc import Iterable

from ..engine.results import ExplanationLine, Moment
from ..language.ir.sites import Assumption
from ..language.values.display import Value, format_fields, format_value
from ..rulebook.versions import Version
from .page import Page
from .wording import abridge_events, assumption_name, describe_inputs, event_details


def add_title(page: Page, version: Version) -> None:
    """Adds a version's id, title and dates."""
    page.gap()
    page.line((version.id, "bold"), f"  {version.title}, {version.period}")


def lines_to_show(lines: Iterable[ExplanationLine], verbose: bool = False) -> list[ExplanationLine]:
    """Returns the lines of an explanation that are worth showing.

    Bookkeeping is left out, unless it is the handler, brings in an assumption, or is all that there is.
    """
    lines = list(lines)
    kept = [
        line for line in lines if verbose or not line.supporting or line.assumptions or line.kind == "applies"
    ]
    return kept or lines


def add_explanation(page: Page, lines: Iterable[ExplanationLine], verbose: bool, indent: int) -> None:
    """Adds the lines of an explanation, each after its clause."""
    lines = lines_to_show(lines, verbose)
    width = max((len(line.cite) for line in lines), default=0) + 2
    for line in lines:
        names = ", ".join(each.name for each in line.assumptions)
        if line.kind == "assumes":
            page.line((line.cite.ljust(width), "cyan"), (f"assumes {names}", "yellow"), indent=indent)
            continue
        page.lead(
            (line.cite.ljust(width), "cyan"), line.headline, indent, "bold" if line.kind == "action" else ""
        )
        page.paragraph(line.working, indent + width + 2, "dim", hang=0)
        page.paragraph(f"assumes {names}" if names else "", indent + width + 2, "yellow")


def add_moments(page: Page, steps: Iterable[Moment], verbose: bool, indent: int) -> None:
    """Adds the explanation of each step of a run."""
    for position, moment in enumerate(steps):
        if position:
            page.gap()
        fields = f": {describe_inputs(moment.fields)}" if moment.fields else ""
        page.paragraph(f"At {format_value(moment.at)}, {moment.event}{fields}", indent, "bold")
        add_explanation(page, moment.explanation, verbose, indent + 2)


def _add_assumptions(page: Page, rule: str, relied_on: Iterable[Assumption], indent: int) -> None:
    for each in relied_on:
        page.paragraph(f"{assumption_name(each, rule)}: {each.reason}", indent)


def add_assumptions_and_readings(
    page: Page,
    rule: str,
    readings: dict[str, str],
    relied_on: tuple[Assumption, ...],
    title: str = "Assumptions relied on",
) -> None:
    """Adds the assumptions and readings that a result rests on."""
    if relied_on:
        page.heading(title)
        _add_assumptions(page, rule, relied_on, 2)
    if readings:
        page.heading("Readings")
        page.paragraph(format_fields(readings), 2)


def add_witness(
    page: Page, inputs: dict[str, Value] | None, events: tuple[dict[str, Value], ...] | None, indent: int
) -> None:
    """Adds a case from the solver: its inputs, or its events."""
    if inputs is not None:
        page.paragraph(f"given {describe_inputs(inputs)}", indent)
    for event in abridge_events(events):
        details = event_details(event)
        page.paragraph(
            f"at {format_value(event['at'])}, {event['event']}{': ' if details else ''}{details}", indent
        )


def add_readings_used(page: Page, readings: str, indent: int) -> None:
    """Adds the readings under which a case was found, if there are any."""
    page.paragraph(f"under the reading {readings}" if readings else "", indent)
