"""The three machines under the robot, the assistant, the verifier and random hands."""

import os

import pytest

from app.descubes.limits import Effort
from app.frames.tower.controls import controls_of
from app.kernel.errors import InputError
from app.layout.catalogue import built_in_station, built_in_text
from app.layout.loader import load_station
from app.workshop.locking.analysis import analyse
from app.workshop.locking.findings import findings
from app.workshop.verifying.verifier import verify
from tests.support import inspector
from tests.support.monkeys import Gremlin
from tests.support.tower import LOW_PRESSURE, MACHINES, POWER, SAXBY, Tower, without_locks

SEEDS = range(int(os.environ.get("CABINE_SEEDS", "1")))
EVERYWHERE = ["tower", "next-box"]


class Leverman(Gremlin):
    """Also throws the tower's own levers at random."""

    def habits(self):
        return {**super().habits(), self.any_throw: 30}

    def any_throw(self):
        lever = self.pick(self.cabin.simulation.frame.fittings(self.station)["levers"])
        side = {"side": self.pick(("left", "right"))} if lever["sided"] else {}
        self.cabin.throw(lever["id"], self.pick(("normal", "normal", "catch", "reversed")), **side)


@pytest.mark.parametrize("has_locks", [True, False])
@pytest.mark.parametrize("machine", MACHINES)
def test_random_hands_never_wreck_a_train_with_the_table_or_without(machine, has_locks):
    passed = 0
    for seed in SEEDS:
        tower = Tower(machine if has_locks else without_locks(machine), seed=seed)
        inspector.watch(tower, inspector.no_wreck, inspector.open_signals_are_safe, inspector.instants_end)
        Leverman(tower, seed).play(700)
        inspector.view_is_true(tower)
        inspector.snapshot_is_whole(tower)
        passed += len(tower.events("train_left"))
    assert passed >= len(SEEDS)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("machine", MACHINES)
def test_the_robot_works_the_day_and_leaves_every_derail_open(machine, seed):
    tower = Tower(machine, "ordinary-day", seed)
    tower.do("robot", positions=EVERYWHERE)
    assert tower.until(lambda: tower.view["trains"]) < 30
    tower.wait(3600)
    assert len(tower.events("movement_completed")) == 18
    assert (tower.incidents(), tower.off_normal(), tower.events("refused")) == ([], set(), [])
    assert {(row["end"], row["code"]) for row in tower.view["dispatches"]} == {
        (end, code) for end in ("tower", "next") for code in ("4", "2")
    }


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("machine", MACHINES)
def test_the_robot_clears_a_train_from_every_side_at_once_despite_faults(machine, seed):
    tower = Tower(machine, seed=seed)
    tower.do("robot", positions=EVERYWHERE)
    moves = [
        ("Omaha 2", "Madison"),
        ("St Paul", "Peoria"),
        ("Chicago 1", "Omaha 1"),
        ("Omaha 2", "Chicago 2"),
    ]
    for number, (origin, destination) in enumerate(moves):
        tower.train(str(number), at=origin, to=destination)
    for fault in (("points_jammed", "7"), ("points_undetected", "6"), ("lever_lock", "13")):
        tower.fault(*fault)
    tower.wait(3600)
    assert (len(tower.events("train_left")), tower.incidents(), tower.off_normal()) == (4, [], set())


@pytest.mark.parametrize("machine", MACHINES)
def test_assisted_mode_undoes_what_is_in_the_way(machine):
    tower = Tower(machine)
    tower.work("8", "7", "9", "5")
    pulls = tower.simulation.advise("Chicago 1", "Omaha 1")[0]["levers"][0]["pulls"]
    assert [pull["id"] for pull in pulls] == ["7", "9", "8", "10", "13", "14"]
    tower.route("Chicago 1", "Omaha 1")
    tower.wait(25)
    assert (tower.aspect("13"), tower.aspect("14"), tower.off_normal()) == (
        "clear",
        "clear",
        {"5", "10", "13", "14"},
    )


@pytest.mark.parametrize("machine", [POWER, LOW_PRESSURE])
def test_the_variants_pass_verification(machine):
    assert verify(built_in_station(machine), explore=False).failures == []


@pytest.mark.parametrize(("machine", "levers"), [(SAXBY, 14), (POWER, 11)])
def test_the_workshop_finds_nothing_amiss_in_the_locking(machine, levers):
    controls = controls_of(built_in_station(machine))
    assert (len(controls.levers), len(controls.table.moves)) == (levers, 6)
    assert list(findings(analyse(controls.table, Effort()))) == []


@pytest.mark.parametrize(
    ("old", "new", "code", "line_has"),
    [
        ("(13- 10+)", "(13- 10?)", "locking_not_a_position", "10?"),
        ("(13- 10+)", "(13- 10+) (15- 1-)", "tower_stray_lever", "locking"),
        ("(13- 10+)", "(13+ 10+)", "tower_start_forbidden", "locking"),
        ('{ id = "3", routes = ["3"] },', "", "tower_route_unworked", "homes"),
        ('{ id = "3", routes = ["3"] },', '{ id = "3", routes = ["33"] },', "unlisted_lever", "33"),
        ('outward = "Chicago 2"', 'outward = "Boston"', "unknown_thing", "Boston"),
        ('position = "next-box"', 'position = "west"', "unknown_position", "west"),
    ],
)
def test_a_mistake_in_the_controls_is_told_with_its_line(old, new, code, line_has):
    text = built_in_text(SAXBY).replace(old, new, 1)
    with pytest.raises(InputError) as raised:
        controls_of(load_station(text))
    assert raised.value.code == code
    assert line_has in text.splitlines()[raised.value.line - 1]
