"""Checks each operation's traits against what the operation really does.

Traits decide how far a proof searches, so a missing one would weaken proofs without any sign. Here the
interpreter runs a sample of every operation on a few small values, and the traits are worked out again from
the results. A new operation fails these tests until it has a sample and the right traits.
"""

from itertools import product

import pytest

from ruleproof.engine.interpreter.expressions import Interpreter, MissingInput
from ruleproof.engine.results import Undecided
from ruleproof.language.ir.expressions import (
    ConstantValue,
    Expr,
    FieldPosition,
    FillBinding,
    ItemBinding,
    ParameterNames,
    RankEntries,
    Silence,
    TableRow,
    TableRows,
    Variable,
    result_positions,
    variable,
)
from ruleproof.language.ir.operations import Op, require_every_operation
from ruleproof.language.ir.sites import Assumption, Citation, Location, Site
from ruleproof.language.ir.types import NEVER, YES_NO, Field, ListOf, Maybe, Numeric, Record, without_none
from ruleproof.language.syntax.tree import Span
from ruleproof.language.yaml.nodes import parse_yaml
from ruleproof.proof.bounds import untried_tests
from ruleproof.proof.smt import symbolic_values
from ruleproof.proof.smt.evaluation import Evaluator
from ruleproof.proof.smt.solver import Solver
from ruleproof.support.diagnostics import Problems, Source

NUMBER = Numeric("quantity", 0)
RATIO = Numeric("number", 0, ratio=True)
PAIR = Record("pair", (Field("key", NUMBER), Field("size", NUMBER)))
NUMBERS = ListOf(NUMBER)
PAIRS = ListOf(PAIR)
GROUPS = ListOf(Record("group", (Field("key", NUMBER), Field("sizes", NUMBERS))))

# The values that an argument of each type takes. A list is made of the two items that are given for its type.
VALUES = {
    NUMBER: [-2, 0, 1, 3],
    Maybe(NUMBER): [None, 0, 3],
    YES_NO: [False, True],
    PAIR: [(1, 2), (3, 2)],
}
TWO_ITEMS = {NUMBERS: (1, 3), PAIRS: ((1, 2), (3, 2))}

SPAN = Span.whole(parse_yaml(Source("sample.yaml", "text: sample"), Problems()).entries["text"].value)
LOCATION = Location(Site("sample", Citation("rule", "1(a)", None, "A sample.", None, False)), SPAN)
UNDECIDED = "undecided"


def sample(op, result_type, *argument_types, detail=None):
    """Build an operation whose arguments are all variables of the given types."""
    args = tuple(variable(f"argument {number}", "input", type) for number, type in enumerate(argument_types))
    return Expr(op, result_type, args, detail).at(LOCATION)


