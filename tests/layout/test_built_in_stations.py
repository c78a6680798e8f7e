from collections import Counter
from itertools import pairwise, product

import pytest

from app.layout.catalogue import built_in_ids, built_in_station
from app.layout.conflicts import in_conflict
from app.layout.model import PlaceKind, Sense

# By position and lever: the Paris end, then the country end.
CABIN_1_LEVERS = {
    "main": {
        1: ("W", "sas 1"), 2: ("Z", "sas 1"), 3: ("I", "sas 2"), 4: ("II", "sas 2"), 5: ("III", "sas 2"),
        6: ("III", "sas 3"), 7: ("IV", "sas 3"), 8: ("V", "sas 3"), 9: ("sas 1", "a1"), 10: ("sas 1", "a2"),
        11: ("sas 2", "a2"), 12: ("sas 3", "a3"), 13: ("sas 3", "a2"), 14: ("a1", "b1"), 15: ("a2", "b2"),
        16: ("a2", "b1"), 17: ("a2", "b3"), 18: ("a2", "b4"), 19: ("a3", "b3"), 20: ("a3", "b4"),
        21: ("a1", "Cx"), 22: ("a2", "Cx"), 23: ("b1", "Landy"), 24: ("b2", "GL 1"), 25: ("b2", "Landy"),
        26: ("b3", "GL 2"), 27: ("b3", "GL 1"), 28: ("b3", "c4"), 29: ("b3", "c5"), 30: ("b3", "c6"),
    },
    "platforms": {
        31: ("VI", "sas 4"), 32: ("VII", "sas 4"), 33: ("VII", "sas 5"), 34: ("VIII", "sas 5"),
        35: ("IX", "sas 6"), 36: ("X", "sas 6"), 37: ("XI", "sas 7"), 38: ("XII", "sas 7"),
        39: ("XIII", "sas 7"), 40: ("sas 4", "a4"), 41: ("sas 4", "a5"), 42: ("sas 4", "a3"),
        43: ("sas 4", "a2"), 44: ("sas 5", "a5"), 45: ("sas 6", "a6"), 46: ("sas 6", "a5"),
        47: ("sas 7", "a7"), 48: ("sas 7", "a6"),
    },
    "approach": {
        49: ("a4", "b4"), 50: ("a5", "b5"), 51: ("a6", "b6"), 52: ("a6", "b7"), 53: ("a6", "b5"),
        54: ("a7", "b7"), 55: ("b4", "c4"), 56: ("b4", "c5"), 57: ("b4", "c6"), 58: ("b5", "c5"),
        59: ("b5", "c6"), 60: ("b6", "c6"), 61: ("b7", "c7"), 62: ("b7", "c6"), 63: ("c4", "Ouest départ"),
        64: ("c5", "Ouest retour"), 65: ("c5", "Ouest départ"), 66: ("c6", "Nord départ"),
        67: ("c6", "Nord retour"), 68: ("c6", "Ouest retour"), 69: ("c6", "Ouest départ"),
        70: ("c7", "Nord retour"),
    },
}  # fmt: skip


def test_pn_1_cabin_1_has_15_platform_roads(cabin_1):
    names = " ".join(place.id for place in cabin_1.places_of(PlaceKind.PLATFORM))
    assert names == "W Z I II III IV V VI VII VIII IX X XI XII XIII"


def test_pn_2_cabin_1_has_70_levers_in_three_groups(cabin_1):
    found = {
        position.id: {int(id): cabin_1.levers[id].ends for id in position.levers}
        for position in cabin_1.positions.values()
    }
    assert found == CABIN_1_LEVERS
    assert [len(group) for group in found.values()] == [30, 18, 22]


def test_pn_1_cabin_1_has_424_routes_of_three_four_and_five_levers(cabin_1):
    assert Counter(len(route.levers) for route in cabin_1.routes) == {3: 12, 4: 62, 5: 350}


def test_the_routes_found_in_the_track_are_the_chains_of_the_lever_list(cabin_1):
    ends = {str(id): pair for group in CABIN_1_LEVERS.values() for id, pair in group.items()}

    def chains_from(place):
        onward = [
            (id, *rest) for id, (near, far) in ends.items() if near == place for rest in chains_from(far)
        ]
        return onward or [()]

    expected = [chain for place in cabin_1.places_of(PlaceKind.PLATFORM) for chain in chains_from(place.id)]
    assert sorted(route.levers for route in cabin_1.routes) == sorted(expected)


def test_no_move_runs_against_a_lines_direction(cabin_1):
    lines = {place.id for place in cabin_1.places_of(PlaceKind.LINE)}
    origins, destinations = ({ends[side] for ends in cabin_1.moves} & lines for side in (0, 1))
    assert origins == {"Cx", "Landy", "Ouest retour", "Nord retour"}
    assert destinations == {"Cx", "Landy", "GL 1", "GL 2", "Ouest départ", "Nord départ"}


def test_pn_1_the_school_has_12_routes_from_7_levers():
    school = built_in_station("school")
    assert len(school.levers) == 7
    ends = [(route.origin.id, route.destination.id) for route in school.routes]
    assert ends == list(product(("I", "II", "III", "IV"), ("Calais", "Lille", "Soissons")))


@pytest.mark.parametrize("station_id", built_in_ids())
class TestEveryStation:
    def test_its_id_is_its_folders_and_it_is_described_in_both_languages(self, station_id):
        station = built_in_station(station_id)
        assert station.id == station_id
        assert station.about["en"] != station.about["fr"]

    def test_a_train_that_follows_a_routes_points_stays_on_the_route(self, station_id):
        for route in (route for routes in built_in_station(station_id).moves.values() for route in routes):
            lies = route.lies.items()
            for leg in route.legs:
                for step, following in pairwise(leg.steps):
                    open_ways = [way.onto for way in step.exits if set(way.facing + way.trailing) <= lies]
                    assert open_ways == [following]

    def test_both_senses_of_a_lever_need_the_same_points_and_circuits(self, station_id):
        for lever in built_in_station(station_id).levers.values():
            odd, even = lever.legs[Sense.ODD], lever.legs[Sense.EVEN]
            assert odd.lies == even.lies
            assert odd.sections == even.sections[::-1]

    def test_legs_that_share_or_foul_any_track_are_in_conflict(self, station_id):
        legs = built_in_station(station_id).legs.values()
        pieces = {leg: {step.piece.id for step in leg.steps} for leg in legs}
        fouled = {leg: {id for step in leg.steps for id in step.piece.fouls} for leg in legs}
        for one, other in product(legs, legs):
            assert in_conflict(one, other) == in_conflict(other, one)
            if one is not other and (pieces[one] | fouled[one]) & pieces[other]:
                assert in_conflict(one, other), (one, other)

    def test_legs_that_are_not_in_conflict_share_no_track_circuit(self, station_id):
        legs = built_in_station(station_id).legs.values()
        for one, other in product(legs, legs):
            if one is not other and not in_conflict(one, other):
                assert set(one.sections).isdisjoint(other.sections), (one, other)
