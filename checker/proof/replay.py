"""Replays a case from the solver through the engine. Nothing is shown on the solver's word alone."""

from ..engine.decisions import decide, read_inputs
from ..engine.events import check_events
from ..engine.interpreter.expressions import Interpreter
from ..engine.readings import reading_values
from ..engine.results import Undecided
from ..engine.timelines import Machine, play, timeline_of, try_compile_steps
from ..language.ir.rule import Claim, TypedRule
from ..language.values.display import Value
from ..support import limits
from ..support.diagnostics import RuleproofError
from .results import CaseResult, Refused, Witness


def own_part(rule: TypedRule, witness: Witness) -> Witness:
    """The case without the inputs and fields that only another rule takes."""
    if witness.events is None:
        return Witness({name: value for name, value in (witness.inputs or {}).items() if name in rule.inputs})

    def own(event: dict[str, Value]) -> dict[str, Value]:
        trigger = timeline_of(rule).events.get(event["event"])
        return {
            k: v for k, v in event.items() if k in ("at", "event", *(trigger.record.names if trigger else ()))
        }

    return Witness(events=tuple(map(own, witness.events)))


def replay(rule: TypedRule, readings: dict[str, str], witness: Witness) -> CaseResult:
    """Returns what the engine makes of a case."""
    case = own_part(rule, witness)
    try:
        if case.events is None:
            return decide(rule, read_inputs(rule, case.inputs), readings)
        machine = Machine(rule, readings)
        machine.max_explained_steps = limits.EXPLAINED_STEPS
        return play(machine, check_events(timeline_of(rule), case.events))
    except RuleproofError as problem:
        if problem.diagnostics[0].kind != "requirement":
            raise
        return Refused(problem.diagnostics[0].message)


def holds_after(rule: TypedRule, readings: dict[str, str], witness: Witness, claim: Claim) -> bool:
    """Whether the engine takes every event of a run, and leaves a state that the claim holds of."""
    machine = Machine(rule, readings, try_compile_steps(rule, readings))
    try:
        for event in check_events(timeline_of(rule), witness.events or ()):
            machine.feed(event)
        state = dict(zip(machine.variables, machine.state, strict=True))
        return bool(Interpreter(state | reading_values(rule, readings)).evaluate(claim.value))
    except (Undecided, RuleproofError):
        return False
