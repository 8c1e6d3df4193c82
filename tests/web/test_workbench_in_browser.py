"""The workbench in Chromium, against a real server."""

import json
import re
import shlex

import pytest
from axe_playwright_python.sync_playwright import Axe
from support.workbench import settled

pytestmark = pytest.mark.xdist_group("browser")
HOSTILE = "<img src=x onerror=alert(1)>{{7*7}}"
FOCUSED = "(e => e.ariaLabel || (e.matches('a, button') ? e.innerText : ''))(document.activeElement)"
RULE = """
format: 1
rule: {id}
cite: "9"
title: "{title}"
effective: 2020-01-02
inputs: {{{name}: price in steps of $0.01}}
outputs: [fee]
clauses:
  - cite: 9(a)
    says: "{title}"
    define:
      fee:
        {name} < $1.00: $0.10
        {name} >= $1.00: {fee}
"""


def own_rule(server, id, title="A fee", name="price", fee="$0.20"):
    (server.folder / "mine").mkdir(exist_ok=True)
    (server.folder / f"mine/{id}.yaml").write_text(RULE.format(id=id, title=title, name=name, fee=fee))


def text_of(page, selector):
    settled(page)
    return page.locator(selector).first.inner_text()


def upload(page, role, name, content):
    page.set_input_files(
        f"#drop-{role}", {"name": name, "mimeType": "text/plain", "buffer": content.encode()}
    )
    settled(page)


def test_a_wider_collar_fails_the_filed_examples_here_and_on_the_command_line(page, server):
    page.goto("/draft?rule=mkt-967NY-a")
    page.fill("input[value='$0.25']", "$0.30")
    failing = re.search(r"(\d+) of \d+ filed examples now fail", text_of(page, "#examples"))
    assert "listed_collar, for price up to $1.99" in text_of(page, "#difference")
    assert "None found" in text_of(page, "#gaps")
    page.get_by_role("button", name="Save").click()
    diff, check, _ = (shlex.split(each)[1:] for each in page.inner_text("#saved pre").splitlines())
    assert "Difference 1: listed_collar, for price up to $1.99" in server.command(*diff).stdout
    examples = json.loads(server.command(*check, "--format", "json").stdout)["examples"]
    assert (
        sum(each["origin"] == "filed" and each["status"] == "failed" for each in examples)
        == int(failing[1])
        > 0
    )
    (saved,) = (server.folder / "mine/mkt-967NY-a").iterdir()
    saved.unlink()


def test_a_drafts_errors_gaps_and_second_save(page, server):
    own_rule(server, "fee-1")
    page.goto("/draft?rule=fee-1")
    value = page.get_by_label("fee, row 2: then")
    value.fill("prise")
    assert "prise" in text_of(page, "[id$='row.1.then'].slot")
    assert value.get_attribute("aria-invalid") == "true"
    value.fill("$0.20")
    page.get_by_label("fee, row 2: when").fill("price >= $1.10")
    assert "from $1.00 to $1.09" in text_of(page, "#gaps")
    page.click("text=Add a row")
    page.get_by_label("fee, row 3: when").fill("$1.00 <= price < $1.10")
    page.get_by_label("fee, row 3: then").fill("$0.15")
    assert "None found" in text_of(page, "#gaps")
    page.get_by_role("button", name="Save").click()
    page.wait_for_selector("#saved .passed")
    (saved,) = (server.folder / "mine/fee-1").iterdir()
    page.click("text=Edit as YAML")
    yaml = page.get_by_label("9(a), as YAML")
    yaml.fill(yaml.input_value().replace("$0.15", "$0.16"))
    settled(page)
    page.get_by_role("button", name="Save").click()
    page.wait_for_selector("text=is there already")
    assert "$0.15" in saved.read_text()
    page.click("text=Replace it")
    page.wait_for_selector("#saved .passed")
    assert "$0.16" in server.command("eval", "fee-1", "price=1.05", "--rules", "mine").stdout


def test_the_sample_is_audited_by_mouse_and_a_violation_opens_as_a_case(page):
    page.click("nav >> text=Audit")
    page.click("text=Use the sample log")
    settled(page)
    page.click("text=Run the audit")
    assert "19 violations in 61 rows" in text_of(page, "#outcome .verdict")
    with page.expect_download() as download:
        page.click("text=Download the violations")
    assert len(download.value.path().read_text().splitlines()) == 1 + 19
    assert "collared should be yes, and is no" in text_of(page, "#outcome details[open] summary")
    page.locator("text=Open as a case").first.click()
    page.wait_for_url("**/case?*")
    assert page.locator(".headline div", has_text="collared").locator("dd").inner_text() == "yes"


