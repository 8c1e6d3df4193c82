"""`ruleproof run`, and event files as people write them."""

import json

import pytest
from support.helpers import BOOK, BUY, refused

import ruleproof

EVENTS = [BOOK, BUY, {"at": "5", "event": "wait"}]
FILED = [
    {"at": "0", "action": "display", "side": "buy", "price": "1.70", "size": 100, "cite": "967NY(a)(4)(A)"},
    {"at": "1", "action": "execute", "side": "buy", "price": "2.10", "size": 100, "cite": "967NY(a)(4)(B)"},
]
LINES = "".join(json.dumps(event) + "\n" for event in EVENTS)
YAML = """
- {at: 0, event: book, bids: [200 at $1.45], offers: [{price: 2.1, size: 200}]}
- at: 0
  event: Order
  id: A
  side: Buy
  order_type: MARKET
  size: 0100
- {at: 5 seconds, event: wait}
"""
CSV = """at,event,id,side,order_type,limit_price,size,bids,offers
0,book,,,,,,200 at 1.45; 5 at 1.40,"[{""price"": ""2.10"", ""size"": 200}]"
0,order,A,buy,market,,100,,
5,wait
"""
SHEET = """Events of 17 December

At;Event;ID;Side;Order Type;Size;Bids;Offers
0,0;book;;;;;200 at 1.45;200 @ 2.10
;;;;;;;
0,0;order;A;BUY;Market;100;;
5,5;wait;;;;;;
"""


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("e.jsonl", LINES),
        ("e.jsonl", ("\n" + LINES).replace("\n", "\r\n").encode("utf-16")),
        ("e.txt", LINES.replace('"size": 100', '"size":100,"condition":null,"limit_price":null,"bids":null')),
        ("e.json", json.dumps(EVENTS, indent="\t")),
        ("e.json", json.dumps({"events": EVENTS})),
        ("e.jsonl", LINES.replace('"A"', json.dumps("\N{GRINNING FACE}"))),
        ("e.csv", SHEET.replace("1.45", "1,45")),
        ("e.yaml", YAML),
        ("e.yml", "events:" + YAML),
        ("e.csv", CSV),
        ("e.csv", SHEET.encode("utf-8-sig")),
        ("e.tsv", SHEET.replace(";", "\t")),
    ],
)
def test_the_filed_buy_in_every_form(cli, write, name, content):
    result = cli("run", "mkt-967NY-a", write(name, content), "--format", "json")
    assert (result.code, result.err, result.json["actions"]) == (0, "", FILED)


def test_run_explains_each_step(cli, write):
    text = cli("run", "mkt-967NY-a", write("e.jsonl", LINES)).out
    for part in ("At 1 second, repricing", "967NY(a)(4)(C)(iii)", "shown_reach = $2.20"):
        assert part in text


def test_the_run_ends_with_its_last_event(book):
    assert [each.action for each in ruleproof.run(book.version("mkt-967NY-a"), EVENTS[:2]).actions] == [
        "display"
    ]


def test_a_breached_property_stops_the_run(cli, write):
    events = [
        BOOK | {"bids": [], "offers": ["1 at 0.75"]},
        BUY | {"side": "sell"},
        {"at": "9", "event": "wait"},
    ]
    result = cli("run", "mkt-967NY-a", write("e.json", json.dumps(events)), "--format", "json")
    assert (result.code, result.json["stopped_at"], result.json["undecided"]["kind"]) == (3, "2", "property")
    assert [each["price"] for each in result.json["actions"]] == ["0.50", "0.25"]


@pytest.mark.parametrize(
    ("name", "text", "message", "underlined"),
    [
        ("e.jsonl", LINES.replace('"wait"', '"wiat"'), "not an event of this rule", "wiat"),
        ("e.jsonl", LINES.replace('"size": 100', '"sise": 100'), "not a field of `order`", "sise"),
        ("e.jsonl", LINES.replace(', "size": 100', ""), "`order` needs `size`", "at"),
        ("e.jsonl", LINES.replace('"size": 100', '"size": 0'), "below the allowed minimum", "0"),
        ("e.jsonl", LINES.replace('"market"', '"limit"'), "a limit order has a limit price", "at"),
        ("e.jsonl", LINES.replace('"0"', '"1"', 1), "earlier than the one before", "at"),
        ("e.jsonl", LINES[:-3], "not valid YAML", None),
        ("e.jsonl", "\n", "no events", None),
        ("e.csv", CSV.replace("1.40", "1.50"), "highest price first", "200 at 1.45; 5 at 1.50"),
        ("e.csv", CSV.replace("limit_price", "limit_prise"), "not a field of any event", "limit_prise"),
        ("e.csv", CSV.replace("5,wait", "5,wait,A"), "not a field of `wait`", None),
        ("e.csv", CSV.replace(",100,,", ",100,,,7"), "no column", "7"),
        ("e.csv", CSV[: CSV.index("100,,") + 2], "may be cut off", None),
    ],
)
def test_bad_events(book, write, name, text, message, underlined):
    with refused(message, underlined):
        ruleproof.run(book.version("mkt-967NY-a"), write(name, text))


def test_an_unread_column_is_named(cli, write):
    result = cli("run", "mkt-967NY-a", write("e.csv", CSV.replace("offers", "offers,TIF")))
    assert (result.code, "the column `TIF`" in result.err) == (0, True)
