"""`ruleproof filing`, on invented filings; and on the real ones, where they are to hand."""

import io
import json
import re
from pathlib import Path

import pytest
from reportlab.pdfgen.canvas import Canvas
from support import filings
from support.filings import EXAMPLES, NOTICE, RULE
from support.helpers import ROOT

from ruleproof.filings.review import review
from ruleproof.support import limits

SHARED = ROOT.parent / "shared" / "filings"
real = pytest.mark.skipif(not SHARED.is_dir(), reason="the real filings are not part of the project")


@pytest.fixture
def read(cli, write):
    def run(content, *options, examples=EXAMPLES, format="json"):
        write("rules/rule.yaml", RULE), write("rules/examples.yaml", examples)
        return cli(
            "filing",
            write("filing", content if isinstance(content, bytes) else content.encode()),
            "--rules",
            "rules",
            "--format",
            format,
            *options,
        )

    return run


def remarks(result, *kinds):
    return [
        each["message"]
        for filing in result.json["filings"]
        for each in filing["remarks"]
        if each["kind"] in kinds
    ]


FORMS = {
    **{
        each.__name__: each
        for each in (filings.markdown, filings.gpo, filings.gpo_html, filings.html, filings.xml, filings.docx)
    },
    "UTF-16": lambda: filings.markdown().replace("\n", "\r\n").encode("utf-16"),
    "a stray byte": lambda: filings.markdown().encode().replace(b"lodged", b"lodg\xe9d"),
    "Windows-1252": lambda: filings.pasted().encode("cp1252"),
    **{
        f"pasted, {n} lines a page": lambda n=n: filings.pasted(every=n)
        for n in (7, 13, 19, 21, 40, 41, 42, 45)
    },
    "pasted with no blank lines": lambda: filings.pasted(gap="\n"),
    **{f"PDF, {n} lines a column": lambda n=n: filings.pdf(rows=n) for n in (5, 7, 9, 12, 15, 40)},
    "PDF drawn across its columns": lambda: filings.pdf(across=True),
    "PDF, two columns": lambda: filings.pdf(columns=2),
    "PDF, one column": lambda: filings.pdf(columns=1, rows=7),
    "PDF with an embedded font": lambda: filings.pdf(font=filings.flat_font()),
    "PDF with type of size 1, scaled": lambda: filings.pdf(scaled=True),
    "PDF whose columns start high, and not level": lambda: filings.pdf(stagger=4),
    **{f"typed PDF, {n} lines a page": lambda n=n: filings.typed_pdf(rows=n) for n in (4, 5, 7, 9, 17)},
    "typed PDF, its notes' numbers not raised": lambda: filings.typed_pdf(rows=9, lift=0),
    "typed PDF with no line above its notes": lambda: filings.typed_pdf(rows=9, separator=False),
    "a citation broken across lines": lambda: filings.gpo().replace("44(a)(7)", "44(a)\n(7)"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same(read, form):
    result = read(FORMS[form]())
    (found,) = result.json["filings"]
    header = [found[key] for key in ("release", "file", "exchange", "kind", "date", "document")]
    assert header == [
        "34-00044",
        "SR-DEMO-2027-01",
        "Demo Options Exchange LLC",
        "notice",
        "2027-01-04",
        "2027-00044",
    ]
    assert [
        (each["figures"], [cover["name"] for cover in each["covered_by"]]) for each in found["examples"]
    ] == [
        (["8.25", "09:45:00", "0.83", "9.08", "8.25", "0.83", 1500, "9.09"], ["Dear"]),
        ([20, "1.05", "1.00"], []),
        (["3.10", "0.31"], ["Cheap"]),
    ]
    assert found["examples"][0]["text"] == re.sub(r"\^.\^", "", NOTICE[9][1]).partition(" Rule 44(b)")[0]
    assert [each["status"] for each in found["examples"][0]["figure_details"][:3]] == [
        "verified",
        "unchecked",
        "verified",
    ]
    assert (result.code, found["sums"], found["examples"][2]["section"]) == (0, 1, "note 3")
    assert (set(found["cites"]), remarks(result, "citation")) == (
        {"44(a)", "44(a)(7)", "44(b)", "12.3"},
        ["it cites 44(a)(7), and demo-44 as encoded has no such paragraph"],
    )


def test_each_figure_has_its_page_or_line(read):
    def places(content, key):
        return [each[key] for each in read(content).json["filings"][0]["examples"][0]["figure_details"]]

    text = filings.gpo()
    assert places(text, "line")[-1] == next(
        n for n, line in enumerate(text.split("\n"), 1) if "$9.09" in line
    )
    assert places(filings.xml(), "page") == [700] * 3 + [701] * 5
    assert set(places(filings.pdf(rows=12), "page")) == {700, 701}


@pytest.mark.parametrize(
    ("title", "after", "date"),
    [
        ("Notice of a Fee Pursuant to Demo Rule 15 for Orders", "\n\nJanuary 4, 2027.\n\n", "2027-01-04"),
        ("Notice of a New Instruction", " January 4, 2027. On May 3, 2026, it filed. ", "2027-01-04"),
        ("Notice of a Band", "\n\nI.\n\nIntroduction\n\n", None),
        ("Notice of a Band", " 1. Purpose ", None),
    ],
)
def test_a_title_ends_where_the_text_begins(read, title, after, date):
    head = "[FR Doc No: 2027-00044]\n\nSelf-Regulatory Organizations; Demo LLC; "
    (found,) = read(head + title + after + filings.FILLER).json["filings"]
    assert (found["title"], found["date"], found["document"]) == (title, date, "2027-00044")


def test_a_file_is_split_into_its_filings(read):
    second = [
        (kind, text.replace("00044", "00045").replace("Notice of Filing of", "Order Approving"))
        for kind, text in NOTICE
    ]
    other = [
        ("agency", "DEPARTMENT OF STATE"),
        ("p", "For example, a visa for 2 people would cost $185."),
        NOTICE[-1],
    ]
    issue = (
        '<?xml version="1.0"?><FEDREG><CNTNTS><P>Self-Regulatory Organizations; Demo; x</P></CNTNTS>'
        + "".join(map(filings.xml, (NOTICE, other, second)))
        + "</FEDREG>"
    )
    for content in (
        issue,
        filings.gpo(NOTICE + other + second),
        filings.pdf(NOTICE + other + second),
        " ".join(filings.pasted(NOTICE[:5] + NOTICE[6:10] + NOTICE[12:] + second[:5]).split()),
    ):
        assert [(each["release"], each["kind"]) for each in read(content).json["filings"]] == [
            ("34-00044", "notice"),
            ("34-00045", "approval order"),
        ]


def test_a_filing_with_no_header_is_known_by_its_figures(read):
    result = read(filings.markdown(NOTICE[7:-1]))
    (found,) = result.json["filings"]
    assert (found["release"], [len(each["covered_by"]) for each in found["examples"]], result.code) == (
        None,
        [1, 0, 1],
        0,
    )
    assert read(filings.markdown(NOTICE[7:-1]).replace("9.09", "9.19")).code == 1
    assert read(filings.markdown(NOTICE[9:10])).code == 3


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("9.09", "9.10", 'has $9.10 where the example "Dear" (demo-44) has $9.09'),
        ("1,500", "150", "has 150 where"),
        ("offered at \\$8.25", "offered at \\$9.08", "has $9.08 where"),
        ("9:45 a.m.", "noon", "has no figure where"),
        ("0.31", "0.13", "has $0.31 for `band`, which the passage lacks. It has $0.13"),
        (
            "If ABC is offered at \\$3.10, its Band would be \\$0.31.",
            "",
            "has $3.10 for `offer`, which the filing lacks",
        ),
    ],
)
def test_a_figure_that_differs_is_named(read, old, new, named):
    result = read(filings.markdown().replace(old, new))
    assert (result.code, named in remarks(result, "lacking")[0]) == (1, True), result.out


