"""Matches the labels that authors write for clauses.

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
