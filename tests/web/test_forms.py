"""The pages' forms as plain HTTP. The browser's side is in `tests/browser/test_pages_*.py`."""

import re

import pytest
from fastapi import Request

from app.web.application import create_app
from app.web.edge.addresses import only_this_machine, origin_for_others
from app.web.options import Options

BAD_TIMETABLE = "train,time,from,to\n1,09:00,I,Calais\n2,noon,II,Lille\n"


def started(server, **fields):
    location = server.http.post("/shifts", data=fields).headers["location"]
    shift_id, token = re.fullmatch(r"/shifts/(\w+)(?:/people)?#token=(.+)", location).groups()
    return server.http.get(
        f"/api/shifts/{shift_id}/state", headers={"Authorization": f"Bearer {token}"}
    ).json()


def test_a_class_waits_for_its_instructor_and_a_shift_of_ones_own_does_not(server):
    together = started(server, exercise="school/starter", mode="together", robot="on")
    assert together["shift"] == {"clock": {"paused": True, "speed": 1}, "robot": {"on": True}}
    assert [person["role"] for person in together["people"].values()] == ["instructor"]
    alone = started(server, exercise="school/starter", mode="alone", robot="on")
    assert alone["shift"] == {"clock": {"paused": False, "speed": 1}, "robot": {"on": False}}


def test_without_scripts_a_bad_timetable_brings_the_form_back_as_it_was_typed(server):
    typed = {"exercise": "school/starter", "mode": "each", "seed": "1935"}
    answer = server.http.post("/shifts", data=typed, files={"timetable": ("<b>monday.csv", BAD_TIMETABLE)})
    assert answer.status_code == 422
    assert "&lt;b&gt;monday.csv, row 3" in answer.text
    assert 'value="1935"' in answer.text
    assert 'value="each" checked' in answer.text
    assert re.search(r'value="school/starter"[^>]* selected', answer.text)


@pytest.mark.parametrize(
    "sent",
    [
        {"data": {}},
        {"data": {"exercise": "school/starter", "seed": "many"}},
        {"data": {"exercise": "school/starter", "mode": "each", "position": "main"}},
        {"data": {"exercise": "school/"}, "files": {"timetable": ("empty.csv", b"")}},
        {"data": {"exercise": "school/"}, "files": {"timetable": ("book.xlsx", b"PK\3\4\0\0\xff")}},
        {"content": b"--x\r\nbroken", "headers": {"Content-Type": "multipart/form-data; boundary=x"}},
        {"content": b"exercise=%ff%00", "headers": {"Content-Type": "application/x-www-form-urlencoded"}},
    ],
)
def test_a_bad_form_gets_a_page_that_says_so(server, sent):
    answer = server.http.post("/shifts", **sent)
    assert answer.status_code in (400, 422)
    assert answer.headers["content-type"].startswith("text/html")


def test_a_code_leads_to_its_link_however_it_is_typed_until_it_is_renewed(server):
    shift, group = server.new_shift(), server.new_class("school")
    code = shift.link_token("all")
    for path, token in ((f"/shifts/{shift.id}", code), (f"/classes/{group.id}", group.link_token)):
        typed = f" {token.lower().replace('-', ' ').replace('0', 'o').replace('1', 'l')} "
        assert (
            server.http.post("/join", data={"code": typed}).headers["location"]
            == f"{path}/join#token={token}"
        )
    shift.request("POST", "links/all/renew")
    for wrong in (code, "", shift.tokens["instructor"]):
        assert "No shift has this code" in server.http.post("/join", data={"code": wrong}).text


@pytest.mark.parametrize(
    ("host", "network_origin", "shown", "warned"),
    [
        ("localhost:8000", None, "http://localhost:8000", True),
        ("[::1]:8000", None, "http://[::1]:8000", True),
        ("127.0.0.1:8000", "http://192.0.2.7:8000", "http://192.0.2.7:8000", False),
        ("cabine.example", "http://192.0.2.7:8000", "http://cabine.example", False),
        ("cabine.example", None, "http://cabine.example", False),
    ],
)
def test_links_use_an_address_that_other_machines_can_reach(tmp_path, host, network_origin, shown, warned):
    app = create_app(Options(f"sqlite:///{tmp_path}/cabine.db", network_origin=network_origin))
    request = Request({"type": "http", "app": app, "path": "/", "headers": [(b"host", host.encode())]})
    assert (origin_for_others(request), only_this_machine(request)) == (shown, warned)
    app.state.shifts.database.close()
