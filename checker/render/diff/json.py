"""Turns the result of `diff` into JSON. Its keys are public: see docs/reference/proofs.md."""

from dataclasses import asdict

from ...engine.results import Decision
from ...language.ir.sites import Citation
from ...proof.results import Bounds, CaseResult, Diff, Difference, Refused
from ..cases.json import decision_json, run_json
from ..json import JsonObject, assumptions_json, bounds_json, region_json
from .wording import describe_direction, diff_scope, diff_verdict


def case_result_json(result: CaseResult) -> JsonObject:
    """Returns one rule's result for a case, as JSON."""
    if isinstance(result, Refused):
        return {
            "status": "refused",
            "reason": result.reason,
            "readings": None,
            "outputs": None,
            "actions": None,
            "undecided": None,
        }
    whole = decision_json(result) if isinstance(result, Decision) else run_json(result)
    return {key: whole.get(key) for key in ("status", "readings", "outputs", "actions", "undecided")}


def _difference(each: Difference) -> JsonObject:
    sides = {"left": (each.left, each.left_clauses), "right": (each.right, each.right_clauses)}
    return {
        "subject": each.subject,
        "clauses": list(dict.fromkeys(clause.label for clause in (*each.left_clauses, *each.right_clauses))),
        "inputs": each.inputs,
        "events": each.events,
        **{
            side: case_result_json(own) | {"clauses": [c.label for c in clauses]}
            for side, (own, clauses) in sides.items()
        },
        "region": region_json(each.region),
        "situation_readings": dict(zip(("left", "right"), each.situation_readings, strict=True)),
        "situations": [
            {"conditions": [c.text for c in one.conditions], "exact": one.exact, "text": str(one)}
            for one in each.situations
        ],
        "lies_elsewhere": each.lies_elsewhere,
        "rows": each.rows,
        "alone": each.alone,
    }


def _clause(clause: Citation | None) -> JsonObject | None:
    return {"cite": clause.label, "says": clause.says} if clause else None


def diff_json(result: Diff) -> JsonObject:
    """Returns the result of `diff` as JSON."""
    return {
        "left": {"rule": result.left.id, "version": result.left.effective, "readings": result.left_readings},
        "right": {
            "rule": result.right.id,
            "version": result.right.effective,
            "readings": result.right_readings,
        },
        "verdict": result.verdict,
        "summary": f"{diff_verdict(result)}. {diff_scope(result)}",
        # After a time-out nothing is proved, so this is never null then.
        "bounds": bounds_json(result.bounds)
        or (None if result.finished else asdict(Bounds()) | {"text": "time ran out"}),
        "finished": result.finished,
        "differences": [_difference(each) for each in result.differences],
        "redline": [
            {"change": e.change, "left": _clause(e.left), "right": _clause(e.right)} for e in result.redline
        ],
        "taken_over": [each.label for each in result.taken_over],
        "taken_over_assumed": [e.taken_over.label for e in result.redline if e.taken_over and e.is_assumed],
        "directions": [
            {
                "output": each.output,
                "way": each.way,
                "partial": each.partial,
                "text": describe_direction(each),
            }
            for each in result.directions
        ],
        "same": result.same,
        "unpaired": [each._asdict() for each in result.unpaired],
        "likely_same": result.likely_same,
        "not_compared": result.not_compared,
        "untried": result.untried,
        "ranges": result.ranges,
        "notes": result.notes,
        "assumptions": assumptions_json(result.assumptions),
    }
