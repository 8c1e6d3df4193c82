"""Defines the contents of a compliance report. Users' templates read these attributes by name."""

import datetime
from dataclasses import dataclass

from ..coverage.results import Coverage
from ..examples.results import Check
from ..language.ir.sites import Assumption, Citation
from ..proof.results import Diff, Lint
from ..rulebook.versions import Version
from ..text.results import TextReview


@dataclass(frozen=True)
class Provenance:
    """A provenance record says how and when a report was made, and from which files."""

    product: str  # The releases of ruleproof and of the libraries that its results depend on.
    command: str  # The command line, quoted so that it can be run again.
    time: datetime.datetime
    files: dict[str, str]  # The SHA-256 hash of each file that was read, by the file's name.


@dataclass(frozen=True)
class Chapter:
    """A chapter is the part of a report that is about one rule."""

    versions: tuple[Version, ...]  # The versions that the report covers, oldest first.
    clauses: tuple[Citation, ...]  # The clauses of the latest of those versions.
    assumptions: tuple[Assumption, ...]  # The assumptions that any of those versions makes.
    amendments: tuple[Diff, ...]  # A comparison of each version with the next.
    texts: tuple[TextReview, ...] = ()  # The official wording of each version for which the user gave it.
    redlines: tuple[TextReview, ...] = ()  # The changes from each of those official texts to the next.


@dataclass(frozen=True)
class Report:
    """A report holds every result that `ruleproof report` shows."""

    chapters: tuple[Chapter, ...]
    counterparts: tuple[Diff, ...]  # Comparisons with the other venues' rules that ought to match.
    check: Check
    lint: Lint
    coverage: Coverage

    @property
    def failed(self) -> int:
        """Return the number of problems that make the report fail, which is 0 if there are none.

        It adds up the examples that failed, the `lint` findings that the rule files do not acknowledge as known,
        and the problems with official texts (see `text_faults`). Differences between rules and weak coverage are
        only information, so they are not counted.

        This is a count and not a boolean. Users' templates read it by this name.
        """
        return self.check.failed + self.lint.failed + self.text_faults

    @property
    def text_faults(self) -> int:
        """Return the total number of problems found in checking the rules against their official wording.

        The user supplies that wording with `--text`. Each of these counts as one problem:

        - A paragraph that the rule file neither encodes nor lists as excluded.
        - A paragraph that is new or reworded since the rule file recorded a fingerprint (a hash) of each paragraph.
        - A mistake, such as a gap between price tiers, a citation of a paragraph that does not exist, or a number
          on which the text and the rule file disagree. One that the rule file acknowledges as known is not counted.
        """
        problem_count = 0
        for chapter in self.chapters:
            for text_review in chapter.texts:
                problem_count += text_review.failed  # `failed` is the count for one text.
        return problem_count

    @property
    def undecided(self) -> int:
        """Return the total number of checks that neither passed nor failed.

        It adds up the examples for which the rule gives no answer, and the searches that `lint` could not finish
        with a yes or a no, as when it ran out of time.
        """
        return self.check.undecided + self.lint.undecided
