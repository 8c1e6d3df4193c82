"""Compiles the operations that evaluate only some of their arguments: `and`, `or`, `if` and tables.

An argument must be evaluated only when the rule reaches it, because evaluating it might leave the case undecided. So
any statements that such an argument needs are put inside a Python `if`. Each `compile_` function returns the Python
expression for its operation's value.

On an undecided case, compiled code raises `NeedsInterpreter`. Its caller then gives the case to the interpreter, which
says why the rule has no answer.
"""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from ...language.ir.expressions import Expr, rows_of
from ...language.ir.operations import Op
from ..tiers import count_rows_that_can_apply
from .module_builder import assign, compare, load, negate

if TYPE_CHECKING:
    from .expressions import ExpressionCompiler

# The value of a table's result until a row applies. None cannot mean that, because a row may give none.
_UNSET = object()


def compile_and_or(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile conditions that are joined by `and` or by `or`, evaluating only as many of them as are needed.

    This is usually Python's own `first and second`. But some conditions, such as those with a table in them, compile
    to statements as well as an expression. If the second condition is one of those, the code is:

        result = <first>
        if result:  # or `if not result:`, for `or`
            <the second condition's statements>
            result = <second>
    """
    is_and = expr.op is Op.AND
    result = compiler.compile_expr(expr.args[0])
    for condition in expr.args[1:]:
        with compiler.block() as statements:
            value = compiler.compile_expr(condition)

        if statements:
            result_name = compiler.store_in_new_variable(result)
            result = load(result_name)
            needs_next_condition = result if is_and else negate(result)
            statements.append(assign(result_name, value))
            compiler.statements.append(ast.If(needs_next_condition, statements, []))
        else:
            operator = ast.And() if is_and else ast.Or()
            result = ast.BoolOp(operator, [result, value])
    return result


def compile_if(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile `if condition then a else b`.

    This is usually Python's own `a if condition else b`. But some branches, such as those with a table in them,
    compile to statements as well as an expression. If either branch is one of those, the code is:

        if <condition>:
            <the statements for a>
            result = <a>
        else:
            <the statements for b>
            result = <b>
    """
    condition, then_branch, else_branch = expr.args
    else_branch = _without_repeated_none_check(condition, else_branch)

    test = compiler.compile_expr(condition)
    with compiler.block() as then_statements:
        then_value = compiler.compile_expr(then_branch)
    with compiler.block() as else_statements:
        else_value = compiler.compile_expr(else_branch)
    if not then_statements and not else_statements:
        return ast.IfExp(test, then_value, else_value)

    result_name = compiler.fresh_name()
    then_statements.append(assign(result_name, then_value))
    else_statements.append(assign(result_name, else_value))
    compiler.statements.append(ast.If(test, then_statements, else_statements))
    return load(result_name)


def _without_repeated_none_check(condition: Expr, else_branch: Expr) -> Expr:
    """Return the `else` branch of an `if`, without a check for none that the condition has already made.

    In `if bid is none then $0 else bid`, the type checker wraps the last `bid` in a NEED operation, which checks
    that the value is not none. In that branch the check always passes, so the plain `bid` is returned.
    """
    if condition.op is Op.IS_NONE and else_branch.op is Op.NEED:
        tested_value = condition.args[0]
        if else_branch.args[0] is tested_value:
            return tested_value
    return else_branch


def compile_table(compiler: ExpressionCompiler, expr: Expr) -> ast.expr:
    """Compile a table, which gives the value of the row that applies.

    In general every row must be tested, because the case is undecided if two rows apply and disagree. But many
    tables are price or size tiers that cannot overlap, and the code for those stops at the first row that applies.
    """
    conditions, values = rows_of(expr)
    # For example, {0, 1} means that some cases match no row, and that no case matches more than one.
    match_counts = count_rows_that_can_apply(conditions)
    result_name = compiler.fresh_name()

    rows_may_overlap = match_counts is None or max(match_counts) > 1
    if rows_may_overlap:
        _test_every_row(compiler, result_name, conditions, values)
        return load(result_name)

    some_row_always_applies = match_counts == {1}
    if some_row_always_applies:
        # The `otherwise` value, if there is one, can never be reached, so drop it.
        values = values[: len(conditions)]
        if len(conditions) > 1:
            # The last row must apply if no earlier one does. Drop its condition, which makes it the `otherwise` row.
            conditions = conditions[:-1]
    _take_first_matching_row(compiler, result_name, conditions, values)
    return load(result_name)


def _take_first_matching_row(
    compiler: ExpressionCompiler, result_name: str, conditions: tuple[Expr, ...], values: tuple[Expr, ...]
) -> None:
    """Add code that assigns the value of a table's first matching row to the variable `result_name`.

    The caller must know that at most one row can apply. The `otherwise` value, if there is one, is the last of
    `values`, and has no entry in `conditions`. Each call compiles one row, and calls itself for the rest:

        if <first condition>:
            result = <first value>
        elif <second condition>:
            result = <second value>
        else:
            result = <otherwise value>  # or `raise NeedsInterpreter`, if there is none
    """
    if not conditions:
        if values:
            otherwise_value = compiler.compile_expr(values[0])
            compiler.statements.append(assign(result_name, otherwise_value))
        else:
            compiler.fall_back_to_interpreter()
        return

    test = compiler.compile_expr(conditions[0])
    with compiler.block() as first_row:
        row_value = compiler.compile_expr(values[0])
        compiler.statements.append(assign(result_name, row_value))
    with compiler.block() as remaining_rows:
        _take_first_matching_row(compiler, result_name, conditions[1:], values[1:])
    compiler.statements.append(ast.If(test, first_row, remaining_rows))


def _test_every_row(
    compiler: ExpressionCompiler, result_name: str, conditions: tuple[Expr, ...], values: tuple[Expr, ...]
) -> None:
    """Add code that tests all of a table's rows, and assigns the table's value to the variable `result_name`.

    The case is undecided, and goes to the interpreter, if two rows apply and disagree, or if no row applies and
    there is no `otherwise` value. When there is one, it is the last of `values`, and has no entry in `conditions`.

        result = UNSET
        if <first condition>:
            result = <first value>
        if <second condition>:
            row_value = <second value>
            if result is not UNSET and result != row_value:
                raise NeedsInterpreter
            result = row_value
        if result is UNSET:
            result = <otherwise value>  # or `raise NeedsInterpreter`, if there is none
    """
    unset = compiler.constant(_UNSET)
    result = load(result_name)
    compiler.statements.append(assign(result_name, unset))

    for row_number, condition in enumerate(conditions):
        with compiler.if_block(compiler.compile_expr(condition)):
            row_value = compiler.compile_expr(values[row_number])
            if row_number > 0:
                row_value = compiler.store_for_reuse(row_value)
                earlier_row_applies = compare(result, ast.IsNot(), unset)
                values_differ = compare(result, ast.NotEq(), row_value)
                compiler.fall_back_to_interpreter_if(
                    ast.BoolOp(ast.And(), [earlier_row_applies, values_differ])
                )
            compiler.statements.append(assign(result_name, row_value))

    has_otherwise = len(values) > len(conditions)
    with compiler.if_block(compare(result, ast.Is(), unset)):
        if has_otherwise:
            otherwise_value = compiler.compile_expr(values[-1])
            compiler.statements.append(assign(result_name, otherwise_value))
        else:
            compiler.fall_back_to_interpreter()
