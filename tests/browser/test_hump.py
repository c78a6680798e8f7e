"""A train over the Altoona hump, by mouse and keyboard."""

from playwright.sync_api import expect


def test_a_train_is_sorted_by_buttons_and_manette(server, open_panel, violations):
    shift = server.new_shift("altoona-hump", exercise="ordinary-day")
    panel = open_panel(shift)
    page, manette = panel.page, panel.page.locator("#manette")
    next_road = page.locator("#cuts [aria-current] b")

    def pair(id):
        return page.locator(f'[data-hump-points="{id}"]')

    def run_until_next_is(road):
        while next(cut["road"] for cut in shift.state()["cuts"] if cut["status"] == "waiting") != road:
            shift.do("advance", seconds=10)
        expect(next_road).to_have_text(road)

    expect(next_road).to_have_text("5")
    page.locator("#due button").first.click()
    expect(panel.why).to_contain_text("Train PG1 needs no route")
    expect(page.locator("#route-from")).to_have_value("")
    pair(2).locator("[data-next]").click()
    panel.press("c")
    panel.shows_aspect("Juniata", "shunt")
    run_until_next_is("7")
    expect(pair(1)).to_have_attribute("data-shows", "occupied")
    pair(1).get_by_role("button", name="R, points 1. Indicator: occupied").click()
    expect(panel.why).to_contain_text("locks both buttons")
    expect(panel.thing("points", "1")).to_have_attribute("data-blocker", "")
    assert violations(page) == []

    shift.do("advance", seconds=24)
    manette.locator('[data-notch="7"] text').click()
    expect(manette).to_have_attribute("aria-valuetext", "Road 7")
    run_until_next_is("2")
    panel.press("2")
    expect(manette).to_have_attribute("aria-valuetext", "Road 2")
    shift.do("advance", seconds=110)  # the last cut, for road 12, follows it
    expect(page.locator('[data-count="right"] dd')).to_have_text("10")
    expect(page.locator('[data-count="wrong"] dd')).to_have_text("3")
    expect(page.locator('.vehicle[data-is="astray"]')).to_have_count(3)
