"""Finds the rules that a filing cites, and points out cited paragraphs that the encoded rule does not have."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..documents.known_names import venue_names
from ..documents.paragraphs import Paragraph
from ..documents.sentences import sentences
from ..rulebook.citations import LABELS_AFTER_RULE, RULE_NUMBER, cite_key, is_key_within, split_citation
from ..rulebook.rulebook import Rulebook
from ..rulebook.versions import text_of_version
from .results import FilingHeader, Remark

# Without the word "Rule", only a number like 6.60 or 967NY with a lettered paragraph is surely a citation.
_UNMISTAKABLE_NUMBER = r"[0-9]+(?:\.[0-9]+[A-Z]*|[A-Z]{2,})\([a-z]\)"
_CITATION = re.compile(
    rf"Rules? (?P<after_word>{RULE_NUMBER}{LABELS_AFTER_RULE}?)"
    rf"|(?<![\w.$(-])(?P<alone>{_UNMISTAKABLE_NUMBER}{LABELS_AFTER_RULE}?)"
)
# What follows the citation of a rule of the Commission's, as in "Rule 611 of Regulation NMS".
_OF_A_REGULATION = re.compile(r" (?:of|under) Regulation")
_COMMISSION = "sec"  # the name key of the `venue` in a rule of the Commission's
_CHARACTERS_SEARCHED_FOR_A_VENUE = 40  # before a citation
_CITATIONS_SEARCHED_FOR_A_HINT = 5  # after the citation of an unknown paragraph


class EncodedRule(NamedTuple):
    """A rule of the rulebook, with the citations by which a filing may refer to it.

    Each citation is held as its `cite_key`. The clauses and the excluded paragraphs are those of every version.
    """

    id: str
    venue: str | None
    key: str
    clause_keys: frozenset[str]
    excluded_keys: frozenset[str]

    @property
    def is_commission_rule(self) -> bool:
        """Whether it is a rule of the Securities and Exchange Commission, which every exchange cites."""
        return _name_key(self.venue or "") == _COMMISSION

    def may_belong_to(self, venue_keys: Sequence[str]) -> bool:
        """Return whether this could be a rule of the venue that goes by these name keys.

        Exchanges use the same numbers for different rules, so a number alone does not identify a rule.
        Names are matched loosely, because a filing may use only the start or the end of a venue's name.
        """
        own_key = _name_key(self.venue or "")
        if not own_key or not venue_keys or self.is_commission_rule:
            return True
        return any(
            own_key.startswith(venue_key) or own_key.endswith(venue_key) or venue_key.startswith(own_key)
            for venue_key in venue_keys
        )

    def has_paragraph(self, key: str) -> bool:
        """Return whether the rule, as encoded, has the paragraph with this `cite_key`."""
        encoded_keys = self.clause_keys | self.excluded_keys
        if is_key_within(self.key, key):
            return True
        if any(is_key_within(encoded_key, key) for encoded_key in encoded_keys):
            return True
        # A rule that excludes paragraphs has been checked against its official text. There, each clause
        # and each exclusion also stands for the paragraphs under it.
        if self.excluded_keys:
            return any(is_key_within(key, encoded_key) for encoded_key in encoded_keys)
        return False


class CitedRule(NamedTuple):
    """One citation in a filing, with the encoded rule that it refers to, if there is one."""

    text: str
    paragraph: Paragraph
    start: int  # an offset in the paragraph's text
    rule: EncodedRule | None

    @property
    def is_encoded(self) -> bool:
        """Whether the rulebook has both the cited rule and the cited paragraph."""
        return self.rule is not None and self.rule.has_paragraph(cite_key(self.text))


def encoded_rules(rulebook: Rulebook) -> list[EncodedRule]:
    """Return every rule of the rulebook, with the Commission's rules last.

    If a citation fits two rules equally well, the first is chosen. So an exchange's own rule is preferred.
    """
    rules = [_encoded_rule(rulebook, rule_id) for rule_id in rulebook.rules]
    return sorted(rules, key=lambda rule: rule.is_commission_rule)


def _encoded_rule(rulebook: Rulebook, rule_id: str) -> EncodedRule:
    """Collect the citations in all the versions of one rule."""
    texts = [text_of_version(version) for version in rulebook.versions(rule_id)]
    clause_keys: set[str] = set()
    excluded_keys: set[str] = set()
    for text in texts:
        clause_keys.update(cite_key(clause.cite) for clause in text.clauses if clause.cite)
        excluded_keys.update(cite_key(cite) for cite in text.sections["excluded"])
    latest = texts[-1]
    return EncodedRule(
        id=rule_id,
        venue=latest.venue,
        key=cite_key(latest.cite),
        clause_keys=frozenset(clause_keys),
        excluded_keys=frozenset(excluded_keys),
    )


def find_cited_rules(
    paragraphs: Sequence[Paragraph], header: FilingHeader, rules: Sequence[EncodedRule]
) -> Iterator[CitedRule]:
    """Yield each citation of a rule in the paragraphs of a filing."""
    filer_keys = _filer_keys(header)
    for paragraph in paragraphs:
        # Most paragraphs cite nothing, and this test is much faster than the pattern.
        if "Rule" not in paragraph.text and ")(" not in paragraph.text:
            continue
        for match in _CITATION.finditer(paragraph.text):
            written = match["after_word"] or match["alone"]
            cite = written.replace(" ", "")
            rule = _choose_rule(cite, match, filer_keys, rules)
            yield CitedRule(cite, paragraph, match.start(), rule)


def _name_key(name: str) -> str:
    """Return a venue's name in lowercase, without spaces or punctuation, so that names can be compared."""
    return re.sub("[^a-z0-9]", "", name.lower())


