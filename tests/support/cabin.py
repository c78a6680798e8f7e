"""A signal box for tests. It sends the commands that a screen sends, and knows only what a screen is told.

cabin = Cabin()
cabin.train("79", at="Z")
cabin.route("Z", "GL 2")
cabin.until_event("train_left", "79")
assert cabin.view["incidents"] == []
"""

import json
from typing import Annotated

from pydantic import Field, TypeAdapter

from app.simulation.commands import AnyCommand
from app.simulation.moments import apply_changes
from app.training.setup import Setup, built_in_setup, open_simulation

_COMMAND = TypeAdapter(Annotated[AnyCommand, Field(discriminator="do")])


class Cabin:
    def __init__(self, station="paris-nord-1", exercise=None, seed=0, snapshot=None):
        """`station` is a built-in id, or a whole `Setup`."""
        self.setup = station if isinstance(station, Setup) else built_in_setup(station, exercise, seed)
        self.simulation = open_simulation(self.setup, snapshot)
        self.station = self.simulation.station
        self.view = _over_the_wire(self.simulation.view())  # from here on, kept from changes alone
        self.log = []  # (time_ms, event)
        self.sent = []  # (time_ms, command), enough to replay
        self.watchers = []  # each is called with every moment

    def reopened(self):
        """The same box, taken up from its snapshot, with an empty log."""
        return Cabin(self.setup, snapshot=self.simulation.snapshot())

    def unwatched(self):
        """Its simulation, taken up with nobody watching: quicker, for hours whose end alone matters."""
        return open_simulation(self.setup, self.simulation.snapshot(), watched=False)

    def replay(self, commands, until_ms):
        """Commands as another cabin has them in `sent`, each at its time."""
        for time_ms, command in commands:
            self.run_to(time_ms)
            self.send(**command)
        self.run_to(until_ms)
        return self

    # Commands

    def send(self, do, by="tester", **fields):
        """Any command, as in its JSON form. Gives its refusal, or None."""
        command = {"do": do, **fields}
        outcome = self.simulation.execute(_COMMAND.validate_python(command), by)
        self.sent.append((self.now_ms, command))
        self._take(outcome.moment)
        return outcome.refusal

    def do(self, do, **fields):
        refusal = self.send(do, **fields)
        assert refusal is None, f"{do} {fields} was refused: {refusal}"

    def refused(self, do, **fields):
        refusal = self.send(do, **fields)
        assert refusal is not None, f"{do} {fields} was accepted"
        return refusal

    def pull(self, *levers, notch="D"):
        for lever in levers:
            self.do("lever", id=lever, sense="odd", notch=notch)

    def push(self, *levers, notch="D"):
        for lever in levers:
            self.do("lever", id=lever, sense="even", notch=notch)

    def restore(self, *levers):
        for lever in levers:
            self.do("lever", id=lever, notch="neutral")

    def restore_spent(self):
        self.restore(*(lever for lever, hand in self.view["hands"].items() if hand["spent"]))

    def why_locked(self, lever, sense):
        """Try a lever that should not leave neutral."""
        return self.refused("lever", id=lever, sense=sense, notch="D")

    def why_held(self, lever):
        """Try a lever that should not go back to neutral."""
        return self.refused("lever", id=lever, notch="neutral")

    def route(self, origin, destination, levers=None):
        self.do("route", **{"from": origin, "to": destination, "levers": levers})

    def train(self, id, at, length_m=120, **fields):
        self.do("train", id=id, at=at, length_m=length_m, **fields)

    def fault(self, kind, id, **when):
        self.do("fault", kind=kind, id=id, **when)

    def order(self, train, signal):
        """A written order, from its dictation to the confirmation of its read-back."""
        self.do("order", train=train, signal=signal)
        self.until(lambda: self.view["orders"][train]["status"] == "read_back")
        self.do("confirm", train=train)

    def send_for(self, do, **fields):
        """Send someone out (`lineman` or `wind`) and wait for him to ring back. Gives what he says."""
        self.do(do, **fields)
        last = self.view["calls"][-1]["id"]

        def report():
            later = (call for call in self.view["calls"] if int(call["id"]) > int(last))
            return next((call["code"] for call in later if call["from"] == "lineman"), None)

        self.until(report)
        return report()

    # The clock

    @property
    def now_ms(self):
        return self.simulation.now_ms

    def wait(self, seconds):
        self.run_to(self.now_ms + round(seconds * 1000))

    def run_to(self, time_ms):
        """Instant by instant, so that watchers see the simulation as each moment leaves it."""
        while self._step(time_ms):
            pass
        self.simulation.run_until(time_ms)

    def until(self, condition, within_s=900):
        """Run to the first instant at which a condition holds. Gives the seconds that it took."""
        start_ms = self.now_ms
        while not condition():
            assert self._step(start_ms + within_s * 1000), (
                f"still waiting: trains {self.view['trains']}, signals {self.view['waits']}"
            )
        return (self.now_ms - start_ms) / 1000

    def until_event(self, kind, subject=None, detail=None, within_s=900):
        since = len(self.log)

        def has_happened():
            nonlocal since
            found, since = self.events(kind, subject, detail, since), len(self.log)
            return found

        return self.until(has_happened, within_s)

    def _step(self, latest_ms):
        due_ms = self.simulation.next_due_ms()
        if due_ms is None or due_ms > latest_ms:
            return False
        for moment in self.simulation.run_until(due_ms):
            self._take(moment)
        return True

    def _take(self, moment):
        apply_changes(self.view, _over_the_wire(moment.changes))
        self.log += [(moment.time_ms, event) for event in moment.events]
        for watcher in self.watchers:
            watcher(moment)

    # What is seen

    def notch(self, lever):
        return self.view["levers"][lever]["notch"]

    def aspect(self, signal):
        """As its repeater shows it."""
        return (self.view["signals"].get(signal) or self.view["blocks"][signal])["aspect"]

    def waits(self, signal):
        """Why a signal that is called stays at stop, or None."""
        return self.view["waits"].get(signal, {}).get("code")

    def lamp(self, section):
        return self.view["sections"][section]["lamp"]

    def lit(self, *lamps):
        lamps = lamps or ("white", "red")
        return {id for id, window in self.view["sections"].items() if window["lamp"] in lamps}

    def alarms(self):
        return {(alarm["kind"], alarm["id"]) for alarm in self.view["alarms"]}

    def calls(self):
        return [call["code"] for call in self.view["calls"]]

    def under(self, train):
        """The track circuits that a train really stands on, from tail to head."""
        return self.view["trains"][train]["sections"]

    def status(self, train):
        return self.view["motion"][train]["status"]

    def incidents(self):
        return [incident["kind"] for incident in self.view["incidents"]]

    def events(self, kind, subject=None, detail=None, since=0):
        return [
            event
            for _, event in self.log[since:]
            if event.kind == kind and subject in (None, event.subject) and detail in (None, event.detail)
        ]


def _over_the_wire(tables):
    return json.loads(json.dumps(tables)) if tables else {}
