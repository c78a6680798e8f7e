"""The replay and the list of past shifts, as an instructor and a trainee use them."""

import re

from playwright.sync_api import expect

from app.shifts.past.log import time_of_day
from app.training.setup import exercises_of
from tests.support.past import exported

# What the diagram's lamps show, and where the frame's handles stand.
PICTURE = """() => [
  ...[...document.querySelectorAll('.drawing [data-kind]:not(.marker)')].map((node) => node.ariaLabel).sort(),
  ...[...document.querySelectorAll('#frame [role=slider]')].map((node) => node.ariaValueNow),
]"""
A_FRAME_LATER = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def picture_at(page, time_ms):
    expect(page.locator("#clock")).to_have_text(time_of_day(time_ms))
    page.evaluate(A_FRAME_LATER)
    return page.evaluate(PICTURE)


def test_scrubbing_shows_the_panel_as_it_was_seen_live(server, open_panel):
    station = "bordeaux-1"
    shift = server.new_shift(station, exercise=next(iter(exercises_of(station))))
    shift.do("robot", positions=list(server.http.get(f"/api/stations/{station}").json()["positions"]))
    page, seen = open_panel(shift).page, {}
    for _ in range(3):
        shift.do("advance", seconds=70)
        time_ms = shift.state()["time_ms"]
        seen[time_ms] = picture_at(page, time_ms)
    assert len({str(picture) for picture in seen.values()}) > 1
    page.goto(page.locator("#menu [href$=replay]").evaluate("link => link.href"))  # the tab keeps its seat
    page.wait_for_selector("[data-link=live]")
    first, second, third = seen
    for time_ms in (third, first, second):
        page.locator("#moment").fill(str(time_ms))
        assert picture_at(page, time_ms) == seen[time_ms]


def test_an_instructor_finds_a_fault_plays_on_and_takes_over(server, open_panel, violations):
    shift = server.new_shift()
    start_ms, points = shift.state()["time_ms"], next(iter(shift.state()["points"]))
    shift.do("advance", seconds=20)
    shift.do("lever", id="2", sense="even", notch="A")
    shift.do("fault", kind="points_undetected", id=points)
    shift.do("advance", seconds=40)
    panel = open_panel(shift, "instructor", f"/replay?at_ms={start_ms + 50_000}")
    page, clock = panel.page, panel.page.locator("#clock")
    expect(clock).to_have_text("12:00:50")
    panel.shows_lever("2", "pushed")
    expect(page.locator("#alarms")).to_contain_text(points)
    expect(page.locator(".marker.fault")).to_have_count(2)  # on the diagram and on the timeline
    assert violations(page) == []

    panel.push("1")
    expect(page.locator("#note")).to_contain_text("This is a recording")
    page.locator("#moment").press("b")
    expect(clock).to_have_text("12:00:20")
    expect(page.locator("#happened")).to_contain_text("Points lose detection")
    page.get_by_role("switch", name="Show").uncheck()
    expect(page.locator(".marker.fault")).to_have_count(0)
    expect(page.locator("#happened")).not_to_contain_text("Points lose detection")

    page.locator("#speed").select_option("60")
    page.get_by_role("button", name="Play").click()
    expect(clock).to_have_text("12:01:00")
    expect(page.locator("#play")).to_have_attribute("aria-pressed", "false")
    shift.do("advance", seconds=30)
    expect(page.locator("#moment")).to_have_attribute("max", str(start_ms + 90_000))

    for typed, shown in (("13:00", page.locator("#note")), ("12h00.10", clock)):
        page.get_by_label("Go to").fill(typed)
        panel.press("Enter")
        expect(shown).to_contain_text(re.compile("between 12:00:00 and 12:01:30|12:00:10"))
    panel.shows_lever("2", "neutral")
    page.get_by_role("button", name="Take over from here").click()
    page.get_by_role("button", name="Take over", exact=True).click()
    page.wait_for_selector("[data-link=live] #why")
    expect(clock).to_have_text("12:00:10")
    panel.push("1")
    panel.shows_lever("1", "pushed")
    assert (shift.id in page.url, shift.state()["levers"]["1"]["notch"]) == (False, "neutral")

    page = open_panel(shift, "signaller", f"/replay?at_ms={start_ms + 50_000}", page=page).page
    expect(page.locator("#marks")).to_contain_text("once the instructor hands out the debrief")
    expect(page.locator(".marker, [data-instructor]:visible")).to_have_count(0)


def test_a_file_is_opened_listed_saved_again_and_deleted(server, own_server, new_page, violations):
    shift = server.new_shift(exercise="starter")
    shift.do("advance", seconds=120)
    file, page = exported(shift), new_page(tolerate="401|422")
    elsewhere = own_server(options={"passphrase": "a long passphrase"})

    def upload(content):
        page.locator("#file").set_input_files({"name": "a.cabine", "mimeType": "x/y", "buffer": content})

    page.goto(f"{elsewhere.url}/shifts")
    expect(page.locator("#keeper-help")).to_be_visible()
    upload(file)
    expect(page.get_by_role("alert")).to_contain_text("needs the instructor’s passphrase")
    page.get_by_role("link", name="Instructor’s passphrase").click()
    page.get_by_label("Passphrase").fill("a long passphrase")
    assert violations(page) == []
    page.get_by_role("button", name="Unlock").click()
    expect(page.locator("#of-server")).to_be_visible()
    expect(page.locator("#none")).to_be_visible()
    upload(file[:200])
    expect(page.get_by_role("alert")).to_contain_text("damaged or incomplete")
    upload(file)
    page.wait_for_selector("[data-link=live]")
    page.get_by_role("link", name="Past shifts").click()
    row = page.locator("#shifts li")
    expect(row).to_contain_text(["From a file"])
    expect(row).not_to_contain_text("Observer")  # a seat that only a script would take
    with page.expect_download() as saving:
        row.get_by_role("button", name="Export").click()
    assert server.http.post("/api/shifts/import", content=saving.value.path().read_bytes()).status_code == 201
    for answer, left in (("Keep it", 1), ("Delete", 0)):
        row.get_by_role("button", name="Delete").click()
        page.get_by_role("dialog").get_by_role("button", name=answer).click()
        expect(row).to_have_count(left)
    page.reload()
    expect(page.locator("#none")).to_be_visible()
