"""The audit of decisions and of groups, and its outputs."""

import csv
import io
import json
import random
import re
from decimal import Decimal
from fractions import Fraction

import polars as pl
import pytest
from support.helpers import alone, refused, rule
from support.logs import CLEAN, HEADER, POSITIONS, ROWS, counts, lines, shown
from support.random_rules import RandomRule

import ruleproof
from ruleproof.auditing.decisions import judging
from ruleproof.language.values.display import exact_to_user_value, format_cell
from ruleproof.rulebook.versions import typed_rule


def log_of(rows):
    out = io.StringIO()
    writer = csv.DictWriter(out, ["time", *rows[0]], lineterminator="\n")
    writer.writeheader()
    writer.writerows(
        {"time": "2020-06-01"}
        | {k: json.dumps(v) if isinstance(v, list) else format_cell(v) for k, v in row.items()}
        for row in rows
    )
    return out.getvalue()


@pytest.fixture
def only_polars(monkeypatch):
    monkeypatch.setattr(judging, "_in_python", None)


def hold_to_fractions(book, write, seed, lists):
    """Half of the rows state the exact answer, and half miss it by the least amount. Gives the counts."""
    chance = random.Random(seed)
    made = RandomRule(chance, lists=lists)
    version, rows, due = alone(write("t.yaml", made.text)), [], {"violation": [], "undecided": []}
    for line in range(2, 42):
        exact, written = made.case()
        stated = made.expected(exact)
        if stated is None:
            due["undecided"].append(line)
            stated = dict.fromkeys(made.meanings, 1)
        elif line % 2:
            due["violation"].append(line)
            name = chance.choice(list(stated))
            stated[name] = (
                not stated[name] if isinstance(stated[name], bool) else stated[name] + Fraction(1, 10**7)
            )
        rows.append(
            written
            | {
                k: v if isinstance(v, bool) else exact_to_user_value("number", Fraction(v))
                for k, v in stated.items()
            }
        )
    found = ruleproof.audit(book, version, write("log.csv", log_of(rows)), show=40)
    assert {status: lines(found, status) for status in due} == due, made.text
    for cause in found.causes:
        # The engine, which explains each row, gives the clause that Polars filed it under.
        assert all(
            each.reason.startswith("`" if cause.status == "violation" else "1.1(a): ") for each in cause.shown
        )
    return counts(found)


