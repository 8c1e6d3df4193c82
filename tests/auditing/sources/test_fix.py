"""FIX logs."""

import pytest
from support.fix_logs import FIX, OPTION, ORDERS, OSI, QUOTES, order, report
from support.helpers import ROOT, rule
from support.logs import counts, lines, shown

import ruleproof

SHARED = ROOT.parent / "shared" / "samples"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (FIX, 5),
        (FIX.replace("|", "\x01"), 5),
        (FIX.replace("|", "^A"), 5),
        (FIX.replace("|", "\x01").replace("\n", ""), 1),
        (FIX.replace("|\n", "\r\n"), 5),
        (
            "time, side and price of orders\n"
            + FIX.replace("8=FIX", "10:00 | in, 8=FIX").replace("\n", " {9 usec} 44=9|\nchatter\n"),
            10,
        ),
        (FIX.replace(OPTION, "55=XYZ|541=20150117|201=1|202=12.50"), 5),
        (FIX.replace(OPTION, "55=XYZ|200=20150117|201=1|202=12.50"), 5),
        (FIX.replace(OPTION, "55=XYZ|541=20150117|461=OCXXXX|202=12.50"), 5),
        (FIX.replace(OPTION, f"55={OSI}"), 5),
        (FIX.replace(OPTION, "55=XYZ150117C00012500|201=1"), 5),
        (FIX + order("3", more="40=2|43=Y"), 5),
    ],
    ids=range(12),
)
def test_fix_in_every_form(audit, text, line):
    found = audit(text, quotes=QUOTES)
    assert (counts(found), lines(found)) == ((2, 1, 0, 0), [line])
    assert (shown(found)[0].id, shown(found)[0].time) == ("3", "2015-01-05T10:00:00-05:00")


@pytest.mark.parametrize(
    ("reason", "evidence"),
    [
        ("", True),
        ("103=16|", True),
        ("103=0|58=Limit price too far through the NBBO|", True),
        ("103=3|58=Rule 967NY(b)|", True),
        ("103=1|", False),
        ("103=6|58=Duplicate price message|", False),
        ("103=99|58=Credit limit exceeded|", False),
        ("58=Invalid price increment|", False),
        ("58=Code 17|", False),
        ("58=Price protection|", True),
        ("58=Order price exceeds threshold|", True),
        ("58=Market maker protection engaged|", False),
        ("58=Stop price too far from market|", False),
        ("58=Price outside LULD band|", False),
        ("58=Bandwidth exceeded|", False),
        ("58=Max order size filter exceeded|", False),
        ("58=Series halted, no opening price|", False),
        ("58=Post only order would lock NBBO|", False),
        ("58=Notional (price x qty) over firm limit|", False),
        ("58=Price not a multiple of MPV|", False),
    ],
)
def test_a_reject_for_another_reason_is_not_evidence(audit, reason, evidence):
    found = audit(
        order() + report(more=reason) + order("2", "3.00") + report("2", more=reason), quotes=QUOTES
    )
    assert counts(found) == ((1, 1, 0, 0) if evidence else (0, 0, 2, 0))


def test_the_name_of_another_rule_is_not_evidence(audit):
    own = rule("rejected: limit_price <= $2", "limit_price: price", "[rejected]")
    assert audit(order() + report(more="58=Limit Order Filter|"), "t@2020-01-01", rules=own).undecided == 1


def test_a_map_names_rejects_and_tags(audit):
    text = order(more="40=2|336=P") + report(more="58=Code 17|") + order("2") + report("2", more="58=price|")
    map = "rejects: [code 17]\ncolumns: {received: 336}"
    assert (
        "the code `P` has no known meaning"
        in shown(audit(text, quotes=QUOTES, map=map), "unreadable")[0].reason
    )
    map += "\nvalues: {received: {P: pre_open}}"
    assert counts(audit(text, quotes=QUOTES, map=map)) == (1, 0, 1, 0)
    assert lines(audit(text, "mkt-967NY-b@2014-01-02", quotes=QUOTES, map=map)) == [1]


def test_a_clordid_used_again(book, audit, write, small_parts):
    sent = [order(), order(price="3.00", firm="OTHER"), order(price="3.00", day=6)]
    answers = [report(state="0", firm="OTHER"), report(), report(state="0", day=6)]
    text = "".join([*sent[:2], *answers[:2], sent[2], answers[2], order(day=6), report(day=6)])
    assert counts(audit(text, quotes=QUOTES)) == (4, 0, 0, 0)
    files = write("out.log", "".join(sent)), write("in.log", "".join(answers))
    for logs in (files, files[::-1]):
        assert counts(ruleproof.audit(book, "mkt-967NY-b", *logs, quotes="quotes.csv")) == (3, 0, 0, 0)


