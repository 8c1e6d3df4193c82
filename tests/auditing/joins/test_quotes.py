"""Quote files, and their join with orders."""

import random
from itertools import product

import pytest
from support.fix_logs import ORDERS, OSI, orders
from support.helpers import refused, rule
from support.logs import counts, lines, shown

import ruleproof


def bids(found):
    return {each.line: str(each.inputs["nbb"]) for each in shown(found)}


@pytest.mark.parametrize(
    "quotes",
    [
        "time,series,nbb,nbo\n2015-01-05 10:00:00,XYZ150117C00012500,2.00,2.10\n",
        "time,series,strike,nbb,nbo\n2015-01-05 10:00:00,XYZ150117C00012500,12.5,2.00,2.10\n",
        "Timestamp;Symbol;Bid;Offer\n05.01.2015 10:00:00;xyz 150117c00012500;2,00;2,10\n17.01.2015;A;1,00;1,10\n",
        (
            "underlying_symbol,quote_datetime,root,expiration,strike,option_type,bid_size,bid,ask\n"
            "^X,2015-01-05 10:00:00,XYZ,2015-01-17,12.500,C,1,2.0000,2.1000\n"
        ),
        f"ts_recv,ts_event,publisher_id,side,bid_px_00,ask_px_00,symbol\n2015-01-05T15:00:00.000000000Z,,30,N,2.000000000,2.100000000,{OSI}\n",
        f"ts_recv,ts_event,publisher_id,side,bid_px_00,ask_px_00,symbol\n1420470000000000000,1,30,N,2000000000,9223372036854775807,{OSI}\n",
    ],
)
def test_each_vendors_columns(audit, quotes):
    found = audit(
        orders(
            "2015-01-05 09:59:59.999999999",
            "2015-01-05 10:00:00",
            "2015-01-05 15:00:00",
            "2015-01-06 09:30:00",
        ),
        quotes=quotes,
    )
    # Before the first quote, and on another day, there is none. One with the order's own time counts.
    assert (bids(found), lines(found, "undecided")) == ({3: "2.00", 4: "2.00"}, [2, 5])


def test_an_empty_book_is_not_zero(audit):
    quotes = "time,series,bid,ask\n2015-01-05 10:00,A,2.00,2.10\n2015-01-05 10:01,A,,\n2015-01-05 10:02,A,0.00,0.00\n"
    found = audit(
        ORDERS
        + "2015-01-05 10:01:30,A,buy,5,yes\n2015-01-05 10:01:30,A,sell,0.01,no\n2015-01-05 10:03,A,buy,5,yes\n",
        quotes=quotes,
    )
    assert [each.reason[-13:] for each in shown(found, "undecided")] == ["with no offer"] * 2
    assert counts(found) == (1, 0, 2, 0)
    assert counts(
        audit(
            "time,series,may_open\n2015-01-05 10:00,A,yes\n2015-01-05 10:01,A,yes\n",
            "mkt-952NY-b",
            quotes=quotes,
        )
    ) == (1, 0, 1, 0)


def test_quotes_of_several_venues_give_the_best(audit):
    rows = [("00", 20, "2.00"), ("01", 21, "1.50"), ("02", 20, ""), ("03", 22, "1.75")]
    quotes = "ts_recv,publisher_id,bid_px_00,ask_px_00,symbol\n" + "".join(
        f"2015-01-05T15:{m}:00Z,{v},{b},3.00,{OSI}\n" for m, v, b in rows
    )
    found = audit(orders(*(f"2015-01-05 10:0{minute}:30" for minute in range(4))), quotes=quotes)
    assert list(bids(found).values()) == ["2.00", "2.00", "1.50", "1.75"]


def test_an_unreadable_quote_leaves_its_orders_undecided(audit):
    quotes = (
        "time,series,bid,ask\n2015-01-05 10:00,A,2.00,2.10\n"
        "2015-01-05 10:01,A,oops,2.10\n2015-01-05 10:02,A,3.00,3.10\n"
    )
    found = audit(orders(*(f"2015-01-05 10:0{minute}:30" for minute in range(3)), series="A"), quotes=quotes)
    assert (bids(found), lines(found, "undecided")) == ({2: "2.00", 4: "3.00"}, [3])
    assert "quotes.csv, line 3: `bid`: `oops` is not a price" in found.notes[-1]


