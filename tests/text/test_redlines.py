"""Two texts side by side, and one that shows its own changes."""

import pytest
from support import rule_texts
from support.rule_texts import amended, markdown

MARKED = amended(
    ("more than the", "[more than] {{at least}} the"), ("five seconds", "[five] {{ten}} seconds")
)
LEGEND = "Additions are italicized; deletions are in brackets."


def changes(result):
    return [(each["change"], each["old_cite"], each["cite"]) for each in result.json["changes"]]


@pytest.mark.parametrize(
    "contents",
    [
        lambda: (
            rule_texts.pdf(),
            rule_texts.xml(amended(("more than the", "at least the"), ("five", "ten"))),
        ),
        *(
            lambda form=form: (form(MARKED),)
            for form in (markdown, rule_texts.html, rule_texts.docx, rule_texts.pdf)
        ),
        lambda: (rule_texts.xml([LEGEND, *MARKED]),),
        lambda: (rule_texts.pdf([LEGEND, *MARKED], "i"),),
    ],
)
def test_changed_figures_and_comparisons_are_singled_out(text, contents):
    first, second = (result := text(*contents())).json["changes"]
    assert (result.code, first["cite"], first["comparisons"], first["figures"]) == (
        1,
        "(a)(1)",
        [{"before": "more than", "after": "at least"}],
        [],
    )
    assert (second["cite"], [(each["before"], each["after"]) for each in second["figures"]]) == (
        "(a)(2)",
        [("5", "10")],
    )
    assert ("five seconds" in second["before"], "ten seconds" in second["after"]) == (True, True)


def test_one_text_in_two_forms_has_no_change(text):
    assert ((result := text(rule_texts.pasted(), rule_texts.docx())).code, changes(result)) == (0, [])


def test_paragraphs_are_followed_through_renumbering(text):
    old = (
        "(a) Orders are ranked by price.\n\n(b) Ties go by time.\n\n(c) A Member may appeal under "
        "paragraph (b).\n\n(d) Fees are waived."
    )
    new = (
        "(a) Orders are ranked by price.\n\n(b) Customers come first.\n\n(c) Ties go by time.\n\n(d) A "
        "Member may not appeal under paragraph (b)."
    )
    result = text(old, new)
    assert changes(result) == [
        ("added", None, "(b)"),
        ("moved", "(b)", "(c)"),
        ("changed", "(c)", "(d)"),
        ("deleted", "(d)", "(d)"),
    ]
    assert [each["message"] for each in result.json["remarks"]] == [
        "it refers to (b), which has moved to (c)"
    ]


@pytest.mark.parametrize(
    ("old", "new", "figures", "comparisons"),
    [
        ("within five days", "within 5 days", 0, 0),
        ("within five days", "within five business days", 1, 0),
        ("of $5 or more", "of at least $5", 0, 0),
        ("of $5 or more", "of more than $5", 0, 1),
        ("above the bid", "at or above the bid", 0, 1),
        ("by the third business day", "by the second business day", 1, 0),
    ],
)
def test_only_a_change_of_meaning_is_singled_out(text, old, new, figures, comparisons):
    (change,) = text(*(f"(a) The order is reported {each} by the Member." for each in (old, new))).json[
        "changes"
    ]
    assert (len(change["figures"]), len(change["comparisons"])) == (figures, comparisons)


def test_a_copy_shows_only_where_it_departs_from_its_model(text):
    rule = (
        "{0} Rule {1}. Bands\n\n(a) {0} checks each {2} Holder's order under Rule {1}(b) and "
        "Rule {3}.\n\n(b) The Band is {4}."
    )
    result = text(
        rule.format("NYSE Arca", "6.60", "OTP", "6.62(a)", "$0.25"),
        rule.format("Demo", "967NY", "ATP", "900.3NY", "$0.30"),
    )
    assert changes(result) == [("changed", "(b)", "(b)")]
    assert {"before": "NYSE Arca", "after": "Demo"} in result.json["looked_past"]


