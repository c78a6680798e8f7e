"""The public routes, as a script uses them."""

import base64
import re
from pathlib import Path
from typing import get_args

import pytest

from app.shifts.commands import AnyShiftCommand
from app.web.api.schemas import State

TIMETABLE = "train;time;from;to;label\r\n7;09:00:30;I;Calais;Flèche d’Or\r\n"


def test_the_server_says_that_it_is_healthy(server):
    assert server.http.get("/healthz").status_code == server.http.head("/healthz").status_code == 200


def test_a_station_lists_its_platforms_lines_and_levers(server):
    station = server.http.get("/api/stations/paris-nord-1").json()
    assert (len(station["platforms"]), len(station["levers"])) == (15, 70)
    assert "Cx" in station["lines"]
    assert station["levers"][0]["ends"] == ["W", "sas 1"]
    assert [each["id"] for each in server.http.get("/api/stations").json()][:2] == ["paris-nord-1", "school"]
    assert server.http.get("/api/stations/atlantis").status_code == 404


def test_a_levers_sections_are_those_that_hold_it_and_its_points_those_that_it_sets(server):
    lever = server.http.get("/api/stations/school").json()["levers"][5]
    for section in lever["sections"]:
        shift = server.new_shift()
        shift.do("lever", id=lever["id"], sense="odd", notch="D")
        shift.do("advance", seconds=10)
        assert {id: shift.state()["points"][id]["detected"] for id in lever["points"]} == lever["points"]
        shift.do("fault", kind="section_occupied", id=section)
        refused = shift.send("lever", "signaller", id=lever["id"], notch="neutral")
        assert refused.status_code == 409
        assert {"kind": "section", "id": section} in refused.json()["blockers"]
        assert shift.state()["levers"][lever["id"]] == {"sense": "odd", "notch": "A"}


def test_a_script_signals_a_train_out_of_an_empty_station(server):
    shift = server.new_shift("paris-nord-1")
    assert shift.state()["trains"] == {}
    shift.do("train", id="79", at="Z", length_m=120)
    best = shift.request("GET", "routes", "signaller", params={"from": "Z", "to": "GL 2"}).json()[0]
    for stroke in best["levers"]:
        shift.do("lever", "signaller", **stroke)
    shift.do("advance", seconds=5)
    state = shift.state()
    State.model_validate(state)
    assert state["signals"]["Z"]["aspect"] != "stop"
    shift.do("advance", seconds=600)
    assert (shift.state()["trains"], shift.state()["incidents"]) == ({}, [])


def test_a_refusal_names_what_is_in_the_way_in_the_readers_language(server):
    shift = server.new_shift()
    shift.do("lever", id="1", sense="even", notch="A")
    command = {"do": "lever", "id": "2", "sense": "even", "notch": "A"}
    english, french = (
        shift.request("POST", f"commands?lang={lang}", json=command).json() for lang in ("en", "fr")
    )
    assert {"kind": "lever", "id": "1"} in english["blockers"]
    assert "lever 1" in english["message"]
    assert "levier 1" in french["message"]


def test_advice_on_an_unknown_place_is_422(server):
    shift = server.new_shift()
    assert "Atlantis" in shift.request("GET", "routes?from=I&to=Atlantis").json()["message"]
    assert "“to” is missing" in shift.request("GET", "routes?from=I").json()["message"]


@pytest.mark.parametrize("encoding", [None, "utf-8-sig", "cp1252", "utf-16"])
def test_a_shift_or_a_class_runs_an_instructors_timetable(server, encoding):
    given = {"timetable": TIMETABLE}
    if encoding:
        given = {"timetable_base64": base64.encodebytes(TIMETABLE.encode(encoding)).decode()}
    for shift in (server.new_shift(**given), server.new_class("school", **given).join("Camille")):
        assert [(due["train"], due["label"]) for due in shift.state()["due"]] == [("7", "Flèche d’Or")]


def test_a_bad_timetable_names_its_row(server):
    answer = server.http.post(
        "/api/shifts", json={"station": "school", "timetable": TIMETABLE + "8;09:05;IX;Lille;"}
    )
    assert (answer.status_code, answer.json()["line"]) == (422, 3)
    assert "row 3" in answer.json()["message"].lower()
    assert "IX" in answer.json()["message"]


def test_unknown_addresses_and_methods_are_answered_in_json(server):
    assert server.http.get("/api/nothing").json()["code"] == "unknown_address"
    wrong = server.http.put("/api/shifts")
    assert (wrong.status_code, wrong.json()["code"], wrong.headers["allow"]) == (405, "wrong_method", "POST")


def test_the_description_the_page_and_the_manual_have_every_command_and_route(server):
    described = server.http.get("/openapi.json")
    schemas, paths = described.json()["components"]["schemas"], described.json()["paths"]
    commands = {command.model_fields["do"].default for command in get_args(AnyShiftCommand)}
    assert set(schemas["Command"]["discriminator"]["mapping"]) == commands
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', described.text)) <= set(schemas)

    page = server.http.get("/docs").text
    assert [each for each in (*paths, *(f">{do}</a>" for do in commands)) if each not in page] == []
    french = server.http.get("/docs", headers={"Accept-Language": "fr"}).text
    frame = re.sub(r'(?s)<(\w+)[^>]* lang="en"[^>]*>.*?</\1>|<[^>]*>', " ", french.partition("<main")[2])
    assert "restent en anglais" in frame
    assert re.findall(r"\b(?:the|of|or|is|required|default|Body|Commands)\b", frame) == []
    assert not re.search(r'(src|href)="(https?:)?//', page)

    manual = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")
    routes = [re.sub(r"\{(shift|class|station)_id\}", "{id}", path).replace("_id}", "}") for path in paths]
    assert [each for each in (*routes, *(f"| `{do}` |" for do in commands)) if each not in manual] == []
