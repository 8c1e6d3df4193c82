"""Rules on which a command could give a wrong verdict. Each result here is reasoned from the rule's own words."""

import os
import shutil
import subprocess
import sys

import pytest
from support.helpers import ROOT, alone, example, rule

import ruleproof

FILES = ROOT / "tests" / "e2e" / "verdicts"
DIFF = "diff a b --rules rules"


@pytest.mark.parametrize(
    ("folder", "command", "code", "shown"),
    [
        ("audit-observed-other-choice", "audit a log.csv --rules rules", 1, "and is reject"),
        ("audit-observed-other-choice", "check ex --rules rules", 1, "stated reject"),
        ("audit-optional-text-none", "audit a log.csv --rules rules", 0, "3 rows conform"),
        ("audit-zone-amended", "audit a log.csv --rules rules", 0, "2 rows conform"),
        ("check-figure-of-other-side", "check rules", 1, "FAIL"),
        ("clock-differs-in-audit", "audit a log.csv --rules rules", 0, "2 rows conform"),
        ("clock-differs-in-audit", "audit a@2015-01-05 bare.csv --rules rules", 0, "2 rows conform"),
        ("diff-dates-outside-window", DIFF, 1, "Difference 1: due"),
        ("diff-default-on-one-side", DIFF, 3, "only one rule has a default"),
        ("diff-reading-order", DIFF, 1, "edge = excluded"),
        ("diff-same-item-name", DIFF, 1, "Different in 1 way"),
        ("diff-threshold-past-list-bound", "diff pro390@2020-06-01 pro390 --rules .", 1, " times "),
        ("diff-timers-same-instant", DIFF, 1, "fee $2.00"),
        ("last-day-overlap", "lint rules", 0, "last day overlaps the next"),
        ("lint-ack-hides-second-gap", "lint rules", 1, "FINDING  gap in rate, for n of exactly 500"),
        ("lint-gap-in-requires", "lint rules", 1, "FINDING  gap"),
        ("lint-initial-state", "lint rules", 1, "does not hold in the initial state"),
        ("lint-property-no-outputs", "lint rules", 1, "FINDING  property"),
        (
            "redline-unamended-clause",
            "diff cboe-drill@2020-01-02 cboe-drill --rules . --events 2",
            1,
            "Different",
        ),
        ("uses-reading-default", "eval b x=10 --rules rules", 0, "big yes"),
        ("uses-reading-default", "eval b x=10 --rules rules --reading a.edge=excluded", 0, "big no"),
    ],
)
def test_the_verdict(cli, monkeypatch, folder, command, code, shown):
    monkeypatch.chdir(FILES / folder)
    result = cli(*command.split())
    assert result.code == code, result
    assert " ".join(shown.split()) in " ".join((result.out + result.err).split())
    assert "(B): changed in logic" not in result.out


def test_a_clause_that_was_not_amended_is_unchanged_in_the_redline(cli):
    rules = FILES / "redline-unamended-clause"
    result = cli(
        "diff", "cboe-drill@2020-01-02", "cboe-drill", "--rules", rules, "--events", 2, "--format", "json"
    )

    changes = []
    for entry in result.json["redline"]:
        if entry["left"] and entry["left"]["cite"].endswith("(B)"):
            changes.append(entry["change"])
    assert changes == ["unchanged"]


def test_a_damaged_cache_costs_only_time(tmp_path):
    command = [
        sys.executable,
        "-m",
        "ruleproof",
        "eval",
        "dv",
        "a=7",
        "b=-2",
        "--rules",
        FILES / "damaged-cache",
    ]
    options = {"env": os.environ | {"XDG_CACHE_HOME": str(tmp_path)}, "capture_output": True, "check": True}
    before = subprocess.run(command, **options).stdout
    saved = [path for path in tmp_path.rglob("*") if path.is_file() and b"ordering" in path.read_bytes()]
    for path in saved:
        path.write_bytes(path.read_bytes().replace(b"ordering", b"ortering"))
    assert saved
    assert subprocess.run(command, **options).stdout == before


THROTTLE = """
format: 1
rule: t
cite: 1
title: One order a minute, until 4 p.m.
effective: 2020-01-01
timeline:
  state: {last: optional duration}
  events: {order: {id: text}}
  actions: {accept: {id: text}, reject: {id: text}}
clauses:
  - cite: 1(a)
    says: An order is refused within a minute of the last, and from 4 to 5 p.m.
    on:
      order:
        - if 16 hours <= clock < 17 hours or (last is not none and clock - last < 1 minute):
            - reject(id)
          otherwise:
            - accept(id)
        - set last to clock
"""