@pytest.mark.parametrize("batch", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_polars_gives_the_exact_answer_on_random_rules(book, write, only_polars, batch):
    totals = [
        hold_to_fractions(book, write, seed, lists=False) for seed in range(batch * 50, batch * 50 + 50)
    ]
    conforming, violations, undecided, unreadable = map(sum, zip(*totals, strict=True))
    assert (min(conforming, violations) > 500, undecided > 200, unreadable) == (True, True, 0)


def test_so_do_rules_with_lists(book, write):
    assert sum(hold_to_fractions(book, write, seed, lists=True)[1] for seed in range(20)) > 150


def some_inputs(chance):
    def price():
        return (
            Decimal(
                chance.choice([1, 100, 200, 300, 500, 1000, 2000, 2005, 2010])
                + chance.choice([0, 0, 1, 25, 40, 99])
            )
            / 100
        )

    def size():
        return chance.choice([1, 99, 100, 101, 200, 900, 1000])

    day = f"{chance.randint(1988, 2061)}-{chance.randint(1, 12):02}"
    return {
        **{
            each: price()
            for each in (
                "bid",
                "offer",
                "price",
                "strike",
                "index_value",
                "pbb",
                "pbo",
                "settlement_value",
                "interval",
            )
        },
        **{each: chance.choice([None, price(), price(), price()]) for each in ("nbb", "nbo")},
        **{each: size() for each in ("resting_size", "incoming_size", "size", "contra_size")},
        **{each: f"{day}-{chance.randint(1, 28):02}" for each in ("published", "filed", "notice_given")},
        "limit_price": price(),
        "min_size": chance.choice([None, size()]),
        "side": chance.choice(["buy", "sell"]),
        "option": chance.choice(["call", "put"]),
        "order_type": chance.choice(["market", "limit"]),
        "condition": chance.choice(["none", "none", "ioc"]),
        "month": day,
        "nearest_month": day[:5] + "01",
        "time_of_day": chance.choice(["9:29:59.999999999", "9:30", "16:15", "16:15:00.000000001"]),
    }


def test_polars_agrees_with_the_engine_on_the_bundled_rules(book, write, only_polars):

    chance, seen = random.Random(1), set()
    for version in (
        v
        for name in book.rules
        if name.startswith(("mkt", "arca", "ise", "sec-19b"))
        for v in book.versions(name)
    ):
        rows, due = [], [0, 0, 0, 0]
        for _ in range(60):
            inputs = {k: v for k, v in some_inputs(chance).items() if k in typed_rule(version).inputs}
            try:
                decision = ruleproof.evaluate(version, inputs)
                outputs, verdict = decision.outputs, 2 if decision.undecided else 0
            except ruleproof.RuleproofError:
                outputs, verdict = {}, 3
            due[verdict] += 1
            rows.append(inputs | dict.fromkeys(typed_rule(version).outputs) | outputs)
        assert counts(ruleproof.audit(book, version, write("log.csv", log_of(rows)), show=0)) == tuple(due), (
            version
        )
        assert due[0] > 10, version
        seen.update(at for at, count in enumerate(due) if count)
    assert seen == {0, 2, 3}


def test_no_order_near_the_threshold_is_misjudged(audit, only_polars):
    chance, rows = random.Random(0), []
    while len(rows) < 20_000:
        quote, buy = chance.randint(1, 2_000), chance.random() < 0.5
        twice = quote * (
            (4 if quote <= 100 else 3) if buy else (0 if quote <= 100 else 1)
        )  # the threshold, in half cents
        if (limit := twice // 2 + chance.randint(-1, 1)) > 0:
            rejected = 2 * limit >= twice if buy else 2 * limit <= twice
            rows.append(
                f"2015-01-05,{'buy' if buy else 'sell'},{limit / 100},{quote / 100},{quote / 100},{rejected}"
            )
    assert counts(audit("\n".join([HEADER, *rows]))) == (20_000, 0, 0, 0)


@pytest.mark.parametrize("size", [2**21, 2**22, 2**32, 2**42, 2**43, 2**64, 10**29])
def test_products_never_wrap_round(audit, size):
    """The cube passes 64 bits from 2**21, and 128 from 2**43."""
    rules = rule("y: x * x * x > 0 and x * x * x - x * x * (x - 1) is x * x", "x: number in steps of 1")
    assert counts(
        audit(f"time,x,y\n2020-06-01,{size},yes\n2020-06-01,-{size},no\n2020-06-01,2,no\n", "t", rules=rules)
    ) == (2, 1, 0, 0)


def test_a_pinned_version_judges_every_row(audit):
    log = f"{HEADER},received\n2014-07-01,sell,2.00,4.00,4.20,no,pre_open\n1999-01-04,sell,2.00,4.00,4.20,no,pre_open\n"
    assert counts(audit(log)) == (1, 0, 1, 0)
    assert counts(audit(log, "967NY(b)@2014-08-28")) == (0, 2, 0, 0)


def test_with_a_pinned_version_a_log_needs_no_time(audit):
    log = "side,limit_price,nbb,nbo,rejected\nsell,2.00,4.00,4.20,no\n"
    assert counts(audit(log, "mkt-967NY-b@2015-01-05")) == (0, 1, 0, 0)
    assert counts(
        audit("side,order_type,nbb,nbo,collared\nbuy,market,1,6,yes\n", "mkt-967NY-a@2015-01-05")
    ) == (1, 0, 0, 0)
    with refused("has no column `time`"):
        audit(log, "mkt-967NY-b@2015-01-05", quotes="time,bid,ask\n2015-01-05,1,2\n")


def test_blank_cells(audit):
    rows = [
        "sell,1.00,,1.10,no,0",
        "buy,1.00,1.00,,no,",
        "buy,1.00,1.00,1.10,,1.65",
        "buy,1.00,1.00,1.10,no,",
        "buy,1.00,1.00,1.10,,1.6500001",
    ]
    found = audit(HEADER + ",threshold\n" + "".join(f"2015-01-05,{row}\n" for row in rows))
    assert [each.reason[-22:] for each in shown(found, "undecided")] == [
        "a market with no offer",
        "cted` was not observed",
    ]
    assert [each.reason for each in shown(found)] == [
        "`threshold` should be $1.65, and is none",
        "`threshold` should be $1.65, and is 1.6500001",
    ]
    assert counts(found) == (1, 2, 2, 0)


def test_a_violation_is_explained_and_filed_under_its_clause(audit):
    log = (
        "time,side,order_type,nbb,nbo,collared,display_price\n"
        "2015-01-05,sell,market,1.45,2.10,yes,1.85\n2015-01-06,buy,market,1.45,2.10,no,\n"
    )
    found = audit(log, "mkt-967NY-a")
    assert {each.topic: list(map(str, each.days)) for each in found.causes} == {
        "967NY(a)(4)(A)": ["2015-01-05"],
        "967NY(a)(1)(i)": ["2015-01-06"],
    }
    first = shown(found)[0]
    assert (first.expected["display_price"], first.observed["display_price"]) == (
        Decimal("1.70"),
        Decimal("1.85"),
    )
    assert "trading_collar = $0.40" in [line.headline for line in first.explanation]
    assert any("`condition` as none" in note for note in found.notes)


def test_readings_and_requirements(audit):
    log = (
        "time,side,order_type,nbb,nbo,reach\n2015-01-05,sell,market,1.45,2.10,1.45\n"
        "2015-01-05,sell,limit,1.45,2.10,1.45\n"
    )
    assert counts(audit(log, "mkt-967NY-a")) == (1, 0, 0, 1)
    found = audit(log, "mkt-967NY-a", readings={"collar_basis": "at_entry"})
    assert (lines(found), "a limit order has a limit price" in shown(found, "unreadable")[0].reason) == (
        [2],
        True,
    )


def test_an_output_that_is_not_observed_needs_no_columns(audit):
    rules = rule("y: x + $1\nz: w", "x: price\nw: price", "[y, z]")
    assert counts(audit("time,x,y\n2020-06-01,1,2\n2020-06-01,1,3\n", "t", rules=rules)) == (1, 1, 0, 0)


def test_logs_must_observe_the_same(book, write):
    with refused("b.csv has no column `threshold`, as the other logs do"):
        ruleproof.audit(
            book, "mkt-967NY-b", write("a.csv", f"{HEADER},threshold\n{ROWS[0]},1.65"), write("b.csv", CLEAN)
        )


def test_groups_are_by_key_and_day(audit, write):
    """Accounts in concert count together from 2014-12-11."""
    found = audit(POSITIONS, "finra-2360-b-5", by="Underlying, group", violations=write("v.csv", ""))
    assert (counts(found), (found.groups.conforming, found.groups.violations)) == ((5, 2, 0, 0), (3, 1))
    (first,) = shown(found)
    assert (first.line, first.key, [each["account"] for each in first.inputs["positions"]]) == (
        5,
        "XYZ, G1",
        ["A", "B"],
    )
    assert pl.read_csv("v.csv").select("line", "expected_must_report").rows() == [(5, "yes"), (7, "yes")]
    assert counts(
        audit(POSITIONS, "finra-2360-b-5", by=["underlying", "group"], readings={"accounts": "in_concert"})
    ) == (3, 4, 0, 0)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("P,L,199", "P,L,many", (3, 2, 1, 1)),
        ("P,L,199,no", "P", (3, 2, 1, 1)),
        ("2014-12-10,XYZ,G1,B", "?,XYZ,G1,B", (3, 0, 3, 1)),
        ("ABC", "", (2, 2, 2, 1)),  # it may be XYZ's, on that day
        ("XYZ,G2,C,P", "XYZ,,C,P", (3, 0, 3, 1)),
        ("2014-12-10,ABC,G1", "?,ABC,", (4, 2, 0, 1)),
        ("2014-12-10,ABC,G1", "?,,G1", (2, 0, 4, 1)),
        ("ABC,G1", ",", (2, 2, 2, 1)),  # as under merged cells: it may be of the group above
        ("2014-12-10,ABC,G1,A,call,long,200,yes", "Total,,,,,,200,", (4, 2, 0, 1)),
        ("XYZ,G2,C,P,L,199,no", "XYZ,G", (3, 0, 3, 1)),  # cut short: G1 or G2
        ("XYZ,G2,C,P,L,199,no", "XYZ,G2", (3, 2, 1, 1)),
        ("2014-12-10,XYZ,G1,B", "2014-12-10,XYZ,G1,a", (3, 2, 2, 0)),  # account A, or another?
    ],
)
def test_a_group_with_an_unreadable_row_is_undecided(audit, old, new, expected):
    assert counts(audit(POSITIONS.replace(old, new), "finra-2360-b-5", by="underlying,group")) == expected


