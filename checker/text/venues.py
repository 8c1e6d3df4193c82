"""Finds the names and rule numbers that two venues have for the same things, so that a redline can look past them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from ..documents.known_names import venue_names
from ..rulebook.citations import LABELS_AFTER_RULE, RULE_NUMBER, is_same_rule
from .outline import Outline

_NAME = (
    r"(?:(?!(?:The|This|An?|Each|Any|Under|See|Proposed|Exchange|Rules?|In|On|If|All|No)\b)"
    r"[A-Z][A-Za-z0-9]+ ){1,4}?"
)
# Where a venue names itself: before "Rules", "Exchange" or "LLC" in a title.
_IN_TITLE = re.compile(
    rf"\b({_NAME})(?:(?:Stock |Options |Securities )?Exchange\b|Rules?\b|Rulebook|LLC|Inc\b)|\b([A-Z]\w+), Inc"
)
_RULE = re.compile(rf"(?:(?<=Rule )|(?<=Rules )|(?<=§ )|(?<=§))({RULE_NUMBER})({LABELS_AFTER_RULE})?")
_MORE_RULES = re.compile(
    rf"(?:(?:,? and|,? or|,) {RULE_NUMBER}{LABELS_AFTER_RULE}?(?![0-9%]|\.[0-9]| [a-z]+s\b))*"
)
_FILING_NUMBERS = re.compile(r"SR-\w+-[0-9]+-[0-9]+|(?<=Release No\. )34-[0-9]+|(?<=FR Doc\. )[0-9]+-[0-9]+")
_MEMBERS = re.compile(r"\b[A-Z]{2,4}(?= (?:Holder|Firm|Member|Participant)s?\b)")


@cache
def _known_venue() -> re.Pattern[str]:
    """Return the pattern for the name of a known venue, either as it is listed or in capitals."""
    spellings = set(venue_names())
    spellings.update(name.upper() for name in venue_names())
    # One venue's name may be the start of another's, so the longer name must be tried first.
    longest_first = sorted(spellings, key=len, reverse=True)
    alternatives = "|".join(re.escape(spelling) for spelling in longest_first)
    return re.compile(rf"\b(?:{alternatives})\b")


def _own_name(outline: Outline) -> tuple[str | None, bool]:
    """The venue whose text it is, and whether its titles say so. Otherwise it is the venue that is named most."""
    front = "\n".join(outline.front)
    if match := _known_venue().search(front):
        return match[0], True
    if match := _IN_TITLE.search(front):
        return (match[1] or match[2]).strip(), True
    text = " ".join(each.text for each in outline.paragraphs)
    named = Counter(_known_venue().findall(text)) or Counter(
        each.strip() for each in re.findall(rf"\b({_NAME})(?=Book\b|Rule [0-9])", text)
    )
    return next((name for name, _ in named.most_common(1)), None), False


@dataclass(frozen=True)
class VenueNames:
    """What to look past in one text: its venue's name, its rules' own numbers, and between venues all the others."""

    name: re.Pattern[str] | None
    rules: tuple[str, ...]
    between_venues: bool

    def __call__(self, text: str) -> Iterator[tuple[int, int, str]]:
        """Yields each such stretch of a text, with a key that the other text's has too."""
        for match in _RULE.finditer(text):
            if any(is_same_rule(match[1], each) for each in self.rules):
                yield *match.span(1), "\0this rule"
            elif self.between_venues and not re.match(
                r" (?:of|under) (?:Regulation|the (?:\w+ )?Act)", text[match.end() :][:30]
            ):
                more = _MORE_RULES.match(text, match.end()) if text.endswith("s ", 0, match.start()) else None
                yield match.start(), (more or match).end(), "\0a rule"
        for pattern, key in ((self.name, "\0venue"), (_FILING_NUMBERS, "\0filing"), (_MEMBERS, "\0member")):
            if pattern and self.between_venues:
                yield from ((*match.span(), key) for match in pattern.finditer(text))


def _pattern(name: str | None, other: str | None) -> re.Pattern[str]:
    """A venue goes by its whole name, by the words of it that the other venue's lacks, and as "the Exchange"."""
    forms = [name, *(word for word in name.split() if word not in (other or "").split())] if name else []
    own = "|".join(re.escape(form) for each in forms for form in (each, each.upper())) or "(?!)"
    ending = r"(?: (?:Stock |Options )?Exchange)?(?:,? (?:LLC|Inc\b\.?))?"
    return re.compile(rf"\b(?:[Tt]he )?(?:(?:{own})\b{ending}|Exchange\b(?! Act))")


def names_to_look_past(old: Outline, new: Outline) -> tuple[VenueNames, VenueNames]:
    """Returns what to look past in each text. Two texts are of two venues if they name different ones as their own."""
    (ours, is_titled), (theirs, other_is_titled) = _own_name(old), _own_name(new)
    numbers = [tuple(filter(None, each.rules)) for each in (old, new)]
    renumbered = bool(all(numbers) and not any(is_same_rule(a, b) for a in numbers[0] for b in numbers[1]))
    is_one_rule = all(numbers) and not renumbered and not (is_titled and other_is_titled)
    differ = bool(ours and theirs and ours.casefold() != theirs.casefold())
    if differ and is_one_rule:  # an amendment may name another venue in one place
        differ = all(
            sum(each.text.count(name or "") for each in outline.paragraphs) > 1
            for name, outline in ((ours, old), (theirs, new))
        )
    between = differ or (renumbered and not (ours and theirs))
    return (
        VenueNames(_pattern(ours, theirs), numbers[0] * renumbered, between),
        VenueNames(_pattern(theirs, ours), numbers[1] * renumbered, between),
    )
