"""A short seeded part of `make soak`, and a check that the random rules use the whole language."""

import json
from importlib.resources import files

import lark
import pytest
from hypothesis import Phase
from support.file_keys import keys_in
from support.generator.loading import loaded
from support.generator.proofs import SEARCHES
from support.generator.rules import random_rule
from support.generator.trials import TRIALS, run_trial

from ruleproof.language.ir import expressions
from ruleproof.language.ir.operations import Op
from ruleproof.language.ir.rule import expressions_of
from ruleproof.language.syntax import parser
from ruleproof.rulebook.versions import typed_rule

SLOW = ("coverage of a rule", "lint of a timeline")
KINDS = {"amends": "amendment", "confirmed": "based_rule", "rule": "rule", "calendar": "calendar"}


@pytest.mark.parametrize("name", TRIALS)
def test_random_rules_pass_the_trial(name):
    SEARCHES.clear()
    # A failure is not shrunk here. `make soak` does that.
    run_trial(TRIALS[name], rules=4 if name in SLOW else 10, from_seed=1, phases=[Phase.generate])

    # A trial accepts "undecided" for any one rule, so it would also pass if the solver always gave up.
    # The slow trials have too few rules to judge that by.
    if name not in SLOW:
        assert SEARCHES["incomplete"] <= SEARCHES["complete"]


@pytest.mark.slow
def test_every_production_key_and_operation_is_generated(monkeypatch):
    """Only rules that load are counted."""
    grammar = files("ruleproof.grammar")
    definitions = json.loads(grammar.joinpath("rule.schema.json").read_text(encoding="utf-8"))["definitions"]
    counting = lark.Lark(
        grammar.joinpath("rule.lark").read_text(encoding="utf-8"), parser="lalr", start=parser._STARTS
    )
    unseen = {(name, key) for name, each in definitions.items() for key in each.get("properties", ())}
    unseen |= {*Op, *counting.rules}
    unseen -= {(name, "draft") for name in definitions}  # a draft does not load
    # `when` with `otherwise` is parsed only to be refused in plain words, so no rule that loads has it.
    unseen -= {each for each in counting.rules if {"_WHEN", "OTHERWISE"} <= {s.name for s in each.expansion}}

    # The parser calls back once for each production that it reduces by.
    for production in counting.rules:
        counting.parser.parser.parser.callbacks[production] = lambda _, seen=production: unseen.discard(seen)
    parsed, parse = [], parser._parse
    monkeypatch.setattr(parser, "_parse", lambda *given: parsed.append(given) or parse(*given))

    def record(choices, note):
        rule = random_rule(choices, timeline=choices.one_in(2))
        parsed.clear()
        used = {each.op for each in expressions.walk(expressions_of(typed_rule(loaded(rule)[1])))}
        unseen.difference_update(used)
        for text, start in parsed:
            counting.parse(text, start)
        for file in rule.files.values():
            kind = next(kind for key, kind in KINDS.items() if key in file)
            unseen.difference_update(keys_in(file, definitions[kind], definitions, kind))

    for seed in range(40):
        if unseen:
            run_trial(record, rules=100, from_seed=seed)
    assert not unseen, "never generated:\n" + "\n".join(map(str, unseen))
