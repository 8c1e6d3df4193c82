"""Narrows a numeric type by a qualifier of its declaration, such as `in steps of $0.01` or `above $0`."""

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
    """Return the type whose values are the multiples of a step, within the bounds that the type already has."""
    step = read_exact(step_kind(numeric.kind), step_text)
    has_fixed_step = numeric.kind in ("date", "month")
    splits_whole_things = is_count(numeric.kind) and step.denominator != 1
    if step <= 0 or has_fixed_step or splits_whole_things:
        raise error("value", f"{numeric} cannot go in steps of {step_text}")

    places = exact_places(step) or 0
    stepped = Numeric(numeric.kind, places, int(step * 10**places))

    # Bounds are held in units of the last decimal place, which may have changed, so they are applied afresh.
    if numeric.low is not None:
        stepped = _with_bound(stepped, "at least", Fraction(numeric.low, numeric.scale))
    if numeric.high is not None:
        stepped = _with_bound(stepped, "at most", Fraction(numeric.high, numeric.scale))
    return stepped


def _with_bound(numeric: Numeric, qualifier: str, bound: Fraction) -> Numeric:
    """Return the type with one more bound. Where it has two bounds on the same side, the tighter one counts.

    A type keeps the first and last values that it allows. So for a price in steps of $0.01, `above $0` is
    kept as a lowest value of $0.01.
    """
    allowed = _nearest_allowed_step(qualifier, bound / numeric.grain) * numeric.step
    low = numeric.low
    high = numeric.high
    if qualifier in ("above", "at least"):
        low = allowed if low is None else max(low, allowed)
    else:
        high = allowed if high is None else min(high, allowed)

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
    return math.floor(bound_in_steps)
