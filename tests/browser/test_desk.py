"""The desk's clock, trains, telephone and feed, and the page itself."""

import re
import signal

import pytest
from playwright.sync_api import expect

from tests.support.desk import Desk

MARKUP = "<img src=x onerror=alert(1)>"
TABS = ("object", "faults", "trains", "telephone", "class")


@pytest.fixture
def shift(server):
    return server.new_shift(exercise="starter")


@pytest.fixture
def desk(shift, new_page):
    return Desk.open(new_page(), shift)


def test_the_clock_steps_runs_and_steps_again_while_running(shift, desk):
    start_ms = shift.state()["time_ms"]
    for label in ("+1 s", "+10 s", "+1 min", "+5 min"):
        desk.press(label)
    desk.press("×60")
    expect(desk.page.get_by_role("button", name="×60")).to_have_attribute("aria-pressed", "true")
    assert shift.state()["time_ms"] == start_ms + 371_000

    expect(desk.page.locator("#clock")).to_have_text("09:06:11")
    stopped_at = desk.page.locator("#clock").inner_text()
    desk.page.keyboard.press("p")
    expect(desk.page.locator("#clock")).not_to_have_text(stopped_at)
    assert shift.state()["shift"]["clock"] == {"paused": False, "speed": 60}
    with shift.watch() as screen:
        desk.press("+5 min")
        paused_ms = screen.until(lambda state: state["shift"]["clock"]["paused"])["time_ms"]
        screen.until(lambda state: state["time_ms"] == paused_ms + 300_000)
    expect(desk.page.locator("#pace")).to_have_text("Paused")


def test_the_switches_the_links_and_the_log(shift, desk):
    tab, holder = desk.tab("class"), desk.page.locator("#levers .holder")
    expect(holder).to_have_text("nobody")
    tab.get_by_label("Time lock").click()
    expect(desk.feed).to_contain_text("Time lock switched off")
    tab.get_by_label("The robot covers every position").click()
    expect(holder).to_have_text("robot")
    tab.locator("#robot-positions").get_by_role("checkbox").click()
    expect(holder).to_have_text("nobody")
    expect(tab.get_by_label("The robot covers every position")).not_to_be_checked()
    box = shift.state()["box"]
    assert (box["time_lock"], box["robot"]) == ({"on": False}, {"positions": []})

    with desk.page.expect_download() as download:
        desk.press("Log")
    assert download.value.suggested_filename == f"cabine-{shift.id}.csv"
    assert "Time lock switched off" in download.value.path().read_text(encoding="utf-8-sig")

    for name, landmark in (("Panel", "#frame"), ("Projector", "[data-link=live]"), ("People", "#links")):
        with desk.page.context.expect_page() as opened:
            desk.page.get_by_role("link", name=name, exact=True).click()
        expect(opened.value.locator(landmark)).to_be_visible()
        opened.value.close()


def test_the_diagrams_zoom_and_pan_together_and_either_can_be_enlarged(desk):
    truth, seen = (desk.page.locator(f"#{view} .drawing") for view in ("truth", "seen"))
    views = [truth.get_attribute("viewBox")]

    def both_moved():
        views.append(seen.get_attribute("viewBox"))
        assert truth.get_attribute("viewBox") == views[-1] != views[-2]

    for view in ("truth", "seen"):
        desk.page.locator(f"#{view}").get_by_role("button", name="Zoom in").click()
        both_moved()
    truth.drag_to(truth, source_position={"x": 300, "y": 20}, target_position={"x": 400, "y": 40})
    both_moved()

    width = truth.bounding_box()["width"]
    for name, large, small in (("truth", truth, seen), ("seen", seen, truth)):
        desk.page.locator(f"#{name}").get_by_role("button", name="Enlarge").click()
        assert large.bounding_box()["width"] > width > small.bounding_box()["width"]


