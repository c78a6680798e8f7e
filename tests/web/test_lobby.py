"""What the lobby lists."""

import re


def test_the_links_of_a_joined_station_are_grouped_by_cabin(server):
    shift = server.new_shift("paris-nord")
    headers = {"Authorization": f"Bearer {shift.tokens['instructor']}"}
    page = server.http.get(f"/shifts/{shift.id}/people/board", headers=headers).text
    assert re.findall(r'(?:<p id="cabin-\d"|<h3 [^>]+)>([^<]+)', page) == [
        *("Cabin 1", "Main lines", "Suburban platforms", "Suburban approach"),
        *("Cabin 2", "Main-line arrivals", "East platforms", "East approach"),
        *("Whole station", "All positions", "Observer"),
    ]
