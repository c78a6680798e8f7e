"""A small client for a server's shifts and classes."""

import json
from contextlib import contextmanager

import httpx
from websockets.sync.client import connect

from tests.support.services import PATIENCE_S


class Client:
    def __init__(self, port):
        self.url, self.port = f"http://127.0.0.1:{port}", port
        self.http = httpx.Client(base_url=self.url, timeout=PATIENCE_S, trust_env=False)

    def new_shift(self, station="school", paused=True, **options):
        answer = self.http.post("/api/shifts", json={"station": station, "paused": paused, **options})
        assert answer.status_code == 201, answer.text
        return ShiftClient(self, **answer.json())

    def new_class(self, station, paused=True, **options):
        answer = self.http.post("/api/classes", json={"station": station, "paused": paused, **options})
        assert answer.status_code == 201, answer.text
        return ClassClient(self, **answer.json())


class ClassClient:
    def __init__(self, server, id, tokens, link):
        self.server = server
        self.id = id
        self.token = tokens["instructor"]
        self.link_token = link["url"].partition("#token=")[2]

    def request(self, method, path="", token=None, **options):
        headers = {"Authorization": f"Bearer {token or self.token}"}
        return self.server.http.request(method, f"/api/classes/{self.id}{path}", headers=headers, **options)

    def join(self, name):
        """The new shift, whose tokens are `instructor` and `trainee`."""
        seat = self.request("POST", "/people", self.link_token, json={"name": name}).raise_for_status().json()
        return ShiftClient(self.server, seat["shift"], {"instructor": self.token, "trainee": seat["token"]})


class ShiftClient:
    """`who` is a role, the name of someone who joined, or a token."""

    def __init__(self, server, id, tokens):
        self.server = server
        self.id = id
        self.tokens = tokens

    def request(self, method, path, who="instructor", headers=(), **options):
        headers = {"Authorization": f"Bearer {self.tokens.get(who, who)}", **dict(headers)}
        return self.server.http.request(method, f"/api/shifts/{self.id}/{path}", headers=headers, **options)

    def send(self, do, who="instructor", **fields):
        return self.request("POST", "commands", who, json={"do": do, **fields})

    def do(self, do, who="instructor", **fields):
        answer = self.send(do, who, **fields)
        assert answer.status_code == 200, answer.text
        return answer.json()["seq"]

    def state(self, who="instructor", **query):
        return self.request("GET", "state", who, params=query).raise_for_status().json()

    def log(self, who="instructor"):
        return self.request("GET", "log.csv", who).raise_for_status().content.decode("utf-8-sig")

    def link_token(self, link):
        links = {each["id"]: each["url"] for each in self.request("GET", "links").json()}
        return links[link].partition("#token=")[2]

    def join(self, link, name):
        """The new person's id."""
        person = (
            self.request("POST", "people", self.link_token(link), json={"name": name})
            .raise_for_status()
            .json()
        )
        self.tokens[person["name"]] = person["token"]
        return person["id"]

    @contextmanager
    def watch(self, who="instructor", **options):
        address = f"ws://127.0.0.1:{self.server.port}/ws/shifts/{self.id}?token={self.tokens.get(who, who)}"
        with connect(address, proxy=None, max_size=None, **{"max_queue": None} | options) as socket:
            yield Screen(socket)


class Screen:
    """A WebSocket client that mirrors the state, as a browser does."""

    def __init__(self, socket):
        self.socket = socket
        self.messages = []
        self.receive()

    def receive(self):
        message = json.loads(text := self.socket.recv(PATIENCE_S))
        self.messages.append(json.loads(text))
        kind = message.pop("type")
        if kind == "state":
            self.you = message.pop("you")
            self.state = message
        elif kind != "reply":
            self.state |= {name: message[name] for name in ("seq", "time_ms") if name in message}
            for name, rows in message.get("changes", {}).items():
                if isinstance(rows, dict):
                    rows = {id: row for id, row in (self.state[name] | rows).items() if row is not None}
                self.state[name] = rows
        return self.messages[-1]

    def until(self, holds, most_ticks=PATIENCE_S):
        while not holds(self.state):
            most_ticks -= self.receive()["type"] == "tick"
            assert most_ticks, "it never came true"
        return self.state

    def catch_up(self, seq):
        return self.until(lambda state: state["seq"] >= seq)

    def reply(self):
        while (message := self.receive())["type"] != "reply":
            pass
        return message

    def send(self, do, **fields):
        self.socket.send(json.dumps({"do": do, **fields}))
        return self.reply()
