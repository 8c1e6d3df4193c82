"""Writes a draft rule file from a rule's text: a clause for each paragraph, with its tiers but not its words."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ...documents.figures import Figure
from ...documents.tier_faults import written
from ...documents.tiers import Schedule, StatedTier
from ...language.values.display import format_value
from ...language.yaml_writer import format_entry
from ...rulebook.citations import join_citation
from ...text.fingerprints import fingerprint_lines
from ...text.results import ReadParagraph, TextReview
from .wording import paragraph_figures

# The type of the input that picks a tier, for each kind of figure that bounds the tiers.
_INPUT_TYPES = {"price": "price", "size": "quantity", "percentage": "percentage", "duration": "duration"}


class _DraftTable(NamedTuple):
    """A table of tiers in a draft. Its `number` keeps its names apart from those of the rule's other tables."""

    number: int
    cite: str  # of the paragraph that holds all the tiers, or empty if only the whole rule does
    schedule: Schedule

    @property
    def input_type(self) -> str:
        """The type of the input that picks a tier."""
        return _INPUT_TYPES.get(self.schedule.kind, "number")

    @property
    def input_name(self) -> str:
        """The name of the input that picks a tier."""
        return f"{self.input_type}_{self.number}"

    @property
    def output_name(self) -> str:
        """The name of the value that the table gives."""
        return f"tier_value_{self.number}"


def draft_rule(review: TextReview) -> dict[str, str]:
    """Return the text of a draft rule file for each rule in a text, by its file name."""
    files = {}
    for rule_number, paragraphs in groupby(review.paragraphs, lambda paragraph: paragraph.rule):
        schedules = [cited for cited in review.schedules if cited.rule == rule_number]
        tables = [
            _DraftTable(number, cited.cite, cited.schedule) for number, cited in enumerate(schedules, 1)
        ]
        title = review.titles.get(rule_number, "")
        lines = _rule_lines(rule_number or "", title, list(paragraphs), tables)
        files[f"{rule_number or 'rule'}.yaml"] = "\n".join(lines) + "\n"
    return files


def _rule_lines(
    rule_number: str, title: str, paragraphs: Sequence[ReadParagraph], tables: Sequence[_DraftTable]
) -> list[str]:
    """Return the lines of the draft of one rule."""
    lines = _heading_lines(rule_number, title)
    lines += ["", "inputs:"]
    lines += [_input_line(table) for table in tables]
    lines.append(format_entry("outputs", [table.output_name for table in tables]))
    lines += ["", "clauses:"]
    lines += _clause_lines(rule_number, paragraphs, tables)
    lines.append("# For a paragraph that needs no clause, delete its clause and give the reason here.")
    lines += ["excluded:", ""]

    fingerprints = {}
    for paragraph in paragraphs:
        if paragraph.text:
            fingerprints[paragraph.cite or rule_number] = paragraph.fingerprint
    return lines + fingerprint_lines(fingerprints)


def _heading_lines(rule_number: str, title: str) -> list[str]:
    """Return the lines that identify the rule, with blanks for what its text does not say."""
    lines = [
        "format: 1",
        "draft: yes  # Delete this line once the rule is complete. Until then, `check` refuses the file.",
    ]
    if rule_number:
        lines.append(format_entry("rule", f"my-{rule_number}"))
        lines.append(format_entry("cite", rule_number))
    else:
        lines.append(format_entry("rule", comment="an id, such as venue-12.3"))
        lines.append(format_entry("cite", comment="the rule's number"))
    lines.append(format_entry("title", title or None))
    lines.append(format_entry("effective", comment="its first day, or unknown"))
    return lines


def _input_line(table: _DraftTable) -> str:
    """Return the line that declares the input of a table."""
    schedule = table.schedule
    declaration = table.input_type
    if table.input_type != "quantity":  # A quantity is always a whole number.
        declaration += f" in steps of {written(schedule, schedule.step)}"
    declaration += f", at least {written(schedule, Fraction(0))}"
    return "  " + format_entry(table.input_name, declaration)


