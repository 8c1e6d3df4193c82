"""The report's page in Chromium, with scripts turned off in the page."""

import subprocess
import sys

import pypdfium2
import pytest
from playwright.sync_api import sync_playwright
from support.workbench import launch_chromium

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("browser")]
CONTRASTS = """() => {
    const level = colour => colour.match(/[0-9.]+/g).slice(0, 3).map(v => v / 255)
        .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
        .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0.05);
    const behind = e => {
        const colour = getComputedStyle(e).backgroundColor;
        return colour == 'rgba(0, 0, 0, 0)' ? behind(e.parentElement) : colour;
    };
    return [...document.querySelectorAll('h1, a, .badge, .quiet, del, ins, .verdict strong, code, mark')].map(e => {
        const [a, b] = [level(getComputedStyle(e).color), level(behind(e))];
        return Math.max(a, b) / Math.min(a, b);
    });
}"""


@pytest.fixture(scope="module")
def open_report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    subprocess.run(
        [sys.executable, "-m", "ruleproof", "report", "mkt-967NY-a", "--events", "2", "-o", path], check=True
    )
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)

        def open_page(width=1200, path=path, **options):
            page = browser.new_page(
                viewport={"width": width, "height": 800}, java_script_enabled=False, **options
            )
            requests = []
            page.on("request", lambda request: requests.append(request.url))
            page.goto(path.as_uri())
            assert requests == [path.as_uri()]
            return page

        yield open_page
        browser.close()


def test_the_first_screen_has_the_verdict_and_what_needs_attention(open_report):
    boxes = [each.bounding_box() for each in open_report().locator(".verdict, .attention").all()]
    assert len(boxes) == 10
    assert max(box["y"] + box["height"] for box in boxes) < 800


def test_it_fits_a_phone_with_everything_open(open_report):
    page = open_report(360)
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize(
    "line", ["audit mkt-967NY-a samples/synthetic-events.csv", "filing samples/invented-notice.md"]
)
def test_the_other_pages_fit_a_phone_in_the_dark(open_report, cli, write, tmp_path, line):
    cli("samples"), cli(*line.split(), "-o", "page.html")
    page = open_report(360, tmp_path / "page.html", color_scheme="dark")
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert min(page.evaluate(CONTRASTS)) >= 4.5


@pytest.mark.parametrize(("scheme", "paper"), [("light", "rgb(255, 255, 255)"), ("dark", "rgb(20, 24, 31)")])
def test_text_stands_out_in_light_and_dark(open_report, scheme, paper):
    page = open_report(color_scheme=scheme)
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == paper
    assert min(page.evaluate(CONTRASTS)) >= 4.5


def test_it_works_by_keyboard(open_report):
    page = open_report()
    items = page.locator("details.attention li").first
    assert not items.is_visible()
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert items.is_visible()


def test_links_land_and_nothing_rests_on_colour_or_sight(open_report):
    page = open_report()
    assert page.locator("a[href]").count() > 0
    assert page.locator(".badge").count() > 0
    assert (
        page.evaluate("[...document.links].filter(a => !document.getElementById(a.hash.slice(1))).length")
        == 0
    )
    assert page.evaluate("[...document.querySelectorAll('.badge')].every(e => /\\w/.test(e.textContent))")
    told = page.evaluate(
        "[...document.querySelectorAll('figure > svg')].map(e => e.getAttribute('aria-label'))"
    )
    assert any("buy shown: $1.70 at 0 s, $1.95 at 1 s" in each and "price = $2.10" in each for each in told)
    assert any("no answer from $20.01" in each for each in told)


def test_it_prints_with_details_opened(open_report):
    document = pypdfium2.PdfDocument(open_report().pdf(format="Letter"))
    text = " ".join(" ".join(page.get_textpage().get_text_range() for page in document).split())
    assert "offer [$2.10] - trading_collar [$0.40]" in text
    assert "SHA-256" in text
    assert len(document) < 60
