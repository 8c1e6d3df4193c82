"""Builds the full text of every version of every rule from the parsed files."""

import datetime
from collections.abc import Iterable

from ..language.values.literals import read_date
from ..language.yaml.nodes import Scalar
from ..language.yaml.rule_text import UNKNOWN_DATE, Amendment, RuleText
from ..support.diagnostics import Problems, error, located
from ..support.suggestions import suggest
from .amendments import apply_amendments, lowercase_id
from .files import LoadedFiles, is_bundled_file
from .periods import DatedText, is_within, with_last_days


def build_texts(files: LoadedFiles, problems: Problems) -> dict[str, list[RuleText]]:
    """Return the full text of each rule's versions, oldest first, by the rule's lowercase id.

    A rule that cannot be built is left out, and its error is added to `problems`.

    Bundled rules are built from bundled files alone. So if a user edits a copy of one bundled rule, another bundled
    rule that is `based_on` it does not change.
    """
    all_documents = files.rules_including_replaced()
    bundled_documents = [document for path, document in all_documents.items() if is_bundled_file(path)]
    bundled_builder = _TextBuilder(bundled_documents, problems)
    builder = _TextBuilder(files.rules.values(), problems, bundled_builder)

    texts_by_id = {}
    for rule_id in sorted(builder.documents_by_id):
        with problems.gather():
            texts_by_id[rule_id] = builder.build(rule_id)
    return texts_by_id


class _TextBuilder:
    """Builds each rule's versions on demand, so that a rule can be built before those based on it.

    `bundled_builder` is a second builder that sees only the files that come with ruleproof. A bundled rule that the
    user has not changed is built by that one, so that it is based only on other bundled rules.
    """

    def __init__(
        self,
        documents: Iterable[RuleText | Amendment],
        problems: Problems,
        bundled_builder: "_TextBuilder | None" = None,
    ) -> None:
        self.documents_by_id: dict[str, list[RuleText | Amendment]] = {}
        for document in documents:
            rule_id = lowercase_id(document)
            if rule_id:  # A file with no id was reported when it was parsed.
                self.documents_by_id.setdefault(rule_id, []).append(document)
        self._problems = problems
        self._bundled_builder = bundled_builder
        self._built_texts: dict[str, list[RuleText]] = {}
        # The rules that are being built, each based on the next. A repeat among them is a loop.
        self._ids_in_progress: list[str] = []

    def build(self, rule_id: str) -> list[RuleText]:
        """Return the full text of each version of a rule, oldest first. The result is kept for later calls."""
        documents = self.documents_by_id[rule_id]
        if self._bundled_builder and self._bundled_builder.documents_by_id.get(rule_id) == documents:
            return self._bundled_builder.build(rule_id)

        if rule_id not in self._built_texts:
            self._ids_in_progress.append(rule_id)
            try:
                self._built_texts[rule_id] = apply_amendments(documents, self._find_model, self._problems)
            finally:
                self._ids_in_progress.pop()
        return self._built_texts[rule_id]

    def _find_model(self, based_on: Scalar) -> DatedText:
        """Return the version that `based_on: ID@DATE` names, building that rule first if necessary.

        Raise an error if there is no such rule or version, or if following `based_on` leads around in a loop.
        """
        written_id, _, written_date = based_on.text.partition("@")
        written_id = written_id.strip()
        model_id = written_id.lower()
        if model_id not in self.documents_by_id:
            help = suggest(written_id, self.documents_by_id)
            raise error("no-rule", f"there is no rule with the id `{written_id}`", based_on.place, help)
        if model_id in self._ids_in_progress:
            loop = " -> ".join([*self._ids_in_progress, model_id])
            raise error("loop", f"a rule is based on itself: {loop}", based_on.place)

        versions = with_last_days(self.build(model_id))
        return _choose_version(versions, written_id, written_date.strip(), based_on)


def _choose_version(
    versions: list[DatedText], rule_id: str, written_date: str, based_on: Scalar
) -> DatedText:
    """Return the version of a rule that is in force on the date written in `based_on: ID@DATE`.

    The date `unknown` selects the version that has no effective date. If the date is missing or matches no version,
    raise an error that lists what the author could write instead.
    """
    choices = [f"`{rule_id}@{version.text.effective or UNKNOWN_DATE}`" for version in versions]
    help = "write " + " or ".join(choices)
    if not written_date:
        message = f"`based_on` does not say which version of {rule_id} this rule is based on"
        raise error("missing", message, based_on.place, help)

    if written_date.lower() == UNKNOWN_DATE:
        day = datetime.date.min  # Only a version with no effective date is in force this early.
    else:
        with located(based_on.place):
            day = read_date(written_date)

    for version in versions:
        if is_within(day, version.text.effective, version.last_day):
            return version
    message = f"no encoded version of {rule_id} is in force on {written_date}"
    raise error("no-version", message, based_on.place, help)
