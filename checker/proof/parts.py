"""The named parts of a rule, and what each is matched by in another rule."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from ..language.ir.expressions import Expr, walk
from ..language.ir.operations import Op
from ..language.ir.rule import TypedRule, blocks_in, expressions_of, triggers_of
from ..language.ir.sites import Citation
from ..language.ir.steps import Block, Handler, Perform, Procedure, blocks_of
from ..rulebook.citations import key_without_rule

RulePart = Expr | Handler | Procedure  # an expansion of a definition, a handler, or a procedure
PartKey = tuple[str, str]


def rule_parts(rule: TypedRule) -> Iterator[RulePart]:
    """Yields each expanded definition, handler and procedure of a rule."""
    yield from (expr for expr in walk(expressions_of(rule)) if expr.op is Op.NAMED)
    yield from (handler for trigger in triggers_of(rule) for handler in trigger.handlers)
    steps = [step for block in blocks_in(triggers_of(rule)) for step in block.steps]
    yield from dict.fromkeys(step.procedure for step in steps if isinstance(step, Perform))


def operations_in(part: RulePart) -> Iterator[Expr]:
    """The operations that are written in a part itself, and not in what it calls."""
    pending: list[Expr | Block] = [part.args[-1]] if isinstance(part, Expr) else [part.body]
    pending += [part.condition] if isinstance(part, Handler) and part.condition else []
    seen = set()
    while pending:
        if (each := pending.pop()) in seen:
            continue
        seen.add(each)
        if isinstance(each, Block):
            pending += [step.value for step in each.steps]
            pending += [b for step in each.steps if not isinstance(step, Perform) for b in blocks_of(step)]
        else:
            yield each
            pending += each.args[:-1] if each.op is Op.NAMED else each.args


@dataclass(frozen=True)
class Side:
    """One of two rules that are compared, with its citation and the readings that are fixed for it.

    `inherited` has what each clause is matched by, if the two rules come from one.
    """

    rule: TypedRule
    cite: str
    readings: dict[str, str]
    inherited: dict[str, str] = field(default_factory=dict)

    def clause_key(self, clause: Citation) -> str:
        """Returns what a clause is matched by: the same for 967NY(a)(4)(A) and 6.60(a)(4)(A)."""
        if clause.rule == self.rule.id and clause.label in self.inherited:
            return self.inherited[clause.label]
        return key_without_rule(clause.label, self.cite)

    def key(self, part: RulePart) -> PartKey:
        """Returns what a part is matched by in the other rule."""
        if isinstance(part, Handler):
            # A handler has no name. It goes by its clause, and its place among that clause's for the event.
            return "handler", f"{self.clause_key(part.site.clause)}, {self._places[part]}: {part.site.name}"
        return "definition" if isinstance(part, Expr) else "procedure", part.site.name

    @cached_property
    def _places(self) -> dict[Handler, int]:
        found: dict[Handler, int] = {}
        for trigger in triggers_of(self.rule):
            handlers = sorted(trigger.handlers, key=lambda each: each.condition is None)
            found |= {
                h: sum(other.site == h.site for other in handlers[:at]) for at, h in enumerate(handlers)
            }
        return found