def _filer_keys(header: FilingHeader) -> list[str]:
    """Return the name keys of the exchange that made a filing: its full name, and that in its file number."""
    names = [header.exchange]
    if header.file:
        names.append(header.file.split("-")[1])  # the VENUE of SR-VENUE-2014-01
    # The file number of a joint plan, such as 4-698, has digits there.
    return [_name_key(name) for name in names if name and not name.isdigit()]


def _choose_rule(
    cite: str, match: re.Match[str], filer_keys: Sequence[str], rules: Sequence[EncodedRule]
) -> EncodedRule | None:
    """Return the encoded rule that a citation refers to, or None. `match` is the citation in its paragraph.

    The rule must be one of the venue that the text names, or of the filer if it names none. If both 6.60
    and 6.60(a) are encoded as rules, the citation 6.60(a)(1) refers to the narrower one.
    """
    key = cite_key(cite)
    candidates = [rule for rule in rules if is_key_within(key, rule.key)]
    if not candidates:
        return None

    named_venue = _find_named_venue(match)
    venue_keys = [named_venue] if named_venue else filer_keys
    candidates = [rule for rule in candidates if rule.may_belong_to(venue_keys)]

    # An exchange may have a Rule 611 of its own, so a plain number is the Commission's only if the text says so.
    is_plain_number = split_citation(cite).rule_number.isdigit()
    if is_plain_number and named_venue != _COMMISSION:
        candidates = [rule for rule in candidates if not rule.is_commission_rule]

    return max(candidates, key=lambda rule: len(rule.key), default=None)


def _find_named_venue(citation: re.Match[str]) -> str | None:
    """Return the name key of the venue that the words around a citation attribute the rule to, or None."""
    text = citation.string
    if _OF_A_REGULATION.match(text, citation.end()):
        return _COMMISSION
    search_start = max(citation.start() - _CHARACTERS_SEARCHED_FOR_A_VENUE, 0)
    venue = _venue_before_citation().search(text[search_start : citation.start()])
    return _name_key(venue["name"]) if venue else None


@cache
def _venue_before_citation() -> re.Pattern[str]:
    """Return the pattern for a venue's name at the end of a text.

    The name starts with an acronym or with a known one-word name. Up to three capitalized words may follow.
    """
    one_word_names = [re.escape(name) for name in venue_names() if " " not in name]
    first_word = "|".join([r"[A-Z]{2,}[0-9]?", *one_word_names])
    return re.compile(rf'\b(?P<name>(?:{first_word})(?: [A-Z]\w*){{0,3}}?)"?\)?(?: Exchange)? $')


def unknown_paragraph_remarks(citations: Sequence[CitedRule]) -> Iterator[Remark]:
    """Yield one remark for each cited paragraph that its encoded rule does not have."""
    reported: set[str] = set()
    for index, citation in enumerate(citations):
        if citation.rule is None or citation.is_encoded or citation.text in reported:
            continue
        reported.add(citation.text)

        message = f"it cites {citation.text}, and {citation.rule.id} as encoded has no such paragraph"
        following = citations[index + 1 : index + 1 + _CITATIONS_SEARCHED_FOR_A_HINT]
        hint = _find_other_rule_in_next_sentence(citation, following)
        if hint:
            message += f". The next sentence cites {hint.text}"
        spot = citation.paragraph.spot(citation.start)
        yield Remark("citation", message, spot.page, spot.line, subject=citation.text)


def _find_other_rule_in_next_sentence(
    citation: CitedRule, following: Sequence[CitedRule]
) -> CitedRule | None:
    """Return the first citation of a different encoded rule in the sentence after this citation, or None.

    An author who has written the wrong rule number often has the right one in the next sentence.
    """
    sentence_ends = [end for _, end in sentences(citation.paragraph.text) if end > citation.start]
    if len(sentence_ends) < 2:
        return None
    next_sentence = range(sentence_ends[0], sentence_ends[1])

    rule_number = split_citation(citation.text).rule_number
    for later in following:
        if later.paragraph is not citation.paragraph or later.start not in next_sentence:
            continue
        if later.is_encoded and split_citation(later.text).rule_number != rule_number:
            return later
    return None