@pytest.mark.parametrize(
    ("spoilt", "doubted"),
    [
        ("2015-01-05 10:01,,3.00,3.10", "AB"),
        ("?,,3.00,3.10", "AB"),
        ("2015-01-05 10:01,A,3.00", "A"),
        ("2015-01-05 10:01,3.00,3.10", "AB"),
        ("2015-01-05 10:0", "AB"),
        ("?,A,3.00,3.10", "A"),
    ],
)
def test_a_quote_that_cannot_be_placed_is_never_a_pass(audit, spoilt, doubted):
    """A sell at 1.20 may stand against a bid of 2.00, and not against one of 3.00."""
    good = [f"2015-01-05 10:0{minute},{series},2.00,2.10" for minute in (0, 2) for series in "AB"]
    log = ORDERS + "".join(f"2015-01-05 10:0{m}:30,{each},sell,1.20,no\n" for m in (1, 2) for each in "AB")
    found = audit(log, quotes="\n".join(["time,series,bid,ask", *good[:2], spoilt, *good[2:]]))
    assert ("".join(each.key for each in shown(found, "undecided")), found.ok) == (doubted, False)
    assert found.conforming == 4 - len(doubted)


@pytest.mark.parametrize("by_series", [False, True])
@pytest.mark.slow
def test_no_order_is_judged_by_the_quote_before_a_spoilt_one(book, write, small_parts, by_series):
    """Each quote in turn loses its time, its series or both, at the edges of parts and files too."""
    quotes = [[f"2015-01-05 10:{n:02}", "AB"[n % 2], f"2.{n:02}", "4.00" + " " * 200] for n in range(10)]
    write("o.csv", ORDERS + "".join(f"{time}:30,{series},sell,0.01,no\n" for time, series, *_ in quotes))
    files = [sorted(own, key=lambda row: row[1] * by_series) for own in (quotes[:2], quotes[2:])]
    for (n, spoilt), lost in product(enumerate(quotes), [{0}, {1}, {0, 1}]):
        for name, rows in zip("ab", files, strict=True):
            cells = [["" if row is spoilt and at in lost else c for at, c in enumerate(row)] for row in rows]
            write(f"q{name}.csv", "\n".join(["time,series,bid,ask", *map(",".join, cells)]))
        found = ruleproof.audit(book, "mkt-967NY-b", "o.csv", quotes="q?.csv", show=99)
        assert n + 2 in lines(found, "undecided")
        assert len(bids(found)) + found.undecided == len(quotes)
        assert all(bid == f"2.{line - 2:02}" for line, bid in bids(found).items())
        assert found.undecided <= 2 or (0 in lost and (by_series or spoilt is files[1][0]))


def test_quotes_with_no_time_at_all(audit):
    with refused("no quote in quotes.csv has a time"):
        audit(orders("2015-01-05 10:00"), quotes="time,series,bid,ask\nsoon,A,1,2\n")


@pytest.mark.parametrize("series", ["A", "ABCDE"])
def test_the_join_is_right_in_any_order_and_in_many_pieces(audit, small_parts, series):
    chance = random.Random(3)

    def clock(second):
        return f"2015-01-05 10:{second // 60:02}:{second % 60:02}"

    quotes = sorted(
        [(chance.choice(series), chance.randrange(20, 200), 200 + n) for n in range(120)],
        key=lambda each: each[0],
    )
    sent = [(chance.choice(series), chance.randrange(200)) for _ in range(90)]
    expected = {}
    for line, (name, second) in enumerate(sent, 2):
        if before := [
            (at, n, bid) for n, (own, at, bid) in enumerate(quotes) if own == name and at <= second
        ]:
            expected[line] = f"{max(before)[2] / 100:.2f}"
    found = audit(
        ORDERS + "".join(f"{clock(second)},{name},sell,0.01,no\n" for name, second in sent),
        quotes="time,series,bid,ask\n"
        + "".join(f"{clock(at)},{name},{bid / 100},9\n" for name, at, bid in quotes),
    )
    assert (bids(found), found.undecided) == (expected, 90 - len(expected))


