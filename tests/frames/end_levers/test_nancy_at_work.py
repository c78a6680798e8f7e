"""The plan of Nancy 3, other drawings with its frame, the robot, and random hands."""

import json
import os
from collections import Counter
from itertools import combinations

import pytest

from app.cli.plans import print_routes
from app.frames.end_levers.controls import controls_of
from app.kernel.errors import InputError
from app.layout.catalogue import built_in_station, built_in_text
from app.layout.conflicts import in_conflict
from app.layout.loader import load_station
from app.training.setup import Setup
from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.monkeys import Gremlin
from tests.support.stations import example, line_with

SEEDS = range(int(os.environ.get("CABINE_SEEDS", "1")))
BOTH = ["table", "duty-manager"]


def test_the_plan_meets_every_published_count():
    station = built_in_station("nancy-3")
    found = {}
    for zone in ("AB", "CD", "EF", "GH"):
        ends = [end for end in station.end_levers.values() if end.zone == zone]
        legs = [leg for end in ends for way in station.routes_worked_by(end.id) for leg in way.legs.values()]
        lines = {id for end in ends if end.road.kind == "line" for id in end.road.sections}
        on_lines = {signal for signal in station.signals.values() if signal.step.piece.section in lines}
        rows = Counter(end.row for end in ends)
        points = {id for leg in legs for id in leg.lies}
        signals = on_lines | {leg.signal for leg in legs if leg.signal}
        found[zone] = rows["lower"], rows["upper"], len(points), len(signals)
    assert found == {"AB": (4, 4, 8, 15), "CD": (8, 6, 21, 19), "EF": (13, 9, 31, 22), "GH": (6, 5, 10, 20)}
    assert [len(each) for each in (station.points, station.signals, station.sections)] == [70, 76, 106]
    senses = Counter(sum(leg.usable for leg in route.legs.values()) for route in station.levers.values())
    assert senses == {2: 94, 1: 10}
    automatic = [station.signals[id] for id in controls_of(station).automatic]
    assert (len(automatic), sum(leg.usable for signal in automatic for leg in signal.legs)) == (10, 73)
    assert [len(place.sections) for place in station.places.values() if place.is_divided] == [4] * 5


def test_routes_that_can_be_set_together_share_no_track_circuit():
    legs = [lever.first_leg for lever in built_in_station("nancy-3").levers.values()]
    sharing = [(a, b) for a, b in combinations(legs, 2) if set(a.sections) & set(b.sections)]
    assert sharing
    assert all(in_conflict(*pair) for pair in sharing)


def test_the_list_of_routes_gives_each_once_with_its_two_levers(capsys):
    print_routes("nancy-3", as_json=True)
    rows = json.loads(capsys.readouterr().out)
    ends = built_in_station("nancy-3").end_levers
    assert len(rows) == len({frozenset(row["levers"]) for row in rows}) == 104
    assert {id for row in rows for id in row["levers"]} == set(ends)
    assert all([ends[id].road.id for id in row["levers"]] == [row["from"], row["to"]] for row in rows)


def test_any_drawing_can_have_end_levers_and_two_ways_between_two_ends_give_one_route():
    text = example("halt", "end_levers").replace(
        "tracks = [", "tracks = [\n  [[40, 8], [43, 12], [49, 12], [52, 8]],"
    )
    text = text.replace("\npoints = [", '\npoints = [{ id = "3", at = [40, 8] }, { id = "4", at = [52, 8] },')
    station = load_station(text)
    assert list(station.levers) == ["1-3", "1-4", "2-3", "2-4"]
    assert len({lever.first_leg.lies["3"] for lever in station.levers.values()}) == 1


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ('"C10", "C19"', '"A6", "C19"', "bad_end_control"),
        ('"C10", "C19"', '"C19", "C19"', "duplicate_id"),
        ('duty_manager = "duty-manager"', 'duty_manager = "nobody"', "bad_end_control"),
        ("circuits = 4", "circuits = 5", "bad_divided_platform"),
        ("circuits = 4", "circuits = 4, length_m = 300", "bad_divided_platform"),
    ],
)
def test_a_mistake_in_the_file_is_refused_with_its_line(old, new, code):
    text = built_in_text("nancy-3")
    with pytest.raises(InputError) as caught:
        controls_of(load_station(text.replace(old, new, 1)))
    assert (caught.value.code, caught.value.line) == (code, line_with(text, old))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_robot_works_an_ordinary_day_with_its_two_trains_at_one_platform(seed):
    cabin = Cabin("nancy-3", "ordinary-day", seed)
    cabin.do("robot", positions=BOTH)
    cabin.wait(3900)
    assert (len(cabin.events("movement_completed")), cabin.incidents()) == (28, [])
    assert [event.subject for event in cabin.events("permit_given")] == ["V2"]
    assert cabin.events("refused") == []


def test_the_button_is_the_duty_managers_whether_he_is_a_person_or_the_robot():
    cabin = Cabin("nancy-3", "ordinary-day")
    cabin.do("robot", positions=["table"])
    cabin.until(lambda: cabin.waits("C21") == "needs_second_train", within_s=1800)
    cabin.wait(60)
    assert cabin.aspect("C21") == "stop"
    cabin.do("robot", positions=["duty-manager"])
    cabin.wait(10)
    assert cabin.aspect("C21") == "shunt"


def test_an_engine_admitted_behind_a_train_couples_to_it():
    rows = "train,time,from,to,length_m,kind,stock,joins\n1,9:02,Metz,V1,150,,,\n"
    rows += "M,9:06,Remisage,V1,20,engine,,1\n2,9:10,V1,Metz,,,1,\n"
    cabin = Cabin(Setup(built_in_text("nancy-3")).with_timetable(rows))
    cabin.do("robot", positions=BOTH)
    cabin.until_event("train_left", "2", within_s=1800)
    assert cabin.events("train_changed", "1", "coupled")
    assert (len(cabin.events("movement_completed")), cabin.incidents()) == (3, [])


class Hand(Gremlin):
    """Also crowds the platforms, and plays with the ground frames."""

    def habits(self):
        return {**super().habits(), self.crowd_a_platform: 14, self.go_outside: 2, self.clear_the_table: 4}

    def press_button(self):
        self.cabin.send("permit", kind="second_train", id=self.pick(self.platforms()))

    def platforms(self):
        return [id for id, place in self.station.places.items() if place.is_divided]

    def crowd_a_platform(self):
        due = self.pick(self.view["due"])
        for id in self.platforms()[:2]:
            if due and (due["from"], id) in self.station.moves:
                self.cabin.send("route", **{"from": due["from"], "to": id})
                self.cabin.send("permit", kind="second_train", id=id)

    def go_outside(self):
        id, points = self.pick(controls_of(self.station).ground_frames.items())
        self.cabin.send("ground_frame", id=id, on=self.dice.random() < 0.4)
        self.cabin.send("ground_points", id=points[0], lie=self.pick(("left", "right")))

    def clear_the_table(self):
        self.cabin.send("lever", id=self.pick(self.station.end_levers), notch="D")
        for id in list(self.cabin.simulation.state.frame.waiting):
            self.cabin.restore(id)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_hands_and_faults_that_fail_safe_never_wreck_a_train(seed):
    cabin = Cabin("nancy-3", seed=seed)
    inspector.watch(cabin, inspector.no_wreck, inspector.open_signals_are_safe, inspector.trains_keep_apart)
    Hand(cabin, seed).play(600)
    inspector.view_is_true(cabin)
    inspector.snapshot_is_whole(cabin)
    assert len(cabin.events("train_passed")) >= 4
    assert cabin.events("permit_given")
