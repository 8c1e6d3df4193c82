"""Assembles lines into paragraphs: joins wrapped lines, mends split words, and sets footnotes apart."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..rulebook.citations import PARAGRAPH_LABEL, PARAGRAPH_LABELS, RULE_NUMBER
from ..support.encodings import plain_document_typography
from .readers.lines import CELL, LOWERED, MARKER, OMISSION, PICTURE, SUPERSCRIPTS, DocumentLine

_MARK = re.compile(rf" ?([{SUPERSCRIPTS}]+)(?:,(?= ?[{SUPERSCRIPTS}]))?")
_FINISHED = re.compile(r"""(?<!\b[A-Za-z]\.[A-Za-z])(?<!\bNo)[.?!:]["')\]]*(?: ?[0-9]{1,3})?$|\]$""")
_NUMBERED = re.compile(r"""([1-9][0-9]{0,2})(?: +|(?=[A-Z][a-z]))(?=["'(A-Z]|[0-9]+ (?:U\.? ?S\.|CFR))""")
_CITATION = re.compile(r"See\b|Id\.|Ibid|Supra|Cf\.|[0-9]+ (?:U\.? ?S\.|CFR)|Securities Exchange Act Release")
_OUTLINE = re.compile(
    r"(?:[IVX]{1,4}|[A-H]|[1-9])\. +[A-Z]|(?:Example|Scenario|Illustration)(?: (?:No\. ?|#)?[0-9]+[a-z]?| [A-Z])\b"
)
_BOUNDARY = re.compile(r"\[FR Doc|\[Release No|SECURITIES AND EXCHANGE")
_PARAGRAPH_LABEL = re.compile(PARAGRAPH_LABEL)
# The end of a line that may break off in the middle of a citation, such as "Rule 967NY(a)".
_IN_CITATION = re.compile(rf"[0-9][A-Z]*{PARAGRAPH_LABELS}$")
_ITEM = re.compile(r"[•▪●◦\x7f] ?|(?=Step [0-9])")
_MINOR = frozenset(
    ["a", "an", "and", "as", "at", "by", "for", "from", "in", "of", "on", "or", "the", "to", "with"]
)
SECTION_HEADING = re.compile(
    rf"(?:(?:(?:[A-Z][\w.]*,? (?:[0-9]{{1,2}}[A-Z]?, )?){{0,5}}(?:Rule|RULE|Section|SECTION|Sec\.)"
    r"|(?:[0-9]+ CFR )?§|[0-9]+ CFR)"
    rf" ?(?P<number>{RULE_NUMBER})"
    rf"|(?P<bare>[0-9]{{3,5}}[A-Z]{{0,3}}(?=\.)|[0-9]{{1,4}}\.[0-9]+[A-Z]{{0,3}}(?:-[A-Z])?))"
    r"(?:[.:]? ?[-—]? ?(?=[A-Z\[])|\.?$)(?![0-9(])"
)
DIVISION = re.compile(
    r"[.•*\s]*(?i:(Commentar(?:y|ies)|Supplementary Materials?|Interpretations? and Polic(?:y|ies)|Preliminary Notes?))"
    r"(?: to [^.]{1,40}?[0-9][\w.-]*?)?[\s:.-]*?(?:$|(?= \.[0-9]{2}(?:[.:]? [A-Z(]|$)))"
)
# What an editor adds, which is no part of the rule.
HISTORY = re.compile(
    r"\[[0-9]+ FR .*\]$|Link to an amendment|\(?(?:Amended|Adopted|Approved|Effective)(?: by)?:? (?:SR-"
    r"|[A-Z][a-z]+\.? [0-9]{1,2}, ).*[0-9]|Selected Notices?:"
)
# A table's row that has lost the gaps between its cells.
_TIER_ROW = re.compile(r"(?:Tier|Level|Band|Category) (?:[0-9]+|[A-Z])\b.* \$?[0-9.,]*[0-9]%?")
_STARS = re.compile(r"(?:\*[ |]*){3,}")
_WRAPPED = 130  # characters, at most, in a line that was broken to fit a page
_NOTE_LINES = 6  # at most, in a stretch between two footnotes that is taken for a part of the first


class PagePosition(NamedTuple):
    """Where text stands in a document, as far as its format tells."""

    page: int | None
    line: int | None