def test_an_example_whose_passage_is_gone_blames_no_other(read):
    other = "  - {name: Gone, figures: [$8.25, $7], inputs: {offer: $8.25, limit_price: $7}, expect: {rejected: no}}\n"
    result = read(filings.markdown(), examples=EXAMPLES + other)
    assert remarks(result, "lacking") == ['no passage has the figures of the example "Gone": $8.25, $7']
    assert (result.code, '"wrong"' in result.out) == (1, False)
    failing = read(filings.markdown(), examples=EXAMPLES + other.replace("rejected: no", "rejected: yes"))
    assert len(remarks(failing, "example")) == 1


def test_a_mistyped_release_is_pointed_out(read):
    (found,) = read(filings.markdown().replace("34–00044", "34–00045")).json["filings"]
    assert "an example of 34-00044" in found["notes"][0]


def test_a_figure_mistyped_into_an_example(read):
    """The example passes, so `check` alone would never notice."""
    result = read(filings.markdown(), examples=EXAMPLES.replace("limit_price: $9.09", "limit_price: $9.90"))
    assert (result.code, "$9.90 for `limit_price`" in remarks(result, "lacking")[0]) == (1, True)
    excused = EXAMPLES.replace("{offer: $3.10}", "{offer: $3.10, size: 7}\n    unstated: [size]")
    assert [
        read(filings.markdown(), examples=each).code
        for each in (excused, excused.replace("unstated: [size]", ""), excused.replace("[size]", "[sise]"))
    ] == [0, 1, 2]


