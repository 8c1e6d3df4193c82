"""Prohibitions, filters, several rules at once, previews, and options that have no effect."""

import csv
import io
from pathlib import Path

import pytest
from support.helpers import refused
from support.logs import CLEAN, POSITIONS, THREE, as_csv, counts, handled, lines, shown
from support.trade_rules import INSIDE, TICK, rule_text

import ruleproof

TRADES = """\
time,symbol,price,size,venue
2025-07-01 09:00,AAA,1.005,100,N
2025-07-01 10:00,AAA,1.005,50,D
2025-07-01 11:00,BBB,1.01,100,N
2025-07-02 16:00,BBB,3.015,200,P
"""
QUOTES = "time,symbol,bid,ask\n2025-07-01 09:30,AAA,1.00,1.01\n2025-07-01 09:30,BBB,1.02,1.03\n"
UNOBSERVED = "".join(line.rpartition(",")[0] + "\n" for line in CLEAN.splitlines())


def test_a_rule_says_what_must_hold(audit):
    found = audit(TRADES, "t", rules=TICK)
    assert (lines(found), found.must_hold, shown(found)[0].reason) == (
        [2, 3, 5],
        ("ok",),
        "`ok` must be yes, and is no",
    )


def test_any_yes_no_output_can_be_asked_to_hold(audit):
    assert lines(audit(UNOBSERVED, must_hold="not rejected")) == [2, 4]
    assert lines(audit(UNOBSERVED, must_hold="rejected")) == [3, 5]
    with refused("has no observed result", help="--must-hold"):
        audit(UNOBSERVED)
    with refused("`rejcted` is not an output", help="rejected"):
        audit(UNOBSERVED, must_hold="rejcted")
    with refused("only a yes/no output can hold"):
        audit(UNOBSERVED, must_hold="threshold")


def test_a_column_named_as_the_output_does_not_excuse_a_breach(audit):
    """A log that admits `ok` was no still breaks a rule by which it must hold."""
    found = audit("time,price,ok\n2025-07-01,1.005,no\n2025-07-01,1.00,yes\n", "t", rules=TICK)
    assert lines(found) == [2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TICK.replace("must_hold: [ok]", "must_hold: [okay]"), "`okay` is not an output"),
        (rule_text("price: price", "price"), "`must_hold` takes only yes/no outputs"),
        (rule_text("price: price", "price > $0", more="look_back: {price: 1s}\n"), "not a list of quotes"),
        (
            rule_text("qs: list of q", "yes", more="types: {q: {mid: price}}\nlook_back: {qs: 1s}\n"),
            "a quote has no `mid`",
        ),
    ],
)
def test_faults_in_a_rules_keys(write, text, message):
    with refused(message):
        ruleproof.load(write("t.yaml", text))


def test_diff_does_not_call_rules_the_same_that_audit_differently(write):
    listed = "types: {q: {bid: price}}\nlook_back: {qs: %s}\n"
    for name, span in (("a", "1s"), ("b", "2s")):
        write(
            f"r/{name}.yaml", rule_text("qs: list of q", "count(e for each e in qs) > 0", name, listed % span)
        )
    write(
        "r/c.yaml",
        rule_text("qs: list of q", "count(e for each e in qs) > 0", "c", listed % "1s").replace(
            "[ok]\nt", "[]\nt"
        ),
    )
    book = ruleproof.load("r")
    assert "go back" in ruleproof.diff(book.version("a"), book.version("b")).not_compared[0]
    assert (
        "must hold only on the left" in ruleproof.diff(book.version("a"), book.version("c")).not_compared[0]
    )


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("size >= 100", [2, 4, 5]),
        ('venue is not "D" and price < $2', [2, 4]),
        ("9:30 <= time_of_day < 16:00", [3, 4]),
        ("date is 2025-07-02", [5]),
        ('series is "BBB"', [4, 5]),
        ('symbol is "AAA" or size * price > $500', [2, 3, 5]),
        ('venue is one of ("N", "P")', [2, 4, 5]),
    ],
)
def test_a_filter(audit, where, kept):
    found = audit(TRADES, "t", rules=rule_text("price: price", "price < $0"), where=where)
    assert (lines(found), found.rows, found.left_out) == (kept, len(kept), 4 - len(kept))


def test_a_row_that_the_filter_cannot_decide_is_not_left_out(audit):
    found = audit(
        TRADES.replace(",50,", ",,").replace(",200,", ",lots,"), "t", rules=TICK, where="size >= 100"
    )
    assert (counts(found), found.left_out) == ((1, 1, 1, 1), 0)


