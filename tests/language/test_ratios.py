"""Exact ratios, and choices with no type. Each expected value is worked out apart from the code."""

from decimal import Decimal
from fractions import Fraction

import pytest
from support.helpers import alone, example, outputs, refused, rule

import ruleproof

SIZES = "a: quantity\nb: quantity\nc: quantity"


@pytest.mark.parametrize(
    ("formula", "inputs", "expected"),
    [
        ("a / b", (1, 3, 0), Fraction(1, 3)),
        ("a / b", (1, -4, 0), Decimal("-0.25")),
        ("a / b + a / b + a / b is 1", (1, 3, 0), True),
        ("a / b > 1.5%", (1, 66, 0), True),
        ("a / b > 1.5%", (3, 200, 0), False),
        ("round a * b / c down to 1", (3, 10, 30), 1),
        ("round a * (b / c) down to 1", (3, 10, 30), 1),
        ("round (a / c) * b up to 1", (3, 10, 30), 1),
        ("a * b", (3, 10, 0), 30),
        ("a * b > c", (3, 10, 29), True),
        ("round a * $1 / b half even to $0.01", (1, 8, 0), Decimal("0.12")),
        ("round a / b half up to 0.01%", (1, 66, 0), Decimal("0.0152")),
        ("min(a / b, a / c)", (1, 3, 7), Fraction(1, 7)),
    ],
)
def test_arithmetic_is_exact(write, formula, inputs, expected):
    version, case = (
        alone(write("t.yaml", rule(f"y: {formula}", SIZES))),
        dict(zip("abc", inputs, strict=True)),
    )
    assert ruleproof.evaluate(version, case).outputs == ruleproof.decider(version)(case) == {"y": expected}


def test_dividing_by_zero_is_undecided_and_lint_finds_it(write, book):
    path = write("t.yaml", rule("y: a / b > 1", "a: quantity\nb: quantity"))
    assert outputs(path, a=1, b=0) == "division_by_zero"
    assert [each.kind for each in ruleproof.lint(book, path).findings] == ["division_by_zero"]


def test_tiers_of_a_ratio_have_a_gap_between_whole_steps(write, book):
    define = "r: a / b\ny:\n  r <= 1: $1\n  r >= 2: $2"
    path = write("t.yaml", rule(define, "a: quantity\nb: quantity, above 0"))
    assert [each.kind for each in ruleproof.lint(book, path).findings] == ["gap"]
    with pytest.raises(ruleproof.Undecided):
        ruleproof.decider(alone(path))({"a": 3, "b": 2})


def test_a_ratio_is_equivalent_to_its_cross_multiplication_and_not_to_a_rounding(write):
    def version(name, test):
        return alone(write(f"{name}/t.yaml", rule(f"y: {test}", "a: quantity\nb: quantity, above 0")))

    exact = version("exact", "a / b > 1.5%")
    assert ruleproof.diff(exact, version("crossed", "a > 1.5% * b")).verdict == "equivalent"
    assert (
        ruleproof.diff(exact, version("rounded", "(round a / b down to 0.01%) > 1.5%")).verdict == "different"
    )


@pytest.mark.parametrize(
    ("stated", "status"),
    [
        ("1/66", "passed"),
        ("about 1.52%", "passed"),
        ("about 0.015", "passed"),
        ("1.52%", "failed"),
        ("about 1.51%", "failed"),
    ],
)
def test_an_example_states_a_ratio(write, book, stated, status):
    write("r/t.yaml", rule("y: a / b", "a: quantity\nb: quantity"))
    path = write("r/e.yaml", example("{a: 1, b: 66}", f"{{y: {stated}}}"))
    assert [each.status for each in ruleproof.check(book, path.parent).examples] == [status]


def test_an_audit_compares_ratios_exactly_and_refuses_to_observe_one(audit):
    log = "time,a,b,y\n" + "".join(
        f"2021-01-04 10:00,{row}\n" for row in ("1,66,yes", "3,200,no", "3,200,yes", "1,0,no", "-1,-66,yes")
    )
    found = audit(log, "t", rules=rule("y: a / b > 1.5%", "a: quantity\nb: quantity"))
    assert (found.conforming, found.violations, found.undecided) == (3, 1, 1)
    with refused("is an exact ratio"):
        audit(log, "t", rules=rule("y: a / b", "a: quantity\nb: quantity"))


@pytest.mark.parametrize(("x", "expected"), [(0, "rejected"), (1, "lock-only"), (2, "posts"), (3, None)])
def test_a_definition_names_its_own_outcomes(write, x, expected):
    define = "y:\n  x is $0: rejected\n  x is $1: lock-only\n  otherwise: if x < $3 then posts else none"
    define += "\nz: y is lock-only"
    assert outputs(write("t.yaml", rule(define, outputs="[y, z]")), x=x) == {"y": expected, "z": x == 1}


@pytest.mark.parametrize(
    "formula",
    ["if bid > $1 then bidd else bid", "if bid > $1 then bidd else biid", "if bid > $1 then posts else none"],
)
def test_a_misspelt_name_is_no_outcome(write, formula):
    with refused("is not an input or a definition"):
        alone(write("t.yaml", rule(f"y: {formula}", "bid: price")))


def test_options_may_be_numbers_or_have_hyphens(write):
    inputs = "tier: 1 | 2\nkind: lock-only | add-on | T+1, default lock-only"
    define = 'y: tier is 2 and kind is not lock-only\nz: kind is one of (add-on, "T+1")'
    define += "\nnext: if y then 1 else 2\nw: tier is next"
    path = write("t.yaml", rule(define, inputs, "[y, z, w]"))
    assert outputs(path, tier=2) == {"y": False, "z": False, "w": True}
    assert outputs(path, tier="2", kind="Add On") == {"y": True, "z": True, "w": False}
    with refused("`3` is not one of the options (1 | 2)"):
        alone(write("u.yaml", rule("y: tier is 3", inputs)))


def test_a_rules_own_names_win_over_new_words(write):
    inputs = "".join(
        f"{name}: quantity\n"
        for name in ("now", "today", "of", "at", "ending", "until", "sorted", "position")
    )
    define = "mean(v): v + 1\ny: mean(now) + today + of + at + ending + until + sorted + position"
    case = dict.fromkeys(("now", "today", "of", "at", "ending", "until", "sorted", "position"), 1)
    assert outputs(write("t.yaml", rule(define, inputs)), **case) == {"y": 9}
