"""Seeded hands that work a box at random. One seed always gives one run."""

from contextlib import suppress
from random import Random

from app.interlocking.box import Permission
from app.interlocking.overrides import permission_buttons
from app.kernel.errors import InputError
from app.kernel.faults import Fault, Thing
from app.layout.model import LeverRole, PlaceKind
from app.world.mischief import victims

LENGTHS_M = (18, 22, 60, 100, 139, 140, 200, 245, 290, 330, 420)
CLEARED_AFTER_MS = 400_000


def possible_at(station, faults):
    """Some faults need equipment that not every box has."""
    return [fault for fault in faults if fault.strikes is Thing.TRAIN or victims(station, fault)]


class Monkey:
    """Works levers only: he sets real routes for real trains, and takes them away at the worst moments."""

    def __init__(self, cabin, seed):
        self.cabin = cabin
        self.view = cabin.view
        self.station = cabin.station
        self.dice = Random(seed)
        self._added = 0
        self._last_moved = {}

    def habits(self):
        return {
            self.wait: 30,
            self.add_train: 5,
            self.signal_a_train: 22,
            self.tidy_up: 14,
            self.any_lever: 3,
            self.restore_any: 3,
            self.snatch_route: 3,
            self.clear_away: 3,
        }

    def play(self, turns):
        habits = self.habits()
        for habit in self.dice.choices(list(habits), list(habits.values()), k=turns):
            habit()

    def pick(self, things):
        things = list(things)
        return self.dice.choice(things) if things else None

    def work(self, leg, **stroke):
        if self.station.levers[leg.lever].role is not LeverRole.AUXILIARY:
            self.cabin.send("lever", id=leg.lever, **stroke)

    def wait(self):
        self.cabin.wait(self.dice.choice((0.3, 1, 2, 4, 7, 12, 20, 35)))

    def add_train(self):
        if len(self.view["trains"]) < 2 + len(self.station.places_of(PlaceKind.PLATFORM)) // 3:
            lines = [line for line in self.station.places_of(PlaceKind.LINE) if line.inbound]
            at = self.pick(self.pick((lines, self.station.places_of(PlaceKind.PLATFORM) or lines)))
            self._added += 1
            kind = self.pick(("express", "suburban", "empty", "engine"))
            self.cabin.send("train", id=f"T{self._added}", at=at.id, length_m=self.pick(LENGTHS_M), kind=kind)

    def signal_a_train(self):
        """By any way at all, lever by lever, whether or not the first ones go over."""
        due = self.pick(row for row in self.view["due"] if row["status"] == "ready")
        moves = [move for move in self.station.moves if due and move[0] == due["from"]]
        taken = self.cabin.lit("red") | {row["from"] for row in self.view["due"]}
        move = self.pick([move for move in moves if move[1] not in taken or self.dice.random() < 0.2])
        if move and self.dice.random() < 0.5:
            self.cabin.send("route", **{"from": move[0], "to": move[1]})
        elif move:
            for leg in reversed(self.pick(self.station.moves[move]).legs):
                self.work(leg, sense=leg.sense, notch="D")

    def tidy_up(self):
        """Puts back what is spent, and what leads from no open signal."""
        for lever, hand in list(self.view["hands"].items()):
            if hand["spent"] or (self.cabin.notch(lever) == "A" or self.dice.random() < 0.05):
                self.cabin.send("lever", id=lever, notch="neutral")
        if signal := self.pick(self.view["waits"]):
            for leg in self.station.signals[signal].legs:
                self.work(leg, notch="neutral")

    def any_lever(self):
        lever, sense = self.pick(self.view["levers"]), self.pick(("odd", "even"))
        self.cabin.send("lever", id=lever, sense=sense, notch=self.pick("ACD"))

    def restore_any(self):
        if lever := self.pick(self.view["hands"]):
            self.cabin.send("lever", id=lever, notch=self.pick(("neutral", "neutral", "A", "C")))

    def snatch_route(self):
        """Takes back every lever that will come, and sets others over the points under and near a train."""
        for lever in list(self.view["hands"]):
            if self.dice.random() < 0.8:
                self.cabin.send("lever", id=lever, notch="neutral")
        near = self.legs_near_a_train()
        wanted = {points for leg in near for points in leg.lies}
        across = [leg for leg in self.station.legs.values() if leg.usable and wanted.intersection(leg.lies)]
        for leg in self.dice.sample(across, min(3, len(across))):
            self.set_with_what_lies_beyond(leg)

    def legs_near_a_train(self):
        train = self.pick(id for id, row in self.view["motion"].items() if row["status"] == "running")
        head = self.cabin.under(train)[-1] if train else None
        here = [leg for leg in self.station.legs.values() if head in leg.sections + leg.origin.sections]
        return here + [onward for leg in here for onward in leg.onward]

    def set_with_what_lies_beyond(self, leg):
        if leg.destination.kind is PlaceKind.NODAL:
            self.set_with_what_lies_beyond(self.pick(onward for onward in leg.onward if onward.usable))
        self.work(leg, sense=leg.sense, notch="D")

    def clear_away(self):
        """A train that has overrun, or met another face to face, would stop the traffic for good."""
        for train, row in list(self.view["trains"].items()):
            sections, since_ms = self._last_moved.get(train, (None, 0))
            if sections != row["sections"]:
                self._last_moved[train] = row["sections"], self.cabin.now_ms
            elif self.cabin.now_ms - since_ms > CLEARED_AFTER_MS:
                self.cabin.send("cancel", id=train)


