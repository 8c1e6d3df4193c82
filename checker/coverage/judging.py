"""This module decides whether a rule's examples catch a mutant, which is a copy of the rule with one planted error.

A mutant is *caught* if an example stops passing on it. Otherwise the solver looks for any case in which the mutant
behaves differently from the rule. The mutant is *missed* if there is such a case, *harmless* if there is none, and
*undecided* if the solver cannot tell.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from ..engine.readings import choose_readings
from ..examples.cases import ExampleCase
from ..examples.results import PASSING_STATUSES
from ..examples.running import run_case
from ..language.ir.rule import TypedRule
from ..proof.canonical import Canonical, FormNumbers
from ..proof.diff.observations import observable_result
from ..proof.diff.search import DifferenceSearch
from ..proof.interface import interface_of
from ..proof.parts import Side
from ..proof.replay import replay
from ..proof.results import Bounds, Difference, Refused, Witness
from ..proof.smt.solver import OutOfTime, Solver
from ..rulebook.versions import Version, typed_rule
from ..support.diagnostics import RuleproofError
from .mutants import Mutant
from .results import Mutation, MutationStatus, Suggestion


def example_passes(case: ExampleCase, rule: TypedRule) -> bool:
    """Return whether an example passes on this rule, which may be a mutant of the example's own rule.

    A recorded erratum counts as a pass. An error, as when the mutant refuses the example's inputs, does not.
    """
    try:
        result = run_case(replace(case, rule=rule), choose_readings(rule, case.pinned))
    except RuleproofError:
        return False
    return result.status in PASSING_STATUSES


class MutantVerdict(NamedTuple):
    """What the solver found out about a mutant that no example catches."""

    status: MutationStatus
    bounds: Bounds | None = None  # the limits of a search that found no difference
    differences: tuple[
        Difference, ...
    ] = ()  # cases that show a missed mutant, and that could become examples


class MutantSearch:
    """This class asks the solver whether a mutant behaves differently from its rule.

    It remembers the mutants that proved harmless, by their logic. That saves many searches, because the versions
    of a rule, and its copies at other venues, have most of their logic in common.
    """

    def __init__(self, max_events: int | None, list_length: int, time_limit: float) -> None:
        self._max_events = max_events
        self._list_length = list_length
        self._time_limit = time_limit
        self._form_numbers: FormNumbers = {}
        self._harmless_verdicts: dict[tuple[int, int], MutantVerdict] = {}

    def compare(self, rule: TypedRule, mutated_rule: TypedRule, cite: str) -> MutantVerdict:
        """Return whether a mutant that no example catches is missed, harmless or undecided."""
        logic_numbers = (self._number_for_logic(rule), self._number_for_logic(mutated_rule))
        if logic_numbers in self._harmless_verdicts:
            return self._harmless_verdicts[logic_numbers]

        sides = (Side(rule, cite, {}), Side(mutated_rule, cite, {}))
        verdict = self._ask_solver(sides)
        if verdict.status == "harmless":
            self._harmless_verdicts[logic_numbers] = verdict
        return verdict

    def _number_for_logic(self, rule: TypedRule) -> int:
        """Return a number for a rule's logic. Two rules get the same number only if their logic is the same."""
        return Canonical(self._form_numbers, rule, {}).whole()

    def _ask_solver(self, sides: tuple[Side, Side]) -> MutantVerdict:
        """Search for a difference between the rule, on the left side, and its mutant, on the right."""
        try:
            search = self._run_search(sides, accepted_cases_only=False)
            bounds = search.bounds
        except OutOfTime:
            return MutantVerdict("undecided")

        if search.untried:  # The error may show only in a longer run or list than the search tried.
            return MutantVerdict("undecided", bounds)
        if not search.differences:
            return MutantVerdict("harmless", bounds)

        differences = search.differences
        if isinstance(differences[0].left, Refused):
            # An example cannot expect the rule to refuse its inputs, so look for a case that the rule accepts.
            try:
                differences = self._run_search(sides, accepted_cases_only=True).differences
            except OutOfTime:
                differences = []
        return MutantVerdict("missed", differences=tuple(differences))

    def _run_search(self, sides: tuple[Side, Side], accepted_cases_only: bool) -> DifferenceSearch:
        """Run the solver until it finds the first difference, and return the finished search.

        With `accepted_cases_only`, it skips the cases that break a requirement of the original rule.
        """
        search = DifferenceSearch(Solver(self._time_limit), sides, self._list_length, accepted_cases_only)
        search.run(self._max_events, first_only=True)
        return search


