"""Type-checks the expressions that refer to something by name: `band`, `order.price` and `collar_for(price)`."""

from collections.abc import Collection
from typing import NamedTuple

from ....support.diagnostics import error, type_error
from ....support.suggestions import quoted_list, suggest
from ...ir.expressions import TRUE, Expr, const, for_each, named, variable
from ...ir.rewriting import copy_expr
from ...ir.sites import Location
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
        """Check a name that stands alone, and return the value that it refers to.

        Local and declared names are tried first, so they hide a built-in word with the same spelling.
        """
        name = syntax.text
        symbols = scope.symbols
        if name in scope.locals:
            return require_checked(scope.locals[name])
        if name in symbols.inputs:
            return self.expander.expand_input(name, scope.inputs)
        if (
            name in symbols.readings
        ):  # A reading is an open question about the text. Its value is the chosen answer.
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
        # This is the option as the rule declares it, or None. The lookup ignores letter case and separators.
        option = symbols.declarations.choices.get(option_key(name))

        # A word such as `no` can be both a constant and an option. It means the option if its spelling and letter
        # case match the declaration. The word `none` always means the constant.
        option_hides_constant = name == option and name != "none"
        if name.lower() in _CONSTANTS and not option_hides_constant:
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
        """Check `a.b`, whose meaning depends on what `a` is.

        - If `a` is the alias of another rule, it is that rule's definition `b`.
        - If `a` is a record, it is the field `b`.
        - If `a` is a list of records, it is the list of their `b` fields.

        If arguments follow, as in `a.b(c)`, then `call` is the whole call. Only a definition accepts them.
        """
        base = syntax.parts[0]
        if base.kind == "name" and base.text in scope.symbols.uses:
            return self._use_definition_of_other_rule(syntax, call or syntax, scope)

        container = self._expressions.expression(base, scope)
        if call:
            raise type_error("a field takes no arguments", "delete the parentheses")
        if isinstance(container.type, ListOf):
            item = variable("item", "local", container.type.item)
            return for_each(item, container, condition=TRUE, value=_read_field(item, syntax, scope))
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
        is_type_with_error = (
            name in symbols.text.sections["types"] and symbols.declarations.types.get(name) is None
        )
        if is_type_with_error:
            raise AlreadyReported  # The error in the type's declaration is enough.
        help = suggest(name, [*FUNCTIONS, *symbols.definitions, *symbols.records])
        raise error("unknown-name", f"`{name}` is not a function or a definition", scope.place(callee), help)

    def _use_state(self, name: str, syntax: Syntax, scope: Scope) -> Expr:
        """Check a use of the timeline's state, and return the expression that reads it.

        State that is declared `per side` is kept once for each side. `book` reads the one for the current side,
        and the call `book(side = sell)` reads the one for `sell`.
        """
        call = self._check_call(name, parameters=(), owner=scope.symbols, syntax=syntax, scope=scope)
        inputs = scope.inputs.overriding(call.overrides)
        return self.expander.expand_state(scope.symbols.state[name], inputs)

    def _use_definition(self, name: str, syntax: Syntax, scope: Scope) -> Expr:
        """Check a use of one of this rule's definitions, by bare name or in a call, and return its typed body.

        A call can also give an input another value within the definition, as `reach(side = sell)` does.
        """
        definition = scope.symbols.definitions[name]
        call = self._check_call(name, definition.parameters, scope.symbols, syntax, scope)
        inputs = scope.inputs.overriding(call.overrides)
        expansion = self.expander.expand_definition(definition, inputs, call.arguments)
        if call.overrides:
            return _show_overrides(expansion, call)
        return expansion

    def _use_definition_of_other_rule(self, member: Syntax, use: Syntax, scope: Scope) -> Expr:
        """Check a use of another rule's definition.

        `member` is the syntax of `alias.name`. `use` is `alias.name(...)`, or just `alias.name` if there is no call.

        The other rule sees none of this rule's inputs. Each of its own inputs takes the value that the call gives
        it, or else its default. It is an error for the definition to read an input that has neither. The result
        rests on all the assumptions that the other rule's whole version rests on.
        """
        alias, name = member.parts
        used_rule = self._linker.find_used_rule(scope.symbols, alias.text)
        if name.text not in used_rule.definitions:
            message = f"the rule {used_rule.text.id} has no definition `{name.text}`"
            raise error("unknown-name", message, scope.place(name), suggest(name.text, used_rule.definitions))

        definition = used_rule.definitions[name.text]
        call = self._check_call(name.text, definition.parameters, used_rule, use, scope)
        # Later values win. An input that gets no value stays an unbound variable, which
        # `_require_everything_passed` then reports.
        input_values = used_rule.inputs | used_rule.input_defaults() | call.overrides
        inputs = InputBindings(used_rule, input_values)
        expansion = self.expander.expand_definition(definition, inputs, call.arguments)
        _require_everything_passed(expansion, call, used_rule)
        body = with_assumptions(expansion.body, used_rule.assumptions_of_version())
        expansion = copy_expr(expansion, args=(*expansion.arguments, body))
        return _show_overrides(expansion, call)

    def _check_call(
        self, name: str, parameters: tuple[str, ...], owner: SymbolTable, syntax: Syntax, scope: Scope
    ) -> _CheckedCall:
        """Check what is passed to the definition or state called `name`, which the rule `owner` declares.

        `syntax` is a call, or a bare name, which passes nothing. Every parameter must get a value. Any further
        argument must name one of the inputs of `owner`, and overrides that input for this call.
        """
        written_arguments = {}
        if syntax.kind == "call":
            input_names = list(owner.inputs.keys())
            written_arguments = self._calls.match_arguments(
                syntax, parameters, scope, keyword_only=input_names
            )
        require_all_arguments(name, parameters, written_arguments)

        argument_names = list(written_arguments.keys())
        values = scope.check_each(
            lambda key: self._check_argument(key, written_arguments[key], owner, scope), argument_names
        )
        values_by_name = dict(zip(argument_names, values, strict=True))
        arguments = tuple(values_by_name[parameter] for parameter in parameters)
        overrides = {key: value for key, value in values_by_name.items() if key not in parameters}
        return _CheckedCall(arguments, overrides)

    def _check_argument(self, name: str, syntax: Syntax, owner: SymbolTable, scope: Scope) -> Expr:
        """Check the argument that a call gives for `name`, which is a parameter or an input of the rule `owner`.

        A parameter accepts a value of any type. A value for an input is converted to the input's declared type.
        """
        if name not in owner.inputs:
            return self._expressions.expression(syntax, scope)
        input_type = owner.inputs[name].type
        value = self._expressions.expression_of_type(syntax, input_type, scope)
        # The value can still have a narrower type, as `sell` has for `buy | sell`. Code that reads the input
        # expects the declared type.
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

    Readings, the open questions about that rule's text, need not be passed. The linker adds them to the calling
    rule's own, so the user answers them directly.
    """
    # `free` holds the variables that an expression reads. Those that come in through the call's values are the
    # calling rule's. The rest belong to the other rule, and nothing gives them a value.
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


def _show_overrides(expansion: Expr, call: _CheckedCall) -> Expr:
    """Rebuild an expanded definition so that explanations show the inputs that the call overrides.

    For `reach(side = sell)`, `side` is added to the parameters and `sell` to the arguments.
    """
    parameters = (*expansion.parameters, *call.overrides)
    arguments = (*call.arguments, *call.overrides.values())
    return named(expansion.body, Location(expansion.site, expansion.span), parameters, arguments)


def _read_field(container: Expr, member: Syntax, scope: Scope) -> Expr:
    """Build the value of `record.field`, or raise an error if there is no such field.

    `member` is the syntax of `record.field`, and `container` is the record, already checked. If the record is
    optional, the result is none whenever the record is.
    """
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
