"""Matches the arguments of a call to its parameters, and type-checks expressions that build records."""

from collections.abc import Sequence

from ....support.diagnostics import RuleproofError, error
from ....support.suggestions import quoted_list, suggest
from ...ir.expressions import Expr, const
from ...ir.operations import Op
from ...ir.types import NO_DEFAULT, Field, Record
from ...syntax.tree import Syntax
from ..declarations.declarations import AlreadyReported
from ..scope import Scope
from .expressions import ExpressionChecker, refuse_ambiguous_commas


class CallChecker:
    """Checks the arguments of calls, and the two ways to write a record: `order(id, size)` and `(id, size)`."""

    def __init__(self, expressions: ExpressionChecker) -> None:
        self.expressions = expressions

    def match_arguments(
        self, call: Syntax, parameters: Sequence[str], scope: Scope, keyword_only: Sequence[str] = ()
    ) -> dict[str, Syntax]:
        """Match a call's arguments to names, and return the syntax of each argument's value by its name.

        As in Python, `parameters` can be given by position or by name, and no argument by position may follow
        one by name. The names in `keyword_only` can be given only by name. Raise an error for an argument that
        is surplus, repeated or unknown. Missing arguments are left for the caller to find.
        """
        callee = scope.span(call.parts[0]).text
        accepted_names = [*parameters, *keyword_only]
        values_by_name: dict[str, Syntax] = {}
        has_seen_name = False
        for position, argument in enumerate(call_arguments(call, scope)):
            if argument.kind == "named_argument":
                has_seen_name = True
                name_syntax, value = argument.parts
                name = name_syntax.text
            elif has_seen_name:
                message = f"this argument of `{callee}` needs a name, because the one before it has a name"
                raise error("arguments", message, scope.place(argument), "write it as `name = value`")
            elif position >= len(parameters):
                raise _too_many_arguments(callee, parameters, keyword_only, argument, scope)
            else:
                name_syntax = argument
                value = argument.parts[0]
                name = parameters[position]

            if name in values_by_name:
                raise error("arguments", f"`{name}` is given twice", scope.place(name_syntax))
            if name not in accepted_names:
                message = f"`{callee}` has no argument called `{name}`"
                raise error("arguments", message, scope.place(name_syntax), suggest(name, accepted_names))
            values_by_name[name] = value
        return values_by_name

    def build_record(self, record: Record, call: Syntax, scope: Scope) -> Expr:
        """Check a call such as `order(id = a, size = b)`, which builds a record of a declared type.

        A field that is left out gets its default, and it is an error if the field has none. `call` may also be
        a bare name, which leaves out every field.
        """
        arguments = self.match_arguments(call, record.names, scope) if call.kind == "call" else {}
        required_names = [field.name for field in record.fields if field.default is NO_DEFAULT]
        missing_names = [name for name in required_names if name not in arguments]
        if missing_names:
            message = f"`{record.name}` needs a value for {quoted_list(missing_names)}"
            raise error("arguments", message, scope.place(call))

        def check_field(field: Field) -> Expr:
            """Return the field's value: its checked argument, or else its default."""
            if field.name in arguments:
                return self.expressions.expression_of_type(arguments[field.name], field.type, scope)
            return const(field.default, field.type)

        values = scope.check_each(check_field, record.fields)
        return Expr(Op.RECORD, record, tuple(values))

    def on_tuple(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check an expression such as `(o.id, size = b)`, which builds a record that has no declared type."""
        refuse_ambiguous_commas(syntax.parts, scope)
        # Each part is `value` or `name = value`, so its value always comes last.
        value_parts = [part.parts[-1] for part in syntax.parts]
        values = scope.check_each(lambda part: self.expressions.expression(part, scope), value_parts)
        names = choose_field_names(syntax.parts, scope)
        return build_unnamed_record(names, values)


def _too_many_arguments(
    callee: str, parameters: Sequence[str], keyword_only: Sequence[str], argument: Syntax, scope: Scope
) -> RuleproofError:
    """Build the error for an argument that has no name, and comes after all the parameters are used up.

    `keyword_only` holds the names of the rule's inputs, if this is a call that can give them other values.
    """
    if parameters:
        message = f"`{callee}` is given too many arguments: it takes only {quoted_list(parameters)}"
    else:
        message = f"`{callee}` takes no arguments without a name"

    if keyword_only:
        help = "to give a value to an input, write `name = value`; otherwise delete this argument"
    else:
        help = "delete this argument"
    return error("arguments", message, scope.place(argument), help)


def call_arguments(call: Syntax, scope: Scope) -> list[Syntax]:
    """Return the syntax of each argument of a call. Raise an error for an ambiguous comma, as in `max(5,100)`."""
    # The first part is what is called. In a call with no arguments, the parser puts None after it.
    arguments = [part for part in call.parts[1:] if part is not None]
    refuse_ambiguous_commas(arguments, scope)
    return arguments


def choose_field_names(parts: Sequence[Syntax], scope: Scope, taken: Sequence[str] = ()) -> list[str]:
    """Return a field name for each value in a record, or for each key of a `grouped by`.

    For example, the fields of `(o.id, size = b, 1 + 2)` are named `id`, `size` and `value_3`. It is an error
    for a name to be used twice, or to be one of those in `taken`.
    """
    names: list[str] = []
    for position, part in enumerate(parts, start=1):
        name = _written_field_name(part) or f"value_{position}"
        if name in names or name in taken:
            help = "give this one a different name, by writing `name = value`"
            raise error("duplicate", f"there is already a field called `{name}`", scope.place(part), help)
        names.append(name)
    return names


def _written_field_name(part: Syntax) -> str | None:
    """Return the field name that a value in a record, or a key of a `grouped by`, gets from how it is written.

    `size = a`, `size` and `order.size` all give the name `size`. A value such as `a + b` gives None.
    """
    # The parts of `name = value` are (name, value). Without a name, they are (value,) in a record, and
    # (None, value) in a `grouped by`.
    value = part.parts[-1]
    has_name = len(part.parts) == 2 and part.parts[0] is not None
    if has_name:
        name_token: Syntax = part.parts[0]
        return name_token.text
    if value.kind in ("name", "member"):
        last_word: Syntax = value.parts[-1]
        return last_word.text
    return None


def build_unnamed_record(field_names: Sequence[str], values: Sequence[Expr]) -> Expr:
    """Build a record that has no declared type. Each field takes the type of its value."""
    fields = tuple(Field(name, value.type) for name, value in zip(field_names, values, strict=True))
    return Expr(Op.RECORD, Record("", fields), tuple(values))


def require_checked(value: Expr | None) -> Expr:
    """Return the expression, or abandon the current check if it is None.

    None means that the expression has an error that is already recorded, or that it is an unknown argument.
    Neither deserves a new error, so this raises `AlreadyReported`, which adds no message.
    """
    if value is None:
        raise AlreadyReported
    return value