def test_an_example_that_fails_and_an_erratum(read):
    text, examples = filings.markdown().replace("0.31", "0.32"), EXAMPLES.replace("$0.31", "$0.32")
    result = read(text, examples=examples)
    assert (result.code, remarks(result, "example")) == (
        1,
        ['the example "Cheap" (demo-44) states $0.32 for `band`, and the rule gives $0.31'],
    )
    assert [each["status"] for each in result.json["filings"][0]["examples"][2]["figure_details"]] == [
        "unchecked",
        "wrong",
    ]
    assert read(text, examples=examples.replace("$0.32", "{stated: $0.32, erratum: A slip.}")).code == 0


def test_a_wrong_sum_outside_any_example_fails(read):
    result = read(filings.markdown().replace("Few venues", "The cap is $3 (i.e., $1 plus $1). Few venues"))
    assert (result.code, "comes to $2.00, not $3" in remarks(result, "arithmetic")[0]) == (1, True)


def test_examples_under_headings_and_in_tables(read):
    text = """Self-Regulatory Organizations; Other LLC; Notice of Filing

Example 1: A narrow market

| Venue | Bid | Offer |
|---|---|---|
| Away | 1.00 | 1.10 |

- Order 1 is to buy 15 at 1.20.
- It trades 10 at 1.10.

Example #2

NBBO: 2.00 (10) x 2.20 (10)

Result

The order rests at 2.15.

The venue is of the view that these outcomes are fair to all who trade there, and it has charged \
 $0.45 for each of them for a good many years without hearing any complaint at all.

If the NBBO is $5.00 x $5.50, a sell would be shown at $5.25.
"""
    expected = [
        ["1.00", "1.10", 15, "1.20", 10, "1.10"],
        ["2.00", 10, "2.20", 10, "2.15"],
        ["5.00", "5.50", "5.25"],
    ]
    assert [each["figures"] for each in read(text).json["filings"][0]["examples"]] == expected


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("For example, a trade at 6:20 p.m. is reported by 8:15 a.m.", 1),
        ("If the period is 500 milliseconds and it starts at 10:00:00, it would end at 10:00:00.5.", 1),
        (
            "This is an illustration. For instance, if 20 shares arrive, 10 trade. To illustrate, assume $1 and $2.",
            2,
        ),
        ("Say a member has a loss of $5 million and margin of $3 million.", 1),
        ("Thus, if a state began at 11:02:10 and held until 11:02:25, a pause would end at 11:07:25.", 1),
        ("A user that submits legs at $6.00 and $3.50 pays $2.50 (i.e., $6.00 minus $3.50).", 1),
        ("If the bid is less than $2.00 or above $5.00, the step will be $0.25.", 0),
        ("For example, Phlx charges $0.50 a contract, whereas we would charge $0.45.", 0),
        ("One commenter said, for example, that its costs would rise by 15% within 60 days.", 0),
        ("For example, in June 1997 there were 41,200 shares, of which 27% would qualify.", 0),
        (
            "For example, all would be treated alike.\n\nWithin 45 days, or up to 90 days, the Commission will act.",
            0,
        ),
    ],
)
def test_what_is_a_worked_example(read, text, found):
    (filing,) = read(
        f"Self-Regulatory Organizations; Notice of Filing by the Old Exchange Relating to Fees\n"
        f"\nMay 1, 1997.\n\n{text}"
    ).json["filings"]
    assert (len(filing["examples"]), filing["exchange"], filing["date"]) == (
        found,
        "Old Exchange",
        "1997-05-01",
    )


