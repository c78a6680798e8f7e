import re

from playwright.sync_api import expect

from tests.browser.test_diagram import SPILLS


def click_side(panel, cell, sense):
    """The lower left of a handle turns it to the left, and the upper right turns it up."""
    box = cell.locator(".rose").bounding_box()
    across, down = (0.1, 0.8) if sense == "odd" else (0.8, 0.1)
    panel.page.mouse.click(box["x"] + box["width"] * across, box["y"] + box["height"] * down)


def test_a_train_through_le_landy(server, open_panel, violations):
    shift = server.new_shift("landy-11", exercise="ordinary-day")
    panel = open_panel(shift)
    page = panel.page

    page.locator("#due button").first.click()
    expect(panel.route).to_contain_text("turn key 45 left, towards T1")
    panel.slider("45").click()
    panel.shows_lever("45", "turned left to D")
    shift.do("advance", seconds=4)
    panel.shows_aspect("T1", "clear")
    expect(page.locator('[data-road="T1"] .signal')).to_have_attribute("data-aspect", "clear")
    expect(panel.thing("points", "4")).to_have_count(2)  # one plane, two sets of blades
    expect(panel.thing("points", "4").last).to_have_attribute("data-lie", "left")

    click_side(panel, panel.lever("35"), "even")
    expect(panel.why).to_contain_text("Key 35 is locked: key 45 holds the plane of points 3")
    page.get_by_role("button", name="Look inside").click()
    panel.slider("35").hover()
    expect(page.locator("#inside p")).to_contain_text("Key 35 is locked")
    expect(page.locator('#inside .arbor[data-id="12"]')).to_have_attribute("data-state", "free")
    expect(page.locator('#inside .cam[data-id="45"][data-state="holding"]')).to_have_count(3)
    assert violations(page) == []
    panel.press("i")

    shift.do("advance", seconds=100)
    panel.shows_lever("45", "its train has gone")
    panel.slider("45").click()
    panel.shows_lever("45", "at neutral")
    assert "M1" not in [row["train"] for row in shift.state()["due"]]

    # The keyboard, notch by notch, as far as the outer signal
    panel.press("2", "6", "ArrowUp", "ArrowUp")
    panel.shows_lever("26", "turned up to C")
    panel.press("ArrowUp")
    panel.shows_lever("26", "turned up to D")
    panel.press("n", "Shift+ArrowUp")
    panel.shows_lever("26", "at neutral")
    expect(panel.slider("16")).to_be_focused()

    # A bis key is put in, and dragged round
    panel.slider("12 bis").click()
    panel.use("Put the key in")
    panel.shows_lever("12 bis", "at neutral")
    panel.press("Escape")
    rose = panel.lever("12 bis").locator(".rose").bounding_box()
    x, y = rose["x"] + rose["width"] / 2, rose["y"] + rose["height"] / 2
    page.mouse.move(x - 12, y - 12)
    page.mouse.down()
    page.mouse.move(x - 25, y, steps=4)
    page.mouse.up()
    panel.shows_lever("12 bis", "turned left to C")

    # What stands around the keys
    shared = page.locator('[data-shared="St-Denis"]')
    expect(shared.locator(".bulb")).to_have_attribute("data-lamp", "sent")
    shared.get_by_role("button", name="Accept").click()
    expect(shared.locator(".bulb")).to_have_attribute("data-lamp", "out")
    shared.get_by_role("button", name="Hold").click()
    expect(panel.why).to_contain_text("the next box holds every signal towards St-Denis")
    page.get_by_role("switch", name="Open distant D2").click()
    page.get_by_role("button", name="Lever of points 4").click()
    manette = page.get_by_role("slider", name="siding points c")
    manette.press("ArrowDown")
    expect(manette).to_have_attribute("aria-valuetext", re.compile("held to the right"))
    state = shift.state()
    assert (state["distants"]["D2"]["on"], state["points"]["4"]["commanded"]) == (
        True,
        "left",
    )  # key 26 left them right
    assert violations(page) == []

    # On a tablet everything takes its turn beside the keys, and nothing scrolls
    page.set_viewport_size({"width": 1024, "height": 768})
    for button, shown in [("#show-tumblers", "#tumblers"), ("#look-inside", "#inside")]:
        expect(page.locator(shown)).to_be_hidden()
        page.locator(button).click()
        expect(page.locator(shown)).to_be_in_viewport(ratio=1)
        assert page.evaluate(SPILLS) == []


def test_a_train_through_hirson_with_a_stationmaster_and_a_signaller(server, open_panel, violations):
    shift = server.new_shift("hirson-2", exercise="ordinary-day")
    shift.join("position-stationmaster", "Odile")
    shift.join("position-table", "Yanis")
    office = open_panel(shift, "Odile", locale="fr-FR")
    cabin = open_panel(shift, "Yanis", has_touch=True, viewport={"width": 820, "height": 1100})
    manette = office.page.locator('[data-order="31"]')

    click_side(office, manette, "odd")
    expect(manette).to_have_attribute("data-ordered", "odd")
    office.shows_lever("31", "ordre donné de V vers Anor")
    expect(cabin.lever("31")).to_have_attribute("data-ordered", "odd")
    office.slider("31").click()
    expect(office.why).to_contain_text("Table des clés")  # the keys are not hers

    cabin.slider("31").tap()
    cabin.shows_lever("31", "turned left to D")
    expect(manette).not_to_have_attribute("data-ordered", "odd")
    shift.do("advance", seconds=60)
    cabin.shows_lamp("Anor", "red")
    assert violations(office.page) == []
    assert cabin.page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    # A hand stays on a key while its signal closes
    shift.do("advance", seconds=40)
    shift.do("lever", id="31", notch="neutral")
    shift.do("lever", id="13", sense="odd", notch="D")
    shift.do("advance", seconds=4)
    cabin.shows_aspect("Aulnoye", re.compile("clear|warning"))
    shift.do("clock", paused=False)
    expect(cabin.page.locator("#pace")).not_to_contain_text("Paused")
    cabin.slider("13").tap()
    cabin.shows_lever("13", "at neutral")
    expect(cabin.page.locator("#refusal")).to_be_empty()
