"""Every role against every command and every route."""

from typing import get_args

import pytest
from websockets.exceptions import ConnectionClosed

from app.shifts.commands import AnyShiftCommand
from app.training.setup import NOON_MS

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
AT_A_KEY_TABLE = {  # each with a box that has it, and whose it is there
    "key": ("landy-11", "table", {"id": "11 bis"}),
    "points_lever": ("landy-11", "table", {"id": "1", "lie": "right"}),
    "signal_lever": ("landy-11", "table", {"id": "T2"}),
    "distant": ("landy-11", "table", {"id": "D1"}),
    "siding": ("landy-11", "table", {"id": "a", "lie": "left"}),
    "accept": ("landy-11", "next-box", {"id": "Plaine"}),
    "disengage": ("landy-11", "next-box", {"id": "Plaine"}),
    "order_route": ("hirson-2", "stationmaster", {"id": "11", "sense": "odd"}),
}
AT_A_LEVER_TABLE = {
    "manette": ("bordeaux-1", "table", {"id": "2", "to": "upright"}),
    "ask_consent": ("bordeaux-1", "table", {"id": "V1"}),
    "consent": ("bordeaux-1", "central", {"id": "V1"}),
    "lift_consent": ("bordeaux-1", "table", {"reason": "test"}),
    "restore_consent": ("bordeaux-1", "table", {}),
    "plug": ("bordeaux-1", "table", {"kind": "points", "id": "16", "lie": "left", "reason": "test"}),
    "fuse": ("bordeaux-1", "table", {"id": "16"}),
    "unplug": ("bordeaux-1", "table", {}),
}
AT_A_HUMP = {
    "hump_points": {"id": "1", "lie": "right"},
    "hump_manette": {"road": "5"},
    "hump_signal": {"pace": "slow"},
}
AT_A_DESCUBES_TABLE = {
    "ground_frame": ("nancy-3", "table", {"id": "PV"}),
    "ground_points": ("nancy-3", "duty-manager", {"id": "31", "lie": "left"}),
}
AT_A_TABLE = AT_A_KEY_TABLE | AT_A_DESCUBES_TABLE | AT_A_LEVER_TABLE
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
# Those that spoil a seat or a link come last.
ROUTES = {
    ("GET", "state"): EVERYONE,
    ("GET", "log.csv"): EVERYONE,
    ("GET", "routes"): EVERYONE,
    ("POST", "commands"): {"instructor", "signaller"},
    ("GET", "exercise"): {"instructor"},
    ("GET", "links"): {"instructor"},
    ("GET", "debrief"): {"instructor"},  # until it is handed out
    ("GET", "timeline"): EVERYONE,
    ("GET", "reel"): EVERYONE,
    ("GET", "export"): {"instructor"},
    ("POST", "forks"): {"instructor"},
    ("POST", "people"): {"link"},
    ("PATCH", "people/{person_id}"): {"instructor"},
    ("DELETE", "people/{person_id}"): {"instructor"},
    ("POST", "links/{link_id}/renew"): {"instructor"},
    ("DELETE", "links/{link_id}"): {"instructor"},
}
BODIES = {"commands": {"do": "collar", "id": "1"}, "people": {"name": "Yanis"}, "forks": {}}


def test_these_tables_cover_every_command_and_route(server):
    in_a_tower = (do for do, *_ in IN_A_TOWER)
    assert {*SIGNALLERS_COMMANDS, *AT_A_TABLE, *AT_A_HUMP, *in_a_tower, *INSTRUCTORS_COMMANDS} == {
        command.model_fields["do"].default for command in get_args(AnyShiftCommand)
    }
    prefix = "/api/shifts/{shift_id}/"
    paths = server.http.get("/openapi.json").json()["paths"]
    assert set(ROUTES) == {
        (method.upper(), path.removeprefix(prefix))
        for path, methods in paths.items()
        for method in methods
        if path.startswith(prefix)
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


@pytest.mark.parametrize("who", [*sorted(EVERYONE), "link", "stranger", "nobody"])
def test_every_role_against_every_route(server, who):
    shift = server.new_shift()
    shift.tokens |= {"link": shift.link_token("all"), "stranger": server.new_shift().tokens["instructor"]}
    person_id = shift.join("observer", "Camille")
    headers = {"Authorization": f"Bearer {shift.tokens[who]}"} if who in shift.tokens else {}
    for (method, path), allowed in ROUTES.items():
        answer = server.http.request(
            method,
            f"/api/shifts/{shift.id}/{path.format(person_id=person_id, link_id='observer')}",
            params={"from": "I", "to": "Lille", "at_ms": NOON_MS},
            headers=headers,
            json=BODIES.get(path, {"positions": []}) if method != "GET" else None,
        )
        if who in allowed:
            assert answer.is_success, (method, path, answer.text)
        else:
            assert answer.status_code == (403 if who in EVERYONE and "link" not in allowed else 401), (
                method,
                path,
            )
            assert set(answer.json()) == {"code", "message"}


@pytest.mark.parametrize(("who", "status"), [("signaller", 403), ("observer", 403), ("wrong", 401)])
def test_the_lobby_and_the_class_view_are_the_instructors(server, who, status):
    shift, group = server.new_shift(), server.new_class("school")
    lobby, classroom = f"/shifts/{shift.id}/people/board", f"/classes/{group.id}/board"
    person_id, seq = shift.join("all", "Camille"), shift.state()["seq"]
    actions = [
        ("GET", ""),
        ("POST", "/clock?paused=false"),
        ("POST", "/link?id=all"),
        ("DELETE", "/link?id=all"),
    ]
    lobby_actions = [
        ("POST", "/robot?on=true"),
        ("POST", f"/people/{person_id}?position=frame&held=false"),
        ("DELETE", f"/people/{person_id}"),
    ]
    headers = {"Authorization": f"Bearer {shift.tokens.get(who, who)}"}
    for method, path in actions + lobby_actions:
        assert server.http.request(method, lobby + path, headers=headers).status_code == status, path
    for method, path in [*actions, ("DELETE", f"/shifts/{group.join('Yanis').id}")]:
        assert server.http.request(method, classroom + path, headers=headers).status_code == 401, path
    assert shift.state()["seq"] == seq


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


@pytest.mark.parametrize(
    ("station", "other"), [("landy-11", "next-box"), ("hirson-2", "stationmaster"), ("bordeaux-1", "central")]
)
def test_each_command_of_a_table_is_one_positions(server, station, other):
    shift = server.new_shift(station)
    for position in ("table", other):
        shift.join(f"position-{position}", position)
    for who in ("table", other, "observer", "instructor"):
        with shift.watch(who) as screen:
            for do, (box, owner, fields) in AT_A_TABLE.items():
                if box == station:
                    expected = (200, 409) if who in (owner, "instructor") else (403,)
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