def test_another_venues_rule_of_the_same_number_is_not_ours(read):
    assert remarks(read(filings.markdown()), "citation")
    assert not remarks(
        read(filings.markdown().replace("Demo Options", "Other").replace("DEMO", "OTHER")), "citation"
    )
    assert not remarks(read(filings.markdown().replace("Rule 44(a)(7)", "Phlx Rule 44(a)(7)")), "citation")


def test_drafts(read, cli):
    read(filings.markdown(), "--draft", "rules/drafts")
    (path,) = Path("rules/drafts").iterdir()
    draft = path.read_text()
    assert ("figures: [20, $1.05, $1.00]" in draft, "release: 34-00044" in draft, "Suppose" in draft) == (
        True,
        True,
        False,
    )
    assert "is a draft" in cli("check", "rules").err
    path.write_text(draft := re.sub("draft: .*\n", "", draft))
    assert "expects nothing" in cli("check", "rules").err
    path.write_text(
        draft := draft.replace("inputs: {}", "inputs: {offer: 1, limit_price: 1.05}").replace(
            "expect: {}", "expect: {rejected: no}"
        )
    )
    result = read(filings.markdown(), "--draft", "rules/drafts")
    assert (cli("check", "rules").code, result.code, result.json["uncovered"], path.read_text()) == (
        0,
        0,
        0,
        draft,
    )


def test_text_and_html(read):
    content = filings.markdown().replace("9.09", "9.19").replace("nothing else", "&lt;script&gt;\x1b[31m")
    page = read(content, format="html").out
    assert [
        re.findall(f'<mark class="{status}" title=[^>]*>(.*?)<', page)[0]
        for status in ("verified", "unchecked", "wrong")
    ] == ["$8.25", "9:45 a.m.", "$9.19"]
    text = read(content, format="text").out
    assert ("<script>" in page, "\x1b" in page + text, "wrong      $9.19" in text, "NOT COVERED" in text) == (
        False,
        False,
        True,
        True,
    )


def scan():
    canvas = Canvas(data := io.BytesIO())
    canvas.rect(0, 0, 100, 100, fill=1)
    canvas.save()
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (scan(), "has no text: it may be a scan"),
        (b"%PDF-1.7 and no more", "is not a PDF, or is damaged"),
        (b"PK\x03\x04 and no more", "is not a Word document"),
        (b"\x89PNG", "is a picture"),
        ("", "there is no filing"),
        ("Take 2 eggs.", "there is no filing"),
        ("<NOTICE><P>", "is not valid XML"),
        (
            '<!DOCTYPE x [<!ENTITY e SYSTEM "rules/rule.yaml">]><NOTICE><P>&e;</P></NOTICE>',
            "declares XML entities",
        ),
        (
            '<!DOCTYPE x [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><NOTICE><P>&b;</P></NOTICE>',
            "declares XML entities",
        ),
    ],
    ids=range(9),
)
def test_files_that_cannot_be_read(read, content, message):
    result = read(content)
    assert (result.code, message in result.err) == (2, True), result.err


