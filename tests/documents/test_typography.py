"""Tests how typeset characters are made plain, in what users type and in documents."""

import pytest

from ruleproof.support.encodings import (
    clean_source,
    decode_leniently,
    normalize_text,
    plain_document_typography,
    plain_spaces,
    plain_typography,
)


@pytest.mark.parametrize("make_plain", [plain_typography, plain_document_typography])
def test_quotes_and_hyphens_are_straightened_in_every_kind_of_text(make_plain):
    assert make_plain("“Firm’s” 19b–4,\u00a0−5") == '"Firm\'s" 19b-4, -5'


def test_typed_text_keeps_its_length():
    every_character = "".join(chr(code) for code in range(0x10000))
    assert len(plain_typography(every_character)) == len(every_character)


def test_an_em_dash_is_a_minus_sign_only_in_typed_text():
    assert plain_typography("bid — 1") == "bid - 1"
    assert plain_document_typography("unless—") == "unless—"


def test_ligatures_and_fractions_are_spelled_out_only_in_documents():
    assert plain_document_typography("ﬁrst 1½ × 2") == "first 1 1/2 x 2"
    assert plain_typography("ﬁrst 1½ × 2") == "ﬁrst 1½ × 2"


def test_a_document_keeps_soft_hyphens_and_loses_other_invisible_characters():
    assert plain_document_typography("or\u200bder mar\u00ad") == "order mar\u00ad"


def test_two_apostrophes_are_a_double_quote_in_a_document():
    assert plain_document_typography("‘‘Act’’ or ''Act''") == '"Act" or "Act"'


def test_unusual_spaces_become_ordinary_ones():
    assert plain_spaces("a\u2009b\u2028c\u200b\u00add") == "a b cd"


def test_a_text_value_has_one_form():
    assert normalize_text("\u00a0cafe\u0301–1\ufeff ") == "café-1"


def test_a_source_file_keeps_its_typography():
    assert clean_source("rule.yaml", "“a”\u00a0b\r\nc\x1a").text == "“a” b\nc"


def test_stray_windows_bytes_are_read_among_utf_8():
    assert decode_leniently("é".encode() + b"\x93") == "é“"
