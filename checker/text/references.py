"""Finds a rule's references to its own paragraphs, and those that lead nowhere."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..rulebook.citations import (
    LIST_SEPARATOR,
    PARAGRAPH_LABELS,
    RULE_NUMBER,
    Address,
    format_address,
    is_same_rule,
    parse_labels,
)
from .numbering import meanings
from .outline import Outline, RuleParagraph
from .results import TextRemark

_WORD = r"(?:[Ss]ub-?)?(?:[Pp]aragraph|[Ss]ection|[Cc]lause)s?"
_COMMENTARY = r"Commentary|Supplementary Material|Interpretations? and Polic(?:y|ies)"
_REFERENCE = re.compile(
    rf"(?P<this>\b[Tt]his )?(?:\b{_WORD} (?![0-9])|(?P<owner>\b[A-Z]\w+ (?:[0-9]+[A-Z]?, )?)?(?:\bRules? "
    r"|§ ?|\b[Ss]ections? )"
    rf"(?P<rule>{RULE_NUMBER}) ?"
    rf"|\b(?:{_COMMENTARY}) (?P<commentary>\.[0-9]{{2}})\b"
    rf"|(?<= )(?={PARAGRAPH_LABELS}(?:(?:,? (?:and|or|through) |, ){PARAGRAPH_LABELS})*"
    r" (?:above|below|hereof)\b(?! (?:the|an?|its|[$0-9]))))"
    rf"(?P<numbers>(?:{PARAGRAPH_LABELS}(?:{LIST_SEPARATOR}{PARAGRAPH_LABELS})*)?)"
)
_WITHIN = re.compile(rf" of (?:this )?{_WORD} ({PARAGRAPH_LABELS})")
# What follows a reference to some other text.
_ELSEWHERE = re.compile(
    r",? (?:thereof|thereunder|of (?!this\b)|(?:to|under) (?:(?:\w+ ){0,3}Rule [0-9]|that\b|such\b"
    r"|the (?:\w+ )?Act))|(?: \w+){0,3} of (?:such|that) "
)
# What comes before a reference to a paragraph of another rule, as in "Rule 6.62, paragraph (a)".
_ENDS_IN_RULE = re.compile(rf"Rule {RULE_NUMBER}(?:{PARAGRAPH_LABELS})?,? $")
_LONGEST_RULE_CITATION = 30  # characters
# Capitalized words that may come before "Rule" without naming another venue.
_NOT_VENUES = "Exchange See Under In Notwithstanding This"


class CrossReference(NamedTuple):
    """A reference in one paragraph to another, which is None if it is not in the text."""

    source: RuleParagraph
    written: str
    address: Address
    target: RuleParagraph | None
    is_missing: bool  # and is not just left out of an excerpt


class ParagraphIndex:
    """The paragraphs of one rule, by their addresses."""

    def __init__(self, outline: Outline, rule: str | None) -> None:
        self.paragraphs = [each for each in outline.paragraphs if each.rule == rule]
        self.by_address = {each.address: each for each in reversed(self.paragraphs)}
        self._ends_in_cut = rule in outline.ends_in_cut
        self._children = defaultdict[Address, list[int]](list)
        for at, each in enumerate(self.paragraphs):
            self._children[each.address[:-1]] += [at] * bool(each.levels)

    def find(self, address: Address) -> RuleParagraph | None:
        """Returns that paragraph, or the one whose own sentences number it."""
        depth = next((n for n in range(len(address), 0, -1) if address[:n] in self.by_address), 0)
        found = self.by_address.get(address[:depth])
        text = _REFERENCE.sub("", found.text) if found and address[depth:] else ""
        return (
            found
            if all(re.search(rf"(?<![\w)])\({re.escape(each)}\)", text) for each in address[depth:])
            else None
        )

    def may_be_cut(self, address: Address) -> bool:
        """Whether a paragraph that is not in the text may be in a part that the text leaves out."""
        depth = next((n for n in range(len(address) - 1, 0, -1) if address[:n] in self.by_address), 0)
        parent, children = (
            self.by_address.get(address[:depth]) if depth else None,
            self._children[address[:depth]],
        )
        if parent and parent.omitted:
            return True
        places = {style.strip("()."): value for style, value in meanings(address[depth])}
        for at in children:
            level = self.paragraphs[at].levels[-1]
            if level.style.strip("().") not in places:
                return not depth and self.paragraphs[children[0]].after_cut
            if level.value >= places[level.style.strip("().")]:
                return self.paragraphs[at].after_cut or self.paragraphs[at].omitted
        start = (
            children[-1] if children else self.paragraphs.index(parent) if parent else len(self.paragraphs)
        )
        later = (
            each
            for each in self.paragraphs[start + 1 :]
            if not each.is_under(address[:depth]) or (not depth and not each.levels)
        )
        following = next(later, None)
        return following.after_cut if following and depth else self._ends_in_cut

    def resolve(
        self, source: RuleParagraph, address: Address, is_whole: bool
    ) -> tuple[RuleParagraph | None, bool]:
        """Returns the paragraph that a reference leads to, and whether it is surely missing.

        A reference may start at any level above its own paragraph, or above the top of an excerpt.
        """
        styles = {style for style, _ in meanings(f"({address[0]})")}
        depths = [0] if is_whole else range(len(source.address), -1, -1)
        tries = [source.address[:depth] + address for depth in depths]
        if self.paragraphs[0].after_cut and not any(
            self.paragraphs[0].levels[:1] and self.paragraphs[0].levels[0].style == each for each in styles
        ):
            tries += [address[skipped:] for skipped in range(1, len(address))]
        if not is_whole and len(address) > 1:  # one of several levels starts from the top if it can
            tries.sort(key=lambda each: each != address)
        if found := next(filter(None, (*map(self.by_address.get, tries), *map(self.find, tries))), None):
            return found, False
        likely = [
            each
            for each in tries
            if len(each) <= len(address) or self._could_follow(each[: -len(address)], styles)
        ]
        return None, not any(map(self.may_be_cut, likely))

    def _could_follow(self, parent: Address, styles: set[str]) -> bool:
        return any(self.paragraphs[at].levels[-1].style in styles for at in self._children[parent][:1])


def _label_styles(label: str) -> set[str]:
    """Return the styles of numbering that a label could be in. The label "i" is a letter or a numeral."""
    return {style for style, _ in meanings(label)}


def _listed_addresses(written: str) -> list[Address]:
    """Return the full address of each item in a list of paragraphs, such as "(b)(2)(i) or (ii)".

    A later item replaces the end of the one before it, from a level that is numbered in the same style.
    If several levels are, the one that makes the two addresses closest in length is chosen.
    """
    addresses = []
    previous: Address = ()
    for item in re.findall(PARAGRAPH_LABELS, written):
        labels = parse_labels(item)
        styles = _label_styles(labels[0])
        depths = [depth for depth, label in enumerate(previous) if styles & _label_styles(label)]
        depth_for_equal_length = len(previous) - len(labels)
        kept_levels = min(depths, key=lambda depth: abs(depth - depth_for_equal_length), default=0)
        previous = previous[:kept_levels] + labels
        addresses.append(previous)
    return addresses


def references_in(outline: Outline) -> Iterator[CrossReference]:
    """Yield each reference to a paragraph of a rule that is in the text."""
    if outline.prose:
        return
    indexes = {rule: ParagraphIndex(outline, rule) for rule in outline.rules}
    for source in outline.paragraphs:
        yield from _references_from(source, indexes, outline.front)


def _references_from(
    source: RuleParagraph, indexes: Mapping[str | None, ParagraphIndex], titles: Sequence[str]
) -> Iterator[CrossReference]:
    """Yield the references that one paragraph makes. `indexes` has the text's rules, by their numbers."""
    end = 0
    for match in _REFERENCE.finditer(source.text):
        is_part_of_previous = match.start() < end
        names_a_paragraph = match["numbers"] or match["commentary"]
        if is_part_of_previous or not names_a_paragraph:
            continue
        outer, end = _read_outer_levels(match)

        rules = [source.rule]
        if match["rule"]:
            rules = [rule for rule in indexes if is_same_rule(match["rule"], rule)]
        if not rules or _refers_to_another_text(match, end, titles):
            continue

        addresses = [outer + address for address in _listed_addresses(match["numbers"])]
        starts_from_top = bool(match["rule"] or match["commentary"])
        says_this_paragraph = match["this"] and not match["rule"]
        for address in addresses or [outer]:
            target, is_missing = indexes[rules[0]].resolve(source, address, starts_from_top)
            # The words "this paragraph (c)" are wrong anywhere outside (c), even if (c) exists.
            if says_this_paragraph and target and not source.is_under(target.address):
                target = None
                is_missing = True
            yield CrossReference(source, format_address(address), address, target, is_missing)


