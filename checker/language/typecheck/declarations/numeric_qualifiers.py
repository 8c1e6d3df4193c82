"""Narrows a numeric type by a qualifier of its declaration, such as `in steps of $0.01` or `above $0`.

A `Numeric` stores its step and bounds as whole numbers of its last decimal place. With two decimal places,
a step of $0.05 is stored as 5.
"""

import math
from dataclasses import replace
from fractions import Fraction

from ....support.diagnostics import error
from ...ir.types import Numeric, is_count, step_kind
from ...values.display import exact_places
from ...values.parsing import read_exact

STEP_QUALIFIER = "in steps of"


def qualify_numeric(numeric: Numeric, qualifier: str, amount_text: str) -> Numeric:
    """Return the type with one qualifier applied: `in steps of`, `above`, `at least`, `below` or `at most`."""
    if qualifier == STEP_QUALIFIER:
        return _with_step(numeric, amount_text)
    return _with_bound(numeric, qualifier, read_exact(numeric.kind, amount_text))


def _with_step(numeric: Numeric, step_text: str) -> Numeric:
    """Return the type whose values are the multiples of a step, within the bounds that the type already has.

    Raise an error if the step is zero or negative, if the type is a date or a month (which always step by one),
    or if the step is fractional and the type counts whole things, such as shares.
    """
    step = read_exact(step_kind(numeric.kind), step_text)
    has_fixed_step = numeric.kind in ("date", "month")
    splits_whole_things = is_count(numeric.kind) and step.denominator != 1
    if step <= 0 or has_fixed_step or splits_whole_things:
        raise error("value", f"{numeric} cannot go in steps of {step_text}")

    # The new type has just enough decimal places for its step: $0.05 gives 2 places and a stored step of 5.
    places = exact_places(step)
    assert places is not None, "the step was written as a decimal, so its decimals end"
    stepped = Numeric(kind=numeric.kind, places=places, step=int(step * 10**places))

    # The old bounds are stored for the old number of places. Dividing by `scale` gives the amounts that they
    # stand for, which are then applied to the new type.
    if numeric.low is not None:
        stepped = _with_bound(stepped, "at least", Fraction(numeric.low, numeric.scale))
    if numeric.high is not None:
        stepped = _with_bound(stepped, "at most", Fraction(numeric.high, numeric.scale))
    return stepped


def _with_bound(numeric: Numeric, qualifier: str, bound: Fraction) -> Numeric:
    """Return the type with one more bound. If it already has a bound on that side, the tighter one is kept.

    A type stores the lowest and highest values that it allows. So for a price in steps of $0.01, `above $0` is
    stored as a lowest value of $0.01. Raise an error if the bounds leave no value at all.
    """
    # `grain` is the step as an amount, such as 1/20 of a dollar. `step` is the same step as it is stored: 5.
    bound_in_steps = bound / numeric.grain
    stored_bound = _nearest_allowed_step(qualifier, bound_in_steps) * numeric.step
    low = numeric.low
    high = numeric.high
    if qualifier in ("above", "at least"):
        low = stored_bound if low is None else max(low, stored_bound)
    else:
        high = stored_bound if high is None else min(high, stored_bound)

    if low is not None and high is not None and low > high:
        raise error(
            "value", "no value is within these bounds", help="widen the bounds, or delete one of them"
        )
    return replace(numeric, low=low, high=high)


def _nearest_allowed_step(qualifier: str, bound_in_steps: Fraction) -> int:
    """Return the whole number of steps that is nearest to a bound and obeys it: `above` 2.5 gives 3."""
    if qualifier == "above":
        return math.floor(bound_in_steps) + 1
    if qualifier == "at least":
        return math.ceil(bound_in_steps)
    if qualifier == "below":
        return math.ceil(bound_in_steps) - 1
    return math.floor(bound_in_steps)  # The qualifier is `at most`.
