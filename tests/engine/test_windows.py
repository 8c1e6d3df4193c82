"""Timelines that span days, and moving windows, held against plain Python."""

import datetime
import random

import pytest
from support.helpers import alone, block, outputs, refused, rule

import ruleproof
from ruleproof.support import limits


def timeline(steps, state="{}", bell="nothing"):
    return (
        "format: 1\nrule: t\ncite: 1\ntitle: A test\neffective: 2020-01-01\n"
        "types: {print: {size: quantity, time: duration}}\n"
        f"timeline:\n  state: {state}\n  timers: {{bell: timer}}\n  events: {{trade: {{size: quantity}}}}\n"
        "  actions: {say: {n: quantity}, ring: {}}\n"
        f"clauses:\n  - cite: 1(a)\n    says: A test.\n    on:\n      bell: {bell}\n      trade:\n{block(steps, 8)}\n"
    )


def trades(*times):
    return [{"at": at, "event": "trade", "size": 1} for at in times]


def said(version, events, **options):
    return [each.fields["n"] for each in ruleproof.run(version, events, **options).actions]


WINDOW = """
- let sizes be (trade over the last 5 minutes).size
- say(sum(sizes) * 1000000 + count(sizes) * 1000 + max(sizes) * 10 + min(sizes))
"""
BY_HAND = """
- add print(size, clock) to recent
- remove each t in recent where clock - t.time >= 5 minutes
- say(sum(recent.size) * 1000000 + count(recent) * 1000 + max(recent.size) * 10 + min(recent.size))
"""


@pytest.mark.parametrize("steps", [WINDOW, BY_HAND], ids=["window", "by hand"])
def test_a_long_run_through_a_window_and_past_midnight(write, monkeypatch, steps):
    monkeypatch.setattr(limits, "EXPLAINED_STEPS", 200)
    version, chance = alone(write("t.yaml", timeline(steps, "{recent: list of print}"))), random.Random(1)
    at, events, expected = datetime.datetime(2024, 1, 11, 23), [], []
    for _ in range(2_500):
        at += datetime.timedelta(seconds=chance.choice([0, 1, 2, 5] * 100 + [280]))
        events.append({"at": at, "event": "trade", "size": chance.choice([4, 5] * 60 + [1, 9])})
        sizes = [each["size"] for each in events[-400:] if at - each["at"] < datetime.timedelta(minutes=5)]
        expected.append(sum(sizes) * 1_000_000 + len(sizes) * 1_000 + max(sizes) * 10 + min(sizes))
    assert said(version, events) == said(version, events, explain=False) == expected


# A Thursday, a Friday, a Saturday, and the Tuesday after a holiday.
DAYS = trades("2024-01-11 15:00", "2024-01-12 09:00", "2024-01-13 09:00", "2024-01-16 09:00")


@pytest.mark.parametrize(
    ("window", "expected"),
    [
        ("trade over the last 1 day", [1, 1, 1, 1]),
        ("trade over the last 24 hours", [1, 2, 1, 1]),
        ("trade over the last 5 days", [1, 2, 3, 3]),
        ("trade over the last 1 business day", [1, 1, 2, 1]),
        ("trade over the last 2 trading days", [1, 2, 3, 3]),
        ("trade over the last 2 days ending today - 1 day", [0, 1, 2, 0]),
        ("trade over the last 1 month ending 2024-02-11", [0, 1, 2, 3]),
        ("say over the last 2 days", [0, 1, 1, 0]),
    ],
)
def test_the_edges_of_a_window(write, window, expected):
    assert said(alone(write("t.yaml", timeline(f"- say(count({window}))"))), DAYS) == expected


def test_a_window_over_a_list_of_dates(write):
    define, types = (
        "y: sum((closes over the last 3 days ending day).size)",
        "types: {close: {on: date, size: quantity}}",
    )
    closes = [{"on": f"2024-01-{day}", "size": 2**n} for n, day in enumerate(range(10, 15))]
    path = write("t.yaml", rule(define, "closes: list of close\nday: date", more=types))
    assert outputs(path, closes=closes, day="2024-01-13") == {"y": 2 + 4 + 8}


