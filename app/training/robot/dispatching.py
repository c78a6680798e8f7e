"""The robot in a network. It sets each train's road a little ahead of it, from signal to signal.

A train is let up to a signal only if, with it waiting there, every train can still get where it is going.
"""

from collections.abc import Iterator

from app.frames.advice import Advice, advise_on, sections_on
from app.layout.model import Leg, Place, PlaceKind, Route, Trip
from app.training.robot.deadlock import Itinerary, can_all_finish
from app.training.robot.destinations import DIVERT_AFTER_MS, REPLATFORM_AFTER_MS, Job
from app.training.robot.itineraries import GONE, Itineraries, Road
from app.training.robot.post import Post
from app.training.robot.setting import Setter
from app.training.robot.symptoms import Symptoms
from app.world.traffic.calling import trips_between
from app.world.traffic.movements import Movement, Stage
from app.world.trains.train import Train

IN_GOOD_TIME_M = 500  # before the driver comes in sight of the signal


class Dispatcher:
    def __init__(self, post: Post, symptoms: Symptoms, setter: Setter) -> None:
        self._post = post
        self._symptoms = symptoms
        self._setter = setter
        self._itineraries = Itineraries(post)

    def work(self) -> None:
        post = self._post
        post.mind.plans.clear()
        moving = post.trains_at(Stage.READY, Stage.MOVING)
        for movement, train in sorted(moving, key=lambda each: each[0].finish_ms):
            detained = train.held or train.strayed or train.wrecked or train.id in post.mind.stricken_trains
            if not (detained and train.standing):
                road = self._extend(movement, train)
                post.mind.plans[movement.id] = [leg.id for leg in road.legs]
                if signal := post.station.signals.get(train.awaits or ""):
                    self._setter.order_past(Job(movement, train, 0), signal)

    def _extend(self, movement: Movement, train: Train) -> Road:
        post, road = self._post, self._itineraries.road_of(train)
        while road.signal and not self._stop_on(road, train):
            if not self._is_near(train, road):
                post.age_ms(f"runs {movement.id}")  # look again, as it comes nearer
                break
            job = Job(movement, train, post.age_ms(f"waits {movement.id} {road.signal.id}"))
            advice = self._choose(job, road)
            if advice is None:
                break
            self._setter.set(job, advice)
            road, before = self._itineraries.road_of(train), road
            if road.signal is before.signal:
                break
        return road

    def _stop_on(self, road: Road, train: Train) -> Place | None:
        """The platform at which it will stop, if its road already leads there."""
        stops = (self._post.world.driver.stops.get(step) for step in road.ahead)
        return next((self._post.station.places[id] for id in stops if id in train.calls_at), None)

    def _is_near(self, train: Train, road: Road) -> bool:
        run_m = train.head_at(self._post.now_ms) - train.spans[-1].start_m
        left_m = sum(step.piece.length_m for step in road.ahead) - run_m
        is_first = not road.legs and train.standing
        return road.signal is not None and (is_first or left_m < road.signal.sight_m + IN_GOOD_TIME_M)

    def _choose(self, job: Job, road: Road) -> Advice | None:
        trips = [trip for trip in self._trips(job, road) if self._is_free(job.train, trip.legs[0])]
        if not trips:
            return None
        # Rather a way that is free throughout, so that the train will not be left waiting across a junction.
        clear = [trip for trip in trips if all(self._is_free(job.train, leg) for leg in trip.legs[1:])]
        trips.sort(key=lambda trip: (trip.destination.id != job.movement.to, trip not in clear))
        others = [self._itinerary(other) for other in self._trains() if other is not job.train]
        for trip in trips:
            given = road.then(trip.legs[0])
            if can_all_finish(
                (self._itineraries.of(job.train, given, trip.legs[1:], trip.destination), *others)
            ):
                return advise_on(self._post.frame, Route(trip.legs[:1]))
        # Where no order of trains is known to work, a whole hop at least leaves none stranded on the way.
        hopeless = not can_all_finish((self._itinerary(job.train), *others))
        if clear and (hopeless or job.waited_ms > 4 * DIVERT_AFTER_MS):
            return advise_on(self._post.frame, Route(clear[0].legs))
        return None

    def _trips(self, job: Job, road: Road) -> Iterator[Trip]:
        """To where it is booked; after a while, to a platform beside that; and failing those, anywhere."""
        post, train = self._post, job.train
        origin = road.signal.id if road.signal else ""
        booked = trips_between(post.station, origin, job.movement.to) if job.movement.to else []
        closed = job.movement.to in post.mind.closed_lines
        yield from () if closed else booked
        spare = train.calls_at[1:] if job.waited_ms > REPLATFORM_AFTER_MS or not booked else []
        beside = [
            trip
            for id in spare
            for trip in trips_between(post.station, origin, id)
            if self._will_do(train, trip)
        ]
        yield from beside
        if not (booked or beside) or (closed and job.waited_ms > DIVERT_AFTER_MS):
            ends = [
                place for place in post.station.places.values() if place.ends_routes and not place.is_through
            ]
            for place in sorted(ends, key=lambda place: place.kind is not PlaceKind.LINE):
                fits = place.kind is PlaceKind.LINE or place.length_m > train.length_m
                if fits and place.id not in post.mind.closed_lines:
                    yield from trips_between(post.station, origin, place.id)[:1]

    def _will_do(self, train: Train, trip: Trip) -> bool:
        has_more = next(self._itineraries.later_bookings(train), None)
        goes_on = next(self._itineraries.later_hops(train, trip.destination, trip.tail), None)
        return trip.destination.length_m > train.length_m + 2 and (goes_on is not None or has_more is None)

    def _is_free(self, train: Train, leg: Leg) -> bool:
        post, route = self._post, Route((leg,))
        if post.box.first_occupied(sections_on(route), but=post.world.track.sections_under(train)):
            return False
        if not self._symptoms.ghosts.isdisjoint(sections_on(route)):
            return False
        failed = any(
            id in self._symptoms.failing_points and post.box.state.detected[id] != lie
            for id, lie in leg.lies.items()
        )
        barred = leg.lever in post.mind.stuck_levers or leg.destination.id in post.mind.closed_lines
        return not (failed or barred or advise_on(post.frame, route).refusal)

    def _trains(self) -> list[Train]:
        return [train for _, train in sorted(self._post.world.state.trains.items()) if train.spans]

    def _itinerary(self, train: Train) -> Itinerary:
        post, road = self._post, self._itineraries.road_of(train)
        movement = post.schedule.under_way(train.id)
        if movement is None:
            at = post.world.traffic.platforms.platform_under(train)
            leaving = road.signal is None and not train.standing
            platform = post.station.places.get(at or "")
            return (GONE,) if leaving else self._itineraries.of(train, road, (), platform)
        if (stop := self._stop_on(road, train)) or not road.signal:
            end = road.legs[-1].destination if road.legs else post.station.places.get(movement.to or "")
            return self._itineraries.of(train, road, (), stop or end)
        trips = (trip for id in train.calls_at for trip in trips_between(post.station, road.signal.id, id))
        trip = next(trips, None)
        return self._itineraries.of(
            train, road, trip.legs if trip else (), trip.destination if trip else None
        )
