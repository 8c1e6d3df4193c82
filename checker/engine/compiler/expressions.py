"""Compiles a rule's typed expressions to Python statements and expressions."""

import ast
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from ...language.ir.expressions import Expr, walk
from ...language.ir.operations import Op, require_every_operation
from ...language.ir.outcomes import OutputStage, Stage, can_halt, is_wanted_output
from ...language.ir.types import Raw
from .. import primitives
from . import branching_operations, list_operations, simple_operations
from .long_lists import LEFT_OUT, ListQuery
from .module_builder import (
    ModuleBuilder,
    TooLongToCompile,
    assign,
    call,
    compare,
    load,
    negate,
    try_except,
)

# An expression that is used in several branches is compiled again in each, so the code can be far larger than the
# rule. The compiler gives up after this many operations.
_MAX_OPERATIONS = 200_000


class ExpressionCompiler(ModuleBuilder):
    """Compiles a rule's expressions into the Python module that it is building.

    `compile_expr` passes each operation to its function in `_OPERATIONS`. That function may add to `statements`,
    and returns a Python expression that gives the operation's value once those statements have run.

    If `notes_assumptions` is true, the generated code calls `note_assumption` for each assumption that it relies on.
    """

    def __init__(self, variable_lookups: dict[Expr, ast.expr], notes_assumptions: bool = False) -> None:
        super().__init__(variable_lookups)
        self.notes_assumptions = notes_assumptions
        self._operation_count = 0
        self._used_repeatedly: set[Expr] = set()

    def start_group(self, roots: Iterable[Expr]) -> None:
        """Prepare to compile a group of expressions that all see the same values of the rule's variables.

        This finds the subexpressions that the group uses more than once, so that the generated code can evaluate
        each once and reuse the result. Results from earlier groups are forgotten, because a variable may have
        changed since then.
        """
        roots = list(roots)
        use_counts = Counter(roots)
        use_counts.update(argument for expr in walk(roots) for argument in expr.args)
        self._used_repeatedly = {expr for expr, count in use_counts.items() if count > 1}
        self._evaluated = {}

    def compile_expr(self, expr: Expr) -> ast.expr:
        """Compile one of the rule's expressions, and return the Python expression that gives its value.

        Any code that must run first is added to `statements`. If the rule uses the expression more than once, its
        value is kept in a variable, and later calls just return that variable. Raise TooLongToCompile if the code
        would be too long or too deeply nested.
        """
        if expr in self._evaluated:
            return self._evaluated[expr]

        self._operation_count += 1
        if self._operation_count > _MAX_OPERATIONS:
            raise TooLongToCompile

        compile_operation = _OPERATIONS[expr.op]
        try:
            result = compile_operation(self, expr)
        except RecursionError:
            # Each row of a table is compiled one level deeper than the row before, so even a rule that is within
            # the limit on nesting can be too deep for Python.
            raise TooLongToCompile from None
        if expr in self._used_repeatedly:
            result = self.store_for_reuse(result)
            self._evaluated[expr] = result
        return result

    def compile_stages(self, stages: Iterable[Stage]) -> dict[str, ast.expr]:
        """Add the code that works out a case's outputs and tests its requirements and properties.

        Each output, requirement or property is one "stage" of the case. Return the Python expression for each
        output whose value the caller wants, by the output's name.

        The wanted outputs are compiled first, so that the other stages can reuse their work. The interpreter tests
        the requirements first, but the order affects only which problem is reported. Compiled code leaves all such
        reporting to the interpreter.
        """
        ordered_stages = sorted(stages, key=is_wanted_output, reverse=True)
        self.start_group(stage.value for stage in ordered_stages)
        outputs = {}
        for stage in ordered_stages:
            if isinstance(stage, OutputStage) and stage.is_wanted:
                output = self.store_for_reuse(self.compile_expr(stage.value))
                # The output may be just an input's variable. If that input is missing, reading it here raises
                # NameError, which sends the case to the interpreter.
                self.add_as_statement(output)
                outputs[stage.name] = output
            else:
                self._check_stage(stage)
        return outputs

    def _check_stage(self, stage: Stage) -> None:
        """Add the code for a requirement, a property, or an output whose value the caller does not want.

        Such a stage adds nothing to the result, but it must still run, because it can make the case invalid or
        undecided. It is skipped if it needs an input that the case leaves out. Reading a missing input raises
        NameError, so a requirement or a property becomes:

            try:
                if not <condition>:
                    raise NeedsInterpreter
            except NameError:
                pass

        For an output, the body of the `try` just evaluates it. A stage that can be undecided gets no `try`.
        """
        with self.block() as body:
            value = self.compile_expr(stage.value)
            if isinstance(stage, OutputStage):
                self.add_as_statement(value)
            else:
                self.fall_back_to_interpreter_if(negate(value))

        name_error = self.constant(NameError)
        can_be_undecided = can_halt(stage.value)
        if can_be_undecided:
            # This stage could both lack an input and be undecided, and the outcome depends on which comes first.
            # Compiled code may evaluate its parts in another order than the interpreter does. So the NameError is
            # left uncaught, which sends the case to the interpreter.
            self.statements.extend(body)
        else:
            self.statements.append(try_except(body, name_error, ast.Pass()))

    def call_list_query(self, each_expr: Expr, items: ast.expr) -> ast.expr:
        """Return a call that has a `ListQuery` evaluate an `each` expression over the long list `items`.

        The call passes the values of the other variables that the `each` reads:

            query(items, (side, limit_price))
        """
        query = list_query(each_expr)
        variable_values = [self._read_or_left_out(variable) for variable in query.variables]
        return call(self.constant(query), items, ast.Tuple(variable_values, ast.Load()))

    def _read_or_left_out(self, variable: Expr) -> ast.expr:
        """Return an expression for a variable's value, or for LEFT_OUT if it is an input that the case lacks.

        Reading a missing input normally raises NameError. That would be too early here, because the value is only
        passed on to a `ListQuery`, which might never need it. So an input is read like this:

            try:
                result = limit_price
            except NameError:
                result = LEFT_OUT
        """
        if variable.variable.role != "input":
            return simple_operations.compile_variable(self, variable)
        result = self.fresh_name()
        name_error = self.constant(NameError)
        mark_left_out = assign(result, self.constant(LEFT_OUT))
        read_input = assign(result, simple_operations.compile_variable(self, variable))
        self.statements.append(try_except([read_input], name_error, mark_left_out))
        return load(result)


