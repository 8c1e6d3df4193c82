"""Brings a rule up to date with a later version of its model, the rule that it is based on.

A change to the model does not reach the rule until the rule has an amendment whose `based_on` names the model's later
version. The work is then a three-way merge of the rule, the old version of the model and the new one:

- A part that only the model changed gets the model's change.
- A part that only the rule changed stays as it is.
- If both changed a clause or an entry, the amendment must write it out again or delete it. If not, that is an error.
"""

from dataclasses import replace
from typing import NamedTuple, TypeVar

from ..language.yaml.nodes import Entry
from ..language.yaml.rule_text import Amendment, Clause, ModelVersion, RuleText
from ..support.diagnostics import Place, RuleproofError, error
from .citations import clause_key, insert_clause
from .labels import possible_keys
from .models import copy_clauses, without_official_text
from .periods import DatedText

_Setting = TypeVar("_Setting")


def follow_model(previous: RuleText, amendment: Amendment, dated_model: DatedText) -> RuleText:
    """Return a rule's previous version, updated with the changes to the rule that it is based on (its model).

    `dated_model` is the later version of the model, which the amendment names in `based_on`. The amendment's own
    changes are not applied here. They matter only where the rule and the model both changed the same part, which is an
    error unless the amendment changes it too. It is also an error if the rule is not already based on this model.
    """
    old_model = previous.model
    if old_model is None or old_model.text.id != dated_model.text.id:
        message = f"the previous version of this rule is not based on {dated_model.text.id}"
        raise error("amendment", message, amendment.text.place_of("based_on"), "delete `based_on`")

    old_text = old_model.text
    new_text = without_official_text(dated_model.text)
    new_model = replace(old_model, text=new_text, last_day=dated_model.last_day)
    update = _ModelUpdate(previous, amendment, old_model, new_model)

    # Both lists of files may include the model's earlier files, which are kept only once.
    files = tuple(dict.fromkeys(previous.files + new_text.files))
    return replace(
        previous,
        title=_merge_setting(previous.title, old_text.title, new_text.title),
        time_zone=_merge_setting(previous.time_zone, old_text.time_zone, new_text.time_zone),
        calendar=_merge_setting(previous.calendar, old_text.calendar, new_text.calendar),
        outputs=_merge_setting(previous.outputs, old_text.outputs, new_text.outputs),
        must_hold=_merge_setting(previous.must_hold, old_text.must_hold, new_text.must_hold),
        assuming=new_text.assuming,
        sections={name: update.merge_section(name) for name in previous.sections},
        clauses=update.merge_clauses(),
        files=files,
        model=new_model,
    )


def _merge_setting(rule_value: _Setting, old_model_value: _Setting, new_model_value: _Setting) -> _Setting:
    """Return the model's new value for a setting such as the title, unless the rule has set a value of its own."""
    if rule_value == old_model_value:
        return new_model_value
    return rule_value


class _ModelClause(NamedTuple):
    """A clause of the model, and the copy of it that has the citation of the rule based on that model."""

    original: Clause
    copy: Clause