@pytest.mark.parametrize(
    ("times", "right"),
    [
        (["2021-03-01 23:59:50", "2021-03-02 00:00:10"], "reject"),  # 20 seconds, over midnight
        (["2021-03-01 10:00:00", "2021-03-02 10:00:10"], "accept"),  # a day and 10 seconds
        (["2021-03-13 10:00:00", "2021-03-14 16:30:00"], "reject"),  # the clocks went forward that morning
        (["2021-03-13 10:00:00", "2021-03-14 15:30:00"], "accept"),
        (["2021-03-01 10:00:00", "2021-03-01T21:30:00Z"], "reject"),  # 4:30 p.m. in New York
    ],
)
def test_the_clock_in_a_log_of_several_days(audit, times, right):
    for action in ("accept", "reject"):
        log = f"time,event,action,id\n{times[0]},order,,A\n{times[0]},,accept,A\n"
        log += f"{times[1]},order,,B\n{times[1]},,{action},B\n"
        result = audit(log, "t", rules=THROTTLE)
        assert result.violations == (0 if action == right else 1)
        assert result.conforming == 4 - result.violations


@pytest.mark.parametrize("written", ["caf\u00e9 - x", "cafe\u0301 - x", "caf\u00e9\u00a0\u2013 x"])
def test_one_text_in_every_command(write, audit, written):
    text = rule('y: x is "cafe\u0301 - x"', "x: text")
    version = alone(write("t.yaml", text))
    assert ruleproof.evaluate(version, {"x": written}).outputs == {"y": True}
    assert ruleproof.decider(version)({"x": written}) == {"y": True}
    assert audit(f"time,x,y\n2021-03-01 10:00,{written},yes\n", "t", rules=text).conforming == 1


def test_a_list_that_starts_with_none_is_not_empty(write):
    define = "y: distinct(each_lot.price for each each_lot in x) is empty"
    text = rule(define, "x: list of lot", more="types: {lot: {price: optional price}}")
    assert ruleproof.evaluate(alone(write("t.yaml", text)), {"x": [{"price": None}]}).outputs == {"y": False}


def test_business_days_from_a_date_in_the_rule(audit):
    """Friday 17 January 2020 comes before a holiday, so the next business day is Tuesday."""
    text = rule("y: x < 2020-01-17 + 1 business day", "x: date")
    rows = "".join(f"2021-03-01 10:00,2020-01-{day},{'yes' if day < 21 else 'no'}\n" for day in range(18, 24))
    assert audit(f"time,x,y\n{rows}", "t", rules=text).conforming == 6


def test_an_example_passes_no_output_of_an_undecided_case(write, book):
    write("rules/t.yaml", rule("y: x\nz:\n  x > $5: 1", outputs="[y, z]"))
    folder = write("rules/examples.yaml", example()).parent
    assert [each.status for each in ruleproof.check(book, folder).examples] == ["undecided"]


@pytest.mark.parametrize(
    ("right", "verdict"), [("bid = x, ask = $1", "equivalent"), ("bid = $1, ask = x", "different")]
)
def test_records_are_compared_by_field_name(write, right, verdict):
    a = rule("y: pair(bid = x, ask = $1)", more="types: {pair: {bid: price, ask: price}}")
    b = rule(f"y: pair({right})", more="types: {pair: {ask: price, bid: price}}")
    assert ruleproof.diff(alone(write("a.yaml", a)), alone(write("b.yaml", b))).verdict == verdict


def test_coverage_does_not_set_aside_a_limit_on_a_long_list(cli, tmp_path):
    folder = shutil.copytree(FILES / "diff-threshold-past-list-bound", tmp_path / "rule")
    result = cli("coverage", folder, "--format", "json").json
    fates = {m["status"] for v in result["versions"] for m in v["mutants"] if m["kind"] != "clause"}
    assert "missed" in fates
    assert "harmless" not in fates


TWO_GAPS = "y:\n  x < 100: 1\n  100 < x < 500: 2\n  x > 500: 3"


