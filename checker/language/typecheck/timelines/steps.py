"""Type-checks the steps of handlers and procedures. `state_steps.py` has those that change state or timers.

A step is one instruction, such as `set paused to yes`, and a block is a list of steps. A handler is the block that
runs when an event arrives or a timer fires. A procedure is a named block that handlers can call.
"""

from ....support import limits
from ....support.diagnostics import RuleproofError, error, locate
from ....support.suggestions import suggest
from ...ir.expressions import TRUE, Expr, const, named, variable
from ...ir.operations import Op
from ...ir.sites import Assumption, Location, Site
from ...ir.steps import Assign, Block, Branch, Emit, Evaluate, Loop, Perform, Procedure, Step
from ...ir.types import Choice, Field, ListOf, Record, Type
from ...lowering.conversions import field_of
from ...syntax.tree import Syntax
from ...yaml.nodes import Entry, Node, Scalar, YamlMapping
from ...yaml.schema import as_list, is_blank
from ..builtins.lists import ListChecker, ListSelection, item_type, numbered
from ..declarations.declarations import AlreadyReported
from ..declarations.symbols import Definition
from ..expressions.calls import CallChecker
from ..expressions.expansion import scope_of_body, with_assumptions
from ..expressions.expressions import TooLarge, nested_too_deeply
from ..expressions.references import ReferenceChecker, require_all_arguments
from ..expressions.tables import is_otherwise
from ..scope import InputBindings, Scope
from .state_steps import StateStepChecker

# The types of a procedure's arguments. None stands for a type that is not known.
_ArgumentTypes = tuple[Type | None, ...]


class _BlockScope:
    """The scope for the next step of a block. Each `let` replaces `current` with a scope that has one more name."""

    def __init__(self, scope: Scope) -> None:
        self.current = scope


