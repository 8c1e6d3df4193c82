"""Compiles a timeline to one function for each event and timer."""

import ast
from collections.abc import Callable, Mapping

from ...language.ir.expressions import Expr
from ...language.ir.outcomes import enforced_claims
from ...language.ir.rule import Timeline, Trigger, TypedRule, triggers_of
from ...language.ir.steps import Assign, Block, Branch, Emit, Loop, Perform, Procedure
from ..interpreter.steps import EmittedAction
from ..readings import reading_values
from .expressions import ExpressionCompiler
from .module_builder import assign, call, compare, constant_places, index, load

# Called with the state (the clock first), a function that takes each action, and the trigger's fields.
CompiledStep = Callable[..., None]
_STATE, _EMIT, _CAUSE = "state", "emit", "cause"


def compile_steps(
    rule: TypedRule, timeline: Timeline, chosen: Mapping[str, str], notes: bool = False
) -> dict[Trigger, CompiledStep]:
    """Compiles each event and timer under these readings. Raises TooLongToCompile for a very large timeline."""
    slots = {each: index(load(_STATE), slot) for slot, each in enumerate([timeline.clock, *timeline.state])}
    code = _StepCompiler(constant_places(reading_values(rule, chosen)) | slots, notes)
    triggers = triggers_of(rule)
    names = {trigger: code.trigger(trigger, timeline) for trigger in triggers}
    functions = code.finish()
    return {trigger: functions[name] for trigger, name in names.items()}


class _StepCompiler(ExpressionCompiler):
    def __init__(self, places: dict[Expr, ast.expr], notes: bool) -> None:
        super().__init__(places, notes)
        self._procedures: dict[Procedure, tuple[str, list[Expr]]] = {}

    def _bind(self, variables: list[Expr]) -> list[str]:
        names = [self.fresh() for _ in variables]
        self.places = self.places | {each: load(name) for each, name in zip(variables, names, strict=True)}
        return names

    def trigger(self, trigger: Trigger, timeline: Timeline) -> str:
        parameters = self._bind(list(trigger.variables))
        guarded = [(handler, handler.condition) for handler in trigger.handlers if handler.condition]
        with self.block() as body:
            self.stages(trigger.claims)
            self.begin(test for _, test in guarded)
            self.out.append(assign(chosen := self.fresh(), ast.Constant(None)))
            for handler, test in guarded:
                with self.when(self.value(test)):
                    self.halt_if(compare(load(chosen), ast.IsNot(), ast.Constant(None)))
                    self.out.append(assign(chosen, ast.Constant(trigger.handlers.index(handler))))
            if len(guarded) == len(trigger.handlers):
                self.halt_if(compare(load(chosen), ast.Is(), ast.Constant(None)))
            for number, handler in enumerate(trigger.handlers):
                with self.when(
                    compare(load(chosen), ast.Eq(), ast.Constant(number if handler.condition else None))
                ):
                    self._steps(handler.body, self.constant(handler.site.clause))
            self.stages(enforced_claims(timeline.properties))
        return self.define([_STATE, _EMIT, *parameters], body)

    def _procedure(self, procedure: Procedure) -> tuple[str, list[Expr]]:
        """Its function, and the inputs that the caller passes along."""
        if procedure not in self._procedures:
            passed = [each for each in procedure.body.free if each.variable.role == "input"]
            outer, clause = self.places, procedure.site.clause
            parameters = self._bind([*passed, *procedure.parameters])
            with self.block() as body:
                self._steps(procedure.body, load(_CAUSE) if clause.supporting else self.constant(clause))
            self.places = outer
            self._procedures[procedure] = self.define([_STATE, _EMIT, _CAUSE, *parameters], body), passed
        return self._procedures[procedure]

    def _steps(self, block: Block, cause: ast.expr) -> None:
        for step in block.steps:
            self.begin([step.value])
            value = self.value(step.value)
            match step:
                case Assign(target) if target.variable.role == "local":
                    self.out.append(assign(self._bind([target])[0], value))
                case Assign(target):
                    slot = self.places[target]
                    assert isinstance(slot, ast.Subscript)
                    self.out.append(ast.Assign([ast.Subscript(slot.value, slot.slice, ast.Store())], value))
                case Emit(action):
                    fields = ast.Tuple([self.constant(action), value, cause], ast.Load())
                    emitted = call(self.constant(tuple.__new__), self.constant(EmittedAction), fields)
                    self.out.append(ast.Expr(call(load(_EMIT), emitted)))
                case Branch(_, then, otherwise):
                    with self.block() as yes:
                        self._steps(then, cause)
                    with self.block() as no:
                        self._steps(otherwise, cause)
                    self.out.append(ast.If(value, yes or [ast.Pass()], no))
                case Loop(item, _, body):
                    with self.loop(item, value):
                        self._steps(body, cause)
                case Perform(procedure):
                    assert isinstance(value, ast.Tuple)
                    name, passed = self._procedure(procedure)
                    arguments = [load(_STATE), load(_EMIT), cause, *(self.places[each] for each in passed)]
                    self.out.append(ast.Expr(call(load(name), *arguments, *value.elts)))
                case _:
                    self.out.append(ast.Expr(value))
