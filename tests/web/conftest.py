"""One real server and one browser for the workbench's tests."""

import pytest
from playwright.sync_api import sync_playwright
from support.workbench import launch_chromium, serving


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench"), "--rules", "mine") as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture
def page(browser, server):
    """A page that has the token. It fails the test on a script's error, or on a request to any other place."""
    context = browser.new_context(base_url=server.origin, viewport={"width": 1360, "height": 900})
    context.set_default_timeout(30_000)
    opened, faults = context.new_page(), []
    opened.on("pageerror", lambda fault: faults.append(fault))
    opened.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    opened.on("request", lambda request: request.url.startswith(server.origin) or faults.append(request.url))
    opened.on(
        "dialog", lambda dialog: dialog.accept() if dialog.type == "beforeunload" else faults.append(dialog)
    )
    opened.goto(server.address)
    yield opened
    context.close()
    assert faults == []
