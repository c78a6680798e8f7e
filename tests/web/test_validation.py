"""A malformed command gets one clear sentence and changes nothing."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

LEVER = '{"do": "lever", "id": "1", "sense": "odd", "notch": "A"'

MALFORMED = [
    (b"", "empty"),
    (b"pull lever 1", "not JSON: it goes wrong at line 1, column 1"),
    (LEVER.encode(), "not JSON"),
    (b"[]", "must be an object"),
    (b"null", "must be an object"),
    (b"[" * 5000 + b"]" * 5000, "nested too deeply"),
    (b'{"do": "lever", "id": ' + b"[" * 150 + b"]" * 150 + b', "notch": "A"}', "“id” must be a text"),
    (b'{"do": "say", "to": "depot", "text": "\\ud800"}', "not valid Unicode"),
    (b'{"do": "say", "to": "depot", "text": "\\udc00x"}', "not valid Unicode"),
    (b'{"do": "say", "to": "depot", "text": "caf\xe9"}', "not valid Unicode"),
    (b'{"do": "advance", "seconds": NaN}', "NaN"),
    (b'{"do": "advance", "seconds": -Infinity}', "infinite"),
    (b'{"do": "advance", "seconds": 1e999}', "infinite"),
    (b'{"do": "delay", "id": "1", "seconds": ' + b"9" * 5000 + b"}", "too large"),
    ({}, "“do” is missing"),
    ({"do": "levers"}, "no command “levers”. For “do”, try: lever."),
    ({"do": "xyzzy"}, "advance, clock"),
    ({"do": ["lever"]}, "no command"),
    ({"do": None}, "no command"),
    ({"do": "lever", "id": "1"}, "“notch” is missing"),
    ({"do": "lever", "id": "1", "notc": "A"}, "no field “notc”"),
    ({"do": "lever", "id": "1", "notch": "B"}, "no notch “B”. Choose from: neutral, A, C, D"),
    ({"do": "lever", "id": "1", "sense": "up", "notch": "A"}, "one of: odd, even"),
    ({"do": "lever", "id": "1", "notch": "A"}, "say which way"),
    ({"do": "lever", "id": "99", "notch": "neutral"}, "no such lever: “99”"),
    ({"do": "lever", "id": "", "notch": "neutral"}, "“id” must not be empty"),
    ({"do": "collar", "id": "1", "on": "perhaps"}, "true or false"),
    ({"do": "collar", "id": "1", "ref": "x" * 101}, "“ref” may have at most 100"),
    ({"do": "collar", "id": "1", "ref": {}}, "“ref” must be a text"),
    ({"do": "route", "from": "I", "to": "Lille", "levers": "1"}, "must be a list"),
    ({"do": "say", "to": "depot", "text": "x" * 201}, "at most 200 characters"),
    ({"do": "say", "to": "depot", "text": "a\0b"}, "no control characters"),
    ({"do": "advance", "seconds": -1}, "at least 0, not -1"),
    ({"do": "advance", "seconds": 1e9}, "at most 86400"),
    ({"do": "advance", "seconds": "soon"}, "must be a number"),
    ({"do": "advance", "seconds": True}, "must be a number"),
    ({"do": "clock", "speed": 61}, "at most 60"),
    ({"do": "clock", "speed": 0}, "at least 1"),
    ({"do": "fault", "kind": "gremlins", "id": "1"}, "one of: points_gaping"),
    ({"do": "fault", "kind": "points_slow", "id": "1", "at_ms": 1, "when_train": "1"}, "not both"),
]

VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text()
    | st.sampled_from(["1", "I", "z1", "odd", "A"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=4,
)


@pytest.fixture(scope="module")
def shift(server):
    return server.new_shift()


@pytest.mark.parametrize(("body", "cause"), MALFORMED, ids=range(len(MALFORMED)))
def test_a_malformed_command_is_explained_alike_over_http_and_the_socket(shift, body, cause):
    raw = body if isinstance(body, bytes) else json.dumps(body).encode()
    with shift.watch() as screen:
        before = shift.state()
        answer = shift.request("POST", "commands", content=raw)
        assert answer.status_code == 422
        assert cause in answer.json()["message"]

        french = shift.request(
            "POST", "commands", content=raw, headers={"Accept-Language": "fr-FR,en;q=0.5"}
        ).json()
        assert french["code"] == answer.json()["code"]
        assert french["message"] != answer.json()["message"]

        screen.socket.send(raw)
        reply = screen.reply()
        assert (reply["status"], reply["message"]) == (422, answer.json()["message"])
        assert shift.state() == before


def test_no_value_in_any_field_of_any_command_upsets_the_server(server):
    shift = server.new_shift()
    schemas = server.http.get("/openapi.json").json()["components"]["schemas"]
    members = [schemas[choice["$ref"].rpartition("/")[2]] for choice in schemas["Command"]["oneOf"]]
    commands = st.one_of(
        st.fixed_dictionaries(
            dict.fromkeys(member["required"], VALUES) | {"do": st.just(member["properties"]["do"]["const"])},
            optional={name: VALUES for name in member["properties"] if name not in member["required"]},
        )
        for member in members
    )

    @settings(max_examples=120, deadline=None, derandomize=True, database=None)
    @given(commands)
    def send(command):
        answer = shift.request("POST", "commands", content=json.dumps(command))
        assert answer.status_code in (200, 409, 422), answer.text

    send()
    shift.do("clock", paused=True)


@pytest.mark.parametrize(
    ("wish", "status", "cause"),
    [
        ({}, 422, "“station” is missing"),
        ({"station": "atlantis"}, 404, "paris-nord-1"),
        ({"station": "../school"}, 404, "paris-nord-1"),
        ({"station": "school", "exercise": "../station"}, 404, "starter"),
        ({"station": "school", "seed": 1.5}, 422, "whole number"),
        ({"station": "school", "seed": 10**30}, 422, "at most"),
        ({"station": "school", "pause": True}, 422, "no field “pause”"),
        ({"station": "school", "timetable_base64": "%%%"}, 422, "not in base64"),
        ({"station": "school", "timetable_base64": "", "timetable": ""}, 422, "not both"),
    ],
)
def test_a_shift_or_a_class_that_cannot_be_started_says_why(server, wish, status, cause):
    for path in ("/api/shifts", "/api/classes"):
        answer = server.http.post(path, json=wish)
        assert answer.status_code == status
        assert cause in answer.json()["message"]
