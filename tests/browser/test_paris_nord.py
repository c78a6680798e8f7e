"""Cabin 2 alone, and the two cabins together."""

import re

from playwright.sync_api import expect

from tests.browser.test_diagram import OVERLAPS, SPILLS


def test_cabin_2_receives_an_express(server, open_panel):
    shift = server.new_shift("paris-nord-2")
    shift.do("train", id="102", at="GL 4", to="XXVIII", length_m=120, kind="express")
    panel = open_panel(shift)
    panel.page.evaluate("document.fonts.ready")
    assert (panel.page.evaluate(OVERLAPS), panel.page.evaluate(SPILLS)) == ([], [])
    expect(panel.lever("38").locator(".brief")).to_have_text("XXVIIIs14")
    panel.page.locator("#due").get_by_role("button", name="102").click()
    for lever in ("38", "47", "53", "62"):
        expect(panel.lever(lever)).to_have_attribute("data-next", "")
        panel.push(lever)
    panel.shows_lever("62", "pushed")
    shift.do("advance", seconds=200)
    panel.shows_lamp("XXVIII", "red")


def test_two_signallers_pass_an_engine_between_their_cabins(server, open_panel, violations):
    shift = server.new_shift("paris-nord")
    shift.join("position-approach", "Odile")
    shift.join("position-arrivals", "Marcel")
    shift.do("train", id="M1", at="XII", to="XIV", length_m=20, kind="engine")
    shift.do("train", id="2861", at="XXV", to="Tram départ")
    shift.do("lever", "Odile", id="66", sense="odd", notch="A")
    one, two = open_panel(shift, "Odile"), open_panel(shift, "Marcel")

    for panel, own, other in ((one, "66", "279"), (two, "279", "66")):
        expect(panel.lever(own)).to_be_visible()
        expect(panel.lever(other)).to_be_hidden()
        expect(panel.page.locator(".link-lamp")).to_have_text("279 · locked by cabin 1")
        expect(panel.page.locator(".link-lamp")).to_be_in_viewport(ratio=1)
    expect(one.page.locator("#due li")).to_have_text([re.compile("M1")])
    expect(two.page.locator("#due li")).to_have_count(2)
    expect(one.page.locator(".cabin-choice .waiting")).to_have_text(["1", "1"])
    expect(one.thing("place", "XXV")).not_to_be_in_viewport()
    assert (two.page.evaluate(OVERLAPS), two.page.evaluate(SPILLS)) == ([], [])

    two.pull("279")
    expect(two.why).to_contain_text("Lever 279 is locked by cabin 1: its lever 66 holds points 54")
    two.page.get_by_role("button", name="Loudspeaker").click()
    two.page.get_by_role("button", name="Please restore your levers").click()
    expect(one.page.locator("#balloon")).to_contain_text("Cabin 2 Please restore your levers")
    expect(one.page.locator("#loudspeaker")).to_have_attribute("data-lit", "")
    expect(one.telephone).to_contain_text("Cabin 2 → Loudspeaker: Please restore")
    assert violations(one.page) == []

    shift.do("lever", "Odile", id="66", notch="neutral")
    expect(two.page.locator(".link-lamp")).to_have_text("279 · free")
    two.pull("279")
    expect(one.page.locator(".link-lamp")).to_have_text("279 · set towards cabin 2")
    shift.do("route", **{"from": "XII", "to": "Tiroir"})
    shift.do("advance", seconds=200)
    two.shows_lamp("Tiroir", "red")

    projector = open_panel(shift, "observer", "/projector", page=one.page)
    for road in ("W", "XXVIII"):
        expect(projector.thing("place", road)).to_be_in_viewport()
    projector.page.get_by_role("button", name="Cabin 2").click()
    expect(projector.thing("place", "W")).not_to_be_in_viewport()
