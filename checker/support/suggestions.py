"""Builds phrases for error messages, such as "did you mean ...?" and lists of names."""

import difflib
import unicodedata
from collections.abc import Iterable

# Comparing long texts is slow, and no real name is longer than this.
_MAX_COMPARED_CHARACTERS = 200

# A list of more names than this is too long to be of help.
_MAX_LISTED_CHOICES = 16


def closest(word: str, candidates: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the candidate that is spelled most like the word, ignoring letter case, or None if none is close.

    `cutoff` is how alike the two must be, from 0 (anything will do) to 1 (they must be the same).
    """
    candidates_by_lowercase = {candidate.lower(): candidate for candidate in candidates}
    lowercase_word = word.lower()[:_MAX_COMPARED_CHARACTERS]
    matches = difflib.get_close_matches(lowercase_word, candidates_by_lowercase, n=1, cutoff=cutoff)
    if not matches:
        return None
    return candidates_by_lowercase[matches[0]]


def suggest(word: str, candidates: Iterable[str]) -> str | None:
    """Return the help line for an error about an unknown name, given the names that would have been valid.

    The line offers the closest valid name, or else lists them all if there are only a few. Return None if
    there is nothing useful to say.
    """
    distinct_candidates = list(dict.fromkeys(candidates))
    best_match = closest(word, distinct_candidates)
    if best_match:
        return f"did you mean `{best_match}`?"
    if 0 < len(distinct_candidates) <= _MAX_LISTED_CHOICES:
        return f"choose from {quoted_list(distinct_candidates)}"
    return None


def quoted_list(names: Iterable[str]) -> str:
    """Join names with commas, and put each in backticks: "`buy`, `sell`"."""
    return ", ".join(f"`{name}`" for name in names)


def name_character(character: str) -> str:
    """Describe a character for an error message, so that the reader can recognize even an invisible one.

    A printable ASCII character is shown as it is. Any other gets its code and name: "U+00A0 (no-break space)".
    """
    if character.isascii() and character.isprintable():
        return f"`{character}`"
    unicode_name = unicodedata.name(character, "control character")
    return f"U+{ord(character):04X} ({unicode_name.lower()})"
