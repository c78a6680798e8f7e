"""The home page."""

import re

from playwright.sync_api import expect

TIMETABLE = "train;time;from;to;label\r\n7;09:00:30;I;Calais;Flèche d’Or\r\n"


def state_behind(page, server):
    """Of the shift that the page is on, read with the token that the tab holds."""
    shift_id = page.url.split("/")[4]
    token = page.evaluate("id => sessionStorage.getItem(`cabine.token.${id}`)", shift_id)
    return server.http.get(
        f"/api/shifts/{shift_id}/state", headers={"Authorization": f"Bearer {token}"}
    ).json()


def test_one_button_starts_signalling_and_the_home_page_keeps_the_way_back(server, new_page):
    page = new_page()
    page.goto(server.url)
    expect(page.get_by_role("heading", level=1)).to_have_text("Paris-Nord cabin 1")
    expect(page.locator(".primary")).to_have_count(1)
    expect(page.locator(".primary")).to_be_in_viewport()
    page.get_by_role("button", name="Start signalling").press("Enter")
    page.wait_for_selector("[data-link=live]")
    address, state = page.url, state_behind(page, server)
    assert "token" not in address
    assert (len(state["levers"]), state["shift"]["clock"]["paused"]) == (70, False)
    assert state["due"]

    later = page.context.new_page()
    page.close()
    later.goto(server.url)
    later.locator("#recent").get_by_role("link", name="Paris-Nord cabin 1 On your own").click()
    later.wait_for_selector("[data-link=live]")
    assert later.url == address

    later.goto(server.url)
    later.get_by_role("button", name="Forget").click()
    later.reload()
    expect(later.locator("#recent")).to_be_hidden()


def test_one_click_starts_the_demonstration_or_says_that_the_server_has_gone(server, new_page):
    page = new_page(tolerate="DISCONNECTED|fetch")
    page.goto(server.url)
    watch = page.get_by_role("button", name="Watch the robot")
    page.context.set_offline(True)
    watch.press("Enter")
    expect(page.locator(".hero").get_by_role("alert")).to_contain_text("does not answer")
    expect(watch).to_be_focused()

    page.context.set_offline(False)
    watch.click()
    page.wait_for_selector("[data-link=live]")
    assert state_behind(page, server)["box"]["robot"]["positions"] == ["main", "platforms", "approach"]
    expect(page.locator('.drawing [data-lamp="white"]').first).to_be_attached(timeout=30_000)


def test_a_bad_timetable_names_its_row_and_the_form_stays_filled_in(server, new_page):
    def choose(text):
        file = {"name": "lundi.csv", "mimeType": "text/csv", "buffer": text.encode("cp1252")}
        page.get_by_label("Your own timetable").set_input_files(file)
        page.get_by_role("button", name="Open the box").click()

    page = new_page(tolerate="422")
    page.goto(server.url)
    page.get_by_label("On my own").check()
    page.get_by_label("Exercise", exact=True).select_option("school/")
    page.get_by_label("Seed").fill("1935")
    choose(TIMETABLE + "8;09:05;<i>IX;Lille;\r\n")
    expect(page.locator("#class").get_by_role("alert")).to_contain_text(re.compile("lundi.csv, row 3.*<i>IX"))
    expect(page.get_by_label("Seed")).to_have_value("1935")
    expect(page.get_by_label("On my own")).to_be_checked()

    choose(TIMETABLE)
    page.wait_for_selector("[data-link=live]")
    assert [due["label"] for due in state_behind(page, server)["due"]] == ["Flèche d’Or"]
