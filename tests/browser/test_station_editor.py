"""The workshop's station editor and import page."""

import re
from itertools import combinations

from playwright.sync_api import expect

from app.workshop.importing import import_layout
from tests.support.foreign import as_bytes, railjson, terminus, ts2
from tests.support.stations import example, line_with

HALT = example("halt")
# A text's own box includes the space between lines.
INKED_BOXES = """(texts) => texts.map((text) => {
  const { left, right, top, bottom, height } = text.getBoundingClientRect();
  return { left, right, top: top + height / 4, bottom: bottom - height / 4, text: text.textContent };
})"""


def overlap(one, other):
    return all(
        one[start] < other[end] and other[start] < one[end]
        for start, end in (("left", "right"), ("top", "bottom"))
    )


def test_a_station_is_mended_kept_and_worked(server, new_page, violations):
    page = new_page(tolerate="status of 422")
    page.goto(f"{server.url}/workshop/station")
    text, verdict = page.get_by_label("Station file", exact=True), page.locator("#verdict")
    expect(verdict).to_contain_text("Levers: 4. Routes: 4.")

    wrong = HALT.replace("[24, 8]", "[24, 9]").replace("The halt", "Mine")
    line = line_with(wrong, "[24, 9]")
    text.fill(wrong)
    expect(verdict).to_contain_text("there is no track at [24, 9]")
    expect(page.locator("#gutter mark")).to_contain_text(str(line))
    assert violations(page) == []
    page.locator(".mistake .around").click()
    assert "[24, 9]" in text.evaluate("(area) => area.value.slice(area.selectionStart, area.selectionEnd)")

    page.set_input_files("#file", {"name": "photo.png", "mimeType": "image/png", "buffer": b"\x89PNG\0\0\0"})
    expect(page.locator("#problem")).to_contain_text("photo.png: This is not a text file")
    page.reload()
    expect(text).to_have_value(wrong)
    junction = example("junction").encode("utf-16")
    page.set_input_files("#file", {"name": "other.toml", "mimeType": "text/plain", "buffer": junction})
    expect(verdict).to_contain_text("A double junction")
    page.get_by_role("button", name="Examples and drafts").click()
    page.locator("#drafts li").last.get_by_role("button").first.click()
    expect(text).to_have_value(wrong)

    mended = wrong.replace("[24, 9]", "[24, 8]").replace("fractional", "key_table")
    text.fill(mended)
    expect(page.locator("#derived th[scope=row]")).to_have_text(["11", "12", "21", "22"])
    page.get_by_role("button", name="Signaller’s diagram").click()
    expect(page.get_by_role("img", name="The diagram of Mine")).to_be_visible()
    assert violations(page) == []
    with page.expect_download() as saving:
        page.get_by_role("button", name="Download", exact=True).click()
    assert saving.value.path().read_text(encoding="utf-8") == mended

    page.get_by_label("Traffic").select_option("own")
    for row in ("77,9:00,A,Brest", "77,9:00,A,South"):
        sheet = {
            "name": f"{row[-5:]}.csv",
            "mimeType": "text/csv",
            "buffer": f"train,time,from,to\n{row}".encode(),
        }
        page.set_input_files("#timetable", sheet)
        expect(page.locator("#timetable-name")).to_have_text(sheet["name"])
        page.get_by_role("button", name="Start a shift").click()
        if "Brest" in row:
            expect(page.locator("#start-problem")).to_contain_text("row 2")
    page.wait_for_selector("[data-link=live]")
    expect(page.locator("h1")).to_have_text("Mine")


def test_long_names_keep_clear_of_each_other_and_the_keyboard_traces_the_lists(server, new_page):
    page = new_page()
    page.goto(f"{server.url}/workshop/station")
    expect(page.locator("#verdict")).to_contain_text("The halt")
    text = import_layout(as_bytes(railjson(terminus(roads=4, throats=1, crossovers=4)))).station_text
    long = re.sub(r'id = "(ST[\d.]+|T\d+)"', r'id = "il.north.cabin.\1"', text)
    long = re.sub(r"\bP(\d+)\b", r"il_north_cabin_points_\1", long)
    page.get_by_label("Station file", exact=True).fill(long)
    expect(page.locator("#derived")).to_contain_text("il.north.cabin.")
    boxes = page.locator(".figure text:not(.crowded)").evaluate_all(INKED_BOXES)
    assert len(boxes) > 20
    assert [pair for pair in combinations(boxes, 2) if overlap(*pair)] == []

    page.get_by_role("link", name="Verify this station").focus()
    rows, trace = page.locator("#derived tbody").first.locator("tr"), page.locator(".trace")
    for key, row in (("Tab", rows.first), ("ArrowDown", rows.nth(1)), ("End", rows.last)):
        page.keyboard.press(key)
        expect(row).to_be_focused()
        expect(row).to_be_in_viewport(ratio=0.9)
        expect(trace).to_have_attribute("d", row.get_attribute("data-path"))
        expect(page.locator("#picture")).to_be_in_viewport(ratio=0.9)
    page.keyboard.press("Tab")
    expect(page.locator("#derived tbody").last.locator("tr").first).to_be_focused()
    page.keyboard.press("Tab")
    expect(trace).not_to_have_attribute("d", re.compile("."))


def test_a_layout_is_imported_edited_and_played_with_its_timetable(server, new_page, violations):
    page = new_page()
    page.goto(f"{server.url}/workshop/import")
    layout = as_bytes(ts2(terminus(roads=4, throats=1, crossovers=2)))
    page.set_input_files("#file", {"name": "town.json", "mimeType": "application/json", "buffer": layout})
    expect(page.locator("#status")).to_contain_text("town.json is imported")
    expect(page.locator("#picture .signal").first).to_be_visible()
    expect(page.locator(".remarks li").first).to_be_visible()
    assert violations(page) == []

    page.get_by_role("button", name="Open in the editor").click()
    expect(page.locator("#verdict")).to_contain_text("No mistake found")
    expect(page.locator("#timetable-name")).to_have_text("town.csv")
    page.get_by_role("button", name="Watch the robot").click()
    page.wait_for_selector("[data-link=live]")
