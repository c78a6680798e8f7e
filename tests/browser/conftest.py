"""A real Chromium on the real server. Any error in a page's console fails the test that opened it."""

import re
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

# The headless shell is the same browser without its windows, and opens a page in half the time.
CHROMIUMS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)
LAPTOP = {"width": 1366, "height": 768}
PATIENCE_MS = 30_000
ON_THE_RAIL = """(rail) => {
  const { x, y } = rail.getPointAtLength(20).matrixTransform(rail.getScreenCTM());
  return { x, y };
}"""

expect.set_options(timeout=PATIENCE_MS)


# Not for the whole session: while Playwright runs it holds the thread's event loop, which other tests need.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, CHROMIUMS)), None)
        )
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser):
    """Each page is a separate visitor. `tolerate` matches a console error that the test provokes."""
    contexts, complaints = [], []

    def open_page(tolerate=None, **options):
        def hear(message):
            if message.type in ("error", "warning") and not (tolerate and re.search(tolerate, message.text)):
                complaints.append(message.text)

        contexts.append(browser.new_context(**{"viewport": LAPTOP, "locale": "en-GB"} | options))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", hear)
        page.on("pageerror", lambda error: complaints.append(error.stack))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert complaints == []


@pytest.fixture
def open_panel(new_page):
    def open_(shift, who="signaller", view="", page=None, **options):
        page = page or new_page(**options)
        page.goto(f"{shift.server.url}/shifts/{shift.id}{view}#token={shift.tokens[who]}")
        page.wait_for_selector("[data-link=live]")
        return Panel(page)

    return open_


@pytest.fixture
def violations():
    """What axe-core finds wrong with a page as it stands."""

    def find(page):
        found = Axe().run(page).response["violations"]
        return [
            (rule["id"], node["target"], node["failureSummary"]) for rule in found for node in rule["nodes"]
        ]

    return find


class Panel:
    """The panel's parts, by the names that a signaller gives them."""

    def __init__(self, page):
        self.page = page
        self.why = page.locator("#why")
        self.route = page.locator("#route")
        self.telephone = page.locator("#telephone")
        self.tools = page.locator("#tools")

    def thing(self, kind, id):
        return self.page.locator(f'.drawing [data-kind="{kind}"][data-id="{id}"]')

    def lever(self, id):
        return self.page.locator(f'[data-lever="{id}"]')

    def slider(self, id):
        return self.lever(id).get_by_role("slider")

    def click(self, kind, id):
        """A level track has no height for Playwright, so aim the mouse at a spot that is really on it."""
        if kind != "section":
            return self.thing(kind, id).locator(".plate, .ring").click()
        spot = self.thing(kind, id).locator(".rail").evaluate(ON_THE_RAIL)
        return self.page.mouse.click(spot["x"], spot["y"])

    def spot(self, id, share):
        """A point on a lever's slot: 0 is its top and 1 its bottom."""
        self.slider(id).scroll_into_view_if_needed()
        box = self.slider(id).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] * share

    def pull(self, id):
        self.page.mouse.click(*self.spot(id, 0.92))

    def push(self, id):
        self.page.mouse.click(*self.spot(id, 0.08))

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def use(self, label):
        self.tools.get_by_role("button", name=label).click()

    def shows_lever(self, id, words):
        expect(self.slider(id)).to_have_attribute("aria-valuetext", re.compile(words))

    def shows_lamp(self, section, lamp):
        expect(self.thing("section", section)).to_have_attribute("data-lamp", lamp)

    def shows_aspect(self, signal, aspect):
        expect(self.thing("signal", signal)).to_have_attribute("data-aspect", aspect)