UNTIL = timeline("- start bell until close_of(today + 1 trading day)", bell="[ring]")


def test_run_and_audit_end_a_timer_at_one_time_though_the_clocks_change(write, audit):
    events = [*trades("2024-03-08T15:00:00Z"), {"at": "2024-03-12 09:00", "event": "wait"}]
    run = ruleproof.run(alone(write("t.yaml", UNTIL)), events)
    assert [str(each.at) for each in (run.explanation[0], *run.actions)] == [
        "2024-03-08 10:00:00",
        "2024-03-11 16:00:00",
    ]
    for ring, ok in (("20:00", True), ("21:00", False)):
        log = "time,event,action,size\n2024-03-08T15:00:00Z,trade,,1\n"
        log += f"2024-03-11T{ring}:00Z,,ring,\n2024-03-12T15:00:00Z,trade,,1\n"
        assert audit(log, "t", rules=UNTIL).ok is ok


@pytest.mark.parametrize(
    ("times", "message"),
    [
        (["9:45"], "needs the date of each event"),
        (["2024-01-12"], "has no time of day"),
        (["2024-02-30 9:45"], "is not a date"),
        (["2024-01-12 9:45", "2024-01-11 9:46"], "earlier than the one before it, at 2024-01-12 09:45:00"),
    ],
)
def test_events_whose_times_will_not_do(write, times, message):
    with refused(message):
        ruleproof.run(alone(write("t.yaml", UNTIL)), trades(*times))


def test_dated_and_undated_events_do_not_mix(write):
    with refused("some events have a date"):
        ruleproof.run(alone(write("t.yaml", timeline("- ring"))), trades("9:45", "2024-01-12 9:46"))


def test_times_of_day_are_shown_as_they_were_given(write, cli):
    write(
        "t.yaml",
        timeline("- set since to clock\n- start bell for 1 minute", "{since: optional duration}", "[ring]"),
    )
    write("e.csv", "at,event,size\n9:45:00,trade,1\n10:00,wait,\n")
    text = cli("run", "t", "e.csv", "--rules", "t.yaml", "-v").out
    assert [each in text for each in ("At 9:45:00", "since becomes 9:45:00", "9:46:00  ring", "seconds")] == [
        True
    ] * 3 + [False]
    assert (
        cli("run", "t", "e.csv", "--rules", "t.yaml", "--format", "json").json["actions"][0]["at"] == "35160"
    )


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("- say(count(trade over the last 5 minutes))", "- say(count(trade over the last 10 minutes))"),
        (
            "- if count(trade over the last 1 minute) > 100: [ring]",
            "- if count(trade over the last 1 minute) > 50: [ring]",
        ),
        ("- start bell until close_of(today)", "- start bell until 16:00"),
        ("- say(count(trade over the last 2 days))", "- say(count(trade over the last 2 business days))"),
    ],
)
def test_diff_finds_a_change_in_a_window_or_a_day(write, left, right):
    versions = [
        alone(write(f"{n}/t.yaml", timeline(each, bell="[ring]"))) for n, each in enumerate((left, right))
    ]
    assert ruleproof.diff(*versions).verdict == "different"


@pytest.mark.parametrize(("length", "ring"), [("24 hours", "13:00"), ("1 day", "12:00")])
def test_run_and_audit_agree_on_a_timer_over_a_change_of_the_clocks(write, audit, length, ring):
    """The clocks went forward that night, so 24 hours ended at one o'clock."""
    text = timeline(f"- start bell for {length}", bell="[ring]")
    events = [*trades("2024-03-09 12:00"), {"at": "2024-03-11 00:00", "event": "wait"}]
    assert [str(a.at) for a in ruleproof.run(alone(write("t.yaml", text)), events).actions] == [
        f"2024-03-10 {ring}:00"
    ]
    log = f"time,event,action,size\n2024-03-09 12:00,trade,,1\n2024-03-10 {ring},,ring,\n2024-03-11 00:00,wait,,\n"
    assert audit(log, "t", rules=text).ok


