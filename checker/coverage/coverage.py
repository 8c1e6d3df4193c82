"""Measures coverage: which parts of a rule its examples reach, and which planted errors they catch.

A *mutant* is a copy of the rule with one planted error. An example catches the error if it stops passing on the copy.
"""

from collections import Counter
from collections.abc import Collection

from ..engine.readings import choose_readings
from ..examples.cases import ExampleCase
from ..examples.check import cases_of
from ..examples.results import ORIGINS, Origin
from ..language.ir.rule import TypedRule
from ..proof.smt.solver import ProofProgress, check_bounds
from ..rulebook.rulebook import Rulebook
from ..rulebook.selection import Target, select
from ..rulebook.versions import Version, typed_rule
from ..support.diagnostics import error
from ..support.suggestions import suggest
from .judging import MutantJudge, MutantSearch, example_passes
from .mutants import mutants
from .reach import Reach, coverage_targets, reach_of, with_probes
from .results import Coverage, Mutation, Reached, VersionCoverage


def coverage(
    rulebook: Rulebook,
    *targets: Target,
    origins: Collection[str] = ORIGINS,
    suggest: bool = False,
    events: int | None = None,
    list_length: int = 3,
    time_limit: float = 60,
    progress: ProofProgress | None = None,
) -> Coverage:
    """Measure the coverage of the given rules, versions or paths. If none is given, measure every rule.

    Only an example of one of the `origins`, such as "filed", gets credit for catching a planted error. With `suggest`,
    the result includes new cases that would catch the errors that were missed.

    The solver searches for a case that shows each uncaught error. It tries runs of up to `events` events and lists
    of up to `list_length` items, for up to `time_limit` seconds per search. `progress` is called with a line of text
    before each planted error is tried.
    """
    _check_origins(origins)
    check_bounds(events, list_length, time_limit)
    selection = select(rulebook, targets)

    search = MutantSearch(events, list_length, time_limit)
    version_results = []
    for version, cases in cases_of(selection).items():
        judge = MutantJudge(version, origins, suggest, search)
        version_results.append(_measure_version(version, cases, judge, progress))
    return Coverage(tuple(version_results))


def _check_origins(origins: Collection[str]) -> None:
    """Raise an error if any of these words is not one of the origins that an example can have, such as "filed"."""
    for origin in origins:
        if origin not in ORIGINS:
            raise error("usage", f"`{origin}` is not an origin", help=suggest(origin, ORIGINS))


def _measure_version(
    version: Version, cases: list[ExampleCase], judge: MutantJudge, progress: ProofProgress | None
) -> VersionCoverage:
    """Measure the coverage of one version, using only the examples that pass. The others are just listed by name."""
    rule = typed_rule(version)
    # This copy gives the same results as the rule, and also records which of its parts run.
    probed_rule = with_probes(rule)
    reach_by_case = {}
    failing_names = []
    for case in cases:
        if example_passes(case, rule):
            reach_by_case[case] = reach_of(case, probed_rule, choose_readings(rule, case.pinned))
        else:
            failing_names.append(case.example.name)

    reached = _count_examples_per_target(rule, reach_by_case)
    mutations = _judge_every_mutant(version, reach_by_case, judge, progress)
    passing_origins = {case.example.origin for case in reach_by_case}
    return VersionCoverage(
        version=version,
        origins=tuple(origin for origin in ORIGINS if origin in passing_origins),
        reached=tuple(reached),
        mutations=tuple(mutations),
        suggestions=judge.suggestions,
        failing=tuple(failing_names),
    )


def _count_examples_per_target(rule: TypedRule, reach_by_case: dict[ExampleCase, Reach]) -> list[Reached]:
    """Count, for each of a rule's clauses, table rows and boundaries, how many examples of each origin reach it."""
    results = []
    for target in coverage_targets(rule):
        counts: Counter[Origin] = Counter()
        for case, reach in reach_by_case.items():
            if reach.includes(target):
                counts[case.example.origin] += 1
        results.append(Reached(target.kind, target.clause, target.text, dict(counts)))
    return results


def _judge_every_mutant(
    version: Version,
    reach_by_case: dict[ExampleCase, Reach],
    judge: MutantJudge,
    progress: ProofProgress | None,
) -> list[Mutation]:
    """Plant each possible error in a version, one at a time, and return whether the examples catch each."""
    all_mutants = list(mutants(typed_rule(version)))
    mutations = []
    for number, mutant in enumerate(all_mutants, start=1):
        if progress:
            progress(f"{version}: planted error {number} of {len(all_mutants)}")
        # An example that never evaluates the changed part cannot catch the error, so it need not be run again.
        relevant_cases = [
            case for case, reach in reach_by_case.items() if mutant.changed_part in reach.evaluated
        ]
        mutations.append(judge.judge(mutant, relevant_cases))
    return mutations
