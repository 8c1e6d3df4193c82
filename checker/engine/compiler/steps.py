"""This module compiles a rule's timeline to Python functions, with one for each kind of event and each timer."""

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, assert_never

from ...language.ir.expressions import Expr
from ...language.ir.outcomes import enforced_claims
from ...language.ir.rule import Timeline, Trigger, TypedRule, triggers_of
from ...language.ir.steps import Assign, Block, Branch, Emit, Evaluate, Handler, Loop, Perform, Procedure
from ...language.ir.types import Record
from ..interpreter.steps import EmittedAction
from ..readings import reading_values
from .expressions import ExpressionCompiler
from .module_builder import (
    assign,
    call,
    compare,
    compare_is_none,
    compare_is_not_none,
    constant_places,
    index,
    load,
    or_pass,
)

# The function for one event or timer, called as `step(state, emit, *fields)`. `state` is a list that holds the clock
# and then each state variable, and the function changes it in place. `emit` is called with each action that the rule
# takes. `fields` are the values of the event's or the timer's fields.
CompiledStep = Callable[..., None]

# The names of the parameters that the generated functions share. Only procedures have a `cause`.
_STATE = "state"
_EMIT = "emit"
_CAUSE = "cause"


def compile_steps(
    rule: TypedRule, timeline: Timeline, chosen: Mapping[str, str], notes: bool = False
) -> dict[Trigger, CompiledStep]:
    """Compile a timeline, and return the function for each of its triggers, which are its events and timers.

    `chosen` gives the alternative to use for each of the rule's readings. If `notes` is true, the functions report
    the assumptions that they rely on to `noting_assumptions`. Raise TooLongToCompile for a very large timeline.
    """
    places = constant_places(reading_values(rule, chosen))
    for position, variable in enumerate([timeline.clock, *timeline.state]):
        places[variable] = index(load(_STATE), position)

    code = _StepCompiler(places, notes_assumptions=notes)
    function_names = {}
    for trigger in triggers_of(rule):
        function_names[trigger] = code.define_trigger(trigger, timeline)
    functions = code.finish()
    return {trigger: functions[name] for trigger, name in function_names.items()}


class _CompiledProcedure(NamedTuple):
    """This names a procedure's generated function, and lists the rule's inputs that a caller must pass to it."""

    function_name: str
    inputs: list[Expr]


