"""A canonical form of a rule's logic, so that two rules, or two of their parts, can be told the same at sight.

Equal forms mean equal behaviour. The form leaves out only wording and the names of bound variables, and
goes by name for fields. A step or attribute that is not known here makes the form unlike any other.
"""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, assert_never

from ..language.ir.expressions import Expr
from ..language.ir.operations import Op
from ..language.ir.outcomes import can_halt
from ..language.ir.rule import Claim, Timeline, Timer, Trigger, TypedRule
from ..language.ir.steps import Assign, Block, Branch, Emit, Evaluate, Handler, Loop, Perform, Procedure, Step
from ..language.ir.types import Choice, Field, ListOf, Numeric, Raw, Record, Type, option_key, without_none
from .interface import accepted_values
from .parts import PartKey, RulePart, rule_parts

FormNumbers = dict[Hashable, int]
# A bound variable's label: how many binders it is under, and its name if it is a field of an event.
_Labels = Mapping[Expr, tuple[int, str]]

# The attributes that change no outcome, or that the others imply.
_WORDING: dict[type, tuple[str, ...]] = {
    TypedRule: (
        *("id", "effective", "clauses", "inputs", "readings", "definitions", "assumptions"),
        *("acknowledged", "declared", "choices", "looks_back_days", "audit"),
    ),
    Timeline: ("clock", "chart", "figures", "histories", "history_spans", "needs_dates", "zone"),
    Trigger: ("variables",),
    Handler: ("site", "span"),
    Procedure: ("site", "parameters"),
    Claim: ("site", "says"),
}


