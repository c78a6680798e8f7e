"""Trains are signalled from the panel, while a second browser watches."""

import re

import pytest
from playwright.sync_api import expect

DEPARTURE = ["26", "17", "10", "2"]  # Z to GL 2, the farthest first
ARRIVAL = ["34", "44", "50", "58", "64"]  # Ouest retour to VIII


@pytest.fixture
def cabin(server):
    shift = server.new_shift("paris-nord-1")
    shift.do("train", id="79", at="Z", to="GL 2", length_m=200, label="Calais")
    shift.do("train", id="1538", at="Ouest retour", to="VIII", length_m=200)
    return shift


def run_both_trains(cabin, *panels):
    cabin.do("advance", seconds=3)
    for panel in panels:
        panel.shows_aspect("Z", "clear")
        panel.shows_aspect("Ouest retour", "warning")
        panel.shows_lamp("Z", "red")
        panel.shows_lamp("sas 1", "white")
        expect(panel.thing("place", "VIII").locator(".entering")).to_have_attribute("data-lit", "")
        expect(panel.thing("train", "79")).to_have_text("79 Calais")
    cabin.do("advance", seconds=400)
    for panel in panels:
        panel.shows_aspect("Z", "stop")
        panel.shows_lamp("Z", "dark")
        panel.shows_lamp("VIII", "red")
        panel.shows_lamp("sas 1", "white")
        expect(panel.thing("train", "79")).to_have_count(0)
        expect(panel.thing("train", "1538")).to_have_accessible_name(re.compile("track circuit VIII"))
        expect(panel.page.locator(".lever[data-spent]")).to_have_count(9)
    assert cabin.state()["incidents"] == []


def all_is_dark(*panels):
    for panel in panels:
        expect(panel.page.locator('.lever:not([data-at="0"])')).to_have_count(0)
        expect(panel.page.locator(".drawing [data-lamp=white]")).to_have_count(0)


def test_a_departure_and_an_arrival_by_mouse(cabin, open_panel):
    panel, watcher = open_panel(cabin), open_panel(cabin, "observer")
    for lever in DEPARTURE:
        panel.pull(lever)
    for lever in ARRIVAL:
        panel.push(lever)
    watcher.shows_lever("64", "pushed to C · moved by Signaller")
    watcher.shows_lever("2", "pulled to D")
    run_both_trains(cabin, panel, watcher)
    expect(panel.why).to_contain_text("have done their work: restore them")
    for lever in DEPARTURE + ARRIVAL:
        panel.slider(lever).click()
    all_is_dark(panel, watcher)

    watcher.click("signal", "II")
    expect(watcher.tools).to_contain_text("Signal II: at stop")
    expect(watcher.tools.get_by_role("button")).to_have_accessible_name(
        "Close"
    )  # an observer is offered nothing
    expect(watcher.page.get_by_role("button", name="Pause")).to_be_hidden()


def test_a_departure_and_an_arrival_by_keyboard(cabin, open_panel):
    panel, watcher = open_panel(cabin), open_panel(cabin, "observer", view="/projector")
    for lever in DEPARTURE:
        panel.press(*lever, "ArrowDown", "ArrowDown", "ArrowDown")
    for lever in ARRIVAL:
        panel.press(*lever, "Home")
    panel.shows_lever("64", "pushed to C")
    cabin.do("advance", seconds=3)
    watcher.shows_aspect("Z", "clear")
    watcher.shows_lamp("sas 5", "white")
    expect(watcher.page.get_by_role("slider")).to_have_count(0)
    run_both_trains(cabin, panel)
    watcher.shows_lamp("VIII", "red")
    for lever in DEPARTURE + ARRIVAL:
        panel.press(*lever, "n")
    all_is_dark(panel, watcher)


def test_a_newcomer_is_led_through_a_first_train(server, open_panel):
    shift = server.new_shift(exercise="starter")
    panel = open_panel(shift, "instructor")
    hint = panel.page.locator("#coach")
    expect(hint).to_contain_text("click the first train")
    panel.page.locator("#due li button").first.click()
    expect(hint).to_contain_text("click the blue arrow 1")
    for turn in "12":
        arrow = panel.page.locator(".lever[data-next] .turn")
        expect(arrow).to_have_text(turn)
        box = arrow.bounding_box()
        panel.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(hint).to_contain_text("lights white")
    shift.do("advance", seconds=150)
    expect(hint).to_contain_text("green tag")
    for lever in "15":
        panel.slider(lever).click()
    expect(hint).to_contain_text("That is the whole job")
    panel.page.reload()
    panel.shows_lever("1", "at neutral")
    expect(hint).to_be_hidden()


def test_positions_share_a_route_and_each_keeps_to_their_own_levers(cabin, open_panel):
    cabin.do("train", id="1811", at="XII", to="Nord départ")
    cabin.join("position-platforms", "Camille")
    cabin.join("position-approach", "Louis")
    camille, louis = open_panel(cabin, "Camille"), open_panel(cabin, "Louis")
    expect(camille.page.locator("[data-position=approach] .worked-by")).to_have_text("Louis · not yours")
    camille.pull("66")
    expect(camille.why).to_have_attribute("data-refused", "")
    assert cabin.state()["levers"]["66"]["notch"] == "neutral"

    camille.page.locator("#due").get_by_role("button", name="1811").click()
    camille.route.get_by_role("button", name="Ask for").click()
    louis.telephone.get_by_role("button", name="For train 1811").click()
    expect(louis.page.locator(".lever[data-asked]")).to_have_count(3)
    for turn in "123":
        expect(louis.page.locator(".lever[data-next] .turn")).to_have_text(turn)
        louis.press("l", "Enter")
    expect(louis.page.locator("#requests li")).to_have_count(0)
    expect(camille.route.locator("[data-done]")).to_have_count(3)
    camille.page.locator("#open-people").click()
    expect(camille.page.get_by_role("row", name="Louis")).to_contain_text("66")
    expect(camille.page.locator("#deeds")).to_contain_text("Louis · Lever 66: pulled to C")

    cabin.do("robot", positions=["main"])
    expect(louis.page.locator("[data-position=main] .worked-by")).to_contain_text("robot")
