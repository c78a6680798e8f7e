from functools import cache
from random import Random

import pytest

from app.kernel.faults import Fault
from app.simulation.commands import RandomFaults
from app.training.setup import built_in_setup
from app.training.trial import run_with_robot
from tests.support.cabin import Cabin

ALL = ["main", "platforms", "approach"]


def with_robot(positions=ALL, **setup):
    cabin = Cabin(**setup)
    cabin.do("robot", positions=positions)
    return cabin


def levers_moved(cabin, by):
    return {event.subject for event in cabin.events("lever_moved") if event.by == by}


def finish(simulation, hours=4):
    simulation.run_until(simulation.now_ms + hours * 3_600_000)
    view = simulation.view()
    assert view["due"] == []
    return view


@cache
def peak(seed):
    return run_with_robot(built_in_setup("paris-nord-1", "peak-hour", seed))


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_it_works_the_peak_with_no_incident_and_under_a_minute_of_delay(seed):
    trial = peak(seed)
    assert (trial.completed, trial.incidents) == (trial.movements, [])
    assert trial.mean_delay_s < 60


def test_it_works_a_full_day():
    trial = run_with_robot(built_in_setup("paris-nord-1", "full-day", 7))
    assert (trial.completed, trial.incidents) == (trial.movements, [])
    assert trial.simulated_s > 19 * 3600


@pytest.mark.parametrize("station", ["paris-nord-1", "school"])
def test_it_works_the_starter_as_booked(station):
    trial = run_with_robot(built_in_setup(station, "starter"))
    assert (trial.completed, trial.diverted, trial.incidents) == (trial.movements, 0, [])
    assert trial.mean_delay_s < 15


def test_one_seed_gives_one_log_and_another_seed_another():
    again = run_with_robot(built_in_setup("paris-nord-1", "peak-hour", 0))
    assert peak(0).digest == again.digest != peak(1).digest


def test_it_leaves_the_frame_at_neutral_and_then_sleeps():
    cabin = with_robot()
    cabin.train("79", at="Z", to="GL 2")
    cabin.until_event("train_left", "79")
    cabin.wait(60)
    assert (cabin.view["hands"], cabin.lit(), cabin.simulation.next_due_ms()) == ({}, set(), None)
    assert cabin.events("refused") == []
    assert cabin.view["lines"]["GL 2"]["described"] == "suburban"


def test_it_takes_up_a_stored_shift_where_it_left_off():
    cabin = with_robot(exercise="peak-hour")
    cabin.wait(400)
    reopened, since = cabin.reopened(), len(cabin.log)
    for copy in (cabin, reopened):
        copy.wait(300)
    assert reopened.log == cabin.log[since:]


# Working with people


def test_it_sets_the_far_end_and_asks_a_person_for_the_rest():
    cabin = with_robot(["approach"])
    cabin.train("1", at="X", to="Nord départ")
    cabin.until(lambda: "please_set" in cabin.calls())
    assert levers_moved(cabin, "Robot") == {"66", "60", "51"}
    assert cabin.view["calls"][-1]["facts"]["levers"] == "45, 36"
    cabin.pull("45", "36")
    cabin.until_event("train_left", "1")
    cabin.wait(10)
    assert set(cabin.view["hands"]) == {"45", "36"}  # a person's levers are left for that person


def test_it_waits_for_a_person_to_set_the_far_end_and_then_finishes_the_route():
    cabin = with_robot(["platforms"])
    cabin.train("1", at="XII", to="Nord départ")
    cabin.wait(60)
    assert cabin.view["hands"] == {}
    cabin.pull("66", "62", "52")  # not the most direct way
    cabin.until_event("movement_completed", "1")
    assert levers_moved(cabin, "Robot") == {"48", "38"}


def test_it_follows_a_person_who_chooses_another_platform():
    cabin = with_robot(["approach"])
    cabin.train("2", at="Nord retour", to="X")
    cabin.push("39", "47")
    cabin.until_event("train_arrived", "2", "XIII")


