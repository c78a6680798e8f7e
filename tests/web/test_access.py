"""Every role against every command and every route."""

from typing import get_args

import pytest
from websockets.exceptions import ConnectionClosed

from app.layout.catalogue import built_in_station
from app.shifts.commands import AnyShiftCommand
from app.training.setup import NOON_MS
from tests.support.routes import every_route

SIGNALLERS_COMMANDS = {
    "lever": {"id": "1", "notch": "neutral"},
    "route": {"from": "Z", "to": "sas 1"},
    "permit": {"kind": "set_back", "id": "Z"},
    "release": {"kind": "section", "id": "Z", "reason": "test"},
    "reseal": {"kind": "section", "id": "Z"},
    "collar": {"id": "1"},
    "wind": {"id": "3", "lie": "left"},
    "breaker": {"id": "3"},
    "order": {"train": "79", "signal": "Z"},
    "confirm": {"train": "79"},
    "flag": {"id": "Z"},
    "lineman": {"kind": "points", "id": "3"},
    "answer": {"id": "1"},
    "ask": {"train": "79", "to": "GL 2", "levers": ["1"]},
    "say": {"to": "depot", "text": "Hello"},
    "lesson": {"action": "next"},
    "describe": {"id": "GL 2", "kind": "express"},
}
OF_ONE_POSITION = {"lever", "route", "permit", "release", "reseal", "collar", "wind", "breaker", "order"}
OF_ONE_FRAME = {  # each with a box that has it, and the positions that may send it there
    "key": ("landy-11", "table", {"id": "11 bis"}),
    "points_lever": ("landy-11", "table", {"id": "1", "lie": "right"}),
    "signal_lever": ("landy-11", "table", {"id": "T2"}),
    "distant": ("landy-11", "table", {"id": "D1"}),
    "siding": ("landy-11", "table", {"id": "a", "lie": "left"}),
    "accept": ("landy-11", "next-box", {"id": "Plaine"}),
    "disengage": ("landy-11", "next-box", {"id": "Plaine"}),
    "order_route": ("hirson-2", "stationmaster", {"id": "11", "sense": "odd"}),
    "manette": ("bordeaux-1", "table", {"id": "2", "to": "upright"}),
    "ask_consent": ("bordeaux-1", "table", {"id": "V1"}),
    "consent": ("bordeaux-1", "central", {"id": "V1"}),
    "lift_consent": ("bordeaux-1", "table", {"reason": "test"}),
    "restore_consent": ("bordeaux-1", "table", {}),
    "plug": ("bordeaux-1", "table", {"kind": "points", "id": "16", "lie": "left", "reason": "test"}),
    "fuse": ("bordeaux-1", "table", {"id": "16"}),
    "unplug": ("bordeaux-1", "table", {}),
    "dial": ("lagny-2l", "dial", {"id": "21"}),
    "transmit": ("lagny-2l", "dial", {}),
    "illuminate": ("lagny-2l", "levers", {}),
    "crank": ("lagny-2l", "dial post-1l", {}),
    "cabinet": ("lagny-2l", "post-1l", {}),
    "local_button": ("lagny-2l", "post-1l", {"id": "21"}),
    "ground_frame": ("nancy-3", "table", {"id": "PV"}),
    "ground_points": ("nancy-3", "duty-manager", {"id": "31", "lie": "left"}),
}
AT_A_HUMP = {
    "hump_points": {"id": "1", "lie": "right"},
    "hump_manette": {"road": "5"},
    "hump_signal": {"pace": "slow"},
}
IN_A_TOWER = [  # each with whose it is
    ("tower_lever", "tower", {"id": "5", "to": "reversed"}),
    ("tower_bell", "tower", {"code": "3-1"}),
    ("tower_bell", "next-box", {"code": "2", "end": "next"}),
    ("tower_message", "tower", {"text": "Hello"}),
    ("tower_message", "next-box", {"text": "Hello", "end": "next"}),
    ("tower_pendulum", "instructor", {"seconds": 75}),
]
INSTRUCTORS_COMMANDS = {
    "say_as": {"party": "depot", "text": "Hello"},
    "train": {"id": "80", "at": "I"},
    "delay": {"id": "79", "seconds": 5},
    "hold": {"id": "79"},
    "cancel": {"id": "79"},
    "fault": {"kind": "points_gaping", "id": "14"},
    "repair": {"kind": "points_gaping", "id": "14"},
    "random_faults": {"per_hour": 1},
    "time_lock": {"on": False},
    "robot": {"positions": []},
    "robot_cover": {"on": False},
    "advance": {"seconds": 1},
    "clock": {"speed": 2},
    "hand_out_debrief": {},
}
EVERYONE = {"instructor", "signaller", "observer"}
INSTRUCTOR, LINK = {"instructor"}, {"link"}
ANYBODY = EVERYONE | {"link", "keeper", "stranger", "nobody"}
# The keeper's key reads the past as its instructor does. Those that spoil a seat or a link come last.
OF_A_SHIFT = {
    "GET /api/shifts/{shift_id}/state": EVERYONE,
    "GET /api/shifts/{shift_id}/log.csv": EVERYONE,
    "GET /api/shifts/{shift_id}/routes": EVERYONE,
    "POST /api/shifts/{shift_id}/commands": {"instructor", "signaller"},
    "GET /api/shifts/{shift_id}/exercise": INSTRUCTOR,
    "GET /api/shifts/{shift_id}/links": INSTRUCTOR,
    "GET /api/shifts/{shift_id}/debrief": INSTRUCTOR,  # until it is handed out
    "GET /api/shifts/{shift_id}/timeline": EVERYONE | {"keeper"},
    "GET /api/shifts/{shift_id}/reel": EVERYONE | {"keeper"},
    "GET /api/shifts/{shift_id}/export": {"instructor", "keeper"},
    "POST /api/shifts/{shift_id}/forks": {"instructor", "keeper"},
    "POST /api/shifts/{shift_id}/people": LINK,
    "PATCH /api/shifts/{shift_id}/people/{person_id}": INSTRUCTOR,
    **{
        f"GET /shifts/{{shift_id}}{shell}": ANYBODY
        for shell in ("", "/projector", "/desk", "/replay", "/debrief", "/exercise", "/people", "/join")
    },
    "GET /shifts/{shift_id}/debrief/report": INSTRUCTOR,
    "GET /shifts/{shift_id}/debrief/charts": INSTRUCTOR,
    "GET /shifts/{shift_id}/join/form": LINK,
    "POST /shifts/{shift_id}/join/form": LINK,
    "GET /shifts/{shift_id}/people/board": INSTRUCTOR,
    "POST /shifts/{shift_id}/people/board/clock": INSTRUCTOR,
    "POST /shifts/{shift_id}/people/board/robot": INSTRUCTOR,
    "POST /shifts/{shift_id}/people/board/people/{person_id}": INSTRUCTOR,
    "DELETE /shifts/{shift_id}/people/board/people/{person_id}": INSTRUCTOR,
    "POST /shifts/{shift_id}/people/board/link": INSTRUCTOR,
    "DELETE /api/shifts/{shift_id}/people/{person_id}": INSTRUCTOR,
    "DELETE /shifts/{shift_id}/people/board/link": INSTRUCTOR,
    "POST /api/shifts/{shift_id}/links/{link_id}/renew": INSTRUCTOR,
    "DELETE /api/shifts/{shift_id}/links/{link_id}": INSTRUCTOR,
    "DELETE /api/shifts/{shift_id}": {"instructor", "keeper"},
}
OF_A_CLASS = {
    "GET /api/classes/{class_id}": INSTRUCTOR,
    "PATCH /api/classes/{class_id}": INSTRUCTOR,
    "GET /api/classes/{class_id}/results.csv": INSTRUCTOR,
    "POST /api/classes/{class_id}/people": LINK,
    **{f"GET /classes/{{class_id}}{shell}": ANYBODY for shell in ("", "/join", "/results")},
    "GET /classes/{class_id}/results/report": INSTRUCTOR,
    "GET /classes/{class_id}/join/form": LINK,
    "POST /classes/{class_id}/join/form": LINK,
    "GET /classes/{class_id}/board": INSTRUCTOR,
    "POST /classes/{class_id}/board/clock": INSTRUCTOR,
    "DELETE /classes/{class_id}/board/shifts/{shift_id}": INSTRUCTOR,
    "POST /classes/{class_id}/board/link": INSTRUCTOR,
    "DELETE /classes/{class_id}/board/link": INSTRUCTOR,
    "POST /api/classes/{class_id}/link/renew": INSTRUCTOR,
    "DELETE /api/classes/{class_id}/link": INSTRUCTOR,
}
QUERY = {"from": "I", "to": "Lille", "at_ms": NOON_MS, "end_ms": NOON_MS, "id": "observer"}
QUERY |= {"paused": True, "on": False, "position": "frame", "held": False}
BODIES = {  # by the last part of the path
    "commands": {"json": {"do": "collar", "id": "1"}},
    "people": {"json": {"name": "Yanis"}},
    "form": {"data": {"name": "Yanis"}},
    "forks": {"json": {}},
    "{person_id}": {"json": {"positions": []}},
    "{class_id}": {"json": {"paused": True}},
}


