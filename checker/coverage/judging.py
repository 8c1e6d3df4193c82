"""Decides whether a rule's examples catch a mutant, which is a copy of the rule with one planted error.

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
    """Return whether an example passes on this rule, which is either its own rule or a mutant of that.

    An example still passes if its only mismatches are known mistakes in the filing (errata). It does not pass if
    running it raises an error, as when the mutant refuses its inputs.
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
    differences: tuple[Difference, ...] = ()  # cases that would catch a missed mutant


class MutantSearch:
    """Asks the solver whether a mutant behaves differently from its rule.

    Once a mutant has proved harmless, the verdict is reused for any later rule and mutant with the same logic. That
    saves many searches, because a rule's versions, and its copies at other venues, often have the same logic.
    """

    def __init__(self, max_events: int | None, list_length: int, time_limit: float) -> None:
        self._max_events = max_events
        self._list_length = list_length
        self._time_limit = time_limit
        self._form_numbers: FormNumbers = {}  # The number that each piece of logic seen so far was given.
        self._harmless_verdicts: dict[tuple[int, int], MutantVerdict] = {}

    def compare(self, rule: TypedRule, mutated_rule: TypedRule, cite: str) -> MutantVerdict:
        """Return whether a mutant that no example catches is missed, harmless or undecided."""
        logic_numbers = (self._number_for_logic(rule), self._number_for_logic(mutated_rule))
        if logic_numbers in self._harmless_verdicts:
            return self._harmless_verdicts[logic_numbers]

        sides = (Side(rule, cite, readings={}), Side(mutated_rule, cite, readings={}))
        verdict = self._ask_solver(sides)
        if verdict.status == "harmless":
            self._harmless_verdicts[logic_numbers] = verdict
        return verdict

    def _number_for_logic(self, rule: TypedRule) -> int:
        """Return a number for a rule's logic. Two rules get the same number only if their logic is the same."""
        return Canonical(self._form_numbers, rule, readings={}).whole()

    def _ask_solver(self, sides: tuple[Side, Side]) -> MutantVerdict:
        """Search for a case in which a rule and its mutant differ, and return the verdict. `sides` has the rule first.

        A "missed" verdict includes a case that could become a new example, if the solver finds one.
        """
        try:
            search = self._run_search(sides, accepted_cases_only=False)
            bounds = search.bounds
        except OutOfTime:
            return MutantVerdict("undecided")

        if search.untried:  # The error might show only in a longer run or list than the search tried.
            return MutantVerdict("undecided", bounds)
        if not search.differences:
            return MutantVerdict("harmless", bounds)

        differences = search.differences
        original_result = differences[0].left
        if isinstance(original_result, Refused):
            # The original rule refuses this case as bad input. An example cannot expect that, so to have a case to
            # suggest, we search again among the cases that the rule accepts.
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
    """Judges the mutants of one version, and collects cases that would catch those that are missed.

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
        # These are collected even if the user wants no suggestions. Running one on a later mutant can show that the
        # mutant is missed, which is faster than asking the solver.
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
                    mutant.kind,
                    mutant.clause,
                    mutant.change,
                    "caught",
                    caught_by=example.name,
                    origin=example.origin,
                )

        verdict = self._judge_uncaught(mutant, mutated_rule, uncounted_cases)
        return Mutation(mutant.kind, mutant.clause, mutant.change, verdict.status, bounds=verdict.bounds)

    def _judge_uncaught(
        self, mutant: Mutant, mutated_rule: TypedRule, uncounted_cases: list[ExampleCase]
    ) -> MutantVerdict:
        """Decide whether a mutant that no counted example catches is missed, harmless or undecided.

        Any case on which the mutant behaves differently proves that it is missed. The solver is slow, so we first try
        the cases that we already have: `uncounted_cases` (examples whose origin gets no credit), and then the earlier
        suggestions. If a suggestion shows the difference, this mutant is added to what it catches. If the solver finds
        a case, that becomes a new suggestion.
        """
        # This shortcut finds no new case to suggest, so it is skipped when the user wants suggestions.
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
        assert not isinstance(original_result, Refused), "only cases that the rule accepts are suggested"
        mutated_result = replay(mutated_rule, original_result.readings, suggestion.case)
        # Compare only what can be seen from outside the rule, such as its outputs and actions.
        interface = interface_of([self._rule])
        return observable_result(original_result, interface) != observable_result(mutated_result, interface)