def test_groups_span_parts_and_files(book, write, small_parts):
    """A country with no agreement may not reach 20%. Each fund has one with `n` components of 1%."""
    rows = [
        f"2015-01-05,F{n},{'X' if at < n else 'Y'},1,{at >= n},{n != 19}"
        for at in range(25)
        for n in range(15, 23)
    ]
    for name, own in (("a.csv", rows[:90]), ("b.csv", rows[90:])):
        write(name, "\n".join(["time,fund,country,weight,surveillance_agreement,may_list", *own]))
    found = ruleproof.audit(
        book, "miax-402-i-5", "?.csv", by="fund", map=write("m.yaml", "units: {weight: 1%}")
    )
    assert [each.key for each in shown(found)] == ["F19", "F20", "F21", "F22"]


def test_the_options_must_fit_the_rule(audit):
    with refused("has no column `positions`", help="--by"):
        audit(POSITIONS, "finra-2360-b-5")
    with refused("has no column `desk`"):
        audit(POSITIONS, "finra-2360-b-5", by="desk")
    with refused("does not take one list"):
        audit(CLEAN, by="side")


@pytest.mark.parametrize(
    ("rows", "code"), [(ROWS[:2], 0), (ROWS, 1), ([ROWS[0], "x"], 3), ([ROWS[2], "x"], 1), ([], 2)]
)
def test_exit_codes(cli, write, rows, code):
    assert cli("audit", "mkt-967NY-b", write("log.csv", "\n".join([HEADER, *rows]))).code == code