class _StepCompiler(ExpressionCompiler):
    """This class compiles the handlers and procedures of one timeline into one module."""

    def __init__(self, places: dict[Expr, ast.expr], notes_assumptions: bool) -> None:
        super().__init__(places, notes_assumptions)
        self._procedures: dict[Procedure, _CompiledProcedure] = {}

    def define_trigger(self, trigger: Trigger, timeline: Timeline) -> str:
        """Add the function that handles one kind of event or one timer, and return the function's name.

        The function runs the one handler that applies:

            def on_order(state, emit, side, price):
                <halt unless the event meets the rule's requirements and properties>
                chosen = <the number of the handler whose condition holds, or None>
                if chosen == 0:
                    <the steps of the first handler>
                if chosen == None:
                    <the steps of the handler that has no condition>
                <halt unless the properties of the state still hold>
        """
        parameters = [self._bind(variable) for variable in trigger.variables]
        with self.block() as body:
            self.stages(trigger.claims)
            chosen = self._choose_handler(trigger.handlers)
            for number, handler in enumerate(trigger.handlers):
                selector = number if handler.condition else None
                is_chosen = compare(chosen, ast.Eq(), ast.Constant(selector))
                with self.when(is_chosen):
                    self._compile_block(handler.body, cause=self.constant(handler.site.clause))
            self.stages(enforced_claims(timeline.properties))
        return self.define([_STATE, _EMIT, *parameters], body)

    def _choose_handler(self, handlers: Sequence[Handler]) -> ast.expr:
        """Add code that finds which handler's condition holds, and return the variable that holds its number.

        The variable is None if no condition holds. The code halts if two conditions hold, or if none does and there
        is no handler without a condition to fall back on:

            chosen = None
            if <the first handler's condition>:  # and so on for each handler that has a condition
                if chosen is not None:
                    raise NeedsInterpreter
                chosen = 0
            if chosen is None:  # only if every handler has a condition
                raise NeedsInterpreter
        """
        conditions_by_number = {}
        for number, handler in enumerate(handlers):
            if handler.condition:
                conditions_by_number[number] = handler.condition

        self.begin(conditions_by_number.values())
        chosen_name = self.store(ast.Constant(None))
        chosen = load(chosen_name)
        for number, condition in conditions_by_number.items():
            with self.when(self.value(condition)):
                self.halt_if(compare_is_not_none(chosen))
                self.statements.append(assign(chosen_name, ast.Constant(number)))

        has_fallback_handler = len(conditions_by_number) < len(handlers)
        if not has_fallback_handler:
            self.halt_if(compare_is_none(chosen))
        return chosen

    def _compile_block(self, block: Block, cause: ast.expr) -> None:
        """Add the code for each step in a block of a handler or a procedure.

        A branch becomes an `if` with an `else`, and a loop becomes a `for`. `cause` is the Python expression for
        the clause that any action in the block is attributed to.
        """
        for step in block.steps:
            # The previous step may have changed the state, so nothing that it evaluated can be reused.
            self.begin([step.value])
            value = self.value(step.value)
            match step:
                case Assign():
                    self._assign_variable(step.target, value)
                case Emit():
                    self._emit_action(step.action, value, cause)
                case Evaluate():
                    self.evaluate(value)
                case Branch():
                    with self.block() as then_body:
                        self._compile_block(step.then, cause)
                    with self.block() as else_body:
                        self._compile_block(step.otherwise, cause)
                    self.statements.append(ast.If(value, or_pass(then_body), else_body))
                case Loop():
                    with self.loop(step.item, value):
                        self._compile_block(step.body, cause)
                case Perform():
                    procedure = self._define_procedure(step.procedure)
                    self._call_procedure(procedure, value, cause)
                case _:
                    assert_never(step)

    def _bind(self, variable: Expr) -> str:
        """Give one of the rule's variables a fresh Python name for the code that follows, and return the name."""
        name = self.fresh_name()
        # Make a new dict, because a procedure or a loop restores the old one when it ends.
        self.places = self.places | {variable: load(name)}
        return name

    def _assign_variable(self, target: Expr, value: ast.expr) -> None:
        """Add an assignment: `name = value` for a `let` name, or `state[3] = value` for state or a timer."""
        if target.variable.role == "local":
            name = self._bind(target)
            self.statements.append(assign(name, value))
            return

        # `places` has the expression that reads the slot. Writing needs the same subscript in a Store context.
        slot = self.places[target]
        assert isinstance(slot, ast.Subscript)
        writable_slot = ast.Subscript(slot.value, slot.slice, ast.Store())
        self.statements.append(ast.Assign([writable_slot], value))

    def _emit_action(self, action: Record, field_values: ast.expr, cause: ast.expr) -> None:
        """Add code that reports an action, such as displaying an order, to the caller's `emit` function.

        The code does the same as `emit(EmittedAction(action, field_values, cause))`. It is faster, because it skips
        the named tuple's constructor, which is written in Python:

            emit(tuple.__new__(EmittedAction, (action, field_values, cause)))
        """
        contents = ast.Tuple([self.constant(action), field_values, cause], ast.Load())
        emitted_action = call(self.constant(tuple.__new__), self.constant(EmittedAction), contents)
        self.evaluate(call(load(_EMIT), emitted_action))

    def _define_procedure(self, procedure: Procedure) -> _CompiledProcedure:
        """Add the function for a procedure, unless it has been added already, and return what is needed to call it.

        A procedure can read the inputs that came with the current event, so its caller passes those on:

            def procedure(state, emit, cause, <the inputs that it reads>, <its own parameters>):
                <its steps>

        Its actions are attributed to its own clause. But a bookkeeping clause stands for no paragraph of the rule,
        so the actions of a procedure in such a clause are attributed to `cause`, which is the caller's clause.
        """
        if procedure in self._procedures:
            return self._procedures[procedure]

        inputs = [variable for variable in procedure.body.free if variable.variable.role == "input"]
        caller_places = self.places
        parameters = [self._bind(variable) for variable in (*inputs, *procedure.parameters)]
        clause = procedure.site.clause
        cause = load(_CAUSE) if clause.supporting else self.constant(clause)
        with self.block() as body:
            self._compile_block(procedure.body, cause)
        self.places = caller_places

        function_name = self.define([_STATE, _EMIT, _CAUSE, *parameters], body)
        compiled_procedure = _CompiledProcedure(function_name, inputs)
        self._procedures[procedure] = compiled_procedure
        return compiled_procedure

    def _call_procedure(self, procedure: _CompiledProcedure, arguments: ast.expr, cause: ast.expr) -> None:
        """Add the call `procedure(state, emit, cause, <the inputs that it reads>, <its own arguments>)`.

        `arguments` is the tuple expression that the step's record of arguments was compiled to.
        """
        assert isinstance(arguments, ast.Tuple)
        all_arguments = [load(_STATE), load(_EMIT), cause]
        all_arguments.extend(self.places[variable] for variable in procedure.inputs)
        all_arguments.extend(arguments.elts)
        self.evaluate(call(load(procedure.function_name), *all_arguments))