@pytest.mark.parametrize(
    ("ranges", "unanswered"),
    [
        (["100"], ["gap"]),
        (["100", "500"], []),
        (["100 to 500"], ["gap", "gap", "stale"]),
        ([None], ["gap", "gap", "stale"]),
        (["100", None], []),
    ],
)
def test_an_acknowledgement_excuses_one_finding(write, book, ranges, unanswered):
    answers = "".join(
        f"\n  a{n}: {{finding: gap, in: y, because: Known.{f', range: {each}' if each else ''}}}"
        for n, each in enumerate(ranges)
    )
    result = ruleproof.lint(
        book, write("t.yaml", rule(TWO_GAPS, "x: quantity", more=f"acknowledged:{answers}"))
    )
    assert [each.kind for each in result.findings if not each.acknowledged] == unanswered


def test_the_end_of_the_calendar_is_a_stated_range_and_no_finding(cli, write):
    result = cli("lint", write("t.yaml", rule("y: x + 1 business day", "x: date")), "--format", "json")
    assert result.code == 0
    assert "business days are known only from 1990 to 2059" in result.json["versions"][0]["ranges"]


def timeline(state, handler, more=""):
    return (
        "format: 1\nrule: t\ncite: 1\ntitle: A test\neffective: 2020-01-01\ntypes: {lot: {id: text}}\n"
        f"timeline:\n  state: {{{state}}}\n  events: {{order: {{id: text}}}}\n  actions: {{reject: {{}}}}\n"
        f"clauses:\n  - cite: 1(a)\n    says: A test.\n    on:\n      {handler}\n{more}"
    )


LOTS = {
    "inputs": "x: list of lot\nmaker: yes/no",
    "more": "types: {lot: {id: text, size: 'quantity, above 0, at most 100'}}",
}
ACCOUNTS = "count(distinct(each_lot.id for each each_lot in x))"
NEW_ID = "if not any(each_lot.id is id for each each_lot in live)"
OPEN_ORDERS = f"order: [{{'{NEW_ID}': [{{if count(live) < LIMIT: add lot(id) to live, otherwise: reject}}]}}]"


@pytest.mark.parametrize(
    ("text", "limits", "verdict"),
    [
        (timeline("live: list of lot", OPEN_ORDERS), (5, 6), "different"),
        (timeline("live: list of lot", OPEN_ORDERS), (50, 60), "undecided"),
        (rule("y: sum(part.size for each part in fill(LIMIT, x))", **LOTS), (1000, 1200), "undecided"),
        (rule(f"cap: if maker then LIMIT else 2\ny: {ACCOUNTS} > cap", **LOTS), (10, 12), "different"),
        (rule(f"y: $5 * (round {ACCOUNTS} / LIMIT up to 1)", **LOTS), (10, 20), "different"),
        (
            timeline(
                "n: 'quantity, initially 0'",
                "order: [set n to n + 1, if (round n / LIMIT up to 1) > 1: reject]",
            ),
            (25000, 50000),
            "undecided",
        ),
        (
            timeline(
                "left: 'quantity, initially LIMIT'", "order: [set left to left - 1, if left < 0: reject]"
            ),
            (20000, 25000),
            "undecided",
        ),
    ],
    ids=[
        "open orders",
        "many open orders",
        "a fill",
        "a higher tier",
        "a block",
        "a large block",
        "a countdown",
    ],
)
def test_a_changed_limit_beyond_the_bounds_is_not_equivalent(write, text, limits, verdict):
    left, right = (alone(write(f"{n}.yaml", text.replace("LIMIT", str(n)))) for n in limits)
    result = ruleproof.diff(left, right, events=6)
    assert result.verdict == verdict
    assert result.finished, "the search ran out of time"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (
            timeline(
                "live: list of lot", f"order when count(live) < 5: [{{'{NEW_ID}': add lot(id) to live}}]"
            ),
            "gap",
        ),
        (rule(f"cap: if maker then 10 else 2\ny:\n  {ACCOUNTS} <= cap: 1\n  not maker: 1", **LOTS), "gap"),
        (rule(f"y: round $100 / (10 - {ACCOUNTS}) down to $0.01", **LOTS), "division_by_zero"),
        (
            timeline(
                "level: 'l0 | l1 | l2 | l3 | l4 | l5 | l6 | l7 | l8 | l9, initially l0'",
                "\n      ".join(f"order when level is l{n}: set level to l{n + 1}" for n in range(9)),
            ),
            "gap",
        ),
    ],
    ids=["open orders", "a higher tier", "a divisor", "a ladder"],
)
def test_lint_does_not_pass_a_fault_beyond_the_bounds(write, book, text, fault):
    result = ruleproof.lint(book, write("t.yaml", text))
    assert [finding.kind for finding in result.findings if finding.kind != "unused"] == [fault]