def test_these_tables_cover_every_command_and_route():
    in_a_tower = (do for do, *_ in IN_A_TOWER)
    assert {*SIGNALLERS_COMMANDS, *OF_ONE_FRAME, *AT_A_HUMP, *in_a_tower, *INSTRUCTORS_COMMANDS} == {
        command.model_fields["do"].default for command in get_args(AnyShiftCommand)
    }
    # `test_gate.py` has the routes that belong to no shift or class.
    routes = {" ".join(route) for route in every_route()}
    assert {*OF_A_SHIFT, *OF_A_CLASS} == {
        each for each in routes if "{shift_id}" in each or "{class_id}" in each
    }


@pytest.mark.parametrize("by_socket", [False, True])
@pytest.mark.parametrize(
    ("who", "allowed"),
    [
        ("instructor", {*SIGNALLERS_COMMANDS, *INSTRUCTORS_COMMANDS}),
        ("signaller", {*SIGNALLERS_COMMANDS}),
        ("Main", {*SIGNALLERS_COMMANDS}),
        ("Approach", SIGNALLERS_COMMANDS.keys() - OF_ONE_POSITION),
        ("observer", set()),
    ],
)
def test_every_role_against_every_command(server, who, allowed, by_socket):
    shift = server.new_shift("paris-nord-1")
    shift.join("position-main", "Main")
    shift.join("position-approach", "Approach")
    shift.do("train", id="79", at="Z")
    shift.do("say_as", party="depot", text="Hello")
    with shift.watch(who) as screen:
        commands = (
            SIGNALLERS_COMMANDS | INSTRUCTORS_COMMANDS | {"answer": {"id": screen.state["calls"][-1]["id"]}}
        )
        for do, fields in commands.items():
            seq = shift.state()["seq"]
            status = (
                screen.send(do, **fields)["status"]
                if by_socket
                else shift.send(do, who, **fields).status_code
            )
            assert status in ((200, 409) if do in allowed else (403,)), do
            assert (shift.state()["seq"] > seq) == (do in allowed), do


