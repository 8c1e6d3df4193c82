"""Type-checks the steps of handlers and procedures."""

from collections.abc import Callable
from dataclasses import replace

from ...support import limits
from ...support.diagnostics import RuleproofError, error, locate, type_error
from ...support.suggestions import quoted_list, suggest
from ..ir.expressions import TRUE, Expr, const, named, negated, undecided, variable
from ..ir.operations import Op
from ..ir.sites import Assumption, Location, Site
from ..ir.steps import Assign, Block, Branch, Emit, Evaluate, Loop, Perform, Procedure, Step
from ..ir.types import CLOCK, MOMENT, YES_NO, Choice, Field, ListOf, Record, Type
from ..lowering import arithmetic, dates
from ..lowering.conversions import field_of
from ..syntax.tree import Span, Syntax
from ..yaml.nodes import Entry, Mapping, Node, Scalar
from ..yaml.schema import as_list
from .builtins.lists import ListChecker, ListSelection, item_type, numbered
from .calls import CallChecker
from .declarations import AlreadyReported
from .expressions import TooLarge, counts_dates, moved
from .references import ReferenceChecker, is_otherwise, with_assumptions
from .scope import InputBindings, Scope
from .symbols import Definition, StateDeclaration

_StepCheck = Callable[[Syntax, Scope], Step]


