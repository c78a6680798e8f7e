"""From a network file to a validated `Station`."""

from app.layout.model import Lever, PlaceKind, Route
from app.layout.network.legs import Legs
from app.layout.network.lineside import Lineside
from app.layout.network.schema import NetworkFile
from app.layout.network.trips import Trips
from app.layout.network.wiring import Wiring, by_id
from app.layout.schema import DrawingError, in_both_languages
from app.layout.station import Position, Station

_POSITION = "panel"
_POSITION_NAME = {"en": "Route buttons", "fr": "Boutons d’itinéraires"}


def build_network(file: NetworkFile, text: str) -> Station:
    if file.rules.flexible_transit:
        raise DrawingError("no_flexible_transit", ("rules", "flexible_transit"))
    by_id("platforms", (platform.id for platform in file.platforms))
    wiring = Wiring(file)
    lineside = Lineside(file, wiring)
    finder = Legs(wiring, lineside)
    followed = [(entry, finder.follow(entry, ("routes", i))) for i, entry in enumerate(file.routes or ())]
    finder.derive()
    legs = finder.linked()
    if not legs:
        raise DrawingError("no_signalled_routes", ("edges",))
    for place in lineside.places.values():
        if place.kind is PlaceKind.LINE:
            place.outbound = bool(place.arrivals)
    listed = [route for entry, route in followed if entry.listed]
    levers = {leg.lever: Lever(leg.lever, _POSITION, {leg.sense: leg}) for leg in legs}
    return Station(
        id=file.id,
        name=in_both_languages(file.name),
        about=in_both_languages(file.about),
        frame=file.frame,
        source=text,
        rules=file.rules.in_force(),
        steps=wiring.steps,
        sections=wiring.sections,
        points=wiring.points,
        signals=lineside.signals,
        places=lineside.places,
        legs={leg.id: leg for leg in legs},
        levers=levers,
        positions={_POSITION: Position(_POSITION, _POSITION_NAME, tuple(levers))},
        routes=tuple(Route((leg,)) for leg in legs) if file.routes is None else tuple(listed),
        moves=Trips(lineside.places, lineside.signals),
        directional=True,
    )
