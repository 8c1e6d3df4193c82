"""Interprets one step of a timeline, keeping a trace."""

from typing import NamedTuple

from ...language.ir.expressions import Expr
from ...language.ir.outcomes import enforced_claims
from ...language.ir.rule import Timeline, Trigger
from ...language.ir.sites import Citation
from ...language.ir.steps import Assign, Block, Branch, Emit, Evaluate, Handler, Loop, Perform
from ...language.ir.types import Raw, Record, Type
from ..results import ExplanationLine, Undecided
from .expressions import Interpreter
from .stages import run_stages
from .trace import Effect


class EmittedAction(NamedTuple):
    """An action that a step takes, with its fields' values and the clause that it cites."""

    action: Record
    values: tuple[Raw, ...]
    clause: Citation


class StepInterpreter(Interpreter):
    """Takes one event or timer firing. `emitted` gets its actions."""

    def __init__(self, values: dict[Expr, Raw], clock: Type, traces_all: bool) -> None:
        super().__init__(values, traces_all)
        self._clock = clock
        self.emitted: list[EmittedAction] = []

    def step(self, timeline: Timeline, trigger: Trigger) -> None:
        """Tests the trigger's claims, runs its one handler, and tests the properties of the state."""
        run_stages(self, trigger.claims)
        handler = self.choose(trigger)
        clause = handler.site.clause
        condition = handler.span.text.partition(" when ")[2]
        because = ("no other clause applies",) if handler.condition is None and trigger.handlers[1:] else ()
        because = (condition,) if condition else because
        self.log.append(
            ExplanationLine(
                "applies", clause.label, clause.says, because=because, supporting=clause.supporting
            )
        )
        self._block(handler.body, clause, clause)
        run_stages(self, enforced_claims(timeline.properties))

    def choose(self, trigger: Trigger) -> Handler:
        """Returns the one handler that applies. Raises Undecided if none does, or several."""
        applying = [each for each in trigger.handlers if each.condition and self.root(each.condition)]
        if len(applying) == 1 and applying[0].condition:
            # The explanation tells why this one applies, and not why the others do not.
            self.set_aside, self.log = self.log, []
            self.evaluate_traced(applying[0].condition)
            return applying[0]
        fallback = [handler for handler in trigger.handlers if handler.condition is None]
        if fallback and not applying:
            return fallback[0]
        concerned = applying or trigger.handlers
        rows = tuple(f"{handler.site.clause.label}: {handler.span.text}" for handler in concerned)
        cite, name = concerned[0].site.clause.label, trigger.record.name
        if applying:
            raise Undecided("conflict", f"more than one clause applies to this `{name}`", cite, rows)
        raise Undecided("gap", f"no clause applies to this `{name}`", cite, rows)

    def _block(self, block: Block, clause: Citation, cause: Citation) -> None:
        """`cause` is the nearest clause, this one or a caller, that stands for a paragraph of the rule."""
        for step in block.steps:
            value = self.root(step.value)
            if self.working.assumptions:
                assumed = tuple(dict.fromkeys(self.working.assumptions))
                self.log.append(ExplanationLine("assumes", clause.label, clause.says, assumptions=assumed))
            match step:
                case Assign(target):
                    self._assign(target, value, cause)
                case Emit(action):
                    self.emitted.append(EmittedAction(action, value, cause))
                    self.log.append(Effect("action", cause, action.name, action, value))
                case Branch(_, then, otherwise):
                    self._block(then if value else otherwise, clause, cause)
                case Loop(item, _, body):
                    outer = self.values.get(item)
                    for each in value:
                        self.assign(item, each)
                        self._block(body, clause, cause)
                    self.assign(item, outer)
                case Perform(procedure):
                    for parameter, argument in zip(procedure.parameters, value, strict=True):
                        self.assign(parameter, argument)
                    callee = procedure.site.clause
                    self._block(procedure.body, callee, cause if callee.supporting else callee)
                case Evaluate():
                    pass

    def _assign(self, target: Expr, value: Raw, cause: Citation) -> None:
        self.assign(target, value)
        variable = target.variable
        if variable.role != "local":
            of = self._clock if variable.role == "timer" else target.type
            self.log.append(Effect("set", cause, variable.name, of, value, variable.key))
