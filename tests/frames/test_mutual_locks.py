"""The two cabins of Paris-Nord as one shift: their mutual locks (PN-17) and their loudspeaker (PN-20)."""

import pytest

from app.kernel.errors import InputError
from app.simulation.commands import Say
from app.training.setup import built_in_setup
from app.training.trial import run_with_robot
from app.words import LANGUAGES, say
from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.monkeys import Monkey

TO_ROAD_IV = ("7", "12", "19", "30")  # cabin 1's part of a move from the Tiroir, the farthest first
CABIN_1 = ["main", "platforms", "approach"]
CABIN_2 = ["arrivals", "east-platforms", "east-approach"]


@pytest.fixture
def station():
    return Cabin("paris-nord")


def lamp(station):
    return tuple(station.view["links"]["279"].values())


def told(refusal):
    """Its code, the cabin that it names in both languages, and its first blocker."""
    cabin = refusal.facts["cabin"]
    for language, name in zip(LANGUAGES, ("cabin", "cabine"), strict=True):
        assert f"{name} {cabin}" in say(f"refusal.{refusal.code}", language, refusal.facts)
    return refusal.code, cabin, refusal.blockers[0].id


def draw_into_the_tiroir(station):
    station.train("V1", at="XV", to="IV", length_m=260, kind="empty")
    station.route("XV", "Tiroir")
    station.until_event("train_stopped", "V1", "R15")
    station.restore_spent()


def test_pn17_cabin_1s_levers_lock_the_link_and_its_lamp_says_so(station):
    assert lamp(station) == ("free", None, [])
    station.pull("66")
    assert lamp(station) == ("locked", "1", ["66"])
    assert told(station.why_locked("279", "odd")) == ("cabin_holds_points", "1", "66")
    assert station.simulation.advise("II", "Tiroir")[0]["refusal"]["code"] == "cabin_holds_points"
    station.restore("66")
    assert lamp(station) == ("free", None, [])


def test_pn17_the_link_locks_cabin_1s_levers_over_its_points_and_crossing(station):
    station.pull("279")
    assert lamp(station) == ("set", "2", ["279"])
    for lever, sense in (("66", "odd"), ("67", "even"), ("68", "even"), ("69", "odd"), ("70", "even")):
        assert told(station.why_locked(lever, sense)) == ("cabin_holds_points", "2", "279")
    assert station.why_locked("218", "odd").code == "plane_held"  # in its own cabin


def test_pn9_a_move_is_sent_only_once_the_other_cabin_has_accepted_it(station):
    assert told(station.why_locked("279", "even")) == ("cabin_must_accept", "1", "c6")
    assert station.why_locked("30", "odd").code == "farthest_first"  # cabin 1 has ways on of its own
    station.push(*TO_ROAD_IV, "279")
    assert lamp(station) == ("set", "1", ["279"])


def test_as9_the_cabins_never_send_moves_towards_each_other(station):
    station.push(*TO_ROAD_IV, "279")
    station.restore("30")
    assert told(station.why_locked("30", "odd")) == ("cabin_head_on", "2", "279")


def test_pn8_stock_from_cabin_2_holds_cabin_1s_levers_until_it_has_passed(station):
    draw_into_the_tiroir(station)
    station.push(*TO_ROAD_IV, "279")
    station.until_event("train_passed", "V1", "S15")
    assert told(station.why_held("30")) == ("cabin_has_sent", "2", "279")
    station.push("30")
    station.until_event("movement_completed", "V1")
    station.restore_spent()
    assert (station.under("V1"), station.view["hands"], station.incidents()) == (["IV"], {}, [])


def test_the_robot_in_one_cabin_accepts_a_move_and_calls_for_the_others_lever(station):
    station.do("robot", positions=CABIN_1)
    draw_into_the_tiroir(station)
    station.until(lambda: "please_set" in station.calls())
    assert station.view["calls"][-1]["facts"]["levers"] == "279"
    station.push("279")
    station.until_event("movement_completed", "V1")


def test_a_move_that_is_stopped_in_the_first_sas_still_has_its_way_to_the_other_cabin(station):
    station.train("M1", at="XV", to="IV", length_m=20, kind="engine")
    station.pull("202")
    station.until_event("train_stopped", "M1", "R8")
    station.do("robot", positions=CABIN_1 + CABIN_2)
    station.until_event("movement_completed", "M1")


def test_the_robot_keeps_a_waiting_move_between_platforms_off_the_lines(station):
    station.do("collar", id="279")
    station.do("robot", positions=CABIN_1 + CABIN_2)
    station.train("M1", at="II", to="XIV", length_m=20, kind="engine")
    station.wait(300)
    assert station.under("M1") == ["II"]
    station.do("collar", id="279", on=False)
    station.until_event("movement_completed", "M1")
    assert station.under("M1") == ["XIV"]


def test_pn20_the_loudspeaker_tells_which_cabin_speaks_and_only_its_signallers_may(station):
    station.do("say", to="loudspeaker", cabin="2", text="Can you take V1?")
    call = station.view["calls"][-1]
    assert (call["facts"], call["text"], call["ringing"]) == ({"cabin": "2"}, "Can you take V1?", False)
    assert station.simulation.positions_for(Say(to="loudspeaker", cabin="2", text="Hello")) == [set(CABIN_2)]
    with pytest.raises(InputError, match="unknown_cabin"):
        station.send("say", to="loudspeaker", cabin="3", text="Hello")


class LinkMonkey(Monkey):
    """Has trains only where they can reach the link, and sends them over it whenever he can."""

    def add_train(self):
        if len(self.view["trains"]) < 5:
            self._added += 1
            at = self.pick(("Dépôt", "Dépôt", "XV", "IV", "XII", "Nord retour"))
            self.cabin.send("train", id=f"T{self._added}", at=at, length_m=self.pick((20, 140, 240)))

    def signal_a_train(self):
        due = self.pick(row for row in self.view["due"] if row["status"] == "ready")
        moves = (
            routes for (origin, _), routes in self.station.moves.items() if due and origin == due["from"]
        )
        over_the_link = self.pick(route for routes in moves for route in routes if "279" in route.levers)
        if not over_the_link:
            return super().signal_a_train()
        for leg in reversed(over_the_link.legs):
            self.work(leg, sense=leg.sense, notch="D")
        return None


def test_random_levers_on_both_sides_of_the_link_never_wreck_a_train(station):
    inspector.watch(station, inspector.no_wreck, inspector.open_signals_are_safe, inspector.trains_keep_apart)
    LinkMonkey(station, seed=0).play(600)
    inspector.view_is_true(station)
    inspector.snapshot_is_whole(station)
    crossing = station.station.points["55"].sections[0]
    assert len(station.events("train_entered", detail=crossing)) >= 4
    assert station.events("refused", detail="cabin_holds_points")


@pytest.mark.parametrize(
    ("id", "exercise", "movements"),
    [
        ("paris-nord-2", "ordinary-day", 35),
        ("paris-nord", "ordinary-day", 69),
        ("paris-nord", "peak-hour", 150),
    ],
)
def test_the_robot_works_every_movement_as_booked(id, exercise, movements):
    trial = run_with_robot(built_in_setup(id, exercise, seed=1))
    assert (trial.movements, trial.completed, trial.incidents) == (movements, movements, [])
    assert trial.mean_delay_s < 45
    assert trial.simulated_s < 65 * 60
