"""Applies a rule's amendments in order, to give the full text of each version.

A *document* here is one parsed rule file. It is a `RuleText` if the file spells out a whole rule, and an `Amendment`
if it lists changes, either to the previous version or to another rule that it is `based_on`. That other rule is
called its *model*.
"""

import datetime
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from ..language.yaml.nodes import Entry, Scalar
from ..language.yaml.rule_text import UNKNOWN_DATE, Amendment, Clause, RuleText
from ..support.diagnostics import Place, Problems, error, warn
from ..support.suggestions import suggest
from .citations import cite_key, clause_key, insert_clause
from .confirmations import apply_confirmations
from .following import follow_model
from .labels import clause_labels, possible_keys
from .models import copy_model
from .periods import DatedText

# A function that takes the `ID@DATE` written after `based_on`, and returns the version that it names.
ModelFinder = Callable[[Scalar], DatedText]

# An amendment removes an entry from a section by giving it this value.
_DELETED = "deleted"


def document_text(document: RuleText | Amendment) -> RuleText:
    """Return the fields that every rule file has, such as its id and dates, whether or not it is an amendment."""
    if isinstance(document, Amendment):
        return document.text
    return document


def lowercase_id(document: RuleText | Amendment) -> str:
    """Return the id of the rule that a file belongs to, in lowercase."""
    return document_text(document).id.lower()


def is_first_version(document: RuleText | Amendment) -> bool:
    """Return whether a file starts a new rule, instead of amending an existing one."""
    return isinstance(document, RuleText) or document.starts_a_rule


def apply_amendments(
    documents: list[RuleText | Amendment], find_model: ModelFinder, problems: Problems
) -> list[RuleText]:
    """Return the full text of each version of one rule, oldest first, given the rule's parsed files.

    `find_model` looks up the version of another rule that a file names in `based_on`. An error that stops the work,
    such as an amendment with nothing to amend, is raised. An error in a single change is added to `problems`.
    """
    documents = sorted(documents, key=_effective_or_earliest)
    _check_one_first_version(documents)
    _check_dates_differ(documents)

    versions: list[RuleText] = []
    for document in documents:
        if isinstance(document, RuleText):
            versions.append(document)
        else:
            previous = versions[-1] if versions else None
            base = _text_to_amend(document, previous, find_model, problems)
            versions.append(_apply_amendment(base, document, problems))
    return versions


def _effective_or_earliest(document: RuleText | Amendment) -> datetime.date:
    """Return the date to sort a rule file by. A file whose effective date is unknown comes first."""
    return document_text(document).effective or datetime.date.min


def _check_one_first_version(documents: list[RuleText | Amendment]) -> None:
    """Raise an error if two of a rule's files both claim to be its first version."""
    first_versions = [document_text(document) for document in documents if is_first_version(document)]
    if len(first_versions) > 1:
        earlier = first_versions[0]
        later = first_versions[1]
        message = f"two files hold the rule `{later.id}`"
        help = "give one of them a different id, or write the later version as an amendment, with `amends`"
        raise error("duplicate", message, later.place_of("rule"), help, earlier.place_of("rule"))


def _check_dates_differ(documents: list[RuleText | Amendment]) -> None:
    """Raise an error if two of a rule's files have the same effective date. The files must be in date order."""
    texts = [document_text(document) for document in documents]
    for first, second in pairwise(texts):
        if first.effective == second.effective:
            message = f"two versions of `{second.id}` take effect on the same date"
            help = "merge the two files, or correct one of the dates"
            raise error("duplicate", message, second.place_of("effective"), help, first.place_of("effective"))


def _text_to_amend(
    amendment: Amendment, previous: RuleText | None, find_model: ModelFinder, problems: Problems
) -> RuleText:
    """Return the text that an amendment's changes apply to.

    - Usually that is the previous version. Raise an error if there is none.
    - If the file starts a new rule that is `based_on` another rule (the model), it is a copy of the model.
    - If a later amendment has `based_on`, it is the previous version with the model's newer changes merged in.

    The amendment's dates are also checked against the previous version's dates.
    """
    text = amendment.text
    if amendment.based_on and amendment.starts_a_rule:
        return copy_model(text, find_model(amendment.based_on))

    if previous is None:
        message = f"`{text.id}` has no earlier version to amend"
        help = "check the id and the effective date, or use --rules to add the folder that has the rule"
        raise error("amendment", message, text.place_of("amends"), help)

    _check_amends_date(previous, amendment, problems)
    _warn_of_overlap(previous, text)
    if amendment.based_on:
        return follow_model(previous, amendment, find_model(amendment.based_on))
    return previous


def _check_amends_date(previous: RuleText, amendment: Amendment, problems: Problems) -> None:
    """Add an error to `problems` if the amendment's `amends` is not the previous version's effective date."""
    text = amendment.text
    has_amends_key = "amends" in text.part
    if has_amends_key and amendment.amends != previous.effective:
        message = "`amends` must be the effective date of the version just before this amendment"
        help = f"write `amends: {previous.effective or UNKNOWN_DATE}`"
        problems.add(
            error("amendment", message, text.place_of("amends"), help, previous.place_of("effective"))
        )


def _warn_of_overlap(previous: RuleText, following: RuleText) -> None:
    """Warn if a version's stated last day is on or after the day when the following version takes effect."""
    if previous.last_day and following.effective and previous.last_day >= following.effective:
        warn(
            f"{previous.place_of('last_day')}: this version's last day overlaps the next version, which takes "
            f"effect on {following.effective} and is used from that day on. Correct one of the dates"
        )