def _clause_lines(
    rule_number: str, paragraphs: Sequence[ReadParagraph], tables: Sequence[_DraftTable]
) -> list[str]:
    """Return a clause for each paragraph that has words or tiers. Tiers of the whole rule come first."""
    figures_by_cite = {
        paragraph.cite: paragraph_figures(paragraph) for paragraph in paragraphs if paragraph.text
    }
    cites = [paragraph.cite for paragraph in paragraphs]
    if any(not table.cite for table in tables):
        cites.insert(0, "")

    lines = []
    for cite in dict.fromkeys(cites):
        own_tables = [table for table in tables if table.cite == cite]
        if not own_tables and cite not in figures_by_cite:
            continue
        prompt = "in your own words"
        if figures_by_cite.get(cite):
            prompt += f". Its figures: {figures_by_cite[cite]}"

        lines.append("  - " + format_entry("cite", join_citation(rule_number, cite) or "the rule"))
        lines.append("    " + format_entry("says", comment=prompt))
        if own_tables:
            lines.append("    define:")
        for table in own_tables:
            lines += _table_lines(table)
        lines.append("")
    return lines


def _table_lines(table: _DraftTable) -> list[str]:
    """Return the definition of a table's value, with a row for each tier."""
    outcomes = _tier_outcomes(table.schedule)
    lines = ["      " + format_entry(table.output_name)]
    for position, tier in enumerate(table.schedule.tiers):
        condition = _tier_condition(table, tier)
        if outcomes:
            row = format_entry(condition, outcomes[position])
        else:
            row = format_entry(condition, comment="what this tier gives")
        lines.append("        " + row)
    return lines


def _tier_condition(table: _DraftTable, tier: StatedTier) -> str:
    """Write the condition under which a tier applies, such as `$2.00 <= price_1 < $5.00`."""
    low = tier.range.low
    high = tier.range.high
    if low and not high:
        sign = ">=" if low.closed else ">"
        return f"{table.input_name} {sign} {written(table.schedule, low.amount)}"

    condition = table.input_name
    if low:
        sign = "<=" if low.closed else "<"
        condition = f"{written(table.schedule, low.amount)} {sign} {condition}"
    if high:
        sign = "<=" if high.closed else "<"
        condition = f"{condition} {sign} {written(table.schedule, high.amount)}"
    return condition


def _tier_outcomes(schedule: Schedule) -> list[str]:
    """Write the value that each tier gives. The list is empty if some tier has no figure beside it."""
    columns = list(zip(*(tier.outcomes for tier in schedule.tiers), strict=False))
    if not columns:
        return []
    column = max(columns, key=_outcome_likelihood)

    # A table often has a dollar sign only in its first row.
    stated_kinds = [figure.kind for figure in column if not figure.bare]
    is_price_column = stated_kinds[:1] == ["price"]
    outcomes = []
    for figure in column:
        if is_price_column and figure.bare:
            figure = Figure("price", figure.amount)
        outcomes.append(_format_figure(figure))
    return outcomes


def _outcome_likelihood(column: Sequence[Figure]) -> tuple[bool, int]:
    """Rank a column of figures by how likely it is to hold what the tiers give.

    A column of whole numbers without units ranks last, as it may only number the rows. Among the rest,
    the column with the most different values ranks first.
    """
    has_unit_or_decimals = any(not figure.bare or "." in figure.text for figure in column)
    different_values = len({figure.amount for figure in column})
    return has_unit_or_decimals, different_values


def _format_figure(figure: Figure) -> str:
    """Write a figure as a value of the rule language. A period keeps its unit, as in `2 business days`."""
    value = format_value(figure.value)
    if re.search("day|week|month|year", figure.unit):
        return f"{value} {figure.unit}s"
    return value
