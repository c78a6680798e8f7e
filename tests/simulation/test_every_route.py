"""A train over each of cabin 1's 424 routes, and the school's 12, in every direction that its line allows."""

import pytest

from app.layout.catalogue import built_in_station
from app.layout.model import PlaceKind
from tests.support.cabin import Cabin


def run_over(cabin, route):
    cabin.log.clear()
    cabin.train("1", at=route.origin.id, length_m=100, to=route.destination.id)
    for leg in reversed(route.legs):
        cabin.do("lever", id=leg.lever, sense=leg.sense, notch="D")
    cabin.wait(400)
    booked = [section for leg in route.legs for section in leg.sections + leg.berth]
    ends = (*route.origin.sections, *route.destination.sections)
    taken = [event.detail for event in cabin.events("train_entered")]
    assert [id for id in taken if id not in ends] == [id for id in booked if id not in ends]
    assert cabin.events("movement_completed", "1")
    if route.destination.kind is PlaceKind.PLATFORM:
        assert cabin.under("1") == [route.destination.id]
        cabin.do("cancel", id="1")
    cabin.restore_spent()
    assert cabin.view["hands"] == cabin.view["trains"] == {}
    assert {signal["aspect"] for signal in cabin.view["signals"].values()} == {"stop"}
    assert (cabin.lit(), cabin.incidents(), cabin.alarms()) == (set(), [], set())


@pytest.mark.parametrize(("id", "count"), [("paris-nord-1", 424), ("school", 12)])
def test_a_train_runs_over_every_route(id, count):
    station, cabin, run = built_in_station(id), Cabin(id), []
    for routes in station.moves.values():
        for route in routes:
            if route.origin.ends_routes and route.destination.ends_routes:
                run_over(cabin, route)
                run.append(frozenset(route.levers))
    assert len(set(run)) == count
    lines = (
        (route, route.origin if route.origin.kind is PlaceKind.LINE else route.destination)
        for route in station.routes
    )
    assert len(run) == sum(line.inbound + line.outbound for _, line in lines)
