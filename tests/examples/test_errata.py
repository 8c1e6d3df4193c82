"""Errata on inputs and actions, and `expect` on state that an event left as it was."""

import pytest
from support.helpers import example, refused, rule

import ruleproof

BELLS = """\
format: 1
rule: t
cite: 1
title: A test
effective: 2020-01-01
inputs: {side: buy | sell}
timeline:
  state: {total: "quantity, initially 0", own: "quantity, initially 0, per side"}
  events: {order: {side: as input, size: quantity}, idle: {}}
  actions: {accept: {size: quantity}, reject: {size: quantity}}
clauses:
  - cite: 1(a)
    says: An order for up to 100 is accepted.
    on:
      order when size <= 100:
        - accept(size)
        - set total to total + size
        - set own to own + size
      order otherwise: [reject(size)]
      idle: nothing
"""


@pytest.fixture
def status(write, book):
    def of(examples, text=BELLS):
        write("r/t.yaml", text)
        (result,) = ruleproof.check(book, write("r/e.yaml", examples).parent).examples
        return result.status

    return of


def run(events, actions=None):
    listed = "".join(f"      - {{at: 0, {each}}}\n" for each in events)
    head = "format: 1\nrule: t\norigin: derived\nexamples:\n  - name: One\n    events:\n"
    return head + listed + (f"    actions: [{actions}]\n" if actions else "")


@pytest.mark.parametrize(
    ("stated", "correct", "expected"),
    [
        ("2", "1", "erratum"),
        ("1.005", "1", "erratum"),
        ("1.00", "1", "failed"),
        ("2", "3", "failed"),
        ("1", "2", "failed"),
    ],
)
def test_an_erratum_on_an_input(status, stated, correct, expected):
    assert (
        status(example(f"{{x: {{stated: {stated}, erratum: A slip., correct: {correct}}}}}"), rule())
        == expected
    )


def test_an_erratum_on_an_input_needs_its_correction(status):
    with refused("needs the correct value"):
        status(example("{x: {stated: 2, erratum: A slip.}}"), rule())


@pytest.mark.parametrize(("stated", "expected"), [(101, "erratum"), (99, "failed")])
def test_an_erratum_on_an_events_field(status, stated, expected):
    event = f"event: order, side: buy, size: {{stated: {stated}, erratum: A slip., correct: 100}}"
    assert status(run([event], "{action: accept}")) == expected


@pytest.mark.parametrize(
    ("actions", "expected"),
    [
        ("{action: {stated: reject, erratum: No., correct: accept}, size: 100}", "erratum"),
        ("{action: {stated: reject, erratum: No., correct: accept}, size: 99}", "failed"),
        ("{action: {stated: accept, erratum: No., correct: reject}}", "failed"),
        ("{action: {stated: none, erratum: No., correct: accept}}", "erratum"),
        ("{action: accept}, {action: {stated: reject, erratum: No.}}", "erratum"),
        ("{action: {stated: accept, erratum: No.}}", "failed"),
        ("{action: {stated: reject, erratum: No.}}", "failed"),
    ],
)
def test_an_erratum_on_an_action(status, actions, expected):
    assert status(run(["event: order, side: buy, size: 100"], actions)) == expected


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        ("event: idle, expect: {total: 5}", "passed"),
        ("event: idle, expect: {total: 0}", "failed"),
        ("event: order, side: buy, size: 200, expect: {own: 5}", "passed"),
        ("event: order, side: sell, size: 200, expect: {own: 0}", "passed"),
        ("event: order, side: sell, size: 200, expect: {own: 5}", "failed"),
        ("event: idle, expect: {own: 5}", "failed"),  # the sides differ, and the event names neither
    ],
)
def test_state_that_an_event_left_unchanged(status, event, expected):
    assert status(run(["event: order, side: buy, size: 5", event])) == expected
