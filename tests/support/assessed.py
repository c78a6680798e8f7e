"""A box whose every moment goes to an assessor, as a journal's would."""

from app.training.assessment.assessor import Assessor
from app.training.assessment.marking import sheet_of
from tests.support.cabin import Cabin


class AssessedCabin(Cabin):
    def __init__(self, station="school", exercise=None, seed=0, **seats):
        """`seats` gives each trainee's positions. Without it, Camille has them all."""
        super().__init__(station, exercise, seed)
        seats = seats or {"Camille": list(self.station.positions)}
        self.hand = next(iter(seats))
        self.first_snapshot = self.simulation.snapshot()
        people = {name: _seat(name, positions) for name, positions in seats.items()}
        self.assessor = Assessor(self.setup, self.first_snapshot, people)
        self.watchers.append(lambda moment: self.assessor.hear(moment.time_ms, moment.events))
        self._assessment = None

    def send(self, do, by=None, **fields):
        return super().send(do, by or self.hand, **fields)

    def reseat(self, name, positions):
        self.assessor.seat(self.now_ms, {name: _seat(name, positions)})

    @property
    def assessment(self):
        """Asking for it ends the shift."""
        self._assessment = self._assessment or self.assessor.close(self.now_ms)
        return self._assessment

    def sheet(self, name=None, **pass_marks):
        return sheet_of(name or self.hand, self.assessment, None, pass_marks)

    def verdicts(self, kind, name=None):
        return [(each.verdict, each.counts) for each in self.sheet(name).findings if each.kind == kind]

    def finding(self, kind, name=None):
        [found] = [each for each in self.sheet(name).findings if each.kind == kind]
        return found

    def work_timetable(self, seconds, after_s=0):
        """Sets each booked route once its train has wanted it for `after_s`, and restores what is spent."""
        wanted_ms, given, until_ms = {}, set(), self.now_ms + seconds * 1000
        while self.now_ms < until_ms:
            self.restore_spent()
            for due in self.view["due"]:
                if due["status"] != "ready" or due["id"] in given:
                    continue
                ripe = self.now_ms >= wanted_ms.setdefault(due["id"], self.now_ms) + after_s * 1000
                if ripe and not self.simulation.advise(due["from"], due["to"])[0]["refusal"]:
                    self._give_route(due)
                    given.add(due["id"])
            self.wait(2)

    def _give_route(self, due):
        if (
            self.lamp(self.station.places[due["to"]].sections[0]) == "red"
            and due["to"] in self.view["platforms"]
        ):
            self.do("permit", kind="set_back", id=due["to"])
        self.route(due["from"], due["to"])


def _seat(name, positions):
    return {"name": name, "role": "signaller", "positions": positions, "present": True}
