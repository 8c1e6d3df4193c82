"""The record that the interpreter keeps of its work, and how that record is turned into an explanation.

A trace holds values in the engine's own form. Converting them for users is slow, and so is put off until someone
asks for the explanation.
"""

from typing import Literal, NamedTuple

from ...language.ir.expressions import HISTORY, Expr, TableRow, rows_of
from ...language.ir.operations import Op
from ...language.ir.sites import Assumption, Citation
from ...language.ir.types import Raw, Type
from ...language.values.display import Value, format_fields, format_value, to_user_value
from ..results import ExplanationLine


class RowTaken(NamedTuple):
    """The row of a table that gave the table its value. `position` counts from 0."""

    table: Expr
    position: int

    @property
    def written(self) -> TableRow:
        """The text of the row's condition and value."""
        return self.table.rows[self.position]

    @property
    def value_expr(self) -> Expr:
        """The expression for the row's value."""
        _, row_values = rows_of(self.table)
        return row_values[self.position]


class DefinitionTrace:
    """The record of how one use of a definition got its value.

    `expr` is the definition's NAMED operation, or None for a top-level expression that is in no definition.
    `arguments` are the values that it was called with, and `caller` is the trace of the definition that used it.
    """

    __slots__ = ("arguments", "assumptions", "caller", "expr", "rows_taken", "uses", "value")

    def __init__(
        self, expr: Expr | None, arguments: tuple[Raw, ...] = (), caller: "DefinitionTrace | None" = None
    ) -> None:
        self.expr = expr
        self.arguments = arguments
        self.caller = caller
        self.value: Raw = None
        # The table rows that led to the value. Where tables are nested, the outermost comes first.
        self.rows_taken: tuple[RowTaken, ...] = ()
        # Each variable that was read, with its value, and each definition that was used, with its trace.
        self.uses: dict[Expr, Raw] = {}
        self.assumptions: tuple[Assumption, ...] = ()

    def list_assumptions(self) -> tuple[Assumption, ...]:
        """Return the assumptions that this definition relied on directly, each once, in the order of first use."""
        return tuple(dict.fromkeys(self.assumptions))

    def describe_arguments(self) -> dict[str, Value]:
        """Return the definition's arguments by parameter name, in the form that users see."""
        if self.expr is None:
            return {}
        described = {}
        for position, name in enumerate(self.expr.parameters):
            argument_type = self.expr.args[position].type
            described[name] = _to_short_value(argument_type, self.arguments[position])
        return described

    def describe_uses(self) -> dict[str, Value]:
        """Return the variables and definitions that went into this one by name, in the form that users see.

        The definition's own arguments are left out, because `describe_arguments` gives those. So are the
        hidden lists of past events that windows use. If a calling definition gave one of the names another value,
        that value is shown.
        """
        argument_exprs = self.expr.arguments if self.expr else ()
        described = {}
        for used, recorded in self.uses.items():
            if used in argument_exprs or _is_history(used):
                continue
            if used.op is Op.VAR:
                described[used.variable.name] = _to_short_value(used.type, recorded)
            else:
                # For a definition, what was recorded is its own DefinitionTrace.
                described[recorded.format_call()] = _to_short_value(used.type, recorded.value)
        return described | self._find_values_set_by_callers(set(described))

    def _find_values_set_by_callers(self, names: set[str]) -> dict[str, Value]:
        """Return the value of each of these names that a calling definition was given as an argument.

        A call such as `best_price(side = sell)` overrides the input `side` for every definition that it uses. Their
        explanations must show `sell`, even if the case's own side is buy. If several callers set a name, the
        nearest caller wins.
        """
        values: dict[str, Value] = {}
        caller = self.caller
        while caller is not None and names:
            if caller.expr is not None and not names.isdisjoint(caller.expr.parameters):
                for name, value in caller.describe_arguments().items():
                    if name in names:
                        values.setdefault(name, value)
            caller = caller.caller
        return values

    def format_call(self) -> str:
        """Return the definition's name, followed by any arguments, such as "collar($1.45)"."""
        assert self.expr is not None
        name = self.expr.site.name
        arguments_text = ", ".join(format_value(value) for value in self.describe_arguments().values())
        if arguments_text:
            return f"{name}({arguments_text})"
        return name

    def to_line(self) -> ExplanationLine:
        """Return the line of an explanation that gives the definition's value, and says how it was reached."""
        assert self.expr is not None
        site = self.expr.site
        value = _to_short_value(self.expr.type, self.value)
        conditions = [row.written.condition.text for row in self.rows_taken]
        return ExplanationLine(
            kind="value",
            cite=site.clause.label,
            name=site.name,
            value=value,
            arguments=self.describe_arguments(),
            because=tuple(_describe_condition(text) for text in conditions),
            formula=self._find_formula(value),
            values=self.describe_uses(),
            assumptions=self.list_assumptions(),
            supporting=site.clause.supporting or self._only_passes_value_on(),
        )

    def _find_formula(self, value: Value) -> str | None:
        """Return the rule's text that gave the value, or None if that text would only repeat the value.

        The text comes from the innermost table row that was taken, or else from the whole definition.
        """
        assert self.expr is not None
        if self.rows_taken:
            formula = self.rows_taken[-1].written.value.text
        else:
            formula = self.expr.span.text
        without_assumptions, _, _ = formula.partition(" assuming ")
        if without_assumptions == format_value(value):
            return None
        return formula

    def _only_passes_value_on(self) -> bool:
        """Return whether this definition takes arguments, and just returns the value of another definition.

        Its line adds little to an explanation, so short explanations leave it out. Two kinds of definition do not
        count. One reads the answer to an open question about the rule's text (a reading), which the reader needs to
        see. The other returns one of its own arguments.
        """
        assert self.expr is not None
        if not self.arguments:
            return False
        if any(_is_reading(used) for used in self.uses):
            return False
        result_expr = self.rows_taken[-1].value_expr if self.rows_taken else self.expr.body
        is_own_argument = result_expr in self.expr.arguments
        return result_expr.op is Op.NAMED and not is_own_argument