class StepChecker:
    """Type-checks the steps of handlers and procedures."""

    def __init__(self, calls: CallChecker, lists: ListChecker, references: ReferenceChecker) -> None:
        self._expressions = calls.expressions
        self._calls = calls
        self._lists = lists
        self._expander = references.expander
        # The procedures that have been checked. None marks one whose check has failed.
        self._procedures: dict[tuple[Definition, _ArgumentTypes], Procedure | None] = {}

        state_steps = StateStepChecker(calls.expressions, lists, references.times, references.expander)
        # The keys are the kinds of `step` in grammar/rule.lark. `_check_step` handles `let` itself, because
        # a `let` changes the scope of the steps after it.
        self._checks_by_kind = {
            "set_state": state_steps.check_set,
            "add": state_steps.check_add,
            "remove": state_steps.check_remove,
            "take": state_steps.check_take,
            "start_timer": state_steps.check_start_for,
            "start_timer_until": state_steps.check_start_until,
            "stop_timer": state_steps.check_stop,
            "assume": self._check_assuming,
            "perform": self._check_perform,
        }

    def check_block(self, node: Node, scope: Scope, assumptions: tuple[Assumption, ...] = ()) -> Block:
        """Check a list of steps, and raise an error if it is too large or its loops are nested too deeply.

        If `assumptions` are given, a step is added at the start which notes that the result relies on them.
        """
        steps: list[Step] = []
        if assumptions:
            steps.append(Evaluate(with_assumptions(TRUE, assumptions)))
        block_scope = _BlockScope(scope)
        steps += scope.check_each(lambda step: self._check_step(step, block_scope), _list_steps(node, scope))

        block = Block(steps)
        if block.size > limits.RULE_OPERATIONS:
            raise TooLarge(f"expands to more than {limits.RULE_OPERATIONS:,} steps", scope)
        if block.loops > limits.LOOP_DEPTH:
            message = f"`for each` is nested more than {limits.LOOP_DEPTH} levels deep"
            raise error("limit", message, node.place)
        return block

    def _check_step(self, node: Node, block_scope: _BlockScope) -> Step:
        """Check one step of any kind, and raise `TooLarge` if it is nested too deeply.

        If the check raises an error that has no file and line, the error is pointed at this step.
        """
        scope = block_scope.current
        self._expressions.nesting += 1
        try:
            if self._expressions.nesting > limits.RULE_DEPTH:
                raise nested_too_deeply(scope)
            if isinstance(node, YamlMapping) and node.entries:
                return self._check_compound_step(list(node.entries.values()), scope)
            if not isinstance(node, Scalar):
                raise error(
                    "shape",
                    "this is not a step",
                    node.place,
                    "write each step on a line that starts with `- `",
                )

            syntax = scope.symbols.parse(node, "step")
            if syntax.kind == "let":
                return self._check_let(syntax, scope.within(node), block_scope)
            check = self._checks_by_kind[syntax.kind]
            return check(syntax, scope.within(node))
        except RuleproofError as problem:
            raise locate(problem, node.place) from None
        finally:
            self._expressions.nesting -= 1

    def _check_let(self, syntax: Syntax, scope: Scope, block_scope: _BlockScope) -> Step:
        """Check `let NAME be value`, and make the name known to the later steps of the block."""
        name, value_syntax = syntax.parts
        # Declare the name with no value first. If checking the value raises an error, the name is still declared,
        # so the later steps that use it do not add an "unknown name" error of their own.
        block_scope.current = scope.with_local(name.text, None, scope.span(name))
        value = self._expressions.expression(value_syntax, scope)
        local = variable(name.text, "local", value.type)
        block_scope.current = scope.with_local(name.text, local, scope.span(name))

        # Labeling the value with its name lets an explanation show it, as it shows a definition.
        location = Location(Site(name.text, scope.site.clause), scope.span(value_syntax))
        return Assign(local, named(value, location))

    def _check_compound_step(self, entries: list[Entry], outer_scope: Scope) -> Step:
        """Check a step that has steps under it: `if ...:` or `for each ...:`.

        In YAML this is a mapping. Its one entry has the heading as its key, and an `if` may have a second entry
        for `otherwise`.
        """
        first_entry = entries[0]
        heading = outer_scope.symbols.parse(first_entry.key, "block")
        scope = outer_scope.within(first_entry.key)
        _refuse_stray_entries(entries, heading)

        # This is the condition of an `if`, the `item in list` of a loop, or the `side` of `for each side`.
        subject = heading.parts[0]
        if heading.kind == "if_block":
            return self._check_if(subject, entries, scope)
        if heading.kind == "each_block":
            selection = self._lists.selection(subject, scope)
            return _build_loop(selection, self.check_block(first_entry.value, selection.scope))
        return self._check_loop_over_options(subject, first_entry.value, scope)

    def _check_if(self, condition_syntax: Syntax, branches: list[Entry], scope: Scope) -> Branch:
        """Check an `if` step. `branches` has the YAML entries of the `if` and of its `otherwise`, if it has one."""
        condition = self._expressions.condition(condition_syntax, scope)
        blocks = scope.check_each(
            lambda branch: self.check_block(branch.value, scope.within(branch.key)), branches
        )
        otherwise = blocks[1] if len(blocks) > 1 else Block()
        return Branch(condition, blocks[0], otherwise)

    def _check_loop_over_options(self, input_name: Syntax, body: Node, scope: Scope) -> Loop:
        """Check a loop such as `for each side:`, which runs its steps with an input set to each option in turn.

        The input's type must be a choice. An input that the timeline works out from its state cannot be set, so
        it is refused too.
        """
        name = input_name.text
        loop_input = scope.symbols.inputs.get(name)
        comes_from_state = name in scope.inputs.supplied
        if loop_input is None or comes_from_state or not isinstance(loop_input.type, Choice):
            message = f"`{name}` is not an input with options, such as `buy | sell`"
            help = "to go through a list, write `for each item in list`"
            raise error("unknown-name", message, scope.place(input_name), help)

        options = const(loop_input.type.options, ListOf(loop_input.type))
        return Loop(loop_input, options, self.check_block(body, scope))

    def _check_assuming(self, syntax: Syntax, scope: Scope) -> Step:
        """Check the step `assuming NAME`, which notes that the result relies on the assumption with that name."""
        return Evaluate(self._expressions.on_assuming(syntax, scope))

    def _check_perform(self, syntax: Syntax, scope: Scope) -> Step:
        """Check a step that takes an action, calls a procedure, or is `undecided "why"`."""
        call = syntax.parts[0]
        if call.kind == "undecided":
            return Evaluate(self._expressions.expression(call, scope))

        # A step with no arguments may be a bare name, such as `reprice`.
        callee = call.parts[0] if call.kind == "call" else call
        name = scope.span(callee).text
        symbols = scope.symbols
        if name in symbols.actions:
            action = symbols.actions[name]
            return Emit(action, self._calls.build_record(action, call, scope))
        if name in symbols.procedures:
            return self._check_procedure_call(symbols.procedures[name], call, scope)
        if name in symbols.text.sections["timeline.actions"]:
            raise AlreadyReported  # It is declared, but its declaration has an error.
        help = suggest(name, [*symbols.actions, *symbols.procedures])
        raise error("unknown-name", f"`{name}` is not an action or a procedure", scope.place(callee), help)

    def _check_procedure_call(self, definition: Definition, call: Syntax, scope: Scope) -> Perform:
        """Check a call of a procedure, and the procedure itself for the types of these arguments."""
        name = definition.site.name
        parameters = definition.parameters
        written_arguments = {}
        if call.kind == "call":
            written_arguments = self._calls.match_arguments(call, parameters, scope)
        require_all_arguments(name, parameters, written_arguments)

        arguments = scope.check_each(
            lambda parameter: self._expressions.expression(written_arguments[parameter], scope), parameters
        )
        argument_types = tuple(argument.type for argument in arguments)
        procedure = self.check_procedure(definition, scope.inputs, argument_types)

        # The step passes all the arguments as one record, which has a field for each parameter.
        fields = []
        for parameter, argument in zip(parameters, arguments, strict=True):
            fields.append(Field(parameter, argument.type))
        return Perform(procedure, Expr(Op.RECORD, Record(name, tuple(fields)), tuple(arguments)))

    def check_procedure(
        self, definition: Definition, inputs: InputBindings, argument_types: _ArgumentTypes
    ) -> Procedure:
        """Check a procedure's body for these types of arguments, and return the typed procedure.

        Parameters have no declared types, so the body is checked once for each set of argument types, and cached.
        If the body has an error, that is recorded once, and every call raises `AlreadyReported`.
        """
        cache_key = (definition, argument_types)
        if cache_key not in self._procedures:
            self._expander.reached.add(definition)  # This keeps it from being checked again as uncalled.
            site = definition.site
            new_procedure = None  # This stays None if the body has an error.
            # `expanding` raises an error if the procedure calls itself, directly or through another.
            with (
                self._expander.expanding(site, definition.entry.key),
                inputs.symbols.collecting_errors(site.clause.label),
            ):
                parameters = _make_parameter_variables(definition, argument_types)
                scope = scope_of_body(definition, inputs, parameters)
                body = self.check_block(definition.entry.value, scope, definition.assuming)
                known_parameters = tuple(parameter for parameter in parameters if parameter is not None)
                new_procedure = Procedure(site, known_parameters, body)
            self._procedures[cache_key] = new_procedure

        procedure = self._procedures[cache_key]
        if procedure is None:
            raise AlreadyReported
        return procedure


