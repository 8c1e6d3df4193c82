"""Compiles a rule's timeline to Python functions, with one for each kind of event and each timer.

An event or a timer is called a trigger. If the rule has no answer for one, its function raises `NeedsInterpreter`.
The caller then gives the trigger to the interpreter, which says why.
"""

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
    index,
    load,
    or_pass,
    variables_as_constants,
)

# The function for one event or timer, called as `step(state, emit, *fields)`. `state` is a list that holds the clock
# and then each state variable, and the function changes it in place. `emit` is called with each action that the rule
# takes. `fields` are the values of the event's or the timer's fields.
CompiledStep = Callable[..., None]

# The names of the parameters that the generated functions share. Only procedures have a `caller_clause`.
_STATE = "state"
_EMIT = "emit"
_CALLER_CLAUSE = "caller_clause"


def compile_steps(
    rule: TypedRule, timeline: Timeline, readings: Mapping[str, str], notes_assumptions: bool = False
) -> dict[Trigger, CompiledStep]:
    """Compile a timeline, and return the function for each of its triggers, which are its events and timers.

    `readings` gives the answer to each question that the rule's text leaves open. If `notes_assumptions` is true, the
    functions report the assumptions that they rely on, which a `with noting_assumptions(...)` block collects. Raise
    TooLongToCompile for a very large timeline.
    """
    variable_lookups = variables_as_constants(reading_values(rule, readings))
    for position, variable in enumerate([timeline.clock, *timeline.state]):
        variable_lookups[variable] = index(load(_STATE), position)

    compiler = _StepCompiler(variable_lookups, notes_assumptions=notes_assumptions)
    function_names = {}
    for trigger in triggers_of(rule):
        function_names[trigger] = compiler.define_trigger(trigger, timeline)
    functions = compiler.finish()
    return {trigger: functions[name] for trigger, name in function_names.items()}


class _CompiledProcedure(NamedTuple):
    """The name of a procedure's generated function, and the rule's inputs that a caller must pass to it."""

    function_name: str
    inputs: list[Expr]


