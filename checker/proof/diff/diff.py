"""Compares two versions: every way in which they differ, or the proof that they do not."""

import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...engine.readings import Readings, choose_readings
from ...language.ir.rule import Reading, TypedRule, assumptions_in, reads_clock
from ...language.ir.types import CLOCK, Numeric, without_none
from ...language.values.display import format_value, to_user_value
from ...rulebook.models import clause_keys_by_ancestry
from ...rulebook.versions import Version, text_of_version
from ...support.diagnostics import RuleproofError, error
from ..bounds.ranges import assumed_ranges
from ..pairing.pairs import PairedRules, Same, declared_pairs, given_pairs, paired, refuse_unused
from ..pairing.suggestions import likely_pairs
from ..parts import Side
from ..results import Diff, Direction
from ..smt.solver import OutOfTime, ProofProgress, Solver, check_bounds
from .redline import redline
from .search import DifferenceSearch
from .summary import DifferenceSummary
from .unpaired import differences_apart_from, unpaired_names_of


class SearchOptions(NamedTuple):
    """How far a search goes, and whom it tells of its progress."""

    events: int | None = None
    list_length: int = 3
    time_limit: float = 60
    progress: ProofProgress | None = None


def _shares_an_answer(a: Reading, b: Reading | None) -> bool:
    return b is not None and bool({*map(str.lower, a.alternatives)} & {*map(str.lower, b.alternatives)})


def _tells_time(rule: TypedRule) -> bool:
    """Whether a timestamp's zone can change what the rule makes of it."""
    kinds = [of.kind for each in rule.inputs.values() if isinstance(of := without_none(each.type), Numeric)]
    fields = [
        f for event in (rule.timeline.events.values() if rule.timeline else ()) for f in event.record.fields
    ]
    kinds += [of.kind for each in fields if isinstance(of := without_none(each.type), Numeric)]
    return "time of day" in kinds or reads_clock(rule)


def diff(
    left: Version,
    right: Version,
    *,
    left_readings: Readings = None,
    right_readings: Readings = None,
    events: int | None = None,
    list_length: int = 3,
    time_limit: float = 60,
    progress: ProofProgress | None = None,
    same: Same = None,
) -> Diff:
    """Compare two versions, or one version under two readings.

    A reading that both rules have, and that is given for neither, is tried every way.
    `same` pairs the left rule's names with the right one's, as `{"ask": "nbo"}`.
    """
    given = given_pairs(same)
    rules = paired(left, right, [*declared_pairs(left, right), *given])
    refuse_unused([each for each in rules.unused if each in given], (left, right))
    options = SearchOptions(events, list_length, time_limit, progress)
    return diff_paired((left, right), rules, (left_readings, right_readings), options)


def _sides(
    versions: Sequence[Version], rules: Sequence[TypedRule], readings: Sequence[Readings]
) -> tuple[Side, Side]:
    (x, y), (left_readings, right_readings) = rules, readings
    asked = {*(left_readings or {}), *(right_readings or {})}
    free = {
        name
        for name, each in x.readings.items()
        if not {name, name.rpartition(".")[2]} & asked and _shares_an_answer(each, y.readings.get(name))
    }
    # An answer to a shared question is also one to the question of that name in a rule that only one side uses.
    free |= {name for rule in (x, y) for name in rule.readings if name.rpartition(".")[2] in free} - asked
    a, b = (
        Side(
            rule,
            own.cite,
            {k: v for k, v in choose_readings(rule, fixed).items() if k not in free},
            clause_keys_by_ancestry(text_of_version(own), text_of_version(other)),
        )
        for rule, own, other, fixed in zip(rules, versions, versions[::-1], readings, strict=True)
    )
    return a, b


def _one_sided_readings(sides: tuple[Side, Side]) -> Iterator[str]:
    for word, own, other in zip(("left", "right"), sides, sides[::-1], strict=True):
        for name in (name for name in own.readings if name not in other.rule.readings):
            yield f"only the {word} rule has the reading `{name}`, which was taken as {own.readings[name]}"