def test_columns_are_corrected_from_menus_and_saved_as_a_map(page, server):
    own_rule(server, "fee-2")
    page.goto("/audit")
    log = "When,Px,Charged\n2024-03-01 10:00,0.50,0.10\n2024-03-01 10:01,2.00,0.10\n"
    upload(page, "log", "desk.csv", log)
    page.get_by_label("Rule").first.select_option("fee-2")
    for name, header in {"time": "When", "price": "Px", "fee": "Charged"}.items():
        settled(page)
        page.select_option(f"[id='column.log.{name}']", header)
    settled(page)
    page.click("text=Run the audit")
    assert "1 violation in 2 rows" in text_of(page, "#outcome .verdict")
    page.fill("[name=map_name]", "Our desk")
    page.click("text=Save the map")
    page.wait_for_selector("#saved .passed")
    (server.folder / "desk.csv").write_text(log)
    done = server.command(
        "audit", "fee-2", "desk.csv", "--map", "mine/maps/our-desk.map.yaml", "--rules", "mine"
    )
    assert "1 violation in 2 rows" in done.stdout


def test_a_case_follows_the_typing_has_a_link_and_is_saved(page, server):
    page.goto("/case?rule=mkt-967NY-b")
    page.select_option("[name='input.side']", "sell")
    page.fill("[name='input.nbb']", "4.00")
    page.fill("[name='input.limit_price']", "two")
    assert "two" in text_of(page, "[id='fault-input.limit_price']")
    assert not page.locator(".headline").count()
    page.fill("[name='input.limit_price']", "2.00")
    settled(page)
    page.goto(page.url)
    assert text_of(page, ".headline").split() == ["threshold", "$2.00", "rejected", "yes"]
    assert page.locator(".applied .yes").count()
    page.fill("[name=name]", HOSTILE)
    page.click("text=Save as an example")
    page.wait_for_selector("#saved .passed")
    assert HOSTILE in server.command("check", "mkt-967NY-b", "--rules", "mine", "--format", "json").stdout


def test_a_timeline_and_its_reading(page):
    page.goto("/case?rule=mkt-967NY-a&kind=timeline&example=A market sell of 100 in a 1.45 x 2.10 market")
    assert "execute" in text_of(page, "#live table")
    assert page.locator("#live figure").count() == 1
    page.check("[name='reading.collar_basis'][value=at_entry]")
    settled(page)
    assert "shown_reach = $1.30" in page.text_content("#how")  # the filing has $1.45
    page.get_by_label("Remove event 2").click()
    assert "takes no action" in text_of(page, "#live")


def test_rules_with_other_names_are_paired_and_a_difference_opens(page, server):
    own_rule(server, "fee-3")
    own_rule(server, "fee-4", name="premium", fee="$0.25")
    page.goto("/compare?rule=fee-3&rule=fee-4")
    assert "price=premium" in text_of(page, ".pairs")
    page.click("text=Compare with these pairs")
    page.wait_for_url("**same=*")
    assert "from $1.00 up" in text_of(page, ".card h4")
    page.locator("text=Open as a case").last.click()
    page.wait_for_url("**/case?*")
    assert text_of(page, ".headline dd") == "$0.25"


def test_documents(page):
    page.goto("/document?kind=text")
    upload(page, "old", "old.txt", f"(a) An order may be for more than 100 shares. {HOSTILE}")
    upload(page, "new", "<b>new.txt", f"(a) An order may be for at least 200 shares. {HOSTILE}")
    assert "200" in page.locator("ins").all_inner_texts()[-1]
    page.goto("/document")
    upload(page, "filing", "broken.pdf", "%PDF-1.7 and no more")
    assert "broken.pdf" in text_of(page, "#outcome .problem")


def test_a_file_edited_on_disk_shows_and_its_text_stays_text(page, server):
    own_rule(server, "fee-5", title=HOSTILE)
    for path in ("/?search=onerror", "/rule?rule=fee-5", "/case?rule=fee-5", "/draft?rule=fee-5"):
        page.goto(path)
        assert HOSTILE in text_of(page, "main")
        assert not page.locator("main img").count()
    own_rule(server, "fee-5", fee="prise")
    page.goto("/")
    assert "fee-5.yaml:15" in text_of(page, ".notice.failed")
    (server.folder / "mine/fee-5.yaml").unlink()


