"""What someone alone meets on the panel: a bar that fits, a position to take, and a way on at every turn."""

from playwright.sync_api import expect

from tests.browser.test_lessons import Learner

CLIPPED = """(nodes) => nodes.filter((node) => {
  const { left, right, top, bottom } = node.getBoundingClientRect();
  const at = (x) => document.elementFromPoint(x, (top + bottom) / 2);
  return !node.contains(at(left + 2)) || !node.contains(at(right - 2));
}).map((node) => node.textContent)"""
SCROLLS = "(node) => [node.scrollWidth > node.clientWidth, node.scrollHeight > node.clientHeight]"
TABLETS = [{"width": 1024, "height": 768}, {"width": 768, "height": 1024}]
SCALE = "(svg) => svg.getScreenCTM().a"


def test_alarms_are_whole_in_french_and_a_shunt_is_followed_through_the_sas(server, open_panel):
    shift = server.new_shift("paris-nord-1")
    shift.do("train", id="M1", at="I", to="II", kind="engine", length_m=22)
    panel = open_panel(shift, "instructor", locale="fr-FR")
    page = panel.page
    page.locator("#assisted").check()
    page.locator("#due li button").click()
    expect(panel.route).to_contain_text("L’itinéraire est tracé")
    expect(page.locator(".readout")).to_contain_text("Formateur")
    shift.do("advance", seconds=150)
    expect(page.locator("#route-from")).to_have_value("sas 2")
    expect(page.locator("#route-to")).to_have_value("II")

    chips = page.locator("#alarms button")
    for count, signal in enumerate(("Ouest retour", "Nord retour"), 1):
        shift.do("flag", id=signal)
        expect(chips).to_have_count(count)
        for width in (1280, 1024):
            page.set_viewport_size({"width": width, "height": 768})
            assert chips.evaluate_all(CLIPPED) == []


def test_a_visitor_takes_a_position_on_a_tablet(server, new_page):
    page = new_page(viewport=TABLETS[0], has_touch=True)
    page.goto(server.url)
    page.get_by_role("button", name="Watch the robot").tap()
    expect(page.locator("#seat")).to_have_text("Signaller")
    page.get_by_role("button", name="Take a position").tap()
    page.get_by_role("checkbox", name="Main lines").tap()
    page.keyboard.press("Escape")
    expect(page.locator("#speed")).to_have_value("1")
    page.get_by_role("button", name="Pause").tap()
    expect(page.locator("#due li").first).not_to_have_attribute("data-others", "")
    expect(page.locator("#due li").last).to_have_attribute("data-others", "")
    expect(page.locator('[data-lever="35"]')).not_to_be_in_viewport()
    page.get_by_role("button", name="More levers to the right").tap()
    expect(page.locator('[data-lever="35"]')).to_be_in_viewport()


def test_the_tables_fit_a_tablet_either_way_up(server, new_page, open_panel):
    page = new_page(has_touch=True, locale="fr-FR")
    for station in ("landy-11", "hirson-2", "bordeaux-1", "lagny-2l"):
        open_panel(server.new_shift(station, exercise=f"lesson:{station}"), "instructor", page=page)
        for size in TABLETS:
            page.set_viewport_size(size)
            for part in ("html", "#frame"):
                assert page.locator(part).evaluate(SCROLLS) == [False, False], (station, size, part)


def test_the_look_inside_takes_no_room_from_the_diagram_of_a_lesson(server, open_panel):
    shift = server.new_shift("paris-nord-1", exercise="lesson:sas")
    page = open_panel(shift, "instructor", viewport=TABLETS[0], locale="fr-FR").page
    expect(page.locator("#tutor")).to_be_visible()
    page.locator("#look-inside").click()
    expect(page.locator("#inside")).to_be_in_viewport(ratio=1)
    assert page.locator(".drawing").evaluate(SCALE) > 0.4
    assert page.locator("html").evaluate(SCROLLS) == [False, False]


def test_a_learner_has_no_desk_and_can_try_the_peak_again(server, new_page):
    page = new_page(reduced_motion="reduce")
    page.goto(f"{server.url}/learn")
    page.locator("form:has([value$='lesson:peak-hour']) button").click()
    you = Learner(page, server)
    page.get_by_role("button", name="Menu").click()
    expect(page.get_by_role("link", name="Debrief")).to_be_visible()
    expect(page.get_by_role("link", name="Desk")).to_be_hidden()
    you.press("Escape", "l", "Enter")
    you.reads("Step 2 of")
    for train in ("101", "V109", "105", "V113", "M109", "307"):
        you.shift.do("cancel", id=train)
    with page.expect_navigation():
        you.presses("Try again")
    again = Learner(page, server)
    again.reads("Step 1 of")
    assert again.shift.id != you.shift.id