@pytest.mark.parametrize(("old", "new"), [("Nasdaq", "NYSE"), ("the NBB", "the NBO"), ("Rule 5", "Rule 6")])
def test_within_one_rule_no_name_is_looked_past(text, old, new):
    result = text(*(f"Rule 44. Bands\n\n(a) The order goes to {each} at once." for each in (old, new)))
    assert result.code == 1
    assert changes(result) == [("changed", "(a)", "(a)")]


def test_a_redline_that_has_lost_its_underlining_is_undecided(text):
    assert text("New text is underlined; deleted text is in brackets.\n\n(a) The Band is $0.30.").code == 3


@pytest.mark.parametrize("format", ["text", "markdown", "html"])
def test_a_texts_own_markup_stays_text(text, format):
    out = text("(a) Old words.", "(a) Old &lt;script&gt;\x1b[31m words.", format=format).out
    assert ("script" in out, "\x1b" in out, format != "text" and "<script>" in out) == (True, False, False)


@pytest.mark.parametrize("old", ["-$0.20", "- $0.20", "($0.20)"])
def test_a_sign_is_part_of_the_words(text, old):
    assert text(f"(a) The fee is {old} a share.", "(a) The fee is $0.20 a share.").code == 1


def test_a_paragraph_is_relettered_within_its_brackets(text):
    result = text("(a) First words.\n\n[(b) Old matter.]\n\n([c]<u>b</u>) Complex orders come last.")
    assert changes(result) == [("deleted", "(b)", "(b)"), ("moved", "(c)", "(b)")]


def in_table(form, *row):
    return form(["(a) Charges:", [["Class", "Add", "Take"], list(row)]])


@pytest.mark.parametrize("form", [markdown, rule_texts.docx, rule_texts.html])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (("Firm", "$2", ""), ("Firm", "", "$2")),
        (("Firm", "$2", "—"), ("Firm", "—", "$2")),
        (("", "$2", ""), ("", "", "$2")),
        (("Firm", "✓", "✓"), ("Firm", "✓", "✗")),
        (("Firm", "$2†", "$3"), ("Firm", "$2", "$3†")),
        (("Firm", "$2*", "$3"), ("Firm", "$2", "$3*")),
        (("Firm", "$2²", "$3"), ("Firm", "$2", "$3²")),
    ],
)
def test_columns_ticks_and_marks_are_compared_and_fingerprinted(text, form, old, new):
    assert changes(text(in_table(form, *old), in_table(form, *new))) == [("changed", "(a)", "(a)")]
    assert changes(text(in_table(markdown, *new), in_table(form, *new))) == []
    assert len({text(in_table(form, *row)).json["paragraphs"][0]["fingerprint"] for row in (old, new)}) == 2


@pytest.mark.parametrize("legend", ["New text is italicized.", "Italics indicate additions."])
def test_a_redline_may_only_add(text, legend):
    (change,) = text(f"{legend}\n\nRule 9. Hours\n\n(a) It opens on weekdays *and Saturdays* at nine.").json[
        "changes"
    ]
    assert change["before"].split() == ["It", "opens", "on", "weekdays", "at", "nine."]


def test_a_changed_heading_is_a_change(text):
    assert changes(text(markdown(), markdown().replace("Price Band", "Price Band [Suspended]"))) == [
        ("changed", "heading", "heading")
    ]
    assert changes(text(markdown(), markdown().replace("Price Band", "PRICE BAND"))) == []


@pytest.mark.parametrize(
    "other",
    [
        "\n".join(f"> {each}".strip() for each in markdown().split("\n")),
        markdown().replace("paragraph (b)(2)", "[paragraph (b)(2)](https://example.com/44#p(b)(2))"),
        markdown() + " [70 FR 1, June 1, 2005]",
    ],
)
def test_quoting_links_and_sources_are_no_change(text, other):
    assert changes(text(markdown(), other)) == []
