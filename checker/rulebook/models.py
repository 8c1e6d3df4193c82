"""Copies a rule's text from the rule that it is based on, and traces clauses back to that rule.

An exchange often files a near copy of another exchange's rule. The file for such a rule says `based_on: ID@DATE`
and lists only what differs. The rule that it is based on is called its *model*, and the clauses that it copies from
the model are *taken over*. They get the new rule's citations, so the model's 5(a) may become 12(a).
"""

from dataclasses import replace

from ..language.yaml.rule_text import Clause, ModelVersion, RuleText, TakenOver
from ..language.yaml.schema import as_text
from ..support.diagnostics import Place, error
from ..support.suggestions import suggest
from .citations import key_without_rule, rest_of_citation
from .periods import DatedText


def copy_model(rule_text: RuleText, dated_model: DatedText) -> RuleText:
    """Return a copy of the model (the rule named by `based_on`) with the new rule's id and citations.

    `rule_text` is the new rule's file. The changes that the file makes to the copy are applied later. The model's
    venue, its counterpart (the rule that it is compared with) and `same` (how the names of those two pair up) describe
    only the model, so they are not copied.
    """
    renumber = _read_renumbering(rule_text, dated_model.text)
    model = ModelVersion(without_official_text(dated_model.text), dated_model.last_day, renumber)
    return replace(
        model.text,
        id=rule_text.id,
        cite=rule_text.cite,
        venue=None,
        counterpart=None,
        same={},
        clauses=copy_clauses(model, rule_text.place_of("based_on")),
        model=model,
    )


def _read_renumbering(rule_text: RuleText, model_text: RuleText) -> dict[str, str]:
    """Return a map from citation prefixes in the model to the prefixes that replace them in the rule based on it.

    The map has the citations of the two rules themselves, plus the entries under `renumber` in the rule's file.
    For rule 12, based on rule 5, it could be {"5": "12", "5(b)": "12(c)"}. Raise an error if an entry matches none of
    the model's citations.
    """
    entries = rule_text.part.section("renumber")
    renumber = {model_text.cite: rule_text.cite}
    for model_prefix, entry in entries.items():
        renumber[model_prefix] = as_text(entry.value, "a citation")

    model_citations = [clause.cite for clause in model_text.clauses if clause.cite]
    for model_prefix, entry in entries.items():
        matches_a_citation = any(
            rest_of_citation(citation, model_prefix) is not None for citation in model_citations
        )
        if not matches_a_citation:
            message = f"{model_text.id} has no {model_prefix} to renumber"
            raise error("amendment", message, entry.key.place, suggest(model_prefix, model_citations))
    return renumber


def without_official_text(text: RuleText) -> RuleText:
    """Return a version without the two parts that refer to its venue's official wording.

    Those are the fingerprints (a hash of each official paragraph) and the list of paragraphs that were not encoded. A
    rule that is copied from this one has its own official wording, so neither applies to it.
    """
    return replace(text, fingerprints={}, sections=text.sections | {"excluded": {}})


def copy_clauses(model: ModelVersion, based_on_place: Place) -> list[Clause]:
    """Return a model's clauses as they appear in the rule that is based on it.

    Each copy has the new rule's citation and records where it came from. Its `source` is cleared, because that
    points into the model's filing.
    """
    copies = []
    for clause in model.text.clauses:
        citation = clause.cite
        if citation:
            citation = _renumber_citation(citation, model, based_on_place)
        origin = _origin_of_copy(clause, model.text)
        copies.append(replace(clause, cite=citation, source=None, taken_over=origin))
    return copies


def _renumber_citation(citation: str, model: ModelVersion, based_on_place: Place) -> str:
    """Convert one of the model's citations to the numbering of the rule based on it, such as 5(a) to 12(a).

    The longest prefix that matches is used, so a `renumber` entry for 5(b) wins over the general one for 5. Raise an
    error if no prefix matches.
    """
    for model_prefix in sorted(model.renumber, key=len, reverse=True):
        rest = rest_of_citation(citation, model_prefix)
        if rest is not None:
            return model.renumber[model_prefix] + rest
    message = (
        f"{citation} of {model.text.id} does not start with {model.text.cite}, "
        "so its citation in this rule cannot be worked out"
    )
    help = f"give this rule's own citation for that clause, as `renumber: {{{citation}: ...}}`"
    raise error("amendment", message, based_on_place, help)


