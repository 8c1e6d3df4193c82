"""Records which of a rule's copied clauses are supported by the rule's own filing.

A rule that is `based_on` another copies (takes over) that rule's clauses. Its file can list a copied clause under
`confirmed`, with the place in its own filing that supports it, or under `assumed`, with the reason.
"""

from dataclasses import replace

from ..language.yaml.nodes import Entry, Scalar
from ..language.yaml.rule_text import Clause, RuleText
from ..language.yaml.schema import as_text
from ..support.diagnostics import Problems, error
from ..support.suggestions import suggest
from .citations import clause_key
from .labels import clause_labels, possible_keys


def apply_confirmations(text: RuleText, problems: Problems) -> RuleText:
    """Return the version with each entry under `confirmed` and `assumed` recorded on the clause that it names.

    An entry must name a copied clause that no earlier entry names. Otherwise it is skipped, and an error is added to
    `problems`.
    """
    clauses = list(text.clauses)
    first_entries: dict[int, Entry] = {}  # The first entry that names each clause, by the clause's index.
    for section in ("confirmed", "assumed"):
        for entry in text.part.section(section).values():
            with problems.gather():
                index = _find_copied_clause(text, entry.key)
                if index in first_entries:
                    message = f"{entry.key.text} is marked twice as confirmed or assumed"
                    help = "keep one of the two entries"
                    raise error("duplicate", message, entry.key.place, help, first_entries[index].key.place)
                first_entries[index] = entry
                clauses[index] = _mark_clause(clauses[index], entry, is_confirmed=section == "confirmed")
    return replace(text, clauses=clauses)


def _find_copied_clause(text: RuleText, label: Scalar) -> int:
    """Return the index of the clause that a label names. Raise an error unless it was copied from another rule."""
    index = _find_clause_index(text, label)
    if text.clauses[index].taken_over is None:
        message = f"{label.text} is this rule's own clause, and was not taken over from another rule"
        help = "remove this entry; to say where the filing has the clause, add `from` to the clause itself"
        raise error("amendment", message, label.place, help)
    return index


def _find_clause_index(text: RuleText, label: Scalar) -> int:
    """Return the index of the clause that a citation or a topic names. Raise an error if there is none."""
    clause_keys = [clause_key(clause, text.cite) for clause in text.clauses]
    for key in possible_keys(label.text, text.cite):
        if key in clause_keys:
            return clause_keys.index(key)
    help = suggest(label.text, clause_labels(text))
    raise error("amendment", f"this version has no {label.text}", label.place, help)


def _mark_clause(clause: Clause, entry: Entry, *, is_confirmed: bool) -> Clause:
    """Return a copied clause marked as confirmed or assumed, in place of any earlier mark.

    For a confirmed clause, the entry's value is a place in the filing, which also becomes the clause's source. For
    an assumed clause, the value is the reason for assuming it, and the clause's source is cleared.
    """
    assert clause.taken_over is not None
    if is_confirmed:
        place_in_filing = as_text(entry.value, "the place in the filing")
        origin = replace(clause.taken_over, confirmed=place_in_filing, reason=None)
    else:
        reason = as_text(entry.value, "the reason")
        origin = replace(clause.taken_over, confirmed=None, reason=reason)
    return replace(clause, taken_over=origin, source=origin.confirmed)