HOSTILE = (
    f"{HEADER},id\n{ROWS[2]},=1+<b>*x*\x1b[31m\n{ROWS[0]},\n"
    f"1999-01-04,buy,1,1,1,no,\n{ROWS[0].replace('buy', '<i>')},\n"
)


def test_every_format(cli, write):
    write("log.csv", HOSTILE)
    found = cli("audit", "mkt-967NY-b", "log.csv", "--format", "json").json
    assert [found[key] for key in ("rows", "conforming", "violations", "undecided", "unreadable")] == [
        4,
        1,
        1,
        1,
        1,
    ]
    first = found["causes"][0]["shown"][0]
    assert (first["line"], first["expected"], first["observed"], first["inputs"]["nbb"]) == (
        2,
        {"rejected": True},
        {"rejected": False},
        "4.00",
    )
    for format in ("text", "markdown", "html"):
        out = cli("audit", "mkt-967NY-b", "log.csv", "--format", format).out
        assert all(
            each in out
            for each in ("1 violation in 4 rows", "log.csv:2", "threshold = ", "no encoded version")
        )
        assert "\x1b" not in out
        assert format == "text" or not re.search(r"(?<!\\)<[bi]>", out)
    assert out.count('<rect class="bar violations" x=') == 1


@pytest.mark.parametrize("name", ["v.csv", "v.parquet"])
def test_the_violations_file(audit, write, small_parts, name):
    def read():
        return (
            pl.read_csv(name, infer_schema=False)
            if name.endswith("csv")
            else pl.read_parquet(name).cast(pl.String)
        )

    audit(HOSTILE + "".join(f"{row},a\n" for row in ROWS * 30), violations=name, show=1)
    assert read()["line"].to_list() == ["2", *(str(8 + 4 * n) for n in range(30))]
    assert read().row(1, named=True) == {
        "file": "log.csv",
        "line": "8",
        "time": "2014-12-17T09:30:04-05:00",
        "id": "a",
        "version": "2014-08-28",
        "clause": "967NY(b), rejection",
        "expected_rejected": "yes",
        "observed_rejected": "no",
        "side": "sell",
        "limit_price": "2.00",
        "nbb": "4.00",
        "nbo": "4.20",
    }
    assert read()["id"][0].startswith("'=1" if name.endswith("csv") else "=1")
    audit(f"{HEADER}\n{ROWS[0]}", violations=name)
    assert (read().height, read().columns[:2]) == (0, ["file", "line"])


def test_no_output_takes_the_place_of_an_input(cli, write):
    write("log.csv", CLEAN)
    for options in (["--violations", "log.csv"], ["-o", "log.csv", "--format", "text"]):
        assert "is an input" in cli("audit", "mkt-967NY-b", "l*.csv", *options).err
    assert (
        "both name"
        in cli(
            "audit", "mkt-967NY-b", "log.csv", "-o", "a.csv", "--format", "json", "--violations", "a.csv"
        ).err
    )


def test_an_interrupted_run_leaves_nothing(cli, write, tmp_path, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    write("log.csv", CLEAN), write("v.csv", "as it was")
    monkeypatch.setattr(pl.DataFrame, "write_csv", interrupt)
    assert (
        cli("audit", "mkt-967NY-b", "log.csv", "--violations", "v.csv", "-o", "a.html", "--scratch", ".").code
        == 130
    )
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "log.csv": CLEAN,
        "v.csv": "as it was",
    }
