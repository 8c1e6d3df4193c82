"""Runs one rule on unknown values: a decision, or one step of its timeline."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from typing_extensions import override

from ...language.ir.expressions import Expr
from ...language.ir.outcomes import Stage, enforced_claims, stages_of
from ...language.ir.rule import Claim, Timeline, Timer, Trigger, TypedRule
from ...language.ir.steps import Assign, Block, Branch, Emit, Loop, Perform
from ...language.ir.types import Record
from . import symbolic_values
from .evaluation import Evaluator
from .frames import Call, Frame
from .solver import Solver
from .symbolic_values import ABSENT, Symbolic, as_optional
from .terms import Formula

SymbolicState = dict[Expr, Symbolic]


class GuardedAction(NamedTuple):
    """An action that is taken if its guard holds."""

    guard: Formula
    action: Record
    fields: tuple[Symbolic, ...]


Actions = Sequence[GuardedAction]


@dataclass(frozen=True, eq=False)
class SymbolicOutcome:
    """The outcome of a case or a step, as formulas.

    `valid` is whether no requirement refuses the case. `values` are the outputs, or the next state.

    `earlier_actions` are those that stand even if it is undecided: of timers that fired before that one.
    """

    frame: Frame
    valid: Formula
    values: SymbolicState
    actions: Actions = ()
    earlier_actions: Actions = ()


class SymbolicExecutor(Evaluator):
    """Runs one rule's cases and steps on symbolic values."""

    def __init__(self, solver: Solver, rule: TypedRule, readings: Mapping[str, Formula]) -> None:
        super().__init__(solver)
        self.rule = rule
        self._readings: SymbolicState = {
            variable: readings[name] for name, variable in rule.reading_variables.items()
        }
        self._actions: list[GuardedAction] = []
        self._events: dict[tuple[object, ...], SymbolicOutcome] = {}

    @override
    def forget(self) -> None:
        super().forget()
        self._events.clear()

    def _begin(self, values: SymbolicState) -> None:
        self.values, self.frame, self._actions = values | self._readings, Frame(self.s), []

    def _run_stages(self, stages: Iterable[Stage], guard: Formula = True) -> tuple[Formula, SymbolicState]:
        """Whether no requirement refuses the case, and the outputs. See language/ir/outcomes.py."""
        s, outputs = self.s, {}
        valid: Formula = True
        for stage in stages:
            if not isinstance(stage, Claim):
                outputs[stage.value] = self.value(stage.value, guard)
                continue
            frame = self.evaluate_apart(stage.value)
            tested = s.both(guard, s.negate(frame.left_out))
            self.frame.add(Call(tested, frame))
            breach = s.both(tested, s.negate(frame.value or False))
            if stage.kind == "requires":
                valid = s.both(valid, s.either(s.negate(breach), self.frame.undecided_so_far()))
            else:
                self.mark("property", stage.site, stage, breach)
        return valid, outputs

    def decide(self, inputs: SymbolicState) -> SymbolicOutcome:
        """Takes a single case through its stages."""
        self._begin(inputs)
        valid, outputs = self._run_stages(stages_of(self.rule))
        return SymbolicOutcome(self.frame, valid, outputs)

    def satisfies(self, expr: Expr, values: SymbolicState) -> Formula:
        """Whether a condition is decided, and holds."""
        self._begin(values)
        return self.s.both(self.value(expr) or False, self.s.negate(self.frame.undecided))

    def event(
        self,
        timeline: Timeline,
        state: SymbolicState,
        at: Formula,
        trigger: Trigger,
        fields: Sequence[Symbolic],
    ) -> SymbolicOutcome:
        """Takes one event from a state. A search that starts again gets the same outcome at no cost."""
        if (key := (trigger, at, *fields, *state.values())) not in self._events:
            self._begin(state | {timeline.clock: at} | dict(zip(trigger.variables, fields, strict=True)))
            valid, _ = self._run_stages(trigger.claims)
            self._handle(timeline, trigger, True)
            after = {each: self.values[each] for each in state}
            self._events[key] = SymbolicOutcome(self.frame, valid, after, self._actions)
        return self._events[key]

    def tick(self, timeline: Timeline, state: SymbolicState, at: Formula) -> SymbolicOutcome:
        """Fires every timer that is due at that time."""
        self._begin(state | {timeline.clock: at})
        earlier: list[GuardedAction] = []
        for timer in timeline.timers:
            due = as_optional(self.values[timer.due])
            if unsettled := self._actions[len(earlier) :]:
                decided = self.s.negate(self.frame.undecided_so_far())
                earlier += [
                    GuardedAction(self.s.both(guard, decided), action, fields)
                    for guard, action, fields in unsettled
                ]

            def fire(guard: Formula, timer: Timer = timer) -> None:
                self.values[timer.due] = ABSENT
                self.values.update(
                    zip(timer.trigger.variables, map(self.s.option, timer.values), strict=True)
                )
                self._handle(timeline, timer.trigger, guard)

            if due.value is not None:
                self._cases(
                    [(self.s.both(self.s.negate(due.absent), self.s.equal(due.value, at)), fire)], True
                )
        return SymbolicOutcome(
            self.frame, True, {each: self.values[each] for each in state}, self._actions, earlier
        )

    def _handle(self, timeline: Timeline, trigger: Trigger, guard: Formula) -> None:
        s, tests = (
            self.s,
            {h: self.value(h.condition, guard) or False for h in trigger.handlers if h.condition},
        )
        earlier: Formula = False
        overlaps = []
        for test in tests.values():
            overlaps.append(s.both(earlier, test))
            earlier = s.either(earlier, test)
        site = trigger.handlers[0].site
        self.mark("conflict", site, trigger, s.both(guard, s.either(*overlaps)), list(tests.values()))
        if len(tests) == len(trigger.handlers):
            atoms = self.atoms([h.condition for h in tests if h.condition])
            self.mark("gap", site, trigger, s.both(guard, s.negate(earlier)), atoms)
        cases = []
        for handler in trigger.handlers:
            test = tests.get(handler, s.negate(earlier))
            self.mark("handler", handler.site, handler, s.both(guard, test))
            cases.append((test, partial(self._block, handler.body)))
        self._cases(cases, guard)
        self._run_stages(enforced_claims(timeline.properties), guard)

    def _cases(self, cases: Sequence[tuple[Formula, Callable[[Formula], None]]], guard: Formula) -> None:
        """Run each case that applies on the values as they are now, and merge what they change."""
        before, merged = self.values, dict(self.values)
        for test, run in reversed(cases):
            if test is not False:
                self.values = dict(before)
                run(self.s.both(guard, test))
                for variable in before:
                    if (
                        variable.variable.role in ("state", "timer")
                        and self.values[variable] is not merged[variable]
                    ):
                        merged[variable] = symbolic_values.choose(
                            self.s, test, self.values[variable], merged[variable]
                        )
        self.values = merged

    def _block(self, block: Block, guard: Formula) -> None:
        s = self.s
        for step in block.steps:
            value = self.value(step.value, guard)
            if value is None:
                return
            match step:
                case Assign(target):
                    self.values[target] = value
                case Emit(action):
                    self._actions.append(GuardedAction(guard, action, value))
                case Branch(_, then, otherwise):
                    self._branch(value, then, otherwise, guard)
                case Loop(item, _, body):
                    outer = self.values.get(item)
                    for slot in value.slots:
                        self.values[item] = slot.item
                        self.unrolled(slot, guard)
                        self._cases([(slot.present, partial(self._block, body))], guard)
                    self.values[item] = outer
                case Perform(procedure):
                    s.seconds_left()
                    self.mark("procedure", procedure.site, procedure, guard)
                    self.values.update(zip(procedure.parameters, value, strict=True))
                    self._block(procedure.body, guard)

    def _branch(self, test: Formula, then: Block, otherwise: Block, guard: Formula) -> None:
        s, before, ends = self.s, self.values, []
        for taken, block in ((test, then), (s.negate(test), otherwise)):
            self.values = dict(before)
            if taken is not False:
                self._block(block, s.both(guard, taken))
            ends.append(self.values)
        self.values = {each: symbolic_values.choose(s, test, ends[0][each], ends[1][each]) for each in before}
