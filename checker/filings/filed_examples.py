"""The rulebook's filed examples, as the figures that each says a filing has."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..documents.figures import Figure, FigureKind, figures_in
from ..engine.events import event_to_user_value
from ..engine.readings import choose_readings
from ..engine.timelines import timeline_of
from ..examples.cases import ExampleCase, read_case
from ..examples.files import Example, read_examples
from ..examples.results import ExampleResult, worst_status
from ..examples.running import run_case
from ..language.values.display import (
    Percentage,
    Price,
    Seconds,
    TimeOfDay,
    Value,
    format_value,
    to_user_value,
)
from ..language.values.literals import read_time
from ..language.yaml import nodes
from ..language.yaml.rule_text import FilingSource
from ..language.yaml.schema import unknown_key_error
from ..rulebook.rulebook import Rulebook, files_of
from ..support.diagnostics import Problems, error
from .results import CoveringExample


class NamedFigure(NamedTuple):
    """A figure of a filed example, with its name there.

    It is `needed` if the filing must state it. A zero is often told in words, and an event's time made up.
    """

    name: str
    figure: Figure
    needed: bool


def figures_of(name: str, value: Value) -> Iterator[tuple[str, Figure]]:
    """Yields the figures in a value, each with a name."""
    kinds: dict[type, FigureKind] = {
        Price: "price",
        Percentage: "percentage",
        Seconds: "duration",
        TimeOfDay: "duration",
        Decimal: "number",
        int: "size",
    }
    if isinstance(value, Mapping):
        yield from (found for key, each in value.items() for found in figures_of(key, each))
    elif isinstance(value, list):
        yield from (found for each in value for found in figures_of(name, each))
    elif type(value) in kinds:
        yield name, Figure(kinds[type(value)], abs(Fraction(value)), format_value(value))
    elif isinstance(value, datetime.date):
        yield name, Figure("date", Fraction(value.toordinal()), format_value(value))
    elif isinstance(value, str) and re.fullmatch(r"([01][0-9]|2[0-3])(:[0-5][0-9]){2}(\.[0-9]{1,9})?", value):
        yield name, Figure("time", read_time(value), value)


@dataclass(eq=False)
class FiledExample:
    """One filed example, on each version that it is for."""

    examples: list[Example]

    @property
    def source(self) -> FilingSource:
        """Where it was filed."""
        return self.examples[0].source

    @cached_property
    def _cases(self) -> list[ExampleCase]:
        cases = [read_case(each) for each in self.examples]
        self.examples[0].part.problems.raise_any()
        return cases

    @cached_property
    def results(self) -> list[ExampleResult]:
        """Its result on each version."""
        return [run_case(case, choose_readings(case.rule, None) | case.pinned) for case in self._cases]

    @property
    def cover(self) -> CoveringExample:
        """Its rule, name and worst status, as a result shows them."""
        return CoveringExample(self.examples[0].version.id, self.examples[0].name, worst_status(self.results))

    @cached_property
    def named(self) -> list[NamedFigure]:
        """The figures that are written in the example."""
        found = [
            NamedFigure(name, figure, needed and figure.amount != 0)
            for key, value, needed in _values(self._cases[0])
            for name, figure in figures_of(key, value)
        ]
        names = [each.name for each in found]
        unstated = self.examples[0].part.scalars("unstated")
        for written in unstated:
            if written.text not in names:
                raise unknown_key_error(written, "a figure of this example", names)
        return [each for each in found if each.name not in [written.text for written in unstated]]

    @cached_property
    def listed(self) -> list[Figure]:
        """The figures under its `figures`: all that the passage has, in the passage's order."""
        found = []
        for written in self.examples[0].part.scalars("figures"):
            if len(read := figures_in(written.text)) != 1:
                help = "write it like `$1.50`, `100`, `50%`, `1 second`, `9:30:02` or `2014-12-17`"
                raise error("value", f"`{written.text}` is not a figure", written.place, help)
            found += read
        return found

    @property
    def needed(self) -> list[Figure]:
        """The figures that the filing must state, each value once."""
        every = [*(each.figure for each in self.named if each.needed), *self.listed]
        return list({each.amount: each for each in every}.values())


class _StatedValue(NamedTuple):
    name: str
    value: Value
    needed: bool


def _values(case: ExampleCase) -> Iterator[_StatedValue]:
    """What is written in the example. An input that only has its default is not."""
    part = case.example.part
    misstated = {(each.event, each.figure.name): each.figure.value for each in case.errata}
    for each in case.rule.fields:
        if each.name in part.section("inputs"):
            value = to_user_value(each.type, case.inputs[each.name])
            yield _StatedValue(each.name, misstated.get((None, each.name), value), True)
    for position, event in enumerate(case.events or ()):
        assert isinstance(event.origin, nodes.YamlMapping)
        for name, value in event_to_user_value(timeline_of(case.rule), event).items():
            if name in event.origin.entries:
                yield _StatedValue(name, misstated.get((position, name), value), name != "at")
    for action in case.actions or ():
        yield from [_StatedValue("at", action.at, True)] if action.at else []
    for stated in (
        *(each for some in case.expected for each in some),
        *(each for action in case.actions or () for each in action.fields),
    ):
        yield _StatedValue(stated.name, stated.value, True)


def filed_examples_of(rulebook: Rulebook) -> list[FiledExample]:
    """Returns the rulebook's filed examples. Drafts are passed over: they cover nothing yet."""
    problems, found = Problems(), defaultdict[object, list[Example]](list)
    for root in files_of(rulebook).examples.values():
        if "draft" not in root.entries and "filed" in root.source.text.lower():
            for example in read_examples(root, rulebook, problems):
                if example.origin == "filed":
                    found[example.part, example.version.id].append(example)
    problems.raise_any()
    return [FiledExample(each) for each in found.values()]
