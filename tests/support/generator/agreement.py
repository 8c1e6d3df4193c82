"""Every command must give the outcome that `evaluate` or `run` gives."""

import csv
import datetime
import json
from decimal import Decimal
from unittest import mock

import ruleproof
from ruleproof.engine.decisions import read_inputs
from ruleproof.engine.readings import choose_readings
from ruleproof.language.ir.types import is_ratio
from ruleproof.language.values import lists
from ruleproof.language.values.display import Timestamp, format_value, to_user_value
from ruleproof.proof.scenarios import Scenarios
from ruleproof.proof.smt import symbolic_values
from ruleproof.proof.smt.solver import Solver
from ruleproof.rulebook.versions import typed_rule

from .brute_force import attempt, every_event, every_reading, outcome
from .inputs import every_case
from .loading import NAME, loaded, rulebook_of, written
from .rules import DAY, random_rule

_OPEN = 34_200  # 9:30, in seconds
_MIDNIGHT = datetime.date.fromisoformat(DAY).toordinal() * 86_400


def commands_agree_on_cases(choices, note):
    rule = random_rule(choices)
    note(rule)
    _, version = loaded(rule)
    readings = choices.one_of(every_reading(version))
    cases = [(case, outcome(version, case, readings)) for case in every_case(rule.inputs)]
    decide = ruleproof.decider(version, readings=readings)
    for case, expected in cases:
        assert expected != "bad input", case
        assert attempt(decide, case) == expected, case
    sample = choices.some_of(cases, 8)
    with _all_lists_long():
        for case, expected in sample:
            assert outcome(version, case, readings) == attempt(decide, case) == expected, case
    _solver_agrees(version, readings, sample)
    with written(rule) as folder:
        examples = [
            {"inputs": _written(case), "expect": _written(expected)}
            for case, expected in sample
            if expected != "refused"
        ]
        _examples_pass(folder, readings, examples)
        has_ratio = any(is_ratio(each.type) for each in typed_rule(version).outputs.values())
        if not {"lots", "book", "best"} & {*rule.inputs} and not has_ratio:
            _audit_agrees(folder, version, readings, cases)


def _all_lists_long():
    """Has even the shortest lists go through the indexes that long ones do."""
    return mock.patch.object(lists, "MAX_SHORT_LIST_ITEMS", 0)