def test_each_choice_that_no_row_has_is_a_gap(write, book):
    result = ruleproof.lint(book, write("t.yaml", rule("y:\n  x is firm: 1", "x: firm | broker | customer")))
    assert sorted(each.inputs["x"] for each in result.findings) == ["broker", "customer"]


def test_a_time_before_midnight_is_shown_with_its_sign(write):
    version = alone(write("t.yaml", rule("y: x - 30 minutes", "x: time of day")))
    assert ruleproof.evaluate(version, {"x": "0:10"}).outputs == {"y": "-00:20:00"}


def test_a_harmless_change_to_a_count_of_different_texts_is_equivalent(write):
    left, right = (
        alone(write(f"{n}.yaml", rule(f"y: {ACCOUNTS} {test}", **LOTS)))
        for n, test in enumerate(["> 10", ">= 11"])
    )
    assert ruleproof.diff(left, right).verdict == "equivalent"


def test_an_acknowledgement_does_not_excuse_the_same_gap_in_another_table(write, book):
    tiers = "    x < 100: 1\n    x > 100: 2"
    answer = "acknowledged: {a: {finding: gap, in: y, range: 100, because: Known.}}"
    text = rule(f"y:\n  maker:\n{tiers}\n  not maker:\n{tiers}", "x: quantity\nmaker: yes/no", more=answer)
    assert ruleproof.lint(book, write("t.yaml", text)).failed == 1


def test_a_log_may_state_a_time_past_midnight(audit):
    log = "time,x,y\n2021-03-01 10:00,23:45,24:15:00\n2021-03-01 10:00,23:45,00:15:00\n"
    found = audit(log, "t", rules=rule("y: x + 30 minutes", "x: time of day"))
    assert (found.conforming, found.violations) == (1, 1)


def test_a_cap_that_holds_by_construction_is_settled(write, book):
    more = LOTS["more"] + "\nproperties: {capped: {says: It is capped., always: y <= $1000}}"
    text = rule(f"y: min($1000, $25 * {ACCOUNTS})", "x: list of lot", more=more)
    assert ruleproof.lint(book, write("t.yaml", text)).ok


def timeline(state, on, id="t", more=""):
    return (
        f"format: 1\nrule: {id}\ncite: 1\ntitle: A test\neffective: 2020-01-01\n{more}\n"
        f"timeline: {{state: {state}, timers: {{bell: timer}}, "
        "events: {mark: {}, ask: {}}, actions: {ring: {}}}\n"
        f"clauses: [{{cite: 1(a), says: A test., on: {{bell: [ring], {on}}}}}]\n"
    )


def test_a_stored_clock_is_the_time_of_day_that_it_was(audit):
    text = timeline(
        "{since: optional duration}", "mark: [set since to clock], ask: [if since > 10 hours: [ring]]"
    )
    log = "time,event,action\n2020-03-02 10:05,mark,\n2020-03-03 09:00,ask,\n2020-03-03 09:00,,ring\n"
    assert audit(log, "t", rules=text).conforming == 3


def test_a_timer_may_run_until_a_time_of_day(audit):
    text = timeline("{}", "mark: [start bell for 16 hours - clock], ask: nothing")
    log = "time,event,action\n2020-03-02 10:05,mark,\n2020-03-02 16:00,,ring\n2020-03-02 16:01,ask,\n"
    assert audit(log, "t", rules=text).conforming == 3


def test_state_outlasts_an_amendment_that_does_not_touch_it(audit, write):
    text = timeline("{n: 'quantity, initially 0'}", "mark: [set n to n + 1], ask: [if n > 1: [ring]]")
    write("rules/t.yaml", text)
    write(
        "rules/later.yaml", "{format: 1, rule: t, amends: 2020-01-01, effective: 2020-06-01, title: Renamed}"
    )
    log = "time,event,action\n2020-05-29 10:00,mark,\n2020-06-01 10:00,mark,\n"
    log += "2020-06-01 11:00,ask,\n2020-06-01 11:00,,ring\n"
    assert ruleproof.audit(ruleproof.load("rules"), "t", write("log.csv", log)).conforming == 4


HOLDINGS = {"inputs": "x: list of lot", "more": "types: {lot: {n: quantity}}"}


def test_texts_that_are_equal_are_of_one_group(audit):
    text = rule("y: sum(i.n for each i in x) > 100", **HOLDINGS)
    log = "time,account,n,y\n2020-03-03,O'Neil,60,no\n2020-03-03,O\u2019Neil,60,no\n"
    assert audit(log, "t", rules=text, by=["account"]).violations == 2


