"""Evaluates typed expressions one operation at a time, keeping the working. The reference semantics."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field

from ..language.diagnostics import Diagnostic, RuleproofError
from ..language.typed import Assumption, Expr, Row
from ..language.types import Raw
from ..language.values import Value, publish, show, show_fields
from . import primitives
from .results import Line, Undecided, UndecidedKind

_STRICT: dict[str, Callable[..., Raw]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": primitives.multiply,
    "min": min,
    "max": max,
    "lt": operator.lt,
    "le": operator.le,
    "gt": operator.gt,
    "ge": operator.ge,
    "eq": operator.eq,
    "not": operator.not_,
    "is_none": lambda value: value is None,
    "record": lambda *values: values,
    "sum": sum,
    "least": lambda items: min(items, default=None),
    "greatest": lambda items: max(items, default=None),
    "first": lambda items: items[0] if items else None,
    "last": lambda items: items[-1] if items else None,
    "append": primitives.append,
}


class MissingInput(RuleproofError):
    """The answer depends on an input that was left out."""


@dataclass(eq=False, slots=True)
class Working:
    """How one definition got its value. `uses` holds the variables' values and the definitions' workings."""

    expr: Expr | None
    arguments: tuple[Raw, ...] = ()
    value: Raw = None
    rows: list[tuple[Expr, int]] = field(default_factory=list)
    uses: dict[Expr, Raw] = field(default_factory=dict)
    assumptions: list[Assumption] = field(default_factory=list)

    def values(self) -> dict[str, Value]:
        given = self.expr.args[:-1] if self.expr else ()
        found = {}
        for used, value in self.uses.items():
            if used in given:
                continue
            if used.op == "var":
                found[used.detail.name] = publish(used.type, value)
            else:
                called = ", ".join(map(show, value.named_arguments().values()))
                found[used.site.name + (f"({called})" if called else "")] = publish(used.type, value.value)
        return found

    def named_arguments(self) -> dict[str, Value]:
        names, exprs = (self.expr.detail, self.expr.args) if self.expr else ((), ())
        return {
            name: publish(e.type, raw) for name, e, raw in zip(names, exprs, self.arguments, strict=False)
        }

    def line(self) -> Line:
        assert self.expr is not None
        rows: list[Row] = [table.detail[index] for table, index in self.rows]
        value = publish(self.expr.type, self.value)
        formula = (rows[-1].value if rows else self.expr.span).text
        return Line(
            kind="value",
            cite=self.expr.site.clause.label,
            name=self.expr.site.name,
            value=value,
            arguments=self.named_arguments(),
            because=tuple(row.condition.text.replace("otherwise", "no other row applies") for row in rows),
            formula=None if formula.partition(" assuming ")[0] == show(value) else formula,
            values=self.values(),
            assumptions=tuple(dict.fromkeys(self.assumptions)),
            supporting=self.expr.site.clause.supporting or self._only_relays(),
        )

    def _only_relays(self) -> bool:
        """Whether this passes on another definition's value, for arguments, with no reading consulted."""
        assert self.expr is not None
        body = self.expr.args[-1]
        if self.rows:
            table, row = self.rows[-1]
            body = table.args[min(2 * row + 1, len(table.args) - 1)]
        consulted = any(used.op == "var" and used.detail.role == "reading" for used in self.uses)
        return (
            bool(self.arguments) and body.op == "named" and body not in self.expr.args[:-1] and not consulted
        )


