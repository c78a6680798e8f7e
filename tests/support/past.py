"""Helpers for past shifts: what a replay shows, and shift files taken apart and put together again."""

import gzip
import hashlib
import json

from app.simulation.moments import apply_changes

OF_THE_SEATS = ("seq", "people", "shift")


def replayed(shift, at_ms, who="instructor"):
    """The state as the replay page works it out from a reel."""
    reel = shift.request("GET", "reel", who, params={"at_ms": at_ms}).raise_for_status().json()
    state = reel["state"]
    assert state["time_ms"] <= at_ms <= reel["last_ms"]
    for change in reel["changes"]:
        if change["time_ms"] <= at_ms:
            apply_changes(state, change["changes"])
    return without(state | {"time_ms": at_ms}, "seq")


def without(state, *tables):
    return {name: table for name, table in state.items() if name not in tables}


def railway(state):
    return without(state, *OF_THE_SEATS)


def client_for(answer, original, server=None):
    assert answer.status_code == 201, answer.text
    return type(original)(server or original.server, **answer.json())


def fork(shift, **wish):
    return client_for(shift.request("POST", "forks", json=wish), shift)


def exported(shift):
    return shift.request("GET", "export").raise_for_status().content


def lines_of(file):
    return [json.loads(line) for line in gzip.decompress(file).splitlines()[:-1]]


def sealed(lines):
    """A file with a true digest, as anyone can make one."""
    text = "".join(json.dumps(line) + "\n" for line in lines).encode()
    return gzip.compress(text + json.dumps({"sha256": hashlib.sha256(text).hexdigest()}).encode(), 1)
