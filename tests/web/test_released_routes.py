"""The workbench's addresses and field names are public, because people keep links and write scripts against them.

tests/released_routes.json lists them. Add to that file, and never take anything out of it.
"""

import json
import re
from urllib.parse import urlencode

import pytest
from support.helpers import ROOT, visible_text
from support.workbench import ask, serving, upload, with_results

from ruleproof.web.app import build_app

pytestmark = pytest.mark.xdist_group("routes")
RELEASED = json.loads((ROOT / "tests" / "released_routes.json").read_bytes())
FROZEN = ROOT / "tests" / "format1" / "0.2.0"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Serve the frozen rules, whose inputs and figures never change. Files are saved in the folder `mine`."""
    folder = tmp_path_factory.mktemp("routes")
    with serving(folder, "--rules", "mine", "--rules", str(FROZEN / "rules")) as running:
        yield running


def get(server, path, fields):
    """Open a link, and return the page with the results of its tasks."""
    response = ask(server, f"{path}?{urlencode(fields, doseq=True)}")
    assert response.status == 200, response.text
    return with_results(server, response.text)


def post(server, path, fields):
    """Send a form, and return the answer with the results of its tasks."""
    response = ask(server, path, fields)
    assert response.status == 200, response.text
    return with_results(server, response.text)


def test_the_routes_are_the_released_ones():
    guard = build_app(None, 0, "")
    routes = {route.path: sorted(route.methods - {"HEAD"}) for route in guard._app.routes}
    assert routes == RELEASED["routes"], "add a new route to tests/released_routes.json, and remove none"


@pytest.mark.parametrize(("name", "media_type"), RELEASED["static"].items())
def test_a_static_file_is_served(server, name, media_type):
    response = ask(server, f"/static/{name}")

    assert response.status == 200
    assert response.getheader("content-type").startswith(media_type)
    assert response.text


@pytest.mark.parametrize(("address", "fields"), RELEASED["forms"].items(), ids=RELEASED["forms"])
def test_a_form_has_its_released_fields(server, address, fields):
    page = ask(server, address).text
    offered = re.findall(r'<(?:input|select|textarea|button)\b[^>]* name="([^"]+)"', page)
    assert sorted(set(fields) - set(offered)) == []


@pytest.mark.parametrize("path", ["/", "/found"])
def test_a_link_to_a_search(server, path):
    page = get(server, path, {"search": "frozen-l", "on": "2021-06-01"})

    # The other match, frozen-lots, has no version in force on that day.
    assert re.findall(r'href="/rule\?rule=([\w-]+)', page) == ["frozen-lists"]


def test_a_link_to_a_rule_on_a_day(server):
    page = get(server, "/rule", {"rule": "frozen-north", "on": "2021-06-01"})
    assert "The band is $0.50." in page


@pytest.mark.parametrize(
    ("fields", "shown"),
    [
        ({"rule": "frozen-north@2020-01-02", "input.limit": "1.51", "input.offer": "1.00"}, "rejected yes"),
        ({"rule": "frozen-ratios", "example": "A rounded figure"}, "outcome executes"),
        (
            {
                "rule": "frozen-south@2021-01-04",
                "input.limit": "1.00",
                "input.offer": "1.00",
                "input.payer": "customer",
                "reading.customers": "charged",
            },
            "rejected no fee $0.10",
        ),
        (
            {
                "rule": "frozen-flicker",
                "input.price": "5",
                "list.quotes.0.venue": "A",
                "list.quotes.0.offer": "6",
            },
            "shown yes",
        ),
        (
            {
                "rule": "frozen-south@2023-01-03",
                "kind": "timeline",
                "event.0.at": "7",
                "event.0.event": "cancel",
            },
            "7 charge amount = $0.05",
        ),
        (
            {
                "rule": "frozen-breaker",
                "event.0.at": "2024-07-02 10:00:00",
                "event.0.event": "trade",
                "event.0.price": "50",
                "event.1.at": "2024-07-02 10:01:00",
                "event.1.event": "trade",
                "event.1.price": "40",
            },
            "since = 2024-07-02 10:01:00",
        ),
    ],
)
def test_a_link_to_a_case(server, fields, shown):
    assert shown in visible_text(get(server, "/case", fields))
    assert shown in visible_text(post(server, "/case", fields))


def test_a_case_is_decided_and_saved(server):
    case = {"rule": "frozen-east", "input.price": "1.51", "input.ask": "1.00", "name": "edge"}
    saved = server.folder / "mine" / "frozen-east" / "example-edge.yaml"
    assert "rejected yes" in visible_text(post(server, "/case/result", case))
    post(server, "/case/save", case)
    assert "1.51" in saved.read_text(encoding="utf-8")

    other_case = case | {"input.price": "1.75"}
    question = post(server, "/case/save", other_case | {"action": "/case/save"})
    consent = re.search(r'name="replacing" value="([^"]+)" data-post="/case/save"', question)[1]
    post(server, "/case/save", other_case | {"replacing": consent})
    assert "1.75" in saved.read_text(encoding="utf-8")


def test_a_link_to_a_comparison(server):
    # A difference comes with links that open its case under each version.
    links = ["/case?rule=frozen-north@2020-01-02&amp;kind", "/case?rule=frozen-north@2022-01-03&amp;kind"]
    versions = ["frozen-north@2020-01-02", "frozen-north@2022-01-03"]
    for fields in ({"from": "frozen-north"}, {"rule": versions}):
        page = get(server, "/compare", fields)
        assert [link for link in links if link not in page] == []

    misnamed_pair = get(server, "/compare", {"rule": versions, "same": "limit=no_such_input"})
    assert "no_such_input" in visible_text(misnamed_pair)


def test_a_draft_is_tried_downloaded_and_saved(server):
    draft = {
        "rule": "frozen-inside",
        "amends": "2020-01-02",
        "effective": "2040-01-03",
        "clause0.yaml": "cite: 9(a)\nsays: The offer is out.\ndefine: {inside: low <= price < high}",
        "more": "title: A trade is below the offer",
    }
    # The rule's only example is a trade at the offer.
    assert "At the offer" in post(server, "/draft", draft)
    assert "At the offer" in post(server, "/draft/result", draft)

    text = post(server, "/draft/download", draft)
    assert "effective: 2040-01-03" in text
    assert "low <= price < high" in text
    assert "title: A trade is below the offer" in text
    post(server, "/draft/save", draft)
    (saved,) = (server.folder / "mine" / "frozen-inside").iterdir()
    assert saved.read_text(encoding="utf-8") == text
    saved.unlink()


def test_documents_are_uploaded_and_checked(server):
    files = upload(server, "/document", {"filing": ROOT / "samples" / "invented-notice.md"})
    assert "$2.90" in get(server, "/document", {"files": files})
    assert "$2.90" in post(server, "/document", {"sample": "yes"})
    assert "$2.90" not in post(server, "/document", {"files": files, "remove": "filing/invented-notice.md"})

    texts = {"old": FROZEN / "texts" / "north-2020.md", "new": FROZEN / "texts" / "north-2022.md"}
    files = upload(server, "/document", texts, {"kind": "text"})
    page = get(server, "/document", {"kind": "text", "files": files, "rule": "frozen-north@2022-01-03"})
    assert "$0.50 $0.25" in visible_text(page)
    assert "A review is a matter of procedure." in page


def test_an_audit_is_run_and_its_files_are_downloaded(server):
    folder = FROZEN / "audits" / "quote-age"
    files = upload(server, "/audit", {"log": folder / "log.csv", "quotes": folder / "quotes.csv"})
    audit = {
        "files": files,
        "rule": "frozen-inside",
        "map": (folder / "map.yaml").read_text(encoding="utf-8"),
        "where": "time_of_day < 10:00:05",
        "run": "yes",
    }

    page = get(server, "/audit", audit)

    # The counts are of conforming, violating, undecided and unreadable rows, and then of all rows.
    assert "1 1 0 0 2" in visible_text(page)
    task_id = re.search(r"/task/file\?id=(\w+)", page)[1]
    assert "1 1 0 0 2" in visible_text(get(server, "/task/file", {"id": task_id, "name": "audit.html"}))
    assert "log.csv,2," in get(server, "/task/file", {"id": task_id, "name": "violations.csv"})
    assert ask(server, "/task/cancel", {"id": task_id}).status == 204


def test_a_map_is_saved_from_its_menus_and_used_again(server):
    menus = {
        "column.log.price": "Px",
        "column.quotes.bid": "Best",
        "time_zone": "UTC",
        "rows": "fills",
        "match": "date",
        "map_name": "desk",
    }
    post(server, "/audit/save", menus)

    saved = (server.folder / "mine" / "maps" / "desk.map.yaml").read_text(encoding="utf-8")
    expected_lines = ["price: Px", "bid: Best", "time_zone: UTC", "rows: fills", "match: date"]
    assert [line for line in expected_lines if line not in saved] == []
    assert "price: Px" in get(server, "/audit", {"saved_map": "desk"})