@dataclass
class Paragraph:
    """One paragraph or footnote, which knows where each stretch of its text stands.

    `note` is its number, if it is a footnote. `marks` are the footnotes that it was seen to refer to.
    `mark_offsets` has each of those marks as it is written, with the place in `text` that it was taken from.
    """

    text: str = ""
    note: int | None = None
    heading: bool = False
    marks: set[int] = field(default_factory=set)
    starts: list[int] = field(default_factory=list)  # of its lines in `text`
    spots: list[PagePosition] = field(default_factory=list)
    item: bool = False  # of a list, or a row of a table
    apart: bool = True  # False if only a number at the start of a wrapped line set it apart
    mark_offsets: list[tuple[int, str]] = field(default_factory=list)

    @property
    def marked_text(self) -> str:
        """Its text, with its footnotes' marks in their places."""
        text = self.text
        for offset, mark in reversed(self.mark_offsets):
            text = f"{text[:offset]} {mark}{text[offset:]}"
        return text

    @property
    def cells(self) -> list[str]:
        """Its cells, if it is a row of a table."""
        return [each.strip() for each in self.text.split("|")] if CELL in self.text else []

    def spot(self, offset: int) -> PagePosition:
        """Returns the page and line of an offset in the text."""
        return self.spots[max(bisect_right(self.starts, offset) - 1, 0)]

    def cut(self, start: int, end: int) -> None:
        """Removes a stretch of the text."""
        self.text = self.text[:start] + self.text[end:]
        self.starts = [each if each <= start else max(each - (end - start), start) for each in self.starts]
        self.mark_offsets = [
            (at if at <= start else max(at - (end - start), start), mark) for at, mark in self.mark_offsets
        ]

    def part(self, start: int, end: int) -> "Paragraph":
        """Returns a stretch of the text as a paragraph of its own."""
        first = max(bisect_right(self.starts, start) - 1, 0)
        last = max(bisect_right(self.starts, end), first + 1)
        starts = [max(each - start, 0) for each in self.starts[first:last]]
        return Paragraph(
            self.text[start:end],
            self.note,
            self.heading,
            self.marks,
            starts,
            self.spots[first:last],
            self.item,
            mark_offsets=[(at - start, mark) for at, mark in self.mark_offsets if start < at <= end],
        )


class _Open:
    """A paragraph being gathered. `last` is its last line."""

    def __init__(self, paragraph: Paragraph) -> None:
        self.paragraph, self.parts, self.length, self.last, self.closed = paragraph, list[str](), 0, "", False

    @property
    def finished(self) -> bool:
        return self.closed or self.paragraph.heading or bool(_FINISHED.search(self.last[-12:]))


def _is_title(text: str) -> bool:
    words = text.split()
    capitals = all(word[0].isupper() or word in _MINOR or not word[0].isalpha() for word in words)
    return (
        len(words) <= 8
        and capitals
        and text[0].isupper()
        and words[-1] not in _MINOR
        and not re.search(r"[,.;$]|[0-9]{2}", text)
    )


def is_section_heading(text: str) -> bool:
    """Whether a line gives a rule's number, and at most its title."""
    if not (match := SECTION_HEADING.match(text)):
        return False
    title = re.sub(r" [\[(][^][()]*[\])]$", "", text[match.end() :]).rstrip(".")  # less a note on it
    return len(title) < 160 and not re.search(r"[.;:] |[,:;]$|\b(?:shall|will|must|is|are)\b|[$%|]", title)


def _plain_line(line: DocumentLine) -> str:
    """Return a line's text with plain typography, and with one space between its words."""
    words = plain_document_typography(line.text).split()
    return " ".join(words)


def _page_width(lines: Sequence[DocumentLine], texts: Sequence[str]) -> int:
    """Estimate how many characters fit on a line, or return 0 if few of the lines are wrapped."""
    wrapped_lengths = []
    for text, next_line in zip(texts, lines[1:], strict=False):
        if not next_line.opens and not next_line.whole:
            wrapped_lengths.append(len(text))
    if len(wrapped_lengths) <= len(lines) // 4:
        return 0
    upper_quartile = len(wrapped_lengths) * 3 // 4
    return sorted(wrapped_lengths)[upper_quartile]