ITEM = variable("item", "local", PAIR)
TWO_ROWS = TableRows((TableRow(SPAN, SPAN), TableRow(SPAN, SPAN)))
SAMPLES = {
    expr.op: expr
    for expr in [
        sample(Op.CONST, NUMBER, detail=ConstantValue(3)),
        sample(Op.VAR, NUMBER, detail=Variable("size", "input")),
        sample(Op.NAMED, NUMBER, YES_NO, NUMBER, detail=ParameterNames(("flag",))),
        sample(Op.ASSUMED, NUMBER, NUMBER, detail=Assumption("rule", "guess", "The filing does not say.")),
        sample(Op.UNDECIDED, NEVER, detail=Silence("the rule is silent")),
        sample(Op.NEED, NUMBER, Maybe(NUMBER)),
        sample(Op.IS_NONE, YES_NO, Maybe(NUMBER)),
        sample(Op.ADD, NUMBER, NUMBER, NUMBER),
        sample(Op.SUB, NUMBER, NUMBER, NUMBER),
        sample(Op.MUL, NUMBER, NUMBER, NUMBER),
        sample(Op.DIV, NUMBER, NUMBER, NUMBER),
        sample(Op.QUOTIENT, RATIO, NUMBER, NUMBER),
        sample(Op.MIN, NUMBER, NUMBER, NUMBER),
        sample(Op.MAX, NUMBER, NUMBER, NUMBER),
        sample(Op.RANK, NUMBER, NUMBER, detail=RankEntries((0, 2))),
        sample(Op.LT, YES_NO, NUMBER, NUMBER),
        sample(Op.LE, YES_NO, NUMBER, NUMBER),
        sample(Op.GT, YES_NO, NUMBER, NUMBER),
        sample(Op.GE, YES_NO, NUMBER, NUMBER),
        sample(Op.EQ, YES_NO, NUMBER, NUMBER),
        sample(Op.NOT, YES_NO, YES_NO),
        sample(Op.AND, YES_NO, YES_NO, YES_NO),
        sample(Op.OR, YES_NO, YES_NO, YES_NO),
        sample(Op.IF, NUMBER, YES_NO, NUMBER, NUMBER),
        sample(Op.TABLE, NUMBER, YES_NO, NUMBER, YES_NO, NUMBER, detail=TWO_ROWS),
        sample(Op.RECORD, PAIR, NUMBER, NUMBER),
        sample(Op.FIELD, NUMBER, PAIR, detail=FieldPosition(0)),
        sample(Op.EACH, NUMBERS, PAIRS, YES_NO, NUMBER, detail=ItemBinding(ITEM)),
        sample(Op.SUM, NUMBER, NUMBERS),
        sample(Op.LEAST, Maybe(NUMBER), NUMBERS),
        sample(Op.GREATEST, Maybe(NUMBER), NUMBERS),
        sample(Op.FIRST, Maybe(NUMBER), NUMBERS),
        sample(Op.LAST, Maybe(NUMBER), NUMBERS),
        sample(Op.DISTINCT, NUMBERS, NUMBERS),
        sample(Op.APPEND, NUMBERS, NUMBERS, NUMBER),
        sample(Op.CONCAT, NUMBERS, NUMBERS, NUMBERS),
        sample(Op.HEAD, NUMBERS, NUMBERS, NUMBER),
        sample(Op.TAIL, NUMBERS, NUMBERS, NUMBER),
        sample(Op.NUMBERED, PAIRS, NUMBERS),
        sample(Op.SORTED, NUMBERS, PAIRS),
        sample(Op.GROUPED, GROUPS, PAIRS),
        sample(Op.FILL, PAIRS, PAIRS, YES_NO, NUMBER, detail=FillBinding(ITEM, 1)),
        sample(Op.UNFILLED, PAIRS, PAIRS, YES_NO, NUMBER, detail=FillBinding(ITEM, 1)),
    ]
}
every_operation = pytest.mark.parametrize("op", Op, ids=str)


def values_of(type):
    """Return the values to try for an argument of this type."""
    if isinstance(type, ListOf):
        first, second = TWO_ITEMS[type]
        return [(), (first,), (first, second), (second, first, first)]
    return VALUES[type]


def cases_of(args):
    """Return every combination of values for these arguments."""
    return list(product(*(values_of(arg.type) for arg in args)))


def result_of(expr, case):
    """Return the operation's value for one combination of arguments, or UNDECIDED."""
    values = {expr: 0} if expr.op is Op.VAR else dict(zip(expr.args, case, strict=True))
    try:
        return Interpreter(values).evaluate(expr)
    except Undecided:
        return UNDECIDED


def results_for_lists(expr, *patterns):
    """Yield the results for lists made after each pattern, for every value of the other arguments.

    A pattern such as "aab" stands for a list that has one item twice, and then a different item. An operation
    whose first argument is not a list yields nothing.
    """
    if not expr.args or not isinstance(expr.args[0].type, ListOf):
        return
    item_for = dict(zip("ab", TWO_ITEMS[expr.args[0].type], strict=True))
    lists = [tuple(item_for[letter] for letter in pattern) for pattern in patterns]
    for other_values in cases_of(expr.args[1:]):
        yield [result_of(expr, (items, *other_values)) for items in lists]


