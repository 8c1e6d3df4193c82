"""Mapping, sorting and grouping, held against plain Python on short lists and on long ones."""

import random
from collections import Counter
from fractions import Fraction
from itertools import groupby

import pytest
from support.helpers import alone, rule

import ruleproof

TYPES = "types:\n  order: {id: text, size: quantity, rank: quantity, firm: yes/no}"


def totals(book):
    found = Counter()
    for o in book:
        found[o["rank"], o["firm"]] += o["size"]
    return [{"rank": rank, "firm": firm, "total": total} for (rank, firm), total in found.items()]


def pro_rata(book, incoming=100):
    total = sum(o["size"] for o in book)
    shares = [incoming * o["size"] // total for o in book]
    return [share + (at < incoming - sum(shares)) for at, share in enumerate(shares)]


FORMS = {
    "book.size": lambda book: [o["size"] for o in book],
    "(book sorted by rank highest first).id": lambda book: [
        o["id"] for o in sorted(book, key=lambda o: -o["rank"])
    ],
    "o.id for each o in book where o.size > 2 sorted by firm yes first, then by o.size": lambda book: [
        o["id"] for o in sorted(book, key=lambda o: (not o["firm"], o["size"])) if o["size"] > 2
    ],
    "first(3, book.size) + last(2, book.size) + first(-1, book.size) + last(0, book.size)": lambda book: [
        o["size"] for o in book[:3] + book[-2:]
    ],
    "(g.rank, g.firm, total = sum(g.items.size)) for each g in book grouped by rank and firm": totals,
    "count(distinct((o.rank, o.firm) for each o in book))": lambda book: len(totals(book)),
    "position(o) for each o in book where o.firm": lambda book: list(
        range(1, 1 + sum(o["firm"] for o in book))
    ),
    "o.id for each o in book where position(o) <= 4 and o.firm": lambda book: [
        o["id"] for o in book[:4] if o["firm"]
    ],
    "mean(book.size)": lambda book: Fraction(sum(o["size"] for o in book), len(book)) if book else None,
    "sum(1 / o.size for each o in book)": lambda book: sum(Fraction(1, o["size"]) for o in book),
    "sum(o.size for each o in book where o.rank is r) for each r in distinct(book.rank)": lambda book: [
        sum(o["size"] for o in book if o["rank"] == r) for r in dict.fromkeys(o["rank"] for o in book)
    ],
    "count(each p in (book sorted by size) where p.size + 1 <= o.size and p.firm) for each o in book": lambda book: [
        sum(p["size"] < o["size"] and p["firm"] for p in book) for o in book
    ],
    "max(g.items.size) for each g in (book sorted by rank) grouped by rank": lambda book: [
        max(o["size"] for o in same)
        for _, same in groupby(sorted(book, key=lambda o: o["rank"]), lambda o: o["rank"])
    ],
    "part(o) + (if position(o) <= 100 - sum(part(p) for each p in book) then 1 else 0) for each o in book": pro_rata,
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_what_python_does(write, form):
    define = f"y: {form}\npart(x): round 100 * x.size / sum(book.size) down to 1"
    version, chance = (
        alone(write("t.yaml", rule(define, "book: list of order", more=TYPES))),
        random.Random(1),
    )
    for length in (0, 1, 7, 51, 400):
        book = [
            {
                "id": f"O{n}",
                "size": chance.randint(1, 9),
                "rank": chance.randrange(5),
                "firm": chance.random() < 0.5,
            }
            for n in range(length)
        ]
        expected = {"y": FORMS[form](book)}
        assert ruleproof.evaluate(version, {"book": book}).outputs == expected
        assert ruleproof.decider(version)({"book": book}) == expected


LONG = [{"id": f"O{n}", "size": 1, "rank": n, "firm": n % 2 == 0} for n in range(500)]


def evaluated(write, define, book=LONG, more=""):
    inputs = "book: list of order\nspare: quantity"
    return ruleproof.evaluate(
        alone(write("t.yaml", rule(define, inputs, more=f"{TYPES}\n{more}"))), {"book": book}
    )


def test_an_item_far_down_a_long_list_can_leave_the_case_undecided(write):
    decision = evaluated(write, "y: count(each o in book where 1 / (o.rank - 400) > 0 and o.rank is 3)")
    assert decision.undecided.kind == "division_by_zero"


def test_an_index_does_not_work_out_what_the_rule_never_reaches(write):
    decision = evaluated(write, "y: count(each o in book where o.rank < 0 and o.size is spare)")
    assert decision.outputs == {"y": 0}
    decision = evaluated(
        write, "y: count(each o in book where o.rank is not 400 and 1 / (o.rank - 400) is 1)"
    )
    assert decision.outputs == {"y": 1}


@pytest.mark.parametrize(("limit", "assumed"), [(400, ["late"]), (500, [])])
def test_an_assumption_far_down_a_long_list_is_listed(write, limit, assumed):
    define = f"y: sum(if o.rank < {limit} then 1 else (2 assuming late) for each o in book)"
    decision = evaluated(write, define, more="assumptions: {late: Nothing says so.}")
    assert [each.name for each in decision.assumptions] == assumed


def test_an_explanation_of_a_long_list_is_short(write):
    define = (
        "y: sum(own(r) for each r in distinct(book.rank))\nown(k): count(each o in book where o.rank is k)"
    )
    decision = evaluated(write, define)
    assert decision.outputs == {"y": 500}
    assert [line.headline for line in decision.explanation] == [
        *(f"own(k = {n}) = 1" for n in range(3)),
        "y = 500",
    ]
    assert "book [500 items]" in decision.explanation[0].working


@pytest.mark.parametrize(
    ("left", "right", "verdict"),
    [
        ("sum(first(2, book).size)", "sum(o.size for each o in book where position(o) < 3)", "equivalent"),
        ("sum(first(100, book).size)", "sum(first(200, book).size)", "different"),
        ("(book sorted by rank, size).id", "(book sorted by size, rank).id", "different"),
        ("(book sorted by rank, size).id", "((book sorted by size) sorted by rank).id", "equivalent"),
        ("count(book grouped by rank)", "count(distinct(book.rank))", "equivalent"),
        (
            "any(count(g.items) > 390 for each g in book grouped by rank)",
            "any(count(g.items) > 100 for each g in book grouped by rank)",
            "different",
        ),
        (
            "any(position(o) > 100 for each o in book)",
            "any(position(o) > 200 for each o in book)",
            "undecided",
        ),
    ],
)
def test_a_change_to_a_list_is_never_called_equivalent(write, left, right, verdict):
    versions = [
        alone(write(f"{n}/t.yaml", rule(f"y: {each}", "book: list of order", more=TYPES)))
        for n, each in enumerate((left, right))
    ]
    result = ruleproof.diff(*versions)
    assert result.verdict == verdict
    assert result.finished, "the search ran out of time"