def _make_parameter_variables(
    definition: Definition, argument_types: _ArgumentTypes
) -> tuple[Expr | None, ...]:
    """Make a variable for each parameter of a procedure, or None where the type of its argument is not known."""
    variables: list[Expr | None] = []
    for name, argument_type in zip(definition.parameters, argument_types, strict=True):
        if argument_type is None:
            variables.append(None)
        else:
            variables.append(variable(name, "local", argument_type))
    return tuple(variables)


def _list_steps(node: Node, scope: Scope) -> list[Node]:
    """Return the steps of a block, which is written as a list of steps, a single step, or the word `nothing`."""
    if is_blank(node):
        help = "indent the steps under this line, or write `nothing`"
        raise error("missing", "there are no steps here", scope.scalar.place, help)
    if not isinstance(node, Scalar):
        return as_list(node, "the steps")
    if node.text.strip().lower() == "nothing":
        return []
    return [node]


def _refuse_stray_entries(entries: list[Entry], heading: Syntax) -> None:
    """Raise an error if the YAML mapping of an `if` or `for each` step has an entry that does not belong in it.

    The first entry is the step itself. The only other entry allowed is an `otherwise` right after an `if`. Anything
    else is usually a separate step whose leading `- ` was left out.
    """
    stray_entries = entries[1:]
    if heading.kind == "if_block" and stray_entries and _is_else_branch(stray_entries[0]):
        stray_entries = stray_entries[1:]
    if stray_entries:
        key = stray_entries[0].key
        help = "start each step with `- `; only `otherwise` can follow an `if` without one"
        raise error("shape", f"`{key.text}` is not allowed here", key.place, help)


def _is_else_branch(entry: Entry) -> bool:
    """Return whether an entry's key is `otherwise`, or `else`, which means the same after an `if` step."""
    return is_otherwise(entry) or entry.key.text.lower() == "else"


def _build_loop(selection: ListSelection, body: Block) -> Loop:
    """Build the loop that runs a block once for each selected item of a list.

    If the block reads `position(item)`, the loop goes through pairs of a position and an item instead, and
    starts each turn by unpacking the pair.
    """
    items = selection.build_list(selection.item)
    reads_position = selection.position in body.free
    if not reads_position:
        return Loop(selection.item, items, body)

    pairs = numbered(items)
    pair = variable("item", "local", item_type(pairs))
    set_position = Assign(selection.position, field_of(pair, 0))
    set_item = Assign(selection.item, field_of(pair, 1))
    return Loop(pair, pairs, Block([set_position, set_item, *body.steps]))
