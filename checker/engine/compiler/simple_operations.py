"""These functions compile the operations that neither branch nor loop, such as variables, arithmetic and records.

Each `compile_` function takes the compiler and one operation. It may add statements to the compiler's output, and it
returns the Python expression for the operation's value.
"""

from __future__ import annotations

import ast
from bisect import bisect_right
from typing import TYPE_CHECKING

from ...language.ir.expressions import Expr, rows_of
from ...language.ir.operations import Op
from ...language.ir.types import is_ratio
from .. import primitives
from .long_lists import note_assumption
from .module_builder import ModuleBuilder, call, compare, compare_is_none, index, load, negate

if TYPE_CHECKING:
    from .expressions import ExpressionCompiler

_ARITHMETIC_OPERATORS = {Op.ADD: ast.Add, Op.SUB: ast.Sub, Op.DIV: ast.FloorDiv}
_COMPARISON_OPERATORS = {Op.LT: ast.Lt, Op.LE: ast.LtE, Op.GT: ast.Gt, Op.GE: ast.GtE, Op.EQ: ast.Eq}

# CPython stores an integer up to this size in a single machine word, and compares such integers fastest.
_LARGEST_FAST_INTEGER = 2**30 - 1

# The stand-in for the value of an operation that always halts. It is not a literal such as None, because Python
# prints a warning when it compiles some uses of a literal, even in code that cannot be reached.
_NEVER_READ = object()


