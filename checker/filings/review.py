"""Reads files into filings, and holds each against the rulebook."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..documents.figures import figures_in
from ..documents.footnote_marks import remove_marks
from ..documents.paragraphs import Paragraph, paragraphs_of
from ..documents.readers.files import read_document
from ..documents.redlines import read_redline
from ..documents.sums import sums_in
from ..documents.tier_faults import TierFault, disagreements, gaps_and_overlaps
from ..documents.tiers import Schedule, schedules_in
from ..rulebook.rulebook import Rulebook
from ..support.diagnostics import Problems, error
from ..support.files import display_name
from .citations import EncodedRule, encoded_rules, find_cited_rules, unknown_paragraph_remarks
from .deadlines import deadlines_of
from .filed_examples import FiledExample, filed_examples_of
from .matching import (
    PassageComparison,
    displaced_examples,
    examples_for_filing,
    failures,
    missing_figure_message,
    missing_figures,
    passage_for,
    release_with_like_figures,
    sum_remark,
)
from .passages import Passage, passages_of
from .results import FilingHeader, Remark, Review, ReviewedFiling
from .splitting import FilingText, header_of, split_filings
from .tables import pictures_in

_COUNTS = re.compile(r"(?i)number of|count\b|percent(?:age)? of|% of|share of|average|median|total")
_OBSERVED = re.compile(r"(?:%|percent) of [^.;]{0,60}\b(?:were|was|had)\b")
_TERMS = re.compile(
    r"(?i)\b(?:fee|rebate|credit|charge|tier|rate|discount|increment|threshold|limit|collar|band)s?\b"
)


def review(rulebook: Rulebook, paths: Iterable[Path]) -> Review:
    """Reviews every filing in these files."""
    claims, rules, problems, found = filed_examples_of(rulebook), encoded_rules(rulebook), Problems(), []
    for path in paths:
        with problems.gather():
            found += _in_file(path, rulebook, claims, rules)
    problems.raise_any()
    return Review(tuple(found))


def _in_file(
    path: Path, rulebook: Rulebook, claims: Sequence[FiledExample], rules: Sequence[EncodedRule]
) -> list[ReviewedFiling]:
    """An issue of the Federal Register has other agencies' notices too. Text alone in its file may be an excerpt."""
    name, texts, found = (
        display_name(path),
        split_filings(paragraphs_of(read_redline(read_document(path)).side("after"))),
        [],
    )
    for text in texts:
        header = header_of(text)
        if (known := _is_filing(text, header)) or len(texts) == 1:
            remove_marks(text.body, text.notes)
            if (passages := passages_of(text.body, text.notes)) or known:
                reviewed = _review(name, text, header, passages, claims, rules)
                found.append(replace(reviewed, deadlines=tuple(deadlines_of(rulebook, text, header))))
    if not found:
        help = "it has no release or file number of an exchange's filing, and no worked example"
        raise error("nothing-to-check", f"there is no filing in {name}", help=help)
    return found


def _is_filing(text: FilingText, header: FilingHeader) -> bool:
    named = any("proposed rule change" in each.text for each in text.body)
    return bool(header.release or header.file or header.title or (named and header.kind))


