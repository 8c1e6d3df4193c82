"""Type-checks the expressions that refer to something by name: `band`, `order.price` and `collar_for(price)`."""

from collections.abc import Collection
from typing import NamedTuple

from ....support.diagnostics import error, type_error
from ....support.suggestions import quoted_list, suggest
from ...ir.expressions import TRUE, Expr, const, for_each, named, variable
from ...ir.sites import Assumption, Location
from ...ir.types import (
    EMPTY,
    NONE,
    YES_NO,
    Choice,
    ListOf,
    Maybe,
    Raw,
    Record,
    Type,
    option_key,
    without_none,
)
from ...lowering.conversions import field_of, unless_none, unwrap, widened
from ...syntax.tree import Syntax
from ..builtins.functions import FUNCTIONS, FunctionChecker
from ..builtins.times import TIME_WORDS, TimeChecker
from ..declarations.declarations import AlreadyReported
from ..declarations.symbols import SymbolTable
from ..linker import Linker
from ..scope import InputBindings, Scope
from .calls import CallChecker, require_checked
from .expansion import DefinitionExpander, with_assumptions

# The value and the type of each built-in constant.
_CONSTANTS: dict[str, tuple[Raw, Type]] = {
    "yes": (True, YES_NO),
    "true": (True, YES_NO),
    "no": (False, YES_NO),
    "false": (False, YES_NO),
    "none": (None, NONE),
    "empty": ((), EMPTY),
}


class _CheckedCall(NamedTuple):
    """What a call passes to a definition.

    `arguments` has a value for each parameter, in order. `overrides` has the inputs that the call gives other
    values to, as `reach(side = sell)` does for `side`.
    """

    arguments: tuple[Expr, ...]
    overrides: dict[str, Expr]


