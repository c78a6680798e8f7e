"""What a learner should do next about a lever or a train. It goes by goals, and so suits any frame."""

from dataclasses import dataclass, field, replace
from typing import Any

from app.frames.advice import Advice, advise
from app.frames.frame import AnyFrame, Goal, Stroke
from app.kernel.command import Command
from app.layout.model import Aspect, Leg, PlaceKind, Route
from app.layout.station import Station
from app.simulation.commands import Permit
from app.simulation.simulation import Simulation
from app.world.traffic.movements import Movement, ways

Slip = dict[str, str]  # a `code`, worded under `learn.slip`, and its facts


@dataclass(frozen=True, slots=True)
class Cue:
    """With nothing next and nothing done, there is only time to pass."""

    done: bool = False
    next: Command | None = None
    route: tuple[str, str] | None = None  # the move that it is part of
    slip: Slip = field(default_factory=dict)
    lost: bool = False  # no lever can now bring the train where it should go

    def as_json(self) -> dict[str, Any]:
        return {
            "next": self.next and self.next.model_dump(mode="json"),
            "route": self.route and {"from": self.route[0], "to": self.route[1]},
            "slip": self.slip or None,
        }


DONE = Cue(done=True)
WAIT = Cue()


def stroke_cue(frame: AnyFrame, stroke: Stroke) -> Cue:
    return Cue(next=next(iter(frame.commands_for(stroke)), None))


def undo(frame: AnyFrame, leg: Leg) -> Cue:
    """Putting a lever back starts by closing its signal. What holds it after that only time can lift."""
    leg = frame.tied(leg)[0]
    held = frame.why_held(leg)
    if not held:
        return stroke_cue(frame, Stroke(leg, Goal.RELEASED))
    if held.code == "signal_not_at_stop" and frame.box.lock_of(leg).call:
        return stroke_cue(frame, Stroke(leg, Goal.LOCKED))
    return Cue(slip={"code": "time_lock", "lever": leg.lever}) if held.code == "time_lock" else WAIT


def undo_any(frame: AnyFrame, legs: list[Leg]) -> Cue:
    """The last to be set goes back first, and one that is free before one that is not."""
    latest_first = legs[::-1]
    cues = [undo(frame, leg) for leg in sorted(latest_first, key=lambda leg: bool(frame.why_held(leg)))]
    return max(cues, key=lambda cue: (cue.next is not None, bool(cue.slip)), default=WAIT)


def routes_onward(station: Station, origin: str, destination: str) -> list[Route]:
    """Every route of a move, and of its second half if it reverses in a sas."""
    routes = list(ways(station, origin, destination))
    turns = {route.destination.id for route in routes} - {destination}
    return routes + [route for sas in sorted(turns) for route in ways(station, sas, destination)]


def where_next(simulation: Simulation, movement: Movement) -> str | None:
    """The place from which a train next needs a route. None once it has passed its last signal."""
    train = simulation.world.state.trains.get(movement.train)
    if train is None or not train.spans:
        return movement.at
    signal = simulation.world.driver.signal_for(train)
    return signal.legs[0].origin.id if signal and signal.legs else None


def road_cue(simulation: Simulation, origin: str, destinations: list[str], until: str) -> Cue:
    """The way that the learner has begun is the way that is shown."""
    frame = simulation.frame
    routes = tuple(route for to in destinations for route in ways(simulation.station, origin, to))
    if not routes:
        return Cue(lost=True)
    return route_cue(simulation, advise(frame, routes)[0], until)


def route_cue(simulation: Simulation, advice: Advice, until: str) -> Cue:
    frame, route = simulation.frame, advice.route
    if consents := [command for leg in route.legs for command in frame.preliminaries(leg)]:
        cue = Cue(next=consents[0])
    elif advice.refusal:
        cue = _make_way(frame, advice)
    elif commands := [command for stroke in advice.strokes for command in frame.commands_for(stroke)]:
        cue = Cue(next=commands[0])
    elif until == "set" or _is_open(frame, route):
        cue = WAIT if until == "done" else DONE
    else:
        cue = Cue(next=_button_for(frame, route))
    return replace(cue, route=(route.origin.id, route.destination.id))


def _make_way(frame: AnyFrame, advice: Advice) -> Cue:
    blockers = advice.refusal.as_json()["blockers"] if advice.refusal else []
    levers = [blocker["id"] for blocker in blockers if blocker["kind"] == "lever"]
    legs = [leg for leg in frame.box.held_legs() if leg.lever in levers and leg not in advice.route.legs]
    cue = undo_any(frame, [leg for leg in legs if not frame.box.lock_of(leg).used])
    return replace(cue, slip={"code": "in_the_way", "lever": legs[0].lever}) if cue.next else cue


def _is_open(frame: AnyFrame, route: Route) -> bool:
    proved = frame.box.state.proved
    return all(proved[leg.signal.id] not in (Aspect.STOP, None) for leg in route.legs if leg.signal)


def _button_for(frame: AnyFrame, route: Route) -> Command | None:
    waits_for = frame.interlocking.signalling.waits_for
    if waits_for(route.legs[-1].signal) == "needs_second_train":
        return Permit(kind="second_train", id=route.destination.id)
    needs_it = waits_for(route.legs[0].signal) == "needs_set_back"
    into_platform = route.destination.kind is PlaceKind.PLATFORM
    return Permit(kind="set_back", id=route.destination.id) if needs_it and into_platform else None
