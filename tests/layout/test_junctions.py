"""Each test draws its pointwork, with platforms P0 and P8 on the left and lines L0 and L8 on the right."""

import pytest

from app.kernel.errors import InputError
from app.layout.conflicts import in_conflict
from app.layout.loader import load_station

#  P0 ---.   .--- L0
#         \ /
#          X
#         / \
#  P8 ---'   '--- L8
TWO_ROADS_CROSS = """tracks = [
  [[0, 0], [40, 0], [56, 8], [100, 8]],
  [[0, 8], [40, 8], [56, 0], [100, 0]],
]
"""

#  P0 ---1---2--- L0
#         \ /
#          X
#         / \
#  P8 ---3---4--- L8
DOUBLE_CROSSOVER = """
tracks = [[[0, 0], [100, 0]], [[0, 8], [100, 8]], [[40, 0], [56, 8]], [[40, 8], [56, 0]]]
crossings = [{ id = "X", at = [48, 4] }]
points = [
  { id = "1", at = [40, 0] },
  { id = "2", at = [56, 0] },
  { id = "3", at = [40, 8] },
  { id = "4", at = [56, 8] },
]
"""


def routes_of(text):
    return sorted(
        (route.origin.id, route.destination.id, sorted(route.lies.items()))
        for route in load_station(text).routes
    )


def test_no_route_turns_at_a_plain_crossing(terminus):
    station = load_station(terminus(TWO_ROADS_CROSS + 'crossings = [{ id = "X", at = [48, 4] }]'))
    assert {(route.origin.id, route.destination.id) for route in station.routes} == {
        ("P0", "L8"),
        ("P8", "L0"),
    }
    assert not station.points["X"].bladed
    assert in_conflict(*(route.legs[0] for route in station.routes))


def test_no_route_turns_at_a_square_crossing(terminus):
    tracks = "tracks = [[[0, 0], [40, 0], [48, 8], [100, 8]], [[0, 8], [40, 8], [48, 0], [100, 0]]]\n"
    routes = routes_of(terminus(tracks + 'crossings = [{ id = "X", at = [44, 4] }]'))
    assert [route[:2] for route in routes] == [("P0", "L8"), ("P8", "L0")]


def test_no_route_turns_in_the_middle_of_a_double_crossover(terminus):
    assert routes_of(terminus(DOUBLE_CROSSOVER)) == [
        ("P0", "L0", [("1", "left"), ("2", "right")]),
        ("P0", "L8", [("1", "right"), ("4", "right"), ("X", "right")]),
        ("P8", "L0", [("2", "left"), ("3", "left"), ("X", "left")]),
        ("P8", "L8", [("3", "right"), ("4", "left")]),
    ]


def test_only_the_straight_roads_of_a_double_crossover_can_be_used_together(terminus):
    legs = [route.legs[0] for route in load_station(terminus(DOUBLE_CROSSOVER)).routes]
    together = {
        (a.origin.id, a.destination.id) for a in legs for b in legs if a is not b and not in_conflict(a, b)
    }
    assert together == {("P0", "L0"), ("P8", "L8")}


def test_a_double_slip_gives_all_four_routes_from_two_sets_of_points(terminus):
    assert routes_of(terminus(TWO_ROADS_CROSS + 'slips = [{ ids = ["w", "x"], at = [48, 4] }]')) == [
        ("P0", "L0", [("w", "right"), ("x", "left")]),
        ("P0", "L8", [("w", "right"), ("x", "right")]),
        ("P8", "L0", [("w", "left"), ("x", "left")]),
        ("P8", "L8", [("w", "left"), ("x", "right")]),
    ]


def test_roads_over_and_under_a_bridge_have_nothing_in_common(terminus):
    over, under = (
        route.legs[0] for route in load_station(terminus(TWO_ROADS_CROSS + "bridges = [[48, 4]]")).routes
    )
    assert not in_conflict(over, under)
    assert set(over.sections).isdisjoint(under.sections)


def test_the_two_branches_of_points_foul_each_other_for_10_m(terminus):
    station = load_station(terminus(DOUBLE_CROSSOVER))
    pieces = {step.piece.id: step.piece for step in station.steps.values()}
    (left,), (right,) = station.points["1"].blades[0].branches.values()
    assert right in pieces[left].fouls
    assert left in pieces[right].fouls
    assert pieces[left].length_m == pytest.approx(10)


@pytest.mark.parametrize(
    ("right", "wrong", "code", "name"),
    [
        ('"2", at = [56, 0]', '"2", at = [56, 1]', "off_track", "2"),
        ('"2", at = [56, 0]', '"2", at = [60, 0]', "points_legs", "2"),
        ('"2", at = [56, 0]', '"2", at = [48, 4]', "points_legs", "2"),
        ('"2", at = [56, 0]', '"2", at = [40, 0]', "crowded_points", "2"),
        (", [[40, 8], [56, 0]]", "", "points_legs", "2"),
        ("[[40, 0], [56, 8]]", "[[40, 0], [40, -8]]", "points_angles", "1"),
        ("points = [", "joints = [[40, 8]]\npoints = [", "crowded_points", "3"),
        (
            'crossings = [{ id = "X", at = [48, 4]',
            'slips = [{ ids = ["5", "6"], at = [48, 5]',
            "off_track",
            "5/6",
        ),
    ],
)
def test_miswired_points_are_refused_by_name(terminus, right, wrong, code, name):
    with pytest.raises(InputError) as refused:
        load_station(terminus(DOUBLE_CROSSOVER.replace(right, wrong)))
    assert refused.value.code == code
    assert name in (refused.value.facts.get("points"), refused.value.facts.get("name"))


def test_a_route_never_crosses_itself(terminus):
    """One road that loops round and over its own track, with and without a nodal point in the loop."""
    loop = """tracks = [
  [[0, 0], [60, 0], [70, 10], [60, 20], [50, 20], [40, 10], [60, -10], [70, -10], [80, 0], [100, 0]],
]
crossings = [{ id = "X", at = [50, 0] }]
"""
    for cut, code in (("", "track_loops"), ('nodal_points = [{ id = "a", at = [55, 20] }]', "no_routes")):
        with pytest.raises(InputError) as refused:
            load_station(terminus(loop + cut, roads=(0,)))
        assert refused.value.code == code
