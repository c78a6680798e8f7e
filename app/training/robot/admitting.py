"""NA-3: when the robot lets a second train into a divided platform."""

from itertools import takewhile

from app.layout.model import Leg, Place
from app.simulation.commands import Permit
from app.training.robot.post import Post
from app.world.people.ground import why_no_second_train
from app.world.traffic.movements import Movement, Stage, ways

MARGIN_M = 3  # of room, beyond a train's length


def may_follow_in(post: Post, movement: Movement, platform: Place) -> bool:
    routes = ways(post.station, movement.at, platform.id)
    return bool(routes) and _has_room(post, movement, routes[0].legs[-1])


def admit_second_trains(post: Post) -> None:
    """It presses the button for a signal that waits for nothing else, whoever has set the route."""
    for reading in list(post.frame.interlocking.signalling.readings.values()):
        if reading.reason and reading.reason.code == "needs_second_train":
            entry = reading.chain[-1]
            post.age_ms(f"second train {entry.id}")  # no lamp will say that the first has stopped
            coming = (
                movement
                for movement in post.schedule.at_stage(Stage.READY, Stage.MOVING)
                if movement.to == entry.destination.id or movement.at == entry.origin.id
            )
            if any(_has_room(post, movement, entry) for movement in coming):
                post.send(Permit(kind="second_train", id=entry.destination.id))


def _has_room(post: Post, movement: Movement, entry: Leg) -> bool:
    """It must fit on the clear sections, and shut in no train that is to leave by that end."""
    station, platform = post.station, entry.destination
    clear = takewhile(lambda section: not post.box.occupied(section), entry.berth)
    if sum(station.sections[id].length_m for id in clear) < movement.booking.length_m + MARGIN_M:
        return False
    inside = {
        train.id for step in platform.steps for train in post.world.track.others_on(step.piece.id, None)
    }
    if why_no_second_train(post.world.track, platform) or movement.train in inside:
        return False
    if movement.booking.joins in inside:
        return True
    schedule = post.schedule
    leaving = (each for id in inside for each in (schedule.under_way(id), *schedule.waiting_for(id)) if each)
    exits = [
        route.legs[0] for each in leaving if each.to for route in ways(station, platform.id, each.to)[:1]
    ]
    return bool(exits) and all(exit.sense is entry.sense for exit in exits)
