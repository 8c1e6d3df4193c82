"""Logs as systems and people write them. Each gives what the clean one gives, or names the row and the cause."""

import datetime
import gzip
from decimal import Decimal

import pytest
from support.helpers import refused, rule
from support.log_forms import CELLS, FORMS, JSON_LINES, SHEET, workbook
from support.logs import CLEAN, HEADER, ROWS, counts, lines, shown

import ruleproof
from ruleproof.support import limits


def one(**cells):
    """A log of one row: a buy at the threshold, wrongly accepted, so that it is shown."""
    row = dict(zip(HEADER.split(","), CELLS[0], strict=True)) | {"rejected": "no"} | cells
    return (
        ",".join(row) + "\n" + ",".join(f'"{cell}"' if "," in cell else cell for cell in row.values()) + "\n"
    )


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same(audit, form):
    content, line = FORMS[form]
    found = audit(content)
    assert (counts(found), lines(found)) == ((3, 1, 0, 0), [line])
    assert shown(found)[0].time == "2014-12-17T09:30:04-05:00"
    assert shown(found)[0].inputs == {
        "side": "sell",
        "limit_price": 2,
        "nbb": 4,
        "nbo": Decimal("4.2"),
        "received": "core",
    }


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("2014-12-17T09:30:00", "09:30:00"),
        ("2014-12-17 9:30", "09:30:00"),
        ("2014-12-17", "00:00:00"),
        ("2014-12-17T14:30:00.123456789Z", "09:30:00.123456789"),
        ("2014-12-17T08:30:00.5-06:00", "09:30:00.500"),
        ("2014-12-17 20:00:00,25 +0530", "09:30:00.250"),
        ("2014-12-17 14:30:00 UTC", "09:30:00"),
        ("2014-12-18T04:59:59Z", "23:59:59"),
        ("20141217-14:30:00.123", "09:30:00.123"),
        ("20141217 09:30:00", "09:30:00"),
        ("20141217093000", "09:30:00"),
        ("12/17/2014 9:30:02 AM", "09:30:02"),
        ("12/17/14 12:05 AM", "00:05:00"),
        ("12/17/2014 12:05:00 p.m.", "12:05:00"),
        ("December 17, 2014 4:15 PM", "16:15:00"),
        ("17-Dec-2014 16:15:00", "16:15:00"),
        ("17.12.2014 16:15", "16:15:00"),
        ("1418826600", "09:30:00"),
        ("1418826600.000000001", "09:30:00.000000001"),
        ("1418826600123", "09:30:00.123"),
        ("1418826600123456", "09:30:00.123456"),
        ("1418826600123456789", "09:30:00.123456789"),
    ],
)
def test_times(audit, written, meant):
    # Alone, and below a row of another layout, since the first row picks the fast way.
    for text in (one(time=written), CLEAN + one(time=written).partition("\n")[2]):
        assert shown(audit(text))[-1].time == f"2014-12-17T{meant}-05:00"


@pytest.mark.parametrize(
    "written",
    [
        "",
        "soon",
        "09:30:00",
        "2014-12-17 24:00:00",
        "2014-12-17 09:30:61",
        "2014-12-17 09:61:00",
        "2014-02-30 09:30:00",
        "2014-12-17 13:00 PM",
        "2014-12-17 09:30:00 XYZ",
        "2014-12-17 09:30:-1",
        "41990.39",
        "1.41883E+18",
        "9999-12-31 00:00:00",
    ],
)
def test_a_bad_time_is_an_unreadable_row(audit, written):
    found = audit(CLEAN + one(time=written).partition("\n")[2])
    assert (counts(found), lines(found, "unreadable")) == ((3, 1, 0, 1), [6])
    assert written in shown(found, "unreadable")[0].reason


def test_the_version_goes_by_the_new_york_date(audit):
    """From 2014-08-28 the filter covers orders received before the open. It ends with 2019-05-09."""
    times = [
        "2013-07-25T03:59:59Z",
        "2013-07-25T04:00:00Z",
        "2014-08-28T03:59:59.999999999Z",
        "2014-08-28T04:00:00Z",
        "2014-08-27 23:59:59",
        "2014-08-28 00:00:00",
        "2019-05-09 23:59:59",
        "2019-05-10 00:00:00",
    ]
    found = audit(
        HEADER + ",received\n" + "".join(f"{time},sell,2.00,4.00,4.20,no,pre_open\n" for time in times)
    )
    assert (counts(found), lines(found), lines(found, "undecided")) == ((3, 3, 2, 0), [5, 7, 8], [2, 9])