class _StepCompiler(ExpressionCompiler):
    """Compiles the handlers and procedures of one timeline into one module."""

    def __init__(self, variable_lookups: dict[Expr, ast.expr], notes_assumptions: bool) -> None:
        super().__init__(variable_lookups, notes_assumptions)
        self._procedures: dict[Procedure, _CompiledProcedure] = {}

    def define_trigger(self, trigger: Trigger, timeline: Timeline) -> str:
        """Add the function that handles one kind of event or one timer, and return the function's name.

        The function runs the one handler that applies:

            def on_order(state, emit, side, price):
                <raise NeedsInterpreter if the event breaks one of the rule's requirements or properties>
                handler_number = <the number of the handler whose condition holds, or None>
                if handler_number == 0:
                    <the steps of the first handler>
                if handler_number == None:
                    <the steps of the handler that has no condition>
                <raise NeedsInterpreter if the new state breaks a property>
        """
        parameters = [self._name_variable(variable) for variable in trigger.variables]
        with self.block() as body:
            self.compile_stages(trigger.claims)
            handler_number = self._choose_handler(trigger.handlers)
            for number, handler in enumerate(trigger.handlers):
                # The handler that has no condition runs when no other applies, which leaves `handler_number` None.
                expected_number = number if handler.condition else None
                is_chosen = compare(handler_number, ast.Eq(), ast.Constant(expected_number))
                with self.if_block(is_chosen):
                    self._compile_block(handler.body, cited_clause=self.constant(handler.site.clause))
            self.compile_stages(enforced_claims(timeline.properties))
        return self.define_function([_STATE, _EMIT, *parameters], body)

    def _choose_handler(self, handlers: Sequence[Handler]) -> ast.expr:
        """Add code that finds which handler's condition holds, and return the variable that holds its number.

        The variable is None if no condition holds, and the `otherwise` handler (which has no condition) then runs.
        The event is undecided, and goes to the interpreter, if two conditions hold, or if none holds and there is no
        `otherwise` handler:

            handler_number = None
            if <the first handler's condition>:  # and so on for each handler that has a condition
                if handler_number is not None:
                    raise NeedsInterpreter
                handler_number = 0
            if handler_number is None:  # only if every handler has a condition
                raise NeedsInterpreter
        """
        conditions_by_number = {}
        for number, handler in enumerate(handlers):
            if handler.condition:
                conditions_by_number[number] = handler.condition

        self.start_group(conditions_by_number.values())
        handler_number_name = self.store_in_new_variable(ast.Constant(None))
        handler_number = load(handler_number_name)
        for number, condition in conditions_by_number.items():
            with self.if_block(self.compile_expr(condition)):
                self.fall_back_to_interpreter_if(compare_is_not_none(handler_number))
                self.statements.append(assign(handler_number_name, ast.Constant(number)))

        has_otherwise_handler = len(conditions_by_number) < len(handlers)
        if not has_otherwise_handler:
            self.fall_back_to_interpreter_if(compare_is_none(handler_number))
        return handler_number

    def _compile_block(self, block: Block, cited_clause: ast.expr) -> None:
        """Add the code for each step in a block of a handler or a procedure.

        A step here is one instruction, such as setting a variable or taking an action. A branch becomes an `if` with
        an `else`, and a loop becomes a `for`. `cited_clause` is the Python expression for the clause that any
        action in the block will cite.
        """
        for step in block.steps:
            # The previous step may have changed the state, so nothing that it evaluated can be reused.
            self.start_group([step.value])
            value = self.compile_expr(step.value)
            match step:
                case Assign():
                    self._assign_variable(step.target, value)
                case Emit():
                    self._emit_action(step.action, value, cited_clause)
                case Evaluate():
                    self.add_as_statement(value)
                case Branch():
                    with self.block() as then_body:
                        self._compile_block(step.then, cited_clause)
                    with self.block() as else_body:
                        self._compile_block(step.otherwise, cited_clause)
                    self.statements.append(ast.If(value, or_pass(then_body), else_body))
                case Loop():
                    with self.for_block(step.item, value):
                        self._compile_block(step.body, cited_clause)
                case Perform():
                    procedure = self._define_procedure(step.procedure)
                    self._call_procedure(procedure, value, cited_clause)
                case _:
                    assert_never(step)

    def _name_variable(self, variable: Expr) -> str:
        """Give one of the rule's variables a fresh Python name for the code that follows, and return the name."""
        name = self.fresh_name()
        # Make a new dict, because a procedure or a loop restores the old one when it ends.
        self.variable_lookups = self.variable_lookups | {variable: load(name)}
        return name

    def _assign_variable(self, target: Expr, value: ast.expr) -> None:
        """Add an assignment: `name = value` for a `let` name, or `state[3] = value` for state or a timer."""
        if target.variable.role == "local":
            name = self._name_variable(target)
            self.statements.append(assign(name, value))
            return

        # The variable is read as `state[3]`. To assign to that, `ast` needs the same subscript in a Store context.
        slot = self.variable_lookups[target]
        assert isinstance(slot, ast.Subscript)
        writable_slot = ast.Subscript(slot.value, slot.slice, ast.Store())
        self.statements.append(ast.Assign([writable_slot], value))

    def _emit_action(self, action: Record, field_values: ast.expr, cited_clause: ast.expr) -> None:
        """Add code that reports an action, such as displaying an order, to the caller's `emit` function.

        The code does the same as `emit(EmittedAction(action, field_values, cited_clause))`. It is faster, because it
        skips the named tuple's constructor, which is written in Python:

            emit(tuple.__new__(EmittedAction, (action, field_values, cited_clause)))
        """
        contents = ast.Tuple([self.constant(action), field_values, cited_clause], ast.Load())
        emitted_action = call(self.constant(tuple.__new__), self.constant(EmittedAction), contents)
        self.add_as_statement(call(load(_EMIT), emitted_action))

    def _define_procedure(self, procedure: Procedure) -> _CompiledProcedure:
        """Add the function for a procedure, unless it has been added already, and return what is needed to call it.

        A procedure can read the inputs that came with the current event, so its caller passes those on:

            def procedure(state, emit, caller_clause, <the inputs that it reads>, <its own parameters>):
                <its steps>

        A procedure's actions normally cite the clause that it is written in. But a bookkeeping (`supporting`) clause
        stands for no paragraph of the rule, so the actions of a procedure in such a clause cite `caller_clause`.
        """
        if procedure in self._procedures:
            return self._procedures[procedure]

        inputs = [variable for variable in procedure.body.free if variable.variable.role == "input"]
        caller_lookups = self.variable_lookups
        parameters = [self._name_variable(variable) for variable in (*inputs, *procedure.parameters)]
        clause = procedure.site.clause
        cited_clause = load(_CALLER_CLAUSE) if clause.supporting else self.constant(clause)
        with self.block() as body:
            self._compile_block(procedure.body, cited_clause)
        self.variable_lookups = caller_lookups

        function_name = self.define_function([_STATE, _EMIT, _CALLER_CLAUSE, *parameters], body)
        compiled_procedure = _CompiledProcedure(function_name, inputs)
        self._procedures[procedure] = compiled_procedure
        return compiled_procedure

    def _call_procedure(
        self, procedure: _CompiledProcedure, arguments: ast.expr, cited_clause: ast.expr
    ) -> None:
        """Add the call `procedure(state, emit, caller_clause, <the inputs that it reads>, <its own arguments>)`.

        `arguments` is a tuple expression that holds the procedure's own arguments, such as `(price, size)`.
        """
        assert isinstance(arguments, ast.Tuple)
        all_arguments = [load(_STATE), load(_EMIT), cited_clause]
        all_arguments.extend(self.variable_lookups[variable] for variable in procedure.inputs)
        all_arguments.extend(arguments.elts)
        self.add_as_statement(call(load(procedure.function_name), *all_arguments))
