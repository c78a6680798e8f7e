"""A cabin with a table of route levers, and hands that work its manettes at random."""

from tests.support.cabin import Cabin
from tests.support.monkeys import Gremlin, Monkey, Vandal

STOPS = ("1", "1 bis", "2", "3", "3 bis", "4")


class TableCabin(Cabin):
    def __init__(self, station="bordeaux-1", *more, **options):
        super().__init__(station, *more, **options)

    def lever(self, id, notch, **sense):
        """The code at which it halts, or None."""
        refusal = self.send("lever", id=id, notch=notch, **sense)
        return refusal and refusal.code

    def manette(self, id, to, sense=None):
        refusal = self.send("manette", id=id, to=to, sense=sense)
        return refusal and refusal.code

    def keep_hand_on(self, do, **fields):
        """As a signaller does: press on until each proof has come."""
        for _ in range(40):
            refusal = self.send(do, **fields)
            if not (refusal and self.simulation.frame.is_waiting(refusal)):
                return refusal and refusal.code
            self.wait(0.5)
        return refusal.code

    def home(self, id):
        assert self.keep_hand_on("lever", id=id, notch="3") is None

    def give(self, id, sense, notch="D"):
        assert self.keep_hand_on("lever", id=id, sense=sense, notch=notch) is None
        self.wait(5)

    def place(self, manette):
        return self.view["manettes"][manette]["place"]

    def open_signals(self):
        return {id for id, row in self.view["signals"].items() if row["aspect"] != "stop"}

    def striped(self):
        return {id for id, row in self.view["points"].items() if row["detected"] is None}

    def bells(self):
        return {(bell["kind"], bell["id"]) for bell in self.view["bells"]}


class AtTheTable:
    """Takes levers to any stop and manettes to any place, and presses on with those that have halted."""

    def habits(self):
        own = {
            self.any_stop: 5,
            self.any_manette: 8,
            self.turn_a_manette: 4,
            self.press_on: 22,
            self.consent: 5,
        }
        return {**super().habits(), **own}

    def any_lever(self):
        sense, notch = self.pick(("odd", "even")), self.pick("ACD")
        self.cabin.send("lever", id=self.pick(self.view["levers"]), sense=sense, notch=notch)

    def signal_a_train(self):
        due = self.pick(row for row in self.view["due"] if row["status"] == "ready")
        taken = self.cabin.lit("red")
        moves = [move for move in self.station.moves if due and move[0] == due["from"]]
        if move := self.pick([move for move in moves if move[1] not in taken or self.dice.random() < 0.2]):
            if move[1] in self.view["consents"]:
                self.cabin.send("consent", id=move[1])
            self.cabin.send("route", **{"from": move[0], "to": move[1]})

    def tidy_up(self):
        for lever, hand in list(self.view["hands"].items()):
            is_idle = self.cabin.notch(lever) in ("A", "1 bis", "3 bis", "4") or not self.cabin.open_signals()
            if hand["spent"] or (is_idle and self.dice.random() < 0.6):
                self.restore_fully(lever)
        for id, row in list(self.view["manettes"].items()):
            if row["block"]:
                self.cabin.manette(id, "upright")

    def restore_fully(self, lever):
        for _ in range(3):
            if self.cabin.lever(lever, "neutral") in ("signal_not_at_stop", "points_not_normal"):
                self.cabin.wait(1.3)

    def snatch_route(self):
        near = [leg for leg in self.legs_near_a_train() if leg.lies]
        for lever in list(self.view["hands"]):
            self.restore_fully(lever)
        wanted = {points for leg in near for points in leg.lies}
        across = [leg for leg in self.station.legs.values() if leg.usable and wanted.intersection(leg.lies)]
        for leg in self.dice.sample(across, min(3, len(across))):
            self.cabin.lever(leg.lever, "D", sense=leg.sense)

    def any_stop(self):
        self.cabin.lever(self.pick(self.view["hands"] or self.view["levers"]), self.pick(STOPS))

    def any_manette(self):
        place = self.pick(("upright", "upright", "tilted", "horizontal"))
        self.cabin.manette(self.pick(self.view["manettes"]), place, self.pick(("odd", "even")))

    def turn_a_manette(self):
        """Over to the other side, under a route that is set."""
        if id := self.pick(id for id in self.view["hands"] if id in self.view["manettes"]):
            other = "odd" if self.view["levers"][id]["sense"] == "even" else "even"
            for _ in range(2):
                self.cabin.manette(id, "tilted", other)
                self.cabin.wait(1)

    def press_on(self):
        for id, row in list(self.view["levers"].items()):
            if row["notch"] in ("2", "C"):
                self.cabin.lever(id, "D")

    def consent(self):
        if platform := self.pick(self.view["consents"]):
            self.cabin.send("consent", id=platform, on=self.dice.random() < 0.8)


class TableMonkey(AtTheTable, Monkey):
    pass


class TableGremlin(AtTheTable, Gremlin):
    def press_button(self):
        self.cabin.send("permit", kind="set_back", id=self.pick(self.view["platforms"]))


class TableVandal(AtTheTable, Vandal):
    press_button = TableGremlin.press_button

    def habits(self):
        return {**super().habits(), self.use_the_plug: 3, self.ring_the_central_post: 3}

    def use_the_plug(self):
        kind = self.pick(("points", "signal"))
        id = self.pick(self.view["points" if kind == "points" else "signals"])
        self.attempt("plug", kind=kind, id=id, lie=self.pick(("left", "right")), reason="why not")
        self.wait()
        if self.coin(0.8):
            self.attempt("unplug")

    def ring_the_central_post(self):
        self.attempt("ask_consent", id=self.pick(self.view["platforms"]))
        self.attempt("lift_consent", reason="why not") if self.coin() else self.attempt("restore_consent")