class _ModelUpdate:
    """Merges the changes between two versions of a model into the rule that is based on it.

    The methods use `is` to tell whether something has changed. That works because an unchanged entry or clause is the
    very same object from one version to the next. An entry that the rule copied is also the same object as the
    model's.
    """

    def __init__(
        self, previous: RuleText, amendment: Amendment, old_model: ModelVersion, new_model: ModelVersion
    ) -> None:
        self._previous = previous
        self._amendment = amendment
        self._old_model = old_model
        self._new_model = new_model
        self._rule_cite = previous.cite
        self._based_on_place = amendment.text.place_of("based_on")

    def merge_section(self, section: str) -> dict[str, Entry]:
        """Return one section of the rule, such as `inputs`, with the changes that the model made to it.

        Raise an error if the rule and the model both changed an entry, and the amendment does not say what it should
        be.
        """
        rule_entries = self._previous.sections[section]
        old_entries = self._old_model.text.sections[section]
        new_entries = self._new_model.text.sections[section]
        amended_entries = self._amendment.text.sections[section]

        merged = dict(rule_entries)
        for name in old_entries | new_entries:  # every name in either version of the model
            rule_entry = rule_entries.get(name)
            old_entry = old_entries.get(name)
            new_entry = new_entries.get(name)
            if new_entry is old_entry:  # The model did not change it.
                continue

            if name in amended_entries:
                # The amendment is about to replace or delete this entry, so its value does not matter. But a
                # deletion would fail if the entry were missing, so add it if the rule lacks it.
                if new_entry is not None and rule_entry is None:
                    merged[name] = new_entry
            elif rule_entry is not old_entry:  # The rule changed it too.
                rule_place = rule_entry.key.place if rule_entry else None
                raise self._conflict_error(f"`{name}`", rule_place)
            elif new_entry is not None:
                merged[name] = new_entry
            else:  # The model deleted it.
                del merged[name]
        return merged

    def merge_clauses(self) -> list[Clause]:
        """Return the rule's clauses, with those that the model replaced, added or deleted brought up to date.

        Raise an error if the rule and the model both changed a clause, and the amendment does not say what it should
        be.
        """
        old_clauses = self._clauses_by_key(self._old_model)
        new_clauses = self._clauses_by_key(self._new_model)
        amended_keys = self._keys_changed_by_amendment()
        added_keys = {clause_key(clause, self._rule_cite) for clause in self._amendment.add}

        merged = list(self._previous.clauses)
        for key, model_clause in (old_clauses | new_clauses).items():
            old_clause = old_clauses.get(key)
            new_clause = new_clauses.get(key)
            if old_clause and new_clause and old_clause.original is new_clause.original:
                continue  # The model did not change it.

            rule_clause = self._find_clause(merged, key)
            is_changed_by_rule = _has_rule_changed_clause(rule_clause, was_in_model=old_clause is not None)
            if is_changed_by_rule and key not in amended_keys:
                rule_place = rule_clause.node.place if rule_clause else None
                raise self._conflict_error(model_clause.copy.label(self._rule_cite), rule_place)

            if rule_clause is None:
                # The rule lacks the clause. Bring it in, unless the amendment is about to add its own.
                if new_clause and key not in added_keys:
                    merged = insert_clause(merged, new_clause.copy, self._rule_cite)
            elif new_clause is None:
                # The model deleted the clause. Keep it only if the amendment is about to change or delete it.
                if key not in amended_keys:
                    merged.remove(rule_clause)
            elif not is_changed_by_rule:
                merged[merged.index(rule_clause)] = new_clause.copy
        return merged

    def _clauses_by_key(self, model: ModelVersion) -> dict[str, _ModelClause]:
        """Return each clause of one version of the model, paired with its renumbered copy.

        The key is the copy's citation and topic, as `clause_key` spells them. If the model's 5(a) is this rule's
        12(a), the key is "12(a)".
        """
        copies = copy_clauses(model, self._based_on_place)
        clauses_by_key = {}
        for original, copy in zip(model.text.clauses, copies, strict=True):
            clauses_by_key[clause_key(copy, self._rule_cite)] = _ModelClause(original, copy)
        return clauses_by_key

    def _keys_changed_by_amendment(self) -> set[str]:
        """Return the keys (normalized labels) of the clauses that the amendment replaces, adds or deletes.

        A clause that is only reworded keeps its logic, so it is not included.
        """
        labels = [clause.label(self._rule_cite) for clause in self._amendment.replace + self._amendment.add]
        labels += [label.text for label in self._amendment.delete]
        keys = set()
        for label in labels:
            keys.update(possible_keys(label, self._rule_cite))
        return keys

    def _find_clause(self, clauses: list[Clause], key: str) -> Clause | None:
        """Return the first clause whose label matches this key, or None."""
        for clause in clauses:
            if clause_key(clause, self._rule_cite) == key:
                return clause
        return None

    def _conflict_error(self, part_name: str, rule_place: Place | None) -> RuleproofError:
        """Build the error for a clause or an entry that both the rule and its model have changed."""
        model_id = self._new_model.text.id
        message = f"the new version of {model_id} changes {part_name}, which this rule has changed too"
        help = f"settle {part_name} in this amendment: write it out as it should now read, or delete it"
        return error("amendment", message, self._based_on_place, help, rule_place)


def _has_rule_changed_clause(rule_clause: Clause | None, *, was_in_model: bool) -> bool:
    """Return whether a rule has added, deleted or replaced a clause, compared with the rule that it was copied from.

    The arguments describe one label, such as "12(a)". `rule_clause` is the rule's clause with that label, or None.
    `was_in_model` says whether the old version of the model had a clause for it.
    """
    if rule_clause is None:
        return was_in_model  # If the clause was there, the rule has deleted it.
    if not was_in_model:
        return True  # The rule has added it.
    return rule_clause.taken_over is None  # If it is no longer a copy, the rule has replaced it.
