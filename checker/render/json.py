"""The parts of JSON that several results share."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..engine.results import ExplanationLine, Undecided
from ..language.ir.sites import Assumption

if TYPE_CHECKING:
    from ..proof.results import Bounds, Region

# Values stay as Python has them until the whole object is written, by `values.to_json`.
JsonObject = dict[str, Any]


def undecided_json(halt: Undecided | None) -> JsonObject | None:
    """Returns why a case is undecided, as JSON."""
    return {"kind": halt.kind, "reason": halt.reason, "cite": halt.cite, "rows": halt.rows} if halt else None


def assumptions_json(relied_on: tuple[Assumption, ...]) -> list[JsonObject]:
    """Returns assumptions as JSON."""
    return [asdict(each) for each in relied_on]


def line_json(told: ExplanationLine) -> JsonObject:
    """Returns a line of an explanation as JSON."""
    return {
        "kind": told.kind,
        "cite": told.cite,
        "name": told.name,
        "value": told.value,
        "values": told.arguments | told.values,
        "assumptions": [each.name for each in told.assumptions],
        "text": str(told),
    }


def bounds_json(limits: Bounds | None) -> JsonObject | None:
    """Returns a search's bounds as JSON."""
    return asdict(limits) | {"text": str(limits)} if limits else None


def region_json(region: Region | None) -> JsonObject | None:
    """Returns a range of one value as JSON."""
    return asdict(region) | {"text": str(region)} if region else None
