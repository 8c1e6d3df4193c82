"""Defines what a citation looks like, and how citations are split, written, compared and ordered.

A citation such as "6.60(a)(4)" has a rule number, "6.60", and an address, ("a", "4"). The address gives
the paragraph's label at each level of the rule.

The patterns here are strings, so that the modules that search prose can build larger patterns from them.
"""

import re
from typing import NamedTuple

from ..language.yaml.rule_text import Clause
from ..support.encodings import plain_typography

Address = tuple[str, ...]

_RULE_SUFFIXES = (
    r"[A-Za-z]{1,2}[0-9]?-[0-9]+[a-z]?",  # as in 19b-4 and 15c6-1
    r"[a-z]{1,2}\b",  # as in 78s
    r"[A-Z]{0,3}(?:-[OE]\b)?",  # as in 967NY and 6.60-O, or no suffix at all
)
# A rule's number, such as 611, 6.60, 967NY, 19b-4 or G-14.
RULE_NUMBER = rf"(?:[A-G]-)?[0-9]+(?:\.[0-9]+)?(?:{'|'.join(_RULE_SUFFIXES)})"
# One level of an address, such as (a), (4) or (iii).
PARAGRAPH_LABEL = r"\([0-9A-Za-z]{1,5}\)"
# One or more levels, such as (a)(4)(iii).
PARAGRAPH_LABELS = rf"(?:{PARAGRAPH_LABEL})+"
# The levels that follow a rule's number, where some authors leave a space: "611(b)" or "611 (b)".
LABELS_AFTER_RULE = rf"(?: ?{PARAGRAPH_LABELS})"
# What separates the items of a list or a range, as in "(a), (b) and (d) through (f)".
LIST_SEPARATOR = r"(?:,? (?:and|or|through|to) |, |-)"

# The start of a citation: optional words such as "Exchange Rule" or "17 CFR", then an optional number.
_CITATION_START = rf"\s*(?:(?:[A-Za-z]\w* )*(?:Rule|§|Section|CFR) ?)?(?P<rule>{RULE_NUMBER}(?!\w))?"
# The name of a part of a rule that is numbered separately. It is left out of the address when a number
# such as .01 follows, because that number already says which part is meant.
_DIVISION_NAME = (
    r"[\s,]*(?P<name>Preliminary|[Nn]ote|Commentary|Supplementary|Interpretation)\w*(?![^(]*\.[0-9]{2})"
)
# The ways to write one level of an address. Each has one group, which holds the label.
_LABEL_FORMS = (
    r"\(([\w-]+)\)",  # (a)
    r"(\.[0-9]{2})",  # .01, a paragraph of commentary
    r"(¶[0-9]+)",  # ¶3, in a text that does not number its paragraphs
    r'("[^"]+")',  # "Round lot", in a list of definitions
    r"(?<=\))(\w{1,4})\.",  # the 1 of (a)1.
    r"(?<=ote )([0-9]+)",  # the 2 of "note 2"
)
_STARTS_OF_UNBRACKETED_LABELS = (".", "¶", '"')
_PADDED_DIGITS = 9  # more than any number in a citation has


class SplitCitation(NamedTuple):
    """The two parts of a citation. Either may be empty: "(a)" has no rule number, and "611" no address."""

    rule_number: str
    address: Address


def split_citation(cite: str) -> SplitCitation:
    """Split a citation into its rule number and its address.

    "Rule 6.60(a)(4)" gives "6.60" and ("a", "4"). "6.60, Commentary .01" gives "6.60" and (".01",).
    """
    start = re.match(_CITATION_START, cite)
    assert start, "every part of the pattern is optional"
    rest = cite[start.end() :]

    address = parse_labels(rest)
    # A separately numbered part of the rule starts the address, so "note 2" gives ("note", "2").
    division = re.match(_DIVISION_NAME, rest)
    if division:
        address = (division["name"].lower(), *address)
    return SplitCitation(start["rule"] or "", address)


def parse_labels(text: str) -> Address:
    """Return the paragraph labels in a part of a citation. "(b)(2)(ii)" gives ("b", "2", "ii")."""
    matches = re.findall("|".join(_LABEL_FORMS), text)
    # Each match has a group for every form, and all but one of them are empty.
    return tuple("".join(groups) for groups in matches)


