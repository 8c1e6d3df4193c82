"""Finds the errata in an example's inputs and events.

An erratum is a known mistake in a filing's example. It is written in place of the mistaken value:

    inputs:
      size: {stated: 101, erratum: The filing's other figures follow from 100., correct: 100}
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeGuard

from ..language.yaml import schema
from ..language.yaml.nodes import Entry, Node, YamlMapping
from ..language.yaml.schema import CheckedMapping
from ..support.diagnostics import Problems, error


class MisstatedInput(NamedTuple):
    """An erratum on an input or on a field of an event, with its stated and correct values as unread YAML."""

    position: int  # which event it is in, counted from 0, or always 0 in an example that has `inputs`
    name: str
    stated: Node
    correct: Node
    explanation: str | None


def is_erratum(node: Node) -> TypeGuard[YamlMapping]:
    """Return whether an expected value is written as an erratum.

    An erratum needs both `stated` and `erratum`. One of them is enough here, so that an author who forgets the other
    is told that it is missing.
    """
    return isinstance(node, YamlMapping) and ("stated" in node.entries or "erratum" in node.entries)


def _errata_in(inputs: Node) -> dict[str, YamlMapping]:
    """Return the errata in an example's `inputs`, or in one of its events, by the name of the misstated value."""
    if not isinstance(inputs, YamlMapping):
        return {}
    errata = {}
    for name, entry in inputs.entries.items():
        if name == "expect":  # The values that an event expects are not inputs.
            continue
        value = entry.value
        # Both keys are required here, because an input may be a record that has a field called `stated`.
        if isinstance(value, YamlMapping) and "stated" in value.entries and "erratum" in value.entries:
            errata[name] = value
    return errata


def with_corrections(inputs: Node, keep_stated: str | None = None) -> Node:
    """Return a copy of an example's `inputs`, or of an event, with each erratum replaced by its correct value.

    If `keep_stated` names an input, that one erratum is replaced by its stated value instead. Raise an error
    if an erratum has no `correct` value.
    """
    if not isinstance(inputs, YamlMapping):
        return inputs
    entries = dict(inputs.entries)
    for name, erratum in _errata_in(inputs).items():
        if "correct" not in erratum.entries:
            message = "this erratum is on an input, so it needs the correct value"
            help = "add `correct`, with the value that the rest of the example follows from"
            raise error("missing", message, erratum.place, help)
        key_to_use = "stated" if name == keep_stated else "correct"
        entries[name] = Entry(entries[name].key, erratum.entries[key_to_use].value)
    return YamlMapping(inputs.source, inputs.start, entries)


def find_misstated_inputs(input_nodes: Sequence[Node], problems: Problems) -> list[MisstatedInput]:
    """Return every erratum in an example's events, or in a list that holds just its `inputs`.

    Pass the nodes as they are written. Each erratum must have `correct`, which the caller has made sure of by an
    earlier call to `with_corrections`.
    """
    misstated_inputs = []
    for position, inputs in enumerate(input_nodes):
        for name, node in _errata_in(inputs).items():
            erratum = CheckedMapping(node, schema.ERRATUM, problems)
            misstated_inputs.append(
                MisstatedInput(position, name, erratum["stated"], erratum["correct"], erratum.text("erratum"))
            )
    return misstated_inputs
