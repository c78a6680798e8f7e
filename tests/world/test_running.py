"""How trains run: they accelerate, brake, keep to limits, stop, reverse and hold their circuits."""

import math
from itertools import pairwise

import pytest

from app.layout.model import KMH
from tests.support.cabin import Cabin
from tests.support.scenes import II_TO_GL_1, POINTS_S, arrival, departure, engine_in_the_sas, leaves, reaches


def real(cabin, train="1"):
    return cabin.simulation.state.world.trains[train]


def speed_kmh(cabin, train="1"):
    """Now, whereas the view has it as of the train's last event."""
    return real(cabin, train).phase.speed_at(real(cabin, train).head_at(cabin.now_ms)) / KMH


def room_ahead_m(cabin, train="1"):
    """From its head to the end of the piece of track that it is on."""
    span = real(cabin, train).spans[-1]
    return span.start_m + cabin.station.steps[span.step].piece.length_m - real(cabin, train).head_m


@pytest.mark.parametrize(("kind", "power"), [("express", 0.35), ("suburban", 0.55), ("engine", 0.7)])
def test_a_train_accelerates_at_the_rate_of_its_kind(kind, power):
    cabin = departure(379, kind=kind)  # 20 m short of its signal
    assert reaches(cabin, "z3") == pytest.approx(math.sqrt(2 * 20 / power), abs=0.002)


def test_it_brakes_evenly_to_a_stand_just_short_of_a_signal_at_stop():
    cabin = Cabin()
    cabin.train("1", at="Landy")
    speeds = []
    while cabin.status("1") == "running":
        speeds.append(speed_kmh(cabin) * KMH)
        cabin.wait(1)
    losses = [round(before - after, 2) for before, after in pairwise(speeds)]
    assert max(losses) == losses[-1] == 0.6
    assert (cabin.under("1")[-1], room_ahead_m(cabin)) == ("Landy.1", pytest.approx(5))


def test_it_starts_from_the_foot_of_its_signal_when_that_clears():
    cabin = Cabin()
    cabin.train("1", at="II", length_m=400)
    assert room_ahead_m(cabin) == 0
    cabin.wait(60)
    assert cabin.lit() == {"II"}
    cabin.pull(*II_TO_GL_1)
    cabin.until_event("train_left")
    assert cabin.incidents() == []


def test_a_limit_holds_until_the_tail_has_left_it():
    cabin = departure(300)
    leaves(cabin, "II")
    assert speed_kmh(cabin) == pytest.approx(30)
    leaves(cabin, "z88")
    assert speed_kmh(cabin) == pytest.approx(40)
    cabin.wait(12)
    assert speed_kmh(cabin) == pytest.approx(60)


def test_it_has_slowed_by_the_time_that_its_head_meets_a_lower_limit():
    cabin = arrival()
    assert speed_kmh(cabin) == pytest.approx(60)
    reaches(cabin, "z89")
    assert speed_kmh(cabin) == pytest.approx(40, abs=0.01)
    reaches(cabin, "II")
    assert speed_kmh(cabin) == pytest.approx(30, abs=0.01)


def test_it_stops_at_the_buffers_and_turns_round():
    cabin = arrival(100)
    cabin.until_event("train_arrived", "1", "II")
    (tail_x, _), *_, (head_x, _) = cabin.view["motion"]["1"]["path"]
    metres_per_x = 400 / 24
    assert (tail_x * metres_per_x, head_x * metres_per_x) == pytest.approx((1, 101), abs=0.1)
    cabin.route("II", "GL 1")
    cabin.until_event("train_left")
    assert cabin.incidents() == []


def test_under_lunar_white_it_runs_on_sight_and_stops_short_of_another_train():
    cabin = Cabin()
    cabin.train("there", at="II", length_m=200)
    cabin.train("1", at="Cx", length_m=20)
    cabin.route("Cx", "II")
    reaches(cabin, "z34")
    assert speed_kmh(cabin) == pytest.approx(30)
    cabin.until_event("train_arrived", "1")
    gap_x = cabin.view["motion"]["1"]["path"][0][0] - cabin.view["motion"]["there"]["path"][-1][0]
    assert gap_x * 400 / 24 == pytest.approx(1, abs=0.2)


