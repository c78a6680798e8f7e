"""Links, joining, reassigning and removing."""

import pytest
from websockets.exceptions import ConnectionClosed


def close_code(screen):
    with pytest.raises(ConnectionClosed) as closed:
        screen.until(lambda _: False)
    return closed.value.rcvd.code


def test_there_is_a_link_for_each_position_for_all_and_for_observers(server):
    shift = server.new_shift("paris-nord-1")
    links = shift.request("GET", "links").json()
    assert [(link["role"], link["positions"]) for link in links] == [
        ("signaller", ["main"]),
        ("signaller", ["platforms"]),
        ("signaller", ["approach"]),
        ("signaller", ["main", "platforms", "approach"]),
        ("observer", []),
    ]
    assert all(link["url"].startswith(f"{server.url}/shifts/{shift.id}/join#token=") for link in links)
    assert len({link["url"] for link in links}) == 5
    assert shift.request("GET", "links").json() == links


def test_a_signaller_works_only_the_levers_of_their_position(server):
    shift = server.new_shift("paris-nord-1")
    levers = server.http.get("/api/stations/paris-nord-1").json()["levers"]
    shift.join("position-platforms", "Camille")
    for lever in levers:
        status = shift.send("lever", "Camille", id=lever["id"], notch="neutral").status_code
        assert status == (200 if lever["position"] == "platforms" else 403), lever
    across = shift.send("route", "Camille", **{"from": "XII", "to": "Nord départ"})
    assert (across.status_code, across.json()["code"]) == (403, "other_position")
    assert "Suburban approach" in across.json()["message"]
    assert not shift.state()["hands"]


def test_two_people_never_share_a_name_nor_take_the_robots(server):
    shift = server.new_shift()
    for name in ("Zoé", " zoé ", "Zoe\N{COMBINING ACUTE ACCENT}", "instructor", "Robot"):
        shift.join("observer", name)
    names = [person["name"] for person in shift.state()["people"].values()]
    assert names[3:] == ["Zoé", "zoé (2)", "Zoé (3)", "instructor (2)", "Robot (2)"]


@pytest.mark.parametrize("name", ["", "   ", "x" * 41, "two\nlines", "nul\0", "\u202eesrever", 7, None])
def test_a_name_must_be_one_short_line(server, name):
    shift = server.new_shift()
    answer = shift.request("POST", "people", shift.link_token("all"), json={"name": name})
    assert answer.status_code == 422
    assert "name" in answer.json()["message"]
    assert len(shift.state()["people"]) == 3


def test_reassigning_takes_effect_on_an_open_socket(server):
    shift = server.new_shift("paris-nord-1")
    camille = shift.join("position-main", "Camille")
    with shift.watch("Camille") as screen:
        for positions, role, statuses in (
            (["platforms"], "signaller", [403, 200]),
            ([], "observer", [403, 403]),
            (["main", "platforms"], "signaller", [200, 200]),
        ):
            assert (
                shift.request("PATCH", f"people/{camille}", json={"positions": positions}).status_code == 200
            )
            assert [screen.send("collar", id=lever)["status"] for lever in ("1", "31")] == statuses
            assert screen.you == {"id": camille, "name": "Camille", "role": role, "positions": positions}
    assert shift.request("PATCH", f"people/{camille}", json={"positions": ["attic"]}).status_code == 422
    assert shift.request("PATCH", "people/nobody", json={"positions": []}).status_code == 404


def test_removing_someone_closes_their_socket_and_ends_their_token(server):
    shift = server.new_shift()
    camille = shift.join("all", "Camille")
    with shift.watch("Camille") as screen:
        assert shift.request("DELETE", f"people/{camille}").status_code == 204
        assert close_code(screen) == 4401
    assert shift.request("GET", "state", "Camille").status_code == 401
    assert camille not in shift.state()["people"]
    assert "Camille was removed" in shift.log("observer")


def test_the_instructor_cannot_be_removed_or_demoted(server):
    shift = server.new_shift()
    instructor = next(iter(shift.state()["people"]))
    assert shift.request("DELETE", f"people/{instructor}").status_code == 409
    assert (
        shift.request("PATCH", f"people/{instructor}", json={"positions": []}).json()["role"] == "instructor"
    )


def test_revoking_a_link_shuts_out_those_who_came_by_it_and_nobody_else(server):
    shift = server.new_shift()
    link = shift.link_token("all")
    shift.join("all", "Camille")
    shift.join("observer", "Yanis")
    with shift.watch("Camille") as screen:
        assert shift.request("DELETE", "links/all").status_code == 204
        assert close_code(screen) == 4401
    statuses = {who: shift.request("GET", "state", who).status_code for who in shift.tokens}
    assert statuses == {"instructor": 200, "signaller": 401, "observer": 200, "Camille": 401, "Yanis": 200}
    assert shift.request("POST", "people", link, json={"name": "Camille"}).status_code == 401
    assert shift.request("GET", "links").json()[0]["url"] is None

    assert shift.request("POST", "links/all/renew").json()["url"]
    assert shift.request("POST", "people", link, json={"name": "Camille"}).status_code == 401
    shift.join("all", "Camille")
    shift.do("collar", "Camille", id="1")


def test_renewing_a_link_ends_the_old_address_and_keeps_the_people(server):
    shift = server.new_shift()
    old = shift.link_token("all")
    shift.join("all", "Camille")
    shift.request("POST", "links/all/renew")
    assert shift.request("POST", "people", old, json={"name": "Late"}).status_code == 401
    shift.do("collar", "Camille", id="1")
    assert shift.request("POST", "links/attic/renew").status_code == 404
