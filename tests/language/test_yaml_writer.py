"""Tests that whatever the YAML writer writes, our own reader reads back as the same text."""

import datetime
import random
from decimal import Decimal

import pytest

from ruleproof.language.yaml.nodes import Scalar, YamlMapping, parse_yaml, refuse_accidental_comment
from ruleproof.language.yaml_writer import format_document, format_entry, format_text
from ruleproof.support.diagnostics import Problems
from ruleproof.support.encodings import clean_source, decode

SYMBOLS = list(":#'\"\\-?,[]{}&*!|>%@`~=< ")
LINE_BREAKS = ["\n", "\r", "\r\n", "\x85", "\u2028", "\u2029"]
CONTROL_CHARACTERS = ["\x00", "\t", "\x0c", "\x1a", "\x1b", "\x7f", "\x9f", "\ufffe", "\uffff"]
UNUSUAL_SPACES = ["\u00a0", "\u2009", "\u3000", "\u00ad", "\u200b", "\ufeff"]
OTHER_CHARACTERS = ["é", "“", "—", "\U0001f600", "\U0010ffff"]
WORDS = ["null", "none", "yes", "NO", "6.60", "1,000", "000", "1e3", "9:30", "2027-01-04", "word " * 12]
SYNTAX = [": ", " #", " # 5", "- ", "? ", "---", "...", "<<", "!!str", "\\n", "\\ud83d\\ude00"]
FRAGMENTS = SYMBOLS + LINE_BREAKS + CONTROL_CHARACTERS + UNUSUAL_SPACES + OTHER_CHARACTERS + WORDS + SYNTAX


def hostile_texts():
    """Return the empty text, each fragment alone, and random runs of fragments."""
    generator = random.Random(1)
    texts = ["", *FRAGMENTS]
    for _ in range(1_500):
        fragments = generator.choices(FRAGMENTS, k=generator.randint(2, 6))
        texts.append("".join(fragments))
    return texts


def read_back(written):
    """Read YAML as it would be read from a file, into dictionaries, lists and texts."""
    source = clean_source("file.yaml", decode("file.yaml", written.encode()))
    problems = Problems()
    root = parse_yaml(source, problems)
    problems.raise_any()
    return to_data(root)


def to_data(node):
    if isinstance(node, Scalar):
        refuse_accidental_comment(node)
        return node.text
    if isinstance(node, YamlMapping):
        return {key: to_data(entry.value) for key, entry in node.entries.items()}
    return [to_data(item) for item in node.items]


def test_any_text_reads_back_from_a_document():
    for text in hostile_texts():
        data = {"value": text, "list": [text, text], "nested": [{text: text}, {text: [text]}]}
        assert read_back(format_document(data)) == data


def test_any_text_reads_back_from_one_line():
    for text in hostile_texts():
        line = format_entry(text, text)
        assert len(line.splitlines()) == 1
        assert read_back(line) == {text: text}
        assert read_back(f"- {format_text(text)}") == [text]


def test_any_text_reads_back_from_a_list_on_one_line():
    for text in hostile_texts():
        line = format_entry("list", [text, "1", text])
        assert len(line.splitlines()) == 1
        assert read_back(line) == {"list": [text, "1", text]}


def test_any_text_stays_in_its_comment():
    for text in hostile_texts():
        assert read_back(format_entry("says", comment=text)) == {"says": ""}


def test_a_long_text_is_not_wrapped():
    text = "word " * 1_000 + "end"
    assert format_text(text) == text


@pytest.mark.parametrize("text", ["yes", "none", "6.60(a)", "$2.00 <= bid < $5.00", "10,000", "9:30", "café"])
def test_ordinary_text_has_no_quotes(text):
    assert format_text(text) == text


def test_the_forms_of_an_entry():
    assert format_entry("define") == "define:"
    assert format_entry("says", "") == "says: ''"
    assert format_entry("outputs", []) == "outputs: []"
    assert format_entry("figures", ["20", "$1.05"]) == "figures: [20, $1.05]"
    assert format_entry("rule", "demo-44", comment="the id") == "rule: demo-44  # the id"


def test_values_are_written_as_an_author_would_type_them():
    inputs = {"short": True, "bid": Decimal("1.50"), "day": datetime.date(2027, 1, 4), "ask": None}
    assert format_document(inputs) == "{short: yes, bid: 1.50, day: 2027-01-04, ask: none}\n"


def test_the_text_none_is_told_from_no_value():
    assert format_document([None, "none"]) == "- none\n- 'none'\n"


def test_half_of_a_utf_16_pair_is_replaced():
    assert read_back(format_entry("name", "a\ud800")) == {"name": "a\ufffd"}