def is_number(expr):
    return isinstance(without_none(expr.type), Numeric)


def numbers_in(value):
    """Return all the numbers in a value, through its lists and records."""
    if not isinstance(value, tuple):
        return [value]
    numbers = []
    for part in value:
        numbers.extend(numbers_in(part))
    return numbers


def test_every_operation_has_a_sample():
    assert set(SAMPLES) == set(Op)


def test_a_back_end_that_leaves_out_an_operation_cannot_be_imported():
    meanings = {op: None for op in Op if op is not Op.TAIL}
    with pytest.raises(NotImplementedError, match="TAIL"):
        require_every_operation(meanings)


@every_operation
def test_halts_and_divides(op):
    expr = SAMPLES[op]
    cases = cases_of(expr.args)
    undecided_cases = [case for case in cases if result_of(expr, case) == UNDECIDED]
    assert (op.traits.halts or op.traits.divides) == bool(undecided_cases)
    if op.traits.divides:
        assert undecided_cases == [case for case in cases if case[1] == 0]


def can_do_without(expr, case, left_out):
    """Return whether the operation gives an answer when one of its arguments has no value."""
    values = dict(zip(expr.args, case, strict=True))
    del values[left_out]
    try:
        Interpreter(values).evaluate(expr)
    except (MissingInput, Undecided):
        return False
    return True


@every_operation
def test_branches(op):
    expr = SAMPLES[op]
    # Any loop skips its body for an empty list, and that is not a branch.
    cases = [case for case in cases_of(expr.args) if () not in case]
    skips_an_argument = any(can_do_without(expr, case, arg) for case, arg in product(cases, expr.args))
    assert op.traits.branches == skips_an_argument


@every_operation
def test_compares_and_has_boundary(op):
    expr = SAMPLES[op]
    compares = expr.type == YES_NO and len(expr.args) == 2 and all(map(is_number, expr.args))
    assert op.traits.compares == compares
    order_matters = compares and result_of(expr, (1, 3)) != result_of(expr, (3, 1))
    assert op.traits.has_boundary == order_matters


def cuts_list(expr):
    """Return whether the length of the list that the operation gives depends on a number in its last argument."""
    if not isinstance(expr.type, ListOf) or not is_number(expr.args[-1]):
        return False
    for leading_values in cases_of(expr.args[:-1]):
        lengths = {len(result_of(expr, (*leading_values, limit))) for limit in VALUES[NUMBER]}
        if len(lengths) > 1:
            return True
    return False


@every_operation
def test_cuts_list(op):
    assert op.traits.cuts_list == cuts_list(SAMPLES[op])


@every_operation
def test_hides_test(op):
    expr = SAMPLES[op]
    tests_one_value = expr.type == YES_NO and len(expr.args) == 1 and expr.args[0].type != YES_NO
    takes_several_amounts = len(expr.args) > 1 and all(map(is_number, expr.args))
    picks_an_amount = takes_several_amounts and all(
        result_of(expr, case) in case for case in cases_of(expr.args)
    )
    # A fill compares amounts, not lengths. The search for thresholds covers that, through `cuts_list`.
    compares_a_length = cuts_list(expr) and not isinstance(expr.detail, FillBinding)
    assert op.traits.hides_test == (tests_one_value or picks_an_amount or compares_a_length)


@every_operation
def test_carries_amounts_and_reads_calendar(op):
    expr = SAMPLES[op]
    looks_up_a_table = isinstance(expr.detail, RankEntries)
    assert op.traits.reads_calendar == looks_up_a_table
    is_arithmetic = bool(expr.args) and is_number(expr) and all(map(is_number, expr.args))
    assert op.traits.carries_amounts == (is_arithmetic and not looks_up_a_table)


