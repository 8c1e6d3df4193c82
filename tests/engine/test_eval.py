"""`ruleproof list`, `ruleproof eval`, and deciding cases from Python."""

from decimal import Decimal

import pytest
from support.helpers import refused, rule

import ruleproof
from ruleproof.support.cache import cache_path, disk_cached

SELL = ["side=sell", "order_type=market", "nbb=1.45", "nbo=2.10"]


def test_list(cli):
    versions = {each["id"]: each["versions"] for each in cli("list", "--format", "json").json["rules"]}
    assert versions["mkt-967NY-a"] == ["2013-07-25", "2014-12-17"]
    assert versions["arca-6.37-b-1"] == [None, "2014-12-17"]
    assert "2014-08-28 to 2019-05-09" in cli("list").out


def test_eval_gives_the_filed_figures_and_says_how(cli):
    result = cli("eval", "967NY(a)", *SELL, "--format", "json")
    assert (result.code, result.json["rule"], result.json["version"]) == (0, "mkt-967NY-a", "2014-12-17")
    assert result.json["outputs"] == {
        "trading_collar": "0.40",
        "collared": True,
        "display_price": "1.70",
        "reach": "1.45",
    }
    line = next(each for each in result.json["explanation"] if each["name"] == "display_price")
    assert (line["cite"], line["values"]["offer"]) == ("967NY(a)(4)(A)", "2.10")
    assert "offer [$2.10] - trading_collar [$0.40]" in cli("eval", "967NY(a)", *SELL).out


@pytest.mark.parametrize(
    ("nbb", "assumed"), [("10.00", []), ("10.01", ["upper_tiers"]), ("none", ["no_bid_is_zero"])]
)
def test_only_the_assumptions_relied_on_are_named(book, nbb, assumed):
    inputs = {"side": "buy", "order_type": "market", "nbb": nbb, "nbo": "10.10"}
    assert [
        each.name for each in ruleproof.evaluate(book.version("mkt-967NY-a"), inputs).assumptions
    ] == assumed


def test_a_gap_is_undecided_and_names_the_rows(cli):
    result = cli(
        "eval",
        "arca-6.60-a@2014-01-01",
        "side=buy",
        "order_type=market",
        "nbb=20.05",
        "nbo=25",
        "--format",
        "json",
    )
    assert (result.code, set(result.json["outputs"].values())) == (3, {None})
    assert result.json["undecided"]["cite"] == "6.37(b)(1)"
    assert result.json["undecided"]["rows"][-2:] == ["$10.00 < bid <= $20.00", "bid >= $20.10"]


def test_a_breached_property_is_undecided(write):
    text = rule(more="properties:\n  positive: {says: It is positive., always: y > $0}")
    version = ruleproof.load(write("t.yaml", text)).version("t")
    assert ruleproof.evaluate(version, {"x": 0}).undecided.kind == "property"
    with pytest.raises(ruleproof.Undecided, match="It is positive"):
        ruleproof.decider(version)({"x": 0})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (SELL[:2] + SELL[3:], "`nbb` is not given"),
        ([*SELL, "nbbb=1"], "did you mean `nbb`?"),
        ([*SELL, "nbb=1"], "given twice"),
        ([*SELL, "limit_price"], "NAME=VALUE"),
        ([*SELL, "limit_price=1.455"], "not in steps of $0.01"),
        ([*SELL, "limit_price=0"], "below the allowed minimum"),
        (["order_type=limit", SELL[0], *SELL[2:]], "a limit order has a limit price"),
    ],
)
def test_bad_inputs(cli, arguments, message):
    result = cli("eval", "mkt-967NY-a", *arguments)
    assert (result.code, result.out, message in result.err) == (2, "", True)


@pytest.mark.parametrize(
    ("name", "text"),
    [("in.json", '{"side": "sell", "nbb": 2.30, "limit_price": 9}'), ("in.yaml", "side: Sell\nnbb: $2.30")],
)
def test_inputs_from_a_file(cli, write, name, text):
    result = cli("eval", "mkt-967NY-b", "limit_price=1.15", "--input", write(name, text), "--format", "json")
    assert result.json["outputs"] == {"threshold": "1.15", "rejected": True}


def test_the_decider_checks_every_call(book):
    decide = ruleproof.decider(book.version("mkt-967NY-b"))
    good = {"side": "buy", "limit_price": Decimal("2.00"), "nbo": 1}
    assert decide(good) == {"threshold": Decimal(2), "rejected": True}
    for change, message in [
        ({"nbo": True}, "not a price"),
        ({"nbo": [1]}, "a single value"),
        ({"nbo": Decimal("NaN")}, "not a price"),
        ({"nbo": 0.1 + 0.2}, "not in steps"),
        ({"nbo": 10**5000}, "more than 30 digits"),
        ({"nbbo": 1}, "not an input"),
        ({"side": "sell"}, "`nbb` is not given"),
    ]:
        with refused(message):
            decide(good | change)
    with pytest.raises(ruleproof.Undecided, match="no offer"):
        decide(good | {"nbo": None})


def test_the_cache_is_never_trusted_when_stale_or_damaged():
    assert disk_cached("probe", ["a"], lambda: 1) == disk_cached("probe", ["a"], lambda: 2) == 1
    assert disk_cached("probe", ["b"], lambda: 3) == 3
    cache_path("probe").write_bytes(cache_path("probe").read_bytes()[:-1])
    assert disk_cached("probe", ["b"], lambda: 4) == 4


def test_an_explanation_shows_the_input_as_it_was_changed(write):
    version = ruleproof.load(write("t.yaml", rule("y: z(x = x - $1)\nz: w\nw:\n  x > $0: 1"))).version("t")
    assert "when x = $0.00" in ruleproof.evaluate(version, {"x": 1}).undecided.reason


def test_none_on_the_command_line_is_no_value(cli, write):
    path = write("t.yaml", rule("y: x is none", "x: optional text"))
    assert cli("eval", "t", "x=none", "--rules", path, "--format", "json").json["outputs"] == {"y": True}


def test_a_record_on_the_command_line_is_sent_to_a_file(cli):
    result = cli("eval", "finra-2360-b-5", "positions={account: A}")
    assert (result.code, "`eval` with --input" in result.err) == (2, True)


@pytest.mark.parametrize(("flag", "reason"), [("yes", "otherwise_eligible"), ("no", "no other row applies")])
def test_only_the_otherwise_row_is_explained_as_no_other_row(write, flag, reason):
    text = """
        format: 1
        rule: t
        cite: 1
        title: Fee
        effective: 2020-01-02
        inputs: {otherwise_eligible: yes/no}
        clauses: [{cite: 1(a), says: A fee., define: {fee: {otherwise_eligible: $1, Otherwise: $2}}}]
        outputs: [fee]
    """
    version = ruleproof.load(write("t.yaml", text)).version("t")
    (line,) = ruleproof.evaluate(version, {"otherwise_eligible": flag}).explanation
    assert line.because == (reason,)
