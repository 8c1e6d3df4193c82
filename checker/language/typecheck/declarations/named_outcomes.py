"""Recognizes a definition that chooses among named outcomes, which are words that no type declares.

In `if crosses then executes else posts`, the words `executes` and `posts` become the options of a new choice.
The tests for this are strict, because a misspelled name would otherwise be accepted as an outcome.
"""

import re
from collections.abc import Collection, Iterator

from ....support.diagnostics import RuleproofError
from ....support.suggestions import closest
from ...ir.types import option_key
from ...syntax.parser import parse
from ...syntax.tree import Syntax, span_of
from ...yaml.nodes import Node, Scalar, YamlMapping
from ..builtins.times import TIME_WORDS
from .declarations import RESERVED

# A word starts with a letter or an underscore, and may have hyphens in it, as `lock-only` does.
_WORD = re.compile(r"[^\W\d]\w*(?:-\w+)*")
_HYPHENATED_WORD = re.compile(r"[^\W\d]\w*(?:-\w+)+")


def find_named_outcomes(body: Node, value_names: Collection[str], option_keys: Collection[str]) -> list[str]:
    """Return the outcomes that a definition chooses among, or an empty list if it introduces none.

    The definition's possible results, apart from `none`, are outcomes if all of these are true:

    - There are at least two, and each is a single word that is not the name of a value.
    - At least one is new, which means that it is not already an option of some choice.
    - They do not look like misspellings of options or of the names of values.

    `value_names` are the names that stand for values, such as inputs and definitions. `option_keys` are the options
    that are already declared, in the standard spelling that `option_key` gives.
    """
    results = _distinct_results(body)
    if len(results) < 2:
        return []
    if not all(_can_be_outcome(result, value_names) for result in results):
        return []

    new_words = [word for word in results if option_key(word) not in option_keys]
    if not new_words:
        return []

    # In `if x then buy else sel`, `buy` is a declared option and `sel` is close to another one. Declaring no
    # outcomes here means that `sel` is later reported as an unknown name.
    has_declared_option = len(new_words) < len(results)
    if has_declared_option and any(closest(word, option_keys) for word in new_words):
        return []

    all_look_like_misspelled_names = all(closest(word, value_names) for word in results)
    if all_look_like_misspelled_names:
        return []
    return results


def _can_be_outcome(text: str, value_names: Collection[str]) -> bool:
    """Return whether a result is a single word that has no other meaning in the rule."""
    if not _WORD.fullmatch(text) or text.lower() in RESERVED:
        return False
    # If `price` has a value, then `price-fee` is a subtraction and not a hyphenated word.
    first_part = text.partition("-")[0]
    has_other_meaning = first_part in value_names or first_part in RESERVED or first_part in TIME_WORDS
    return not has_other_meaning


def _distinct_results(body: Node) -> list[str]:
    """Return the text of each value that a definition can give, without repeats and without `none`.

    Two spellings of one word, such as `lock-only` and `Lock_Only`, count as a repeat. The last one is kept.
    """
    results_by_key = {}
    for result in _result_texts(body):
        if result.lower() != "none":
            results_by_key[option_key(result)] = result
    return list(results_by_key.values())


def _result_texts(node: Node) -> Iterator[str]:
    """Yield the text of each value that a table or an expression can give."""
    if isinstance(node, YamlMapping):
        for row in node.entries.values():
            yield from _result_texts(row.value)
    elif isinstance(node, Scalar):
        # Have the parser read `lock-only` as one word, and not as a subtraction.
        hyphenated_words = _HYPHENATED_WORD.findall(node.text.lower())
        try:
            syntax = parse(node, "expression", hyphenated_words)
        except RuleproofError:
            yield node.text  # The syntax error is reported later, when the definition is checked.
            return
        for branch in _result_branches(syntax):
            yield span_of(node, branch).text


def _result_branches(syntax: Syntax) -> Iterator[Syntax]:
    """Yield the parts of an expression that can be its result: `if a then b else (c)` gives `b` and `c`.

    Parentheses and `assuming` are looked through. An `undecided` branch gives no result, so it is skipped.
    """
    if syntax.kind == "conditional":
        _condition, then_branch, else_branch = syntax.parts
        yield from _result_branches(then_branch)
        yield from _result_branches(else_branch)
    elif syntax.kind in ("group", "assuming"):
        yield from _result_branches(syntax.parts[0])
    elif syntax.kind != "undecided":
        yield syntax
