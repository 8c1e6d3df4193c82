"""Compares two paragraphs word by word, and gives a paragraph its fingerprint."""

import hashlib
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import Literal, NamedTuple

from ..documents.figures import Figure, figures_in
from ..documents.ranges import COMPARISONS, TRAILING
from ..support.edits import Edit, find_edits
from .results import RedlinePiece

# Words, digits and signs count. Spacing, quotes, full stops and the dashes between words are typography.
_WORD = re.compile(
    r"\([^\W_]{1,4}\)|(?:(?<![\w)])\.)?[0-9]+(?:[.,:][0-9]+)*|[^\W\d_]+|-(?= ?(?:[$0-9]|\.[0-9]))|[$%¢&+=<>≤≥/(),;:]"
)
_IN_TIME = {
    "≤": r"on or before|not? later than|within",
    "≥": r"on or after|not? (?:earlier|sooner) than",
    "<": r"earlier than|prior to|before",
    ">": r"later than|after",
    "=": r"equal to",
}
_SIGNS = [(sign, words) for table in (_IN_TIME, COMPARISONS, TRAILING) for sign, words in table.items()]
_COMPARISON = re.compile("(?i)(?<![a-z])(?=" + "|".join(f"(?:{words})" for _, words in _SIGNS) + ")")
_EACH_SIGN = [(sign, re.compile(f"(?i)(?:{words})(?![a-z])")) for sign, words in _SIGNS]
# Ticks, crosses, daggers, and the asterisks that follow a word or a figure as a footnote's mark.
_SYMBOL = re.compile(r"""[✓-✘☐-☒✅❌❎†‡]|(?<=[\w.,;:)%"])\*{1,3}(?![\w*$(])""")
_SAME_SYMBOLS = str.maketrans("✔✅☑✕✖✘❌❎", "✓✓✓✗✗✗✗✗")
_CELL, _BLANK = re.compile(r"([^|]*)(?:\||$)"), " -—"
_FINGERPRINT_DIGITS = 12
_MOST_TOKENS_COMPARED_EXACTLY = 3_000  # An exact comparison of a longer paragraph takes too long.
_LONGEST_LITTLE_WORD = 3
# Gives the stretches of a text that stand for something which both texts have, each with one key for it.
Names = Callable[[str], Iterable[tuple[int, int, str]]]


class Token(NamedTuple):
    """A word, a sign, a whole figure or a whole comparison. `meaning` is the figure, or the comparison's sign."""

    key: str
    start: int
    end: int
    meaning: Figure | str | None = None


def _squashed(text: str) -> str:
    """Without the spaces between words, so that one which a line break has split is the same as a whole one."""
    return re.sub(
        r"(?<![0-9]) | (?![0-9.])", "", " ".join(_WORD.findall(unicodedata.normalize("NFKC", text)))
    )


def _symbol(written: str, start: int) -> Token:
    names = (unicodedata.name(each, "") for each in written.translate(_SAME_SYMBOLS))
    return Token("".join(names), start, start + len(written))


def _wordless_cells(text: str) -> Iterator[Token]:
    """Each cell that has only a symbol, and each blank one that settles which column a value is in.

    A row may lack its first cells. Its columns are then known by the blanks at its end.
    """
    rows = [
        list(_CELL.finditer(text, *line.span()))[: line[0].count("|") + 1]
        for line in re.finditer(r"(?m)^.*\|.*$", text)
    ]
    width = max(map(len, rows), default=0)
    for row in rows:
        last = max((at for at, cell in enumerate(row) if cell[1].strip(_BLANK)), default=-1)
        for at, cell in enumerate(row):
            written = cell[1].strip()
            if written.strip(_BLANK):
                if not _WORD.search(written):
                    yield _symbol(written, text.index(written, cell.start()))
            elif at < last:
                yield Token("BLANK", cell.end() - len(cell[0].lstrip()), cell.end())
            elif at and len(row) < width:
                yield Token("BLANK", cell.start() - 1, cell.start())


def _symbols(text: str) -> list[Token]:
    """What has a meaning and is no word, in order."""
    cells = list(_wordless_cells(text)) if "|" in text else []
    loose = (
        _symbol(match[0], match.start())
        for match in _SYMBOL.finditer(text)
        if not any(each.start <= match.start() < each.end for each in cells)
    )
    return sorted([*cells, *loose], key=lambda each: each.start)


def fingerprint(text: str) -> str:
    """Returns a short digest of some words that does not depend on their layout, typography or letter case."""
    for each in reversed(_symbols(text)):
        text = f"{text[: each.start]} {each.key} {text[each.end :]}"
    return hashlib.sha256(_squashed(text).casefold().encode(errors="replace")).hexdigest()[
        :_FINGERPRINT_DIGITS
    ]


def _comparisons(text: str) -> Iterator[Token]:
    for start in (each.start() for each in _COMPARISON.finditer(text)):
        ends = ((match.end(), sign) for sign, pattern in _EACH_SIGN if (match := pattern.match(text, start)))
        end, sign = max(ends, default=(start, ""))
        # Alone, these mostly mean something else, as in "under this rule".
        if sign and (
            text[start:end].lower() not in ("under", "over") or re.match(r" [$0-9]", text[end : end + 2])
        ):
            yield Token(_squashed(text[start:end]), start, end, sign)


