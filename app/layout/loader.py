"""From the text of a station file to a validated `Station`."""

import re
from functools import lru_cache

from app.kernel.errors import InputError
from app.kernel.tomlfile import KeyPath, line_of, parse_toml
from app.layout.ends import most_direct, number_ends, zone_routes
from app.layout.fractions import find_legs
from app.layout.graph import Graph
from app.layout.hump import read_hump
from app.layout.joining.joining import join_cabins
from app.layout.joining.schema import JoinedFile, is_joined
from app.layout.levers import in_both_languages, number_levers
from app.layout.model import Leg, Lies, Place, PlaceKind, Signal, SignalKind, Step
from app.layout.network.loader import build_network, is_network
from app.layout.network.schema import NetworkFile
from app.layout.places import read_places, read_signals
from app.layout.routes import complete_routes, find_chains, possible_moves
from app.layout.schema import FORMAT, DrawingError, RulesEntry, StationFile
from app.layout.station import Rules, Station
from app.layout.yard import read_yard

MAX_CIRCUIT_STEPS = 2_000_000

AnyStationFile = StationFile | NetworkFile | JoinedFile

_QUOTED_OR_COMMENT = re.compile(r"""\"(?:\\.|[^"\\])*"|'[^']*'|#.*""")
_TYPOGRAPHIC = re.compile("[\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{MINUS SIGN}–“”«»]")


@lru_cache(maxsize=32)
def load_station(text: str) -> Station:
    """Raises `InputError`, with the line. Shifts on the same station share the result."""
    file = _read(text)
    try:
        station = build_station(file, text)
        _check_circuits(station)
    except DrawingError as error:
        error.line = line_of(text, error.entry)
        raise
    return station


def _read(text: str) -> AnyStationFile:
    if text.lstrip().startswith("{"):
        raise InputError("station_is_json")
    try:
        file: AnyStationFile = parse_toml(text, form_of(text), FORMAT)
    except InputError as error:
        # A word processor or a French keyboard puts these in, and they look just like the right ones.
        line = text.split("\n")[error.line - 1] if error.code == "bad_toml" and error.line else ""
        if found := _TYPOGRAPHIC.search(_QUOTED_OR_COMMENT.sub("", line)):
            raise InputError(
                "typographic_character", line=error.line, character=f"U+{ord(found[0]):04X}"
            ) from error
        raise
    return file


def _check_circuits(station: Station) -> None:
    """The diagram draws every way through a track circuit, even one that no route takes."""
    ways: list[tuple[Step, ...]] = [
        (step,)
        for step in station.steps.values()
        if all(back.onto.piece.section != step.piece.section for back in step.reverse.exits)
    ]
    steps = 0
    while ways:
        way = ways.pop()
        section, steps = way[0].piece.section, steps + len(way)
        if steps > MAX_CIRCUIT_STEPS:
            raise DrawingError("circuit_too_intricate", ("tracks",), section=section)
        ways += [
            (*way, on.onto) for on in way[-1].exits if on.onto.piece.section == section and on.onto not in way
        ]


def form_of(text: str) -> type[AnyStationFile]:
    if is_joined(text):
        return JoinedFile
    return NetworkFile if is_network(text) else StationFile


def build_station(file: AnyStationFile, text: str) -> Station:
    """Raises `DrawingError`, without the line."""
    if isinstance(file, JoinedFile):
        return join_cabins(file, load_station, lambda whole: build_station(whole, text))
    if isinstance(file, NetworkFile):
        return build_network(file, text, _rules(file.rules))
    _check_ids(file)
    graph = Graph(file)
    places = read_places(file, graph)
    signals = read_signals(file, graph)
    # These frames have a control for each route that a train can take, and none for a part of one.
    by_ends = file.frame == "end_levers"
    whole_routes = by_ends or (file.frame != "fractional" and not file.positions)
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
        rules=_rules(file.rules),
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


def _rules(rules: RulesEntry) -> Rules:
    return Rules(
        points_ms=round(rules.points_s * 1000),
        time_lock_ms=rules.time_lock_s * 1000,
        flexible_transit=rules.flexible_transit,
        signal_opens_ms=round(rules.signal_opens_s * 1000),
        signal_closes_ms=round(rules.signal_closes_s * 1000),
        fuses=rules.fuses,
        buzzer_battery=rules.buzzer_battery,
    )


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