class Interpreter:
    """`log` gets the working of each definition as it is finished."""

    def __init__(self, values: dict[Expr, Raw]) -> None:
        self.values = values
        self.log: list[Working | Line] = []
        self.assumptions: dict[Assumption, None] = {}
        self.readings: set[str] = set()
        self.working = Working(None)
        self._known: dict[Expr, Raw] = {}

    def afresh(self, expr: Expr) -> Raw:
        """Evaluate with nothing remembered, since the variables may have changed."""
        self._known, self.working = {}, Working(None)
        return self.value(expr)

    def value(self, expr: Expr) -> Raw:
        op = expr.op
        if op == "const":
            return expr.detail
        if op == "var":
            return self._variable(expr)
        if expr not in self._known:
            if strict := _STRICT.get(op):
                self._known[expr] = strict(*[self.value(arg) for arg in expr.args])
            else:
                self._known[expr] = getattr(self, f"_{op}")(expr)
        if op != "named":
            return self._known[expr]
        working = self.working.uses[expr] = self._known[expr]
        return working.value

    def _variable(self, expr: Expr) -> Raw:
        if expr not in self.values:
            name, owner = expr.detail.name, self.working.expr
            needs = f", and {owner.site.clause.label} needs it for `{owner.site.name}`" if owner else ""
            raise MissingInput(Diagnostic("missing", f"the input `{name}` is not given{needs}"))
        if expr.detail.role == "reading":
            self.readings.add(expr.detail.name)
        value = self.working.uses[expr] = self.values[expr]
        return value

    def _named(self, expr: Expr) -> Working:
        working = Working(expr, tuple([self.value(arg) for arg in expr.args[:-1]]))
        outer, self.working = self.working, working
        working.value = self.value(expr.args[-1])
        self.working = outer
        self.log.append(working)
        return working

    def _assumed(self, expr: Expr) -> Raw:
        self.assumptions[expr.detail] = None
        self.working.assumptions.append(expr.detail)
        return self.value(expr.args[0])

    def _halt(self, kind: UndecidedKind, reason: str, expr: Expr, rows: tuple[str, ...] = ()) -> Undecided:
        values = self.working.named_arguments() | self.working.values()
        if values and kind in ("gap", "conflict"):
            reason += f" when {show_fields(values)}"
        return Undecided(kind, reason, expr.site.clause.label, rows)

    def _undecided(self, expr: Expr) -> Raw:
        raise self._halt("silent", expr.detail, expr)

    def _need(self, expr: Expr) -> Raw:
        if (value := self.value(expr.args[0])) is None:
            raise self._halt("no_value", f"`{expr.site.name}` needs `{expr.span.text}`, which is none", expr)
        return value

    def _div(self, expr: Expr) -> Raw:
        dividend, divisor = map(self.value, expr.args)
        if divisor == 0:
            raise self._halt("division_by_zero", f"`{expr.span.text}` divides by zero", expr)
        return dividend // divisor

    def _and(self, expr: Expr) -> Raw:
        return all(self.value(arg) for arg in expr.args)

    def _or(self, expr: Expr) -> Raw:
        return any(self.value(arg) for arg in expr.args)

    def _if(self, expr: Expr) -> Raw:
        return self.value(expr.args[1 if self.value(expr.args[0]) else 2])

    def _table(self, expr: Expr) -> Raw:
        rows: tuple[Row, ...] = expr.detail
        conditions, results = expr.args[:-1:2], (*expr.args[1::2], *expr.args[len(expr.args) // 2 * 2 :])
        applying = [index for index, condition in enumerate(conditions) if self.value(condition)]
        if not applying and len(results) == len(conditions):
            reason = f"no row of `{expr.site.name}` applies"
            raise self._halt("gap", reason, expr, tuple(row.condition.text for row in rows))
        applying = applying or [len(conditions)]
        self.working.rows.append((expr, applying[0]))
        first = self.value(results[applying[0]])
        nested = len(self.working.rows)
        values = [first, *(self.value(results[index]) for index in applying[1:])]
        del self.working.rows[nested:]
        if any(value != first for value in values):
            shown = [show(publish(expr.type, value)) for value in values]
            clash = tuple(
                f"{rows[i].condition.text}: {text}" for i, text in zip(applying, shown, strict=True)
            )
            raise self._halt("conflict", f"rows of `{expr.site.name}` disagree", expr, clash)
        return first

    def _field(self, expr: Expr) -> Raw:
        return self.value(expr.args[0])[expr.detail]

    def _for_items(self, item: Expr, items: primitives.Items, work: Callable[[], Raw]) -> list[Raw]:
        known, results = self._known, []
        for self.values[item] in items:
            self._known = dict(known)
            results.append(work())
        self._known = known
        self.working.uses.pop(item, None)
        return results

    def _each(self, expr: Expr) -> Raw:
        source, condition, value = expr.args
        found = self._for_items(
            expr.detail, self.value(source), lambda: (self.value(value),) if self.value(condition) else ()
        )
        return tuple(each[0] for each in found if each)

    def _fill(self, expr: Expr) -> Raw:
        (source, condition, amount), (item, position) = expr.args, expr.detail
        items = self.value(source)
        chosen = self._for_items(item, items, lambda: self.value(condition))
        operation = primitives.fill if expr.op == "fill" else primitives.unfilled
        return operation(items, chosen, self.value(amount), position)

    _unfilled = _fill


def explain(log: list[Working | Line]) -> tuple[Line, ...]:
    """The log in words. A value that was worked out again, to the same result, is told once."""
    lines, told = [], dict[tuple[str, str], str]()
    for entry in log:
        line = entry.line() if isinstance(entry, Working) else entry
        key = line.cite, line.name + show_fields(line.arguments)
        if line.kind != "value" or told.get(key) != line.headline:
            told[key] = line.headline
            lines.append(line)
    return tuple(lines)
