"""The sentences about the result of `diff` that every format shares."""

import shlex
from collections.abc import Iterable
from itertools import zip_longest
from typing import NamedTuple

from ...engine.results import Decision
from ...language.ir.sites import Citation
from ...language.values.display import format_fields, format_value
from ...proof.results import CaseResult, Diff, Difference, Direction, RedlineEntry, Refused
from ...rulebook.versions import typed_rule
from ...support.edits import find_edits
from ...support.suggestions import quoted_list
from ..wording import describe_time, long_date, plural, unusual_readings, version_names

CHANGES = {
    "added": "added",
    "deleted": "deleted",
    "behaviour": "changed in behaviour",
    "logic": "changed in logic, which is not proved harmless",
    "wording": "changed in wording only",
    "unchanged": "unchanged",
}
OUR_WORDS = (
    "The words are a paraphrase of each clause, written for its encoding. They are not the text of the rule."
)
_MOST_ALIKE_ACTIONS = 8


def diff_verdict(diff: Diff) -> str:
    """Gives the verdict of `diff`, with how much of it is only owed to one rule being based on the other."""
    return ". ".join(filter(None, (diff_headline(diff), describe_taking_over(diff))))


def describe_taking_over(diff: Diff) -> str:
    """Says how many clauses are the same only because they were taken over, if any are."""
    if not (count := len(diff.taken_over)):
        return ""
    assumed, total = sum(each.is_assumed for each in diff.redline), plural(len(diff.redline), "clause")
    why = "is the same only because it was" if count == 1 else "are the same only because they were"
    unconfirmed = f"{assumed or 'none'} of those {'are' if assumed > 1 else 'is'} assumed"
    return f"{count} of the {total} {why} taken over, and {unconfirmed}"


def diff_title(diff: Diff) -> str:
    """Names what is compared, as counsel would."""
    left, right = diff.left, diff.right
    if (
        left.id == right.id
        and left.last_day
        and right.first_day
        and (right.first_day - left.last_day).days == 1
    ):
        return f"{left.name}, before and after {long_date(right.first_day)}"
    return " against ".join(side_names(diff))


def describe_unpaired(diff: Diff) -> list[str]:
    """Says which names are left unpaired on both sides."""
    return [
        f"The {each.kind}s{f' of `{each.owner}`' if each.owner else ''} {quoted_list(each.left)} on the left, "
        f"and {quoted_list(each.right)} on the right, are not paired."
        for each in diff.unpaired
    ]


def same_options(pairs: Iterable[str]) -> str:
    """Writes pairs of names as options of the command."""
    return shlex.join(word for each in pairs for word in ("--same", each))


def describe_direction(direction: Direction) -> str:
    """Says which way an output moves from the left rule to the right."""
    name, way = f"`{direction.output}`", direction.way
    if way == "both":
        each = f"each rule gives yes for {name} in some cases where the other gives no"
        words = (
            each
            if direction.is_answer
            else f"the right rule's {name} is higher in some cases, and lower in others"
        )
    elif direction.is_answer:
        wider, narrower = ("right", "left") if way == "higher" else ("left", "right")
        words = f"the {wider} rule gives yes for {name} whenever the {narrower} does, and in more cases"
    else:
        never = "lower" if way == "higher" else "higher"
        words = f"the right rule's {name} is never {never} than the left's, and is sometimes {way}"
    words = f"where both rules give a value, {words}" if direction.partial and way != "both" else words
    return f"{words[0].upper()}{words[1:]}."


def describe_situations(difference: Difference) -> list[str]:
    """Says where a difference lies, a line for each set of conditions."""
    left, right = difference.situation_readings
    under = f"with {format_fields(left | right)}: " if left or right else ""
    if left | right != right | left:
        under = f"with {format_fields(left)} on the left, and {format_fields(right)} on the right: "
    found = [f"{under}{each}" for each in difference.situations]
    return found + ["and perhaps in other cases"] * (difference.lies_elsewhere and bool(found))


def diff_headline(diff: Diff) -> str:
    """Gives the verdict of `diff` in a few words."""
    if diff.differences:
        return f"Different in {'' if diff.finished else 'at least '}{plural(len(diff.differences), 'way')}"
    if diff.verdict == "undecided":
        return "Undecided"
    return "Equivalent within bounds" if diff.bounds else "Proved equivalent"


def diff_scope(diff: Diff) -> str:
    """Says how far the verdict goes."""
    in_steps = any(each.in_steps for each in diff.differences)
    timelines = (typed_rule(each).timeline for each in (diff.left, diff.right))
    has_windows = bool(diff.bounds and diff.bounds.list_length) and any(t and t.histories for t in timelines)
    return (
        _scope(diff)
        + " A changed handler or procedure counts once, however many of its steps changed." * in_steps
        + " A window counts as a list." * has_windows
    )


