"""Decides what a compliance report must check and compare, and assembles the results."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from ..examples.check import check_selection
from ..language.ir.rule import assumptions_in
from ..language.ir.sites import Assumption
from ..proof.results import Diff
from ..proof.smt.solver import ProofProgress
from ..rulebook.selection import Selection
from ..rulebook.versions import Version, text_of_version, typed_rule
from ..support.diagnostics import Problems, located
from ..text.review import TextFile
from .official_texts import read_official_texts, redline_official_texts, review_official_texts
from .request import ReportRequest
from .results import Chapter, Report
from .solver_tasks import VersionPair, run_solver


def gather_report(request: ReportRequest, progress: ProofProgress) -> Report:
    """Run every check and comparison that the report shows, and call `progress` to say what is running."""
    selection = request.load_selection()
    official_texts = read_official_texts(selection, request.official_texts)

    progress("worked examples")
    check_result = check_selection(selection)

    versions_by_rule = _group_by_rule(selection.versions)
    # An amendment is shown by comparing a version with the one that follows it.
    amendment_pairs: list[VersionPair] = []
    for versions in versions_by_rule.values():
        amendment_pairs.extend(pairwise(versions))
    counterpart_pairs = _find_counterpart_pairs(selection)
    solver_results = run_solver(request, selection, amendment_pairs + counterpart_pairs, progress)

    chapters = []
    for versions in versions_by_rule.values():
        chapters.append(_build_chapter(versions, solver_results.diffs, official_texts))
    return Report(
        chapters=tuple(chapters),
        counterparts=tuple(solver_results.diffs[pair] for pair in counterpart_pairs),
        check=check_result,
        lint=solver_results.lint,
        coverage=solver_results.coverage,
    )


def _group_by_rule(versions: Iterable[Version]) -> dict[str, list[Version]]:
    """Group versions by the id of their rule, keeping their order."""
    versions_by_rule: dict[str, list[Version]] = {}
    for version in versions:
        versions_by_rule.setdefault(version.id, []).append(version)
    return versions_by_rule


def _find_counterpart_pairs(selection: Selection) -> list[VersionPair]:
    """Pair each selected version with the versions of its counterpart that were in force at the same time.

    A rule's counterpart is another venue's rule that ought to match it. Two rules often name each other as
    counterparts, but each pair is listed only once. Raise an error if a rule names one that does not exist.
    """
    pairs: list[VersionPair] = []
    problems = Problems()
    for version in selection.versions:
        counterpart_name = text_of_version(version).counterpart
        if not counterpart_name:
            continue
        # `rulebook.versions` raises an error for an unknown rule. `located` makes that error point at the name in
        # the rule file, and `gather` saves it for `raise_any`, so that all such errors are reported together.
        with problems.gather(), located(counterpart_name.place):
            for counterpart in selection.rulebook.versions(counterpart_name.text):
                is_listed_in_reverse = (counterpart, version) in pairs
                if not is_listed_in_reverse and _were_in_force_together(version, counterpart):
                    pairs.append((version, counterpart))
    problems.raise_any()
    return pairs


def _were_in_force_together(first: Version, second: Version) -> bool:
    """Return whether there is a day on which both versions were in force.

    Two periods that overlap both include the day on which the later one starts, so only that day is tested. A
    version whose first day is unknown counts as having been in force from the beginning.
    """
    known_first_days = [day for day in (first.first_day, second.first_day) if day]
    if not known_first_days:
        return True
    later_first_day = max(known_first_days)
    return first.in_force(later_first_day) and second.in_force(later_first_day)


def _build_chapter(
    versions: Sequence[Version], diffs: Mapping[VersionPair, Diff], official_texts: Mapping[Version, TextFile]
) -> Chapter:
    """Build the report's chapter about one rule, from that rule's versions in order of date.

    `diffs` already holds the comparison of each version with the next. `official_texts` holds the official wording
    of the versions for which the user gave it.
    """
    latest_version = versions[-1]
    versions_with_text = [version for version in versions if version in official_texts]
    redlines = redline_official_texts(versions_with_text, official_texts)
    text_reviews = review_official_texts(versions_with_text, official_texts)
    return Chapter(
        versions=tuple(versions),
        clauses=typed_rule(latest_version).clauses,
        assumptions=_collect_assumptions(versions),
        amendments=tuple(diffs[pair] for pair in pairwise(versions)),
        texts=text_reviews,
        redlines=redlines,
    )


def _collect_assumptions(versions: Iterable[Version]) -> tuple[Assumption, ...]:
    """Return the assumptions that any of these versions makes, in order and without repeats."""
    assumptions: list[Assumption] = []
    for version in versions:
        assumptions.extend(assumptions_in(typed_rule(version)))
    return tuple(dict.fromkeys(assumptions))
