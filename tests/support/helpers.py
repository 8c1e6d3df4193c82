"""Small rule and example files, and one way to assert an error."""

import html
import re
import textwrap
from contextlib import contextmanager
from pathlib import Path

import pytest

import ruleproof
from ruleproof.rulebook.rulebook import Rulebook, load_files
from ruleproof.support.diagnostics import Problems

ROOT = Path(__file__).parents[2]
BOOK = {
    "at": "0",
    "event": "book",
    "bids": [{"price": "1.45", "size": 200}],
    "offers": [{"price": "2.10", "size": 200}],
}
BUY = {"at": "0", "event": "order", "id": "A", "side": "buy", "order_type": "market", "size": 100}


def block(text, spaces):
    return textwrap.indent(textwrap.dedent(text).strip("\n"), " " * spaces)


def rule(define="y: x", inputs="x: price in steps of $0.01", outputs="[y]", id="t", more="", cite="1.1"):
    return (
        f"format: 1\nrule: {id}\ncite: {cite}\ntitle: A test\neffective: 2020-01-01\n"
        f"inputs:\n{block(inputs, 2)}\noutputs: {outputs}\n"
        f"clauses:\n  - cite: {cite}(a)\n    says: A test.\n    define:\n{block(define, 6)}\n{block(more, 0)}\n"
    )


def example(inputs="{x: 1}", expect="{y: 1}", id="t", more=""):
    return (
        f"format: 1\nrule: {id}\norigin: derived\nexamples:\n  - name: One\n"
        f"    inputs: {inputs}\n    expect: {expect}\n{block(more, 4)}\n"
    )


def alone(path):
    """The rule `t` in a file, without the time that loading the bundled rules takes."""
    problems = Problems()
    return Rulebook(load_files([path], problems), problems).version("t")


def outputs(path, id="t", **inputs):
    decision = ruleproof.evaluate(ruleproof.load(path).version(id), inputs)
    return decision.undecided.kind if decision.undecided else decision.outputs


def visible_text(markup):
    """Return the text of some HTML on one line, with a space in place of each tag and without its styles."""
    without_styles = re.sub(r"<style>.*?</style>", "", markup, flags=re.DOTALL)
    without_tags = re.sub(r"<[^>]*>", " ", without_styles)
    return " ".join(html.unescape(without_tags).split())


@contextmanager
def refused(message, underlined=None, help=None, other=None):
    """The block must fail with a diagnostic that has this message, underlined text and help."""
    with pytest.raises(ruleproof.RuleproofError) as caught:
        yield
    found = [each for each in caught.value.diagnostics if message in each.message]
    assert found, str(caught.value)
    if underlined is not None:
        assert found[0].place.underlined == underlined
    if help is not None:
        assert help in found[0].help
    if other is not None:
        assert other in str(found[0].other)
