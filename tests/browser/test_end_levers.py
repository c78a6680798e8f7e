from playwright.sync_api import expect


def test_a_train_through_nancy(server, open_panel, violations):
    shift = server.new_shift("nancy-3")
    shift.do("train", id="31", at="Frouard 1", to="V2", length_m=150)
    panel = open_panel(shift)
    page = panel.page

    def handle(id):
        return panel.lever(id).locator(".handle")

    page.locator("#due button").first.click()
    expect(panel.route).to_contain_text("Next: turn lever 19, from P2")
    handle("19").dblclick(delay=150)  # which counts once
    expect(panel.lever("9")).to_have_attribute("data-partner", "")
    handle("20").click()
    expect(panel.why).to_contain_text("Lever 19 is already waiting in the same row of zone CD")
    expect(panel.lever("19")).to_have_attribute("data-blocker", "")
    handle("11").click()
    expect(panel.route).to_contain_text("Next: turn lever 6, from Frouard 1")
    panel.press("l", "Enter", "ArrowDown", "Enter")
    expect(panel.lever("2")).to_have_attribute("data-leans", "odd")
    shift.do("advance", seconds=4)
    panel.shows_aspect("C6", "clear")
    assert violations(page) == []

    shift.do("advance", seconds=200)
    panel.shows_lamp("V2.4", "red")
    expect(handle("19")).to_have_attribute("aria-pressed", "false")
    expect(panel.lever("6")).to_have_attribute("data-spent", "")
    handle("6").click()
    expect(handle("2")).to_have_attribute("aria-pressed", "false")

    # A second train's route, by the levers' numbers
    panel.press("2", "0", "Enter", "1", "1", "Enter")
    expect(handle("11")).to_have_attribute("aria-pressed", "true")
    shift.do("advance", seconds=4)
    page.get_by_role("button", name="Admit a second train to V2: a signal is waiting").click()
    panel.shows_aspect("C20", "shunt")

    page.locator('[data-ground-frame="PV"]').click()
    panel.use("Hand to the ground frame")
    expect(panel.tools.get_by_role("button", name="Points 31")).to_have_count(2)
    panel.press("Escape", "2", "3", "Enter", "3", "6", "Enter")
    expect(panel.why).to_contain_text("points 31 have been handed to ground frame PV")
    panel.lever("5").locator(".road").click()
    panel.tools.locator('[data-key="collar"] button').click()
    expect(panel.lever("5")).to_have_attribute("data-collar", "")

    # On a tablet the diagram closes in, and follows the table
    panel.press("Escape")
    page.set_viewport_size({"width": 1024, "height": 768})
    metz, triage = panel.thing("place", "Metz"), panel.thing("place", "Triage")
    expect(triage).not_to_be_in_viewport()
    assert page.locator(".drawing").evaluate("svg => svg.getScreenCTM().a") >= 0.49
    panel.press("5", "5")
    expect(triage).to_be_in_viewport()
    expect(metz).not_to_be_in_viewport()
    page.get_by_role("button", name="Enlarge zone AB").click()
    expect(metz).to_be_in_viewport()
