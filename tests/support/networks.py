"""The manual's network, and a random hand that knows how to work one."""

import re
from pathlib import Path

from app.interlocking.box import Permission
from app.interlocking.overrides import permission_buttons
from app.layout.model import PlaceKind
from tests.support.monkeys import Gremlin

MANUAL = (Path(__file__).parents[2] / "docs" / "importing.md").read_text(encoding="utf-8")
LOOP = re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]


class ButtonPusher(Gremlin):
    """A network has a great many routes, so most of his are just ahead of a train."""

    def habits(self):
        return super().habits() | {self.add_train: 9, self.break_something: 1}

    def add_train(self):
        ends = [place for place in self.station.places.values() if place.ends_routes and place.inbound]
        if ends and len(self.view["trains"]) < 6:
            self._added += 1
            self.cabin.send(
                "train", id=f"T{self._added}", at=self.pick(ends).id, length_m=self.pick((25, 120))
            )

    def signal_a_train(self):
        world = self.cabin.simulation.world
        train = self.pick(train for train in world.state.trains.values() if train.spans)
        signal = train and world.driver.next_signal(train)
        self.set_with_what_lies_beyond(self.pick(signal.legs) if signal else None)

    def set_with_what_lies_beyond(self, leg):
        while leg:
            self.work(leg, notch="D")
            goes_on = leg.destination.kind is PlaceKind.NODAL and self.dice.random() < 0.6
            leg = self.pick(leg.onward) if goes_on else None

    def press_button(self):
        if starter := self.pick(permission_buttons(self.station, Permission.LONG_TRAIN)):
            self.cabin.send("permit", kind=Permission.LONG_TRAIN, id=starter, on=True)
