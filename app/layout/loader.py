"""From the text of a station file to a validated `Station`, whichever of the three forms it has."""

from functools import lru_cache

from app.kernel.errors import InputError
from app.kernel.tomlfile import line_of, parse_toml
from app.layout.drawn.builder import build_drawn
from app.layout.drawn.schema import StationFile
from app.layout.joining.builder import join_cabins
from app.layout.joining.schema import JoinedFile, is_joined
from app.layout.model import Step
from app.layout.network.builder import build_network
from app.layout.network.schema import NetworkFile, is_network
from app.layout.schema import FORMAT, DrawingError
from app.layout.station import Station

MAX_CIRCUIT_STEPS = 2_000_000

AnyStationFile = StationFile | NetworkFile | JoinedFile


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
    file: AnyStationFile = parse_toml(text, form_of(text), FORMAT)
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
        return join_cabins(file, load_station, lambda whole: build_drawn(whole, text))
    if isinstance(file, NetworkFile):
        return build_network(file, text)
    return build_drawn(file, text)
