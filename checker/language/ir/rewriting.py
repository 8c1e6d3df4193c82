"""Copies a typed rule with some of its operations or steps changed. Whatever is unchanged stays shared."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from .expressions import Detail, Expr
from .operations import Op
from .rule import Claim, Timeline, Trigger, TypedRule
from .sites import Site
from .steps import Block, Branch, Handler, Loop, Perform, Procedure, Step


class Rewriter:
    """Rewrites an expression, some claims or a whole rule, by calling up to three functions.

    `change` gets each operation, after its arguments have been rewritten, and returns the one to use instead.
    `body` gets the steps of each handler and procedure, and returns the block to use instead.
    `steps` gets each step, and returns any number of steps to use instead.
    """

    def __init__(
        self,
        change: Callable[[Expr], Expr] = lambda expr: expr,
        body: Callable[[Site, Block], Block] = lambda site, block: block,
        steps: Callable[[Step], Iterable[Step]] = lambda step: (step,),
    ) -> None:
        self._change_expr = change
        self._change_body = body
        self._change_step = steps
        # Each part is rewritten once, so that what the old rule shares, the new one shares too.
        self._new_exprs: dict[Expr, Expr] = {}
        self._new_procedures: dict[Procedure, Procedure] = {}
        self._new_triggers: dict[Trigger, Trigger] = {}

    def rule(self, rule: TypedRule) -> TypedRule:
        """Return the rewritten rule."""
        timeline = self._timeline(rule.timeline) if rule.timeline else None
        return replace(
            rule,
            definitions={name: self.expr(value) for name, value in rule.definitions.items()},
            outputs={name: self.expr(value) for name, value in rule.outputs.items()},
            requirements=self.claims(rule.requirements),
            properties=self.claims(rule.properties),
            timeline=timeline,
        )

    def claims(self, claims: tuple[Claim, ...]) -> tuple[Claim, ...]:
        """Return the rewritten claims."""
        return tuple(replace(claim, value=self.expr(claim.value)) for claim in claims)

    def expr(self, expr: Expr) -> Expr:
        """Return the rewritten expression. Asking again for the same one gives the same object."""
        rewritten = self._new_exprs.get(expr)
        if rewritten is None:
            new_args = tuple([self.expr(arg) for arg in expr.args])
            # Expressions are compared by identity, so an operation is copied only if an argument was replaced.
            with_new_args = expr if new_args == expr.args else copy_expr(expr, args=new_args)
            rewritten = self._change_expr(with_new_args)
            self._new_exprs[expr] = rewritten
        return rewritten

    def _timeline(self, timeline: Timeline) -> Timeline:
        """Return the timeline with its events, timers and properties rewritten."""
        events = {name: self._trigger(trigger) for name, trigger in timeline.events.items()}
        timers = tuple(replace(timer, trigger=self._trigger(timer.trigger)) for timer in timeline.timers)
        return replace(timeline, events=events, timers=timers, properties=self.claims(timeline.properties))

    def _trigger(self, trigger: Trigger) -> Trigger:
        """Return the trigger with its handlers and claims rewritten."""
        if trigger not in self._new_triggers:
            handlers = tuple(self._handler(handler) for handler in trigger.handlers)
            claims = self.claims(trigger.claims)
            self._new_triggers[trigger] = replace(trigger, handlers=handlers, claims=claims)
        return self._new_triggers[trigger]

    def _handler(self, handler: Handler) -> Handler:
        """Return the handler with its condition and steps rewritten."""
        condition = self.expr(handler.condition) if handler.condition else None
        body = self._change_body(handler.site, self._block(handler.body))
        return replace(handler, condition=condition, body=body)

    def _procedure(self, procedure: Procedure) -> Procedure:
        """Return the procedure with its steps rewritten."""
        if procedure not in self._new_procedures:
            body = self._change_body(procedure.site, self._block(procedure.body))
            self._new_procedures[procedure] = replace(procedure, body=body)
        return self._new_procedures[procedure]

    def _block(self, block: Block) -> Block:
        """Return a block in which each step is rewritten, and then replaced by whatever `_change_step` gives for it."""
        new_steps: list[Step] = []
        for step in block.steps:
            new_steps.extend(self._change_step(self._step(step)))
        return Block(new_steps)

    def _step(self, step: Step) -> Step:
        """Return the step with its expression and its inner blocks rewritten."""
        value = self.expr(step.value)
        match step:
            case Branch():
                return Branch(value, self._block(step.then), self._block(step.otherwise))
            case Loop():
                return Loop(step.item, value, self._block(step.body))
            case Perform():
                return Perform(self._procedure(step.procedure), value)
        if value is step.value:
            return step
        return replace(step, value=value)


def copy_expr(
    expr: Expr, op: Op | None = None, args: tuple[Expr, ...] | None = None, detail: Detail | None = None
) -> Expr:
    """Copy an operation, replacing whichever of its op, arguments and detail are given."""
    if op is None:
        op = expr.op
    if args is None:
        args = expr.args
    if detail is None:
        detail = expr.detail
    return Expr(op, expr.type, args, detail).at(expr.location)
