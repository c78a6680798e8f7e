"""An instructor's lesson from the home page to the debrief, with no mouse and no leap to a control."""

from playwright.sync_api import expect

from tests.support.client import ShiftClient
from tests.support.desk import Desk

MOST_TABS = 40
HAS_FOCUS = """(node) => node === document.activeElement &&
  (getComputedStyle(node).outlineStyle === "none" ? "unseen" : "seen")"""


def tab_to(control, key="Tab"):
    node = control.element_handle()
    for _ in range(MOST_TABS):
        if focus := node.evaluate(HAS_FOCUS):
            assert focus == "seen"
            return
        control.page.keyboard.press(key)
    raise AssertionError(f"{key} does not reach {control}")


def press(page, role, name, key="Tab"):
    tab_to(page.get_by_role(role, name=name, exact=True), key)
    page.keyboard.press("Enter")


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def open_the_box(server, page):
    page.goto(server.url)
    press(page, "link", "Run a class")
    tab_to(page.get_by_label("Exercise", exact=True))
    page.keyboard.type("School")
    press(page, "button", "Open the box")
    page.wait_for_selector(".invitation")
    shift_id = page.url.split("/")[4]
    token = page.evaluate("id => sessionStorage.getItem(`cabine.token.${id}`)", shift_id)
    return ShiftClient(server, shift_id, {"instructor": token})


def seat_the_class(shift, page):
    for name in ("Ana", "Bo"):
        shift.join("all", name)
    press(page, "button", "Remove Ana")
    expect(page.get_by_role("row", name="Bo").get_by_role("button").first).to_be_focused()
    press(page, "button", "Covers empty positions")
    expect(page.locator("#robot")).to_contain_text("No position")
    press(page, "link", "Desk", "Shift+Tab")
    page.wait_for_selector("[data-link=live]")


def bring_on_faults(shift, page):
    desk = Desk(page)
    keys(page, "/")
    page.keyboard.type("nowhere")
    expect(page.locator("#find-note")).to_have_text("Nothing here has that name.")
    keys(page, "Escape")
    page.keyboard.type("sig lil")
    keys(page, "Enter")
    expect(desk.inspector.get_by_role("heading", name="Signal Lille")).to_be_focused()
    keys(page, "Tab", "Tab", "Tab", "Enter")
    desk.says("Injected: Signal will not clear (Lille)")
    expect(page.get_by_role("button", name="Repair: Signal will not clear")).to_be_focused()
    keys(page, "Enter")
    desk.says("Repaired")
    assert shift.state()["faults"] == []
    keys(page, "Escape")
    expect(page.locator("#find")).to_be_focused()

    keys(page, "Escape", "l", "ArrowRight", "Enter")
    expect(desk.inspector.get_by_role("heading", name="Lever 2")).to_be_focused()
    press(page, "button", "Inject: Lever lock stuck")
    keys(page, "Escape")
    expect(page.get_by_role("button", name="Lever 2:")).to_be_focused()

    keys(page, "d", "Enter")
    press(page, "button", "Inject: Track circuit stuck occupied")
    keys(page, "Escape")
    expect(desk.thing("truth", "place", "I")).to_be_focused()


def tidy_the_lists(page):
    keys(page, "l", "Tab", "ArrowRight")
    press(page, "button", "Lever 2")
    expect(page.get_by_role("heading", name="Lever 2")).to_be_focused()
    keys(page, "Escape")
    expect(page.get_by_role("button", name="Lever 2", exact=True)).to_be_focused()
    keys(page, "Tab", "Enter")
    expect(page.get_by_role("button", name="Track circuit I", exact=True)).to_be_focused()

    keys(page, "l", "Tab", "ArrowRight")
    tab_to(page.locator("#train-list .cancel").first)
    keys(page, "Enter", "Enter")
    Desk(page).says("Train 1 is cancelled")
    expect(page.locator("#train-list .name").first).to_be_focused()


def hand_out_the_debrief(shift, desk):
    keys(desk, "d")
    with desk.context.expect_page() as opened:
        press(desk, "link", "Debrief", "Shift+Tab")
    page = opened.value
    expect(page.get_by_role("article", name="Bo")).to_contain_text("Mean delay caused:")
    press(page, "button", "Hand out to the trainees")
    press(page, "button", "End the faults and hand out")
    expect(page.get_by_text("Handed out.")).to_be_visible()
    expect(page.locator("#hand-out")).to_be_focused()
    assert [sheet["passed"] for sheet in shift.request("GET", "debrief", "Bo").json()["trainees"]] == [False]


def test_a_lesson_is_given_by_keys_alone(server, new_page):
    page = new_page()
    page.on("dialog", lambda question: question.accept())
    shift = open_the_box(server, page)
    seat_the_class(shift, page)
    shift.do("advance", seconds=600)
    bring_on_faults(shift, page)
    tidy_the_lists(page)
    hand_out_the_debrief(shift, page)
