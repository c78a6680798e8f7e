import math

from playwright.sync_api import expect


def wind(page, figure, degrees):
    """Puts the pointer in a hole, takes it clockwise round the dial, and lets go."""
    dial, hole = (page.locator(each).bounding_box() for each in (".dial", f'[data-figure="{figure}"]'))
    (x, y), (hole_x, hole_y) = ((b["x"] + b["width"] / 2, b["y"] + b["height"] / 2) for b in (dial, hole))
    start, radius = math.atan2(hole_y - y, hole_x - x), math.dist((x, y), (hole_x, hole_y))
    page.mouse.move(hole_x, hole_y)
    page.mouse.down()
    for turned in range(20, degrees + 1, 20):
        angle = start + math.radians(turned)
        page.mouse.move(x + radius * math.cos(angle), y + radius * math.sin(angle))
    assert page.locator(".dial-wheel").evaluate("wheel => parseFloat(getComputedStyle(wheel).rotate)") > 15
    page.mouse.up()
    expect(page.locator(".dial-wheel")).to_have_css("rotate", "0deg")


def test_trains_through_lagny(server, open_panel, violations):
    shift = server.new_shift("lagny-2l", exercise="ordinary-day")
    panel = open_panel(shift)
    page = panel.page
    number, answer = page.locator(".dial-number"), page.locator(".dial-answer")

    page.locator("#due button").first.click()
    expect(panel.route).to_contain_text("dial 41, then Send")
    wind(page, "9", 40)  # let go short of the stop
    wind(page, "4", 160)
    expect(number).to_have_text("4–")
    page.locator('[data-figure="1"]').click()
    expect(panel.route).to_contain_text("Next: press Send for 41")
    panel.press("l")
    expect(page.locator('[data-part="send"]')).to_be_focused()
    page.get_by_role("button", name="Send", exact=True).first.click()
    expect(answer).to_have_attribute("data-stage", "moving")
    shift.do("advance", seconds=3)
    expect(answer).to_have_attribute("data-stage", "set")
    expect(page.locator('.drawing [data-light="green"]')).to_have_count(2)
    expect(panel.thing("section", "II bis")).to_have_attribute("data-light", "red")

    page.emulate_media(reduced_motion="reduce")
    panel.press("4", "2", "Enter")
    expect(panel.why).to_contain_text("Route 42 is refused: route 41 holds points 12")
    expect(panel.lever("41")).to_have_attribute("data-blocker", "")
    assert violations(page) == []

    # The express, by the directory and a lever
    page.locator("#due button", has_text="Meaux I").first.click()
    expect(panel.route).to_contain_text("Next: dial 21")
    panel.press("l", "Enter", "Enter")
    expect(panel.route).to_contain_text("Next: pull lever 8 down")
    panel.pull("8")
    panel.shows_lever("8", "pulled to D")
    shift.do("advance", seconds=250)
    assert {"300", "1"}.isdisjoint(row["train"] for row in shift.state()["due"])
    expect(panel.lever("21")).to_have_attribute("data-stage", "idle")
    panel.shows_lever("8", "its train has gone")

    # An inverted route, from the remote post
    page.get_by_role("button", name="Local buttons").click()
    page.locator("#route-from").select_option("Paris II")
    page.locator("#route-to").select_option("II bis")
    for id in ("40", "42"):
        expect(panel.route).to_contain_text(f"Next: press the green button of {id}")
        page.get_by_role("button", name=f"Command {id}").click()
    panel.click("points", "13")
    expect(panel.tools).not_to_contain_text("Reset the breaker")
    panel.use("Take the hand crank")
    expect(page.locator(".dial-notice")).to_contain_text("motors cut")
    assert shift.state()["levers"]["42"]["sense"] == "odd"
