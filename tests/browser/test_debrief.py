"""The debrief and a class's results, as an instructor and a trainee use them."""

import re

from playwright.sync_api import expect

HOSTILE = "<b>Ana</b>"


def test_an_instructor_goes_from_the_class_to_a_debrief_and_hands_it_out(
    server, new_page, open_panel, violations
):
    group = server.new_class("school", exercise="starter")
    shift = group.join(HOSTILE)
    shift.do("route", "trainee", **{"from": "I", "to": "Lille"})
    shift.do("release", "trainee", kind="section", id="IV", reason="<i>why not</i>")
    shift.do("fault", kind="signal_filament", id="IV")
    shift.do("advance", seconds=3000)

    page = new_page(tolerate="409")
    page.goto(f"{server.url}/classes/{group.id}#token={group.token}")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Results").click()
    results = opened.value
    expect(results.get_by_role("row", name=HOSTILE)).to_contain_text("Not passed")
    assert violations(results) == []
    with results.expect_download() as saved:
        results.get_by_role("button", name="Results (CSV)").click()
    assert HOSTILE in saved.value.path().read_text(encoding="utf-8-sig")
    results.close()

    page.goto(f"{server.url}/classes/{group.id}/results")
    page.get_by_role("link", name=HOSTILE).press("Enter")
    sheet = page.get_by_role("article", name=HOSTILE)
    expect(sheet.locator("[data-kind=seal]")).to_contain_text("(“<i>why not</i>”). No fault called for it.")
    expect(sheet.locator("[data-figure=wrong_routes] td")).to_have_text(["1", "0", "2"])
    expect(sheet.locator("[data-kind=wrong_route] a")).to_have_attribute(
        "href", f"/shifts/{shift.id}/replay?at_ms=32400000"
    )
    assert violations(page) == []
    assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 3

    quarter = page.get_by_role("button", name="09:15")
    quarter.press("Enter")
    expect(page.get_by_role("img", name="Time and distance, from 09:15:00 to 09:30:00")).to_be_visible()
    expect(quarter).to_be_focused()

    panel = open_panel(shift, "trainee", locale="fr-FR").page
    panel.get_by_role("button", name="Menu").click()
    expect(panel.locator("#debrief")).to_be_hidden()
    page.get_by_role("button", name="Hand out to the trainees").click()
    expect(page.get_by_role("alert")).to_contain_text("Faults to end first: 1.")
    page.get_by_role("button", name="End the faults and hand out").click()
    with panel.expect_popup() as opened:
        panel.locator("#debrief").click()
    expect(opened.value.get_by_role("article")).to_contain_text("Rien ne le justifiait.")
    expect(opened.value.locator(".hand-out")).to_have_count(0)
