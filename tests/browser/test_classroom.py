"""A lesson at cabin 1, in four browsers: an instructor, two signallers and an observer."""

import re

from playwright.sync_api import expect

from tests.support.desk import Desk

# Ouest retour to VIII, the farthest first.
PLATFORM_LEVERS = ["34", "44"]
APPROACH_LEVERS = ["50", "58", "64"]
REASON = "Line seen clear from the window"


def join(shift, link, name, page):
    address = next(row["url"] for row in shift.request("GET", "links").json() if row["id"] == link)
    page.goto(address)
    page.get_by_role("textbox").fill(name)
    page.keyboard.press("Enter")
    page.wait_for_selector("[data-link=live]")
    shift.tokens[name] = page.evaluate("(id) => sessionStorage.getItem(`cabine.token.${id}`)", shift.id)
    return page


def overhear(page, heard):
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: heard.append(frame)))
    return page


def test_a_class_works_a_train_in_through_a_fault(server, new_page, open_panel):
    shift, heard = server.new_shift("paris-nord-1"), []
    desk = Desk.open(new_page(), shift)
    seats = {"Alice": "position-platforms", "Bruno": "position-approach", "Odile": "observer"}
    alice, bruno, odile = trainees = [
        open_panel(shift, name, page=join(shift, link, name, overhear(new_page(), heard)))
        for name, link in seats.items()
    ]
    expect(desk.page.locator("#levers .holder")).to_have_text(["nobody", "Alice", "Bruno"])
    expect(desk.tab("class").locator("[data-present] b")).to_contain_text(list(seats))

    desk.click("truth", "place", "Ouest retour")
    desk.press("Add a train here…")
    desk.page.get_by_label("Number").fill("1538")
    desk.page.locator("#add-train [name=to]").select_option("VIII")
    desk.press("Add")
    desk.says("Train 1538 added")

    # Each works their own levers, and nobody else's.
    alice.push("64")
    expect(alice.why).to_contain_text("Suburban approach")
    bruno.push("34")
    expect(bruno.why).to_contain_text("Suburban platforms")
    odile.push("34")
    expect(odile.why).to_contain_text(re.compile("observ|watching", re.I))
    for who, lever in (("Alice", "64"), ("Bruno", "34"), ("Odile", "34")):
        assert shift.send("lever", who, id=lever, sense="even", notch="C").status_code == 403
        assert shift.send("fault", who, kind="lever_lock", id=lever).status_code == 403
    assert shift.state()["hands"] == {}

    # The instructor fails a track circuit in the train's way. The trainees see only a red window.
    desk.click("truth", "section", "sas 5")
    desk.press("Inject: Track circuit stuck occupied")
    for trainee in trainees:
        trainee.shows_lamp("sas 5", "red")
    expect(desk.thing("truth", "section", "sas 5")).to_have_attribute("data-differs", "")

    for signaller, levers in ((alice, PLATFORM_LEVERS), (bruno, APPROACH_LEVERS)):
        for lever in levers:
            signaller.push(lever)
            signaller.shows_lever(lever, "pushed to C")
    for trainee in trainees:
        trainee.shows_lever("44", "moved by Alice")
        trainee.shows_lever("64", "moved by Bruno")
    expect(desk.feed).to_contain_text("Alice · Lever 44: pushed to C")
    expect(desk.feed).to_contain_text("Bruno · Lever 64: pushed to C")

    # The train is held by what looks like another train, and its driver rings.
    desk.press("+5 min")
    desk.press("+1 min")
    expect(bruno.telephone).to_contain_text("Driver of 1538 here")
    assert shift.state()["trains"]["1538"]["sections"][-1] != "VIII"
    expect(odile.telephone.get_by_role("button")).to_have_count(0)
    odile.click("section", "sas 5")
    expect(odile.tools.get_by_role("button", name=re.compile("seal|lineman"))).to_have_count(0)
    odile.press("Escape")

    # Alice asks whether the track is clear, breaks the seal, and sends for the lineman.
    alice.page.get_by_role("button", name="Speak…").click()
    alice.page.locator("#speak [name=to]").select_option("manager")
    alice.page.locator("#speak [name=text]").fill("Is anything standing in sas 5?")
    alice.press("Enter")
    desk.page.get_by_role("button", name="Is anything standing in sas 5?").click()
    desk.page.keyboard.type("Nothing there")
    desk.page.keyboard.press("Enter")
    expect(alice.telephone).to_contain_text("Duty manager: Nothing there")

    alice.click("section", "sas 5")
    alice.tools.get_by_label("Reason").fill(REASON)
    alice.use("Break the seal")
    expect(desk.feed).to_contain_text(f"Alice · Seal broken for sas 5: {REASON}")
    alice.use("Telephone the lineman")
    expect(alice.telephone).to_contain_text("on the way")
    alice.press("Escape")
    desk.press("+5 min")

    for trainee in trainees:
        expect(trainee.thing("train", "1538")).to_have_accessible_name(re.compile("track circuit VIII"))
        expect(trainee.telephone).to_contain_text("put it right")
        trainee.page.locator("#open-people").click()
        people = trainee.page.locator("#people")
        expect(people.get_by_role("rowheader")).to_contain_text(["Instructor", *seats])
        expect(people).to_contain_text(f"Alice · Seal broken for sas 5: {REASON}")
    expect(desk.page.locator("#truth .marker")).to_have_count(0)
    state = shift.state()
    assert (state["faults"], state["incidents"], state["trains"]["1538"]["sections"]) == ([], [], ["VIII"])

    # No trainee's browser was ever told of the fault itself.
    assert any("seal_broken" in frame for frame in heard)
    assert not [frame for frame in heard if re.search(r'"(faults|fault_\w+|motion|blades)"', frame)]

    bruno.page.close()
    expect(desk.page.locator("#levers .holder")).to_have_text(["nobody", "Alice", "nobody"])
    expect(odile.page.locator("#people").get_by_role("rowheader")).to_have_count(3)
