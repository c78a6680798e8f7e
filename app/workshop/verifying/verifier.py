"""The whole verification of a station, in the order that its trials are made."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from app.layout.station import Station
from app.workshop.verifying import states
from app.workshop.verifying.bench import Bench
from app.workshop.verifying.faults import FaultTrials
from app.workshop.verifying.findings import Failure, Findings, Topic
from app.workshop.verifying.hump import HumpTrials
from app.workshop.verifying.pairs import PairTrials
from app.workshop.verifying.routes import RouteTrials
from app.workshop.verifying.survey import Survey


class Progress(NamedTuple):
    topic: Topic
    done: int
    total: int


@dataclass(frozen=True, slots=True)
class Verdict:
    survey: Survey
    checks: Counter[Topic]
    failed: Counter[Topic]  # there may be more than are listed
    failures: list[Failure]
    runs: Counter[str]  # routes, by what went over them
    pairs: Counter[str]  # by what was found of them
    explored: states.Explored | None


def verify(
    station: Station,
    report: Callable[[Progress], None] = lambda _: None,
    *,
    explore: bool = True,
    sample: bool = False,
) -> Verdict:
    """Raises `InputError` if the frame refuses the station's `[controls]`.

    With `sample`, a route is left out if each of its legs has been tried on another.
    """
    bench, survey = Bench(station), Survey(station)
    findings = Findings(bench)
    routes = RouteTrials(bench, survey, findings)
    faults = FaultTrials(bench, survey, findings)
    pairs = PairTrials(bench, survey, findings)
    routes.try_wrong_ways()
    if station.hump:
        HumpTrials(bench, survey, findings).try_all(station.hump)
    for done, route in enumerate(survey.routes):
        report(Progress(Topic.ROUTES, done, len(survey.routes)))
        is_new = [routes.is_new("sample", leg) for leg in route.legs]
        if (any(is_new) or not sample) and (opened := routes.set(route)):
            routes.run(route, opened)
            faults.try_all(route, opened)
    for done, leg in enumerate(survey.legs):
        report(Progress(Topic.PAIRS, done, len(survey.legs)))
        pairs.try_with_all(leg)
    explored = None
    if explore and not station.directional and len(station.fitted_levers) <= states.MAX_LEVERS:
        explorer = states.Explorer(bench, survey, findings)
        explored = explorer.explore(lambda done, total: report(Progress(Topic.STATES, done, total)))
    failures = findings.failures()
    return Verdict(survey, findings.checks, findings.failed, failures, routes.runs, pairs.tally(), explored)
