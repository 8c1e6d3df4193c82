"""The frozen files in tests/format1 use the whole file format, so that no part of it can go unnoticed.

If one of these tests fails, you have added to the format. Add a file under tests/format1 that uses the addition,
and a test of what the file means. Never edit a file that is there already.
"""

import json
import re

import lark
import pytest
import yaml
from support.file_keys import keys_in, keys_of_schema
from support.helpers import ROOT

from ruleproof.auditing.maps import layouts, map_files
from ruleproof.language.typecheck.builtins.functions import FUNCTIONS
from ruleproof.language.yaml.schema import Shape

FROZEN = ROOT / "tests" / "format1"
GRAMMAR = ROOT / "grammar"
START_SYMBOLS = ["expression", "step", "block", "trigger", "signature", "declaration"]


@pytest.fixture(scope="module")
def documents():
    """Return the content of each frozen YAML file, with every value as text."""
    paths = sorted(FROZEN.rglob("*.yaml"))
    return [yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader) for path in paths]


def kind_of_file(document):
    """Return the name of the JSON Schema definition that describes a file, or "events", or "map"."""
    if "examples" in document or "shared_from" in document:
        return "file"
    if "amends" in document:
        return "amendment"
    if "rule" in document and "based_on" in document:
        return "based_rule"
    for key in ("rule", "calendar", "events"):
        if key in document:
            return key
    return "map"


@pytest.mark.parametrize("schema_file", ["rule.schema.json", "examples.schema.json"])
def test_every_key_of_the_schema_is_in_a_frozen_file(documents, schema_file):
    """Check each kind of mapping separately. So `calendar` must be in a rule, an amendment and a based rule."""
    definitions = json.loads((GRAMMAR / schema_file).read_bytes())["definitions"]
    allowed = set()
    for kind, definition in definitions.items():
        allowed.update((kind, key) for key in keys_of_schema(definition))

    used = set()
    for document in documents:
        kind = kind_of_file(document)
        if kind in definitions:
            used.update(keys_in(document, definitions[kind], definitions, kind))

    assert sorted(allowed - used) == []
    assert used == allowed


def keys_of_map(section):
    """Return the keys that a map or a layout uses, with those of its parts."""
    parts = [*section.get("rules", {}).values(), *section.get("flags", {}).values()]
    for key in ("quotes", "reference", "replaces"):
        part = section.get(key, [])
        parts.extend(part if isinstance(part, list) else [part])

    keys = set(section)
    for part in parts:
        keys |= keys_of_map(part)
    return keys


def test_every_key_of_a_map_or_layout_is_in_a_frozen_file(documents):
    allowed = set()
    for module in (map_files, layouts):
        for value in vars(module).values():
            if isinstance(value, Shape):
                allowed.update(value.keys)

    used = set()
    for document in documents:
        if kind_of_file(document) == "map":
            used |= keys_of_map(document)

    assert used == allowed


def texts_in(value):
    """Yield each key and each single value in a YAML document."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for item in value:
            yield from texts_in(item)
    else:
        for key, item in value.items():
            yield key
            yield from texts_in(item)


@pytest.fixture(scope="module")
def rule_texts(documents):
    """Return every piece of text in the frozen rules."""
    texts = set()
    for document in documents:
        if kind_of_file(document) in ("rule", "amendment", "based_rule"):
            texts.update(texts_in(document))
    return texts


def test_every_function_is_called_in_a_frozen_rule(rule_texts):
    called = set(re.findall(r"(\w+)\(", "\n".join(rule_texts)))
    assert sorted(set(FUNCTIONS) - called) == []


def test_every_word_and_form_of_the_grammar_is_in_a_frozen_rule(rule_texts):
    grammar = (GRAMMAR / "rule.lark").read_text(encoding="utf-8")
    parser = lark.Lark(grammar, parser="lalr", start=START_SYMBOLS, keep_all_tokens=True)
    unused = {terminal.name for terminal in parser.terminals} - set(parser.ignore_tokens)
    unused |= {production.alias for production in parser.rules if production.alias}

    for text in rule_texts:
        for start in START_SYMBOLS:
            try:
                tree = parser.parse(text, start)
            except lark.UnexpectedInput:
                continue  # The text is prose, or it belongs to another start symbol.
            unused -= {subtree.data for subtree in tree.iter_subtrees()}
            unused -= {token.type for token in tree.scan_values(lambda leaf: leaf is not None)}

    assert sorted(unused) == []
