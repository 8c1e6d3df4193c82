"""Dates in the language against Python's calendar and the holidays package."""

import calendar
import datetime
import random

import holidays
import pytest
from support.helpers import alone, refused, rule

import ruleproof

DAY = datetime.timedelta(days=1)
CLOSED = holidays.financial_holidays("XNYS")
DEFINE = """
m: month_of(d)
number: month_number(m)
day: weekday(d)
start: first_day(m)
end: last_day(m)
friday: nth_weekday(3, Friday, m + 14 months)
since: d - start
"""
BUSINESS = "open: is_business_day(d)\nmoved: d + n * 1 business day"


def is_open(day):
    return day.weekday() < 5 and day not in CLOSED


def test_named_months_and_their_business_days(write):
    define = "name: month_name(m)\nmay: next_month(May, m)\nopens: first_business_day(m)\ncloses: last_business_day(m)"
    decide = ruleproof.decider(alone(write("t.yaml", rule(define, "m: month", "[name, may, opens, closes]"))))
    for year, month in ((year, month) for year in range(2001, 2030) for month in range(1, 13)):
        days = (datetime.date(year, month, day + 1) for day in range(calendar.monthrange(year, month)[1]))
        first, *_, last = filter(is_open, days)
        assert decide({"m": f"{year}-{month}"}) == {
            "name": calendar.month_name[month].lower(),
            "may": f"{year + (month >= 5)}-05",
            "opens": first,
            "closes": last,
        }


def test_months_and_weekdays(write):
    decide = ruleproof.decider(
        alone(write("t.yaml", rule(DEFINE, "d: date", "[m, number, day, start, end, friday, since]")))
    )
    generator = random.Random(1)
    days = [datetime.date.fromordinal(generator.randint(1, 3_600_000)) for _ in range(1000)]
    for day in days + [datetime.date(year, 2, 27) + n * DAY for year in (1900, 2000, 2016) for n in range(4)]:
        year, month = divmod(day.year * 12 + day.month + 13, 12)
        fridays = [d for d in range(1, 29) if datetime.date(year, month + 1, d).weekday() == 4]
        assert decide({"d": day}) == {
            "m": day.isoformat()[:7],
            "number": day.month,
            "day": calendar.day_name[day.weekday()].lower(),
            "start": day.replace(day=1),
            "end": day.replace(day=calendar.monthrange(day.year, day.month)[1]),
            "friday": datetime.date(year, month + 1, fridays[2]),
            "since": day.day - 1,
        }


def test_business_days(write):
    version = alone(write("t.yaml", rule(BUSINESS, "d: date\nn: number in steps of 1", "[open, moved]")))
    decide = ruleproof.decider(version)
    for day in (datetime.date(year, 1, 1) + n * DAY for year in (2001, 2012, 2022) for n in range(365)):
        for count in (-5, -1, 0, 1, 3):
            moved, step = day, DAY if count > 0 else -DAY
            for _ in range(abs(count)):
                moved += step
                while not is_open(moved):
                    moved += step
            assert decide({"d": day, "n": count}) == {"open": is_open(day), "moved": moved}
    assert "1990 to 2059" in ruleproof.evaluate(version, {"d": "1989-12-31", "n": 1}).undecided.reason


def test_a_fifth_friday_may_not_exist(write):
    version = alone(write("t.yaml", rule("y: nth_weekday(5, Friday, x)", "x: month")))
    assert ruleproof.evaluate(version, {"x": "January 2015"}).outputs == {"y": datetime.date(2015, 1, 30)}
    assert ruleproof.evaluate(version, {"x": "2015-02"}).undecided


@pytest.mark.parametrize(
    ("text", "message"),
    [("x + 1", "cannot add"), ("x + 1 hour", "cannot add"), ("x + 1.5 days", "might not be whole")],
)
def test_what_cannot_move_a_date(write, text, message):
    with refused(message):
        alone(write("t.yaml", rule(f"y: {text}", "x: date")))


def test_the_solver_knows_the_calendar(book, write):
    expiry = book.version("ise-voldex-expiry")
    result = ruleproof.diff(expiry, expiry, right_readings={"holidays": "business_day_before"})
    wednesday = result.differences[0].left.outputs["expires"]
    assert not (is_open(wednesday) and is_open(wednesday + 30 * DAY))
    assert [each.year for each in result.bounds.dates] == [2000, 2039]
    a, b = (
        alone(write("t.yaml", rule(f"y: {text}", "x: date"))) for text in ("x + 1 business day", "x + 1 day")
    )
    assert not is_open(ruleproof.diff(a, b).differences[0].inputs["x"] + DAY)


def test_the_solver_groups_a_list(book):
    (only,) = ruleproof.diff(*book.versions("finra-2360-b-5")).differences
    assert len({each["account"] for each in only.inputs["positions"]}) == 2
    assert (only.left.outputs, only.right.outputs) == ({"must_report": False}, {"must_report": True})
