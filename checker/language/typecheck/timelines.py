"""Type-checks a version's handlers, and builds its timeline."""

from ...support.diagnostics import error
from ...support.suggestions import quoted_list, suggest
from ..ir.expressions import TRUE, Expr, const, variable, walk
from ..ir.operations import Op
from ..ir.outcomes import claims_on_event
from ..ir.rule import Claim, Timeline, Timer, Trigger, expressions_in
from ..ir.sites import Site
from ..ir.steps import Handler
from ..ir.types import NO_DEFAULT, Field, Record, Type
from ..syntax.tree import Span, span_of
from ..yaml.nodes import Entry
from ..yaml.rule_text import Clause
from ..yaml.schema import as_mapping
from .checker import TypeChecker
from .declarations import AlreadyReported
from .scope import InputBindings, Scope


def check_timeline(
    checker: TypeChecker, inputs: InputBindings, claims: list[Claim], properties: list[Claim]
) -> Timeline:
    """Builds the timeline. `claims` are over inputs, and `properties` over the state."""
    names = checker.names
    records = dict(names.events)
    for name, timer in names.timers.items():
        records[name] = Record(name, (Field(timer.per, names.inputs[timer.per].type),) if timer.per else ())
    variables = {}
    for name, record in records.items():
        with names.collecting_errors():
            variables[name] = tuple(_variable(checker, inputs, record, field) for field in record.fields)
    handlers: dict[str, list[Handler | None]] = {name: [] for name in records}
    supplied = {}
    for name in inputs.supplied:
        with names.collecting_errors():
            supplied[names.inputs[name]] = checker.references.input(name, inputs)
    defaults = {
        names.inputs[field.name]: const(field.default, field.type)
        for field in names.declarer.inputs.values()
        if field and field.default is not NO_DEFAULT
    }
    for clause, citation in names.citations.items():
        for entry in clause.handlers.values():
            with names.collecting_errors(citation.label):
                _add_handler(checker, inputs, clause, entry, variables, handlers)
    for written in names.procedures.values():
        if written not in checker.references.reached:
            with names.collecting_errors(written.site.clause.label):
                checker.steps.procedure(written, inputs, (None,) * len(written.parameters))
    triggers = {}
    for name, bound in variables.items():
        if not handlers[name] and not names.problems:
            key = (
                names.keys[name] if name in names.timers else names.text.sections["timeline.events"][name].key
            )
            help = f"add `on:` with `{name}:` to a clause"
            names.problems.add(error("missing", f"no clause says what happens on `{name}`", key.place, help))
        given = [each for each in bound if each.variable.role == "input" and name in names.events]
        own = claims_on_event(claims, given, supplied, defaults)
        triggers[name] = Trigger(records[name], bound, own, tuple(each for each in handlers[name] if each))
    kept = (*names.state.values(), *names.timers.values())
    return Timeline(
        clock=checker.times.clock,
        state={copy: state.initial for state in kept for copy in state.copies.values()},
        events={name: triggers[name] for name in names.events if name in triggers},
        timers=tuple(
            Timer(copy, triggers[name], (key,) if key else ())
            for name, timer in names.timers.items()
            for key, copy in timer.copies.items()
        ),
        actions=names.actions,
        properties=tuple(properties),
        chart={},
        zone=names.zone,
        figures=_figures(checker, list(triggers.values())),
    )


def _variable(checker: TypeChecker, inputs: InputBindings, record: Record, field: Field) -> Expr:
    """A field that has an input's name gives that input its value."""
    names = checker.names
    if field.name not in names.keys:
        return variable(field.name, "local", field.type)
    own = names.inputs.get(field.name)
    if own and own.type == field.type and field.name not in inputs.supplied:
        return own
    if record.name in names.timers:
        raise error("out-of-reach", f"`{field.name}` comes from the state", inputs.supplied[field.name].place)
    key = as_mapping(names.text.sections["timeline.events"][record.name].value, "").entries[field.name].key
    help = "declare it `as input`" if own and field.name not in inputs.supplied else "rename it"
    raise error(
        "duplicate", f"`{field.name}` already means something", key.place, help, names.keys[field.name].place
    )


def _add_handler(
    checker: TypeChecker,
    inputs: InputBindings,
    clause: Clause,
    entry: Entry,
    variables: dict[str, tuple[Expr, ...]],
    handlers: dict[str, list[Handler | None]],
) -> None:
    names, key = checker.names, entry.key
    event, test, fallback = names.parse(key, "trigger").parts
    if event.text not in variables:
        if any(event.text in names.text.sections[f"timeline.{part}"] for part in ("events", "timers")):
            raise AlreadyReported
        message = f"`{event.text}` is not an event or a timer"
        raise error("unknown-name", message, span_of(key, event).place, suggest(event.text, variables))
    siblings, bound = handlers[event.text], variables[event.text]
    twin = next((each for each in siblings if each and each.condition is None), None)
    if fallback and (test or twin):
        other = twin.span.place if twin else None
        raise error("duplicate", "an event has one `otherwise`, with no condition", key.place, other=other)
    siblings.append(None)
    citation = names.citations[clause]
    fields: dict[str, Expr | None] = {
        each.variable.name: each for each in bound if each.variable.role == "local"
    }
    scope = Scope(inputs, Site(event.text, citation), key, fields)
    condition: Expr | None = None if fallback else TRUE
    with names.collecting_errors(citation.label):
        condition = checker.expressions.condition(test, scope) if test else condition
    body = checker.steps.body(entry.value, scope, names.assumed(clause.assuming, citation.label))
    needed = (body.free | (condition or TRUE).free) - set(bound)
    if loose := sorted(each.variable.name for each in needed if each.variable.role == "input"):
        help = "make it a field of the event, work it out under the timeline's `inputs`, or use `for each`"
        raise error("out-of-reach", f"{quoted_list(loose)} has no value on `{event.text}`", key.place, help)
    siblings[-1] = Handler(scope.site, Span.whole(key), condition, body)


def _figures(checker: TypeChecker, triggers: list[Trigger]) -> dict[str, Type]:
    found = [expr for expr in walk(expressions_in(triggers)) if expr.op is Op.NAMED]
    found.sort(key=lambda expr: expr.site.clause.rule == checker.names.text.id)  # the rule's own names win
    named = {expr.site.name: expr.type for expr in found}
    return named | {name: state.type for name, state in checker.names.state.items()}