def test_trains_are_added_held_delayed_and_cancelled(shift, desk):
    shift.do("advance", seconds=1)
    form = desk.page.locator("#add-train")
    desk.click("truth", "place", "IV")
    desk.press("Add a train here…")
    form.get_by_label("Number").fill("1")
    form.get_by_label("Name").fill(MARKUP)
    form.locator("[name=to]").select_option("Lille")
    desk.press("Add")
    desk.says("There is already a train 1", "refused")
    form.get_by_label("Number").fill("X9")
    form.get_by_label("Length").fill("2")
    desk.press("Add")
    desk.says("from 5 to 1,000", "refused")
    form.get_by_label("Length").fill("90")
    desk.press("Add")
    desk.says("Train X9 added at IV")
    added = next(row for row in shift.state()["due"] if row["train"] == "X9")
    assert (added["from"], added["to"], added["length_m"], added["label"]) == ("IV", "Lille", 90, MARKUP)

    def row(train):
        return desk.page.locator(f'#train-list [data-key="{train}"]')

    expect(row("X9")).to_contain_text(MARKUP)
    row("X9").get_by_role("button", name="Hold").click()
    expect(desk.thing("truth", "train", "X9")).to_have_text("X9 held")
    shift.do("route", **{"from": "IV", "to": "Lille"})
    shift.do("advance", seconds=30)
    assert shift.state()["motion"]["X9"]["speed_kmh"] == 0
    row("X9").get_by_role("button", name="Release").click()
    desk.says("may go on")
    shift.do("advance", seconds=25)
    expect(desk.thing("truth", "train", "X9")).to_have_attribute("data-status", "running")
    row("X9").get_by_role("button", name="Delay").click()
    desk.says("already under way", "refused")

    desk.page.get_by_label("Minutes of each delay").fill("20")
    row("4").get_by_role("button", name="Delay 20 min").click()
    desk.says("Train 4 is delayed by 20 min")
    for train in ("X9", "6"):
        row(train).get_by_role("button", name="Cancel").click()
        row(train).get_by_role("button", name="Sure?").click()
        expect(row(train)).to_have_count(0)
    expect(desk.thing("truth", "train", "X9")).to_have_count(0)
    shift.do("advance", seconds=600)
    state = shift.state()
    assert {"4", "6"}.isdisjoint(state["numbers"])
    assert "4" in [movement["train"] for movement in state["due"]]


def test_a_signallers_own_words_wait_until_the_instructor_answers(shift, desk):
    shift.do("say", "signaller", to="driver", train="1", text=MARKUP)
    shift.do("say", "signaller", to="depot", text="Thank you")
    shift.do("say", "signaller", to="loudspeaker", text="Stand clear")
    for _ in range(30):  # enough to push them out of the state
        shift.do("say_as", party="neighbour", text="Nothing to report")
    expect(desk.page.locator("#calls")).to_be_hidden()
    expect(desk.page.locator("#tab-telephone")).to_have_text("Telephone 2")
    desk.page.reload()

    desk.press(f"To answer · Box → Driver of 1: {MARKUP}")
    desk.page.keyboard.press("Enter")
    desk.says("Fill in “Message”", "refused")
    desk.page.keyboard.type("Ready, please go ahead")
    desk.page.keyboard.press("Enter")
    expect(desk.page.locator(".unanswered")).to_have_text([re.compile("Thank you")])
    call = shift.state("signaller")["calls"][-1]
    assert (call["from"], call["train"], call["text"]) == ("driver", "1", "Ready, please go ahead")
    assert call["ringing"]
    desk.press("Needs no answer")
    expect(desk.page.locator("#tab-telephone")).to_have_text("Telephone")

    desk.page.get_by_label("Speak as").select_option("Track gang")
    desk.page.get_by_label("Message", exact=True).fill("We are on the Lille line")
    desk.press("Ring the box")
    expect(desk.page.locator("#calls li").first).to_contain_text(
        "Track gang: We are on the Lille line ringing"
    )
    expect(desk.page.get_by_label("Message", exact=True)).to_have_value("")


def test_the_feed_names_who_did_what_and_a_flood_of_levers_hides_no_seal(shift, desk):
    shift.join("all", "<b>Zoé</b>")
    lines = desk.feed.locator("li")
    shift.do("release", "<b>Zoé</b>", kind="section", id="IV", reason=MARKUP)
    expect(lines.first).to_contain_text(f"<b>Zoé</b> · Seal broken for IV: {MARKUP}")
    assert shift.send("lever", "<b>Zoé</b>", id="1", sense="odd", notch="D").status_code == 409
    expect(lines.first).to_contain_text("Refused (1): the farthest lever comes first")
    shift.do("lineman", "<b>Zoé</b>", kind="points", id="4")
    expect(lines.first).to_contain_text("Box → Lineman: Please go and look at points 4.")

    for _ in range(60):
        shift.do("lever", "<b>Zoé</b>", id="6", sense="odd", notch="C")
        shift.do("lever", "<b>Zoé</b>", id="6", notch="neutral")
    shift.do("collar", "<b>Zoé</b>", id="6")
    expect(lines.first).to_contain_text("Collar on lever 6")
    expect(lines).to_have_count(100)
    expect(lines.nth(2)).to_contain_text("Lever 6: pulled to C")
    desk.feed.get_by_label("Levers").uncheck()
    expect(desk.feed).to_contain_text("Seal broken for IV")
    expect(desk.page.locator("img")).to_have_count(0)


def test_only_the_instructor_gets_a_desk(server, shift, new_page, violations):
    page = new_page(tolerate="404")
    page.goto(f"{server.url}/shifts/{shift.id}/desk")
    expect(page.get_by_role("heading", name="You need a link")).to_be_visible()
    page.goto(f"{server.url}/shifts/{shift.id}/desk#token={shift.tokens['signaller']}")
    expect(page.get_by_role("heading", name="The desk is the instructor’s")).to_be_focused()
    expect(page.get_by_role("button")).to_have_count(0)
    assert violations(page) == []
    page.get_by_role("link", name="Go to the panel").click()
    expect(page.locator("[data-link=live] #frame")).to_be_visible()
    assert page.goto(f"{server.url}/shifts/nowhere/desk").status == 404


