"""Bordeaux's table in a browser: by mouse, by keyboard and by touch."""

import re

from playwright.sync_api import expect


def manette(panel, id):
    return panel.page.locator(f'[data-manette="{id}"]')


def consent(panel, platform):
    return panel.page.locator(f'[data-platform="{platform}"]')


def stands_at(panel, lever, stop):
    expect(panel.lever(lever)).to_have_attribute("data-stop", stop)


def leans(panel, id, lean):
    expect(manette(panel, id)).to_have_attribute("aria-valuenow", str(lean))


def halts(handle):
    expect(handle).to_have_attribute("data-held", "")


def test_a_train_comes_in_and_goes_out_again(server, open_panel, violations):
    shift = server.new_shift("bordeaux-1")
    shift.do("train", id="7", at="Arrivée", to="V1", length_m=150)
    panel = open_panel(shift)
    page, next_handle = panel.page, panel.page.locator("#frame [data-next]")

    page.locator("#due button").click()
    expect(panel.route).to_contain_text("have the central post give platform V1")
    next_handle.click()
    expect(panel.route).to_contain_text("Next: pull lever 16 home")
    next_handle.click()
    halts(panel.slider("16"))
    stands_at(panel, "16", "2")
    expect(page.locator(".drawing .points:not([data-lie])")).to_have_count(3)
    expect(panel.thing("points", "8").locator(".pane")).to_have_css("fill", re.compile("stripes"))
    expect(page.locator("#buzzer")).to_have_attribute("data-lit", "")
    assert violations(page) == []

    shift.do("advance", seconds=2)
    stands_at(panel, "16", "3")
    expect(page.locator('[data-bell="crossings"]')).to_have_attribute("data-lit", "")
    manette(panel, "16-23").click()
    halts(manette(panel, "16-23"))
    leans(panel, "16-23", -1)
    shift.do("advance", seconds=2)
    leans(panel, "16-23", -2)
    shift.do("advance", seconds=4)
    panel.shows_aspect("5", "clear")

    shift.do("advance", seconds=240)
    assert shift.state()["trains"]["7"]["sections"] == ["V1"]
    expect(panel.thing("section", "V1").locator(".window")).to_be_hidden()
    expect(panel.lever("16")).to_have_attribute("data-spent", "")
    panel.slider("16").click()
    halts(panel.slider("16"))
    stands_at(panel, "16", "4")
    shift.do("advance", seconds=2)
    stands_at(panel, "16", "1")
    leans(panel, "16-23", 0)

    panel.click("place", "V1")
    panel.click("place", "Départ")
    expect(panel.route).to_contain_text("Next: pull lever 3 home")
    for handle in (panel.slider("3"), manette(panel, "3"), manette(panel, "C9")):
        handle.click()
    leans(panel, "C9", 1)
    shift.do("advance", seconds=2)
    expect(panel.route).to_contain_text("The route is set.")
    shift.do("advance", seconds=240)
    expect(page.locator(".block-state")).to_have_text("ringing")
    manette(panel, "C9").click()
    expect(page.locator(".block-state")).to_have_text("blocked")
    state = shift.state()
    assert (state["trains"], state["incidents"]) == ({}, [])

    panel.slider("3").click()
    stands_at(panel, "3", "4")
    shift.do("advance", seconds=2)
    stands_at(panel, "3", "1")
    a_new_fuse_the_plug_a_drag_and_the_permission_to_set_back(panel, shift)


