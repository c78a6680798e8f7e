"""The two key tables at work: under the robot, with a person, and under random hands."""

import os
from collections import Counter
from dataclasses import replace

import pytest

from app.frames.key_table.correspondence import ROBOT_GIVES_BACK_MS
from app.interlocking import locking
from app.kernel.errors import InputError
from app.training.setup import built_in_setup
from app.training.trial import run_with_robot
from app.words import LANGUAGES, explain, sentences
from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.monkeys import Gremlin, Monkey, Vandal
from tests.support.rules import take_out

STATIONS = ("landy-11", "hirson-2")
SEEDS = range(int(os.environ.get("CABINE_SEEDS", "2")))


class KeyGremlin(Gremlin):
    """Has no permission buttons. He works whatever else at a key table is meant to be safe."""

    def press_button(self):
        key, road = self.pick(self.view["keys"]), self.pick(self.view["correspondence"])
        commands = [
            ("key", {"id": key, "fitted": self.dice.random() < 0.8}),
            ("distant", {"id": self.pick(self.view["distants"]), "on": self.dice.random() < 0.5}),
        ]
        if road:
            siding = {"id": self.pick(self.view["siding_points"]), "lie": self.pick(("left", "right", None))}
            barring = {"id": road, "on": not self.view["barred"] and self.dice.random() < 0.3}
            commands += [("accept", {"id": road}), ("disengage", barring), ("siding", siding)]
        else:
            commands.append(("order_route", {"id": key, "sense": self.pick(("odd", "even", None))}))
        do, fields = self.pick(commands)
        self.cabin.send(do, **fields)


class KeyVandal(Vandal, KeyGremlin):
    """Also works the individual levers, which can wreck a train."""

    def habits(self):
        return {**super().habits(), self.individual_lever: 10}

    def individual_lever(self):
        self.cabin.send("points_lever", id=self.pick(self.station.points), lie=self.pick(("left", "right")))
        self.cabin.send("signal_lever", id=self.pick(self.view["signal_levers"]), on=self.coin(0.4))


def played(hand, station, seed, *checks, turns=600):
    cabin = Cabin(station, seed=seed)
    inspector.watch(cabin, *checks)
    hand(cabin, seed).play(turns)
    inspector.view_is_true(cabin)
    return cabin


@pytest.mark.parametrize("hand", [Monkey, KeyGremlin])
@pytest.mark.parametrize("station", STATIONS)
def test_random_keys_never_wreck_a_train(station, hand):
    checks = (inspector.no_wreck, inspector.open_signals_are_safe, inspector.trains_keep_apart)
    logs = [played(hand, station, seed, *checks).log for seed in SEEDS]
    seen = Counter(
        event.detail if event.kind == "refused" else event.kind for log in logs for _, event in log
    )
    assert min(seen[what] for what in ("train_passed", "plane_held", "transit", "time_lock")) >= 2 * len(
        SEEDS
    )


@pytest.mark.parametrize("station", STATIONS)
def test_without_transit_locking_they_do(monkeypatch, station):
    take_out(monkeypatch, locking.transit, locking.continuity_of_transit)
    with pytest.raises(inspector.UnsafeError, match=r"collision|derailment|run_through"):  # noqa: PT012
        for seed in range(20):
            played(Monkey, station, seed, inspector.no_wreck)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("station", STATIONS)
def test_no_commands_break_a_key_table_or_its_snapshot(station, seed):
    cabin = Cabin(station, "ordinary-day", seed)
    vandal = KeyVandal(cabin, seed)
    for _ in range(30):
        vandal.play(10)
        inspector.view_is_true(cabin)
    inspector.snapshot_is_whole(cabin)
    twin, sent, logged = cabin.reopened(), len(cabin.sent), len(cabin.log)
    vandal.play(200)
    assert twin.replay(cabin.sent[sent:], cabin.now_ms).log == cabin.log[logged:]
    worked = {f"control.{event.detail}" for event in cabin.events("control_worked")}
    assert worked
    assert worked <= sentences("en").keys()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("station", STATIONS)
def test_the_robot_works_an_ordinary_day(station, seed):
    trial = run_with_robot(built_in_setup(station, "ordinary-day", seed))
    assert trial.completed == trial.movements > 20
    assert (trial.incidents, trial.diverted) == ([], 0)
    assert trial.mean_delay_s < 20


@pytest.mark.parametrize("station", STATIONS)
def test_the_first_train_is_ready_at_once(station):
    assert Cabin(station, "ordinary-day").view["due"][0]["status"] == "ready"


def test_a_robot_signaller_waits_for_the_stationmasters_order_and_obeys_it():
    cabin = Cabin("hirson-2")
    cabin.do("robot", positions=["table"])
    cabin.train("1", at="V", to="Anor")
    cabin.train("2", at="Laon", to="Mézières")
    cabin.wait(120)
    assert cabin.view["hands"] == {}
    cabin.do("order_route", id="32", sense="odd")  # not where it is booked, but where train 2 is
    cabin.until_event("train_entered", "1", "Mézières")
    assert cabin.view["route_orders"] == {}