def _read_outer_levels(reference: re.Match[str]) -> tuple[Address, int]:
    """Return the levels above the paragraphs that a reference lists, and the offset at which it ends.

    In "clause (i) of subparagraph (2) of paragraph (b)", those levels are ("b", "2").
    """
    outer: Address = ()
    if reference["commentary"]:
        outer = (reference["commentary"],)
    end = reference.end()
    while within := _WITHIN.match(reference.string, end):
        outer = parse_labels(within[1]) + outer
        end = within.end()
    return outer, end


def _refers_to_another_text(reference: re.Match[str], end: int, titles: Sequence[str]) -> bool:
    """Return whether the words around a reference show that it is to some other rule or law.

    The reference ends at the offset `end`. `titles` are the titles and headings of the text that makes it.
    """
    owner = reference["owner"]

    # "Section 6(b)" is in a statute or in another chapter, unless this text has a heading of that kind.
    cites_a_section = reference["rule"] and re.search("[Ss]ections? [0-9]", reference[0])
    heading_start = owner or "S"  # for "Section", "SECTION" or "Sec."
    if cites_a_section and not any(title.startswith(heading_start) for title in titles):
        return True

    # If the titles say whose rules these are, a rule with another name before it is another venue's.
    all_titles = " ".join(titles)
    titles_name_a_venue = re.search("[a-zA-Z] (?:Rules?|Exchange)", all_titles)
    if owner and titles_name_a_venue and owner.strip() not in f"{_NOT_VENUES} {all_titles}":
        return True

    if _ELSEWHERE.match(reference.string, end):
        return True
    text_before = reference.string[: reference.start()]
    return _ENDS_IN_RULE.search(text_before[-_LONGEST_RULE_CITATION:]) is not None


