"""Picks the route for a movement.

Alone, the robot sets a route only when all of it is free from end to end, so a train that it starts always
finishes and no two trains can lock each other in.
"""

from functools import lru_cache

from app.frames.advice import Advice, advise_on, sections_on
from app.layout.conflicts import in_conflict
from app.layout.model import Leg, Place, PlaceKind, Route
from app.layout.station import Station
from app.training.robot.destinations import Destinations, Job
from app.training.robot.post import Post
from app.training.robot.symptoms import Symptoms
from app.world.traffic.movements import Stage, can_reverse_in, ways

SLOW_POINTS_MS = 20_000  # how long a route that is already set is worth waiting for
MEANT_FOR_ANOTHER_MS = 5 * 60_000


class Chooser:
    def __init__(self, post: Post, symptoms: Symptoms) -> None:
        self._post = post
        self._symptoms = symptoms
        self._destinations = Destinations(post)

    def choose(self, job: Job, rivals: list[Job]) -> Advice | None:
        movement, post = job.movement, self._post
        planned = post.mind.plans.get(movement.id)
        booked = self._routes(job, movement.to)
        if not post.is_alone and (advice := self._follow_colleague(job, booked)):
            return advice
        if planned and post.station.legs[planned[0]].origin.id == movement.at:
            route = Route(tuple(post.station.legs[id] for id in planned))
            if self._is_fit(route, SLOW_POINTS_MS) and (advice := self._if_free(job, route)):
                return advice
        fit = [route for route in booked if self._is_fit(route)]
        if advice := self._best(job, fit, rivals):
            return advice
        if self._destinations.may_go_elsewhere(job, booked_is_cut_off=not fit) or not booked:
            for place in self._destinations.others(job):
                if advice := self._best(job, list(filter(self._is_fit, self._routes(job, place.id))), rivals):
                    return advice
        return None

    def _routes(self, job: Job, destination: str | None) -> list[Route]:
        """Those that the train can take from where it really stands."""
        world, train = self._post.world, job.train
        if destination is None:
            return []
        routes = ways(self._post.station, job.movement.at, destination)
        signal = world.driver.signal_for(train)
        if signal is not world.driver.next_signal(train):
            head = world.track.head_step(train)
            return [
                route
                for route in routes
                if head.piece.section in sections_on(route) and self._under(job, route)
            ]
        signals = (signal, world.driver.signal_behind(train))
        return [route for route in routes if route.legs[0].signal in signals]

    def _under(self, job: Job, route: Route) -> bool:
        """A train that is already past its signal can only go on the way that it has begun."""
        head = self._post.world.track.head_step(job.train)
        return any(head in leg.steps or head.piece.section in leg.berth for leg in route.legs)

    def _is_fit(self, route: Route, patience_ms: int = 0) -> bool:
        """Whether it avoids every failure that the robot knows of."""
        post, failing = self._post, self._symptoms.failing_points
        stuck, ghosts = post.mind.stuck_levers, self._symptoms.ghosts
        if stuck and any(leg.lever in stuck and leg.id not in post.box.state.locks for leg in route.legs):
            return False
        if ghosts and not ghosts.isdisjoint(sections_on(route)):
            return False
        return not failing or all(
            post.box.state.detected[points] == lie or failing.get(points, -1) < patience_ms
            for points, lie in route.lies.items()
        )

    def _if_free(self, job: Job, route: Route) -> Advice | None:
        post, last = self._post, route.legs[-1]
        goal: Place = route.destination
        if goal.kind is PlaceKind.SAS and job.movement.to:
            if not can_reverse_in(goal, job.train.length_m):
                return None
            goal = post.station.places[job.movement.to]
        excused = post.world.track.sections_under(job.train)
        if route.destination.kind is PlaceKind.PLATFORM:
            excused += last.berth
        is_clear = not post.box.first_occupied(sections_on(route), but=excused)
        if not (is_clear and self._destinations.can_take(job, goal)):
            return None
        advice = advise_on(post.frame, route)
        stuck = any(leg.lever in post.mind.stuck_levers for leg in advice.restore)
        return None if advice.refusal or stuck else advice

    def _best(self, job: Job, routes: list[Route], rivals: list[Job]) -> Advice | None:
        free = [advice for route in routes if (advice := self._if_free(job, route))]
        if len(free) < 2:
            return free[0] if free else None
        wanted = [(r.movement.at, r.movement.to) for r in rivals if r is not job and r.movement.to]

        def rank(advice: Advice) -> tuple[int, int]:
            shut_out = sum(_shuts_out(self._post.station, advice.route.legs, *move) for move in wanted)
            return -len(self._fresh(advice.route.legs)), shut_out

        return min(free, key=rank)

    def _fresh(self, legs: tuple[Leg, ...] | list[Leg]) -> list[Leg]:
        """Those that are set, and still waiting for a train."""
        locks = self._post.box.state.locks
        return [leg for leg in legs if leg.id in locks and not locks[leg.id].used]

    def _theirs(self, legs: tuple[Leg, ...]) -> list[Leg]:
        """Those that a colleague has set, or has asked for."""
        fresh, invited = self._fresh(legs), self._post.frame.invited()
        return [leg for leg in legs if leg in invited or (leg in fresh and not self._post.owns(leg.lever))]

    def _follow_colleague(self, job: Job, booked: list[Route]) -> Advice | None:
        """A person who has set the far end of a route has chosen where the train goes."""
        post, movement = self._post, job.movement
        soon_ms = post.now_ms + MEANT_FOR_ANOTHER_MS
        others = [m for m in post.schedule.movements.values() if m is not movement]
        spoken_for = {m.to for m in others if m.stage is Stage.MOVING or m.start_ms < soon_ms}
        spoken_for -= {leg.destination.id for leg in post.frame.invited() if leg.origin.id == movement.at}
        elsewhere = [
            route
            for place in post.station.places.values()
            if place.ends_routes
            and place.id not in (movement.to, *spoken_for)
            and self._theirs(place.arrivals)
            for route in self._routes(job, place.id)
        ]

        def set_by_them(route: Route) -> int:
            return len(self._theirs(route.legs))

        for route in sorted(booked + elsewhere, key=set_by_them, reverse=True):
            far_end_is_theirs = self._theirs(route.legs[-1:])
            begun = set_by_them(route) and (route in booked or far_end_is_theirs)
            if begun and (advice := self._if_free(job, route)):
                return advice
        return None


@lru_cache(maxsize=4096)
def _shuts_out(station: Station, legs: tuple[Leg, ...], origin: str, destination: str) -> bool:
    """Whether these legs would leave another move no route at all."""
    routes = ways(station, origin, destination)
    return all(any(a is b or in_conflict(a, b) for a in legs for b in route.legs) for route in routes)
