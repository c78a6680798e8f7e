"""Reads a shift's record a moment at a time. It keeps what it has found, and never the record."""

from collections.abc import Iterable

from app.kernel.events import Event
from app.layout.loader import load_station
from app.simulation.state import load_state
from app.training.assessment.casebook import Casebook
from app.training.assessment.conduct import Conduct
from app.training.assessment.delays import Delays, delay_findings
from app.training.assessment.geography import geography_of
from app.training.assessment.judges import judges_at, unjudged_at
from app.training.assessment.results import Assessment
from app.training.assessment.scene import Scene
from app.training.assessment.staffing import People, Staffing
from app.training.assessment.tracing import Tracing
from app.training.setup import Setup
from app.training.timetables.timetable import read_timetable


class Assessor:
    def __init__(self, setup: Setup, snapshot: str, people: People) -> None:
        """`snapshot` and `people` are as the shift began."""
        station, state = load_station(setup.station_text), load_state(snapshot)
        bookings = read_timetable(setup.timetable_text, station) if setup.timetable_text else ()
        self._scene = scene = Scene(geography_of(station), state)
        self._start_ms = scene.now_ms
        self._staffing = Staffing(station, people, state.robot.positions)
        self._casebook = Casebook(scene, self._staffing, state.world.faults)
        self._tracing = Tracing(scene)
        self._conduct = Conduct(scene, self._staffing, self._casebook, self._tracing)
        self._delays = Delays(scene, self._staffing, self._casebook, self._conduct, bookings, state)
        judges = judges_at(scene, self._staffing, self._casebook, self._conduct.findings)
        self._ears = [
            *(self._staffing.hear, self._casebook.hear, self._conduct.hear),
            *(judge.hear for judge in judges),
            *(self._delays.hear, scene.hear, self._tracing.hear),
        ]

    def seat(self, time_ms: int, people: People) -> None:
        """A change to the state's table of people."""
        self._delays.elapse(time_ms)
        self._staffing.seat(people)
        self._casebook.change_watch(time_ms)

    def hear(self, time_ms: int, events: Iterable[Event]) -> None:
        moment = tuple(events)
        self._delays.elapse(time_ms)
        self._scene.begin_moment(time_ms, moment)
        for event in moment:
            for hear in self._ears:
                hear(event)
        self._tracing.end_moment()
        self._conduct.end_moment()

    def close(self, end_ms: int) -> Assessment:
        self._delays.elapse(end_ms)
        journeys, findings = self._delays.close(), self._conduct.findings
        for finding in (*self._casebook.findings(end_ms), *delay_findings(journeys, self._start_ms)):
            findings.add(finding)
        findings.listed.sort(key=lambda finding: finding.time_ms)
        # Someone who never came still answers for what was left undone at their position.
        for finding in findings.listed:
            if finding.counts or finding.seconds is not None:
                self._staffing.note(finding.post.name, [finding.post.position])
        return Assessment(
            self._start_ms,
            end_ms,
            self._staffing.trainees(),
            findings,
            journeys,
            self._delays.movements_left,
            self._tracing.traces(end_ms),
            self._tracing.stays(end_ms),
            self._conduct.incidents,
            self._casebook.causes({incident.time_ms for incident in self._conduct.incidents}),
            unjudged_at(self._scene.station),
        )
