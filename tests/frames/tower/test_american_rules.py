"""US-1 to US-4 and US-6, each at Prairie Crossing."""

import pytest

from app.frames.frame import Goal, Stroke
from app.kernel.errors import InputError
from tests.support.tower import LOW_PRESSURE, MACHINES, POWER, SAXBY, Tower, without_locks


def test_us1_a_refusal_cites_its_lock_and_the_line_that_has_it():
    tower = Tower(SAXBY)
    refusal = tower.refused("tower_lever", id="2", to="reversed")
    assert (refusal.code, refusal.facts["lock"], refusal.facts["lever"]) == ("table_lock", "(2- 5+)", "5")
    text = tower.simulation.frame.fittings(tower.station)["locking"]
    assert "(2- 5+)" in text.splitlines()[int(refusal.facts["row"]) - 1]
    tower.work("5", "2", "1")
    assert (tower.aspect("2/3"), tower.aspect("1")) == ("clear", "clear")
    assert tower.throw("2", "normal") == tower.throw("5", "normal") == tower.throw("6") == "table_lock"


def test_us1_the_catch_handle_locks_before_the_lever_moves():
    tower = Tower(SAXBY)
    assert tower.throw("5", "catch") is None
    tower.wait(5)
    assert not tower.events("plane_set")
    assert tower.throw("6") == "table_lock"  # as if it were reversed
    assert tower.throw("2") == "table_lock"  # and as if it were normal
    assert tower.throw("5", "normal") is None
    assert tower.throw("6") is None


@pytest.mark.parametrize("seconds", [60, 75])
def test_us2_the_time_lock_holds_the_points_even_with_no_train(seconds):
    tower = Tower(SAXBY)
    if seconds != 60:
        tower.do("tower_pendulum", seconds=seconds)
    tower.work("5", "2")
    tower.throw("2", "normal")
    tower.wait(seconds - 0.1)
    assert tower.throw("5", "normal") == "rack_falling"
    tower.wait(0.1)
    assert tower.throw("5", "normal") is None


def test_us2_only_a_signal_that_was_cleared_starts_it_and_clearing_again_starts_it_afresh():
    tower = Tower(SAXBY)
    tower.work("5")
    tower.work("2", to="catch")
    tower.work("2", to="normal")
    assert not tower.view["tower"]["2"]["timed"]
    for _ in range(2):
        tower.work("2")
        tower.throw("2", "normal")
        tower.wait(40)
    assert tower.throw("5", "normal") == "rack_falling"
    tower.do("time_lock", on=False)
    assert tower.throw("5", "normal") is None


@pytest.mark.parametrize(("machine", "ends_at"), [(POWER, "going"), (LOW_PRESSURE, "reversed")])
def test_us3_a_lever_waits_for_its_indication_and_only_low_pressure_completes_the_stroke(machine, ends_at):
    tower = Tower(machine)
    tower.fault("points_undetected", "5")
    tower.throw("5")
    tower.wait(20)
    assert tower.throw("5") in ("indication_awaited", "stroke_completing")
    assert (tower.stage("5"), tower.throw("2")) == ("going", "table_lock")
    tower.do("repair", kind="points_undetected", id="5")
    assert tower.stage("5") == ends_at
    assert tower.throw("5") is tower.throw("2") is None


def test_us3_a_signal_lever_goes_home_only_once_its_arm_is_at_stop():
    tower = Tower(POWER)
    tower.work("5", "2")
    tower.fault("signal_stuck", "2/3")
    tower.throw("2", "normal")
    tower.wait(20)
    assert (tower.throw("2", "normal"), tower.stage("2")) == ("indication_awaited", "returning")
    tower.do("repair", kind="signal_stuck", id="2/3")
    tower.wait(5)
    tower.work("2", "5", to="normal")


def test_us3_one_lever_goes_left_or_right_for_opposing_signals():
    tower = Tower(POWER)
    tower.work("6")
    with pytest.raises(InputError, match="tower_side_needed"):
        tower.throw("4")
    tower.work("4", side="right")
    assert (tower.aspect("4"), tower.aspect("11")) == ("clear", "stop")
    assert tower.throw("4", side="left") == "other_side"
    tower.work("4", to="normal")
    tower.work("4", side="left")
    assert (tower.aspect("4"), tower.aspect("11")) == ("stop", "clear")


@pytest.mark.parametrize(
    ("pulls", "route"), [("5 2", "2"), ("8 7 9 5 2", "3"), ("10 13", "13"), ("8 9 13", "12")]
)
def test_us3_the_points_select_the_arm(pulls, route):
    tower = Tower(POWER)
    tower.work(*pulls.split())
    assert {id for id, row in tower.view["levers"].items() if row["notch"] == "D"} == {route}


