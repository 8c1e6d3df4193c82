"""Reads the prices of a finished run over time, for drawing."""

from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from ..language.ir.expressions import Expr
from ..language.ir.rule import Timeline
from ..language.ir.types import Numeric, Raw, without_none
from ..language.values.display import to_user_value
from .interpreter.expressions import Interpreter
from .interpreter.trace import Effect
from .readings import reading_values
from .results import Action, Undecided
from .timelines import Machine


class PriceSeries(NamedTuple):
    """The prices and actions of one run.

    Each line is the times at which a price changed, and what to. It is None while there is none.
    """

    lines: dict[str, list[tuple[Decimal, Decimal | None]]]
    actions: tuple[Action, ...]
    kinds: list[str]  # of action, as the rule declares them
    end: Decimal


def _charted(timeline: Timeline) -> dict[str, Expr]:
    prices = [
        each
        for each in timeline.state
        if isinstance(of := without_none(each.type), Numeric) and of.kind == "price"
    ]
    return timeline.chart or {
        " ".join(filter(None, (each.variable.key, each.variable.name))): each for each in prices
    }


def price_series_of(machine: Machine) -> PriceSeries:
    """Returns the prices that a run went through.

    Prices are read after every change of state, so one that lasts no time is there too.
    """
    timeline, charted = machine.timeline, _charted(machine.timeline)
    variables = {(each.variable.name, each.variable.key): each for each in timeline.state}
    values: dict[Expr, Raw] = {**timeline.state, **reading_values(machine.rule, machine.chosen)}
    lines: dict[str, list[tuple[Decimal, Decimal | None]]] = {label: [] for label in charted}
    for step in machine.steps:
        values[timeline.clock] = step.at
        for effect in (each for each in step.stepper.log if isinstance(each, Effect) and each.kind == "set"):
            values[variables[effect.name, effect.key]] = effect.value
            interpreter = Interpreter(values)
            for label, expr in charted.items():
                price = None
                with suppress(Undecided):
                    price = to_user_value(expr.type, interpreter.root(expr))
                if price != (lines[label][-1][1] if lines[label] else None):
                    lines[label].append((machine.time(values[timeline.clock]), price))
    drawn = {label: points for label, points in lines.items() if points}
    return PriceSeries(
        drawn, machine.published_actions(), list(timeline.actions), machine.time(machine.state[0])
    )
