"""The Limit Order Filter, one call for each order, beside zen-engine and Python written for this rule."""

import random
from decimal import Decimal

import zen
from timing import medians, table

import ruleproof

ORDERS = 20_000
ZEN = (
    "side == 'buy' ? limit_price >= nbo + (nbo <= 1 ? 1 : 0.5) * nbo"
    " : limit_price <= nbb - (nbb <= 1 ? 1 : 0.5) * nbb"
)
HALF = Decimal("0.5")


def plain(order):
    buy = order["side"] == "buy"
    contra = order["nbo"] if buy else order["nbb"]
    allowance = contra if contra <= 1 else contra * HALF
    return order["limit_price"] >= contra + allowance if buy else order["limit_price"] <= contra - allowance


def orders_as(convert, highest_bid):
    """The same orders each time: bids spread evenly in cents, and limits within three cents of the threshold."""
    generator = random.Random(1)
    for _ in range(ORDERS):
        bid, side = generator.randint(1, highest_bid * 100), generator.choice(["buy", "sell"])
        offer = bid + generator.randint(1, 40)
        limit = max(1, (offer * 3 // 2 if side == "buy" else bid // 2) + generator.randint(-3, 3))
        prices = {"limit_price": limit, "nbb": bid, "nbo": offer}
        yield {"side": side} | {name: convert(f"{c // 100}.{c % 100:02}") for name, c in prices.items()}


def over(function, orders):
    def work():
        for order in orders:
            function(order)

    return work


for highest_bid in (5, 50):
    version = ruleproof.load().version("mkt-967NY-b")
    decide = ruleproof.decider(version)
    expression = zen.compile_expression(ZEN)
    floats, texts, decimals = (list(orders_as(each, highest_bid)) for each in (float, str, Decimal))
    expected = list(map(plain, decimals))
    assert [decide(o)["rejected"] for o in texts] == [decide(o)["rejected"] for o in decimals] == expected
    assert list(map(expression.evaluate, floats)) == expected
    contenders = {
        "zen-engine, compiled expression, floats": over(expression.evaluate, floats),
        "ruleproof.decider, text": over(decide, texts),
        "ruleproof.decider, Decimal": over(decide, decimals),
        "plain Python, Decimal, no input checks": over(plain, decimals),
    }
    seconds = medians(contenders, rounds=51)
    peer = next(iter(seconds.values()))
    rows = [(name, f"{ORDERS / each / 1e6:.2f}", f"{peer / each:.2f}") for name, each in seconds.items()]
    title = f"Limit Order Filter, bids up to ${highest_bid}"
    table(title, ["Engine", "Million decisions a second", "Times zen-engine"], rows)