def _compile_function(expr: Expr, variables: Sequence[Expr]) -> Callable[..., Raw]:
    """Compile one expression to a function that takes the values of `variables`, in that order.

    The caller passes LEFT_OUT for an input that the case lacks. The function deletes that parameter, so that it
    raises NameError only if the expression really reads the input:

        def function(item, limit_price):
            if limit_price is LEFT_OUT:
                del limit_price
            return <expr>
    """
    compiler = ExpressionCompiler({}, notes_assumptions=True)
    parameters = []
    for variable in variables:
        parameter = compiler.fresh_name()
        parameters.append(parameter)
        compiler.variable_lookups[variable] = load(parameter)

    with compiler.block() as body:
        for variable, parameter in zip(variables, parameters, strict=True):
            if variable.variable.role == "input":
                is_left_out = compare(load(parameter), ast.Is(), compiler.constant(LEFT_OUT))
                with compiler.if_block(is_left_out):
                    compiler.statements.append(ast.Delete([ast.Name(parameter, ast.Del())]))
        compiler.start_group([expr])
        result = compiler.compile_expr(expr)
        compiler.statements.append(ast.Return(result))

    function_name = compiler.define_function(parameters, body)
    function: Callable[..., Raw] = compiler.finish()[function_name]
    return function


@lru_cache(maxsize=2_000)
def list_query(each_expr: Expr) -> ListQuery:
    """Return the object that evaluates this `each` expression over long lists.

    Making one is cheap, because it compiles nothing until it is given a list. The reason for the cache is that a
    long list stores each of its indexes under the compiled function that computes the index's key. A new `ListQuery`
    would compile new functions, and the list would have to build its indexes again.
    """
    return ListQuery(each_expr, _compile_function)


_OPERATIONS: dict[Op, Callable[[ExpressionCompiler, Expr], ast.expr]] = require_every_operation(
    {
        Op.CONST: simple_operations.compile_constant,
        Op.VAR: simple_operations.compile_variable,
        Op.NAMED: simple_operations.compile_definition,
        Op.ASSUMED: simple_operations.compile_assumed,
        Op.UNDECIDED: simple_operations.compile_undecided,
        Op.NEED: simple_operations.compile_need,
        Op.IS_NONE: simple_operations.compile_is_none,
        Op.ADD: simple_operations.compile_arithmetic,
        Op.SUB: simple_operations.compile_arithmetic,
        Op.DIV: simple_operations.compile_arithmetic,
        Op.MUL: simple_operations.compile_product,
        Op.QUOTIENT: simple_operations.compile_quotient,
        Op.MIN: simple_operations.compile_min_or_max,
        Op.MAX: simple_operations.compile_min_or_max,
        Op.RANK: simple_operations.compile_rank,
        Op.LT: simple_operations.compile_comparison,
        Op.LE: simple_operations.compile_comparison,
        Op.GT: simple_operations.compile_comparison,
        Op.GE: simple_operations.compile_comparison,
        Op.EQ: simple_operations.compile_comparison,
        Op.NOT: simple_operations.compile_not,
        Op.RECORD: simple_operations.compile_record,
        Op.FIELD: simple_operations.compile_field,
        Op.AND: branching_operations.compile_and_or,
        Op.OR: branching_operations.compile_and_or,
        Op.IF: branching_operations.compile_if,
        Op.TABLE: branching_operations.compile_table,
        Op.EACH: list_operations.compile_each,
        Op.SUM: list_operations.compile_sum,
        Op.FIRST: list_operations.compile_first_or_last,
        Op.LAST: list_operations.compile_first_or_last,
        Op.FILL: list_operations.compile_fill,
        Op.UNFILLED: list_operations.compile_fill,
        **dict.fromkeys(primitives.CALLED, list_operations.compile_primitive_call),
    }
)
