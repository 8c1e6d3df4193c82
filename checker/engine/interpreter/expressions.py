"""Evaluates typed expressions one operation at a time, keeping a trace. This is the reference meaning."""

import operator
from bisect import bisect_right
from collections.abc import Callable
from contextlib import suppress

from ...language.ir.expressions import Expr, TableRow, rows_of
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
from .trace import DefinitionTrace, Trace

_BINARY: dict[Op, Callable[[Raw, Raw], Raw]] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: primitives.multiply,
    Op.MIN: min,
    Op.MAX: max,
    **primitives.COMPARISONS,
}
_UNARY: dict[Op, Callable[[Raw], Raw]] = {
    Op.NOT: operator.not_,
    Op.IS_NONE: lambda value: value is None,
    Op.FIRST: lambda items: items[0] if items else None,
    Op.LAST: lambda items: items[-1] if items else None,
}
# Definitions are always remembered. Remembering large unnamed parts too keeps the work linear in the graph.
_WORTH_REMEMBERING = 200
_ITEMS_EXPLAINED = 3  # of a long list


class MissingInput(RuleproofError):
    """The answer depends on an input that was left out."""


class Interpreter:
    """Evaluates expressions for the variables' `values`. `log` gets the trace of each definition as it ends.

    Unless it `traces_all`, it traces only the first items of a long list, and compiled code does the rest.
    """

    def __init__(self, values: dict[Expr, Raw], traces_all: bool = False) -> None:
        self.values, self._traces_all = values, traces_all
        self.log: Trace = []
        self.set_aside: Trace = []  # working that the explanation leaves out
        self.assumptions: dict[Assumption, None] = {}
        self.working = DefinitionTrace(None)
        self._known: dict[Expr, Raw] = {}

    def assign(self, variable: Expr, value: Raw) -> None:
        """Sets a variable, and forgets what was worked out from its old value."""
        if self.values.get(variable, value) is not value:
            self._known = {expr: known for expr, known in self._known.items() if variable not in expr.free}
        self.values[variable] = value

    def evaluate_traced(self, expr: Expr) -> Raw:
        """Evaluate with nothing remembered, so that the log gets all of the working."""
        self._known = {}
        return self.root(expr)

    def root(self, expr: Expr) -> Raw:
        """Evaluates an expression that stands in no definition."""
        self.working = DefinitionTrace(None)
        return self.value(expr)

    def value(self, expr: Expr) -> Raw:
        """Evaluates an expression as part of the current definition."""
        op = expr.op
        if op is Op.CONST:
            return expr.constant
        if op is Op.VAR:
            if expr not in self.values:
                raise self._missing(expr)
            value = self.working.uses[expr] = self.values[expr]
            return value
        if op is Op.NAMED:
            working = self.working.uses[expr] = self._known.get(expr) or self._named(expr)
            return working.value
        if expr.size < _WORTH_REMEMBERING:
            return _OPERATIONS[op](self, expr)
        if expr not in self._known:
            self._known[expr] = _OPERATIONS[op](self, expr)
        return self._known[expr]

    def _missing(self, expr: Expr) -> MissingInput:
        name, owner = expr.variable.name, self.working.expr
        needs = f", and {owner.site.clause.label} needs it for `{owner.site.name}`" if owner else ""
        return MissingInput(Diagnostic("missing", f"the input `{name}` is not given{needs}"))

    def _unary(self, expr: Expr) -> Raw:
        return _UNARY[expr.op](self.value(expr.args[0]))

    def _binary(self, expr: Expr) -> Raw:
        left, right = expr.args
        return _BINARY[expr.op](self.value(left), self.value(right))

    def _called(self, expr: Expr) -> Raw:
        return primitives.CALLED[expr.op](*map(self.value, expr.args))

    def _sum(self, expr: Expr) -> Raw:
        total = primitives.total_of_ratios if is_ratio(expr.type) else primitives.total
        return total(self.value(expr.args[0]))

    def _record(self, expr: Expr) -> Raw:
        return tuple(map(self.value, expr.args))

    def _named(self, expr: Expr) -> DefinitionTrace:
        working = DefinitionTrace(
            expr, tuple(map(self.value, expr.args[:-1])) if expr.parameters else (), self.working
        )
        outer, self.working = self.working, working
        working.value = self.value(expr.args[-1])
        self.working = outer
        self.log.append(working)
        self._known[expr] = working
        return working

    def _assumed(self, expr: Expr) -> Raw:
        self.assumptions[expr.assumption] = None
        self.working.assumptions += (expr.assumption,)
        return self.value(expr.args[0])

    def _halt(self, kind: UndecidedKind, reason: str, expr: Expr, rows: tuple[str, ...] = ()) -> Undecided:
        values = self.working.named_arguments() | self.working.values()
        if values and kind in ("gap", "conflict"):
            reason += f" when {format_fields(values)}"
        return Undecided(kind, reason, expr.site.clause.label, rows)

    def _undecided(self, expr: Expr) -> Raw:
        raise self._halt("silent", expr.reason, expr)

    def _need(self, expr: Expr) -> Raw:
        if (value := self.value(expr.args[0])) is None:
            raise self._halt("no_value", f"`{expr.site.name}` needs `{expr.span.text}`, which is none", expr)
        return value

    def _div(self, expr: Expr) -> Raw:
        dividend, divisor = map(self.value, expr.args)
        if divisor == 0:
            raise self._halt("division_by_zero", f"`{expr.span.text}` divides by zero", expr)
        return dividend // divisor if expr.op is Op.DIV else primitives.quotient(dividend, divisor)

    def _and(self, expr: Expr) -> Raw:
        return all(map(self.value, expr.args))

    def _or(self, expr: Expr) -> Raw:
        return any(map(self.value, expr.args))

    def _if(self, expr: Expr) -> Raw:
        return self.value(expr.args[1 if self.value(expr.args[0]) else 2])

    def _table(self, expr: Expr) -> Raw:
        rows: tuple[TableRow, ...] = expr.rows
        conditions, results = rows_of(expr)
        applying = [index for index, condition in enumerate(conditions) if self.value(condition)]
        if not applying and len(results) == len(conditions):
            reason = f"no row of `{expr.site.name}` applies"
            raise self._halt("gap", reason, expr, tuple(row.condition.text for row in rows))
        applying = applying or [len(conditions)]
        self.working.rows += ((expr, applying[0]),)
        first = self.value(results[applying[0]])
        if len(applying) == 1:
            return first
        rows_taken = self.working.rows
        values = [first, *(self.value(results[index]) for index in applying[1:])]
        self.working.rows = rows_taken
        if any(value != first for value in values):
            shown = [format_value(to_user_value(expr.type, value, abridge=True)) for value in values]
            clash = tuple(
                f"{rows[i].condition.text}: {text}" for i, text in zip(applying, shown, strict=True)
            )
            raise self._halt("conflict", f"rows of `{expr.site.name}` disagree", expr, clash)
        return first

    def _rank(self, expr: Expr) -> Raw:
        return bisect_right(expr.entries, self.value(expr.args[0]))

    def _field(self, expr: Expr) -> Raw:
        return self.value(expr.args[0])[expr.position]

    def _for_items(self, item: Expr, items: Items, work: Callable[[], Raw]) -> list[Raw]:
        known, results = self._known, list[Raw]()
        traced = len(items) if self._traces_all or type(items) is not LongList else _ITEMS_EXPLAINED
        for self.values[item] in items:
            self._known, told = dict(known), len(self.log)
            results.append(work())
            if len(results) > traced:
                del self.log[told:]
        self._known = known
        self.working.uses.pop(item, None)
        return results

    def _each(self, expr: Expr) -> Raw:
        if not (items := self.value(expr.args[0])):
            return ()
        if type(items) is LongList and not self._traces_all:
            query, noted = list_query(expr), dict[Assumption, None]()
            with suppress(*FALLBACK_ERRORS, TooLongToCompile), noting_assumptions(noted):
                found = query(items, tuple(self.values.get(each, LEFT_OUT) for each in query.variables))
                self._selected(expr, items[:_ITEMS_EXPLAINED])
                self.assumptions |= noted
                return found
        return self._selected(expr, items)

    def _selected(self, expr: Expr, items: Items) -> Items:
        _, condition, value = expr.args
        found = self._for_items(
            expr.item, items, lambda: (self.value(value),) if self.value(condition) else ()
        )
        return held_list(each[0] for each in found if each)

    def _fill(self, expr: Expr) -> Raw:
        (source, condition, amount), (item, position) = expr.args, (expr.item, expr.position)
        items = self.value(source)
        chosen = self._for_items(item, items, lambda: self.value(condition))
        operation = primitives.fill if expr.op is Op.FILL else primitives.unfilled
        return operation(items, chosen, self.value(amount), position)


_OPERATIONS: dict[Op, Callable[[Interpreter, Expr], Raw]] = require_every_operation(
    {
        **dict.fromkeys((Op.CONST, Op.VAR, Op.NAMED), Interpreter.value),  # which handles these itself
        **dict.fromkeys(_UNARY, Interpreter._unary),
        **dict.fromkeys(_BINARY, Interpreter._binary),
        **dict.fromkeys(primitives.CALLED, Interpreter._called),
        Op.RECORD: Interpreter._record,
        Op.ASSUMED: Interpreter._assumed,
        Op.UNDECIDED: Interpreter._undecided,
        Op.NEED: Interpreter._need,
        Op.DIV: Interpreter._div,
        Op.AND: Interpreter._and,
        Op.OR: Interpreter._or,
        Op.IF: Interpreter._if,
        Op.TABLE: Interpreter._table,
        Op.FIELD: Interpreter._field,
        Op.RANK: Interpreter._rank,
        Op.EACH: Interpreter._each,
        Op.SUM: Interpreter._sum,
        Op.FILL: Interpreter._fill,
        Op.QUOTIENT: Interpreter._div,
        Op.UNFILLED: Interpreter._fill,
    }
)