def _scope(diff: Diff) -> str:
    other = "other " if diff.differences else ""
    if not diff.finished:
        return f"The solver gave no answer within the time limit, so {other}differences may exist."
    if diff.untried:
        return (
            f"No difference was found for {diff.bounds}, but the change may lie beyond that. "
            f"Within those bounds, {'; '.join(diff.untried)}."
        )
    if diff.hidden:
        return f"A further difference, from the change to {' or '.join(diff.hidden)}, may be hidden by those shown."
    where = " in what could be compared" if diff.not_compared else ""
    if not diff.bounds:
        return f"There is no {other}difference{where}, for any input."
    length = "" if diff.bounds.events or not diff.has_timeline else " in runs of any length,"
    return f"There is no {other}difference{where}{length} for {diff.bounds}. Nothing is shown beyond that."


def side_names(diff: Diff) -> list[str]:
    """Each side's name, with the readings that set it apart."""
    readings, names = (diff.left_readings, diff.right_readings), []
    for name, own, other in zip(
        version_names((diff.left, diff.right)), readings, readings[::-1], strict=True
    ):
        apart = {question: each for question, each in own.items() if other.get(question) != each}
        names.append(f"{name}, with {format_fields(apart)}" if apart else name)
    return names


def shared_readings(diff: Diff) -> dict[str, str]:
    """Returns the readings that were fixed alike for both sides."""
    return {name: each for name, each in diff.left_readings.items() if diff.right_readings.get(name) == each}


class MarkedPhrase(NamedTuple):
    """Some consecutive words of a clause's paraphrase, with whether the other side has different ones."""

    is_changed: bool
    text: str


def marked_words(entry: RedlineEntry) -> list[list[MarkedPhrase]]:
    """Split the left and the right paraphrase of a clause into changed and unchanged phrases.

    Words are split at spaces only, because templates put a space after each phrase.
    """
    left_words = entry.left.says.split() if entry.left else []
    right_words = entry.right.says.split() if entry.right else []
    edits = find_edits(left_words, right_words)
    return [
        _split_into_phrases(left_words, [edit.old for edit in edits]),
        _split_into_phrases(right_words, [edit.new for edit in edits]),
    ]


def _split_into_phrases(words: list[str], changes: list[slice]) -> list[MarkedPhrase]:
    """Cut a list of words at the start and the end of each change, and leave out any empty phrase."""
    phrases = []
    position = 0
    for change in changes:
        phrases.append(MarkedPhrase(False, " ".join(words[position : change.start])))
        phrases.append(MarkedPhrase(True, " ".join(words[change])))
        position = change.stop
    phrases.append(MarkedPhrase(False, " ".join(words[position:])))
    return [phrase for phrase in phrases if phrase.text]


def case_readings(diff: Diff, difference: Difference) -> str:
    """The readings that were left open, and under which a difference was found, if not the defaults."""
    sides = (
        (diff.left, difference.left, diff.left_readings),
        (diff.right, difference.right, diff.right_readings),
    )
    return ", ".join(
        dict.fromkeys(part for side in sides for part in unusual_readings(*side).split(", ") if part)
    )


def clause_names(entry: RedlineEntry) -> str:
    """Writes a clause's citation on each side."""
    return " / ".join(dict.fromkeys(each.label for each in (entry.left, entry.right) if each))


def clause_labels(clauses: Iterable[Citation]) -> str:
    """Writes the citations of some clauses."""
    return "; ".join(clause.label for clause in clauses) or "none"


def describe_ending(result: CaseResult) -> str:
    """Says whether a case was decided, undecided or refused, and why."""
    if isinstance(result, Refused):
        return f"refused: {result.reason}"
    return f"undecided: {result.undecided.reason}" if result.undecided else "decided"


def describe_actions(result: CaseResult) -> list[str]:
    """Writes each action of a run, with its time."""
    return [
        f"{describe_time(a.at)}: {a.action} {' '.join(map(format_value, a.fields.values()))}"
        for a in getattr(result, "actions", ())
    ]


class ComparedResult(NamedTuple):
    """An output or action, with what each of the two rules gives."""

    name: str
    left: str
    right: str


def side_by_side(difference: Difference) -> list[ComparedResult]:
    """Returns each output or action of a difference, with both rules' results."""
    results = difference.left, difference.right
    if difference.events is None:
        outputs = [each.outputs if isinstance(each, Decision) else {} for each in results]
        names = dict.fromkeys([*outputs[0], *outputs[1]])
        rows = [
            (name, *(format_value(own[name]) if name in own else "no result" for own in outputs))
            for name in names
        ]
    else:
        actions = [describe_actions(each) for each in results]
        rows = [(f"action {n}", *pair) for n, pair in enumerate(zip_longest(*actions, fillvalue="none"), 1)]
        alike = next((position for position, (_, left, right) in enumerate(rows) if left != right), len(rows))
        if alike > _MOST_ALIKE_ACTIONS:
            rows[: alike - 1] = [(f"actions 1 to {alike - 1:,}", "the same", "the same")]
    if any(describe_ending(each) != "decided" for each in results):
        rows.append(("result", *(describe_ending(each).partition(":")[0] for each in results)))
    return [ComparedResult(*row) for row in rows]


def difference_title(difference: Difference) -> str:
    """Names a difference, with its range if it has one."""
    if difference.region or difference.situations or not difference.rows:
        return difference.subject + (f", for {difference.region}" if difference.region else "")
    left, right = difference.rows
    return f"{difference.subject}, in the row {left}" + (
        "" if left == right else f" on the left and {right} on the right"
    )