@every_operation
def test_the_search_for_thresholds_follows_each_amount_that_is_passed_on(op):
    expr = SAMPLES[op]
    is_handled_by_a_trait = op.traits.carries_amounts or op.traits.reads_calendar
    amount_positions = [position for position, arg in enumerate(expr.args) if is_number(arg)]
    passes_on_an_amount = is_number(expr) and bool(amount_positions)
    assert is_handled_by_a_trait or result_positions(expr) == (
        amount_positions if passes_on_an_amount else []
    )


@pytest.mark.parametrize("op", [op for op in Op if op.traits.monotone], ids=str)
def test_monotone(op):
    """An operation that lacks this trait only makes long lists slower. One that has it wrongly gives wrong answers."""
    expr = SAMPLES[op]
    for fixed in VALUES[NUMBER]:
        as_first_rises = [result_of(expr, (rising, fixed)) for rising in VALUES[NUMBER]]
        as_second_rises = [result_of(expr, (fixed, rising)) for rising in VALUES[NUMBER]]
        for results in (as_first_rises, as_second_rises):
            assert results in (sorted(results), sorted(results, reverse=True))


@every_operation
def test_grows_with_list(op):
    grows = False
    for short, long in results_for_lists(SAMPLES[op], "a" * 10, "a" * 20):
        if max(numbers_in(long), default=0) > max(numbers_in(short), default=0):
            grows = True
    assert op.traits.grows_with_list == grows


def gathers_items(expr):
    """Return whether an item of the list that the operation gives gets bigger as the argument gets longer."""
    if not isinstance(expr.type, ListOf):
        return False
    for short, long in results_for_lists(expr, "a" * 10, "a" * 20):
        if short and len(numbers_in(long[0])) > len(numbers_in(short[0])):
            return True
    return False


@every_operation
def test_gathers_items(op):
    assert op.traits.gathers_items == gathers_items(SAMPLES[op])


@every_operation
def test_counts_items(op):
    expr = SAMPLES[op]
    repeats_matter = False
    for patterns in (("ab", "aaaab"), ("ba", "baaaa")):
        for few, many in results_for_lists(expr, *patterns):
            # A list that only passes the repeats on has not counted them.
            if isinstance(expr.type, ListOf):
                few = set(few)
                many = set(many)
            if few != many:
                repeats_matter = True
    # The solver takes a fill's items one at a time, and a group's items are counted only by a later operation.
    is_covered_otherwise = isinstance(expr.detail, FillBinding) or gathers_items(expr)
    assert op.traits.counts_items == (repeats_matter and not is_covered_otherwise)


@every_operation
def test_merges_items(op):
    expr = SAMPLES[op]
    merges = False
    if isinstance(expr.type, ListOf):
        merges = any(len(equal) < len(different) for equal, different in results_for_lists(expr, "aa", "ab"))
    assert op.traits.merges_items == merges


@every_operation
def test_the_search_for_untried_tests_finds_each_test(op):
    written_args = tuple(Expr(Op.VAR, arg.type, (), arg.detail).at(LOCATION) for arg in SAMPLES[op].args)
    expr = Expr(op, SAMPLES[op].type, written_args, SAMPLES[op].detail).at(LOCATION)
    tests = list(untried_tests.tests_of(expr))
    if op.traits.branches:
        assert tests
        assert all(test in expr.args and test.type == YES_NO for test in tests)
    elif op.traits.compares or op.traits.hides_test:
        assert tests == [expr]
    else:
        assert tests == []


@pytest.mark.parametrize("op", [op for op in Op if op.traits.hides_test or op.traits.cuts_list], ids=str)
def test_the_solver_sees_a_hidden_test_come_out_both_ways(op):
    expr = SAMPLES[op]
    solver = Solver(60)
    outcomes = set()
    for case in cases_of(expr.args):
        evaluator = Evaluator(solver)
        evaluator.watched = {expr}
        for arg, value in zip(expr.args, case, strict=True):
            evaluator.values[arg] = symbolic_values.constant(solver, arg.type, value)
        evaluator.value(expr)
        outcomes.update(mark.detail for mark, _, _ in evaluator.frame.every_mark("test"))
    assert outcomes == {True, False}
