"""Files on which an audit could give a wrong verdict. Each result is reasoned from the file's few rows."""

import shlex
from pathlib import Path

import pytest

FILTER = "mkt-967NY-b"
INSIDE = "--rules rules inside trades.csv --quotes quotes.csv"


def exit_code_for(conforming, violations, undecided, unreadable):
    """Return the exit code that the docs give for an audit with these counts of rows."""
    if violations:
        return 1
    if undecided or unreadable:
        return 3
    return 0


@pytest.mark.parametrize(
    ("folder", "line", "expected"),
    [
        # Counts are of rows that conform, violate, are undecided and are unreadable. Text is part of an error.
        *(
            ("cat-times-and-archives", f"--rules rules tick {log} --map map.yaml", (0, 1, 0, 0))
            for log in ("cat.json", "good.json.bz2", "good.json.zst", "good.zip")
        ),
        ("consolidated-quotes-merged-by-venue", f"{FILTER} o.csv --quotes cmbp1.csv", (1, 0, 0, 0)),
        ("consolidated-quotes-merged-by-venue", f"{FILTER} o.csv --quotes tcbbo.csv", (1, 0, 0, 0)),
        ("databento-price-in-billionths", "--rules rules tick trades.csv --map map.yaml", (0, 1, 0, 0)),
        ("databento-price-in-billionths", f"{INSIDE} --map map.yaml", (1, 0, 0, 0)),
        ("date-from-the-row", "--rules rules half trades.csv", (0, 1, 0, 0)),
        ("fix-data-field", f"{FILTER} log.fix --quotes quotes.csv", (1, 0, 0, 0)),
        ("fix-instrument", f"{FILTER} secid.fix --quotes q.csv", (0, 1, 0, 0)),
        ("fix-instrument", f"{FILTER} mleg.fix --quotes q.csv", (0, 0, 1, 0)),
        ("fix-instrument", f"{FILTER} sfx.fix --quotes q-sfx.csv", (1, 0, 0, 0)),
        ("fix-leap-second", f"{FILTER} log.fix --quotes quotes.csv", (1, 0, 0, 0)),
        ("fix-on-behalf-of", f"{FILTER} o.fix --quotes q.csv", (2, 0, 0, 0)),
        ("fix-on-behalf-of", f"{FILTER} subid.fix --quotes q.csv", (2, 0, 0, 0)),
        ("fix-one-file-each-way", f"{FILTER} out.fix in.fix --quotes q.csv", (1, 0, 1, 0)),
        ("fix-one-file-each-way", f"{FILTER} out2.fix in2.fix --quotes q.csv", (2, 0, 0, 0)),
        ("fix-reject-text", f"{FILTER} o.fix --quotes q.csv", (0, 0, 1, 0)),
        ("fix-resend-before-original", f"{FILTER} log.fix --quotes quotes.csv", (1, 0, 0, 0)),
        ("fix-tag-that-no-order-has", "--rules rules tick fix.log --map map.yaml", "has tag 31"),
        ("header-not-found", "--rules rules hours trades.csv --map map.yaml", (0, 1, 0, 0)),
        ("parquet-int96", f"{FILTER} o.parquet --quotes q.csv", (1, 0, 0, 0)),
        ("parquet-uuid", f"{FILTER} o.parquet --quotes q.csv", (1, 0, 0, 0)),
        ("series-in-unknown-column", INSIDE, "may tell its series apart"),
        ("symbol-case", INSIDE, (0, 1, 0, 0)),
        ("symbol-suffix", "--rules rules lop orders.log --quotes quotes.csv", (0, 1, 0, 0)),
        (
            "symbol-suffix",
            "--rules rules inside wrds_t.csv --quotes wrds_q.csv --map wrds2.yaml",
            (0, 1, 0, 0),
        ),
        ("taq-time-taken-for-epoch", "--rules rules hours@2025-07-01 trades.psv", (0, 1, 0, 0)),
        ("tolerance-ignored", f"{INSIDE} --tolerance 1s", (0, 0, 2, 0)),
        ("xlsx-literal-percent", "miax-402-i-5 quoted.xlsx --by fund", 0),
        ("xlsx-literal-percent", "miax-402-i-5 escaped.xlsx --by fund", 0),
    ],
)
def test_the_verdicts(cli, monkeypatch, folder, line, expected):
    monkeypatch.chdir(Path(__file__).with_name("cases") / folder)
    done = cli("audit", *shlex.split(line), "--format", "json")
    if isinstance(expected, str):
        assert (done.code, expected in done.err) == (2, True), done.err
    elif expected == 0:
        assert done.code == 0, done.out
    else:
        assert done.code == exit_code_for(*expected), done.err
        assert (
            tuple(done.json[key] for key in ("conforming", "violations", "undecided", "unreadable"))
            == expected
        )


@pytest.mark.parametrize(("log", "day"), [("dots.csv", "2014-11-03"), ("serial.csv", "2014-12-17")])
def test_dates_with_dots_and_a_spreadsheets_dates(cli, monkeypatch, log, day):
    monkeypatch.chdir(Path(__file__).with_name("cases") / "dotted-and-serial-dates")
    assert cli("audit", "--rules", "rules", "tick", log, "--format", "json").json["days"][0]["day"] == day
