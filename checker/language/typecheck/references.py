"""Type-checks names and calls. A definition is expanded, and checked, wherever it is used."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...support.diagnostics import error, type_error
from ...support.suggestions import quoted_list, suggest
from ..ir.expressions import (
    TRUE,
    Expr,
    ParameterNames,
    TableRow,
    TableRows,
    assumed,
    const,
    for_each,
    named,
    variable,
)
from ..ir.operations import Op
from ..ir.sites import Assumption, Location, Site
from ..ir.types import (
    EMPTY,
    NO_DEFAULT,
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
from ..lowering.conversions import field_of, unify, unless_none, unwrap, widened
from ..syntax.tree import Span, Syntax
from ..yaml.nodes import Entry, Mapping, Node, Scalar
from ..yaml.schema import as_scalar
from .builtins.functions import FUNCTIONS, FunctionChecker
from .builtins.times import WORDS, TimeChecker
from .calls import CallChecker, require_checked
from .declarations import AlreadyReported
from .linker import Linker
from .scope import InputBindings, Scope
from .symbols import Definition, StateDeclaration, SymbolTable

_CONSTANTS: dict[str, tuple[Raw, Type]] = {
    **dict.fromkeys(("yes", "true"), (True, YES_NO)),
    **dict.fromkeys(("no", "false"), (False, YES_NO)),
    "none": (None, NONE),
    "empty": ((), EMPTY),
}


class ReferenceChecker:
    """Type-checks names, calls and tables. `reached` gathers the definitions and procedures that are used."""

    def __init__(
        self, linker: Linker, calls: CallChecker, functions: FunctionChecker, times: TimeChecker
    ) -> None:
        self.linker, self.calls, self.functions, self.times = linker, calls, functions, times
        self.expressions = calls.expressions
        self.reached: set[Definition] = set()
        self._open: list[tuple[Site, Scalar]] = []

    @contextmanager
    def expanding(self, site: Site, key: Scalar) -> Iterator[None]:
        """Marks a definition as being expanded, and refuses one that depends on itself."""
        sites = [each for each, _ in self._open]
        if site in sites:
            loop = [*sites[sites.index(site) :], site]
            several = len({each.clause.rule for each in loop}) > 1
            path = " -> ".join(each.name + (f" of {each.clause.rule}" if several else "") for each in loop)
            other = self._open[-1][1].place if len(loop) > 2 else None
            help = "break the loop: nothing can be worked out from itself"
            raise error("loop", f"`{site.name}` depends on itself: {path}", key.place, help, other)
        self._open.append((site, key))
        try:
            yield
        finally:
            self._open.pop()

    def expand(
        self, written: Definition, inputs: InputBindings, arguments: tuple[Expr | None, ...] = ()
    ) -> Expr:
        """Returns a definition's typed body for these inputs and arguments, checking it only once."""
        key = (written, *arguments)
        if key not in inputs.expanded:
            self.reached.add(written)
            with self.expanding(written.site, written.entry.key):
                inputs.expanded[key] = self._expand(written, inputs, arguments)
        return require_checked(inputs.expanded[key])

    def _expand(
        self, written: Definition, inputs: InputBindings, arguments: tuple[Expr | None, ...]
    ) -> Expr | None:
        key, node = written.entry.key, written.entry.value
        with inputs.names.collecting_errors(written.site.clause.label):
            scope = Scope(inputs, written.site, key)
            for name, value in zip(written.parameters, arguments, strict=True):
                scope = scope.binding(name, value, Span.whole(key))
            body = with_assumptions(self.value(node, scope), written.assuming)
            location = Location(written.site, Span.whole(node if isinstance(node, Scalar) else key))
            return named(body, location, written.parameters, tuple(map(require_checked, arguments)))
        return None

    def value(self, node: Node, scope: Scope) -> Expr:
        """Checks an expression or a table."""
        if isinstance(node, Mapping) and node.entries:
            return self._table(node, scope)
        scalar = as_scalar(node, f"`{scope.site.name}`")
        return self.expressions.expression(scope.names.parse(scalar, "expression"), scope.within(scalar))

    def _table(self, node: Mapping, scope: Scope) -> Expr:
        def row(entry: Entry) -> tuple[Expr | None, Expr]:
            inner = scope.within(entry.key)

            def part(node: Node) -> Expr | None:
                if node is entry.value:
                    return self.value(node, inner)
                return (
                    None
                    if is_otherwise(entry)
                    else self.expressions.condition(scope.names.parse(entry.key, "expression"), inner)
                )

            condition, value = scope.each(part, (entry.key, entry.value))
            return condition, require_checked(value)

        entries = sorted(node.entries.values(), key=is_otherwise)
        if len(entries) > 1 and is_otherwise(entries[-2]):
            raise error(
                "duplicate", "`otherwise` is given twice", entries[-1].key.place, other=entries[-2].key.place
            )
        checked = scope.each(row, entries)
        spans = [Span.whole(e.value if isinstance(e.value, Scalar) else e.key) for e in entries]
        joint, values = unify(
            [(v, Location(scope.site, span)) for (_, v), span in zip(checked, spans, strict=True)]
        )
        args = [
            part for (test, _), value in zip(checked, values, strict=True) for part in (test, value) if part
        ]
        rows = tuple(
            TableRow(Span.whole(entry.key), span) for entry, span in zip(entries, spans, strict=True)
        )
        return Expr(Op.TABLE, joint, tuple(args), TableRows(rows)).at(
            Location(scope.site, Span.whole(scope.scalar))
        )

    def input(self, name: str, inputs: InputBindings) -> Expr:
        """Returns what an input stands for: its variable, an override, or a value from the state."""
        if name not in inputs.supplied:
            return inputs.values[name]
        origin, scalar = inputs.origin or inputs, inputs.supplied[name]
        if (name,) not in origin.expanded:
            site, found = Site(name, inputs.names.whole), None
            with self.expanding(site, scalar), inputs.names.collecting_errors():
                wanted = inputs.values[name].type
                body = self.expressions.expression_of_type(
                    inputs.names.parse(scalar, "expression"), wanted, Scope(origin, site, scalar)
                )
                found = Expr(Op.NAMED, wanted, (body,), ParameterNames(())).at(
                    Location(site, Span.whole(scalar))
                )
            origin.expanded[(name,)] = found
        return require_checked(origin.expanded[(name,)])

    def state(self, state: StateDeclaration, inputs: InputBindings) -> Expr:
        """Returns the copy of the state that belongs to the current choice."""
        if (state,) not in inputs.expanded:
            *others, (_, found) = state.copies.items()
            for key, copy in reversed(others):
                found = Expr(Op.IF, state.type, (self.selects_copy(state, key, inputs), copy, found))
            inputs.expanded[(state,)] = found
        return require_checked(inputs.expanded[(state,)])

    def selects_copy(self, state: StateDeclaration, key: str | None, inputs: InputBindings) -> Expr:
        """Builds the test of whether the current choice is the one that a copy of the state is for."""
        choice = self.input(state.per or "", inputs)
        return Expr(Op.EQ, YES_NO, (choice, const(key, choice.type)))

    def on_name(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks a bare name."""
        name, names = syntax.text, scope.names
        if name in scope.locals:
            return require_checked(scope.locals[name])
        if name in names.inputs:
            return self.input(name, scope.inputs)
        if name in names.readings:
            return self.linker.reading_variable(names, name)
        if name in names.definitions or name in names.state:
            return self._use(name, names, syntax, scope)
        if name in (*names.uses, *names.timers, *names.actions, *names.procedures):
            raise type_error(f"`{name}` has no value", _how_to_read(name, names))
        if name in names.keys:
            raise AlreadyReported
        option = names.declarer.choices.get(option_key(name))
        if name.lower() in _CONSTANTS and (option != name or name == "none"):
            return const(*_CONSTANTS[name.lower()])
        if option:
            return const(option, Choice((option,)))
        if name in WORDS:
            return self.times.word(name, scope.span(syntax), scope)
        help = suggest(name, [*scope.locals, *names.keys, *names.declarer.choices.values()])
        help = _how_to_read(name, names) if name in names.events else help
        raise error("unknown-name", f"`{name}` is not an input or a definition", help=help)

    def on_member(self, syntax: Syntax, scope: Scope, call: Syntax | None = None) -> Expr:
        """Checks `record.field`, `list.field` for that of each item, or a definition of another rule."""
        base, member = syntax.parts
        if base.kind == "name" and base.text in scope.names.uses:
            other = self.linker.used(base.text, scope.names)
            if member.text not in other.definitions:
                message = f"{other.text.id} has no definition `{member.text}`"
                raise error(
                    "unknown-name", message, scope.place(member), suggest(member.text, other.definitions)
                )
            return self._use(member.text, other, call or syntax, scope, foreign=True)
        whole = self.expressions.expression(base, scope)
        if call:
            raise type_error("a field takes no arguments", "delete the brackets")
        if not isinstance(whole.type, ListOf):
            return _field(whole, syntax, scope)
        item = variable("item", "local", whole.type.item)
        value = _field(item, syntax, scope)
        return for_each(item, whole, TRUE, value)

    def on_call(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks a call of a definition, a record's type or a built-in function."""
        callee, names = syntax.parts[0], scope.names
        if callee.kind == "member":
            return self.on_member(callee, scope, syntax)
        name = scope.span(callee).text
        if name in names.definitions or name in names.state:
            return self._use(name, names, syntax, scope)
        if name in names.records:
            return self.calls.build_record(names.records[name], syntax, scope)
        if name.lower() in FUNCTIONS:
            return self.functions.function(name.lower(), syntax, scope)
        if name in (*names.actions, *names.procedures):
            raise type_error(f"`{name}` has no value", "write it as a step of its own")
        if name in names.text.sections["types"] and names.declarer.types.get(name) is None:
            raise AlreadyReported
        help = suggest(name, [*FUNCTIONS, *names.definitions, *names.records])
        raise error("unknown-name", f"`{name}` is not a function or a definition", scope.place(callee), help)

    def _use(
        self, name: str, names: SymbolTable, syntax: Syntax, scope: Scope, foreign: bool = False
    ) -> Expr:
        """A definition or state, with its arguments and any inputs that are given other values."""
        written = names.definitions.get(name)
        parameters = written.parameters if written else ()
        overridable = list(names.inputs)
        found = self.calls.arguments(syntax, parameters, scope, overridable) if syntax.kind == "call" else {}
        if missing := [parameter for parameter in parameters if parameter not in found]:
            raise error("arguments", f"`{name}` needs {quoted_list(missing)}", help=f"write `{name}(...)`")
        values = dict(
            zip(found, scope.each(lambda n: self._argument(n, found[n], names, scope), found), strict=True)
        )
        overrides = {key: value for key, value in values.items() if key not in parameters}
        if written is None:
            return self.state(names.state[name], scope.inputs.overriding(overrides))
        arguments = tuple(values[parameter] for parameter in parameters)
        if foreign:
            fields = [field for field in names.declarer.inputs.values() if field]
            defaults = {f.name: const(f.default, f.type) for f in fields if f.default is not NO_DEFAULT}
            expr = self.expand(written, InputBindings(names, names.inputs | defaults | overrides), arguments)
            _check_closed(expr, list(values.values()), names)
        else:
            expr = self.expand(written, scope.inputs.overriding(overrides), arguments)
        if not overrides and not foreign:
            return expr
        body = with_assumptions(expr.args[-1], names.assumptions_of_version() if foreign else ())
        shown = Expr(
            Op.NAMED,
            expr.type,
            (*arguments, *overrides.values(), body),
            ParameterNames((*parameters, *overrides)),
        )
        return shown.at(expr.location)

    def _argument(self, name: str, syntax: Syntax, names: SymbolTable, scope: Scope) -> Expr:
        if name in names.inputs:
            declared = names.inputs[name].type
            return widened(self.expressions.expression_of_type(syntax, declared, scope), declared)
        return self.expressions.expression(syntax, scope)


def _how_to_read(name: str, names: SymbolTable) -> str:
    """Says what to write for a name that has no value of its own."""
    if name in names.uses:
        return f"name one of its definitions, as `{name}.some_name`"
    if name in (*names.events, *names.actions):
        return f"for the recent ones, write `{name} over the last 5 minutes`"
    return "keep what you need in the timeline's state"


def _field(whole: Expr, syntax: Syntax, scope: Scope) -> Expr:
    (base, member), record = syntax.parts, without_none(whole.type)
    if not isinstance(record, Record):
        raise type_error(f"{record} has no fields", f"delete `.{member.text}`")
    if member.text not in record.names:
        help = suggest(member.text, record.names)
        raise error("unknown-name", f"{record} has no `{member.text}`", scope.place(member), help)
    value = field_of(unwrap(whole, scope.where(base)), record.names.index(member.text))
    return unless_none(whole, value) if isinstance(whole.type, Maybe) else value


def _check_closed(expr: Expr, given: list[Expr], other: SymbolTable) -> None:
    """Another rule's definition may need only what the call gives it."""
    own = frozenset().union(*(each.free for each in given))
    for needed in sorted(expr.free - own, key=lambda each: each.variable.name):
        if needed.variable.role != "reading":
            name = needed.variable.name
            help = f"give it as `({name} = ...)`" if needed.variable.role == "input" else None
            raise error("arguments", f"this needs `{name}` of {other.text.id}", help=help)


def is_otherwise(entry: Entry) -> bool:
    """Whether an entry's key is `otherwise`."""
    return entry.key.text.strip().lower() == "otherwise"


def with_assumptions(expr: Expr, assumptions: tuple[Assumption, ...]) -> Expr:
    """Wraps an expression so that evaluating it relies on these assumptions."""
    for assumption in assumptions:
        expr = assumed(expr, assumption)
    return expr
