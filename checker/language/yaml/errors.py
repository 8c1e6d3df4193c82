"""Explains invalid YAML in words that a rule author can act on."""

import re

import yaml

from ...support import limits
from ...support.diagnostics import Place, RuleproofError, Source, error, place_at

_TAB_IN_INDENTATION = re.compile(r"^ *(?P<tab>\t)", re.MULTILINE)


def too_deep_error(place: Place) -> RuleproofError:
    """Build the error for lists or mappings that are nested more deeply than ruleproof accepts."""
    return error("limit", f"this is nested more than {limits.YAML_DEPTH} levels deep", place)


def explain_yaml_error(
    source: Source, offset: int, text: str, problem: yaml.MarkedYAMLError
) -> RuleproofError:
    """Convert an error from PyYAML into one of ours, with a place in the file and advice.

    `text` is what PyYAML was parsing, and `offset` is where that text starts in `source`.
    """
    # A mark is PyYAML's record of a position, and its `index` is an offset in `text`.
    mark = problem.problem_mark or problem.context_mark
    index = mark.index if mark else 0
    # An error at the end of the file should point at the last text, and not at a blank line after it.
    index = min(index, len(text.rstrip()))

    line_start = text.rfind("\n", 0, index) + 1  # on the first line, `rfind` gives -1
    indentation = _TAB_IN_INDENTATION.match(text, line_start)
    if indentation:
        tab_place = place_at(source, offset + indentation.start("tab"))
        return error(
            "yaml", "this line is indented with a tab", tab_place, "YAML needs spaces for indentation"
        )

    place = place_at(source, offset + index)
    cause = problem.problem or ""
    if "nesting depth" in cause:
        return too_deep_error(place)

    # The context is where the unfinished construct began, such as an opening bracket on an earlier line.
    context_place = None
    if problem.context_mark and mark and problem.context_mark.line != mark.line:
        context_place = place_at(source, offset + problem.context_mark.index)
    help = _suggest_yaml_fix(cause, problem.context or "")
    return error("yaml", f"this is not valid YAML: {cause}", place, help, context_place)


def _suggest_yaml_fix(cause: str, context: str) -> str:
    """Return advice for a YAML error, chosen by PyYAML's words for what went wrong and for what it was reading."""
    if "mapping values" in cause:
        return "if the text contains `: `, put quotes around it; otherwise check this line's indentation"
    # "Flow" is YAML's word for a list in brackets or a mapping in braces.
    if "flow" in context or "quoted" in context:
        return "close the bracket, brace or quote, and put commas between the values"
    return (
        "indent this line to match the lines around it, and put quotes around text that starts with a symbol"
    )
