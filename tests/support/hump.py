"""A hump for tests, with a list of cuts of its own, and a hand that works it at random."""

from dataclasses import replace

from app.training.setup import built_in_setup
from tests.support.assessed import AssessedCabin
from tests.support.monkeys import Monkey

STATION = "altoona-hump"


def hump_with(*cuts, seed=0):
    """One train, at the crest within a minute. Each cut is `road,wagons` or `road,wagons,runner`."""
    text = "train,time,road,wagons,runner\n" + "".join(f"T,09:00,{cut}\n" for cut in cuts)
    return Hump(replace(built_in_setup(STATION, None, seed), timetable_text=text))


class Hump(AssessedCabin):
    def push_at(self, pace):
        self.do("hump_signal", pace=pace)

    def shows(self, points):
        return self.view["indicators"][points]["shows"]

    def cut(self, number):
        return next(row for row in self.view["cuts"] if row["cut"] == number)

    def until_running(self, number):
        self.until(lambda: self.cut(number)["status"] != "waiting")

    def by_manette(self, pace):
        """Each road is given as soon as the cut before has reached the points. Gives where they all went."""
        self.push_at(pace)
        for row in list(self.view["cuts"]):
            self.do("hump_manette", road=row["road"])
            self.until_running(row["cut"])
        return self.went()

    def went(self):
        self.until(lambda: all(row["went"] for row in self.view["cuts"]))
        return [row["went"] for row in self.view["cuts"]]


class Fidget(Monkey):
    """Presses every button and turns the manette at any moment, and now and then locks a route."""

    def habits(self):
        return {self.pause: 30, self.press: 30, self.turn: 8, self.signal: 6, self.route: 1, self.tidy: 4}

    def pause(self):
        self.cabin.wait(self.dice.choice((0.05, 0.3, 0.6, 1, 2, 5)))

    def press(self):
        """Mostly just ahead of a wheel."""
        near = [id for id in self.station.points if self._is_approached(id)]
        id = self.pick(near or self.station.points)
        lie = "left" if self.view["points"][id]["commanded"] == "right" else "right"
        self.cabin.send("hump_points", id=id, lie=lie)

    def _is_approached(self, points):
        section = self.station.points[points].sections[0]
        leg = next(leg for leg in self.station.hump.roads.values() if section in leg.sections)
        index = leg.sections.index(section)
        return any(self.cabin.lamp(id) == "red" for id in leg.sections[index - 1 : index + 1])

    def turn(self):
        self.cabin.send("hump_manette", road=self.pick(self.station.hump.roads))

    def signal(self):
        self.cabin.send("hump_signal", pace=self.pick(("stop", "slow", "fast", "fast", "fast")))

    def route(self):
        self.cabin.send("lever", id=self.pick(self.view["levers"]), sense="odd", notch="D")

    def tidy(self):
        for lever in list(self.view["hands"]):
            self.cabin.send("lever", id=lever, notch="neutral")