def test_a_lost_connection_shows_and_what_was_typed_outlives_it(own_server, new_page):
    server = own_server()
    shift = server.new_shift()
    desk = Desk.open(new_page(tolerate="WebSocket|ERR_CONNECTION"), shift)
    desk.tab("telephone").get_by_label("Message", exact=True).fill("Half a sent")
    server.stop(signal.SIGKILL)
    expect(desk.page.locator("#link-notice")).to_contain_text("Connection lost")
    expect(desk.page.locator("#clock")).to_have_text("--:--:--")
    for part in ("#instruments", "#timekeeping"):
        expect(desk.page.locator(part)).to_have_attribute("inert", "")
    desk.press("Log")
    desk.says("The log could not be fetched", "refused")

    server.start()
    expect(desk.feed.locator("li").first).to_contain_text("Some events are missing")
    desk.press("Ring the box")
    desk.says("Said to the box")
    assert shift.state()["calls"][-1]["text"] == "Half a sent"
    desk.press("×2")


def test_every_tab_is_worded_and_accessible_in_french(shift, new_page, violations):
    desk = Desk.open(new_page(locale="fr-FR", viewport={"width": 1366, "height": 1600}), shift)
    shift.do("advance", seconds=5)
    shift.do("fault", kind="train_runaway", id="1")
    shift.do("fault", kind="signal_dark", id="I", at_ms=80_000_000)
    shift.do("say", "signaller", to="manager", text="Help")
    shift.do("advance", seconds=90)
    desk.page.locator("#find").fill("signal I")
    found = violations(desk.page)
    desk.page.keyboard.press("Enter")
    desk.page.locator("details").evaluate_all("all => all.forEach((each) => { each.open = true; })")
    for tab in TABS:
        expect(desk.tab(tab).locator("li:visible").first).to_be_visible()
    # Each has now been drawn, and one audit of them all costs a fifth of five.
    desk.page.locator("[role=tabpanel]").evaluate_all("all => all.forEach((tab) => { tab.hidden = false; })")
    assert found + violations(desk.page) == []
    assert not re.search(r"\b(desk|panel|event|frame|diagram)\.\w", desk.page.locator("main").text_content())


def test_a_healthy_peak_at_full_speed_fits_the_screen_and_shows_no_difference(server, new_page):
    shift = server.new_shift("paris-nord-1", exercise="peak-hour", robot=True, speed=60)
    desk = Desk.open(new_page(locale="fr-FR"), shift)
    page = desk.page
    page.evaluate("""() => new MutationObserver((records) => {
      window.differing ??= records.find(({ target }) => "differs" in target.dataset)?.target.ariaLabel;
    }).observe(document.body, { subtree: true, attributeFilter: ["data-differs"] })""")
    desk.tab("trains")
    desk.press("Pause")
    expect(desk.feed.get_by_text("terminé").nth(2)).to_be_attached()
    desk.press("Pause")
    expect(page.locator("#pace")).to_have_text("En pause")
    assert page.evaluate("window.differing") is None
    on_track = [id for id, train in shift.state()["motion"].items() if train["path"]]
    assert sorted(page.locator("#truth .body .train").all_text_contents()) == sorted(on_track) != []
    assert page.evaluate("[document.body.scrollWidth, document.documentElement.scrollHeight]") == [1366, 768]


def test_a_post_without_levers_shows_what_stands_between_it_and_the_frame(server, new_page):
    page, bordeaux, hirson = new_page(), server.new_shift("bordeaux-1"), server.new_shift("hirson-2")
    exchanges = page.locator("#exchanges li")
    Desk.open(page, bordeaux)
    bordeaux.do("ask_consent", id="V3")
    expect(exchanges).to_have_text(["Platform V3: asked for"])
    bordeaux.do("consent", id="V3")
    expect(exchanges).to_have_text(["Platform V3: given"])
    hirson.do("order_route", id="12", sense="odd")
    Desk.open(page, hirson)
    expect(exchanges).to_have_text(["Ordered to the left: key 12"])
    hirson.do("order_route", id="12")
    expect(exchanges).to_have_count(0)


def test_a_large_station_opens_on_a_part_that_can_be_read_and_a_search_leads_to_the_rest(server, new_page):
    page = new_page()
    for station in ("nancy-3", "paris-nord"):
        desk = Desk.open(page, server.new_shift(station))
        page.wait_for_function("() => document.querySelector('.drawing').getScreenCTM().a > 0.35")
        page.set_viewport_size({"width": 768, "height": 1024})
        assert page.evaluate("document.documentElement.scrollHeight") == 1024
        page.set_viewport_size({"width": 1366, "height": 768})
    signal = desk.thing("truth", "signal", "XXV")
    expect(signal).not_to_be_in_viewport()
    page.locator("#find").fill("Signal XXV")
    page.keyboard.press("Enter")
    expect(signal).to_be_in_viewport()
