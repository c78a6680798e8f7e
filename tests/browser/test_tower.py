"""Prairie Crossing in a browser."""

import re

from playwright.sync_api import expect


def stands(panel, lever, stage):
    expect(panel.lever(lever)).to_have_attribute("data-stage", stage)


def test_a_train_crosses_under_the_saxby_frame_and_a_power_lever_waits(server, open_panel, violations):
    shift = server.new_shift("us-crossing")
    shift.do("train", id="41", at="St Paul", to="Peoria")
    panel = open_panel(shift)
    page, next_lever = panel.page, panel.page.locator("#frame [data-next]")

    panel.slider("4").click()
    expect(panel.why).to_contain_text("locked by (4- 6+)")
    expect(panel.lever("6")).to_have_attribute("data-blocker", "")
    expect(page.locator("#locking-table")).to_have_attribute("href", re.compile(r"#table=.*%284-%206%2B%29"))
    page.locator("#due button").click()
    expect(next_lever).to_have_attribute("data-tower-lever", "6")
    panel.slider("6").dblclick(delay=150)  # which counts once
    expect(panel.route).to_contain_text("Next: reverse lever 4")
    panel.press("4", "c")
    stands(panel, "4", "catch")
    panel.press("Enter")
    stands(panel, "4", "reversed")
    page.locator("#telautograph input").fill("<b>41</b> on time")
    panel.press("Enter")
    expect(page.locator("#roll q")).to_have_text("<b>41</b> on time")
    shift.do("advance", seconds=150)
    expect(panel.lever("4")).to_have_attribute("data-spent", "")
    panel.slider("4").click()
    expect(panel.lever("4").locator(".tag")).to_have_text("60")
    assert violations(page) == []

    shift = server.new_shift("us-crossing-power")
    panel = open_panel(shift, page=page)
    panel.slider("6").click()
    stands(panel, "6", "going")
    shift.do("advance", seconds=5)
    panel.shows_lever("6", "indication received")
    panel.slider("6").click()
    stands(panel, "6", "reversed")
    panel.press("4", "Shift+ArrowLeft")
    stands(panel, "4", "reversed")
    shift.do("advance", seconds=5)
    panel.shows_aspect("11", "clear")


def test_the_desk_hears_the_bell_in_its_own_language(server, open_panel):
    shift = server.new_shift("us-crossing")
    page = open_panel(shift, "instructor", "/desk", locale="fr-FR").page
    shift.do("tower_bell", code="3-1", end="tower")
    expect(page.locator("#exchanges li").first).to_contain_text("Le poste sonne 3-1 (Voie libre")
    expect(page.locator("#feed li", has_text="sonne 3-1").locator("b")).to_have_text("Formateur")
