"""The first lessons as a newcomer takes them. The test only winds the clock on where they would wait."""

import re

from playwright.sync_api import expect

from tests.browser.conftest import Panel
from tests.support.client import ShiftClient


class Learner(Panel):
    def __init__(self, page, server):
        super().__init__(page)
        page.wait_for_selector("[data-link=live] .strip:not([hidden])")
        id = re.search(r"/shifts/([^/#?]+)", page.url)[1]
        token = page.evaluate("(id) => sessionStorage[`cabine.token.${id}`]", id)
        self.shift = ShiftClient(server, id, {"instructor": token})
        self.strip = page.locator(".strip:not([hidden])")

    def reads(self, words):
        expect(self.strip).to_contain_text(words)

    def presses(self, name):
        self.strip.get_by_role("button", name=name).click()

    def is_pointed_at(self, id):
        expect(self.lever(id)).to_have_attribute("data-next", "")
        self.page.wait_for_function(
            """(lever) => {
              const [a, b] = [document.querySelector(".rings [data-urgent]"), lever].map(
                (node) => node?.getBoundingClientRect());
              return a && Math.abs(a.x + a.width / 2 - b.x - b.width / 2) < 2;
            }""",
            arg=self.lever(id).element_handle(),
        )

    def clicks_knob(self, id):
        self.is_pointed_at(id)
        self.lever(id).locator(".knob").click(force=True)  # its slot takes the click

    def waits(self, seconds):
        self.shift.do("clock", paused=True)
        self.shift.do("advance", seconds=seconds)


def test_the_first_lessons_with_wrong_moves_on_the_way(server, new_page, violations):
    page = new_page(reduced_motion="reduce")
    page.goto(f"{server.url}/learn")
    expect(page.locator("#progress")).to_contain_text("0 of ")
    page.get_by_role("button", name="Signal your first train").click()

    you = Learner(page, server)
    you.is_pointed_at("5")
    you.pull("7")
    you.reads("Lever 7 leads from a to Soissons, where no train is going. Next: restore lever 7")
    assert violations(page) == []
    you.clicks_knob("7")
    you.is_pointed_at("5")
    you.pull("5")
    you.is_pointed_at("1")
    you.pull("1")
    you.reads("your train is moving")
    you.presses("Faster")
    expect(page.locator("#speed")).to_have_value("5")
    you.waits(100)
    expect(page.locator("#speed")).to_have_value("1")
    you.clicks_knob("1")
    you.clicks_knob("5")
    you.reads("Lesson done")
    with page.expect_navigation():
        you.presses("Next lesson")

    you = Learner(page, server)
    you.presses("Go on")
    you.clicks_knob("2")
    you.reads("farthest lever goes first")
    page.goto(f"{server.url}/learn")
    expect(page.locator("#progress")).to_contain_text("1 of ")
    assert violations(page) == []
    page.get_by_role("link", name="Resume at step 3").click()

    you = Learner(page, server)
    you.clicks_knob("7")
    you.clicks_knob("2")
    you.clicks_knob("5")
    you.reads("That is interlocking")
    you.waits(100)
    you.clicks_knob("2")
    you.clicks_knob("7")
    you.reads("with no pointer")
    expect(page.locator(".rings div")).to_have_count(0)
    for id in "74":
        you.pull(id)
        you.shows_lever(id, "pulled")
    you.waits(200)
    you.reads("Train 5 has gone the wrong way")
    you.presses("Try again")
    you.presses("Show me")
    for id in "64":
        you.is_pointed_at(id)
        you.press("l", "Enter")
    you.shows_lever("4", "pulled")
    you.waits(5)
    you.reads("Lesson done")
    you.strip.get_by_role("link", name="All lessons").click()
    expect(page.get_by_role("button", name="Go on: The three notches")).to_be_visible()


def test_a_lesson_with_tools_by_keys_alone_and_dry_running_in_french(
    server, new_page, open_panel, violations
):
    page = new_page(locale="fr-FR", reduced_motion="reduce")
    open_panel(server.new_shift("paris-nord-1", exercise="lesson:track-circuit"), "instructor", page=page)
    you = Learner(page, server)
    you.reads("Étape 1 sur")
    you.press("l", "Enter")
    you.reads("cliquer sur le circuit de voie z41, puis appeler")
    you.press("l", "Enter", "l")
    expect(you.tools.get_by_role("button", name="Appeler l’agent")).to_be_focused()
    you.press("Enter")
    you.reads("donner un motif")
    you.press("l", "Enter", "l", *"Libre", "Enter")
    expect(page.locator("#alarms")).to_contain_text("Déplombé")

    page.goto(f"{server.url}/learn")
    page.get_by_label("Poste et trafic").select_option("school/dry-run:starter")
    page.get_by_role("button", name="Doubler le robot").click()
    you = Learner(page, server)
    while not (moves := you.shift.state()["dry_run"]["cue"]["moves"]):
        you.waits(5)
    you.waits(0)
    you.presses(f"{moves[0]['from']} → {moves[0]['to']}")
    for id in moves[0]["levers"].split("·"):
        expect(you.lever(id)).to_have_attribute("data-next", "")
        you.press("l", "Enter")
    you.reads(f"{moves[0]['levers']}, comme le robot")
    you.waits(240)
    you.reads("et vous non")
    assert violations(page) == []


def test_the_strip_names_the_keys_and_show_me_takes_the_keyboard_to_the_control(server, open_panel):
    page = open_panel(server.new_shift("hirson-2", exercise="lesson:hirson-2"), "instructor").page
    you = Learner(page, server)
    you.reads("handle for key 31. Keys: L, then ← or ↑")
    you.press("l", "ArrowLeft")
    you.reads("turn key 31 left, towards V. Keys: L, then Enter")
    you.press("l", "Enter")
    you.shows_lever("31", "turned left to D")
    you.waits(120)
    you.reads("turn key 31 back")
    you.press("l", "Enter")
    you.reads("Step 4 of")
    you.waits(5)
    you.strip.get_by_role("button", name="Show me").press("Enter")
    expect(you.slider("32")).to_be_focused()