def a_new_fuse_the_plug_a_drag_and_the_permission_to_set_back(panel, shift):
    shift.do("fault", kind="points_fuse", id="9")
    page = panel.page

    page.mouse.move(*panel.spot("5", 0.1))
    page.mouse.down()
    page.mouse.move(*panel.spot("5", 1), steps=4)
    page.mouse.up()
    halts(panel.slider("5"))
    page.get_by_role("button", name="Fuse 9 blown").click()
    panel.use("Replace the fuse")
    stands_at(panel, "5", "3")

    panel.press("Escape")
    panel.click("signal", "7")
    panel.tools.get_by_label("Reason, for the log").fill("Lever 16 is stuck")
    panel.use("Plug it open")
    expect(page.locator("#emergency")).to_have_text("Plug in signal 7")
    panel.slider("26").click()
    expect(panel.why).to_contain_text("may not be used while the emergency plug is out")
    page.locator("#emergency").click()
    panel.use("Hang the plug up")
    expect(page.locator("#emergency")).to_have_text("Emergency board")

    panel.press("Escape")
    shift.do("advance", seconds=2)
    shift.do("train", id="8", at="V3")
    shift.do("manette", id="5", to="tilted", sense="even")
    panel.why.get_by_role("button", name="road V3 is occupied").click()
    panel.use("Permit setting back")
    expect(panel.why).not_to_contain_text("road V3 is occupied")
    shift.do("advance", seconds=2)
    panel.shows_aspect("15", "shunt")


def test_the_desk_crosses_the_wires_and_the_projector_shows_stripes(server, open_panel):
    shift = server.new_shift("bordeaux-1")
    projector = open_panel(shift, "observer", "/projector")
    desk = open_panel(shift, "instructor", "/desk")
    desk.thing("points", "8").first.locator(".ring").click()
    offer = desk.page.get_by_role("listitem").filter(has_text="Crossed wires")
    expect(offer).to_contain_text("The fuse blows, and so does every new one.")
    offer.get_by_role("button").click()
    expect(projector.page.locator("#alarms")).to_contain_text("Fuse 8 blown")
    expect(projector.thing("points", "8").locator(".pane")).to_have_css("fill", re.compile("stripes"))


def test_by_keyboard_with_someone_else_at_the_central_post(server, open_panel):
    shift = server.new_shift("bordeaux-1")
    shift.join("position-table", "Anne")
    shift.join("position-central", "Paul")
    anne, paul = open_panel(shift, "Anne", locale="fr-FR"), open_panel(shift, "Paul")

    anne.press("2", "0", "End")
    expect(anne.why).to_contain_text("le poste central n’a pas accordé la voie V5")
    stands_at(paul, "20", "1 bis")
    expect(consent(paul, "V5")).to_have_attribute("data-asked", "")
    consent(paul, "V5").press("Enter")
    stands_at(anne, "20", "3")
    anne.press("Shift+ArrowLeft")
    leans(paul, "16-23", -1)

    anne.press("7", "End")
    expect(anne.why).to_contain_text("le levier 20 a quitté sa position normale")
    expect(anne.lever("20")).to_have_attribute("data-blocker", "")
    anne.press("2", "5", "ArrowDown")
    stands_at(anne, "25", "1 bis")
    anne.press("ArrowUp")
    stands_at(anne, "25", "1")


def test_a_lever_with_several_manettes_by_touch_from_bordeauxs_own_page(server, new_page, violations):
    page = new_page(has_touch=True, is_mobile=True, viewport={"width": 1024, "height": 768})
    page.goto(server.url)
    page.locator('.gallery a[href="/boxes/bordeaux-1"]').tap()
    expect(page.get_by_role("heading", name="How to work it")).to_be_visible()
    assert violations(page) == []
    page.locator(".exhibit").get_by_role("button").tap()
    page.wait_for_selector("[data-link=live]")

    lever = page.locator('[data-lever="I"]')
    lever.get_by_role("slider").tap()
    expect(page.locator("#why")).to_contain_text("Tilt the manette of the one that you want")
    page.locator("#due button").first.tap()
    page.locator('[data-manette="1"][data-next]').tap()
    lever.locator("[data-next]").tap()
    expect(lever).to_have_attribute("data-stop", "3")
    expect(page.locator('.drawing .signal[data-id="A"]')).not_to_have_attribute("data-aspect", "stop")
