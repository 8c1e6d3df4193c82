"""Drop copies, and the parts of FIX that its specification settles."""

import pytest
from support.fix_logs import QUOTES, order, report
from support.helpers import refused
from support.logs import counts, lines, shown
from support.trade_rules import given, rule_text

SHOWS = rule_text("price: price, size: quantity, side: buy | sell, short: yes/no", "price < $0")


def fill(id, price, more="150=F", second=1, side=1):
    return (
        f"8=FIXT.1.1|9=0|35=8|49=EX|56=FIRM|52=20250701-14:00:{second:02}|37=O1|11=C1|17={id}|{more}|39=1|55=XYZ|"
        f"54={side}|38=500|44=9.99|31={price}|32=100|60=20250701-14:00:{second:02}|10=000|\n"
    )


@pytest.fixture
def fills(audit):
    return lambda *messages: audit("".join(messages), "t", rules=SHOWS, layout="fix-fills")


def test_each_fill_is_a_row(fills):
    found = fills(
        fill("A", 0, "150=0"),
        fill("B", "1.01"),
        fill("C", "1.02", "20=0|150=2", side=5),
        fill("D", 0, "150=4"),
    )
    assert (lines(found), given(found)) == ([2, 3], ["1.01 100 buy False", "1.02 100 sell True"])


@pytest.mark.parametrize("again", ["150=F", "43=Y|150=F", "97=Y|150=F", "150=I", "20=3|150=2"])
def test_a_fill_that_is_reported_again_counts_once(fills, again):
    assert lines(fills(fill("A", "1.01"), fill("A", "1.01", again, 9))) == [1]


@pytest.mark.parametrize(("bust", "correction"), [("150=H", "150=G"), ("20=1|150=1", "20=2|150=1")])
def test_busts_and_corrections(fills, bust, correction):
    found = fills(
        fill("A", "1.01"),
        fill("B", "1.02", second=2),
        fill("C", "1.01", f"19=A|{bust}", 8),
        fill("D", "1.03", f"19=B|{correction}", 9),
    )
    assert (found.rows, given(found, "price"), shown(found)[0].time) == (
        1,
        ["1.03"],
        "2025-07-01T10:00:02-04:00",
    )
    assert "Fills that were busted, and so are not judged: 1." in found.notes


def test_a_bust_of_an_unknown_fill_is_undecided(fills):
    assert counts(fills(fill("A", "1.01"), fill("C", "1.01", "19=Z|150=H"))) == (0, 1, 1, 0)


def test_a_drop_copy_is_pointed_to_its_layout(audit):
    with refused("there is no order", help="--layout fix-fills"):
        audit(fill("A", "1.01"), "t", rules=SHOWS)


@pytest.mark.parametrize("side", ["B", "8", "Z"])
def test_a_code_is_never_taken_for_a_first_letter(audit, side):
    """Side B is "as defined", and 8 is a cross."""
    found = audit(order().replace("54=2", f"54={side}") + report(), quotes=QUOTES)
    assert counts(found) == (0, 0, 0, 1)
    assert "`side`" in shown(found, "unreadable")[0].reason


@pytest.mark.parametrize("separator", ["|", "\x01", "^A"])
def test_a_data_field_may_hold_anything(audit, separator):
    data = "a|44=9.99|\n" + order("9")
    text = order(more=f"40=2|95={len(data)}|96={data}") + report(state="0") + order("2") + report("2", "0")
    found = audit(text.replace("|", separator), quotes=QUOTES)
    assert (found.rows, lines(found)) == (2, [1, 5])


@pytest.mark.parametrize("prefix", ["", "09:30:00 | INFO | in: "])
def test_messages_of_many_shapes_keep_their_order_and_their_tags(audit, monkeypatch, prefix):
    monkeypatch.setattr("ruleproof.auditing.sources.fix.messages._MANY", 3)
    monkeypatch.setattr("ruleproof.auditing.sources.fix.messages._SAMPLE_BYTES", 400)
    extras = ["40=2", "1=X|40=2", "40=2|21=1", "40=2|" + "|".join(f"{6000 + n}=x" for n in range(30))]
    rows = [
        line
        for n in range(40)
        for line in (order(n % 9, "2.00" if n % 5 else "2.01", more=extras[n % 4]), "noise\n", report(n % 9))
    ]
    found = audit("".join(prefix + each for each in rows), quotes=QUOTES)
    assert (found.rows, found.conforming, lines(found)) == (40, 32, [3 * n + 1 for n in range(0, 40, 5)])
