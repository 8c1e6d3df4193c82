"""Where the Try a case and Draft pages put their result, on screens of each size."""

import pytest
from support.workbench import settled

pytestmark = [
    pytest.mark.xdist_group("browser"),
    pytest.mark.parametrize("address", ["/case?rule=mkt-967NY-a&kind=timeline", "/draft?rule=mkt-967NY-b"]),
]


def open_at_size(page, address, width, height):
    """Open a page in a window of this size, and return its column of fields, its result and the link to that."""
    page.set_viewport_size({"width": width, "height": height})
    page.goto(address)
    settled(page)
    fields = page.locator("form.columns > div").first
    return fields, page.locator("#live"), page.locator("a[href='#live']")


def starts_in_view(page, element):
    """Return whether the window shows the top of an element, with room for a few lines of it."""
    top = element.bounding_box()["y"]
    return -1 <= top <= page.viewport_size["height"] - 60


@pytest.mark.parametrize(
    ("width", "height"),
    [
        (1366, 768),
        pytest.param(1024, 768, marks=pytest.mark.slow),
        pytest.param(2560, 1440, marks=pytest.mark.slow),
    ],
)
def test_on_a_desktop_the_result_is_beside_the_form(page, address, width, height):
    fields, result, link = open_at_size(page, address, width, height)

    fields_box = fields.bounding_box()
    result_box = result.bounding_box()
    assert result_box["x"] >= fields_box["x"] + fields_box["width"]
    assert result_box["x"] + result_box["width"] <= width
    assert result_box["y"] == pytest.approx(fields_box["y"], abs=1)
    assert starts_in_view(page, result)
    assert not link.is_visible()


def test_on_a_laptop_the_result_stays_in_view_further_down_the_form(page, address):
    fields, result, _ = open_at_size(page, address, 1366, 768)

    page.evaluate("window.scrollBy(0, 400)")

    assert not starts_in_view(page, fields)
    assert starts_in_view(page, result)


def test_on_a_phone_the_result_is_below_the_form_and_a_link_leads_to_it(page, address):
    fields, result, link = open_at_size(page, address, 390, 844)

    fields_box = fields.bounding_box()
    assert result.bounding_box()["y"] >= fields_box["y"] + fields_box["height"] - 1
    assert not starts_in_view(page, result)
    assert link.inner_text() == "See the result"
    link_box = link.bounding_box()
    assert 0 <= link_box["y"] <= 844 - link_box["height"]
    assert 0 <= link_box["x"] <= 390 - link_box["width"]

    link.click()
    assert starts_in_view(page, result)
