"""The formulas for Z3 against plain fractions, the engine, and the model of the collar."""

import random

import pytest
from support.collar_model import CollarModel, for_the_rule, random_events
from support.helpers import alone
from support.random_rules import RandomRule

from ruleproof.engine.decisions import read_inputs
from ruleproof.engine.events import read_events
from ruleproof.language.values.display import to_user_value
from ruleproof.proof.scenarios import Scenarios
from ruleproof.proof.smt import symbolic_values
from ruleproof.proof.smt.solver import Solver
from ruleproof.rulebook.versions import typed_rule


@pytest.mark.parametrize("batch", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_z3_gives_the_exact_answer(write, batch):
    decided_cases = 0
    for seed in range(1000 + batch * 40, 1040 + batch * 40):
        made, s = RandomRule(random.Random(seed)), Solver(60)
        rule = typed_rule(alone(write("t.yaml", made.text)))
        scenario = Scenarios(s, [(rule, {})], 3).decision()
        step, outcome = scenario.steps[0], scenario.last[0]
        for _ in range(5):
            exact, written = made.case()
            raw, expected = read_inputs(rule, written), made.expected(exact)
            pairs = zip(step.fields, step.values, strict=True)
            given = s.both(
                scenario.possible,
                *(
                    symbolic_values.same(s, v, symbolic_values.constant(s, f.type, raw[f.name]))
                    for f, v in pairs
                ),
            )
            wrong = s.negate(outcome.frame.undecided)
            if expected:
                decided_cases += 1
                model = s.find(given)
                held = {
                    n: symbolic_values.concrete(s, model, e.type, outcome.values[e])
                    for n, e in rule.outputs.items()
                }
                assert {n: to_user_value(e.type, held[n]) for n, e in rule.outputs.items()} == expected, (
                    made.text,
                    written,
                )
                right = (
                    symbolic_values.same(s, outcome.values[e], symbolic_values.constant(s, e.type, held[n]))
                    for n, e in rule.outputs.items()
                )
                wrong = s.negate(s.both(wrong, *right))
            assert s.find(given)
            assert not s.find(given, wrong), (made.text, written)
    assert decided_cases > 50


@pytest.mark.parametrize("amended", [False, True])
def test_symbolic_steps_agree_with_the_model(book, amended):
    """Each event is put in as unknowns, which then get its values."""
    rule = typed_rule(book.version("mkt-967NY-a@2014-12-" + ("17" if amended else "16")))
    timeline, s, compared = rule.timeline, Solver(600), 0
    scenarios = Scenarios(s, [(rule, {name: each.default for name, each in rule.readings.items()})], 4)
    steps = {each.steps[0].event: each.steps[0] for each in scenarios.from_any_state()}
    unknown_state = scenarios.any_state()[0]
    for seed in range(12):
        events = random_events(random.Random(seed), 6)
        state, said, stopped = dict(timeline.state), [], False
        for event in read_events(timeline, map(for_the_rule, events)):
            while not stopped:
                due = min(
                    (state[t.due] for t in timeline.timers if state[t.due] is not None), default=event.at + 1
                )
                ticking = due <= event.at
                if not ticking and event.name == "wait":
                    break
                step, at = (steps["wait"], due) if ticking else (steps[event.name], event.at)
                known = [(unknown_state[v], v.type, raw) for v, raw in state.items()]
                known += [
                    (v, f.type, raw)
                    for v, f, raw in zip(step.values, step.fields, event.values, strict=False)
                ]
                model = s.find(
                    s.equal(step.at, at),
                    *(symbolic_values.same(s, v, symbolic_values.constant(s, t, raw)) for v, t, raw in known),
                )
                outcome = step.outcomes[0]
                if not (stopped := model[outcome.frame.undecided]):
                    state = {v: symbolic_values.concrete(s, model, v.type, outcome.values[v]) for v in state}
                    for _, action, values in filter(lambda each: model[each[0]], outcome.actions):
                        fields = dict(
                            zip(action.names, symbolic_values.concrete(s, model, action, values), strict=True)
                        )
                        said.append((at // 10**6, action.name, fields.pop("side"), *fields.values()))
                if not ticking:
                    break
        assert (said, stopped) == CollarModel(amended).play(events), seed
        compared += len(said)
    assert compared > 30
