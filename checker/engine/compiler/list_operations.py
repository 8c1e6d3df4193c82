"""These functions compile the operations on lists.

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


def compile_each(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `value for each item in list where condition`.

    A short list is a tuple, and is looped over on the spot. A long list is given to a `ListQuery`, which can often
    use an index instead of visiting every item:

        if items.__class__ is tuple:
            <a loop that builds the list `collected`>
            result = tuple(collected)
        else:
            result = query(items, (side, limit_price))
    """
    source, condition, value = expr.args
    keeps_every_item = condition.op is Op.CONST and condition.constant
    if keeps_every_item and value is expr.item:
        return code.value(source)

    items = code.keep(code.value(source))
    result_name = code.fresh_name()
    tuple_class = code.constant(tuple)
    with code.block() as short_list_branch:
        collected = _collect_in_loop(code, expr.item, items, condition, value)
        code.statements.append(assign(result_name, call(tuple_class, collected)))
    with code.block() as long_list_branch:
        query_call = code.call_list_query(expr, items)
        code.statements.append(assign(result_name, query_call))

    class_of_items = ast.Attribute(items, "__class__", ast.Load())
    is_short = compare(class_of_items, ast.Is(), tuple_class)
    code.statements.append(ast.If(is_short, short_list_branch, long_list_branch))
    return load(result_name)


def _collect_in_loop(
    code: ExpressionCompiler, item: Expr, items: ast.expr, condition: Expr, value: Expr
) -> ast.expr:
    """Add a loop that collects `value` for each item that meets `condition`, and return the Python list it fills.

    `item` is the rule's variable that stands for each of `items` in turn. The code is:

        collected = []
        for item in items:
            if <condition>:
                collected.append(<value>)
    """
    collected = load(code.store(ast.List([], ast.Load())))
    append = ast.Attribute(collected, "append", ast.Load())
    with code.loop(item, items):
        test = code.value(condition)
        with code.when(test):
            item_value = code.value(value)
            code.evaluate(call(append, item_value))
    return collected


def compile_fill(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile an operation that takes an amount from the sizes of a list's items, as an order fills against a book.

    Only the items that meet a condition are eligible. FILL gives the parts that were taken, and UNFILLED gives what
    is left of the list. Each is done by the function of the same name in `primitives`:

        eligible = [<condition> for item in items]  # written out as a loop
        result = fill(items, eligible, <amount>, position_of_the_size_field)
    """
    source, condition, amount = expr.args
    items = code.keep(code.value(source))
    eligible = _collect_in_loop(code, expr.item, items, condition=TRUE, value=condition)
    function = primitives.fill if expr.op is Op.FILL else primitives.unfilled
    size_position = ast.Constant(expr.position)
    return call(code.constant(function), items, eligible, code.value(amount), size_position)


def compile_sum(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `sum(list)` to the call `total(items)`, or to `total_of_ratios(items)` if the items are exact ratios."""
    function = primitives.total_of_ratios if is_ratio(expr.type) else primitives.total
    return call(code.constant(function), code.value(expr.args[0]))


def compile_first_or_last(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `first(list)` to `items[0] if items else None`, and `last(list)` to the same with `items[-1]`."""
    items = as_variable(code, code.value(expr.args[0]))
    position = 0 if expr.op is Op.FIRST else -1
    return ast.IfExp(items, index(items, position), ast.Constant(None))


def compile_primitive_call(code: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a list operation that is just a call to its function in `primitives.CALLED`.

    For example, adding an item to a list becomes `result = append(items, item)`.
    """
    function = code.constant(primitives.CALLED[expr.op])
    arguments = list(map(code.value, expr.args))
    return code.keep(call(function, *arguments))