def _written(value):
    """As a person would write it in an example or a log."""
    if isinstance(value, dict):
        return {name: _written(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_written(each) for each in value]
    return None if value is None else format_value(value)


def _solver_agrees(version, readings, cases):
    rule, s = typed_rule(version), Solver(60)
    scenario = Scenarios(s, [(rule, choose_readings(rule, readings))], 6).decision()
    step, result = scenario.steps[0], scenario.last[0]
    for case, expected in cases:
        raw = read_inputs(rule, case)
        pairs = zip(step.fields, step.values, strict=True)
        model = s.find(
            scenario.possible,
            *(symbolic_values.same(s, v, symbolic_values.constant(s, f.type, raw[f.name])) for f, v in pairs),
        )
        if not model[result.valid] or model[result.frame.undecided]:
            assert ("undecided" if model[result.valid] else "refused") == expected, case
        else:
            held = {
                n: symbolic_values.concrete(s, model, e.type, result.values[e])
                for n, e in rule.outputs.items()
            }
            assert {n: to_user_value(e.type, held[n]) for n, e in rule.outputs.items()} == expected, case


def _write_examples(folder, readings, examples):
    named = [{"name": f"Case {number}", "readings": readings, **each} for number, each in enumerate(examples)]
    file = {"format": 1, "rule": "t", "origin": "derived", "as_of": DAY, "examples": named}
    (folder / "examples.yaml").write_text(json.dumps(file, indent=1, ensure_ascii=False), encoding="utf-8")


def _examples_pass(folder, readings, examples):
    if examples:
        _write_examples(folder, readings, examples)
        checked = ruleproof.check(rulebook_of(folder), NAME)
        assert checked.passed == len(examples), [
            examples[n] for n, e in enumerate(checked.examples) if e.status != "passed"
        ]


def _write_log(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def _audit_agrees(folder, version, readings, cases):
    """Each case is logged with its own result, and again with another case's."""
    results = [expected for _, expected in cases if isinstance(expected, dict)]
    if not results:
        return
    rows, counts = [], dict.fromkeys(["conforming", "violations", "undecided", "unreadable"], 0)
    for number, (case, expected) in enumerate(cases):
        for observed in (
            expected if isinstance(expected, dict) else results[0],
            results[number % len(results)],
        ):
            cells = {
                name: "none" if value is None else format_value(value)
                for name, value in (case | observed).items()
            }
            rows.append({"time": f"{DAY} 10:00:00"} | dict.fromkeys(typed_rule(version).inputs, "") | cells)
            verdict = {"refused": "unreadable", "undecided": "undecided"}.get(str(expected), "violations")
            counts["conforming" if observed == expected else verdict] += 1
    found = ruleproof.audit(rulebook_of(folder), "t", _write_log(folder / "log.csv", rows), readings=readings)
    assert {name: getattr(found, name) for name in counts} == counts, found.causes


def commands_agree_on_runs(choices, note):
    rule = random_rule(choices, timeline=True)
    note(rule)
    _, version = loaded(rule)
    readings, letters = choices.one_of(every_reading(version)), every_event(rule.events)
    at, events, written_as = _OPEN, [], Decimal
    if typed_rule(version).timeline.needs_dates or choices.one_in(3):
        at, written_as = _MIDNIGHT + choices.one_of([_OPEN, 86_398]), Timestamp
    for _ in range(1 + choices.below(8)):
        at += choices.below(3)
        events.append(
            {
                "at": written_as(at),
                **choices.one_of([each for each in letters for _ in range(1 if len(each) > 1 else 4)]),
            }
        )
    events.append({"at": written_as(at + 3), "event": "wait"})
    note(events)
    runs = [
        attempt(ruleproof.run, version, events, readings=readings, explain=each) for each in (True, False)
    ]
    assert "bad input" not in runs
    if "refused" in runs:
        assert runs == ["refused", "refused"]
        return
    run, compiled = runs
    assert (run.actions, run.stopped_at) == (compiled.actions, compiled.stopped_at)
    with _all_lists_long():
        for explain in (True, False):
            indexed = ruleproof.run(version, events, readings=readings, explain=explain)
            assert (run.actions, run.stopped_at) == (indexed.actions, indexed.stopped_at)
    if run.undecided:
        events = _until_the_halt(version, events, readings, run)
    with written(rule) as folder:
        actions = [
            {"action": each.action, "at": str(each.at), **_written(each.fields)} for each in run.actions
        ]
        stated = [_written(each) for each in events]
        stated[-1] |= {"expect": "undecided"} if run.undecided else {}
        _examples_pass(folder, readings, [{"events": stated, "actions": actions}])
        _replay_agrees(folder, readings, events, run)


def _until_the_halt(version, events, readings, run):
    """The events up to the step that is undecided. An audit would carry on past it."""
    wait = {"at": run.stopped_at, "event": "wait"}
    earlier = [each for each in events if each["at"] < run.stopped_at]
    tries = [[*earlier, wait], *(events[: end + 1] for end in range(len(earlier), len(events)))]
    return next(each for each in tries if ruleproof.run(version, each, readings=readings).undecided)


def _replay_agrees(folder, readings, events, run):
    def row(at, **cells):
        moment = datetime.datetime.fromisoformat(DAY) + datetime.timedelta(seconds=float(at % _MIDNIGHT))
        return {"time": moment.isoformat(" ", "milliseconds")} | _written(cells)

    rows = [row(**each) for each in events]
    actions = [row(each.at, action=each.action, **each.fields) for each in run.actions]
    book, columns = (
        rulebook_of(folder),
        dict.fromkeys(["time", "event", "action", "size", "level", "good", "lapse"]),
    )

    def audited(logged):
        log = _write_log(
            folder / "log.csv", [columns | each for each in sorted(logged, key=lambda r: r["time"])]
        )
        return ruleproof.audit(book, "t", log, readings=readings)

    if actions:
        found = audited(rows + actions)
        assert (found.violations, found.unreadable, found.ok) == (0, 0, not run.undecided), found.causes
    if actions[1:]:
        assert not audited(rows + actions[:-1]).ok
