"""The charts stay legible, however long the shift."""

from itertools import combinations, pairwise

import pytest

from app.layout.catalogue import built_in_ids, built_in_station
from app.training.assessment.yardstick import assess_robot
from app.training.setup import built_in_setup, open_simulation
from app.web.debrief import charts
from app.web.debrief.distance import Ruler
from app.web.debrief.timescale import DAY_MS, HOUR_MS, MINUTE_MS, MOST_TICKS, MOST_WINDOWS, Span


@pytest.fixture(scope="module")
def peak():
    setup = built_in_setup("paris-nord-1", "peak-hour")
    simulation = open_simulation(setup, watched=False)
    assessment = assess_robot(setup, simulation.snapshot(), [], simulation.now_ms + 30 * MINUTE_MS)
    return simulation.station, assessment, Span(assessment.start_ms, assessment.end_ms)


def test_at_the_peak_every_train_has_its_number_and_none_covers_another(peak):
    [strip] = charts.time_distance(*peak)
    assert len(strip.labels) >= len(peak[1].traces) - 1 > 20
    for one, other in combinations(strip.labels, 2):
        apart = (len(one.text) + len(other.text)) * charts.LETTER_WIDTH / 2
        assert one.y != other.y or abs(one.x - other.x) >= apart


def test_stays_at_a_platform_never_hide_each_other(peak):
    [strip] = charts.platform_chart(*peak)
    stays = [box for box in strip.boxes if box.style == "stay"]
    assert len(stays) > 10
    for one, other in pairwise(stays):
        assert one.y != other.y or one.x + one.width <= other.x + 1.1


@pytest.mark.parametrize("length_ms", [1, 10 * MINUTE_MS, 70 * MINUTE_MS, 5 * HOUR_MS, DAY_MS, 300 * DAY_MS])
def test_any_span_is_covered_by_a_few_strips_with_a_few_ticks(peak, length_ms):
    station, assessment, _ = peak
    span = Span(assessment.start_ms, assessment.start_ms + length_ms)
    for strips in (
        charts.time_distance(station, assessment, span),
        charts.platform_chart(station, assessment, span),
    ):
        assert len(strips) <= 12
        drawn = Span(strips[0].span.from_ms, strips[-1].span.until_ms)  # strips with no train are left out
        assert drawn.from_ms == span.from_ms < min(span.until_ms, assessment.end_ms) <= drawn.until_ms
        assert all(2 <= len(strip.span.ticks()) <= MOST_TICKS + 1 for strip in strips)
    assert len(span.windows()) <= MOST_WINDOWS + 1


@pytest.mark.parametrize("station_id", built_in_ids())
def test_distance_grows_from_one_end_of_every_diagram_to_the_other(station_id):
    station = built_in_station(station_id)
    ruler = Ruler(station)
    metres = [ruler.metres(x) for x in sorted({step.end[0] for step in station.steps.values()})]
    assert all(near < far for near, far in pairwise(metres))
    assert (metres[0], metres[-1]) == (0, pytest.approx(ruler.length_m))


def test_a_lone_siding_among_the_lines_gets_no_band_of_its_own():
    bands = Ruler(built_in_station("paris-nord-2")).bands
    assert [kind for kind, _, _ in bands] == ["platform", "sas", "line"]