def format_address(address: Address) -> str:
    """Write an address as it appears in a citation. (".01", "a") gives ".01(a)"."""
    written = ""
    for label in address:
        if label.startswith(_STARTS_OF_UNBRACKETED_LABELS):
            written += label
        else:
            written += f"({label})"
    return written


def join_citation(rule_number: str, paragraph_cite: str) -> str:
    """Put a rule's number before a paragraph's citation, as in "6.60(a)" or "6.60 Commentary .01"."""
    if paragraph_cite.startswith("("):
        return rule_number + paragraph_cite
    return f"{rule_number} {paragraph_cite}".strip()


def cite_key(cite: str) -> str:
    """Return one spelling for all citations that differ only in spacing, case, typography or a leading "Rule".

    "Rule 967NY (a)" and "§ 967ny(A)" both give "967ny(a)".
    """
    lowercase = plain_typography(cite).strip().lower()
    without_prefix = re.sub(r"^(?:rule|§)", "", lowercase)
    return "".join(without_prefix.split())


def clause_key(clause: Clause, rule_cite: str) -> str:
    """Return the `cite_key` of a clause's citation and topic. A clause with no citation uses its rule's."""
    return cite_key(clause.label(rule_cite))


def key_without_rule(label: str, rule_cite: str) -> str:
    """Return a clause's citation in the standard spelling of `cite_key`, without its rule's citation in front.

    In the rule "6.60(a)", the clause "6.60(a)(1)" gives "(1)". That lets us match the clauses of two venues' rules,
    although the rules have different numbers.
    """
    return cite_key(label).removeprefix(cite_key(rule_cite))


def rest_of_citation(citation: str, prefix: str) -> str | None:
    """Return the part of a citation that follows a prefix, or None if it does not start with that prefix.

    Spacing, letter case and a leading "Rule" are ignored. The prefix cannot end inside a number or a word:

        "Rule 6.6(a)", "6.6" -> "(a)"
        "6.60(a)", "6.6"     -> None
    """
    prefix_key = cite_key(prefix)
    # The prefix can be spelled differently in the citation, so its length there is unknown. Try each, longest first.
    for length in range(len(citation), 0, -1):
        head = citation[:length]
        tail = citation[length:]
        splits_a_word = head[-1].isalnum() and tail[:1].isalnum()
        if not splits_a_word and cite_key(head) == prefix_key:
            # Any spaces after the prefix belong to the rest of the citation.
            return citation[len(head.rstrip()) :]
    return None


def is_same_rule(first_number: str | None, second_number: str | None) -> bool:
    """Return whether two rule numbers name the same rule. A missing number names no rule.

    The Code of Federal Regulations puts a part number in front of the rule's number, so 242.612 is the same as 612.
    """
    if not first_number or not second_number:
        return False
    shorter, longer = sorted([first_number.lower(), second_number.lower()], key=len)
    optional_part_number = r"(?:[0-9]{3,4}\.)?"
    return re.fullmatch(optional_part_number + re.escape(shorter), longer) is not None


def is_address_within(address: Address, outer: Address) -> bool:
    """Return whether an address points to the `outer` paragraph, or to a paragraph under it.

    For example, ("a", "4") is within ("a",).
    """
    return address[: len(outer)] == outer


def is_key_within(key: str, outer_key: str) -> bool:
    """Return whether one `cite_key` cites the same rule or paragraph as another, or a paragraph under it.

    "6.60(a)(1)" is within "6.60(a)" and within "6.60", but not within "6.6".
    """
    return key == outer_key or key.startswith(outer_key + "(")


def _sort_key(clause: Clause, rule_cite: str) -> str:
    """Return a clause's key with its numbers padded with zeros, so that (9) sorts before (10)."""
    key = clause_key(clause, rule_cite)
    return re.sub("[0-9]+", lambda number: number[0].zfill(_PADDED_DIGITS), key)


def insert_clause(clauses: list[Clause], new: Clause, rule_cite: str) -> list[Clause]:
    """Return the clauses with a new one added after the last clause whose citation comes before its own.

    The new clause goes at the end if there is no such clause, or if it has no citation.
    """
    position = len(clauses)
    if new.cite:
        new_key = _sort_key(new, rule_cite)
        for index, clause in enumerate(clauses):
            if clause.cite and _sort_key(clause, rule_cite) < new_key:
                position = index + 1
    return [*clauses[:position], new, *clauses[position:]]
