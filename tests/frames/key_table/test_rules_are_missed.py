"""Take any rule of the key table out, and its own test fails."""

import pytest

from app.frames.key_table.correspondence import Correspondence
from app.frames.key_table.frame import KeyTable
from app.frames.key_table.orders import OrderBoard
from app.interlocking import aspects, locking
from app.interlocking.interlocking import Interlocking
from app.interlocking.planes import Planes
from app.world.people.shunter import Shunter
from app.world.trains.driver import Driver
from tests.frames.key_table import test_around_the_keys, test_keys
from tests.support.rules import take_out

PROOFS = vars(test_keys) | vars(test_around_the_keys)

# By the start of its test's name: a rule of the interlocking, or a method that carries the rule out.
RULES = {
    "as1_each_key_turns": locking.line_direction,
    "as2_the_extra_stroke": (KeyTable, "_stroke_outer"),
    "as3_the_planes_alone": locking.planes_free,
    "as3_points_stay_where": (Planes, "return_to_normal"),
    "as4_gaping_points_close": aspects.points_detected,
    "as5_a_key_goes": locking.proved_at_stop,
    "as5_nor_until_the": locking.transit,
    "as6_a_distant_follows": (Driver, "pass_distant"),
    "as7_individual_levers_make": (Interlocking, "join_up"),
    "as8_the_lamps_light": (Correspondence, "_light"),
    "as9_two_moves_may": locking.no_head_on,
    "as10_a_manette_holds": (Shunter, "on_manette"),
    "as11_an_order_lights": (OrderBoard, "key_turned"),
    "as12_a_key_is": (KeyTable, "_missing"),
}


@pytest.mark.parametrize(("name", "rule"), RULES.items(), ids=list(RULES))
def test_a_rule_is_missed_when_it_is_taken_out(monkeypatch, name, rule):
    [proof] = [test for called, test in PROOFS.items() if called.startswith(f"test_{name}")]
    if isinstance(rule, tuple):
        monkeypatch.setattr(*rule, lambda *_: None)
    else:
        take_out(monkeypatch, rule)
    with pytest.raises(AssertionError):
        proof()