def try_route(server, route, token, **ids):
    method, path = route.split()
    body = BODIES.get(path.rpartition("/")[2], {}) if method != "GET" else {}
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    return server.http.request(method, path.format(**ids), params=QUERY, headers=headers, **body)


def outsiders(server):
    keeper = server.http.get("/api/shifts/key").json()["key"]
    return {"keeper": keeper, "stranger": server.new_shift().tokens["instructor"], "nobody": None}


@pytest.mark.parametrize("who", sorted(ANYBODY))
def test_every_role_against_every_route_of_a_shift(server, who):
    shift = server.new_shift()
    tokens = shift.tokens | {"link": shift.link_token("all")} | outsiders(server)
    for route, allowed in OF_A_SHIFT.items():
        person_id = shift.join("all", "Camille") if "{person_id}" in route else None
        seq = shift.state()["seq"]
        answer = try_route(
            server, route, tokens[who], shift_id=shift.id, person_id=person_id, link_id="observer"
        )
        if who in allowed:
            assert answer.status_code < 400, (route, answer.text)
        else:
            assert answer.status_code == (403 if who in EVERYONE and allowed != LINK else 401), route
            assert shift.state()["seq"] == seq, route
        if allowed == ANYBODY or who not in allowed:
            assert not any(token in answer.text for token in (tokens["link"], *shift.tokens.values())), route