class StepChecker:
    """Type-checks the steps of handlers and procedures. Each kind of step goes to the method `do_<kind>`."""

    def __init__(self, calls: CallChecker, lists: ListChecker, references: ReferenceChecker) -> None:
        self.expressions, self.calls, self.lists, self.references = (
            calls.expressions,
            calls,
            lists,
            references,
        )
        self.procedures: dict[tuple[object, ...], Procedure | None] = {}

    def body(self, node: Node, scope: Scope, assumptions: tuple[Assumption, ...] = ()) -> Block:
        """Checks a list of steps."""
        steps: list[Step] = [Evaluate(with_assumptions(TRUE, assumptions))] if assumptions else []
        nothing = isinstance(node, Scalar) and node.text.strip().lower() == "nothing"
        if isinstance(node, Scalar) and not node.text.strip():
            raise error(
                "missing", "there are no steps here", scope.scalar.place, "indent them, or write `nothing`"
            )
        items = [] if nothing else [node] if isinstance(node, Scalar) else as_list(node, "the steps")
        scopes = [scope]
        steps += scope.each(lambda item: self._step(item, scopes), items)
        block = Block(steps)
        if block.size > limits.RULE_OPERATIONS:
            raise TooLarge(f"expands to more than {limits.RULE_OPERATIONS:,} steps", scope)
        if block.loops > limits.LOOP_DEPTH:
            raise error(
                "limit", f"`for each` is nested more than {limits.LOOP_DEPTH} levels deep", node.place
            )
        return block

    def _step(self, node: Node, scopes: list[Scope]) -> Step:
        """A `let` adds to `scopes` the one that the steps after it see."""
        self.expressions.nesting += 1
        try:
            if self.expressions.nesting > limits.RULE_DEPTH:
                raise TooLarge(f"is nested more than {limits.RULE_DEPTH} levels deep", scopes[-1])
            if isinstance(node, Mapping) and node.entries:
                return self._nested(list(node.entries.values()), scopes[-1])
            if not isinstance(node, Scalar):
                raise error("shape", "this is not a step", node.place)
            syntax, scope = scopes[-1].names.parse(node, "step"), scopes[-1].within(node)
            if syntax.kind != "let":
                check: _StepCheck = getattr(self, f"do_{syntax.kind}")
                return check(syntax, scope)
            name, written = syntax.parts
            scopes.append(scope.binding(name.text, None, scope.span(name)))
            value = self.expressions.expression(written, scope)
            local = variable(name.text, "local", value.type)
            scopes[-1] = scope.binding(name.text, local, scope.span(name))
            location = Location(Site(name.text, scope.site.clause), scope.span(written))
            return Assign(local, named(value, location))
        except RuleproofError as problem:
            raise locate(problem, node.place) from None
        finally:
            self.expressions.nesting -= 1

    def _nested(self, entries: list[Entry], scope: Scope) -> Step:
        head, *rest = entries
        syntax, scope = scope.names.parse(head.key, "block"), scope.within(head.key)
        is_else = bool(rest) and (is_otherwise(rest[0]) or rest[0].key.text.lower() == "else")
        if extra := rest[1:] if is_else and syntax.kind == "if_block" else rest:
            help = "start each step with `- `; only `otherwise` may follow an `if`"
            raise error("shape", f"`{extra[0].key.text}` cannot stand here", extra[0].key.place, help)
        if syntax.kind == "if_block":
            test = self.expressions.condition(syntax.parts[0], scope)
            blocks = scope.each(lambda entry: self.body(entry.value, scope.within(entry.key)), entries)
            return Branch(test, blocks[0], blocks[1] if is_else else Block())
        if syntax.kind == "each_block":
            chosen = self.lists.selection(syntax.parts[0], scope)
            return _loop(chosen, self.body(head.value, chosen.scope))
        name = syntax.parts[0].text
        choices = {n: e for n, e in scope.names.inputs.items() if n not in scope.inputs.supplied}
        item = choices.get(name)
        if item is None or not isinstance(item.type, Choice):
            message = f"`{name}` is not an input with choices"
            raise error(
                "unknown-name", message, scope.place(syntax.parts[0]), "write `for each item in list`"
            )
        return Loop(item, const(item.type.options, ListOf(item.type)), self.body(head.value, scope))

    def _target(self, name: Syntax, scope: Scope, timer: bool = False) -> StateDeclaration:
        table = scope.names.timers if timer else scope.names.state
        if name.text in table:
            return table[name.text]
        if name.text in scope.names.text.sections["timeline.timers" if timer else "timeline.state"]:
            raise AlreadyReported
        message = f"`{scope.span(name).text}` is not {'a timer' if timer else 'state'} of the timeline"
        raise error("unknown-name", message, scope.place(name), suggest(name.text, table))

    def _store(self, state: StateDeclaration, value: Expr, scope: Scope) -> Step:
        *others, (_, last) = state.copies.items()
        step: Step = Assign(last, value)
        for key, copy in reversed(others):
            step = Branch(
                self.references.selects_copy(state, key, scope.inputs),
                Block([Assign(copy, value)]),
                Block([step]),
            )
        return step

    def _list(self, name: Syntax, scope: Scope) -> tuple[StateDeclaration, ListOf]:
        state = self._target(name, scope)
        if not isinstance(state.type, ListOf):
            raise type_error(
                f"this is {state.type}, where a list is needed",
                f"change it with `set {name.text} to ...`",
                scope.place(name),
            )
        return state, state.type

    def _changed_list(self, source: Syntax, scope: Scope) -> StateDeclaration:
        """The state that `remove` or `take` works on."""
        _, listing, _, *arrangement = source.parts if source.kind == "selection" else (None, source, None)
        if arrangement or listing.kind == "arranged":
            help = "sort it in a step of its own, as `set book to book sorted by ...`"
            raise error("syntax", "this step takes a list as it stands", scope.place(source), help)
        return self._list(listing, scope)[0]

    def do_set_state(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks `set NAME to a`."""
        state = self._target(syntax.parts[0], scope)
        return self._store(
            state, self.expressions.expression_of_type(syntax.parts[1], state.type, scope), scope
        )

    def do_add(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks `add a to LIST`."""
        state, of = self._list(syntax.parts[1], scope)
        item = self.expressions.expression_of_type(syntax.parts[0], of.item, scope)
        return self._store(
            state, Expr(Op.APPEND, of, (self.references.state(state, scope.inputs), item)), scope
        )

    def do_remove(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks `remove each x in LIST where a`."""
        state = self._changed_list(syntax.parts[0], scope)
        chosen = self.lists.selection(syntax.parts[0], scope)
        return self._store(
            state, replace(chosen, condition=negated(chosen.condition)).mapped(chosen.item), scope
        )

    def do_take(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks `take a from LIST`."""
        amount, source = syntax.parts
        state = self._changed_list(source, scope)
        return self._store(state, self.lists.fill(Op.UNFILLED, amount, source, scope), scope)

    def do_start_timer(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks `start TIMER for a`."""
        timer = self._target(syntax.parts[0], scope, timer=True)
        length = self.expressions.amount(syntax.parts[1], scope)
        if counts_dates(arithmetic.numeric_type(length)):
            now = self.references.times.word("now", scope.span(syntax), scope)
            return self._running_until(
                timer, moved(now, length, True, scope.where(syntax), scope), syntax, scope
            )
        length = self.expressions.converted(length, CLOCK, syntax.parts[1], scope)
        never = undecided("a timer must run for longer than zero", scope.where(syntax))
        positive = Expr(Op.GT, YES_NO, (length, const(0, CLOCK)))
        due = Expr(Op.ADD, CLOCK, (self.references.times.clock, length))
        return self._store(timer, Expr(Op.IF, CLOCK, (positive, due, never)), scope)

    def do_start_timer_until(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks `start TIMER until a`, which is a date and time, or a time of today."""
        (name, written), times = syntax.parts, self.references.times
        timer, now = self._target(name, scope, timer=True), times.word("now", scope.span(syntax), scope)
        end = self.expressions.amount(written, scope)
        if arithmetic.numeric_type(end).kind == dates.TIME.kind:
            end = dates.on_same_day(now, self.expressions.converted(end, dates.TIME, written, scope))
        return self._running_until(
            timer, self.expressions.converted(end, MOMENT, written, scope), syntax, scope
        )

    def _running_until(self, timer: StateDeclaration, due: Expr, syntax: Syntax, scope: Scope) -> Step:
        now = self.references.times.now
        never = undecided("a timer must end later than it starts", scope.where(syntax))
        return self._store(timer, Expr(Op.IF, CLOCK, (Expr(Op.GT, YES_NO, (due, now)), due, never)), scope)

    def do_stop_timer(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks `stop TIMER`."""
        timer = self._target(syntax.parts[0], scope, timer=True)
        return self._store(timer, const(None, timer.type), scope)

    def do_assume(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks `assuming NAME`."""
        return Evaluate(self.expressions.on_assuming(syntax, scope))

    def do_perform(self, syntax: Syntax, scope: Scope) -> Step:
        """Checks an action, a call of a procedure, or `undecided "why"`."""
        call, names = syntax.parts[0], scope.names
        if call.kind == "undecided":
            return Evaluate(self.expressions.expression(call, scope))
        callee = call.parts[0] if call.kind == "call" else call
        name = scope.span(callee).text
        if name in names.actions:
            return Emit(names.actions[name], self.calls.build_record(names.actions[name], call, scope))
        if name not in names.procedures:
            if name in names.text.sections["timeline.actions"]:
                raise AlreadyReported
            help = suggest(name, [*names.actions, *names.procedures])
            raise error(
                "unknown-name", f"`{name}` is not an action or a procedure", scope.place(callee), help
            )
        written = names.procedures[name]
        found = self.calls.arguments(call, written.parameters, scope) if call.kind == "call" else {}
        if missing := [parameter for parameter in written.parameters if parameter not in found]:
            raise error("arguments", f"`{name}` needs {quoted_list(missing)}")
        values = scope.each(
            lambda parameter: self.expressions.expression(found[parameter], scope), written.parameters
        )
        record = Record(name, tuple(map(Field, written.parameters, (value.type for value in values))))
        procedure = self.procedure(written, scope.inputs, tuple(value.type for value in values))
        return Perform(procedure, Expr(Op.RECORD, record, tuple(values)))

    def procedure(
        self, written: Definition, inputs: InputBindings, types: tuple[Type | None, ...]
    ) -> Procedure:
        """Checks a procedure, once for each set of argument types. None stands for an unknown type."""
        key = (written, *types)
        if key not in self.procedures:
            self.references.reached.add(written)
            found = None
            with (
                self.references.expanding(written.site, written.entry.key),
                inputs.names.collecting_errors(written.site.clause.label),
            ):
                scope = Scope(inputs, written.site, written.entry.key)
                for name, of in zip(written.parameters, types, strict=True):
                    value = variable(name, "local", of) if of else None
                    scope = scope.binding(name, value, Span.whole(written.entry.key))
                parameters = tuple(value for value in scope.locals.values() if value)
                found = Procedure(
                    written.site, parameters, self.body(written.entry.value, scope, written.assuming)
                )
            self.procedures[key] = found
        if (procedure := self.procedures[key]) is None:
            raise AlreadyReported
        return procedure


def _loop(chosen: ListSelection, body: Block) -> Loop:
    listing = chosen.mapped(chosen.item)
    if chosen.position not in body.free:
        return Loop(chosen.item, listing, body)
    pair = variable("item", "local", item_type(listing := numbered(listing)))
    unpacked = Assign(chosen.position, field_of(pair, 0)), Assign(chosen.item, field_of(pair, 1))
    return Loop(pair, listing, Block([*unpacked, *body.steps]))