class Canonical:
    """Gives equal logic an equal number from one `numbers`. A part that `opaque` picks stands by its name.

    `readings` are those that are fixed.
    """

    def __init__(
        self,
        numbers: FormNumbers,
        rule: TypedRule,
        readings: Mapping[str, str],
        opaque: Callable[[RulePart], bool] = lambda _: False,
    ) -> None:
        self._numbers, self._rule, self._opaque = numbers, rule, opaque
        self._readings = {
            variable: (readings[name].lower(),)
            if name in readings
            else (name, rule.readings[name].default.lower(), accepted_values(variable.type))
            for name, variable in rule.reading_variables.items()
        }
        self._known: dict[Hashable, int] = {}
        self._given: Mapping[Expr, int] = {}
        self._fields = {
            trigger_field: (0, trigger_field.variable.name)
            for trigger in (rule.timeline.events.values() if rule.timeline else ())
            for trigger_field in trigger.variables
            if trigger_field.variable.role == "local"
        }

    def _number(self, *form: Hashable) -> int:
        return self._numbers.setdefault(form, len(self._numbers))

    def _form(self, whole: Any, **forms: Hashable) -> int:
        """Of a dataclass, from the form of each attribute that matters."""
        known = (*forms, *_WORDING.get(type(whole), ()))
        unknown = [object() for each in dataclasses.fields(whole) if each.name not in known]
        return self._number(type(whole).__name__, *forms.values(), *unknown)

    def whole(self) -> int:
        """Returns the number of the whole rule."""
        rule = self._rule
        return self._form(
            rule,
            fields=_fields(rule.fields),
            reading_variables=None,  # each stands where it is read
            outputs=frozenset((name, self.expression(expr)) for name, expr in rule.outputs.items()),
            requirements=self._claims(rule.requirements),
            properties=frozenset(self._claims(rule.properties)),
            timeline=self.timeline(),
        )

    def timeline(self) -> int | None:
        """Returns the number of the timeline, or None if there is none.

        With nothing opaque, equal for two timelines only if they do the same on every run.
        """
        if (timeline := self._rule.timeline) is None:
            return None
        state = [(v.variable, _held(v.type), _constant(v.type, raw)) for v, raw in timeline.state.items()]
        return self._form(
            timeline,
            state=frozenset(state),
            events=frozenset((name, self._trigger(each)) for name, each in timeline.events.items()),
            timers=tuple(map(self._timer, timeline.timers)),
            actions=frozenset((name, _fields(each.fields)) for name, each in timeline.actions.items()),
            properties=frozenset(self._claims(timeline.properties)),
        )

    def _timer(self, timer: Timer) -> int:
        return self._form(
            timer, due=timer.due.variable, trigger=self._trigger(timer.trigger), values=timer.values
        )

    def _trigger(self, trigger: Trigger) -> int:
        return self._form(
            trigger,
            record=_fields(trigger.record.fields),
            claims=self._claims(trigger.claims),
            handlers=tuple(sorted(map(self.part, trigger.handlers))),
        )

    def _claims(self, claims: Iterable[Claim]) -> tuple[int, ...]:
        """In order: of two requirements, one may be undecided where the other refuses."""
        return tuple(
            self._form(each, kind=each.kind, value=self.expression(each.value))
            for each in claims
            if each.kind != "sometimes"
        )

    def part(self, part: RulePart) -> int:
        """Returns the number of a definition, handler or procedure."""
        if isinstance(part, Handler):
            condition = part.condition and self.expression(part.condition, self._fields)
            return self._form(part, condition=condition, body=self.block(part.body, self._fields))
        if isinstance(part, Procedure):
            scope = {each: (position, "") for position, each in enumerate(part.parameters, 1)}
            return self._form(part, body=self.block(part.body, scope))
        if not part.parameters:
            return self.expression(part.args[-1])
        # A definition by itself: its parameters stand for whatever it is given.
        outer = self._known, self._given
        self._known = {}
        self._given = {
            arg: self._number("parameter", name)
            for arg, name in zip(part.args, part.parameters, strict=False)
        }
        number = self.expression(part.args[-1])
        self._known, self._given = outer
        return number

    def by_key(self, key: Callable[[RulePart], PartKey]) -> dict[PartKey, set[int]]:
        """Returns the numbers of the rule's parts, grouped by the key that each is matched by."""
        found = defaultdict(set)
        for part in rule_parts(self._rule):
            found[key(part)].add(self.part(part))
        return found

    def expression(self, expr: Expr, scope: _Labels | None = None) -> int:
        """Returns the number of an expression."""
        if expr in self._given:
            return self._given[expr]
        scope = _visible(scope, expr.free)
        if (key := (expr, frozenset(scope.items())) if scope else expr) not in self._known:
            self._known[key] = self._expression(expr, scope)
        return self._known[key]

    def _expression(self, expr: Expr, scope: _Labels) -> int:
        """Work out an expression's number from its operation, its arguments, and whatever else affects its value."""
        op = expr.op
        value_type = without_none(expr.type)
        if op is Op.CONST:
            return self._number(op, _constant(expr.type, expr.constant))
        if op is Op.VAR:
            identity = scope.get(expr) or self._readings.get(expr) or expr.variable
            return self._number(op, identity, _held(value_type))
        if op is Op.EACH or op is Op.FILL or op is Op.UNFILLED:
            inner = _binding(scope, expr.item)
            last_scope = inner if op is Op.EACH else scope
            return self._number(op, *map(self.expression, expr.args, (scope, inner, last_scope)))

        places = value_type.places if isinstance(value_type, Numeric) else None
        if op is Op.NAMED and self._opaque(expr):
            arguments = [self.expression(arg, scope) for arg in expr.args[:-1]]
            replaced = tuple(name for name in expr.parameters if name in self._rule.inputs)
            return self._number("call", expr.site.name, replaced, places, *arguments)

        args = [self.expression(arg, scope) for arg in expr.args]
        match op:
            case Op.NAMED:
                return args[0] if len(args) == 1 else self._number(op, places, *args)
            case Op.ASSUMED:
                return args[0]
            case Op.FIELD:
                return self._number(op, _field_name(expr), places, *args)
            case Op.RECORD:
                assert isinstance(value_type, Record)
                return self._number(op, *zip(value_type.names, args, strict=True))
            case Op.SORTED | Op.GROUPED:
                return self._number(op, _key_names(expr.args[0].type), *args)
            case Op.RANK:
                return self._number(op, expr.entries, *args)
            # The arguments of these say all that matters. The reason that UNDECIDED gives is only wording.
            case (
                Op.UNDECIDED | Op.NEED | Op.IS_NONE | Op.NOT | Op.AND | Op.OR | Op.IF | Op.TABLE
                | Op.ADD | Op.SUB | Op.MUL | Op.DIV | Op.QUOTIENT | Op.MIN | Op.MAX
                | Op.LT | Op.LE | Op.GT | Op.GE | Op.EQ
                | Op.SUM | Op.LEAST | Op.GREATEST | Op.FIRST | Op.LAST | Op.DISTINCT
                | Op.APPEND | Op.CONCAT | Op.HEAD | Op.TAIL | Op.NUMBERED
            ):  # fmt: skip
                return self._number(op, places, *args)
            case _:
                assert_never(op)

    def block(self, block: Block, scope: _Labels) -> int:
        """Returns the number of a block of steps."""
        scope = _visible(scope, block.free)
        if (key := (block, frozenset(scope.items()))) not in self._known:
            forms = []
            for step in block.steps:
                forms.append(self._step(step, scope))
                if isinstance(step, Assign) and step.target.variable.role == "local":
                    scope = _binding(scope, step.target)
            self._known[key] = self._number("block", *(form for form in forms if form is not None))
        return self._known[key]

    def _step(self, step: Step, scope: _Labels) -> int | None:
        """None for a step that does nothing."""
        value = self.expression(step.value, scope)
        match step:
            case Assign(target):
                return self._form(
                    step, value=value, target=target.variable.role == "local" or target.variable
                )
            case Emit(action):
                return self._form(step, value=value, action=action.name)
            case Branch(_, then, otherwise):
                blocks = self.block(then, scope), self.block(otherwise, scope)
                idle = blocks == (self._number("block"),) * 2 and not can_halt(step.value)
                return None if idle else self._form(step, value=value, then=blocks[0], otherwise=blocks[1])
            case Loop(item, _, body):
                local = item.variable.role == "local"
                inner = self.block(body, _binding(scope, item) if local else scope)
                return self._form(step, value=value, item=local or item.variable, body=inner)
            case Perform(procedure):
                arguments = tuple(self.expression(arg, scope) for arg in step.value.args)
                called = procedure.site.name if self._opaque(procedure) else self.part(procedure)
                return self._form(step, value=arguments, procedure=called)
            case Evaluate():
                return self._form(step, value=value) if can_halt(step.value) else None
        return self._number(object())


