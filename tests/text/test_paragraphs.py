"""The numbered paragraphs of a rule's text, and its references to them."""

import pytest
from support import rule_texts
from support.helpers import ROOT

LAW = ROOT.parent / "shared" / "law"
FORMS = {each: getattr(rule_texts, each) for each in ("markdown", "pasted", "xml", "html", "docx", "pdf")}
FORMS["PDF with no lines in its table"] = lambda: rule_texts.pdf(grid=False)


def cites(result):
    return [each["cite"] for each in result.json["paragraphs"]]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_paragraphs(text, form):
    result, model = text(FORMS[form]()), text(rule_texts.markdown())
    assert (result.code, cites(result), [len(each["rows"]) for each in result.json["tiers"]]) == (
        0,
        rule_texts.CITES,
        [3],
    )
    assert [each["fingerprint"] for each in result.json["paragraphs"]] == [
        each["fingerprint"] for each in model.json["paragraphs"]
    ]
    assert result.json["paragraphs"][2]["figures"] == ["5"]


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [
        ("(g) (h) (i) (j)", "(g) (h) (i) (j)"),
        ("(h) (1) (2) (i) (j)", "(h) (h)(1) (h)(2) (i) (j)"),
        ("(h) (1) (i) (ii) (2) (i)", "(h) (h)(1) (h)(1)(i) (h)(1)(ii) (h)(2) (i)"),
        ("(h) (1) (2) (i) (1) (2)", "(h) (h)(1) (h)(2) (i) (i)(1) (i)(2)"),
        (
            "(u) (1) (i) (ii) (iii) (iv) (v) (2) (v)",
            "(u) (u)(1) (u)(1)(i) (u)(1)(ii) (u)(1)(iii) (u)(1)(iv) (u)(1)(v) (u)(2) (v)",
        ),
        ("(a) (1) (A) (i) (ii) (B) (2)", "(a) (a)(1) (a)(1)(A) (a)(1)(A)(i) (a)(1)(A)(ii) (a)(1)(B) (a)(2)"),
        ("(a)(1) (a)(2) (b)", "(a) (a)(1) (a)(2) (b)"),
        ("(a) *** (c) *** (4) (5) (d)", "(a) (c) (c)(4) (c)(5) (d)"),
        ("(y) (z) (aa) (bb)", "(y) (z) (aa) (bb)"),
        ("(a) .01 (a) (b) .02", "(a) .01 .01(a) .01(b) .02"),
    ],
)
def test_the_level_of_each_number(text, numbers, expected):
    written = "\n\n".join("* * *" if each == "***" else f"{each} Some words." for each in numbers.split())
    assert cites(text(written)) == expected.split()


def test_text_whose_line_breaks_are_lost(text):
    assert cites(text("(a) It is so. (b) It covers: (1) Orders; and (2) Quotes. (c) It ends.")) == [
        "(a)",
        "(b)",
        "(b)(1)",
        "(b)(2)",
        "(c)",
    ]


def test_lists_are_numbered_as_word_and_a_browser_show_them(text):
    levels = "".join(
        f'<w:lvl w:ilvl="{at}"><w:numFmt w:val="{kind}"/><w:lvlText w:val="(%{at + 1})"/></w:lvl>'
        for at, kind in enumerate(["lowerLetter", "decimal"])
    )
    numbering = (
        f'<w:abstractNum w:abstractNumId="7">{levels}</w:abstractNum><w:num '
        'w:numId="1"><w:abstractNumId w:val="7"/></w:num>'
    )
    body = "".join(
        f'<w:p><w:pPr><w:numPr><w:ilvl w:val="{at}"/><w:numId '
        'w:val="1"/></w:numPr></w:pPr><w:r><w:t>Words.</w:t></w:r></w:p>'
        for at in (0, 1, 1, 0)
    )
    page = "<html><ol type=a><li>Words.<ol><li>Words.<li>Words.</ol><li>Words.</ol>"
    assert (
        cites(text(rule_texts.word_file(body, numbering=numbering)))
        == cites(text(page))
        == ["(a)", "(a)(1)", "(a)(2)", "(b)"]
    )


@pytest.mark.parametrize(
    ("words", "missing"),
    [
        ("paragraph (b)(2)(i) or (ii) of this Rule", []),
        ("paragraph (a)(2)(ii), Rule 44(b)(1) and Commentary .01", []),
        ("paragraph (z) of Rule 45, Section 6(z) of the Act, and Commentary .09 to Rule 45", []),
        ("paragraphs (b)(1) and (3)", ["(b)(3)"]),
        ("Rule 44(c), or subparagraph (iii) of paragraph (b)(2)", ["(c)", "(b)(2)(iii)"]),
        ("(q) above, or FINRA Rule 44(x)", ["(q)", "(x)"]),
        ("Commentary .02", [".02"]),
        ("this paragraph (b)", ["(b)"]),
    ],
)
def test_references(text, words, missing):
    result = text(rule_texts.markdown(rule_texts.amended(("paragraph (b)(2) of this Rule", words))))
    assert [(each["kind"], each["cite"], each["subject"]) for each in result.json["remarks"]] == [
        ("citation", "(a)(1)", each) for each in missing
    ]
    assert result.code == bool(missing)


def test_a_paragraph_that_an_excerpt_leaves_out_is_not_missing(text):
    result = text(
        "(a) See paragraphs (b)(4), (c) and (d)(2).\n\n(b) No change.\n\n* * *\n\n(d)(1) Words.\n\n(e) Words."
    )
    assert [each["subject"] for each in result.json["remarks"]] == ["(d)(2)"]


@pytest.mark.parametrize(("content", "message"), [("", "there is no rule text"), (b"%PDF-1.7", "is damaged")])
def test_files_that_cannot_be_read(text, content, message):
    assert ((result := text(content)).code, message in result.err) == (2, True)


@pytest.mark.skipif(not LAW.is_dir(), reason="the official texts are not part of the project")
def test_the_federal_rules_have_one_stale_reference(cli):
    results = {path.name: cli("text", path, "--format", "json").json for path in LAW.iterdir()}
    assert [
        (name, each["cite"], each["subject"]) for name, one in results.items() for each in one["remarks"]
    ] == [("17-cfr-242.610-2024.md", "(e)(3)", "(d)(1)")]


def test_a_section_of_a_chapter(text):
    result = text(
        "Options 3, Section 15. Checks\n(a) Orders:\n(1) Limit orders are checked.\n"
        "(b) See Options 3, Section 15(a)(3), Options 4, Section 15(c) and Exchange Act Section 15(d).\n"
        "Supplementary Material to Options 3, Section 15\n.01 Quotes too."
    )
    assert [each["subject"] for each in result.json["remarks"]] == ["(a)(3)"]
    assert cites(result) == ["(a)", "(a)(1)", "(b)", "Supplementary Material .01"]
    assert not any("Supplementary" in each["text"] for each in result.json["paragraphs"])
