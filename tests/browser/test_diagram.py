"""What the diagram shows, and looking at it closely."""

import re

import pytest
from playwright.sync_api import expect

OVERLAPS = """() => {
  const ink = (node) => {
    const { left, right, top, bottom, height } = node.getBoundingClientRect();
    const leading = node.matches("text") ? height * 0.25 : 0;
    return { left, right, top: top + leading, bottom: bottom - leading, owner: node.closest("[data-id]") };
  };
  const parts = [...document.querySelectorAll(".drawing :is(text:not(:empty), .head, .plate)")].map(ink);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  return parts.flatMap((a, index) =>
    parts.slice(0, index).filter((b) => a.owner !== b.owner && meet(a, b))
      .map((b) => [a.owner.dataset.id, b.owner.dataset.id]));
}"""
SPILLS = """() => [document.documentElement, ...document.querySelectorAll(".bar, .frame, .cards header")]
  .filter((node) => node.scrollWidth > node.clientWidth + 1 || node.scrollHeight > node.clientHeight + 1)
  .map((node) => node.outerHTML.slice(0, 80))"""


@pytest.mark.parametrize("station", ["paris-nord-1", "school"])
def test_nothing_overlaps_or_scrolls_on_a_laptop_or_a_projector(server, open_panel, station):
    page = open_panel(server.new_shift(station, exercise="starter"), "instructor", locale="fr").page
    page.evaluate("document.fonts.ready")
    for width, height in [(1366, 768), (1366, 650), (1920, 1080)]:
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(OVERLAPS) == []
        assert page.evaluate(SPILLS) == []


def test_a_departing_train_s_number_hides_no_signal(server, open_panel):
    shift = server.new_shift("paris-nord-1")
    shift.do("train", id="1867", at="IV", to="GL 2")
    shift.do("route", **{"from": "IV", "to": "GL 2"})
    page = open_panel(shift).page
    for section, stride_s in (("sas 3", 5), ("GL 2.2", 10)):
        while shift.state()["numbers"]["1867"]["section"] != section:
            shift.do("advance", seconds=stride_s)
        expect(page.locator(".drawing .number")).to_have_accessible_name(re.compile(section))
        assert page.evaluate(OVERLAPS) == []


def test_the_white_line_stops_at_moving_points_and_then_takes_their_branch(server, open_panel):
    shift = server.new_shift()
    panel = open_panel(shift)
    section = next(
        node for node in panel.page.locator(".drawing .section").all() if "L620 80" in node.inner_html()
    )
    glass, buzzer = section.locator(".glass"), panel.page.locator("#buzzer")
    shift.do("lever", id="6", sense="odd", notch="A")
    shift.do("advance", seconds=3)
    expect(glass).to_have_attribute("d", "M582 80L658 80")

    shift.do("lever", id="6", notch="neutral")
    shift.do("lever", id="5", sense="odd", notch="A")
    expect(panel.thing("points", "4")).to_have_attribute("data-alarm", "")
    expect(buzzer).to_have_accessible_name("Buzzer sounding")
    expect(section).to_have_attribute("data-lamp", "dark")
    shift.do("advance", seconds=3)
    expect(section).to_have_attribute("data-lamp", "white")
    expect(glass).to_have_attribute("d", "M582 80L620 80L658.6 41.4")
    expect(buzzer).not_to_have_attribute("data-lit", "")


def test_announcements_count_engines_and_say_what_each_is_for(server, open_panel):
    shift = server.new_shift("paris-nord-1", exercise="starter")
    panel = open_panel(shift)
    shift.do("advance", seconds=780)
    lines = shift.state()["lines"]
    depot = panel.thing("place", "Cx")
    expect(depot.locator(".count[data-lit]")).to_have_count(1)
    expect(depot).to_contain_text(f"M115 for {lines['Cx']['waiting'][0]['for']}")
    expect(panel.thing("place", "Ouest retour").locator(".announcement[data-lit]")).to_have_count(4)
    expect(panel.thing("place", "Ouest retour")).to_have_accessible_name(
        re.compile("4 of 4: 1538 long, Pontoise")
    )


def test_zoom_and_pan_by_wheel_drag_pinch_buttons_and_keys(server, open_panel):
    page = open_panel(server.new_shift(), has_touch=True).page
    drawing = page.locator(".drawing")

    def view():
        return [float(number) for number in drawing.get_attribute("viewBox").split()]

    def zooms_in(gesture):
        page.get_by_role("button", name="Fit").click()
        assert view() == pytest.approx(whole, abs=0.01)
        gesture()
        expect(drawing).to_have_attribute("data-zoomed", "")
        return view()[2] < whole[2]

    def wheel():
        page.mouse.move(600, 200)
        page.mouse.wheel(0, -200)

    def pinch():
        screen = page.context.new_cdp_session(page)
        for kind, gap in [("touchStart", 40), ("touchMove", 80), ("touchMove", 120), ("touchEnd", 0)]:
            fingers = [{"x": 600 + side * gap, "y": 200} for side in (-1, 1) if gap]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    whole = view()
    assert zooms_in(pinch)
    assert zooms_in(page.get_by_role("button", name="Zoom in").click)
    assert zooms_in(lambda: page.keyboard.press("+"))
    assert zooms_in(wheel)
    left = view()[0]
    page.keyboard.press("Shift+ArrowRight")
    assert view()[0] > left
    page.mouse.down()
    page.mouse.move(1300, 200, steps=3)
    page.mouse.up()
    assert view()[0] == pytest.approx(whole[0])
    expect(page.locator("#tools")).to_be_hidden()
