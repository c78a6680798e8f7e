"""A drawing and a frame are enough: levers and traffic are derived, and the robot can work them."""

import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_ids
from app.layout.loader import load_station
from app.training.setup import Setup, built_in_setup, plain_setup
from app.training.timetables.generated import GENERATED, generate_timetable
from app.training.timetables.timetable import read_timetable
from app.training.trial import run_with_robot
from tests.support.stations import FRAMES, example


def runs_as_booked(setup):
    trial = run_with_robot(setup)
    assert (trial.completed, trial.diverted, trial.incidents) == (trial.movements, 0, [])
    return trial


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("id", ["halt", "passing-loop", "junction"])
def test_a_bare_drawing_keeps_time_under_any_frame(id, frame):
    trial = runs_as_booked(plain_setup(example(id, frame), GENERATED, seed=len(frame)))
    assert trial.movements >= 10
    assert trial.mean_delay_s < 15


@pytest.mark.parametrize("id", built_in_ids())
def test_every_built_in_station_has_generated_traffic(id):
    assert runs_as_booked(built_in_setup(id, GENERATED)).movements >= 8


def test_the_seed_alone_decides_the_traffic():
    station = load_station(example("school"))
    assert generate_timetable(station, 1) == generate_timetable(station, 1) != generate_timetable(station, 2)


def test_every_platform_and_line_sees_a_train():
    station = load_station(example("school"))
    bookings = read_timetable(generate_timetable(station, 0), station)
    assert {booking.destination for booking in bookings} == set(station.places) - {"a"}


def test_trains_fit_their_platforms_and_none_is_sent_to_one_too_short():
    text = (
        example("halt").replace("length_m = 250", "length_m = 60").replace("length_m = 200", "length_m = 5")
    )
    station = load_station(text)
    bookings = read_timetable(generate_timetable(station, 0), station)
    assert {booking.length_m for booking in bookings} == {58}
    assert "B" not in {booking.destination for booking in bookings}
    with pytest.raises(InputError, match="no_traffic_possible"):
        generate_timetable(load_station(text.replace("length_m = 60", "length_m = 5")), 0)


def test_with_no_inward_line_trains_start_from_the_platforms():
    assert runs_as_booked(plain_setup(example("halt").replace('"both"', '"out"'), GENERATED, 0)).movements > 8


@pytest.mark.parametrize("frame", FRAMES)
def test_trains_cross_turn_back_and_start_at_through_platforms(frame):
    rows = """train,time,from,to,stock
    1,9:00,West,A,
    2,9:00,East,B,
    3,9:02,A,East,1
    4,9:05,B,East,2
    5,9:20,A,West,
    6,9:25,West,B,"""
    assert runs_as_booked(Setup(example("passing-loop", frame)).with_timetable(rows)).mean_delay_s < 20
