"""Faults are brought on and ended from the desk, which shows the railway beside the panel."""

import re

import pytest
from playwright.sync_api import expect

from app.kernel.faults import Fault
from app.words import LANGUAGES, sentences
from tests.support.desk import Desk


@pytest.fixture
def shift(server):
    shift = server.new_shift()
    shift.do("train", id="7", at="II", to="Lille")
    return shift


@pytest.fixture
def desk(shift, new_page):
    return Desk.open(new_page(), shift)


def clock_after(shift, seconds):
    total = shift.state()["time_ms"] // 1000 + seconds
    return f"{total // 3600 % 24:02}:{total // 60 % 60:02}:{total % 60:02}"


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_fault_has_its_symptom_and_its_way_out(language):
    wanted = {f"desk.{part}.{fault}" for fault in Fault for part in ("symptom", "way_out")}
    assert wanted - set(sentences(language)) == set()


def test_every_sort_of_object_is_faulted_and_repaired_by_clicking(shift, desk):
    clicks = {
        ("points_jammed", "4"): lambda: desk.click("truth", "points", "4"),
        ("section_lamp", "III"): lambda: desk.click("seen", "section", "III"),
        ("section_blind", "IV"): lambda: desk.click("truth", "place", "IV"),
        ("signal_stuck", "I"): lambda: desk.click("seen", "signal", "I"),
        ("line_blocked", "Calais"): lambda: desk.click("truth", "place", "Calais"),
        ("train_failed", "7"): lambda: desk.click("truth", "train", "7"),
        ("train_divided", "7"): lambda: desk.click("seen", "train", "7"),
        ("lever_lock", "3"): desk.page.get_by_role("button", name="Lever 3:").click,
        ("box_buzzer", "buzzer"): desk.page.locator("#buzzer").click,
        ("box_supply", "supply"): desk.page.locator("#supply").click,
    }
    words = sentences("en")
    for (kind, id), click in clicks.items():
        click()
        name = words[f"fault.{kind}"]
        offer = desk.inspector.locator(".offer", has_text=name)
        expect(offer).to_contain_text(words[f"desk.symptom.{kind}"])
        expect(offer).to_contain_text(words[f"desk.way_out.{kind}"])
        expect(offer.get_by_text("not fail-safe")).to_have_count(0 if Fault(kind).fails_safe else 1)
        desk.press(f"Inject: {name}")
        desk.says(f"Injected: {name}")
        assert shift.state()["faults"][-1] == {"kind": kind, "id": id}
    expect(desk.page.locator("#truth .marker.fault")).to_have_count(6)
    expect(desk.page.locator("#seen .marker")).to_have_count(0)
    expect(desk.page.locator("#levers [data-fault=standing]")).to_have_text("3")

    desk.press("Repair: Supply fails")
    standing = desk.tab("faults").locator("#standing li")
    for left in range(len(clicks) - 1, 0, -1):
        expect(standing).to_have_count(left)
        standing.first.get_by_role("button", name="Repair").click()
    expect(standing).to_have_count(0)
    expect(desk.page.locator("#truth .marker")).to_have_count(0)
    assert shift.state()["faults"] == []


def test_the_two_diagrams_differ_exactly_where_the_panel_is_wrong(shift, desk):
    expect(desk.thing("truth", "train", "7")).to_have_accessible_name(re.compile("standing, 0 km/h, 120 m"))
    expect(desk.page.locator("[data-differs]")).to_have_count(0)
    shift.do("fault", kind="section_blind", id="II")
    shift.do("fault", kind="section_occupied", id="IV")
    shift.do("fault", kind="points_undetected", id="4")
    shift.do("fault", kind="signal_dark", id="Lille")
    shift.do("fault", kind="points_gaping", id="5")  # the panel is right to show no detection

    for view in ("truth", "seen"):
        expect(desk.page.locator(f"#{view} [data-differs]")).to_have_count(4)
    for section, seen, true in (("II", "dark", "red"), ("IV", "red", "dark")):
        expect(desk.thing("seen", "section", section)).to_have_attribute("data-lamp", seen)
        expect(desk.thing("truth", "section", section)).to_have_attribute("data-lamp", true)
    expect(desk.thing("truth", "points", "4")).to_have_accessible_name(re.compile("blades closed"))
    expect(desk.thing("truth", "points", "5")).to_have_accessible_name("Points 5: blades open")
    expect(desk.page.locator("#truth .points[data-alarm]")).to_have_text(["5"])
    expect(desk.page.locator("#seen .points[data-alarm]")).to_have_text(["4", "5"])

    desk.thing("seen", "signal", "Lille").locator(".ring").hover()
    expect(desk.page.locator(".reading")).to_have_text(["Signal Lille: dark", "Signal Lille: at stop"])


