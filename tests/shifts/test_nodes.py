"""Two nodes on one PostgreSQL, behind the nginx configuration that `docker-compose.yml` uses."""

import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import count

import httpx
import pytest
from websockets.exceptions import ConnectionClosed

from tests.conftest import Server
from tests.support.client import Client, ShiftClient
from tests.support.services import Nginx, eventually


@pytest.fixture(scope="module")
def nodes(postgres, tmp_path_factory):
    """They start together, and so both want to build the tables."""
    url, folders = postgres.new_database(), [tmp_path_factory.mktemp("node") for _ in range(2)]
    with ThreadPoolExecutor(2) as threads:
        started = list(threads.map(lambda folder: Server(folder, url, idle_paused_s=3600), folders))
    yield started
    for node in started:
        node.stop(signal.SIGKILL)
        assert "Traceback" not in node.log.read_text()


@pytest.fixture
def front(nodes, tmp_path):
    with closing(Nginx(tmp_path, [node.port for node in nodes])) as nginx:
        client = Client(nginx.port)
        client.log = nginx.log
        with client.http:
            yield client


def at(node, shift):
    return ShiftClient(node, shift.id, shift.tokens)


def shifts_in(node):
    return float(re.search(r"^cabine_shifts_in_memory (\S+)", node.http.get("/metrics").text, re.M)[1])


def gains_since(nodes, before):
    return [shifts_in(node) - count for node, count in zip(nodes, before, strict=True)]


def notes_in(shift):
    return [int(found[1]) for row in shift.log().splitlines() if (found := re.search(r"note-(\d+)", row))]


def test_when_its_node_is_killed_a_shift_goes_on_from_the_other(nodes, front):
    held = list(map(shifts_in, nodes))
    shift, numbers = front.new_shift("paris-nord-1", paused=False, exercise="starter"), count()

    def work(commands):
        """As a browser does: each is sent until it is answered, under one ref."""
        for number in (next(numbers) for _ in range(commands)):
            fields = {"id": "1", "note": f"note-{number}", "ref": str(number)}
            eventually(
                lambda fields=fields: shift.send("collar", **fields).status_code == 200, httpx.TransportError
            )

    work(5)
    owner = nodes[gains_since(nodes, held).index(1)]
    with shift.watch("signaller") as screen, ThreadPoolExecutor(1) as thread:
        working = thread.submit(work, 60)
        before = screen.catch_up(screen.state["seq"] + 10)
        owner.stop(signal.SIGKILL)
        working.result()
    with shift.watch("signaller") as again:
        assert again.you == screen.you
        assert not again.until(lambda state: state["time_ms"] > before["time_ms"])["shift"]["clock"]["paused"]

    owner.start()
    eventually(lambda: work(1) or shifts_in(owner))
    assert gains_since(nodes, held)[1 - nodes.index(owner)] == 0
    assert notes_in(shift) == list(range(next(numbers)))
    assert shift.tokens["signaller"] not in front.log.read_text()


def test_a_class_and_all_its_shifts_stay_on_one_node(nodes, front):
    held, group = list(map(shifts_in, nodes)), front.new_class("school")
    for name in "ABCDEFGH":
        group.join(name).do("collar", "trainee", id="1")
    assert len(group.request("GET").raise_for_status().json()["shifts"]) == 8
    assert sorted(gains_since(nodes, held)) == [0, 8]


def test_nodes_that_are_both_asked_take_turns_and_lose_nothing(nodes):
    shift = nodes[0].new_shift()
    with shift.watch() as screen:
        at(nodes[1], shift).do("collar", id="1")
        with pytest.raises(ConnectionClosed, match="4503"):
            screen.until(lambda _: False)

    def work(side):
        answers = {
            n: at(nodes[side], shift).send("collar", id="2", note=f"note-{n}") for n in range(side, 40, 2)
        }
        assert {answer.status_code for answer in answers.values()} <= {200, 503}
        return [(answer.json()["seq"], n) for n, answer in answers.items() if answer.status_code == 200]

    with ThreadPoolExecutor(2) as threads:
        left, right = threads.map(work, (0, 1))
    assert left
    assert right
    assert notes_in(shift) == [number for _, number in sorted(left + right)]


def test_a_frozen_node_loses_its_shift_and_writes_nothing_when_it_wakes(nodes):
    sleeper, other = nodes
    shift = sleeper.new_shift(paused=False, exercise="starter")
    with shift.watch() as screen:
        os.kill(sleeper.process.pid, signal.SIGSTOP)
        screen.socket.send('{"do": "collar", "id": "1", "note": "note-0"}')
        eventually(
            lambda: at(other, shift).send("collar", id="2", note="note-1").status_code == 200,
            httpx.TimeoutException,
        )
        os.kill(sleeper.process.pid, signal.SIGCONT)
        assert screen.reply()["status"] == 503
    assert notes_in(at(other, shift)) == [1]


def test_a_lost_database_pauses_the_shift_and_acknowledges_nothing(postgres, nodes):
    shift = nodes[0].new_shift(paused=False)
    shift.do("collar", id="1", note="note-1")
    with shift.watch() as screen:
        postgres.stop()
        try:
            table = screen.until(lambda state: "trouble" in state["shift"])["shift"]
            assert (table["trouble"], table["clock"]["paused"]) == ({"code": "storage"}, True)
            assert screen.send("collar", id="2", note="note-2")["status"] == 503
        finally:
            postgres.start()
        assert screen.send("clock", paused=False)["status"] == 200
        assert "trouble" not in screen.state["shift"]
    assert notes_in(shift) == [1]
