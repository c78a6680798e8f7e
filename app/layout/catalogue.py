"""The built-in stations: one folder each under `app/stations`, with its exercises beside the plan."""

import tomllib
from functools import cache
from os.path import isfile
from pathlib import Path

from app.kernel.errors import InputError
from app.kernel.textfile import blaming, read_text
from app.kernel.tomlfile import line_of, parse_toml
from app.kernel.tomlwriting import toml, toml_lines
from app.layout.joining.schema import JoinedFile, is_joined
from app.layout.loader import load_station
from app.layout.schema import FORMAT, in_both_languages
from app.layout.station import Station

STATIONS_FOLDER = Path(__file__).parent.parent / "stations"
STATION_FILE = "station.toml"
VARIANT = "variant-"


def built_in_ids() -> list[str]:
    """In the order of the gallery, which `order.txt` gives."""
    return (STATIONS_FOLDER / "order.txt").read_text(encoding="utf-8").split()


def example_ids() -> list[str]:
    """Made-up stations that show a feature of the file format. They can be worked, but are not listed."""
    return (STATIONS_FOLDER / "examples.txt").read_text(encoding="utf-8").split()


@cache
def variants() -> dict[str, Path]:
    """By id: built-in stations with a few lines changed, as for another frame. They share their exercises."""
    paths = sorted(STATIONS_FOLDER.glob(f"*/{VARIANT}*.toml"))
    return {f"{path.parent.name}-{path.stem.removeprefix(VARIANT)}": path for path in paths}


def original_of(station_id: str) -> str:
    return variants()[station_id].parent.name if station_id in variants() else station_id


def built_in_folder(station_id: str) -> Path:
    if original_of(station_id) not in (*built_in_ids(), *example_ids()):
        raise InputError("unknown_station", id=station_id, known=", ".join(built_in_ids()))
    return STATIONS_FOLDER / original_of(station_id)


def _built_in_path(station_id: str) -> Path:
    return variants().get(station_id) or built_in_folder(station_id) / STATION_FILE


def built_in_text(station_id: str) -> str:
    return read_station(_built_in_path(station_id))


def read_station(path: Path) -> str:
    """The text of a station file, with that of any station that it joins."""
    with blaming(path):
        return _varied(path) if path in variants().values() else made_whole(read_text(path), path.parent)


def _varied(path: Path) -> str:
    changed = {line.partition(" = ")[0]: line for line in read_text(path).splitlines() if " = " in line}
    lines = read_text(path.parent / STATION_FILE).splitlines()
    return "".join(changed.pop(line.partition(" = ")[0], line) + "\n" for line in lines)


def made_whole(text: str, folder: Path | None = None) -> str:
    """What a shift stores must need no other file. Without a `folder`, only built-in stations are found."""
    file = parse_toml(text, JoinedFile, FORMAT) if is_joined(text) else None
    if file is None or "included" in file.model_fields_set:
        return text
    included = {}
    for index, cabin in enumerate(file.cabins):
        if cabin.station in built_in_ids():
            path = built_in_folder(cabin.station) / STATION_FILE
        elif folder and Path(cabin.station).name == cabin.station:
            path = folder / cabin.station
        else:
            raise InputError("cabin_not_found", line=line_of(text, ("cabins", index)), station=cabin.station)
        included[cabin.station] = f"{toml(cabin.station)} = {toml_lines(read_text(path))}\n"
    return f"{text}\n[included]\n{''.join(included.values())}"


def built_in_name(station_id: str) -> dict[str, str]:
    """By language, without the work of finding the station's routes."""
    return in_both_languages(tomllib.loads(built_in_text(station_id))["name"])


def built_in_station(station_id: str) -> Station:
    return load_station(built_in_text(station_id))


def is_built_in(station: Station) -> bool:
    """Someone's own station may have kept the id of the one that it was copied from."""
    known = original_of(station.id) in (*built_in_ids(), *example_ids())
    return known and station.source == built_in_station(station.id).source


def station_path(id_or_path: str) -> Path:
    """For the command line, where a station may also be the user's own file."""
    looks_like_a_path = Path(id_or_path).name != id_or_path or "." in id_or_path
    # Unlike Path.is_file, this takes a name that is too long for a file as a plain no.
    if id_or_path not in built_in_ids() and (looks_like_a_path or isfile(id_or_path)):  # noqa: PTH113
        return Path(id_or_path)
    return _built_in_path(id_or_path)


def open_station(id_or_path: str) -> Station:
    path = station_path(id_or_path)
    with blaming(path):
        return load_station(read_station(path))
