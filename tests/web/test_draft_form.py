"""Tests the file that the draft form makes, and how that file's errors are traced to the form's cells."""

import pytest
from starlette.datastructures import FormData

import ruleproof
from ruleproof.rulebook.rulebook import with_file
from ruleproof.rulebook.versions import text_of_version
from ruleproof.support.diagnostics import RuleproofError
from ruleproof.support.files import display_name
from ruleproof.web.draft_form import DraftForm
from ruleproof.web.forms import Form

RULE = """
    format: 1
    rule: demo-5
    cite: 5
    title: Band
    effective: 2020-01-02
    inputs: {bid: price}
    outputs: [band]
    clauses:
      - cite: 5(a)
        says: The band depends on the bid.
        define:
          band:
            bid < $2.00: $0.25
            otherwise: $0.50
"""
TABLE = "clause0.define.0"
FIRST_ROW = f"{TABLE}.row.0"


@pytest.fixture
def rulebook(write, tmp_path):
    write("rules/rule.yaml", RULE)
    return ruleproof.load(tmp_path / "rules")


def draft_with(rulebook, when="bid < $2.00", then="$0.25", says="The band is new."):
    cells = {
        "clause0.says": says,
        f"{TABLE}.table": "yes",
        f"{FIRST_ROW}.when": when,
        f"{FIRST_ROW}.then": then,
        f"{TABLE}.row.1.when": "otherwise",
        f"{TABLE}.row.1.then": "$0.50",
    }
    return DraftForm(rulebook.version("demo-5"), Form(FormData(cells)))


@pytest.mark.parametrize(
    "says", ["Note: see #5", "- 'It' is \"new\"", "null", "[a], {b} \U0001f600", "a\x7fb"]
)
def test_a_saved_draft_says_what_was_typed(rulebook, write, tmp_path, says):
    write("rules/amendment.yaml", draft_with(rulebook, says=says).text)
    amended = ruleproof.load(tmp_path / "rules").version("demo-5")
    assert text_of_version(amended).clauses[0].says == says


def test_unusual_spaces_that_are_pasted_with_a_figure_are_made_plain(rulebook):
    draft = draft_with(rulebook, when="bid\u2009<\u00a0$3.00", then="$0.30\u200b")
    assert "        bid < $3.00: $0.30\n" in draft.text


@pytest.mark.parametrize("column", ["when", "then"])
@pytest.mark.parametrize("mistake", ["unknown_name", "bid: #"])
def test_an_error_in_a_row_is_traced_to_its_cell(rulebook, tmp_path, column, mistake):
    draft = draft_with(rulebook, **{column: mistake})
    path = tmp_path / "draft.yaml"
    with pytest.raises(RuleproofError) as raised:
        with_file(rulebook, path, draft.text)
    assert list(draft.by_cell(raised.value, display_name(path))) == [f"{FIRST_ROW}.{column}"]
