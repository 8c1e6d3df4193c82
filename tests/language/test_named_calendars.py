"""Calendars by name. The dates are from the exchanges', OPM's and the Federal Reserve's published schedules."""

import pytest
from support.helpers import outputs, refused, rule

import ruleproof


@pytest.mark.parametrize(
    ("formula", "day", "expected"),
    [
        ("x + 1 business day", "2024-03-28", "2024-04-01"),  # Good Friday closes the exchanges
        ("x + 1 federal day", "2024-03-28", "2024-03-29"),
        ("x + 1 federal business day", "2024-10-11", "2024-10-15"),  # Columbus Day does not
        ("x + 1 trading day", "2024-10-11", "2024-10-14"),
        ("x + 1 settlement day", "2024-10-11", "2024-10-15"),
        ("x + 1 settlement day", "2024-03-28", "2024-04-01"),
        ("x + 1 settlement day", "2025-01-08", "2025-01-09"),  # a day of mourning
        ("x + 1 nasdaq day", "2025-01-08", "2025-01-10"),
        ("is_business_day(x, federal)", "2021-12-31", "False"),  # New Year's Day 2022 was a Saturday
        ("is_business_day(x, federal_reserve)", "2021-12-31", "True"),
        ("closing_time(x)", "2024-11-29", "13:00:00"),
        ("closing_time(x)", "2024-11-27", "16:00:00"),
        ("open_of(x + 1 trading day)", "2024-07-03", "2024-07-05 09:30:00"),
        ("close_of(x) - open_of(x)", "2024-12-24", "12600"),
        ("business_days_in(month_of(x))", "2024-11-05", "20"),
        ("business_days_in(month_of(x), federal)", "2024-11-05", "19"),
        ("count(each d in days_of(month_of(x)) where weekday(d) is thursday)", "2024-02-01", "5"),
        ("business_days_between(x, 2024-01-17)", "2024-01-12", "2"),
        ("business_days_between(x, 2024-01-12)", "2024-01-17", "-2"),
        ("business_days_between(x, 2024-01-17) <= 2 business days", "2024-01-12", "True"),
        ("x + 1 year", "2024-02-29", "2025-02-28"),
        ("x - 1 month", "2024-03-31", "2024-02-29"),
        ("x + 18 months", "2023-07-15", "2025-01-15"),
        ("x + 2 weeks", "2024-02-20", "2024-03-05"),
        ("(x at 10:00) + 1 business day", "2024-01-12", "2024-01-16 10:00:00"),
        ("date_of((x at 23:00) + 2 hours)", "2024-02-28", "2024-02-29"),
    ],
)
def test_a_date_by_a_calendar(write, formula, day, expected):
    assert str(outputs(write("t.yaml", rule(f"y: {formula}", "x: date")), x=day)["y"]) == expected


def test_a_day_with_no_session_has_no_close(write):
    assert outputs(write("t.yaml", rule("y: closing_time(x)", "x: date")), x="2024-11-28") == "silent"


def test_a_rule_has_its_own_calendar_and_zone(write):
    define = "y: x + 1 business day\nz: closing_time(x + 1 trading day)"
    path = write(
        "t.yaml", rule(define, "x: date", "[y, z]", more="calendar: federal\ntime_zone: America/Chicago")
    )
    assert list(map(str, outputs(path, x="2024-11-27").values())) == ["2024-11-29", "12:00:00"]
    assert list(map(str, outputs(path, x="2024-10-11").values())) == ["2024-10-15", "15:00:00"]


def test_a_firms_closure_reaches_the_bundled_rules_and_the_calendars_based_on_it(write, book):
    def expiry(rulebook):
        return ruleproof.evaluate(rulebook.version("t"), {"x": "2030-03-01"}).outputs["y"].day

    write("firm/t.yaml", rule("y: x + 1 cboe day", "x: date"))
    assert expiry(ruleproof.load("firm")) == 4
    write("firm/c.yaml", "format: 1\ncalendar: exchanges\nclosed: [2030-03-04, 2014-12-17]")
    assert expiry(ruleproof.load("firm")) == 5
    assert ruleproof.check(book, "ise-voldex-expiry").ok
    assert ruleproof.check(ruleproof.load("firm"), "ise-voldex-expiry").failed > 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("calendar: nyce\nclosed: 2030-03-04", "there is no calendar `nyce` to add to"),
        ("calendar: ours\nbased_on: nyce", "`nyce` is not a calendar"),
        ("calendar: ours\nbased_on: ours", "based on itself"),
        ("calendar: ours\nholidays: XXXX", "has no calendar `XXXX`"),
        ("calendar: our firm\nbased_on: nyse", "cannot be a calendar's name"),
        ("calendar: nyse\nopen: 2030-03-02", "on a weekend"),
        ("calendar: nyse\nopen: 2030-03-04\nclosed: 2030-03-04", "both closed and open"),
        ("calendar: nyse\nclosed: [March]", "is not a date"),
        ("calendar: nyse\ncloses_early: {2030-03-04: '1:00'}", "closes before it opens"),
        ("calendar: nyse\nclose: 2030-03-04", "is not a key of a calendar file"),
    ],
)
def test_a_faulty_calendar_file(write, text, message):
    with refused(message):
        ruleproof.load(write("c.yaml", f"format: 1\n{text}"))


@pytest.mark.parametrize(
    ("formula", "message"),
    [("x + 2 setlement days", "`setlement` is not a calendar"), ("closing_time(x, federal)", "has no hours")],
)
def test_a_calendar_that_cannot_serve(write, formula, message):
    with refused(message):
        ruleproof.load(write("t.yaml", rule(f"y: {formula}", "x: date")))
