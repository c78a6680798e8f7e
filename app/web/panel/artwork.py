"""Where each thing is painted on the illuminated diagram. `templates/diagram/diagram.html` paints it."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import lru_cache

from app.frames.catalogue import FRAMES
from app.layout.geometry import between, heading
from app.layout.model import XY, Blades, Leg, Place, PlaceKind, Points, Signal
from app.layout.station import Station
from app.web.panel.cabins import CabinArt, cabins_art
from app.web.panel.lettering import Lettering, Segment
from app.web.panel.strokes import corners_of, path_through, scaled, shifted, ways_by_section

CACHED_STATIONS = 16
JOINT_GAP = 2
_NUMBER_RADIUS = 12
_HALF_RAIL = 5
_PANE_BEFORE, _PANE_BEYOND = 6, 24
_TONGUE = 30
_MARGIN = 42
_PLATFORM_PLATE = 98
_LINE_PLATE = 240
_PLATE_DROP = 25
_ZONE_DROP = 70
_NARROWEST = 1500  # a small station is centred rather than drawn huge
_LONG_LETTER = 8.6  # a network's names are longer, and lettered smaller
_LETTERS = {"place": 18, "signal": 12, "points": 8}


@dataclass(frozen=True, slots=True)
class PlaceArt:
    place: Place
    at: XY
    outward: int  # 1 if its plate is to the right of the track's end, -1 if to the left
    drop: int = _PLATE_DROP  # how far below its track the plate of a through road or a sas is

    @property
    def label(self) -> str:
        return _tail(self.place.id, _LETTERS["place"])

    @property
    def width(self) -> float:
        """Of its plate, in a network."""
        return round(14 + _LONG_LETTER * len(self.label))


@dataclass(frozen=True, slots=True)
class SignalArt:
    signal: Signal
    at: XY
    forward: int  # 1 if trains pass it to the right. It stands on their left, as in France.
    named: bool  # a starter or an entry signal goes by the name already painted on its road
    label: str


@dataclass(frozen=True, slots=True)
class PointsArt:
    id: str
    label: str
    at: XY  # of its number and lamp
    leader: str  # a path from there to the blades
    tongues: dict[str, str]  # by lie: the miniature blade of a painted board
    twin: bool  # a further set of blades on the same plane
    pane: str  # the outline of a window over the blades
    vanes: dict[str, str]  # by lie: the line of the track, as that window shows it


@dataclass(frozen=True, slots=True)
class ZoneArt:
    """A zone of a Descubes table."""

    at: XY  # of its name
    centre: XY  # of its close-up


@dataclass(frozen=True, slots=True)
class Artwork:
    look: str
    view_box: str
    windows: dict[str, str]  # the whole track of each circuit, as a path
    places: list[PlaceArt]
    signals: list[SignalArt]
    points: list[PointsArt]
    spurs: list[XY]  # the dead ends behind trap points
    cabins: list[CabinArt]
    links: dict[str, XY]  # by lever between cabins: where its lamp is
    is_network: bool
    zones: dict[str, ZoneArt]

    @property
    def painted(self) -> bool:
        return self.look != "lamps"


@lru_cache(CACHED_STATIONS)
def artwork_of(station: Station) -> Artwork:
    network = station.directional  # its nodal points are only its signals
    places = [_place_art(place) for place in station.places.values() if place.ends_routes or not network]
    if station.end_levers:  # many roads side by side, where a plate between two could be either's
        places = [replace(art, drop=0) for art in places]
    signals = [_signal_art(station, signal) for signal in station.signals.values()]
    track = [(scaled(step.start), scaled(step.end)) for step in station.steps.values()]
    zones = _zones_art(station)
    names = [((x - 24, y), (x + 24, y)) for x, y in (zone.at for zone in zones.values())]
    lettering = Lettering([*track, *names, *map(_head_of, signals), *_names_between_tracks(places)])
    return Artwork(
        look=FRAMES[station.frame].look(station),
        view_box=_view_box(track, places, network),
        windows={
            id: "".join(path_through(corners_of(way.steps, JOINT_GAP)) for way in ways)
            for id, ways in ways_by_section(station).items()
        },
        places=places,
        spurs=[
            scaled(step.end)
            for step in station.steps.values()
            if not step.exits and not any(step.reverse in place.steps for place in station.places.values())
        ],
        cabins=cabins_art(station),
        links={id: scaled(lamp) for id, lamp in station.links.items()},
        signals=signals,
        points=[
            _points_art(station, points, blades, lettering)
            for points in station.points.values()
            for blades in (points.blades[:1] if network else points.blades)
        ],
        is_network=network,
        zones=zones,
    )


def _zones_art(station: Station) -> dict[str, ZoneArt]:
    """Each is named under the middle of its line side."""
    legs: dict[str, list[Leg]] = defaultdict(list)
    for lever in station.levers.values():
        for end in (station.end_levers[id] for id in lever.worked_by[1:]):
            legs[end.zone].append(lever.legs[end.starts])
    return {zone: _zone_art(inward) for zone, inward in legs.items()}


def _zone_art(inward: list[Leg]) -> ZoneArt:
    xs, ys = zip(*(spot for leg in inward for spot in (leg.steps[0].start, leg.steps[-1].end)), strict=True)
    centre = scaled(between((min(xs), min(ys)), (max(xs), max(ys)), 0.5))
    lowest = max(scaled(leg.steps[0].start)[1] for leg in inward)
    return ZoneArt((centre[0], lowest + _ZONE_DROP), centre)


def _tail(name: str, letters: int) -> str:
    """Imported names may be long, and differ at the end."""
    return name if len(name) <= letters else f"…{name[1 - letters :]}"


def _signal_art(station: Station, signal: Signal) -> SignalArt:
    forward = 1 if signal.faces == "right" else -1
    if station.directional:
        return SignalArt(signal, scaled(signal.at), forward, True, _tail(signal.id, _LETTERS["signal"]))
    return SignalArt(signal, scaled(signal.at), forward, signal.id not in station.places, signal.id)


def _place_art(place: Place) -> PlaceArt:
    if place.is_divided:
        return PlaceArt(place, scaled(between(place.steps[0].start, place.steps[-1].end, 0.5)), 0)
    if place.is_through:
        longest = max(place.steps, key=lambda step: abs(step.end[0] - step.start[0]))
        return PlaceArt(place, scaled(between(longest.start, longest.end, 0.5)), 0)
    runs_left = place.ends_routes and place.steps[0].end[0] < place.steps[0].start[0]
    return PlaceArt(place, scaled(place.at), 1 if runs_left else -1)


def _points_art(station: Station, points: Points, blades: Blades, lettering: Lettering) -> PointsArt:
    x, y = scaled(blades.at)
    branches = {
        lie: ways for lie, pieces in blades.branches.items() if (ways := _headings(station, blades, pieces))
    }
    # The side where its branches part tells the two halves of a double slip apart.
    towards_heel = sum(way[0] for ways in branches.values() for way in ways) / 4, 0
    label = _tail(points.id, _LETTERS["points"]) if station.directional else points.id
    wings = max(0, len(label) * _LONG_LETTER / 2 - _NUMBER_RADIUS) * station.directional
    at = lettering.place((x, y), towards_heel, wings)
    toe = x - at[0], y - at[1]
    along = heading((0, 0), toe)
    leader = [shifted((0, 0), along, _NUMBER_RADIUS), shifted(toe, along, -_HALF_RAIL)]
    tongues = {lie: path_through([toe, shifted(toe, ways[0], _TONGUE)]) for lie, ways in branches.items()}
    straight = max((ways[0] for ways in branches.values()), key=lambda way: abs(way[0]))
    before = shifted(toe, straight, -_PANE_BEFORE)
    beyond = {lie: shifted(toe, ways[0], _PANE_BEYOND) for lie, ways in branches.items()}
    return PointsArt(
        id=points.id,
        label=label,
        at=at,
        leader=path_through(leader),
        tongues=tongues if points.bladed else {},
        twin=blades is not points.blades[0],
        pane=f"{path_through([before, *beyond.values()])}Z" if points.bladed else "",
        vanes={lie: path_through([before, toe, end]) for lie, end in beyond.items()} if points.bladed else {},
    )


def _head_of(art: SignalArt) -> Segment:
    x, y = art.at[0], art.at[1] - 20 * art.forward
    behind = 24 if len(art.label) < 3 else 10 + _LONG_LETTER * len(art.label)
    return (x - behind * art.forward * art.named, y), (x + 26 * art.forward, y)


def _names_between_tracks(places: list[PlaceArt]) -> list[Segment]:
    spots = [
        (art.at, 36 if art.place.kind is PlaceKind.SAS else 8) for art in places if not art.place.ends_routes
    ]
    plates = [(art.at, art.width / 2) for art in places if art.place.is_through]
    return [
        *(((x - 8, y + 24), (x + reach, y + 24)) for (x, y), reach in spots),
        *(((x - half, y + 20), (x + half, y + 20)) for (x, y), half in plates),
    ]


def _headings(station: Station, blades: Blades, beside: tuple[str, ...]) -> list[XY]:
    return [
        heading(blades.at, piece.end if piece.start == blades.at else piece.start)
        for piece in station.sections[blades.section].pieces
        if piece.id in beside
    ]


def _view_box(track: list[Segment], places: list[PlaceArt], network: bool) -> str:
    xs = [start[0] + side * _MARGIN for start, _ in track for side in (-1, 1)]
    ys = [start[1] + side * _MARGIN for start, _ in track for side in (-1, 1)]
    for art in places:
        if art.place.kind is PlaceKind.PLATFORM and network:
            xs.append(art.at[0] + art.outward * (art.width + _MARGIN))
        elif art.place.kind is PlaceKind.PLATFORM:
            xs.append(art.at[0] + art.outward * _PLATFORM_PLATE)
        elif art.place.kind is PlaceKind.LINE:
            xs.append(art.at[0] + art.outward * _LINE_PLATE)
            ys.append(art.at[1] + _MARGIN + 10)
    width = max(max(xs) - min(xs), _NARROWEST)
    return f"{(min(xs) + max(xs) - width) / 2:g} {min(ys):g} {width:g} {max(ys) - min(ys):g}"