def test_day_first_dates(audit, book, write, small_parts):
    fifth, proof = one(time="05/12/2014 10:00"), ROWS[0].replace("2014-12-17", "17/12/2014") + "\n"
    assert (list(audit(fifth).days), "month first" in audit(fifth).notes[0]) == (
        [datetime.date(2014, 5, 12)],
        True,
    )
    assert list(audit(fifth, map="dates: day first").days) == [datetime.date(2014, 12, 5)]
    found = audit(fifth + (fifth.partition("\n")[2]) * 200 + proof)
    assert list(found.days) == [datetime.date(2014, 12, 5), datetime.date(2014, 12, 17)]
    assert "read day first" in found.notes[0]
    both = ruleproof.audit(book, "mkt-967NY-b", write("a.csv", fifth), write("b.csv", f"{HEADER}\n{proof}"))
    assert min(both.days) == datetime.date(2014, 12, 5)


def test_a_date_input_follows_its_log(audit):
    text = "time,published,comments_due\n17/12/2014,03/07/2014,24/07/2014\n"
    assert counts(audit(text, "sec-19b-2")) == (1, 0, 0, 0)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2014-12-17 09:31:00,buy,abc,1.00,1.10,no", "`limit_price`: `abc` is not a price"),
        ("2014-12-17 09:31:00,buy,1.155,1.00,1.10,no", "$1.155 is not in steps of $0.01"),
        ("2014-12-17 09:31:00,buy,1.1500001,1.00,1.10,no", "is not in steps of"),
        ("2014-12-17 09:31:00,buy,0,1.00,1.10,no", "below the allowed minimum"),
        ("2014-12-17 09:31:00,buy,,1.00,1.10,no", "`limit_price` is blank"),
        ("2014-12-17 09:31:00,sell,1.00,#N/A,1.10,no", "`#N/A` is not a price"),
        ('2014-12-17 09:31:00,buy,"1,5",1.00,1.10,no', "use a point for decimals"),
        ("2014-12-17 09:31:00,hold,1.00,1.00,1.10,no", "`hold` is not one of the allowed choices"),
        ("2014-12-17 09:31:00,buy,1.00,1.00,1.10,maybe", "`maybe` is not yes or no"),
        ("2014-12-17 09:31:00,buy,1.00,1.00", "has 4 cells, and the header has 6"),
        ("2014-12-17 09:31:00,buy,1,234.50,1.00,1.10,no", "has 7 cells"),
        ("2014-12-17 09:31:00,buy,1.50,1.00,1.10,no,,x", "has 8 cells"),
        ('2014-12-17 09:31:00,buy,"1.00,1.00,1.10,no', "check its quotes"),
        ("2014-12-17 09:31:00,buy," + "9" * 40 + ",1.00,1.10,no", "more than 30 digits"),
    ],
)
@pytest.mark.parametrize("position", [0, 2, 4])
def test_a_bad_row_spoils_no_other(audit, row, cause, position):
    found = audit("\n".join([HEADER, *ROWS[:position], row, *ROWS[position:]]))
    assert (counts(found), lines(found, "unreadable")) == ((3, 1, 0, 1), [position + 2])
    assert lines(found) == [4 + (position < 4)]
    assert cause in shown(found, "unreadable")[0].reason


def test_a_short_row_and_a_long_one_do_not_hide_each_other(audit):
    found = audit(CLEAN + ROWS[0].removesuffix(",yes") + "\n" + ROWS[0] + ",x\n")
    assert lines(found, "unreadable") == [6, 7]


def test_logs_that_are_cut_off(audit):
    assert lines(audit(JSON_LINES[:-9]), "unreadable") == [4]
    long = HEADER + "\n" + "".join(f"{ROWS[1]}{' ' * (n % 97)}\n" for n in range(3000))
    found = audit(gzip.compress(long.encode())[:-30])
    assert (found.unreadable, found.violations, found.conforming > 2000) == (1, 0, True)
    assert "cut off" in shown(found, "unreadable")[0].reason


def test_lines_are_right_across_parts_and_files(book, write, small_parts):
    rows = [ROWS[2] if n % 17 == 0 else "" if n % 23 == 0 else ROWS[n % 2] for n in range(200)]
    text = "\n".join(
        [
            HEADER + ",note",
            *(row and row + ',"a\nb"' * (n % 5 == 0) + ",x" * (n % 5 > 0) for n, row in enumerate(rows)),
        ]
    )
    expected = [number for number, line in enumerate(text.split("\n"), 1) if line.startswith(ROWS[2])]
    write("logs/a 1.csv", text), write("logs/b.csv.gz", gzip.compress(text.encode()))
    for given in (["logs/*"], ["logs"], ["logs/a 1.csv", "logs/b.csv.gz", "./logs/b.csv.gz"]):
        found = ruleproof.audit(book, "mkt-967NY-b", *given, show=99)
        assert (lines(found), found.unreadable, found.rows) == (expected * 2, 0, 2 * sum(map(bool, rows)))


