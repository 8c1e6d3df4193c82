"""Tests the search for edits, and the two ways of showing changed words that are built on it."""

import random
from types import SimpleNamespace

from ruleproof.render.diff.wording import marked_words
from ruleproof.support.edits import Edit, find_edits
from ruleproof.text.words import redline_by_word, tokens_of


def changed_pieces(before, after):
    redline = redline_by_word(before, after, tokens_of(before), tokens_of(after))
    return [(piece.change, piece.text) for piece in redline.pieces if piece.change != "same"]


def test_equal_sequences_have_no_edits():
    assert find_edits("abc", "abc") == []


def test_a_deletion_a_replacement_and_an_insertion():
    edits = find_edits("abcde", "bxdey")
    assert edits == [
        Edit(old=slice(0, 1), new=slice(0, 0)),
        Edit(old=slice(2, 3), new=slice(1, 2)),
        Edit(old=slice(5, 5), new=slice(4, 5)),
    ]
    assert [edit.is_replacement for edit in edits] == [False, True, False]


def test_the_edits_turn_the_old_sequence_into_the_new_one():
    generator = random.Random(1)
    for _ in range(300):
        old = generator.choices("abcd", k=generator.randrange(12))
        new = generator.choices("abcd", k=generator.randrange(12))
        edited = list(old)
        for edit in reversed(find_edits(old, new)):
            edited[edit.old] = new[edit.new]
        assert edited == new


def test_a_redline_joins_changes_around_a_little_word():
    assert changed_pieces("the price of orders here", "the size of quotes here") == [
        ("deleted", "price of orders"),
        ("added", "size of quotes"),
    ]


def test_a_redline_ignores_a_word_that_a_line_break_has_split():
    assert changed_pieces("a market able order", "a marketable order") == []


def test_paraphrases_are_marked_in_whole_words():
    left = SimpleNamespace(says="The band is $0.50.")
    right = SimpleNamespace(says="The band is $0.75.")
    assert marked_words(SimpleNamespace(left=left, right=right)) == [
        [(False, "The band is"), (True, "$0.50.")],
        [(False, "The band is"), (True, "$0.75.")],
    ]


def test_all_of_an_added_clause_is_marked():
    added = SimpleNamespace(says="A new clause.")
    assert marked_words(SimpleNamespace(left=None, right=added)) == [[], [(True, "A new clause.")]]
