"""Interprets what a timeline does when one event arrives or one timer fires."""

from collections.abc import Iterable
from typing import NamedTuple, assert_never

from ...language.ir.expressions import Expr
from ...language.ir.outcomes import enforced_claims
from ...language.ir.rule import Timeline, Trigger
from ...language.ir.sites import Citation
from ...language.ir.steps import Assign, Block, Branch, Emit, Evaluate, Handler, Loop, Perform
from ...language.ir.types import Raw, Record
from ..results import ExplanationLine, Undecided
from .expressions import Interpreter
from .stages import run_stages
from .trace import Effect


class EmittedAction(NamedTuple):
    """An action that a handler takes, with the values of its fields and the clause that it cites."""

    action: Record
    values: tuple[Raw, ...]
    clause: Citation


class StepInterpreter(Interpreter):
    """Handles one event or timer firing, which is called a trigger.

    At the start, `values` holds the clock, the state, the trigger's fields and the answers to the rule's open
    questions. After `handle`, it holds the new state, and `emitted` lists the actions that were taken.
    """

    def __init__(self, values: dict[Expr, Raw], timeline: Timeline, traces_all: bool) -> None:
        super().__init__(values, traces_all)
        self._timeline = timeline
        self.emitted: list[EmittedAction] = []

    def handle(self, trigger: Trigger) -> None:
        """Check the trigger's inputs, run the handler that applies, and check the properties of the new state."""
        run_stages(self, trigger.claims)
        handler = self.choose_handler(trigger)
        self.log.append(_explain_choice(trigger, handler))
        clause = handler.site.clause
        self._run_block(handler.body, enclosing_clause=clause, cited_clause=clause)
        run_stages(self, enforced_claims(self._timeline.properties))

    def choose_handler(self, trigger: Trigger) -> Handler:
        """Return the one handler that applies to a trigger. Raise Undecided if none applies, or more than one.

        The `otherwise` handler, whose condition is None, applies only when no other does. If a handler with a
        condition is chosen, the log is started again, so that it shows only that condition.
        """
        applying = []
        for handler in trigger.handlers:
            if handler.condition is not None and self.evaluate(handler.condition):
                applying.append(handler)

        if len(applying) > 1:
            raise _build_handler_conflict(trigger, applying)
        if applying:
            self._log_only_condition_of(applying[0])
            return applying[0]
        for handler in trigger.handlers:
            if handler.condition is None:
                return handler
        raise _build_handler_gap(trigger)

    def _log_only_condition_of(self, handler: Handler) -> None:
        """Start the log again, so that it shows why this handler applies and not why the others do not.

        The old entries move to `set_aside`, where examples can still find the values in them.
        """
        assert handler.condition is not None
        self.set_aside = self.log
        self.log = []
        self.evaluate_traced(handler.condition)

    def _run_block(self, block: Block, enclosing_clause: Citation, cited_clause: Citation) -> None:
        """Run the instructions of a handler or a procedure. Each evaluates one expression, and acts on its value.

        `enclosing_clause` is the clause that the block is written in. `cited_clause` is the clause that its actions
        and changes of state will cite. The two are the same, except in a procedure of a bookkeeping (`supporting`)
        clause. Such a clause stands for no paragraph of the rule's text, so the caller's clause is cited instead.
        """
        for step in block.steps:
            value = self.evaluate(step.value)
            if self.current_trace.assumptions:
                self._log_assumptions(enclosing_clause)

            match step:
                case Assign():
                    self._set_variable(step.target, value, cited_clause)
                case Emit():
                    self._take_action(step.action, value, cited_clause)
                case Branch():
                    branch = step.then if value else step.otherwise
                    self._run_block(branch, enclosing_clause, cited_clause)
                case Loop():
                    # The variable may be an input, as in `for each side`, so it gets its old value back afterward.
                    value_before_loop = self.values.get(step.item)
                    for item in value:
                        self.assign(step.item, item)
                        self._run_block(step.body, enclosing_clause, cited_clause)
                    self.assign(step.item, value_before_loop)
                case Perform(procedure):
                    for parameter, argument in zip(procedure.parameters, value, strict=True):
                        self.assign(parameter, argument)
                    procedure_clause = procedure.site.clause
                    cited_in_procedure = cited_clause if procedure_clause.supporting else procedure_clause
                    self._run_block(procedure.body, procedure_clause, cited_in_procedure)
                case Evaluate():
                    pass  # evaluating the expression was the whole step
                case _:
                    assert_never(step)

    def _log_assumptions(self, clause: Citation) -> None:
        """Log the assumptions that are written in the instruction just evaluated. Definitions log their own."""
        assumptions = self.current_trace.list_assumptions()
        self.log.append(ExplanationLine("assumes", clause.label, clause.says, assumptions=assumptions))

    def _set_variable(self, target: Expr, value: Raw, cited_clause: Citation) -> None:
        """Set a piece of state, a timer or a `let` name. Changes to state and timers are logged."""
        self.assign(target, value)
        variable = target.variable
        if variable.role == "local":
            return
        # A timer holds the time at which it is due, which is shown in the same way as the clock.
        value_type = self._timeline.clock.type if variable.role == "timer" else target.type
        self.log.append(Effect("set", cited_clause, variable.name, value_type, value, variable.key))

    def _take_action(self, action: Record, values: tuple[Raw, ...], cited_clause: Citation) -> None:
        """Add an action to `emitted`, and log it."""
        self.emitted.append(EmittedAction(action, values, cited_clause))
        self.log.append(Effect("action", cited_clause, action.name, action, values))


def _explain_choice(trigger: Trigger, handler: Handler) -> ExplanationLine:
    """Build the line of an explanation that says which clause handles a trigger, and why."""
    # A handler's heading reads like "quote when not paused".
    _, _, condition_text = handler.span.text.partition(" when ")
    because: tuple[str, ...] = ()
    if condition_text:
        because = (condition_text,)
    elif handler.condition is None and len(trigger.handlers) > 1:
        because = ("no other clause applies",)
    clause = handler.site.clause
    return ExplanationLine(
        "applies", clause.label, clause.says, because=because, supporting=clause.supporting
    )


def _build_handler_gap(trigger: Trigger) -> Undecided:
    """Build the exception for a trigger that no handler applies to. It lists all the trigger's handlers."""
    reason = f"no clause applies to this `{trigger.record.name}`"
    cite = trigger.handlers[0].site.clause.label
    return Undecided("gap", reason, cite, _describe_handlers(trigger.handlers))


def _build_handler_conflict(trigger: Trigger, applying: list[Handler]) -> Undecided:
    """Build the exception for a trigger that several handlers apply to. It lists those handlers."""
    reason = f"more than one clause applies to this `{trigger.record.name}`"
    cite = applying[0].site.clause.label
    return Undecided("conflict", reason, cite, _describe_handlers(applying))


def _describe_handlers(handlers: Iterable[Handler]) -> tuple[str, ...]:
    """Return each handler's clause and heading, such as "80(b): quote when not paused"."""
    return tuple(f"{handler.site.clause.label}: {handler.span.text}" for handler in handlers)
