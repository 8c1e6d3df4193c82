"""Type-checks the arguments of calls, and the records that calls and brackets build."""

from collections.abc import Sequence

from ...support.diagnostics import error
from ...support.suggestions import quoted_list, suggest
from ..ir.expressions import Expr, const
from ..ir.operations import Op
from ..ir.types import NO_DEFAULT, Field, Record
from ..syntax.tree import Syntax
from .declarations import AlreadyReported
from .expressions import ExpressionChecker, refuse_commas
from .scope import Scope


class CallChecker:
    """Type-checks arguments and records."""

    def __init__(self, expressions: ExpressionChecker) -> None:
        self.expressions = expressions

    def arguments(
        self, call: Syntax, parameters: Sequence[str], scope: Scope, extra: Sequence[str] = ()
    ) -> dict[str, Syntax]:
        """Each argument by its parameter's name. Those in `extra` can only be given by name."""
        callee, found, by_name = scope.span(call.parts[0]).text, dict[str, Syntax](), False
        for position, argument in enumerate(call_arguments(call, scope)):
            place = argument
            if argument.kind == "named_argument":
                by_name, place = True, argument.parts[0]
                name = place.text
            elif by_name or position >= len(parameters):
                help = "give an argument as `name = value`" if by_name or extra or parameters else None
                takes = quoted_list(parameters) or "no arguments by position"
                raise error("arguments", f"`{callee}` takes {takes}", scope.place(argument), help)
            else:
                name = parameters[position]
            if name in found:
                raise error("arguments", f"`{name}` is given twice", scope.place(place))
            if name not in (*parameters, *extra):
                help = suggest(name, [*parameters, *extra])
                raise error("arguments", f"`{callee}` takes no `{name}`", scope.place(place), help)
            found[name] = argument.parts[-1]
        return found

    def build_record(self, record: Record, call: Syntax, scope: Scope) -> Expr:
        """Checks a call that makes a record, filling in its defaults."""
        found = self.arguments(call, record.names, scope) if call.kind == "call" else {}
        if missing := [f.name for f in record.fields if f.name not in found and f.default is NO_DEFAULT]:
            raise error("arguments", f"`{record.name}` needs {quoted_list(missing)}", scope.place(call))
        values = scope.each(
            lambda f: (
                self.expressions.expression_of_type(found[f.name], f.type, scope)
                if f.name in found
                else const(f.default, f.type)
            ),
            record.fields,
        )
        return Expr(Op.RECORD, record, tuple(values))

    def on_tuple(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `(a, name = b)`, a record that no type declares."""
        refuse_commas(list(syntax.parts), scope)
        values = scope.each(lambda part: self.expressions.expression(part.parts[-1], scope), syntax.parts)
        return record_of(field_names(syntax.parts, scope), values)


def field_names(parts: Sequence[Syntax], scope: Scope, taken: Sequence[str] = ()) -> list[str]:
    """Names the values of a record or the keys of a group: by `name =`, by what is read, or else by position."""
    names: list[str] = []
    for position, part in enumerate(parts, 1):
        *given, value = part.parts
        written = (
            given[0] if given and given[0] else value.parts[-1] if value.kind in ("name", "member") else None
        )
        name = written.text if written else f"value_{position}"
        if name in (*names, *taken):
            help = "give it a name of its own, as `name = value`"
            raise error("duplicate", f"there is a field `{name}` already", scope.place(part), help)
        names.append(name)
    return names


def record_of(names: Sequence[str], values: Sequence[Expr]) -> Expr:
    """Builds a record that no type declares."""
    fields = tuple(Field(name, value.type) for name, value in zip(names, values, strict=True))
    return Expr(Op.RECORD, Record("", fields), tuple(values))


def call_arguments(call: Syntax, scope: Scope) -> list[Syntax]:
    """Returns the syntax of a call's arguments."""
    arguments = [part for part in call.parts[1:] if part]
    refuse_commas(arguments, scope)
    return arguments


def require_checked(value: Expr | None) -> Expr:
    """Returns an expression, or ends the check if it is None because of an error already noted."""
    if value is None:
        raise AlreadyReported
    return value
