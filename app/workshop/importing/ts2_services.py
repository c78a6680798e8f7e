"""TS2's trains, each followed from service to service."""

import re
from collections.abc import Iterator, Mapping

from app.layout.model import Place, PlaceKind
from app.workshop.importing.plan import Node, Platform, Signal
from app.workshop.importing.report import Report
from app.workshop.importing.timetabling import DWELL_MS, MAX_HOPS, Hop, Sheet
from app.workshop.importing.ts2 import Call, Service, Simulation, Train
from app.workshop.importing.ts2_places import Places

DAY_MS = 86_400_000
USUAL_LENGTH_M = 120

_TIME = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


class Services:
    def __init__(
        self,
        simulation: Simulation,
        places: Places,
        names: Mapping[Node | Platform | Signal, str],
        sheet: Sheet,
        report: Report,
    ) -> None:
        self._simulation = simulation
        self._places = places
        self._names = names
        self._sheet = sheet
        self._station = sheet.station
        self._report = report
        self._unworked = dict.fromkeys(simulation.services)
        self._worked = 0

    def book(self) -> None:
        simulation = self._simulation
        for number, (train, start) in enumerate(zip(simulation.trains, self._places.starts, strict=True), 1):
            kind = simulation.train_types.get(train.train_type_code)
            if hops := self._journey(train, self._place(start)):
                self._sheet.add(hops, kind.length if kind and kind.length > 0 else USUAL_LENGTH_M)
            else:
                self._report.note("train_left_out", train.service_code or f"#{number}")
        self._report.note("service_without_train", *filter(str.isprintable, self._unworked))
        self._report.note("performance", *filter(str.isprintable, simulation.train_types))

    def _place(self, thing: Platform | Node | None) -> Place | None:
        return self._station.places.get(self._names.get(thing, "")) if thing else None

    def _services_of(self, train: Train) -> Iterator[tuple[str, Service]]:
        code, seen = train.service_code, set()
        while (
            code not in seen and (service := self._simulation.services.get(code)) and self._worked < MAX_HOPS
        ):
            seen.add(code)
            self._worked += 1
            self._unworked.pop(code, None)
            yield code, service
            actions = service.post_actions or ()
            others = (a for a in actions if a.action_code not in ("SET_SERVICE", "REVERSE"))
            self._report.note("action_left_out", *(f"{code} ({action.action_code})" for action in others))
            code = next((a.action_param for a in actions if a.action_code == "SET_SERVICE"), "")

    def _journey(self, train: Train, here: Place | None) -> list[Hop]:
        hops: list[Hop] = []
        begins_ms = self._time(self._simulation.options.current_time, 0) or 0
        leaves_ms = self._time(train.appear_time, begins_ms) or begins_ms
        for code, service in self._services_of(train):
            number = self._sheet.numbers.give(code)
            for call, goal in self._stops(code, service, here):
                if here and goal is not here:
                    arrives_ms = leaves_ms + self._sheet.running_ms(here, goal)
                    booked_ms = self._time(call.scheduled_arrival_time, leaves_ms)
                    from_a_line = here.kind is PlaceKind.LINE
                    time_ms = max(leaves_ms, booked_ms or arrives_ms) if from_a_line else leaves_ms
                    hops.append(Hop(number, time_ms, here, goal, service.description))
                    leaves_ms = max(time_ms, booked_ms or arrives_ms) + DWELL_MS
                booked_ms = self._time(call.scheduled_departure_time, leaves_ms)
                leaves_ms = max(booked_ms or leaves_ms, hops[-1].time_ms if hops else 0)
                here = goal
            if hops and hops[-1].destination.kind is PlaceKind.LINE:
                break
        return hops

    def _stops(self, code: str, service: Service, here: Place | None) -> Iterator[tuple[Call, Place]]:
        """The platforms at which it stops, and then the line by which it leaves, if it does."""
        for index, call in enumerate(service.lines):
            if not call.must_stop:
                if index < len(service.lines) - 1:
                    self._report.note("passing_points", call.place_code)
                continue
            goal = self._platform(call, here, is_first=index == 0)
            if goal is None:
                self._report.note("stop_left_out", f"{code} ({call.place_code} {call.track_code})")
            else:
                yield call, goal
                here = goal
        if here and service.lines and (line := self._way_out(service, here)):
            yield (Call() if service.lines[-1].must_stop else service.lines[-1]), line
        elif service.lines and not service.lines[-1].must_stop:
            self._report.note("stop_left_out", f"{code} ({service.lines[-1].place_code})")

    def _platform(self, call: Call, here: Place | None, is_first: bool) -> Place | None:
        platforms = self._places.platforms
        booked = self._place(platforms.get((call.place_code, call.track_code)))
        group = [self._place(each) for road, each in platforms.items() if road[0] == call.place_code]
        if here and (here is booked or (is_first and here in group)):
            return here
        found = (
            p for p in (booked, *group) if p and (here is None or (here.id, p.id) in self._station.moves)
        )
        goal = next(found, None)
        if goal and goal is not booked and call.track_code:
            self._report.note("platform_changed", f"{call.place_code} {call.track_code} → {goal.id}")
        return goal

    def _way_out(self, service: Service, here: Place) -> Place | None:
        last, moves, ends = service.lines[-1], self._station.moves, self._places.ends
        road = last.place_code, last.track_code
        named = [
            self._place(ends.get(road)),
            *(self._place(end) for on, end in ends.items() if on[0] == road[0]),
        ]
        if last.must_stop:  # it goes on only from a platform on the line itself, and with nothing else to do
            lines = [] if service.post_actions else named[:1]
        else:
            passed = self._place(self._places.platforms.get(road)) or here
            beyond = [p for p in self._station.places_of(PlaceKind.LINE) if (passed.id, p.id) in moves]
            lines = [*named, *sorted(beyond, key=lambda line: moves[passed.id, line.id][0].length_m)]
        return next((line for line in lines if line and (here.id, line.id) in moves), None)

    def _time(self, text: str, near_ms: int) -> int | None:
        """Times have no date, so each is taken on the day that keeps it from going far back."""
        found = _TIME.fullmatch(text)
        if not found:
            self._report.note("bad_times", *filter(None, [text[:40]]))
            return None
        time_ms = ((int(found[1]) * 60 + int(found[2])) * 60 + int(found[3] or 0)) * 1000
        return time_ms + max(0, (near_ms - time_ms + DAY_MS // 2) // DAY_MS) * DAY_MS
