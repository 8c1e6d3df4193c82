"""Ties each paragraph of a text to the clauses that encode it, and holds their figures against each other."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..documents.figures import Figure, figures_in
from ..language.yaml.rule_text import Clause
from ..language.yaml.schema import as_text
from ..rulebook.citations import Address, format_address, is_address_within, is_same_rule, split_citation
from ..rulebook.versions import Version, text_of_version
from ..support.diagnostics import error
from .constants import ClauseConstant, constants_behind, logic_of
from .numbering import meanings
from .outline import Outline, RuleParagraph
from .references import ParagraphIndex
from .results import ParagraphStatus, TextRemark
from .words import fingerprint

_RESERVED = re.compile(r"(?i)\W*reserved\W*")
_HEADING_WORDS = 12


class ParagraphTie(NamedTuple):
    """What a rule file says of one paragraph."""

    status: ParagraphStatus
    clauses: tuple[Clause, ...] = ()
    reason: str | None = None


def _leads_in(paragraph: RuleParagraph) -> bool:
    """Whether a paragraph only heads or introduces those under it."""
    text = paragraph.text
    is_heading = len(text.split()) <= _HEADING_WORDS and not re.search(
        r"\b(?:shall|will|must|may|is|are)\b", text
    )
    return (
        is_heading
        or not text.rstrip('")').endswith(".")
        or bool(re.search(r"(?i)\b(?:following|as follows)\b[^.]*\.$", text))
    )


def _figures_to_encode(paragraph: RuleParagraph) -> Iterator[Figure]:
    """Not a zero, a bare "one", or a row's number."""
    for block in paragraph.blocks:
        for each in figures_in(block.text, every=True):
            is_row_number = (
                each.bare
                and each.text.isdigit()
                and len(each.text) < 3
                and block.cells[:1] == [each.text]
                and not each.start
            )
            if each.amount and not is_row_number and not (each.bare and each.text.lower() == "one"):
                yield each


