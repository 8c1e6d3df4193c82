"""Matches one filing's passages with the rulebook's examples for it, both ways."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..documents.figures import Figure
from ..documents.sums import Sum, sums_in
from ..language.values.display import format_value
from ..support.edits import Edit, find_edits
from ..support.encodings import plain_typography
from .filed_examples import FiledExample, figures_of
from .passages import Passage
from .results import FigureStatus, FilingHeader, MarkedFigure, Remark, RemarkKind, WorkedExample

_FEWEST_TO_RECOGNISE = (
    3  # distinct figures, for an example to give away a filing that has no numbers of its own
)
_MOST_FIGURES_CHANGED_IN_PLACE = 2


def _has(figures: Sequence[Figure], wanted: Figure) -> bool:
    return any(each.same_as(wanted) for each in figures)


def _number(text: str) -> str:
    """The same for `34-73544` and `73544`, and for `SR-X-2014-01` and `SR-X-2014-001`."""
    return re.sub(r"^(?:release )?(?:no\. )?(?:34-)?|(?<=-)0+|\s", "", plain_typography(text).strip().lower())


def examples_for_filing(
    header: FilingHeader, passages: Sequence[Passage], claims: Sequence[FiledExample]
) -> tuple[list[FiledExample], str | None]:
    """Returns the filed examples that are of this filing.

    By release, or else by file number. With neither, by figures: then also gives the release that they point to.
    """

    def is_for(claim: FiledExample) -> bool | None:
        source = claim.source
        if header.release and source.release:
            return _number(header.release) == _number(source.release)
        if header.file and source.file and _number(header.file) != _number(source.file):
            return False
        # A notice and its order share a file number.
        document = re.search(r"FR Doc\. (\S*[0-9])", source.place or "")
        if header.file and source.file and not source.release:
            return not (document and header.document) or document[1] == header.document
        return None if not header.release else False

    verdicts = {claim: is_for(claim) for claim in claims}
    if (sure := [claim for claim, verdict in verdicts.items() if verdict]) or not passages:
        return sure, None
    likely = Counter[str]()
    for claim in (claim for claim, verdict in verdicts.items() if verdict is None and claim.source.release):
        same_file = bool(header.file and claim.source.file)
        if len(claim.needed) >= _FEWEST_TO_RECOGNISE or same_file:
            share = max(_share(claim, each.figures) for each in passages)
            if (
                share == 1
                or (share >= Fraction(1, 2) and same_file)
                or (share >= Fraction(3, 4) and len(claim.needed) >= 6)
            ):
                likely[claim.source.release or ""] += len(claim.needed)
    release = next((each for each, _ in likely.most_common(1)), None)
    return [claim for claim in claims if release and claim.source.release == release], release


def release_with_like_figures(passages: Sequence[Passage], claims: Sequence[FiledExample]) -> str | None:
    """The release of an example whose figures one of these passages has, all of them, though they are many."""
    many = (claim for claim in claims if passages and claim.source.release and len(claim.needed) >= 6)
    return next(
        (
            claim.source.release
            for claim in many
            if any(_share(claim, each.figures) == 1 for each in passages)
        ),
        None,
    )


def displaced_examples(homes: Mapping[FiledExample, Passage | None]) -> list[FiledExample]:
    """Examples whose own passage is gone, so that the nearest is one which another example lists exactly."""

    def lists(claim: FiledExample, passage: Passage) -> bool:
        return [each.amount for each in claim.listed] == [each.amount for each in passage.figures]

    taken = {home for claim, home in homes.items() if home and lists(claim, home)}
    astray = [
        claim
        for claim, home in homes.items()
        if home and home in taken and not lists(claim, home) and _share(claim, home.figures) < 1
    ]
    gone = [claim for claim, home in homes.items() if claim.listed and (not home or claim in astray)]
    # One with no list of its own goes with the one that lists its figures.
    return [
        claim for claim in astray if claim.listed or any(_share(claim, each.listed) == 1 for each in gone)
    ]


def _share(claim: FiledExample, figures: Sequence[Figure]) -> Fraction:
    return Fraction(sum(_has(figures, each) for each in claim.needed), len(claim.needed) or 1)


def passage_for(claim: FiledExample, passages: Sequence[Passage]) -> Passage | None:
    """Returns the passage with the most of an example's figures, and then the fewest others, if it has half of
    them.
    """
    best = max(
        passages,
        key=lambda each: (_share(claim, each.figures), -len({f.amount for f in each.figures})),
        default=None,
    )
    return best if best and _share(claim, best.figures) >= Fraction(1, 2) else None


def _label(claim: FiledExample) -> str:
    return f'"{claim.cover.name}" ({claim.cover.rule})'


def missing_figures(claim: FiledExample, figures: Sequence[Figure]) -> dict[str, list[str]]:
    """Returns each value that an example needs and these figures lack, with its names in the example."""
    found: dict[str, list[str]] = {}
    for name, figure, needed in claim.named:
        if needed and not _has(figures, figure) and name not in found.setdefault(figure.text, []):
            found[figure.text].append(name)
    return found


def missing_figure_message(claim: FiledExample, value: str, names: Sequence[str], where: str) -> str:
    """Says that a filing lacks a figure of an example."""
    return f"the example {_label(claim)} has {value} for `{'` and `'.join(names)}`, which the {where} lacks"


class Failure(NamedTuple):
    """Something in a filed example that the rule does not bear out."""

    kind: RemarkKind
    message: str
    figures: list[Figure]


def failures(claim: FiledExample) -> Iterator[Failure]:
    """Yields what the rule does not bear out in a filed example."""
    kinds: dict[str, RemarkKind] = {"failed": "example", "undecided": "undecided", "erratum": "erratum"}
    for figure in {
        (each.name, each.at): each
        for result in claim.results
        for each in result.figures
        if each.status != "passed"
    }.values():
        computed = format_value(figure.computed) if figure.was_computed else "no result"
        message = (
            f"the example {_label(claim)} states {format_value(figure.stated)} "
            f"for `{figure.name}`, and the rule gives {computed}"
        )
        yield Failure(
            kinds[figure.status],
            message + (f" ({figure.note})" if figure.note else ""),
            [each for _, each in figures_of("", figure.stated)],
        )


def sum_remark(text: str, found: Sum, page: int | None, line: int | None, known: bool = False) -> Remark:
    """Builds the remark about a wrong sum."""
    spelt, total = " ".join(text[found.start : found.end].split()), format_value(found.computed.value)
    message = f'the sum in "{spelt}" comes to {total}, not {found.stated.text}'
    return Remark("erratum" if known else "arithmetic", message, page, line, found.stated.text)


class PassageComparison:
    """Compares one passage with the examples that cover it."""

    def __init__(self, passage: Passage, claims: Sequence[FiledExample]) -> None:
        self.passage, self.claims, self.remarks = passage, claims, list[Remark]()
        self._wrong, self._errata = set[Figure](), list[Figure]()
        self._sound = [
            each.figure
            for claim in claims
            if claim.cover.status in ("passed", "erratum")
            for each in claim.named
        ]
        for claim in claims:
            self._run(claim)
        told = {amount for claim in claims for amount in self._compare_listed_figures(claim)}
        for claim in claims:
            self._by_value(claim, told)
        self.sums = list(sums_in(passage.text))
        for found in self.sums:
            if not found.holds:
                self.remarks.append(
                    sum_remark(
                        passage.text,
                        found,
                        *passage.spot(found.stated.start),
                        _has(self._errata, found.stated),
                    )
                )
                # Which of its figures is at fault is known only if an example has shown it.
                if not any(found.start <= each.start < found.end for each in self._wrong):
                    self._wrong.add(found.stated)

    def _remark(self, kind: RemarkKind, message: str, figure: Figure | None, subject: str | None) -> None:
        self.remarks.append(Remark(kind, message, *self.passage.spot(figure.start if figure else 0), subject))

    def _run(self, claim: FiledExample) -> None:
        for kind, message, stated in failures(claim):
            found = [each for each in self.passage.figures if _has(stated, each)]
            self._wrong.update(found if kind != "undecided" else ())
            self._errata += stated if kind == "erratum" else []
            self._remark(kind, message, next(iter(found), None), stated[0].text if stated else None)

    def _compare_listed_figures(self, claim: FiledExample) -> list[Fraction]:
        """Remark on each figure in an example's `figures` list that the passage lacks at that position.

        Return the amounts of those figures. A value may occur in a passage several times, so only a
        comparison by position shows a change to one occurrence.
        """
        lacking_amounts = []
        for edit in _figure_edits(claim.listed, self.passage.figures):
            replacements = self.passage.figures[edit.new]
            for position, listed in enumerate(claim.listed[edit.old]):
                replacement = None
                replacement_text = "no figure"
                if position < len(replacements):
                    replacement = replacements[position]
                    replacement_text = replacement.text
                    self._wrong.add(replacement)
                message = (
                    f"the passage has {replacement_text} where the example {_label(claim)} has {listed.text}"
                )
                self._remark("lacking", message, replacement, listed.text)
                lacking_amounts.append(listed.amount)
        return lacking_amounts

    def _by_value(self, claim: FiledExample, told: set[Fraction]) -> None:
        for value, names in missing_figures(claim, self.passage.figures).items():
            ours = next(each.figure for each in claim.named if each.figure.text == value)
            if ours.amount in told:
                continue
            spare = [
                each
                for each in self.passage.figures
                if each.kind == ours.kind and not _has(self._sound, each)
            ]
            nearest = min(spare, key=lambda each: abs(each.amount - ours.amount), default=None)
            hint = f". It has {nearest.text}, which no example checks" if nearest else ""
            self._wrong.update(spare if len({each.amount for each in spare}) == 1 else ())
            self._remark(
                "lacking", missing_figure_message(claim, value, names, "passage") + hint, nearest, value
            )

    def worked(self) -> WorkedExample:
        """Returns the passage with each figure marked as verified, unchecked or wrong."""

        def status(figure: Figure) -> FigureStatus:
            return (
                "wrong" if figure in self._wrong else "verified" if _has(self._sound, figure) else "unchecked"
            )

        passage = self.passage
        figures = tuple(
            MarkedFigure(
                each.text, each.kind, each.value, each.start, *passage.spot(each.start), status(each)
            )
            for each in passage.figures
        )
        return WorkedExample(
            passage.text,
            passage.section,
            *passage.spot(0),
            figures,
            tuple(claim.cover for claim in self.claims),
        )


def _figure_edits(listed: Sequence[Figure], stated: Sequence[Figure]) -> list[Edit]:
    """Return the edits that turn the figures that an example lists into those that a passage states."""
    listed_amounts = [figure.amount for figure in listed]
    stated_amounts = [figure.amount for figure in stated]

    # When values repeat, a general comparison can take one changed figure for a deletion here and an
    # insertion there. So lists that differ in very few positions are compared position by position.
    if len(listed) == len(stated):
        edits_in_place = []
        for position, amount in enumerate(listed_amounts):
            if amount != stated_amounts[position]:
                one_figure = slice(position, position + 1)
                edits_in_place.append(Edit(one_figure, one_figure))
        if len(edits_in_place) <= _MOST_FIGURES_CHANGED_IN_PLACE:
            return edits_in_place

    return find_edits(listed_amounts, stated_amounts)
