"""The page as a whole: languages, accessibility, sound and weight."""

import re

import httpx
import pytest
from playwright.sync_api import expect

from app.web.edge.rendering import STATIC_FOLDER
from app.words import sentences

LISTEN = """
window.heard = [];
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (...when) {
  heard.push(this.type);
  start.apply(this, when);
};
"""


def test_one_position_of_cabin_1_follows_the_browser_s_french_and_the_switch_keeps_the_seat(
    server, open_panel, violations
):
    shift = server.new_shift("paris-nord-1", exercise="starter")
    shift.join("position-main", "Camille")
    panel = open_panel(shift, "Camille", locale="fr-FR")
    expect(panel.thing("signal", "I")).to_have_accessible_name("Signal I : fermé")
    panel.pull("26")
    panel.shows_lever("26", "tiré au cran C")
    panel.pull("27")
    expect(panel.why).to_contain_text(re.compile(r"le levier 26 tient l’aiguille \d+ à (gauche|droite)"))
    assert violations(panel.page) == []
    panel.page.get_by_role("link", name="EN", exact=True).click()
    panel.shows_lever("26", "pulled to C")


def test_every_sentence_that_a_script_names_exists():
    scripts = "".join(path.read_text(encoding="utf-8") for path in (STATIC_FOLDER / "js").rglob("*.js"))
    named = set(re.findall(r'"((?:panel|diagram|frame|tools|link)\.[\w.]+)"', scripts))
    assert len(named) > 50
    assert named - set(sentences("en")) == set()


def test_axe_finds_nothing_in_a_busy_panel_or_its_dialogs(server, open_panel, violations):
    shift = server.new_shift(exercise="starter")
    shift.do("route", **{"from": "I", "to": "Calais"})
    shift.do("fault", kind="points_gaping", id="1")
    shift.do("say_as", party="manager", text="Good morning")
    panel = open_panel(shift, "instructor")
    shift.do("advance", seconds=10)
    panel.page.locator("#due li button").nth(1).click()
    panel.pull("6")
    panel.click("signal", "II")
    expect(panel.why).to_contain_text("locked")
    assert violations(panel.page) == []
    for name in ("help", "people", "menu", "share", "speak"):
        panel.page.locator(f"#open-{name}").click()
        expect(panel.page.locator(f"#{name}")).to_be_visible()
        assert violations(panel.page) == []
        if name != "menu":  # Share is in it
            panel.press("Escape")
    expect(panel.page.locator("#menu [href*=token]")).to_have_count(0)  # the panel may be on a projector


def test_levers_clack_points_buzz_and_mute_silences_them(server, new_page, open_panel):
    shift, page = server.new_shift(paused=False), new_page()
    page.add_init_script(LISTEN)
    panel = open_panel(shift, page=page)
    page.locator("#clock").click()
    shift.do("fault", kind="points_gaping", id="1")
    page.wait_for_function("() => heard.includes('sawtooth')")
    panel.pull("5")
    page.wait_for_function("() => heard.includes('square')")
    shift.do("say_as", party="manager", text="Good morning")
    page.wait_for_function("() => heard.includes('sine')")

    page.get_by_role("button", name="Mute").click()
    page.evaluate("heard.length = 0")
    panel.press("5", "n")
    panel.shows_lever("5", "at neutral")
    assert page.evaluate("heard") == []


def test_the_first_load_is_light_and_traffic_leaves_no_nodes_behind(server, open_panel):
    shift = server.new_shift("paris-nord-1", exercise="starter", robot=True)
    page = open_panel(shift, "observer").page
    loads = "['navigation', 'resource'].flatMap((type) => performance.getEntriesByType(type))"
    assert 50_000 < sum(page.evaluate(f"{loads}.map((load) => load.transferSize)")) < 300_000

    fixed_nodes = "document.querySelectorAll('body *:not(#due *, #calls *, .numbers *)').length"
    before = page.evaluate(fixed_nodes)
    shift.do("advance", seconds=3600)
    expect(page.locator("#clock")).to_have_text("11:00:00")
    expect(page.locator("#due li")).to_have_count(0)
    expect(page.locator(".drawing .number")).to_have_count(len(shift.state()["numbers"]))
    assert page.evaluate(fixed_nodes) == before


@pytest.mark.parametrize(
    ("query", "headers", "language"),
    [
        ("", {}, "en"),
        ("", {"Accept-Language": "de, en;q=0.2, fr-CA;q=0.8"}, "fr"),
        ("", {"Accept-Language": "fr;q=0, xx;q=high"}, "en"),
        ("", {"Accept-Language": "en", "Cookie": "cabine_language=fr"}, "fr"),
        ("?lang=en", {"Cookie": "cabine_language=fr"}, "en"),
        ("?lang=<b>", {"Accept-Language": "fr"}, "fr"),
    ],
)
def test_the_language_is_the_one_asked_for_then_remembered_then_accepted(server, query, headers, language):
    page = httpx.get(f"{server.url}/shifts/nowhere{query}", headers=headers, trust_env=False)
    assert f'<html lang="{language}">' in page.text
    assert page.cookies.get("cabine_language") == ("en" if query == "?lang=en" else None)
