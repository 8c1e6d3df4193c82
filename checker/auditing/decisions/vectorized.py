"""Compiles the typed rule to Polars expressions over columns of scaled integers.

Polars works out every branch for every row. So each operation has a second column, which holds the reason
why it is undecided, if it is, and is passed up only along the branches that the engine would take.

Polars lets integers wrap round. So each operation also has a bound on its size, worked out from the largest
inputs in hand, and is done in 64 or 128 bits as that requires. Past that, the engine takes the rows.
"""

import operator
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import reduce
from typing import NamedTuple, assert_never

import polars as pl

from ...engine.readings import reading_values
from ...engine.results import UndecidedKind
from ...engine.tiers import count_rows_that_can_apply
from ...language.ir.expressions import Expr, rows_of
from ...language.ir.operations import Op
from ...language.ir.outcomes import Stage, first_read, may_divide_by_zero
from ...language.ir.rule import Claim
from ...language.ir.types import Raw
from ..cells.values import LARGEST, is_scalar
from ..verdicts import REQUIREMENT, Plan, Verdict, undecided_verdict
from .denominators import Denominators, NeedsFractions

HALT = "#halt"
_PASSED_OVER = 2**32 - 1  # in HALT, where an input that the log lacks is read
_CELLS_AT_ONCE = 20_000_000
_Operation = Callable[[pl.Expr, pl.Expr], pl.Expr]
_ORDERS: dict[Op, _Operation] = {
    Op.LT: operator.lt,
    Op.LE: operator.le,
    Op.GT: operator.gt,
    Op.GE: operator.ge,
}
# Each with the bound on its result.
_ARITHMETIC: dict[Op, tuple[_Operation, Callable[[int, int], int]]] = {
    Op.ADD: (operator.add, operator.add),
    Op.SUB: (operator.sub, operator.add),
    Op.MUL: (operator.mul, operator.mul),
    Op.DIV: (operator.floordiv, lambda dividend, _: dividend),
    Op.MIN: (pl.min_horizontal, max),
    Op.MAX: (pl.max_horizontal, max),
}


class CannotVectorize(Exception):
    """The rule has lists or records, or its numbers could pass 128 bits."""


class _Columns(NamedTuple):
    """`level` is the last round of `with_columns` that it needs."""

    value: pl.Expr
    halt: pl.Expr | None = None
    bound: int = 0
    level: int = 0

    @property
    def test(self) -> pl.Expr:
        return self.value.cast(pl.Boolean)


def _integers(bound: int) -> type[pl.DataType]:
    if bound >= LARGEST:
        raise CannotVectorize
    return pl.Int64 if bound < 2**63 else pl.Int128


def _first(*halts: pl.Expr | None) -> pl.Expr | None:
    found = [each for each in halts if each is not None]
    return pl.coalesce(found) if len(found) > 1 else found[0] if found else None


def _only_if(test: pl.Expr, halt: pl.Expr | None) -> pl.Expr | None:
    return None if halt is None else pl.when(test).then(halt)


def _conditional(condition: _Columns, then: _Columns, otherwise: _Columns) -> _Columns:
    """Build the columns of an `if`. A row is undecided only through the branch that it takes."""
    holds = condition.test
    halt = _first(condition.halt, _only_if(holds, then.halt), _only_if(~holds, otherwise.halt))
    return _Columns(pl.when(holds).then(then.value).otherwise(otherwise.value), halt)


def _rank(number: pl.Expr, entries: tuple[int, ...], bound: int) -> pl.Expr:
    """Build the count of the sorted entries that are at most the number."""
    table = pl.lit(pl.Series(entries, dtype=_integers(bound)))
    # Polars does not spread the search for a literal over the rows, as it does other operations.
    if not number.meta.is_column():
        number = pl.repeat(number, pl.len())
    sought = number.cast(_integers(bound)).fill_null(0)
    return table.search_sorted(sought, "right").cast(pl.Int64)


