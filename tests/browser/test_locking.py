"""The workshop's locking page."""

import json

from playwright.sync_api import expect

from tests.support.locking import doubling_table


def test_an_example_is_read_and_explained_from_the_keyboard(server, new_page, violations):
    page = new_page()
    page.goto(f"{server.url}/workshop")
    assert violations(page) == []
    page.get_by_role("link", name="Locking tables").press("Enter")
    page.wait_for_url("**/locking")  # and so for its scripts
    page.get_by_role("button", name="Gaps and hindrances").press("Enter")
    expect(page.locator(".findings strong")).to_have_text(["Gap", "Gap", "Hindrance"])
    expect(page.locator(".moves .gap")).to_have_text(["14 (Gap)", "18 (Gap)"])
    expect(page.locator(".moves .hindrance")).to_have_text(["16 (Hindrance)"])
    assert violations(page) == []

    page.get_by_role("region", name="Four-column table").focus()
    for key in ("Tab", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".steps li")).to_have_count(5)
    expect(page.locator(".steps li").last).to_contain_text("(16± 22\N{MINUS SIGN})")
    assert violations(page) == []
    page.keyboard.press("Escape")
    expect(page.get_by_title("Why (16± 22-)?").nth(1)).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.type("14R 43R\n")
    expect(page.locator(".verdict")).to_contain_text("does not follow")
    page.keyboard.press("Escape")

    page.emulate_media(media="print")
    expect(page.locator("#table")).to_be_hidden()
    expect(page.locator(".source li")).to_have_count(4)
    expect(page.locator(".source")).to_be_visible()
    page.emulate_media(media="screen")

    page.get_by_role("link", name="FR", exact=True).click()
    expect(page.locator(".findings strong")).to_have_text(["Lacune", "Lacune", "Gêne"])


def test_a_file_is_opened_corrected_and_never_lost(server, new_page):
    page = new_page()
    page.goto(f"{server.url}/workshop/locking")
    text = "title: <img src=x> Dépôt\r\n(1R 2N)\r\n(2- 3)\r\nmove <b>M</b>: 1-; needs 9+\r\n"
    page.set_input_files(
        "#file", {"name": "depot.txt", "mimeType": "text/plain", "buffer": text.encode("cp1252")}
    )
    expect(page.get_by_role("alert")).to_contain_text("line 3: “3” is not a lever with its position")
    page.get_by_role("button", name="Go to line 3").click()
    page.keyboard.type("(2- 3~)")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#report-title")).to_have_text("<img src=x> Dépôt")
    expect(page.locator(".findings")).to_contain_text("“<b>M</b>”: lever 9 is free")
    expect(page.locator("#problem")).to_be_empty()

    with page.expect_download() as saved:
        page.get_by_role("button", name="Download as JSON").click()
    assert saved.value.suggested_filename == "depot.json"
    assert json.loads(saved.value.path().read_bytes())["derived"] == [["1-", "3±"]]

    corrected = text.replace("\r", "").replace("(2- 3)", "(2- 3~)")
    page.get_by_role("button", name="Immobile levers").click()
    page.get_by_role("button", name="Back to my table").click()
    page.reload()
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save").click()
    assert saved.value.path().read_text(encoding="utf-8") == corrected


def test_long_work_shows_progress_and_can_be_abandoned(server, new_page):
    page = new_page(tolerate="ERR_INTERNET_DISCONNECTED")
    page.goto(f"{server.url}/workshop/locking")
    expect(page.locator(".all-clear")).to_be_visible()
    page.fill("#table", doubling_table(40))
    expect(page.locator("#stale")).to_be_visible()
    page.get_by_role("button", name="Analyse").click()
    expect(page.locator("#progress")).to_contain_text("Joining the rows")
    page.get_by_role("button", name="Abandon").press("Enter")
    expect(page.get_by_role("status")).to_have_text("Abandoned.")
    expect(page.get_by_role("button", name="Analyse")).to_be_focused()
    expect(page.locator("#progress")).to_be_hidden()

    page.context.set_offline(True)
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("The server does not answer")
