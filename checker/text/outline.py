"""Splits the text of a rule into its numbered paragraphs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..documents.paragraphs import (
    DIVISION,
    HISTORY,
    SECTION_HEADING,
    PagePosition,
    Paragraph,
    is_section_heading,
)
from ..documents.readers.lines import MARKER, OMISSION, PICTURE
from ..rulebook.citations import Address, is_address_within, join_citation
from .numbering import COMMENTARY, Candidate, Levels, Standing, meanings, number_paragraphs

_IN_BRACKETS = r"\((?:[0-9]{1,3}[A-Z]?|[A-Za-z]{1,5})\)"
_WITHIN = re.compile(
    rf"""(?:([.—]["')]?|\.-)|[:;,]|[;,] (?:and|or)) ?(?<![\w)])({_IN_BRACKETS}|(?<= )\.[0-9]{{2}}(?= [A-Z]))(?=[ (])"""
)
# After these words, a number refers to a paragraph and starts none.
_REFERS = re.compile(
    rf"(?:{_IN_BRACKETS})*(?:[,;]|\.(?: |$)| (?:of (?:this|the|Rule|such)|above|below|hereof|thereof)\b"
    r"| (?:and|or|through) \()"
)
_RANGE = re.compile(
    rf" ?(?:-|—|through|to|and) ?({MARKER.pattern})(?:{_IN_BRACKETS})*(?=[.: ]*\[?(?i:no changes?|reserved|unchanged))"
)
_UNCHANGED = re.compile(r"(?i)(?:.{0,60}[.:—-] ?)?[(\[]?(?:no changes?|unchanged)\.?[)\]]?\.?")
_DEFINED = re.compile(
    r"""(?:(?:The term|The terms|An?) )?"?([A-Z][\w/ -]{1,50}?)"?"""
    r"""(?: \([^()]{1,30}\))? (?:means|shall mean|has the meaning)\b"""
)
_RUN_IN_TITLE = re.compile(
    r"(?<=[0-9A-Z]\.) ?(?:[A-Z][\w'-]*,?(?: (?:of|and|for|to|in|the|on|or))* ?){1,10}\. "
)
_HEADING_NOTE = re.compile(r"\[[^][]*\]|\([^()]{6,}\)")
_SOURCES = re.compile(r" \[[0-9]+ FR [^][]*\]$")
_CONTEXT = re.compile(rf"\[((?:{_IN_BRACKETS})+)\]")


@dataclass(eq=False)
class RuleParagraph:
    """One numbered paragraph, without those under it. `rule` is the number in the heading above, if there is one.

    It is `after_cut` if the text leaves something out just before it, and `omitted` if only its number is given.
    """

    rule: str | None
    address: Address
    cite: str
    spot: PagePosition
    blocks: list[Paragraph] = field(default_factory=list)
    levels: Levels = ()
    after_cut: bool = False
    omitted: bool = False

    @cached_property
    def text(self) -> str:
        """Its words, with each row of a table on a line of its own."""
        return self._joined([each.text for each in self.blocks])

    @cached_property
    def marked_text(self) -> str:
        """Its words with the marks of their footnotes, which is what is compared."""
        return self._joined([each.marked_text for each in self.blocks])

    def _joined(self, texts: Sequence[str]) -> str:
        joints = ("\n" if above.cells or below.cells else " " for above, below in pairwise(self.blocks))
        return "".join(joint + text for joint, text in zip(("", *joints), texts, strict=False))

    def is_under(self, address: Address) -> bool:
        """Return whether this is the paragraph at that address, or a paragraph under it."""
        return is_address_within(self.address, address)


@dataclass
class Outline:
    """A text's paragraphs. `front` is what stands above them, such as titles.

    It is `prose` if it has no numbers, and `ends_in_cut` has the rules whose last paragraphs may be left out.
    """

    paragraphs: list[RuleParagraph] = field(default_factory=list)
    front: list[str] = field(default_factory=list)
    titles: dict[str | None, str] = field(default_factory=dict)
    ends_in_cut: set[str | None] = field(default_factory=set)
    prose: bool = False

    @cached_property
    def rules(self) -> list[str | None]:
        """The numbers of its rules, in order."""
        return list(dict.fromkeys(each.rule for each in self.paragraphs))

    def name(self, paragraph: RuleParagraph) -> str:
        """Return a paragraph's citation, with its rule's number if the text has several rules."""
        if len(self.rules) > 1 and paragraph.rule:
            return join_citation(paragraph.rule, paragraph.cite)
        return paragraph.cite or "opening words"


class _Division(NamedTuple):
    """A rule, or a part of one that is numbered by itself, such as its Commentary."""

    rule: str | None
    name: str
    blocks: list[Paragraph]


class _Found(NamedTuple):
    candidate: Candidate
    block: int
    start: int
    end: int


def _divisions(blocks: Sequence[Paragraph], outline: Outline) -> list[_Division]:
    found = [_Division(None, "", [])]
    for block in blocks:
        text, (rule, name, _) = block.text, found[-1]
        heading = SECTION_HEADING.match(text) if block.apart and not block.cells else None
        title = heading and _RUN_IN_TITLE.match(text, len(text[: heading.end()].rstrip()))
        if title and _HEADING_NOTE.fullmatch(text, title.end()):
            title = None
        if heading and (title or is_section_heading(text) or (block.heading and heading["number"])):
            number, end = heading["number"] or heading["bare"], title.end() if title else len(text)
            outline.front.append(text[:end])
            outline.titles.setdefault(number, text[heading.end() : end].strip(" ."))
            found += [_Division(number, "", [])] * (number != rule)
            block = block.part(end, len(text))
        elif division := DIVISION.match(text) if block.apart else None:
            found.append(_Division(rule, division[1].title().replace(" And ", " and "), []))
            block = block.part(len(text) - len(text[division.end() :].lstrip()), len(text))
        elif name.startswith("Preliminary") and text.startswith("(a)"):
            found.append(_Division(rule, "", []))
        if sources := _SOURCES.search(block.text):
            block = block.part(0, sources.start())
        if block.text and block.text != PICTURE and not HISTORY.match(block.text):
            found[-1].blocks.append(block)
    return found


def _chain(
    text: str, at: int, standing: Standing, block: int, after_cut: bool, after_colon: bool
) -> Iterator[_Found]:
    """The numbers that stand together from here, as in "(b)(1)"."""
    if standing != "apart" and _REFERS.match(text, at):
        return
    while (match := MARKER.match(text, at)) and any(meanings(match[0])):
        span = _RANGE.match(text, match.end())
        end = (span or match).end()
        if match[0][0] == "." and not re.match(r'[.:]? ?(?:[A-Z("\[]|$)', text[end : end + 3]):
            return
        at = len(text) - len(text[end:].lstrip(" |" if match[0][0] != "." else " |.:"))
        yield _Found(
            Candidate(match[0], standing, after_cut, after_colon, span and span[1]), block, match.start(), at
        )
        standing, after_colon = "chained", False


def _candidates(blocks: Sequence[Paragraph]) -> list[_Found]:
    found, cut, above = list[_Found](), True, ""
    terms = [_DEFINED.match(each.text) if each.apart else None for each in blocks]
    for number, (block, term) in enumerate(zip(blocks, terms, strict=True)):
        text, is_cut = block.text, block.text == OMISSION
        own = list(
            _chain(text, 0, "apart" if block.apart else "wrapped", number, cut, above.endswith((":", "—")))
        )
        if block.cells[1:] and (not text.startswith("(") or not own):
            own = []
        elif term and terms.count(None) < len(terms) - 1:
            own = [_Found(Candidate(f'"{term[1]}"', "term"), number, 0, 0)]
        for match in () if block.cells else _WITHIN.finditer(text):
            if not own or match.start(2) >= own[-1].end:
                is_sentence = match[1] and re.match(r' ?[A-Z"(]', text[match.end() :][:2])
                is_abbreviation = re.search(
                    r"\b(?:[A-Za-z]\.[A-Za-z]|No|Sec|Inc)$", text[: match.start()][-6:]
                )
                standing: Standing = "run-in" if is_sentence and not is_abbreviation else "inline"
                own += _chain(text, match.start(2), standing, number, False, False)
        found += own
        # A cut holds until the next number, and "No change" leaves out what is under it.
        cut, above = (
            is_cut or (cut and not own) or bool(own and _UNCHANGED.fullmatch(text, own[-1].end)),
            text,
        )
    if sum(each.candidate.standing in ("apart", "wrapped") for each in found) < 2:  # its line breaks are lost
        return [
            each._replace(candidate=each.candidate._replace(standing="run-in"))
            if each.candidate.standing == "inline"
            else each
            for each in found
        ]
    return found


def _cite(levels: Levels, name: str) -> tuple[Address, str]:
    address, cite = tuple(each.label for each in levels), ""
    for each in levels:
        is_bare = each.style in (COMMENTARY, "term") or (
            each.written.endswith(".") and ("(" in cite or name) and levels[0].style == "(a)"
        )
        cite += " " * (each.style == "term") + (each.written if is_bare else f"({each.label})")
    if name and not (levels and levels[0].style == COMMENTARY):
        address = (name.split()[0].lower(), *address)
    return address, f"{name} {cite}".strip()


def _paragraphs(division: _Division, outline: Outline) -> Iterator[RuleParagraph]:
    blocks = [_without_brackets(each) for each in division.blocks]
    found, starts = _candidates(blocks), dict[int, list[tuple[_Found, Levels]]]()
    for each, levels in zip(found, number_paragraphs([each.candidate for each in found]), strict=True):
        if levels is not None:
            starts.setdefault(each.block, []).append((each, levels))
    current, cut = RuleParagraph(division.rule, *_cite((), division.name), blocks[0].spot(0)), False
    for number, block in enumerate(blocks):
        at = 0
        for each, levels in starts.get(number, ()):
            _add(current, block, at, each.start)
            at = each.end
            if levels:
                yield from [current] * bool(current.levels or current.blocks)
                is_late = not current.levels and levels[0].value > 1
                current = RuleParagraph(
                    division.rule, *_cite(levels, division.name), block.spot(each.start), levels=levels
                )
                current.after_cut, cut = cut or is_late, False
                current.omitted = (
                    bool(_UNCHANGED.fullmatch(block.text, at)) or block is not division.blocks[number]
                )
                outline.ends_in_cut |= {division.rule} if is_late else set()
        if block.text == OMISSION:
            cut = True
        else:
            _add(current, block, at, len(block.text))
            cut |= current.omitted or block.text.endswith(OMISSION)
    outline.ends_in_cut |= {division.rule} if cut else set()
    yield from [current] * bool(current.levels or current.blocks)


def _without_brackets(block: Paragraph) -> Paragraph:
    """A block such as "[(b)]" only says where an excerpt stands."""
    return block.part(1, len(block.text) - 1) if _CONTEXT.fullmatch(block.text) else block


def _add(paragraph: RuleParagraph, block: Paragraph, start: int, end: int) -> None:
    if not (text := block.text[start:end].rstrip()):
        return
    part = block.part(start, start + len(text))
    if paragraph.blocks and not block.apart and not start:  # its number turned out to be part of a sentence
        above = paragraph.blocks[-1]
        above.starts, above.spots = [*above.starts, len(above.text) + 1], [*above.spots, part.spot(0)]
        above.mark_offsets += [(len(above.text) + 1 + at, mark) for at, mark in part.mark_offsets]
        above.text += " " + part.text
    else:
        paragraph.blocks.append(part)


def _is_front(paragraph: RuleParagraph, has_heading: bool) -> bool:
    """Whether some words above the first number are titles and the like, and no part of a rule."""
    return (
        not paragraph.address
        and paragraph.rule is None
        and (has_heading or not re.search("[a-z] [a-z].*[a-z)][.:—]$", paragraph.blocks[-1].text))
    )


def prose_outline(blocks: Sequence[Paragraph], outline: Outline | None = None) -> Outline:
    """Returns a text with no numbered paragraphs. Each is cited by its place."""
    outline = outline or Outline()
    body = [each for each in blocks if each.note is None and each.text not in (OMISSION, PICTURE)]
    groups: list[list[Paragraph]] = []
    for block in body:  # a table goes with the paragraph above it
        groups += [] if groups and (block.cells or not block.apart) else [[]]
        groups[-1].append(block)
    rule = next(iter(outline.titles), None)
    outline.paragraphs = [
        RuleParagraph(rule, (f"¶{at}",), f"¶{at}", each[0].spot(0), each) for at, each in enumerate(groups, 1)
    ]
    outline.paragraphs += _footnotes(blocks, rule)
    outline.prose = True
    return outline


def _footnotes(blocks: Sequence[Paragraph], rule: str | None) -> list[RuleParagraph]:
    notes = (each for each in blocks if each.note is not None)
    return [
        RuleParagraph(rule, ("note", str(each.note)), f"note {each.note}", each.spot(0), [each])
        for each in notes
    ]


def outline_of(blocks: Sequence[Paragraph]) -> Outline:
    """Returns the numbered paragraphs in a text's blocks."""
    outline = Outline()
    divisions = [
        each for each in _divisions([each for each in blocks if each.note is None], outline) if each.blocks
    ]
    found = [paragraph for each in divisions for paragraph in _paragraphs(each, outline)]
    if not any(each.levels for each in found) and len(outline.titles) < 2:
        own = [block for each in divisions if each.rule or not outline.titles for block in each.blocks]
        return prose_outline([*own, *(each for each in blocks if each.note is not None)], outline)
    for each in found:
        if _is_front(each, bool(outline.titles)):
            outline.front += [block.text for block in each.blocks]
        elif each.address or not all(block.heading for block in each.blocks):
            outline.paragraphs.append(each)
    outline.paragraphs += _footnotes(blocks, found[-1].rule if found else None)
    return outline