def test_it_gives_way_when_its_half_route_blocks_one_that_a_person_has_begun():
    cabin = with_robot(["approach"])
    cabin.train("1", at="X", to="Nord départ")
    cabin.until(lambda: cabin.notch("51") == "C")
    cabin.train("2", at="Nord retour", to="IX")
    cabin.push("35", "45")
    cabin.until_event("train_arrived", "2", "IX")


@pytest.mark.parametrize("strokes", range(5))
def test_it_takes_over_in_the_middle_of_a_route(strokes):
    cabin = Cabin()
    cabin.train("79", at="Z", to="GL 2")
    cabin.pull(*["26", "17", "10", "2"][:strokes])
    cabin.wait(45)
    cabin.do("robot", positions=ALL)
    cabin.until_event("movement_completed", "79")
    cabin.wait(120)
    assert (cabin.incidents(), cabin.view["hands"]) == ([], {})


def test_it_hands_over_in_the_middle_of_a_move():
    cabin = with_robot()
    cabin.train("79", at="Z", to="GL 2")
    cabin.until_event("train_passed", "79", "Z")
    cabin.do("robot", positions=[])
    since = len(cabin.log)
    cabin.until_event("train_left", "79")
    assert cabin.events("lever_moved", since=since) == []
    cabin.restore_spent()
    assert not cabin.lit()


@pytest.mark.parametrize("seed", range(4))
def test_it_clears_up_after_someone_who_has_sent_trains_anywhere(seed):
    cabin, dice = Cabin(exercise="peak-hour", seed=seed), Random(seed)
    for _ in range(150):
        cabin.wait(dice.uniform(1, 10))
        ready = [row["from"] for row in cabin.view["due"] if row["status"] == "ready"]
        moves = [move for move in cabin.station.moves if move[0] in ready]
        if moves and dice.random() < 0.6:
            cabin.send("route", **dict(zip(("from", "to"), dice.choice(moves), strict=True)))
        elif cabin.view["hands"]:
            cabin.send("lever", id=dice.choice(list(cabin.view["hands"])), notch="neutral")
    cabin.do("robot", positions=ALL)
    assert {incident["kind"] for incident in finish(cabin.unwatched())["incidents"]} <= {"overrun"}


# Failures


@pytest.mark.parametrize(
    ("kind", "id"), [("points_gaping", "25"), ("section_occupied", "under points 25"), ("lever_lock", "17")]
)
def test_it_goes_round_a_failure_and_has_it_mended(kind, id):
    cabin = with_robot()
    if kind == "section_occupied":
        id = cabin.station.points["25"].sections[0]
    cabin.fault(kind, id)
    cabin.train("79", at="III", to="GL 2")
    assert cabin.until_event("movement_completed", "79") < 150  # sooner than any lineman
    assert "19" in levers_moved(cabin, "Robot")


def test_it_waits_for_the_lineman_when_there_is_no_way_round():
    cabin = with_robot()
    cabin.fault("points_gaping", "3")
    cabin.train("79", at="Z", to="GL 2")
    cabin.until_event("movement_completed", "79")
    assert "mended" in cabin.calls()
    assert cabin.incidents() == []


@pytest.mark.parametrize("seed", range(3))
def test_it_opens_no_signal_over_a_flickering_circuit_until_that_is_mended(seed):
    cabin = with_robot(seed=seed)
    cabin.fault("section_flickering", cabin.station.points["3"].sections[0])
    cabin.train("79", at="Z", to="GL 2")
    cabin.until_event("signal_commanded", "Z")
    assert cabin.view["faults"] == []
    cabin.until_event("movement_completed", "79")


@pytest.mark.parametrize("kind", ["signal_wont_clear", "signal_dark"])
def test_it_passes_a_failed_signal_by_written_order(kind):
    cabin = with_robot()
    cabin.fault(kind, "Z")
    cabin.train("79", at="Z", to="GL 2")
    cabin.until_event("movement_completed", "79")
    assert [event.detail for event in cabin.events("order_changed")][:3] == [
        "dictated",
        "read_back",
        "confirmed",
    ]
    assert cabin.incidents() == []


