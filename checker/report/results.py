"""This module defines the contents of a compliance report. Users' templates read these attributes by name."""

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
        """Count the problems that make the report fail.

        They are failed examples, `lint` findings that nobody has acknowledged, and faults against the official
        texts. Differences between versions and weak coverage are only information, so they do not count.
        """
        return self.check.failed + self.lint.failed + self.text_faults

    @property
    def text_faults(self) -> int:
        """Count the faults in the official texts, and their paragraphs that are not encoded or have changed."""
        fault_count = 0
        for chapter in self.chapters:
            for text_review in chapter.texts:
                fault_count += text_review.failed
        return fault_count

    @property
    def undecided(self) -> int:
        """Count the examples that have no answer, and the questions that `lint` could not settle."""
        return self.check.undecided + self.lint.undecided
