"""What the report shows."""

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
    """What a report was made from. `files` gives the SHA-256 of each file that was read."""

    product: str
    command: str
    time: datetime.datetime
    files: dict[str, str]


@dataclass(frozen=True)
class Chapter:
    """One rule. `clauses` are those of its latest version here."""

    versions: tuple[Version, ...]
    clauses: tuple[Citation, ...]
    assumptions: tuple[Assumption, ...]
    amendments: tuple[Diff, ...]
    texts: tuple[TextReview, ...] = ()  # the official words of those versions for which they were given
    redlines: tuple[TextReview, ...] = ()  # from each of those to the next


@dataclass(frozen=True)
class Report:
    """Every result that the compliance report shows."""

    chapters: tuple[Chapter, ...]
    counterparts: tuple[Diff, ...]
    check: Check
    lint: Lint
    coverage: Coverage

    @property
    def failed(self) -> int:
        """How many examples fail, findings are not acknowledged, and faults the official texts show."""
        return self.check.failed + self.lint.failed + self.text_faults

    @property
    def text_faults(self) -> int:
        """How many faults, and missing or changed paragraphs, the official texts have."""
        return sum(each.failed for chapter in self.chapters for each in chapter.texts)

    @property
    def undecided(self) -> int:
        """How many examples and lint questions are undecided."""
        return self.check.undecided + self.lint.undecided
