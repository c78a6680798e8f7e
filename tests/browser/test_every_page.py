"""Every page that the application has, in French. A new one is audited here unless another test does it."""

import re

import pytest
from fastapi.routing import iter_route_contexts
from playwright.sync_api import expect

from app.web.application import ROUTERS
from app.words import sentences

PHONE = {"width": 360, "height": 740}
FRENCH = {"Accept-Language": "fr"}
MISSING = "/nowhere"

# Files, and parts that a page fetches for itself.
NOT_PAGES = re.compile(r"^/api/|^/(healthz|metrics)$|/(board|form|report|charts|examples/\{id\})$")

# These are audited in use, with their dialogs open, by the test named.
AUDITED_BY = {
    "/learn": "test_lessons.py",
    "/shifts": "test_replay.py",
    "/shifts/{shift_id}": "test_page.py",
    "/shifts/{shift_id}/replay": "test_replay.py",
    "/shifts/{shift_id}/desk": "test_desk.py",
    "/shifts/{shift_id}/people": "test_pages_class.py",
    "/shifts/{shift_id}/join": "test_pages_class.py",
    "/shifts/{shift_id}/debrief": "test_debrief.py",
    "/shifts/{shift_id}/exercise": "test_exercises.py",
    "/classes/{class_id}": "test_pages_class.py",
    "/classes/{class_id}/results": "test_debrief.py",
    "/exercises": "test_exercises.py",
    "/workshop": "test_locking.py",
    "/workshop/locking": "test_locking.py",
    "/workshop/station": "test_station_editor.py",
    "/workshop/import": "test_station_editor.py",
    "/workshop/verify": "test_verify.py",
}

# What to wait for, on a page that is not whole as it arrives.
READY = {"/shifts/{shift_id}/projector": "[data-link=live]", "/classes/{class_id}/join": "#name"}

# The API's page has some 150 cards from one loop, which would take axe nine seconds.
ONE_CARD_OF_EACH_BUILD = """(cards) => {
  const builds = new Set();
  for (const card of cards) {
    const parts = [card, ...card.querySelectorAll("*")].map((part) => `${part.tagName}.${part.className}`);
    const build = [...new Set(parts)].sort().join();
    if (builds.has(build)) card.remove();
    builds.add(build);
  }
}"""

PAGES = [
    route.path
    for router in ROUTERS
    for route in iter_route_contexts(router.routes)
    if "GET" in (route.methods or ()) and not NOT_PAGES.search(route.path)
]


@pytest.fixture(scope="module")
def address_of(server):
    shift, group = server.new_shift(), server.new_class("school")
    ids = {"shift_id": shift.id, "class_id": group.id, "station_id": "bordeaux-1"}
    tokens = {"/shifts/": shift.tokens["instructor"], "/classes/": group.token}

    def address(route):
        token = next((token for folder, token in tokens.items() if route.startswith(folder)), None)
        token = group.link_token if route == "/classes/{class_id}/join" else token
        return server.url + route.format(**ids) + (f"#token={token}" if token else "")

    return address


def raw_keys(text):
    return set(re.findall(r"[a-z_]+(?:\.\w+)+", text)) & set(sentences("fr"))


def test_a_page_that_is_left_to_another_test_exists_and_so_does_its_audit(request):
    assert set(AUDITED_BY) | set(READY) <= set(PAGES)
    for name in set(AUDITED_BY.values()):
        assert "violations(" in request.path.with_name(name).read_text(encoding="utf-8"), name


def test_every_page_comes_in_french_with_a_title_and_no_raw_key(server, address_of):
    for route in (*PAGES, MISSING):
        answer = server.http.get(address_of(route), headers=FRENCH)
        assert answer.status_code == (404 if route == MISSING else 200), route
        assert re.search(r'<html lang="fr">.*<title>\S', answer.text, re.DOTALL), route
        assert raw_keys(re.sub(r"<script.*?</script>", "", answer.text, flags=re.DOTALL)) == set(), route


def test_every_other_page_is_accessible_and_fits_a_phone(address_of, new_page, violations):
    page = new_page(tolerate="404", locale="fr-FR", viewport=PHONE)
    for route in (*(route for route in PAGES if route not in AUDITED_BY), MISSING):
        page.goto(address_of(route))
        page.wait_for_selector(READY.get(route, "h1"))
        expect(page.locator("html")).to_have_attribute("lang", "fr")
        assert raw_keys(page.locator("body").inner_text()) == set(), route
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], route
        page.locator(".reference .card").evaluate_all(ONE_CARD_OF_EACH_BUILD)
        assert violations(page) == [], route
    expect(page.get_by_role("heading", level=1)).to_have_text("Aucun itinéraire vers cette page")