def test_a_filter_on_quotes_and_on_groups(audit):
    found = audit(TRADES, "t", rules=INSIDE, quotes=QUOTES, where="bid > $1")
    assert (counts(found), found.left_out) == ((0, 1, 2, 0), 1)
    found = audit(POSITIONS, "finra-2360-b-5", by="underlying,group", where='underlying is "ABC"')
    assert (counts(found), found.left_out) == ((1, 0, 0, 0), 6)


def test_a_filter_on_a_timeline(audit):
    log = as_csv([*handled(THREE, series="A"), *handled(THREE, series="B")[:-3]])
    found = audit(log, "mkt-967NY-a", where='series is "A"')
    assert (found.ok, found.left_out) == (True, len(handled(THREE)) - 3)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("sise > 1", "`sise` is not a column"),
        ("size", "not a condition"),
        ("size > 999", "all 4 rows are left out"),
    ],
)
def test_a_bad_filter(audit, where, message):
    with refused(message):
        audit(
            TRADES,
            "t",
            rules=rule_text("price: price, size: quantity", "price > $0"),
            where=where,
        )


@pytest.fixture
def several(cli, write):
    write("rules/tick.yaml", rule_text("price: price", "price is a multiple of $0.01", "tick"))
    write(
        "rules/inside.yaml",
        rule_text("price: price, bid: price, offer: price", "bid <= price <= offer", "inside"),
    )
    files = write("trades.csv", TRADES).name, "--quotes", write("quotes.csv", QUOTES).name
    return lambda *more, rules="tick,inside": cli("audit", rules, *files, "--rules", "rules", *more)


def test_several_rules_give_what_each_gives_alone(several):
    both = several("--format", "json", "--violations", "found.csv")
    assert (both.code, both.json["rules"], both.json["violations"]) == (1, ["tick", "inside"], 4)
    tick, inside = both.json["audits"]
    assert [(each["violations"], each["undecided"]) for each in (tick, inside)] == [(3, 0), (1, 2)]
    assert inside["causes"] == several("--format", "json", rules="inside").json["causes"]
    rows = csv.DictReader(io.StringIO(Path("found.csv").read_text()))
    assert [(row["rule"], row["line"]) for row in rows] == [
        ("tick", "2"),
        ("tick", "3"),
        ("tick", "5"),
        ("inside", "4"),
    ]


@pytest.mark.parametrize("format", ["text", "markdown", "html"])
def test_one_report_begins_with_how_the_files_were_read(several, format):
    out = several("--format", format).out
    assert out.count("How the files were read") == 1 + (format == "html" and 'href="#sources"' in out)
    assert out.index("2 of 4 rows met a quote") < out.index("must be yes")
    assert all(each in out for each in ("4 violations of 2 of the 2 rules", "America/New_York", "2 series"))


def test_rules_of_different_kinds_share_a_report(cli, write):
    write("rules/t.yaml", rule_text("contracts: quantity", "contracts < 200"))
    line = "finra-2360-b-5,t", write("p.csv", POSITIONS), "--by", "underlying,group", "--rules", "rules"
    audits = cli("audit", *line, "--format", "json").json["audits"]
    assert [(each["kind"], each["violations"]) for each in audits] == [("groups", 2), ("decisions", 1)]


def test_a_preview(several):
    done = several("--preview")
    assert (done.code, "violation" in done.out) == (0, False)
    log, quotes = several("--preview", "--format", "json").json["sources"]
    assert (log["first"], log["series"], log["unread"]) == ("2025-07-01T09:00:00-04:00", 2, ["size", "venue"])
    assert (log["decoded"][0]["price"], quotes["decoded"][1]["bid"]) == ("$1.005", "$1.02")


def test_a_preview_shows_the_files_even_if_the_audit_would_stop(cli, write):
    done = cli("audit", "mkt-967NY-b", write("o.csv", UNOBSERVED), "--preview")
    assert (done.code, "limit_price" in done.out, "no observed result" in done.err) == (2, True, True)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"tolerance": "1s"}, "--tolerance"),
        ({"max_quote_age": "1s"}, "--max-quote-age"),
        ({"same_time_quotes": False}, "--same-time-quotes"),
        ({"layout": "lobster"}, "--layout lobster"),
        ({"map": "rejects: [far]"}, "`rejects` in the map"),
        ({"map": "quotes: {one_sided: yes}"}, "`quotes` in the map"),
        ({"map": "reference: {match: date}"}, "`reference` in the map"),
        ({"map": "values: {received: {c: core}}"}, "`values: received` in the map"),
    ],
)
def test_an_option_that_has_no_effect_is_warned_of(audit, options, named):
    with pytest.warns(UserWarning, match=f"{named} has no effect"):
        assert counts(audit(CLEAN, **options)) == (3, 1, 0, 0)
