"""Compiles typed expressions to Python statements and expressions."""

import ast
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from ...language.ir.expressions import Expr, rows_of, walk
from ...language.ir.operations import Op, require_every_operation
from ...language.ir.outcomes import OutputStage, Stage, can_halt, is_asked
from ...language.ir.types import Raw, is_ratio
from .. import primitives
from ..tiers import rows_applying
from .long_lists import LEFT_OUT, ListQuery, note_assumption
from .module_builder import (
    ModuleBuilder,
    NeedsInterpreter,
    TooLongToCompile,
    assign,
    call,
    compare,
    index,
    load,
    negate,
)

_MOST_OPERATIONS = 200_000
_BINARY = {Op.ADD: ast.Add, Op.SUB: ast.Sub, Op.MUL: ast.Mult, Op.DIV: ast.FloorDiv}
_COMPARE = {Op.LT: ast.Lt, Op.LE: ast.LtE, Op.GT: ast.Gt, Op.GE: ast.GtE, Op.EQ: ast.Eq}


class ExpressionCompiler(ModuleBuilder):
    """Compiles expressions into the module that it builds.

    Each operation has a method in `_OPERATIONS`. It may add statements, and gives an expression for the value.
    With `notes`, the code tells `note_assumption` of each assumption that it passes through.
    """

    def __init__(self, places: dict[Expr, ast.expr], notes: bool = False) -> None:
        super().__init__(places)
        self._notes = notes
        self._operations = 0
        self._shared: set[Expr] = set()

    def begin(self, roots: Iterable[Expr]) -> None:
        """Start on expressions that are evaluated together, with no variable changing in between."""
        roots = list(roots)
        uses = Counter([*roots, *(arg for expr in walk(roots) for arg in expr.args)])
        self._shared, self._ready = {expr for expr, count in uses.items() if count > 1}, {}

    def stages(self, stages: Iterable[Stage]) -> dict[str, ast.expr]:
        """Take a case through its stages, and give the outputs that are asked for.

        The order is free here, since the interpreter is what tells one way of stopping from another.
        """
        stages = sorted(stages, key=is_asked, reverse=True)
        self.begin(stage.value for stage in stages)
        outputs = {}
        for stage in stages:
            if isinstance(stage, OutputStage) and stage.asked:
                outputs[stage.name] = self.keep(self.value(stage.value))
                self.out.append(ast.Expr(outputs[stage.name]))
                continue
            with self.block() as body:
                value = self.value(stage.value)
                if isinstance(stage, OutputStage):
                    self.out.append(ast.Expr(value))
                else:
                    self.halt_if(negate(value))
            # Whether a halt or a missing input comes first is the interpreter's to say.
            passed_over = ast.ExceptHandler(self.constant(NameError), None, [ast.Pass()])
            self.out += body if can_halt(stage.value) else [ast.Try(body, [passed_over], [], [])]
        return outputs

    def value(self, expr: Expr) -> ast.expr:
        """Compiles an expression, and returns the Python expression for its value."""
        if expr in self._ready:
            return self._ready[expr]
        self._operations += 1
        if self._operations > _MOST_OPERATIONS:
            raise TooLongToCompile
        result = _OPERATIONS[expr.op](self, expr)
        if expr in self._shared:
            result = self._ready[expr] = self.keep(result)
        return result

    def _comparison(self, expr: Expr) -> ast.expr:
        left, right = map(self.value, expr.args)
        return compare(left, _COMPARE[expr.op](), right)

    def _called(self, expr: Expr) -> ast.expr:
        return self.keep(call(self.constant(primitives.CALLED[expr.op]), *map(self.value, expr.args)))

    def _arithmetic(self, expr: Expr) -> ast.expr:
        left, right = map(self.value, expr.args)
        if expr.op is Op.MUL and is_ratio(expr.type):
            return call(self.constant(primitives.multiply), left, right)
        if expr.op is Op.MUL and not any(map(_picks_a_constant, expr.args)):
            return self._product(left, right)
        return ast.BinOp(left, _BINARY[expr.op](), right)

    def _product(self, left: ast.expr, right: ast.expr) -> ast.expr:
        """The limit on digits is checked only past 2**30: Python compares smaller numbers fastest."""
        product = self.keep(ast.BinOp(left, ast.Mult(), right))
        small = ast.Compare(ast.Constant(1 - 2**30), [ast.Lt(), ast.Lt()], [product, ast.Constant(2**30 - 1)])
        with self.when(negate(small)):
            self.out.append(ast.Expr(call(self.constant(primitives.multiply), product, ast.Constant(1))))
        return product

    def _quotient(self, expr: Expr) -> ast.expr:
        return call(self.constant(primitives.quotient), *map(self.value, expr.args))

    def _const(self, expr: Expr) -> ast.expr:
        return self.constant(expr.constant)

    def _var(self, expr: Expr) -> ast.expr:
        return self.places.get(expr) or load(self.fresh())

    def _named(self, expr: Expr) -> ast.expr:
        for argument in expr.args[:-1]:
            value = self.value(argument)
            if argument.op is not Op.CONST:
                self.out.append(ast.Expr(value))
        return self.value(expr.args[-1])

    def _assumed(self, expr: Expr) -> ast.expr:
        if self._notes:
            self.out.append(ast.Expr(call(self.constant(note_assumption), self.constant(expr.assumption))))
        return self.value(expr.args[0])

    def _undecided(self, expr: Expr) -> ast.expr:
        self.out.append(self.halt())
        return self.constant(primitives)  # never read

    def _is_none(self, expr: Expr) -> ast.expr:
        return self._none_test(self.value(expr.args[0]))

    def _none_test(self, value: ast.expr) -> ast.expr:
        if isinstance(value, ast.Constant):
            return ast.Constant(value.value is None)
        return compare(value, ast.Is(), ast.Constant(None))

    def _need(self, expr: Expr) -> ast.expr:
        value = self.keep(self.value(expr.args[0]))
        self.halt_if(self._none_test(value))
        return value

    def _not(self, expr: Expr) -> ast.expr:
        return negate(self.value(expr.args[0]))

    def _min(self, expr: Expr) -> ast.expr:
        left, right = (self.keep(self.value(arg)) for arg in expr.args)
        return ast.IfExp(compare(left, ast.Lt() if expr.op is Op.MIN else ast.Gt(), right), left, right)

    def _apart(self, expr: Expr) -> tuple[list[ast.stmt], ast.expr]:
        with self.block() as statements:
            return statements, self.value(expr)

    def _and(self, expr: Expr) -> ast.expr:
        result = self.value(expr.args[0])
        for arg in expr.args[1:]:
            statements, value = self._apart(arg)
            if statements:
                self.out.append(assign(name := self.fresh(), result))
                result = load(name)
                undecided = result if expr.op is Op.AND else negate(result)
                self.out.append(ast.If(undecided, [*statements, assign(name, value)], []))
            else:
                result = ast.BoolOp(ast.And() if expr.op is Op.AND else ast.Or(), [result, value])
        return result

    def _if(self, expr: Expr) -> ast.expr:
        condition, _, second = expr.args
        test = self.value(condition)
        if condition.op is Op.IS_NONE and second.op is Op.NEED and second.args == condition.args:
            expr = Expr(Op.IF, expr.type, (*expr.args[:2], *second.args))
        (before_then, then), (before_else, otherwise) = map(self._apart, expr.args[1:])
        if not before_then and not before_else:
            return ast.IfExp(test, then, otherwise)
        name = self.fresh()
        self.out.append(
            ast.If(test, [*before_then, assign(name, then)], [*before_else, assign(name, otherwise)])
        )
        return load(name)

    def _table(self, expr: Expr) -> ast.expr:
        counts = rows_applying(rows_of(expr)[0])
        if counts is None or max(counts) > 1:
            return self._unordered(expr)
        complete = 0 not in counts
        self._chain(
            name := self.fresh(), expr.args[: len(expr.args) // 2 * 2] if complete else expr.args, complete
        )
        return load(name)

    def _chain(self, name: str, rows: tuple[Expr, ...], complete: bool) -> None:
        """Rows that cannot overlap. If they are `complete`, the last needs no test."""
        if len(rows) <= 1:
            self.out.append(assign(name, self.value(rows[0])) if rows else self.halt())
            return
        test = self.value(rows[0])
        with self.block() as then:
            self.out.append(assign(name, self.value(rows[1])))
        with self.block() as otherwise:
            self._chain(name, rows[3:] if complete and len(rows) == 4 else rows[2:], complete)
        self.out.append(ast.If(test, then, otherwise))

    def _unordered(self, expr: Expr) -> ast.expr:
        name, unset = self.fresh(), self.constant(NeedsInterpreter)
        result = load(name)
        self.out.append(assign(name, unset))
        for position, (condition, row) in enumerate(zip(*rows_of(expr), strict=False)):
            with self.when(self.value(condition)):
                value = self.value(row)
                if position:
                    value = self.keep(value)
                    clash = [compare(result, ast.IsNot(), unset), compare(result, ast.NotEq(), value)]
                    self.halt_if(ast.BoolOp(ast.And(), clash))
                self.out.append(assign(name, value))
        with self.when(compare(result, ast.Is(), unset)):
            self.out.append(assign(name, self.value(expr.args[-1])) if len(expr.args) % 2 else self.halt())
        return result

    def _record(self, expr: Expr) -> ast.expr:
        return ast.Tuple([self.value(arg) for arg in expr.args], ast.Load())

    def _field(self, expr: Expr) -> ast.expr:
        return index(self._subscriptable(expr.args[0]), expr.position)

    def _subscriptable(self, expr: Expr) -> ast.expr:
        """Python warns of a subscript on a constant, even one that cannot be reached."""
        value = self.value(expr)
        if isinstance(value, ast.Constant):
            self.out.append(assign(name := self.fresh(), value))
            return load(name)
        return self.keep(value)

    def _gather(self, item: Expr, items: ast.expr, condition: Expr | None, value: Expr) -> ast.expr:
        self.out.append(assign(name := self.fresh(), ast.List([], ast.Load())))
        with self.loop(item, items), self.when(self.value(condition) if condition else ast.Constant(True)):
            self.out.append(
                ast.Expr(call(ast.Attribute(load(name), "append", ast.Load()), self.value(value)))
            )
        return load(name)

    def _each(self, expr: Expr) -> ast.expr:
        source, condition, value = expr.args
        if value is expr.item and condition.op is Op.CONST and condition.constant:
            return self.value(source)
        items, name, query = self.keep(self.value(source)), self.fresh(), list_query(expr)
        with self.block() as short:
            self.out.append(
                assign(name, call(self.constant(tuple), self._gather(expr.item, items, condition, value)))
            )
        with self.block() as long:
            given = ast.Tuple([self._or_left_out(each) for each in query.variables], ast.Load())
            self.out.append(assign(name, call(self.constant(query), items, given)))
        is_short = compare(ast.Attribute(items, "__class__", ast.Load()), ast.Is(), self.constant(tuple))
        self.out.append(ast.If(is_short, short, long))
        return load(name)

    def _or_left_out(self, variable: Expr) -> ast.expr:
        """Reads a variable that the case may not have, and may not need."""
        if variable.variable.role != "input":
            return self._var(variable)
        name = self.fresh()
        absent = ast.ExceptHandler(self.constant(NameError), None, [assign(name, self.constant(LEFT_OUT))])
        self.out.append(ast.Try([assign(name, self._var(variable))], [absent], [], []))
        return load(name)

    def function(self, expr: Expr, variables: Sequence[Expr]) -> Callable[..., Raw]:
        """Compiles an expression by itself, as a function of its variables. An input may be LEFT_OUT."""
        names = [self.fresh() for _ in variables]
        self.places = dict(zip(variables, map(load, names), strict=True))
        with self.block() as body:
            for variable, name in zip(variables, names, strict=True):
                if variable.variable.role == "input":
                    with self.when(compare(load(name), ast.Is(), self.constant(LEFT_OUT))):
                        self.out.append(ast.Delete([ast.Name(name, ast.Del())]))
            self.begin([expr])
            self.out.append(ast.Return(self.value(expr)))
        defined = self.define(names, body)
        compiled: Callable[..., Raw] = self.finish()[defined]
        return compiled

    def _fill(self, expr: Expr) -> ast.expr:
        (source, condition, amount), (item, position) = expr.args, (expr.item, expr.position)
        items = self.keep(self.value(source))
        chosen = self._gather(item, items, None, condition)
        operation = primitives.fill if expr.op is Op.FILL else primitives.unfilled
        return call(self.constant(operation), items, chosen, self.value(amount), ast.Constant(position))

    def _sum(self, expr: Expr) -> ast.expr:
        total = primitives.total_of_ratios if is_ratio(expr.type) else primitives.total
        return call(self.constant(total), self.value(expr.args[0]))

    def _rank(self, expr: Expr) -> ast.expr:
        return call(self.constant(bisect_right), self.constant(expr.entries), self.value(expr.args[0]))

    def _first(self, expr: Expr) -> ast.expr:
        items = self._subscriptable(expr.args[0])
        return ast.IfExp(items, index(items, 0 if expr.op is Op.FIRST else -1), ast.Constant(None))


_OPERATIONS: dict[Op, Callable[[ExpressionCompiler, Expr], ast.expr]] = require_every_operation(
    {
        **dict.fromkeys(_COMPARE, ExpressionCompiler._comparison),
        **dict.fromkeys(_BINARY, ExpressionCompiler._arithmetic),
        **dict.fromkeys(primitives.CALLED, ExpressionCompiler._called),
        Op.CONST: ExpressionCompiler._const,
        Op.VAR: ExpressionCompiler._var,
        Op.NAMED: ExpressionCompiler._named,
        Op.ASSUMED: ExpressionCompiler._assumed,
        Op.UNDECIDED: ExpressionCompiler._undecided,
        Op.NEED: ExpressionCompiler._need,
        Op.IS_NONE: ExpressionCompiler._is_none,
        Op.QUOTIENT: ExpressionCompiler._quotient,
        Op.MIN: ExpressionCompiler._min,
        Op.MAX: ExpressionCompiler._min,
        Op.RANK: ExpressionCompiler._rank,
        Op.NOT: ExpressionCompiler._not,
        Op.AND: ExpressionCompiler._and,
        Op.OR: ExpressionCompiler._and,
        Op.IF: ExpressionCompiler._if,
        Op.TABLE: ExpressionCompiler._table,
        Op.RECORD: ExpressionCompiler._record,
        Op.FIELD: ExpressionCompiler._field,
        Op.EACH: ExpressionCompiler._each,
        Op.SUM: ExpressionCompiler._sum,
        Op.FIRST: ExpressionCompiler._first,
        Op.LAST: ExpressionCompiler._first,
        Op.FILL: ExpressionCompiler._fill,
        Op.UNFILLED: ExpressionCompiler._fill,
    }
)


@lru_cache(maxsize=2_000)
def list_query(each: Expr) -> ListQuery:
    """Returns what does an `each` on long lists. It compiles nothing until it is given one."""
    return ListQuery(
        each, lambda expr, variables: ExpressionCompiler({}, notes=True).function(expr, variables)
    )


def _picks_a_constant(expr: Expr) -> bool:
    """A product with one of these grows only as fast as the rule is long."""
    if expr.op is Op.TABLE:
        return all(each.op is Op.CONST for each in rows_of(expr)[1])
    return _picks_a_constant(expr.args[-1]) if expr.op in (Op.NAMED, Op.ASSUMED) else expr.op is Op.CONST