def test_the_search_follows_the_typing_and_the_date(page):
    page.fill("[name=search]", "collar")
    settled(page)
    assert page.locator(".rules li", has_text="Trade Collar").count() == 2
    page.fill("[name=on]", "2025-01-02")
    settled(page)
    assert not page.locator(".rules li", has_text="Trade Collar").count()
    assert not page.locator(".problem").count()


def press_on(page, name, key="Enter"):
    """Tabs to the control with this text or label, and presses a key there."""
    for _ in range(200):
        page.keyboard.press("Tab")
        if name in page.evaluate(FOCUSED):
            return page.keyboard.press(key)
    raise AssertionError(f"the keyboard does not reach {name}")


@pytest.mark.slow
def test_an_audit_and_a_draft_by_keyboard(page):
    page.goto("/audit")
    press_on(page, "Use the sample log")
    settled(page)
    press_on(page, "Run the audit")
    settled(page)
    press_on(page, "Open as a case")
    page.wait_for_url("**/case?*")
    page.goto("/draft?rule=sec-610-c")
    press_on(page, "cap_from_a_dollar: figure 1", "Control+A")
    page.keyboard.type("$0.002")
    assert "whenever price is at least $1.00" in text_of(page, "#difference")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "clicks"),
    [
        ("/", []),
        ("/rule?rule=mkt-925NY-b-4", []),
        ("/case?rule=mkt-967NY-b", []),
        ("/case?rule=mkt-967NY-a&kind=timeline", []),
        ("/compare?from=mkt-967NY-b", []),
        ("/draft?rule=arca-6.37-b-1", ["button[name=remove]"]),
        ("/document", ["#sample"]),
        ("/document?kind=text", ["#sample"]),
        ("/audit", ["#sample", "#run"]),
        ("/rule?rule=nothing", []),
    ],
)
def test_every_page_is_accessible_wide_and_light_and_narrow_and_dark(page, path, clicks):
    axe = Axe()
    page.goto(path)
    for each in clicks:
        settled(page)
        page.locator(each).last.click()
    settled(page)
    for width, scheme in ((1360, "light"), (360, "dark")):
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=scheme)
        page.evaluate("() => new Promise(requestAnimationFrame)")
        assert [(each["id"], each["nodes"][0]["html"]) for each in axe.run(page).response["violations"]] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_draft_is_not_saved_over_a_rule_that_has_changed_or_with_too_early_a_date(page, server):
    own_rule(server, "fee-6")
    page.goto("/draft?rule=fee-6")
    page.get_by_label("fee, row 1: then").fill("$0.11")
    page.fill("[name=effective]", "2019-01-02")
    assert "must take effect after 2020-01-02" in text_of(page, "#fault-effective")
    own_rule(server, "fee-6", fee="$0.50")
    page.fill("[name=effective]", "2030-01-02")
    assert "have changed since" in text_of(page, "#live")
    page.get_by_role("button", name="Save").click()
    page.wait_for_selector("#saved .problem")
    assert not (server.folder / "mine/fee-6").exists()


@pytest.mark.parametrize("rule", ["mkt-967NY-b", "sec-15c6-1"])
def test_a_fix_log_has_a_preview(page, rule):
    page.goto(f"/audit?rule={rule}")
    upload(
        page,
        "log",
        "a.fix",
        "8=FIX.4.2|35=D|49=A|56=B|52=20141217-14:30:00|11=1|55=X|54=1|40=2|44=1|10=000|\n",
    )
    assert "a.fix: the log, FIX" in text_of(page, "main")
    assert "itself failed" not in text_of(page, "main")


def test_what_is_typed_while_a_row_is_being_added_is_kept(page, server):
    own_rule(server, "fee-7")
    page.goto("/draft?rule=fee-7")
    held = []
    page.route("**/draft", lambda route: held.append(route))
    page.click("text=Add a row")
    page.get_by_label("What 9(a) says").fill("New")
    held[0].continue_()
    page.get_by_label("fee, row 3: when").wait_for()
    page.keyboard.type(" words")
    assert page.get_by_label("What 9(a) says").input_value() == "New words"
