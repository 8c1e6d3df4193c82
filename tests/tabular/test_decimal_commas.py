"""In a file with decimal commas, no number is read a thousand times too large or too small."""

import pytest
from support.helpers import refused

from ruleproof.language.ir.types import NUMERIC_KINDS, ListOf
from ruleproof.tabular.cells import NumberStyle, normalize_cell


@pytest.mark.parametrize("price", ["1,500", "$1,500", "$ 1,500"])
def test_a_price_with_three_decimals_is_not_read_as_thousands(audit, price):
    # The rule accepts a buy at $1.50 and rejects one at $1,500, so this rejection is a violation.
    log = f"time;side;limit_price;nbb;nbo;rejected\n2014-12-17 09:30:02;buy;{price};1,00;1,10;yes\n"
    assert audit(log).violations == 1


DECIMAL_COMMAS = NumberStyle(decimal_mark=",", may_have_decimal_commas=True)
LEVELS = ListOf(NUMERIC_KINDS["price"])


@pytest.mark.parametrize(
    ("kind", "cell", "meaning"),
    [
        ("duration", "1,500 seconds", "1.500 seconds"),
        ("duration", "1,5 seconds", "1.5 seconds"),
        ("quantity", "1.000 shares", "1000 shares"),
    ],
)
def test_a_number_with_a_unit_is_read_like_one_without(kind, cell, meaning):
    assert normalize_cell(NUMERIC_KINDS[kind], DECIMAL_COMMAS, cell) == meaning


@pytest.mark.parametrize(
    ("cell_type", "cell"),
    [
        (NUMERIC_KINDS["duration"], "1.500 seconds"),
        (NUMERIC_KINDS["quantity"], "1,000 shares"),
        (LEVELS, "10 at 1,500"),
        (LEVELS, "10 at 1,500, 20 at 1,45"),
        (LEVELS, "10 at 1.500"),
    ],
)
def test_a_number_that_could_be_read_in_two_ways_is_refused(cell_type, cell):
    with refused("could mark decimals or thousands"):
        normalize_cell(cell_type, DECIMAL_COMMAS, cell)
