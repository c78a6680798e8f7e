"""A hand at Lagny's dial. The station is laid out like this:

                                 .---- 3 -----.
Paris I bis -->--11----------13--15-- I bis ---71
Paris I ------>----11--------16-15--- I -----72--73-74------ Meaux I
Paris II <----<-12---14-[Pt 6]-16---- II ---72--------74-76-<-- Meaux II
Paris II bis <-<--12-14-------------- II bis |             `-78-- 4, PV
"""

from tests.support.cabin import Cabin
from tests.support.monkeys import Gremlin

POINTS_S = 3


def lagny(**options):
    return Cabin("lagny-2l", **options)


def ask(cabin, number, on=True):
    """Gives the refusal, or None."""
    cabin.do("dial", id=number)
    return cabin.send("transmit", on=on)


def send(cabin, *numbers, on=True):
    for number in numbers:
        assert ask(cabin, number, on) is None, number
    cabin.wait(POINTS_S)


def stage(cabin, number):
    return cabin.view["units"][number]["stage"]


def lights(cabin):
    return {id: row["light"] for id, row in cabin.view["sections"].items() if row["light"] != "dark"}


class Dialler(Gremlin):
    """Also dials anything, and meddles at the remote post."""

    def habits(self):
        return {**super().habits(), self.dial_anything: 12, self.at_the_post: 3, self.leave_set: 1}

    def press_button(self):
        platform = self.pick(self.view["platforms"])
        self.cabin.send("permit", kind="set_back", id=platform)

    def dial_anything(self):
        number, on = self.pick(self.view["units"]), self.dice.random() < 0.6
        if self.view["dial"]["cabinet"]["on"]:
            self.cabin.send("local_button", id=number, on=on)
        else:
            ask(self.cabin, number, on)

    def leave_set(self):
        """Only a quiet box takes a permanent route."""
        for lever in list(self.view["hands"]):
            self.cabin.send("lever", id=lever, notch="neutral")
        self.cabin.send("dial", id=self.pick(("31", "32")))
        self.cabin.send("transmit")

    def at_the_post(self):
        for part in ("cabinet", "crank"):
            self.cabin.send(part, on=self.dice.random() < 0.2)
        self.cabin.send("illuminate")