def compile_constant(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a fixed value, such as `12500` for a price of $1.25 that is held with four decimal places."""
    return code.constant(expr.constant)


def compile_variable(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a variable of the rule to the Python expression that reads it, such as `v3` or `state[2]`."""
    place = code.places.get(expr)
    if place is None:
        # This is an input that the generated function is never given. A name that is never assigned raises
        # NameError when it is read, just as any other missing input does.
        return load(code.fresh_name())
    return place


def compile_definition(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile one use of a definition, such as `collar_for(bid - $0.05)`.

    No call is generated, because the type checker has already put the arguments into the definition's body. Each
    argument is still evaluated first, since an undecided argument stops the case even if the body never reads it:

        <first argument>
        <second argument>
        result = <body>
    """
    arguments = expr.args[:-1]
    body = expr.args[-1]
    for argument in arguments:
        value = code.value(argument)
        if argument.op is not Op.CONST:
            code.evaluate(value)
    return code.value(body)


def compile_assumed(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `value assuming NAME` to the value itself.

    If the compiler notes assumptions, the statement `note_assumption(assumption)` comes first.
    """
    if code.notes_assumptions:
        code.evaluate(call(code.constant(note_assumption), code.constant(expr.assumption)))
    return code.value(expr.args[0])


def compile_undecided(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `undecided "why"` to the statement `raise NeedsInterpreter`.

    Every operation must return an expression, so this returns a stand-in that the code never reaches.
    """
    code.halt()
    return code.constant(_NEVER_READ)


def compile_need(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a use of an optional value where a real value is needed, as in arithmetic.

    The case is undecided if the value is none:

        result = <optional value>
        if result is None:
            raise NeedsInterpreter
    """
    value = code.keep(code.value(expr.args[0]))
    code.halt_if(_build_none_test(value))
    return value


def compile_is_none(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `value is none` to `value is None`."""
    return _build_none_test(code.value(expr.args[0]))


def _build_none_test(value: ast.expr) -> ast.expr:
    """Build `value is None`. For a literal, build the answer instead, because Python warns about `5 is None`."""
    if isinstance(value, ast.Constant):
        return ast.Constant(value.value is None)
    return compare_is_none(value)


def compile_arithmetic(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a sum, a difference or a rounded-down division to `left + right`, `left - right` or `left // right`."""
    left = code.value(expr.args[0])
    right = code.value(expr.args[1])
    operator = _ARITHMETIC_OPERATORS[expr.op]()
    return ast.BinOp(left, operator, right)


def compile_product(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a multiplication, with a check that the product stays within the limit on a number's digits.

    Repeated squaring could otherwise make a number large enough to use up all memory. A product of exact ratios
    becomes `multiply(left, right)`, which checks the limit. A product with a constant becomes plain `left * right`,
    because a number that is only multiplied by constants cannot grow faster than the rule's own text.
    """
    left = code.value(expr.args[0])
    right = code.value(expr.args[1])
    if is_ratio(expr.type):
        return call(code.constant(primitives.multiply), left, right)

    product = ast.BinOp(left, ast.Mult(), right)
    if any(_is_written_amount(factor) for factor in expr.args):
        return product
    return _check_product_size(code, product)


def _is_written_amount(expr: Expr) -> bool:
    """Return whether an expression is a constant, or a table in which every row gives a constant.

    Definitions and assumptions are looked through, so a name for such a constant or table counts too.
    """
    while expr.op in (Op.NAMED, Op.ASSUMED):
        expr = expr.args[-1]
    if expr.op is Op.TABLE:
        _, row_values = rows_of(expr)
        return all(value.op is Op.CONST for value in row_values)
    return expr.op is Op.CONST


def _check_product_size(code: ModuleBuilder, product: ast.expr) -> ast.expr:
    """Add code that raises an error if a product of integers has too many digits, and return the product.

    `multiply` checks the limit, but calling it is slow. Most products are small, so only large ones are passed to it:

        result = left * right
        if not -1073741823 < result < 1073741823:
            multiply(result, 1)
    """
    result = code.keep(product)
    lower_bound = ast.Constant(-_LARGEST_FAST_INTEGER)
    upper_bound = ast.Constant(_LARGEST_FAST_INTEGER)
    is_small = ast.Compare(lower_bound, [ast.Lt(), ast.Lt()], [result, upper_bound])
    with code.when(negate(is_small)):
        code.evaluate(call(code.constant(primitives.multiply), result, ast.Constant(1)))
    return result


def compile_quotient(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile an exact division to the call `quotient(dividend, divisor)`, which gives a Fraction."""
    quotient = code.constant(primitives.quotient)
    dividend = code.value(expr.args[0])
    divisor = code.value(expr.args[1])
    return call(quotient, dividend, divisor)


def compile_min_or_max(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `min(left, right)` to `left if left < right else right`, and `max` to the same with `>`.

    That is faster than a call to Python's own `min` or `max`.
    """
    left = code.keep(code.value(expr.args[0]))
    right = code.keep(code.value(expr.args[1]))
    operator = ast.Lt() if expr.op is Op.MIN else ast.Gt()
    return ast.IfExp(compare(left, operator, right), left, right)


def compile_rank(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a count of the entries in a sorted table that are at most some number.

    Calendars use this to count the holidays up to a date. It becomes `bisect_right(entries, number)`.
    """
    search = code.constant(bisect_right)
    entries = code.constant(expr.entries)
    number = code.value(expr.args[0])
    return call(search, entries, number)


def compile_comparison(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a comparison to Python's own, such as `left <= right` or `left == right`."""
    left = code.value(expr.args[0])
    right = code.value(expr.args[1])
    operator = _COMPARISON_OPERATORS[expr.op]()
    return compare(left, operator, right)


def compile_not(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `not condition` to the same in Python."""
    return negate(code.value(expr.args[0]))


def compile_record(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a record to a tuple of its fields, such as `(size, price)`."""
    field_values = list(map(code.value, expr.args))
    return ast.Tuple(field_values, ast.Load())


def compile_field(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `order.price` to `order[1]`. A record is held as a tuple, so a field is read by its position."""
    record = as_variable(code, code.value(expr.args[0]))
    return index(record, expr.position)


def as_variable(code: ModuleBuilder, value: ast.expr) -> ast.expr:
    """Return a Python variable that holds this value, so that it can be indexed. Add an assignment if one is needed.

    Unlike `keep`, this puts a literal in a variable too. Python warns about code such as `None[0]` when it compiles
    it, even if that code cannot be reached.
    """
    if isinstance(value, ast.Name):
        return value
    return load(code.store(value))
