"""These functions match the labels that authors write for clauses.

A clause's label is its citation, followed by its topic if it has one: "12(a)" or "12(a), rounding". A clause that
has only a topic uses the rule's citation: "12, rounding". A key is a label in the standard spelling of `cite_key`.
"""

from ..language.yaml.rule_text import RuleText
from .citations import cite_key


def clause_labels(text: RuleText) -> list[str]:
    """Return the label of each clause of a version, in order."""
    return [clause.label(text.cite) for clause in text.clauses]


def possible_keys(label: str, rule_cite: str) -> list[str]:
    """Return the keys of the clauses that a written label could mean, in the order to try them.

    An author may name a clause by its topic alone, so in rule 12 "rounding" can also mean "12, rounding".
    """
    return [cite_key(label), cite_key(f"{rule_cite}, {label}")]


def rest_of_citation(citation: str, prefix: str) -> str | None:
    """Return the part of a citation that follows a prefix, or None if it does not start with that prefix.

    Spacing, letter case and a leading "Rule" are ignored. The prefix cannot end inside a number or a word:

        "Rule 6.6(a)", "6.6" -> "(a)"
        "6.60(a)", "6.6"     -> None
    """
    prefix_key = cite_key(prefix)
    for split in range(len(citation), 0, -1):
        head = citation[:split]
        tail = citation[split:]
        splits_a_word = head[-1].isalnum() and tail[:1].isalnum()
        if not splits_a_word and cite_key(head) == prefix_key:
            # Any spaces after the prefix belong to the rest of the citation.
            return citation[len(head.rstrip()) :]
    return None
