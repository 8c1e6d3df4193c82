"""Works out what a rule's examples say about its readings.

A *reading* is a question that the rule's text leaves open, and its *alternatives* are the possible answers. A
*combination* picks one alternative for every reading of the rule.

We run the examples under each combination. An alternative remains possible if there is a combination that includes it
and under which no example fails. Otherwise it is *ruled out*: each such combination fails an example, though it can
be a different example each time. A reading is *settled* when the filed examples leave exactly one alternative.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from ..language.ir.rule import Reading
from ..rulebook.versions import Version, typed_rule
from ..support.diagnostics import RuleproofError
from .cases import ExampleCase
from .results import CheckedFigure, Evidence, ReadingResult
from .running import run_case

# A combination picks one alternative for each of a rule's readings, by the reading's name.
_Combination = dict[str, str]


class _ExampleTrials:
    """Tries one example under different combinations of readings, and runs each combination only once."""

    def __init__(self, case: ExampleCase) -> None:
        self.case = case
        self._wrong_figures: dict[tuple[str, ...], CheckedFigure | None] = {}

    def wrong_figure(self, combination: _Combination) -> CheckedFigure | None:
        """Return the example's first expected value that the rule gets wrong under a combination, or None.

        If the example chooses its own alternative for a reading, that overrides the one in the combination.
        """
        readings = combination | self.case.pinned
        alternatives = tuple(readings.values())
        if alternatives not in self._wrong_figures:
            self._wrong_figures[alternatives] = _find_wrong_figure(self.case, readings)
        return self._wrong_figures[alternatives]


def _find_wrong_figure(case: ExampleCase, readings: _Combination) -> CheckedFigure | None:
    """Run an example under these readings, and return its first expected value that the rule gets wrong, or None."""
    # `run_case` would also check that each input which is marked as a mistake in the filing really is one. That says
    # nothing about the readings, so we remove those marks.
    case_without_input_errata = replace(case, errata=())
    try:
        result = run_case(case_without_input_errata, readings)
    except RuleproofError:
        # The example may lack an input that only these readings need. That does not count against them.
        return None

    for figure in result.figures:
        # "failed" alone is not enough. A value that is marked as a mistake in the filing fails when the rule does
        # give it. But then the filing agrees with these readings, which is no evidence against them.
        if figure.status == "failed" and figure.computed != figure.stated:
            return figure
    return None


def weigh_readings(
    version: Version, cases: list[ExampleCase], chosen: _Combination
) -> Iterator[ReadingResult]:
    """Yield what a version's examples say about each of its readings. `chosen` has the alternatives now in use.

    Filed and adapted examples are weighed separately, because only the exchange's own (filed) examples can settle a
    reading. Adapted ones come from another venue's filing, so they are only a hint. Other examples do not come from
    any filing, so they are ignored.
    """
    readings = typed_rule(version).readings
    combinations = _list_combinations(readings, chosen)
    filed_trials = [_ExampleTrials(case) for case in cases if case.example.origin == "filed"]
    adapted_trials = [_ExampleTrials(case) for case in cases if case.example.origin == "adapted"]

    for name, reading in readings.items():
        filed_evidence = _gather_evidence(reading, filed_trials, combinations)
        adapted_evidence = _gather_evidence(reading, adapted_trials, combinations)
        yield ReadingResult(
            version=version,
            reading=reading,
            chosen=chosen[name],
            settled=_only_remaining_alternative(reading, filed_evidence),
            adapted=_only_remaining_alternative(reading, adapted_evidence),
            evidence=tuple(filed_evidence + adapted_evidence),
        )


def _list_combinations(readings: dict[str, Reading], chosen: _Combination) -> list[_Combination]:
    """List every way to answer all of the readings, starting with those that differ least from `chosen`."""

    def count_differences(combination: _Combination) -> int:
        differing_names = [name for name in combination if combination[name] != chosen[name]]
        return len(differing_names)

    alternatives_per_reading = [reading.alternatives for reading in readings.values()]
    combinations = []
    for alternatives in product(*alternatives_per_reading):
        combinations.append(dict(zip(readings, alternatives, strict=True)))
    return sorted(combinations, key=count_differences)


def _gather_evidence(
    reading: Reading, trials: list[_ExampleTrials], combinations: list[_Combination]
) -> list[Evidence]:
    """Return the evidence against each alternative of a reading that these examples rule out.

    An alternative is ruled out if each combination that includes it makes at least one example fail. The evidence is
    the examples that fail under the first of those combinations. `combinations` is sorted so that the first is the
    closest to the alternatives now in use.
    """
    evidence = []
    for alternative in reading.alternatives:
        with_alternative = [
            combination for combination in combinations if combination[reading.name] == alternative
        ]
        is_ruled_out = all(_some_example_fails(trials, combination) for combination in with_alternative)
        if not is_ruled_out:
            continue
        for trial in trials:
            figure = trial.wrong_figure(with_alternative[0])
            if figure is not None:
                example = trial.case.example
                evidence.append(Evidence(alternative, example.name, example.origin, figure))
    return evidence


def _some_example_fails(trials: list[_ExampleTrials], combination: _Combination) -> bool:
    """Return whether the rule gets an expected value wrong in any of these examples, under this combination."""
    return any(trial.wrong_figure(combination) is not None for trial in trials)


def _only_remaining_alternative(reading: Reading, evidence: list[Evidence]) -> str | None:
    """Return the one alternative that the evidence does not rule out, or None if it leaves several or none."""
    ruled_out = {item.alternative for item in evidence}
    remaining = [alternative for alternative in reading.alternatives if alternative not in ruled_out]
    if len(remaining) == 1:
        return remaining[0]
    return None
