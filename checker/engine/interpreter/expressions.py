"""Evaluates typed expressions one operation at a time. This is the reference meaning of each operation.

Arguments are evaluated from left to right. Where the rule gives no answer, evaluation stops by raising
`Undecided`. The table `_OPERATIONS`, at the end of this file, says which method evaluates each operation.
"""

import operator
from bisect import bisect_right
from collections.abc import Callable, Iterator

from ...language.ir.expressions import Expr, rows_of
from ...language.ir.operations import Op, require_every_operation
from ...language.ir.sites import Assumption
from ...language.ir.types import Raw, is_ratio
from ...language.values.display import format_fields, format_value, to_user_value
from ...language.values.lists import Items, LongList, held_list
from ...support.diagnostics import Diagnostic, RuleproofError
from .. import primitives
from ..compiler.expressions import list_query
from ..compiler.long_lists import LEFT_OUT, noting_assumptions
from ..compiler.module_builder import FALLBACK_ERRORS, TooLongToCompile
from ..results import Undecided, UndecidedKind
from .trace import DefinitionTrace, RowTaken, TraceLog

# The operations that are a plain function of one value, and of two values.
_UNARY: dict[Op, Callable[[Raw], Raw]] = {
    Op.NOT: operator.not_,
    Op.IS_NONE: lambda value: value is None,
    Op.FIRST: lambda items: items[0] if items else None,
    Op.LAST: lambda items: items[-1] if items else None,
}
_BINARY: dict[Op, Callable[[Raw, Raw], Raw]] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: primitives.multiply,
    Op.MIN: min,
    Op.MAX: max,
    **primitives.COMPARISONS,
}

# An expression with at least this many operations has its value cached. Parts of an expression are shared, so
# without a cache the work could double at each level. A smaller part is cheap enough to evaluate again.
_SIZE_WORTH_CACHING = 200

# An explanation shows how this many items of a long list were worked out, and leaves out the rest.
_ITEMS_EXPLAINED = 3

_COMPILED_CODE_GAVE_UP = (*FALLBACK_ERRORS, TooLongToCompile)


class MissingInput(RuleproofError):
    """The answer depends on an input that the case leaves out."""