@pytest.mark.parametrize(("cell", "violations"), [("none", 2), ("", 0)])
def test_none_in_one_row_of_a_group_is_a_statement_and_a_blank_is_not(audit, cell, violations):
    text = rule("y: max(i.n for each i in x)", **HOLDINGS)
    log = f"time,account,n,y\n2020-03-03,A,60,{cell}\n2020-03-03,A,70,70\n"
    result = audit(log, "t", rules=text, by=["account"])
    assert result.violations == violations
    assert result.conforming == 2 - violations


def edge(default):
    return (
        f"readings: {{edge: {{question: Which, alternatives: {{wide: A, narrow: B}}, default: {default}}}}}"
    )


def test_a_reading_also_answers_a_used_rules_question_in_diff_and_in_an_example(write):
    write("rules/u.yaml", rule("y: if edge is wide then 1 else 2", id="u", more=edge("wide")))
    write("rules/t.yaml", rule("y: u.y", more=edge("narrow") + "\nuses: {u: u}"))
    write("rules/flat.yaml", rule("y: 1", id="flat", more=edge("narrow")))
    write("rules/e.yaml", example(expect="{y: 2}", more="readings: {edge: narrow}"))
    book = ruleproof.load("rules")
    assert ruleproof.diff(book.version("t"), book.version("flat")).verdict == "different"
    assert ruleproof.check(book, "t").ok


def test_an_example_may_state_a_computed_record_outside_its_bounds(write, book):
    write("rules/t.yaml", rule("y: lot(n = 0)", more="types: {lot: {n: 'quantity, above 0'}}"))
    write("rules/e.yaml", example(expect="{y: {n: 0}}"))
    assert ruleproof.check(book, "rules").ok


def test_an_erratum_does_not_rule_out_the_reading_under_which_the_filing_is_right(write, book):
    write("rules/t.yaml", rule("y: if edge is wide then 1 else 2", more=edge("wide")))
    text = example(expect="{y: {stated: 2, erratum: A slip.}}", more="source: {release: 34-1, place: page 1}")
    write("rules/e.yaml", text.replace("derived", "filed"))
    assert ruleproof.check(book, "rules").readings[0].settled is None


DAYS = {
    "inputs": "x: list of trade\nm: month",
    "more": "types: {trade: {day: date, size: 'quantity, above 0'}}",
}
TOTALS = "days: (g.day, total = sum(g.items.size)) for each g in x grouped by day\n"


@pytest.mark.parametrize(
    ("define", "left", "right", "verdict"),
    [
        ("y: round count(days) * {} down to $1", "$0.10", "$0.20", "different"),  # five days give $0 and $1
        pytest.param(  # twelve give 1 and 0
            "y: round count(days) / business_days_in(m) {} to 1",
            "half up",
            "down",
            "undecided",
            marks=pytest.mark.slow,
        ),
        (  # with six days of 10, every day passes
            "y: sum({} for each d in days where d.total * 5 < sum(x.size) and d.total is max(days.total))",
            "d.total",
            "1",
            "undecided",
        ),
    ],
)
def test_a_change_that_needs_many_dates_is_not_equivalent(write, define, left, right, verdict):
    """Every pair differs. Where the search's bounds hide the case, the verdict must be undecided for that reason."""
    versions = [
        alone(write(f"{at}/t.yaml", rule(TOTALS + define.format(each), **DAYS)))
        for at, each in enumerate((left, right))
    ]
    result = ruleproof.diff(*versions)
    assert result.verdict == verdict
    assert result.finished, "the search ran out of time"
    assert bool(result.untried) == (verdict == "undecided")


def test_lint_does_not_pass_a_gap_behind_a_rounded_share_of_a_count(write, cli):
    write("t.yaml", rule(TOTALS + "points: round count(days) * 20% down to 1\ny:\n  points is 0: $0", **DAYS))
    result = cli("lint", "t.yaml", "--format", "json")
    assert result.code == 1

    # 20% of five days is the first whole point, and the table has no row for it.
    (gap,) = [finding for finding in result.json["findings"] if finding["kind"] == "gap"]
    assert len({trade["day"] for trade in gap["inputs"]["x"]}) >= 5


NOTICE = "mark: [{if count(ring over the last 5 days) is 0: [ring]}], ask: nothing"
TALLY = "mark: [set n to n + 1, {if n is 2: [ring]}], ask: [set n to 0]"


