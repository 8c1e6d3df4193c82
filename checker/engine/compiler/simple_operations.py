"""Compiles the operations that neither branch nor loop, such as variables, arithmetic and records.

Each `compile_` function takes the compiler and one operation. It may add statements to the compiler's output, and it
returns the Python expression for the operation's value.

Compiled code never reports an undecided case itself. It raises `NeedsInterpreter`, and its caller then gives the case
to the interpreter, which says why the rule has no answer.
"""

from __future__ import annotations

import ast
from bisect import bisect_right
from typing import TYPE_CHECKING

from ...language.ir.expressions import Expr, rows_of, without_wrappers
from ...language.ir.operations import Op
from ...language.ir.types import is_ratio
from .. import primitives
from .long_lists import note_assumption
from .module_builder import ModuleBuilder, call, compare, compare_is_none, index, load, negate

if TYPE_CHECKING:
    from .expressions import ExpressionCompiler

_ARITHMETIC_OPERATORS = {Op.ADD: ast.Add, Op.SUB: ast.Sub, Op.DIV: ast.FloorDiv}
_COMPARISON_OPERATORS = {Op.LT: ast.Lt, Op.LE: ast.LtE, Op.GT: ast.Gt, Op.GE: ast.GtE, Op.EQ: ast.Eq}

# CPython stores an integer up to this size in a single 30-bit digit, and compares such integers fastest.
_LARGEST_FAST_INTEGER = 2**30 - 1

# The stand-in for the value of an operation that always raises an exception. It is not a literal such as None,
# because Python prints a warning when it compiles some uses of a literal, even in code that cannot be reached.
_NEVER_READ = object()


