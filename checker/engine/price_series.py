"""Works out how the prices in a finished run changed over time, so that a report can chart them."""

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


class PriceChange(NamedTuple):
    """A point on a chart's line: a time, and the price from then on. The price is None if there is no longer one."""

    at: Decimal
    price: Decimal | None


class PriceSeries(NamedTuple):
    """Everything that is needed to chart one run."""

    lines: dict[str, list[PriceChange]]  # by label; a price that never had a value has no line
    actions: tuple[Action, ...]
    kinds: list[str]  # the names of all the actions that the rule declares, in order
    end: Decimal  # the time at which the run ended


def price_series_of(machine: Machine) -> PriceSeries:
    """Return the prices that a finished run went through, along with its actions.

    This replays the changes of state in the machine's trace, and reads the prices after each one. So a price
    appears on the chart even if it is replaced within the same step.
    """
    timeline = machine.timeline
    charted_prices = _choose_prices_to_chart(timeline)
    # A logged change names its variable, along with a key such as "buy" if the state is kept `per side`.
    state_variables = {(expr.variable.name, expr.variable.key): expr for expr in timeline.state}
    # Start from the initial state, and the answers to the questions that the rule's text leaves open.
    values: dict[Expr, Raw] = timeline.state | reading_values(machine.rule, machine.readings)
    lines: dict[str, list[PriceChange]] = {label: [] for label in charted_prices}

    for step in machine.steps:
        values[timeline.clock] = machine.clock.to_rule_time(step.at) if machine.clock else step.at
        for entry in step.interpreter.log:
            if not isinstance(entry, Effect) or entry.kind != "set":
                continue
            changed_variable = state_variables[entry.name, entry.key]
            values[changed_variable] = entry.value
            for label, price in _evaluate_prices(charted_prices, values).items():
                line = lines[label]
                previous_price = line[-1].price if line else None
                if price != previous_price:
                    line.append(PriceChange(machine.to_user_time(step.at), price))

    return PriceSeries(
        lines={label: line for label, line in lines.items() if line},
        actions=machine.user_actions(),
        kinds=list(timeline.actions),
        end=machine.to_user_time(machine.current_time),
    )


def _choose_prices_to_chart(timeline: Timeline) -> dict[str, Expr]:
    """Return the prices to chart by label: those under the timeline's `chart`, or else every price in its state."""
    if timeline.chart:
        return timeline.chart
    prices = {}
    for expr in timeline.state:
        value_type = without_none(expr.type)
        if isinstance(value_type, Numeric) and value_type.kind == "price":
            variable = expr.variable
            # State that is kept `per side` gets a line for each side, with a label such as "buy collar".
            label = f"{variable.key} {variable.name}" if variable.key else variable.name
            prices[label] = expr
    return prices


def _evaluate_prices(charted_prices: dict[str, Expr], values: dict[Expr, Raw]) -> dict[str, Decimal | None]:
    """Return each charted price for these values of the variables. A price that is none or undecided is None."""
    interpreter = Interpreter(values)
    prices: dict[str, Decimal | None] = {}
    for label, expr in charted_prices.items():
        try:
            prices[label] = to_user_value(expr.type, interpreter.evaluate(expr))
        except Undecided:
            prices[label] = None
    return prices