class Gremlin(Monkey):
    """Also presses permission buttons, and breaks whatever is meant to fail safe."""

    FAULTS = tuple(fault for fault in Fault if fault.fails_safe)

    def habits(self):
        return {**super().habits(), self.press_button: 6, self.break_something: 4, self.mend_something: 4}

    def press_button(self):
        kind = self.pick(kind for kind in Permission if permission_buttons(self.station, kind))
        buttons = permission_buttons(self.station, kind)
        occupied = [id for id in buttons if id in self.cabin.lit("red")]
        if id := self.pick(occupied or buttons):
            self.cabin.send("permit", kind=kind, id=id, on=self.dice.random() < 0.9)

    def break_something(self):
        fault = self.pick(possible_at(self.station, self.FAULTS))
        ids = list(self.view["trains"]) if fault.strikes is Thing.TRAIN else victims(self.station, fault)
        if fault is Fault.TRAIN_TOO_LONG:
            self.add_train()  # only one that is just coming on can still be lengthened
            ids = list(self.view["trains"])[-1:]
        legs = [self.station.levers[id].legs[self.view["levers"][id]["sense"]] for id in self.view["hands"]]
        in_use = {
            id for leg in legs for id in (leg.lever, leg.origin.id, *leg.lies, *leg.sections, *leg.berth)
        }
        id = self.pick([id for id in ids if id in in_use and self.dice.random() < 0.8] or ids)
        if id and not self.is_beyond_saving(fault, id):
            self.cabin.send("fault", kind=fault, id=id)

    def is_beyond_saving(self, fault, id):
        """Blades that open just ahead of a committed train wreck it, whatever the box does."""
        return fault is Fault.POINTS_GAPING and self.cabin.simulation.world.mischief.is_committed_over(id)

    def mend_something(self):
        if fault := self.pick(self.view["faults"]):
            self.cabin.send("repair", **fault)


