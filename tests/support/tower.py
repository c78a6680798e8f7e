"""Prairie Crossing for tests."""

import re

from app.layout.catalogue import built_in_text
from app.training.setup import Setup
from tests.support.cabin import Cabin

SAXBY, POWER, LOW_PRESSURE = MACHINES = ("us-crossing", "us-crossing-power", "us-crossing-low-pressure")


class Tower(Cabin):
    def throw(self, lever, to="reversed", **side):
        """Gives the code of its refusal, or None."""
        refusal = self.send("tower_lever", id=lever, to=to, **side)
        return refusal and refusal.code

    def work(self, *levers, to="reversed", **side):
        """Each to the end of its stroke, with time for it to obey."""
        for lever in levers:
            self.throw(lever, to, **side)
            self.wait(5)
            assert self.throw(lever, to, **side) is None

    def stage(self, lever):
        return self.view["tower"][lever]["stage"]

    def off_normal(self):
        return {id for id in self.view["tower"] if self.stage(id) != "normal"}


def without_locks(station):
    """The same tower, with a table that names its levers and locks only a distant: it must have one lock."""
    text = built_in_text(station)

    def bare(table):
        names = dict.fromkeys(re.findall(r"(\w+)[-+±]", table[0]))
        return 'locking = """\n(1- 2+)\n' + "".join(f"lever {name}: free\n" for name in names) + '"""'

    return Setup(re.sub(r'locking = """.*?"""', bare, text, flags=re.DOTALL))