def test_a_fault_waits_for_its_time_even_tomorrow_or_its_train_and_can_be_dropped(shift, desk):
    soon = clock_after(shift, 30)
    desk.click("truth", "points", "4")
    for typed, complaint in (("25:61", "Give a time such as"), (clock_after(shift, -60), "has passed")):
        desk.when("At a time", time=typed)
        desk.press("Plan: Points gape")
        desk.says(complaint, "refused")
        expect(desk.page.get_by_label("Time", exact=True)).to_have_value(typed)
    desk.when("At a time", time=soon)
    desk.press("Plan: Points gape")
    desk.says(f"Planned at {soon}")
    desk.when("At a time", time="+90")
    desk.press("Plan: Points jammed")
    desk.says(clock_after(shift, 90 * 60))
    desk.when("With a train", train="7")
    desk.press("Plan: Points run slow")
    desk.says("Train 7 has already arrived", "refused")
    desk.when("With a train", train="8")
    desk.press("Plan: Points run slow")
    desk.says("not among the next ones due")
    expect(desk.pin("planned", "4")).to_be_visible()

    desk.tab("faults")
    desk.press("Drop: Points jammed (4)")
    expect(desk.page.locator("#planned li")).to_have_count(2)
    desk.step("+1 min", until=clock_after(shift, 60))
    expect(desk.page.locator("#standing b")).to_have_text(["Points gape"])
    shift.do("train", id="8", at="I")
    expect(desk.page.locator("#standing b")).to_have_text(["Points gape", "Points run slow"])
    assert shift.state()["planned"] == []

    shift.do("advance", seconds=(86_400_000 - shift.state()["time_ms"]) / 1000 - 600)
    expect(desk.page.locator("#clock")).to_have_text("23:50:00")
    desk.page.locator("#supply").click()
    desk.when("At a time", time="0h10")
    desk.press("Plan: Supply fails")
    desk.says("tomorrow at 00:10:00")
    assert shift.state()["planned"][0]["at_ms"] == 86_400_000 + 600_000


def test_random_faults_strike_one_object_or_the_chosen_kinds_anywhere(shift, desk):
    desk.click("seen", "signal", "III")
    desk.when("At random", per_hour="500")
    desk.press("Start: Signal dark")
    desk.says("from 0.1 to 120", "refused")
    desk.when("At random", per_hour="120")
    desk.press("Start: Signal dark")
    desk.says("Signal III: Signal dark")
    desk.press("Start: Signal loses a filament")
    desk.says("Signal dark and Signal loses a filament")
    shift.do("advance", seconds=1200)
    assert {(fault["kind"], fault["id"]) for fault in shift.state()["faults"]} == {
        ("signal_dark", "III"),
        ("signal_filament", "III"),
    }

    form = desk.tab("faults").locator("#random")
    form.locator("summary").click()
    ticked = form.locator(":checked")
    assert all(Fault(box.input_value()).fails_safe for box in ticked.all())
    ticked.evaluate_all("boxes => boxes.forEach((box) => box.click())")
    desk.press("Start")
    desk.says("Tick at least one", "refused")
    form.get_by_label("Lever lock stuck").check()
    form.get_by_label("faults an hour").fill("60")
    desk.press("Start")
    desk.says("about 60 an hour, across the station")
    shift.do("advance", seconds=1200)
    assert {fault["kind"] for fault in shift.state()["faults"][2:]} == {"lever_lock"}
    desk.press("Stop")
    expect(form).to_contain_text("No random faults")
    assert shift.state()["desk"]["random_faults"]["per_hour"] == 0


def test_an_incident_is_pinned_listed_and_told(shift, desk):
    desk.click("truth", "train", "7")
    desk.press("Inject: Train too long for its platform")
    desk.says("cannot be lengthened", "refused")
    desk.press("Inject: Engine runs away")
    desk.says("Injected")
    shift.do("advance", seconds=120)
    expect(desk.pin("incident", "II")).to_be_visible()
    expect(desk.feed).to_contain_text("Signal passed at stop: train 7")
    desk.page.locator("#troubles .incident button").click()
    expect(desk.page.locator("#incidents li").last).to_contain_text(
        "Signal passed at stop · Signal II · Train 7"
    )
