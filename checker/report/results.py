"""What the report shows."""

import datetime
from dataclasses import dataclass

from ..coverage.results import Coverage
from ..examples.results import Check
from ..language.typed import Assumption, Citation
from ..proof.results import Diff, Lint
from ..rulebook.versions import Version


@dataclass(frozen=True)
class Provenance:
    """`files` gives the SHA-256 of each file that was read."""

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


@dataclass(frozen=True)
class Report:
    chapters: tuple[Chapter, ...]
    counterparts: tuple[Diff, ...]
    check: Check
    lint: Lint
    coverage: Coverage

    @property
    def failed(self) -> int:
        return self.check.failed + self.lint.failed

    @property
    def undecided(self) -> int:
        return self.check.undecided + self.lint.undecided
