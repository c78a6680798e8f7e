"""A lever goes where the hand takes it, as far as the locks allow."""

import re

from playwright.sync_api import expect


def test_the_school_frame_by_mouse_and_keyboard(server, open_panel):
    shift = server.new_shift()
    panel = open_panel(shift)
    pointing_at_a_lever_or_focusing_it_previews_its_path(panel)
    a_drag_goes_through_the_notches_and_never_past_neutral(panel, shift)
    a_double_click_does_not_put_the_lever_back(panel)
    a_refusal_is_explained_and_its_blockers_are_marked(panel)
    a_lever_stops_at_a_and_counts_down_its_time_lock(panel, shift)


def pointing_at_a_lever_or_focusing_it_previews_its_path(panel):
    preview = panel.page.locator(".traces .preview")
    panel.lever("2").hover()
    expect(preview).to_have_attribute("d", "M240 80L540 80")
    expect(panel.page.locator(".readout")).to_have_text("Lever 2, II – a · at neutral")
    panel.page.mouse.move(0, 0)
    expect(preview).not_to_have_attribute("d", re.compile("M"))
    panel.press("5", "ArrowRight")
    expect(preview).to_have_attribute("d", "M540 80L840 80")


def a_drag_goes_through_the_notches_and_never_past_neutral(panel, shift):
    mouse = panel.page.mouse
    mouse.move(*panel.spot("5", 0.5))
    mouse.down()
    for share, words in [(0.625, "pulled to A"), (0.75, "pulled to C"), (0.1, "at neutral")]:
        mouse.move(*panel.spot("5", share))
        panel.shows_lever("5", words)
    mouse.up()
    panel.press("1", "ArrowUp")
    panel.shows_lever("1", "pushed to A")
    assert shift.state()["levers"]["5"]["notch"] == "neutral"
    panel.press("Backspace")
    panel.shows_lever("1", "at neutral")


def a_double_click_does_not_put_the_lever_back(panel):
    panel.page.mouse.dblclick(*panel.spot("5", 0.75), delay=150)
    panel.press("1", "End")
    panel.shows_lever("1", "pulled to D")
    panel.shows_lever("5", "pulled to C")
    panel.press("n")
    panel.shows_lever("1", "at neutral")


def a_refusal_is_explained_and_its_blockers_are_marked(panel):
    panel.pull("6")
    expect(panel.why.locator("[aria-live]")).to_contain_text("Lever 6 is locked: lever 5 holds points 4")
    expect(panel.page.locator("main .lever[data-blocker]")).to_have_attribute("data-lever", "5")
    expect(panel.thing("points", "4")).to_have_attribute("data-blocker", "")
    expect(panel.page.locator(".drawing .traces .blocker")).to_have_attribute("d", re.compile("^M"))
    panel.shows_lever("6", "at neutral")
    panel.press("5", "n")
    expect(panel.page.locator("[data-blocker]")).to_have_count(0)


def a_lever_stops_at_a_and_counts_down_its_time_lock(panel, shift):
    shift.do("route", **{"from": "Lille", "to": "II"})
    shift.do("advance", seconds=3)
    shift.do("train", id="2", at="Lille")
    while "2" not in shift.state()["numbers"]:
        shift.do("advance", seconds=5)
    expect(panel.thing("train", "2")).to_be_attached()
    panel.press("6", "n")
    panel.shows_lever("6", "pushed to A.*time lock, 60 s")
    expect(panel.lever("6").locator(".tag")).to_have_text("60")
    shift.do("advance", seconds=2)
    expect(panel.lever("6").locator(".tag")).to_have_text("58")


def test_fingers_get_wide_levers_to_tap_and_drag(server, open_panel):
    panel = open_panel(server.new_shift("paris-nord-1"), has_touch=True, is_mobile=True)
    assert panel.slider("26").bounding_box()["width"] >= 44
    panel.page.touchscreen.tap(*panel.spot("26", 0.92))
    panel.shows_lever("26", "pulled to C")

    screen = panel.page.context.new_cdp_session(panel.page)
    for kind, share in [("touchStart", 0.5), ("touchMove", 0.3), ("touchMove", 0.05)]:
        x, y = panel.spot("34", share)
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    panel.shows_lever("34", "pushed to C")

    panel.page.get_by_role("button", name="Main lines").tap()
    expect(panel.lever("70")).to_be_in_viewport()