def test_a_robot_stationmaster_orders_each_move_and_takes_back_one_that_is_not_needed():
    cabin = Cabin("hirson-2")
    cabin.do("robot", positions=["stationmaster"])
    cabin.train("1", at="VI", to="Laon")
    cabin.wait(30)
    assert (cabin.view["route_orders"], cabin.view["hands"]) == ({"23": {"sense": "even"}}, {})
    cabin.push("13")
    cabin.until_event("train_left", "1")
    assert cabin.view["route_orders"] == {}


def test_the_robot_as_the_next_box_accepts_trains_and_in_time_gives_a_road_back():
    cabin = Cabin("landy-11")
    cabin.do("robot", positions=["table", "next-box"])
    cabin.do("disengage", id="St-Denis")
    cabin.train("1", at="Paris 1", to="St-Denis")
    assert cabin.until_event("train_passed", "1", "Paris 1") * 1000 > ROBOT_GIVES_BACK_MS
    assert cabin.events("control_worked", "St-Denis", "accepted")[0].by == "Robot"
    assert [event.detail for event in cabin.events("control_worked", "D1")][-2:] == [
        "distant_opened",
        "distant_closed",
    ]


def test_the_robot_takes_the_bis_key_and_puts_back_a_lever_left_over():
    cabin = Cabin("landy-11")
    cabin.do("key", id="11", fitted=False)
    cabin.do("key", id="11 bis")
    cabin.do("points_lever", id="5", lie="right")
    cabin.do("signal_lever", id="Paris 1")
    cabin.do("robot", positions=["table"])
    cabin.wait(10)
    cabin.train("1", at="Paris 1", to="Gaz")
    cabin.until_event("movement_completed", "1")
    assert cabin.events("lever_moved", "11 bis")


def test_a_move_that_stands_in_the_sas_is_sent_on_by_the_extra_stroke():
    cabin = Cabin("landy-11")
    cabin.train("M", at="T1", to="Garages", length_m=60)
    assert cabin.simulation.advise("T1", "sas")[0]["levers"] == [{"id": "46", "sense": "odd", "notch": "C"}]
    cabin.route("T1", "sas")
    cabin.until_event("train_stopped", "M", "L")
    cabin.restore("46")
    assert cabin.simulation.advise("sas", "Garages")[0]["levers"] == [
        {"id": "46", "sense": "odd", "notch": "D"}
    ]
    cabin.route("sas", "Garages", ["46"])
    cabin.until_event("movement_completed", "M")


def test_assisted_mode_turns_a_spent_key_back_and_the_next_one_forward():
    cabin = Cabin("landy-11")
    moves = [("T1", "Garages", "46"), ("Garages", "Paris 2", "26"), ("Paris 2", "Garages", "26")]
    for train, (origin, destination, key) in enumerate(moves):
        cabin.train(str(train), at=origin, to=destination)
        cabin.route(origin, destination, [key])
        assert list(cabin.view["hands"]) == [key]
        cabin.until_event("train_left", str(train))
    assert cabin.events("refused") == []


@pytest.mark.parametrize(
    ("old", "new", "code", "on_the_line_of"),
    [
        ('rows = ["Paris 1"', 'rows = ["Paris 9"', "not_on_the_table", "Paris 9"),
        ('"Lavage", "Garages"]\nnext', '"Lavage", "Lavage"]\nnext', "duplicate_id", "columns ="),
        ('"Chapelle", "T1", "T2"]', '"Chapelle", "T1"]', "key_without_cell", "56 ="),
        ("45 = [", "44 = [", "key_misnamed", "44 ="),
        ('auxiliary_levers = ["outer"]', "", "bad_set_back", "16 ="),
        (
            'auxiliary_levers = ["outer"]',
            'auxiliary_levers = ["outer", "12"]',
            "bad_set_back",
            "auxiliary_levers",
        ),
        ('position = "next-box"', 'position = "box 12"', "not_on_the_table", "box 12"),
        ('look = "ivory"', 'look = "pink"', "not_a_choice", "pink"),
        ("[controls]", "[controls]\nrose = 1", "unknown_key", "rose = 1"),
        ('line = "Garages"', 'line = "T1"', "bad_yard_line", 'line = "T1"'),
        ('left = "G4"', 'left = "a"', "bad_yard_points", 'left = "a"'),
        ('same = ["5b"]', 'same = ["4b"]', "bad_plane", 'id = "5", same'),
    ],
)
def test_a_mistake_in_the_file_is_refused_with_its_line(old, new, code, on_the_line_of):
    setup = built_in_setup("landy-11", None)
    assert setup.station_text.count(old) == 1
    text = setup.station_text.replace(old, new)
    with pytest.raises(InputError) as raised:
        Cabin(replace(setup, station_text=text))
    assert raised.value.code == code
    assert on_the_line_of in text.splitlines()[raised.value.line - 1]
    assert "{" not in explain(raised.value, "fr")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_dialect_only_rewords_sentences_that_exist(language):
    plain, reworded = sentences(language), sentences(language, "key_table")
    assert reworded.keys() == plain.keys()
    assert "{subject}" in reworded["refusal.plane_held"] != plain["refusal.plane_held"]
