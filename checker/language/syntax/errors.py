"""Explains a syntax error in words that a rule author can act on, by recognizing the common mistakes.

Names in capitals, such as "_THEN" and "DIRECTION", are tokens of grammar/rule.lark. Lark itself names the tokens for
punctuation, such as "COMMA" and "RPAR".
"""

import re

import lark

from ...support.diagnostics import RuleproofError, error
from ...support.suggestions import name_character
from ..yaml.nodes import Scalar

# The advice for each start symbol of the grammar, used when no particular mistake is recognized.
_GENERAL_HELP = {
    "step": "a step starts with `set`, `let`, `add`, `remove`, `take`, `start`, `stop`, or an action's name",
    "block": "a step with steps under it starts with `if` or `for each`",
    "trigger": "write the event's name, optionally followed by `when` and a condition, or by `otherwise`",
    "signature": "write a name as one word, such as `limit_price`, or with parameters, such as `collar_for(price)`",
    "declaration": "write a type like `price in steps of $0.01, above $0` or `buy | sell, default buy`",
}
_GENERAL_EXPRESSION_HELP = (
    "put an operator such as `and`, `is` or `+` between two values, and write each name as one word"
)

# The words that an expression may still need when its text ends, by token. The first that fits is suggested.
_CLOSING_WORDS = {"_THEN": "then", "_ELSE": "else", "RPAR": ")"}

# Operators that authors bring from other languages or from prose, with what the rule language uses instead.
_OPERATOR_REPLACEMENTS = {
    "=": "is",
    "==": "is",
    "!=": "is not",
    "≠": "is not",
    "<>": "is not",
    "&&": "and",
    "&": "and",
    "||": "or",
    "!": "not",
    "=<": "<=",
    "=>": ">=",
    "x": "*",
    "times": "*",
    "plus": "+",
    "minus": "-",
}

_OPERATOR_SYMBOLS = re.compile(r"[=!<>&|≠]+")
_WORD_OR_CHARACTER = re.compile(r"[\w$.]+|\S")


def explain_syntax_error(scalar: Scalar, start_symbol: str, problem: lark.UnexpectedInput) -> RuleproofError:
    """Convert an error from Lark into one of ours, which underlines the unexpected word and gives advice.

    `start_symbol` is the grammar's name for what the scalar should have been, such as "expression" or "step".
    """
    expected_tokens: set[str] = set()
    if isinstance(problem, lark.UnexpectedToken):
        expected_tokens = problem.accepts
        if problem.token.type == "$END":
            return _explain_early_end(scalar, start_symbol, expected_tokens)

    text = scalar.text
    position = problem.pos_in_stream or 0  # the offset in `text`, which Lark declares as optional
    word_start, word_end = _find_unexpected_word(text, position)
    word = text[word_start:word_end]
    # Each function gives None if it does not recognize the mistake, so the first that does supplies the advice.
    help = (
        _suggest_fix_for_layout(text, start_symbol)
        or _suggest_fix_for_phrase(text, position, word, expected_tokens)
        or _suggest_fix_for_word(word, expected_tokens)
        or _GENERAL_HELP.get(start_symbol, _GENERAL_EXPRESSION_HELP)
    )
    # A single character may be invisible, so it may have to be described instead of quoted.
    description = name_character(word) if len(word) == 1 else f"`{word}`"
    return error("syntax", f"{description} is not expected here", scalar.place_of(word_start, word_end), help)


def _explain_early_end(scalar: Scalar, start_symbol: str, expected_tokens: set[str]) -> RuleproofError:
    """Build the error for text that ends before it is complete, such as `if a then b`. It points at the last word."""
    words = scalar.text.split()
    last_word = words[-1] if words else ""
    end = len(scalar.text.rstrip())
    place = scalar.place_of(end - len(last_word), end)

    missing_word = _find_missing_closing_word(expected_tokens)
    if missing_word:
        help = f"`{missing_word}` is missing"
    else:
        help = _GENERAL_HELP.get(start_symbol, f"something must follow `{last_word}`")
    return error("syntax", "this text ends before it is complete", place, help)


def _find_missing_closing_word(expected_tokens: set[str]) -> str | None:
    """Return `then`, `else` or `)` if that is what unfinished text lacks, judging by the tokens that could follow."""
    value_could_follow = "NAME" in expected_tokens and "LITERAL" in expected_tokens
    if value_could_follow:
        return None  # as in `max(`, where a missing value is likelier than a missing `)`
    for token, word in _CLOSING_WORDS.items():
        if token in expected_tokens:
            return word
    return None


def _find_unexpected_word(text: str, position: int) -> tuple[int, int]:
    """Return the start and end offsets of the word or operator at the position where parsing failed.

    An operator is taken whole, even if parsing failed in the middle of it, as it does at the `>` of `<>`.
    """
    for operator in _OPERATOR_SYMBOLS.finditer(text):
        if operator.start() <= position < operator.end():
            return operator.span()
    word = _WORD_OR_CHARACTER.search(text, position)
    if word:
        return word.span()
    return position, position


def _suggest_fix_for_layout(text: str, start_symbol: str) -> str | None:
    """Return advice if the error comes from laying out an `if`, `for` or `otherwise` wrongly in the YAML.

    `start_symbol` is "block" for a handler's line that ends in a colon, and "step" for its other lines. So an `if`
    that arrives as a "step" has lost its colon.
    """
    if start_symbol == "step" and re.match(r"\s*(if|for)\b", text):
        return "end this line with a colon, and indent its steps under it"
    if start_symbol == "block" and text.strip().lower() in ("else", "otherwise"):
        return "write `otherwise:` at the same indentation as its `if`, with no dash before it"
    return None


def _suggest_fix_for_phrase(text: str, position: int, word: str, expected_tokens: set[str]) -> str | None:
    """Return advice if the text around the unexpected `word`, at `position`, is a commonly miswritten phrase."""
    text_before = text[:position]
    text_after = text[position:]

    # For example, `round price to $0.01`.
    if word.lower() == "to" and "DIRECTION" in expected_tokens:
        return "say which way to round: `down`, `up`, `half up`, `half down` or `half even`"

    # For example, `(side = buy)`, which the grammar takes for the start of a record.
    if word == ")" and "COMMA" in expected_tokens and "=" in text:
        return "to compare two values, write `is` instead of `=`; a record needs at least two fields"

    # For example, `delay business days`, where `delay` is a name.
    is_unit_of_time = re.match(r"(\w+\s+){0,2}(second|minute|hour|day|week|month|year)s?\b", text_after)
    if is_unit_of_time and text_before.strip():
        return "a unit can only follow a number in digits; for a name, multiply, as in `n * 1 business day`"

    # For example, `side is in sides`.
    if re.search(r"\bis\s+(not\s+)?in\s*$", text_before):
        return "instead of `is in`, write `any(x is a for each x in list)` or `is one of (a, b)`"
    return None


def _suggest_fix_for_word(word: str, expected_tokens: set[str]) -> str | None:
    """Return advice if the unexpected word is itself a common mistake, such as `==` for `is`."""
    if word in _OPERATOR_REPLACEMENTS:
        return f"write `{_OPERATOR_REPLACEMENTS[word]}`"

    # For example, `if a then b otherwise c`.
    if word.lower() == "otherwise" and "_ELSE" in expected_tokens and "_IF" not in expected_tokens:
        return "write `else`"

    # For example, `1or 2`.
    is_number_joined_to_word = re.match(r"\$?[0-9.]+[^\W\d]", word)
    if is_number_joined_to_word:
        return "put a space between a number and the next word"
    return None
