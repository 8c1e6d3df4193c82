r"""Lets PyYAML read surrogate pairs, which are how JSON escapes a rare character such as an emoji.

JSON writes such a character as two escapes, `\ud83d\ude00`. YAML requires a single one, `\U0001f600`, which is two
characters shorter. So PyYAML is given a rewritten text, and each offset that it reports is converted back.
"""

import re
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

import yaml

_SURROGATE_PAIR = re.compile(r"\\u(?P<high>d[89ab][0-9a-f]{2})\\u(?P<low>d[c-f][0-9a-f]{2})", re.IGNORECASE)
_CHARACTERS_LOST_PER_PAIR = len(r"\ud83d\ude00") - len(r"\U0001f600")


def has_surrogate_pair(text: str) -> bool:
    """Return whether a text has a surrogate pair in it."""
    # Very few texts have one, and the first test rules out the others faster than the pattern does.
    return "\\ud" in text.lower() and _SURROGATE_PAIR.search(text) is not None


class SurrogatePairLoader:
    """Stands in for a PyYAML loader. It parses the rewritten text, but reports offsets in the original text."""

    def __init__(self, text: str, loader_class: Callable[[str], Any]) -> None:
        self._loader = loader_class(_SURROGATE_PAIR.sub(_to_single_escape, text))
        # The offset in the rewritten text at which each new escape ends, in rising order.
        self._escape_ends: list[int] = []
        characters_lost = 0
        for pair in _SURROGATE_PAIR.finditer(text):
            characters_lost += _CHARACTERS_LOST_PER_PAIR
            self._escape_ends.append(pair.end() - characters_lost)

    def get_event(self) -> Any:
        """Return the parser's next event, or raise its error. Either one points into the original text."""
        try:
            event = self._loader.get_event()
        except yaml.MarkedYAMLError as problem:
            if problem.problem_mark:
                problem.problem_mark = self._to_original_mark(problem.problem_mark)
            if problem.context_mark:
                problem.context_mark = self._to_original_mark(problem.context_mark)
            raise
        event.start_mark = self._to_original_mark(event.start_mark)
        event.end_mark = self._to_original_mark(event.end_mark)
        return event

    def _to_original_mark(self, mark: yaml.Mark) -> yaml.Mark:
        """Copy a mark, which is PyYAML's record of a position, with its offset converted to the original text.

        The rewriting does not change line numbers. The column is left uncorrected, because ruleproof works out
        columns from offsets.
        """
        pairs_before = bisect_right(self._escape_ends, mark.index)
        original_offset = mark.index + pairs_before * _CHARACTERS_LOST_PER_PAIR
        return yaml.Mark(mark.name, original_offset, mark.line, mark.column, buffer=None, pointer=0)


def _to_single_escape(pair: re.Match[str]) -> str:
    """Return YAML's escape for the character that a pair stands for. The arithmetic is that of UTF-16."""
    high_bits = int(pair["high"], 16) - 0xD800
    low_bits = int(pair["low"], 16) - 0xDC00
    code_point = 0x10000 + high_bits * 0x400 + low_bits
    return f"\\U{code_point:08x}"
