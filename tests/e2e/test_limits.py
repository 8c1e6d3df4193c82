"""The stated limits: past each, a refusal that names it."""

import re

import pytest
from support.helpers import BOOK, BUY, ROOT, outputs, refused, rule

import ruleproof
from ruleproof.support import limits


def chain(step, count, first="d0: x"):
    return "\n".join([f"y: d{count}", first, *(step.format(i=i + 1, j=i) for i in range(count))])


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12)
)
FORKS = chain("d{i}(a): d{j}(a + $1) + d{j}(a + $2)", 40, "d0(a): a").replace("y: d40", "y: d40(x)")

LOTS = "types: {lot: {n: quantity}}"
NESTED = "sum(sum(sum(sum(sum(a.n + b.n + c.n + d.n + e.n" + "".join(
    f" for each {name} in x)" for name in "abcde"
)
READINGS = "readings:" + "".join(
    f"\n  r{i}: {{question: Which one, default: a, alternatives: {{a: One., b: Other.}}}}" for i in range(11)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("#" * (limits.FILE_BYTES + 1), "larger than 5,000,000 bytes"),
        ("a: " + "[" * 100_000, "more than 50 levels"),
        (BOMB, "aliases repeat more than 100,000"),
        ("a: &a [*a]", "no complete value before it"),
        ("a: !!python/object/apply:print [1]", "does not read YAML tags"),
        (rule("y: " + "(" * 2000 + "x" + ")" * 2000), "more than 100 levels"),
        (rule("y: x" + " + x" * 5000), "longer than 10,000 characters"),
        (rule("y: " + "9" * 5000), "more than 30 digits"),
        (rule(chain("d{i}: d{j} + $1", 2000)), "more than 400 levels"),
        (rule(FORKS), "more than 100,000 operations"),
        (rule(chain("d{i}: d{j} * d{j}", 40), "x: number"), "more than 300 digits"),
        (rule(f"y: {NESTED}", "x: list of lot", more=LOTS), "`each` is nested more than 4 levels"),
        (rule(more=READINGS), "combine in more than 1,024 ways"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_a_file_past_a_limit(write, text, message):
    with refused(message):
        ruleproof.load(write("t.yaml", text))


def test_shared_definitions_are_worked_out_once(write):
    path = write("t.yaml", rule(chain("d{i}: if d{j} > $0 then d{j} + d{j} else d{j}", 60)))
    assert (
        outputs(path, x=1) == ruleproof.decider(ruleproof.load(path).version("t"))({"x": 1}) == {"y": 2**60}
    )


def test_a_number_that_grows_without_end(write):
    version = ruleproof.load(
        write("t.yaml", rule(chain("d{i}: round d{j} * d{j} down to 1", 40), "x: number in steps of 1"))
    ).version("t")
    for decide in (ruleproof.decider(version), lambda inputs: ruleproof.evaluate(version, inputs)):
        with refused("more than 300 digits"):
            decide({"x": 2})


def test_a_list_past_its_limit(write, monkeypatch):
    monkeypatch.setattr(limits, "LIST_ITEMS", 1_000)
    path = write("t.yaml", rule("y: sum(p.n for each p in x)", "x: list of lot", more=LOTS))
    with refused("a list has more than 1,000 items"):
        outputs(path, x=[{"n": 1}] * 1_001)


def test_an_event_file_past_its_limit(book, write, monkeypatch):
    monkeypatch.setattr(limits, "DATA_FILE_BYTES", 1_000)
    with refused("larger than 1,000 bytes"):
        ruleproof.run(book.version("mkt-967NY-a"), write("e.yaml", "#" * 1_001))


def test_a_ratio_that_grows_without_end(write):
    path = write("t.yaml", rule(chain("d{i}: 1 / (d{j} + 1 / d{j})", 40), "x: number in steps of 1"))
    with refused("an exact ratio needs more than 20,000 digits"):
        outputs(path, x=3)


def test_timers_that_never_stop(book):
    events = [BOOK, BUY, BOOK | {"offers": []}, {"at": "1e9", "event": "wait"}]
    with refused("event 4`: timers fire more than 30,000 times"):
        ruleproof.run(book.version("mkt-967NY-a"), events, explain=False)


def test_a_long_run_is_explained_in_part(book, monkeypatch):
    """The order steps up once a second. Its cancel is the only step that assumes `cancels`."""
    monkeypatch.setattr(limits, "EXPLAINED_STEPS", 3)
    events = [BOOK, BUY, BOOK | {"offers": []}, {"at": "5", "event": "cancel", "id": "A"}, BOOK | {"at": "6"}]
    run = ruleproof.run(book.version("mkt-967NY-a"), events)
    assert ([each.event for each in run.explanation], run.unexplained) == (
        ["book", "order", "book", "book"],
        6,
    )
    assert (len(run.actions), "cancels" in [each.name for each in run.assumptions]) == (7, True)


def test_rule_text_is_never_run_as_python(write, tmp_path):
    code = "__import__('os').mkdir('ran')"
    path = write("t.yaml", rule(f'y: __import__ is "{code}"', "__import__: text"))
    assert ruleproof.decider(ruleproof.load(path).version("t"))({"__import__": code}) == {"y": True}
    assert not (tmp_path / "ran").exists()


def test_the_docs_state_every_limit():
    stated = re.findall(
        r"\| ([0-9,]+) \|$", (ROOT / "docs" / "reference" / "limits.md").read_text(encoding="utf-8"), re.M
    )
    assert stated == [f"{value:,}" for name, value in vars(limits).items() if name.isupper()]