def _likely_target(reference: CrossReference, index: ParagraphIndex) -> RuleParagraph | None:
    """Renumbering changes one level of a number, and a paragraph mostly refers to its own neighbours."""
    address, own = reference.address, reference.source.address
    tries = (own[:depth] + address[depth:] for depth in range(1, min(len(own), len(address)) + 1))
    return next(
        (
            index.by_address[each]
            for each in tries
            if each in index.by_address and (len(address) > 1 or address in index.by_address)
        ),
        None,
    )


def broken_references(
    new: Outline, old: Outline | None, moved: Mapping[RuleParagraph, RuleParagraph]
) -> Iterator[tuple[RuleParagraph, TextRemark]]:
    """Yields a remark on each reference whose paragraph is missing, or has moved since the `old` text."""
    earlier = {
        (moved.get(each.source), each.address): each.target for each in (references_in(old) if old else ())
    }
    told: set[tuple[RuleParagraph, Address]] = set()
    for each in references_in(new):
        was, key = earlier.get((each.source, each.address)), (each.source, each.address)
        now = moved.get(was) if was else None
        if now and now is not each.target and (each.target or each.is_missing):
            message = f"it refers to {each.written}, which has moved to {now.cite}"
        elif each.is_missing:
            index = ParagraphIndex(new, each.source.rule)
            fault = (
                " as this paragraph, which it is not"
                if each.address in index.by_address
                else ", and there is no such paragraph"
            )
            likely = _likely_target(each, index)
            message = f"it refers to {each.written}{fault}" + (
                f". It may have moved to {likely.cite}" if likely else ""
            )
        else:
            continue
        if key not in told:
            told.add(key)
            yield (
                each.source,
                TextRemark("citation", new.name(each.source), message, each.written, *each.source.spot),
            )