def test_a_number_that_could_be_thousands_is_not_guessed(audit):
    header = HEADER.replace(",", ";") + "\n"
    found = audit(header + "2014-12-17;sell;1.500;4;5;no\n2014-12-17;sell;1,500;4;5;no\n")
    assert [each.reason[-32:] for each in shown(found, "unreadable")] == [
        "could mark decimals or thousands"
    ] * 2
    assert counts(
        audit(header + "2014-12-17;sell;1,500;4,00;5;yes\n2014-12-17;sell;1.500,00;4,00;5;no\n")
    ) == (2, 0, 0, 0)
    assert counts(audit(header + "2014-12-17;sell;1.500;4.00;5;yes\n2014-12-17;sell;1,500;4.00;5;no\n")) == (
        2,
        0,
        0,
        0,
    )


def test_each_sheet_with_the_header_is_a_log(audit):
    found = audit(workbook(Notes=[["Read me"]], A=SHEET, B=SHEET[:2]), name="b.xlsx")
    assert (counts(found), found.files) == ((4, 1, 0, 0), ("b.xlsx [A]", "b.xlsx [B]"))
    assert "b.xlsx [Notes]" in found.notes[0]


def test_rows_are_not_passed_over_as_a_title_or_another_sheet(audit):
    with refused("[B] has no column `time`"):
        audit(workbook(A=SHEET, B=[["Sent", *SHEET[0][1:]], *SHEET[1:]]))
    with refused("[B] has rows like"):
        audit(workbook(A=SHEET, B=SHEET[1:]))
    with refused("line 1, looks like a row"):
        audit(f"{ROWS[2]}\n{CLEAN}")
    assert audit(workbook(A=SHEET, Summary=[["side", "rejected"], ["buy", 1]])).rows == 4
    assert audit(workbook(A=SHEET, Days=[["date", "orders", "rejected"], ["2014-12-17", 4, 1]])).rows == 4


def test_only_dates_tell_whether_the_day_comes_first(audit):
    found = audit(f"id,{HEADER}\n17-01-15,05/12/2014 9:30,buy,1.65,1.00,1.10,yes\n")
    assert list(found.days) == [datetime.date(2014, 5, 12)]


def test_a_spreadsheets_duration(audit):
    rows = [["time", "x", "y"], ["2020-06-01", datetime.timedelta(minutes=15, seconds=1.5), "901.5 seconds"]]
    assert audit(workbook(A=rows), "t", rules=rule(inputs="x: duration")).ok


@pytest.mark.parametrize("given", ["logs", "logs/*", "logs/**"])
def test_a_folder_is_read_at_every_depth(book, write, given):
    for name in ("a.csv", "17/b.csv", "17/late/c.csv"):
        write(f"logs/{name}", CLEAN)
    write("logs/17/_SUCCESS", "done"), write("logs/.git/config", "[core]"), write("logs/a.csv.md5", "0")
    assert counts(ruleproof.audit(book, "mkt-967NY-b", given)) == (9, 3, 0, 0)


def test_a_result_under_another_name_is_pointed_out(audit):
    log = "time,side,order_type,nbb,nbo,collared,displayed_price\n2015-01-05,buy,market,1,6,yes,3\n"
    found = audit(log, "mkt-967NY-a")
    assert found.compared == ("collared",)
    assert found.notes[0].startswith("The column `displayed_price` is not read. If it is `display_price`")


def test_a_json_key_that_first_appears_late(audit, monkeypatch):
    monkeypatch.setattr("ruleproof.auditing.sources.formats.json_lines._HEAD_BYTES", 200)
    late = JSON_LINES.splitlines()[2].replace("2014-12", "2014-06").replace("}", ', "received": "pre_open"}')
    assert counts(audit(JSON_LINES + late)) == (4, 1, 0, 0)


def test_a_map(audit):
    text = (
        "Day,Clock,Way,Px,Bid,Ask,State\n17.12.2014,14:30:04,2,20000,4,4.2,OK\n"
        "17.12.2014,14:30:05,1,16500,,1.1,Refused\n"
    )
    map = """
        columns: {time: [Day, Clock], side: Way, limit_price: Px, nbb: Bid, nbo: Ask, rejected: State}
        values:
          side: {1: buy, 2: sell}
          rejected: {refused: yes, ok: no}
        units: {limit_price: $0.0001}
        constants: {received: pre_open}
        time_zone: UTC
    """
    found = audit(text, map=map)
    assert counts(found) == (1, 1, 0, 0)
    assert (shown(found)[0].time, shown(found)[0].inputs["received"]) == (
        "2014-12-17T09:30:04-05:00",
        "pre_open",
    )


