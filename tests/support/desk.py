"""The instructor's desk in a browser, by the names that an instructor gives its parts."""

from playwright.sync_api import expect

ON_THE_RAIL = """(rail) => {
  const { x, y } = rail.getPointAtLength(20).matrixTransform(rail.getScreenCTM());
  return { x, y };
}"""


class Desk:
    def __init__(self, page):
        self.page = page
        self.inspector = page.locator("#inspector")
        self.outcome = page.locator("#outcome")
        self.feed = page.locator("#feed")

    @classmethod
    def open(cls, page, shift):
        page.goto(f"{shift.server.url}/shifts/{shift.id}/desk#token={shift.tokens['instructor']}")
        page.wait_for_selector("[data-link=live]")
        return cls(page)

    def thing(self, view, kind, id):
        """`view` is "truth" or "seen"."""
        return self.page.locator(f'#{view} [data-kind="{kind}"][data-id="{id}"]:not(.marker)')

    def pin(self, name, id):
        return self.page.locator(f'#truth .marker.{name}[data-id="{id}"]')

    def click(self, view, kind, id):
        if kind != "section":
            return self.thing(view, kind, id).locator(".plate, .ring").click()
        spot = self.thing(view, kind, id).locator(".rail").evaluate(ON_THE_RAIL)
        return self.page.mouse.click(spot["x"], spot["y"])

    def tab(self, name):
        self.page.locator(f"#tab-{name}").click()
        return self.page.locator(f"#{name}")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def when(self, choice, **typed):
        self.page.locator("#when").get_by_text(choice, exact=True).click()
        for name, text in typed.items():
            self.page.locator(f"#when input[name={name}]").fill(text)

    def says(self, words, tone="done"):
        expect(self.outcome).to_contain_text(words)
        expect(self.outcome).to_have_attribute("data-tone", tone)

    def step(self, label, until):
        self.press(label)
        expect(self.page.locator("#clock")).to_have_text(until)
