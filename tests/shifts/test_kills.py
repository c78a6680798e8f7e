"""SIGKILL at random moments under load. `CABINE_KILLS=50` is the long run."""

import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Semaphore

from websockets.exceptions import WebSocketException

from app.kernel.events import Happened
from app.shifts.commands import COMMANDS, ShiftCommand
from app.shifts.entries import visible_tables
from app.training.setup import Setup, open_simulation
from tests.support.past import exported, lines_of
from tests.support.services import PATIENCE_S

KILLS = int(os.environ.get("CABINE_KILLS", "3"))
BOXES = (("school", "generated"), ("landy-11", "ordinary-day"), ("paris-nord-1", "full-day"))


class Trainee:
    """As a browser does, it comes back to its seat and sends again what was not answered."""

    def __init__(self, server, station, exercise):
        self.shift = server.new_shift(station, exercise=exercise, speed=60)
        self.shift.do("robot", positions=server.http.get(f"/api/stations/{station}").json()["positions"])
        self.shift.do("random_faults", per_hour=10)
        self.shift.do("advance", seconds=120)
        self.shift.do("clock", paused=False)
        self.seat = self.shift.join("all", "Camille")
        self.acknowledged = []  # the seq of each command
        self.shown = {}  # by seq: the change
        self.shown_ms = 0

    def work(self, answered):
        with suppress(WebSocketException, OSError), self.shift.watch("Camille") as screen:
            assert screen.you["id"] == self.seat
            assert screen.state["time_ms"] >= self.shown_ms
            assert screen.state["shift"]["clock"] == {"paused": False, "speed": 60}
            try:
                while True:
                    number = str(len(self.acknowledged))
                    self.acknowledged.append(screen.send("say", to="depot", text=number, ref=number)["seq"])
                    answered.release()
            finally:
                self.shown |= {each["seq"]: each["changes"] for each in screen.messages if "changes" in each}
                self.shown_ms = screen.state["time_ms"]


def recorded(entries):
    events = ((entry["time_ms"], event) for entry in entries for event in entry.get("events", ()))
    known = set(Happened)
    return [(time_ms, each["kind"], each["subject"]) for time_ms, each in events if each["kind"] in known]


def undisturbed(head, entries):
    """The same commands at the same instants, in one simulation that is never stopped."""
    simulation, moments = open_simulation(Setup(**head["setup"]), watched=False), []
    for entry in (entry for entry in entries if "command" in entry):
        moments += simulation.run_until(entry["time_ms"])
        if not isinstance(command := COMMANDS.validate_python(entry["command"]), ShiftCommand):
            moments.append(simulation.execute(command, entry["by"]).moment)
    return [(moment.time_ms, event.kind, event.subject) for moment in moments for event in moment.events]


def test_nothing_is_lost_or_repeated_and_trains_and_timers_go_on(own_server, record_property):
    server, chance = own_server(), random.Random(1935)
    trainees = [Trainee(server, *box) for box in BOXES]
    for _ in range(KILLS):
        answered = Semaphore(0)
        with ThreadPoolExecutor(len(trainees)) as threads:
            working = [threads.submit(trainee.work, answered) for trainee in trainees]
            # After few answers or none, the kill finds shifts that are still recovering from the last.
            recovered = all(answered.acquire(timeout=PATIENCE_S) for _ in range(chance.randint(-30, 200)))
            time.sleep(chance.uniform(0, 0.1))
            server.stop(signal.SIGKILL)
        for each in working:
            each.result()
        assert recovered
        server.start()

    for trainee in trainees:
        trainee.shift.do("clock", paused=True)
        trainee.shift.do("advance", seconds=120)
        head, *journal = lines_of(exported(trainee.shift))
        entries = [line for line in journal if "view" not in line]
        said = [(each["command"]["text"], each["seq"]) for each in entries if each.get("by") == "Camille"]
        wanted = [(str(number), seq) for number, seq in enumerate(trainee.acknowledged)]
        assert wanted
        assert wanted in (said, said[:-1])  # the last may have been stored and not yet answered
        stored = {entry["seq"]: visible_tables(entry["changes"], sees_all=False) for entry in entries}
        assert {seq: stored[seq] for seq in trainee.shown} == trainee.shown
        events = recorded(entries)
        assert events == undisturbed(head, entries)
        assert any(kind == Happened.SECTION_OCCUPIED for _, kind, _ in events)
        record_property("acknowledged, events", (len(wanted), len(events)))
    assert "Traceback" not in server.log.read_text()
