"""A rule that is too deeply nested to compile is still decided, by the interpreter."""

from support.helpers import alone, rule

import ruleproof

TABLES = 190
ROWS_PER_TABLE = 50


def test_a_long_chain_of_long_tables_is_decided(write):
    lines = ["table_0: x"]
    for table in range(1, TABLES + 1):
        lines.append(f"table_{table}:")
        lines.extend(f"  x is {row}: {row}" for row in range(ROWS_PER_TABLE))
        lines.append(f"  otherwise: table_{table - 1}")
    lines.append(f"y: table_{TABLES}")
    version = alone(write("t.yaml", rule(define="\n".join(lines), inputs="x: quantity")))

    decide = ruleproof.decider(version)

    assert decide({"x": 70}) == {"y": 70}
