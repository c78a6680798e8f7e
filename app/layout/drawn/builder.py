"""From a drawn file to a validated `Station`."""

from app.kernel.tomlfile import KeyPath
from app.layout.drawn.ends import most_direct, number_ends, zone_routes
from app.layout.drawn.fractions import find_legs
from app.layout.drawn.graph import Graph
from app.layout.drawn.hump import read_hump
from app.layout.drawn.levers import number_levers
from app.layout.drawn.places import read_places, read_signals
from app.layout.drawn.routes import complete_routes, find_chains, possible_moves
from app.layout.drawn.schema import StationFile
from app.layout.drawn.schemes import Scheme
from app.layout.drawn.yard import read_yard
from app.layout.model import Leg, Lies, Place, PlaceKind, Signal, SignalKind
from app.layout.schema import DrawingError, in_both_languages
from app.layout.station import Station


def build_drawn(file: StationFile, text: str) -> Station:
    _check_ids(file)
    graph = Graph(file)
    places = read_places(file, graph)
    signals = read_signals(file, graph)
    by_ends = file.scheme is Scheme.ENDS
    whole_routes = by_ends or (file.scheme is not Scheme.FRACTIONS and not file.positions)
    if whole_routes:
        places = _without_bare_nodal_points(places, signals)
    legs = find_legs(graph, places, _excluded(file, graph), not whole_routes, most_direct if by_ends else set)
    levers, positions, ends = number_ends(file, legs, places) if by_ends else (*number_levers(file, legs), {})
    chains = find_chains(legs)
    moves = possible_moves(chains)
    usable = {leg for routes in moves.values() for route in routes for leg in route.legs}
    for leg in legs:
        leg.usable = leg in usable
        if leg.signal:
            leg.signal.legs += (leg,)
    _check_protection(file, legs, signals)
    spare = set(file.spare_levers)
    routes = zone_routes(levers) if by_ends else complete_routes(chains)
    return Station(
        id=file.id,
        name=in_both_languages(file.name),
        about=in_both_languages(file.about),
        frame=file.frame,
        source=text,
        rules=file.rules.in_force(),
        steps=graph.steps,
        sections=graph.sections,
        points=graph.points,
        signals=signals,
        places=places,
        legs={leg.id: leg for leg in legs},
        levers=levers,
        positions=positions,
        routes=tuple(route for route in routes if spare.isdisjoint(route.levers)),
        moves=moves,
        yard=read_yard(file, places),
        end_levers=ends,
        hump=read_hump(file, legs, graph.points),
    )


def _without_bare_nodal_points(places: dict[str, Place], signals: dict[str, Signal]) -> dict[str, Place]:
    """They stay as joints, so that one drawing serves for any frame."""
    signalled = {signal.at for signal in signals.values()}
    return {id: p for id, p in places.items() if p.kind is not PlaceKind.NODAL or p.at in signalled}


def _excluded(file: StationFile, graph: Graph) -> list[Lies]:
    for index, lies in enumerate(file.excluded):
        for id in lies.keys() - graph.points.keys():
            raise DrawingError("unknown_thing", ("excluded", index), thing="points", id=id)
    return [tuple(lies.items()) for lies in file.excluded]


def _entries(file: StationFile, *tables: str) -> list[tuple[KeyPath, str]]:
    return [
        ((table, index), id)
        for table in tables
        for index, entry in enumerate(getattr(file, table))
        for id in (entry.ids if table == "slips" else (entry.id,))
    ]


def _check_ids(file: StationFile) -> None:
    for tables in (
        ("points", "slips", "crossings"),
        ("platforms", "nodal_points", "lines"),
        ("signals",),
        ("positions",),
    ):
        seen = set()
        for entry, id in _entries(file, *tables):
            if id in seen:
                raise DrawingError("duplicate_id", entry, id=id)
            seen.add(id)


def _check_protection(file: StationFile, legs: list[Leg], signals: dict[str, Signal]) -> None:
    """Wherever a train can stand, a signal holds it; and every signal is one that the box can work."""
    if not any(leg.usable for leg in legs):
        raise DrawingError("no_routes", ("tracks",))
    entry_of = {id: entry for entry, id in _entries(file, "platforms", "nodal_points", "lines")}
    for leg in legs:
        unguarded = leg.signal is None or leg.signal.kind is SignalKind.BLOCK
        if unguarded and leg.origin.inbound and leg.origin.kind is not PlaceKind.NODAL:
            raise DrawingError("unguarded_place", entry_of[leg.origin.id], place=leg.origin.id)
    lines = [leg.origin for leg in legs if leg.origin.kind is PlaceKind.LINE]
    room = {
        SignalKind.BLOCK: {step.reverse for line in lines for step in line.steps[:-1]},
        SignalKind.DISTANT: {step for line in lines for step in line.steps[1:]},
    }
    for index, signal in enumerate(signals.values()):
        if not (signal.step in room[signal.kind] if signal.kind in room else signal.legs):
            raise DrawingError("stray_signal", ("signals", index), signal=signal.id)