def test_an_external_dtd_is_not_read(read, write):
    write("outside.dtd", '<!ENTITY e "$7.77">')
    result = read('<!DOCTYPE NOTICE SYSTEM "outside.dtd">' + filings.xml().replace("nothing else", "&e;"))
    assert (result.code, "7.77" in result.out) == (0, False)


@pytest.mark.parametrize(
    ("limit", "make", "message"),
    [
        ("FILING_BYTES", filings.pdf, "larger than"),
        ("FILING_TEXT_BYTES", filings.xml, "larger than"),
        ("FILING_TEXT_BYTES", filings.docx, "unpacks to more"),
        ("FILING_PAGES", filings.pdf, "more than 1 pages"),
    ],
)
def test_limits(read, monkeypatch, limit, make, message):
    monkeypatch.setattr(limits, limit, 1)
    assert message in read(make()).err


@real
def test_the_real_filings(cli):
    result = cli("filing", SHARED, "--format", "json")
    covered = {
        each["release"]: [bool(e["covered_by"]) for e in each["examples"]]
        for each in result.json["filings"]
        if each["examples"]
    }
    assert covered == {
        "34-73544": [True] * 4,
        "34-73024": [True],
        "34-71366": [True] * 2,
        "34-77580": [False] * 3,
    }
    assert result.code == 0
    assert any(
        "967NY(b)(1)" in each and "next sentence cites 925NY(b)(4)" in each
        for each in remarks(result, "citation")
    )


@real
@pytest.mark.slow
def test_altering_any_one_figure_of_the_collar_notice_is_caught(book, write):
    text = (SHARED / "34-73544-mkt-967NY-a-notice.md").read_text(encoding="utf-8")
    start = text.index("For example, Rule")
    figures = [
        each
        for each in re.finditer(r"(?<=\$)[0-9]+\.[0-9]+|\b[12]00\b(?= [boc])", text)
        if each.start() > start
    ]
    assert len(figures) == 65
    for each in figures:
        altered = each[0][:-1] + "7"
        found = review(
            book, [write("copy.md", (text[: each.start()] + altered + text[each.end() :]).encode())]
        )
        assert found.failed
        assert [f.text.lstrip("$") for e in found.examples for f in e.figures if f.status == "wrong"] == [
            altered
        ], each


@real
@pytest.mark.parametrize(
    "form", [filings.pdf, filings.gpo, filings.pasted, filings.docx], ids=lambda form: form.__name__
)
def test_the_collar_notice_in_other_forms(cli, write, form):
    blocks = (
        (SHARED / "34-73544-mkt-967NY-a-notice.md")
        .read_text(encoding="utf-8")
        .replace("\\$", "$")
        .strip()
        .split("\n\n")
    )
    digits = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
    blocks = [
        " ".join(re.sub("[⁰¹²³⁴-⁹]+", lambda mark: f"^{mark[0].translate(digits)}^", each).split())
        for each in blocks
    ]
    content = form([("note" if each[0] == "^" else "p", each) for each in blocks if each] + [("p", "End.")])
    result = cli("filing", write("copy", content), "--format", "json")
    assert (result.code, result.json["uncovered"], len(result.json["filings"][0]["examples"])) == (0, 0, 4), (
        json.dumps(result.json["filings"][0]["remarks"])
    )


def test_a_long_pdf_is_shared_among_processes(read):
    long = NOTICE[:8] + [NOTICE[7]] * 70 + NOTICE[8:]
    (found,) = read(filings.pdf(long, rows=3)).json["filings"]
    assert ([len(each["covered_by"]) for each in found["examples"]], found["examples"][0]["page"] > 780) == (
        [1, 0, 1],
        True,
    )
