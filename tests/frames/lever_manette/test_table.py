"""Bordeaux's plan, the plain lever command, the route chooser, and what the table refuses to understand."""

from dataclasses import replace

import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_station
from app.layout.model import PlaceKind
from app.simulation.commands import SetRoute
from app.training.setup import built_in_setup
from app.words import explain
from tests.support.table import TableCabin


def test_the_plan_meets_bleynies_counts():
    station, view = built_in_station("bordeaux-1"), TableCabin().view
    ways = {int(lever.id): sum(leg.usable for leg in lever.legs.values()) for lever in station.fitted_levers}
    assert list(ways) == list(map(int, view["levers"])) == list(range(2, 28))
    assert [id for id, count in ways.items() if count == 2] == [*range(3, 13), 14, 15, 24, 25, 26]
    assert sum(ways.values()) == 41
    assert sorted(int(id) for route in station.routes for id in station.levers_on(route)) == list(ways)
    assert (len(station.routes), len(view["points"]), len(view["signals"])) == (26, 22, 22)
    assert {id for route in station.routes for id in route.lies} == set(view["points"])


def test_a_train_makes_each_of_the_41_moves_and_everything_goes_back_to_rest():
    cabin, made = TableCabin(), 0
    at_rest = {table: dict(cabin.view[table]) for table in ("levers", "points", "signals", "manettes")}
    cabin.do("lift_consent", reason="Trials")
    for leg in (leg for lever in cabin.station.fitted_levers for leg in lever.legs.values() if leg.usable):
        from_the_sas = leg.origin.kind is PlaceKind.SAS
        cabin.train("1", at=leg.destination.id if from_the_sas else leg.origin.id, length_m=60)
        if from_the_sas:
            cabin.give(leg.lever, "odd", "C")
            cabin.wait(200)
        cabin.log.clear()
        cabin.give(leg.lever, leg.sense)
        cabin.wait(400)
        entered = [event.detail for event in cabin.events("train_entered")]
        assert [id for id in entered if id in leg.sections] == list(leg.sections)
        if leg.destination.kind is PlaceKind.PLATFORM:
            assert cabin.under("1") == [leg.destination.id]
            cabin.do("cancel", id="1")
        assert cabin.view["hands"][leg.lever]["spent"]
        assert cabin.keep_hand_on("lever", id=leg.lever, notch="neutral") is None
        cabin.manette("C9", "upright")
        cabin.wait(60)
        assert {table: cabin.view[table] for table in at_rest} == at_rest
        assert (cabin.view["trains"], cabin.lit(), cabin.incidents()) == ({}, set(), [])
        made += 1
    assert made == 41


@pytest.mark.parametrize(
    ("lever", "sense", "notch", "signals"),
    [
        ("23", "even", "A", set()),
        ("23", "even", "C", {"7"}),
        ("23", "even", "D", {"7", "5 bis", "5"}),
        ("3", "odd", "C", {"V1"}),
        ("3", "odd", "D", {"V1", "9"}),
        ("3", "even", "D", {"15"}),
        ("2", "odd", "D", {"43", "13", "9"}),
        ("13", "odd", "D", {"13"}),
    ],
)
def test_the_common_notches_work_lever_and_manettes_together(lever, sense, notch, signals):
    cabin = TableCabin()
    cabin.give(lever, sense, notch)
    assert cabin.open_signals() == signals


def test_a_lever_that_cannot_go_leaves_the_shared_manette_alone():
    cabin = TableCabin()
    cabin.give("23", "even")
    assert cabin.lever("16", "A", sense="even") == "plane_held"
    assert cabin.lever("16", "neutral") is None
    cabin.wait(2)
    assert cabin.open_signals() == {"7", "5 bis", "5"}


def test_a_manette_is_not_turned_over_before_an_approaching_train():
    cabin = TableCabin()
    cabin.give("25", "even")
    cabin.train("1", at="Dépôt", length_m=20)
    cabin.until(lambda: cabin.lamp("Dépôt") == "red")
    assert cabin.keep_hand_on("manette", id="25", to="tilted", sense="odd") == "time_lock"
    assert (cabin.place("25"), cabin.open_signals()) == ("upright", set())


def test_a_lever_that_failed_points_keep_at_2_can_go_back():
    cabin = TableCabin()
    cabin.fault("points_jammed", "8")
    assert cabin.keep_hand_on("lever", id="3", notch="3") == "points_not_proved"
    assert cabin.lever("3", "3 bis") == "stop_passed"
    assert cabin.keep_hand_on("lever", id="3", notch="neutral") is None


def test_a_collar_lets_a_signal_be_closed_but_not_opened():
    cabin = TableCabin()
    cabin.give("5", "odd", "C")
    cabin.do("collar", id="5")
    assert cabin.manette("5", "upright") is None
    assert cabin.manette("5", "tilted", "odd") == cabin.lever("5", "1") == "collar"
    assert cabin.notch("5") == "3 bis"