def _describe_condition(text: str) -> str:
    """Return a table row's condition as an explanation shows it. The `otherwise` row has no condition to show."""
    if text.strip().lower() == "otherwise":
        return "no other row applies"
    return text


class Effect(NamedTuple):
    """The record of something that a handler did: it set a piece of state or a timer, or it took an action.

    `clause` is the clause to cite. For state that is kept `per side`, `key` says which side was set.
    """

    kind: Literal["set", "action"]
    clause: Citation
    name: str
    type: Type
    value: Raw
    key: str | None = None

    def to_line(self) -> ExplanationLine:
        """Return the line of an explanation for this effect.

        A change of state is marked as `supporting`, so that short explanations leave it out, and its long lists are
        cut short. An action is given in full.
        """
        name = f"{self.name}({self.key})" if self.key else self.name
        changes_state = self.kind == "set"
        value = to_user_value(self.type, self.value, abridge=changes_state)
        return ExplanationLine(self.kind, self.clause.label, name, value, supporting=changes_state)


# What the interpreter did, in order. An entry that has no values to convert is logged as a finished line.
TraceLog = list[DefinitionTrace | Effect | ExplanationLine]


def explain(log: TraceLog) -> tuple[ExplanationLine, ...]:
    """Turn a trace into the lines of an explanation.

    A definition may be evaluated many times. With the same arguments, it gets another line only if its value has
    changed since its previous line.
    """
    lines = []
    latest_headlines: dict[tuple[str, str], str] = {}
    for entry in log:
        line = entry if isinstance(entry, ExplanationLine) else entry.to_line()
        subject = (line.cite, line.name + format_fields(line.arguments))
        headline = line.headline
        is_repeat = line.kind == "value" and latest_headlines.get(subject) == headline
        if not is_repeat:
            latest_headlines[subject] = headline
            lines.append(line)
    return tuple(lines)


def _to_short_value(value_type: Type, raw: Raw) -> Value:
    """Convert a value to the form that users see, with any long list cut short."""
    return to_user_value(value_type, raw, abridge=True)


def _is_history(expr: Expr) -> bool:
    """Return whether an expression reads the hidden list of past events behind a window such as "the last 5 minutes".

    Explanations leave that list out, because it differs from the window: it has older items, and lacks the
    current event.
    """
    return expr.op is Op.VAR and expr.variable.key == HISTORY


def _is_reading(expr: Expr) -> bool:
    """Return whether an expression reads the answer that was chosen for one of the rule's open questions."""
    return expr.op is Op.VAR and expr.variable.role == "reading"
