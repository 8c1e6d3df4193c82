"""The interpreter's trace, and how it is put into words."""

from typing import Literal, NamedTuple

from ...language.ir.expressions import HISTORY, Expr, TableRow, rows_of
from ...language.ir.operations import Op
from ...language.ir.sites import Assumption, Citation
from ...language.ir.types import Raw, Type
from ...language.values.display import Value, format_fields, format_value, to_user_value
from ..results import ExplanationLine


def _shown(of: Type, raw: Raw) -> Value:
    return to_user_value(of, raw, abridge=True)


class DefinitionTrace:
    """How one definition got its value. `uses` holds the variables' values and the definitions' workings."""

    __slots__ = ("arguments", "assumptions", "caller", "expr", "rows", "uses", "value")

    def __init__(
        self, expr: Expr | None, arguments: tuple[Raw, ...] = (), caller: "DefinitionTrace | None" = None
    ) -> None:
        self.expr, self.arguments, self.caller = expr, arguments, caller
        self.value: Raw = None
        self.rows: tuple[tuple[Expr, int], ...] = ()
        self.uses: dict[Expr, Raw] = {}
        self.assumptions: tuple[Assumption, ...] = ()

    def values(self) -> dict[str, Value]:
        """Returns the values that went into the definition, by name."""
        given = self.expr.args[:-1] if self.expr else ()
        found = {}
        for used, value in self.uses.items():
            # A history is not what its window holds: it has older items, and lacks the event in hand.
            if used in given or (used.op is Op.VAR and used.variable.key == HISTORY):
                continue
            if used.op is Op.VAR:
                found[used.variable.name] = _shown(used.type, value)
            else:
                called = ", ".join(map(format_value, value.named_arguments().values()))
                found[used.site.name + (f"({called})" if called else "")] = _shown(used.type, value.value)
        # Where a caller gave an input another value, that is the one put in.
        caller, changed = self.caller, dict[str, Value]()
        while caller and found:
            if caller.expr and any(name in found for name in caller.expr.parameters):
                changed = caller.named_arguments() | changed
            caller = caller.caller
        return {name: changed.get(name, value) for name, value in found.items()}

    def named_arguments(self) -> dict[str, Value]:
        """Returns the definition's arguments, by name."""
        names, exprs = (self.expr.parameters, self.expr.args) if self.expr else ((), ())
        return {name: _shown(e.type, raw) for name, e, raw in zip(names, exprs, self.arguments, strict=False)}

    def line(self) -> ExplanationLine:
        """Returns this as a line of an explanation."""
        assert self.expr is not None
        rows: list[TableRow] = [table.rows[index] for table, index in self.rows]
        value = _shown(self.expr.type, self.value)
        formula = (rows[-1].value if rows else self.expr.span).text
        return ExplanationLine(
            kind="value",
            cite=self.expr.site.clause.label,
            name=self.expr.site.name,
            value=value,
            arguments=self.named_arguments(),
            because=tuple(row.condition.text.replace("otherwise", "no other row applies") for row in rows),
            formula=None if formula.partition(" assuming ")[0] == format_value(value) else formula,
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
            body = rows_of(table)[1][row]
        consulted = any(used.op is Op.VAR and used.variable.role == "reading" for used in self.uses)
        return (
            bool(self.arguments) and body.op is Op.NAMED and body not in self.expr.args[:-1] and not consulted
        )


class Effect(NamedTuple):
    """A change of state, or an action. `key` is the choice that the state is kept for."""

    kind: Literal["set", "action"]
    cause: Citation
    name: str
    type: Type
    value: Raw
    key: str | None = None

    def line(self) -> ExplanationLine:
        """Returns this as a line of an explanation."""
        name = f"{self.name}({self.key})" if self.key else self.name
        return ExplanationLine(
            self.kind,
            self.cause.label,
            name,
            to_user_value(self.type, self.value, abridge=self.kind == "set"),
            supporting=self.kind == "set",
        )


Trace = list[DefinitionTrace | Effect | ExplanationLine]


def explain(log: Trace) -> tuple[ExplanationLine, ...]:
    """Puts a trace into words. A value that was worked out again, to the same result, is told once."""
    lines, told = [], dict[tuple[str, str], str]()
    for entry in log:
        line = entry if isinstance(entry, ExplanationLine) else entry.line()
        key = line.cite, line.name + format_fields(line.arguments)
        if line.kind != "value" or told.get(key) != line.headline:
            told[key] = line.headline
            lines.append(line)
    return tuple(lines)