@pytest.mark.parametrize(
    ("columns", "own", "other", "remedy"),
    [
        ("underlying,contract", "X,X150117C00025000", "X,X150117C00020000", "series: contract"),
        ("instrument_id", "1", "2", "series: instrument_id"),
        ("symbol,security_id", "X,1", "X,2", "series: security_id"),
        ("underlying,about", "X,X 150117C00025000", "X,X 150117C00020000", "series: about"),
        ("symbol,expiry", "X,2015-01-17", "Y,2015-01-17", "series: symbol"),
        ("symbol,matures,strike_usd,way", "X,2015-01-17,25,C", "X,2015-01-17,20,C", None),
        ("symbol,expiration,strike,way", "X,2015-01-17,25,C", "X,2015-01-17,25,P", "option_type: way"),
    ],
)
def test_an_order_never_meets_the_quote_of_another_series(audit, columns, own, other, remedy):
    log = f"time,{columns},side,limit_price,rejected\n2015-01-05 10:00,{own},buy,2.00,no\n"
    quotes = f"time,{columns},bid,ask\n2015-01-05 09:58,{own},1,1.10\n2015-01-05 09:59,{other},5,5.10\n"
    with refused("series", help="map"):
        audit(log, quotes=quotes)
    named = "{" + (remedy or "expiration: matures, strike: strike_usd, option_type: way") + "}"
    assert audit(log, quotes=quotes, map=f"columns: {named}\nquotes: {{columns: {named}}}").violations == 1


def test_a_stock_may_have_an_id_beside_its_symbol(audit):
    log = "time,symbol,isin,side,limit_price,rejected\n2015-01-05 10:00,A,US1,buy,2.00,no\n"
    quotes = "time,symbol,isin,bid,ask\n2015-01-05 09:58,A,US1,1,1.10\n2015-01-05 09:59,B,US2,5,5.10\n"
    assert audit(log, quotes=quotes).violations == 1


def test_a_column_that_may_name_the_venue_is_pointed_out(audit):
    log = ORDERS + "2015-01-05 10:00,A,buy,2.00,no\n"
    quotes = "time,series,exchange,bid,ask\n2015-01-05 09:58,A,C,1,1.10\n2015-01-05 09:59,A,I,1,2.10\n"
    map = audit(log, quotes=quotes).notes[0].split("`")[-2]
    assert audit(log, quotes=quotes, map=map).violations == 1


def test_a_map_for_quotes(audit):
    map = (
        "quotes: {columns: {time: T, bid: B, ask: A}, units: {bid: $0.01}, time_zone: UTC, inputs: {bid: x}}"
    )
    found = audit(
        "time,y\n2020-06-01 10:00,1.25\n",
        "t",
        rules=rule(),
        quotes="T,B,A\n2020-06-01 14:00,125,2\n",
        map=map,
    )
    assert counts(found) == (1, 0, 0, 0)


def test_quotes_that_cannot_be_joined(audit):
    with refused("quotes.csv does not say which series"):
        audit(orders("2015-01-05"), quotes="time,bid,ask\n2015-01-05,1,2\n")
    with refused("quotes.csv has no column `ask`"):
        audit(orders("2015-01-05"), quotes="time,series,bid\n2015-01-05,A,1\n")
    with refused("has no inputs such as `nbb`"):
        audit("time,y\n2020-06-01,1\n", "t", rules=rule(), quotes="time,bid,ask\n2015-01-05,1,2\n")


def test_a_file_in_which_no_quote_can_be_placed(audit):
    quotes = (
        "time,series,bid,ask\n201501-05 09:30,XYZ05  150117C00012500,4.00,4.20\n\n2015-01-06 09:30,XYZ   1501"
    )
    assert counts(audit(orders("2015-01-05 10:00"), quotes=quotes)) == (0, 0, 1, 0)