@pytest.mark.parametrize("who", sorted(ANYBODY - {"observer"}))
def test_every_role_against_every_route_of_a_class(server, who):
    group = server.new_class("school")
    shift = group.join("Camille")
    tokens = {"instructor": group.token, "signaller": shift.tokens["trainee"], "link": group.link_token}
    token = (tokens | outsiders(server))[who]
    for route, allowed in OF_A_CLASS.items():
        answer = try_route(server, route, token, class_id=group.id, shift_id=shift.id)
        assert answer.status_code < 400 if who in allowed else answer.status_code == 401, route
        if allowed == ANYBODY or who not in allowed:
            assert not any(token in answer.text for token in tokens.values()), route


def test_a_trainee_has_no_seat_in_a_classmates_shift(server):
    group = server.new_class("school")
    mine, theirs = group.join("Camille"), group.join("Yanis")
    for route in (route for route, allowed in OF_A_SHIFT.items() if allowed != ANYBODY):
        answer = try_route(
            server, route, mine.tokens["trainee"], shift_id=theirs.id, person_id="x", link_id="all"
        )
        assert answer.status_code == 401, route


@pytest.mark.parametrize("shift_id", ["0123456789ab", "nonsense", "%00", "é" * 300])
def test_an_unknown_shift_is_404(server, shift_id):
    shift = server.new_shift()
    shift.id = shift_id
    assert shift.request("GET", "state").json()["code"] == "unknown_shift"
    assert shift.send("advance", seconds=1).status_code == 404
    for page in ("", "/people", "/join"):
        assert server.http.get(f"/shifts/{shift_id}{page}").status_code == 404
    assert server.http.get(f"/classes/{shift_id}").status_code == 404


def test_a_hump_is_worked_by_whoever_has_its_position(server):
    shift = server.new_shift("altoona-hump")
    for who, status in (("observer", 403), ("signaller", 200)):
        assert {shift.send(do, who, **fields).status_code for do, fields in AT_A_HUMP.items()} == {status}


def test_a_socket_says_why_it_is_closed(server):
    shift = server.new_shift()
    link = shift.link_token("all")
    for shift_id, who, code in (
        (shift.id, "wrong", 4401),
        (shift.id, "", 4401),
        (shift.id, link, 4401),
        ("0" * 12, "instructor", 4404),
    ):
        shift.id = shift_id
        with pytest.raises(ConnectionClosed) as closed, shift.watch(who):
            pass
        assert closed.value.rcvd.code == code


@pytest.mark.parametrize("station", sorted({box for box, *_ in OF_ONE_FRAME.values()}))
def test_each_command_of_a_frame_is_for_its_positions_alone(server, station):
    shift, positions = server.new_shift(station), built_in_station(station).positions
    for position in positions:
        shift.join(f"position-{position}", position)
    for who in (*positions, "observer", "instructor"):
        with shift.watch(who) as screen:
            for do, (box, owners, fields) in OF_ONE_FRAME.items():
                if box == station:
                    expected = (200, 409) if who in (*owners.split(), "instructor") else (403,)
                    assert screen.send(do, **fields)["status"] in expected, (who, do)


def test_each_command_of_a_tower_is_one_positions(server):
    shift = server.new_shift("us-crossing")
    for position in ("tower", "next-box"):
        shift.join(f"position-{position}", position)
    for who in ("tower", "next-box", "observer", "instructor"):
        with shift.watch(who) as screen:
            for do, owner, fields in IN_A_TOWER:
                expected = 200 if who in (owner, "instructor") else 403
                assert screen.send(do, **fields)["status"] == expected, (who, do)