def _apply_amendment(base: RuleText, amendment: Amendment, problems: Problems) -> RuleText:
    """Return the full text of the version that an amendment makes out of `base`.

    The result starts from the amendment's own fields, so its dates and its source never come from `base`. Settings
    that the amendment leaves out, such as the title, are filled in from `base`.
    """
    changes = amendment.text

    # `assuming` lists what a whole version takes for granted, so the previous version's list does not carry over.
    # But a file with `based_on` and no `assuming` of its own gets the model's list, which `base` holds.
    assuming = changes.assuming
    if amendment.based_on and "assuming" not in changes.part:
        assuming = base.assuming

    sections = {}
    for name, entries in base.sections.items():
        sections[name] = _amend_section(entries, changes.sections[name], problems)

    amended = replace(
        changes,
        id=base.id,
        cite=base.cite,
        model=base.model,
        title=changes.title or base.title,
        venue=changes.venue or base.venue,
        time_zone=changes.time_zone or base.time_zone,
        calendar=changes.calendar or base.calendar,
        counterpart=changes.counterpart or base.counterpart,
        # `same` pairs this rule's names with its counterpart's, so a new counterpart replaces it too.
        same=changes.same if changes.counterpart else base.same,
        outputs=base.outputs if changes.outputs is None else changes.outputs,
        must_hold=base.must_hold if changes.must_hold is None else changes.must_hold,
        fingerprints=changes.fingerprints if "fingerprints" in changes.part else base.fingerprints,
        assuming=assuming,
        sections=sections,
        clauses=_amend_clauses(base, amendment, problems),
        files=base.files + changes.files,
    )
    return apply_confirmations(amended, problems)


def _amend_section(
    entries: dict[str, Entry], changes: dict[str, Entry], problems: Problems
) -> dict[str, Entry]:
    """Return a section of a rule, such as `inputs`, with an amendment's entries added, replaced or deleted.

    Deleting an entry that does not exist adds an error to `problems`.
    """
    amended = dict(entries)
    for name, change in changes.items():
        is_deletion = isinstance(change.value, Scalar) and change.value.text == _DELETED
        if not is_deletion:
            amended[name] = change
        elif name in entries:
            del amended[name]
        else:
            message = f"the previous version has no `{name}` to delete"
            problems.add(error("amendment", message, change.key.place, suggest(name, entries)))
    return amended


def _amend_clauses(base: RuleText, amendment: Amendment, problems: Problems) -> list[Clause]:
    """Return the clauses of `base` after an amendment. An invalid change is added to `problems` and skipped."""
    editor = _ClauseEditor(base)
    for label in amendment.delete:
        with problems.gather():
            editor.delete(label)
    for clause in amendment.replace:
        with problems.gather():
            editor.replace(clause)
    for clause in amendment.add:
        with problems.gather():
            editor.add(clause)
    for clause in amendment.reword:
        with problems.gather():
            editor.reword(clause)
    return editor.edited_clauses()


class _ClauseEditor:
    """Applies one amendment's changes to a version's clauses. Each clause can be changed only once.

    A clause's *label* is its citation and topic, such as "12(a), rounding". Its *key* is that in a standard spelling.
    """

    def __init__(self, base: RuleText) -> None:
        self._base = base
        self._clauses = {clause_key(clause, base.cite): clause for clause in base.clauses}
        self._added_clauses: list[Clause] = []
        self._change_places: dict[str, Place] = {}  # Where the amendment changes each clause, by key.

    def delete(self, label: Scalar) -> None:
        """Delete the clause that has this label."""
        key = self._mark_clause_changed(label.text, label.place, "delete")
        del self._clauses[key]

    def replace(self, clause: Clause) -> None:
        """Put a clause in the place of the one that has the same label."""
        key = self._mark_clause_changed(clause.label(self._base.cite), clause.node.place, "replace")
        self._clauses[key] = clause

    def reword(self, clause: Clause) -> None:
        """Give an existing clause the paraphrase and the source of this one, and leave its logic alone."""
        key = self._mark_clause_changed(clause.label(self._base.cite), clause.node.place, "reword")
        self._clauses[key] = replace(self._clauses[key], says=clause.says, source=clause.source)

    def add(self, clause: Clause) -> None:
        """Add a new clause. Raise an error if the version already has one with the same label."""
        label = clause.label(self._base.cite)
        place = clause.node.place
        existing_key = self._find_unchanged_clause(label, place)
        if existing_key:
            message = f"the previous version already has {label}"
            help = "to change that clause, put the new one under `replace`"
            raise error("amendment", message, place, help, self._clauses[existing_key].node.place)
        self._change_places[cite_key(label)] = place
        self._added_clauses.append(clause)

    def edited_clauses(self) -> list[Clause]:
        """Return the clauses after all the changes, with each added clause placed according to its citation."""
        clauses = list(self._clauses.values())
        for clause in self._added_clauses:
            clauses = insert_clause(clauses, clause, self._base.cite)
        return clauses

    def _mark_clause_changed(self, label: str, place: Place, verb: str) -> str:
        """Record that the amendment changes the clause with this label, and return the clause's key.

        Raise an error if there is no such clause, or if the amendment has already changed it. `place` is where the
        change is written, and `verb` names it for the error, such as "delete".
        """
        key = self._find_unchanged_clause(label, place)
        if not key:
            message = f"the previous version has no {label} to {verb}"
            raise error("amendment", message, place, suggest(label, clause_labels(self._base)))
        self._change_places[key] = place
        return key

    def _find_unchanged_clause(self, label: str, place: Place) -> str | None:
        """Return the key of the clause with this label, or None if there is no such clause.

        Raise an error at `place` if the amendment has already changed that clause.
        """
        for key in possible_keys(label, self._base.cite):
            if key in self._change_places:
                message = f"this amendment changes {label} twice"
                help = "combine the two changes into one"
                raise error("duplicate", message, place, help, self._change_places[key])
            if key in self._clauses:
                return key
        return None
