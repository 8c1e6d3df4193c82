"""Finds where two sequences differ, such as the words or the numbers in two versions of a paragraph."""

from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple


class Edit(NamedTuple):
    """One change: the items at `old` in the old sequence are replaced by those at `new` in the new one.

    The slice `old` is empty for an insertion, and `new` is empty for a deletion.
    """

    old: slice
    new: slice

    @property
    def is_replacement(self) -> bool:
        """Return whether the edit both deletes and inserts something."""
        deletes: bool = self.old.start < self.old.stop
        inserts: bool = self.new.start < self.new.stop
        return deletes and inserts


def find_edits(old: Sequence[Hashable], new: Sequence[Hashable], *, approximate: bool = False) -> list[Edit]:
    """Return the edits that turn `old` into `new`, in order.

    With `approximate`, very common items are not used to line the sequences up. That is much faster for
    long sequences, but the edits may be larger than they need to be.
    """
    matcher = SequenceMatcher(None, old, new, autojunk=approximate)
    edits = []
    for operation, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if operation != "equal":
            edits.append(Edit(slice(old_start, old_end), slice(new_start, new_end)))
    return edits
