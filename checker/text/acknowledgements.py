"""Matches a rule's acknowledgements with the faults of its text. Each excuses one fault, and no other."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..language.yaml import schema
from ..language.yaml.rule_text import RuleText
from ..rulebook.citations import split_citation
from ..support.diagnostics import Problems
from .results import TextRemark


def _plain(text: str) -> str:
    return re.sub(r"[\s,]|\b(?:exactly|from)\b|s$", "", text.lower())


def _answers(acknowledgement: schema.CheckedMapping, remark: TextRemark) -> bool:
    """Return whether an acknowledgement in a rule file is about the fault that a remark points out."""
    kind = acknowledgement.text("finding")
    # A malformed `about` names nothing, so it must not excuse a fault as if it had been left out.
    if "about" in acknowledgement and acknowledgement.text("about") is None:
        return False
    subject = acknowledgement.text("about") or acknowledgement.text("range")
    if subject and _plain(subject) != _plain(remark.subject):
        return False

    # Acknowledging a gap that `lint` finds in the logic also covers the same gap in the text's tiers.
    if kind == "gap":
        return remark.kind == "tiers" and bool(subject) and remark.message.startswith("a gap")
    if kind != remark.kind:
        return False

    acknowledged_address = split_citation(acknowledgement.text("in") or "").address
    remark_address = split_citation(remark.cite).address
    if not remark_address:
        return not acknowledged_address
    # An excerpt may lack the top levels of an address, so only the levels that the remark has are compared.
    return acknowledged_address[-len(remark_address) :] == remark_address


def acknowledged(remarks: Sequence[TextRemark], text: RuleText, is_whole: bool) -> Iterator[TextRemark]:
    """Yields the remarks with their reasons. If the text `is_whole`, an acknowledgement of nothing is a fault too."""
    reasons, stale = dict[int, str](), list[TextRemark]()
    for name, entry in text.sections["acknowledged"].items():
        part = schema.CheckedMapping(entry.value, schema.ACKNOWLEDGEMENT, Problems())
        found = [at for at, each in enumerate(remarks) if at not in reasons and _answers(part, each)]
        kind: Any = part.text("finding")
        if len(found) == 1:
            reasons[found[0]] = part.text("because") or ""
        elif kind in schema.TEXT_FINDINGS and (found or is_whole):
            why = (
                f"could mean any of {len(found)} faults. Give one for each, with `about`"
                if found
                else "matches no fault"
            )
            stale.append(TextRemark(kind, part.text("in") or "", f"the acknowledgement `{name}` {why}", name))
    yield from (replace(each, acknowledged=reasons.get(at)) for at, each in enumerate(remarks))
    yield from stale
