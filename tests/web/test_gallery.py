"""The home page's gallery, and each box's own page."""

import re

import pytest
from markupsafe import escape

from app.layout.catalogue import built_in_ids
from app.layout.story import story_of
from app.words import LANGUAGES


def test_the_gallery_leads_to_every_box_in_order_with_cabin_1_first(server):
    linked = re.findall(r'href="/boxes/([\w-]+)"', server.http.get("/").text)
    assert linked == built_in_ids()
    assert linked[0] == "paris-nord-1"


def test_the_home_page_leads_to_the_rest_of_the_product(server):
    linked = set(re.findall(r'href="(/\w+)"', server.http.get("/").text))
    assert linked >= {"/learn", "/join", "/shifts", "/workshop", "/docs"}


@pytest.mark.parametrize("id", built_in_ids())
def test_a_box_has_its_story_in_both_languages_and_buttons_that_start_it(server, id):
    story = story_of(id)
    for language in LANGUAGES:
        page = server.http.get(f"/boxes/{id}", headers={"Accept-Language": language}).text
        for paragraph in (*story.history, *story.working, *story.ours):
            assert paragraph.en != paragraph.fr
            assert escape(getattr(paragraph, language)) in page
    exercise = re.search(r'name="exercise" value="(.+?)"', page)[1]
    started = server.http.post("/shifts", data={"exercise": exercise, "mode": "together"})
    shift_id = started.headers["location"].split("/")[2]
    assert f'href="/boxes/{id}"' in server.http.get(f"/shifts/{shift_id}").text


@pytest.mark.parametrize("id", ["nowhere", "several-manettes"])
def test_what_is_not_in_the_gallery_has_no_page(server, id):
    assert server.http.get(f"/boxes/{id}").status_code == 404
