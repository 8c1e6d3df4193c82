"""Finds the computed values that an event's `expect` is compared with.

While a timeline handles one event, a name can take several values. For example, a buy order may make the rule
work out `collar` for the buy side, and then again for the sell side. The value that counts is the last one that
was worked out for the event's own inputs, which here is the buy side. That is the *computed figure*, which is compared
with the figure that the example expects.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..engine.events import Event
from ..engine.interpreter.expressions import Interpreter
from ..engine.interpreter.trace import DefinitionTrace, Effect, TraceLog
from ..engine.timelines import Machine, timeline_of
from ..language.ir.expressions import Expr, walk
from ..language.ir.rule import TypedRule
from ..language.ir.types import Choice, Raw
from ..language.values.display import Value, to_user_value


class ComputedFigure(NamedTuple):
    """A value that the rule worked out, with the citation of the clause that gave it."""

    value: Value
    cite: str


class _EventInputs:
    """The values that one event gives for the rule's inputs, as when an order gives `side: buy`."""

    def __init__(self, rule: TypedRule, event: Event) -> None:
        trigger = timeline_of(rule).events.get(event.name)
        field_variables = trigger.variables if trigger else ()  # The built-in `wait` event has no trigger.
        self.values: dict[Expr, Raw] = {}
        for variable, value in zip(field_variables, event.values, strict=True):
            if variable.variable.role == "input":
                self.values[variable] = value

        # These are the options that the event did not pick, such as "sell" for a buy order.
        self.unpicked_options: set[str] = set()
        for variable in self.values:
            if isinstance(variable.type, Choice):
                for option in variable.type.options:
                    if option not in self.values.values():
                        self.unpicked_options.add(option)

        # This caches `is_contradicted_by`. Many definitions can use the same one, so the same trace comes up often.
        self._is_contradicted_by_trace: dict[DefinitionTrace, bool] = {}

    def differs_from(self, variable: Expr, value: Raw) -> bool:
        """Return whether the event gives this input a different value. If it does not give the input, return False."""
        return variable in self.values and self.values[variable] != value

    def is_contradicted_by(self, trace: DefinitionTrace) -> bool:
        """Return whether a definition was worked out from an input value that differs from the event's.

        For example, the definition read `side` as sell, but the event gives `side: buy`. The definitions that it used
        are searched too.
        """
        if trace in self._is_contradicted_by_trace:
            return self._is_contradicted_by_trace[trace]

        is_contradicted = False
        # `uses` maps each variable that was read to its value, and each definition that was used to its own trace.
        for used_expr, value_or_trace in trace.uses.items():
            if isinstance(value_or_trace, DefinitionTrace):
                is_contradicted = self.is_contradicted_by(value_or_trace)
            else:
                is_contradicted = self.differs_from(used_expr, value_or_trace)
            if is_contradicted:
                break
        self._is_contradicted_by_trace[trace] = is_contradicted
        return is_contradicted


def state_after_event(machine: Machine, event: Event, cite: str) -> dict[str, ComputedFigure]:
    """Return the timeline's state, by name, just after it has handled an event. Each value gets the citation `cite`.

    State that is kept `per side` has a copy for each side. If the event gives a side, only that copy counts.
    Otherwise the name is included only if all of its copies have the same value.
    """
    unpicked_options = _EventInputs(machine.rule, event).unpicked_options
    copies_by_name: defaultdict[str, list[Value]] = defaultdict(list)
    for expr, raw_value in zip(machine.variables, machine.state, strict=True):
        # The machine also holds the clock, the timers, and hidden lists of recent events for moving windows.
        is_declared_state = expr.variable.role == "state" and expr not in machine.timeline.histories
        # The `key` says which copy this is, such as "buy".
        if is_declared_state and expr.variable.key not in unpicked_options:
            copies_by_name[expr.variable.name].append(to_user_value(expr.type, raw_value))

    state = {}
    for name, copies in copies_by_name.items():
        if all(copy == copies[0] for copy in copies):
            state[name] = ComputedFigure(copies[0], cite)
    return state


def figures_computed_for_event(
    rule: TypedRule, event: Event, interpreters: Iterable[Interpreter]
) -> dict[str, ComputedFigure]:
    """Return the last value that each name took while an event, and the timers due before it, were handled.

    `interpreters` hold the traces of that work. A name takes a value when a handler sets it, or when its definition
    is evaluated. A value that conflicts with the event's inputs, such as one for the sell side of a buy order, is
    ignored.

    Two kinds of value are used only as a fallback, if the name took no other value:

    - a value that is defined in another rule, which this rule uses;
    - a value from a call such as `collar(side = sell)`, if the event itself gives no `side`.
    """
    event_inputs = _EventInputs(rule, event)
    figures = {}
    fallbacks = {}
    for entry in trace_entries(interpreters):
        if isinstance(entry, Effect):
            # For state that is kept `per side`, the `key` says which side's copy was set.
            if entry.kind == "set" and entry.key not in event_inputs.unpicked_options:
                figures[entry.name] = ComputedFigure(
                    to_user_value(entry.type, entry.value), entry.clause.label
                )
            continue
        if not isinstance(entry, DefinitionTrace) or entry.expr is None:
            continue
        if event_inputs.is_contradicted_by(entry):
            continue

        site = entry.expr.site
        is_from_this_rule = site.clause.rule == rule.id
        supplied_inputs = _inputs_supplied_by_calls(rule, entry) if is_from_this_rule else {}
        if any(event_inputs.differs_from(variable, value) for variable, value in supplied_inputs.items()):
            continue

        figure = ComputedFigure(to_user_value(entry.expr.type, entry.value), site.clause.label)
        if is_from_this_rule and all(variable in event_inputs.values for variable in supplied_inputs):
            figures[site.name] = figure
        else:
            fallbacks[site.name] = figure
    return fallbacks | figures


def trace_entries(interpreters: Iterable[Interpreter]) -> TraceLog:
    """Return all that the interpreters traced, in order, including the parts that an explanation leaves out."""
    entries: TraceLog = []
    for interpreter in interpreters:
        entries.extend(interpreter.set_aside)
        entries.extend(interpreter.log)
    return entries


def _inputs_supplied_by_calls(rule: TypedRule, trace: DefinitionTrace) -> dict[Expr, Raw]:
    """Return the inputs that a definition reads from a call's arguments instead of from the event, with their values.

    For example, `collar(side = sell)` supplies `side` to `collar`, and to every definition that `collar` uses. If
    several nested calls supply the same input, the innermost one wins.
    """
    assert trace.expr is not None
    body = trace.expr.body
    supplied_inputs = {}
    # The outermost call comes first, so an inner call overwrites what an outer one supplied.
    for call in _calls_leading_to(trace):
        if call.expr is None:  # The outermost trace belongs to no definition.
            continue
        argument_exprs = call.expr.arguments
        argument_values = call.arguments
        for name, argument, value in zip(call.expr.parameters, argument_exprs, argument_values, strict=True):
            # The type checker copies an argument's expression into each place that reads it. So the definition
            # reads this argument if the expression appears in its body.
            if name in rule.inputs and argument in walk([body]):
                supplied_inputs[rule.inputs[name]] = value
    return supplied_inputs


def _calls_leading_to(trace: DefinitionTrace) -> list[DefinitionTrace]:
    """Return the traces of a definition's callers, from the outermost inward, and then its own trace."""
    calls = []
    call: DefinitionTrace | None = trace
    while call is not None:
        calls.append(call)
        call = call.caller
    calls.reverse()
    return calls
