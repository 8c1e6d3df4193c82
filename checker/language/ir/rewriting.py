"""Copies a typed rule with some operations, handlers or procedures changed. The rest stays shared."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from .expressions import Detail, Expr
from .operations import Op
from .rule import Claim, Trigger, TypedRule
from .sites import Site
from .steps import Block, Branch, Loop, Perform, Procedure, Step


class Rewriter:
    """Rewrites expressions, claims or a whole rule.

    `change` sees each operation after its arguments; `body` sees each handler's and procedure's steps.
    `steps` gives the steps that stand in the place of each one.
    """

    def __init__(
        self,
        change: Callable[[Expr], Expr] = lambda expr: expr,
        body: Callable[[Site, Block], Block] = lambda _, block: block,
        steps: Callable[[Step], Iterable[Step]] = lambda step: (step,),
    ) -> None:
        self._change, self._body, self._steps = change, body, steps
        self._exprs: dict[Expr, Expr] = {}
        self._procedures: dict[Procedure, Procedure] = {}
        self._triggers: dict[Trigger, Trigger] = {}

    def expr(self, expr: Expr) -> Expr:
        """Returns the rewritten expression. Asked again, it gives the same object."""
        if (new := self._exprs.get(expr)) is None:
            args = tuple([self.expr(arg) for arg in expr.args])
            new = self._exprs[expr] = self._change(expr if args == expr.args else copy_expr(expr, args=args))
        return new

    def _step(self, step: Step) -> Step:
        value = self.expr(step.value)
        match step:
            case Branch(_, then, otherwise):
                return Branch(value, self._block(then), self._block(otherwise))
            case Loop(item, _, body):
                return Loop(item, value, self._block(body))
            case Perform(old):
                if old not in self._procedures:
                    self._procedures[old] = replace(old, body=self._body(old.site, self._block(old.body)))
                return Perform(self._procedures[old], value)
        return step if value is step.value else replace(step, value=value)

    def _block(self, block: Block) -> Block:
        return Block(new for step in block.steps for new in self._steps(self._step(step)))

    def claims(self, claims: tuple[Claim, ...]) -> tuple[Claim, ...]:
        """Returns the rewritten claims."""
        return tuple(replace(claim, value=self.expr(claim.value)) for claim in claims)

    def _trigger(self, trigger: Trigger) -> Trigger:
        if trigger not in self._triggers:
            handlers = tuple(
                replace(
                    h,
                    condition=h.condition and self.expr(h.condition),
                    body=self._body(h.site, self._block(h.body)),
                )
                for h in trigger.handlers
            )
            self._triggers[trigger] = replace(trigger, handlers=handlers, claims=self.claims(trigger.claims))
        return self._triggers[trigger]

    def rule(self, rule: TypedRule) -> TypedRule:
        """Returns the rewritten rule."""
        timeline = rule.timeline and replace(
            rule.timeline,
            events={name: self._trigger(each) for name, each in rule.timeline.events.items()},
            timers=tuple(replace(each, trigger=self._trigger(each.trigger)) for each in rule.timeline.timers),
            properties=self.claims(rule.timeline.properties),
        )
        return replace(
            rule,
            definitions={name: self.expr(each) for name, each in rule.definitions.items()},
            outputs={name: self.expr(each) for name, each in rule.outputs.items()},
            requirements=self.claims(rule.requirements),
            properties=self.claims(rule.properties),
            timeline=timeline,
        )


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