class Interpreter:
    """Evaluates expressions, and keeps a trace from which the result can be explained.

    `values` holds the value of each variable, and `log` lists what has been worked out so far.
    Normally only the first few items of a long list are traced, and an `each` over such a list runs as compiled
    code where it can. With `traces_all`, every item is interpreted and traced.
    """

    def __init__(self, values: dict[Expr, Raw], traces_all: bool = False) -> None:
        self.values = values
        self._traces_all = traces_all
        # What the explanation will show. Each definition is added once its value is known.
        self.log: TraceLog = []
        # What was evaluated, but is left out of the explanation. Examples and coverage still read it.
        self.set_aside: TraceLog = []
        # The assumptions that were relied on. A dict serves as a set that keeps its order.
        self.assumptions: dict[Assumption, None] = {}
        # The trace of the definition that is being evaluated now.
        self.current_trace = DefinitionTrace(None)
        # Results that can be reused. A definition maps to its trace, and any other large expression to its value.
        self._cache: dict[Expr, DefinitionTrace | Raw] = {}

    def assign(self, variable: Expr, value: Raw) -> None:
        """Set a variable, and drop every cached result that depends on its old value."""
        if variable in self.values and self.values[variable] is not value:
            self._cache = {expr: result for expr, result in self._cache.items() if variable not in expr.free}
        self.values[variable] = value

    def evaluate_traced(self, expr: Expr) -> Raw:
        """Evaluate a top-level expression with an empty cache, so that every definition it uses is logged."""
        self._cache = {}
        return self.evaluate(expr)

    def evaluate(self, expr: Expr) -> Raw:
        """Evaluate a top-level expression, which is one that is not part of any definition."""
        self.current_trace = DefinitionTrace(None)
        return self._evaluate(expr)

    def _evaluate(self, expr: Expr) -> Raw:
        """Return the value of an expression that is part of the current definition."""
        evaluate_operation = _OPERATIONS[expr.op]
        # A definition (NAMED) does its own caching, because its trace is kept along with its value.
        if expr.size < _SIZE_WORTH_CACHING or expr.op is Op.NAMED:
            return evaluate_operation(self, expr)
        if expr not in self._cache:
            self._cache[expr] = evaluate_operation(self, expr)
        return self._cache[expr]

    # Constants, variables and definitions

    def _evaluate_constant(self, expr: Expr) -> Raw:
        """Return a constant's value."""
        return expr.constant

    def _evaluate_variable(self, expr: Expr) -> Raw:
        """Return a variable's value, and record that the current definition used it. Raise MissingInput if unset."""
        if expr not in self.values:
            raise self._build_missing_input(expr)
        value = self.values[expr]
        self.current_trace.uses[expr] = value
        return value

    def _evaluate_definition(self, expr: Expr) -> Raw:
        """Return a definition's value, and record that the current definition used it.

        The first use evaluates the definition in a trace of its own, and logs that trace. Later uses find the
        trace in the cache.
        """
        caller = self.current_trace
        trace = self._cache.get(expr)
        if trace is None:
            # The arguments are already built into the body. They are evaluated here too, so that the explanation
            # can show them, and so that an undecided argument leaves the case undecided even if the body ignores it.
            arguments = []
            for argument in expr.arguments:
                arguments.append(self._evaluate(argument))
            body = expr.body

            trace = DefinitionTrace(expr, tuple(arguments), caller)
            self.current_trace = trace
            trace.value = self._evaluate(body)
            self.current_trace = caller

            self.log.append(trace)
            self._cache[expr] = trace
        caller.uses[expr] = trace
        return trace.value

    def _evaluate_assumed(self, expr: Expr) -> Raw:
        """Return the argument's value, and record that the result rests on an assumption."""
        self.assumptions[expr.assumption] = None
        self.current_trace.assumptions += (expr.assumption,)
        return self._evaluate(expr.args[0])

    # Operations that are a function of their arguments' values

    def _evaluate_unary(self, expr: Expr) -> Raw:
        """Apply the operation's function in `_UNARY` to its one argument."""
        function = _UNARY[expr.op]
        return function(self._evaluate(expr.args[0]))

    def _evaluate_binary(self, expr: Expr) -> Raw:
        """Apply the operation's function in `_BINARY` to its two arguments."""
        function = _BINARY[expr.op]
        left, right = expr.args
        return function(self._evaluate(left), self._evaluate(right))

    def _evaluate_primitive(self, expr: Expr) -> Raw:
        """Apply a list function that the interpreter shares with compiled code, such as sorting or appending."""
        function = primitives.CALLED[expr.op]
        arguments = []
        for argument in expr.args:
            arguments.append(self._evaluate(argument))
        return function(*arguments)

    def _evaluate_sum(self, expr: Expr) -> Raw:
        """Return the total of a list of numbers."""
        numbers = self._evaluate(expr.args[0])
        if is_ratio(expr.type):
            return primitives.total_of_ratios(numbers)
        return primitives.total(numbers)

    def _evaluate_rank(self, expr: Expr) -> Raw:
        """Count the entries of a sorted table that are at most the argument, such as the holidays up to a date."""
        return bisect_right(expr.entries, self._evaluate(expr.args[0]))

    def _evaluate_record(self, expr: Expr) -> Raw:
        """Return a record, which is stored as a tuple of its fields' values."""
        values = []
        for field in expr.args:
            values.append(self._evaluate(field))
        return tuple(values)

    def _evaluate_field(self, expr: Expr) -> Raw:
        """Return one field of a record."""
        record = self._evaluate(expr.args[0])
        return record[expr.position]

    # Operations that can leave the case undecided

    def _evaluate_undecided(self, expr: Expr) -> Raw:
        """Leave the case undecided, because the rule's author wrote that the rule is silent here."""
        raise self._build_undecided("silent", expr.reason, expr)

    def _evaluate_need(self, expr: Expr) -> Raw:
        """Return an optional value. If it is none, leave the case undecided."""
        value = self._evaluate(expr.args[0])
        if value is None:
            reason = f"`{expr.site.name}` needs `{expr.span.text}`, which is none"
            raise self._build_undecided("no_value", reason, expr)
        return value

    def _evaluate_division(self, expr: Expr) -> Raw:
        """Divide, either rounding down (DIV) or exactly (QUOTIENT). Dividing by zero leaves the case undecided."""
        dividend = self._evaluate(expr.args[0])
        divisor = self._evaluate(expr.args[1])
        if divisor == 0:
            raise self._build_undecided("division_by_zero", f"`{expr.span.text}` divides by zero", expr)
        if expr.op is Op.DIV:
            return dividend // divisor
        return primitives.quotient(dividend, divisor)

    # Conditions and tables

    def _evaluate_and(self, expr: Expr) -> Raw:
        """Return whether all the conditions hold. Those after the first false one are not evaluated."""
        for condition in expr.args:
            if not self._evaluate(condition):
                return False
        return True

    def _evaluate_or(self, expr: Expr) -> Raw:
        """Return whether any of the conditions holds. Those after the first true one are not evaluated."""
        for condition in expr.args:
            if self._evaluate(condition):
                return True
        return False

    def _evaluate_if(self, expr: Expr) -> Raw:
        """Return the value of the branch that the condition picks. The other branch is not evaluated."""
        condition, then, otherwise = expr.args
        if self._evaluate(condition):
            return self._evaluate(then)
        return self._evaluate(otherwise)

    def _evaluate_table(self, table: Expr) -> Raw:
        """Return the value of the table row that applies.

        Every row's condition is tested, so the order of the rows does not affect the value. The case is
        undecided if no row applies (a gap), or if several rows apply and give different values (a conflict).
        """
        conditions, row_values = rows_of(table)
        applying_rows = []
        for row, condition in enumerate(conditions):
            if self._evaluate(condition):
                applying_rows.append(row)

        if not applying_rows:
            has_otherwise = len(row_values) > len(conditions)
            if not has_otherwise:
                raise self._build_gap(table)
            otherwise_row = len(conditions)
            applying_rows.append(otherwise_row)

        first_row = applying_rows[0]
        self.current_trace.rows_taken += (RowTaken(table, first_row),)
        value = self._evaluate(row_values[first_row])
        if len(applying_rows) > 1:
            self._check_rows_agree(table, applying_rows, value)
        return value

    def _check_rows_agree(self, table: Expr, applying_rows: list[int], first_value: Raw) -> None:
        """Leave the case undecided unless every row that applies gives the same value as the first one."""
        _, row_values = rows_of(table)
        values = [first_value]
        # A row's value may contain another table, and evaluating that adds to `rows_taken`. The explanation
        # follows only the first row, so put `rows_taken` back after evaluating the others.
        rows_taken = self.current_trace.rows_taken
        for row in applying_rows[1:]:
            values.append(self._evaluate(row_values[row]))
        self.current_trace.rows_taken = rows_taken

        if any(value != first_value for value in values):
            raise self._build_conflict(table, applying_rows, values)

    # Loops over lists

    def _evaluate_each(self, expr: Expr) -> Raw:
        """Evaluate `value for each item in list where condition`, and return the list of values."""
        items = self._evaluate(expr.args[0])
        if not items:
            return ()
        if type(items) is LongList and not self._traces_all:
            selected = self._select_with_compiled_code(expr, items)
            if selected is not None:
                return selected
        return self._select(expr, items)

    def _select(self, loop: Expr, items: Items) -> Items:
        """Return the value of an EACH loop for each of these items that meets the loop's condition."""
        _, condition, value = loop.args
        selected = []
        for _ in self._bind_each_item(loop.item, items):
            if self._evaluate(condition):
                selected.append(self._evaluate(value))
        return held_list(selected)

    def _select_with_compiled_code(self, loop: Expr, items: LongList) -> Items | None:
        """Return what `_select` would, but much faster, or None if compiled code cannot give the answer.

        Compiled code gives up if an item is undecided or an input is missing. The caller then interprets the
        whole list, to find out why.
        """
        query = list_query(loop)
        variable_values = tuple(self.values.get(variable, LEFT_OUT) for variable in query.variables)
        assumptions: dict[Assumption, None] = {}
        try:
            with noting_assumptions(assumptions):
                selected = query(items, variable_values)
        except _COMPILED_CODE_GAVE_UP:
            return None
        # Compiled code leaves no trace, so the first few items are interpreted as well, for the explanation.
        self._select(loop, items[:_ITEMS_EXPLAINED])
        self.assumptions.update(assumptions)
        return selected

    def _evaluate_fill(self, expr: Expr) -> Raw:
        """Take an amount from the items that meet a condition, as an order takes size from a book.

        FILL returns the parts that were taken, and UNFILLED returns what is left of the list.
        """
        source, condition, amount = expr.args
        items = self._evaluate(source)
        eligibility = []
        for _ in self._bind_each_item(expr.item, items):
            eligibility.append(self._evaluate(condition))
        function = primitives.fill if expr.op is Op.FILL else primitives.unfilled
        return function(items, eligibility, self._evaluate(amount), expr.position)

    def _bind_each_item(self, variable: Expr, items: Items) -> Iterator[None]:
        """Set a loop's variable to each item in turn, and yield so that the caller can evaluate the loop's body.

        Every item is evaluated. For a long list, the log keeps only the first few items, unless `traces_all` is set.
        """
        items_to_trace = len(items)
        if type(items) is LongList and not self._traces_all:
            items_to_trace = _ITEMS_EXPLAINED

        outer_cache = self._cache
        for position, item in enumerate(items):
            self.values[variable] = item
            # What is cached for one item would be wrong for the next, so each starts from the outer cache.
            self._cache = outer_cache.copy()
            log_length = len(self.log)
            yield
            if position >= items_to_trace:
                del self.log[log_length:]
        self._cache = outer_cache
        # The variable holds only the last item now, which would be misleading in an explanation.
        self.current_trace.uses.pop(variable, None)

    # Building the exceptions that stop evaluation

    def _build_missing_input(self, variable: Expr) -> MissingInput:
        """Build the error for an input that the case leaves out, naming the definition that needs it."""
        message = f"the input `{variable.variable.name}` is not given"
        definition = self.current_trace.expr
        if definition is not None:
            site = definition.site
            message += f", but it is needed to work out `{site.name}` in {site.clause.label}"
        return MissingInput(Diagnostic("missing", message))

    def _build_gap(self, table: Expr) -> Undecided:
        """Build the exception for a table in which no row applies. It lists the condition of every row."""
        conditions = tuple(row.condition.text for row in table.rows)
        return self._build_undecided("gap", f"no row of `{table.site.name}` applies", table, conditions)

    def _build_conflict(self, table: Expr, applying_rows: list[int], values: list[Raw]) -> Undecided:
        """Build the exception for a table whose rows disagree. It lists each row that applies, with its value."""
        descriptions = []
        for row, value in zip(applying_rows, values, strict=True):
            value_text = format_value(to_user_value(table.type, value, abridge=True))
            descriptions.append(f"{table.rows[row].condition.text}: {value_text}")
        reason = f"rows of `{table.site.name}` disagree"
        return self._build_undecided("conflict", reason, table, tuple(descriptions))

    def _build_undecided(
        self, kind: UndecidedKind, reason: str, expr: Expr, rows: tuple[str, ...] = ()
    ) -> Undecided:
        """Build the exception for an operation that gives no answer, citing the clause that it is written in.

        For a gap or a conflict, the reason is followed by the values that led to it, as in "when bid = $20.05".
        """
        if kind in ("gap", "conflict"):
            values = self.current_trace.describe_arguments() | self.current_trace.describe_uses()
            if values:
                reason += f" when {format_fields(values)}"
        return Undecided(kind, reason, expr.site.clause.label, rows)


