"""The prices that a report charts for a run."""

import pytest
from support.helpers import alone

from ruleproof.engine.events import read_events
from ruleproof.engine.price_series import price_series_of
from ruleproof.engine.timelines import Machine, play
from ruleproof.rulebook.versions import typed_rule

RULE = """\
format: 1
rule: t
cite: 1
title: A test
effective: 2020-01-01
timeline:
  state: {since: optional duration}
  events: {trade: {}}
  actions: {report: {}}
  chart: {band: if clock < 12 hours then $1 else $2}
clauses:
  - cite: 1(a)
    says: A test.
    on:
      trade:
        - set since to clock
        - report
"""


@pytest.mark.parametrize("date", ["", "2024-01-12 "], ids=["without dates", "with dates"])
def test_a_charted_price_reads_clock_as_the_time_since_midnight(write, date):
    rule = typed_rule(alone(write("t.yaml", RULE)))
    events = [{"at": f"{date}09:30", "event": "trade"}, {"at": f"{date}15:00", "event": "trade"}]
    machine = Machine(rule, {})
    play(machine, read_events(rule.timeline, events))

    line = price_series_of(machine).lines["band"]

    assert [change.price for change in line] == [1, 2]
