"""An instructor makes an examination from a shift's faults, and a trainee sits it."""

import tomllib

from playwright.sync_api import expect

from tests.browser.conftest import Panel


def test_from_the_desk_to_a_file_and_an_examination(server, new_page, violations):
    shift = server.new_shift("school", exercise="starter")
    shift.do("advance", seconds=90)
    shift.do("fault", kind="points_gaping", id="4")
    page = new_page(tolerate="422")
    page.goto(f"{server.url}/shifts/{shift.id}/desk#token={shift.tokens['instructor']}")
    page.wait_for_selector("[data-link=live]")
    page.get_by_role("tab", name="Faults").click()
    save = page.get_by_role("link", name="Save these faults")
    save.evaluate("link => link.removeAttribute('target')")  # this tab's console is watched
    save.click()
    verdict, first = page.locator("#verdict"), page.get_by_role("group", name="Fault 1")
    expect(first.get_by_label("Time of day")).to_have_value("09:01:30")

    page.get_by_label("Name", exact=True).last.fill("<b>Été</b> test")
    Panel(page).click("signal", "IV")
    second = page.get_by_role("group", name="Fault 2")
    second.get_by_label("When the fault strikes").select_option("when_train")
    second.get_by_label("Train that brings it on").fill("nobody")
    page.get_by_role("checkbox", name="Examination").check()
    page.get_by_label("Refused levers").fill("3")
    page.get_by_role("button", name="Download").first.click()
    expect(verdict).to_contain_text("Fault 2: The timetable has no train “nobody”")
    expect(second.get_by_label("Train that brings it on")).to_be_focused()
    assert violations(page) == []

    page.reload()
    second.get_by_label("When the fault strikes").select_option("")
    with page.expect_download() as saved:
        page.get_by_role("button", name="Download").first.click()
    file = tomllib.loads(saved.value.path().read_text(encoding="utf-8"))
    assert (saved.value.suggested_filename, file["name"]) == ("b-été-b-test.toml", "<b>Été</b> test")
    assert (file["examination"], file["pass_marks"]) == (
        True,
        {"signals_put_back": 2, "wrong_routes": 2, "mean_delay_caused_s": 90, "refusals": 3},
    )
    assert file["faults"][1] == {"kind": "signal_wont_clear", "id": "IV"}

    page.goto(f"{server.url}/exercises?station=hirson-2")
    expect(verdict).to_contain_text("Ready to run")
    page.locator("#file").set_input_files({"name": "bad.toml", "mimeType": "", "buffer": b"format = = 1"})
    expect(verdict).to_contain_text("bad.toml, line 1")
    page.locator("#file").set_input_files(saved.value.path())
    expect(verdict).to_contain_text("Scripted faults: 2")
    page.get_by_role("radio", name="On my own").check()
    page.get_by_role("button", name="Open the box").click()

    panel = Panel(page)
    page.locator("#due button").first.click()
    expect(panel.route).to_contain_text("gives no advice on routes")
    expect(panel.why).to_contain_text("gives no reasons")
    for hidden in ("#assisted", "#route-from", "#route-steps li", "#coach", "#look-inside"):
        expect(page.locator(hidden)).to_be_hidden()
    panel.pull("1")
    expect(panel.why).to_contain_text("It will not go any further.")
