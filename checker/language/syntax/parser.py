"""Parses the text of a YAML scalar into a syntax tree, using the grammar in grammar/rule.lark."""

import io
import re
from collections.abc import Collection
from functools import cache, lru_cache
from importlib.resources import files

import lark

from ...support import limits
from ...support.cache import disk_cached
from ...support.diagnostics import error
from ...support.encodings import plain_typography
from ..yaml.nodes import Scalar
from .errors import explain_syntax_error
from .tree import Syntax

# The grammar's start symbols. There is one for each kind of text that a YAML key or value can contain.
_STARTS = ["expression", "step", "block", "trigger", "signature", "declaration"]

# Quoted text is matched whole, so that a hyphenated word inside it is never matched separately.
_QUOTED_TEXT_OR_HYPHENATED_WORD = re.compile(r""""[^"]*"|'[^']*'|(?<![\w.])[^\W\d]\w*(?:-\w+)+""")


def parse(scalar: Scalar, start: str, hyphenated: Collection[str] = ()) -> Syntax:
    """Parse the text of a scalar into a syntax tree, or raise an error that points at the mistake.

    `start` is the grammar's name for what the text should be, such as "expression" or "step". Each of the
    `hyphenated` words, such as the option `lock-only`, is read as one name and not as a subtraction.
    """
    help_if_too_big = "split it into several definitions"
    if len(scalar.text) > limits.EXPRESSION_CHARACTERS:
        message = f"this is longer than {limits.EXPRESSION_CHARACTERS:,} characters"
        raise error("limit", message, scalar.place, help_if_too_big)

    text = plain_typography(scalar.text)
    text = _join_hyphenated_words(text, hyphenated)
    try:
        return _parse(text, start)
    except lark.UnexpectedInput as problem:
        raise explain_syntax_error(scalar, start, problem) from None
    except RecursionError:
        message = f"this is nested more than {limits.EXPRESSION_DEPTH} levels deep"
        raise error("limit", message, scalar.place, help_if_too_big) from None


def _join_hyphenated_words(text: str, words: Collection[str]) -> str:
    """Replace the hyphens in each of these lowercase words with underscores, so that it parses as one name.

    For example, `mode is lock-only` becomes `mode is lock_only`. The length stays the same, so offsets remain valid.
    """
    if not words:
        return text

    def join_if_listed(match: re.Match[str]) -> str:
        word = match[0]
        return word.replace("-", "_") if word.lower() in words else word

    return _QUOTED_TEXT_OR_HYPHENATED_WORD.sub(join_if_listed, text)


@cache
def _load_parser() -> lark.Lark:
    """Return the Lark parser for the rule language, from the disk cache if possible.

    Its tables take 0.1 seconds to build. We use our own cache because Lark's would not notice a damaged file.
    """
    grammar = files("ruleproof.grammar").joinpath("rule.lark").read_text(encoding="utf-8")

    def build_and_serialize() -> bytes:
        parser = lark.Lark(grammar, parser="lalr", start=_STARTS, propagate_positions=True)
        buffer = io.BytesIO()
        parser.save(buffer)
        return buffer.getvalue()

    serialized = disk_cached("grammar", [lark.__version__], build_and_serialize)
    return lark.Lark.load(io.BytesIO(serialized))


@lru_cache(maxsize=20_000)
def _parse(text: str, start: str) -> Syntax:
    """Parse text from a start symbol. The tree is cached, because the versions of a rule share most of their text."""
    lark_tree = _load_parser().parse(text, start)
    return _convert_lark_node(lark_tree, depth=0)


def _convert_lark_node(node: lark.Tree[lark.Token] | lark.Token, depth: int) -> Syntax:
    """Convert one of Lark's trees or tokens, with everything under it, into an immutable `Syntax`.

    Raise RecursionError if the tree is nested more deeply than the limit. `parse` turns that into a user's error.
    """
    if isinstance(node, lark.Token):
        # Lark declares a token's offsets as optional, but a token that comes from parsing always has them.
        return Syntax(node.type, parts=(), start=node.start_pos or 0, end=node.end_pos or 0, text=str(node))
    if depth > limits.EXPRESSION_DEPTH:
        raise RecursionError

    # Lark gives None for an optional part that is absent.
    parts = tuple(None if child is None else _convert_lark_node(child, depth + 1) for child in node.children)

    # A node that only wraps a token, such as a name or a literal, takes the text of that token.
    text = ""
    if len(parts) == 1:
        only_part = parts[0]
        if only_part is not None and not only_part.parts:
            text = only_part.text
    grammar_rule = str(node.data)
    return Syntax(grammar_rule, parts, node.meta.start_pos, node.meta.end_pos, text)