def test_of_two_trains_at_a_platform_only_the_nearer_takes_the_signal():
    cabin = Cabin()
    cabin.train("there", at="II", length_m=200)
    cabin.train("1", at="Cx", length_m=20)
    cabin.route("Cx", "II")
    cabin.until_event("train_arrived", "1")
    cabin.route("II", "Cx")
    cabin.until_event("train_left", "1")
    assert cabin.events("train_started", "there") == []


def test_an_engine_reverses_in_the_sas_and_the_way_that_it_did_not_use_goes_dark():
    cabin = engine_in_the_sas(Cabin())
    cabin.pull("24", "15", "11", notch="A")
    cabin.push("5")
    cabin.until_event("train_arrived", "M", "III")
    cabin.restore("5", "11", "15", "24")
    assert (cabin.lit(), cabin.incidents()) == ({"III"}, [])


def test_a_train_too_long_for_the_sas_cannot_be_set_back():
    cabin = Cabin()
    cabin.train("1", at="I", length_m=100)
    cabin.pull("3")
    cabin.until_event("train_stopped", "1", "R2")
    assert cabin.under("1") == ["z2", "sas 2"]
    assert cabin.why_locked("4", "even").code == "plane_held"


def test_a_circuit_is_held_from_the_first_wheel_to_the_last():
    cabin = departure(200)
    reaches(cabin, "z61")
    assert cabin.lamp("z61") == "red"
    assert cabin.until(lambda: cabin.lamp("z61") != "red") == pytest.approx((64 + 200) / (40 * KMH), abs=0.01)


def test_a_short_fast_engine_occupies_and_clears_every_circuit_in_order():
    cabin = departure(5, kind="engine")
    cabin.run_to(cabin.now_ms + 3_600_000)
    legs = [cabin.station.legs[f"{lever} odd"] for lever in reversed(II_TO_GL_1)]
    way = ["II", *(section for leg in legs for section in leg.sections + leg.berth), "GL 1.2"]
    expected = [("section_occupied", "II")]
    for behind, ahead in pairwise(way):
        expected += [("section_occupied", ahead), ("section_cleared", behind)]
    seen = [(event.kind, event.subject) for _, event in cabin.log if event.kind.startswith("section_")]
    assert seen == [*expected, ("section_cleared", "GL 1.2")]


def test_a_second_train_waits_outside_until_its_line_is_clear():
    cabin = Cabin()
    cabin.train("1", at="Landy")
    cabin.train("2", at="Landy")
    cabin.wait(300)
    assert cabin.status("2") == "outside"
    cabin.route("Landy", "II")
    leaves(cabin, "Landy.1")
    assert cabin.status("2") == "running"


def test_nothing_comes_on_from_a_line_towards_which_a_lever_is_set():
    cabin = Cabin()
    cabin.pull("23")
    cabin.train("1", at="Landy")
    cabin.wait(300)
    assert cabin.status("1") == "outside"
    cabin.restore("23")
    assert cabin.status("1") == "running"


def test_a_signal_that_closes_too_late_is_overrun_under_emergency_braking():
    cabin = arrival()
    reaches(cabin, "Landy.1")
    before_mps = speed_kmh(cabin) * KMH
    cabin.why_held("25")
    assert cabin.until_event("train_stopped") == pytest.approx(before_mps / 1.2, abs=0.01)
    assert cabin.view["incidents"][0]["at"] == {"kind": "signal", "id": "Landy"}


def test_a_held_train_ignores_its_signal_until_it_is_let_go():
    cabin = Cabin()
    cabin.train("1", at="II")
    cabin.do("hold", id="1")
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S + 60)
    assert (cabin.status("1"), cabin.events("train_started")) == ("held", [])
    cabin.do("hold", id="1", on=False)
    assert cabin.status("1") == "running"
