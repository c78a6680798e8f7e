"""The instructor's passphrase, on a server that others can reach, and what that server logs and counts."""

import json
import re
from contextlib import closing
from itertools import takewhile

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from app.kernel.errors import InputError
from app.shifts.storage.database import Database
from app.web.edge.gate import COOKIE, Gate
from app.web.options import Options
from tests.conftest import Server
from tests.support.client import ShiftClient
from tests.support.routes import every_route

PASSPHRASE = "sémaphore à l’arrêt"
BEARER = {"Authorization": f"Bearer {PASSPHRASE}".encode()}
SCHOOL = {"station": "school", "paused": True}
# Whatever else changes anything needs a seat's token, or a link's.
OPEN_TO_ALL = {"/join", "/passphrase", "/passphrase/forget", "/api/shifts/held", "/workshop/verify/built-in"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    options = {
        "passphrase": PASSPHRASE,
        "host_names": ["Cabine.example"],
        "log_level": "info",
        "open_lessons": True,
    }
    server = Server(tmp_path_factory.mktemp("guarded"), options=options)
    yield server
    server.stop()


@pytest.fixture
def shift(guarded):
    return ShiftClient(guarded, **guarded.http.post("/api/shifts", json=SCHOOL, headers=BEARER).json())


def test_a_stranger_can_change_nothing_and_list_nothing(guarded, shift):
    group = guarded.http.post("/api/classes", json=SCHOOL, headers=BEARER).json()
    ids = {"shift_id": shift.id, "class_id": group["id"], "task": "text"}
    asked = [("GET", path) for path in ("/api/shifts", "/api/shifts/key", "/metrics")]
    asked += [(method, path) for method, path in every_route() if method != "GET"]
    assert len(asked) > 30
    let_in = set()
    for method, path in asked:
        address = re.sub(r"\{(\w+)\}", lambda name: ids.get(name[1], "x"), path)
        form = {"data": {"exercise": "school/", "name": "Yanis"}}
        body = form if path == "/shifts" or path.endswith("/form") else {"json": SCHOOL}
        body = {"json": {"name": "Yanis"}} if path.endswith("/people") else body
        if guarded.http.request(method, address, **body).status_code != 401:
            let_in.add(path)
    assert let_in <= OPEN_TO_ALL
    for page in ("/shifts", f"/shifts/{shift.id}/replay"):
        assert "keepers-key" not in guarded.http.get(page).text


def test_a_seat_works_without_it_but_starts_and_lists_nothing(guarded, shift):
    shift.do("collar", "signaller", id="1")
    shift.join("observer", "Yanis")
    seat = {"Authorization": f"Bearer {shift.tokens['instructor']}"}
    assert guarded.http.get("/api/shifts", headers=seat).status_code == 401
    assert shift.request("POST", "forks", json={}).json()["code"] == "passphrase_needed"
    both = {"Cabine-Passphrase": PASSPHRASE.encode()}
    assert shift.request("POST", "forks", json={}, headers=both).status_code == 201


def test_open_lessons_open_nothing_else(guarded):
    lesson = {"station": "school", "exercise": "lesson:first-train", "paused": True}
    assert guarded.http.post("/api/shifts", json=lesson).status_code == 201
    assert guarded.http.post("/api/shifts", json=lesson | {"timetable": "x"}).status_code == 401
    assert guarded.http.post("/api/classes", json=lesson).status_code == 401


@pytest.mark.parametrize(
    ("then", "goes_to"), [("/workshop/station", "/workshop/station"), ("//else.example", "/")]
)
def test_a_browser_gives_it_once_and_can_lock_again(guarded, then, goes_to):
    with httpx.Client(base_url=guarded.url, trust_env=False, timeout=30) as browser:
        assert browser.post("/passphrase", data={"passphrase": "sémaphore"}).status_code == 401
        typed = " se\u0301maphore à l’arrêt "
        answer = browser.post("/passphrase", data={"passphrase": typed, "then": then})
        assert answer.headers["location"] == goes_to
        assert {"HttpOnly", "SameSite=lax"} <= set(answer.headers["set-cookie"].split("; "))
        assert browser.post("/shifts", data={"exercise": "school/"}).status_code == 303
        assert "keepers-key" in browser.get("/shifts").text
        browser.post("/passphrase/forget")
        assert browser.post("/shifts", data={"exercise": "school/"}).status_code == 401


def test_behind_a_proxy_one_is_made_up_and_guesses_are_limited(own_server):
    server = own_server(options={"host_names": ["cabine.example"]}, guess_burst=2, guesses_per_s=0)
    printed = "".join(takewhile(lambda line: "Ctrl+C" not in line, server.process.stdout))
    made_up = re.search(r"passphrase: (\S{19})", printed)[1]
    lesson = {"station": "school", "exercise": "lesson:first-train"}
    assert server.http.post("/api/shifts", json=lesson).status_code == 401
    guesses = [made_up] * 3 + ["a", "b", "c", made_up]
    answers = [server.http.get("/api/shifts", headers={"Cabine-Passphrase": guess}) for guess in guesses]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 401, 401, 429, 429]


def test_a_short_one_is_refused():
    with pytest.raises(InputError, match="bad_passphrase"):
        Gate(Options(passphrase="  secret    "), "salt")


def test_the_key_to_one_installation_opens_no_other_with_the_same_passphrase(guarded, tmp_path):
    def key_in(database_url):
        with closing(Database(database_url)) as database:
            key = Gate(Options(passphrase=PASSPHRASE), database.salt()).key
        return guarded.http.get("/api/shifts", headers={"Cookie": f"{COOKIE}={key}"}).status_code

    assert (key_in(guarded.database_url), key_in(f"sqlite:///{tmp_path / 'other.db'}")) == (200, 401)


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("cabine.example:8000", 200),
        ("localhost", 200),
        ("[::1]:80", 200),
        ("192.0.2.7", 200),
        ("else.example", 403),
    ],
)
def test_it_answers_only_to_its_own_names(guarded, host, status):
    assert guarded.http.get("/healthz", headers={"Host": host}).status_code == status


def test_it_counts_and_logs_its_work_and_no_secret(guarded, shift):
    with shift.watch("signaller") as screen:
        assert [screen.send("lever", id=id, sense="even", notch="A")["status"] for id in "12"] == [200, 409]
        families = text_string_to_metric_families(guarded.http.get("/metrics", headers=BEARER).text)
    counts = {
        (each.name, *each.labels.values()): each.value for family in families for each in family.samples
    }
    assert counts["cabine_command_seconds_count", "refused"] == 1
    assert counts["cabine_screens",] == 1
    assert counts["cabine_request_seconds_count", "POST", "/api/shifts", "201"] >= 1
    log = guarded.log.read_text()
    lines = [json.loads(line) for line in log.splitlines()]
    assert any(line.get("shift") == shift.id and line["level"] == "info" for line in lines)
    assert any((line.get("route"), line.get("status")) == ("/api/shifts", 201) for line in lines)
    assert not any(secret in log for secret in (*shift.tokens.values(), "maphore"))