@pytest.mark.parametrize(
    ("map", "message", "underlined"),
    [
        ("colums: {}", "is not a key of a map", "colums"),
        ("columns: {limit_prize: Px}", "not a column that this audit reads", "limit_prize"),
        ("units: {nbb: cents}", "is not a unit", "cents"),
        ("time_zone: New York", "is not a time zone", "New York"),
        ("dates: yes", "`day first` or `month first`", "yes"),
        ("quotes: {inputs: {bid: nbx}}", "not an input of the rule", "nbx"),
        ("columns: {received: Session}", "has no column `Session`, which the map names", None),
    ],
)
def test_a_bad_map(audit, map, message, underlined):
    with refused(message, underlined):
        audit(CLEAN, map=map)


@pytest.mark.parametrize(
    ("content", "message", "help"),
    [
        ("", "there is no row", None),
        (HEADER, "there is no row", None),
        (HEADER + "\n\n,,,,,\n", "there is no row", None),
        ("a,b\n1,2\n", "names the columns `time`, `side`", "--map"),
        (CLEAN.replace("time", "when"), "has no column `time`", "--map"),
        (CLEAN.replace("limit_price", "limit_px"), "has no column `limit_price`", "did you mean `limit_px`"),
        (CLEAN.replace("nbb", "x"), "has no column `nbb`", "--quotes"),
        (CLEAN.replace("rejected", "status"), "has no observed result", "`threshold`, `rejected`"),
        (CLEAN.replace("nbo", "NBB"), "two columns named `nbb`", None),
        ("[\n{}\n]", "is not JSON Lines", None),
        (b"PAR1 and no more", "as Parquet", None),
        (b"PK\x03\x04 and no more", "is damaged", None),
        (b"\x1f\x8b" + b"x" * 50, "is damaged", None),
        (b"\xd0\xcf\x11\xe0", "an old or locked Excel workbook", None),
        ("x" * (limits.LOG_LINE_BYTES + 1), "longer than 10,000,000 bytes", None),
    ],
    ids=lambda value: str(value)[:20],
)
def test_logs_that_cannot_be_audited(audit, content, message, help):
    with refused(message, help=help):
        audit(content)


@pytest.mark.parametrize(
    ("limit", "message"),
    [("WORKBOOK_BYTES", "unpacks to more than 3 bytes"), ("SHEET_ROWS", "more than 3 rows")],
)
def test_the_limits_on_workbooks(audit, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 3)
    with refused(message):
        audit(workbook(A=SHEET))


def test_the_time_of_day_comes_from_the_rows_own_time(audit):
    rules = rule("y: time_of_day < 9:30", "time_of_day: time of day")
    text = "time,y\n2020-07-01T13:29:59.999Z,yes\n2020-07-01T13:30:00Z,no\n2020-01-06T14:29:00Z,yes\n"
    assert counts(audit(text, "t", rules=rules)) == (3, 0, 0, 0)
    assert counts(audit("time,y\n2020-07-01,yes\n2020-07-01 00:00,yes\n", "t", rules=rules)) == (1, 0, 1, 0)


def test_a_second_header_with_other_columns_is_refused(audit):
    for header in (
        HEADER.replace("nbb,nbo", "nbo,nbb"),
        "side,time,limit_price,nbb,nbo,rejected",
        HEADER + ",received",
    ):
        with refused("has a second header"):
            audit(CLEAN + header + "\n" + ROWS[0])


def test_a_formula_with_no_saved_value_is_not_blank(audit):
    found = audit(workbook(A=[*SHEET, [*SHEET[3][:3], "=2+2", *SHEET[3][4:]]]))
    assert (counts(found), "no saved value" in shown(found, "unreadable")[0].reason) == ((3, 1, 0, 1), True)


def test_a_spreadsheets_month(audit):
    rows = [
        ["time", "month", "expires"],
        ["2014-06-02", datetime.date(2014, 12, 1), datetime.date(2014, 12, 17)],
    ]
    assert counts(audit(workbook(A=rows), "ise-voldex-expiry")) == (1, 0, 0, 0)


def test_a_last_number_with_no_line_end_is_noted(audit):
    assert (
        "not cut off" in audit("time,side,rejected,nbb,nbo,limit_price\n2015-01-05,buy,no,1,2,1.2").notes[0]
    )