_OPERATIONS: dict[Op, Callable[[Interpreter, Expr], Raw]] = require_every_operation(
    {
        Op.CONST: Interpreter._evaluate_constant,
        Op.VAR: Interpreter._evaluate_variable,
        Op.NAMED: Interpreter._evaluate_definition,
        Op.ASSUMED: Interpreter._evaluate_assumed,
        **dict.fromkeys(_UNARY, Interpreter._evaluate_unary),
        **dict.fromkeys(_BINARY, Interpreter._evaluate_binary),
        **dict.fromkeys(primitives.CALLED, Interpreter._evaluate_primitive),
        Op.SUM: Interpreter._evaluate_sum,
        Op.RANK: Interpreter._evaluate_rank,
        Op.RECORD: Interpreter._evaluate_record,
        Op.FIELD: Interpreter._evaluate_field,
        Op.UNDECIDED: Interpreter._evaluate_undecided,
        Op.NEED: Interpreter._evaluate_need,
        Op.DIV: Interpreter._evaluate_division,
        Op.QUOTIENT: Interpreter._evaluate_division,
        Op.AND: Interpreter._evaluate_and,
        Op.OR: Interpreter._evaluate_or,
        Op.IF: Interpreter._evaluate_if,
        Op.TABLE: Interpreter._evaluate_table,
        Op.EACH: Interpreter._evaluate_each,
        Op.FILL: Interpreter._evaluate_fill,
        Op.UNFILLED: Interpreter._evaluate_fill,
    }
)