class Vandal(Gremlin):
    """Sends every command that there is. Trains will be wrecked, but the program must not be."""

    FAULTS = tuple(Fault)

    def habits(self):
        mischief = (self.seal, self.write_order, self.handle_points, self.telephone, self.meddle, self.plan)
        return {**super().habits(), **dict.fromkeys(mischief, 4), self.sweep_up: 2}

    def is_beyond_saving(self, fault, id):
        return False

    def attempt(self, do, **fields):
        """A command may name something that has just gone."""
        with suppress(InputError):
            self.cabin.send(do, **fields)

    def any_train(self):
        return self.pick([*self.view["trains"], *(row["train"] for row in self.view["due"][:4])]) or "none"

    def coin(self, odds=0.5):
        return self.dice.random() < odds

    def sweep_up(self):
        """Or else the box would soon be too broken for any train to move."""
        for fault in self.view["faults"]:
            self.attempt("repair", **fault)
        for train, row in list(self.view["motion"].items()):
            if row["status"] == "wrecked":
                self.attempt("cancel", id=train)
        for lever in list(self.view["hands"]):
            self.attempt("lever", id=lever, notch="neutral")

    def seal(self):
        if self.view["releases"] and self.coin():
            self.attempt("reseal", **self.pick(self.view["releases"]))
        elif self.coin():
            id = self.pick(sorted(self.cabin.lit()) or self.station.sections)
            self.attempt("release", kind="section", id=id, reason="why not")
        else:
            self.attempt("release", kind="signal", id=self.pick(self.station.signals), reason="why not")

    def write_order(self):
        train = self.cabin.simulation.state.world.trains.get(self.any_train())
        if train:
            signal = train.awaits if train.awaits and self.coin(0.8) else self.pick(self.station.signals)
            self.attempt("order", train=train.id, signal=signal)
        for id in list(self.view["orders"]):
            self.attempt("confirm", train=id, correct=self.coin(0.85))

    def handle_points(self):
        points = self.station.points[self.pick(self.station.points)]
        if self.coin():
            self.attempt("wind", id=points.id, lie=self.pick(points.lies))
        else:
            self.attempt("fuse" if self.station.rules.fuses else "breaker", id=points.id)
        self.attempt("collar", id=self.pick(self.view["collars"] or self.station.levers), on=self.coin(0.3))
        flagged = [flag["id"] for flag in self.view["flags"]]
        self.attempt("flag", id=self.pick(flagged or self.station.signals), on=self.coin(0.3))

    def telephone(self):
        if (fault := self.pick(self.view["faults"])) and self.coin():
            self.attempt("lineman", kind=Fault(fault["kind"]).strikes, id=fault["id"])
        else:
            self.attempt("lineman", kind="train", id=self.any_train())
        if call := self.pick(self.view["calls"]):
            self.attempt("answer", id=call["id"])
        self.attempt("say", to="driver", train=self.any_train(), text="Hello")
        self.attempt("say_as", party="depot", text="Hello yourself")
        self.attempt("lesson", action="next")
        lever, line = self.pick(self.view["levers"]), self.pick(self.view["lines"])
        self.attempt("ask", train=self.any_train(), to=line, levers=[lever])
        self.attempt("describe", id=self.pick(self.view["lines"]), kind="express")

    def meddle(self):
        train = self.any_train()
        held = [id for id, row in self.view["motion"].items() if row["status"] == "held"]
        do, fields = self.pick(
            (
                ("cancel", {"id": train}),
                ("delay", {"id": train, "seconds": self.pick((1, 30, 400))}),
                ("hold", {"id": train}),
                ("hold", {"id": self.pick(held) or train, "on": False}),
                ("robot", {"positions": [id for id in self.station.positions if self.coin()]}),
                ("time_lock", {"on": self.coin(0.7)}),
                ("train", {"id": train, "at": self.pick(self.view["platforms"] or self.view["lines"])}),
            )
        )
        self.attempt(do, **fields)

    def plan(self):
        fault = self.pick(possible_at(self.station, Fault))
        id = self.any_train() if fault.strikes is Thing.TRAIN else self.pick(victims(self.station, fault))
        when = {"at_ms": self.cabin.now_ms + 90_000} if self.coin() else {"when_train": self.any_train()}
        self.attempt("fault", kind=fault, id=id, **when)
        if self.coin(0.2):
            self.attempt(
                "random_faults",
                per_hour=self.pick((0, 0, 20)),
                kinds=self.dice.sample(possible_at(self.station, Fault), 3),
            )
