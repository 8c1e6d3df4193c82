"""Small filings in the forms that real ones take, and the real ones where they are to hand."""

from pathlib import Path

import pytest
from support.helpers import ROOT

CASES, MORE = Path(__file__).with_name("cases"), ROOT.parent / "shared" / "more-filings"


@pytest.fixture
def filing(cli):
    def run(path, *options):
        result = cli("filing", CASES / path, *options, "--format", "json")
        return result.code, result.json["filings"][0]

    return run


@pytest.mark.parametrize(
    ("path", "faults"),
    [
        ("citation-taken-for-a-sum/notice.txt", 0),
        ("five-wrong-sums/notice.txt", 5),
        ("rotated-page/n.pdf", 1),
        *((f"word-formatting/{each}.docx", 1) for each in ("rprchange", "off", "delmark", "sym")),
        *((f"word-formatting/{each}.docx", 0) for each in ("dstrike", "vanish")),
    ],
)
def test_wrong_sums(filing, path, faults):
    assert [each["kind"] for each in filing(path)[1]["remarks"]] == ["arithmetic"] * faults


@pytest.mark.parametrize(
    ("path", "figures"),
    [
        ("not-worked-examples/notice.txt", []),
        ("numbered-cases/notice.txt", ["40000000.00", "40000000.00"]),
        ("plain-fee-example/notice.txt", ["0.002"]),
        ("small-rate-cut/notice.txt", ["0.00002718281"]),
        ("columns-above-a-wide-table/notice.pdf", ["2.00"]),
        ("table-and-picture/notice.xml", ["0.30"]),
    ],
)
def test_the_first_figure_of_each_example(filing, path, figures):
    assert [each["figures"][0] for each in filing(path)[1]["examples"]] == figures


@pytest.mark.parametrize(
    ("path", "key", "value"),
    [
        ("exhibit-5-header/notice.txt", "file", "SR-DEMO-2027-07"),
        ("joint-plan-header/notice.txt", "file", "4-999"),
        ("petition-is-no-approval/notice.txt", "kind", "review order"),
        ("table-and-picture/notice.xml", "date", "2027-03-03"),
        ("table-and-picture/notice.xml", "pictures", [{"page": None, "line": 13, "introduced": True}]),
    ],
)
def test_headers_and_pictures(filing, path, key, value):
    assert filing(path)[1][key] == value


def test_a_deleted_figure_bears_out_nothing(filing):
    code, found = filing(
        "deleted-figure-verified/notice.txt", "--rules", CASES / "deleted-figure-verified/rules"
    )
    assert (code, found["examples"][0]["figures"]) == (1, ["2.00", "0.75", "2.75"])


def test_deadlines_run_from_the_business_day_after_the_register_received_it(filing):
    """Received on Monday 8 March, so published on the 9th. 21 days on is the 30th, and 45 days 23 April."""
    dates = {each["name"]: each["date"] for each in filing("plain-fee-example/notice.txt")[1]["deadlines"]}
    assert (dates["comments_due"], dates["action_due"]) == ("2027-03-30", "2027-04-23")


@pytest.mark.skipif(not MORE.is_dir(), reason="the real filings are not part of the project")
@pytest.mark.slow
def test_other_venues_real_filings(cli):
    found = {each["release"]: each for each in cli("filing", MORE, "--format", "json").json["filings"]}
    counts = {release: len(each["examples"]) for release, each in found.items() if each["examples"]}
    assert counts == {
        "34-105003": 2,
        "34-77577": 1,
        "34-96974": 1,
        "34-96975": 1,
        "34-96979": 1,
        "34-97151": 4,
    }
    faults = [
        (release, each["kind"], each["subject"])
        for release, one in found.items()
        for each in one["remarks"]
        if each["kind"] != "citation"
    ]
    assert faults == [("34-77577", "tiers", "1,000,000")] * 2
