"""In a file with decimal commas, a price with three decimals is not read as thousands."""

import pytest


@pytest.mark.parametrize("price", ["1,500", "$1,500", "$ 1,500"])
def test_a_price_with_three_decimals_is_not_read_as_thousands(audit, price):
    # The rule accepts a buy at $1.50 and rejects one at $1,500, so this rejection is a violation.
    log = f"time;side;limit_price;nbb;nbo;rejected\n2014-12-17 09:30:02;buy;{price};1,00;1,10;yes\n"
    assert audit(log).violations == 1