def test_the_hour_that_the_clocks_repeat_is_undecided(audit):
    text = timeline("- if count(trade over the last 5 minutes) >= 2: [ring]")
    log = "time,event,action,size\n2024-11-03T05:50:00Z,trade,,1\n2024-11-03T06:40:00Z,trade,,1\n"
    found = audit(log + "2024-11-03T06:40:00Z,,ring,\n", "t", rules=text)
    assert found.violations == 0
    assert found.unreadable == 0
    assert found.undecided > 0


@pytest.mark.parametrize("before", ["- if count(trade over the last 1 day) >= 3: [ring]", "nothing"])
@pytest.mark.parametrize("rings", [True, False])
def test_a_new_versions_window_reaches_back_into_the_log(write, before, rings):
    write("r/t.yaml", timeline(before))
    step = "{'if count(trade over the last 5 days) >= 3': [ring]}"
    clause = f"{{cite: 1(a), says: Wider., on: {{bell: nothing, trade: [{step}]}}}}"
    write("r/u.yaml", f"format: 1\nrule: t\namends: 2020-01-01\neffective: 2024-03-05\nreplace: [{clause}]")
    rows = [f"2024-03-0{day} 12:00,trade,,1" for day in (1, 4, 5)] + ["2024-03-05 12:00,,ring,"] * rings
    rows += ["2024-03-05 13:00,trade,,1", "2024-03-05 13:00,,ring,"]
    found = ruleproof.audit(
        ruleproof.load("r"), "t", write("log.csv", "\n".join(["time,event,action,size", *rows, ""]))
    )
    assert (found.violations, found.ok) == (0 if rings else 1, rings)


def test_groups_of_one_day_cannot_serve_a_window_of_several(audit):
    text = rule(
        "y: count(closes over the last 3 days ending day) > 1",
        "closes: list of close\nday: date",
        more="types: {close: {on: date}}",
    )
    with refused("--by judges each day apart"):
        audit(
            "time,account,on,day,y\n2024-01-12 10:00,A,2024-01-12,2024-01-12,no\n",
            "t",
            rules=text,
            by=["account"],
        )


@pytest.mark.parametrize(
    "guard",
    [
        "count(distinct((trade over the last 30 days).size)) < 5",
        "count(distinct(date_of(t.at) for each t in trade over the last 30 days)) < 15",
        "count(ring over the last 30 days) < 15",
    ],
)
def test_lint_does_not_pass_a_gap_that_only_a_long_run_reaches(write, book, guard):
    text = timeline("- if count(ring over the last 1 day) is 0: [ring]").replace(
        "      trade:\n", f"      trade when {guard}:\n"
    )
    linted = ruleproof.lint(book, write("t.yaml", text), time_limit=10)

    # The gap is past the search's bounds. The reason must name this guard, as running out of time would not.
    assert linted.findings == []
    assert linted.undecided == 1
    (reason,) = linted.versions[0].open
    assert guard in reason


def test_each_of_a_clauses_handlers_is_a_cause_of_its_own(write):
    def version(name, small, large):
        text = timeline(small).replace(
            "      trade:\n", f"      trade when size > 9: {large}\n      trade otherwise:\n"
        )
        return alone(write(f"{name}/t.yaml", text))

    assert (
        len(
            ruleproof.diff(version("a", "- ring", "[say(1)]"), version("b", "nothing", "nothing")).differences
        )
        == 2
    )


def test_events_with_the_same_fields_have_windows_of_their_own(write):
    text = timeline("- say(count(trade over the last 1 hour) * 10 + count(quote over the last 1 hour))")
    text = text.replace("events: {", "events: {quote: {size: quantity}, ") + "      quote: nothing\n"
    events = [{"at": 0, "event": name, "size": 1} for name in ("quote", "quote", "trade")]
    assert said(alone(write("t.yaml", text)), events) == [12]
