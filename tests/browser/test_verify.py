"""The workshop's verification page."""

import json

from playwright.sync_api import expect

from app.layout.catalogue import built_in_text

PATIENCE = {"timeout": 60_000}


def upload(page, text):
    file = {"name": "mine.toml", "mimeType": "text/plain", "buffer": text.encode("utf-16")}
    page.locator("#file").set_input_files(file)


def test_a_built_in_station_a_file_and_the_editors_draft_are_verified(server, new_page, violations):
    page = new_page()
    page.goto(f"{server.url}/workshop")
    page.get_by_role("link", name="Verify a station").press("Enter")
    page.wait_for_url("**/verify")  # and so for its scripts
    page.get_by_label("Station", exact=True).select_option("hirson-2")
    page.get_by_role("button", name="Verify", exact=True).press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Passed", **PATIENCE)
    expect(page.get_by_role("region", name="Control table: routes").locator("tbody tr")).to_have_count(18)
    with page.expect_download() as download:
        page.locator("[data-action=json]").click()
    assert json.loads(download.value.path().read_text(encoding="utf-8"))["failures"] == []
    page.emulate_media(media="print")
    expect(page.locator("#bench")).to_be_hidden()
    expect(page.locator(".sheet").first).to_be_visible()
    page.emulate_media(media="screen")

    upload(page, "format = 1\nid = ")
    expect(page.get_by_role("alert")).to_contain_text("mine.toml: line 2", **PATIENCE)
    expect(page.locator(".verdict")).to_have_count(0)

    hasty = built_in_text("hirson-2").replace("time_lock_s = 60", "time_lock_s = 4")
    page.evaluate("text => sessionStorage.setItem('cabine.station', text)", hasty.replace("Hirson 2", "<b>H"))
    page.goto(f"{server.url}/workshop/verify?from=editor")
    expect(page.locator(".verdict")).to_contain_text("Failed", **PATIENCE)
    expect(page.locator("#report-title")).to_have_text("<b>H")
    expect(page.locator(".failure li").nth(1)).to_contain_text("Lever 11")
    assert violations(page) == []
