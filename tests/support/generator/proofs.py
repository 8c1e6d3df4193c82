"""What `diff`, `lint` and `coverage` say must be what trying every case shows."""

from collections import Counter
from fractions import Fraction

from hypothesis import event, reject

import ruleproof
from ruleproof.coverage.coverage import coverage
from ruleproof.coverage.mutants import mutants
from ruleproof.engine.decisions import decide, interpreter_for, read_inputs
from ruleproof.engine.readings import choose_readings
from ruleproof.language.ir.types import Numeric, without_none
from ruleproof.proof.pairing.names import PublicNames
from ruleproof.rulebook.versions import typed_rule

from .brute_force import Player, attempt, every_reading, explore, outcome
from .copies import edited, rewritten, under_other_names, with_far_limits
from .inputs import every_case
from .loading import NAME, loaded, rulebook_of, written
from .rules import random_rule

_SECONDS = 10
_LONGEST_RUN = 14
# How many searches were "complete", and how many "incomplete". The trials check little of an incomplete one.
SEARCHES = Counter()


def _telling_case(rule, left, right):
    """A case or a run on which the two versions differ, with its readings; None if there is none."""
    for readings in every_reading(left, right):
        for case in every_case(rule.inputs):
            if outcome(left, case, readings) != outcome(right, case, readings):
                return case, readings
        players = [Player(each, readings) for each in (left, right)] if rule.events else []
        for run, results in explore(players, rule.events, _LONGEST_RUN) if players else ():
            seen = [(isinstance(state, str) and state, actions) for state, actions in results]
            if seen[0] != seen[1]:
                return run, readings
    return None


def _diff(left, right, same=None):
    try:
        found = ruleproof.diff(left, right, events=3, time_limit=_SECONDS, same=same)
    except ruleproof.RuleproofError as problem:
        if problem.diagnostics[0].kind not in ("usage", "nothing-to-check"):
            raise
        reject()
    event(f"diff: {found.verdict}")
    SEARCHES["complete" if found.finished else "incomplete"] += 1
    return found


def an_edit_is_equivalent_only_if_nothing_tells(choices, note, timeline):
    rule = random_rule(choices, timeline)
    _equivalent_only_if_nothing_tells(rule, edited(choices, rule), note)


def a_moved_limit_is_not_hidden_by_a_bound(choices, note):
    _equivalent_only_if_nothing_tells(*with_far_limits(choices, timeline=choices.one_in(3)), note)


def _equivalent_only_if_nothing_tells(rule, copy, note):
    note(rule)
    note(copy)
    (_, left), (_, right) = loaded(rule), loaded(copy)
    found = _diff(left, right)
    if found.verdict == "equivalent":
        assert _telling_case(rule, left, right) is None, found.bounds
    _summary_holds(rule, left, right, found)


def _meets(case, condition):
    values = [case[name] for name in condition.weights]
    if condition.values is not None:
        return values[0] in condition.values
    if None in values or not any(condition.weights.values()):
        return None not in values
    total = sum(weight * case[name] for name, weight in condition.weights.items())
    return (condition.low is None or condition.low <= total) and (
        condition.high is None or total <= condition.high
    )


def _as_numbers(rule, case):
    """Each amount in its kind's base unit."""
    held, types = read_inputs(rule, case), {each.name: without_none(each.type) for each in rule.fields}
    return {
        name: Fraction(raw, types[name].scale)
        if raw is not None and isinstance(types[name], Numeric)
        else raw
        for name, raw in held.items()
    }


def _summary_holds(rule, left, right, found):
    """The rules differ in all of an exact situation and nowhere outside them all. Outputs move only as is said."""
    if typed_rule(left).inputs.keys() != typed_rule(right).inputs.keys() or found.not_compared:
        return
    is_complete = (
        found.finished
        and not found.bounds
        and all(d.situations and not d.lies_elsewhere for d in found.differences)
    )
    for readings in (
        every_reading(left, right) if found.directions or any(d.situations for d in found.differences) else ()
    ):
        own = choose_readings(typed_rule(left), readings), choose_readings(typed_rule(right), readings)
        differences = [
            each
            for each in found.differences
            if (getattr(each.left, "readings", own[0]), getattr(each.right, "readings", own[1])) == own
        ]
        every = [one for each in found.differences for one in each.situations]
        exact = [one for each in differences for one in each.situations if one.exact]
        for case in every_case(rule.inputs):
            a, b = outcome(left, case, readings), outcome(right, case, readings)
            if "bad input" in (a, b) or a == b == "refused":
                continue
            numbers = _as_numbers(typed_rule(left), case)
            assert a != b or not [one for one in exact if all(_meets(numbers, c) for c in one.conditions)], (
                case
            )
            if a != b and is_complete:
                assert any(all(_meets(numbers, c) for c in one.conditions) for one in every), case
            for each in found.directions if isinstance(a, dict) and isinstance(b, dict) else ():
                x, y = a[each.output], b[each.output]
                if None in (x, y):
                    assert x is y or each.partial, case
                elif not isinstance(x, str):
                    assert each.way in ("both", "higher" if y > x else "lower") or x == y, case


