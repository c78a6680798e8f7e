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


def test_the_school_diagram(server, open_panel):
    shift = server.new_shift(exercise="starter")
    panel = open_panel(shift, "instructor", locale="fr", has_touch=True)
    nothing_overlaps_or_scrolls_on_a_projector_or_a_laptop(panel.page)
    the_white_line_stops_at_moving_points_and_then_takes_their_branch(panel, shift)
    zoom_and_pan_by_wheel_drag_pinch_buttons_and_keys(panel.page)


def test_cabin_1_in_french_with_a_timetable(server, open_panel):
    shift = server.new_shift("paris-nord-1", exercise="starter")
    panel = open_panel(shift, "instructor", locale="fr")
    nothing_overlaps_or_scrolls_on_a_projector_or_a_laptop(panel.page)
    announcements_count_engines_and_say_what_each_is_for(panel, shift)


def test_cabin_1_with_one_train(server, open_panel):
    shift = server.new_shift("paris-nord-1")
    panel = open_panel(shift)
    a_departing_train_s_number_hides_no_signal(panel.page, shift)
    the_look_inside_shows_which_cam_is_locked(panel)


def nothing_overlaps_or_scrolls_on_a_projector_or_a_laptop(page):
    page.evaluate("document.fonts.ready")
    for width, height in [(1920, 1080), (1366, 650), (1366, 768)]:
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(OVERLAPS) == []
        assert page.evaluate(SPILLS) == []


def the_look_inside_shows_which_cam_is_locked(panel):
    panel.page.get_by_role("button", name="Look inside").click()
    panel.pull("4")
    expect(panel.page.locator("#inside p")).to_contain_text(re.compile("Lever 4 holds its planes, .* 3"))
    panel.slider("3").hover()
    expect(panel.page.locator("#inside p")).to_contain_text("Lever 3 is locked")
    expect(panel.page.locator('#inside .cam[data-id="3"][data-state="locked"]')).to_have_count(1)


def a_departing_train_s_number_hides_no_signal(page, shift):
    shift.do("train", id="1867", at="IV", to="GL 2")
    shift.do("route", **{"from": "IV", "to": "GL 2"})
    for section, stride_s in (("sas 3", 5), ("GL 2.2", 10)):
        while shift.state()["numbers"]["1867"]["section"] != section:
            shift.do("advance", seconds=stride_s)
        expect(page.locator(".drawing .number")).to_have_accessible_name(re.compile(section))
        assert page.evaluate(OVERLAPS) == []


def the_white_line_stops_at_moving_points_and_then_takes_their_branch(panel, shift):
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
    expect(buzzer).to_have_accessible_name("Ronfleur en action")
    expect(section).to_have_attribute("data-lamp", "dark")
    shift.do("advance", seconds=3)
    expect(section).to_have_attribute("data-lamp", "white")
    expect(glass).to_have_attribute("d", "M582 80L620 80L658.6 41.4")
    expect(buzzer).not_to_have_attribute("data-lit", "")


def announcements_count_engines_and_say_what_each_is_for(panel, shift):
    shift.do("advance", seconds=780)
    lines = shift.state()["lines"]
    depot = panel.thing("place", "Cx")
    expect(depot.locator(".count[data-lit]")).to_have_count(1)
    expect(depot).to_contain_text(f"M115 pour {lines['Cx']['waiting'][0]['for']}")
    expect(panel.thing("place", "Ouest retour").locator(".announcement[data-lit]")).to_have_count(4)
    expect(panel.thing("place", "Ouest retour")).to_have_accessible_name(
        re.compile(r"4 sur 4\s: 1538 long, Pontoise")
    )


def zoom_and_pan_by_wheel_drag_pinch_buttons_and_keys(page):
    drawing = page.locator(".drawing")

    def view():
        return [float(number) for number in drawing.get_attribute("viewBox").split()]

    def zooms_in(gesture):
        page.get_by_role("button", name="Tout voir").click()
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
    assert zooms_in(page.locator('[data-zoom="in"]').click)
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
