"""A shift as one file: carried to another installation, or refused."""

import copy
import gzip
import io
import json
import random

import pytest

from app.kernel.errors import InputError
from app.kernel.textfile import MAX_FILE_BYTES
from app.shifts.errors import TooLargeError
from app.shifts.limits import MAX_LINE_BYTES, MAX_SHIFT_DAYS, MAX_SHIFT_FILE_BYTES
from app.shifts.past.inspection import ShiftFile
from app.training.timetables.clocktime import DAY_MS
from tests.support.past import client_for, exported, fork, lines_of, railway, replayed, sealed

ODD_VALUES = (None, True, -1, 0, 10**18, 1e300, "", "<b>", "__proto__", [], [[]], {}, {"a": None})


@pytest.fixture(scope="module")
def shift(server):
    shift = server.new_shift(exercise="starter", robot=True)
    shift.join("all", "Camille")
    shift.do("random_faults", per_hour=60, ref="mine")
    shift.do("advance", seconds=90)
    shift.do("collar", "Camille", id="1", note="Équipe")
    return shift


@pytest.fixture(scope="module")
def file(shift):
    """Of a fork, which ends on a second snapshot."""
    branch = fork(shift)
    branch.do("advance", seconds=20)
    return exported(branch)


def refusal(content, most_s=60):
    try:
        ShiftFile(io.BytesIO(content), most_s)
    except (InputError, TooLargeError) as error:
        return error.code
    return None


def test_it_opens_on_another_installation_whose_keeper_can_list_it(shift, own_server):
    file, now, elsewhere = exported(shift), shift.state(), own_server()
    http = elsewhere.http
    assert not any(token.encode() in gzip.decompress(file) for token in shift.tokens.values())
    assert http.post("/api/shifts/import", content=file[:-9]).json()["code"] == "shift_file_damaged"
    arrived = client_for(http.post("/api/shifts/import", content=file), shift, elsewhere)
    assert railway(arrived.state()) == railway(now)
    assert replayed(arrived, now["time_ms"] - 30_000) == replayed(shift, now["time_ms"] - 30_000)
    assert arrived.log().startswith(shift.log())
    arrived.do("advance", seconds=30)

    keeper = {"Authorization": f"Bearer {http.get('/api/shifts/key').json()['key']}"}
    (listed,) = http.get("/api/shifts", headers=keeper).json()
    assert (listed["id"], listed["origin"]["kind"]) == (arrived.id, "file")
    assert http.delete(f"/api/shifts/{arrived.id}", headers=keeper).status_code == 204
    assert http.get("/api/shifts", headers=keeper).json() == []


@pytest.mark.parametrize(
    ("station", "exercise"),
    [
        ("landy-11", "ordinary-day"),
        ("bordeaux-1", "starter"),
        ("school", "lesson:first-train"),
        ("school", "dry-run:starter"),
    ],
)
def test_every_kind_of_shift_makes_a_sound_file(server, station, exercise):
    shift = server.new_shift(station, exercise=exercise, robot=True)
    shift.do("advance", seconds=150)
    arrived = client_for(server.http.post("/api/shifts/import", content=exported(shift)), shift)
    assert railway(arrived.state()) == railway(shift.state())


def test_what_is_wrong_with_a_file_is_named(file):
    head, *journal = lines_of(file)
    text = gzip.decompress(file)
    assert refusal(sealed([head, *journal])) is None
    for code, content in (
        ("not_a_shift_file", b""),
        ("not_a_shift_file", b"time,train\n"),
        ("not_a_shift_file", gzip.compress(b"[" * 100_000)),
        ("shift_file_damaged", file[: len(file) // 2]),
        ("shift_file_damaged", gzip.compress(text[: text.rindex(b'{"sha256"')])),
        ("shift_file_altered", gzip.compress(text.replace(b"Camille", b"Camilla"))),
        ("shift_file_altered", file + file),
        ("newer_format", sealed([head | {"format": 2}, *journal])),
        ("too_many_entries", sealed([head | {"seq": 10**9}, *journal])),
        ("unpacks_too_large", gzip.compress(b" " * (MAX_LINE_BYTES + 1))),
        ("shift_file_unsound", sealed([head])),
        ("shift_file_unsound", sealed([head, *journal[:3], *journal[4:]])),
        ("shift_file_unsound", sealed([head | {"setup": head["setup"] | {"station_text": "="}}, *journal])),
    ):
        assert refusal(content) == code


def test_a_file_cannot_keep_the_server_working_for_ever(file):
    head, *journal = lines_of(file)
    endless = sealed([head | {"time_ms": MAX_SHIFT_DAYS * DAY_MS}, *journal])
    assert refusal(endless, most_s=0.3) == "too_much_work"
    frantic = json.dumps([head, *journal]).replace('"per_hour": 60.0', '"per_hour": 1e300')
    assert refusal(sealed(json.loads(frantic))) == "shift_file_unsound"
    journal[0]["simulation"]["agenda"]["heap"][-1][0] = 0
    assert refusal(sealed([head, *journal])) == "shift_file_unsound"


def test_its_station_comes_by_the_same_door_as_an_uploaded_one(file, server):
    head, *journal = lines_of(file)

    def with_comment(comment):
        setup = head["setup"] | {"station_text": f"{head['setup']['station_text']}\n# {comment}"}
        return sealed([head | {"setup": setup}, *journal])

    heavy = with_comment("é" * (MAX_FILE_BYTES // 2))  # only that door counts its bytes
    assert refusal(heavy) is None
    assert server.http.post("/api/shifts/import", content=heavy).json()["code"] == "shift_file_unsound"
    assert server.http.post("/api/shifts/import", content=with_comment("mine")).status_code == 201


def test_an_oversized_upload_is_refused_with_the_limit(server):
    answer = server.http.post("/api/shifts/import", content=bytes(MAX_SHIFT_FILE_BYTES + 1))
    assert (answer.status_code, answer.json()["code"]) == (413, "body_too_large")


def test_no_damage_to_its_bytes_goes_unnoticed(file):
    chance = random.Random(5)
    for _ in range(150):
        damaged, at = bytearray(file), chance.randrange(10, len(file))  # gzip's header checks nothing
        damaged[at : at + chance.randint(1, 3)] = bytes([file[at] ^ chance.randint(1, 255)])
        assert refusal(bytes(damaged)) in ("not_a_shift_file", "shift_file_damaged", "shift_file_altered")


def test_a_forged_file_is_refused_or_gives_a_shift_that_works(file, server, shift):
    chance, lines, statuses = random.Random(5), lines_of(file), []
    snapshots = [index for index, line in enumerate(lines) if "view" in line]
    for _ in range(40):
        index = chance.choice([0, *snapshots, chance.randrange(len(lines)), len(lines) - 1])
        forged = [*lines[:index], spoiled(lines[index], chance), *lines[index + 1 :]]
        answer = server.http.post("/api/shifts/import", content=sealed(forged))
        statuses.append(answer.status_code)
        if answer.status_code == 201:
            arrived = client_for(answer, shift)
            arrived.do("advance", seconds=5)
            replayed(arrived, lines[0]["time_ms"] - 1)
            assert arrived.log()
    assert {201, 422} <= set(statuses) <= {201, 413, 422}


def spoiled(line, chance):
    line = holder = copy.deepcopy(line)
    while True:
        key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (holder[key] and isinstance(holder[key], dict | list) and chance.random() < 0.85):
            break
        holder = holder[key]
    if chance.random() < 0.2:
        del holder[key]
    else:
        holder[key] = chance.choice(ODD_VALUES)
    return line
