"""Sound stations pass, and the table and the trials are what they are said to be."""

import os

import pytest

from app.frames.fractional import Fractional
from app.frames.frame import Goal
from app.kernel.faults import Fault
from app.kernel.refusal import refuse
from app.layout.catalogue import built_in_ids, built_in_station, built_in_text, example_ids
from app.layout.loader import load_station
from app.web.workshop.verdict_wording import Wording
from app.workshop.drafting.examples import example_texts
from app.workshop.importing import import_layout
from app.workshop.verifying import states
from app.workshop.verifying.bench import Bench
from app.workshop.verifying.control_table import LeverRow, RouteRow, lever_rows, route_rows
from app.workshop.verifying.findings import Topic
from app.workshop.verifying.survey import Survey
from app.workshop.verifying.verifier import verify
from tests.support.foreign import as_bytes, railjson, tangle, terminus, ts2
from tests.support.networks import LOOP

# Beyond this many routes a station is sampled, unless all are asked for: CABINE_ROUTES=1000 pytest ...
ROUTES = int(os.environ.get("CABINE_ROUTES", "150"))


def passed(station, **options):
    verdict = verify(station, **options)
    assert Wording(verdict, "en").document()["failures"] == []
    return verdict


@pytest.mark.parametrize("id", [*built_in_ids(), *example_ids()])
def test_every_built_in_station_passes(id):
    station = built_in_station(id)
    verdict = passed(station, explore=id == "school", sample=len(station.routes) > ROUTES)
    tried = {frozenset(route.levers) for route in verdict.survey.routes}
    assert tried >= {frozenset(route.levers) for route in station.routes}
    assert verdict.runs.total() == len(verdict.survey.routes) or len(station.routes) > ROUTES
    assert all(verdict.checks[topic] for topic in Topic if topic is not Topic.STATES)
    assert verdict.pairs["indirect"] * 100 < verdict.pairs.total()
    if id == "school":
        assert verdict.explored.is_whole
        assert verdict.checks[Topic.STATES] == verdict.explored.states > 5000


@pytest.mark.parametrize(
    "layout",
    [
        ts2(terminus(roads=4, throats=1, crossovers=5)),
        railjson(terminus(roads=3, throats=1, crossovers=3, slips=True)),
        *(railjson(tangle(seed)) for seed in (0, 10, 11)),  # each has a route that ends within a few metres
        *(railjson(tangle(seed)) for seed in (2, 4)),  # a route back to its own platform; a platform of 1 m
    ],
)
def test_an_imported_network_passes(layout):
    verdict = passed(load_station(import_layout(as_bytes(layout)).station_text))
    assert verdict.pairs["meeting"]
    assert verdict.pairs["free"]


@pytest.mark.parametrize("id", sorted(example_texts().keys() - {*built_in_ids(), *example_ids()}))
def test_every_station_that_the_editor_starts_from_passes(id):
    assert passed(load_station(example_texts()[id]), explore=id == "halt").runs["train"]


@pytest.mark.parametrize("text", [example_texts()["passing-loop"], LOOP], ids=["drawn", "network"])
def test_a_train_leaves_a_through_platform_by_each_end(text):
    verdict = passed(load_station(text), explore=False)
    assert verdict.runs == {"train": 8}
    wording = Wording(verdict, "en")
    assert "bound for East" in wording.step({"do": "train", "at": "A", "to": "East", "length_m": 100.0})
    assert ("(L)" in wording.key) is (text != LOOP)


def test_levers_that_share_only_a_plane_are_accounted_for():
    coupled = built_in_text("school") + 'planes = [{ id = "1", same = ["5"] }]\n'
    assert passed(load_station(coupled), explore=False).pairs["disputing"] == 6


def test_levers_that_only_the_controls_keep_apart_are_reported(monkeypatch):
    def one_handle(frame, leg):
        other = {"1": "5", "5": "1"}.get(leg.lever)
        is_taken = other and frame.leg_of(frame.station.levers[other])
        return refuse("collar", lever=other) if is_taken else None

    monkeypatch.setattr(Fractional, "why_barred", one_handle)
    verdict = verify(built_in_station("school"), explore=False)
    assert verdict.pairs["barred"]
    assert {failure.code for failure in verdict.failures} == {"not_set"}  # the routes that need both


def test_an_exploration_that_reaches_its_limit_says_so(monkeypatch):
    monkeypatch.setattr(states, "MAX_STATES", 50)
    verdict = passed(built_in_station("several-manettes"))
    assert not verdict.explored.is_whole
    assert "stopped before its end" in Wording(verdict, "en").notes[-1]


@pytest.mark.parametrize("id", ["school", "landy-11", "bordeaux-1"])
def test_winding_back_gives_the_very_same_box(id):
    bench = Bench(built_in_station(id))
    first, *_, last = Survey(bench.station).routes

    def work():
        bench.fail(Fault.SECTION_OCCUPIED, first.legs[0].sections[0])
        bench.release(first.legs)
        bench.set(last, Goal.LOCKED)
        return seen(bench)

    def seen(bench):
        readings, watched = bench.frame.interlocking.signalling.caches
        chains = {id: (reading.chain, reading.aspect) for id, reading in readings.items()}
        return bench.simulation.snapshot(), chains, dict(watched)

    bench.set(first)
    mark, before = bench.mark(), seen(bench)
    after = work()
    bench.rewind(bench.rest)
    assert seen(bench) == seen(Bench(bench.station))
    bench.rewind(mark)
    assert seen(bench) == before != after
    assert work() == after


def test_the_control_table_of_the_school():
    survey = Survey(built_in_station("school"))
    excludes = {"2": None, "3": None, "4": None, "5": "even", "6": "even", "7": "even"}
    points, zone = {"2": "right", "3": "right"}, ["z1", "z3", "z4"]
    assert lever_rows(survey)[0] == LeverRow("1", "odd", "I", "a", "I", points, zone, excludes)
    assert lever_rows(survey)[1].held_by == []  # flexible transit
    circuits = [*zone, "z5", "z6", "z7", "Calais.1", "Calais.2", "Calais.3"]
    assert RouteRow("I", "Calais", ["1", "5"], ["I"], points | {"4": "left"}, circuits) in route_rows(survey)
