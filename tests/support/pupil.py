"""Someone taking a lesson, who sees the tutor's strip and the Route card, and never the lesson's file."""

import json
from contextlib import suppress

from app.kernel.errors import InputError
from app.shifts.commands import COMMANDS
from app.simulation.moments import apply_changes
from app.training.lessons.course import course
from app.training.setup import open_simulation

MOST_TURNS = 1000


class Pupil:
    """With `own_way`, they ignore the pointer and take the last free way that the Route card offers."""

    def __init__(self, lesson, own_way=False, pace_s=2):
        self.setup = course()[lesson].setup() if isinstance(lesson, str) else lesson
        self.box = open_simulation(self.setup)
        self.screen = self.whole_view()  # kept up by changes alone, as a browser's is
        self.own_way, self.pace_s = own_way, pace_s
        self.events, self.slips, self.ways_taken = [], [], []
        self._tried = 0

    step = property(lambda self: self.screen["lesson"]["step"])
    cue = property(lambda self: self.screen["lesson"]["cue"])
    status = property(lambda self: self.cue["status"])
    slip = property(lambda self: (self.cue["slip"] or {}).get("code"))

    def whole_view(self):
        return json.loads(json.dumps(self.box.view()))

    def send(self, do, **fields):
        outcome = self.box.execute(COMMANDS.validate_python({"do": do, **fields}), "Pupil")
        self._see([outcome.moment])
        return outcome.refusal and outcome.refusal.code

    def wait(self, seconds):
        self._see(self.box.run_until(self.box.now_ms + round(seconds * 1000)))

    def _see(self, moments):
        for moment in moments:
            apply_changes(self.screen, json.loads(json.dumps(moment.changes)))
            self.events += [(moment.time_ms, event) for event in moment.events]
            if "lesson" in self.screen and self.slip and self.slips[-1:] != [self.slip]:
                self.slips.append(self.slip)

    def take_turn(self):
        match self.status:
            case "read":
                self.send("lesson", step=self.step["number"])
            case "choose":
                self._tried = self._tried + 1 if self.step["correction"] else 0
                self.send("lesson", choice=self._tried)
            case "spoilt":
                assert self.send("lesson", action="again") is None
            case "act":
                self._act()
        self.wait(self.pace_s)

    def _act(self):
        route, command = self.cue["route"], self.cue["next"]
        if self.own_way and route and not self.slip and command["do"] == "lever":
            free = [way for way in self.box.advise(route["from"], route["to"]) if not way["refusal"]]
            if len(free) > 1 and (self.step["number"], route) not in self.ways_taken:
                self.ways_taken.append((self.step["number"], route))
                self.send("route", **route, levers=[lever["id"] for lever in free[-1]["levers"]])
                return
        self.send(**command)

    def fumble(self, chance):
        """Something that nobody asked for: mostly a lever, and most often one that is in use."""
        station, held = self.box.station, list(self.screen["hands"])
        lever = chance.choice(held if held and chance.random() < 0.6 else list(self.screen["levers"]))
        stroke = {"id": lever, "sense": chance.choice(["odd", "even"]), "notch": chance.choice("ACDD")}
        do, fields = chance.choice(
            [
                *[("lever", stroke), ("lever", {"id": lever, "notch": "neutral"})] * 5,
                ("collar", {"id": lever}),
                ("flag", {"id": chance.choice(list(self.screen["signals"]))}),
                ("release", {"kind": "section", "id": chance.choice(list(station.sections)), "reason": "?"}),
            ]
        )
        with suppress(InputError):  # not every box has every control
            self.send(do, **fields)
        self.wait(chance.choice([0, 1, 5, 40]))

    def go_to(self, number):
        return self._until(lambda: self.step["number"] >= number)

    def finish(self):
        return self._until(lambda: self.status == "finished")

    def _until(self, is_there):
        for _ in range(MOST_TURNS):
            if is_there():
                return self
            self.take_turn()
        raise AssertionError(f"stuck at {self.step['number']}: {self.cue}, after {self.slips[-5:]}")
