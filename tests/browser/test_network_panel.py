"""An imported terminus, too long to read whole, is worked with the mouse and the keyboard."""

import re

from playwright.sync_api import expect

from app.workshop.importing import import_layout
from tests.support.foreign import as_bytes, busy_terminus

ROUTES = "JSON.parse(document.getElementById('plan').textContent).controls.routes"


def test_routes_are_set_by_entrance_and_exit_by_name_and_for_a_train(server, open_panel, violations):
    imported = import_layout(as_bytes(busy_terminus(trains=1, roads=3, throats=3, crossovers=3)))
    shift = server.new_shift(None, station_file=imported.station_text, timetable=imported.timetable_text)
    panel = open_panel(shift)
    page = panel.page
    found, standing = page.locator("#found-routes button"), page.locator("#set-routes button")
    route = next(route for route in page.evaluate(ROUTES) if route["from"] == "T1.1")

    page.get_by_role("button", name="CITY", exact=True).click()
    expect(panel.thing("place", "CITY 1")).to_be_in_viewport()
    panel.click("signal", route["from"])
    expect(panel.thing("signal", route["to"])).to_have_attribute("data-exit", "")
    panel.click("signal", route["to"])
    expect(standing).to_have_text([re.compile(f"{route['from']} → {route['to']}")])
    shift.do("advance", seconds=10)
    panel.shows_aspect(route["from"], "warning")

    page.get_by_role("searchbox").fill("CITY 1")
    found.filter(has_text="→ CITY 1").first.click()
    expect(panel.why).to_contain_text(f"is refused: route {route['levers'][0]} ")
    assert violations(page) == []
    standing.click()
    expect(standing).to_have_count(0)

    page.get_by_role("searchbox").fill(route["levers"][0] + " nowhere")
    expect(page.locator("#finder-note")).to_have_text("No route has that name.")
    page.get_by_role("searchbox").fill("")
    page.locator("#due button").first.click()
    for left in (3, 2, 1):
        expect(found).to_have_count(left)
        page.locator("#found-routes [data-next]").press("Enter")
    expect(standing).to_have_count(3)
    shift.do("advance", seconds=400)
    panel.shows_lamp("CITY 1", "red")
    expect(standing).to_have_count(0)