class _Assembler:
    """Goes through a document's lines in order, and gathers them into paragraphs and footnotes."""

    def __init__(self, lines: Sequence[DocumentLine], numbered: bool) -> None:
        self.lines = lines
        self.numbered = numbered
        self.texts = [_plain_line(line) for line in lines]
        self.width = _page_width(lines, self.texts)
        self.wrapped = 0 < self.width <= _WRAPPED
        self.found: list[_Open] = []
        self.body: _Open | None = None
        self.note: _Open | None = None
        self.in_note = False
        self.last_note = 0
        self.marks: set[int] = set()

    @cached_property
    def _words(self) -> set[str]:
        whole = (re.sub(r"\S+[-\xad]$", "", text) if text[-1:] in "-\xad" else text for text in self.texts)
        return set(re.findall(r"[a-z]+(?:-[a-z]+)?", " ".join(whole).lower()))

    def run(self) -> list[Paragraph]:
        for at, (line, text) in enumerate(zip(self.lines, self.texts, strict=True)):
            if not text:
                continue
            if text == PICTURE or _STARS.fullmatch(text):
                text = text if text == PICTURE else OMISSION
                self._add(whole := self._start(Paragraph()), line, text)
                self.body = self.body if text == PICTURE and self.body and not self.body.finished else None
                whole.closed, self.in_note = True, False
                continue
            number, rest = self._note_start(line, text)
            if number is not None:
                self.in_note, self.last_note = True, number
                self.note = self._start(Paragraph(note=number))
            else:
                self.in_note = self._stays_in_note(at, line, text)
            if (
                not self.in_note
                and ((bullet := _ITEM.match(text)) or line.item or CELL in text)
                and (line.opens or bullet)
            ):
                self.body, rest = self._start(Paragraph(item=True)), text[bullet.end() :] if bullet else text
            elif not self.in_note and self._is_tier_row(at):
                self.body = self._start(Paragraph(item=True))
            elif not self.in_note and self._is_numbered(line, text):
                self.body = self._start(Paragraph(heading=line.heading, apart=self._is_apart(line, text)))
            elif not self.in_note and not self._continues(at, line, text):
                self.body = self._start(Paragraph(heading=line.heading or self._is_heading(at, text)))
            target = self.note if self.in_note else self.body
            assert target is not None
            self._add(target, line, rest)
        for each in self.found:
            each.paragraph.text = "".join(each.parts).replace("\xad", "")
        return [each.paragraph for each in self.found if each.paragraph.text]

    def _start(self, paragraph: Paragraph) -> _Open:
        self.found.append(_Open(paragraph))
        return self.found[-1]

    def _is_tier_row(self, at: int) -> bool:
        """Whether a line and its neighbour each name a tier and end in a figure."""
        neighbours = (*self.texts[max(at - 1, 0) : at], *self.texts[at + 1 : at + 2])
        return bool(_TIER_ROW.fullmatch(self.texts[at])) and any(map(_TIER_ROW.fullmatch, neighbours))

    def _note_start(self, line: DocumentLine, text: str) -> tuple[int | None, str]:
        """A footnote's number and text, if the line starts one."""
        if line.in_note is False or line.heading:
            return None, text
        if mark := _MARK.match(text):
            rest = text[mark.end() :].lstrip(" .")
            if (
                len(mark[1]) <= 3
                and (line.in_note or line.opens or self.in_note or _CITATION.match(rest))
                and not rest[:1].islower()
            ):
                return int(mark[1].translate(LOWERED)), rest
        elif (plain := _NUMBERED.match(text)) and not (self.in_note and line.in_note):
            number, rest = int(plain[1]), text[plain.end() :]
            apart = line.opens or bool(self.in_note and self.note and self.note.finished)
            prose = re.match(r"""["'(]?(?:A |[A-Z][a-z])""", rest) or (self.in_note and apart)
            awaited = apart and prose and number in self.marks and number > self.last_note
            if (
                _CITATION.match(rest)
                or awaited
                or (number == self.last_note + 1 and prose and (apart or number > 1))
            ):
                return number, rest
        return None, text

    def _stays_in_note(self, at: int, line: DocumentLine, text: str) -> bool:
        if not self.note or line.in_note is not None:
            return bool(self.note and line.in_note)
        if not self.in_note or line.heading or line.whole or self.lines[at - 1].page != line.page:
            return False
        if _BOUNDARY.match(text):
            return False
        if not line.opens:
            return len(self.note.last) <= _WRAPPED and not (self.note.finished and re.match(r"[a-z$]", text))
        if not self.wrapped:
            return not self.note.finished and text[0].islower() and (not self.body or self.body.finished)
        ahead = zip(
            self.lines[at + 1 : at + _NOTE_LINES + 1], self.texts[at + 1 : at + _NOTE_LINES + 1], strict=False
        )
        between = not text[0].islower() and any(
            self._note_start(*each)[0] == self.last_note + 1 for each in ahead
        )
        return not self.note.finished or (
            between and bool(self.body and not self.body.finished) and not self._resumes()
        )

    def _resumes(self) -> bool:
        """Whether the text broke off where a capital letter may well come next."""
        return bool(self.body and self.body.last.rpartition(" ")[2] in _MINOR)

    def _is_numbered(self, line: DocumentLine, text: str) -> bool:
        """Whether a number starts the line. Outside a rule's text, a sentence or item must end above it."""
        if not (
            MARKER.match(text) or SECTION_HEADING.match(text) or DIVISION.match(text) or HISTORY.match(text)
        ):
            return False
        above = self.body.last if self.body else ""
        if not self.numbered:
            return line.opens and text[0] == "(" and bool(re.search(r"(?:[.;:—]|; and|; or)$", above))
        return not (text[0] == "(" and not line.opens and _IN_CITATION.search(above[-30:]))

    def _is_apart(self, line: DocumentLine, text: str) -> bool:
        """Whether the text above ends as a paragraph does, and did not just run out of room."""
        body = self.body
        if not body or body.paragraph.heading or (line.whole and line.opens):
            return True
        opens_a_part = re.match(r"(?:\(\w+\) ?)+ [A-Z\"]", text) or DIVISION.fullmatch(text)
        if _FINISHED.search(body.last[-12:]) and opens_a_part:
            return True
        is_short = not self.wrapped or len(body.last) < 0.75 * self.width
        return (line.opens and is_short) or (
            (line.opens or is_short) and bool(re.search(r"""(?:[.;:,—\]]"?|\b(?:and|or))$""", body.last))
        )

    def _continues(self, at: int, line: DocumentLine, text: str) -> bool:
        body = self.body
        if not body or line.heading or (body.closed and CELL in body.last):
            return False
        if self.numbered and len(body.parts) == 1 and not text[0].islower() and is_section_heading(body.last):
            return False
        if line.whole or body.closed:
            # A document that was made from a PDF keeps the breaks between its pages.
            broken = len(body.last) > 60 and CELL not in body.last and not _FINISHED.search(body.last[-12:])
            return (line.whole and not line.opens) or (
                broken and not body.paragraph.heading and (text[0].islower() or self._resumes())
            )
        if body.paragraph.heading:
            return False
        if body.finished:
            # In wrapped text with no blank lines, only a short line shows where a paragraph ends.
            full = self.wrapped and len(body.last) + len(text.partition(" ")[0]) >= 0.85 * self.width
            return text[0].islower() or (
                not line.opens and full and not _OUTLINE.match(text) and not self._is_heading(at, text)
            )
        return not (
            _OUTLINE.match(text) and (line.opens or len(body.last) < 0.7 * self.width) and not self._resumes()
        )

    def _is_heading(self, at: int, text: str) -> bool:
        below = self.texts[at + 1] if at + 1 < len(self.texts) else ""
        outline = _OUTLINE.match(text)
        short = not self.wrapped or len(text) < 0.8 * self.width
        short |= bool(outline and below and self.lines[at + 1].opens)
        return (
            short
            and not below[:1].islower()
            and _is_title(
                text[outline.end() - 1 :] if outline and text[outline.end() - 1].isalpha() else text
            )
        )

    def _add(self, target: _Open, line: DocumentLine, text: str) -> None:
        paragraph, marks = target.paragraph, list[tuple[int, str]]()
        if not text.isascii():
            marks = [
                (len(_MARK.sub("", text[: each.start()]).strip()), each[1]) for each in _MARK.finditer(text)
            ]
            paragraph.marks.update(
                int(each.translate(LOWERED)) for each in _MARK.findall(text) if len(each) <= 3
            )
            self.marks |= paragraph.marks
            text = _MARK.sub("", text).strip()
        if text and target.parts:
            joint = self._joint(target.last, text)
            if joint is None:
                target.parts[-1], target.length = target.parts[-1][:-1], target.length - 1
            target.parts.append(joint or "")
            target.length += len(joint or "")
        paragraph.mark_offsets += [(target.length + at, mark) for at, mark in marks]
        if not text:
            return
        paragraph.starts.append(target.length)
        paragraph.spots.append(PagePosition(line.page, line.number))
        target.last, target.closed = text, line.whole
        target.parts.append(text[:-1].replace("\xad", "") + text[-1])
        target.length += len(target.parts[-1])

    def _joint(self, above: str, below: str) -> str | None:
        """What goes between two lines. None takes the hyphen away."""
        if above.endswith("\xad"):
            return None
        if below[0] == "(" and _PARAGRAPH_LABEL.match(below) and _IN_CITATION.search(above[-30:]):
            return ""
        if not above.endswith("-") or above.endswith(" -"):
            return " "
        head, tail = re.search(r"([A-Za-z]{2,})-$", above[-40:]), re.match("[a-z]+", below)
        if not head or not tail:
            return ""
        first, second, words = head[1].lower(), tail[0], self._words
        # A split word's second half stands in the text as a word, so only the first half is evidence.
        return (
            "" if f"{first}-{second}" in words or (first + second not in words and first in words) else None
        )


def paragraphs_of(lines: Sequence[DocumentLine], numbered: bool = False) -> list[Paragraph]:
    """Assembles a document's paragraphs. A footnote stands after the paragraph that it broke into.

    In a `numbered` text, every line that starts with a number starts a paragraph.
    """
    return _Assembler(lines, numbered).run()
