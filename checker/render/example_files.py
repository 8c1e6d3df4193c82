"""Writes cases from the solver as an example file that `check` runs."""

import datetime
import re
from collections.abc import Iterable
from typing import Any

from ..coverage.results import Coverage, Suggestion
from ..engine.results import Decision
from ..language.values.display import Value
from ..language.yaml_writer import format_document
from ..proof.replay import own_part
from ..proof.results import CaseResult, Diff, Lint, Refused, Witness
from ..rulebook.versions import Version, typed_rule

_HEADER = """\
# Written by ruleproof from the rule itself, so these figures show what the encoding does, and not that it is right.
# Hold each against the filing; then change its origin to `derived`.
"""
_ExampleYaml = dict[str, Any]


def _example(name: str, version: Version, case: Witness, result: CaseResult | None) -> _ExampleYaml | None:
    """None for a case that the rule refuses: there is nothing to expect of it."""
    if result is None or isinstance(result, Refused):
        return None
    case = own_part(typed_rule(version), case)
    day = version.first_day or version.last_day or datetime.date.today()
    written: _ExampleYaml = {"name": name, "rule": version.id, "as_of": day}
    written |= {"readings": result.readings} if result.readings else {}
    halt = {"undecided": result.undecided.kind} if result.undecided else None
    if isinstance(result, Decision):
        return written | {"inputs": case.inputs, "expect": halt or result.outputs}
    events: list[dict[str, Value]] = [dict(event) for event in case.events or ()]
    events[-1] |= {"expect": halt} if halt else {}
    return written | {
        "events": events,
        "actions": [{"at": a.at, "action": a.action, **a.fields} for a in result.actions],
    }


def _example_file(examples: Iterable[_ExampleYaml | None]) -> str | None:
    """Return the text of a file with these examples, skipping any that is None. Return None if all are."""
    kept = [example for example in examples if example]
    if not kept:
        return None

    rule_ids = list(dict.fromkeys(example["rule"] for example in kept))
    document = {"format": 1, "rule": rule_ids, "origin": "generated", "examples": kept}
    if len(rule_ids) == 1:  # Then the file names the rule once, and its examples need not.
        document["rule"] = rule_ids[0]
        for example in kept:
            del example["rule"]
    return _HEADER + format_document(document)


def case_example(name: str, version: Version, case: Witness, result: CaseResult | None) -> str | None:
    """Returns an example file with one case, or None if the case has no result."""
    return _example_file([_example(name, version, case, result)])


def diff_examples(diff: Diff) -> str | None:
    """Returns an example file with both sides of each difference, or None if there is no case."""
    return _example_file(
        _example(
            f"Difference {number} in {each.subject}, on the {side}",
            version,
            Witness(each.inputs, each.events),
            result,
        )
        for number, each in enumerate(diff.differences, 1)
        for side, version, result in (("left", diff.left, each.left), ("right", diff.right, each.right))
        # With names paired, the case is in the left rule's names, and in neither's if one is converted.
        if not diff.same
        or (side == "left" and all(re.fullmatch(r"[\w.-]*=[\w.-]*", pair) for pair in diff.same))
    )


def lint_examples(lint: Lint) -> str | None:
    """Returns an example file with the case of each finding, or None if there is no case."""
    return _example_file(
        _example(
            f"Finding {number}, {each.kind} in {each.subject}",
            each.version,
            Witness(each.inputs, each.events),
            each.result,
        )
        for number, each in enumerate(lint.findings, 1)
    )


def coverage_examples(coverage: Coverage) -> str | None:
    """Returns an example file with the suggested cases, or None if there is none."""

    def suggested(number: int, version: Version, suggestion: Suggestion) -> _ExampleYaml | None:
        written = _example(f"Suggestion {number}", version, suggestion.case, suggestion.result)
        return (
            written
            and {"name": written["name"], "because": "It catches " + "; ".join(suggestion.catches)} | written
        )

    return _example_file(
        suggested(number, each.version, suggestion)
        for each in coverage.versions
        for number, suggestion in enumerate(each.suggestions, 1)
    )