def _review(
    name: str,
    text: FilingText,
    header: FilingHeader,
    passages: list[Passage],
    every: Sequence[FiledExample],
    rules: Sequence[EncodedRule],
) -> ReviewedFiling:
    claims, guessed = examples_for_filing(header, passages, every)
    homes = {claim: passage_for(claim, passages) for claim in claims}
    partial = text.cut or bool(guessed)
    homeless = displaced_examples(homes)
    claims = [claim for claim in claims if claim not in homeless]
    compared = [
        PassageComparison(each, [claim for claim in claims if homes[claim] is each]) for each in passages
    ]
    elsewhere = [claim for claim in claims if not homes[claim]]
    citations = list(find_cited_rules([*text.body, *text.notes], header, rules))
    remarks = [remark for each in compared for remark in each.remarks]
    remarks += _elsewhere(elsewhere, text, partial)
    remarks += _homeless(homeless, partial)
    sums = sum(len(each.sums) for each in compared)
    for paragraph in (*text.body, *text.notes):
        for found in sums_in(paragraph.text):
            if not any(paragraph.text[found.start : found.end] in each.text for each in passages):
                sums += 1
                remarks += (
                    [] if found.holds else [sum_remark(paragraph.text, found, *paragraph.spot(found.start))]
                )
    schedules, tier_remarks = _tiers(text)
    remarks += tier_remarks
    return ReviewedFiling(
        schedules=schedules,
        pictures=tuple(pictures_in(text.body)),
        path=name,
        header=header,
        partial=text.cut,
        cites=tuple(dict.fromkeys(each.text for each in citations)),
        rules=tuple(
            id
            for id, _ in Counter(
                each.rule.id for each in citations if each.rule and not each.rule.is_commission_rule
            ).most_common()
        ),
        examples=tuple(each.worked() for each in compared),
        elsewhere=tuple(claim.cover for claim in elsewhere),
        sums=sums,
        remarks=(*dict.fromkeys(remarks), *unknown_paragraph_remarks(citations)),
        notes=tuple(_notes(guessed, None if homes else release_with_like_figures(passages, every))),
    )


def _tiers(text: FilingText) -> tuple[int, list[Remark]]:
    """How many schedules a filing has, and their faults. Prose that repeats a table's fault adds nothing."""
    paragraphs = [*text.body, *text.notes]
    schedules = [each for each in schedules_in(paragraphs) if not _is_statistics(each, paragraphs)]
    faults: list[TierFault] = []
    for schedule in sorted(schedules, key=lambda each: each.form != "table"):
        told = [] if schedule.form == "table" else [each[:2] for each in faults]
        faults += [each for each in gaps_and_overlaps(schedule) if each[:2] not in told]
    faults += disagreements(schedules, paragraphs)
    return len(schedules), [
        Remark("tiers", each.message, *paragraphs[each.place].spot(0), each.values) for each in faults
    ]


def _is_statistics(schedule: Schedule, paragraphs: Sequence[Paragraph]) -> bool:
    """Bands such as "0-5, 5-10" in a table of counts decide nothing, and need not meet exactly."""
    first = min(each.place for each in schedule.tiers)
    if schedule.form == "sentence":
        return any(_OBSERVED.search(each.text) for each in schedule.tiers)
    around = " ".join(each.text[-300:] for each in paragraphs[max(first - 2, 0) : first + 1])
    return schedule.form == "table" and bool(_COUNTS.search(schedule.header)) and not _TERMS.search(around)


def _notes(guessed: str | None, alike: str | None) -> Iterator[str]:
    if guessed:
        yield f"It names no release. Its figures are those of {guessed}, so it is held against that one's examples."
    if alike:
        yield f"It has the figures of an example of {alike}, but names another release, and is not held to it."


def _failed(claim: FiledExample) -> Iterator[Remark]:
    for kind, message, stated in failures(claim):
        yield Remark(kind, message, subject=stated[0].text if stated else None)


def _homeless(claims: Sequence[FiledExample], partial: bool) -> Iterator[Remark]:
    for claim in claims:
        yield from _failed(claim)
        figures = ", ".join(each.text for each in claim.needed)
        message = f'no passage has the figures of the example "{claim.cover.name}": {figures}'
        yield Remark("undecided" if partial else "lacking", message)


def _elsewhere(claims: Sequence[FiledExample], text: FilingText, partial: bool) -> Iterator[Remark]:
    """An example that rests on no worked passage is held against the whole text."""
    figures = (
        [figure for each in (*text.body, *text.notes) for figure in figures_in(each.text)] if claims else []
    )
    for claim in claims:
        yield from _failed(claim)
        missing = missing_figures(claim, figures)
        for value, names in missing.items() or ([(None, [])] if claim.listed else []):
            if value is None:
                message = f'no passage has the figures that the example "{claim.cover.name}" lists'
            else:
                message = missing_figure_message(
                    claim, value, names, "part of the filing in this file" if partial else "filing"
                )
            yield Remark("undecided" if partial else "lacking", message, subject=value)