def diff_paired(
    versions: tuple[Version, Version],
    rules: PairedRules,
    readings: tuple[Readings, Readings],
    options: SearchOptions,
    summarise: bool = True,
) -> Diff:
    """Compares two rules whose names are paired already. It can `summarise` where the differences lie."""
    check_bounds(options.events, options.list_length, options.time_limit)
    (left, right), sides = versions, _sides(versions, rules.rules, readings)
    unpaired = unpaired_names_of(versions, rules)
    likely = tuple(likely_pairs(left, right, rules)) if unpaired else ()
    try:
        search = DifferenceSearch(Solver(options.time_limit, options.progress), sides, options.list_length)
    except RuleproofError as problem:
        if not likely:
            raise
        found, words = (
            problem.diagnostics[0],
            shlex.join(word for each in likely for word in ("--same", each)),
        )
        raise error(
            found.kind, found.message, help=f"if the rules only name things differently, try {words}"
        ) from None
    interface, finished = search.scenarios.interface, True
    interface.left_out += rules.not_compared
    interface.left_out += _audit_keys_that_differ(*rules.rules)
    if left.time_zone != right.time_zone and any(map(_tells_time, rules.rules)):
        interface.left_out.append(
            f"times of day, which are in {left.time_zone} on the left and {right.time_zone} on the right"
        )
    try:
        search.run(options.events)
        if not search.differences and not search.accepts_a_case():
            interface.left_out.append("any single case: the rules' declarations and `requires` admit none")
    except OutOfTime:
        finished = False
    differences, directions = list(search.differences), tuple[Direction, ...]()
    given = {*interface.events, *(each.name for each in interface.inputs)}
    if unrelated := [
        each for each in unpaired if each.kind == "input" or (each.kind == "field" and each.owner in given)
    ]:
        differences = differences_apart_from(unrelated, search)
    elif summarise and any(each.inputs is not None for each in differences):
        with suppress(OutOfTime):
            summary = DifferenceSummary(search.s, sides, options.list_length)
            directions = tuple(summary.directions())
            for at, (each, cause) in enumerate(zip(differences, search.cause_of, strict=True)):
                differences[at] = (
                    each if each.inputs is None else summary.located(each, cause, search.reported)
                )
    unproved = search.unproved(finished and not search.bounds and not interface.left_out)
    entries = tuple(redline(sides, search.causes.matched, search.responsible, unproved))
    unsure = [each.left.label for each in entries if each.left and each.change == "logic" and differences]
    hidden = unsure or search.hidden_steps()
    masked = [f"the change to {label} may be a further difference, hidden by those shown" for label in hidden]
    return Diff(
        left=left,
        right=right,
        left_readings=sides[0].readings,
        right_readings=sides[1].readings,
        differences=tuple(differences),
        redline=entries,
        bounds=search.bounds,
        finished=finished,
        has_timeline=bool(search.scenarios.timelines),
        not_compared=tuple(interface.left_out),
        notes=(
            *(() if unrelated else interface.notes),
            *rules.notes,
            *_one_sided_readings(sides),
            *(f"the pair `{each}` fits neither version" for each in rules.unused),
            *masked,
        ),
        assumptions=tuple(dict.fromkeys(each for rule in rules.rules for each in assumptions_in(rule))),
        ranges=assumed_ranges(interface, rules.rules),
        untried=tuple(search.untried),
        directions=directions,
        same=tuple(map(str, rules.used)),
        unpaired=unpaired,
        likely_same=likely,
        hidden=tuple(hidden),
    )


def _audit_keys_that_differ(left: TypedRule, right: TypedRule) -> Iterator[str]:
    """Two rules that give the same outputs can still judge a log differently."""
    for name in sorted(left.look_back.keys() & right.look_back.keys()):
        if left.look_back[name] != right.look_back[name]:
            one, other = (format_value(to_user_value(CLOCK, each.look_back[name])) for each in (left, right))
            yield f"the quotes in `{name}`, which go back {one} on the left and {other} on the right"
    for name in sorted({*left.must_hold} ^ {*right.must_hold}):
        if name in left.outputs and name in right.outputs:
            yield f"audits, in which `{name}` must hold only on the {'left' if name in left.must_hold else 'right'}"
