"""Compiles the operations on lists.

At run time a short list is a tuple, and a long one is a `LongList`, which keeps indexes and running totals. Each
`compile_` function may add statements to the compiler's output, and returns the Python expression for its
operation's value.
"""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from ...language.ir.expressions import TRUE, Expr
from ...language.ir.operations import Op
from ...language.ir.types import is_ratio
from .. import primitives
from .module_builder import assign, call, compare, index, load
from .simple_operations import as_variable

if TYPE_CHECKING:
    from .expressions import ExpressionCompiler


def compile_each(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `value for each item in list where condition`.

    A short list is a tuple, and gets an ordinary loop. A long list is given to a `ListQuery`, which can often
    use an index instead of visiting every item. The query also gets the other variables that the `each` reads:

        if items.__class__ is tuple:
            <a loop that builds the list `collected`>
            result = tuple(collected)
        else:
            result = query(items, (side, limit_price))
    """
    source, condition, value = expr.args
    keeps_every_item = condition.op is Op.CONST and condition.constant
    if keeps_every_item and value is expr.item:
        # `item for each item in list` is just the list.
        return compiler.compile_expr(source)

    items = compiler.store_for_reuse(compiler.compile_expr(source))
    result_name = compiler.fresh_name()
    tuple_class = compiler.constant(tuple)
    with compiler.block() as short_list_branch:
        collected = _collect_in_loop(compiler, expr.item, items, condition, value)
        compiler.statements.append(assign(result_name, call(tuple_class, collected)))
    with compiler.block() as long_list_branch:
        query_call = compiler.call_list_query(expr, items)
        compiler.statements.append(assign(result_name, query_call))

    class_of_items = ast.Attribute(items, "__class__", ast.Load())
    is_short = compare(class_of_items, ast.Is(), tuple_class)
    compiler.statements.append(ast.If(is_short, short_list_branch, long_list_branch))
    return load(result_name)


def _collect_in_loop(
    compiler: ExpressionCompiler, item: Expr, items: ast.expr, condition: Expr, value: Expr
) -> ast.expr:
    """Add a loop that collects `value` for each item that meets `condition`, and return the Python list it fills.

    `item` is the rule's variable that stands for each of `items` in turn. The code is:

        collected = []
        for item in items:
            if <condition>:
                collected.append(<value>)
    """
    collected = load(compiler.store_in_new_variable(ast.List([], ast.Load())))
    append = ast.Attribute(collected, "append", ast.Load())
    with compiler.for_block(item, items):
        test = compiler.compile_expr(condition)
        with compiler.if_block(test):
            item_value = compiler.compile_expr(value)
            compiler.add_as_statement(call(append, item_value))
    return collected


def compile_fill(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile FILL or UNFILLED, which take an amount from a list's items, as an order takes from a book.

    The amount is taken from the sizes of the items that meet a condition, in order. Taking 150 from sizes of 100
    and 100 takes 100 and 50, which FILL gives, and leaves 50, which UNFILLED gives. Each calls the function of the
    same name in `primitives`:

        eligible = [<condition> for item in items]  # written out as a loop
        result = fill(items, eligible, <amount>, position_of_the_size_field)
    """
    source, is_eligible, amount = expr.args
    items = compiler.store_for_reuse(compiler.compile_expr(source))
    # Collect the condition's answer for every item, which gives a list of flags.
    eligible = _collect_in_loop(compiler, expr.item, items, condition=TRUE, value=is_eligible)
    function = primitives.fill if expr.op is Op.FILL else primitives.unfilled
    size_field_index = ast.Constant(expr.position)
    return call(compiler.constant(function), items, eligible, compiler.compile_expr(amount), size_field_index)


def compile_sum(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `sum(list)` to the call `total(items)`, or to `total_of_ratios(items)` if the items are exact ratios."""
    function = primitives.total_of_ratios if is_ratio(expr.type) else primitives.total
    return call(compiler.constant(function), compiler.compile_expr(expr.args[0]))


def compile_first_or_last(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `first(list)` to `items[0] if items else None`, and `last(list)` to the same with `items[-1]`."""
    items = as_variable(compiler, compiler.compile_expr(expr.args[0]))
    position = 0 if expr.op is Op.FIRST else -1
    return ast.IfExp(items, index(items, position), ast.Constant(None))


def compile_primitive_call(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a list operation that is just a call to its function in `primitives.CALLED`.

    For example, adding an item to a list becomes `result = append(items, item)`.
    """
    function = compiler.constant(primitives.CALLED[expr.op])
    arguments = list(map(compiler.compile_expr, expr.args))
    return compiler.store_for_reuse(call(function, *arguments))