def test_one_way_routes_refuse_the_other_way():
    cabin = TableCabin()
    assert cabin.lever("16", "D", sense="odd") == "against_line"
    assert cabin.manette("27", "tilted", "odd") == "one_way_manette"
    assert (cabin.view["hands"], cabin.place("16-23")) == ({}, "upright")


def test_assisted_mode_keeps_its_hand_on_each_handle():
    cabin = TableCabin()
    assert cabin.simulation.advise("V6", "Départ")[0]["levers"] == [{"id": "8", "sense": "odd", "notch": "C"}]
    cabin.route("V1", "Départ", ["3"])
    cabin.route("Arrivée", "V6")
    cabin.wait(10)
    assert cabin.open_signals() == {"V1", "9"}
    cabin.do("consent", id="V6")
    cabin.wait(10)
    assert cabin.open_signals() == {"V1", "9", "7", "5 bis", "5"}


def test_consent_is_the_central_posts_and_all_else_the_signallers():
    cabin = TableCabin()
    needs = cabin.simulation.positions_for
    commands = {command.model_fields["do"].default: command for command in cabin.simulation.frame.commands}
    assert needs(commands["consent"](id="V1")) == [{"central"}]
    for command in (
        commands["ask_consent"](id="V1"),
        commands["lift_consent"](reason="Why"),
        commands["manette"](id="C9", to="tilted"),
        commands["plug"](kind="signal", id="7", reason="Why"),
        SetRoute.model_validate({"from": "Arrivée", "to": "V1"}),
    ):
        assert needs(command) == [{"table"}]


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ({"do": "lever", "id": "C9", "notch": "D"}, "unknown_thing"),
        ({"do": "lever", "id": "3", "notch": "5"}, "unknown_notch"),
        ({"do": "lever", "id": "3", "notch": "D"}, "direction_needed"),
        ({"do": "manette", "id": "3", "to": "tilted"}, "direction_needed"),
        ({"do": "manette", "id": "16", "to": "tilted"}, "unknown_manette"),
        ({"do": "consent", "id": "R1"}, "no_consent_there"),
        ({"do": "plug", "kind": "signal", "id": "7"}, "plug_is_sealed"),
        ({"do": "plug", "kind": "signal", "id": "5", "reason": "Why"}, "no_such_socket"),
        ({"do": "plug", "kind": "points", "id": "5", "reason": "Why"}, "unknown_lie"),
        ({"do": "release", "kind": "signal", "id": "7", "reason": "Why"}, "not_in_this_box"),
    ],
)
def test_a_command_that_makes_no_sense_changes_nothing(command, code):
    cabin = TableCabin()
    before = cabin.simulation.snapshot()
    with pytest.raises(InputError, match=code):
        cabin.send(**command)
    assert cabin.simulation.snapshot() == before


@pytest.mark.parametrize(
    ("station", "right", "wrong", "code"),
    [
        ("bordeaux-1", 'treadle_buzzer = "p1"', 'treadle_buzzer = "p0"', "unknown_thing"),
        ("bordeaux-1", "block_frees_s = 40", "block_free_s = 40", "unknown_key"),
        (
            "bordeaux-1",
            'levers = ["2"], distants = ["43"]',
            'levers = ["2"], distants = ["5"]',
            "not_its_distant",
        ),
        ("bordeaux-1", 'id = "2", levers = ["2"]', 'id = "2", levers = ["2", "2"]', "lever_listed_twice"),
        ("bordeaux-1", 'id = "2", levers = ["2"]', 'id = "3", levers = ["2"]', "duplicate_id"),
        ("bordeaux-1", 'position = "central"', 'position = "centre"', "unknown_position"),
        ("bordeaux-1", '"central", levers = ["16"', '"central", levers = ["23"', "not_an_arrival"),
        ("bordeaux-1", '["C9"]', '["C9", "13"]', "not_a_block_manette"),
        ("bordeaux-1", '{ 5 = "right", 3', '{ 55 = "right", 3', "unknown_thing"),
        ("several-manettes", '["1", "2"]', '["1", "5"]', "routes_not_exclusive"),
        ("several-manettes", '["1", "2"]', '["1", "9"]', "unknown_thing"),
    ],
)
def test_a_mistake_in_the_controls_is_refused_with_its_line(station, right, wrong, code):
    setup = built_in_setup(station, None)
    text = setup.station_text.replace(right, wrong)
    with pytest.raises(InputError, match=code) as caught:
        TableCabin(replace(setup, station_text=text))
    assert wrong in text.splitlines()[caught.value.line - 1]
    assert "{" not in explain(caught.value, "fr")
