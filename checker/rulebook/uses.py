"""Follows `uses`, the section in which a rule names the other rules whose definitions it calls."""

from collections.abc import Iterable, Mapping

from ..language.yaml.nodes import Scalar
from ..language.yaml.rule_text import RuleText


def ids_used_by(text: RuleText) -> list[str]:
    """Return the lowercase ids of the rules that a version lists under `uses`.

    A malformed entry is skipped, because the type checker reports it.
    """
    entries = text.sections["uses"].values()
    return [entry.value.text.lower() for entry in entries if isinstance(entry.value, Scalar)]


def with_dependencies(rule_ids: Iterable[str], texts_by_id: Mapping[str, list[RuleText]]) -> set[str]:
    """Return these rule ids, plus the id of every rule that any of their versions uses, directly or indirectly.

    An id that is not in `texts_by_id` is left out, because the type checker reports it.
    """
    reached_ids = set()
    pending_ids = list(rule_ids)
    while pending_ids:
        rule_id = pending_ids.pop()
        if rule_id in reached_ids or rule_id not in texts_by_id:
            continue
        reached_ids.add(rule_id)
        for text in texts_by_id[rule_id]:
            pending_ids.extend(ids_used_by(text))
    return reached_ids