def compile_constant(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a fixed value. Amounts are scaled integers, so $1.25 with four decimal places becomes `12500`."""
    return compiler.constant(expr.constant)


def compile_variable(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a variable of the rule to the Python expression that reads it, such as `v3` or `state[2]`."""
    lookup = compiler.variable_lookups.get(expr)
    if lookup is None:
        # This is an input that the generated function is never given. A name that is never assigned raises
        # NameError when it is read, just as any other missing input does.
        return load(compiler.fresh_name())
    return lookup


def compile_definition(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile one use of a definition, such as `collar_for(bid - $0.05)`.

    No call is generated, because the type checker has already put the arguments into the definition's body. Each
    argument is still evaluated first, since an undecided argument leaves the case undecided even if the body never
    reads it:

        <first argument>
        <second argument>
        result = <body>
    """
    arguments = expr.arguments
    body = expr.body
    for argument in arguments:
        value = compiler.compile_expr(argument)
        if argument.op is not Op.CONST:
            compiler.add_as_statement(value)
    return compiler.compile_expr(body)


def compile_assumed(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `value assuming NAME`, which marks a value as resting on an assumption, to the value itself.

    If the caller wants to know which assumptions were relied on (`notes_assumptions`), the statement
    `note_assumption(assumption)` is added first.
    """
    if compiler.notes_assumptions:
        compiler.add_as_statement(
            call(compiler.constant(note_assumption), compiler.constant(expr.assumption))
        )
    return compiler.compile_expr(expr.args[0])


def compile_undecided(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `undecided "why"` to the statement `raise NeedsInterpreter`.

    The interpreter then takes over the case, and reports the reason. Every `compile_` function must return an
    expression, so this returns a stand-in that the generated code never reaches.
    """
    compiler.fall_back_to_interpreter()
    return compiler.constant(_NEVER_READ)


def compile_need(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a use of an optional value where a real value is needed, as in arithmetic.

    If the value is none, the rule has no answer for the case. The generated code then raises `NeedsInterpreter`, so
    that the interpreter takes over and reports the case as undecided:

        result = <optional value>
        if result is None:
            raise NeedsInterpreter
    """
    optional_value = compiler.compile_expr(expr.args[0])
    result = compiler.store_for_reuse(optional_value)
    compiler.fall_back_to_interpreter_if(_build_none_test(result))
    return result


def compile_is_none(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `value is none` to `value is None`."""
    return _build_none_test(compiler.compile_expr(expr.args[0]))


def _build_none_test(value: ast.expr) -> ast.expr:
    """Build `value is None`. For a literal, build the answer instead, because Python warns about `5 is None`."""
    if isinstance(value, ast.Constant):
        return ast.Constant(value.value is None)
    return compare_is_none(value)


def compile_arithmetic(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a sum, a difference or a rounded-down division to `left + right`, `left - right` or `left // right`."""
    left = compiler.compile_expr(expr.args[0])
    right = compiler.compile_expr(expr.args[1])
    operator = _ARITHMETIC_OPERATORS[expr.op]()
    return ast.BinOp(left, operator, right)


def compile_product(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a multiplication, and check where necessary that the product does not have too many digits.

    Without the check, repeated squaring could make a number large enough to use up all memory. There are three cases:

    - A product of exact ratios becomes a call to `multiply(left, right)`, which makes the check.
    - A product with a constant becomes plain `left * right`, with no check. It adds only about as many digits as
      the constant has, so a huge result would take a huge rule file.
    - Any other product becomes `left * right`, followed by the check.
    """
    left = compiler.compile_expr(expr.args[0])
    right = compiler.compile_expr(expr.args[1])
    if is_ratio(expr.type):
        return call(compiler.constant(primitives.multiply), left, right)

    product = ast.BinOp(left, ast.Mult(), right)
    if any(_is_constant_factor(factor) for factor in expr.args):
        return product
    return _check_product_size(compiler, product)


def _is_constant_factor(expr: Expr) -> bool:
    """Return whether an expression is a constant, or a table in which every row gives a constant.

    A definition whose body is such a constant or table counts too, and so does one that is marked with `assuming`.
    """
    expr = without_wrappers(expr)
    if expr.op is Op.TABLE:
        _, row_values = rows_of(expr)
        return all(value.op is Op.CONST for value in row_values)
    return expr.op is Op.CONST


def _check_product_size(compiler: ModuleBuilder, product: ast.expr) -> ast.expr:
    """Add code that raises an error if a product of integers has too many digits, and return the product.

    `multiply` raises that error, but calling it is slow. Most products are small, so only a large one is passed to
    it. The second factor is 1, because the call is made only for the check:

        result = left * right
        if not -1073741823 < result < 1073741823:
            multiply(result, 1)
    """
    result = compiler.store_for_reuse(product)
    lower_bound = ast.Constant(-_LARGEST_FAST_INTEGER)
    upper_bound = ast.Constant(_LARGEST_FAST_INTEGER)
    is_small = ast.Compare(lower_bound, [ast.Lt(), ast.Lt()], [result, upper_bound])
    with compiler.if_block(negate(is_small)):
        compiler.add_as_statement(call(compiler.constant(primitives.multiply), result, ast.Constant(1)))
    return result


def compile_quotient(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile an exact division to the call `quotient(dividend, divisor)`, which gives a Fraction."""
    quotient = compiler.constant(primitives.quotient)
    dividend = compiler.compile_expr(expr.args[0])
    divisor = compiler.compile_expr(expr.args[1])
    return call(quotient, dividend, divisor)


def compile_min_or_max(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `min(left, right)` to `left if left < right else right`, and `max` to the same with `>`.

    That is faster than a call to Python's own `min` or `max`.
    """
    left = compiler.store_for_reuse(compiler.compile_expr(expr.args[0]))
    right = compiler.store_for_reuse(compiler.compile_expr(expr.args[1]))
    operator = ast.Lt() if expr.op is Op.MIN else ast.Gt()
    return ast.IfExp(compare(left, operator, right), left, right)


def compile_rank(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a count of the entries in a sorted table that are at most some number.

    Calendars use this to count the holidays up to a date. It becomes `bisect_right(entries, number)`.
    """
    search = compiler.constant(bisect_right)
    entries = compiler.constant(expr.entries)
    number = compiler.compile_expr(expr.args[0])
    return call(search, entries, number)


def compile_comparison(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a comparison to Python's own, such as `left <= right` or `left == right`."""
    left = compiler.compile_expr(expr.args[0])
    right = compiler.compile_expr(expr.args[1])
    operator = _COMPARISON_OPERATORS[expr.op]()
    return compare(left, operator, right)


def compile_not(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `not condition` to the same in Python."""
    return negate(compiler.compile_expr(expr.args[0]))


def compile_record(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a record to a tuple of its fields, such as `(size, price)`."""
    field_values = list(map(compiler.compile_expr, expr.args))
    return ast.Tuple(field_values, ast.Load())


def compile_field(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `order.price` to `order[1]`. A record is stored as a tuple, so a field is read by its position."""
    record = as_variable(compiler, compiler.compile_expr(expr.args[0]))
    return index(record, expr.position)


def as_variable(compiler: ModuleBuilder, value: ast.expr) -> ast.expr:
    """Return a Python variable that holds this value, so that it can be indexed. Add an assignment if one is needed.

    Unlike `store_for_reuse`, this puts a literal in a variable too. Python warns about code such as `None[0]` when
    it compiles it, even if that code cannot be reached.
    """
    if isinstance(value, ast.Name):
        return value
    return load(compiler.store_in_new_variable(value))