class VectorizedRule:
    """One version, compiled to judge many rows at once.

    `sizes` bounds the magnitude of each numeric input. `verdicts` are what the numbers in HALT stand for.
    """

    def __init__(self, plan: Plan, sizes: Mapping[str, int]) -> None:
        rule = plan.rule
        self.verdicts: list[Verdict] = []
        self._rounds = defaultdict[int, list[pl.Expr]](list)
        self._nodes = {
            var: self._literal(value) for var, value in reading_values(rule, plan.readings).items()
        }
        for each in plan.inputs:
            if not is_scalar(each.type):
                raise CannotVectorize
            self._nodes[rule.inputs[each.name]] = _Columns(pl.col(each.name), bound=sizes.get(each.name, 0))
        self._left_out = {each for each in rule.inputs.values() if each not in self._nodes}
        self._denominators = Denominators()
        halt = _first(*map(self._stage, plan.stages))
        outputs = {each.name: self._root(rule.outputs[each.name]) for each in plan.observed}
        self._results = [node.value.alias(f"={name}") for name, node in outputs.items()]
        self._results.append((pl.lit(None, pl.UInt32) if halt is None else halt).alias(HALT))
        self._names = {f"={name}": name for name in outputs}

    def evaluate(self, inputs: pl.DataFrame) -> tuple[dict[str, pl.Series], pl.Series]:
        """Returns each output, which means nothing in a row that halts, and the HALT column."""
        found, width = [], sum(map(len, self._rounds.values())) + 1
        for rows in inputs.iter_slices(max(_CELLS_AT_ONCE // width, 1_000)):
            query = rows.lazy()
            for _, columns in sorted(self._rounds.items()):
                query = query.with_columns(columns)
            found.append(
                query.with_columns(self._results).select(*self._names, HALT).collect(engine="in-memory")
            )
        results = pl.concat(found)
        return {name: results[column] for column, name in self._names.items()}, results[HALT]

    def _code(self, verdict: Verdict) -> pl.Expr:
        if verdict not in self.verdicts:
            self.verdicts.append(verdict)
        return pl.lit(self.verdicts.index(verdict), pl.UInt32)

    def _halt(self, kind: UndecidedKind, expr: Expr, test: pl.Expr | None = None) -> pl.Expr:
        code = self._code(undecided_verdict(kind, expr.site.clause.label))
        return code if test is None else pl.when(test).then(code)

    def _stage(self, stage: Stage) -> pl.Expr | None:
        """Why the case stops at this stage, if it does."""
        node = self._root(stage.value)
        halt = node.halt
        if isinstance(stage, Claim):
            breach = (
                REQUIREMENT
                if stage.kind == "requires"
                else undecided_verdict("property", stage.site.clause.label)
            )
            halt = _first(halt, pl.when(~node.test).then(self._code(breach)))
        if halt is not None and stage.value.free & self._left_out:
            return pl.when(halt != _PASSED_OVER).then(halt)
        return halt

    def _literal(self, value: Raw) -> _Columns:
        if type(value) is int:
            return _Columns(pl.lit(value, _integers(abs(value))), bound=abs(value))
        return _Columns(pl.lit(value))

    def _root(self, expr: Expr) -> _Columns:
        """Of a ratio, which is never observed, only the halts mean anything."""
        try:
            return self._node(self._denominators.numerator(expr))
        except NeedsFractions:
            raise CannotVectorize from None

    def _node(self, expr: Expr) -> _Columns:
        if expr not in self._nodes and expr.free & self._left_out and first_read(expr) in self._left_out:
            self._nodes[expr] = _Columns(pl.lit(None), pl.lit(_PASSED_OVER, pl.UInt32))
        if expr not in self._nodes:
            if not is_scalar(expr.type):
                raise CannotVectorize
            args = []
            for arg in expr.args:  # a plain loop: rules nest deeply
                args.append(self._node(arg))
            self._nodes[expr] = (
                self._literal(expr.constant) if expr.op is Op.CONST else self._stored(expr, args)
            )
        return self._nodes[expr]

    def _stored(self, expr: Expr, args: list[_Columns]) -> _Columns:
        """As columns of its own, so that what is shared is worked out once."""
        if expr.op in (Op.NAMED, Op.ASSUMED) and all(each.halt is None for each in args[:-1]):
            return args[-1]
        node = self._operation(expr, args)
        level, name = max((each.level for each in args), default=0) + 1, f"#{len(self._nodes)}"
        self._rounds[level].append(node.value.alias(name))
        if node.halt is None or any(node.halt is each.halt for each in args):
            return _Columns(pl.col(name), node.halt, node.bound, level)
        self._rounds[level].append(node.halt.alias(name + "?"))
        return _Columns(pl.col(name), pl.col(name + "?"), node.bound, level)

    def _operation(self, expr: Expr, args: list[_Columns]) -> _Columns:
        """Build an operation's columns from those of its arguments."""
        values = [arg.value for arg in args]
        halt = _first(*(arg.halt for arg in args))
        bound = max((arg.bound for arg in args), default=0)
        op = expr.op
        match op:
            case Op.NAMED | Op.ASSUMED:
                return _Columns(values[-1], halt, args[-1].bound)
            case Op.UNDECIDED:
                return _Columns(pl.lit(None), self._halt("silent", expr))
            case Op.NEED:
                is_missing = self._halt("no_value", expr, values[0].is_null())
                return _Columns(values[0], _first(halt, is_missing), bound)
            case Op.IS_NONE:
                return _Columns(values[0].is_null(), halt)
            case Op.ADD | Op.SUB | Op.MUL | Op.DIV | Op.MIN | Op.MAX:
                return self._arithmetic(expr, args, halt)
            case Op.RANK:
                return _Columns(_rank(values[0], expr.entries, bound), halt, len(expr.entries))
            case Op.LT | Op.LE | Op.GT | Op.GE:
                left, right = (value.cast(_integers(bound)) for value in values)
                return _Columns(_ORDERS[op](left, right), halt)
            case Op.EQ:
                return _Columns(values[0].eq_missing(values[1]), halt)
            case Op.NOT:
                return _Columns(~args[0].test, halt)
            case Op.AND | Op.OR:
                return self._connective(op is Op.AND, args)
            case Op.IF:
                return _conditional(*args)._replace(bound=bound)
            case Op.TABLE:
                return self._table(expr, args)._replace(bound=bound)
            # `_node` handles constants and variables, and `Denominators` takes quotients out beforehand. The rest
            # work on records or lists, so the engine decides the rows of a rule that uses them.
            case (
                Op.CONST | Op.VAR | Op.QUOTIENT | Op.RECORD | Op.FIELD | Op.EACH | Op.SUM | Op.LEAST
                | Op.GREATEST | Op.FIRST | Op.LAST | Op.DISTINCT | Op.APPEND | Op.CONCAT | Op.HEAD | Op.TAIL
                | Op.NUMBERED | Op.SORTED | Op.GROUPED | Op.FILL | Op.UNFILLED
            ):  # fmt: skip
                raise CannotVectorize
            case _:
                assert_never(op)

    def _arithmetic(self, expr: Expr, args: list[_Columns], halt: pl.Expr | None) -> _Columns:
        """Build the columns of an operation on two integers, in a width that its result cannot overflow."""
        compute, compute_bound = _ARITHMETIC[expr.op]
        result_bound = compute_bound(args[0].bound, args[1].bound)
        width = _integers(max(args[0].bound, args[1].bound, result_bound))
        left = args[0].value.cast(width)
        right = args[1].value.cast(width)
        if may_divide_by_zero(expr):
            halt = _first(halt, self._halt("division_by_zero", expr, right == 0))
        return _Columns(compute(left, right), halt, result_bound)

    def _connective(self, both: bool, args: list[_Columns]) -> _Columns:
        value, halt = args[0].test, args[0].halt
        for each in args[1:]:
            halt = _first(halt, _only_if(value if both else ~value, each.halt))
            value = value & each.test if both else value | each.test
        return _Columns(value, halt)

    def _table(self, expr: Expr, args: list[_Columns]) -> _Columns:
        conditions, results = ([self._nodes[each] for each in column] for column in rows_of(expr))
        tests = [condition.test for condition in conditions]
        counts = count_rows_that_can_apply(rows_of(expr)[0])
        rows = list(zip(tests, results, strict=False))
        none_apply = ~pl.any_horizontal(tests) if tests else pl.lit(True)
        fallback = (
            results[-1] if len(results) > len(tests) else _Columns(pl.lit(None), self._halt("gap", expr))
        )
        value = reduce(
            lambda rest, row: pl.when(row[0]).then(row[1].value).otherwise(rest), rows[::-1], fallback.value
        )
        halts = [each.halt for each in conditions] + [_only_if(test, result.halt) for test, result in rows]
        if counts is None or 0 in counts:
            halts.append(_only_if(none_apply, fallback.halt))
        if len(rows) > 1 and (counts is None or max(counts) > 1):
            clash = pl.any_horizontal(test & result.value.ne_missing(value) for test, result in rows[1:])
            halts.append(self._halt("conflict", expr, clash))
        return _Columns(value, _first(*halts))
