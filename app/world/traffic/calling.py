"""Through platforms: where a train is to stop, and which way it leaves."""

from app.layout.model import Place, PlaceKind, Route, Step, Trip
from app.layout.station import Station


def stops_for(station: Station, origin: str, destination: str | None) -> list[str]:
    """Where it is booked, and then the platforms that will do instead: those beside it, not those before."""
    if destination is None:
        return []
    booked = station.places[destination]
    if not station.directional:  # its route ends at whichever platform it is given
        through = [id for id, place in station.places.items() if place.is_through and id != origin]
        return through if booked.kind is PlaceKind.PLATFORM else []
    trips = trips_between(station, origin, destination)
    passed = {origin, destination, *(step.piece.section for trip in trips for step in trip.steps)}
    beside = (place for place in station.places_of(PlaceKind.PLATFORM) if place.group == booked.group)
    return [destination, *(place.id for place in beside if place.id not in passed)]


def trips_between(station: Station, origin: str, destination: str) -> list[Trip]:
    routes: tuple[Route, ...] = station.moves.get((origin, destination), ())
    return [route for route in routes if isinstance(route, Trip)]


def way_out(station: Station, platform: Place, facing: Step | None, destination: str) -> Trip | None:
    """The trip for a train that faces the stop `facing`. It turns round only if it must, and safely can."""
    trips = trips_between(station, platform.id, destination)
    onward = (trip for trip in trips if trip.lead[0] is facing)
    # The back of a block signal means that trains are signalled towards it.
    back = (trip for trip in trips if not any(step.reverse.signal for step in trip.lead[:-1]))
    return next(onward, None) or next(back, None)