@pytest.mark.parametrize(
    ("on", "rows", "violations"),
    [
        # The notice of the 1st is owed, so none is on the 4th. By the 9th the window is known to be empty.
        (NOTICE, "1,mark,,oops 1,,ring, 4,mark,,1 5,ask,,", 0),
        (NOTICE, "1,mark,,oops 1,,ring, 9,mark,,1 10,ask,,", 1),
        # One notice is missed. The next is then right by those that were sent.
        (NOTICE, "1,mark,,1 2,mark,,1 2,,ring, 3,ask,,", 1),
        # The unreadable mark is the first of two. After a reset the count is known again.
        (TALLY, "1,mark,,oops 2,mark,,1 2,,ring, 3,mark,,1 4,ask,,", 0),
        (TALLY, "1,mark,,oops 1,,ring, 2,ask,, 3,mark,,1 4,mark,,1 5,ask,,", 1),
    ],
)
def test_a_row_that_is_lost_leaves_a_window_or_a_tally_unknown(audit, on, rows, violations):
    text = timeline("{n: 'quantity, initially 0'}", on).replace("mark: {}", "mark: {size: quantity}")
    lines = (each.split(",", 1) for each in rows.split())
    log = "time,event,action,size\n" + "".join(f"2020-03-{day:0>2} 10:00,{rest}\n" for day, rest in lines)
    result = audit(log, "t", rules=text)
    assert result.violations == violations
    assert result.unreadable == rows.count("oops")
    assert result.conforming > 0


@pytest.mark.parametrize(
    "mark",
    [
        "[set n to n + size, {if n >= 100: [set blocked to yes]}]",  # 50 and 60 would block
        "[{if size >= 100: [set blocked to yes]}]",  # so would 100
    ],
)
def test_a_flag_that_a_lost_row_could_have_set_is_unknown_in_a_rule_with_orders(audit, mark):
    state = "{n: 'quantity, initially 0', blocked: 'yes/no, initially no'}"
    text = timeline(state, f"mark: {mark}, ask: [if blocked: [ring]]")
    text = text.replace("mark: {}, ask: {}", "mark: {size: quantity}, ask: {id: text}")
    rows = "2,mark,,oops, 3,mark,,60, 4,ask,,,A 4,,ring,, 5,mark,,1,"
    log = "time,event,action,size,id\n" + "".join(f"2020-03-0{e[0]} 10:00{e[1:]}\n" for e in rows.split())
    result = audit(log, "t", rules=text)
    assert result.violations == 0
    assert result.unreadable == 1
    assert result.undecided > 0


def test_a_date_outside_the_searched_years_is_a_limit_that_was_not_reached(write, cli):
    for id, day in (("a", 5), ("b", 6)):
        write(f"r/{id}.yaml", rule(f"y: d + 1 business day >= 2047-03-0{day}", "d: date", id=id))
    claim = "properties: {p: {says: Never., always: y is not 2047-03-05}}"  # but for 4 March
    write("r/c.yaml", rule("y: d + 1 business day", "d: date", id="c", more=claim))

    # Only from Monday, March 4 is the next business day the 5th.
    diff = cli("diff", "a", "b", "--rules", "r", "--format", "json")
    assert diff.code == 1
    assert [difference["inputs"] for difference in diff.json["differences"]] == [{"d": "2047-03-04"}]
    lint = cli("lint", "c", "--rules", "r", "--format", "json")
    assert lint.code == 1
    assert [finding["inputs"] for finding in lint.json["findings"]] == [{"d": "2047-03-04"}]


def test_a_trimmed_list_needs_more_than_three_unlike_items(write):
    """Of 1, 2, 3 and 4, the middle two have a least of 2 and a greatest of 3."""
    define = (
        "s: x sorted by n\nmid: each i in s where position(i) > 1 and position(i) < count(x)\ny: {}(mid.n)"
    )
    versions = [
        alone(write(f"{each}/t.yaml", rule(define.format(each), **HOLDINGS))) for each in ("min", "max")
    ]
    assert ruleproof.diff(*versions).verdict == "different"


def test_the_working_does_not_show_a_window_without_the_event_in_hand(write, cli):
    text = timeline("{}", "mark: [if seen > 0: [ring]], ask: nothing")
    write(
        "r/t.yaml", text.replace("on: {bell", "define: {seen: count(mark over the last 1 second)}, on: {bell")
    )
    out = cli("run", "t", write("e.yaml", "- {at: 0, event: mark}"), "--rules", "r").out
    assert ("seen = 1" in out, "empty" in out) == (True, False)