def _field_name(read: Expr) -> Hashable:
    """Return the name of the field that a FIELD operation reads. An unknown one is unlike any other."""
    record = read.args[0].type
    return record.names[read.position] if isinstance(record, Record) else object()


def _key_names(keyed_list: Type) -> Hashable:
    """Return the names of a sorted or grouped list's keys, whose order matters. Unknown ones are unlike any others."""
    if isinstance(keyed_list, ListOf) and isinstance(keyed_list.item, Record):
        return tuple(keyed_list.item.names)
    return object()


def _visible(scope: _Labels | None, free: frozenset[Expr]) -> _Labels:
    return {variable: label for variable, label in scope.items() if variable in free} if scope else {}


def _binding(scope: _Labels, variable: Expr) -> _Labels:
    """The new variable's label is above every label that can be read beside it."""
    return {**scope, variable: (1 + max((level for level, _ in scope.values()), default=0), "")}


def _fields(fields: Iterable[Field]) -> Hashable:
    return accepted_values(Record("", tuple(fields)))


def _held(of: Type) -> Hashable:
    """What a held value's meaning depends on."""
    match without_none(of):
        case Numeric(_, places):
            return places
        case Record(_, fields):
            return frozenset((f.name, _held(f.type)) for f in fields)
        case ListOf(item):
            return (_held(item),)
    return None


def _constant(of: Type, raw: Raw) -> Hashable:
    match without_none(of) if raw is not None else None:
        case Record(_, fields):
            return frozenset((f.name, _constant(f.type, part)) for f, part in zip(fields, raw, strict=True))
        case ListOf(item):
            return tuple(_constant(item, each) for each in raw)
        case Choice():
            return "choice", option_key(raw)
    return repr(raw), _held(of) if raw is not None else None
