"""What a rule does on every case and on every short run, by the engine alone."""

import datetime
from collections import deque
from itertools import product

import ruleproof
from ruleproof.engine.events import check_events
from ruleproof.engine.readings import choose_readings
from ruleproof.engine.timelines import Machine, try_compile_steps
from ruleproof.language.values.display import Timestamp
from ruleproof.rulebook.versions import typed_rule

from .inputs import every_case

SECOND = 10**9
_MOST_STATES = 120
# A run that has dates starts just before the midnight after a Friday.
_START = datetime.date(2020, 1, 18).toordinal() * 86_400 - 2


def attempt(function, *arguments, **options):
    """Its result, or in a word why it has none."""
    try:
        return function(*arguments, **options)
    except ruleproof.Undecided:
        return "undecided"
    except ruleproof.RuleproofError as problem:
        return "refused" if problem.diagnostics[0].kind == "requirement" else "bad input"


def outcome(version, case, readings):
    """The outputs, or `undecided`, `refused` or `bad input`. Like `diff`, it gives a rule only its own inputs."""
    case = {name: value for name, value in case.items() if name in typed_rule(version).inputs}
    decision = attempt(ruleproof.evaluate, version, case, readings=readings)
    return decision if isinstance(decision, str) else "undecided" if decision.undecided else decision.outputs


def every_reading(*versions):
    """No reading given, and then each answer to each question that all of the versions ask."""
    known = [typed_rule(version).readings for version in versions]
    shared = {
        name: [each for each in reading.alternatives if all(each in own[name].alternatives for own in known)]
        for name, reading in known[0].items()
        if all(name in own for own in known)
    }
    return [{}, *(dict(zip(shared, each, strict=True)) for each in product(*shared.values()) if each)]


def every_event(events):
    return [{"event": name, **case} for name, fields in events.items() for case in every_case(fields)]


class Player:
    """Takes one rule's timeline a step from any state."""

    def __init__(self, version, readings):
        rule = typed_rule(version)
        chosen = choose_readings(rule, readings)
        self._machine = Machine(rule, chosen, try_compile_steps(rule, chosen))
        self.start = tuple(self._machine.state)
        self.halt = None

    def step(self, state, event):
        """The next state, or a word for why there is none; and the actions."""
        machine = self._machine
        if trigger := machine.timeline.events.get(event["event"]):
            event = {k: v for k, v in event.items() if k in ("at", "event", *trigger.record.names)}
        machine.state, machine.actions, machine.steps = list(state), [], []
        start = _START if machine.timeline.spans_days else 0
        event = event | {"at": Timestamp(start + event["at"])} if start else event

        def feed():
            try:
                machine.feed(*check_events(machine.timeline, [event]))
            except ruleproof.Undecided as halt:
                self.halt = halt
                raise
            return tuple(machine.state)

        after = attempt(feed)
        actions = [(each.at - start, each.action, each.fields) for each in machine.user_actions()]
        return after, actions if after not in ("refused", "bad input") else []


def explore(players, events, longest):
    """Plays every run, shortest first, to all of the players. Gives each run with their results for its last event.

    Time moves a second at a time. A run is not continued if it stops, or ends in a state that a shorter one did.
    """
    letters = [*every_event(events), {"event": "wait"}]
    start = tuple(each.start for each in players)
    pending, seen = deque([((), 0, start)]), {start}
    for _ in range(_MOST_STATES):
        if not pending:
            return
        run, now, states = pending.popleft()
        for letter in letters:
            at = now + (letter["event"] == "wait")
            longer = (*run, {"at": at, **letter})
            results = [player.step(state, longer[-1]) for player, state in zip(players, states, strict=True)]
            yield longer, results
            after = tuple(state for state, _ in results)
            if len(longer) < longest and after not in seen and all(isinstance(each, tuple) for each in after):
                seen.add(after)
                pending.append((longer, at, after))
