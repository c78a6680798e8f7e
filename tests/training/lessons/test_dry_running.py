"""PN-22."""

import pytest

from app.kernel.events import Happened
from app.layout.catalogue import built_in_ids, built_in_text
from app.training.lessons.course import offered_setup
from app.training.setup import Setup, exercises_of, open_simulation
from tests.support.pupil import Pupil

HEADER = "train,time,from,to,length_m,kind\n"


def dry_run(station="school", rows="1,09:00:20,I,Calais,100,express"):
    text = (
        f'format = 1\nname = "Dry"\nstart = "09:00"\ndry_running = true\ntimetable_csv = """{HEADER}{rows}"""'
    )
    return Pupil(Setup(built_in_text(station)).with_exercise(text))


def moves(pupil):
    return pupil.screen["dry_run"]["cue"]["moves"]


def remarks(pupil):
    return [(remark["verdict"], remark["code"]) for remark in pupil.screen["dry_run"]["remarks"]["latest"]]


def await_move(pupil):
    for _ in range(300):
        if moves(pupil):
            return moves(pupil)[0]
        pupil.wait(1)
    raise AssertionError("the robot set nothing")


def pull(pupil, *ids):
    for id in ids:
        assert pupil.send("lever", id=id, sense="odd", notch="D") is None
    pupil.wait(3)


def shadow(pupil, seconds):
    """Repeats every move by the robot's own levers, and restores behind it."""
    for _ in range(seconds // 4):
        for id in [id for id, hand in pupil.screen["hands"].items() if hand["spent"]]:
            pupil.send("lever", id=id, notch="neutral")
        if cut := next((cut for cut in pupil.screen.get("cuts", ()) if cut["status"] == "waiting"), None):
            pupil.send("hump_manette", road=cut["road"])
        for move in moves(pupil):
            ways = pupil.box.advise(move["from"], move["to"])
            way = max(
                ways, key=lambda way: sum(f"·{x['id']}·" in f"·{move['levers']}·" for x in way["levers"])
            )
            pupil.send(
                "route", **{"from": move["from"]}, to=move["to"], levers=[x["id"] for x in way["levers"]]
            )
        pupil.wait(4)


@pytest.mark.parametrize("station", built_in_ids())
def test_a_faithful_shadow_agrees_with_the_robot_at_every_box(station):
    pupil = Pupil(offered_setup(station, f"dry-run:{next(iter(exercises_of(station)))}"))
    shadow(pupil, 480)
    tally = pupil.screen["dry_run"]["tally"]
    assert tally["same"] == sum(tally.values()) > 0, pupil.screen["dry_run"]["remarks"]
    assert pupil.screen == pupil.whole_view()


def test_the_trainees_levers_move_no_points_and_stop_no_train():
    idle, meddler = dry_run(), dry_run()
    pull(meddler, "7", "4")
    idle.wait(3)
    assert meddler.screen["levers"]["7"]["sense"] == "odd"
    assert meddler.send("flag", id="I") == meddler.send("robot", positions=[]) == "disconnected"
    for pupil in (idle, meddler):
        pupil.wait(200)
    railway = [
        [each for each in pupil.events if each[1].kind is not Happened.DRY_RUN_MARKED]
        for pupil in (idle, meddler)
    ]
    assert railway[0] == railway[1]
    assert remarks(meddler) == [("wrong", "unwanted"), ("missed", "missed")]
    assert idle.screen["dry_run"]["cue"]["over"]


def test_the_copy_is_locked_as_the_real_frame_is():
    pupil = dry_run()
    pull(pupil, "5")
    assert pupil.send("lever", id="7", sense="odd", notch="C") == "plane_held"


@pytest.mark.parametrize(("seconds", "verdict"), [(5, "same"), (32, "late")])
def test_a_route_is_marked_by_when_it_is_repeated(seconds, verdict):
    pupil = dry_run()
    assert await_move(pupil)["levers"] == "5·1"
    pupil.wait(seconds)
    pull(pupil, "5", "1")
    assert (remarks(pupil), moves(pupil)) == ([(verdict, verdict)], [])


def test_restoring_before_the_train_has_gone_is_marked():
    pupil = dry_run()
    await_move(pupil)
    pull(pupil, "5", "1")
    pupil.send("lever", id="1", notch="neutral")
    assert remarks(pupil)[-1] == ("wrong", "too_soon")


def test_another_way_is_told_beside_the_robots():
    pupil = dry_run("paris-nord-1", "1,09:00:20,VII,Ouest départ,100,suburban")
    move = await_move(pupil)
    ways = [[lever["id"] for lever in way["levers"]] for way in pupil.box.advise(move["from"], move["to"])]
    other = next(way for way in ways if "·".join(way) != move["levers"])
    pull(pupil, *other)
    (remark,) = pupil.screen["dry_run"]["remarks"]["latest"]
    assert remark["verdict"] == "other"
    assert (remark["facts"]["yours"], remark["facts"]["robots"]) == ("·".join(other), move["levers"])


def test_it_goes_on_from_a_snapshot():
    pupil = dry_run()
    await_move(pupil)
    pull(pupil, "5")
    reopened = open_simulation(pupil.setup, pupil.box.snapshot())
    assert reopened.view() == pupil.box.view()
    later_ms = reopened.now_ms + 200_000
    assert reopened.run_until(later_ms) == pupil.box.run_until(later_ms)