@pytest.mark.parametrize(
    ("line", "derail"),
    [("Omaha 2", "5"), ("St Paul", "6"), ("Peoria", "6"), ("Madison", "9"), ("Chicago 1", "10")],
)
def test_us4_an_open_derail_throws_off_a_train_that_runs_past(line, derail):
    tower = Tower(SAXBY)
    tower.train("1", at=line)
    tower.fault("train_passes_red", "1")
    tower.wait(200)
    assert tower.incidents()[1:] == ["derailment"]
    assert tower.view["incidents"][1]["at"] == {"kind": "points", "id": derail}
    assert not {"XT", "YT", "8T"} & set(tower.under("1"))


def test_us4_points_do_not_move_under_a_vehicle():
    tower = Tower(SAXBY)
    tower.fault("section_occupied", "8T")
    assert tower.throw("8") == "points_occupied"


def test_a_train_holds_its_route_after_the_signal_lever_is_back():
    tower = Tower(POWER)
    tower.work("8", "7", "9", "5", "2")
    tower.train("1", at="Omaha 2", length_m=20, to="Madison")
    tower.until_event("train_entered", "1", "5T")
    tower.work("2", to="normal")
    assert tower.throw("9", "normal") == "transit"
    tower.until_event("train_left", "1")
    tower.work("9", to="normal")
    assert tower.incidents() == []


@pytest.mark.parametrize("machine", MACHINES)
def test_with_no_locks_the_interlocking_still_decides(machine):
    tower = Tower(without_locks(machine))
    assert tower.throw("2") == "no_arm_selected"
    tower.work("5", "6", "2")
    assert tower.throw("4", **({} if machine == SAXBY else {"side": "right"})) == "plane_held"
    assert tower.throw("5", "normal") == "signal_not_at_stop"


def test_us6_bells_and_messages_record_their_sender_and_time():
    tower = Tower(SAXBY)
    tower.do("robot", positions=["next-box"])
    start_ms = tower.now_ms
    tower.do("tower_bell", by="Ada", code="3-1")
    tower.wait(10)
    tower.do("tower_message", by="Ada", text="<b>No. 2</b> is late")
    tower.fault("section_occupied", "Chicago 2")
    tower.do("tower_bell", by="Ada", code="3-1")
    tower.wait(10)
    rows = [
        (r["end"], r["by"], r["time_ms"] - start_ms, r["code"] or r["text"]) for r in tower.view["dispatches"]
    ]
    assert rows == [
        ("tower", "Ada", 0, "3-1"),
        ("next", "Robot", 2000, "2"),
        ("tower", "Ada", 10_000, "<b>No. 2</b> is late"),
        ("tower", "Ada", 10_000, "3-1"),
        ("next", "Robot", 12_000, "5"),
    ]


def test_us6_the_next_box_can_hold_trains():
    tower = Tower(SAXBY)
    tower.do("tower_bell", code="6", end="next")
    tower.work("5", "2")
    tower.do("tower_bell", code="2-2")
    assert tower.waits("2/3") == "road_barred"
    tower.do("tower_bell", code="2-2", end="next")
    tower.wait(5)
    assert tower.aspect("2/3") == "clear"


def test_a_collar_or_a_stuck_lever_keeps_a_signal_at_stop_but_never_open():
    tower = Tower(SAXBY)
    tower.do("collar", id="5")
    assert (
        tower.throw("5") == tower.simulation.advise("Omaha 2", "Chicago 2")[0]["refusal"]["code"] == "collar"
    )
    tower.do("collar", id="5", on=False)
    tower.work("5", "2")
    tower.do("collar", id="2")
    tower.fault("lever_lock", "2")
    tower.work("2", to="normal")
    assert (tower.aspect("2/3"), tower.throw("2")) == ("stop", "collar")
    tower.do("collar", id="2", on=False)
    assert tower.throw("2") == "lever_stuck"


def test_us4_a_derail_asks_to_be_opened_once_its_signal_is_back_and_has_let_it_go():
    tower = Tower(SAXBY)

    def left_closed():
        return [id for id, row in tower.view["tower"].items() if row["left_closed"]]

    tower.work("6")
    assert left_closed() == []  # its signal has yet to be cleared
    tower.work("4")
    tower.work("4", to="normal")
    assert left_closed() == []
    tower.wait(60)
    assert left_closed() == ["6"]
    tower.work("11")
    assert left_closed() == []
    tower.work("11", to="normal")
    tower.wait(60)
    tower.work("6", to="normal")
    tower.work("6")
    assert left_closed() == []


def test_a_falling_time_lock_adds_no_pull_to_the_next_route():
    tower = Tower(SAXBY)
    tower.work("6", "4")
    tower.work("4", to="normal")
    leg = tower.station.levers["2"].legs["odd"]
    pulls = tower.simulation.frame.commands_for(Stroke(leg, Goal.OPEN))
    assert [(pull.id, pull.to) for pull in pulls] == [("6", "normal"), *((id, "reversed") for id in "521")]
