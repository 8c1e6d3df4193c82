"""Chooses an answer for each of a rule's readings.

A reading is a question that the rule's text leaves open. Its possible answers are called alternatives, and one of
them is the default.
"""

from collections.abc import Mapping

from ..language.ir.expressions import Expr
from ..language.ir.rule import TypedRule
from ..language.ir.types import Choice, Raw
from ..support.diagnostics import error
from ..support.suggestions import suggest

# The alternatives that a user asks for, by the reading's name. None asks for all the defaults.
Readings = Mapping[str, str] | None


def choose_readings(rule: TypedRule, requested: Readings) -> dict[str, str]:
    """Return an alternative for every reading of a rule: the one that the user requested, or else the default.

    A rule also has the readings of the rules that it uses, under names such as `other_rule.basis`. An answer for
    `basis` applies to `other_rule.basis` too, unless the user requests a separate answer for that. Raise an error if
    a requested reading or alternative does not exist.
    """
    chosen = {name: reading.default for name, reading in rule.readings.items()}
    if not requested:
        return chosen

    for name, answer in requested.items():
        alternative = _find_alternative(rule, name, str(answer))
        chosen[name] = alternative
        for other_name in rule.readings:
            if other_name.endswith(f".{name}") and other_name not in requested:
                chosen[other_name] = alternative
    return chosen


def _find_alternative(rule: TypedRule, name: str, answer: str) -> str:
    """Return the alternative that a user's answer names, as the rule spells it.

    Raise an error if the rule has no reading of this name, or the reading has no such alternative.
    """
    if name not in rule.readings:
        raise error("unknown-name", f"{rule.id} has no reading `{name}`", help=suggest(name, rule.readings))
    alternatives = tuple(rule.readings[name].alternatives)
    alternative = Choice(alternatives).find(answer)
    if not alternative:
        message = f"`{answer}` is not a possible answer for the reading `{name}`"
        raise error("unknown-name", message, help=suggest(answer, alternatives))
    return alternative


def reading_values(rule: TypedRule, chosen: Mapping[str, str]) -> dict[Expr, Raw]:
    """Return the chosen alternatives keyed by the readings' variables, which is how expressions look them up."""
    return {variable: chosen[name] for name, variable in rule.reading_variables.items()}