class ReferenceChecker:
    """Type-checks names, fields and calls, by finding what each one refers to."""

    def __init__(
        self, linker: Linker, calls: CallChecker, functions: FunctionChecker, times: TimeChecker
    ) -> None:
        self._linker = linker
        self._calls = calls
        self._functions = functions
        self._expressions = calls.expressions
        self.times = times
        self.expander = DefinitionExpander(calls.expressions)

    def on_name(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check a name that stands alone. What the rule declares wins over a built-in word of the same name."""
        name = syntax.text
        symbols = scope.symbols
        if name in scope.locals:
            return require_checked(scope.locals[name])
        if name in symbols.inputs:
            return self.expander.expand_input(name, scope.inputs)
        if name in symbols.readings:
            return self._linker.reading_variable(symbols, name)
        if name in symbols.definitions:
            return self._use_definition(name, syntax, scope)
        if name in symbols.state:
            return self._use_state(name, syntax, scope)
        if (
            name in symbols.uses
            or name in symbols.timers
            or name in symbols.actions
            or name in symbols.procedures
        ):
            raise type_error(f"`{name}` cannot be used as a value", _suggest_a_value(name, symbols))
        if name in symbols.declaring_keys:
            raise AlreadyReported  # The name is declared, but its declaration has an error.
        return self._check_undeclared_name(syntax, scope)

    def _check_undeclared_name(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check a name that must be a constant such as `yes`, an option such as `buy`, or a word such as `today`."""
        name = syntax.text
        symbols = scope.symbols
        option = symbols.declarations.choices.get(option_key(name))

        # An option wins over a constant if it is spelled exactly as declared, except that `none` is always none.
        is_exactly_an_option = name == option and name != "none"
        if name.lower() in _CONSTANTS and not is_exactly_an_option:
            value, value_type = _CONSTANTS[name.lower()]
            return const(value, value_type)
        if option:
            return const(option, Choice((option,)))
        if name in TIME_WORDS:
            return self.times.check_word(name, scope.span(syntax), scope)

        help: str | None
        if name in symbols.events:
            help = _suggest_a_value(name, symbols)
        else:
            help = suggest(
                name, [*scope.locals, *symbols.declaring_keys, *symbols.declarations.choices.values()]
            )
        # auditing/row_filter.py looks for the words "an input or a definition" in this message.
        raise error("unknown-name", f"`{name}` is not an input or a definition", help=help)

    def on_member(self, syntax: Syntax, scope: Scope, call: Syntax | None = None) -> Expr:
        """Check `a.b`, which is a field of a record, that field of each item of a list, or another rule's definition.

        If arguments follow, as in `a.b(c)`, then `call` is the whole call.
        """
        base = syntax.parts[0]
        if base.kind == "name" and base.text in scope.symbols.uses:
            return self._use_definition_of_other_rule(syntax, call or syntax, scope)

        container = self._expressions.expression(base, scope)
        if call:
            raise type_error("a field takes no arguments", "delete the parentheses")
        if isinstance(container.type, ListOf):
            item = variable("item", "local", container.type.item)
            return for_each(item, container, TRUE, _read_field(item, syntax, scope))
        return _read_field(container, syntax, scope)

    def on_call(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `a(b)`, where `a` is a definition, a piece of state, a record's type or a built-in function."""
        callee = syntax.parts[0]
        if callee.kind == "member":
            return self.on_member(callee, scope, call=syntax)

        name = scope.span(callee).text
        symbols = scope.symbols
        if name in symbols.definitions:
            return self._use_definition(name, syntax, scope)
        if name in symbols.state:
            return self._use_state(name, syntax, scope)
        if name in symbols.records:
            return self._calls.build_record(symbols.records[name], syntax, scope)
        if name.lower() in FUNCTIONS:
            return self._functions.check_call(name.lower(), syntax, scope)

        if name in symbols.actions or name in symbols.procedures:
            raise type_error(f"`{name}` cannot be used as a value", "write it as a step of its own")
        is_faulty_type = (
            name in symbols.text.sections["types"] and symbols.declarations.types.get(name) is None
        )
        if is_faulty_type:
            raise AlreadyReported
        help = suggest(name, [*FUNCTIONS, *symbols.definitions, *symbols.records])
        raise error("unknown-name", f"`{name}` is not a function or a definition", scope.place(callee), help)

    def _use_state(self, name: str, syntax: Syntax, scope: Scope) -> Expr:
        """Check a use of the timeline's state. A call such as `book(side = sell)` reads another side's copy."""
        call = self._check_call(name, (), scope.symbols, syntax, scope)
        return self.expander.expand_state(scope.symbols.state[name], scope.inputs.overriding(call.overrides))

    def _use_definition(self, name: str, syntax: Syntax, scope: Scope) -> Expr:
        """Check a use of one of this rule's definitions, which is either its bare name or a call."""
        definition = scope.symbols.definitions[name]
        call = self._check_call(name, definition.parameters, scope.symbols, syntax, scope)
        inputs = scope.inputs.overriding(call.overrides)
        expansion = self.expander.expand_definition(definition, inputs, call.arguments)
        if call.overrides:
            return _label_call(expansion, call)
        return expansion

    def _use_definition_of_other_rule(self, member: Syntax, use: Syntax, scope: Scope) -> Expr:
        """Check a use of another rule's definition.

        `member` is the `alias.name` part, and `use` is that with any arguments. The other rule sees none of this
        rule's inputs: each of its own inputs takes the value that the call gives it, or else its default.
        """
        alias, name = member.parts
        used_rule = self._linker.find_used_rule(scope.symbols, alias.text)
        if name.text not in used_rule.definitions:
            message = f"the rule {used_rule.text.id} has no definition `{name.text}`"
            raise error("unknown-name", message, scope.place(name), suggest(name.text, used_rule.definitions))

        definition = used_rule.definitions[name.text]
        call = self._check_call(name.text, definition.parameters, used_rule, use, scope)
        inputs = InputBindings(used_rule, used_rule.inputs | used_rule.input_defaults() | call.overrides)
        expansion = self.expander.expand_definition(definition, inputs, call.arguments)
        _require_everything_passed(expansion, call, used_rule)
        return _label_call(expansion, call, used_rule.assumptions_of_version())

    def _check_call(
        self, name: str, parameters: tuple[str, ...], owner: SymbolTable, syntax: Syntax, scope: Scope
    ) -> _CheckedCall:
        """Check what is passed to the definition or state called `name`, which the rule `owner` declares.

        `syntax` is a call, or a bare name, which passes nothing.
        """
        written_arguments = {}
        if syntax.kind == "call":
            written_arguments = self._calls.match_arguments(syntax, parameters, scope, list(owner.inputs))
        require_all_arguments(name, parameters, written_arguments)

        values = scope.check_each(
            lambda argument: self._check_argument(argument, written_arguments[argument], owner, scope),
            written_arguments,
        )
        values_by_name = dict(zip(written_arguments, values, strict=True))
        arguments = tuple(values_by_name[parameter] for parameter in parameters)
        overrides = {key: value for key, value in values_by_name.items() if key not in parameters}
        return _CheckedCall(arguments, overrides)

    def _check_argument(self, name: str, syntax: Syntax, owner: SymbolTable, scope: Scope) -> Expr:
        """Check one argument. A parameter takes any type, but a value for an input of `owner` must have its type."""
        if name not in owner.inputs:
            return self._expressions.expression(syntax, scope)
        input_type = owner.inputs[name].type
        value = self._expressions.expression_of_type(syntax, input_type, scope)
        return widened(value, input_type)


def require_all_arguments(name: str, parameters: tuple[str, ...], argument_names: Collection[str]) -> None:
    """Raise an error if a call of the definition or procedure `name` leaves out any of its parameters."""
    missing = [parameter for parameter in parameters if parameter not in argument_names]
    if missing:
        sample_arguments = ", ".join(f"{parameter} = ..." for parameter in parameters)
        message = f"`{name}` needs a value for {quoted_list(missing)}"
        raise error("arguments", message, help=f"write `{name}({sample_arguments})`")


def _require_everything_passed(expansion: Expr, call: _CheckedCall, used_rule: SymbolTable) -> None:
    """Raise an error if another rule's definition reads an input or state that the call does not pass to it.

    Readings are exempt, because the linker makes them readings of the calling rule too.
    """
    unpassed = expansion.free
    for value in [*call.arguments, *call.overrides.values()]:
        unpassed -= value.free

    needed_variables = [expr.variable for expr in unpassed]
    for needed in sorted(needed_variables, key=lambda needed: needed.name):
        if needed.role == "reading":
            continue
        help = None
        if needed.role == "input":
            help = f"pass it by name, as in `({needed.name} = ...)`"
        message = f"this definition of the rule {used_rule.text.id} needs a value for `{needed.name}`"
        raise error("arguments", message, help=help)


def _label_call(expansion: Expr, call: _CheckedCall, assumptions: tuple[Assumption, ...] = ()) -> Expr:
    """Rebuild an expanded definition so that explanations show the inputs that the call overrides.

    They are shown as further arguments. The result also rests on any `assumptions` that are given.
    """
    body = with_assumptions(expansion.args[-1], assumptions)
    parameters = (*expansion.parameters, *call.overrides)
    arguments = (*call.arguments, *call.overrides.values())
    return named(body, Location(expansion.site, expansion.span), parameters, arguments)


def _read_field(container: Expr, member: Syntax, scope: Scope) -> Expr:
    """Build the value of `record.field`, given the checked record. If the record is none, so is the result."""
    base, field = member.parts
    record = without_none(container.type)
    if not isinstance(record, Record):
        raise type_error(f"{record} has no fields", f"delete `.{field.text}`")
    if field.text not in record.names:
        help = suggest(field.text, record.names)
        raise error("unknown-name", f"{record} has no field `{field.text}`", scope.place(field), help)

    value = field_of(unwrap(container, scope.location(base)), record.names.index(field.text))
    if isinstance(container.type, Maybe):
        return unless_none(container, value)
    return value


def _suggest_a_value(name: str, symbols: SymbolTable) -> str:
    """Return the help line for a name that has no value: a used rule, an event, an action, a timer or a procedure."""
    if name in symbols.uses:
        return f"this is another rule, so name one of its definitions, as in `{name}.some_name`"
    if name in symbols.events or name in symbols.actions:
        return f"to list the recent ones, write `{name} over the last 5 minutes`"
    return "a timer or a procedure has no value, so keep what you need in the timeline's state"