class Tie:
    """A version of a rule beside a text. `ties` has each paragraph that is the rule's."""

    def __init__(self, outline: Outline, version: Version, name: str) -> None:
        self.outline, self.version, self._text, self.notes = (
            outline,
            version,
            text_of_version(version),
            list[str](),
        )
        self._number, own = split_citation(version.cite)
        self._rule = self._section(name)
        self.index = ParagraphIndex(outline, self._rule)
        self._above = self._left_off(own, name)
        self.scope = own[len(self._above) :]
        self._remarks, self._cited = list[TextRemark](), defaultdict[Address, list[Clause]](list)
        for clause in self._text.clauses:
            if clause.cite and (address := self._locate(clause.cite, "a clause")) is not None:
                self._cited[address].append(clause)
        self._excluded = {
            address: as_text(entry.value, "the reason")
            for cite, entry in self._text.sections["excluded"].items()
            if (address := self._locate(cite, "`excluded`")) is not None
        }
        shown = [each for each in self.index.paragraphs if not each.omitted]
        roots = [self.scope, *self._cited]
        self.ties = {each: self._tie(each) for each in shown if any(map(each.is_under, roots))}
        self._check_fingerprints()
        self._check_heading()

    def _check_heading(self) -> None:
        """A heading has no fingerprint, so one that is not the rule's title is pointed out."""
        heading = self.outline.titles.get(self._rule)
        if heading and fingerprint(heading) != fingerprint(self.version.title):
            self.notes.append(
                f'The text\'s heading is "{heading}", and the rule\'s title is "{self.version.title}". '
                "A heading has no fingerprint, so read it yourself."
            )

    def _section(self, name: str) -> str | None:
        rules = self.outline.rules
        if found := [each for each in rules if is_same_rule(each, self._number)]:
            return found[0]
        if rules[1:]:
            help = f"it has {', '.join(filter(None, rules[:12]))}"
            raise error("no-rule", f"{name} has no rule {self._number or self.version.cite}", help=help)
        if rules[0]:
            self.notes.append(f"The text is headed {rules[0]}, and is taken for {self.version.cite}.")
        return rules[0]

    def _left_off(self, own: Address, name: str) -> Address:
        """The levels of the rule's citation that stand above the top of an excerpt."""
        top = next((each.levels[0].style for each in self.index.paragraphs if each.levels), None)
        for depth in range(len(own) + 1):
            if (
                depth == len(own)
                or own[depth:] in self.index.by_address
                or (depth == 0 and self.index.find(own))
            ):
                return own[:depth]
            if top in {style for style, _ in meanings(f"({own[depth]})")}:
                break
        raise error(
            "no-rule",
            f"{name} has no paragraph {format_address(own)}, which is {self.version.id}",
            help="give that rule's text",
        )

    def _address(self, cite: str) -> Address | None:
        """Return the address that a citation has in this text, or None if it cites something outside it.

        An excerpt lacks the levels above its top. In an excerpt of 600(b), 600(b)(93) has the address ("93",).
        """
        rule_number, address = split_citation(cite)
        if rule_number and not is_same_rule(rule_number, self._number):
            return None
        is_in_excerpt = is_address_within(address, self._above)
        contains_excerpt = is_address_within(self._above, address)
        if not is_in_excerpt and not contains_excerpt:
            return None
        return address[len(self._above) :]

    def _locate(self, cite: str, cited_by: str) -> Address | None:
        """Return the address of the paragraph that the rule file cites, or note why there is none.

        `cited_by` names the part of the rule file that has the citation, for use in a remark.
        """
        address = self._address(cite)
        if address is None:
            self.notes.append(f"{cite} is not part of this text, and is not checked against it.")
            return None
        if not address:  # The citation is of the whole text.
            return ()

        cited_paragraph = self.index.find(address)
        if cited_paragraph:
            return cited_paragraph.address
        # A heading with no words of its own is known only by the paragraphs under it.
        if any(paragraph.is_under(address) for paragraph in self.index.paragraphs):
            return address

        if is_address_within(address, self.scope) and not self.index.may_be_cut(address):
            message = f"{cited_by} cites {cite}, and the text has no such paragraph"
            self._remarks.append(TextRemark("citation", format_address(address), message, cite))
        else:
            self.notes.append(f"{cite} is left out of this text, and is not checked against it.")
        return None

    def _below(self, address: Address) -> list[Address]:
        """Return the addresses under this one that a clause cites."""
        return [cited for cited in self._cited if cited != address and is_address_within(cited, address)]

    def _tie(self, paragraph: RuleParagraph) -> ParagraphTie:
        """A clause stands for the paragraphs under its own too, unless another clause cites one of those."""
        address = paragraph.address
        for depth in range(len(address), -1, -1):
            above = address[:depth]
            if above in self._cited and (above == address or not self._below(above)):
                return ParagraphTie("encoded", tuple(self._cited[above]))
            if above in self._excluded and not (
                self._below(address) and _leads_in(paragraph) and above != address
            ):
                return ParagraphTie("excluded", (), self._excluded[above])
        if _RESERVED.fullmatch(paragraph.text):
            return ParagraphTie("excluded", (), "It is reserved.")
        under = [each for each in self.index.paragraphs if each.is_under(address) and each.address != address]
        if under and _leads_in(paragraph):
            if below := self._below(address):
                return ParagraphTie(
                    "encoded", tuple(clause for each in below for clause in self._cited[each])
                )
            if all(
                self._tie(each).status == "excluded"
                for each in under
                if len(each.address) == len(address) + 1
            ):
                return ParagraphTie("excluded", (), "All that is under it is excluded.")
        return ParagraphTie("missing")

    def key(self, paragraph: RuleParagraph) -> str:
        """Returns the citation that a paragraph's fingerprint is kept under."""
        return format_address(self._above) + paragraph.cite or self._number or self.version.cite

    def fingerprints(self) -> dict[str, str]:
        """Returns the fingerprint of each of the rule's paragraphs that has words, and is encoded or excluded."""
        texts = defaultdict[str, list[str]](list)  # a statute may give two paragraphs one number
        for each, tie in self.ties.items():
            texts[self.key(each)] += [each.marked_text] * (tie.status != "missing" and bool(each.text))
        return {key: fingerprint(" ".join(some)) for key, some in texts.items() if some}

    def _check_fingerprints(self) -> None:
        own = {each.address: self.key(each) for each in self.ties}
        recorded = {
            own.get(self._address(cite) or ("",), cite): as_text(entry.value, "a fingerprint")
            for cite, entry in self._text.fingerprints.items()
        }
        if not recorded:
            self.notes.append(
                "The rule records no fingerprints, so a change to the words alone would go unnoticed."
            )
            return
        now, keys = self.fingerprints(), {self.key(each) for each in self.ties}
        for each, tie in self.ties.items():
            if tie.status != "missing" and now.get(key := self.key(each)) != recorded.get(key):
                self.ties[each] = ParagraphTie(
                    "changed", tie.clauses, "its words have changed" if key in recorded else "it is new"
                )
        for cite in (cite for cite in recorded if cite not in keys):
            address = self._address(cite) or ()
            found = self.index.by_address.get(address)
            if not (found.omitted if found else address and self.index.may_be_cut(address)):
                labels = "; ".join(
                    self.label(each)
                    for depth in range(len(address), -1, -1)
                    for each in self._cited.get(address[:depth], ())
                )
                message = (
                    f"{cite} has a fingerprint, and is no longer in the text"
                    + f". Review {labels}" * bool(labels)
                )
                self._remarks.append(TextRemark("citation", cite, message, cite))

    def label(self, clause: Clause) -> str:
        """Returns a clause's citation and topic."""
        return clause.label(self._text.cite)

    def _constants_for(self, paragraph: RuleParagraph) -> list[ClauseConstant]:
        """A list's tiers are one table, so a paragraph's figure may be in a clause that stands above it."""
        above = (
            each
            for depth in range(len(paragraph.address))
            for each in self._cited.get(paragraph.address[:depth], ())
        )
        return [
            each
            for clause in (*self.ties[paragraph].clauses, *above)
            for each in constants_behind(clause, self._text)
        ]

    def remarks(self) -> Iterator[tuple[RuleParagraph | None, TextRemark]]:
        """Yields each citation that leads nowhere, each figure that its clause lacks, and each stray constant."""
        yield from ((None, each) for each in self._remarks)
        for paragraph, tie in self.ties.items():
            constants = self._constants_for(paragraph) if tie.clauses else None
            for text in dict.fromkeys(
                f.words
                for f in _figures_to_encode(paragraph)
                if constants is not None and not any(each.is_figure(f) for each in constants)
            ):
                message = (
                    f"the paragraph has {text}, and {'; '.join(map(self.label, tie.clauses[:3]))} does not"
                )
                yield (
                    paragraph,
                    TextRemark("figure", self.outline.name(paragraph), message, text, *paragraph.spot),
                )
        places = {clause: address for address, some in self._cited.items() for clause in some}
        for clause in (each for each in self._text.clauses if each in places or not each.cite):
            address = places.get(clause, self.scope)
            family = [
                each
                for each in self.index.paragraphs
                if each.is_under(address) or is_address_within(address, each.address)
            ]
            if any(each.omitted and each.is_under(address) for each in family):
                continue
            figures = [figure for each in family for figure in figures_in(each.text, every=True)]
            own = self.index.by_address.get(address)
            for text in dict.fromkeys(
                each.text
                for each in logic_of(clause).constants
                if not (each.assumed or each.is_trivial or any(map(each.is_figure, figures)))
            ):
                message = (
                    f"{self.label(clause)} has {text}, which is not in its paragraph and is not "
                    "marked as an assumption"
                )
                yield (
                    own,
                    TextRemark(
                        "figure",
                        self.outline.name(own) if own else format_address(address),
                        message,
                        text,
                        *(own.spot if own else ()),
                    ),
                )
