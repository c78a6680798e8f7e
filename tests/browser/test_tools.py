"""Working through trouble from the panel: the tools at each object, and the telephone."""

import pytest
from playwright.sync_api import expect

MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture
def school(server):
    shift = server.new_shift()
    shift.do("train", id="7", at="II", to="Lille")
    return shift


def test_a_failed_circuit_and_failed_points_are_worked_through(school, open_panel):
    panel = open_panel(school, "instructor")
    a_circuit_shows_only_by_its_symptoms_and_is_released(school, panel)
    points_are_reset_wound_and_reported(school, panel)


def a_circuit_shows_only_by_its_symptoms_and_is_released(school, panel):
    school.do("route", **{"from": "II", "to": "Lille"})
    school.do("fault", kind="section_occupied", id="z5")
    school.do("advance", seconds=3)
    expect(panel.why).to_contain_text("Signal II stays at stop while track circuit z5 is occupied")
    expect(panel.thing("section", "z5")).to_have_attribute("data-blocker", "")

    panel.click("section", "z5")
    assert "stuck" not in panel.page.locator("body").inner_text()
    panel.use("Break the seal")
    assert school.state()["releases"] == []
    panel.tools.get_by_label("Reason").fill("Seen clear from the window")
    panel.use("Break the seal")
    expect(panel.page.locator("#alarms")).to_have_text("Seal broken: circuit z5")
    assert "Seen clear from the window" in school.log()
    panel.use("Reseal")
    expect(panel.page.locator("#alarms li")).to_have_count(0)
    panel.press("Escape")


def points_are_reset_wound_and_reported(school, panel):
    school.do("fault", kind="points_gaping", id="4")
    school.do("advance", seconds=5)
    expect(panel.thing("points", "4")).to_have_attribute("data-alarm", "")
    panel.page.get_by_role("button", name="Points 4 not detected").click()
    panel.use("Reset the breaker")
    expect(panel.tools.get_by_role("status")).to_have_text("Reset the breaker: done.")
    panel.use("Wind to the left")
    expect(panel.telephone).to_contain_text("Please wind points 4 to the left")
    panel.use("Telephone the lineman")
    expect(panel.telephone).to_contain_text("The lineman is on the way to points 4")
    school.do("advance", seconds=1800)
    expect(panel.page.locator("#alarms li")).to_have_count(0)

    school.do("fault", kind="box_supply", id="supply")
    expect(panel.page.locator("#supply")).to_have_text("On battery")


def test_a_driver_rings_and_gets_a_written_order(school, open_panel):
    school.do("fault", kind="signal_wont_clear", id="II")
    school.do("route", **{"from": "II", "to": "Lille"})
    school.do("advance", seconds=300)
    panel = open_panel(school)
    expect(panel.telephone).to_contain_text("I am standing at signal II")
    panel.telephone.get_by_role("button", name="Answer").press("Enter")
    expect(panel.telephone.get_by_role("log")).to_be_focused()
    expect(panel.page.locator("#ringing")).to_be_hidden()

    panel.click("signal", "II")
    expect(panel.tools.get_by_label("Train", exact=True)).to_have_value("7")
    panel.use("Dictate the order")
    expect(panel.tools).to_contain_text("the driver is writing it down")
    school.do("advance", seconds=60)
    expect(panel.telephone).to_contain_text("I read back")
    panel.use("Confirm")
    expect(panel.telephone).to_contain_text("You may go")
    school.do("advance", seconds=300)
    panel.shows_lamp("II", "dark")
    assert school.state()["incidents"] == []


def test_buttons_collars_and_speech_work_and_what_people_write_stays_text(school, open_panel):
    school.join("all", MARKUP)
    panel = open_panel(school, MARKUP)
    buttons_latch_or_say_why_not(school, panel)
    markup_stays_text(school, panel)


def buttons_latch_or_say_why_not(school, panel):
    for kind, id, label in [
        ("place", "III", "Permit setting back"),
        ("signal", "I", "Permit a long train"),
        ("section", "z3", "Permit the crossing"),
        ("place", "Lille", "express"),
        ("signal", "IV", "Flagman"),
    ]:
        panel.thing(kind, id).focus()
        panel.press("t")
        panel.use(label)
        if label in ("Permit a long train", "Permit the crossing"):
            expect(panel.tools.get_by_role("status")).to_contain_text("find no train")
        else:
            expect(panel.tools.get_by_role("button", name=label, pressed=True)).to_be_visible()
        panel.press("Escape")
        expect(panel.thing(kind, id)).to_be_focused()
    state = school.state()
    assert state["permits"] == [{"kind": "set_back", "id": "III"}]
    assert state["lines"]["Lille"]["described"] == "express"
    assert state["flags"] == [{"kind": "signal", "id": "IV"}]


def markup_stays_text(school, panel):
    school.do("train", id="<b>1", at="I", label=MARKUP)
    panel.page.get_by_role("button", name="Tools for lever 5").click()
    panel.tools.get_by_label("Note").fill(MARKUP)
    panel.use("Put a collar on")
    expect(panel.tools).to_contain_text(f"collar on: {MARKUP}")
    panel.press("Escape")
    panel.pull("5")
    expect(panel.why).to_contain_text("wears a reminder collar")

    panel.telephone.get_by_role("button", name="Speak").click()
    dialog = panel.page.locator("#speak")
    dialog.get_by_label("To").select_option("loudspeaker")
    dialog.get_by_label("Message").press_sequentially("7 <i>")
    panel.press("Enter")
    expect(panel.telephone).to_contain_text("Box → Loudspeaker: 7 <i>")
    panel.click("train", "<b>1")
    expect(panel.tools).to_contain_text(f"Train <b>1 · {MARKUP}")
    panel.page.locator("#open-people").click()
    expect(panel.page.locator("#people")).to_contain_text(f"{MARKUP} (you)")
    expect(panel.page.locator("img, i, #tools b")).to_have_count(0)