def tokens_of(text: str, names: Names | None = None) -> list[Token]:
    """Splits a text into what is compared."""
    wholes = [
        *(Token(key, start, end) for start, end, key in (names(text) if names else ())),
        *(
            Token(_squashed(each.text) + "\0" + each.unit, each.start, each.end, each)
            for each in figures_in(text, True)
        ),
        *_comparisons(text),
        *_symbols(text),
    ]
    found, at = list[Token](), 0
    for whole in (*sorted(wholes, key=lambda each: (each.start, -each.end)), Token("", len(text), len(text))):
        if whole.start >= at:
            # A minus sign is known by the figure after it.
            words = (each for each in _WORD.finditer(text, at, whole.end) if each.start() < whole.start)
            found += [
                Token(text[each.start() : (end := min(each.end(), whole.start))], each.start(), end)
                for each in words
            ]
            found += [whole] * bool(whole.key)
            at = whole.end
    return found


def wording(tokens: Sequence[Token]) -> str:
    """Returns what two paragraphs share if they have the same words."""
    return "".join(f"{each.key} " if each.key[-1].isdigit() else each.key for each in tokens)


def _paired(gone: list[Token], come: list[Token]) -> list[tuple[Token | None, Token | None]]:
    """What has only moved, or is only written another way, is left out."""
    for each in gone[:]:
        if (other := next((other for other in come if _same_meaning(each, other)), None)) is not None:
            gone.remove(each)
            come.remove(other)
    return list(zip_longest(gone, come))


def _same_meaning(one: Token, other: Token) -> bool:
    if isinstance(one.meaning, Figure) and isinstance(other.meaning, Figure):
        return one.meaning.same_as(other.meaning) and one.meaning.unit == other.meaning.unit
    return one.meaning == other.meaning


class WordRedline(NamedTuple):
    """Two paragraphs as one, with the figures and comparisons that have changed."""

    pieces: tuple[RedlinePiece, ...]
    figures: tuple[tuple[Figure | None, Figure | None], ...]
    comparisons: tuple[tuple[str | None, str | None], ...]


def _is_one_little_word(tokens: Sequence[Token]) -> bool:
    """Return whether the tokens are one short word, such as "of", that is not a figure or a comparison."""
    if len(tokens) != 1:
        return False
    return not tokens[0].meaning and len(tokens[0].key) <= _LONGEST_LITTLE_WORD


def _edits_to_show(old: Sequence[Token], new: Sequence[Token]) -> list[Edit]:
    """Return the edits between two paragraphs that a reader should see.

    A change of spacing alone is left out. A replacement is joined to the edit before it if only a little
    word separates them, because one changed phrase is easier to read than two fragments.
    """
    old_keys = [token.key for token in old]
    new_keys = [token.key for token in new]
    is_very_long = len(new) > _MOST_TOKENS_COMPARED_EXACTLY

    edits: list[Edit] = []
    for edit in find_edits(old_keys, new_keys, approximate=is_very_long):
        if wording(old[edit.old]) == wording(new[edit.new]):
            continue
        if edits and edit.is_replacement:
            previous = edits[-1]
            if _is_one_little_word(old[previous.old.stop : edit.old.start]):
                joined_old = slice(previous.old.start, edit.old.stop)
                joined_new = slice(previous.new.start, edit.new.stop)
                edits[-1] = Edit(joined_old, joined_new)
                continue
        edits.append(edit)
    return edits


def _pieces(
    change: Literal["added", "deleted"], text: str, tokens: Sequence[Token], notable: set[Token]
) -> Iterator[RedlinePiece]:
    at = tokens[0].start if tokens else 0
    for each in (each for each in tokens if each in notable):
        yield RedlinePiece(change, text[at : each.start])
        yield RedlinePiece(change, text[each.start : (at := each.end)], True)
    yield RedlinePiece(change, text[at : tokens[-1].end if tokens else 0])


def redline_by_word(before: str, after: str, old: Sequence[Token], new: Sequence[Token]) -> WordRedline:
    """Returns the redline of two paragraphs, given their tokens."""
    edits = _edits_to_show(old, new)

    def having(kind: type, tokens: Sequence[Token]) -> list[Token]:
        return [each for each in tokens if isinstance(each.meaning, kind)]

    def changed(kind: type) -> list[tuple[Token | None, Token | None]]:
        """One may move within its sentence, as from "$5 or more" to "more than $5"."""
        pairs = [
            pair for gone, come in edits for pair in _paired(having(kind, old[gone]), having(kind, new[come]))
        ]
        loose = _paired([a for a, b in pairs if a and not b], [b for a, b in pairs if b and not a])
        return [*(pair for pair in pairs if all(pair)), *loose]

    # A comparison that only comes or goes with its sentence is no news, unless it is of a figure.
    at_figure = {
        each for side in (old, new) for pair in pairwise(side) for each in pair if having(Figure, pair)
    }
    figures, signs = changed(Figure), [pair for pair in changed(str) if all(pair) or at_figure & {*pair}]
    notable = [{each for pair in (*figures, *signs) if (each := pair[side])} for side in (0, 1)]
    pieces, at = list[RedlinePiece](), 0
    for gone, come in edits:
        start = new[come.start].start if new[come] else new[come.start - 1].end if come.start else 0
        pieces += [RedlinePiece("same", after[at:start] + " " * (not new[come] and start > 0))]
        pieces += _pieces("deleted", before, old[gone], notable[0])
        pieces += [RedlinePiece("same", " " * bool(old[gone] and (new[come] or not start)))]
        pieces += _pieces("added", after, new[come], notable[1])
        at = new[come][-1].end if new[come] else start
    pieces.append(RedlinePiece("same", after[at:]))

    def figure(token: Token | None) -> Figure | None:
        return token.meaning if token and isinstance(token.meaning, Figure) else None

    return WordRedline(
        tuple(each for each in pieces if each.text),
        tuple((figure(a), figure(b)) for a, b in figures),
        tuple((a and before[a.start : a.end], b and after[b.start : b.end]) for a, b in signs),
    )