def test_orders_that_a_fix_log_does_not_settle(audit):
    text = (
        order()
        + order("2")
        + report("2", "A")
        + order("3", more="40=1")
        + report("3", "0")
        + order("4", more="40=4")
        + order("5")[:-20]
    )
    found = audit(text, quotes=QUOTES)
    assert {each.topic: each.rows for each in found.causes} == {
        "no execution report": 2,
        "an order with no price": 1,
        "another type of order": 1,
        "a broken row": 1,
    }


ACCEPTED, REPLACE = report(state="0"), order().replace("35=D", "35=G")
RIGHT, WRONG, UNKNOWN = (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0)


def refusal(kind, more):
    return report(more=more).replace("35=8", f"35={kind}").replace("150=8|39=8|", "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (order() + report(more="103=16|").replace("150=8", "150=I"), RIGHT),
        (order() + report(more="103=5|").replace("150=8", "150=I"), UNKNOWN),
        (order() + report(more="20=3|"), UNKNOWN),
        (order() + ACCEPTED + report(more="20=3|"), WRONG),
        (order() + ACCEPTED + report(more="103=6|"), WRONG),
        (order() + ACCEPTED + refusal("9", "434=1|39=0|"), WRONG),
        (REPLACE + refusal("9", "434=2|39=0|"), RIGHT),
        (REPLACE + refusal("9", "434=2|39=2|"), UNKNOWN),
        (REPLACE + report(state="F").replace("39=F", "39=E") + refusal("9", "102=8|"), RIGHT),
        (order() + report(state="4", more="58=Limit Order Filter|"), RIGHT),
        (order() + report(state="4"), WRONG),
        (order() + refusal("j", "58=Limit Order Filter|").replace("|11=", "|379="), RIGHT),
        (order() + refusal("j", "380=0|").replace("|11=", "|379="), UNKNOWN),
        (order() + report(more="34=7|") + order() + ACCEPTED + report(more="34=7|43=Y|"), (1, 1, 0, 0)),
        (order(more="40=2|43=Y|122=20150105-14:00:00") + report(), UNKNOWN),  # first sent before any quote
    ],
    ids=range(15),
)
def test_which_answer_settles_an_order(audit, text, expected):
    """The order must be rejected."""
    assert counts(audit(text, quotes=QUOTES)) == expected


def test_no_order_of_a_fix_log_goes_unmentioned(audit):
    def told(text):
        found = audit(order("9") + report("9") + text, quotes=QUOTES)
        return counts(found), any("not in the logs" in note for note in found.notes)

    assert told(order()[6:] + report(state="0")) == ((1, 0, 0, 1), False)
    assert told(order().replace("35=D", "35=AB") + report(state="0")) == ((1, 0, 1, 0), False)
    assert told(report(state="0")) == ((1, 0, 0, 0), True)
    # The next day's reject is of another order with that ClOrdID.
    assert told(order() + report(state="0") + report(day=6)) == ((1, 1, 0, 0), True)


def test_an_order_that_is_accepted_and_then_rejected_is_rejected(audit):
    assert audit(order() + report(state="0") + report(more="103=16|"), quotes=QUOTES).ok


@pytest.mark.skipif(not SHARED.is_dir(), reason="the real samples are not part of the project")
def test_real_files(book, audit):
    times = "2025-02-20 08:00:00", "2025-02-20 09:00:00", "2025-02-20 09:30:02"
    log = ORDERS + "".join(f"{time},AAPL250221C00250000,buy,0.42,no\n" for time in times)
    found = audit(log, "mkt-967NY-b@2015-01-05", quotes=SHARED / "databento-opra-cbbo-1s.csv")
    assert (counts(found), str(shown(found)[0].inputs["nbo"])) == ((0, 1, 2, 0), "0.21")
    assert counts(audit(log, "mkt-967NY-b@2015-01-05", quotes=SHARED / "databento-opra-mbp-1.csv")) == (
        0,
        0,
        3,
        0,
    )
    real = SHARED / "fix42-mixed-with-text.log"
    found = ruleproof.audit(book, "mkt-967NY-b@2015-01-05", real, quotes=SHARED / "databento-opra-mbp-1.csv")
    assert found.undecided == found.rows == real.read_bytes().replace(b"\x01", b"|").count(b"|35=D|")
    assert found.rows > 0


def test_an_order_that_has_traded_was_not_rejected(audit):
    assert audit(order() + report(state="F") + report(), quotes=QUOTES).violations == 1