class MutantJudge:
    """This class judges the mutants of one version, and collects cases that would catch those that are missed.

    Only an example whose origin is among the `counted_origins` gets credit for catching a mutant.
    """

    def __init__(
        self,
        version: Version,
        counted_origins: Collection[str],
        wants_suggestions: bool,
        search: MutantSearch,
    ) -> None:
        self._rule = typed_rule(version)
        self._cite = version.cite
        self._counted_origins = counted_origins
        self._wants_suggestions = wants_suggestions
        self._search = search
        # These are collected even if they are not wanted, since trying one on a mutant is faster than a search.
        self._suggestions: list[Suggestion] = []

    @property
    def suggestions(self) -> tuple[Suggestion, ...]:
        """The cases that would catch the mutants missed so far. There are none unless they were asked for."""
        if not self._wants_suggestions:
            return ()
        return tuple(self._suggestions)

    def judge(self, mutant: Mutant, cases: list[ExampleCase]) -> Mutation:
        """Return whether a mutant is caught, missed, harmless or undecided.

        `cases` are the examples to try, all of which pass on the original rule. They must be sorted by origin,
        because the credit goes to the first one that catches the mutant.
        """
        mutated_rule = mutant.make()
        uncounted_cases = []
        for case in cases:
            example = case.example
            if example.origin not in self._counted_origins:
                uncounted_cases.append(case)
            elif not example_passes(case, mutated_rule):
                return Mutation(
                    mutant.kind, mutant.clause, mutant.change, "caught", example.name, example.origin
                )

        verdict = self._judge_uncaught(mutant, mutated_rule, uncounted_cases)
        return Mutation(mutant.kind, mutant.clause, mutant.change, verdict.status, bounds=verdict.bounds)

    def _judge_uncaught(
        self, mutant: Mutant, mutated_rule: TypedRule, uncounted_cases: list[ExampleCase]
    ) -> MutantVerdict:
        """Decide whether a mutant that no counted example catches is missed, harmless or undecided.

        Any case on which the mutant behaves differently proves that it is missed. So the cases that are already at
        hand are tried first, and the solver, which is slow, is asked last.
        """
        # An example of another origin is proof enough, but it does not give us a new case to suggest.
        if not self._wants_suggestions:
            for case in uncounted_cases:
                if not example_passes(case, mutated_rule):
                    return MutantVerdict("missed")

        # Using one suggestion for several mutants keeps the list of suggestions short.
        description = f"{mutant.clause.label}: {mutant.change}"
        for position, suggestion in enumerate(self._suggestions):
            if self._would_catch(suggestion, mutated_rule):
                self._suggestions[position] = replace(suggestion, catches=(*suggestion.catches, description))
                return MutantVerdict("missed")

        verdict = self._search.compare(self._rule, mutated_rule, self._cite)
        for difference in verdict.differences:
            witness = Witness(difference.inputs, difference.events)
            self._suggestions.append(Suggestion(catches=(description,), case=witness, result=difference.left))
        return verdict

    def _would_catch(self, suggestion: Suggestion, mutated_rule: TypedRule) -> bool:
        """Return whether a mutant gives a different result from the original rule for a suggested case."""
        original_result = suggestion.result
        assert not isinstance(original_result, Refused)
        mutated_result = replay(mutated_rule, original_result.readings, suggestion.case)
        interface = interface_of([self._rule])
        return observable_result(original_result, interface) != observable_result(mutated_result, interface)
