"""Gathers what `ruleproof show` says about a rule, including a sample case for the user to try."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, product

from ..engine.decisions import decide
from ..engine.readings import choose_readings
from ..language.ir.rule import TypedRule
from ..language.ir.types import NO_DEFAULT, YES_NO, Choice, ListOf, Numeric, Raw, Record, Type, without_none
from ..language.values.parsing import read_exact
from ..rulebook.files import example_rule_ids
from ..rulebook.rulebook import Rulebook, files_of, resolve_version
from ..rulebook.versions import Version, typed_rule
from ..support.diagnostics import Problems, RuleproofError
from .cases import read_case
from .files import Example, read_examples

# When no example supplies a sample case, one is made up from these everyday values.
_ORDINARY_NUMBERS_BY_KIND = {
    "percentage": ("10%", "50%"),
    "quantity": ("100", "500"),
    "time of day": ("10:00", "15:00"),
    "date": ("2024-01-12", "2024-01-16"),
    "date and time": ("2024-01-12 10:00", "2024-01-12 15:00"),
    "month": ("2024-01", "2024-03"),
}
_OTHER_ORDINARY_NUMBERS = ("2", "5")
_ORDINARY_TEXT = "A"

# Each input doubles the number of made-up cases, so only this many of them are tried.
_MAX_MADE_UP_CASES = 64


@dataclass(frozen=True)
class Overview:
    """What `ruleproof show` says about one version of a rule."""

    version: Version
    versions: list[Version]  # all the versions of the same rule
    examples: int  # how many examples this version has
    case: dict[str, Raw] | None  # inputs for the user to try, or None if the rule has no outputs


def overview(rulebook: Rulebook, name: str) -> Overview:
    """Return the overview of the version that a name selects. The name is `ID`, `ID@DATE` or a citation."""
    version = resolve_version(rulebook, name)
    examples = _examples_of_version(version, rulebook)
    rule = typed_rule(version)
    case = _choose_sample_case(rule, examples) if rule.outputs else None
    return Overview(version, rulebook.versions(version.id), len(examples), case)


def _examples_of_version(version: Version, rulebook: Rulebook) -> list[Example]:
    """Return a version's examples. Errors in them are ignored, because it is for `check` to report those."""
    ignored_problems = Problems()
    examples = []
    for example_file in files_of(rulebook).examples.values():
        if version.id.lower() not in example_rule_ids(example_file):
            continue
        for example in read_examples(example_file, rulebook, ignored_problems):
            if example.version is version:
                examples.append(example)
    return examples


def _choose_sample_case(rule: TypedRule, examples: list[Example]) -> dict[str, Raw]:
    """Return inputs for the user to try, and if possible ones for which the rule gives an answer.

    The inputs of the rule's examples are tried first, and then inputs that are made up from everyday values.
    """
    for example in examples:
        if "inputs" not in example.part:
            continue
        try:
            inputs = read_case(example).inputs
        except RuleproofError:
            continue
        if _has_answer(rule, inputs):
            return inputs

    for inputs in islice(_made_up_cases(rule), _MAX_MADE_UP_CASES):
        if _has_answer(rule, inputs):
            return inputs

    # A case that gets no answer still shows the user what to type.
    return next(_made_up_cases(rule))


def _has_answer(rule: TypedRule, inputs: dict[str, Raw]) -> bool:
    """Return whether the rule accepts these inputs and gives an answer for them, with every reading at its default."""
    try:
        decision = decide(rule, inputs, choose_readings(rule, requested=None))
    except RuleproofError:
        return False
    return decision.undecided is None


def _made_up_cases(rule: TypedRule) -> Iterator[dict[str, Raw]]:
    """Yield every combination of everyday values for a rule's inputs. An input that has a default keeps it."""
    values_per_input = []
    for field in rule.fields:  # There is one field for each of `rule.inputs`, in the same order.
        if field.default is NO_DEFAULT:
            values_per_input.append(ordinary_values(field.type))
        else:
            values_per_input.append([field.default])
    for values in product(*values_per_input):
        yield dict(zip(rule.inputs, values, strict=True))


def ordinary_values(value_type: Type) -> list[Raw]:
    """Return one or two everyday values of a type, such as 100 and 500 for a quantity, in the engine's own form."""
    required_type = without_none(value_type)
    match required_type:
        case Choice(options):
            return list(options[:2])
        case ListOf(item_type):
            list_of_one_item = tuple(ordinary_values(item_type)[:1])
            return [list_of_one_item]
        case Record(_, fields):
            record = tuple(ordinary_values(field.type)[0] for field in fields)
            return [record]
        case Numeric(kind=kind):
            texts = _ORDINARY_NUMBERS_BY_KIND.get(kind, _OTHER_ORDINARY_NUMBERS)
            return [_fit_to_type(read_exact(kind, text), required_type) for text in texts]
    if required_type == YES_NO:
        return [False, True]
    return [_ORDINARY_TEXT]


def _fit_to_type(amount: Fraction, number_type: Numeric) -> int:
    """Return a valid value of a number type that is close to an amount, as the integer that the engine uses.

    The amount is rounded up to a whole number of the type's steps, and then moved inside the type's bounds.
    """
    # `grain` and `step` are the same step in two units. For a nickel, they could be 1/20 (dollars) and 5 (cents).
    whole_steps = math.ceil(amount / number_type.grain)
    value = whole_steps * number_type.step
    if number_type.low is not None:
        value = max(value, number_type.low)
    if number_type.high is not None:
        value = min(value, number_type.high)
    return value