def _origin_of_copy(clause: Clause, model_text: RuleText) -> TakenOver:
    """Return the record of where a copy of the model's clause comes from.

    The model may itself have copied the clause from a third rule. The record then keeps that history, including
    the rules along the way that only assumed the clause, without confirming it from their own filings.
    """
    # A lineage has a (rule id, label) pair for each rule that the clause came through, nearest first.
    lineage = ((model_text.id, clause.label(model_text.cite)),)
    earlier_origin = clause.taken_over
    if earlier_origin is None:
        return TakenOver(lineage)

    assumed_by = earlier_origin.assumed_by
    if not earlier_origin.confirmed:
        assumed_by += (model_text.id,)
    return TakenOver(lineage + earlier_origin.lineage, assumed_by=assumed_by)


def clause_keys_by_ancestry(text: RuleText, other_text: RuleText) -> dict[str, str]:
    """Return a key for each clause label in `text`, for matching the clause with its equivalent in `other_text`.

    Two rules that are copies of one model can number its clauses differently. So the key is the label that the clause
    has in their nearest common ancestor, without that rule's own citation. If 12(c) is a copy of 5(b), the result
    includes {"12(c)": "(b)"}, and the other rule's copy of 5(b) gets the same key.

    The result is empty if the rules have no common ancestor, or if `text` is itself a version of that ancestor.
    """
    chain = _chain_to_common_ancestor(text, other_text)
    if len(chain) < 2:
        return {}
    ancestor = chain[-1]

    # If two clauses would get the same key, the first keeps it and the second gets a suffix, so that it matches
    # nothing. Copied clauses go first, because they really do come from the ancestor.
    copied_clauses = [clause for clause in text.clauses if clause.taken_over]
    original_clauses = [clause for clause in text.clauses if not clause.taken_over]
    keys_by_label: dict[str, str] = {}
    for clause in copied_clauses + original_clauses:
        ancestor_label = _label_in_ancestor(clause, chain)
        key = key_without_rule(ancestor_label, ancestor.cite)
        if key in keys_by_label.values():
            key = f"{key}, of {text.id}"
        keys_by_label[clause.label(text.cite)] = key
    return keys_by_label


def _ancestry(text: RuleText) -> list[RuleText]:
    """Return a version, followed by each version that is reached from it through `based_on`, nearest first."""
    ancestry = [text]
    while text.model:
        text = text.model.text
        ancestry.append(text)
    return ancestry


def _chain_to_common_ancestor(text: RuleText, other_text: RuleText) -> list[RuleText]:
    """Follow `based_on` from `text` until it reaches the rule of `other_text`, or one of that rule's ancestors.

    Return the versions along the way, including both ends, or an empty list if there is no such rule.
    """
    other_ids = {ancestor.id for ancestor in _ancestry(other_text)}
    chain = []
    for ancestor in _ancestry(text):
        chain.append(ancestor)
        if ancestor.id in other_ids:
            return chain
    return []


def _label_in_ancestor(clause: Clause, chain: list[RuleText]) -> str:
    """Return the label that a clause of the first rule in `chain` has, or would have, in the last rule.

    Each rule in the chain is based on the next. A clause that was copied from the last rule has a record of its
    label there. For any other clause, each rule's renumbering is undone in turn.
    """
    ancestor = chain[-1]
    if clause.taken_over:
        labels_by_rule = dict(clause.taken_over.lineage)
        if ancestor.id in labels_by_rule:
            return labels_by_rule[ancestor.id]

    label = clause.label(chain[0].cite)
    for descendant in chain[:-1]:
        assert descendant.model is not None
        label = _undo_renumbering(label, descendant.model.renumber)
    return label


def _undo_renumbering(label: str, renumber: dict[str, str]) -> str:
    """Convert a label back to the numbering of the rule that it was copied from, such as 12(a) to 5(a).

    `renumber` maps that rule's citation prefixes to the new ones. The longest new prefix that matches is used.
    A label that matches none is returned unchanged.
    """
    for model_prefix in sorted(renumber, key=lambda prefix: len(renumber[prefix]), reverse=True):
        rest = rest_of_citation(label, renumber[model_prefix])
        if rest is not None:
            return model_prefix + rest
    return label
