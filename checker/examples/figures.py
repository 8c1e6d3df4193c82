"""The values that an event's `expect` is compared with: those worked out for that event's own inputs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from ..engine.events import Event
from ..engine.interpreter.steps import StepInterpreter
from ..engine.interpreter.trace import DefinitionTrace, Effect
from ..engine.timelines import Machine, timeline_of
from ..language.ir.expressions import Expr, walk
from ..language.ir.rule import TypedRule
from ..language.ir.types import Choice, Raw
from ..language.values.display import Value, to_user_value

Figures = dict[str, tuple[Value, str]]  # by name, each value with its clause


def _inputs_given(rule: TypedRule, event: Event) -> dict[Expr, Raw]:
    trigger = timeline_of(rule).events.get(event.name)
    fields = zip(trigger.variables if trigger else (), event.values, strict=True)
    return {each: value for each, value in fields if each.variable.role == "input"}


def _other_choices(given: dict[Expr, Raw]) -> set[str]:
    options = (option for each in given if isinstance(each.type, Choice) for option in each.type.options)
    return {option for option in options if option not in given.values()}


def state_after(machine: Machine, event: Event, cite: str) -> Figures:
    """The state once an event is taken. What is kept for each choice counts if the event tells which, or all agree."""
    others, copies = _other_choices(_inputs_given(machine.rule, event)), defaultdict[str, list[Value]](list)
    for each, raw in zip(machine.variables, machine.state, strict=True):
        if (
            each.variable.role == "state"
            and each.variable.key not in others
            and each not in machine.timeline.histories
        ):
            copies[each.variable.name].append(to_user_value(each.type, raw))
    return {
        name: (values[0], cite) for name, values in copies.items() if values.count(values[0]) == len(values)
    }


def figures_at(rule: TypedRule, event: Event, steps: Iterable[StepInterpreter]) -> Figures:
    """The last value that each name took in these steps.

    A value for other inputs than the event gives, such as the other side's, does not count. One that another
    rule worked out, or that rests on an input being replaced, counts only if the name took no other.
    """
    given = _inputs_given(rule, event)
    other_choices = _other_choices(given)

    @cache
    def reads_other(working: DefinitionTrace) -> bool:
        return any(
            reads_other(value) if isinstance(value, DefinitionTrace) else given.get(used, value) != value
            for used, value in working.uses.items()
        )

    own: Figures = {}
    borrowed: Figures = {}
    for entry in (entry for step in steps for entry in (*step.set_aside, *step.log)):
        if isinstance(entry, Effect) and entry.kind == "set" and entry.key not in other_choices:
            own[entry.name] = to_user_value(entry.type, entry.value), entry.cause.label
        elif isinstance(entry, DefinitionTrace) and entry.expr and not reads_other(entry):
            site = entry.expr.site
            replaced = dict(_replaced_inputs(rule, entry)) if site.clause.rule == rule.id else {}
            if all(given.get(each, value) == value for each, value in replaced.items()):
                is_own = site.clause.rule == rule.id and replaced.keys() <= given.keys()
                figure = to_user_value(entry.expr.type, entry.value), site.clause.label
                (own if is_own else borrowed)[site.name] = figure
    return borrowed | own


def _replaced_inputs(rule: TypedRule, working: DefinitionTrace) -> Iterator[tuple[Expr, Raw]]:
    """The inputs that this working depends on and that a call gave another value, outermost call first."""
    callers: list[DefinitionTrace] = []
    caller: DefinitionTrace | None = working
    while caller:
        callers.insert(0, caller)
        caller = caller.caller
    for each in callers:
        if each.expr and working.expr:
            for name, argument, value in zip(
                each.expr.parameters, each.expr.args, each.arguments, strict=False
            ):
                if name in rule.inputs and argument in walk(working.expr.args[-1:]):
                    yield rule.inputs[name], value