def test_it_flags_a_signal_that_stays_off():
    cabin = with_robot()
    cabin.fault("signal_stuck", "Nord retour")
    cabin.train("2", at="Nord retour", to="X", length_m=200)
    cabin.train("4", at="Nord retour", to="XII", length_m=200)
    cabin.until_event("train_arrived", "4", "XII")
    assert cabin.events("flag_posted", "Nord retour")
    assert cabin.incidents() == []


def test_it_has_a_train_shortened_whose_tail_holds_its_lever():
    cabin = with_robot(["table", "central"], station="bordeaux-1")
    cabin.train("1", at="Arrivée", to="V3")
    cabin.fault("train_too_long", "1")
    cabin.until_event("train_left", "1")
    assert ("shortened" in cabin.calls(), cabin.incidents()) == (True, [])


@pytest.mark.parametrize("to", [None, "Meaux I"])
def test_it_sends_a_train_out_of_the_station_rather_than_to_another_platform(to):
    cabin = with_robot(["dial", "levers", "post-1l"], station="lagny-2l")
    if to:
        cabin.fault("line_blocked", to)
    cabin.train("1", at="I", to=to)
    cabin.until_event("train_left", "1")
    assert cabin.events("train_arrived") == []


def test_it_does_not_draw_a_train_into_a_sas_that_is_too_short_to_reverse_in():
    cabin = with_robot()
    cabin.train("1", at="II", to="III", length_m=100)
    cabin.until_event("movement_diverted", "1")


def test_it_orders_a_train_into_an_occupied_platform_where_no_button_allows_that():
    cabin = with_robot(["table", "next-box"], station="landy-11")
    cabin.train("1", at="Garages", to="T2", length_m=100)
    cabin.fault("train_divided", "1")
    cabin.until_event("train_divided")
    cabin.until_event("order_changed", "1 bis", "confirmed")
    cabin.until_event("movement_completed", "1 bis")
    assert cabin.incidents() == []


def test_it_sends_nothing_into_works():
    cabin = with_robot()
    cabin.fault("line_blocked", "GL 2")
    cabin.train("79", at="Z", to="GL 2", kind="express")
    cabin.until_event("train_entered", "79", "GL 1.1")
    assert cabin.incidents() == []


def test_it_finds_another_platform_when_the_booked_one_is_taken():
    cabin = with_robot()
    cabin.train("1", at="X")
    cabin.do("hold", id="1")
    cabin.train("2", at="Nord retour", to="X", length_m=265)
    cabin.until_event("movement_diverted", "2")
    assert cabin.station.places[cabin.under("2")[0]].length_m > 265


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("which", ["safe", "any"])
def test_it_never_deadlocks_whatever_fails(which, seed):
    simulation = with_robot(exercise="peak-hour", seed=seed).unwatched()
    kinds = [fault for fault in Fault if which == "any" or fault.fails_safe]
    simulation.execute(RandomFaults(per_hour=15, kinds=kinds))
    simulation.run_until(simulation.now_ms + 3_600_000)
    simulation.execute(RandomFaults(per_hour=0))
    incidents = {incident["kind"] for incident in finish(simulation)["incidents"]}
    assert which == "any" or incidents <= {"overrun"}


def test_a_long_train_set_back_behind_the_relay_signal_goes_on_from_there():
    cabin = Cabin()
    cabin.train("79", at="Z", to="GL 2", length_m=300)
    cabin.pull("2")
    cabin.until_event("train_passed", "79", "Z")
    cabin.fault("train_passes_red", "79")
    cabin.until_event("train_stopped", "79")
    assert cabin.send_for("lineman", kind="train", id="79") == "drawn_back"
    cabin.do("robot", positions=ALL)
    cabin.until_event("movement_completed", "79")
