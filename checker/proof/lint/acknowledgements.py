"""Matches an author's acknowledgements with the findings of `lint`. Each excuses one finding, and no other."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ...language.ir.rule import Acknowledgment
from ...language.values.display import format_value
from ...rulebook.versions import Version, typed_rule
from ..results import Finding, Region


def is_named_by(answer: Acknowledgment, finding: Finding) -> bool:
    """Whether the finding is of the kind, and in the place, that the acknowledgement names.

    A fault in a rule that this one uses is named as `RULE.name`.
    """
    foreign = finding.owner not in (None, finding.rule)
    subject = f"{finding.owner}.{finding.subject}" if foreign else finding.subject
    return (answer.kind, answer.subject) == (finding.kind, subject)


def acknowledge(
    version: Version,
    findings: Sequence[Finding],
    complete: bool,
    findings_of: Callable[[str], Sequence[Finding]],
) -> Iterator[Finding]:
    """Yields the findings with their reasons, then a finding for each acknowledgement that answers nothing.

    `findings_of` gives those of a rule that this one uses. What is acknowledged there is acknowledged here.
    """
    answers = typed_rule(version).acknowledged
    reasons: dict[int, str] = {}
    for number, finding in enumerate(findings):
        if finding.owner not in (None, finding.rule) and not finding.acknowledged:
            same = [each for each in findings_of(finding.owner or "") if _contains(each, finding)]
            reasons.update((number, each.acknowledged) for each in same if each.acknowledged)
    used = set()
    for answer in sorted(answers, key=lambda each: each.range is None):
        found = [n for n, each in enumerate(findings) if n not in reasons and _fits(answer, each)]
        # With no range, it cannot be told which of several is meant, unless each has its own acknowledgement.
        alike = [each for each in answers if each not in used and each[:3] == answer[:3]]
        if answer.kind == "property" or answer.range or len(found) <= len(alike):
            if answer.kind != "property":
                found = [
                    n
                    for n in found
                    if n == found[0] or (answer.range and _same_rows(findings[n], findings[found[0]]))
                ]
            reasons |= dict.fromkeys(found, answer.because)
            used.update([answer] if found else [])
    for number, finding in enumerate(findings):
        yield replace(finding, acknowledged=reasons.get(number, finding.acknowledged))
    for answer in answers if complete else ():
        if answer not in used:
            message = f"the acknowledgement `{answer.key.text}` {_why_unused(answer, findings, reasons)}"
            yield Finding(version, "stale", answer.key.text, version.cite, message, str(answer.key.place))


def _fits(answer: Acknowledgment, finding: Finding) -> bool:
    if answer.range:
        return is_named_by(answer, finding) and bool(
            finding.region and _is_written(finding.region, answer.range)
        )
    return is_named_by(answer, finding) and not _is_outdated(answer, finding)


def _same_rows(a: Finding, b: Finding) -> bool:
    """Whether every test came out alike for two findings, which then differ only in an option that no row names."""
    tests = zip(a._signature, b._signature, strict=False)
    return a.place == b.place and all(x == y for x, y in tests if isinstance(x, bool))


def _is_outdated(answer: Acknowledgment, finding: Finding) -> bool:
    """Whether the fault is in words that a later amendment brought in."""
    return any(finding.place.startswith(f"{name}:") for name in answer.later_files)


def _why_unused(answer: Acknowledgment, findings: Sequence[Finding], reasons: dict[int, str]) -> str:
    near = [
        each for number, each in enumerate(findings) if number not in reasons and is_named_by(answer, each)
    ]
    if answer.range or not near:
        return "matches no finding"
    if all(_is_outdated(answer, each) for each in near):
        return f"is older than `{answer.subject}` as it now stands. Give it again in the amendment"
    return f"could mean any of {len(near)} findings. Give one for each, with its `range` if it has one"


def _contains(theirs: Finding, ours: Finding) -> bool:
    """Whether a used rule's own finding is the fault that its user came upon."""
    if (theirs.kind, theirs.place) != (ours.kind, ours.place):
        return False
    if theirs.region and ours.region and theirs.region.name == ours.region.name:
        return _lies_within(ours.region, theirs.region)
    return theirs._signature == ours._signature


def _lies_within(inner: Region, outer: Region) -> bool:
    above = outer.low is None or (inner.low is not None and outer.low <= inner.low)
    return above and (outer.high is None or (inner.high is not None and inner.high <= outer.high))


def _is_written(region: Region, text: str) -> bool:
    """Whether the text, such as `$20.01 to $20.09`, gives just the region's ends."""
    low, high = (
        None if end is None else "".join(format_value(end).split()) for end in (region.low, region.high)
    )
    if low is None or high is None:
        forms = [f"upto{high}"] if low is None else [f"{low}up"]
    else:
        forms = [f"{low}to{high}", *([low] if low == high else [])]
    return re.sub(r"\b(from|of|exactly)\b|\s", "", text.removeprefix(region.name)) in forms