def names_can_be_paired(choices, note):
    """An edited copy under other names, once paired, is told apart just as the edited copy is."""
    rule = random_rule(choices, timeline=choices.one_in(3))
    copy = edited(choices, rule) if choices.one_in(2) else rule
    apart, pairs = under_other_names(copy)
    note(rule)
    note(apart)
    (_, left), (_, plain), (_, right) = loaded(rule), loaded(copy), loaded(apart)
    names = [PublicNames.of(typed_rule(each)).every_name for each in (left, right)]
    expected = _diff(left, plain)
    found = _diff(
        left, right, {old: new for old, new in pairs.items() if old in names[0] and new in names[1]}
    )
    assert "undecided" in (found.verdict, expected.verdict) or found.verdict == expected.verdict


def a_rewritten_copy_is_not_different(choices, note, timeline):
    rule = random_rule(choices, timeline)
    copy = rewritten(choices, rule)
    note(rule)
    note(copy)
    _, left = loaded(rule)
    with written(copy) as folder:
        right = rulebook_of(folder).version(NAME)
    if not timeline:  # the order of an action's fields is what unnamed arguments go by
        assert _telling_case(rule, left, right) is None
    found = _diff(left, right)
    assert not found.differences, found.differences[0]


def lint_finds_what_trying_finds(choices, note, timeline):
    rule = random_rule(choices, timeline)
    note(rule)
    book, version = loaded(rule)
    (linted,) = ruleproof.lint(book, NAME, time_limit=_SECONDS).versions
    event(f"lint: {'undecided' if linted.open else 'settled'}")
    SEARCHES["incomplete" if linted.open else "complete"] += 1
    halts = {
        _halt(each.result.undecided) for each in linted.findings if getattr(each.result, "undecided", None)
    }
    _an_answer_excuses_one_finding(rule, linted.findings)
    if linted.open:
        return
    unmet = {each.subject for each in linted.findings if "holds in no case" in each.message}
    wishes, met = [each for each in typed_rule(version).properties if each.kind == "sometimes"], set()
    for readings in every_reading(version):
        for case in every_case(rule.inputs):
            decision = attempt(ruleproof.evaluate, version, case, readings=readings)
            if decision != "refused" and decision.undecided:
                assert _halt(decision.undecided) in halts, (case, readings)
            elif decision != "refused":
                met |= {each.site.name for each in wishes if _holds(version, each, case, readings)}
        player = Player(version, readings) if timeline else None
        longest = (linted.bounds and linted.bounds.events) or _LONGEST_RUN
        for run, ((state, _),) in explore([player], rule.events, longest) if player else ():
            # Timers' firings count towards the bound, and several may come in one second.
            if state == "undecided" and (longest == _LONGEST_RUN or 2 * _seconds(run) + len(run) <= longest):
                assert _halt(player.halt) in halts, (run, readings)
    assert not met & unmet
    if not {"lots", "book", "who", "desk", "best"} & {*rule.inputs}:  # the others are tried in full
        assert {each.site.name for each in wishes} - met <= unmet


def _an_answer_excuses_one_finding(rule, findings):
    """Where several are of one kind and in one place, an acknowledgement is added that could mean any."""
    faults = [each for each in findings if each.kind not in ("property", "stale")]
    assert sum(each.acknowledged == "It is known." for each in faults) <= 1
    alike = Counter((each.kind, each.subject) for each in faults if each.owner in (None, "t"))
    for kind, subject in [each for each, count in alike.items() if count > 1][:1]:
        answer = {"finding": kind, "in": subject, "because": "One is known."}
        rule.files["amendment" if "amendment" in rule.files else "t"]["acknowledged"] = {"known": answer}
        again = ruleproof.lint(loaded(rule)[0], NAME, time_limit=_SECONDS).findings
        assert sum(each.acknowledged == "One is known." for each in again) <= 1


def _seconds(run):
    return run[-1]["at"]


def _halt(undecided):
    return undecided.kind, undecided.cite


def _holds(version, claim, case, readings):
    rule = typed_rule(version)
    interpreter = interpreter_for(rule, read_inputs(rule, case), choose_readings(rule, readings))
    return attempt(interpreter.evaluate, claim.value) is True


def coverage_sets_aside_only_what_changes_nothing(choices, note):
    rule = random_rule(choices)
    note(rule)
    _, version = loaded(rule)
    original, cases = typed_rule(version), list(every_case(rule.inputs))
    with written(rule) as folder:
        (covered,) = coverage(rulebook_of(folder), NAME, time_limit=2).versions

    def outcomes(each):
        decisions = [
            attempt(decide, each, read_inputs(each, case), choose_readings(each, readings))
            for readings in every_reading(version)
            for case in cases
        ]
        return [getattr(decision, "outputs", decision) for decision in decisions]

    harmless = [
        m for m, judged in zip(mutants(original), covered.mutations, strict=True) if judged.fate == "harmless"
    ]
    for mutant in choices.some_of(harmless, 4):
        assert outcomes(mutant.make()) == outcomes(original), mutant.change
